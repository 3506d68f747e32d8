//! The map on a project's sheet: the site, the roads around it with their names, its ends and its crashes.

use std::collections::HashSet;

use serde::Serialize;

use super::map::{Canvas, Marker, UNITS_PER_PIXEL, distance, markers, push_path, round_below};
use crate::base::ground::{FEET_PER_MILE, LocalFrame, LonLat};
use crate::base::words::grouped;
use crate::join::Roads;
use crate::network::{Position, Stretch};
use crate::rank::Screening;
use crate::sites::naming;

const PIXELS: [f64; 2] = [400.0, 300.0];
/// At least this much ground is shown on each side of the site's middle.
const LEAST_REACH_FT: f64 = 450.0;
/// These bound the page's size in a city.
const MOST_ROADS: usize = 80;
const MOST_NAMES: usize = 7;
const LONGEST_NAME: usize = 24;
/// Another road this near a place on the site meets it there.
const MEETS_FT: f64 = 60.0;
/// A name is tried at each of these distances along its road, in pixels.
const NAME_STEPS: [f64; 8] = [60.0, -60.0, 95.0, -95.0, 35.0, -35.0, 130.0, -130.0];
const LETTER_PIXELS: [f64; 2] = [6.8, 16.0];

/// Paths are in units, and the rest in pixels.
#[derive(Serialize)]
pub struct LocationMap {
    size: [f64; 2],
    units_per_pixel: f64,
    roads: String,
    site: String,
    /// A site with no length is ringed.
    ring: Option<[f64; 2]>,
    /// A and B stand beside the ends, where they hide no crash.
    letters: Vec<Marker>,
    crashes: Vec<[f64; 2]>,
    names: Vec<Name>,
    scale: String,
    scale_pixels: f64,
}

#[derive(Serialize)]
struct Name {
    text: String,
    at: [f64; 2],
}

impl Name {
    fn half_width(&self) -> f64 {
        LETTER_PIXELS[0] * self.text.chars().count() as f64 / 2.0
    }

    fn touches(&self, other: &Self) -> bool {
        (self.at[0] - other.at[0]).abs() < self.half_width() + other.half_width() + LETTER_PIXELS[0]
            && (self.at[1] - other.at[1]).abs() < LETTER_PIXELS[1]
    }
}

struct Drawing<'s> {
    canvas: Canvas<'s>,
    roads: &'s Roads,
}

pub fn of(
    screening: &Screening,
    site: &Stretch,
    middle: LonLat,
    crash_rows: impl Iterator<Item = usize>,
) -> LocationMap {
    let (roads, mut line) = (&screening.assessment.roads, Vec::new());
    let (network, frame) = (&roads.network, LocalFrame::at(middle));
    if !site.span_ft.is_empty() {
        network.runs[site.run].path.cut(site.span_ft.clone(), &mut line);
    }
    let corners = [-LEAST_REACH_FT, LEAST_REACH_FT].map(|feet| frame.lon_lat([feet, feet]));
    let mut canvas = Canvas::fitting(screening, line.iter().copied().chain(corners), PIXELS, 0.0);
    canvas.size = PIXELS;
    let drawing = Drawing { canvas, roads };
    let ends =
        if line.is_empty() { vec![middle] } else { site.ends().map(|end| network.point_at(end)).into() };
    let (meeting, mut map_of_roads, mut map_of_site) =
        (drawing.meeting(site, &ends), String::new(), String::new());
    for stretch in drawing.around(middle, &meeting) {
        push_path(&mut map_of_roads, &drawing.line(&stretch));
    }
    let mut crashes = Vec::from_iter(
        crash_rows.map(|row| drawing.pixel(network.point_at(roads.crashes.rows[row].position(network)))),
    );
    crashes.dedup();
    let ends = Vec::from_iter(ends.into_iter().map(|end| drawing.pixel(end)));
    let mut letters = Vec::new();
    if !line.is_empty() {
        let drawn = drawing.line(site);
        push_path(&mut map_of_site, &drawn);
        letters = lettered(&ends, drawn, &crashes);
    }
    let marks =
        Vec::from_iter(ends.iter().chain(&crashes).chain(letters.iter().map(|letter| &letter.at)).copied());
    let (scale, scale_ft) = scale_within(PIXELS[0] / 4.0 / drawing.canvas.pixels_per_ft());
    LocationMap {
        size: PIXELS,
        units_per_pixel: UNITS_PER_PIXEL,
        roads: map_of_roads,
        site: map_of_site,
        names: drawing.names(site, &meeting, &marks),
        ring: line.is_empty().then_some(ends[0]),
        letters,
        crashes,
        scale,
        scale_pixels: (scale_ft * drawing.canvas.pixels_per_ft()).round(),
    }
}

/// The site's line is in units, and the rest in pixels.
fn lettered(ends: &[[f64; 2]], mut site: Vec<[f64; 2]>, crashes: &[[f64; 2]]) -> Vec<Marker> {
    let in_units = |pixel: &[f64; 2]| pixel.map(|pixels| pixels * UNITS_PER_PIXEL);
    site.extend(crashes.iter().map(in_units));
    let places = ["A", "B"].map(String::from).into_iter().zip(ends.iter().map(in_units));
    markers(places.collect(), &site, PIXELS)
}

/// A round length in words, and in feet.
fn scale_within(most_ft: f64) -> (String, f64) {
    if most_ft < FEET_PER_MILE / 2.0 {
        return (format!("{} ft", grouped(round_below(most_ft), 0)), round_below(most_ft));
    }
    let miles = round_below(most_ft / FEET_PER_MILE);
    (format!("{miles} mi"), miles * FEET_PER_MILE)
}

impl Drawing<'_> {
    fn pixel(&self, place: LonLat) -> [f64; 2] {
        self.canvas.point(place).map(|units| (units / UNITS_PER_PIXEL).round())
    }

    /// From the map's middle to beyond its corners, wherever on it the site's middle lies.
    fn reach_ft(&self) -> f64 {
        PIXELS[0] / self.canvas.pixels_per_ft()
    }

    fn line(&self, stretch: &Stretch) -> Vec<[f64; 2]> {
        let mut vertices = Vec::new();
        self.roads.network.runs[stretch.run].path.cut(stretch.span_ft.clone(), &mut vertices);
        let mut line =
            Vec::from_iter(vertices.into_iter().map(|vertex| self.canvas.point(vertex).map(f64::round)));
        let last = line.last().copied();
        line.dedup_by(|next, kept| distance(*next, *kept) < 2.0 * UNITS_PER_PIXEL);
        line.extend(last);
        line
    }

    /// Where other roads meet the site or its own road near it, those nearest its ends first.
    fn meeting(&self, site: &Stretch, ends: &[LonLat]) -> Vec<Position> {
        let (run, mut finder) = (&self.roads.network.runs[site.run], self.roads.network.finder());
        let from_end_ft =
            |along_ft: &f64| (along_ft - site.span_ft.start).abs().min((along_ft - site.span_ft.end).abs());
        let mut places_ft = [&run.crossings_ft[..], &[0.0, run.path.length_ft()]].concat();
        places_ft.retain(|along_ft| {
            site.span_ft.contains(along_ft) || from_end_ft(along_ft) < self.reach_ft() / 2.0
        });
        places_ft.sort_by(|a, b| from_end_ft(a).total_cmp(&from_end_ft(b)));
        let points = ends
            .iter()
            .copied()
            .chain(places_ft.into_iter().take(MOST_ROADS / 2).map(|along_ft| run.path.point_at(along_ft)));
        points
            .flat_map(|point| Vec::from_iter(finder.near(point, MEETS_FT).iter().map(|hit| hit.position)))
            .collect()
    }

    fn around(&self, middle: LonLat, meeting: &[Position]) -> Vec<Stretch> {
        let (network, reach_ft) = (&self.roads.network, self.reach_ft());
        let (mut finder, mut drawn) = (network.finder(), HashSet::new());
        let near = finder.near(middle, 0.65 * reach_ft).iter().map(|hit| hit.position);
        let fresh = meeting.iter().copied().chain(near).filter(|at| drawn.insert(at.run));
        let stretch = |Position { run, along_ft }| Stretch {
            run,
            span_ft: (along_ft - 1.5 * reach_ft).max(0.0)
                ..(along_ft + 1.5 * reach_ft).min(network.runs[run].path.length_ft()),
        };
        fresh.take(MOST_ROADS).map(stretch).collect()
    }

    /// No name lies on another, or on the `marks` of the ends, their letters and the crashes.
    fn names(&self, site: &Stretch, meeting: &[Position], marks: &[[f64; 2]]) -> Vec<Name> {
        let mut placed = Vec::from_iter(marks.iter().map(|&at| Name { text: "M".into(), at }));
        let mut named = Vec::new();
        for &at in [site.middle()].iter().chain(meeting) {
            let Some(text) = naming::label(self.roads, at)
                .filter(|text| named.len() < MOST_NAMES && !named.contains(text))
            else {
                continue;
            };
            let room = self.spots_for(&text, at).find(|name| !placed.iter().any(|other| other.touches(name)));
            named.extend(room.as_ref().map(|_| text.clone()));
            placed.extend(room);
        }
        placed.split_off(marks.len())
    }

    /// The places on the map, on or beside a road, where its name would fit.
    fn spots_for(&self, text: &str, at: Position) -> impl Iterator<Item = Name> {
        let path = &self.roads.network.runs[at.run].path;
        let text = if text.chars().count() > LONGEST_NAME {
            text.chars().take(LONGEST_NAME - 1).chain(['…']).collect()
        } else {
            text.to_owned()
        };
        let spots = NAME_STEPS.into_iter().flat_map(move |pixels| {
            let [x, y] =
                self.pixel(path.point_at(
                    (at.along_ft + pixels / self.canvas.pixels_per_ft()).clamp(0.0, path.length_ft()),
                ));
            let centered = Name { text: text.clone(), at: [x, y - LETTER_PIXELS[1] / 2.0] };
            let beside = |side: f64| Name {
                text: text.clone(),
                at: [(x + side * (centered.half_width() + 2.0 * LETTER_PIXELS[0])).round(), centered.at[1]],
            };
            let [right, left] = [1.0, -1.0].map(beside);
            [centered, right, left]
        });
        spots.filter(|name| {
            (name.half_width()..PIXELS[0] - name.half_width()).contains(&name.at[0])
                && (LETTER_PIXELS[1]..PIXELS[1] - 2.0 * LETTER_PIXELS[1]).contains(&name.at[1])
        })
    }
}
