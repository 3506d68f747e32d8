//! One kind of crash: its CMF by each before-after method.

use serde::Serialize;

use super::{
    baseline::{Baseline, FittedModel},
    sites::{Site, total},
};
use crate::stats::{cmf::Cmf, empirical_bayes::Expected};

#[derive(Serialize)]
pub struct Effects {
    pub count: String,
    #[serde(flatten)]
    pub treated: GroupEffects,
    pub comparison: Option<Comparison>,
    /// Absent when the model came from a file, or is the total's scaled to this kind's share.
    pub model: Option<FittedModel>,
}

#[derive(Serialize)]
pub struct GroupEffects {
    pub observed_before: f64,
    pub observed_after: f64,
    pub naive: Option<Effect>,
    pub empirical_bayes: Option<Effect>,
}

#[derive(Serialize)]
pub struct Effect {
    #[serde(flatten)]
    pub cmf: Cmf,
    /// Hauer's standard error, which takes the model as exact.
    pub std_error_given_model: Option<f64>,
    /// Crashes in the after years, had there been no treatment.
    pub expected_after: f64,
}

#[derive(Serialize)]
pub struct Comparison {
    #[serde(flatten)]
    pub own: GroupEffects,
    /// The treated sites' CMF over the comparison sites': by empirical Bayes where there is a model.
    pub ratio: Option<Cmf>,
}

/// A group's crashes, and what each method expected of it.
pub struct Tally {
    before: f64,
    pub after: f64,
    pub naive: Expected,
    pub modelled: Option<(Expected, Vec<f64>)>,
}

impl Tally {
    pub fn new(sites: &[&Site], counts: &[f64], baseline: Option<&Baseline>) -> Self {
        let carried_forward = |site: &&Site| {
            let before = total(counts, &site.before);
            Expected { mean: before, variance: before }
                .scaled(site.after.len() as f64 / site.before.len() as f64)
        };
        Self {
            before: sites.iter().map(|site| total(counts, &site.before)).sum(),
            after: sites.iter().map(|site| total(counts, &site.after)).sum(),
            naive: sites.iter().map(carried_forward).sum(),
            modelled: baseline.map(|model| model.untreated(sites, counts)),
        }
    }

    fn effect(&self, untreated: Expected, model_variance: f64) -> Option<Effect> {
        Some(Effect {
            cmf: Cmf::before_after(self.after, untreated, model_variance)?,
            std_error_given_model: Cmf::before_after(self.after, untreated, 0.0)?.std_error,
            expected_after: untreated.mean,
        })
    }

    pub fn effects(&self, baseline: Option<&Baseline>) -> GroupEffects {
        let modelled = self.modelled.as_ref().zip(baseline);
        GroupEffects {
            observed_before: self.before,
            observed_after: self.after,
            naive: self.effect(self.naive, 0.0),
            empirical_bayes: modelled.and_then(|((untreated, sensitivity), model)| {
                self.effect(*untreated, model.variance(sensitivity))
            }),
        }
    }
}
