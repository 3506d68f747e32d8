//! Drafts the site file of a segment, a rail or a hazard from its joined barriers, objects and slopes.

use std::fmt::Write;

use crate::base::attribute::{Attribute, Origin};
use crate::base::id::SegmentId;
use crate::base::numeric::extremes;
use crate::join::{Roads, roadside::objects_along, side::Side};
use crate::model::roadside::Verge;
use crate::network::Stretch;

/// Stand-ins in 2024 dollars, which the draft asks its reader to replace.
const REMOVAL_COST_EACH: f64 = 3000.0;
const END_TREATMENTS_COST: f64 = 7000.0;
const FLATTENING_COST_PER_FT: f64 = 150.0;
const RAIL_REMOVAL_COST_PER_FT: f64 = 8.0;
/// Level ground between the shoulder and a slope's breakpoint.
const ROUNDING_FT: f64 = 2.0;
/// Enough to cover a pole or a tree.
const OBJECT_LENGTH_FT: f64 = 2.0;
/// The most objects that an alternative takes is 500.
const MAX_OBJECTS: usize = 450;

/// A feature as an inline TOML table.
struct Line {
    side: Side,
    offset_ft: f64,
    /// Where an object stands. A slope runs the whole length.
    station_ft: Option<f64>,
    toml: String,
}

struct Roadside {
    barriers: Vec<Line>,
    objects: Vec<Line>,
    slopes: Vec<Line>,
}

/// What a site file is drafted for.
pub struct Subject {
    pub name: String,
    pub stretch: Stretch,
    /// A listed site is on one side.
    pub side: Option<Side>,
    pub is_rail: bool,
}

/// `None` where the road has no traffic count.
pub fn site_file(verge @ Verge { roads, .. }: Verge, subject: &Subject) -> Option<String> {
    let segment = subject
        .side
        .and(verge.curve_on(&subject.stretch))
        .and_then(|curve| subject.stretch.within(&curve.span_ft));
    let segment = verge.segment(segment.as_ref().unwrap_or(&subject.stretch));
    let mut text = format!(
        "# Drafted from the project's layers. Stations run with the mileposts. Check every figure in the field.\n\
         # Costs are stand-ins in 2024 dollars; every barrier is modeled as W-beam.\n\
         version = 1\nname = {}\nlength_ft = {:.0}\n\n[road]\n{}\n[economics]\ncrash_costs = \"fhwa\"\n",
        toml::Value::from(subject.name.as_str()),
        subject.stretch.length_ft().max(1.0),
        road(roads, segment)?,
    );
    let Roadside { barriers, objects, mut slopes } = Roadside::of(verge, subject, segment);
    // Without a hazard every design would lose to doing nothing, or to taking the rail away.
    if let Some(side) = subject.side.filter(|_| objects.is_empty() && slopes.is_empty()) {
        text += "\n# The layers show no hazard here, so a steep slope is ASSUMED. Replace it with what you find.\n";
        slopes.push(line(
            roads,
            segment,
            "steep_slope",
            side,
            breakpoint_ft(verge, segment, &barriers, side),
            "",
        ));
    }
    let mut alternative = |name: &str, cost: String, parts: &[&[Line]]| {
        let features = parts
            .iter()
            .copied()
            .flatten()
            .fold(String::new(), |list, line| list + "    " + &line.toml + ",\n");
        let _ = write!(text, "\n[[alternative]]\nname = \"{name}\"\n{cost}features = [\n{features}]\n");
    };
    alternative("As it is", String::new(), &[&barriers, &objects, &slopes]);
    let kept: &[Line] = if subject.is_rail { &[] } else { &barriers };
    if subject.is_rail {
        let cost = format!("cost_per_ft = {RAIL_REMOVAL_COST_PER_FT}\n");
        alternative("Remove the rail", cost, &[&objects, &slopes]);
    }
    if !objects.is_empty() {
        let cost = format!("cost = {}\n", REMOVAL_COST_EACH * objects.len() as f64);
        alternative("Remove the objects", cost, &[if slopes.is_empty() { kept } else { &barriers }, &slopes]);
    }
    if !slopes.is_empty() {
        let sloped_sides =
            Side::BOTH.iter().filter(|&&side| slopes.iter().any(|slope| slope.side == side)).count();
        let cost = format!("cost_per_ft = {}\n", FLATTENING_COST_PER_FT * sloped_sides as f64);
        alternative(
            "Flatten the slopes",
            cost,
            &[if objects.is_empty() { kept } else { &barriers }, &objects],
        );
    }
    let unshielded = |side: Side| {
        let hazards = || objects.iter().chain(&slopes).filter(|line| line.side == side);
        let nearest_ft = hazards().map(|line| line.offset_ft).reduce(f64::min)?;
        // Rail with nothing behind it only adds crashes, so it spans the objects and no more.
        let stations_ft: Option<Vec<f64>> = hazards().map(|line| line.station_ft).collect();
        let span = stations_ft.map(extremes).map_or(String::new(), |[first, last]| {
            format!(", from_ft = {first:.0}, to_ft = {:.0}", last + OBJECT_LENGTH_FT)
        });
        let keys = format!(
            "{span}, runout_ft = [25, 50, 100, 150], flare = [0, 15], cost_each = {END_TREATMENTS_COST}"
        );
        let is_shielded = subject.side.is_none()
            && barriers.iter().any(|rail| rail.side == side && rail.offset_ft <= nearest_ft);
        (!is_shielded).then(|| line(roads, segment, "w_beam", side, nearest_ft - 2.0, &keys))
    };
    let rails: Vec<Line> = [Side::Left, Side::Right].into_iter().filter_map(unshielded).collect();
    if !rails.is_empty() {
        let name = if subject.is_rail { "Replace the rail" } else { "Add guardrail" };
        alternative(name, String::new(), &[kept, &objects, &slopes, &rails]);
    }
    if objects.is_empty() && slopes.is_empty() {
        text +=
            "\n# The layers show no object or steep slope here. Add what you find, and designs to compare.\n";
    }
    Some(text)
}

/// A site file's divided road has its median on the left. Where the mileposts put it on the right,
/// the sides are swapped.
fn side_name(roads: &Roads, segment: SegmentId, side: Side) -> &'static str {
    let is_mirrored = roads.network.opposite_of(segment).is_some_and(|pair| !pair.median_on_left);
    if (side == Side::Left) != is_mirrored { "left" } else { "right" }
}

fn line(roads: &Roads, segment: SegmentId, kind: &str, side: Side, offset_ft: f64, keys: &str) -> Line {
    let (name, offset_ft) = (side_name(roads, segment, side), offset_ft.clamp(0.0, 500.0));
    Line {
        side,
        offset_ft,
        station_ft: None,
        toml: format!("{{ type = \"{kind}\", side = \"{name}\", offset_ft = {offset_ft:.1}{keys} }}"),
    }
}

fn road(roads: &Roads, segment: SegmentId) -> Option<String> {
    let roadway = &roads.roadway;
    let value = |attribute| roadway.value(attribute, segment);
    let remark = |attribute| match roadway.origin(attribute, segment) {
        Origin::Assumed => "    # assumed",
        Origin::Estimated => "    # estimated",
        _ => "",
    };
    let carriageways = roads.network.carriageways(segment);
    let aadt = Some(value(Attribute::Aadt) * carriageways).filter(|aadt| !aadt.is_nan())?;
    let mut text = format!(
        "type = \"{}\"\naadt = {:.0}{}\ntruck_pct = {:.1}{}\nlane_width_ft = {:.1}{}\nlanes_each_way = {:.0}\n",
        if carriageways > 1.0 { "divided" } else { "undivided" },
        aadt.clamp(1.0, 500_000.0),
        remark(Attribute::Aadt),
        value(Attribute::TruckPct),
        remark(Attribute::TruckPct),
        value(Attribute::LaneWidthFt).clamp(6.0, 30.0),
        remark(Attribute::LaneWidthFt),
        (value(Attribute::Lanes) * carriageways / 2.0).clamp(1.0, 6.0),
    );
    text += &match roadway.measured(Attribute::SpeedMph, segment) {
        Some(limit_mph) => format!("speed_mph = {:.0}\n", limit_mph.clamp(5.0, 90.0)),
        None => "# The layers give no speed limit, so one is assumed. Add `speed_mph`.\n".into(),
    };
    if let Some(degree) = roadway.measured(Attribute::CurveDegree, segment).filter(|&degree| degree > 0.0) {
        let turn = turn(roads, segment);
        let (turns, remark) =
            (side_name(roads, segment, turn.unwrap_or(Side::Left)), turn.map_or("    # assumed", |_| ""));
        let _ = write!(text, "curve_degree = {:.1}\ncurve_turns = \"{turns}\"{remark}\n", degree.min(360.0));
    }
    if let Some(grade) = roadway.measured(Attribute::GradePct, segment) {
        let _ = writeln!(
            text,
            "grade_pct = {:.1}    # taken as uphill: make it negative if the road falls",
            grade.min(30.0)
        );
    }
    Some(text)
}

/// The way that the sharpest curve on the segment turns.
fn turn(roads: &Roads, segment: SegmentId) -> Option<Side> {
    let here = &roads.network.segments[segment];
    let curves = roads.curves.on_run(here.run).iter();
    let on_segment =
        curves.filter(|curve| curve.span_ft.start < here.span_ft().end && here.from_ft < curve.span_ft.end);
    let sharpest = on_segment.max_by(|a, b| a.degree().total_cmp(&b.degree()))?;
    Some(if sharpest.turns_left? { Side::Left } else { Side::Right })
}

/// Just beyond the shoulder, or behind a rail that is near the road.
fn breakpoint_ft(verge: Verge, segment: SegmentId, barriers: &[Line], side: Side) -> f64 {
    let rails =
        barriers.iter().filter(|rail| rail.side == side && rail.offset_ft <= verge.model().rail.farthest_ft);
    let shoulder_ft = verge.roads.roadway.value(Attribute::ShoulderWidthFt, segment);
    rails.map(|rail| rail.offset_ft).fold(shoulder_ft, f64::max) + ROUNDING_FT
}

impl Roadside {
    fn of(
        verge @ Verge { roads, .. }: Verge,
        Subject { stretch, side: only, .. }: &Subject,
        segment: SegmentId,
    ) -> Self {
        let station = |along_ft: f64| (along_ft - stretch.span_ft.start).clamp(0.0, stretch.length_ft());
        let is_wanted = |side: Side| only.is_none_or(|only| only == side);
        let barriers =
            roads.barriers.on_run(stretch.run).iter().filter(|barrier| is_wanted(barrier.side)).filter_map(
                |barrier| {
                    let [from, to] =
                        [barrier.stretch.span_ft.start, barrier.stretch.span_ft.end].map(station);
                    let keys = format!(", from_ft = {from:.0}, to_ft = {to:.0}, existing = true");
                    (to - from >= 1.0)
                        .then(|| line(roads, segment, "w_beam", barrier.side, barrier.offset_ft, &keys))
                },
            );
        let objects =
            objects_along(&roads.objects, stretch).filter(|object| is_wanted(object.side)).map(|object| {
                let kind = if object.kind.to_lowercase().contains("tree") { "tree" } else { "pole" };
                let station_ft = station(object.position.along_ft);
                let keys = format!(", from_ft = {station_ft:.0}");
                Line {
                    station_ft: Some(station_ft),
                    ..line(roads, segment, kind, object.side, object.offset_ft, &keys)
                }
            });
        let mut objects: Vec<Line> = objects.collect();
        if objects.len() > MAX_OBJECTS {
            objects.sort_by(|a, b| a.offset_ft.total_cmp(&b.offset_ft));
            objects.truncate(MAX_OBJECTS);
        }
        let barriers: Vec<Line> = barriers.collect();
        let slope = |kind: &str, side: Side, top_ft: f64| {
            line(roads, segment, kind, side, top_ft.max(breakpoint_ft(verge, segment, &barriers, side)), "")
        };
        let steep = |side: Side| {
            let top_ft = verge
                .steep_fills(stretch)
                .filter(|fill| fill.side == side)
                .map(|fill| verge.top_ft(&fill))
                .reduce(f64::min)?;
            Some(slope("steep_slope", side, top_ft))
        };
        let sides = || Side::BOTH.into_iter().filter(|&side| is_wanted(side));
        let mut slopes = Vec::from_iter(sides().filter_map(steep));
        // The rating is the mean of both sides, so both get the slope.
        let rating = roads.roadway.measured(Attribute::SideSlope, segment).filter(|&rating| rating >= 1.5);
        if let Some(rating) = rating.filter(|_| verge.steep_fills(stretch).next().is_none()) {
            slopes.extend(
                sides().map(|side| {
                    slope(if rating >= 2.5 { "steep_slope" } else { "moderate_slope" }, side, 0.0)
                }),
            );
        }
        Self { barriers, objects, slopes }
    }
}
