//! Refuses to replace good results with ones made from a broken export.

use serde_json::Value;

use super::fingerprint::scoring_settings;
use crate::{
    base::{
        console::grouped,
        error::{Error, Result},
    },
    project::nightly::NightlySettings,
};

/// Keeps a loss of exactly the limit from passing it through rounding.
const NOISE: f64 = 1e-9;

/// Compares two runs' summaries. Under other settings, other counts are to be expected.
pub fn check(last_good: &Value, current: &Value, limits: &NightlySettings) -> Result<()> {
    if scoring_settings(&last_good["settings"]) != scoring_settings(&current["settings"]) {
        return Ok(());
    }
    let layers = current["inputs"].as_object().into_iter().flatten();
    let faults: Vec<String> = layers
        .filter_map(|(name, now)| lost_rows(name, &last_good["inputs"][name], now, limits.max_rows_lost_pct))
        .chain(fewer_placed(&last_good["crashes"], &current["crashes"], limits.max_placed_drop_points))
        .collect();
    if faults.is_empty() {
        return Ok(());
    }
    let faults = faults.join("\n  ");
    Err(Error::guard(format!("the last good results are kept, because the inputs look broken:\n  {faults}"))
        .remedy("check the export. If the change is real, run once with --force"))
}

fn count(counts: &Value, key: &str) -> f64 {
    counts[key].as_f64().unwrap_or(0.0)
}

/// A row that can no longer be read, or that `where` no longer keeps, is as lost as a missing one.
fn lost_rows(layer: &str, before: &Value, now: &Value, limit_pct: f64) -> Option<String> {
    [("rows", &["read"][..]), ("usable rows", &["used", "not_used"])].into_iter().find_map(|(noun, keys)| {
        let [before, now] =
            [before, now].map(|account| keys.iter().map(|key| count(account, key)).sum::<f64>());
        let lost_pct = 100.0 * (before - now) / before;
        (lost_pct > limit_pct + NOISE).then(|| {
            let [before, now] = [before, now].map(|rows| grouped(rows, 0));
            format!(
                "`{layer}` lost {lost_pct:.1}% of its {noun}, from {before} to {now} \
                 (`nightly.max_rows_lost_pct` is {limit_pct})"
            )
        })
    })
}

fn fewer_placed(before: &Value, now: &Value, limit_points: f64) -> Option<String> {
    let [before, now] =
        [before, now].map(|crashes| 100.0 * count(crashes, "matched") / count(crashes, "read"));
    (before - now > limit_points + NOISE).then(|| {
        format!(
            "the share of crashes placed fell from {before:.1}% to {now:.1}% \
             (`nightly.max_placed_drop_points` is {limit_points})"
        )
    })
}
