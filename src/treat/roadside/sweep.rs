//! Repeats the comparison over traffic, length and offset, to give a guideline.

use serde::Serialize;

use super::{
    compare::{Study, preferred},
    model::Model,
    site::Site,
};
use crate::base::numeric::sorted;

/// Traffic volumes tried between the sweep's ends, to bracket each change of the preferred design.
const SCAN_STEPS: usize = 200;

#[derive(Serialize)]
pub struct Sweep {
    /// The swept ones of `aadt`, `length_ft` and `offset_ft`.
    pub variables: Vec<&'static str>,
    pub cases: Vec<Case>,
    /// For each length and offset, the preferred designs as traffic grows.
    pub guideline: Vec<Threshold>,
}

#[derive(Serialize)]
pub struct Case {
    pub aadt: f64,
    pub length_ft: f64,
    pub offset_ft: Option<f64>,
    pub preferred: String,
    pub alternatives: Vec<AnnualCost>,
}

#[derive(Serialize)]
pub struct AnnualCost {
    pub name: String,
    pub societal_cost: f64,
    pub direct_cost: f64,
}

#[derive(Serialize)]
pub struct Threshold {
    pub length_ft: f64,
    pub offset_ft: Option<f64>,
    pub from_aadt: f64,
    pub preferred: String,
}

impl Case {
    pub fn value(&self, variable: &str) -> f64 {
        match variable {
            "aadt" => self.aadt,
            "length_ft" => self.length_ft,
            _ => self.offset_ft.unwrap_or_default(),
        }
    }
}

pub fn run(site: &Site, model: &Model) -> Option<Sweep> {
    let values = &site.sweep;
    let lists = [("aadt", &values.aadt), ("length_ft", &values.length_ft), ("offset_ft", &values.offset_ft)];
    let variables: Vec<_> =
        lists.iter().filter(|(_, list)| !list.is_empty()).map(|(name, _)| *name).collect();
    if variables.is_empty() {
        return None;
    }
    let volumes = sorted_or(&values.aadt, site.road.aadt);
    let min_ratio = site.economics.min_bc_ratio;
    let mut sweep = Sweep { variables, cases: vec![], guideline: vec![] };
    for length_ft in sorted_or(&values.length_ft, site.length_ft) {
        for offset_ft in sorted_or(&values.offset_ft, site.offset_ft.unwrap_or_default()) {
            let offset_ft = site.offset_ft.map(|_| offset_ft);
            let site = Site { length_ft, offset_ft, ..site.clone() };
            let study = Study::new(&site, model);
            for &aadt in &volumes {
                let appraisals = study.appraise(aadt);
                let preferred = preferred(&appraisals, min_ratio).to_owned();
                let alternatives = (appraisals.into_iter())
                    .map(|a| AnnualCost {
                        name: a.name,
                        societal_cost: a.societal_cost,
                        direct_cost: a.direct_cost,
                    })
                    .collect();
                sweep.cases.push(Case { aadt, length_ft, offset_ft, preferred, alternatives });
            }
            let choice_at = |aadt| preferred(&study.appraise(aadt), min_ratio).to_owned();
            let changes = changes(volumes[0], volumes[volumes.len() - 1], choice_at);
            let threshold = |(from_aadt, preferred)| Threshold { length_ft, offset_ft, from_aadt, preferred };
            sweep.guideline.extend(changes.into_iter().map(threshold));
        }
    }
    Some(sweep)
}

fn sorted_or(values: &[f64], fallback: f64) -> Vec<f64> {
    let mut values = if values.is_empty() { vec![fallback] } else { sorted(values.iter().copied()) };
    values.dedup();
    values
}

/// The choice at `low`, then each whole traffic volume at which it changes.
fn changes(low: f64, high: f64, choice_at: impl Fn(f64) -> String) -> Vec<(f64, String)> {
    let mut changes = vec![];
    let (mut from, mut current) = (low, choice_at(low));
    let mut below = low;
    for step in (1..=SCAN_STEPS).filter(|_| high > low) {
        let next = (low + (high - low) * step as f64 / SCAN_STEPS as f64).ceil();
        while choice_at(next) != current {
            let mut above = next;
            while above - below > 1.0 {
                let middle = f64::midpoint(below, above).floor().max(below.floor() + 1.0);
                *(if choice_at(middle) == current { &mut below } else { &mut above }) = middle;
            }
            changes.push((from, std::mem::replace(&mut current, choice_at(above))));
            (from, below) = (above, above);
        }
        below = next;
    }
    changes.push((from, current));
    changes
}
