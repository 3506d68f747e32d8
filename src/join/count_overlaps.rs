//! Counts that cover the same road: two directions add up, and any others conflict.

use std::collections::BTreeMap;

use super::{
    Findings, Source,
    placement::Placed,
    spans::{self, Cover, Span},
    travel::Travel,
};
use crate::base::attribute::Combine;
use crate::base::words::counted_as;
use crate::layer::LayerKind;
use crate::network::{Network, Segment};

/// A shorter overlap is slack where two stretches meet, unless it is most of one of them.
const OVERLAP_FT: f64 = 264.0;
/// Counts within this share of each other differ by rounding.
const ROUNDING: f64 = 0.01;
/// Of two lines, one that is this much nearer to the road is the road's own.
const NEARER_FT: f32 = 5.0;

/// How the values of a road's two directions make the road's.
#[derive(Clone, Copy)]
pub enum Directions {
    Add,
    Average,
}

impl Directions {
    /// `spans` are indexed by [`way_of`]. A two-way count comes before the directions' own.
    pub fn cover(self, spans: &[Vec<Span>; 3], segments: &[Segment]) -> Vec<Cover> {
        let mut covers = spans::cover(&spans[0], segments, Combine::Mean);
        if spans[1].is_empty() && spans[2].is_empty() {
            return covers;
        }
        let [forward, backward] = [1, 2].map(|way| spans::cover(&spans[way], segments, Combine::Mean));
        for (cover, (a, b)) in covers.iter_mut().zip(forward.into_iter().zip(backward)) {
            let mut both = if a.share >= b.share { a } else { b };
            // Where one direction's row ends and the other's starts, they follow each other.
            if a.share + b.share > 1.01 || a.share > 0.0 && (a.share - b.share).abs() < 1e-6 {
                let value = match self {
                    Self::Add => a.value + b.value,
                    Self::Average => f64::midpoint(a.value, b.value),
                };
                both = Cover { value, row: a.row, ..both };
            }
            if both.share > cover.share + 0.01 {
                *cover = both;
            }
        }
        covers
    }
}

/// 0 for a row that counts both directions, else 1 or 2.
pub fn way_of(source: &Source, row: u32) -> usize {
    let travel =
        source.directions.as_ref().and_then(|directions| Travel::named(directions.known(row as usize)?));
    travel.map_or(0, |travel| 1 + usize::from(travel.is_forward()))
}

/// Reports the rows that give one stretch different counts for one year and direction.
pub fn report(source: &Source, network: &Network, findings: &mut Findings) {
    let layer = source.layer;
    let Some(counts) = layer.numbers("aadt").filter(|_| layer.kind != LayerKind::Roads) else { return };
    let count = |placed: &Placed| counts[placed.row as usize];
    let key = |placed: &Placed| {
        let year = layer.numbers("year").map_or(0, |years| years[placed.row as usize] as u16);
        (year, way_of(source, placed.row))
    };
    // Each row in conflict, and the other's count.
    let mut conflicts: BTreeMap<u32, f64> = BTreeMap::new();
    for run in network.runs.ids().iter() {
        let counted = source.on_run(run).iter().filter(|placed| !count(placed).is_nan());
        let mut keyed: Vec<_> = counted.map(|placed| (key(placed), placed)).collect();
        keyed.sort_by(|(a_key, a), (b_key, b)| {
            let (a_ft, b_ft) = (&a.stretch.span_ft, &b.stretch.span_ft);
            let by_place = a_ft.start.total_cmp(&b_ft.start).then(a_ft.end.total_cmp(&b_ft.end));
            a_key.cmp(b_key).then(by_place).then(count(a).total_cmp(&count(b)))
        });
        for alike in keyed.chunk_by(|a, b| a.0 == b.0) {
            let mut farthest = alike[0].1;
            for &(_, next) in &alike[1..] {
                let (a, b) = (count(farthest), count(next));
                if is_same_road(farthest, next) && (a - b).abs() > ROUNDING * a.max(b) {
                    conflicts.extend([(farthest.row, b), (next.row, a)]);
                }
                if next.stretch.span_ft.end >= farthest.stretch.span_ft.end {
                    farthest = next;
                }
            }
        }
    }
    if conflicts.is_empty() {
        return;
    }
    findings.warnings.push(format!(
        "{}: {} the same stretch as another with a different count, and only one is used; see `count_conflict` in the problems. If they are of two directions or years, map `direction` or `year`",
        source.name,
        counted_as(conflicts.len(), "row covers", "rows cover")
    ));
    findings.problems.extend(conflicts.into_iter().map(|(row, other)| {
        let own = counts[row as usize];
        let message = format!(
            "its AADT is {own} where another row's is {other}; the shorter stretch is used, or of equal ones the higher count"
        );
        layer.problem("count_conflict", row as usize, message)
    }));
}

/// `next` starts no sooner than `first`.
fn is_same_road(first: &Placed, next: &Placed) -> bool {
    let overlap_ft = first.stretch.span_ft.end.min(next.stretch.span_ft.end) - next.stretch.span_ft.start;
    let longer_ft = first.stretch.length_ft().max(next.stretch.length_ft());
    overlap_ft >= OVERLAP_FT.min(longer_ft / 2.0) && (first.distance_ft - next.distance_ft).abs() < NEARER_FT
}
