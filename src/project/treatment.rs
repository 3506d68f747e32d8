//! The project file's treatment block.

use serde::{Deserialize, Serialize};

use super::toml_file::Checker;
use crate::base::error::Result;

#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct TreatSettings {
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
}

impl Default for TreatSettings {
    fn default() -> Self {
        Self {
            catalogue: None,
            crash_costs: "fhwa".into(),
            dollar_year: None,
            discount_pct: 4.0,
            years: 10,
            min_bc_ratio: 1.0,
            max_package: 3,
            min_curve_degree: 3.0,
        }
    }
}

impl TreatSettings {
    pub(super) fn check(&self, checker: &Checker) -> Result<()> {
        let limits = [
            ("treat.discount_pct", self.discount_pct, 0.0..=30.0),
            ("treat.years", f64::from(self.years), 1.0..=100.0),
            ("treat.min_bc_ratio", self.min_bc_ratio, 1.0..=1000.0),
            ("treat.max_package", self.max_package as f64, 1.0..=5.0),
            ("treat.min_curve_degree", self.min_curve_degree, 0.5..=100.0),
        ];
        limits.into_iter().try_for_each(|(key, value, limits)| checker.within(key, value, limits))
    }
}
