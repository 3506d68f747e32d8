//! What the map holds of crashes: place, year, severity and type, in an order that tells nothing else.

use std::{borrow::Cow, collections::HashMap};

use rayon::prelude::*;

use super::packed::{Column, FINE_DEGREES, Table};
use crate::base::words::grouped;
use crate::base::{field::listed, id::Segments, severity::Severity};
use crate::join::crashes::Crash;
use crate::model::Assessment;
use crate::network::Position;
use crate::rank::Screening;
use crate::settings::crash_rules::TypeGroup;
use crate::sites::Tally;

pub fn rows_on(assessment: &Assessment, segments: Segments) -> Vec<usize> {
    assessment.roads.crashes.rows_on(segments).iter().map(|&row| row as usize).collect()
}

/// Each site's fatal crashes, and its fatal and serious ones together. Null where the records cannot tell.
pub fn severities(sites: usize, tally: impl Fn(usize) -> Tally + Sync + Send) -> [Column; 2] {
    let counts = |tally: Tally| [tally.of_severity(Severity::K), tally.severe()];
    let all: Vec<_> = (0..sites).into_par_iter().map(tally).map(counts).collect();
    [("fatal", 0), ("severe", 1)]
        .map(|(name, at)| Column::numbers(name, 0, all.iter().map(|counts| Some(counts[at]? as f64))))
}

/// For each site, its crashes and the severe ones among them in each year of the period, as in `3/1 0/0 2/0`.
pub fn by_year(
    Assessment { config, roads, .. }: &Assessment,
    sites: usize,
    crash_rows: impl Fn(usize) -> Vec<usize> + Sync + Send,
) -> Option<Column> {
    let [first, last] = roads.dated_years().filter(|_| config.settings.map.crashes)?;
    let tally = |rows: &[usize]| {
        let mut years = vec![[0_u32; 2]; usize::from(last - first) + 1];
        for crash in rows.iter().map(|&row| &roads.crashes.rows[row]) {
            if let Some([all, severe]) = years.get_mut(usize::from(crash.year.wrapping_sub(first))) {
                *all += 1;
                *severe += u32::from(crash.severity.is_some_and(Severity::is_severe));
            }
        }
        years
    };
    let tallies: Vec<_> = (0..sites).into_par_iter().map(|site| tally(&crash_rows(site))).collect();
    let mut texts = HashMap::new();
    for same in tallies.chunk_by(|one, next| one == next) {
        texts.entry(&same[0]).or_insert_with(|| {
            same[0].iter().map(|[all, severe]| format!("{all}/{severe}")).collect::<Vec<_>>().join(" ")
        });
    }
    let column = tallies
        .chunk_by(|one, next| one == next)
        .flat_map(|same| std::iter::repeat_n(Some(Cow::Borrowed(texts[&same[0]].as_str())), same.len()));
    Some(Column::texts("by_year", column))
}

pub fn table(screening: &Screening, notes: &mut Vec<String>) -> Option<Table> {
    let Assessment { config, roads, .. } = &screening.assessment;
    let (network, most) = (&roads.network, config.settings.map.max_segments);
    config.settings.map.crashes.then_some(())?;
    // The map is passed around, and a place and a year can point to a driver.
    let shown = Vec::from_iter(roads.crashes.told_types().filter(|told| told.group != TypeGroup::Behavior));
    let types = |crash: &Crash| {
        let its_own = crash.types;
        shown.iter().filter(move |told| its_own.meets(told.types)).map(|told| told.name.as_str())
    };
    let along_network = |a: &&Crash, b: &&Crash| {
        (a.segment.cmp(&b.segment).then(a.along_ft.total_cmp(&b.along_ft)))
            .then((a.year, a.severity).cmp(&(b.year, b.severity)))
            .then_with(|| types(a).cmp(types(b)))
    };
    let mut crashes: Vec<&Crash> = roads.crashes.on(network.segments.ids()).collect();
    crashes.par_sort_by(along_network);
    if crashes.len() > most {
        notes.push(format!(
            "Of {} crashes, {} are drawn: fatal and serious ones first, then those on the highest-ranked \
             segments. Sites' counts include them all.",
            grouped(crashes.len() as f64, 0),
            grouped(most as f64, 0)
        ));
        crashes.par_sort_by_cached_key(|crash| {
            let rank = screening.segments.rank_at(crash.segment).unwrap_or(u32::MAX);
            (!crash.severity.is_some_and(Severity::is_severe), rank)
        });
        crashes.truncate(most);
        crashes.par_sort_by(along_network);
    }
    let all = || crashes.iter().copied();
    let table = Table::new("crashes", crashes.len()).with([
        Column::whole("segment", all().map(|crash| crash.segment.into())),
        Column::numbers("year", 0, all().map(|crash| (crash.year > 0).then_some(crash.year.into()))),
        Column::numbers(
            "severity",
            0,
            all().map(|crash| crash.severity.map(|severity| f64::from(severity as u8))),
        ),
        Column::texts("types", all().map(|crash| Some(listed(types(crash)).into()))),
    ]);
    Some(table.drawn(|row, vertices| {
        let Crash { segment, along_ft, .. } = *crashes[row];
        vertices.push(network.point_at(Position { run: network.segments[segment].run, along_ft }));
        FINE_DEGREES
    }))
}
