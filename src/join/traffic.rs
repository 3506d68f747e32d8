//! Traffic on each segment: the mean over the study's years, shared between carriageways.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use rayon::prelude::*;

use super::{
    Findings, Joins, Source,
    count_overlaps::{self, Directions},
    placement::Placed,
    roadway::{Column, SourceId},
    spans::{self, Cover, Span},
};
use crate::base::attribute::{Attribute, Combine, Origin};
use crate::base::error::{Error, Result};
use crate::base::id::{ById, RunId, SegmentId, Segments};
use crate::base::problem::Problem;
use crate::layer::LayerKind;
use crate::layer::shape::Shape;
use crate::network::{Network, Opposite};

/// In place of a row: the count lay in the median and is already halved.
const HALVED: u32 = u32::MAX;
/// A point farther than this from its stretch was placed by milepost, and says nothing of where.
const STATION_FT: f64 = 300.0;

pub fn apply_traffic(sources: &[Source], years: Option<[u16; 2]>, joins: &mut Joins) -> Result<()> {
    let Joins { network, roadway, findings, .. } = joins;
    // Which row counted each segment. Only divided roads need to know.
    let mut count_rows =
        ById::from(vec![0; if network.opposites.is_empty() { 0 } else { network.segments.len() }]);
    let mut trucks = Column::default();
    for source in sources {
        let id = roadway.add_source(&source.name, Origin::Measured);
        let [aadt, truck_pct, truck_aadt] =
            ["aadt", "truck_pct", "truck_aadt"].map(|field| source.layer.numbers(field));
        let of = |column: Option<&[f64]>, placed: &Placed| {
            column.map_or(f64::NAN, |column| column[placed.row as usize])
        };
        let halved = |count: f64, placed: &Placed| if placed.in_median { count / 2.0 } else { count };
        let lay = |column: &mut Column,
                   rows: &mut [u32],
                   directions: Directions,
                   value: &(dyn Fn(&Placed) -> f64 + Sync)| {
            column.by_run(network).zip(network.split_by_run(rows)).for_each(|(mut part, rows)| {
                let covers = over_years(source, part.run, years, network, directions, value);
                spans::lay(&covers, Combine::Mean, id, &mut part);
                for (row, cover) in rows.iter_mut().zip(&covers).filter(|(_, cover)| cover.share > 0.0) {
                    *row = cover.row;
                }
            });
        };
        if aadt.is_some() {
            lay(roadway.column_mut(Attribute::Aadt), &mut count_rows, Directions::Add, &|placed| {
                halved(of(aadt, placed), placed)
            });
        }
        report_no_counts(source, findings);
        report_median_counts(source, network, findings);
        count_overlaps::report(source, network, findings);
        if truck_pct.is_some() || truck_aadt.and(aadt).is_some() {
            let share =
                |placed: &Placed| [of(truck_pct, placed), 100.0 * of(truck_aadt, placed) / of(aadt, placed)];
            let first_sound =
                |placed: &Placed| share(placed).into_iter().find(|&pct| pct <= 100.0).unwrap_or(f64::NAN);
            lay(roadway.column_mut(Attribute::TruckPct), &mut [], Directions::Average, &first_sound);
            report_excess_trucks(source, findings);
        } else if truck_aadt.is_some() {
            lay(&mut trucks, &mut [], Directions::Add, &|placed| halved(of(truck_aadt, placed), placed));
        }
    }
    for segment in
        network.segments.ids().iter().filter(|&segment| trucks.source(segment) != SourceId::ASSUMED)
    {
        let share = trucks
            .get(segment)
            .zip(roadway.measured(Attribute::Aadt, segment))
            .map(|(trucks, all)| 100.0 * trucks / all);
        if let Some(pct) = share.filter(|&pct| pct <= 100.0) {
            roadway.column_mut(Attribute::TruckPct).set(network, segment, pct, trucks.source(segment));
        }
    }
    share_two_way_counts(&count_rows, joins);
    assume_by_class(sources, joins);
    let Joins { config, network, roadway, findings, .. } = joins;
    if !config.settings.traffic.estimate
        && network.segments.ids().iter().all(|segment| roadway.value(Attribute::Aadt, segment).is_nan())
    {
        let clue = findings.warnings.last().map(|warning| format!("\n  {warning}")).unwrap_or_default();
        return Err(Error::failed(format!("no road has a traffic count, so nothing can be scored{clue}")).remedy(
            "estimate it with --set traffic.estimate=true, map the roads' column as `aadt` under [roads.fields], add an [aadt] layer (--aadt FILE), or assume a volume with --set defaults.aadt=400",
        ));
    }
    Ok(())
}

/// A run's covers, each the mean over the period with missing years interpolated.
fn over_years(
    source: &Source,
    run: RunId,
    period: Option<[u16; 2]>,
    network: &Network,
    directions: Directions,
    value: &dyn Fn(&Placed) -> f64,
) -> Vec<Cover> {
    let segments = network.segments.slice(network.runs[run].segments);
    let in_median: Vec<u32> =
        source.on_run(run).iter().filter(|placed| placed.in_median).map(|placed| placed.row).collect();
    // Rows without a year fall under year 0.
    let mut by_year: BTreeMap<u16, [Vec<Span>; 3]> = BTreeMap::new();
    for span in source.spans(run, network, value) {
        let year = source.layer.numbers("year").map_or(0, |years| years[span.row as usize] as u16);
        by_year.entry(year).or_default()[count_overlaps::way_of(source, span.row)]
            .push(Span { row: if in_median.contains(&span.row) { HALVED } else { span.row }, ..span });
    }
    let mut yearly: Vec<(u16, Vec<Cover>)> =
        by_year.iter().map(|(&year, spans)| (year, directions.cover(spans, segments))).collect();
    if yearly.len() < 2 {
        return yearly.pop().map(|(_, covers)| covers).unwrap_or_default();
    }
    let mean_cover = |offset: usize| {
        let widest = yearly
            .iter()
            .map(|(_, covers)| covers[offset])
            .max_by(|a, b| a.share.total_cmp(&b.share))
            .unwrap_or_default();
        let dated =
            yearly.iter().filter(|(year, covers)| *year > 0 && covers[offset].share > widest.share / 2.0);
        let counts: Vec<(f64, f64)> =
            dated.map(|(year, covers)| (f64::from(*year), covers[offset].value)).collect();
        let Some(&(latest, _)) = counts.last() else { return widest };
        let [first, last] = period.unwrap_or([latest as u16; 2]);
        let total: f64 = (first..=last).map(|year| interpolate(&counts, year.into())).sum();
        Cover { value: total / f64::from(last - first + 1), ..widest }
    };
    (0..segments.len()).map(mean_cover).collect()
}

/// Straight between counted years, and level before the first and after the last.
fn interpolate(counts: &[(f64, f64)], year: f64) -> f64 {
    let after = counts.partition_point(|count| count.0 <= year);
    let (low, high) = (counts[after.saturating_sub(1)], counts[after.min(counts.len() - 1)]);
    low.1 + (high.1 - low.1) * (year - low.0) / (high.0 - low.0).max(1.0)
}

fn report_no_counts(source: &Source, findings: &mut Findings) {
    let has =
        |field: &str| source.layer.numbers(field).is_some_and(|all| all.iter().any(|one| !one.is_nan()));
    if source.layer.kind == LayerKind::Aadt && !has("aadt") {
        let cause = if source.layer.numbers("aadt").is_some() {
            "no count in its traffic column"
        } else {
            "no traffic column"
        };
        findings.warnings.push(format!(
            "{} has {cause}, so it gives no road a count; map `aadt` under [aadt.fields]",
            source.name
        ));
    }
}

fn report_median_counts(source: &Source, network: &Network, findings: &mut Findings) {
    let placed = network.runs.ids().iter().flat_map(|run| source.on_run(run));
    let in_median = placed.filter(|placed| placed.in_median && source.layer.numbers("aadt").is_some());
    let rows: BTreeSet<u32> = in_median.map(|placed| placed.row).collect();
    let message =
        "the line lies midway between two roads, so it is taken as a two-way count and each gets half";
    findings
        .problems
        .extend(rows.into_iter().map(|row| source.layer.problem("two_way_count", row as usize, message)));
}

fn report_excess_trucks(source: &Source, findings: &mut Findings) {
    let (Some(trucks), Some(all)) = (source.layer.numbers("truck_aadt"), source.layer.numbers("aadt")) else {
        return;
    };
    for row in (0..all.len()).filter(|&row| trucks[row] > all[row]) {
        let message = format!(
            "the truck count of {} is more than the AADT of {}; it is treated as missing",
            trucks[row], all[row]
        );
        findings.problems.push(source.layer.problem("impossible_value", row, message));
    }
}

/// Where one count stands for both carriageways, each gets half.
fn share_two_way_counts(count_rows: &ById<SegmentId, u32>, joins: &mut Joins) {
    let Joins { config, network, roadway, findings, .. } = joins;
    let always = config.settings.study.two_way_counts;
    let column = roadway.column(Attribute::Aadt);
    let counted_side = |pair: &Opposite| {
        let (own, across) = (pair.segment, pair.across);
        let side = if column.get(own).is_some() { own } else { across };
        // Across the median the cuts do not line up, so the same row may be a neighbour's.
        let mut facing = Segments::one(across).widened(1, network.run_of(across).segments).iter();
        let same_row = facing
            .any(|other| column.source(own) == column.source(other) && count_rows[own] == count_rows[other]);
        let is_two_way = always || same_row || column.get(own).is_none() || column.get(across).is_none();
        let count = column.get(side).filter(|_| is_two_way && count_rows[side] != HALVED)?;
        Some((own, side, count / 2.0, column.source(side)))
    };
    let halves: Vec<_> = network.opposites.iter().filter_map(counted_side).collect();
    for same_run in halves.chunk_by(|a, b| network.segments[a.0].run == network.segments[b.0].run) {
        let middle = &network.segments[same_run[same_run.len() / 2].0];
        let miles: f64 = same_run.iter().map(|half| network.segments[half.0].length_mi()).sum();
        let message = format!(
            "route {} is one roadway of a divided highway under one two-way count for {miles:.2} miles; it gets half",
            network.route_id(middle.run)
        );
        let place = network.runs[middle.run].path.point_at(middle.middle_ft());
        findings.problems.push(Problem::new("two_way_count", "aadt", message).at(place));
    }
    for (segment, side, half, source) in halves {
        roadway.column_mut(Attribute::Aadt).set(network, segment, half, source);
        let trucks = roadway.column_mut(Attribute::TruckPct);
        if let (None, Some(pct)) = (trucks.get(segment), trucks.get(side)) {
            trucks.set(network, segment, pct, trucks.source(side));
        }
    }
}

fn assume_by_class(sources: &[Source], Joins { config, network, roadway, findings, .. }: &mut Joins) {
    let by_class = &config.settings.defaults.aadt_by_class;
    if by_class.is_empty() {
        return;
    }
    let by_class: HashMap<String, f64> =
        by_class.iter().map(|(class, &aadt)| (class.to_lowercase(), aadt)).collect();
    let mut any_match = false;
    for (source, classes) in
        sources.iter().rev().filter_map(|source| Some((source, source.layer.texts("class")?)))
    {
        let value = |placed: &Placed| {
            by_class.get(&classes.get(placed.row as usize).to_lowercase()).copied().unwrap_or(f64::NAN)
        };
        let matched = roadway.column_mut(Attribute::Aadt).by_run(network).map(|mut part| {
            let spans = source.spans(part.run, network, value);
            let covers = spans::cover(&spans, part.segments, Combine::Mean);
            for (offset, cover) in covers.iter().enumerate() {
                if part.values[offset].is_nan() && cover.share >= 0.5 {
                    part.set(offset, cover.value, SourceId::ASSUMED);
                }
            }
            spans.len()
        });
        any_match |= matched.sum::<usize>() > 0;
    }
    if !any_match {
        findings.warnings.push(
            "no road has a class that `defaults.aadt_by_class` lists; map `class` under [roads.fields]"
                .into(),
        );
    }
}

/// The segments where a count that is a point was made, in order.
pub fn stations(sources: &[Source], network: &Network) -> Vec<SegmentId> {
    let (mut finder, mut stations) = (network.finder(), Vec::new());
    for source in sources.iter().skip(1).filter(|source| source.layer.numbers("aadt").is_some()) {
        for placed in network.runs.ids().iter().flat_map(|run| source.on_run(run)) {
            let Shape::Point(point) = source.layer.shapes[placed.row as usize] else { continue };
            let own =
                finder.near(point, STATION_FT).iter().find(|hit| hit.position.run == placed.stretch.run);
            stations.extend(own.map(|hit| network.segment_at(hit.position)));
        }
    }
    stations.sort_unstable();
    stations
}
