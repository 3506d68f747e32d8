//! One hot spot's sheet: the thesis' chart by milepost, and what drives the score.

use serde_json::{Value, json};

use super::map;
use crate::base::attribute::Attribute;
use crate::base::id::{SegmentId, Segments};
use crate::score::{Assessment, Screening, SegmentScore, measures::hotspots};
use crate::sites::Site;
use crate::write::chart::Chart;

const CHART_PIXELS: [f64; 2] = [470.0, 250.0];
const MOST_POINTS: usize = 400;

pub fn describe(screening: &Screening, spot: Site) -> Value {
    let (Assessment { project, roads, scores, .. }, segments) = (&screening.assessment, spot.segments);
    let mean = |part: fn(&SegmentScore) -> f64| roads.mean(segments, |segment| scores.get(segment).map(part));
    let is_assumed =
        |input: &Attribute| segments.iter().all(|segment| roads.roadway.is_assumed(*input, segment));
    let features = scores.factor_points(roads, segments).into_iter().take(3);
    // A window's length of road shows at each end.
    let approach = (project.settings.study.window_mi / project.settings.study.segment_mi).round() as usize;
    let shown = segments.widened(approach, roads.network.run_of(spot.first()).segments);
    json!({
        "charts": charts(&screening.assessment, shown, spot),
        "map": map::of_corridor(screening, shown, spot),
        "features": features.map(|(feature, _)| describe_feature(&screening.assessment, feature, segments)).collect::<Vec<_>>(),
        "assumed": Attribute::INDEX_INPUTS.into_iter().filter(is_assumed).map(Attribute::label).collect::<Vec<_>>(),
        "low": mean(|score| score.cri_low.value()),
        "high": mean(|score| score.cri_high.value()),
    })
}

fn charts(a: &Assessment, shown: Segments, spot: Site) -> Vec<String> {
    let segments = &a.roads.network.segments;
    let milepost =
        |segment: SegmentId| f64::midpoint(segments[segment].start_mp(), segments[segment].end_mp());
    let scored = || {
        let thinned = shown.iter().step_by(shown.len().div_ceil(MOST_POINTS));
        thinned.filter_map(|segment| Some((segment, a.scores.get(segment)?)))
    };
    let band = scored().map(|(segment, score)| {
        let (middle, margin) = (score.cri_mile.value(), a.scores.margin_95(&a.roads, segment));
        [milepost(segment), (middle - margin).max(0.0), middle + margin]
    });
    let level = |value: f64| spot.mileposts(&a.roads.network).map(|mp| [mp, value]);
    let chart =
        |title, y_label| Chart::new(title, "Milepost", y_label).sized(CHART_PIXELS[0], CHART_PIXELS[1]);
    let index = chart("Crash risk index", "Index")
        .line("One-mile index", scored().map(|(segment, score)| [milepost(segment), score.cri_mile.value()]))
        .band("95% band", band)
        .dashed("Corridor mean", level(hotspots::mean(a, spot)));
    let mile_rate = |segment| Some(a.scores.get(segment)?.crash_rate.into());
    let rate = a.roads.mean(spot.segments, mile_rate).map(|rate| {
        chart("Crash rate", "Per million vehicle-miles")
            .line(
                "One-mile rate",
                scored().map(|(segment, score)| [milepost(segment), score.crash_rate.into()]),
            )
            .dashed("Corridor mean", level(rate))
    });
    [index].iter().chain(&rate).map(Chart::svg).collect()
}

fn describe_feature(a: &Assessment, feature: Attribute, segments: Segments) -> String {
    let measured = |segment| a.roads.roadway.measured(feature, segment);
    let present = || segments.iter().filter_map(measured).filter(|&value| value > 0.0);
    let (least, most) = (present().fold(f64::MAX, f64::min), present().fold(0.0, f64::max));
    let mean = a.roads.mean(segments, measured).unwrap_or_default();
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
