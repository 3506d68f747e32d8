//! Line intersection over the R-tree: where runs cross or touch in plan, and where routes are concurrent.
//! Whether such a place is an intersection of roads is decided in `graph`.

use rstar::{AABB, Envelope, RTree};

use super::path::Path;
use super::{
    Run,
    concurrent::{self, Concurrency, SAME_ROAD_FT},
    index::{self, Leaf, nearest_to_origin},
};
use crate::base::ground::{self, Feet, LocalFrame};
use crate::base::id::{ById, RunId};

/// A road that ends this near another meets it.
const MEETS_FT: f64 = 15.0;
/// A run does not meet itself within this distance along it.
const OWN_NEIGHBOURHOOD_FT: f64 = 200.0;
const OVERPASS_FT: f64 = 12.0;
/// Between vertices, a road may stray from their straight line by this share of the way to the nearer.
const HEIGHT_SLACK: f64 = 0.04;

/// What lies along one run, gathered leaf by leaf.
#[derive(Default)]
pub struct Crossings {
    pub crossings_ft: Vec<f64>,
    /// For each end of the run, the other runs that end there too.
    ends_met: [Vec<RunId>; 2],
    pub concurrent: Vec<Concurrency>,
}

/// `tree` holds no concurrent run.
pub fn find(run_index: RunId, runs: &ById<RunId, Run>, tree: &RTree<Leaf>) -> Crossings {
    let run = &runs[run_index];
    let (mut found, mut near) = (Crossings::default(), Vec::new());
    for leaf in index::leaves(run_index, run).filter(|_| !run.concurrent) {
        index::gather(tree, index::padded(&leaf.bounds, MEETS_FT), &mut near);
        for other in near.drain(..) {
            let along = |edge: u32| run.path.along_ft[edge as usize];
            let is_neighbour = other.run == run_index
                && along(other.edges.start) < along(leaf.edges.end) + OWN_NEIGHBOURHOOD_FT
                && along(leaf.edges.start) < along(other.edges.end) + OWN_NEIGHBOURHOOD_FT;
            if !is_neighbour {
                found.compare(runs, &leaf, other);
            }
        }
    }
    // Two ends alone are a change of route, not a junction.
    for (met, along_ft) in found.ends_met.iter_mut().zip([0.0, run.path.length_ft()]) {
        met.sort_unstable();
        met.dedup();
        found.crossings_ft.extend((met.len() > 1).then_some(along_ft));
    }
    found.crossings_ft.sort_unstable_by(f64::total_cmp);
    found.crossings_ft.dedup_by(|next, kept| *next - *kept < MEETS_FT);
    Crossings { concurrent: concurrent::stretches(found.concurrent, run.path.length_ft()), ..found }
}

/// Whether the earlier runs in `tree` cover a leaf from end to end.
pub fn lies_on(leaf: &Leaf, runs: &ById<RunId, Run>, tree: &RTree<Leaf>) -> bool {
    const SLACK_FT: f64 = 1.0;
    let mut found = Crossings::default();
    for other in tree.locate_in_envelope_intersecting(index::padded(&leaf.bounds, MEETS_FT)) {
        found.compare(runs, leaf, other);
    }
    found.concurrent.sort_by(|a, b| a.span_ft.start.total_cmp(&b.span_ft.start));
    let [start_ft, end_ft] =
        [leaf.edges.start, leaf.edges.end].map(|vertex| runs[leaf.run].path.along_ft[vertex as usize]);
    let reached_ft = found.concurrent.iter().fold(start_ft, |reached_ft, Concurrency { span_ft, .. }| {
        if span_ft.start <= reached_ft + SLACK_FT { reached_ft.max(span_ft.end) } else { reached_ft }
    });
    reached_ft >= end_ft - SLACK_FT
}

impl Crossings {
    fn compare(&mut self, runs: &ById<RunId, Run>, own: &Leaf, other: &Leaf) {
        let (path, other_path) = (&runs[own.run].path, &runs[other.run].path);
        let reach = index::padded(&other.bounds, MEETS_FT);
        for edge in own.edges.clone().map(|edge| edge as usize) {
            if !AABB::from_corners(path.points[edge], path.points[edge + 1]).intersects(&reach) {
                continue;
            }
            let frame = LocalFrame::at(path.points[edge]);
            let end = frame.feet(path.points[edge + 1]);
            let along = |share: f64| {
                path.along_ft[edge] + share.clamp(0.0, 1.0) * (path.along_ft[edge + 1] - path.along_ft[edge])
            };
            for other_edge in other.edges.clone().map(|edge| edge as usize) {
                let [a, b] = [other_edge, other_edge + 1].map(|vertex| frame.feet(other_path.points[vertex]));
                let apart = |axis: usize| {
                    a[axis].min(b[axis]) > end[axis].max(0.0) + MEETS_FT
                        || a[axis].max(b[axis]) < end[axis].min(0.0) - MEETS_FT
                };
                if apart(0) || apart(1) {
                    continue;
                }
                if let Some(shares) = concurrent::overlap(end, a, b).filter(|_| other.run < own.run) {
                    self.concurrent
                        .push(Concurrency { span_ft: along(shares.start)..along(shares.end), on: other.run });
                }
                if let Some([share, other_share]) = crossing(end, a, b)
                    && (MEETS_FT..path.length_ft() - MEETS_FT).contains(&along(share))
                    && !is_overpass([height(path, edge, share), height(other_path, other_edge, other_share)])
                {
                    self.crossings_ft.push(along(share));
                }
                let other_ends = [(other_edge == 0, a), (other_edge + 2 == other_path.points.len(), b)];
                for (_, point) in other_ends.into_iter().filter(|(is_end, _)| *is_end) {
                    let (share, distance_ft) = gap(point, [0.0, 0.0], end);
                    match along(share) {
                        _ if distance_ft > MEETS_FT => {}
                        at if at < MEETS_FT => self.ends_met[0].push(other.run),
                        at if at > path.length_ft() - MEETS_FT => self.ends_met[1].push(other.run),
                        at if distance_ft <= SAME_ROAD_FT || (0.0..=1.0).contains(&share) => {
                            self.crossings_ft.push(at)
                        }
                        _ => {}
                    }
                }
                let own_ends = [(edge == 0, [0.0, 0.0], 0.0), (edge + 2 == path.points.len(), end, 1.0)];
                for (_, point, share) in own_ends.into_iter().filter(|(is_end, ..)| *is_end) {
                    let from_its_ends =
                        other_path.ends().map(|end| gap(point, frame.feet(end), frame.feet(end)).1);
                    if gap(point, a, b).1 <= MEETS_FT && from_its_ends.iter().all(|&feet| feet > MEETS_FT) {
                        self.crossings_ft.push(along(share));
                    }
                }
            }
        }
    }
}

/// The share of the way from `a` to `b` nearest `point`, and the distance there.
fn gap(point: Feet, a: Feet, b: Feet) -> (f64, f64) {
    let (share, nearest) =
        nearest_to_origin([a[0] - point[0], a[1] - point[1]], [b[0] - point[0], b[1] - point[1]]);
    (share, ground::length(nearest))
}

/// Where the edge from the origin to `end` crosses the edge from `a` to `b`, as a share of each.
fn crossing(end: Feet, a: Feet, b: Feet) -> Option<[f64; 2]> {
    let step = [b[0] - a[0], b[1] - a[1]];
    let turn = ground::cross(end, step);
    let shares = [ground::cross(a, step) / turn, ground::cross(a, end) / turn];
    // Lines under ten degrees apart weave; they do not cross.
    let steep = turn.abs() > 0.17 * ground::length(end) * ground::length(step);
    (steep && shares.iter().all(|share| (-1e-3..=1.001).contains(share))).then_some(shares)
}

/// A line's height within an edge, and how far off that may be.
struct Height {
    feet: f64,
    slack_ft: f64,
}

fn height(path: &Path, edge: usize, share: f64) -> Option<Height> {
    let [from_ft, to_ft] = [*path.z_ft.get(edge)?, *path.z_ft.get(edge + 1)?].map(f64::from);
    let to_vertex_ft = share.min(1.0 - share).max(0.0) * (path.along_ft[edge + 1] - path.along_ft[edge]);
    Some(Height { feet: from_ft + share * (to_ft - from_ft), slack_ft: HEIGHT_SLACK * to_vertex_ft })
}

fn is_overpass(heights: [Option<Height>; 2]) -> bool {
    let [Some(one), Some(other)] = heights else { return false };
    (one.feet - other.feet).abs() > OVERPASS_FT + one.slack_ft + other.slack_ft
}
