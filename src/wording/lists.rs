//! What is said of the sites of each list.

use super::advice::{COUNT_IT, NOTICEABLE_DEGREE, advice, prompts};
use super::common::{SET_ASIDE, assumed, expectation, field_in_words, input_labels, traffic, unranked, why};
use super::roadside;
use super::sentence::{Sentence, Wording};
use crate::base::attribute::{Attribute, Origin};
use crate::model::{Assessment, high_injury::SeverityBasis};
use crate::rank::{Screening, SiteField, lists::List, spec::ListSpec};

/// By the name that `flags` gives each.
pub const CURVE_FLAGS: [(&str, &str); 3] = [
    ("after_straight", "It is sharp, and follows a long straight."),
    ("intersection", "It has an intersection on it."),
    ("past_crest", "It lies just past a crest."),
];

pub fn of_list(screening: &Screening, spec: &ListSpec) -> Wording {
    let a = &screening.assessment;
    let start = Wording::of_scored_sites(a);
    match List::ALL.into_iter().find(|list| list.name() == spec.name) {
        Some(List::Intersections) => intersections(start, a),
        Some(List::Curves) => curves(start, a),
        Some(List::HighInjury) => high_injury(start, a),
        Some(List::Guardrail) => roadside::of_rails(start),
        Some(List::Unshielded) => roadside::of_hazards(start),
        None if spec.name == screening.hotspot_listing().spec.name => hotspots(start, screening),
        None => count_first(start),
    }
}

fn hotspots(start: Wording, screening: &Screening) -> Wording {
    let settings = &screening.assessment.config.settings;
    let by = field_in_words(screening, &settings.hotspots.by);
    let is_by = |field: &&&SiteField| field.spec.name == settings.hotspots.by;
    let meaning = match screening.segments.fields.iter().find(is_by) {
        Some(field) if field.spec.is_count => {
            format!("the {by} in its worst {} mi", settings.study.window_mi)
        }
        _ => format!("how far its {by} peaks above the threshold for a hot spot"),
    };
    let score = format!("Its score, which sets the order of the hot spots, is {{score}}. That is {meaning}");
    let features = || why("The road features that add most: {main_factors|labels}.");
    start
        .labeling("main_factors", input_labels())
        .say([
            why(format!("It stands out from the other ranked roads by its {by}.")),
            why(format!("{score}.")).without("busy_pct"),
            why(format!("{score}, times the chance that it is a low-volume road.")).with("busy_pct"),
            why("Its one-mile index peaks at {cri_peak}, on a scale of 0 to 1."),
            features().above("curve_degree", NOTICEABLE_DEGREE),
            features().not_above("curve_degree", NOTICEABLE_DEGREE).omitting(Attribute::CurveDegree.name()),
            why("It has {crash_rate} crashes per million vehicle-miles.").above("crash_rate", 0.0),
            why("Its rank leaves out {crashes_spill_over|crashes} where it meets a busy road.")
                .above("crashes_spill_over", 0.0),
        ])
        .say(traffic())
        .say(expectation())
        .say([advice("Look at {look_at}.")])
        .say(prompts(&["main_factors"]))
}

fn count_first(start: Wording) -> Wording {
    start
        .say([why(SET_ASIDE)])
        .say(traffic())
        .say([
            why("It is either much busier than that estimate, or very dangerous."),
            why("Such roads are listed by their fatal and serious crashes, and then by all."),
            advice(COUNT_IT),
        ])
        .say(prompts(&[]))
}

/// `low` is the field of the lower end of that road's interval.
fn crossing_traffic(road: &str, low: &'static str) -> [Sentence; 3] {
    let counted = Origin::Measured.of_traffic();
    let about = format!("The {road} road carries about {{aadt_{road}|rough}} vehicles a day");
    [
        why(format!("The {road} road carries {{aadt_{road}}} vehicles a day.")).when("aadt_source", counted),
        why(format!("{about} (four times in five, from {{{low}|rough}} to {{aadt_{road}_high|rough}}).")),
        why(format!("{about}.")).unless("aadt_source", counted).without(low),
    ]
}

fn intersections(start: Wording, a: &Assessment) -> Wording {
    let model = a.prediction.intersections.description();
    start
        .say([
            why("Intersections are ranked by the crashes that they can expect, from their traffic, layout and record.").with("rank"),
            unranked("It is not ranked, since none of its roads is the agency's own, or its record is suspect.").without("rank").with("expected"),
            unranked("It is not ranked, since one of its roads has no traffic count.").without("expected"),
            why("Give a count in a layer, or set `traffic.estimate`.").without("expected"),
        ])
        .say(expectation())
        .say([
            why("It has {legs} legs."),
        ])
        .say(crossing_traffic("major", "aadt_major_low"))
        .say(crossing_traffic("minor", "aadt_minor_low"))
        .say([
            why("Control: {control|labels}.").unless("assumed", "control"),
            why("Control: {control|labels} (assumed).").when("assumed", "control"),
            why("It is lit.").above("lit", 0.0),
            why("It is unlit.").with("lit").not_above("lit", 0.0),
            why("It is {skew_deg|whole}° off square.").above("skew_deg", 10.0),
            assumed("They are likely from {expected_low} to {expected_high} a year."),
            assumed(format!("The prediction is from {model}.")).with("expected"),
        ])
        .with_risk_factors(&a.systemic.intersections)
        .say(prompts(&["risk_factor_names"]))
        .say([advice("Check the signs, markings and sight lines on each approach.")])
}

fn curves(start: Wording, a: &Assessment) -> Wording {
    let speeds = |note: &str| {
        why(format!(
            "Drivers come at {{approach_mph}} mph{note}, and its advisory speed is about {{advisory_mph}} mph."
        ))
    };
    start
        .say([
            why("Curves are ranked by the crashes that they can expect, apart from any at intersections.")
                .with("rank"),
            unranked("It is not ranked, since it is gentle or its road is not ranked.").without("rank"),
        ])
        .say(expectation())
        .say([
            why("It turns {deflection_deg|whole}° in {length_ft|whole} ft."),
            why("A layer lists these {length_ft|whole} ft of winding road as one curve.")
                .without("deflection_deg"),
        ])
        .say(CURVE_FLAGS.map(|(flag, words)| why(words).when("flags", flag)))
        .say([
            speeds(" (assumed)").when("assumed", "approach_mph"),
            speeds("").unless("assumed", "approach_mph"),
        ])
        .say(traffic())
        .say([
            assumed(
                "The advisory speed is an estimate from the radius; posting one takes an engineering study.",
            ),
            advice("The MUTCD suggests no signs for this curve.").without("signs"),
            advice("The MUTCD suggests: {signs}.").not_above("signs_optional", 0.0),
            advice("The MUTCD suggests: {signs}. They are optional on a low-volume or local road.")
                .above("signs_optional", 0.0),
        ])
        .with_risk_factors(&a.systemic.curves)
        .say(prompts(&["risk_factor_names", "flags"]))
}

fn high_injury(start: Wording, a: &Assessment) -> Wording {
    let crashes = match SeverityBasis::of(&a.roads) {
        SeverityBasis::Severe => "fatal or serious crashes",
        SeverityBasis::All => "crashes of any severity",
    };
    start
        .say([
            why(format!("Corridors are ranked by the {crashes} that they can expect a mile.")),
            why("This one had {crashes_severe} in {length_mi} miles, and can expect {expected_severe} a year.").with("crashes_severe"),
            why("This one can expect {expected_severe} a year.").without("crashes_severe"),
            assumed("Expected crashes are a model's estimate."),
        ])
        .say(traffic())
        .say(prompts(&[]))
}
