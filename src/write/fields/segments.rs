//! The fields of `segments`.

use super::{ScreeningLayer, cable, prediction};
use crate::{
    base::{
        attribute::Attribute,
        error::{Error, Result, nearest},
        severity::Severity,
    },
    join::barriers::Side,
    score::{Score, Screening, SegmentScore},
    write::layer::{
        DeclaredLayer, Field, GeometryKind,
        Kind::{Boolean, Integer, Real, Text},
        Value, field,
    },
};

fn score(s: &Screening, segment: usize, part: fn(&SegmentScore) -> Score) -> Value<'static> {
    s.score(segment).map(|score| part(score).value()).into()
}

fn value(s: &Screening, segment: usize, attribute: Attribute) -> Value<'static> {
    s.roadway.value(attribute, segment).into()
}

fn crashes(s: &Screening, segment: usize, severity: Severity) -> Value<'static> {
    s.crashes.count_of(severity, segment..segment + 1).into()
}

fn barrier_offset(s: &Screening, segment: usize, side: Side) -> Value<'static> {
    s.barriers.shielding(segment, side).filter(|found| found.share > 0.0).map(|found| found.offset_ft).into()
}

fn barrier_share(s: &Screening, segment: usize, side: Side) -> Value<'static> {
    s.barriers.shielding(segment, side).map(|found| found.share).into()
}

#[rustfmt::skip]
static FIELDS: &[Field<Screening>] = &[
    field("rank", Integer, "Rank", "1 is the highest risk. Null unless ranked",
        |s, i| s.ranking.rank(i).into()),
    field("tier", Integer, "Tier", "1 to 5: the top 1, 5, 10 and 25% of ranked miles, and the rest",
        |s, i| s.ranking.tier(i).into()),
    field("status", Text, "Status", "`ranked`, `high_volume` (scored only), `no_aadt` or `excluded` (no score)",
        |s, i| s.scores[i].status.name().into()),
    field("segment_id", Text, "Segment", "Route and starting milepost, with `~2` where a route holds a milepost again",
        |s, i| s.network.segment_id(i).into()),
    field("route", Text, "Route", "The route's ID, else the road's name, else the latitude and longitude of a point on it",
        |s, i| s.route_id(i).into()),
    field("name", Text, "Road name", "From the roads layer",
        |s, i| s.road_text("name", i).into()),
    field("from_mp", Real(3), "From milepost", "Where it starts",
        |s, i| s.network.segments[i].start_mp().into()),
    field("to_mp", Real(3), "To milepost", "Where it ends",
        |s, i| s.network.segments[i].end_mp().into()),
    field("length_mi", Real(5), "Length (mi)", "On the ground",
        |s, i| s.network.segments[i].length_mi().into()),
    field("cri", Real(4), "Crash risk index", "From 0 to 1",
        |s, i| score(s, i, |score| score.cri)),
    field("cri_mile", Real(4), "One-mile index", "The mean index in its window",
        |s, i| score(s, i, |score| score.cri_mile)),
    field("x_geometry", Real(4), "Road part", "The index's part for road and roadside features",
        |s, i| score(s, i, |score| score.x_geometry)),
    field("x_crash", Real(4), "Crash part", "The index's part for crash history",
        |s, i| s.x_crash(i).into()),
    field("x_traffic", Real(4), "Traffic part", "The index's part for traffic and trucks",
        |s, i| s.x_traffic(i).into()),
    field("top_factor", Text, "Main road feature", "The measured feature that adds most above its own minimum",
        |s, i| s.score(i).and_then(|score| score.top_factor).map(Attribute::name).into()),
    field("assumed", Text, "Assumed values", "Inputs taken from defaults, comma-separated",
        |s, i| s.assumed(i).into()),
    field("cri_low", Real(4), "Lowest possible index", "The least that the index could be if those were measured",
        |s, i| score(s, i, |score| score.cri_low)),
    field("cri_high", Real(4), "Highest possible index", "The most that it could be",
        |s, i| score(s, i, |score| score.cri_high)),
    field("aadt", Real(1), "Traffic (vehicles a day)", "The mean over the period; one direction's on a carriageway",
        |s, i| value(s, i, Attribute::Aadt)),
    field("truck_pct", Real(1), "Trucks (%)", "The share of heavy vehicles",
        |s, i| value(s, i, Attribute::TruckPct)),
    field("crashes", Integer, "Crashes", "On this segment, over the period",
        |s, i| s.crashes.years.map(|_| s.crashes.rows_on(i..i + 1).len()).into()),
    field("crashes_k", Integer, "Fatal crashes", "These five are null where the crashes have no severity",
        |s, i| crashes(s, i, Severity::K)),
    field("crashes_a", Integer, "Serious injury crashes", "Severity A",
        |s, i| crashes(s, i, Severity::A)),
    field("crashes_b", Integer, "Minor injury crashes", "Severity B",
        |s, i| crashes(s, i, Severity::B)),
    field("crashes_c", Integer, "Possible injury crashes", "Severity C",
        |s, i| crashes(s, i, Severity::C)),
    field("crashes_o", Integer, "Damage-only crashes", "Severity O",
        |s, i| crashes(s, i, Severity::O)),
    field("crash_rate", Real(4), "Crash rate", "Crashes per million vehicle-miles in its window",
        |s, i| s.score(i).map(|score| score.crash_rate).into()),
    field("curve_degree", Real(2), "Curve (degrees)", "The sharpest curve that touches it; 0 for none",
        |s, i| value(s, i, Attribute::CurveDegree)),
    field("vcurve_length_ft", Real(1), "Vertical curve (ft)", "The shortest that touches it; 0 for none",
        |s, i| value(s, i, Attribute::VcurveLengthFt)),
    field("lane_width_ft", Real(2), "Lane width (ft)", "The mean along it",
        |s, i| value(s, i, Attribute::LaneWidthFt)),
    field("grade_pct", Real(2), "Grade (%)", "The mean, up or down",
        |s, i| value(s, i, Attribute::GradePct)),
    field("shoulder_width_ft", Real(2), "Shoulder width (ft)", "The mean of both sides",
        |s, i| value(s, i, Attribute::ShoulderWidthFt)),
    field("driveways_per_mi", Real(2), "Driveways a mile", "From an inventory, or counted in its window",
        |s, i| value(s, i, Attribute::DrivewaysPerMi)),
    field("side_slope", Real(2), "Side slope rating", "1 flat to 3 steep; the mean of both sides",
        |s, i| value(s, i, Attribute::SideSlope)),
    field("fixed_objects", Real(2), "Fixed object rating", "1 few to 3 many; the mean of both sides",
        |s, i| value(s, i, Attribute::FixedObjects)),
    field("barrier_left_ft", Real(2), "Left barrier offset (ft)", "From the edge of the traveled way, facing rising mileposts",
        |s, i| barrier_offset(s, i, Side::Left)),
    field("barrier_right_ft", Real(2), "Right barrier offset (ft)", "The same on the right",
        |s, i| barrier_offset(s, i, Side::Right)),
    field("barrier_left_share", Real(2), "Left barrier cover", "The share of its length with a barrier. Null without a barrier layer",
        |s, i| barrier_share(s, i, Side::Left)),
    field("barrier_right_share", Real(2), "Right barrier cover", "The same on the right",
        |s, i| barrier_share(s, i, Side::Right)),
    field("near_intersection", Boolean, "Near an intersection", "Within `study.intersection_ft` of a junction or crossing",
        |s, i| s.roadway.near_intersection[i].into()),
    field("hotspot", Integer, "Hot spot", "The rank of the hot spot that it belongs to",
        |s, i| s.hotspots.rank_of(i).into()),
];

/// Every field, in the order written.
pub fn fields() -> impl Iterator<Item = &'static Field<Screening>> {
    FIELDS.iter().chain(prediction::FIELDS).chain(cable::FIELDS)
}

pub fn layer(screening: &Screening) -> ScreeningLayer<'_> {
    let order = &screening.ranking.order;
    DeclaredLayer {
        name: "segments",
        geometry_kind: GeometryKind::Line,
        fields: fields().filter(|field| cable::is_shown(field, screening)).collect(),
        data: screening,
        items: order[..order.len().min(screening.project.settings.output.top.unwrap_or(usize::MAX))].into(),
        geometry: |s, segment, vertices| s.network.line_of(segment..segment + 1, vertices),
    }
}

/// A numeric field that segments can be ranked by.
#[derive(Clone, Copy)]
pub struct Measure {
    field: &'static Field<Screening>,
    scale: f64,
    /// Counts compare per mile, or a longer end piece would outrank its equals.
    per_mile: bool,
}

impl Measure {
    pub fn named(name: &str) -> Result<Self> {
        let per_mile =
            ["crashes", "cable_predicted_", "cable_saved_"].iter().any(|start| name.starts_with(start))
                || prediction::PER_MILE.contains(&name);
        let measure = |field: &'static Field<Screening>| match field.spec.kind {
            _ if ["rank", "tier", "hotspot"].contains(&field.spec.name) => None,
            Real(decimals) => Some(Self { field, scale: 10_f64.powi(decimals.into()), per_mile }),
            Integer => Some(Self { field, scale: 1.0, per_mile }),
            Text | Boolean => None,
        };
        let names: Vec<&str> = fields().filter_map(measure).map(|measure| measure.field.spec.name).collect();
        fields().filter(|field| field.spec.name == name).find_map(measure).ok_or_else(|| {
            let meant = nearest(name, names.iter().copied()).unwrap_or_default();
            Error::usage(format!("`rank.by` names `{name}`, which is no numeric segment field"))
                .remedy(format!("did you mean `{meant}`? Accepted: {}", names.join(", ")))
        })
    }

    /// From the value and the length as they are written. NaN where the value is null.
    pub fn of(self, screening: &Screening, segment: usize) -> f64 {
        let miles = || (screening.network.segments[segment].length_mi() * 1e5).round().max(1.0) / 1e5;
        let miles = if self.per_mile { miles() } else { 1.0 };
        match (self.field.value)(screening, segment) {
            Value::Number(number) => (number * self.scale).round() / self.scale / miles,
            _ => f64::NAN,
        }
    }
}
