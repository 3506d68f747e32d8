//! Joins neighbouring segments into sites, cutting wherever an attribute changes.

use std::{
    collections::BTreeMap,
    ops::{Range, RangeInclusive},
};

use super::Roads;
use crate::{base::attribute::Attribute, join::barriers::Side, score::Screening};

/// Each attribute of a site, and how far it may move from the first segment's value.
pub const ATTRIBUTES: [(Attribute, f64); 10] = [
    (Attribute::TruckPct, 0.1),
    (Attribute::Lanes, 0.1),
    (Attribute::LaneWidthFt, 0.1),
    (Attribute::ShoulderWidthFt, 0.1),
    (Attribute::MedianWidthFt, 1.0),
    (Attribute::SpeedMph, 0.1),
    (Attribute::CurveDegree, 0.5),
    (Attribute::GradePct, 1.0),
    (Attribute::SideSlope, 0.1),
    (Attribute::FixedObjects, 0.1),
];
const STEADY_OFFSET_FT: f64 = 1.0;
/// Segments are a little off their nominal length on the ground.
const LENGTH_SLACK: f64 = 0.01;

pub struct Site {
    pub segments: Range<usize>,
    pub length_mi: f64,
}

/// The sites in order, and the miles left out for each reason.
pub fn cut(
    screening: &Screening,
    only: Option<Roads>,
    lengths_mi: RangeInclusive<f64>,
) -> (Vec<Site>, BTreeMap<&'static str, f64>) {
    let (mut sites, mut left_out) = (Vec::<Site>::new(), BTreeMap::new());
    for (segment, length_mi) in
        screening.network.segments.iter().map(|segment| segment.length_mi()).enumerate()
    {
        if let Some(reason) = reason_to_leave_out(screening, segment, only) {
            *left_out.entry(reason).or_default() += length_mi;
            continue;
        }
        let takes_it = |site: &&mut Site| {
            site.segments.end == segment
                && site.length_mi + length_mi <= lengths_mi.end() * (1.0 + LENGTH_SLACK)
                && are_alike(screening, site.segments.start, segment)
        };
        match sites.last_mut().filter(takes_it) {
            Some(site) => (site.segments.end, site.length_mi) = (segment + 1, site.length_mi + length_mi),
            None => sites.push(Site { segments: segment..segment + 1, length_mi }),
        }
    }
    for site in sites.extract_if(.., |site| site.length_mi < lengths_mi.start() * (1.0 - LENGTH_SLACK)) {
        *left_out.entry("too_short").or_default() += site.length_mi;
    }
    (sites, left_out)
}

fn reason_to_leave_out(screening: &Screening, segment: usize, only: Option<Roads>) -> Option<&'static str> {
    let (network, roadway) = (&screening.network, &screening.roadway);
    let has_cable = screening.cable.on(segment).is_some();
    let span_ft = network.segments[segment].span_ft();
    let mut cables = screening.barriers.on_run(network.segments[segment].run).iter().filter(|run| {
        run.is_cable
            && run.median.is_some()
            && run.stretch.span_ft.start < span_ft.end - 1.0
            && span_ft.start + 1.0 < run.stretch.span_ft.end
    });
    // Such road is neither treated nor a fair reference.
    if !has_cable && let Some(cable) = cables.next() {
        return Some(if cable.is_excluded { "cable_excluded" } else { "partly_cabled" });
    }
    match only {
        Some(Roads::Cable) if !has_cable => Some("no_cable"),
        Some(Roads::Divided) if !is_divided(screening, segment) => Some("undivided"),
        _ if roadway.measured(Attribute::Aadt, segment).is_none() => Some("no_count"),
        _ if screening.project.settings.study.exclude_intersections && roadway.near_intersection[segment] => {
            Some("intersection")
        }
        _ => None,
    }
}

pub fn is_divided(screening: &Screening, segment: usize) -> bool {
    screening.network.opposite_of(segment).is_some()
        || screening.cable.on(segment).is_some()
        || screening
            .roadway
            .measured(Attribute::MedianWidthFt, segment)
            .is_some_and(|width_ft| width_ft > 0.0)
}

/// `None` without a barrier layer.
pub fn is_shielded(screening: &Screening, segment: usize, side: Side) -> Option<bool> {
    Some(screening.barriers.shielding(segment, side)?.share >= 0.5)
}

fn are_alike(screening: &Screening, first: usize, next: usize) -> bool {
    let is_steady = |value: &dyn Fn(usize) -> Option<f64>, slack: f64| match (value(first), value(next)) {
        (Some(a), Some(b)) => (a - b).abs() <= slack,
        (a, b) => a == b,
    };
    let categories = |segment: usize| {
        (
            screening.network.segments[segment].run,
            screening.road_text("surface", segment),
            screening.road_text("class", segment),
            screening.roadway.near_intersection[segment],
            is_divided(screening, segment),
            [Side::Left, Side::Right].map(|side| is_shielded(screening, segment, side)),
            screening.cable.on(segment).map(|cable| cable.install_year),
        )
    };
    let mut attributes = ATTRIBUTES.into_iter().chain([(Attribute::Aadt, 0.5)]);
    categories(first) == categories(next)
        && attributes.all(|(attribute, slack)| {
            is_steady(&|segment| screening.roadway.measured(attribute, segment), slack)
        })
        && is_steady(&|segment| Some(screening.cable.on(segment)?.offset_ft), STEADY_OFFSET_FT)
        && is_steady(&|segment| Some(screening.cable.on(segment)?.opposite_ft), STEADY_OFFSET_FT)
}
