//! MnDOT's cable barrier models, as a model file.

use serde::Deserialize;

use super::ModelFile;
use super::{median::OffsetModel, toml_file::Checker};
use crate::base::error::Result;
use crate::base::words::counted_as;

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CableModel {
    #[serde(rename = "version")]
    _version: u32,
    pub fitted_on: FittedOn,
    continuous: Equations,
    option_1: Equations,
    option_2: Equations,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FittedOn {
    pub offset_ft: [f64; 2],
    pub lanes_each_way: f64,
    pub shortest_mi: f64,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Equations {
    #[serde(default)]
    pub bin_tops_ft: Vec<f64>,
    total: Equation,
    target: Equation,
    barrier: Equation,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Equation {
    pub intercept: f64,
    pub ln_aadt: f64,
    pub bituminous: f64,
    pub left_shoulder: f64,
    pub ln_offset: f64,
    pub offset: f64,
    pub bins: Vec<f64>,
}

impl Equations {
    /// For total, target and barrier crashes.
    pub fn each(&self) -> [&Equation; 3] {
        [&self.total, &self.target, &self.barrier]
    }
}

impl ModelFile for CableModel {
    const PUBLISHED: &str = include_str!("../../config/cable.toml");

    fn check(&self, checker: &Checker) -> Result<()> {
        check(&self.continuous, "continuous", checker)?;
        check(&self.option_1, "option_1", checker)?;
        check(&self.option_2, "option_2", checker)
    }
}

impl CableModel {
    pub fn equations(&self, model: OffsetModel) -> &Equations {
        match model {
            OffsetModel::Continuous => &self.continuous,
            OffsetModel::Option1 => &self.option_1,
            OffsetModel::Option2 => &self.option_2,
        }
    }
}

fn check(equations: &Equations, name: &str, checker: &Checker) -> Result<()> {
    let tops_ft = &equations.bin_tops_ft;
    let rises = tops_ft.is_sorted_by(|a, b| a < b);
    checker.require(
        &format!("{name}.bin_tops_ft"),
        rises,
        "does not rise",
        "list the bins from the nearest",
    )?;
    for (crashes, equation) in ["total", "target", "barrier"].into_iter().zip(equations.each()) {
        let Equation { intercept, ln_aadt, bituminous, left_shoulder, ln_offset, offset, ref bins } =
            *equation;
        let key = format!("{name}.{crashes}");
        let fits = bins.is_empty() || bins.len() == tops_ft.len() + 1;
        let remedy = format!(
            "give {}, one more than `bin_tops_ft`",
            counted_as(tops_ft.len() + 1, "entry", "entries")
        );
        checker.require(
            &format!("{key}.bins"),
            fits,
            format!("has {}", counted_as(bins.len(), "entry", "entries")),
            remedy,
        )?;
        let coefficients = [intercept, ln_aadt, bituminous, left_shoulder, ln_offset, offset];
        coefficients.iter().chain(bins).try_for_each(|&value| checker.within(&key, value, -50.0..=50.0))?;
    }
    Ok(())
}
