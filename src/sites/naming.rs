//! Words that let a person find a site: "Mill Road, from Oak Lane to SR 12".

use crate::base::ground::{self, FEET_PER_MILE, Feet, step_ft};
use crate::base::id::{RunId, Segments};
use crate::base::road_name::is_name;
use crate::base::road_type::{RoadClass, RoadKind, RoadType};
use crate::join::{Roads, intersections::Intersection};
use crate::network::{Finder, Position};

const MEETS_FT: f64 = 20.0;
/// A cross road this near an end is at it, since sites end where segments do.
const AT_FT: f64 = 300.0;
/// Beyond this from a cross road, a real milepost is the better guide.
const MILEPOST_FT: f64 = 1_320.0;
const FARTHEST_FT: f64 = 2.0 * FEET_PER_MILE;
/// These bound the work for one site: the junctions tried at each end, and the widening search around it.
const MOST_JUNCTIONS: usize = 12;
const SEARCHES_FT: [f64; 4] = [660.0, 2_640.0, FEET_PER_MILE, FARTHEST_FT];
/// A longer number is a database's key.
const MOST_ROUTE_DIGITS: usize = 5;

/// `segments` are consecutive, on one run.
pub fn describe(roads: &Roads, segments: Segments) -> String {
    let network = &roads.network;
    let [first, last] = [segments.start, segments.last()].map(|segment| &network.segments[segment]);
    let middle = segments.middle();
    let at = |along_ft| Position { run: first.run, along_ft };
    let centre = at(f64::midpoint(first.from_ft, last.span_ft().end));
    let own = label(roads, at(network.segments[middle].middle_ft()));
    let road = own.clone().unwrap_or_else(|| format!("Unnamed {}", in_words(network.types[middle])));

    let site_is_named = own.is_some();
    let mut site = Surroundings { roads, run: first.run, own, finder: network.finder() };
    let ends = [(first.from_ft, first.start_mp()), (last.span_ft().end, last.end_mp())];
    let [start, end] = ends.map(|(along_ft, _)| network.point_at(at(along_ft)));
    let leaving = |name: &str, from, to| {
        format!("from {name} for {:.1} mi {}", network.miles(segments).max(0.1), compass(step_ft(from, to)))
    };
    // Many lanes lie "a mile north of" one long road, so such words alone do not find a nameless one.
    let beside = |words: String| match site_is_named {
        true => words,
        false => format!("{words}, {}", coordinates(network.point_at(centre))),
    };
    let place = match ends.map(|(along_ft, mp)| site.end(along_ft, mp)) {
        [Some(End::Milepost(from)), Some(End::Milepost(to))] => format!("from milepost {from:.2} to {to:.2}"),
        [Some(End::At(from)), Some(End::At(to))] if from == to => beside(format!("off {from}")),
        [Some(End::Away(from)), Some(End::Away(to))] if from == to => beside(from),
        [Some(End::Last), Some(to)] if to != End::Last => format!("from {} to its end", to.words()),
        [Some(from), Some(to)] if from != End::Last => format!("from {} to {}", from.words(), to.words()),
        [Some(End::At(name)), None] => leaving(&name, start, end),
        [None, Some(End::At(name))] => leaving(&name, end, start),
        [Some(End::Away(words)), None] | [None, Some(End::Away(words))] => beside(words),
        _ => site.by_nearest_road(centre).map_or_else(|| coordinates(network.point_at(centre)), beside),
    };
    format!("{road}, {place}")
}

/// "SR 12, at milepost 4.35". It needs no search, so every curve can have one.
pub fn of_place(roads: &Roads, at: Position) -> String {
    let (network, run) = (&roads.network, &roads.network.runs[at.run]);
    match label(roads, at) {
        Some(road) if network.routes[run.route].has_plain_mileposts => {
            format!("{road}, at milepost {:.2}", run.mp_at(at.along_ft))
        }
        road => {
            format!("{}, {}", road.as_deref().unwrap_or("Unnamed road"), coordinates(network.point_at(at)))
        }
    }
}

/// A place for a crew to measure to: "120 ft east of Oak Lane".
pub fn from_cross_road(roads: &Roads, at: Position) -> Option<String> {
    let network = &roads.network;
    let mut site = Surroundings { roads, run: at.run, own: label(roads, at), finder: network.finder() };
    let (along_ft, name) = site.cross_road(at.along_ft)?;
    let step = step_ft(network.point_at(Position { along_ft, ..at }), network.point_at(at));
    Some(match (along_ft - at.along_ft).abs() {
        ..MEETS_FT => format!("at {name}"),
        feet @ ..MILEPOST_FT => format!("{:.0} ft {} of {name}", (feet / 10.0).round() * 10.0, compass(step)),
        feet => format!("{:.2} mi {} of {name}", feet / FEET_PER_MILE, compass(step)),
    })
}

/// "Mill Road & Oak Lane", with the place where the names alone would not find it.
pub fn of_intersection(roads: &Roads, intersection: &Intersection) -> String {
    let mut names: Vec<String> = Vec::new();
    for name in intersection.legs.iter().filter_map(|&leg| label(roads, leg)) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    let has_unnamed = || intersection.legs.iter().any(|&leg| label(roads, leg).is_none());
    let place = coordinates(intersection.place);
    match &names[..] {
        [] => format!("Unnamed roads, {place}"),
        [only] if has_unnamed() => format!("{only} & unnamed road, {place}"),
        [only] => format!("{only}, {place}"),
        _ => names.join(" & "),
    }
}

/// "The intersection of Mill Road & Oak Lane", without its capital.
pub fn in_sentence(roads: &Roads, intersection: &Intersection) -> String {
    match has_named_leg(roads, intersection) {
        true => format!("the intersection of {}", of_intersection(roads, intersection)),
        false => format!("the intersection {}", coordinates(intersection.place)),
    }
}

pub fn has_named_leg(roads: &Roads, intersection: &Intersection) -> bool {
    intersection.legs.iter().any(|&leg| label(roads, leg).is_some())
}

/// How one end of a site is told.
#[derive(PartialEq)]
enum End {
    At(String),
    /// "0.4 mi north of Oak Lane".
    Away(String),
    Milepost(f64),
    /// The road stops there.
    Last,
}

impl End {
    fn words(&self) -> String {
        match self {
            Self::At(words) | Self::Away(words) => words.clone(),
            Self::Milepost(mp) => format!("milepost {mp:.2}"),
            Self::Last => "its end".into(),
        }
    }
}

struct Surroundings<'r> {
    roads: &'r Roads,
    run: RunId,
    own: Option<String>,
    finder: Finder<'r>,
}

impl Surroundings<'_> {
    fn end(&mut self, end_ft: f64, mp: f64) -> Option<End> {
        let network = &self.roads.network;
        let run = &network.runs[self.run];
        let end = run.path.point_at(end_ft);
        match self.cross_road(end_ft) {
            Some((along_ft, name)) if (along_ft - end_ft).abs() <= AT_FT => Some(End::At(name)),
            found
                if network.routes[run.route].has_plain_mileposts
                    && found.as_ref().is_none_or(|(along_ft, _)| (along_ft - end_ft).abs() > MILEPOST_FT) =>
            {
                Some(End::Milepost(mp))
            }
            _ if end_ft.min(run.path.length_ft() - end_ft) < 1.0
                && self.finder.near_any(end, MEETS_FT).len() == 1 =>
            {
                Some(End::Last)
            }
            found => found.map(|(along_ft, name)| {
                End::Away(away((along_ft - end_ft).abs(), step_ft(run.path.point_at(along_ft), end), &name))
            }),
        }
    }

    /// The most important named road that meets the run at a position, or else the nearest along it.
    fn cross_road(&mut self, end_ft: f64) -> Option<(f64, String)> {
        let (roads, run) = (self.roads, &self.roads.network.runs[self.run]);
        let apart_ft = |along_ft: &f64| (along_ft - end_ft).abs();
        let next = run.crossings_ft.partition_point(|&along_ft| along_ft < end_ft);
        let around = next.saturating_sub(MOST_JUNCTIONS)..(next + MOST_JUNCTIONS).min(run.crossings_ft.len());
        let mut places_ft = [&run.crossings_ft[around], &[0.0, run.path.length_ft()]].concat();
        places_ft.retain(|along_ft| apart_ft(along_ft) <= FARTHEST_FT);
        places_ft.sort_by(|a, b| apart_ft(a).total_cmp(&apart_ft(b)));

        let mut best: Option<((bool, RoadClass), f64, String)> = None;
        for along_ft in places_ft.into_iter().take(MOST_JUNCTIONS) {
            if best.is_some() && apart_ft(&along_ft) > AT_FT {
                break;
            }
            for hit in self.finder.near(run.path.point_at(along_ft), MEETS_FT) {
                let found = roads.network.types[roads.network.segment_at(hit.position)];
                let order = (!found.kind.is_mainline(), found.class.min(RoadClass::Local));
                if hit.position.run != self.run && best.as_ref().is_none_or(|best| order < best.0) {
                    let name = label(roads, hit.position).filter(|name| Some(name) != self.own.as_ref());
                    best = name.map(|name| (order, along_ft, name)).or(best);
                }
            }
        }
        best.map(|(_, along_ft, name)| (along_ft, name))
    }

    fn by_nearest_road(&mut self, centre: Position) -> Option<String> {
        let (roads, point) = (self.roads, self.roads.network.point_at(centre));
        roads.layer.texts("name").or(roads.layer.texts("route"))?;
        let has_label = |run| run != self.run && labels(roads, Position { run, along_ft: 0.0 }) != [None; 2];
        SEARCHES_FT.into_iter().find_map(|radius_ft| {
            self.finder.near_among(point, radius_ft, has_label).iter().find_map(|hit| {
                let mut name = label(roads, hit.position).filter(|name| Some(name) != self.own.as_ref())?;
                // A county has many a High Street.
                if let [Some(_), Some(route)] = labels(roads, hit.position) {
                    name += &if route == name { String::new() } else { format!(" ({})", spoken(route)) };
                }
                Some(if hit.distance_ft <= AT_FT {
                    format!("near {name}")
                } else {
                    away(hit.distance_ft, hit.toward_ft.map(|feet| -feet), &name)
                })
            })
        })
    }
}

/// The name and the route that the roads layer gives, so never an ID that we made up.
fn labels(roads: &Roads, at: Position) -> [Option<&str>; 2] {
    let row = roads.network.runs[at.run].row_at(at.along_ft);
    // OpenStreetMap lists a road's several names in one cell.
    let first = |field| Some(roads.layer.texts(field)?.get(row).split(';').next()?.trim());
    ["name", "route"].map(|field| first(field).filter(|text| is_readable(text)))
}

/// What a person would call the road at a place.
pub fn label(roads: &Roads, at: Position) -> Option<String> {
    let [name, route] = labels(roads, at);
    name.or(route).map(spoken)
}

/// A name that a person could look for on a sign or a map.
fn is_readable(text: &str) -> bool {
    let is_key = || route_number(text).is_some_and(|number| number.len() > MOST_ROUTE_DIGITS);
    // Our own IDs come back when a result is used as a layer.
    is_name(text) && !is_key() && ground::of_label(text).is_none()
}

fn route_number(text: &str) -> Option<&str> {
    let digits = text.strip_suffix(".0").unwrap_or(text);
    let number = digits.trim_start_matches('0');
    digits.bytes().all(|byte| byte.is_ascii_digit()).then_some(if number.is_empty() { "0" } else { number })
}

fn spoken(text: &str) -> String {
    route_number(text).map_or_else(
        || text.split_whitespace().collect::<Vec<_>>().join(" "),
        |number| format!("Route {number}"),
    )
}

fn in_words(RoadType { kind, class }: RoadType) -> &'static str {
    match (kind, class) {
        (RoadKind::Road, RoadClass::PrincipalArterial | RoadClass::MinorArterial) => "main road",
        (RoadKind::Road, RoadClass::MajorCollector | RoadClass::MinorCollector) => "collector road",
        (RoadKind::Access, _) => "drive",
        _ => kind.name(),
    }
}

fn away(distance_ft: f64, step: Feet, name: &str) -> String {
    format!("{:.1} mi {} of {name}", distance_ft / FEET_PER_MILE, compass(step))
}

fn compass([east, north]: Feet) -> &'static str {
    const POINTS: [&str; 8] =
        ["north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"];
    POINTS[(east.atan2(north).to_degrees() / 45.0).round().rem_euclid(8.0) as usize]
}

/// Latitude first, as a map's search box takes them.
fn coordinates([lon, lat]: [f64; 2]) -> String {
    format!("at {lat:.4}, {lon:.4}")
}
