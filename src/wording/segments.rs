//! What is said of a segment.

use super::advice::{COUNT_IT, NOTICEABLE_DEGREE, advice, prompts};
use super::common::{SET_ASIDE, expectation, field_in_words, traffic, unranked, why};
use super::sentence::{Sentence, Wording};
use crate::base::{attribute::Attribute, road_type::RoadKind, words::grouped};
use crate::model::Status;
use crate::rank::Screening;

pub fn of_segments(screening: &Screening) -> Wording {
    let a = &screening.assessment;
    let is = |status: Status, sentence: Sentence| sentence.when("status", status.name());
    Wording::of_scored_sites(a)
        .say(standing(screening))
        .say([why("Its crash risk index is {cri}, and {cri_mile} over its window, on a scale of 0 to 1.")])
        .say(Attribute::FACTORS.map(top_factor))
        .say([why("The road around it has {crash_rate} crashes per million vehicle-miles.")
            .above("crash_rate", 0.0)])
        .say(traffic())
        .say(expectation())
        .with_risk_factors(&a.systemic.segments)
        .say([
            is(Status::OtherOwner, advice("Refer it to its owner.")),
            is(Status::LikelyBusy, advice(COUNT_IT)),
            is(Status::NoAadt, advice(COUNT_IT)),
        ])
        .say(prompts(&["top_factor", "risk_factor_names"]))
}

/// Why it has its rank, or has none.
fn standing(screening: &Screening) -> Vec<Sentence> {
    let settings = &screening.assessment.config.settings;
    let (study, most) = (&settings.study, grouped(settings.study.max_aadt, 0));
    let is = |status: Status, sentence: Sentence| sentence.when("status", status.name());
    let freeway = RoadKind::Freeway.name();
    let by = field_in_words(screening, &settings.rank.by);
    let over =
        format!("It is not ranked, since its traffic is over the low-volume limit of {most} vehicles a day.");
    let mut sentences = vec![
        is(Status::Ranked, why(format!("Segments are ranked by {by}."))),
        is(Status::HighVolume, unranked(over)).unless("road_kind", freeway),
        is(Status::HighVolume, why("The low-volume limit is set by `study.max_aadt`."))
            .unless("road_kind", freeway),
        is(Status::HighVolume, unranked("It is not ranked, since it is a freeway."))
            .when("road_kind", freeway),
        is(Status::LikelyBusy, unranked(SET_ASIDE)),
        is(Status::OtherOwner, unranked("It is not ranked, since its owner, {owner}, is outside the study.")),
        is(Status::OtherOwner, unranked("It is not ranked, since its owner is unknown.")).without("owner"),
        is(Status::OtherOwner, why("Only the roads of the owners in `study.owners` are ranked.")),
        is(Status::NoAadt, unranked("It has no score, since it has no traffic count.")),
        is(Status::NoAadt, why("Give a count in a layer, or set `traffic.estimate` or `defaults.aadt`.")),
    ];
    for kind in RoadKind::NAMES {
        let (reason, setting) = match study.road_kinds.iter().any(|studied| studied.name() == kind) {
            true => ("it is near an intersection".into(), "`study.exclude_intersections` is on"),
            false => (
                format!("its kind of road ({kind}) is outside the study"),
                "`study.road_kinds` does not list its kind",
            ),
        };
        let both =
            [unranked(format!("It has no score, since {reason}.")), why(format!("The setting {setting}."))];
        sentences.extend(both.map(|sentence| is(Status::Excluded, sentence).when("road_kind", kind)));
    }
    sentences
}

fn top_factor(factor: Attribute) -> Sentence {
    let (label, name) = (factor.label(), factor.name());
    let sentence =
        why(format!("The road feature that adds most is its {label} ({{{name}}}{}).", unit(factor)))
            .when("top_factor", name);
    if factor == Attribute::CurveDegree { sentence.above(name, NOTICEABLE_DEGREE) } else { sentence }
}

/// What follows a road feature's value.
pub fn unit(factor: Attribute) -> &'static str {
    match factor {
        Attribute::CurveDegree => " degrees",
        Attribute::VcurveLengthFt => " ft long",
        Attribute::GradePct => "%",
        Attribute::DrivewaysPerMi => " a mile",
        Attribute::SideSlope | Attribute::FixedObjects => " of 3",
        _ => " ft",
    }
}
