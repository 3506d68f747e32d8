//! One hot spot's sheet: the thesis' chart by milepost, and what drives the index.

use serde_json::{Value, json};

use super::map;
use crate::base::attribute::Attribute;
use crate::base::id::SegmentId;
use crate::model::Assessment;
use crate::rank::Screening;
use crate::rank::fields::hotspots;
use crate::sites::Site;
use crate::summary::hotspot_profile::{FeatureSpread, HotspotProfile};
use crate::table::output_layer::Row;
use crate::wording::{Topic, Wording};
use crate::write::chart::Chart;

const CHART_PIXELS: [f64; 2] = [420.0, 180.0];
const MOST_POINTS: usize = 400;

pub fn describe(screening: &Screening, spot: Site, fields: &Row, wording: &Wording) -> Value {
    let profile = HotspotProfile::of(&screening.assessment, spot.segments);
    json!({
        "charts": charts(&screening.assessment, &profile, spot),
        "map": map::of_corridor(screening, profile.with_approaches, spot),
        "features": Value::from_iter(profile.features.iter().map(in_words)),
        "story": wording.tell(&not_in_table(fields), &[Topic::Why, Topic::Assumed]),
        "advice": wording.tell(fields, &[Topic::Advice]),
    })
}

/// Without the fields that the sheet's table gives, so that their sentences are left out.
fn not_in_table(fields: &Row) -> Row {
    let mut fields = fields.clone();
    fields.retain(|name, _| !["cri_peak", "main_factors", "crash_rate", "aadt"].contains(&name.as_str()));
    fields
}

fn charts(a: &Assessment, profile: &HotspotProfile, spot: Site) -> Vec<String> {
    let (segments, shown) = (&a.roads.network.segments, profile.with_approaches);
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
    let rate = profile.mile_rate.map(|rate| {
        chart("Crash rate", "Per million vehicle-miles")
            .line(
                "One-mile rate",
                scored().map(|(segment, score)| [milepost(segment), score.crash_rate.into()]),
            )
            .dashed("Corridor mean", level(rate))
    });
    [index].iter().chain(&rate).map(Chart::svg).collect()
}

fn in_words(&FeatureSpread { feature, mean, least, most, share_pct }: &FeatureSpread) -> String {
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
