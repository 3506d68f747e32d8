//! QGIS styles, and a project that stacks the layers.

pub mod looks;

use std::f64::consts::FRAC_PI_4;

use minijinja::context;

use super::chart::escape_xml;
use super::template::render;
use crate::base::{error::Result, field::FieldSpec};
use crate::table::output_layer::{GeometryKind, OutputLayer};
use looks::look;

const STYLE: (&str, &str) = ("style.xml", include_str!("style.xml"));
/// Enough to frame a network, with the margin.
const VIEW_SAMPLE_ROWS: usize = 5_000;
const VIEW_MARGIN: f64 = 0.04;
/// The map on a laptop's screen.
const CANVAS_M: [f64; 2] = [0.27, 0.18];
const WEB_MERCATOR_RADIUS_M: f64 = 6_378_137.0;

/// What the templates know of a layer.
fn styled(layer: &OutputLayer) -> minijinja::Value {
    let specs = layer.specs();
    let named = |name: &str| specs.iter().find(|spec| spec.name == name);
    let look = look(layer.name).within(|name| named(name).is_some());
    let tip_fields: Vec<&FieldSpec> = look.tip_fields.split(' ').filter_map(named).collect();
    context! {
        name => layer.name,
        look,
        whole_scale => named("rank").and_then(|_| view(layer)).map_or(1, scale_to_fit),
        is_point => layer.geometry_kind == GeometryKind::Point,
        fields => specs.iter().map(|spec| context! { name => spec.name, label => spec.label }).collect::<Vec<_>>(),
        heading_field => tip_fields.first().map_or("fid", |spec| spec.name),
        map_tip => map_tip(&tip_fields),
    }
}

fn scale_to_fit([west, south, east, north]: [f64; 4]) -> u64 {
    ((east - west) / CANVAS_M[0]).max((north - south) / CANVAS_M[1]) as u64
}

/// QGIS shows a tip as HTML, so its expressions escape each value.
fn map_tip(fields: &[&FieldSpec]) -> String {
    let value = |spec: &FieldSpec| {
        format!(r#"[% coalesce(replace(replace("{}", '&', '&amp;'), '<', '&lt;'), '–') %]"#, spec.name)
    };
    let Some((heading, rest)) = fields.split_first() else { return String::new() };
    let lines = rest.iter().map(|spec| format!("<br>{}: {}", escape_xml(spec.label), value(spec)));
    format!("<b>{}</b>{}", value(heading), lines.collect::<String>())
}

/// The layer's style, as a `.qml` file holds it.
pub fn style(layer: &OutputLayer) -> Result<String> {
    render(&[("layer.qml", include_str!("layer.qml")), STYLE], context! { layer => styled(layer) })
}

/// A `.qgs` project. `source` gives each layer's address relative to the project file.
pub fn project(
    layers: &[OutputLayer],
    credits: &[String],
    source: impl Fn(&OutputLayer) -> String,
) -> Result<String> {
    let mut from_top = Vec::from_iter(layers);
    from_top.sort_by_key(|layer| std::cmp::Reverse(look(layer.name).level));
    let values = context! {
        layers => from_top.iter().map(|layer| styled(layer)).collect::<Vec<_>>(),
        credits,
        sources => from_top.iter().map(|layer| source(layer)).collect::<Vec<_>>(),
        view => layers.iter().find(|layer| layer.name == "segments").and_then(|layer| view(layer)),
    };
    render(&[("project.qgs", include_str!("project.qgs")), STYLE], values)
}

/// West, south, east and north in Web Mercator, which keeps shapes true and suits base maps.
fn view(layer: &OutputLayer) -> Option<[f64; 4]> {
    let mut vertices = Vec::new();
    let rows = (0..layer.row_count).step_by(layer.row_count / VIEW_SAMPLE_ROWS + 1);
    let places = rows.filter_map(|row| {
        layer.place(row, &mut vertices);
        let [x, y] = vertices.first()?.map(f64::to_radians);
        Some([x, (FRAC_PI_4 + y / 2.0).tan().ln()].map(|radians| radians * WEB_MERCATOR_RADIUS_M))
    });
    let [west, south, east, north] = places
        .map(|[x, y]| [x, y, x, y])
        .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])?;
    let margin_m = 100.0 + VIEW_MARGIN * (east - west).max(north - south);
    Some([west - margin_m, south - margin_m, east + margin_m, north + margin_m].map(f64::round))
}
