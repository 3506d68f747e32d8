//! The few lines that `screen` prints when it is done.

use std::path::Path;

use serde_json::{Map, Value};

use super::console::text_table;
use crate::base::words::{agreeing, counted, grouped};
use crate::join::crashes::LOCATION_CONFLICT;
use crate::nightly::ChangeCounts;
use crate::summary::run::{HotspotTotals, Summary};
use crate::summary::traffic::TrafficSummary;
use crate::write::summary::Published;

const SHOWN_HOTSPOTS: usize = 5;

fn figure(value: &Value, decimals: usize) -> String {
    value.as_f64().map_or_else(|| "-".into(), |number| grouped(number, decimals))
}

/// Those that are not 0, as "12 too far, 3 duplicate".
fn parts(counts: &[(f64, &str)], decimals: usize) -> String {
    let present = counts.iter().filter(|(count, _)| *count > 0.0);
    present
        .map(|(count, label)| format!("{} {label}", grouped(*count, decimals)))
        .collect::<Vec<_>>()
        .join(", ")
}

fn whole(count: usize) -> String {
    grouped(count as f64, 0)
}

pub fn describe(published: &Published, out: &Path) -> String {
    let summary @ Summary { miles, crashes, .. } = &published.summary;
    let by_status = [
        (miles.ranked, "ranked"),
        (miles.high_volume, "too busy to rank"),
        (miles.likely_busy, "likely busy"),
        (miles.other_owner, "of other owners"),
        (miles.no_aadt, "without a traffic count"),
        (miles.excluded, "excluded"),
    ];
    let (total, segments) = (grouped(miles.total, 1), counted(summary.segments.total, "segment"));
    let mut text = format!("Roads     {total} miles in {segments}: {}\n", parts(&by_status, 1));
    if let Some([first, last]) = summary.years {
        text += &format!(
            "Crashes   {} of {} placed, {first} to {last}\n",
            whole(crashes.matched),
            whole(crashes.read)
        );
        text.extend(summary.kept_crashes.iter().map(|kept| format!("          {kept} only\n")));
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
        if crashes.matched != crashes.read {
            let counts =
                reasons.map(|(status, label)| (crashes.others[status].as_f64().unwrap_or(0.0), label));
            text += &format!("          not placed: {}\n", parts(&counts, 0));
        }
        if let Some(&conflicts) = summary.problems.get(LOCATION_CONFLICT) {
            text += &format!(
                "          {} of them {} milepost\n",
                whole(conflicts),
                agreeing(
                    conflicts,
                    "has coordinates over a mile from its",
                    "have coordinates over a mile from their"
                )
            );
        }
    }
    let assumed = summary.assumed_share.iter().filter(|(_, share)| **share > Some(0.5));
    let assumed: Vec<&str> = assumed.map(|(input, _)| input.name()).collect();
    if !assumed.is_empty() {
        text += &format!("Assumed   on most ranked miles: {}\n", assumed.join(", "));
    }
    text += &summary.traffic.as_ref().map(|estimates| traffic(estimates, summary)).unwrap_or_default();
    if let Some(model) = summary.model["low_volume"]["description"].as_str() {
        text += &format!("Expected  from {model}\n");
    }
    text.extend(summary.thin_record.iter().map(|caution| format!("Caution   {caution}\n")));
    text += &lists(summary);
    let problems: usize = summary.problems.values().sum();
    if problems > 0 {
        text += &format!("Problems  {} in the inputs, each listed in the problems layer\n", whole(problems));
    }
    text + &changes(&published.changes)
        + &hotspots(&summary.hotspots)
        + &format!("Results are in {}", out.display())
}

fn lists(Summary { intersections, curves, high_injury, guardrail, unshielded, .. }: &Summary) -> String {
    let ranked = [(intersections.ranked, "intersection"), (curves.ranked, "curve")];
    let ranked = ranked.into_iter().filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun));
    let ranked = Vec::from_iter(ranked).join(", ");
    let ranked = (!ranked.is_empty()).then(|| format!("Ranked    {ranked}\n"));
    let headline = high_injury.headline.as_ref().map(|headline| format!("Injuries  {headline}\n"));
    let hazards = if unshielded.only_places_to_look { 0 } else { unshielded.ranked };
    let roadside = [
        ("rails with concerns", guardrail.with_concerns),
        ("rails with doubtful lines", guardrail.doubtful),
        ("unshielded hazards", hazards),
    ];
    let roadside = roadside
        .iter()
        .filter(|(_, count)| *count > 0)
        .map(|(words, count)| format!("{words}: {}", grouped(*count as f64, 0)));
    let roadside = Vec::from_iter(roadside).join("; ");
    let roadside = (!roadside.is_empty()).then(|| format!("Roadside  {roadside}\n"));
    ranked.into_iter().chain(headline).chain(roadside).collect()
}

fn traffic(traffic: &TrafficSummary, Summary { miles, .. }: &Summary) -> String {
    let extent = if miles.ranked > 0.0 {
        format!("{:.0}% of the ranked miles", 100.0 * traffic.estimated_share)
    } else {
        format!("{:.0}% of all miles", 100.0 * traffic.estimated_miles / miles.total)
    };
    let basis = match &traffic.cross_validation {
        Some(test) => format!(
            "{:.0}% of {} hidden counts were estimated within a factor of two",
            test.within_factor_2_pct,
            whole(test.counts)
        ),
        None => "there are too few counts to test it, so it rests on figures by class".into(),
    };
    let first = traffic.count_here.first().map(|site| {
        format!(
            "          a count would tell most on {} ({})\n",
            site.description.replace('\n', " "),
            site.segment_id.replace('\n', " ")
        )
    });
    format!("Traffic   estimated on {extent}; {basis}\n{}", first.unwrap_or_default())
}

fn changes(counts: &ChangeCounts) -> String {
    let spots = [
        (counts.hotspots_new as f64, "new"),
        (counts.hotspots_gone as f64, "gone"),
        (counts.hotspots_moved as f64, "moved"),
    ];
    let groups = [
        ("hot spots", parts(&spots, 0)),
        ("segments", parts(&[(counts.tier_changes as f64, "in another tier")], 0)),
        ("other lists", parts(&[(counts.list_changes as f64, "changed")], 0)),
    ];
    let listed: String = groups
        .iter()
        .filter(|(_, parts)| !parts.is_empty())
        .map(|(name, parts)| format!("{name}: {parts}; "))
        .collect();
    if listed.is_empty() { listed } else { format!("Changes   {listed}see changes.csv\n") }
}

fn hotspots(hotspots: &HotspotTotals) -> String {
    let row = |spot: &Map<String, Value>| {
        let text = |key: &str| spot.get(key).and_then(Value::as_str).unwrap_or_default().replace('\n', " ");
        vec![
            figure(&spot["rank"], 0),
            text("description"),
            figure(&spot["length_mi"], 2),
            figure(&spot["cri_peak"], 3),
            figure(&spot["crashes"], 0),
            text("worst_segment"),
        ]
    };
    let rows: Vec<Vec<String>> = hotspots.top.iter().take(SHOWN_HOTSPOTS).map(row).collect();
    if rows.is_empty() {
        return "Hot spots none\n".into();
    }
    let header = ["rank", "where", "miles", "peak index", "crashes", "worst segment"];
    format!(
        "Hot spots {}, over {} miles\n\n{}\n",
        whole(hotspots.count),
        grouped(hotspots.miles, 1),
        text_table(&header, &rows)
    )
}
