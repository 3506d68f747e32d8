//! The list of hot spots and its fields.

use super::shared::{
    AADT_SOURCE, CRASHES, FATAL, FROM_MP, LATITUDE, LENGTH, LONGITUDE, MEAN_AADT, MEAN_BUSY_PCT, OWNER,
    ROUTE, SERIOUS, TO_MP, corridor_crash_rows,
};
use super::suspect;
use crate::base::attribute::Attribute;
use crate::base::field::{
    Kind::{Integer, Real, Text},
    count, field, listed,
};
use crate::base::id::{SegmentId, Segments};
use crate::model::{Assessment, pattern::look_at};
use crate::rank::SiteField;
use crate::rank::spec::{Drawing, ListSpec, rank_field};
use crate::sites::{Site, SiteKind, Tally, divided::both_ways};

pub static SPEC: ListSpec = ListSpec {
    name: "hotspots",
    singular: "hotspot",
    title: "Hot spots",
    noun: "hot spot",
    nouns: "hot spots",
    fields: FIELDS,
    ranks: &[rank_field(
        "1 stands out most by `hotspots.by`, allowing for the chance that it is busy. Null if all are suspect",
    )],
    ranks_before: "route",
    key_figures: "cri_peak expected crash_rate crashes aadt",
    id,
    has_lasting_ids: false,
    expected,
    crash_rows: corridor_crash_rows,
    drawing: Drawing::Segments,
};

/// It is that of the corridor that `treat` prices there.
fn id(a: &Assessment, site: Site) -> String {
    site.id_as(SiteKind::Corridor.name(), &a.roads.network)
}

/// The inputs that are defaults along all of it.
fn assumed(a: &Assessment, site: Site) -> String {
    let is_assumed =
        |input: &Attribute| site.segments.iter().all(|at| a.roads.roadway.is_assumed(*input, at));
    listed(Attribute::INDEX_INPUTS.into_iter().filter(is_assumed).map(Attribute::name))
}

/// A gap that a hot spot bridges may hold segments that are not ranked.
fn cri_mile(a: &Assessment, segment: SegmentId) -> Option<f64> {
    a.scores.get(segment).filter(|_| a.scores.is_ranked(segment)).map(|score| score.cri_mile.value())
}

pub fn peak(a: &Assessment, site: Site) -> f64 {
    site.segments.iter().filter_map(|at| cri_mile(a, at)).fold(0.0, f64::max)
}

pub fn mean(a: &Assessment, site: Site) -> f64 {
    a.roads.mean(site.segments, |at| cri_mile(a, at)).unwrap_or_default()
}

pub fn expected(a: &Assessment, site: Site) -> Option<f64> {
    a.prediction.expected_on(both_ways(&a.roads.network, site.segments))
}

fn spill_over(a: &Assessment, site: Site) -> usize {
    both_ways(&a.roads.network, site.segments)
        .map(|at| a.scores.spill_over.rows_on(Segments::one(at)).len())
        .sum()
}

#[rustfmt::skip]
pub static FIELDS: &[SiteField] = &[
    ROUTE,
    FROM_MP,
    TO_MP,
    LENGTH,
    field("cri_peak", Real(4), "Peak one-mile index", "Its highest `cri_mile`",
        |a, i| peak(a, i).into()),
    field("cri_mean", Real(4), "Mean one-mile index", "Its mean `cri_mile`",
        |a, i| mean(a, i).into()),
    field("x_geometry", Real(4), "Road part", "The mean of its segments",
        |a, i| a.roads.mean(i.segments, |segment| Some(a.scores.get(segment)?.x_geometry.value())).into()),
    field("x_crash", Real(4), "Crash part", "The mean of its segments",
        |a, i| a.roads.mean(i.segments, |segment| a.scores.x_crash(segment)).into()),
    field("x_traffic", Real(4), "Traffic part", "The mean of its segments",
        |a, i| a.roads.mean(i.segments, |segment| a.scores.x_traffic(&a.roads, segment)).into()),
    field("main_factors", Text, "Main road features", "Up to three measured features that add most, comma-separated",
        |a, i| listed(a.scores.factor_points(&a.roads, i.segments).into_iter().take(3).map(|(factor, _)| factor.name())).into()),
    MEAN_AADT,
    CRASHES,
    FATAL,
    SERIOUS,
    field("crash_rate", Real(4), "Crash rate", "Its crashes per million vehicle-miles",
        |a, i| Tally::of(&a.roads, both_ways(&a.roads.network, i.segments).filter(|&at| a.scores.get(at).is_some())).rate().into()),
    count("expected", Real(4), "Expected crashes a year", "The total of its segments",
        |a, i| expected(a, i).into()),
    AADT_SOURCE,
    suspect::ANOMALIES,
    suspect::YEARLY,
    OWNER,
    MEAN_BUSY_PCT,
    count("crashes_spill_over", Integer, "Crashes of busier roads", "Those of its crashes that belong to an intersection with a busy road. They do not make it a hot spot",
        |a, i| a.roads.crashes.years.map(|_| spill_over(a, i)).into()),
    LATITUDE,
    LONGITUDE,
    field("site_id", Text, "Site", "`corridor:` and its first segment, as in `treatments.csv`", |a, i| id(a, i).into()),
    field("assumed", Text, "Assumed values", "Inputs taken from defaults along all of it, comma-separated",
        |a, i| assumed(a, i).into()),
    field("cri_low", Real(4), "Lowest possible index", "The least that its segments' mean index could be if those were measured",
        |a, i| a.roads.mean(i.segments, |at| Some(a.scores.get(at)?.cri_low.value())).into()),
    field("cri_high", Real(4), "Highest possible index", "The most",
        |a, i| a.roads.mean(i.segments, |at| Some(a.scores.get(at)?.cri_high.value())).into()),
    field("curve_degree", Real(2), "Sharpest curve (degrees)", "The highest measured on its segments",
        |a, i| i.segments.iter().filter_map(|at| a.roads.roadway.measured(Attribute::CurveDegree, at)).reduce(f64::max).into()),
    field("look_at", Text, "Look at", "What stands out there: where its crashes gather, their types, or else a feature of the road",
        |a, i| look_at(a, i.segments, &corridor_crash_rows(a, i)).into()),
];
