//! A sample of places with what was there, so that the next run can look at the same places.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::base::attribute::{Attribute, Origin};
use crate::base::ground::LonLat;
use crate::base::id::{SegmentId, Segments};
use crate::base::numeric::rounded;
use crate::join::{Roads, crashes::Crash};
use crate::network::{Position, Stretch};

const SAMPLE: usize = 32;
/// A road that is drawn again, or a crash that is geocoded again, stays within this.
const SAME_PLACE_FT: f64 = 150.0;

#[derive(Clone, Serialize, Deserialize)]
pub struct Landmarks {
    /// With the milepost and the class.
    pub roads: Vec<(LonLat, f64, u8)>,
    /// With the month.
    pub crashes: Vec<(LonLat, u32)>,
    /// By the attribute's name. Each is the middle of a stretch with one value.
    pub values: BTreeMap<String, Vec<(LonLat, f64)>>,
}

/// Months since the year 0. A crash with only a year is put in its January.
pub fn month_of(crash: &Crash) -> u32 {
    u32::from(crash.year) * 12 + u32::from(crash.month.saturating_sub(1))
}

/// One crash for each segment and month, since a pile that is put right is one correction.
pub fn unpiled(roads: &Roads, segments: Segments) -> Vec<&Crash> {
    let mut crashes = Vec::from_iter(roads.crashes.on(segments));
    crashes.sort_by_key(|crash| (crash.segment, month_of(crash)));
    crashes.dedup_by_key(|crash| (crash.segment, month_of(crash)));
    crashes
}

/// Evenly through the network's order.
fn sample<T>(items: &[T]) -> impl Iterator<Item = &T> {
    let size = SAMPLE.min(items.len());
    (0..size).map(move |at| &items[(2 * at + 1) * items.len() / (2 * size)])
}

impl Landmarks {
    pub fn of(roads: &Roads) -> Self {
        let network = &roads.network;
        let all: Vec<SegmentId> = network.segments.ids().iter().collect();
        let place = |at: Position| network.point_at(at).map(|degrees| rounded(degrees, 5));
        let road = |&at: &SegmentId| {
            let middle = network.middle_of(at);
            (
                place(middle),
                rounded(network.run_of(at).mp_at(middle.along_ft), 2),
                network.types[at].class as u8,
            )
        };
        let crash = |crash: &&Crash| (place(crash.position(network)), month_of(crash));
        let values = |attribute: Attribute| {
            let value = |at: &SegmentId| given(roads, attribute, *at);
            let on_runs = network.runs.iter().map(|run| &all[run.segments.indices()]);
            let stretches = on_runs.flat_map(|own| own.chunk_by(|a, b| value(a) == value(b)));
            // A lone segment is a blend of its neighbors.
            let middles = stretches.filter(|same| same.len() > 1).map(|same| same[same.len() / 2]);
            let middles: Vec<_> =
                middles.filter_map(|at| Some((at, value(&at).filter(|&value| value > 0.0)?))).collect();
            let marks =
                sample(&middles).map(|&(at, value)| (place(network.middle_of(at)), rounded(value, 2)));
            (!middles.is_empty()).then(|| (attribute.name().to_owned(), marks.collect()))
        };
        Self {
            roads: sample(&all).map(road).collect(),
            crashes: sample(&unpiled(roads, network.segments.ids())).map(crash).collect(),
            values: Attribute::ALL
                .into_par_iter()
                .filter(|&attribute| roads.roadway.may_have(attribute, Origin::Measured))
                .filter_map(values)
                .collect(),
        }
    }
}

/// As a layer's column gives it.
pub fn given(roads: &Roads, attribute: Attribute, at: SegmentId) -> Option<f64> {
    roads.roadway.measured(attribute, at).filter(|_| roads.roadway.origin(attribute, at) == Origin::Measured)
}

/// The nearest road to a landmark, if one is still there.
pub fn road_at(roads: &Roads, place: LonLat) -> Option<Position> {
    roads.network.finder().near(place, SAME_PLACE_FT).first().map(|hit| hit.position)
}

/// Whether a crash of that month is still there, on any of the roads.
pub fn has_crash(roads: &Roads, place: LonLat, month: u32) -> bool {
    let is_near = |Position { run, along_ft }| {
        let span_ft = along_ft - SAME_PLACE_FT..along_ft + SAME_PLACE_FT;
        let segments: Segments = roads.network.segments_on(&Stretch { run, span_ft: span_ft.clone() });
        roads.crashes.on(segments).any(|crash| month_of(crash) == month && span_ft.contains(&crash.along_ft))
    };
    roads.network.finder().near(place, SAME_PLACE_FT).iter().any(|hit| is_near(hit.position))
}
