//! Scores every segment: the index, its parts, its range and its windows.

use rayon::prelude::*;

use super::index::Index;
use crate::base::{attribute::Attribute, id::SegmentId};
use crate::join::Roads;
use crate::network::Run;
use crate::project::settings::Study;
use crate::sites::window::Windows;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Status {
    Ranked,
    HighVolume,
    #[default]
    NoAadt,
    Excluded,
}

impl Status {
    /// In the order of the variants.
    pub const NAMES: [&str; 4] = ["ranked", "high_volume", "no_aadt", "excluded"];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub fn is_scored(self) -> bool {
        matches!(self, Self::Ranked | Self::HighVolume)
    }
}

/// A score in ten-thousandths. Ranks go by these, so they can be checked from the output.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score(pub u16);

impl Score {
    fn new(value: f64) -> Self {
        // The nudge keeps an exact half, which round inputs often give, from turning on noise.
        Self((value * 1e4 + 0.500_01) as u16)
    }

    pub fn value(self) -> f64 {
        f64::from(self.0) / 1e4
    }
}

/// The figures mean nothing unless the status is scored.
#[derive(Debug, Clone, Copy, Default)]
pub struct SegmentScore {
    pub status: Status,
    /// The road feature that adds most above its own minimum.
    pub top_factor: Option<Attribute>,
    pub cri: Score,
    pub cri_mile: Score,
    pub x_geometry: Score,
    pub cri_low: Score,
    pub cri_high: Score,
    /// Crashes per million vehicle-miles in the window. NaN without a crash layer.
    pub crash_rate: f32,
}

pub struct Scorer<'a> {
    pub index: &'a Index,
    pub study: &'a Study,
    pub roads: &'a Roads,
}

impl Scorer<'_> {
    pub fn score_all(&self) -> Vec<SegmentScore> {
        let mut scores = vec![SegmentScore::default(); self.roads.network.segments.len()];
        let default_points = Attribute::FACTORS.map(|factor| {
            self.index.factors[factor as usize].points(self.roads.roadway.default_value(factor))
        });
        let parts = self.roads.network.split_by_run(&mut scores);
        self.roads
            .network
            .runs
            .par_iter()
            .zip(parts)
            .for_each(|(run, scores)| self.score_run(run, &default_points, scores));
        scores
    }

    fn status(&self, segment: SegmentId) -> Status {
        match self.roads.roadway.value(Attribute::Aadt, segment) {
            aadt if aadt.is_nan() => Status::NoAadt,
            _ if self.study.exclude_intersections && self.roads.roadway.near_intersection[segment] => {
                Status::Excluded
            }
            aadt if aadt > self.study.max_aadt + 1e-3 => Status::HighVolume,
            _ => Status::Ranked,
        }
    }

    fn score_run(&self, run: &Run, default_points: &[f64; 8], scores: &mut [SegmentScore]) {
        let statuses: Vec<Status> = run.segments.iter().map(|segment| self.status(segment)).collect();
        let counts = |segment: SegmentId| statuses[segment - run.segments.start].is_scored();
        let windows = Windows { roads: self.roads, length_mi: self.study.window_mi, counts };
        let mut cri = vec![0.0; scores.len()];
        for (offset, crash_rate) in windows.rates(run).into_iter().enumerate() {
            scores[offset].status = statuses[offset];
            if statuses[offset].is_scored() {
                cri[offset] = self.score_segment(
                    run.segments.start + offset,
                    crash_rate,
                    default_points,
                    &mut scores[offset],
                );
            }
        }
        let means = windows.means(run, |segment| cri[segment - run.segments.start]);
        scores.iter_mut().zip(means).for_each(|(score, mean)| score.cri_mile = Score::new(mean));
    }

    /// Fills in the score and returns the index unrounded.
    fn score_segment(
        &self,
        segment: SegmentId,
        crash_rate: f64,
        default_points: &[f64; 8],
        score: &mut SegmentScore,
    ) -> f64 {
        let (index, roadway) = (self.index, &self.roads.roadway);
        // G as used, and the least and the most that it could be.
        let mut g = [0.0; 3];
        let mut most_added = 1e-6;
        for (attribute, factor) in Attribute::FACTORS.into_iter().zip(&index.factors) {
            let measured = roadway.measured(attribute, segment).map(|value| factor.points(value));
            let points = measured.unwrap_or(default_points[attribute as usize]);
            let [low, high] = measured.map_or(factor.limits, |points| [points; 2]);
            g = [g[0] + points, g[1] + low.min(points), g[2] + high.max(points)];
            // A default says nothing about this segment, so it is never the reason for a score.
            if measured.is_some() && points - factor.limits[0] > most_added {
                (most_added, score.top_factor) = (points - factor.limits[0], Some(attribute));
            }
        }
        let x_geometry = g.map(|g| index.model.geometry.of(g));
        let x_crash = index.x_crash(crash_rate);
        let x_traffic = index
            .x_traffic(roadway.value(Attribute::Aadt, segment), roadway.value(Attribute::TruckPct, segment));
        let aadt = roadway.measured(Attribute::Aadt, segment);
        let traffic_limits = index.x_traffic_limits(aadt, roadway.measured(Attribute::TruckPct, segment));
        // A rate over assumed traffic could be anything.
        let crash_limits =
            if crash_rate.is_nan() || aadt.is_none() && crash_rate > 0.0 { [0.0, 1.0] } else { [x_crash; 2] };
        let cri = index.cri(x_geometry[0], x_crash, x_traffic);
        score.cri = Score::new(cri);
        score.x_geometry = Score::new(x_geometry[0]);
        score.cri_low = Score::new(index.cri(x_geometry[1], crash_limits[0], traffic_limits[0]));
        score.cri_high = Score::new(index.cri(x_geometry[2], crash_limits[1], traffic_limits[1]));
        score.crash_rate = crash_rate as f32;
        cri
    }
}
