//! Runs, and places on them.

use std::{cmp::Ordering, ops::Range};

use super::{linear_referencing::MilepostRange, path::Path};
use crate::base::id::{RouteId, RunId, Segments};

/// An unbroken line of one route. Gaps and forks separate runs.
#[derive(Debug, Default)]
pub struct Run {
    pub route: RouteId,
    pub path: Path,
    pub(super) ranges: Vec<MilepostRange>,
    /// The rows of the roads layer that it is made of, in order. Rows that repeat a line share its span.
    pub rows: Vec<RowSpan>,
    /// Where other lines meet or cross it in plan, in order. Not all of these are intersections.
    pub crossings_ft: Vec<f64>,
    /// Empty on a concurrent run.
    pub segments: Segments,
    /// It repeats an earlier run's road, which counts in its place.
    pub concurrent: bool,
    /// It has the shape of a roundabout.
    pub(super) is_ring: bool,
    /// The roads layer gave it mileposts.
    pub(super) posted: bool,
    /// It has no mileposts of its own, and ours rise against the way it was drawn.
    pub against_drawing: bool,
}

#[derive(Debug, Clone)]
pub struct RowSpan {
    pub span_ft: Range<f64>,
    pub row: u32,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Position {
    pub run: RunId,
    pub along_ft: f64,
}

impl Position {
    /// Along the network.
    pub fn order(&self, other: &Self) -> Ordering {
        self.run.cmp(&other.run).then(self.along_ft.total_cmp(&other.along_ft))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Stretch {
    pub run: RunId,
    pub span_ft: Range<f64>,
}

impl Stretch {
    /// One that marks a spot.
    pub fn at(Position { run, along_ft }: Position) -> Self {
        Self { run, span_ft: along_ft..along_ft }
    }

    pub fn ends(&self) -> [Position; 2] {
        [self.span_ft.start, self.span_ft.end].map(|along_ft| Position { run: self.run, along_ft })
    }

    /// The length that two stretches share.
    pub fn shared_ft(&self, other: &Self) -> f64 {
        self.within(&other.span_ft).filter(|_| self.run == other.run).map_or(0.0, |part| part.length_ft())
    }

    pub fn middle(&self) -> Position {
        Position { run: self.run, along_ft: f64::midpoint(self.span_ft.start, self.span_ft.end) }
    }

    /// Its part within a span of the same run, if that has any length.
    pub fn within(&self, span_ft: &Range<f64>) -> Option<Self> {
        let span_ft = self.span_ft.start.max(span_ft.start)..self.span_ft.end.min(span_ft.end);
        (span_ft.start < span_ft.end).then_some(Self { run: self.run, span_ft })
    }

    /// Its parts outside a span of the same run.
    pub fn without(&self, span_ft: &Range<f64>) -> impl Iterator<Item = Self> + use<> {
        [f64::MIN..span_ft.start, span_ft.end..f64::MAX].map(|rest| self.within(&rest)).into_iter().flatten()
    }

    pub fn length_ft(&self) -> f64 {
        self.span_ft.end - self.span_ft.start
    }
}

/// Keeps a point exactly on a cut in the segment that starts there, whatever the rounding.
pub const ON_CUT_FT: f64 = 0.05;

impl Run {
    pub fn mp_at(&self, along_ft: f64) -> f64 {
        let after = self.ranges.partition_point(|range| range.first().along_ft <= along_ft);
        self.ranges[after.saturating_sub(1)].mp_at(along_ft)
    }

    /// The positions that count as inside a window. Like a segment, it holds its start and not its
    /// end, except at the end of the run.
    pub fn counting_span(&self, window_ft: &Range<f64>) -> Range<f64> {
        let reaches_end = window_ft.end >= self.path.length_ft() - ON_CUT_FT;
        window_ft.start - ON_CUT_FT..if reaches_end { f64::MAX } else { window_ft.end - ON_CUT_FT }
    }

    /// The row of the roads layer at a position.
    pub fn row_at(&self, along_ft: f64) -> usize {
        self.rows[self.rows.partition_point(|row| row.span_ft.start <= along_ft).saturating_sub(1)].row
            as usize
    }
}
