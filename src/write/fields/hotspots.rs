//! The fields of `hotspots`.

use std::ops::Range;

use super::{ScreeningLayer, in_order, listed};
use crate::{
    base::{attribute::Attribute, severity::Severity},
    score::Screening,
    write::layer::{
        Field, GeometryKind,
        Kind::{Integer, Real, Text},
        field,
    },
};

fn span(s: &Screening, hotspot: usize) -> Range<usize> {
    s.hotspots.ranked[hotspot].segments.clone()
}

fn worst_segment(s: &Screening, hotspot: usize) -> usize {
    span(s, hotspot).min_by_key(|&segment| s.ranking.rank(segment).unwrap_or(u32::MAX)).unwrap_or_default()
}

#[rustfmt::skip]
pub static FIELDS: &[Field<Screening>] = &[
    field("rank", Integer, "Rank", "1 has the highest peak",
        |_, i| (i + 1).into()),
    field("route", Text, "Route", "As on its segments",
        |s, i| s.route_id(span(s, i).start).into()),
    field("name", Text, "Road name", "At its worst segment",
        |s, i| s.road_text("name", worst_segment(s, i)).into()),
    field("from_mp", Real(3), "From milepost", "Where it starts",
        |s, i| s.network.segments[span(s, i).start].start_mp().into()),
    field("to_mp", Real(3), "To milepost", "Where it ends",
        |s, i| s.network.segments[span(s, i).end - 1].end_mp().into()),
    field("length_mi", Real(3), "Length (mi)", "On the ground",
        |s, i| s.hotspots.ranked[i].length_mi.into()),
    field("cri_peak", Real(4), "Peak one-mile index", "Its highest `cri_mile`",
        |s, i| s.hotspots.ranked[i].peak.value().into()),
    field("cri_mean", Real(4), "Mean one-mile index", "Its mean `cri_mile`",
        |s, i| s.hotspots.ranked[i].mean.into()),
    field("x_geometry", Real(4), "Road part", "The mean of its segments",
        |s, i| s.mean(span(s, i), |segment| Some(s.score(segment)?.x_geometry.value())).into()),
    field("x_crash", Real(4), "Crash part", "The mean of its segments",
        |s, i| s.mean(span(s, i), |segment| s.x_crash(segment)).into()),
    field("x_traffic", Real(4), "Traffic part", "The mean of its segments",
        |s, i| s.mean(span(s, i), |segment| s.x_traffic(segment)).into()),
    field("main_factors", Text, "Main road features", "Up to three measured features that add most, comma-separated",
        |s, i| listed(s.factor_points(span(s, i)).into_iter().take(3).map(|(factor, _)| factor.name())).into()),
    field("aadt", Real(1), "Traffic (vehicles a day)", "The mean of its segments",
        |s, i| s.mean(span(s, i), |segment| Some(s.roadway.value(Attribute::Aadt, segment))).into()),
    field("crashes", Integer, "Crashes", "On it, over the period",
        |s, i| s.crashes.years.map(|_| s.crashes.rows_on(span(s, i)).len()).into()),
    field("crashes_k", Integer, "Fatal crashes", "Null where the crashes have no severity",
        |s, i| s.crashes.count_of(Severity::K, span(s, i)).into()),
    field("crashes_a", Integer, "Serious injury crashes", "Null where the crashes have no severity",
        |s, i| s.crashes.count_of(Severity::A, span(s, i)).into()),
    field("crash_rate", Real(4), "Crash rate", "Its crashes per million vehicle-miles",
        |s, i| s.crash_rate(span(s, i)).into()),
    field("worst_segment", Text, "Worst segment", "The ID of its highest-ranked segment, for `roadrisk explain`",
        |s, i| s.network.segment_id(worst_segment(s, i)).into()),
];

pub fn layer(screening: &Screening) -> ScreeningLayer<'_> {
    let line = |s: &Screening, hotspot, vertices: &mut _| s.network.line_of(span(s, hotspot), vertices);
    in_order("hotspots", FIELDS, screening, screening.hotspots.ranked.len(), (GeometryKind::Line, line))
}
