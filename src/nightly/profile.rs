//! What the guards remember of one run: what reached its results, and a sample of places to look at again.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDate};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::landmarks::{Landmarks, month_of, unpiled};
use crate::base::road_type::RoadClass;
use crate::base::{attribute::Attribute, numeric::rounded, severity::Severity};
use crate::join::crashes::{Crash, Status};
use crate::join::{LayerAccount, Roads};
use crate::rank::Screening;
use crate::summary::run::Summary;

/// A crash this near its road confirms that the two layers line up.
pub const NEAR_FT: f32 = 100.0;
/// A route is remembered if it has this share of the crashes.
const ROUTE_SHARE: f64 = 0.05;
/// The miles of each of these classes are counted with those of the higher ones.
const CLASSES: [(&str, RoadClass); 3] = [
    ("arterial or freeway", RoadClass::MinorArterial),
    ("major collector or higher", RoadClass::MajorCollector),
    ("road with a class", RoadClass::Local),
];

#[derive(Clone, Serialize, Deserialize)]
pub struct Profile {
    /// In UTC, counted from 1970.
    pub day: i32,
    pub years: Option<[u16; 2]>,
    pub accounts: BTreeMap<String, LayerAccount>,
    /// Empty where an earlier release left none.
    #[serde(default)]
    pub outcome: Outcome,
}

/// Placed crashes by year, which is 0 for those without one.
pub type ByYear = BTreeMap<u16, usize>;

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Outcome {
    /// Ranked miles include those that their crashes set aside.
    pub miles: Option<f64>,
    pub ranked_miles: Option<f64>,
    pub intersections: Option<usize>,
    pub curves: Option<usize>,
    /// Crashes that are due on the roads, and that a fault of their own row keeps off them.
    pub misplaced: Option<usize>,
    /// Placed crashes by [`month_of`].
    pub months: BTreeMap<u32, usize>,
    pub severities: BTreeMap<String, ByYear>,
    pub types: BTreeMap<String, ByYear>,
    /// Releases up to 0.5 also counted types that the records could tell only in part.
    #[serde(default)]
    pub has_whole_types: bool,
    pub routes: BTreeMap<String, ByYear>,
    /// Placed crashes within [`NEAR_FT`], and crashes that repeat another.
    pub near: usize,
    pub repeats: usize,
    /// The miles on which a layer gives each attribute.
    pub attribute_miles: BTreeMap<String, f64>,
    pub class_miles: BTreeMap<String, f64>,
    pub cable_runs: usize,
    /// By layer: the rows with a value in each field, and the faults found.
    pub filled: BTreeMap<String, BTreeMap<String, usize>>,
    pub faults: BTreeMap<String, usize>,
    /// `None` unless all the above are known.
    pub landmarks: Option<Landmarks>,
}

impl Profile {
    pub fn of(screening: &Screening, summary: &Summary) -> Self {
        let (roads, findings) = (&screening.assessment.roads, &screening.findings);
        let mut profile = Self::of_summary(summary);
        let outcome = &mut profile.outcome;
        let ((), landmarks) = rayon::join(|| outcome.count_crashes(roads), || Landmarks::of(roads));
        outcome.measure_roads(roads);
        outcome.filled = findings.filled.clone();
        // Crashes that are not placed are counted as such.
        for problem in findings
            .problems
            .iter()
            .filter(|problem| problem.row.is_some() && Status::named(problem.kind).is_none())
        {
            *outcome.faults.entry(problem.layer.into()).or_default() += 1;
        }
        outcome.landmarks = Some(landmarks);
        profile
    }

    pub fn of_summary(summary: &Summary) -> Self {
        let counts = |(name, account): (&String, &LayerAccount)| {
            (name.clone(), LayerAccount { files: BTreeMap::new(), ..*account })
        };
        let faulty = [Status::NoLocation, Status::UnknownRoute, Status::MilepostOffRoute, Status::Unreadable];
        let misplaced = faulty
            .iter()
            .filter_map(|status| summary.crashes.others.get(status.name())?.as_u64())
            .sum::<u64>();
        let outcome = Outcome {
            miles: Some(summary.miles.total),
            ranked_miles: Some(summary.miles.ranked + summary.miles.likely_busy),
            misplaced: Some(misplaced as usize),
            ..Outcome::default()
        };
        let day = (chrono::Utc::now().timestamp() / 86_400) as i32;
        Self { day, years: summary.years, accounts: summary.inputs.iter().map(counts).collect(), outcome }
    }

    pub fn date(&self) -> NaiveDate {
        chrono::DateTime::from_timestamp(i64::from(self.day) * 86_400, 0).unwrap_or_default().date_naive()
    }

    /// As [`month_of`] counts it.
    pub fn calendar_month(&self) -> u32 {
        self.date().year().max(0) as u32 * 12 + self.date().month0()
    }
}

impl Outcome {
    fn count_crashes(&mut self, roads: &Roads) {
        let (network, crashes) = (&roads.network, &roads.crashes);
        self.has_whole_types = true;
        let by_year = |placed: &mut dyn Iterator<Item = &Crash>| {
            let mut years = ByYear::new();
            placed.for_each(|crash| *years.entry(crash.year).or_default() += 1);
            years
        };
        let placed = crashes.on(network.segments.ids());
        placed.clone().for_each(|crash| *self.months.entry(month_of(crash)).or_default() += 1);
        for level in Severity::ALL {
            self.severities.insert(
                level.letter().into(),
                by_year(&mut placed.clone().filter(|crash| crash.severity == Some(level))),
            );
        }
        for told in crashes.told_types() {
            self.types.insert(
                told.name.clone(),
                by_year(&mut placed.clone().filter(|crash| crash.types.meets(told.types))),
            );
        }
        for route in network.routes.iter() {
            let own = network.segments_of(route);
            if crashes.on(own).len() as f64 > ROUTE_SHARE * placed.len() as f64 {
                self.routes.insert(route.id.clone(), by_year(&mut unpiled(roads, own).into_iter()));
            }
        }
        self.near = placed.clone().filter(|crash| crash.distance_ft <= NEAR_FT).count();
        let mut places: Vec<_> = placed
            .map(|crash| (crash.segment, crash.along_ft.to_bits(), month_of(crash), crash.day))
            .collect();
        places.par_sort_unstable();
        let counted_twice = places.windows(2).filter(|pair| pair[0] == pair[1]).count();
        self.repeats = counted_twice + crashes.status_counts()[Status::Duplicate as usize];
    }

    fn measure_roads(&mut self, roads: &Roads) {
        let network = &roads.network;
        let miles = |holds: &dyn Fn(_) -> bool| {
            rounded(
                network
                    .segments
                    .ids()
                    .iter()
                    .filter(|&at| holds(at))
                    .map(|at| network.segments[at].length_mi())
                    .sum(),
                3,
            ) + 0.0
        };
        let given = |attribute: Attribute| {
            (attribute.name().to_owned(), miles(&|at| roads.roadway.measured(attribute, at).is_some()))
        };
        self.attribute_miles =
            Attribute::ALL.into_par_iter().map(given).filter(|(_, miles)| *miles > 0.0).collect();
        self.class_miles = CLASSES
            .map(|(name, least)| (name.to_owned(), miles(&|at| network.types[at].class <= least)))
            .into();
        (self.intersections, self.curves) = (Some(roads.intersections.all.len()), Some(roads.curves.0.len()));
        self.cable_runs = roads.barriers.runs.iter().filter(|run| run.is_cable).count();
    }
}
