//! The places to drive to: the program's projects and the top of each list.

use std::collections::HashSet;

use super::lists;
use super::output_layer::OutputLayer;
use crate::base::field::{
    Field,
    Kind::{Integer, Real, Text},
    Value, field,
};
use crate::base::ground::{LonLat, directions_to};
use crate::rank::{Screening, spec::Listing, whereabouts::Whereabouts};
use crate::sites::SiteKind;
use crate::treat::{priced::Priced, site::Site};

/// A day's drive takes in far fewer.
const MOST_OF_A_LIST: usize = 50;

pub struct Stop {
    pub rank: usize,
    pub site_id: String,
    pub route: String,
    /// An intersection has none.
    pub mileposts: Option<[f64; 2]>,
    pub whereabouts: Whereabouts,
    pub line: Vec<LonLat>,
    pub crashes: Option<u32>,
    /// The work that is proposed, or what to look at.
    pub advice: Option<String>,
    /// The agency's decisions and notes so far.
    pub notes: Option<String>,
}

pub struct Tour {
    /// The layer's name, and its title.
    pub name: &'static str,
    pub title: &'static str,
    pub stops: Vec<Stop>,
}

/// Those that have a stop, the program first.
pub fn tours(screening: &Screening, program: Option<&Priced>) -> Vec<Tour> {
    let mut tours = Vec::from_iter(program.into_iter().flat_map(of_program));
    tours.extend(screening.listings().map(|listing| of_list(screening, listing)));
    tours.retain(|tour| !tour.stops.is_empty());
    tours
}

fn of_program(Priced { program, appraiser, summary, .. }: &Priced) -> [Tour; 2] {
    let projects = program
        .chosen()
        .zip(1..)
        .filter_map(|((site, package), rank)| of_priced(site, rank, appraiser.name(package)));
    let site_named =
        |id: &String| program.candidates.iter().map(|candidate| &candidate.site).find(|site| site.id == *id);
    let looks = summary.look_first.iter().take(MOST_OF_A_LIST).zip(1..);
    let looks =
        looks.filter_map(|(look, rank)| of_priced(site_named(&look.site_id)?, rank, look.reason.clone()));
    [
        Tour { name: "program", title: "Program", stops: projects.collect() },
        Tour { name: "look_first", title: "Look before funding", stops: looks.collect() },
    ]
}

fn of_priced(site: &Site, rank: usize, advice: String) -> Option<Stop> {
    let (place, has_length) = (site.place.as_ref()?, site.kind != SiteKind::Intersection);
    Some(Stop {
        rank,
        site_id: site.id.clone(),
        route: place.route.clone(),
        mileposts: has_length.then_some([place.from_mp, place.to_mp]),
        whereabouts: Whereabouts {
            name: place.name.clone(),
            description: Some(place.description.clone()),
            place: place.middle,
        },
        line: if has_length { place.line.clone() } else { Vec::new() },
        crashes: site.record.as_ref().map(|_| place.observed),
        advice: Some(advice),
        notes: site.orders.in_words(),
    })
}

fn of_list(screening: &Screening, listing @ Listing { spec, ranked }: Listing) -> Tour {
    let (a, sites) = (&screening.assessment, Vec::from_iter(ranked.sound().take(MOST_OF_A_LIST)));
    let layer = lists::of_sites(screening, listing, sites.clone());
    let stop = |(row, site)| {
        let (mut line, number) = (Vec::new(), |name| spec.number(name, a, site));
        layer.place(row, &mut line);
        Stop {
            rank: row + 1,
            site_id: (spec.id)(a, site),
            route: a.roads.route_id(site.first()).into(),
            mileposts: number("from_mp").zip(number("to_mp")).map(Into::into),
            whereabouts: spec.whereabouts(a, site, true),
            line,
            crashes: number("crashes").map(|crashes| crashes as u32),
            advice: spec
                .text("look_at", a, site)
                .map(|words| format!("Look at {words}"))
                .or_else(|| spec.text("signs", a, site)),
            notes: screening.notes_at(Some(listing), site),
        }
    };
    Tour { name: spec.name, title: spec.title, stops: sites.into_iter().enumerate().map(stop).collect() }
}

/// Each site once, under the first list that has it.
pub struct Template(Vec<(&'static str, Stop)>);

impl Template {
    pub fn of(tours: Vec<Tour>) -> Self {
        let all =
            tours.into_iter().flat_map(|tour| tour.stops.into_iter().map(move |stop| (tour.name, stop)));
        let mut seen = HashSet::new();
        Self(all.filter(|(_, stop)| seen.insert(stop.site_id.clone())).collect())
    }

    pub fn layer(&self) -> OutputLayer<'_> {
        OutputLayer::new("decisions-template", self.0.len()).with(FIELDS, self, |row| row)
    }
}

const fn blank(name: &'static str, label: &'static str) -> Field<Template> {
    field(name, Text, label, "To fill in", |_, _| Value::Null)
}

#[rustfmt::skip]
static FIELDS: &[Field<Template>] = &[
    field("list", Text, "List", "The layer that it is from", |t, i| t.0[i].0.into()),
    field("rank", Integer, "Rank", "In that list", |t, i| t.0[i].1.rank.into()),
    field("description", Text, "Where", "In words", |t, i| t.0[i].1.whereabouts.description.as_deref().into()),
    field("advice", Text, "Advice", "The work that is proposed, or what to look at", |t, i| t.0[i].1.advice.as_deref().into()),
    blank("decision", "Decision"),
    blank("treatment", "Treatments"),
    blank("cost", "Cost to build"),
    blank("year", "Year"),
    blank("by", "Decided by"),
    blank("date", "Decided on"),
    blank("note", "Note"),
    field("site_id", Text, "Site", "It says which kind of site is meant", |t, i| t.0[i].1.site_id.as_str().into()),
    field("route", Text, "Route", "The route's ID", |t, i| t.0[i].1.route.as_str().into()),
    field("from_mp", Real(3), "From milepost", "Where it starts", |t, i| t.0[i].1.mileposts.map(|ends| ends[0]).into()),
    field("to_mp", Real(3), "To milepost", "Where it ends", |t, i| t.0[i].1.mileposts.map(|ends| ends[1]).into()),
    field("latitude", Real(6), "Latitude", "Of its middle", |t, i| t.0[i].1.whereabouts.place[1].into()),
    field("longitude", Real(6), "Longitude", "Of the same place", |t, i| t.0[i].1.whereabouts.place[0].into()),
    field("directions", Text, "Directions", "A link for a phone", |t, i| directions_to(t.0[i].1.whereabouts.place).into()),
];
