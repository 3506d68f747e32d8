//! Lean outputs for a large network.

use super::{
    draft::{Block, Setting, quoted},
    position::to_wgs84,
    survey::{Group, drawn_length},
};
use crate::base::console::grouped;
use crate::base::ground::{FEET_PER_MILE, distance_ft};

/// From here, all fields take over 200 MB.
const BRIEF_MI: f64 = 5_000.0;
/// From here, the segments outnumber a spreadsheet's rows.
const PACKAGE_ONLY_MI: f64 = 50_000.0;
const MEASURED_EDGES: usize = 5_000;

pub fn block(roads: &Group) -> Option<Block> {
    let miles = miles(roads).filter(|&miles| miles >= BRIEF_MI)?;
    let size = format!("the roads are over {} miles long", grouped((miles / 1e3).floor() * 1e3, 0));
    let fields = Setting::new("fields", quoted("brief"))
        .because(&format!(r#"{size}, and "all" would double the segments' files"#));
    let formats = Setting::new("formats", r#"["gpkg", "html"]"#.into())
        .because("so many segments are slow to open as GeoJSON, and do not fit a spreadsheet");
    let settings = [fields].into_iter().chain((miles >= PACKAGE_ONLY_MI).then_some(formats)).collect();
    Some(Block::of_settings(
        "output",
        "What is written. `roadrisk explain` shows any segment in full.",
        settings,
    ))
}

/// Of the rows that were sampled. Some edges on the ground give the scale of them all.
fn miles(roads: &Group) -> Option<f64> {
    let transform = to_wgs84(roads)?;
    let measured = roads
        .edges()
        .step_by(roads.edges().count() / MEASURED_EDGES + 1)
        .map(|ends| [distance_ft(transform.point(ends[0]), transform.point(ends[1])), drawn_length(ends)]);
    let [feet, units] = measured
        .filter(|[feet, _]| feet.is_finite())
        .fold([0.0; 2], |sums, more| [sums[0] + more[0], sums[1] + more[1]]);
    Some(roads.edges().map(drawn_length).sum::<f64>() * feet / units / FEET_PER_MILE)
}
