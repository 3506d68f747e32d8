//! The treated sites' change over the comparison sites', in the same calendar years.
//!
//! Sites with the same years form a cohort. Each treated cohort meets each comparison cohort in the
//! years that they share, so that a trend over time cancels within every pair.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    baseline::Baseline,
    effects::{Comparison, Effects, Tally},
    sites::Site,
};
use crate::stats::{cmf::Cmf, empirical_bayes::Expected};

/// The years before, and those after.
type Periods = [BTreeSet<u16>; 2];

pub struct Groups<'s> {
    pub treated: Vec<&'s Site>,
    pub comparison: Vec<&'s Site>,
    pairs: Vec<Pair>,
    /// Whether the comparison sites have work of their own, and both groups cover the same years.
    is_parallel: bool,
}

/// Each array holds the treated side, then the comparison side.
struct Pair {
    cohorts: [usize; 2],
    sites: [Vec<Site>; 2],
}

/// One side of a pair.
struct Side {
    cohort: usize,
    observed: f64,
    untreated: Expected,
    sensitivity: Vec<f64>,
}

/// A site without work of its own can serve as before or after in any of its years.
fn usable_rows(site: &Site) -> [Vec<usize>; 2] {
    if site.is_dated {
        [site.before.clone(), site.after.clone()]
    } else {
        [site.rows.clone().collect(), site.rows.clone().collect()]
    }
}

fn cohorts<'s>(sites: &[&'s Site], years: &[f64]) -> BTreeMap<Periods, Vec<&'s Site>> {
    let mut cohorts: BTreeMap<Periods, Vec<&Site>> = BTreeMap::new();
    for site in sites {
        let periods = usable_rows(site).map(|rows| rows.iter().map(|&row| years[row] as u16).collect());
        cohorts.entry(periods).or_default().push(site);
    }
    cohorts
}

fn cut_to(periods: &Periods, sites: &[&Site], years: &[f64]) -> Vec<Site> {
    let cut = |site: &&Site| {
        let [before, after] = periods
            .each_ref()
            .map(|period| site.rows.clone().filter(|&row| period.contains(&(years[row] as u16))).collect());
        Site { before, after, rows: site.rows.clone(), ..**site }
    };
    sites.iter().map(cut).collect()
}

impl<'s> Groups<'s> {
    pub fn new(treated: Vec<&'s Site>, comparison: Vec<&'s Site>, years: &[f64]) -> Self {
        let (mut pairs, comparison_cohorts) = (Vec::new(), cohorts(&comparison, years));
        for (ours, (our_years, our_sites)) in cohorts(&treated, years).iter().enumerate() {
            for (theirs, (their_years, their_sites)) in comparison_cohorts.iter().enumerate() {
                let shared: Periods = [0, 1].map(|period| &our_years[period] & &their_years[period]);
                if shared.iter().all(|period| !period.is_empty()) {
                    let sites = [our_sites, their_sites].map(|sites| cut_to(&shared, sites, years));
                    pairs.push(Pair { cohorts: [ours, theirs], sites });
                }
            }
        }
        let covered = |sites: &[&Site]| -> BTreeSet<u16> {
            sites.iter().flat_map(|site| site.rows.clone()).map(|row| years[row] as u16).collect()
        };
        let is_parallel =
            comparison.iter().all(|site| site.is_dated) && covered(&treated) == covered(&comparison);
        Self { treated, comparison, pairs, is_parallel }
    }

    pub fn share_no_years(&self) -> bool {
        self.pairs.is_empty() && !self.comparison.is_empty()
    }

    pub fn effects(&self, count: &str, counts: &[f64], baseline: Option<&Baseline>) -> Effects {
        let own = |sites| Tally::new(sites, counts, baseline).effects(baseline);
        let comparison = (!self.comparison.is_empty())
            .then(|| Comparison { own: own(&self.comparison), ratio: self.ratio(counts, baseline) });
        Effects { count: count.into(), treated: own(&self.treated), comparison, model: None }
    }

    /// By empirical Bayes where there is a model, otherwise naive.
    fn ratio(&self, counts: &[f64], baseline: Option<&Baseline>) -> Option<Cmf> {
        let side = |cohort: usize, sites: &[&Site]| {
            let tally = Tally::new(sites, counts, baseline);
            let (untreated, sensitivity) = tally.modelled.unwrap_or((tally.naive, Vec::new()));
            Side { cohort, observed: tally.after, untreated, sensitivity }
        };
        let of_pair = |pair: &Pair| [0, 1].map(|at| side(pair.cohorts[at], &Vec::from_iter(&pair.sites[at])));
        // Year effects already allow for install years that differ, so no year need be given up.
        let pairs: Vec<[Side; 2]> =
            if self.is_parallel && baseline.is_some_and(|model| model.has_year_effects) {
                vec![[side(0, &self.treated), side(0, &self.comparison)]]
            } else {
                self.pairs.iter().map(of_pair).collect()
            };
        let [numerator, denominator] = [0, 1].map(|at| cross_product(&pairs, at));
        if numerator <= 0.0 || denominator <= 0.0 {
            return None;
        }
        // One model serves both groups, so much of its error cancels.
        let net = |parameter: usize| {
            let of_pair = |[ours, theirs]: &[Side; 2]| {
                theirs.observed * ours.untreated.mean * ours.sensitivity[parameter] / denominator
                    - ours.observed * theirs.untreated.mean * theirs.sensitivity[parameter] / numerator
            };
            pairs.iter().map(of_pair).sum()
        };
        let net: Vec<f64> = (0..pairs[0][0].sensitivity.len()).map(net).collect();
        change(&pairs, 0)?.over(&change(&pairs, 1)?, baseline.map_or(0.0, |model| model.variance(&net)))
    }
}

/// One side's crashes times those expected of the other, summed as in a Mantel-Haenszel ratio.
fn cross_product(pairs: &[[Side; 2]], at: usize) -> f64 {
    pairs.iter().map(|pair| pair[at].observed * pair[1 - at].untreated.mean).sum()
}

/// One side's CMF over all pairs. With a single pair it is that side's own.
fn change(pairs: &[[Side; 2]], at: usize) -> Option<Cmf> {
    // A cohort's crashes recur in each of its pairs, so within it deviations add, not variances.
    let variance = |deviation: &dyn Fn(&Side, &Side) -> f64| {
        let mut by_cohort: BTreeMap<usize, f64> = BTreeMap::new();
        for pair in pairs {
            *by_cohort.entry(pair[at].cohort).or_default() += deviation(&pair[at], &pair[1 - at]);
        }
        by_cohort.values().map(|deviation| deviation * deviation).sum::<f64>()
    };
    let product = cross_product(pairs, at);
    // The plain count that would be as precise.
    let observed = product.powi(2) / variance(&|own, other| own.observed.sqrt() * other.untreated.mean);
    let relative_variance = variance(&|own, other| own.untreated.variance.sqrt() * other.observed)
        / cross_product(pairs, 1 - at).powi(2);
    let expected: f64 = pairs.iter().map(|[ours, theirs]| ours.untreated.mean * theirs.untreated.mean).sum();
    let mean = observed * expected / product;
    Cmf::before_after(observed, Expected { mean, variance: relative_variance * mean * mean }, 0.0)
}
