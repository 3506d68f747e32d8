//! The crash rate on ranked roads, by each road feature that was measured.

use rayon::prelude::*;
use serde::Serialize;

use super::findings::{Tally, ranked_segments};
use crate::{base::attribute::Attribute, score::Screening};

/// The index's inputs that are properties of the road.
pub const INPUTS: [Attribute; 10] = {
    let [a, b, c, d, e, f, g, h] = Attribute::FACTORS;
    [a, b, c, d, e, f, g, h, Attribute::Aadt, Attribute::TruckPct]
};
const MOST_CLASSES: usize = 5;
/// A fixed size, so that the sums do not depend on the number of threads.
const CHUNK_SEGMENTS: usize = 1 << 16;
/// Keeps a mean of equal values in the class that starts at that value.
const NOISE: f64 = 1e-3;

/// Each class's lowest value and its name.
#[rustfmt::skip]
fn classes(input: Attribute) -> &'static [(f64, &'static str)] {
    match input {
        Attribute::CurveDegree => &[(0.0, "straight"), (0.01, "under 5°"), (5.0, "5° to 10°"), (10.0, "10° to 20°"), (20.0, "20° or more")],
        Attribute::VcurveLengthFt => &[(0.0, "none"), (0.01, "under 200 ft"), (200.0, "200 to 400 ft"), (400.0, "400 to 700 ft"), (700.0, "700 ft or more")],
        Attribute::LaneWidthFt => &[(0.0, "under 10 ft"), (10.0, "10 ft"), (11.0, "11 ft"), (12.0, "12 ft or more")],
        Attribute::GradePct => &[(0.0, "under 2%"), (2.0, "2% to 4%"), (4.0, "4% to 6%"), (6.0, "6% or more")],
        Attribute::ShoulderWidthFt => &[(0.0, "under 2 ft"), (2.0, "2 to 4 ft"), (4.0, "4 to 6 ft"), (6.0, "6 ft or more")],
        Attribute::DrivewaysPerMi => &[(0.0, "under 1 a mile"), (1.0, "1 to 4"), (4.0, "4 to 7"), (7.0, "7 or more")],
        Attribute::SideSlope => &[(0.0, "flat"), (1.5, "moderate"), (2.5, "steep")],
        Attribute::FixedObjects => &[(0.0, "few"), (1.5, "some"), (2.5, "many")],
        Attribute::Aadt => &[(0.0, "under 300"), (300.0, "300 to 500"), (500.0, "500 to 700"), (700.0, "700 to 900"), (900.0, "900 or more")],
        Attribute::TruckPct => &[(0.0, "under 10%"), (10.0, "10% to 20%"), (20.0, "20% to 30%"), (30.0, "30% or more")],
        _ => &[],
    }
}

#[derive(Serialize)]
pub struct Feature {
    label: &'static str,
    /// Those that some road is in.
    classes: Vec<Class>,
}

#[derive(Serialize)]
struct Class {
    name: &'static str,
    miles: f64,
    crashes: usize,
    rate: f64,
}

type Tallies = [[Tally; MOST_CLASSES]; INPUTS.len()];

pub fn crash_rates(screening: &Screening) -> Vec<Feature> {
    let count = screening.scores.len();
    let chunk = |start: usize| tally(screening, start..count.min(start + CHUNK_SEGMENTS));
    let chunks: Vec<Tallies> = (0..count).into_par_iter().step_by(CHUNK_SEGMENTS).map(chunk).collect();
    let mut totals = Tallies::default();
    for chunk in &chunks {
        totals
            .as_flattened_mut()
            .iter_mut()
            .zip(chunk.as_flattened())
            .for_each(|(total, part)| total.add(part));
    }
    let class = |(&(_, name), tally): (&(f64, &'static str), Tally)| {
        Some(Class { name, miles: tally.miles, crashes: tally.crashes, rate: tally.rate(screening)? })
    };
    let feature = |(input, tallies): (Attribute, [Tally; MOST_CLASSES])| Feature {
        label: input.label(),
        classes: classes(input).iter().zip(tallies).filter_map(class).collect(),
    };
    INPUTS.into_iter().zip(totals).map(feature).collect()
}

fn tally(screening: &Screening, segments: std::ops::Range<usize>) -> Tallies {
    let mut tallies = Tallies::default();
    for segment in ranked_segments(screening, segments) {
        let tally = Tally::of(screening, segment);
        for (input, tallies) in INPUTS.into_iter().zip(&mut tallies) {
            if let Some(value) = screening.roadway.measured(input, segment) {
                let class = classes(input).iter().rposition(|&(lowest, _)| value + NOISE >= lowest);
                tallies[class.unwrap_or(0)].add(&tally);
            }
        }
    }
    tallies
}
