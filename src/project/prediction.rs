//! The project file's prediction block, and the Highway Safety Manual's model file.

use serde::{Deserialize, Serialize};

use super::toml_file::Checker;
use crate::base::error::Result;
use crate::base::severity::{Kabco, Severity};
use crate::project::ModelFile;

#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct PredictionSettings {
    /// With fewer crashes than this, a class of road takes the Highway Safety Manual's model.
    pub min_crashes: u32,
    /// The low-volume model's terms. Empty means those that were measured.
    pub terms: Vec<String>,
    /// Whether a model that was not fitted here is scaled to the crashes observed.
    pub calibrate: bool,
    /// The distances over which a neighbour's crashes lose all but 1/e of their weight.
    pub corridor_mi: f64,
    pub spot_mi: f64,
    /// Of the critical crash rate.
    pub confidence: f64,
}

impl Default for PredictionSettings {
    fn default() -> Self {
        Self {
            min_crashes: 100,
            terms: Vec::new(),
            calibrate: true,
            corridor_mi: 2.0,
            spot_mi: 0.1,
            confidence: 0.9,
        }
    }
}

impl PredictionSettings {
    pub(super) fn check(&self, checker: &Checker) -> Result<()> {
        checker.within("prediction.corridor_mi", self.corridor_mi, 0.01..=20.0)?;
        checker.within("prediction.spot_mi", self.spot_mi, 0.01..=self.corridor_mi)?;
        checker.within("prediction.confidence", self.confidence, 0.5..=0.9999)
    }
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct HsmModel {
    #[serde(rename = "version")]
    _version: u32,
    pub intercept: f64,
    pub curve: CurveFactor,
    pub grades: Vec<GradeFactor>,
    pub severity_shares: Kabco,
    pub epdo_weights: Kabco,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CurveFactor {
    pub per_mile: f64,
    pub per_radius: f64,
    pub least_ft: f64,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GradeFactor {
    pub over_pct: f64,
    pub factor: f64,
}

impl ModelFile for HsmModel {
    const PUBLISHED: &str = include_str!("../../config/hsm.toml");

    fn check(&self, checker: &Checker) -> Result<()> {
        checker.within("intercept", self.intercept, -10.0..=10.0)?;
        checker.within("curve.per_mile", self.curve.per_mile, 0.01..=100.0)?;
        checker.within("curve.per_radius", self.curve.per_radius, 0.0..=1e4)?;
        checker.within("curve.least_ft", self.curve.least_ft, 1.0..=1e4)?;
        for (index, grade) in self.grades.iter().enumerate() {
            checker.within(&format!("grades.{index}.over_pct"), grade.over_pct, 0.0..=40.0)?;
            checker.within(&format!("grades.{index}.factor"), grade.factor, 0.01..=100.0)?;
        }
        for severity in Severity::ALL {
            let [share, weight] =
                [self.severity_shares, self.epdo_weights].map(|of| of.values()[severity as usize]);
            let letter = severity.letter();
            checker.within(&format!("severity_shares.{letter}"), share, 1e-6..=1.0)?;
            checker.within(&format!("epdo_weights.{letter}"), weight, 0.0..=1e6)?;
        }
        Ok(())
    }
}
