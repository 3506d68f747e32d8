//! The systemic analysis, in FHWA's steps: the focus crashes and roads, their risk factors, and each site's count of them.

mod factors;
mod features;
mod tree;

use serde::Serialize;

use super::{ModelInputs, high_injury::is_severe};
use crate::sites::{
    Site, SiteKind, SiteSet,
    curves::{self, CurveSite},
    intersections,
};
pub use factors::{Factor, Factors};
use tree::{Branch, Focus};

#[derive(Serialize)]
pub struct Systemic {
    tree: Branch,
    focus: Focus,
    pub segments: Factors,
    pub curves: Factors,
    pub intersections: Factors,
}

impl Systemic {
    pub fn new(model_inputs @ ModelInputs { config, roads, .. }: ModelInputs) -> Self {
        let model = &config.models.systemic;
        let (tree, focus) = tree::grow(model_inputs, model.min_crashes);
        let network = &roads.network;
        let is_in_focus =
            |kind, site| network.types[features::home(roads, kind, site)].kind == focus.road_kind;
        let of_segment = |site: Site| {
            let crashes =
                roads.crashes.rows_on(site.segments).iter().filter(|&&row| focus.holds(roads, row as usize));
            // Each carriageway is half of its road.
            let miles = || network.miles(site.segments) / network.carriageways(site.first());
            is_in_focus(SiteKind::Segment, site).then(|| (miles(), crashes.count()))
        };
        let of_curve = |site: Site| {
            let crashes = CurveSite::new(roads, site.id).crash_rows().filter(|&row| focus.holds(roads, row));
            is_in_focus(SiteKind::Curve, site).then(|| (1.0, crashes.count()))
        };
        let of_intersection = |site: Site| {
            Some((
                1.0,
                intersections::crashes(roads, site.id).filter(|crash| is_severe(roads, crash)).count(),
            ))
        };
        let least = model.min_crashes;
        Self {
            segments: Factors::new(roads, &SiteSet::segments(network), &model.segments, least, of_segment),
            curves: Factors::new(roads, &curves::all(roads), &model.curves, least, of_curve),
            intersections: Factors::new(
                roads,
                &intersections::all(roads),
                &model.intersections,
                least,
                of_intersection,
            ),
            tree,
            focus,
        }
    }
}
