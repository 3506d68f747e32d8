//! What stands out at a stretch of road: where its crashes gather, and of what types they are.

use std::collections::{BTreeMap, BTreeSet};

use super::{Assessment, signs::Advice};
use crate::base::attribute::Attribute;
use crate::base::id::{Segments, SiteId};
use crate::join::{Roads, crashes::ToldType};
use crate::settings::crash_rules::{INTERSECTION, type_label};
use crate::sites::{curves::CurveSite, naming};

/// So many of a stretch's crashes, and such a share of them, make a place worth naming.
const FEWEST_CRASHES: usize = 2;
const LEAST_SHARE: f64 = 0.4;
/// A type stands out from this many standard deviations above the network's share.
const LEAST_DEVIATIONS: f64 = 1.5;
/// A curve matters from the drop in speed at which it takes an advisory plaque.
const LEAST_SLOWING_MPH: f64 = 10.0;
const MOST_NAMED: usize = 2;

/// In words that follow "Look at". `rows` are the stretch's crashes.
pub fn look_at(a: &Assessment, segments: Segments, rows: &[usize]) -> String {
    let curves = sharp_curves(a, segments);
    let of_crashes = [at_intersections(&a.roads, rows), on_curves(&curves, rows), of_type(&a.roads, rows)];
    let mut found = Vec::from_iter(of_crashes.into_iter().flatten().take(MOST_NAMED));
    if found.is_empty() {
        found.extend(of_road(a, segments, &curves));
    }
    match (found.is_empty(), rows.is_empty()) {
        (true, true) => "the whole stretch, since no crash or feature stands out".into(),
        (true, false) => "the crash reports, since no place or type stands out".into(),
        _ => found.join("; "),
    }
}

fn is_many(count: usize, rows: &[usize]) -> bool {
    count >= FEWEST_CRASHES && count as f64 >= LEAST_SHARE * rows.len() as f64
}

fn at_intersections(roads: &Roads, rows: &[usize]) -> Option<String> {
    let mut counts: BTreeMap<SiteId, usize> = BTreeMap::new();
    rows.iter()
        .filter_map(|&row| roads.intersections.holder_of(row))
        .for_each(|id| *counts.entry(id).or_default() += 1);
    let (&worst, &most) = counts.iter().max_by_key(|(_, count)| **count)?;
    let (place, count) = match is_many(most, rows) {
        true => (naming::in_sentence(roads, &roads.intersections.all[worst]), most),
        false => ("its intersections".into(), counts.values().sum()),
    };
    is_many(count, rows).then(|| format!("{place} ({count} of {} crashes)", rows.len()))
}

/// Each with its advisory speed.
fn sharp_curves(a: &Assessment, segments: Segments) -> Vec<(CurveSite<'_>, f64)> {
    let (stretch, all) = (a.roads.network.stretch_of(segments), &a.roads.curves.0);
    let first =
        all.partition_point(|curve| (curve.run, curve.span_ft.end) <= (stretch.run, stretch.span_ft.start));
    let curves = (first..all.len()).map(|at| CurveSite::new(&a.roads, at.into()));
    let on_it = curves
        .take_while(|site| site.curve.run == stretch.run && site.curve.span_ft.start < stretch.span_ft.end);
    let speeds = on_it.map(|site| (site, Advice::new(site, &a.curve_speeds).speeds));
    speeds
        .filter(|(_, speeds)| speeds.slowing_mph() >= LEAST_SLOWING_MPH)
        .map(|(site, speeds)| (site, speeds.advisory_mph))
        .collect()
}

fn on_curves(curves: &[(CurveSite, f64)], rows: &[usize]) -> Option<String> {
    let own = BTreeSet::from_iter(rows);
    let is_own = |site: &CurveSite, row: &usize| {
        own.contains(row) && site.roads.intersections.holder_of(*row).is_none()
    };
    let counts =
        curves.iter().map(|(site, mph)| (site.crash_rows().filter(|row| is_own(site, row)).count(), mph));
    let counts = Vec::from_iter(counts.filter(|(count, _)| *count > 0));
    let count = counts.iter().map(|(count, _)| count).sum();
    let place = if let [(_, mph)] = counts[..] {
        format!("a curve of about {mph} mph")
    } else {
        "its sharp curves".into()
    };
    is_many(count, rows).then(|| format!("{place} ({count} of {} crashes)", rows.len()))
}

fn of_type(roads: &Roads, rows: &[usize]) -> Option<String> {
    let all = roads.crashes.on(roads.network.segments.ids()).len() as f64;
    let excess = |told: &ToldType| {
        let (count, usual) =
            (roads.crashes.count_of(&told.name, rows.iter().copied())?, told.count as f64 / all);
        let expected = usual * rows.len() as f64;
        let deviations = (count as f64 - expected) / (expected * (1.0 - usual)).sqrt();
        // A type that most crashes have is news at no site, and still says what to look for.
        let stands_out = count >= FEWEST_CRASHES && deviations >= LEAST_DEVIATIONS
            || count > FEWEST_CRASHES && 3 * count >= 2 * rows.len();
        stands_out.then(|| {
            (deviations.max(0.0), format!("{} crashes ({count} of {})", type_label(&told.name), rows.len()))
        })
    };
    let types = roads.crashes.told_types().filter(|told| told.name != INTERSECTION);
    types.filter_map(excess).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, words)| words)
}

fn of_road(a: &Assessment, segments: Segments, curves: &[(CurveSite, f64)]) -> Option<String> {
    let slowest_mph = curves.iter().map(|(_, mph)| *mph).reduce(f64::min);
    let curve = slowest_mph.map(|mph| match curves.len() {
        1 => format!("a curve of about {mph} mph"),
        count => format!("{count} sharp curves, the slowest about {mph} mph"),
    });
    let mut factors = a.scores.factor_points(&a.roads, segments).into_iter().map(|(factor, _)| factor);
    curve.or_else(|| {
        factors
            .find(|&factor| factor != Attribute::CurveDegree)
            .map(|factor| format!("its {}", factor.label()))
    })
}
