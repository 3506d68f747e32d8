//! Further screening measures. They are worked out on demand, so they take no memory.

use crate::{
    base::{attribute::Attribute, ground::FEET_PER_MILE},
    join::crashes::Crash,
    score::Screening,
};

/// Over the period, or over one year without crashes.
pub fn million_vehicle_miles(screening: &Screening, segment: usize) -> f64 {
    let daily =
        screening.roadway.value(Attribute::Aadt, segment) * screening.network.segments[segment].length_mi();
    daily * 365.0 * screening.crashes.year_count().unwrap_or(1.0) / 1e6
}

/// The rate that chance alone would rarely exceed, on `exposure` million vehicle-miles of average road.
pub fn critical_rate(screening: &Screening, average_rate: f64, exposure: f64) -> f64 {
    average_rate + screening.prediction.critical_z * (average_rate / exposure).sqrt() + 0.5 / exposure
}

/// A measure of the crashes behind a segment's `crash_rate`, and of that rate. It is zero where there are none.
fn of_window(
    screening: &Screening,
    segment: usize,
    measure: impl FnOnce(&mut dyn Iterator<Item = &Crash>, f64) -> Option<f64>,
) -> Option<f64> {
    let crash_rate = f64::from(screening.score(segment)?.crash_rate);
    if crash_rate.is_nan() || crash_rate == 0.0 {
        return (crash_rate == 0.0).then_some(0.0);
    }
    measure(&mut screening.window_rows(segment).map(|row| &screening.crashes.rows[row]), crash_rate)
}

/// Crashes a mile a year on the scored part of the window.
pub fn crash_density(screening: &Screening, segment: usize) -> Option<f64> {
    of_window(screening, segment, |crashes, _| {
        let window = screening.network.window_ft(segment, screening.project.settings.study.window_mi);
        let scored = screening.network.around(segment, &window).filter(|&at| screening.score(at).is_some());
        let spans = scored.map(|at| screening.network.segments[at].span_ft());
        let feet: f64 =
            spans.map(|span| (span.end.min(window.end) - span.start.max(window.start)).max(0.0)).sum();
        let miles = feet / FEET_PER_MILE;
        Some(crashes.count() as f64 / miles / screening.crashes.year_count()?)
    })
}

/// A crash of unknown severity counts as property damage only.
pub fn epdo_rate(screening: &Screening, segment: usize) -> Option<f64> {
    if !screening.crashes.has_severity {
        return None;
    }
    of_window(screening, segment, |crashes, crash_rate| {
        let weights = screening.prediction.epdo_weights;
        let weight =
            |crash: &Crash| weights[crash.severity.unwrap_or(crate::base::severity::Severity::O) as usize];
        let (total, count) =
            crashes.fold((0.0, 0.0), |(total, count), crash| (total + weight(crash), count + 1.0));
        Some(crash_rate * total / count)
    })
}

/// Against the average rate of the segment's own class of road.
pub fn critical_rate_ratio(screening: &Screening, segment: usize) -> Option<f64> {
    of_window(screening, segment, |crashes, crash_rate| {
        let average_rate = screening.prediction.class(screening.scores[segment].status)?.totals.crash_rate();
        Some(crash_rate / critical_rate(screening, average_rate, crashes.count() as f64 / crash_rate))
    })
}

pub fn excess(screening: &Screening, segment: usize) -> Option<f64> {
    Some(screening.prediction.expected(segment)? - screening.prediction.predicted(segment)?)
}

/// The level of service of safety, from 1 to 4.
pub fn service_level(screening: &Screening, segment: usize) -> Option<u8> {
    let prediction = &screening.prediction;
    let ratio = prediction.expected(segment)? / prediction.predicted(segment)?;
    let [low, high] = prediction.class(screening.scores[segment].status)?.service_limits;
    let passed = [low.min(1.0), 1.0, high.max(1.0)].into_iter().filter(|&limit| ratio > limit).count();
    screening.crashes.years.map(|_| 1 + passed as u8)
}
