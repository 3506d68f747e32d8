//! The map's roads: every segment, or on a large network the top ones and longer stretches of the rest.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::crashes;
use super::packed::{Column, FINE_DEGREES, Table};
use crate::base::id::{SegmentId, Segments};
use crate::base::words::grouped;
use crate::join::Roads;
use crate::rank::Screening;
use crate::sites::{Site, SiteKind, SiteSet, Tally};
use crate::table;
use crate::wording::Wording;

const FIELDS: &str = "rank tier high_injury status route name length_mi:3 road_kind area \
    cri:3 cri_mile:3 cri_low:3 cri_high:3 x_geometry:2 x_crash:2 x_traffic:2 top_factor assumed \
    aadt:0 aadt_source aadt_low:0 aadt_high:0 crashes crash_rate:2 predicted:5 expected:5 excess:5 suspect \
    curve_degree:1 vcurve_length_ft:0 lane_width_ft:1 grade_pct:1 shoulder_width_ft:1 driveways_per_mi:0 \
    side_slope:1 fixed_objects:1 risk_factors risk_factor_names owner busy_pct:0";
/// About 50 ft.
const COARSE_DEGREES: f64 = 1.4e-4;

/// A row has the figures of its highest-ranked segment. `notes` gets what was simplified.
pub fn table(screening: &Screening, wording: &Wording, notes: &mut Vec<String>) -> Table {
    let (assessment, stretches) = (&screening.assessment, stretches(screening, notes));
    let (roads, network) = (&assessment.roads, &assessment.roads.network);
    let worst: Vec<SegmentId> = stretches.par_iter().map(|&site| screening.worst_segment(site)).collect();
    let shown = |row: usize| screening.segments.sites.get(usize::from(worst[row]).into());
    let milepost = |name, end: usize| {
        Column::numbers(name, 3, stretches.iter().map(|site| Some(site.mileposts(network)[end])))
    };
    let nearby_crashes = |row: usize| match assessment.scores.get(worst[row]) {
        Some(_) => assessment.scores.windows(roads).crash_rows(worst[row]).collect(),
        None => crashes::rows_on(assessment, Segments::one(worst[row])),
    };
    let layer = table::sites::segments(screening, worst.len(), shown);
    Table::new("segments", worst.len())
        .with_fields(&layer, FIELDS, wording)
        .with([
            milepost("from_mp", 0),
            milepost("to_mp", 1),
            Column::texts(
                "notes",
                stretches.iter().map(|&site| screening.notes_at(None, site).map(Into::into)),
            ),
            Column::whole("segment", stretches.iter().map(|site| site.first().into())),
            Column::whole("segments", stretches.iter().map(|site| site.segments.len())),
            Column::whole("run", stretches.iter().map(|site| network.segments[site.first()].run.into())),
        ])
        .with(crashes::severities(worst.len(), |row| Tally::of(roads, [worst[row]])))
        .with(totals(roads, &stretches).into_iter().flatten())
        .with(crashes::by_year(assessment, worst.len(), nearby_crashes))
        .drawn(|row, vertices| {
            network.line_of(stretches[row].segments, vertices);
            if stretches[row].segments.len() > 1 { COARSE_DEGREES } else { FINE_DEGREES }
        })
}

/// What each whole stretch holds, where segments are joined, so that a road's totals leave none out.
fn totals(roads: &Roads, stretches: &[Site]) -> Option<[Column; 4]> {
    stretches.iter().any(|site| site.segments.len() > 1).then_some(())?;
    let tally = |row: usize| Tally::of(roads, stretches[row].segments.iter());
    let [fatal, severe] = crashes::severities(stretches.len(), tally);
    let crashes = |site: &Site| roads.crashes.rows_on(site.segments).len();
    Some([
        Column::numbers(
            "all_length_mi",
            3,
            stretches.iter().map(|site| Some(roads.network.miles(site.segments))),
        ),
        Column::whole("all_crashes", stretches.iter().map(crashes)),
        fatal.named("all_fatal"),
        severe.named("all_severe"),
    ])
}

/// In order along the network, and at most `map.max_segments` of them.
fn stretches(screening: &Screening, notes: &mut Vec<String>) -> Vec<Site> {
    let (ranked, network) = (&screening.segments, &screening.assessment.roads.network);
    let (count, most) = (network.segments.len(), screening.assessment.config.settings.map.max_segments);
    if count <= most {
        return ranked.sites.iter().collect();
    }
    let (detailed, stride) = (ranked.ranked_count.min(most / 6), count.div_ceil(most / 3));
    let is_detailed = |at| ranked.rank_at(at).is_some_and(|rank| rank as usize <= detailed);
    let joins = |last: Segments, next| last.len() < stride && !is_detailed(last.start) && !is_detailed(next);
    let mut all: Vec<Site> =
        SiteSet::gather(SiteKind::Segment, network, network.segments.ids().iter(), joins).iter().collect();
    notes.push(format!(
        "Of {} segments, the top {} are shown singly. The rest are joined into stretches of up to {stride}, \
         drawn to within about 50 ft, each with the figures of its highest-ranked segment.",
        grouped(count as f64, 0),
        grouped(detailed as f64, 0)
    ));
    if all.len() > most {
        let length = |site: &Site| network.run_of(site.first()).segments.len();
        all.par_sort_by_key(|site| (!is_detailed(site.first()), Reverse(length(site))));
        let miles: f64 = all.drain(most..).map(|site| network.miles(site.segments)).sum();
        notes.push(format!("The shortest roads, {} miles in all, are left out.", grouped(miles, 1)));
        all.par_sort_unstable_by_key(|site| site.id);
    }
    all
}
