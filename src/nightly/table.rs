//! The columns of `changes.csv`: hot spots first, then segments, then the other lists.

use super::Changes;
use super::change::{SpotChange, TierChange, tier};
use super::state::{Record, Spot};
use crate::base::field::{
    Field,
    Kind::{Integer, Real, Text},
    Value, field,
};
use crate::model::Score;
use crate::rank::whereabouts::Whereabouts;
use crate::table::output_layer::OutputLayer;

fn either<'a, T: Into<Value<'a>>>(
    changes: &'a Changes,
    row: usize,
    of_spot: impl Fn(&'a SpotChange) -> T,
    of_segment: impl Fn(&'a TierChange) -> T,
) -> Value<'a> {
    let Some(row) = row.checked_sub(changes.hotspots.len()) else {
        return of_spot(&changes.hotspots[row]).into();
    };
    let listed = || of_spot(&changes.listed[row - changes.tiers.len()]);
    changes.tiers.get(row).map_or_else(listed, of_segment).into()
}

fn found<'a, T: Into<Value<'a>>>(
    changes: &'a Changes,
    row: usize,
    part: fn(&'a Whereabouts) -> Option<T>,
) -> Value<'a> {
    either(
        changes,
        row,
        |spot| part(spot.whereabouts.as_ref()?),
        |segment| part(segment.whereabouts.as_ref()?),
    )
}

/// A spot's one figure, if it is of the kind that has the column.
fn figure(change: &SpotChange, spot: &Option<Spot>, is_listed: bool) -> Option<f64> {
    spot.as_ref().filter(|_| change.list.is_some() == is_listed).map(|spot| spot.peak)
}

fn start_mp(change: &TierChange) -> Option<f64> {
    change.now.or(change.before).map(|record| f64::from(record.from_milli) / 1000.0)
}

/// Spelt here because the segment may no longer be in the network.
fn segment_id(changes: &Changes, change: &TierChange) -> Option<String> {
    let repeat = if change.holder > 1 { format!("~{}", change.holder) } else { String::new() };
    Some(format!("{}:{:.3}{repeat}", changes.routes[change.route as usize], start_mp(change)?))
}

fn end(spot: Option<&Spot>, end: usize) -> Option<f64> {
    spot.map(|spot| spot.mileposts[end])
}

fn cri(record: Option<Record>) -> Option<f64> {
    record.filter(|record| record.cri > 0).map(|record| Score(record.cri).value())
}

#[rustfmt::skip]
static FIELDS: &[Field<Changes>] = &[
    field("kind", Text, "Kind", "`hotspot`, `segment`, `intersection`, `curve`, `high_injury`, `guardrail` or `unshielded`",
        |c, i| either(c, i, |spot| spot.list.map_or("hotspot", |list| list.spec().singular), |_| "segment")),
    field("change", Text, "Change", "`tier` for a segment, and otherwise `new`, `gone` or `moved`",
        |c, i| either(c, i, |spot| spot.name(), |_| "tier")),
    field("cause", Text, "Cause", "Comma-separated",
        |c, i| either(c, i, |spot| spot.causes.names(), |segment| segment.causes.names())),
    field("route", Text, "Route", "The route's ID",
        |c, i| either(c, i, |spot| &*c.routes[spot.route as usize], |segment| &*c.routes[segment.route as usize])),
    field("segment_id", Text, "Segment", "Segments only",
        |c, i| either(c, i, |_| None, |segment| segment_id(c, segment))),
    field("from_mp", Real(3), "From milepost", "Where it starts, or started if it is gone",
        |c, i| either(c, i, |spot| end(spot.latest(), 0), start_mp)),
    field("to_mp", Real(3), "To milepost", "Not for segments",
        |c, i| either(c, i, |spot| end(spot.latest(), 1), |_| None)),
    field("previous_from_mp", Real(3), "Previous start", "Not for segments",
        |c, i| either(c, i, |spot| end(spot.before.as_ref(), 0), |_| None)),
    field("previous_to_mp", Real(3), "Previous end", "Not for segments",
        |c, i| either(c, i, |spot| end(spot.before.as_ref(), 1), |_| None)),
    field("rank", Integer, "Rank", "Not for segments",
        |c, i| either(c, i, |spot| spot.now.as_ref().map(|now| now.rank), |_| None)),
    field("previous_rank", Integer, "Previous rank", "Not for segments",
        |c, i| either(c, i, |spot| spot.before.as_ref().map(|before| before.rank), |_| None)),
    field("tier", Integer, "Tier", "Segments only; empty unless ranked",
        |c, i| either(c, i, |_| None, |segment| tier(segment.now))),
    field("previous_tier", Integer, "Previous tier", "Segments only; empty unless it was ranked",
        |c, i| either(c, i, |_| None, |segment| tier(segment.before))),
    field("cri", Real(4), "Index", "A segment's index, or a hot spot's peak",
        |c, i| either(c, i, |spot| figure(spot, &spot.now, false), |segment| cri(segment.now))),
    field("previous_cri", Real(4), "Previous index", "The same in the last run",
        |c, i| either(c, i, |spot| figure(spot, &spot.before, false), |segment| cri(segment.before))),
    field("site_id", Text, "Site", "Intersections and curves only",
        |c, i| either(c, i, |spot| Some(&*spot.latest()?.point.as_ref()?.id), |_| None)),
    field("expected", Real(6), "Expected crashes a year", "What an intersection, a curve or a corridor is ranked by",
        |c, i| either(c, i, |spot| figure(spot, &spot.now, true), |_| None)),
    field("previous_expected", Real(6), "Previous expected", "The same in the last run",
        |c, i| either(c, i, |spot| figure(spot, &spot.before, true), |_| None)),
    field("name", Text, "Road name", "Of its road, or of the roads that meet",
        |c, i| found(c, i, |own| own.name.as_deref())),
    field("description", Text, "Where", "In words. Not for segments",
        |c, i| found(c, i, |own| own.description.as_deref())),
    field("latitude", Real(6), "Latitude", "Of its middle, to drive to",
        |c, i| found(c, i, |own| Some(own.place[1]))),
    field("longitude", Real(6), "Longitude", "Of the same place",
        |c, i| found(c, i, |own| Some(own.place[0]))),
];

pub fn layer(changes: &Changes) -> OutputLayer<'_> {
    OutputLayer::new("changes", changes.count()).with(FIELDS, changes, |row| row)
}
