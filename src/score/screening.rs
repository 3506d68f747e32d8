//! Everything known about a screened network.

use std::{ops::Range, sync::LazyLock};

use super::{Hotspots, Index, Ranking, SegmentScore, Status, cable::CableScores, prediction::Prediction};
use crate::{
    base::attribute::Attribute,
    join::{
        Findings, barriers::Barriers, crashes::Crashes, curves::RoadCurves, roadside::RoadsideObject,
        roadway::Roadway,
    },
    network::{Network, Stretch},
    project::Project,
    read::layer::Layer,
};

pub struct Screening {
    pub project: Project,
    pub index: Index,
    pub network: Network,
    /// The roads' attributes; `Run::row_at` gives the row at a position.
    pub roads: Layer,
    pub roadway: Roadway,
    /// Derived from the centerline.
    pub curves: RoadCurves,
    /// What the inventories' `treatments` say is already in place, by run.
    pub installed: Vec<(Stretch, String)>,
    pub crashes: Crashes,
    pub barriers: Barriers,
    /// In order along the network.
    pub objects: Vec<RoadsideObject>,
    /// One a segment.
    pub scores: Vec<SegmentScore>,
    pub prediction: Prediction,
    pub cable: CableScores,
    pub ranking: Ranking,
    pub hotspots: Hotspots,
    pub findings: Findings,
}

impl Screening {
    /// `None` unless the segment is scored.
    pub fn score(&self, segment: usize) -> Option<&SegmentScore> {
        Some(&self.scores[segment]).filter(|score| score.status.is_scored())
    }

    pub fn route_id(&self, segment: usize) -> &str {
        self.network.route_id(self.network.segments[segment].run)
    }

    /// A text field of the roads layer, such as `name` or `surface`, at a segment's midpoint.
    pub fn road_text(&self, field: &str, segment: usize) -> Option<&str> {
        let column = self.roads.texts(field)?;
        let row = self.network.run_of(segment).row_at(self.network.segments[segment].middle_ft());
        Some(column.get(row)).filter(|text| !text.is_empty())
    }

    pub fn x_crash(&self, segment: usize) -> Option<f64> {
        self.score(segment).map(|score| self.index.x_crash(score.crash_rate.into()))
    }

    pub fn x_traffic(&self, segment: usize) -> Option<f64> {
        let value = |attribute| self.roadway.value(attribute, segment);
        self.score(segment).map(|_| self.index.x_traffic(value(Attribute::Aadt), value(Attribute::TruckPct)))
    }

    /// The rows of the crashes behind a segment's `crash_rate`, in order along the road.
    pub fn window_rows(&self, segment: usize) -> impl Iterator<Item = usize> {
        let window_ft = self.network.window_ft(segment, self.project.settings.study.window_mi);
        let inside = self.network.run_of(segment).counting_span(&window_ft);
        let near = self.crashes.rows_on(self.network.around(segment, &window_ft));
        near.iter().map(|&row| row as usize).filter(move |&row| {
            let crash = &self.crashes.rows[row];
            inside.contains(&crash.along_ft) && self.score(crash.segment as usize).is_some()
        })
    }

    /// The inputs to the index that come from defaults, comma-separated.
    pub fn assumed(&self, segment: usize) -> &'static str {
        const INPUTS: usize = Attribute::INDEX_INPUTS.len();
        // Every combination is spelt out once, not once a segment.
        static LISTS: LazyLock<Vec<String>> = LazyLock::new(|| {
            let names = Attribute::INDEX_INPUTS.map(Attribute::name).into_iter().chain(["crash_rate"]);
            let list = |set: usize| {
                names
                    .clone()
                    .enumerate()
                    .filter(|(bit, _)| set >> bit & 1 == 1)
                    .map(|(_, name)| name)
                    .collect::<Vec<_>>()
                    .join(",")
            };
            (0..2 << INPUTS).map(list).collect()
        });
        let bit =
            |(bit, input): (usize, Attribute)| usize::from(self.roadway.is_assumed(input, segment)) << bit;
        let mut set: usize = Attribute::INDEX_INPUTS.into_iter().enumerate().map(bit).sum();
        if self.scores[segment].status == Status::NoAadt {
            set &= !(1 << Attribute::Aadt as usize);
        }
        &LISTS[set | usize::from(self.crashes.years.is_none()) << INPUTS]
    }

    /// The length-weighted mean of a value over the segments that have one.
    pub fn mean(&self, segments: Range<usize>, value: impl Fn(usize) -> Option<f64>) -> Option<f64> {
        let known = segments.filter_map(|segment| {
            Some((
                value(segment).filter(|value| !value.is_nan())?,
                self.network.segments[segment].length_mi(),
            ))
        });
        let (total, miles) =
            known.fold((0.0, 0.0), |sums, (value, miles)| (sums.0 + value * miles, sums.1 + miles));
        (miles > 0.0).then(|| total / miles)
    }

    /// Crashes per million vehicle-miles on the scored ones among `segments`.
    pub fn crash_rate(&self, segments: impl Iterator<Item = usize>) -> Option<f64> {
        let (mut count, mut daily_miles) = (0, 0.0);
        for segment in segments.filter(|&segment| self.score(segment).is_some()) {
            count += self.crashes.rows_on(segment..segment + 1).len();
            daily_miles +=
                self.roadway.value(Attribute::Aadt, segment) * self.network.segments[segment].length_mi();
        }
        self.crashes
            .year_count()
            .filter(|_| daily_miles > 0.0)
            .map(|years| count as f64 / (daily_miles * 365.0 * years / 1e6))
    }

    /// The measured road features of a stretch, each with the mean that it adds to G above its own
    /// minimum, largest first.
    pub fn factor_points(&self, segments: Range<usize>) -> Vec<(Attribute, f64)> {
        let added = |attribute: Attribute| {
            let factor = &self.index.factors[attribute as usize];
            let above_least = |segment| {
                Some(
                    self.roadway
                        .measured(attribute, segment)
                        .map_or(0.0, |value| factor.points(value) - factor.limits[0]),
                )
            };
            Some((attribute, self.mean(segments.clone(), above_least).filter(|&points| points > 1e-4)?))
        };
        let mut points: Vec<(Attribute, f64)> = Attribute::FACTORS.into_iter().filter_map(added).collect();
        points.sort_by(|a, b| b.1.total_cmp(&a.1));
        points
    }
}
