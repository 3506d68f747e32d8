//! A place that a crew would treat, and what is known about it.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::{Arc, LazyLock},
};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::crash_type::TypeShares;
use super::orders::Orders;
use super::record::Record;
use crate::base::id::SegmentId;
use crate::base::{attribute::Attribute, ground::LonLat, severity::BySeverity};
use crate::model::signs::OPEN_ROAD_MPH;
use crate::network::Stretch;
use crate::sites::SiteKind;

/// Something that decides whether a treatment fits. Yes is 1 and no is 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fact {
    Of(Attribute),
    Paved,
    Divided,
    LengthMi,
    /// The worse of the side slope and fixed object ratings.
    RoadsideRating,
    PoleOffsetFt,
    BarrierShare,
    AnimalPct,
    RoadwayDeparturePct,
    Resurfacing,
    RightOfWay,
    InTown,
    /// The approach speed less the estimated advisory speed.
    SlowingMph,
    StopControlled,
    Lit,
    LowRail,
    ObsoleteEnd,
    DamagedRail,
    ShieldsHazard,
}

#[rustfmt::skip]
impl Fact {
    /// Those that a catalogue or a table may name, in the order of field checks.
    pub const ALL: [Self; 27] = {
        use {Attribute::*, Fact::*};
        [
            Fact::Paved, Divided, LengthMi, Of(Aadt), Of(SpeedMph), Of(CurveDegree), Of(LaneWidthFt), Of(ShoulderWidthFt),
            Of(PavedShoulderFt), Of(MedianWidthFt), Of(SideSlope), Of(FixedObjects), RoadsideRating, PoleOffsetFt,
            BarrierShare, AnimalPct, RoadwayDeparturePct, Fact::Resurfacing, RightOfWay, InTown, SlowingMph, StopControlled, Lit,
            LowRail, ObsoleteEnd, DamagedRail, ShieldsHazard,
        ]
    };

    /// Its name, then either a clause with `{}` for its values, or what yes and no mean.
    pub fn words(self) -> (&'static str, &'static str, Option<&'static str>) {
        match self {
            Self::Of(attribute) => (attribute.name(), attribute.declared().clause, None),
            Self::Paved => ("paved", "the road is paved", Some("the road is unpaved")),
            Self::Divided => ("divided", "the road is divided", Some("the road is undivided")),
            Self::LengthMi => ("length_mi", "the site is {} miles long", None),
            Self::RoadsideRating => ("roadside_rating", "steep slopes or fixed objects line the road", Some("the roadside is flat and clear")),
            Self::PoleOffsetFt => ("pole_offset_ft", "the poles stand {} ft from the road", None),
            Self::BarrierShare => ("barrier_share", "a barrier stands there", Some("little or no barrier stands there")),
            Self::AnimalPct => ("animal_pct", "{}% of crashes involve animals", None),
            Self::RoadwayDeparturePct => ("roadway_departure_pct", "{}% of crashes leave the roadway", None),
            Self::Resurfacing => ("resurfacing", "resurfacing is planned", Some("no resurfacing is planned")),
            Self::RightOfWay => ("right_of_way", "the right-of-way has room", Some("land must be bought")),
            Self::InTown => ("in_town", "the site is in a town", Some("the site is outside any town")),
            Self::SlowingMph => ("slowing_mph", "drivers must slow by {} mph", None),
            Self::StopControlled => ("stop_controlled", "a stop sign controls it", Some("no stop sign controls it")),
            Self::Lit => ("lit", "it is lit", Some("it is unlit")),
            Self::LowRail => ("low_rail", "the rail is low", Some("the rail is high enough")),
            Self::ObsoleteEnd => ("obsolete_end", "the rail has an obsolete end", Some("the rail's ends are crashworthy")),
            Self::DamagedRail => ("damaged_rail", "the rail is damaged", Some("the rail is sound")),
            Self::ShieldsHazard => ("shields_hazard", "the rail shields a hazard", Some("the rail shields no hazard")),
        }
    }

    pub fn name(self) -> &'static str {
        self.words().0
    }
}

impl Serialize for Fact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Fact {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        static NAMES: LazyLock<[&str; Fact::ALL.len()]> = LazyLock::new(|| Fact::ALL.map(Fact::name));
        let name = String::deserialize(deserializer)?;
        let known = Self::ALL.into_iter().find(|fact| fact.name() == name);
        known.ok_or_else(|| Error::unknown_variant(&name, &*NAMES))
    }
}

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
    /// The speed that the length of its road allows.
    pub attainable_mph: Option<f64>,
}

impl Facts {
    pub fn get(&self, fact: Fact) -> Option<f64> {
        let known = |fact| self.values.get(&fact).copied();
        known(fact).or_else(|| match fact {
            // One bad rating settles it; a good one does only if the other is known too.
            Fact::RoadsideRating => {
                match [Attribute::SideSlope, Attribute::FixedObjects].map(Fact::Of).map(known) {
                    [Some(slope), Some(objects)] => Some(slope.max(objects)),
                    [slope, objects] => slope.or(objects).filter(|&rating| rating >= 1.5),
                }
            }
            Fact::InTown => {
                known(Fact::Of(Attribute::SpeedMph)).filter(|&mph| mph >= OPEN_ROAD_MPH).map(|_| 0.0)
            }
            _ => self.ceiling(fact).filter(|&most| most == 0.0),
        })
    }

    /// The most that an unknown fact can be: no more of a shoulder is paved than there is, and a short road is slow.
    pub fn ceiling(&self, fact: Fact) -> Option<f64> {
        let is_unpaved = || self.get(Fact::Paved) == Some(0.0);
        let shoulder_ft =
            || if is_unpaved() { Some(0.0) } else { self.get(Fact::Of(Attribute::ShoulderWidthFt)) };
        match fact {
            Fact::Of(Attribute::PavedShoulderFt) => shoulder_ft(),
            Fact::Of(Attribute::SpeedMph) => self.attainable_mph,
            _ => None,
        }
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
    /// How many times a treatment priced by the site is built: more than once on a long curve.
    pub installations: u32,
    /// Expected in a year, if nothing is done.
    pub crashes: BySeverity,
    /// The relative standard error of those crashes.
    pub crash_error: f64,
    /// The shares of crash types on its network, where that gives any.
    pub type_shares: Option<Arc<TypeShares>>,
    pub facts: Facts,
    /// What moving its cable would do to all crashes, in both directions together.
    pub cable_move_cmf: Option<f64>,
    /// `None` where no slope is known there.
    pub open_slopes: Option<OpenSlopes>,
    /// A site from a table has none.
    pub place: Option<Place>,
    pub area: Option<String>,
    /// `None` without crash records.
    pub record: Option<Record>,
    /// What besides its crashes speaks for work there, in words.
    pub risk_factors: Vec<String>,
    pub is_hotspot: bool,
    /// The treatments that stand for the signs on its row in the list of curves. They are built together.
    pub suggested_signs: Vec<&'static str>,
    pub chevron_posts: Option<u32>,
    /// Why someone must look at it before any work is funded.
    pub needs_look: Option<String>,
    pub orders: Orders,
}

/// The slopes at a site that have no rail before them.
#[derive(Debug, Clone, Copy)]
pub struct OpenSlopes {
    /// Each side counts.
    pub side_mi: f64,
    /// They are steep, high fills, and not just rated as moderate.
    pub are_steep: bool,
}

impl OpenSlopes {
    /// What holds along them, whatever holds on the rest of the site.
    pub fn fact(self, fact: Fact, facts: &Facts) -> Option<f64> {
        match fact {
            Fact::BarrierShare => facts.get(fact).map(|_| 0.0),
            Fact::LengthMi => Some(self.side_mi / 2.0),
            Fact::Of(Attribute::SideSlope) | Fact::RoadsideRating if self.are_steep => Some(3.0),
            _ => None,
        }
    }
}

/// Where a site is on the network, and its record.
#[derive(Debug, Clone, Serialize)]
pub struct Place {
    pub route: String,
    pub name: Option<String>,
    /// Comma-separated, where it has several.
    pub owner: Option<String>,
    /// In words that let a person find it.
    pub description: String,
    pub from_mp: f64,
    pub to_mp: f64,
    #[serde(skip)]
    pub line: Vec<LonLat>,
    /// The road that the work covers. It marks a spot at an intersection.
    #[serde(skip)]
    pub stretch: Stretch,
    /// To drive to.
    pub middle: LonLat,
    /// The segments across a median whose crashes are in its record too.
    #[serde(skip)]
    pub facing: Vec<SegmentId>,
    /// In the study period.
    pub observed: u32,
    /// K and A crashes, where the records have severity.
    pub observed_severe: Option<u32>,
    /// Crashes a year on its road that are left to its intersections and curves, or to other sites.
    pub expected_elsewhere: f64,
    /// Whatever its source, and on the major road of an intersection.
    pub aadt: Option<f64>,
    /// `counted`, `estimated` or `default`.
    pub aadt_source: Option<&'static str>,
    /// Doubts about its crash record, comma-separated.
    pub suspect: Option<String>,
    /// Given where the record is in doubt.
    pub crashes_by_year: Option<String>,
    /// What else a reader of its project sheet must know.
    pub notes: Vec<String>,
}

impl Site {
    /// One of which nothing more is known.
    pub fn new(id: String, kind: SiteKind, length_mi: f64, crashes: BySeverity, crash_error: f64) -> Self {
        Self {
            id,
            kind,
            length_mi,
            crashes,
            crash_error,
            installations: 1,
            type_shares: None,
            facts: Facts::default(),
            cable_move_cmf: None,
            open_slopes: None,
            place: None,
            area: None,
            record: None,
            risk_factors: Vec::new(),
            is_hotspot: false,
            suggested_signs: Vec::new(),
            chevron_posts: None,
            needs_look: None,
            orders: Orders::default(),
        }
    }

    /// Whether nothing is funded there unless the agency requires it.
    pub fn is_held(&self) -> bool {
        self.suspect().is_some() || self.needs_look.is_some()
    }

    /// Crashes a year, of all severities.
    pub fn expected(&self) -> f64 {
        self.crashes.iter().sum()
    }

    pub fn suspect(&self) -> Option<&str> {
        self.place.as_ref()?.suspect.as_deref()
    }

    /// Adds a sentence to its project sheet.
    pub fn note(&mut self, sentence: String) {
        if let Some(place) = &mut self.place {
            place.notes.push(sentence);
        }
    }
}
