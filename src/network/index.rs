//! The R-tree over short stretches of road, and the search for roads near a point.

use std::ops::{ControlFlow, Range};

use rayon::prelude::*;
use rstar::{AABB, Envelope, RTree, RTreeObject};

use super::{Position, Run};
use crate::base::ground::{self, Feet, LocalFrame, LonLat};
use crate::base::id::{ById, RunId};

/// A leaf for each edge would cost gigabytes on a state.
const LEAF_EDGES: usize = 16;
const LEAF_FT: f64 = 2000.0;

pub type Bounds = AABB<LonLat>;

#[derive(Debug, Clone)]
pub struct Leaf {
    pub bounds: Bounds,
    pub run: RunId,
    pub edges: Range<u32>,
}

impl RTreeObject for Leaf {
    type Envelope = Bounds;

    fn envelope(&self) -> Bounds {
        self.bounds
    }
}

pub fn leaves(run_index: RunId, run: &Run) -> impl Iterator<Item = Leaf> {
    let (points, along_ft) = (&run.path.points, &run.path.along_ft);
    let mut first = 0;
    std::iter::from_fn(move || {
        let limit = (first + LEAF_EDGES).min(points.len() - 1);
        let last =
            (first + 1..=limit).find(|&last| last == limit || along_ft[last] - along_ft[first] > LEAF_FT)?;
        let leaf = Leaf {
            bounds: AABB::from_points(&points[first..=last]),
            run: run_index,
            edges: first as u32..last as u32,
        };
        first = last;
        Some(leaf)
    })
}

/// Concurrent runs are kept apart, so that a search for the road that counts never wades through them.
#[derive(Debug)]
pub struct Trees {
    pub counted: RTree<Leaf>,
    concurrent: RTree<Leaf>,
}

impl Trees {
    pub fn bounds(&self) -> Bounds {
        self.counted.root().envelope().merged(&self.concurrent.root().envelope())
    }
}

pub fn build(runs: &ById<RunId, Run>) -> Trees {
    let [counted, concurrent] = [false, true].map(|concurrent| {
        let chosen = runs.ids().par_iter().filter(|&run| runs[run].concurrent == concurrent);
        RTree::bulk_load(chosen.flat_map_iter(|run| leaves(run, &runs[run])).collect())
    });
    Trees { counted, concurrent }
}

/// Appends the leaves that touch `bounds`, in the order of rstar's iterator, which is slower.
pub fn gather<'t>(tree: &'t RTree<Leaf>, bounds: Bounds, leaves: &mut Vec<&'t Leaf>) {
    let known = leaves.len();
    let _ = tree.locate_in_envelope_intersecting_int(bounds, |leaf| {
        leaves.push(leaf);
        ControlFlow::<()>::Continue(())
    });
    leaves[known..].reverse();
}

/// Whether more than `most` leaves touch `bounds`. It stops counting there.
pub fn has_more_than(most: usize, tree: &RTree<Leaf>, bounds: Bounds) -> bool {
    let mut seen = 0;
    let count = |_| {
        seen += 1;
        if seen > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    tree.locate_in_envelope_intersecting_int(bounds, count).is_break()
}

pub fn padded(bounds: &Bounds, margin_ft: f64) -> Bounds {
    let (lower, upper) = (bounds.lower(), bounds.upper());
    let [lon, lat] = LocalFrame::at([0.0, lower[1].abs().max(upper[1].abs())]).lon_lat([margin_ft, 0.0]);
    // A degree of latitude is never shorter than this.
    let lat = (margin_ft / 362_000.0).min(90.0 + lat);
    AABB::from_corners([lower[0] - lon, lower[1] - lat], [upper[0] + lon, upper[1] + lat])
}

/// The place where a road passes nearest to a point.
#[derive(Debug, Clone, Copy, Default)]
pub struct Hit {
    pub position: Position,
    pub distance_ft: f64,
    /// From the point to the road.
    pub toward_ft: Feet,
    /// The road's unit vector of rising mileposts.
    pub direction: Feet,
    /// The point lies past the end of the run, not beside it.
    pub past_end: bool,
}

impl Hit {
    /// Whether the point lies to the left, facing rising mileposts.
    pub fn is_left(&self) -> bool {
        ground::cross(self.direction, self.toward_ft) < 0.0
    }

    /// Whether the point lies beside the road on a line that runs its way, within 30 degrees.
    pub fn is_alongside(&self, direction: Feet) -> bool {
        !self.past_end && ground::dot(self.direction, direction).abs() >= 0.866
    }
}

/// Searches for roads near points. It keeps its buffers, so make one for each thread.
pub struct Finder<'n> {
    runs: &'n ById<RunId, Run>,
    trees: &'n Trees,
    /// Searches this much wider than asked, so that the next point along a line needs no search.
    look_ahead_ft: f64,
    searched: Bounds,
    searched_shared: bool,
    leaves: Vec<&'n Leaf>,
    hits: Vec<Hit>,
}

impl<'n> Finder<'n> {
    pub(super) fn new(runs: &'n ById<RunId, Run>, trees: &'n Trees, look_ahead_ft: f64) -> Self {
        Self {
            runs,
            trees,
            look_ahead_ft,
            searched: AABB::new_empty(),
            searched_shared: false,
            leaves: Vec::new(),
            hits: Vec::new(),
        }
    }

    /// One hit for each run within `radius_ft`, nearest first. Stretches that repeat another
    /// route's road are left out.
    pub fn near(&mut self, point: LonLat, radius_ft: f64) -> &[Hit] {
        let runs = self.runs;
        self.search(point, radius_ft, false, |run| !runs[run].concurrent)
    }

    /// As [`Self::near`], with the concurrent stretches.
    pub fn near_any(&mut self, point: LonLat, radius_ft: f64) -> &[Hit] {
        self.near_among(point, radius_ft, |_| true)
    }

    /// As [`Self::near_any`], for the chosen runs only.
    pub fn near_among(&mut self, point: LonLat, radius_ft: f64, chosen: impl Fn(RunId) -> bool) -> &[Hit] {
        self.search(point, radius_ft, true, chosen)
    }

    fn search(
        &mut self,
        point: LonLat,
        radius_ft: f64,
        with_shared: bool,
        chosen: impl Fn(RunId) -> bool,
    ) -> &[Hit] {
        self.hits.clear();
        if !ground::is_on_earth(point) {
            return &self.hits;
        }
        let frame = LocalFrame::at(point);
        let square =
            |half_ft: f64| AABB::from_corners(frame.lon_lat([-half_ft; 2]), frame.lon_lat([half_ft; 2]));
        let reach = square(radius_ft);
        if !self.searched.contains_envelope(&reach) || with_shared && !self.searched_shared {
            self.searched = square(radius_ft + self.look_ahead_ft);
            self.leaves.clear();
            self.searched_shared = with_shared;
            gather(&self.trees.counted, self.searched, &mut self.leaves);
            if with_shared {
                gather(&self.trees.concurrent, self.searched, &mut self.leaves);
            }
        }
        for leaf in self.leaves.iter().filter(|leaf| leaf.bounds.intersects(&reach) && chosen(leaf.run)) {
            self.hits.extend(nearest_on(self.runs, leaf, &frame, radius_ft));
        }
        if self.hits.len() > 1 {
            self.hits.sort_unstable_by(|a, b| {
                let order = a.position.run.cmp(&b.position.run).then(a.distance_ft.total_cmp(&b.distance_ft));
                order.then(a.position.along_ft.total_cmp(&b.position.along_ft))
            });
            self.hits.dedup_by_key(|hit| hit.position.run);
            // Near ties go to the earlier route, so that rounding in a CRS cannot flip them.
            self.hits.sort_by_key(|hit| (hit.distance_ft * 10.0).round() as u32);
        }
        &self.hits
    }
}

/// The share of the way from `a` to `b` that is nearest the origin, unclamped, and that nearest point.
pub fn nearest_to_origin(a: Feet, b: Feet) -> (f64, Feet) {
    let step = [b[0] - a[0], b[1] - a[1]];
    let share = -ground::dot(a, step) / ground::dot(step, step).max(f64::MIN_POSITIVE);
    let held = share.clamp(0.0, 1.0);
    (share, [a[0] + held * step[0], a[1] + held * step[1]])
}

/// `None` where the leaf lies beyond `radius_ft` of the frame's origin.
fn nearest_on(runs: &ById<RunId, Run>, leaf: &Leaf, frame: &LocalFrame, radius_ft: f64) -> Option<Hit> {
    let path = &runs[leaf.run].path;
    let first = leaf.edges.start as usize;
    let mut a = frame.feet(path.points[first]);
    let (mut least, mut edge) = (f64::MAX, first);
    for (index, &point) in (first..).zip(&path.points[first + 1..=leaf.edges.end as usize]) {
        let b = frame.feet(point);
        let is_beyond = |axis: usize| {
            (a[axis] > radius_ft) & (b[axis] > radius_ft) | (a[axis] < -radius_ft) & (b[axis] < -radius_ft)
        };
        if !(is_beyond(0) | is_beyond(1)) {
            let (_, nearest) = nearest_to_origin(a, b);
            let squared = ground::dot(nearest, nearest);
            if squared < least {
                (least, edge) = (squared, index);
            }
        }
        a = b;
    }
    let distance_ft = Some(least.sqrt()).filter(|&distance_ft| distance_ft <= radius_ft)?;
    let (a, b) = (frame.feet(path.points[edge]), frame.feet(path.points[edge + 1]));
    let (share, toward_ft) = nearest_to_origin(a, b);
    let (start_ft, end_ft) = (path.along_ft[edge], path.along_ft[edge + 1]);
    let abreast_ft = start_ft + share * (end_ft - start_ft);
    Some(Hit {
        position: Position { run: leaf.run, along_ft: abreast_ft.clamp(start_ft, end_ft) },
        distance_ft,
        toward_ft,
        direction: ground::unit([b[0] - a[0], b[1] - a[1]]),
        past_end: edge == 0 && abreast_ft < -1.0
            || edge + 2 == path.points.len() && abreast_ft > end_ft + 1.0,
    })
}

#[cfg(test)]
mod tests {
    use geo::{Distance, Geodesic, Point};
    use rand::{Rng, SeedableRng};

    use super::{super::path::Path, *};

    #[test]
    fn the_tree_finds_what_brute_force_finds() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(7);
        let mut place = |around: LonLat, spread: f64| {
            around.map(|degrees| degrees + random.random_range(-spread..spread))
        };
        let runs: ById<RunId, Run> = (0..12)
            .map(|_| {
                let mut at = place([-110.0, 47.0], 0.004);
                let points: Vec<LonLat> = (0..40)
                    .map(|_| {
                        at = place(at, 0.0004);
                        at
                    })
                    .collect();
                Run { path: Path::new(&points, &[]).unwrap(), ..Run::default() }
            })
            .collect();
        let trees = build(&runs);
        let mut finder = Finder::new(&runs, &trees, 500.0);
        let mut found = 0;
        for _ in 0..150 {
            let point = place([-110.0, 47.0], 0.004);
            let hits = finder.near(point, 200.0);
            for (index, run) in runs.entries() {
                let samples = run
                    .path
                    .stations_ft(2.0)
                    .chain(run.path.along_ft.iter().copied())
                    .map(|along| run.path.point_at(along));
                let nearest = samples
                    .min_by(|a, b| ground::distance_ft(*a, point).total_cmp(&ground::distance_ft(*b, point)));
                let brute_ft = Geodesic.distance(Point::from(point), Point::from(nearest.unwrap()))
                    / ground::METRES_PER_FOOT;
                match hits.iter().find(|hit| hit.position.run == index) {
                    Some(hit) => {
                        assert!(
                            (hit.distance_ft - brute_ft).abs() < 1.0,
                            "{} against {brute_ft}",
                            hit.distance_ft
                        );
                        found += 1;
                    }
                    None => assert!(brute_ft > 199.9),
                }
            }
        }
        assert!(found > 50);
    }
}
