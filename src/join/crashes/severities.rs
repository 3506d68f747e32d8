//! Shows how the crashes' severities were read, and says where they fall short.

use std::collections::BTreeMap;

use super::{Crash, Status};
use crate::base::severity::{MUCH_UNKNOWN, Severity};
use crate::base::words::{agreeing, counted, grouped};
use crate::join::Findings;
use crate::layer::Layer;
use crate::layer::cell::{meaning::Meaning, severity};
use crate::layer::reading::{Measure, Outcome, Reading};

/// `is_elsewhere` says which unplaced rows belong to other regions.
pub fn show(layer: &Layer, rows: &[Crash], is_elsewhere: &dyn Fn(usize) -> bool, findings: &mut Findings) {
    if layer.severities.is_empty() {
        return;
    }
    let column = severity::column(layer);
    let outcome = |(row, crash): (usize, &Crash)| {
        let (value, meaning) = column
            .as_ref()
            .map_or(("", Meaning::NotStated), |column| (column.cell(row), column.meaning(row)));
        let cause = match crash.severity {
            level if level == severity::level(meaning) => "",
            level if level == layer.severities[row] => "by the counts of people",
            _ => "by another row of the same crash",
        };
        let understood = meaning != Meaning::NotUnderstood || crash.severity.is_some();
        let read_as = crash.severity.map_or("unknown", Severity::label);
        (Outcome { value, read_as, cause, understood }, f64::from(crash.status == Status::Matched))
    };
    let reading = Reading::new("crashes", "severity", Measure::Crashes, rows.iter().enumerate().map(outcome));
    let missing = much_missing(rows);
    findings.warnings.extend(missing.as_ref().map(|missing| {
        format!("{missing}, so the counts by severity are too low; complete the export, list its codes in `crashes.severity`, or map counts of people such as `killed` under [crashes.fields]")
    }));
    let notes = [missing.map(|missing| missing + "."), untold(layer), unplaced_deaths(rows, is_elsewhere)];
    let notes = notes.into_iter().flatten().collect();
    findings.show_quietly(Reading { setting: "crashes.severity".into(), notes, ..reading });
}

/// How many of the placed crashes have no severity, if that is much of them all or most of a year's.
fn much_missing(rows: &[Crash]) -> Option<String> {
    const FEW: usize = 5;
    let mut by_year: BTreeMap<u16, [usize; 2]> = BTreeMap::new();
    for crash in rows.iter().filter(|crash| crash.status == Status::Matched) {
        by_year.entry(crash.year).or_default()[usize::from(crash.severity.is_some())] += 1;
    }
    let [unknown, known] =
        [0, 1].map(|column| by_year.values().map(|counts| counts[column]).sum::<usize>() as f64);
    let bare =
        by_year.iter().filter(|&(&year, &[unknown, known])| year > 0 && unknown > known && unknown >= FEW);
    let years: Vec<String> = bare.map(|(year, _)| year.to_string()).collect();
    let when = if years.is_empty() || years.len() == by_year.len() {
        String::new()
    } else {
        format!(", with most of those of {}", years.join(", "))
    };
    (unknown > MUCH_UNKNOWN * (unknown + known) || !years.is_empty()).then(|| {
        let share_pct = 100.0 * unknown / (unknown + known);
        format!(
            "{} of the {} ({share_pct:.0}%) {} no severity{when}",
            grouped(unknown, 0),
            counted((unknown + known) as usize, "placed crash"),
            agreeing(unknown as usize, "has", "have")
        )
    })
}

fn untold(layer: &Layer) -> Option<String> {
    let untold = Severity::ALL.into_iter().filter(|&level| !layer.told_severities[level as usize]);
    let letters = Vec::from_iter(untold.map(Severity::letter)).join(", ");
    (!letters.is_empty())
        .then(|| format!("The records cannot tell these levels, so their counts are left empty: {letters}."))
}

fn unplaced_deaths(rows: &[Crash], is_elsewhere: &dyn Fn(usize) -> bool) -> Option<String> {
    let is_lost = |&(row, crash): &(usize, &Crash)| {
        let is_unplaced = (Status::TooFar..Status::OutsidePeriod).contains(&crash.status)
            || crash.status == Status::Unreadable;
        crash.severity == Some(Severity::K) && is_unplaced && !is_elsewhere(row)
    };
    let lost = rows.iter().enumerate().filter(is_lost).count();
    (lost > 0).then(|| {
        format!(
            "Fatal crashes in the file that are off these roads, or have no usable place: {}. They are listed in crashes.csv.",
            grouped(lost as f64, 0)
        )
    })
}
