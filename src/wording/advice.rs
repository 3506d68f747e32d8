//! What to look at on a visit. It names no work, which is the catalog's job.

use super::sentence::{Sentence, Topic};
use crate::base::attribute::Attribute;

pub const COUNT_IT: &str = "Count its traffic, and add the count to the traffic layer.";

const CHECK_CURVE: &str = "Check the curve's warning signs and surface.";
/// On a straight road, the feature that adds most may be a bend that no driver would notice.
pub const NOTICEABLE_DEGREE: f64 = 3.0;

/// Each prompt, after the index's inputs, the risk factors and the flags that call for it.
const PROMPTS: [(&[&str], &str); 13] = [
    (&["sharp_curve"], CHECK_CURVE),
    (&["lane_width_ft", "narrow_lanes"], "Check the width of the lanes, and their markings."),
    (&["shoulder_width_ft", "narrow_shoulders"], "Check the shoulders, and any drop at the pavement's edge."),
    (&["grade_pct", "steep_grade"], "Check the surface and the warning signs on the grade."),
    (&["driveways_per_mi", "many_driveways"], "Check the sight lines at driveways."),
    (&["side_slope", "steep_slopes"], "Check how steep the side slopes are, and whether they are shielded."),
    (&["fixed_objects", "roadside_objects"], "Check for objects near the road."),
    (&["vcurve_length_ft", "short_vertical_curve", "past_crest"], "Check the sight distance over the crest."),
    (&["after_straight"], "Check that drivers get early warning after the straight."),
    (&["intersection"], "Check the sight lines at the intersection on the curve."),
    (&["skewed"], "Check the sight lines across the skew."),
    (&["on_curve"], "Check that drivers on the curve can see the intersection in time."),
    (&["unlit"], "Check how well it can be seen at night."),
];

pub fn advice(words: impl Into<String>) -> Sentence {
    Sentence::new(Topic::Advice, words)
}

/// The prompts for what these fields list, between those about the crash record.
pub fn prompts(fields: &[&'static str]) -> Vec<Sentence> {
    let mut all = vec![advice("Check the crash records before spending anything.").with("suspect")];
    for field in fields {
        all.push(
            advice(CHECK_CURVE)
                .when(field, Attribute::CurveDegree.name())
                .above("curve_degree", NOTICEABLE_DEGREE),
        );
        for (features, words) in PROMPTS {
            all.extend(features.iter().map(|feature| advice(words).when(field, feature)));
        }
    }
    all.push(advice("Read the crash reports for a pattern.").above("crashes", 1.0).without("suspect"));
    all
}
