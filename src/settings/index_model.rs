//! The index's model file: weights, rating equations, the traffic table and defaults.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{defaults::Defaults, model_file::ModelFile, toml_file::Checker};
use crate::base::words::counted;
use crate::base::{attribute::Attribute, error::Result};

#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct IndexModel {
    pub version: u32,
    pub weights: Weights,
    /// One for each of [`Attribute::FACTORS`].
    pub factors: BTreeMap<Attribute, Factor>,
    pub geometry: Rating,
    pub crash: Rating,
    pub traffic: TrafficTable,
    pub defaults: Defaults,
}

#[derive(Debug, Clone, Copy, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Weights {
    pub geometry: f64,
    pub crash: f64,
    pub traffic: f64,
}

#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Factor {
    pub weight: f64,
    /// The values that the factor can really take.
    pub span: [f64; 2],
    pub rating: Rating,
}

#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Rating {
    pub form: Form,
    pub coefficients: Vec<f64>,
    pub from: Option<f64>,
    /// Without it, the equation's value at `from` holds below.
    pub below: Option<f64>,
    pub to: Option<f64>,
    pub above: Option<f64>,
    pub at_zero: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Form {
    Polynomial,
    Logarithmic,
    Exponential,
    Power,
}

#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct TrafficTable {
    pub aadt_breaks: Vec<Break>,
    pub truck_pct_breaks: Vec<Break>,
    pub values: Vec<Vec<f64>>,
}

/// Where a band starts: at a value, or just over it.
#[derive(Debug, Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Break {
    From(f64),
    Over(f64),
}

impl ModelFile for IndexModel {
    const PUBLISHED: &str = include_str!("../../config/index.toml");

    fn check(&self, checker: &Checker) -> Result<()> {
        let Weights { geometry, crash, traffic } = self.weights;
        for (name, weight) in [("geometry", geometry), ("crash", crash), ("traffic", traffic)] {
            checker.within(&format!("weights.{name}"), weight, 0.0..=1.0)?;
        }
        check_total(checker, "weights", geometry + crash + traffic)?;
        for (attribute, factor) in &self.factors {
            let key = checker.factor_key(*attribute)?;
            checker.within(&format!("{key}.weight"), factor.weight, 0.0..=1.0)?;
            checker.within(&format!("{key}.span"), factor.span[1] - factor.span[0], 0.0..=1e6)?;
            factor.rating.check(checker, &format!("{key}.rating"))?;
        }
        check_total(checker, "factors", self.factors.values().map(|factor| factor.weight).sum())?;
        self.geometry.check(checker, "geometry")?;
        self.crash.check(checker, "crash")?;
        self.traffic.check(checker)?;
        self.defaults.check(checker)
    }
}

fn check_total(checker: &Checker, key: &str, total: f64) -> Result<()> {
    let cause = format!("has weights that add to {total:.3}");
    checker.require(key, (total - 1.0).abs() <= 0.011, cause, "make them add to 1")
}

impl Rating {
    fn check(&self, checker: &Checker, key: &str) -> Result<()> {
        let count = self.coefficients.len();
        let enough = if self.form == Form::Polynomial { count >= 1 } else { count == 2 };
        checker.require(
            key,
            enough,
            format!("has {}", counted(count, "coefficient")),
            "give two, or any number for a polynomial",
        )?;
        let limits = [self.from, self.below, self.to, self.above, self.at_zero];
        let finite = self.coefficients.iter().chain(limits.iter().flatten()).all(|value| value.is_finite());
        checker.require(key, finite, "holds nan or inf", "give ordinary numbers")
    }
}

impl TrafficTable {
    fn check(&self, checker: &Checker) -> Result<()> {
        let (rows, columns) = (self.aadt_breaks.len() + 1, self.truck_pct_breaks.len() + 1);
        let fits = self.values.len() == rows && self.values.iter().all(|row| row.len() == columns);
        let remedy = format!("give {} of {}", counted(rows, "row"), counted(columns, "value"));
        checker.require("traffic.values", fits, "does not fit the breaks", remedy)?;
        self.values.iter().flatten().try_for_each(|&value| checker.within("traffic.values", value, 0.0..=1.0))
    }
}
