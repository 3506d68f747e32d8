//! Propensity scores by logistic regression, and the overlap weights that follow from them.

use serde::Serialize;

use super::{
    add_outer, add_scaled,
    design::Design,
    dot,
    estimates::Estimates,
    failure::FitFailure,
    newton::{Likelihood, Sums, maximise},
};

pub struct Overlap {
    pub propensity: Estimates,
    /// Each row's chance of being in the other group.
    pub weights: Vec<f64>,
    pub balance: Vec<Balance>,
}

/// One covariate's means in the two groups. Differences are in pooled standard deviations.
#[derive(Debug, Clone, Serialize)]
pub struct Balance {
    pub term: String,
    pub treated_mean: f64,
    pub untreated_mean: f64,
    pub difference: f64,
    pub weighted_treated_mean: f64,
    pub weighted_untreated_mean: f64,
    pub weighted_difference: f64,
}

struct Logistic<'a> {
    design: &'a Design,
    treated: &'a [bool],
}

/// The chance at given log-odds, and ln(1 + odds), without overflow.
pub(super) fn chance_and_softplus(log_odds: f64) -> (f64, f64) {
    let small = (-log_odds.abs()).exp();
    let chance = if log_odds > 0.0 { 1.0 } else { small } / (1.0 + small);
    (chance, log_odds.max(0.0) + small.ln_1p())
}

impl Likelihood for Logistic<'_> {
    fn unit_count(&self) -> usize {
        self.treated.len()
    }

    fn add_unit(&self, row: usize, parameters: &[f64], sums: &mut Sums) {
        let (x, outcome) = (self.design.row(row), f64::from(self.treated[row]));
        let log_odds = dot(parameters, x);
        let (chance, softplus) = chance_and_softplus(log_odds);
        sums.value += outcome * log_odds - softplus;
        add_scaled(&mut sums.gradient, x, outcome - chance);
        add_outer(&mut sums.information, x.len(), x, chance * (1.0 - chance));
    }
}

/// Weights under which every column of `design` has the same mean in both groups.
pub fn overlap(design: &Design, treated: &[bool]) -> Result<Overlap, FitFailure> {
    let scaled = design.scaled()?;
    let model = Logistic { design: &scaled.design, treated };
    let propensity =
        maximise(&model, &scaled, vec![0.0; design.width()])?.estimates(&model, &scaled, None)?;
    let weight = |(row, &is_treated): (&[f64], &bool)| {
        chance_and_softplus(if is_treated { -1.0 } else { 1.0 } * propensity.linear(row)).0
    };
    let weights: Vec<f64> = design.rows().zip(treated).map(weight).collect();
    let balance = (1..design.width()).map(|column| balance(design, column, treated, &weights)).collect();
    Ok(Overlap { propensity, weights, balance })
}

fn balance(design: &Design, column: usize, treated: &[bool], weights: &[f64]) -> Balance {
    let mean_and_variance = |group: bool, weight: &dyn Fn(usize) -> f64| {
        let rows = || (0..treated.len()).filter(|&row| treated[row] == group);
        let total: f64 = rows().map(weight).sum();
        let mean = rows().map(|row| weight(row) * design.row(row)[column]).sum::<f64>() / total;
        let squares: f64 = rows().map(|row| weight(row) * (design.row(row)[column] - mean).powi(2)).sum();
        (mean, squares / total)
    };
    let plain = [true, false].map(|group| mean_and_variance(group, &|_| 1.0));
    let weighted = [true, false].map(|group| mean_and_variance(group, &|row| weights[row]).0);
    let deviation = f64::midpoint(plain[0].1, plain[1].1).sqrt();
    Balance {
        term: design.names()[column].clone(),
        treated_mean: plain[0].0,
        untreated_mean: plain[1].0,
        difference: (plain[0].0 - plain[1].0) / deviation,
        weighted_treated_mean: weighted[0],
        weighted_untreated_mean: weighted[1],
        weighted_difference: (weighted[0] - weighted[1]) / deviation,
    }
}
