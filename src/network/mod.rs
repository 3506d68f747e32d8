//! Routes, mileposts, segments, the R-tree, curves and profile.

pub mod alignment;
mod build;
pub mod carriageways;
mod chain;
mod clip;
mod coincident_lines;
mod concurrent;
mod crossings;
pub mod graph;
mod hubs;
mod index;
mod linear_referencing;
mod locate;
mod mileposts;
pub mod outlines;
pub mod path;
mod pieces;
mod repair_mileposts;
mod rings;
mod road_classes;
mod road_types;
mod route_ids;
mod routes;
mod run;
mod segments;
pub mod tiles;

use std::{collections::HashMap, ops::Range};

use rayon::prelude::*;

use crate::base::ground::{FEET_PER_MILE, LonLat};
use crate::base::id::{ById, Ids, RouteId, RunId, SegmentId, Segments};
use crate::base::road_type::{RoadKind, RoadType};
use crate::base::search::partition_near;
pub use clip::Clipped;
pub use index::{Bounds, Finder, Hit, padded};

pub use mileposts::OTHER_PLACE_FT;
pub use pieces::mileposts_fit;
pub use route_ids::loose;
use run::ON_CUT_FT;
pub use run::{Position, Run, Stretch};
pub use segments::{Opposite, Segment, holders};

#[derive(Debug)]
pub struct Network {
    /// In the order of their IDs.
    pub routes: ById<RouteId, Route>,
    /// Route by route.
    pub runs: ById<RunId, Run>,
    /// Run by run, each in the direction of rising mileposts.
    pub segments: ById<SegmentId, Segment>,
    pub types: ById<SegmentId, RoadType>,
    /// By row of the roads layer, for what is shorter than a segment.
    pub row_types: Vec<RoadType>,
    /// The segments of divided roads, in order.
    pub opposites: Vec<Opposite>,
    /// The road that `areas.clip` cut away.
    pub clipped: Option<Clipped>,
    /// Route IDs are keys of several columns, in every layer that lists them.
    pub has_route_keys: bool,
    /// Segments whose milepost an earlier one of their route also has.
    repeats: HashMap<SegmentId, u32>,
    route_ids: route_ids::RouteIds,
    trees: index::Trees,
}

#[derive(Debug)]
pub struct Route {
    pub id: String,
    pub runs: Ids<RunId>,
    /// Whether the roads layer gave it its mileposts, and each of them means one place.
    pub has_plain_mileposts: bool,
    mileposts: mileposts::MilepostIndex,
}

impl Network {
    /// Matches `2`, `002` and `2.0`, unless the network itself tells them apart.
    pub fn find_route(&self, id: &str) -> Option<RouteId> {
        self.route_ids.find(id)
    }

    /// The route with this ID, or else those that add a mark of direction to it, as `I-5 NB` does.
    pub fn routes_named(&self, id: &str) -> Vec<RouteId> {
        self.route_ids.find(id).map_or_else(|| self.route_ids.carriageways(id), |route| vec![route])
    }

    /// A search for scattered points.
    pub fn finder(&self) -> Finder<'_> {
        Finder::new(&self.runs, &self.trees, 0.0)
    }

    /// A search for points that follow one another along a line.
    pub fn line_finder(&self) -> Finder<'_> {
        Finder::new(&self.runs, &self.trees, 1500.0)
    }

    pub fn bounds(&self) -> Bounds {
        self.trees.bounds()
    }

    pub fn run_of(&self, segment: SegmentId) -> &Run {
        &self.runs[self.segments[segment].run]
    }

    pub fn route_id(&self, run: RunId) -> &str {
        &self.routes[self.runs[run].route].id
    }

    pub fn point_at(&self, position: Position) -> LonLat {
        self.runs[position.run].path.point_at(position.along_ft)
    }

    pub fn middle_of(&self, segment: SegmentId) -> Position {
        let here = &self.segments[segment];
        Position { run: here.run, along_ft: here.middle_ft() }
    }

    /// A segment holds its start and not its end, except the last of a run. The run is not concurrent.
    pub fn segment_at(&self, position: Position) -> SegmentId {
        let run = &self.runs[position.run];
        let (own, share) = (run.segments, position.along_ft / run.path.length_ft());
        let after = partition_near(self.segments.slice(own), share, |segment| {
            segment.from_ft <= position.along_ft + ON_CUT_FT
        });
        own.start + after.saturating_sub(1)
    }

    /// The segments that a stretch overlaps by more than rounding; for a point, the one that holds it.
    pub fn segments_on(&self, stretch: &Stretch) -> Segments {
        let at = |along_ft: f64| self.segment_at(Position { run: stretch.run, along_ft });
        let first = at(stretch.span_ft.start);
        Segments { start: first, end: at(stretch.span_ft.end - 2.0 * ON_CUT_FT).max(first) + 1 }
    }

    /// The segments whose middles lie in a stretch, or else the one that holds it.
    pub fn segments_within(&self, stretch: &Stretch) -> Segments {
        let touched = self.segments_on(stretch);
        let middles_before = |along_ft: f64| {
            touched.start
                + self.segments.slice(touched).partition_point(|segment| segment.middle_ft() < along_ft)
        };
        let inside = Segments {
            start: middles_before(stretch.span_ft.start),
            end: middles_before(stretch.span_ft.end),
        };
        if inside.len() == 0 { Segments::one(self.segment_at(stretch.middle())) } else { inside }
    }

    /// The type of the line at a place, which may be shorter than a segment. An unmarked ring is a roundabout.
    pub fn type_at(&self, at: Position) -> RoadType {
        let run = &self.runs[at.run];
        let found = self.row_types[run.row_at(at.along_ft)];
        let is_unmarked_ring = run.is_ring && found.kind.is_mainline();
        if is_unmarked_ring { RoadType { kind: RoadKind::Roundabout, ..found } } else { found }
    }

    /// `None` unless the segment is on one of two carriageways.
    pub fn opposite_of(&self, segment: SegmentId) -> Option<&Opposite> {
        let index = self.opposites.binary_search_by_key(&segment, |pair| pair.segment).ok()?;
        Some(&self.opposites[index])
    }

    /// How many lines share the road's traffic at a segment.
    pub fn carriageways(&self, segment: SegmentId) -> f64 {
        if self.opposite_of(segment).is_some() { 2.0 } else { 1.0 }
    }

    /// The road that consecutive segments of one run cover.
    pub fn stretch_of(&self, segments: Segments) -> Stretch {
        let [first, last] = [segments.start, segments.last()].map(|at| &self.segments[at]);
        Stretch { run: first.run, span_ft: first.from_ft..last.span_ft().end }
    }

    pub fn miles(&self, segments: Segments) -> f64 {
        self.segments.slice(segments).iter().map(Segment::length_mi).sum()
    }

    /// The miles of each row of the roads layer. Road that several rows draw counts for one of them.
    pub fn miles_by_row(&self) -> Vec<f64> {
        let mut miles = vec![0.0; self.row_types.len()];
        for run in self.runs.iter().filter(|run| !run.concurrent) {
            for same in run.rows.chunk_by(|a, b| a.span_ft == b.span_ft) {
                let last = &same[same.len() - 1];
                miles[last.row as usize] += (last.span_ft.end - last.span_ft.start) / FEET_PER_MILE;
            }
        }
        miles
    }

    pub fn segment_id(&self, segment: SegmentId) -> String {
        let Segment { run, from_milli, .. } = self.segments[segment];
        segments::id(self.route_id(run), from_milli, self.repeats.get(&segment).copied())
    }

    /// A hash of a segment's route and milepost.
    pub fn segment_hash(&self, segment: SegmentId) -> u64 {
        let Segment { run, from_milli, .. } = self.segments[segment];
        xxhash_rust::xxh3::xxh3_64_with_seed(self.route_id(run).as_bytes(), from_milli as u64)
    }

    /// The chosen segments, sorted by their IDs as text.
    pub fn in_id_order(&self, chosen: impl Fn(SegmentId) -> bool + Sync) -> Vec<SegmentId> {
        let mut routes: Vec<&Route> = self.routes.iter().collect();
        routes.sort_by_cached_key(|route| format!("{}:", route.id));
        let of_route = |route: &Route| {
            let mut found: Vec<_> =
                self.segments_of(route).iter().filter(|&segment| chosen(segment)).collect();
            found.sort_by_cached_key(|&segment| segments::text_order(self.segments[segment].from_milli));
            found
        };
        routes.into_par_iter().flat_map_iter(of_route).collect()
    }

    pub fn segments_of(&self, route: &Route) -> Segments {
        let [first, last] = [route.runs.start, route.runs.last()].map(|run| self.runs[run].segments);
        Segments { start: first.start, end: last.end }
    }

    /// The window centred on a segment. Near the end of a run it slides inward to keep its length.
    #[inline]
    pub fn window_ft(&self, segment: SegmentId, window_mi: f64) -> Range<f64> {
        let run_ft = self.run_of(segment).path.length_ft();
        let size_ft = (window_mi * FEET_PER_MILE).min(run_ft);
        let start_ft = (self.segments[segment].middle_ft() - size_ft / 2.0).clamp(0.0, run_ft - size_ft);
        start_ft..start_ft + size_ft
    }

    /// Appends the line of consecutive segments of one run.
    pub fn line_of(&self, segments: Segments, vertices: &mut Vec<LonLat>) {
        let (first, run) = (&self.segments[segments.start], self.run_of(segments.start));
        let span_ft = first.from_ft..self.segments[segments.last()].span_ft().end;
        run.path.cut_from(first.edge_near(run), span_ft, vertices);
    }

    /// Frees the heights once grades have been derived from them.
    pub fn forget_heights(&mut self) {
        self.runs.iter_mut().for_each(|run| run.path.z_ft = Vec::new());
    }

    /// Some consecutive segments that cover the whole of a segment's window.
    pub fn around(&self, segment: SegmentId, window_ft: &Range<f64>) -> Segments {
        const STRIDE: usize = 11;
        let (run, all) = (self.run_of(segment).segments.indices(), &*self.segments);
        let [mut first, mut last] = [usize::from(segment); 2];
        while first > run.start && all[first].from_ft >= window_ft.start {
            first = first.saturating_sub(STRIDE).max(run.start);
        }
        while last + 1 < run.end && all[last].from_ft < window_ft.end {
            last = (last + STRIDE).min(run.end - 1);
        }
        Segments::new(first..last + 1)
    }

    /// Splits a value-a-segment column into one part a run, to fill in parallel.
    pub fn split_by_run<'c, T>(&self, mut column: &'c mut [T]) -> Vec<&'c mut [T]> {
        self.runs.iter().map(|run| column.split_off_mut(..run.segments.len()).unwrap_or_default()).collect()
    }
}
