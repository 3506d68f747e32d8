//! The map's lists, barriers and program.

use std::collections::BTreeMap;

use super::crashes;
use super::packed::{Column, Table};
use crate::base::{attribute::Attribute, field::Value, words::grouped};
use crate::join::Roads;
use crate::rank::{Screening, spec::Listing};
use crate::sites::{Site, SiteKind, Tally};
use crate::table::{self, output_layer::OutputLayer};
use crate::wording::Wording;

/// What the script itself reads, where a list has it. A list's key figures and what its sentences need are added.
const LISTED: &str = "rank route name from_mp to_mp length_mi radius_ft:0 legs intersection_id x_geometry:2 x_crash:2 \
    x_traffic:2 crashes curve_degree:1 owner";
const BARRIERS: &str = "type route side from_mp to_mp";
const PROGRAM: &str = "rank site_id kind route name from_mp to_mp crashes owner area latitude:5 longitude:5";
/// Each layer of sites may hold one for so many of `map.max_segments`.
const SEGMENTS_A_SITE: usize = 10;
const MOST_PROJECTS: usize = 25_000;

/// How many of `count` are kept, with a note where that is not all.
fn kept(count: usize, most: usize, sites: &str, notes: &mut Vec<String>) -> usize {
    if count > most {
        let [count, most] = [count, most].map(|number| grouped(number as f64, 0));
        notes.push(format!("Of {count} {sites}, the first {most} are shown."));
    }
    count.min(most)
}

pub fn tables(
    screening: &Screening,
    program: Option<&OutputLayer>,
    wordings: &BTreeMap<&str, Wording>,
    notes: &mut Vec<String>,
) -> Vec<Table> {
    let most = screening.assessment.config.settings.map.max_segments / SEGMENTS_A_SITE;
    let mut tables = Vec::new();
    for listing @ Listing { spec, ranked } in screening.listings() {
        let count = kept(ranked.sites.len(), most, &format!("{} in rank order", spec.nouns), notes);
        tables.push(of_list(screening, listing, ranked.all().take(count).collect(), &wordings[spec.name]));
    }
    let barriers = table::barriers(&screening.assessment.roads);
    let count = kept(barriers.row_count, most, "barriers", notes);
    tables.push(Table::of(&barriers, count, BARRIERS, &wordings[barriers.name]));
    if let Some(program) = program {
        let count = kept(program.row_count, MOST_PROJECTS, "projects", notes);
        tables.push(Table::of(program, count, PROGRAM, &wordings[program.name]));
    }
    tables
}

fn of_list(screening: &Screening, listing: Listing, sites: Vec<Site>, wording: &Wording) -> Table {
    let (a, layer) = (&screening.assessment, table::lists::of_sites(screening, listing, sites.clone()));
    // Curves are many, and the script can name their roads from its own data.
    let description = if listing.ranked.sites.kind == SiteKind::Curve { "" } else { "description" };
    let worst = Vec::from_iter(sites.iter().map(|&site| screening.worst_segment(site)));
    let crash_rows = |row: usize| (listing.spec.crash_rows)(a, sites[row]);
    let tally =
        |row| Tally::of_crashes(&a.roads, crash_rows(row).into_iter().map(|at| &a.roads.crashes.rows[at]));
    let scores = sites.iter().map(|site| Some(screening.hotspot_scores[site.id]));
    let is_hotspots = listing.spec.name == screening.hotspot_listing().spec.name;
    Table::of(&layer, sites.len(), &format!("{LISTED} {description} {}", listing.spec.key_figures), wording)
        .with([
            Column::whole("segment", worst.iter().map(|&at| at.into())),
            Column::texts("area", worst.iter().map(|&at| a.roads.areas.name_of(at).map(Into::into))),
        ])
        .with(is_hotspots.then(|| Column::numbers("score", 4, scores)))
        .with(traffic_range(&a.roads, &layer, &sites).into_iter().flatten())
        .with(
            (listing.ranked.sites.kind == SiteKind::Intersection)
                .then(|| crossing_ranges(&a.roads, &sites))
                .into_iter()
                .flatten(),
        )
        .with(crashes::severities(sites.len(), tally))
        .with([Column::texts(
            "notes",
            sites.iter().map(|&site| screening.notes_at(Some(listing), site).map(Into::into)),
        )])
        .with(crashes::by_year(a, sites.len(), crash_rows))
}

/// Each site's traffic, times the ends of its segments' mean interval as shares of their mean traffic.
fn traffic_range(roads: &Roads, layer: &OutputLayer, sites: &[Site]) -> Option<[Column; 2]> {
    let (_, traffic) = layer.column("aadt", 0..sites.len())?;
    let limit = |site: &Site, aadt: &Value, end: usize| {
        let &Value::Number(aadt) = aadt else { return None };
        site.segments.iter().find_map(|at| roads.aadt_interval(at))?;
        let own = |at| roads.roadway.value(Attribute::Aadt, at);
        let mean =
            roads.mean(site.segments, |at| Some(roads.aadt_interval(at).map_or(own(at), |ends| ends[end])));
        Some(aadt * mean? / roads.mean_aadt(site.segments)?)
    };
    Some([("aadt_low", 0), ("aadt_high", 1)].map(|(name, end)| {
        Column::numbers(name, 0, sites.iter().zip(&traffic).map(|(site, aadt)| limit(site, aadt, end)))
    }))
}

/// The intervals of the estimated traffic on each intersection's major and minor road.
fn crossing_ranges(roads: &Roads, sites: &[Site]) -> [Column; 4] {
    let limit = |site: &Site, road: usize, end: usize| {
        let at = roads.intersections.all[site.id].aadt_segments[road]?;
        Some(roads.aadt_interval(at)?[end] * roads.network.carriageways(at))
    };
    [("aadt_major_low", 0, 0), ("aadt_major_high", 0, 1), ("aadt_minor_low", 1, 0), ("aadt_minor_high", 1, 1)]
        .map(|(name, road, end)| Column::numbers(name, 0, sites.iter().map(|site| limit(site, road, end))))
}
