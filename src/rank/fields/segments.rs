//! The fields of a segment: its index, its road features and its crashes.

use super::shared::{crashes, milepost, miles, route};
use crate::base::attribute::Attribute::{self, *};
use crate::base::field::{
    Kind::{self, Boolean, Integer, Real, Text},
    Value, count, field,
};
use crate::base::severity::Severity;
use crate::join::barriers::Side;
use crate::model::{Assessment, Score, SegmentScore};
use crate::rank::SiteField;
use crate::sites::CrashKind::{All, Of};
use crate::sites::Site;

fn score(a: &Assessment, site: Site, part: fn(&SegmentScore) -> Score) -> Value<'static> {
    a.scores.get(site.first()).map(|score| part(score).value()).into()
}

/// The value in use of the attribute at this place in [`Attribute::ALL`].
const fn attribute<const AT: usize>(kind: Kind, label: &'static str, meaning: &'static str) -> SiteField {
    field(Attribute::ALL[AT].name(), kind, label, meaning, |a, i| {
        a.roads.roadway.value(Attribute::ALL[AT], i.first()).into()
    })
}

fn barrier_offset(a: &Assessment, site: Site, side: Side) -> Value<'static> {
    a.roads
        .barriers
        .shielding(site.first(), side)
        .filter(|found| found.share > 0.0)
        .map(|found| found.offset_ft)
        .into()
}

fn barrier_share(a: &Assessment, site: Site, side: Side) -> Value<'static> {
    a.roads.barriers.shielding(site.first(), side).map(|found| found.share).into()
}

#[rustfmt::skip]
pub static FIELDS: &[SiteField] = &[
    field("status", Text, "Status", "`ranked`, `high_volume` (busy or a freeway), `likely_busy` or `other_owner` (all three scored only), `no_aadt` or `excluded` (no score)",
        |a, i| a.scores.status(i.first()).name().into()),
    field("segment_id", Text, "Segment", "Route and starting milepost, with `~2` where a route holds a milepost again",
        |a, i| a.roads.network.segment_id(i.first()).into()),
    field("route", Text, "Route", "The route's ID, else the road's name, else the latitude and longitude of a point on it", route),
    field("name", Text, "Road name", "From the roads layer",
        |a, i| a.roads.text("name", i.first()).into()),
    field("from_mp", Real(3), "From milepost", "Where it starts", milepost::<0>),
    field("to_mp", Real(3), "To milepost", "Where it ends", milepost::<1>),
    field("length_mi", Real(5), "Length (mi)", "On the ground", miles),
    field("cri", Real(4), "Crash risk index", "From 0 to 1",
        |a, i| score(a, i, |score| score.cri)),
    field("cri_mile", Real(4), "One-mile index", "The mean index in its window",
        |a, i| score(a, i, |score| score.cri_mile)),
    field("x_geometry", Real(4), "Road part", "The index's part for road and roadside features",
        |a, i| score(a, i, |score| score.x_geometry)),
    field("x_crash", Real(4), "Crash part", "The index's part for crash history",
        |a, i| a.scores.x_crash(i.first()).into()),
    field("x_traffic", Real(4), "Traffic part", "The index's part for traffic and trucks",
        |a, i| a.scores.x_traffic(&a.roads, i.first()).into()),
    field("top_factor", Text, "Main road feature", "The measured feature that adds most above its own minimum",
        |a, i| a.scores.get(i.first()).and_then(|score| score.top_factor).map(Attribute::name).into()),
    field("assumed", Text, "Assumed values", "Inputs taken from defaults, comma-separated",
        |a, i| a.scores.assumed(&a.roads, i.first()).into()),
    field("cri_low", Real(4), "Lowest possible index", "The least that the index could be if those were measured",
        |a, i| score(a, i, |score| score.cri_low)),
    field("cri_high", Real(4), "Highest possible index", "The most that it could be",
        |a, i| score(a, i, |score| score.cri_high)),
    attribute::<{ Aadt as usize }>(Real(1), "Traffic (vehicles a day)", "The mean over the period; one direction's on each roadway of a divided highway"),
    attribute::<{ TruckPct as usize }>(Real(1), "Trucks (%)", "The share of heavy vehicles"),
    count("crashes", Integer, "Crashes", "On this segment, over the period",
        |a, i| crashes(a, i, All)),
    count("crashes_k", Integer, "Fatal crashes", "These five are null where the records cannot tell",
        |a, i| crashes(a, i, Of(Severity::K))),
    count("crashes_a", Integer, "Serious injury crashes", "Severity A",
        |a, i| crashes(a, i, Of(Severity::A))),
    count("crashes_b", Integer, "Minor injury crashes", "Severity B",
        |a, i| crashes(a, i, Of(Severity::B))),
    count("crashes_c", Integer, "Possible injury crashes", "Severity C",
        |a, i| crashes(a, i, Of(Severity::C))),
    count("crashes_o", Integer, "Damage-only crashes", "Severity O",
        |a, i| crashes(a, i, Of(Severity::O))),
    field("crash_rate", Real(4), "Crash rate", "Crashes per million vehicle-miles in its window",
        |a, i| a.scores.get(i.first()).map(|score| score.crash_rate).into()),
    attribute::<{ CurveDegree as usize }>(Real(2), "Curve (degrees)", "The sharpest curve that touches it; 0 for none"),
    attribute::<{ VcurveLengthFt as usize }>(Real(1), "Vertical curve (ft)", "The shortest that touches it; 0 for none"),
    attribute::<{ LaneWidthFt as usize }>(Real(2), "Lane width (ft)", "The mean along it"),
    attribute::<{ GradePct as usize }>(Real(2), "Grade (%)", "The mean, up or down"),
    attribute::<{ ShoulderWidthFt as usize }>(Real(2), "Shoulder width (ft)", "The mean of both sides"),
    attribute::<{ DrivewaysPerMi as usize }>(Real(2), "Driveways a mile", "From an inventory, or counted in its window"),
    attribute::<{ SideSlope as usize }>(Real(2), "Side slope rating", "1 flat to 3 steep; the mean of both sides"),
    attribute::<{ FixedObjects as usize }>(Real(2), "Fixed object rating", "1 few to 3 many; the mean of both sides"),
    field("barrier_left_ft", Real(2), "Left barrier offset (ft)", "From the edge of the traveled way, facing rising mileposts",
        |a, i| barrier_offset(a, i, Side::Left)),
    field("barrier_right_ft", Real(2), "Right barrier offset (ft)", "The same on the right",
        |a, i| barrier_offset(a, i, Side::Right)),
    field("barrier_left_share", Real(2), "Left barrier cover", "The share of its length with a barrier. Null without a barrier layer",
        |a, i| barrier_share(a, i, Side::Left)),
    field("barrier_right_share", Real(2), "Right barrier cover", "The same on the right",
        |a, i| barrier_share(a, i, Side::Right)),
    field("near_intersection", Boolean, "Near an intersection", "Within `study.intersection_ft` of a listed intersection, along the roads",
        |a, i| a.roads.intersections.is_near(i.first()).into()),
];
