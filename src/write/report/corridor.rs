//! One hot spot's sheet: the thesis' chart by milepost, and what drives the score.

use std::ops::Range;

use serde_json::{Value, json};

use super::{features::INPUTS, map};
use crate::{
    base::attribute::Attribute,
    network::Stretch,
    score::{Screening, SegmentScore},
    write::chart::Chart,
};

const CHART_PIXELS: [f64; 2] = [470.0, 250.0];
const MOST_POINTS: usize = 400;
const NORMAL_95: f64 = 1.96;

pub fn describe(screening: &Screening, hotspot: usize) -> Value {
    let spot = &screening.hotspots.ranked[hotspot];
    let segments = || spot.segments.clone();
    let mean = |part: fn(&SegmentScore) -> f64| {
        screening.mean(segments(), |segment| screening.score(segment).map(part))
    };
    let is_assumed =
        |input: &Attribute| segments().all(|segment| screening.roadway.is_assumed(*input, segment));
    let features = screening.factor_points(segments()).into_iter().take(3);
    let shown = with_approaches(screening, segments());
    json!({
        "charts": charts(screening, shown.clone(), segments(), spot.mean),
        "map": map::of_corridor(screening, shown, segments()),
        "features": features.map(|(feature, _)| describe_feature(screening, feature, segments())).collect::<Vec<_>>(),
        "assumed": INPUTS.into_iter().filter(is_assumed).map(Attribute::label).collect::<Vec<_>>(),
        "low": mean(|score| score.cri_low.value()),
        "high": mean(|score| score.cri_high.value()),
    })
}

/// The hot spot and a window's length of road at each end.
fn with_approaches(screening: &Screening, spot: Range<usize>) -> Range<usize> {
    let (study, run) = (&screening.project.settings.study, &screening.network.run_of(spot.start).segments);
    let approach = (study.window_mi / study.segment_mi).round() as usize;
    spot.start.saturating_sub(approach).max(run.start)..(spot.end + approach).min(run.end)
}

fn charts(screening: &Screening, shown: Range<usize>, spot: Range<usize>, mean: f64) -> Vec<String> {
    let segments = &screening.network.segments;
    let milepost = |segment: usize| f64::midpoint(segments[segment].start_mp(), segments[segment].end_mp());
    let scored = || {
        let thinned = shown.clone().step_by(shown.len().div_ceil(MOST_POINTS));
        thinned.filter_map(|segment| Some((segment, screening.score(segment)?)))
    };
    let band = scored().map(|(segment, score)| {
        let (middle, margin) = (score.cri_mile.value(), margin_95(screening, segment));
        [milepost(segment), (middle - margin).max(0.0), middle + margin]
    });
    let level =
        |value: f64| [[segments[spot.start].start_mp(), value], [segments[spot.end - 1].end_mp(), value]];
    let chart =
        |title, y_label| Chart::new(title, "Milepost", y_label).sized(CHART_PIXELS[0], CHART_PIXELS[1]);
    let index = chart("Crash risk index", "Index")
        .line("One-mile index", scored().map(|(segment, score)| [milepost(segment), score.cri_mile.value()]))
        .band("95% band", band)
        .dashed("Corridor mean", level(mean));
    let mile_rate = |segment| Some(screening.score(segment)?.crash_rate.into());
    let rate = screening.mean(spot.clone(), mile_rate).map(|rate| {
        chart("Crash rate", "Per million vehicle-miles")
            .line(
                "One-mile rate",
                scored().map(|(segment, score)| [milepost(segment), score.crash_rate.into()]),
            )
            .dashed("Corridor mean", level(rate))
    });
    [index].iter().chain(&rate).map(Chart::svg).collect()
}

/// Half the width of the band. The thesis gives no formula; ours is the usual one for a mean, over
/// the scores in the segment's window.
fn margin_95(screening: &Screening, segment: usize) -> f64 {
    let network = &screening.network;
    let span_ft = network.window_ft(segment, screening.project.settings.study.window_mi);
    let window = network.segments_on(&Stretch { run: network.segments[segment].run, span_ft });
    let scores: Vec<f64> = window.filter_map(|segment| Some(screening.score(segment)?.cri.value())).collect();
    let count = scores.len() as f64;
    let mean = scores.iter().sum::<f64>() / count;
    let variance = scores.iter().map(|score| (score - mean).powi(2)).sum::<f64>() / (count - 1.0).max(1.0);
    NORMAL_95 * (variance / count).sqrt()
}

fn describe_feature(screening: &Screening, feature: Attribute, segments: Range<usize>) -> String {
    let measured = |segment| screening.roadway.measured(feature, segment);
    let present = || segments.clone().filter_map(measured).filter(|&value| value > 0.0);
    let (least, most) = (present().fold(f64::MAX, f64::min), present().fold(0.0, f64::max));
    let mean = screening.mean(segments.clone(), measured).unwrap_or_default();
    let share_pct = 100.0 * present().count() as f64 / segments.len() as f64;
    match feature {
        Attribute::CurveDegree => format!("curves on {share_pct:.0}% of it, the sharpest {most:.0}°"),
        Attribute::VcurveLengthFt if most > 0.0 => format!("crests and sags as short as {least:.0} ft"),
        Attribute::LaneWidthFt => format!("lanes {mean:.1} ft wide"),
        Attribute::GradePct => format!("grades up to {most:.1}%"),
        Attribute::ShoulderWidthFt => format!("shoulders {mean:.1} ft wide"),
        Attribute::DrivewaysPerMi => format!("{mean:.1} driveways a mile"),
        Attribute::SideSlope | Attribute::FixedObjects => format!("{} rated {mean:.1} of 3", feature.label()),
        _ => feature.label().into(),
    }
}
