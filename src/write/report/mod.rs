//! `report.html`: one page for a board, with no script and nothing to fetch.

mod corridor;
mod features;
mod findings;
mod map;

use std::collections::BTreeMap;

use minijinja::context;
use serde_json::{Map, Value, json};

use super::{
    fields::Layers,
    layer::OutputLayer,
    nightly::changes::{self, Changes},
    qgis::looks::TIERS,
    summary::row_as_json,
    template::render,
};
use crate::{
    base::{attribute::Attribute, error::Result},
    score::Screening,
};

pub const FILE_NAME: &str = "report.html";
/// These bound the page's size, whatever the network's.
const CORRIDORS: usize = 10;
const LISTED_HOTSPOTS: usize = 500;
const LISTED_CHANGES: usize = 20;

const TEMPLATES: [(&str, &str); 5] = [
    ("page.html", include_str!("page.html")),
    ("hotspots.html", include_str!("hotspots.html")),
    ("evidence.html", include_str!("evidence.html")),
    ("changes.html", include_str!("changes.html")),
    ("style.css", include_str!("style.css")),
];

pub fn page(screening: &Screening, layers: &Layers, changes: &Changes, summary: &Value) -> Result<String> {
    let corridors = screening.hotspots.ranked.len().min(CORRIDORS);
    let (map, ranked) =
        rayon::join(|| map::of_network(screening, corridors), || findings::ranked_roads(screening));
    let change_rows = changes::layer(changes);
    let spot_changes = changes.hotspots.len();
    let values = context! {
        summary,
        map,
        ranked,
        tiers => TIERS,
        weights => findings::weights(screening),
        labels => features::INPUTS.map(|input| (input.name(), Attribute::label(input))).into_iter().collect::<BTreeMap<_, _>>(),
        hotspots => rows(&layers.hotspots, 0..screening.hotspots.ranked.len(), LISTED_HOTSPOTS),
        expected => screening.hotspots.ranked.iter().take(LISTED_HOTSPOTS)
            .map(|spot| findings::expected(screening, spot.segments.clone())).collect::<Vec<_>>(),
        corridors => (0..corridors).map(|index| corridor::describe(screening, index)).collect::<Vec<_>>(),
        features => features::crash_rates(screening),
        problems => problems_by_kind(screening),
        spot_changes => rows(&change_rows, 0..spot_changes, LISTED_CHANGES),
        tier_changes => rows(&change_rows, spot_changes..changes.count(), LISTED_CHANGES),
    };
    render(&TEMPLATES, values)
}

fn rows(layer: &dyn OutputLayer, rows: std::ops::Range<usize>, most: usize) -> Vec<Map<String, Value>> {
    rows.take(most).map(|row| row_as_json(layer, row)).collect()
}

/// Commonest first, each with its first message as an example.
fn problems_by_kind(screening: &Screening) -> Vec<Value> {
    let mut kinds: BTreeMap<(&str, &str), (usize, &str)> = BTreeMap::new();
    for problem in &screening.findings.problems {
        kinds.entry((problem.layer, problem.kind)).or_insert((0, &problem.message)).0 += 1;
    }
    let mut kinds: Vec<_> = kinds.into_iter().collect();
    kinds.sort_by_key(|(_, (count, _))| std::cmp::Reverse(*count));
    let row = |((layer, kind), (count, example))| json!({"layer": layer, "kind": kind, "count": count, "example": example});
    kinds.into_iter().map(row).collect()
}
