//! The project file's treatment block.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, de};

use super::{layer::one_or_more, toml_file::Checker};
use crate::base::error::Result;
use crate::base::words::parse_dollars;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Effects {
    Current,
    Thesis,
}

/// Which of a project's costs is paid from the budget.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum BudgetBasis {
    /// Building it, and the present value of renewing it.
    Life,
    FirstCost,
}

/// Dollars, as a number or as text such as "150k".
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Sum(pub f64);

impl<'de> Deserialize<'de> for Sum {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let written = toml::Value::deserialize(input)?;
        let text = written.as_str().map_or_else(|| written.to_string(), String::from);
        parse_dollars(&text).map(Self).map_err(de::Error::custom)
    }
}

#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct TreatSettings {
    /// Which built-in catalogue.
    pub effects: Effects,
    /// The agency's own catalogue, laid over the built-in one.
    pub catalogue: Option<String>,
    pub crash_costs: String,
    /// By default, that of the crash costs.
    pub dollar_year: Option<u32>,
    pub discount_pct: f64,
    pub years: u32,
    pub min_bc_ratio: f64,
    /// The most treatments in one package.
    pub max_package: usize,
    /// Gentler curves are not sites.
    pub min_curve_degree: f64,
    /// These three are added to bid prices, each on top of the last.
    pub mobilization_pct: f64,
    pub contingency_pct: f64,
    pub design_pct: f64,
    /// In dollars of first cost.
    pub min_contract: f64,
    pub contract_reach_mi: f64,
    pub budget_basis: BudgetBasis,
    /// The local share of the cost to build.
    pub match_pct: Option<f64>,
    /// Offer only the work that is aimed at these crash types. Empty means all.
    #[serde(deserialize_with = "one_or_more")]
    pub focus: Vec<String>,
    /// The most to spend in each area, by its name.
    pub area_budgets: BTreeMap<String, Sum>,
}

impl Default for TreatSettings {
    fn default() -> Self {
        Self {
            effects: Effects::Current,
            catalogue: None,
            crash_costs: "fhwa".into(),
            dollar_year: None,
            discount_pct: 4.0,
            years: 10,
            min_bc_ratio: 1.0,
            max_package: 3,
            min_curve_degree: 3.0,
            mobilization_pct: 17.0,
            contingency_pct: 10.0,
            design_pct: 10.0,
            min_contract: 25_000.0,
            contract_reach_mi: 25.0,
            budget_basis: BudgetBasis::Life,
            match_pct: None,
            focus: Vec::new(),
            area_budgets: BTreeMap::new(),
        }
    }
}

impl TreatSettings {
    /// What a bid price is multiplied by.
    pub fn markup(&self) -> f64 {
        [self.mobilization_pct, self.contingency_pct, self.design_pct]
            .iter()
            .map(|pct| 1.0 + pct / 100.0)
            .product()
    }

    pub(super) fn check(&self, checker: &Checker) -> Result<()> {
        let limits = [
            ("treat.discount_pct", self.discount_pct, 0.0..=30.0),
            ("treat.years", f64::from(self.years), 1.0..=100.0),
            ("treat.min_bc_ratio", self.min_bc_ratio, 1.0..=1000.0),
            ("treat.max_package", self.max_package as f64, 1.0..=5.0),
            ("treat.min_curve_degree", self.min_curve_degree, 0.5..=100.0),
            ("treat.mobilization_pct", self.mobilization_pct, 0.0..=200.0),
            ("treat.contingency_pct", self.contingency_pct, 0.0..=200.0),
            ("treat.design_pct", self.design_pct, 0.0..=200.0),
            ("treat.match_pct", self.match_pct.unwrap_or(0.0), 0.0..=100.0),
            ("treat.min_contract", self.min_contract, 0.0..=1e10),
            ("treat.contract_reach_mi", self.contract_reach_mi, 0.0..=5000.0),
        ];
        limits.into_iter().try_for_each(|(key, value, limits)| checker.within(key, value, limits))
    }
}
