//! The columns of `crashes.csv`. No other input column is copied, since crash records are personal.

use super::output_layer::OutputLayer;
use crate::base::field::{
    Field,
    Kind::{Integer, Real, Text},
    Value, field, listed,
};
use crate::base::{id::Segments, severity::Severity};
use crate::join::Roads;
use crate::join::crashes::{Crash, Status};
use crate::rank::{Screening, lists::List};
use crate::sites::curves::CurveSite;

fn matched(s: &Roads, row: usize) -> Option<&Crash> {
    Some(&s.crashes.rows[row]).filter(|crash| crash.status == Status::Matched)
}

#[rustfmt::skip]
static FIELDS: &[Field<Roads>] = &[
    field("id", Text, "Crash", "The crash's own ID; in a layer without IDs, its place in the input counted from 1",
        |s, i| Value::Text(s.crashes.id(i))),
    field("status", Text, "Status", "What became of the row",
        |s, i| s.crashes.rows[i].status.name().into()),
    field("segment_id", Text, "Segment", "The segment that it counts on, if matched",
        |s, i| matched(s, i).map(|crash| s.network.segment_id(crash.segment)).into()),
    field("route", Text, "Route", "That segment's route",
        |s, i| matched(s, i).map(|crash| s.route_id(crash.segment)).into()),
    field("mp", Real(3), "Milepost", "Where it was placed",
        |s, i| matched(s, i).map(|crash| s.network.run_of(crash.segment).mp_at(crash.along_ft)).into()),
    field("distance_ft", Real(1), "Distance (ft)", "From its coordinates to that place, before any move to an intersection's busiest road. Empty without coordinates",
        |s, i| matched(s, i).map(|crash| crash.distance_ft).into()),
    field("intersection_id", Text, "Intersection", "The one that it belongs to, if any",
        |s, i| s.intersections.holder_of(i).map(|id| s.intersections.all[id].id()).into()),
    field("year", Integer, "Year", "As it was read",
        |s, i| Some(s.crashes.rows[i].year).filter(|&year| year > 0).into()),
    field("severity", Text, "Severity", "K, A, B, C or O. Empty where it is not known",
        |s, i| s.crashes.rows[i].severity.map(Severity::letter).into()),
    field("types", Text, "Crash types", "Comma-separated, of those that the records can tell",
        |s, i| listed(s.crashes.type_names(&s.crashes.rows[i])).into()),
    field("name", Text, "Road name", "Of its segment",
        |s, i| matched(s, i).and_then(|crash| s.text("name", crash.segment)).into()),
    field("latitude", Real(6), "Latitude", "Of where it was placed",
        |s, i| matched(s, i).map(|crash| s.network.point_at(crash.position(&s.network))[1]).into()),
    field("longitude", Real(6), "Longitude", "Of the same place",
        |s, i| matched(s, i).map(|crash| s.network.point_at(crash.position(&s.network))[0]).into()),
];

#[rustfmt::skip]
static OF_SITES: &[Field<Screening>] = &[
    field("site_id", Text, "Site", "Its intersection, or else its ranked curve, or else its hot spot",
        |s, i| site_id(s, i).into()),
    field("hotspot", Integer, "Hot spot", "The rank of the hot spot that it counts in",
        |s, i| matched(&s.assessment.roads, i).and_then(|crash| s.hotspots.rank_at(crash.segment)).into()),
];

fn site_id(screening @ Screening { assessment: a, .. }: &Screening, row: usize) -> Option<String> {
    let (roads, crash) = (&a.roads, matched(&a.roads, row)?);
    let curve = || {
        let (curves, run) = (screening.list(List::Curves), roads.network.run_of(crash.segment));
        let near = curves.sites.on(Segments::one(crash.segment).widened(1, run.segments)).iter();
        let mut ranked = near.filter(|&id| curves.rank(id).is_some()).map(|id| CurveSite::new(roads, id));
        ranked
            .find(|curve| run.counting_span(&curve.reach().span_ft).contains(&crash.along_ft))
            .map(CurveSite::id)
    };
    let spots = screening.hotspot_listing();
    let hotspot =
        || spots.ranked.sites.holding(crash.segment).map(|id| (spots.spec.id)(a, spots.ranked.sites.get(id)));
    roads
        .intersections
        .holder_of(row)
        .map(|id| roads.intersections.all[id].id())
        .or_else(curve)
        .or_else(hotspot)
}

pub fn layer(screening: &Screening) -> OutputLayer<'_> {
    let roads = &screening.assessment.roads;
    OutputLayer::new("crashes", roads.crashes.rows.len()).with(FIELDS, roads, |row| row).with(
        OF_SITES,
        screening,
        |row| row,
    )
}
