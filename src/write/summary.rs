//! `summary.json`: what a run read, assumed and found.

use std::{collections::BTreeMap, fs};

use serde_json::{Map, Value, json};

use super::{
    layer::{self, OutputLayer},
    publish::OutputFolder,
};
use crate::{
    base::{attribute::Attribute, error::Result, numeric},
    join::crashes,
    score::{Screening, Status},
};

pub const FILE_NAME: &str = "summary.json";
/// The version of the output folder's format.
pub const VERSION: u32 = 1;
const TOP_HOTSPOTS: usize = 10;

/// The folder's published summary, unless it is missing, damaged or of another version.
pub fn read(folder: &OutputFolder) -> Option<Value> {
    let summary: Value = serde_json::from_slice(&fs::read(folder.path(FILE_NAME)).ok()?).ok()?;
    (summary["version"] == VERSION).then_some(summary)
}

pub fn stage(folder: &OutputFolder, summary: &Value) -> Result<()> {
    folder.stage(FILE_NAME, |out| writeln!(out, "{summary:#}"))
}

/// For a command that amends a screening's files: call it once they are staged, so that the
/// summary's hashes stay true.
pub fn restage_hashes(folder: &OutputFolder) -> Result<()> {
    let Some(published) = read(folder) else { return Ok(()) };
    let mut summary = published.clone();
    for (name, hash) in folder.hashes() {
        if let Some(listed) = summary["outputs"].get_mut(&name) {
            *listed = hash.into();
        }
    }
    if summary == published { Ok(()) } else { stage(folder, &summary) }
}

/// Adding zero keeps `-0.0` out of the file.
fn rounded(value: f64, decimals: u8) -> f64 {
    numeric::rounded(value, decimals) + 0.0
}

/// It holds no time or machine detail, so the same inputs give the same bytes.
pub fn summarise(screening: &Screening, hotspots: &dyn OutputLayer) -> Value {
    let mut by_status = [(0.0, 0_usize, 0_usize); Status::NAMES.len()];
    for (index, (segment, score)) in screening.network.segments.iter().zip(&screening.scores).enumerate() {
        let (miles, segments, crashes) = &mut by_status[score.status as usize];
        *miles += segment.length_mi();
        *segments += 1;
        *crashes += screening.crashes.rows_on(index..index + 1).len();
    }
    let with_total = |total: &str, names: &[&str], values: Vec<Value>, sum: Value| -> Map<String, Value> {
        std::iter::once((total.to_owned(), sum))
            .chain(names.iter().map(ToString::to_string).zip(values))
            .collect()
    };
    let total_miles: f64 = by_status.iter().map(|status| status.0).sum();
    let statuses = screening.crashes.status_counts();
    let mut problems: BTreeMap<&str, usize> = BTreeMap::new();
    screening.findings.problems.iter().for_each(|problem| *problems.entry(problem.kind).or_default() += 1);
    let column = |value: fn(&(f64, usize, usize)) -> Value| by_status.iter().map(value).collect::<Vec<_>>();
    json!({
        "version": VERSION,
        "roadrisk": env!("CARGO_PKG_VERSION"),
        "years": screening.crashes.years,
        "routes": screening.network.routes.len(),
        "miles": with_total("total", &Status::NAMES, column(|status| rounded(status.0, 3).into()), rounded(total_miles, 3).into()),
        "segments": with_total("total", &Status::NAMES, column(|status| status.1.into()), screening.scores.len().into()),
        "crashes": with_total("read", &crashes::Status::NAMES, statuses.map(Value::from).into(), screening.crashes.rows.len().into()),
        "crashes_on_segments": with_total("total", &Status::NAMES, column(|status| status.2.into()), statuses[0].into()),
        "crash_types": screening.crashes.type_counts().map(|(name, count)| (name.to_owned(), Value::from(count))).collect::<Map<_, _>>(),
        "assumed_share": assumed_shares(screening),
        "hotspots": {
            "count": screening.hotspots.ranked.len(),
            "miles": rounded(screening.hotspots.ranked.iter().map(|spot| spot.length_mi).sum(), 3),
            "threshold": rounded(screening.hotspots.threshold, 4),
            "top": (0..hotspots.row_count().min(TOP_HOTSPOTS)).map(|row| row_as_json(hotspots, row)).collect::<Vec<_>>(),
        },
        "model": screening.prediction.summary(),
        "problems": problems,
        "warnings": screening.findings.warnings,
        "inputs": screening.findings.layers,
        "settings": without_nulls(json!(screening.project.settings)),
    })
}

/// For each input of the index, the share of ranked miles on which it is a default.
fn assumed_shares(screening: &Screening) -> Map<String, Value> {
    let inputs = Attribute::INDEX_INPUTS;
    let (mut assumed, mut ranked) = (vec![0.0; inputs.len()], 0.0);
    for (index, segment) in screening.network.segments.iter().enumerate() {
        if screening.scores[index].status == Status::Ranked {
            ranked += segment.length_ft();
            for (feet, &input) in assumed.iter_mut().zip(&inputs) {
                *feet += if screening.roadway.is_assumed(input, index) { segment.length_ft() } else { 0.0 };
            }
        }
    }
    inputs
        .iter()
        .zip(assumed)
        .map(|(input, feet)| (input.name().to_owned(), rounded(feet / ranked, 4).into()))
        .collect()
}

/// One row of a layer as an object, rounded as the layer's files are.
pub fn row_as_json(layer: &dyn OutputLayer, row: usize) -> Map<String, Value> {
    let entry = |(index, spec): (usize, layer::FieldSpec)| {
        let mut values = Vec::new();
        layer.gather(index, row..row + 1, &mut values);
        let value = match (values.pop(), spec.kind) {
            (Some(layer::Value::Number(number)), layer::Kind::Real(decimals)) => {
                rounded(number, decimals).into()
            }
            (Some(layer::Value::Number(number)), _) if number.is_finite() => (number.round() as i64).into(),
            (Some(layer::Value::Text(text)), _) => text.into(),
            (Some(layer::Value::Boolean(flag)), _) => flag.into(),
            _ => Value::Null,
        };
        (spec.name.to_owned(), value)
    };
    layer.specs().into_iter().enumerate().map(entry).collect()
}

/// Leaves out what is not set, as the project file does.
fn without_nulls(value: Value) -> Value {
    match value {
        Value::Object(entries) => entries
            .into_iter()
            .filter(|(_, value)| !value.is_null())
            .map(|(key, value)| (key, without_nulls(value)))
            .collect(),
        Value::Array(items) => items.into_iter().map(without_nulls).collect(),
        other => other,
    }
}
