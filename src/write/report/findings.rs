//! The totals behind the report's headlines.

use std::ops::Range;

use serde::Serialize;
use serde_json::{Value, json};

use crate::{
    base::{attribute::Attribute, severity::Severity},
    score::{Screening, Status},
};

/// Sums over some ranked segments.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub miles: f64,
    pub crashes: usize,
    daily_vehicle_miles: f64,
}

impl Tally {
    pub fn of(screening: &Screening, segment: usize) -> Self {
        let miles = screening.network.segments[segment].length_mi();
        Self {
            miles,
            crashes: screening.crashes.rows_on(segment..segment + 1).len(),
            daily_vehicle_miles: miles * screening.roadway.value(Attribute::Aadt, segment),
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.miles += other.miles;
        self.crashes += other.crashes;
        self.daily_vehicle_miles += other.daily_vehicle_miles;
    }

    /// Crashes per million vehicle-miles.
    pub fn rate(&self, screening: &Screening) -> Option<f64> {
        let millions = self.daily_vehicle_miles * 365.0 * screening.crashes.year_count()? / 1e6;
        (millions > 0.0).then(|| self.crashes as f64 / millions)
    }
}

#[derive(Default, Serialize)]
pub struct Group {
    #[serde(skip)]
    tally: Tally,
    miles: f64,
    crashes: usize,
    rate: Option<f64>,
    /// Fatal and serious injury crashes.
    severe: usize,
    /// Crashes a year.
    expected: f64,
}

#[derive(Default, Serialize)]
pub struct RankedRoads {
    hot: Group,
    other: Group,
    has_severity: bool,
    /// The mean `cri_low`, `cri` and `cri_high`.
    index: [f64; 3],
}

pub fn ranked_segments(screening: &Screening, segments: Range<usize>) -> impl Iterator<Item = usize> {
    segments.filter(|&segment| screening.scores[segment].status == Status::Ranked)
}

pub fn ranked_roads(screening: &Screening) -> RankedRoads {
    let mut roads = RankedRoads { has_severity: screening.crashes.has_severity, ..RankedRoads::default() };
    for segment in ranked_segments(screening, 0..screening.scores.len()) {
        let group =
            if screening.hotspots.rank_of(segment).is_some() { &mut roads.hot } else { &mut roads.other };
        let (tally, score) = (Tally::of(screening, segment), &screening.scores[segment]);
        let crashes = screening.crashes.on(segment..segment + 1);
        group.tally.add(&tally);
        group.severe +=
            crashes.filter(|crash| matches!(crash.severity, Some(Severity::K | Severity::A))).count();
        group.expected += screening.prediction.expected(segment).unwrap_or(0.0);
        for (sum, index) in roads.index.iter_mut().zip([score.cri_low, score.cri, score.cri_high]) {
            *sum += index.value() * tally.miles;
        }
    }
    for group in [&mut roads.hot, &mut roads.other] {
        (group.miles, group.crashes, group.rate) =
            (group.tally.miles, group.tally.crashes, group.tally.rate(screening));
    }
    roads.index = roads.index.map(|sum| sum / (roads.hot.miles + roads.other.miles));
    roads
}

/// Crashes a year, by empirical Bayes.
pub fn expected(screening: &Screening, segments: Range<usize>) -> Option<f64> {
    segments.filter_map(|segment| screening.prediction.expected(segment)).reduce(|a, b| a + b)
}

/// The weights of the index's parts, and of each feature within the road part.
pub fn weights(screening: &Screening) -> Value {
    let parts = screening.index.model.weights;
    let features = Attribute::FACTORS.into_iter().zip(&screening.index.factors);
    let features: Value =
        features.map(|(feature, weighted)| (feature.name(), weighted.factor.weight)).collect();
    json!({"road": parts.geometry, "crash": parts.crash, "traffic": parts.traffic, "features": features})
}
