//! Monte Carlo analysis of how far a program's worth and its sites depend on effects, prices and expected crashes.
//!
//! Each draw takes one error for a treatment's effect and one for its price, the same at every site, and one for each site's crashes.

use rayon::prelude::*;
use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{
    appraise::Appraiser,
    budget::Choice,
    package::Package,
    program::{Candidate, Program},
    site::Site,
};
use crate::base::numeric::sorted;
use crate::settings::treatment::TreatSettings;
use crate::stats::{Z_95, normal_quantile};

const DRAWS: u64 = 200;
/// The range leaves out this share of the draws at each end, and a steady site is chosen in all but this share.
const TAIL: f64 = 0.1;
/// Two states' bids for one item differ about twofold, which is taken as 95% of the spread either way.
const PRICE_TIMES: f64 = 2.0;
/// The assumed relative error that all sites' expected crashes share, as from unreported crashes or a trend.
const SHARED_CRASH_ERROR: f64 = 0.15;

/// Each holds eight in ten of the draws, for the program as chosen.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Ranges {
    pub cost: [f64; 2],
    pub benefit: [f64; 2],
    pub bc_ratio: [f64; 2],
    pub crashes_saved: [f64; 2],
}

pub struct Uncertainty {
    /// `None` for an empty program.
    pub ranges: Option<Ranges>,
    /// For each candidate, the share of the draws whose own best program treats it.
    pub chosen_shares: Vec<f64>,
}

struct Draw {
    seed: u64,
    /// Standard normal errors, by place in the catalogue.
    effects: Vec<f64>,
    prices: Vec<f64>,
    shared_crashes: f64,
}

/// Depends on a name and not on its place in a list, so other sites and treatments never change it.
fn error_of(name: &str, seed: u64) -> f64 {
    normal_quantile(((xxh3_64_with_seed(name.as_bytes(), seed) >> 11) as f64 + 0.5) / (1_u64 << 53) as f64)
}

/// A multiplier whose mean is one.
fn multiplier(error: f64, deviation: f64) -> f64 {
    (deviation * error - deviation * deviation / 2.0).exp()
}

impl Draw {
    fn new(seed: u64, appraiser: &Appraiser) -> Self {
        let errors = |kind: &str| {
            appraiser
                .catalogue
                .treatments
                .iter()
                .map(|treatment| error_of(&format!("{kind} {}", treatment.id), seed))
                .collect()
        };
        let shared_crashes = multiplier(error_of("all crashes", seed), SHARED_CRASH_ERROR);
        Self { seed, effects: errors("effect"), prices: errors("price"), shared_crashes }
    }

    /// A package's cost, its benefit, and how many times the crashes that it saves.
    fn price(&self, package: &Package, crash_times: f64) -> [f64; 3] {
        let count = package.treatments.len() as f64;
        let joint = |errors: &[f64]| {
            package.treatments.iter().map(|&index| errors[index]).sum::<f64>() / count.sqrt()
        };
        let (effect, price_times) =
            (joint(&self.effects) / Z_95, (joint(&self.prices) * PRICE_TIMES.ln() / Z_95).exp());
        let shift = effect.abs() * (package.benefit_range[usize::from(effect > 0.0)] - package.benefit);
        let savings = (package.savings + shift) * crash_times;
        let saved_times = if package.savings > 0.0 { savings / package.savings } else { 1.0 };
        [package.cost * price_times, savings + (package.benefit - package.savings) * price_times, saved_times]
    }

    /// How many times a site's expected crashes it has in this draw.
    fn crash_times(&self, site: &Site) -> f64 {
        self.shared_crashes
            * multiplier(error_of(&site.id, self.seed), (1.0 + site.crash_error.powi(2)).ln().sqrt())
    }

    fn choices(&self, candidate: &Candidate, settings: &TreatSettings) -> Vec<Choice> {
        let times = self.crash_times(&candidate.site);
        candidate.choices(|package| {
            let [cost, benefit, _] = self.price(package, times);
            Choice {
                cost: (cost * (package.charge(settings.budget_basis) / package.cost)).max(1.0) as i64,
                value: if benefit > cost * settings.min_bc_ratio {
                    ((benefit - cost) * 100.0) as i64
                } else {
                    0
                },
            }
        })
    }

    fn outcome(&self, program: &Program, settings: &TreatSettings) -> Outcome {
        let choices =
            Vec::from_iter(program.candidates.iter().map(|candidate| self.choices(candidate, settings)));
        let plan = program.limits.fill(&choices).into_iter().zip(&program.candidates);
        let are_chosen =
            plan.map(|(bought, candidate)| bought.is_some() || candidate.required().is_some()).collect();
        let mut outcome = Outcome { are_chosen, ..Outcome::default() };
        for (site, package) in program.chosen() {
            let [cost, benefit, times] = self.price(package, self.crash_times(site));
            outcome.cost += cost;
            outcome.benefit += benefit;
            outcome.crashes_saved += times * package.crashes_saved(site);
        }
        outcome
    }
}

/// The totals of the program as chosen, in one draw.
#[derive(Default)]
struct Outcome {
    cost: f64,
    benefit: f64,
    crashes_saved: f64,
    /// For each candidate, whether this draw's own best program treats it.
    are_chosen: Vec<bool>,
}

impl Uncertainty {
    pub fn of(program: &Program, appraiser: &Appraiser) -> Self {
        let outcome = |seed| Draw::new(seed, appraiser).outcome(program, &appraiser.settings);
        let outcomes: Vec<Outcome> = (0..DRAWS).into_par_iter().map(outcome).collect();
        let range = |figure: fn(&Outcome) -> f64| {
            let (values, tail) = (sorted(outcomes.iter().map(figure)), (TAIL * DRAWS as f64) as usize);
            [values[tail], values[values.len() - 1 - tail]]
        };
        let ranges = (!program.projects.is_empty()).then(|| Ranges {
            cost: range(|outcome| outcome.cost.round()),
            benefit: range(|outcome| outcome.benefit.round()),
            bc_ratio: range(|outcome| outcome.benefit / outcome.cost),
            crashes_saved: range(|outcome| outcome.crashes_saved),
        });
        let share = |site: usize| {
            outcomes.iter().filter(|outcome| outcome.are_chosen[site]).count() as f64 / DRAWS as f64
        };
        Self { ranges, chosen_shares: (0..program.candidates.len()).map(share).collect() }
    }

    /// Whether a site stays chosen across the range.
    pub fn is_steady(&self, site: usize) -> bool {
        self.chosen_shares[site] >= 1.0 - TAIL
    }
}
