//! A place that a crew would treat, and what is known about it.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::catalogue::Catalogue;
use crate::base::{ground::LonLat, severity::BySeverity};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum SiteKind {
    Curve,
    Corridor,
    /// A divided road's median that has no barrier.
    Median,
    /// A run of median cable.
    Barrier,
}

impl SiteKind {
    pub const ALL: [Self; 4] = [Self::Curve, Self::Corridor, Self::Median, Self::Barrier];

    pub fn name(self) -> &'static str {
        match self {
            Self::Curve => "curve",
            Self::Corridor => "corridor",
            Self::Median => "median",
            Self::Barrier => "barrier",
        }
    }
}

/// Something that decides whether a treatment fits. Yes is 1 and no is 0. Field checks keep this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Fact {
    Paved,
    Divided,
    LengthMi,
    Aadt,
    SpeedMph,
    CurveDegree,
    LaneWidthFt,
    ShoulderWidthFt,
    PavedShoulderFt,
    MedianWidthFt,
    SideSlope,
    FixedObjects,
    /// The worse of the side slope and fixed object ratings.
    RoadsideRating,
    PoleOffsetFt,
    BarrierShare,
    AnimalPct,
    RoadwayDeparturePct,
    Resurfacing,
    RightOfWay,
}

/// Each fact with its name, and the words for it: a clause with `{}` for its values, or what yes and no mean.
pub const FACTS: [(Fact, &str, &[&str]); 19] = [
    (Fact::LengthMi, "length_mi", &["the site is {} miles long"]),
    (Fact::Aadt, "aadt", &["the road carries {} vehicles a day"]),
    (Fact::SpeedMph, "speed_mph", &["the speed limit is {} mph"]),
    (Fact::CurveDegree, "curve_degree", &["the degree of curve is {}"]),
    (Fact::LaneWidthFt, "lane_width_ft", &["the lanes are {} ft wide"]),
    (Fact::ShoulderWidthFt, "shoulder_width_ft", &["the shoulders are {} ft wide"]),
    (Fact::PavedShoulderFt, "paved_shoulder_ft", &["the paved shoulders are {} ft wide"]),
    (Fact::MedianWidthFt, "median_width_ft", &["the median is {} ft wide"]),
    (Fact::SideSlope, "side_slope", &["the side slopes rate {} (1 is flat, 3 is steep)"]),
    (Fact::FixedObjects, "fixed_objects", &["fixed objects rate {} (1 is few, 3 is many)"]),
    (
        Fact::RoadsideRating,
        "roadside_rating",
        &["steep slopes or fixed objects line the road", "the roadside is flat and clear"],
    ),
    (Fact::PoleOffsetFt, "pole_offset_ft", &["the poles stand {} ft from the road"]),
    (Fact::BarrierShare, "barrier_share", &["a barrier stands there", "little or no barrier stands there"]),
    (Fact::AnimalPct, "animal_pct", &["{}% of crashes involve animals"]),
    (Fact::RoadwayDeparturePct, "roadway_departure_pct", &["{}% of crashes leave the roadway"]),
    (Fact::Paved, "paved", &["the road is paved", "the road is unpaved"]),
    (Fact::Divided, "divided", &["the road is divided", "the road is undivided"]),
    (Fact::Resurfacing, "resurfacing", &["resurfacing is planned", "no resurfacing is planned"]),
    (Fact::RightOfWay, "right_of_way", &["the right-of-way has room", "land must be bought"]),
];

#[derive(Debug, Clone, Default)]
pub struct Facts {
    pub values: BTreeMap<Fact, f64>,
    /// The least and the greatest value along the site, where `values` holds a mean.
    pub extremes: BTreeMap<Fact, [f64; 2]>,
    /// Treatments, or groups of them, that the inventory says are there.
    pub present: BTreeSet<String>,
    /// Those that it says are not.
    pub absent: BTreeSet<String>,
    /// Treatments that are left to an overlapping site, so that no work is bought twice.
    pub ceded: BTreeSet<String>,
}

impl Facts {
    pub fn get(&self, fact: Fact) -> Option<f64> {
        let known = |fact| self.values.get(&fact).copied();
        known(fact).or_else(|| match fact {
            // One bad rating settles it; a good one does only if the other is known too.
            Fact::RoadsideRating => match [Fact::SideSlope, Fact::FixedObjects].map(known) {
                [Some(slope), Some(objects)] => Some(slope.max(objects)),
                [slope, objects] => slope.or(objects).filter(|&rating| rating >= 1.5),
            },
            Fact::PavedShoulderFt => self.ceiling(fact).filter(|&width_ft| width_ft == 0.0),
            _ => None,
        })
    }

    /// The most that an unknown fact can be: no more of a shoulder is paved than there is.
    pub fn ceiling(&self, fact: Fact) -> Option<f64> {
        match fact {
            Fact::PavedShoulderFt if self.get(Fact::Paved) == Some(0.0) => Some(0.0),
            Fact::PavedShoulderFt => self.get(Fact::ShoulderWidthFt),
            _ => None,
        }
    }

    /// The inventory's words that mean nothing to the catalogue.
    pub fn unknown_to<'a>(&'a self, catalogue: &'a Catalogue) -> impl Iterator<Item = &'a String> {
        self.present.union(&self.absent).filter(|word| !catalogue.knows(word))
    }

    /// Takes an inventory's list, such as `Chevrons; no edge lines`.
    pub fn note_treatments(&mut self, list: &str) {
        for item in list.split([',', ';', '|', '+']) {
            let words: Vec<&str> = item.split([' ', '_', '-']).filter(|word| !word.is_empty()).collect();
            let id = words.join("_").to_lowercase();
            match id.strip_prefix("no_") {
                Some(id) => drop(self.absent.insert(id.into())),
                None if !["", "none"].contains(&id.as_str()) => drop(self.present.insert(id)),
                None => {}
            }
        }
    }
}

#[derive(Debug, Clone)]
pub struct Site {
    pub id: String,
    pub kind: SiteKind,
    pub length_mi: f64,
    /// How many times a treatment priced by the site is built: once for each curve of a series.
    pub installations: u32,
    /// Expected in a year, if nothing is done.
    pub crashes: BySeverity,
    pub facts: Facts,
    /// What moving its cable would do to all crashes, in both directions together.
    pub cable_move_cmf: Option<f64>,
    /// A site from a table has none.
    pub place: Option<Place>,
}

/// Where a site is on the network, and its record.
#[derive(Debug, Clone, Serialize)]
pub struct Place {
    pub route: String,
    pub name: Option<String>,
    pub from_mp: f64,
    pub to_mp: f64,
    #[serde(skip)]
    pub line: Vec<LonLat>,
    /// In the study period.
    pub observed: u32,
    /// K and A crashes, where the records have severity.
    pub observed_severe: Option<u32>,
    /// What else a reader of its project sheet must know.
    pub notes: Vec<String>,
}

impl Site {
    /// Adds a sentence to its project sheet.
    pub fn note(&mut self, sentence: String) {
        if let Some(place) = &mut self.place {
            place.notes.push(sentence);
        }
    }
}
