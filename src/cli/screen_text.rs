//! The few lines that `screen` prints when it is done.

use std::path::Path;

use serde_json::Value;

use crate::base::console::{grouped, text_table};

const SHOWN_HOTSPOTS: usize = 5;

fn figure(value: &Value, decimals: usize) -> String {
    value.as_f64().map_or_else(|| "-".into(), |number| grouped(number, decimals))
}

/// The entries of `counts` that are not 0, as "12 too far, 3 duplicate".
fn parts(counts: &Value, labels: &[(&str, &str)], decimals: usize) -> String {
    let present = labels.iter().filter(|(key, _)| counts[key].as_f64().is_some_and(|count| count > 0.0));
    present
        .map(|(key, label)| format!("{} {label}", figure(&counts[key], decimals)))
        .collect::<Vec<_>>()
        .join(", ")
}

/// `summary` is the content of `summary.json`.
pub fn describe(summary: &Value, out: &Path) -> String {
    let miles = [
        ("ranked", "ranked"),
        ("high_volume", "too busy to rank"),
        ("no_aadt", "without a traffic count"),
        ("excluded", "excluded"),
    ];
    let mut text = format!(
        "Roads     {} miles in {} segments: {}\n",
        figure(&summary["miles"]["total"], 1),
        figure(&summary["segments"]["total"], 0),
        parts(&summary["miles"], &miles, 1)
    );
    if let Some([first, last]) = summary["years"].as_array().map(Vec::as_slice) {
        let crashes = &summary["crashes"];
        text += &format!(
            "Crashes   {} of {} placed, {first} to {last}\n",
            figure(&crashes["matched"], 0),
            figure(&crashes["read"], 0)
        );
        let reasons = [
            ("too_far", "too far from a road"),
            ("no_location", "without a location"),
            ("unknown_route", "on routes that the roads lack"),
            ("milepost_off_route", "past their route's mileposts"),
            ("outside_period", "outside the period"),
            ("duplicate", "repeated"),
            ("filtered", "filtered out"),
            ("unreadable", "unreadable"),
        ];
        if crashes["matched"] != crashes["read"] {
            text += &format!("          not placed: {}\n", parts(crashes, &reasons, 0));
        }
    }
    let entries = |key: &str| {
        summary[key]
            .as_object()
            .into_iter()
            .flatten()
            .map(|(name, value)| (name.as_str(), value.as_f64().unwrap_or(0.0)))
    };
    let assumed: Vec<&str> =
        entries("assumed_share").filter(|(_, share)| *share > 0.5).map(|(name, _)| name).collect();
    if !assumed.is_empty() {
        text += &format!("Assumed   on most ranked miles: {}\n", assumed.join(", "));
    }
    if let Some(model) = summary["model"]["low_volume"]["description"].as_str() {
        text += &format!("Expected  from {model}\n");
    }
    let problems: f64 = entries("problems").map(|(_, count)| count).sum();
    if problems > 0.0 {
        text +=
            &format!("Problems  {} in the inputs, each listed in the problems layer\n", grouped(problems, 0));
    }
    text + &changes(&summary["changes"])
        + &hotspots(&summary["hotspots"])
        + &format!("Results are in {}", out.display())
}

fn changes(counts: &Value) -> String {
    let spots = [("hotspots_new", "new"), ("hotspots_gone", "gone"), ("hotspots_moved", "moved")];
    let groups = [("hot spots", &spots[..]), ("segments", &[("tier_changes", "in another tier")])];
    let groups = groups.map(|(name, labels)| (name, parts(counts, labels, 0)));
    let listed: String = groups
        .iter()
        .filter(|(_, parts)| !parts.is_empty())
        .map(|(name, parts)| format!("{name}: {parts}; "))
        .collect();
    if listed.is_empty() { listed } else { format!("Changes   {listed}see changes.csv\n") }
}

fn hotspots(hotspots: &Value) -> String {
    let row = |spot: &Value| {
        let text = |key: &str| spot[key].as_str().unwrap_or_default().replace('\n', " ");
        vec![
            figure(&spot["rank"], 0),
            text("route"),
            text("name"),
            figure(&spot["from_mp"], 2),
            figure(&spot["to_mp"], 2),
            figure(&spot["cri_peak"], 3),
            figure(&spot["crashes"], 0),
            text("worst_segment"),
        ]
    };
    let rows: Vec<Vec<String>> =
        hotspots["top"].as_array().into_iter().flatten().take(SHOWN_HOTSPOTS).map(row).collect();
    if rows.is_empty() {
        return "Hot spots none\n".into();
    }
    let header = ["rank", "route", "name", "from", "to", "peak index", "crashes", "worst segment"];
    format!(
        "Hot spots {}, over {} miles\n\n{}\n",
        figure(&hotspots["count"], 0),
        figure(&hotspots["miles"], 1),
        text_table(&header, &rows)
    )
}
