//! Routes, mileposts, segments, the R-tree, curves and profile.

pub mod alignment;
mod build;
pub mod carriageways;
mod chain;
mod contacts;
mod index;
mod locate;
mod measure;
pub mod path;
mod pieces;
mod route_ids;
mod routes;
mod segments;
mod shared;

use std::{collections::HashMap, ops::Range};

use rayon::prelude::*;
use rstar::RTree;

use crate::base::ground::{FEET_PER_MILE, LonLat};
pub use index::{Bounds, Finder, Hit, padded};
use path::Path;
pub use pieces::mileposts_fit;
pub use segments::Segment;

#[derive(Debug)]
pub struct Network {
    /// In the order of their IDs.
    pub routes: Vec<Route>,
    /// Route by route.
    pub runs: Vec<Run>,
    /// Run by run, each in the direction of rising mileposts.
    pub segments: Vec<Segment>,
    /// The segments of divided roads, in order.
    pub opposites: Vec<carriageways::Opposite>,
    /// Segments whose milepost an earlier one of their route also has.
    repeats: HashMap<u32, u32>,
    route_ids: route_ids::RouteIds,
    tree: RTree<index::Leaf>,
}

#[derive(Debug)]
pub struct Route {
    pub id: String,
    pub runs: Range<usize>,
    plain_mileposts: bool,
}

/// An unbroken line of one route. Gaps and forks separate runs.
#[derive(Debug, Default)]
pub struct Run {
    pub route: u32,
    pub path: Path,
    measures: Vec<measure::Measure>,
    /// The rows of the roads layer that it is made of, in order. Rows that repeat a line share its span.
    pub rows: Vec<RowSpan>,
    /// Where other roads meet or cross it, in order.
    pub junctions_ft: Vec<f64>,
    /// Empty on a shared run.
    pub segments: Range<usize>,
    /// It repeats an earlier run's road, which counts in its place.
    pub shared: bool,
    /// The roads layer gave it mileposts.
    posted: bool,
    /// It has no mileposts of its own, and ours rise against the way it was drawn.
    pub against_drawing: bool,
}

#[derive(Debug, Clone)]
pub struct RowSpan {
    pub span_ft: Range<f64>,
    pub row: u32,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Position {
    pub run: u32,
    pub along_ft: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Stretch {
    pub run: u32,
    pub span_ft: Range<f64>,
}

impl Stretch {
    pub fn length_ft(&self) -> f64 {
        self.span_ft.end - self.span_ft.start
    }
}

/// Keeps a point exactly on a cut in the segment that starts there, whatever the rounding.
const ON_CUT_FT: f64 = 0.05;

impl Run {
    pub fn mp_at(&self, along_ft: f64) -> f64 {
        let after = self.measures.partition_point(|measure| measure.first().along_ft <= along_ft);
        self.measures[after.saturating_sub(1)].mp_at(along_ft)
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

impl Network {
    /// Matches `2`, `002` and `2.0`, unless the network itself tells them apart.
    pub fn find_route(&self, id: &str) -> Option<u32> {
        self.route_ids.find(id)
    }

    /// The route with this ID, or else those that add a mark of direction to it, as `I-5 NB` does.
    pub fn routes_named(&self, id: &str) -> Vec<u32> {
        self.route_ids.find(id).map_or_else(|| self.route_ids.carriageways(id), |route| vec![route])
    }

    /// A search for scattered points.
    pub fn finder(&self) -> Finder<'_> {
        Finder::new(&self.runs, &self.tree, 0.0)
    }

    /// A search for points that follow one another along a line.
    pub fn line_finder(&self) -> Finder<'_> {
        Finder::new(&self.runs, &self.tree, 1500.0)
    }

    pub fn bounds(&self) -> Bounds {
        self.tree.root().envelope()
    }

    pub fn run_of(&self, segment: usize) -> &Run {
        &self.runs[self.segments[segment].run as usize]
    }

    pub fn route_id(&self, run: u32) -> &str {
        &self.routes[self.runs[run as usize].route as usize].id
    }

    pub fn point_at(&self, position: Position) -> LonLat {
        self.runs[position.run as usize].path.point_at(position.along_ft)
    }

    /// A segment holds its start and not its end, except the last of a run. The run is not shared.
    pub fn segment_at(&self, position: Position) -> usize {
        let range = self.runs[position.run as usize].segments.clone();
        let after = self.segments[range.clone()]
            .partition_point(|segment| segment.from_ft <= position.along_ft + ON_CUT_FT);
        range.start + after.saturating_sub(1)
    }

    /// The segments that a stretch overlaps by more than rounding; for a point, the one that holds it.
    pub fn segments_on(&self, stretch: &Stretch) -> Range<usize> {
        let at = |along_ft: f64| self.segment_at(Position { run: stretch.run, along_ft });
        let first = at(stretch.span_ft.start);
        first..at(stretch.span_ft.end - 2.0 * ON_CUT_FT).max(first) + 1
    }

    pub fn segment_id(&self, index: usize) -> String {
        let segment = &self.segments[index];
        segments::id(
            self.route_id(segment.run),
            segment.from_milli,
            self.repeats.get(&(index as u32)).copied(),
        )
    }

    /// The chosen segments, sorted by their IDs as text.
    pub fn in_id_order(&self, chosen: impl Fn(usize) -> bool + Sync) -> Vec<u32> {
        let mut routes: Vec<&Route> = self.routes.iter().collect();
        routes.sort_by_cached_key(|route| format!("{}:", route.id));
        let of_route = |route: &Route| {
            let mut found: Vec<u32> = self
                .segments_of(route)
                .filter(|&segment| chosen(segment))
                .map(|segment| segment as u32)
                .collect();
            found.sort_by_cached_key(|&segment| {
                segments::text_order(self.segments[segment as usize].from_milli)
            });
            found
        };
        routes.into_par_iter().flat_map_iter(of_route).collect()
    }

    pub fn segments_of(&self, route: &Route) -> Range<usize> {
        self.runs[route.runs.start].segments.start..self.runs[route.runs.end - 1].segments.end
    }

    /// The window centred on a segment. Near the end of a run it slides inward to keep its length.
    pub fn window_ft(&self, segment: usize, window_mi: f64) -> Range<f64> {
        let run_ft = self.run_of(segment).path.length_ft();
        let size_ft = (window_mi * FEET_PER_MILE).min(run_ft);
        let start_ft = (self.segments[segment].middle_ft() - size_ft / 2.0).clamp(0.0, run_ft - size_ft);
        start_ft..start_ft + size_ft
    }

    /// Appends the line of consecutive segments of one run.
    pub fn line_of(&self, segments: Range<usize>, vertices: &mut Vec<LonLat>) {
        let (first, run) = (&self.segments[segments.start], self.run_of(segments.start));
        let span_ft = first.from_ft..self.segments[segments.end - 1].span_ft().end;
        run.path.cut_from(first.edge_near(run), span_ft, vertices);
    }

    /// Frees the heights once grades have been derived from them.
    pub fn forget_heights(&mut self) {
        self.runs.iter_mut().for_each(|run| run.path.z_ft = Vec::new());
    }

    /// Some consecutive segments that cover the whole of a segment's window.
    pub fn around(&self, segment: usize, window_ft: &Range<f64>) -> Range<usize> {
        const STRIDE: usize = 11;
        let run = &self.run_of(segment).segments;
        let (mut first, mut last) = (segment, segment);
        while first > run.start && self.segments[first].from_ft >= window_ft.start {
            first = first.saturating_sub(STRIDE).max(run.start);
        }
        while last + 1 < run.end && self.segments[last].from_ft < window_ft.end {
            last = (last + STRIDE).min(run.end - 1);
        }
        first..last + 1
    }

    /// Splits a value-a-segment column into one part a run, to fill in parallel.
    pub fn split_by_run<'c, T>(&self, mut column: &'c mut [T]) -> Vec<&'c mut [T]> {
        self.runs.iter().map(|run| column.split_off_mut(..run.segments.len()).unwrap_or_default()).collect()
    }
}
