//! Maps as SVG paths, thinned so that their size depends on the picture and not on the network.

use std::{f64::consts::FRAC_PI_4, fmt::Write};

use serde::Serialize;

use crate::base::ground::{self, FEET_PER_MILE, Feet, LocalFrame, LonLat};
use crate::base::id::{SegmentId, Segments};
use crate::base::numeric::extremes;
use crate::rank::Screening;
use crate::rank::lists::List;
use crate::sites::Site;
use crate::write::qgis::looks::TIERS;

/// Path coordinates are whole numbers of these.
pub(super) const UNITS_PER_PIXEL: f64 = 4.0;
/// About the room on the first printed page, so that labels print near their drawn size.
const NETWORK_PIXELS: [f64; 2] = [560.0, 440.0];
const CORRIDOR_PIXELS: [f64; 2] = [300.0, 210.0];
const MARGIN_PIXELS: f64 = 30.0;
/// Vertices are kept at least a pixel apart, and further where there would be more than this many.
const MOST_VERTICES: f64 = 50_000.0;
/// A stretch is left out where its colour already fills each cell that it touches.
const LARGEST_CELL_UNITS: f64 = 20.0;
const THINNEST_LINE_WEIGHT: f64 = 0.35;
/// So many of the roads to count are drawn, and the first of them get these letters.
const DRAWN_TO_COUNT: usize = 10;
const LETTERS: [&str; 3] = ["A", "B", "C"];
const HOTSPOT_LAST_RANKS: [u32; 3] = [10, 25, 50];
const HOTSPOT_LEGEND: [&str; TIERS.len()] =
    ["Hot spots 1 to 10", "11 to 25", "26 to 50", "The other hot spots", "Other ranked roads", "Not ranked"];
/// A label is set at the first of these distances from its place at which it has room.
const MARKER_REACHES_PIXELS: [f64; 3] = [24.0, 44.0, 64.0];
const MARKER_RADIUS_PIXELS: f64 = 12.0;

#[derive(Serialize)]
pub struct Map {
    size: [f64; 2],
    units_per_pixel: f64,
    /// Under 1 for a dense network, where wide lines of tier 1 would hide the rest.
    line_weight: f64,
    /// One for each of [`TIERS`].
    paths: [String; TIERS.len()],
    halo: String,
    /// The first roads to count.
    to_count: String,
    markers: Vec<Marker>,
    scale_miles: f64,
    scale_pixels: f64,
}

/// A label at `at` that points to `place`, both in pixels.
#[derive(Serialize)]
pub(super) struct Marker {
    text: String,
    place: [f64; 2],
    pub(super) at: [f64; 2],
}

/// Every road, with the first `marked` hot spots numbered, the first roads to count lettered, and an X at `crossed`.
pub fn of_network(screening: &Screening, marked: usize, crossed: Option<LonLat>) -> Map {
    let (mut canvas, mut to_count) = (Canvas::of_network(screening), String::new());
    let spots = screening.hotspots.sound().take(marked);
    let mut places = canvas.label(spots.clone(), numbers());
    places.extend(canvas.label(screening.count_first.sound(), LETTERS.into_iter().map(String::from)));
    places.extend(crossed.map(|place| ("X".into(), canvas.point(place).map(f64::round))));
    for stretch in screening.count_first.sound().take(DRAWN_TO_COUNT) {
        push_path(&mut to_count, canvas.line(stretch.segments));
    }
    let class = if tiers_agree_with_hotspots(screening) { tier_class } else { hotspot_class };
    Map { to_count, ..canvas.draw_network(spots, places, |segment| class(screening, segment)) }
}

/// What the colors of [`of_network`] mean, in the order of [`TIERS`].
pub fn legend(screening: &Screening) -> [&'static str; TIERS.len()] {
    if tiers_agree_with_hotspots(screening) { TIERS.map(|tier| tier.legend) } else { HOTSPOT_LEGEND }
}

/// Tiers by another measure would point away from the hot spots that the page names.
fn tiers_agree_with_hotspots(screening: &Screening) -> bool {
    let settings = &screening.assessment.config.settings;
    let [tiers_by, spots_by] =
        [&settings.rank.by, &settings.hotspots.by].map(|by| by.trim_end_matches("_mile"));
    tiers_by == spots_by || screening.hotspots.sound().len() == 0
}

fn hotspot_class(screening: &Screening, segment: SegmentId) -> usize {
    match screening.hotspots.rank_at(segment) {
        Some(rank) => HOTSPOT_LAST_RANKS.partition_point(|&last| last < rank),
        None => TIERS.len() - if screening.assessment.scores.is_ranked(segment) { 2 } else { 1 },
    }
}

/// Every road in grey under the high-injury network, with its first `marked` corridors numbered.
pub fn of_high_injury(screening: &Screening, marked: usize) -> Map {
    let (corridors, mut canvas) = (screening.list(List::HighInjury), Canvas::of_network(screening));
    let class = |segment| if corridors.rank_at(segment).is_some() { 1 } else { TIERS.len() - 1 };
    let places = canvas.label(corridors.sound().take(marked), numbers());
    canvas.draw_network(corridors.sound().take(marked), places, class)
}

fn numbers() -> impl Iterator<Item = String> {
    (1_usize..).map(|number| number.to_string())
}

fn tier_class(screening: &Screening, segment: SegmentId) -> usize {
    screening.segments.tier_at(segment).map_or(TIERS.len(), usize::from) - 1
}

/// The `shown` part of one run, with the hot spot's end mileposts.
pub fn of_corridor(screening: &Screening, shown: Segments, spot: Site) -> Map {
    let mut points = Vec::new();
    screening.assessment.roads.network.line_of(shown, &mut points);
    let mut canvas = Canvas::fitting(screening, points.into_iter(), CORRIDOR_PIXELS, 0.0);
    let line = canvas.line(spot.segments);
    let ends =
        spot.mileposts(&screening.assessment.roads.network).into_iter().zip([line[0], line[line.len() - 1]]);
    let places = ends.map(|(milepost, place)| (format!("{milepost:.1}"), place)).collect();
    canvas.draw(std::iter::once(shown), std::iter::once(spot.segments), places, |segment| {
        tier_class(screening, segment)
    })
}

pub(super) struct Canvas<'s> {
    screening: &'s Screening,
    frame: LocalFrame,
    centre_ft: Feet,
    units_per_ft: f64,
    pub(super) size: [f64; 2],
    stride_units: f64,
    vertices: Vec<LonLat>,
    line: Vec<[f64; 2]>,
}

impl<'s> Canvas<'s> {
    fn of_network(screening: &'s Screening) -> Self {
        let runs = &screening.assessment.roads.network.runs;
        let points = runs.iter().flat_map(|run| run.path.points.iter().copied());
        Self::fitting(screening, points, NETWORK_PIXELS, runs.iter().map(|run| run.path.length_ft()).sum())
    }

    /// North is up. The picture shrinks to fit the points.
    pub(super) fn fitting(
        screening: &'s Screening,
        points: impl Iterator<Item = LonLat> + Clone,
        most: [f64; 2],
        road_ft: f64,
    ) -> Self {
        let first = points.clone().next().unwrap_or_default();
        let [south, north] = extremes(points.clone().map(|point| point[1]));
        let frame = LocalFrame::at([first[0], f64::midpoint(south, north)]);
        let sides = [0, 1].map(|axis| extremes(points.clone().map(|point| frame.feet(point)[axis])));
        let span_ft = sides.map(|[low, high]| (high - low).max(1.0));
        let [wide, tall] = [0, 1].map(|axis| (most[axis] - 2.0 * MARGIN_PIXELS) / span_ft[axis]);
        let pixels_per_ft = wide.min(tall);
        let units_per_ft = pixels_per_ft * UNITS_PER_PIXEL;
        Self {
            screening,
            frame,
            centre_ft: sides.map(|[low, high]| f64::midpoint(low, high)),
            units_per_ft,
            size: [0, 1].map(|axis| {
                (span_ft[axis] * pixels_per_ft + 2.0 * MARGIN_PIXELS).round().max(CORRIDOR_PIXELS[axis])
            }),
            stride_units: (road_ft * units_per_ft / MOST_VERTICES).max(UNITS_PER_PIXEL),
            vertices: Vec::new(),
            line: Vec::new(),
        }
    }

    pub(super) fn pixels_per_ft(&self) -> f64 {
        self.units_per_ft / UNITS_PER_PIXEL
    }

    /// In units.
    pub(super) fn point(&self, place: LonLat) -> [f64; 2] {
        let feet = self.frame.feet(place);
        [(0, 1.0), (1, -1.0)].map(|(axis, sign)| {
            self.size[axis] * UNITS_PER_PIXEL / 2.0
                + sign * (feet[axis] - self.centre_ft[axis]) * self.units_per_ft
        })
    }

    /// Consecutive segments as a thinned line, in whole units.
    fn line(&mut self, segments: Segments) -> &[[f64; 2]] {
        self.vertices.clear();
        self.line.clear();
        self.screening.assessment.roads.network.line_of(segments, &mut self.vertices);
        for (index, &vertex) in self.vertices.iter().enumerate() {
            let point = self.point(vertex);
            let is_far = |last: &[f64; 2]| distance(*last, point) >= self.stride_units;
            if index + 1 == self.vertices.len() || self.line.last().is_none_or(is_far) {
                self.line.push(point.map(f64::round));
            }
        }
        &self.line
    }

    /// Each text with the middle of its site.
    fn label(
        &mut self,
        sites: impl Iterator<Item = Site>,
        texts: impl Iterator<Item = String>,
    ) -> Vec<(String, [f64; 2])> {
        let middles = sites.map(|site| Segments::one(site.segments.middle()));
        texts.zip(middles).map(|(text, middle)| (text, self.line(middle)[0])).collect()
    }

    fn draw_network(
        &mut self,
        spots: impl Iterator<Item = Site>,
        places: Vec<(String, [f64; 2])>,
        class: impl Fn(SegmentId) -> usize,
    ) -> Map {
        let roads = self.screening.assessment.roads.network.runs.iter().map(|run| run.segments);
        self.draw(roads, spots.map(|spot| spot.segments), places, class)
    }

    fn draw(
        &mut self,
        roads: impl Iterator<Item = Segments>,
        spots: impl Iterator<Item = Segments>,
        places: Vec<(String, [f64; 2])>,
        class: impl Fn(SegmentId) -> usize,
    ) -> Map {
        let cell_units = (self.stride_units / 2.0).min(LARGEST_CELL_UNITS);
        let [columns, rows] = self.size.map(|pixels| (pixels * UNITS_PER_PIXEL / cell_units) as usize + 1);
        let mut painted = vec![0_u8; columns * rows];
        let mut paths: [String; TIERS.len()] = Default::default();
        for mut road in roads {
            while road.start < road.end {
                let (start, colour) = (road.start, class(road.start));
                road.start = road.iter().find(|&segment| class(segment) != colour).unwrap_or(road.end);
                let (line, mut is_new) = (self.line(Segments { start, end: road.start }), false);
                for [column, row] in line.iter().map(|point| point.map(|units| (units / cell_units) as usize))
                {
                    if let Some(colours) = painted.get_mut(row * columns + column) {
                        is_new |= *colours & 1 << colour == 0;
                        *colours |= 1 << colour;
                    }
                }
                if is_new {
                    push_path(&mut paths[colour], line);
                }
            }
        }
        let (mut halo, mut hot_points) = (String::new(), Vec::new());
        for spot in spots {
            push_path(&mut halo, self.line(spot));
            hot_points.extend_from_slice(&self.line);
        }
        let pixels_per_mile = self.pixels_per_ft() * FEET_PER_MILE;
        let scale_miles = round_below(self.size[0] / 5.0 / pixels_per_mile);
        let (scale_pixels, markers) =
            ((scale_miles * pixels_per_mile).round(), markers(places, &hot_points, self.size));
        Map {
            size: self.size,
            units_per_pixel: UNITS_PER_PIXEL,
            line_weight: (UNITS_PER_PIXEL / self.stride_units).sqrt().max(THINNEST_LINE_WEIGHT),
            paths,
            halo,
            to_count: String::new(),
            markers,
            scale_miles,
            scale_pixels,
        }
    }
}

pub(super) fn push_path(path: &mut String, line: &[[f64; 2]]) {
    let Some([x, y]) = line.first() else { return };
    let _ = write!(path, "M{x} {y}l");
    for step in line.windows(2) {
        let _ = write!(path, "{} {} ", step[1][0] - step[0][0], step[1][1] - step[0][1]);
    }
}

/// Sets each label beside its place, clear of other labels and of `hot_points`.
pub(super) fn markers(
    places: Vec<(String, [f64; 2])>,
    hot_points: &[[f64; 2]],
    size: [f64; 2],
) -> Vec<Marker> {
    let in_pixels = |point: &[f64; 2]| point.map(|units| units / UNITS_PER_PIXEL);
    let mut taken = Vec::from_iter(hot_points.iter().map(|point| (in_pixels(point), 0.0)));
    // The north arrow and the scale.
    taken.push(([size[0] - 18.0, 15.0], 2.0 * MARKER_RADIUS_PIXELS));
    taken.extend([0.1, 0.2, 0.3].map(|share| ([share * size[0], size[1] - 12.0], MARKER_RADIUS_PIXELS)));
    let marker = |(text, place): (String, [f64; 2])| {
        let place = in_pixels(&place);
        let at = room_beside(place, &taken, size);
        taken.push((at, MARKER_RADIUS_PIXELS));
        Marker { text, place, at }
    };
    places.into_iter().map(marker).collect()
}

/// The nearest spot on the map where a label clears the `taken` circles, or else the clearest.
fn room_beside(place: [f64; 2], taken: &[([f64; 2], f64)], size: [f64; 2]) -> [f64; 2] {
    let mut best = (f64::MIN, place);
    for reach in MARKER_REACHES_PIXELS {
        for eighth in 0..8_u8 {
            let (north, east) = (f64::from(eighth) * FRAC_PI_4).sin_cos();
            let at = [(0, east), (1, -north)].map(|(axis, share)| {
                (place[axis] + share * reach).round().clamp(MARGIN_PIXELS / 1.5, size[axis] - MARGIN_PIXELS)
            });
            let gaps = taken.iter().map(|&(other, radius)| distance(other, at) - radius);
            let clearance = gaps.fold(distance(place, at), f64::min);
            if clearance > best.0 {
                best = (clearance, at);
            }
        }
        if best.0 >= MARKER_RADIUS_PIXELS {
            break;
        }
    }
    best.1
}

pub(super) fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    ground::length([a[0] - b[0], a[1] - b[1]])
}

/// The largest of 1, 2 or 5 times a power of ten that is no greater.
pub(super) fn round_below(value: f64) -> f64 {
    let power = 10_f64.powf(value.log10().floor());
    power * [5.0, 2.0].into_iter().find(|multiple| multiple * power <= value).unwrap_or(1.0)
}
