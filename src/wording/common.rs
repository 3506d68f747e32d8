//! What is said alike of several kinds of site.

use super::sentence::{Sentence, Topic, Wording};
use crate::base::attribute::{Attribute, Origin};
use crate::base::words::grouped;
use crate::model::{Assessment, systemic::Factors};
use crate::rank::Screening;

/// By the name that `suspect` gives each.
pub const ANOMALIES: [(&str, &str); 3] = [
    ("step", "Its yearly crashes change so abruptly that the records may be at fault."),
    ("pile", "Many crashes lie on one point here, which may be where unplaced ones were put."),
    ("mislocated", "Most of its crashes were placed here by milepost, but have coordinates far away."),
];

/// By the name that `assumed` gives each, besides the index's inputs.
const ASSUMPTIONS: [(&str, &str); 10] = [
    ("offset_ft", "an offset just beyond the shoulder"),
    ("traveled_way", "the width of the traveled way"),
    ("fill_height_ft", "that the fill is high"),
    ("no_rail", "that no rail stands there"),
    ("crash_rate", "crash rate"),
    ("control", "a stop on the minor road"),
    ("lit", "no lighting"),
    ("model", "a published model that was fitted to no intersection like this one"),
    ("superelevation", "the cross slope"),
    ("approach_mph", "the approach speed"),
];

pub const SET_ASIDE: &str =
    "It is not ranked, since it has too many crashes for its estimated traffic, and so is likely busy.";

pub fn why(words: impl Into<String>) -> Sentence {
    Sentence::new(Topic::Why, words)
}

pub fn assumed(words: impl Into<String>) -> Sentence {
    Sentence::new(Topic::Assumed, words)
}

pub fn unranked(words: impl Into<String>) -> Sentence {
    Sentence::new(Topic::Unranked, words)
}

/// Only a count is stated as a fact.
pub fn traffic() -> [Sentence; 4] {
    let from = |origin: Origin, words: &str| why(words).when("aadt_source", origin.of_traffic());
    [
        from(Origin::Measured, "It carries {aadt} vehicles a day."),
        from(
            Origin::Estimated,
            "It carries about {aadt|rough} vehicles a day (four times in five, from {aadt_low|rough} to {aadt_high|rough}).",
        ),
        from(Origin::Estimated, "It carries about {aadt|rough} vehicles a day.").without("aadt_low"),
        from(Origin::Assumed, "It is assumed to carry about {aadt|rough} vehicles a day."),
    ]
}

pub fn expectation() -> [Sentence; 2] {
    [
        why("It can expect {expected|yearly}, against {predicted} at places like it."),
        why("It can expect {expected|yearly}.").without("predicted"),
    ]
}

pub fn input_labels() -> [(&'static str, &'static str); Attribute::INDEX_INPUTS.len()] {
    Attribute::INDEX_INPUTS.map(|input| (input.name(), input.label()))
}

/// A segment field in words, as in "ranked by expected crashes a year".
pub fn field_in_words(screening: &Screening, name: &str) -> String {
    let field = screening.segments.fields.iter().find(|field| field.spec.name == name);
    field.map_or_else(|| name.replace('_', " "), |field| field.spec.label.to_lowercase())
}

impl Wording {
    /// The cautions and assumptions that any scored site may have. Each needs its own fields, so few apply to all.
    pub(super) fn of_scored_sites(a: &Assessment) -> Self {
        let most = grouped(a.config.settings.study.max_aadt, 0);
        let from = |words: &str, origin: Origin| assumed(words).when("aadt_source", origin.of_traffic());
        let cautions =
            ANOMALIES.map(|(name, words)| Sentence::new(Topic::Caution, words).when("suspect", name));
        Self::default().say([Sentence::new(Topic::Caution, "From the agency: {notes}")]).say(cautions).labeling("assumed", ASSUMPTIONS.into_iter().chain(input_labels())).say([
            from("Its traffic is counted.", Origin::Measured),
            from("Its traffic is a default, not a count.", Origin::Assumed),
            from("Its traffic is estimated, not counted.", Origin::Estimated),
            assumed(format!("Given its crashes, the chance that it carries over {most} a day is {{busy_pct|whole}}%.")),
            assumed("Assumed, for want of data: {assumed|labels}."),
            assumed("Measuring what is assumed or estimated could put the index anywhere from {cri_low} to {cri_high}.")
                .above_field("cri_high", "cri_low"),
            assumed("Expected crashes are a model's estimate.").with("expected"),
        ])
    }

    pub(super) fn with_risk_factors(self, factors: &Factors) -> Self {
        let basis =
            if factors.are_local() { "" } else { " (published ones, since the crashes are too few to test)" };
        let labels = factors.factors.iter().map(|factor| (factor.name.as_str(), factor.label.as_str()));
        self.labeling("risk_factor_names", labels)
            .say([why(format!("Risk factors{basis}: {{risk_factor_names|labels}}."))])
    }
}
