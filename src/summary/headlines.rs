//! The hot spots against the other ranked roads.

use std::collections::HashSet;

use serde::Serialize;

use crate::base::id::SegmentId;
use crate::model::{Assessment, SegmentScore};
use crate::rank::Screening;
use crate::sites::{Tally, divided::both_ways};

#[derive(Serialize)]
pub struct Group {
    miles: f64,
    crashes: usize,
    rate: Option<f64>,
    /// Fatal and serious injury crashes.
    severe: Option<usize>,
    /// Crashes a year.
    expected: f64,
}

impl Group {
    fn of(a: &Assessment, members: impl Iterator<Item = SegmentId> + Clone) -> Self {
        let tally = Tally::of(&a.roads, members.clone());
        Self {
            miles: tally.miles,
            crashes: tally.crashes,
            rate: tally.rate(),
            severe: tally.severe(),
            expected: a.prediction.expected_on(members).unwrap_or(0.0),
        }
    }
}

/// The sum of some rows of the list of hot spots. A row takes in the unranked gaps that it bridges,
/// and both directions of a divided highway, whose length it counts once.
#[derive(Serialize)]
struct Rows {
    count: usize,
    miles: f64,
    crashes: usize,
    /// Crashes a year.
    expected: f64,
}

impl Rows {
    /// Of all the ranked hot spots but the first `skipped`.
    fn after(screening: &Screening, skipped: usize) -> Self {
        let (a, spots) = (&screening.assessment, screening.hotspots.best().skip(skipped));
        let Group { crashes, expected, .. } =
            Group::of(a, spots.clone().flat_map(|spot| both_ways(&a.roads.network, spot.segments)));
        let miles = spots.clone().map(|spot| a.roads.network.miles(spot.segments)).sum();
        Self { count: spots.count(), miles, crashes, expected }
    }
}

#[derive(Serialize)]
pub struct Headlines {
    /// The ranked roads inside the hot spots, and those outside.
    hot: Group,
    other: Group,
    all_spots: Rows,
    /// How many hot spots the first page names, and the sum of the others.
    named: usize,
    unnamed_spots: Rows,
    suspect_spots: usize,
    /// The mean `cri_low`, `cri` and `cri_high`.
    index: [f64; 3],
}

impl Headlines {
    pub fn of(screening: &Screening, most_named: usize) -> Self {
        let Screening { assessment: a @ Assessment { roads, scores, .. }, hotspots, .. } = screening;
        let in_spots: HashSet<SegmentId> =
            hotspots.best().flat_map(|spot| both_ways(&roads.network, spot.segments)).collect();
        let (hot, other): (Vec<_>, Vec<_>) = scores.ranked().partition(|at| in_spots.contains(at));
        let named = hotspots.sound().len().min(most_named);
        let mean = |part: usize| {
            let of = |score: &SegmentScore| [score.cri_low, score.cri, score.cri_high][part].value();
            roads.mean(roads.network.segments.ids(), |at| {
                scores.get(at).filter(|_| scores.is_ranked(at)).map(of)
            })
        };
        Self {
            hot: Group::of(a, hot.iter().copied()),
            other: Group::of(a, other.iter().copied()),
            all_spots: Rows::after(screening, 0),
            named,
            unnamed_spots: Rows::after(screening, named),
            suspect_spots: hotspots.ranked_count - hotspots.sound().len(),
            index: [0, 1, 2].map(|part| mean(part).unwrap_or(0.0)),
        }
    }
}
