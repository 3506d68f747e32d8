//! Drafts the site file of a segment from its joined barriers, objects and slopes.

use std::fmt::Write;

use crate::{base::attribute::Attribute, join::barriers::Side, score::Screening};

/// Stand-ins in 2024 dollars, which the draft asks its reader to replace.
const REMOVAL_COST_EACH: f64 = 3000.0;
const END_TREATMENTS_COST: f64 = 7000.0;
const FLATTENING_COST_PER_FT: f64 = 150.0;
/// Level ground between the shoulder and a slope's breakpoint.
const ROUNDING_FT: f64 = 2.0;
/// The most objects that an alternative takes is 500.
const MAX_OBJECTS: usize = 450;

/// A feature as an inline TOML table.
struct Line {
    side: Side,
    offset_ft: f64,
    toml: String,
}

struct Roadside {
    barriers: Vec<Line>,
    objects: Vec<Line>,
    slopes: Vec<Line>,
}

/// `None` where the segment has no traffic count.
pub fn site_file(screening: &Screening, segment: usize) -> Option<String> {
    let network = &screening.network;
    let is_divided = network.opposite_of(segment).is_some();
    let mut text = format!(
        "# Drafted from the project's layers. Stations run with the mileposts. Check every figure in the field.\n\
         # Costs are stand-ins in 2024 dollars; every barrier is modelled as W-beam.\n\
         version = 1\nname = {}\nlength_ft = {:.0}\n\n[road]\n{}\n[economics]\ncrash_costs = \"fhwa\"\n",
        toml::Value::from(format!("Segment {}", network.segment_id(segment))),
        network.segments[segment].length_ft(),
        road(screening, segment, is_divided)?,
    );
    let Roadside { barriers, objects, slopes } = Roadside::of(screening, segment);
    let mut alternative = |name: &str, cost: String, parts: &[&[Line]]| {
        let features = parts
            .iter()
            .copied()
            .flatten()
            .fold(String::new(), |list, line| list + "    " + &line.toml + ",\n");
        let _ = write!(text, "\n[[alternative]]\nname = \"{name}\"\n{cost}features = [\n{features}]\n");
    };
    alternative("As it is", String::new(), &[&barriers, &objects, &slopes]);
    if !objects.is_empty() {
        let cost = format!("cost = {}\n", REMOVAL_COST_EACH * objects.len() as f64);
        alternative("Remove the objects", cost, &[&barriers, &slopes]);
    }
    if !slopes.is_empty() {
        let cost = format!("cost_per_ft = {}\n", FLATTENING_COST_PER_FT * slopes.len() as f64);
        alternative("Flatten the slopes", cost, &[&barriers, &objects]);
    }
    let unshielded = |side: Side| {
        let hazards = objects.iter().chain(&slopes).filter(|line| line.side == side);
        let nearest_ft = hazards.map(|line| line.offset_ft).reduce(f64::min)?;
        let keys =
            format!(", runout_ft = [25, 50, 100, 150], flare = [0, 15], cost_each = {END_TREATMENTS_COST}");
        barriers
            .iter()
            .all(|line| line.side != side)
            .then(|| line(screening, segment, "w_beam", side, nearest_ft - 2.0, &keys))
    };
    let rails: Vec<Line> = [Side::Left, Side::Right].into_iter().filter_map(unshielded).collect();
    if !rails.is_empty() {
        alternative("Add guardrail", String::new(), &[&barriers, &objects, &slopes, &rails]);
    }
    if objects.is_empty() && slopes.is_empty() {
        text +=
            "\n# The layers show no object or steep slope here. Add what you find, and designs to compare.\n";
    }
    Some(text)
}

/// A site file's divided road has its median on the left. Where the mileposts put it on the right,
/// the sides are swapped.
fn side_name(screening: &Screening, segment: usize, side: Side) -> &'static str {
    let is_mirrored = screening.network.opposite_of(segment).is_some_and(|pair| !pair.median_on_left);
    if (side == Side::Left) != is_mirrored { "left" } else { "right" }
}

fn line(screening: &Screening, segment: usize, kind: &str, side: Side, offset_ft: f64, keys: &str) -> Line {
    let (name, offset_ft) = (side_name(screening, segment, side), offset_ft.clamp(0.0, 500.0));
    Line {
        side,
        offset_ft,
        toml: format!("{{ type = \"{kind}\", side = \"{name}\", offset_ft = {offset_ft:.1}{keys} }}"),
    }
}

fn road(screening: &Screening, segment: usize, is_divided: bool) -> Option<String> {
    let roadway = &screening.roadway;
    let value = |attribute| roadway.value(attribute, segment);
    let remark = |attribute| if roadway.is_assumed(attribute, segment) { "    # assumed" } else { "" };
    let directions = if is_divided { 1.0 } else { 2.0 };
    let aadt = Some(value(Attribute::Aadt) * 2.0 / directions).filter(|aadt| !aadt.is_nan())?;
    let mut text = format!(
        "type = \"{}\"\naadt = {:.0}{}\ntruck_pct = {:.1}{}\nlane_width_ft = {:.1}{}\nlanes_each_way = {:.0}\n",
        if is_divided { "divided" } else { "undivided" },
        aadt.clamp(1.0, 500_000.0),
        remark(Attribute::Aadt),
        value(Attribute::TruckPct),
        remark(Attribute::TruckPct),
        value(Attribute::LaneWidthFt).clamp(6.0, 30.0),
        remark(Attribute::LaneWidthFt),
        (value(Attribute::Lanes) / directions).clamp(1.0, 6.0),
    );
    if let Some(degree) = roadway.measured(Attribute::CurveDegree, segment).filter(|&degree| degree > 0.0) {
        let turn = turn(screening, segment);
        let (turns, remark) =
            (side_name(screening, segment, turn.unwrap_or(Side::Left)), turn.map_or("    # assumed", |_| ""));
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

/// The way that the sharpest derived curve on the segment turns.
fn turn(screening: &Screening, segment: usize) -> Option<Side> {
    let here = &screening.network.segments[segment];
    let on_segment = screening.curves.0.iter().filter(|found| {
        found.run == here.run && found.curve.from_ft < here.span_ft().end && here.from_ft < found.curve.to_ft
    });
    let sharpest = on_segment.max_by(|a, b| a.degree().total_cmp(&b.degree()))?;
    Some(if sharpest.curve.deflection_deg > 0.0 { Side::Left } else { Side::Right })
}

impl Roadside {
    fn of(screening: &Screening, segment: usize) -> Self {
        let here = &screening.network.segments[segment];
        let station = |along_ft: f64| (along_ft - here.from_ft).clamp(0.0, here.length_ft());
        let barriers = screening.barriers.on_run(here.run).iter().filter_map(|barrier| {
            let [from, to] = [barrier.stretch.span_ft.start, barrier.stretch.span_ft.end].map(station);
            let keys = format!(", from_ft = {from:.0}, to_ft = {to:.0}, existing = true");
            (to - from >= 1.0)
                .then(|| line(screening, segment, "w_beam", barrier.side, barrier.offset_ft, &keys))
        });
        let objects =
            screening.objects.iter().filter(|object| object.segment as usize == segment).map(|object| {
                let kind = if object.kind.to_lowercase().contains("tree") { "tree" } else { "pole" };
                line(
                    screening,
                    segment,
                    kind,
                    object.side,
                    object.offset_ft,
                    &format!(", from_ft = {:.0}", station(object.position.along_ft)),
                )
            });
        let mut objects: Vec<Line> = objects.collect();
        if objects.len() > MAX_OBJECTS {
            objects.sort_by(|a, b| a.offset_ft.total_cmp(&b.offset_ft));
            objects.truncate(MAX_OBJECTS);
        }
        // The rating is the mean of both sides, so both get the slope.
        let slope = screening.roadway.measured(Attribute::SideSlope, segment).filter(|&rating| rating >= 1.5);
        let breakpoint_ft = screening.roadway.value(Attribute::ShoulderWidthFt, segment) + ROUNDING_FT;
        let barriers: Vec<Line> = barriers.collect();
        let slopes = slope.into_iter().flat_map(|rating| {
            let kind = if rating >= 2.5 { "steep_slope" } else { "moderate_slope" };
            [Side::Left, Side::Right].map(|side| {
                let rails = barriers.iter().filter(|barrier| barrier.side == side);
                let offset_ft = rails.map(|rail| rail.offset_ft + ROUNDING_FT).fold(breakpoint_ft, f64::max);
                line(screening, segment, kind, side, offset_ft, "")
            })
        });
        Self { slopes: slopes.collect(), barriers, objects }
    }
}
