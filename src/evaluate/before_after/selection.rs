//! Tells whether the reference sites are what was left after the worst were picked for treatment.
//!
//! A model fitted to such leftovers predicts too few crashes and too little spread, which hides
//! part of a treatment's benefit. Their mark is that hardly any has a record as bad as the treated
//! sites', though their own model says that many should.

use statrs::function::{beta::beta_reg, gamma};

use super::{
    baseline::Baseline,
    sites::{Site, total},
};
use crate::base::numeric::sorted;

/// The shortfall of bad records must be this unlikely, and this deep.
const MOST_CHANCE: f64 = 0.002;
const MOST_SHARE_OF_EXPECTED: f64 = 1.0 / 3.0;

pub struct Records<'a> {
    pub counts: &'a [f64],
    pub years: &'a [f64],
    /// What a count may have been divided by when sites were picked, such as miles or vehicle-miles.
    pub divisors: Vec<Vec<f64>>,
}

impl Records<'_> {
    pub fn lack_the_worst(&self, treated: &[&Site], reference: &[&Site], model: &Baseline) -> bool {
        let last_before = |site: &&Site| site.before.iter().map(|&row| self.years[row]).fold(0.0, f64::max);
        let last_year = percentile(treated.iter().map(last_before), 50);
        self.divisors.iter().any(|divisors| {
            let record = |site: &&Site| total(self.counts, &site.before) / total(divisors, &site.before);
            let bad_record = percentile(treated.iter().map(record), 10);
            let (mut found, mut expected) = (0.0, 0.0);
            for site in reference {
                let rows: Vec<usize> =
                    site.before.iter().copied().filter(|&row| self.years[row] <= last_year).collect();
                if !rows.is_empty() {
                    let bad_count = (bad_record * total(divisors, &rows) + 1e-9).floor() + 1.0;
                    found += f64::from(total(self.counts, &rows) >= bad_count);
                    expected +=
                        chance_of_at_least(bad_count, model.predicted(&rows), model.overdispersion(site));
                }
            }
            found < MOST_SHARE_OF_EXPECTED * expected
                && 1.0 - chance_of_at_least(found + 1.0, expected, 0.0) < MOST_CHANCE
        })
    }
}

fn percentile(values: impl Iterator<Item = f64>, percent: usize) -> f64 {
    let sorted = sorted(values);
    sorted[sorted.len() * percent / 100]
}

/// The negative binomial's upper tail, for a count of one or more.
fn chance_of_at_least(count: f64, mean: f64, k: f64) -> f64 {
    match k * mean {
        _ if !(mean.is_normal() && (1.0..1e15).contains(&count)) => 0.0,
        spread if spread < 1e-6 => gamma::gamma_lr(count, mean),
        spread => beta_reg(count, 1.0 / k, 1.0 - 1.0 / (1.0 + spread)),
    }
}
