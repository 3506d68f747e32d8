//! A line on the ground, with the distance along it at each vertex.

use std::ops::Range;

use geo::{Geodesic, InterpolatePoint, Point};

use crate::base::ground::{self, Feet, LonLat};
use crate::base::search::partition_near;

/// Longer edges get extra vertices along the geodesic. A straight line in longitude and latitude
/// bows away from it by under an inch at this length.
const LONGEST_EDGE_FT: f64 = 3000.0;
/// Vertices closer than this are one.
const SAME_VERTEX_FT: f64 = 0.01;

#[derive(Debug, Clone, Default)]
pub struct Path {
    pub points: Vec<LonLat>,
    pub along_ft: Vec<f64>,
    /// Empty, or one a vertex with NaN for unknown.
    pub z_ft: Vec<f32>,
}

impl Path {
    /// `z_ft` is empty or one a vertex. `None` when the line has no length.
    pub fn new(points: &[LonLat], z_ft: &[f64]) -> Option<Self> {
        let mut path = Self {
            points: Vec::with_capacity(points.len()),
            along_ft: Vec::with_capacity(points.len()),
            z_ft: Vec::with_capacity(z_ft.len()),
        };
        for (index, &point) in points.iter().enumerate() {
            path.push(point, z_ft.get(index).map(|&z| z as f32));
        }
        (path.points.len() > 1).then_some(path)
    }

    #[inline(always)]
    fn push(&mut self, point: LonLat, z_ft: Option<f32>) {
        let mut along_ft = 0.0;
        if let Some(&last) = self.points.last() {
            let step_ft = ground::distance_ft(last, point);
            if step_ft < SAME_VERTEX_FT {
                return;
            }
            if step_ft > LONGEST_EDGE_FT {
                return self.push_in_halves(last, point, z_ft);
            }
            along_ft = self.length_ft() + step_ft;
        }
        self.points.push(point);
        self.along_ft.push(along_ft);
        self.z_ft.extend(z_ft);
    }

    #[cold]
    fn push_in_halves(&mut self, last: LonLat, point: LonLat, z_ft: Option<f32>) {
        let middle = Geodesic.point_at_ratio_between(Point::from(last), Point::from(point), 0.5);
        // Unknown, so that the added vertex does not pass for a surveyed height.
        self.push([middle.x(), middle.y()], z_ft.map(|_| f32::NAN));
        self.push(point, z_ft);
    }

    pub fn length_ft(&self) -> f64 {
        self.along_ft.last().copied().unwrap_or(0.0)
    }

    pub fn ends(&self) -> [LonLat; 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }

    pub fn reverse(&mut self) {
        let length_ft = self.length_ft();
        self.points.reverse();
        self.z_ft.reverse();
        self.along_ft.reverse();
        self.along_ft.iter_mut().for_each(|along| *along = length_ft - *along);
    }

    /// Continues this line with one that starts at its end. The joint keeps this line's vertex and
    /// the other's length, so that slack between them adds no mileage.
    pub fn append(&mut self, other: Self) {
        if self.points.is_empty() {
            *self = other;
            return;
        }
        let start_ft = self.length_ft();
        if !other.z_ft.is_empty() {
            self.z_ft.resize(self.points.len(), f32::NAN);
            self.z_ft.extend(&other.z_ft[1..]);
        }
        self.points.extend(&other.points[1..]);
        self.along_ft.extend(other.along_ft[1..].iter().map(|along| start_ft + along));
        if !self.z_ft.is_empty() {
            self.z_ft.resize(self.points.len(), f32::NAN);
        }
    }

    /// Makes room for exactly this many more edges, since doubling would waste a quarter of it.
    pub(super) fn reserve(&mut self, edges: usize) {
        self.points.reserve_exact(edges);
        self.along_ft.reserve_exact(edges);
    }

    fn edge_at(&self, along_ft: f64) -> usize {
        let after = partition_near(&self.along_ft, along_ft / self.length_ft(), |&along| along <= along_ft);
        after.clamp(1, self.points.len() - 1) - 1
    }

    /// The edge at a position, looking onward from an earlier edge.
    pub(super) fn edge_from(&self, earlier: usize, along_ft: f64) -> usize {
        let ends = &self.along_ft[earlier + 1..self.along_ft.len() - 1];
        earlier + ends.iter().take_while(|&&end_ft| end_ft <= along_ft).count()
    }

    fn point_on(&self, edge: usize, along_ft: f64) -> LonLat {
        let share = (along_ft - self.along_ft[edge]) / (self.along_ft[edge + 1] - self.along_ft[edge]);
        ground::between(self.points[edge], self.points[edge + 1], share.clamp(0.0, 1.0))
    }

    /// Positions past an end give that end.
    pub fn point_at(&self, along_ft: f64) -> LonLat {
        self.point_on(self.edge_at(along_ft), along_ft)
    }

    /// The direction is the unit vector of travel.
    pub fn point_and_direction_at(&self, along_ft: f64) -> (LonLat, Feet) {
        let edge = self.edge_at(along_ft);
        (
            self.point_on(edge, along_ft),
            ground::unit(ground::step_ft(self.points[edge], self.points[edge + 1])),
        )
    }

    /// Appends the vertices of a stretch: two at least.
    pub fn cut(&self, span_ft: Range<f64>, vertices: &mut Vec<LonLat>) {
        self.cut_from(self.edge_at(span_ft.start), span_ft, vertices);
    }

    /// `near` is an edge at or shortly before the stretch.
    pub(super) fn cut_from(&self, near: usize, span_ft: Range<f64>, vertices: &mut Vec<LonLat>) {
        // Closer vertices would be the same at seven decimals.
        const MARGIN_FT: f64 = 0.1;
        let mut edge = self.edge_from(near, span_ft.start);
        vertices.push(self.point_on(edge, span_ft.start));
        while edge + 2 < self.points.len() && self.along_ft[edge + 1] < span_ft.end {
            edge += 1;
            if (span_ft.start + MARGIN_FT..span_ft.end - MARGIN_FT).contains(&self.along_ft[edge]) {
                vertices.push(self.points[edge]);
            }
        }
        vertices.push(self.point_on(edge, span_ft.end));
    }

    /// As [`Self::cut`], for a line that runs beside this one.
    pub fn cut_beside(&self, span_ft: Range<f64>, left_ft: f64, vertices: &mut Vec<LonLat>) {
        let inner = self.along_ft.partition_point(|&at| at <= span_ft.start)
            ..self.along_ft.partition_point(|&at| at < span_ft.end);
        let inner = self.along_ft.get(inner).unwrap_or_default().iter().copied();
        let stations = [span_ft.start].into_iter().chain(inner).chain([span_ft.end]);
        vertices.extend(stations.map(|along_ft| self.point_beside(along_ft, left_ft)));
    }

    /// To the right where `left_ft` is negative.
    pub fn point_beside(&self, along_ft: f64, left_ft: f64) -> LonLat {
        let (point, [east, north]) = self.point_and_direction_at(along_ft);
        ground::LocalFrame::at(point).lon_lat([-north * left_ft, east * left_ft])
    }

    /// A part of the line, measured from its own start.
    pub fn slice(&self, span_ft: &Range<f64>) -> Self {
        let after = |along_ft: f64| self.along_ft.partition_point(|&along| along <= along_ft);
        let first = after(span_ft.start + SAME_VERTEX_FT);
        let inner = first..after(span_ft.end - SAME_VERTEX_FT).max(first);
        fn framed<T: Copy>(ends: [T; 2], inner: &[T]) -> Vec<T> {
            [&ends[..1], inner, &ends[1..]].concat()
        }
        let along_ft = framed([span_ft.start, span_ft.end], &self.along_ft[inner.clone()]);
        let z_ft = self.z_ft.get(inner.clone()).filter(|_| !self.z_ft.is_empty());
        Self {
            points: framed(
                [span_ft.start, span_ft.end].map(|along| self.point_at(along)),
                &self.points[inner],
            ),
            along_ft: along_ft.into_iter().map(|along| along - span_ft.start).collect(),
            z_ft: z_ft.map(|z_ft| framed([f32::NAN; 2], z_ft)).unwrap_or_default(),
        }
    }

    /// The line unrolled onto a plane, with every edge at its true length and bearing.
    pub fn flattened(&self) -> Vec<Feet> {
        let mut at = [0.0, 0.0];
        let steps = self.points.windows(2).map(|edge| {
            let step = ground::step_ft(edge[0], edge[1]);
            at = [at[0] + step[0], at[1] + step[1]];
            at
        });
        std::iter::once([0.0, 0.0]).chain(steps).collect()
    }

    /// Evenly spaced positions from end to end, at most `spacing_ft` apart.
    pub fn stations_ft(&self, spacing_ft: f64) -> impl Iterator<Item = f64> + use<> {
        let length_ft = self.length_ft();
        let steps = (length_ft / spacing_ft - 1e-3).ceil().max(1.0);
        (0..=steps as usize).map(move |step| length_ft * step as f64 / steps)
    }
}

/// Files hold a feature's parts in any order. This starts at the part that follows no other, and
/// then always takes the nearest start.
pub fn order_head_to_tail<Part>(parts: &mut [Part], ends: impl Fn(&Part) -> [LonLat; 2]) {
    // The search is quadratic, and a feature of more parts than this is no single road.
    const MOST_PARTS: usize = 200;
    if !(2..=MOST_PARTS).contains(&parts.len()) {
        return;
    }
    let gap_ft = |before: &Part, after: &Part| ground::distance_ft(ends(before)[1], ends(after)[0]) as u64;
    let lead_in_ft = |&index: &usize| {
        (0..parts.len())
            .filter(|&other| other != index)
            .map(|other| gap_ft(&parts[other], &parts[index]))
            .min()
    };
    let head = (0..parts.len()).rev().max_by_key(lead_in_ft);
    parts.swap(0, head.unwrap_or(0));
    for placed in 1..parts.len() {
        let nearest = (placed..parts.len()).min_by_key(|&index| gap_ft(&parts[placed - 1], &parts[index]));
        parts.swap(placed, nearest.unwrap_or(placed));
    }
}
