//! Estimates traffic where there is no count, from the network's shape and the counts elsewhere.
//! It is never shown the crashes, or every crash rate would be circular.

mod counts;
mod density;
mod features;
mod fit;
mod flow;
mod frontier;
mod regions;
mod validation;

use rayon::prelude::*;

use super::{Joins, roadway::Roadway};
use crate::base::attribute::{Attribute::Aadt, Origin};
use crate::base::id::{ById, SegmentId};
use crate::base::road_type::{MOSTLY_COUNTED, RoadClass};
use crate::layer::Layer;
use crate::network::{Network, graph::Graph};
use crate::settings::traffic_model::BusyModel;
use crate::stats::kriging::Place;
use fit::{Fit, Subject};
pub use validation::Accuracy;
use validation::Validation;

/// Fewer counts than this correct the estimates a little, but cannot test them.
const FEWEST_TO_TEST: usize = 30;
const MOSTLY_CLASSLESS: f64 = 0.8;
const SURE_FACTOR: f64 = 1.15;
const AADT_LIMITS: [f64; 2] = [5.0, 200_000.0];

#[derive(Default)]
pub struct Estimates {
    /// The 80% interval runs this many times up and down. 0, or absent, where traffic is not estimated.
    factors: ById<SegmentId, f32>,
    /// The stretches under one count each that they were fitted to.
    pub counts: usize,
    /// `None` with too few counts.
    pub accuracy: Option<Accuracy>,
    /// How to weigh them against the crashes afterwards. `None` where no traffic is estimated.
    pub busy_model: Option<BusyModel>,
}

impl Estimates {
    pub fn factor(&self, segment: SegmentId) -> Option<f64> {
        self.factors.get(segment).filter(|&&factor| factor > 0.0).map(|&factor| factor.into())
    }

    /// Fills in every segment that has no traffic yet. `stations` are those where a counter lay, in order.
    pub fn fill(
        graph: &Graph,
        roads: &Layer,
        stations: &[SegmentId],
        Joins { config, network, roadway, findings, .. }: &mut Joins,
    ) -> Self {
        let model = &config.models.traffic;
        if roadway.has_everywhere(Aadt, network) {
            return Self::default();
        }
        findings.warnings.extend(lack_of_classes(network, roadway));
        let (features, groups) = features::describe(graph, network, roads, roadway, model);
        let subject = |link: usize| {
            let (own, line) = (&features[link], network.runs[graph.links[link].stretch.run].route.into());
            Subject {
                place: Place { at: own.place, line, level: own.prior },
                group: own.group,
                terms: own.terms,
            }
        };
        let counts = counts::gather(
            network,
            stations,
            |segment| roadway.measured(Aadt, segment),
            |segment| subject(graph.link_at(network, segment)),
        );
        let (fit, is_tested) = (Fit::new(counts.iter(), &groups), counts.len() >= FEWEST_TO_TEST);
        let likeness = fit.likeness(is_tested);
        let validation = is_tested.then(|| Validation::of(&counts, &groups, likeness));
        let untested = model.untested_factor.ln();
        let half_width =
            |group| validation.as_ref().map_or(untested, |validation| validation.half_width(group, untested));
        let half_widths: Vec<f64> = (0..groups.len()).map(half_width).collect();
        let estimate = |link: usize| {
            let (ln_aadt, error_share) = fit.estimate(&subject(link), likeness);
            (ln_aadt.exp(), (error_share * half_widths[features[link].group]).exp().max(SURE_FACTOR))
        };
        let by_link: Vec<(f64, f64)> = (0..graph.links.len()).into_par_iter().map(estimate).collect();

        let source = roadway.add_source("estimated", Origin::Estimated);
        let mut factors = vec![0.0; network.segments.len()];
        roadway.column_mut(Aadt).by_run(network).zip(network.split_by_run(&mut factors)).for_each(
            |(mut part, factors)| {
                for (offset, segment) in network.runs[part.run].segments.iter().enumerate() {
                    if part.values[offset].is_nan() {
                        let (aadt, factor) = by_link[graph.link_at(network, segment)];
                        part.set(
                            offset,
                            two_figures(
                                (aadt / network.carriageways(segment)).clamp(AADT_LIMITS[0], AADT_LIMITS[1]),
                            ),
                            source,
                        );
                        factors[offset] = two_figures(factor) as f32;
                    }
                }
            },
        );
        Self {
            factors: factors.into(),
            counts: counts.len(),
            accuracy: validation.map(|validation| validation.accuracy()),
            busy_model: Some(model.busy),
        }
    }
}

/// A warning, where hardly any of the public roads that need an estimate has a functional class.
fn lack_of_classes(network: &Network, roadway: &Roadway) -> Option<String> {
    let public = || network.segments.ids().iter().filter(|&at| network.types[at].kind.is_mainline());
    let estimated = || public().filter(|&at| roadway.value(Aadt, at).is_nan());
    let estimated_count = estimated().count() as f64;
    let counted_share = 1.0 - estimated_count / public().count() as f64;
    let classless = estimated().filter(|&at| network.types[at].class == RoadClass::Unknown).count();
    let share = classless as f64 / estimated_count;
    (share > MOSTLY_CLASSLESS && counted_share < MOSTLY_COUNTED).then(|| {
        format!(
            "{:.0}% of the roads whose traffic is estimated have no functional class, so a main road may be ranked as low-volume; map `class` under [roads.fields], or add counts",
            100.0 * share
        )
    })
}

/// More would be false precision.
fn two_figures(value: f64) -> f64 {
    let step = 10_f64.powf(value.log10().floor() - 1.0);
    (value / step).round() * step
}
