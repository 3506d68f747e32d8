//! `history.csv`: a line for each run that published results.

use std::fs;

use serde_json::Value;

use crate::{base::error::Result, write::publish::OutputFolder};

pub const FILE_NAME: &str = "history.csv";

/// After the time, each column and its place in `summary.json`. None holds users' text.
const COLUMNS: [(&str, &str); 14] = [
    ("roadrisk", "/roadrisk"),
    ("first_year", "/years/0"),
    ("last_year", "/years/1"),
    ("miles", "/miles/total"),
    ("ranked_miles", "/miles/ranked"),
    ("segments", "/segments/total"),
    ("crashes_read", "/crashes/read"),
    ("crashes_matched", "/crashes/matched"),
    ("hotspots", "/hotspots/count"),
    ("hotspot_miles", "/hotspots/miles"),
    ("hotspots_new", "/changes/hotspots_new"),
    ("hotspots_gone", "/changes/hotspots_gone"),
    ("hotspots_moved", "/changes/hotspots_moved"),
    ("tier_changes", "/changes/tier_changes"),
];

/// Stages the history with this run added, and no more than `kept_runs` in all.
pub fn stage(folder: &OutputFolder, summary: &Value, kept_runs: usize) -> Result<()> {
    let header = format!("time_utc,{}", COLUMNS.map(|(name, _)| name).join(","));
    let cells = COLUMNS.map(|(_, place)| match summary.pointer(place) {
        Some(Value::String(text)) => text.clone(),
        Some(Value::Number(number)) => number.to_string(),
        _ => String::new(),
    });
    let line = format!("{},{}", chrono::Utc::now().format("%Y-%m-%dT%H:%M:%SZ"), cells.join(","));
    let earlier = fs::read_to_string(folder.path(FILE_NAME)).unwrap_or_default();
    let is_a_run =
        |line: &&str| line.starts_with(char::is_numeric) && line.split(',').count() == COLUMNS.len() + 1;
    let runs: Vec<&str> = earlier.lines().filter(is_a_run).chain([line.as_str()]).collect();
    let latest = runs[runs.len().saturating_sub(kept_runs)..].join("\n");
    folder.stage(FILE_NAME, |out| writeln!(out, "{header}\n{latest}"))
}
