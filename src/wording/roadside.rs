//! What is said of rails and of unshielded hazards.

use super::advice::{NOTICEABLE_DEGREE, advice};
use super::common::{assumed, traffic, unranked, why};
use super::sentence::{Sentence, Topic, Wording};
use crate::model::roadside::{
    hazards::HazardKind,
    rail::{Concern, Doubt},
};

const NO_WARRANT: &str = "This is a prompt for a visit, and not a warrant.";

/// By the name that `concerns`, `doubts` or `hazard` gives each.
pub fn labels() -> impl Iterator<Item = (&'static str, &'static str)> + Clone {
    let concerns = Concern::ALL.map(|concern| {
        let label = match concern {
            Concern::InsideShyLine => "inside the shy line",
            Concern::Low => "low",
            Concern::ObsoleteEnd => "an obsolete end",
            Concern::Damaged => "damaged",
            Concern::HazardWithinDeflection => "a hazard within its deflection",
            Concern::TooShort => "too short for what it shields",
        };
        (concern.name(), label)
    });
    let doubts = Doubt::ALL.map(|doubt| {
        let label = match doubt {
            Doubt::InsideLane => "drawn in or against the lanes",
            Doubt::FarFromRoad => "too far from the road to be its rail",
            Doubt::Stub => "only a few feet long",
            Doubt::Duplicate => "drawn twice",
        };
        (doubt.name(), label)
    });
    let hazards = HazardKind::ALL.map(|kind| {
        let label = match kind {
            HazardKind::SteepFill => "a steep fill",
            HazardKind::FixedObjects => "fixed objects",
            HazardKind::OutsideOfCurve => "the outside of a curve",
        };
        (kind.name(), label)
    });
    concerns.into_iter().chain(doubts).chain(hazards)
}

fn setting() -> impl Iterator<Item = Sentence> {
    let curve = why("It is on the {curve_side} of a curve of {curve_degree|whole}°.");
    [curve.above("curve_degree", NOTICEABLE_DEGREE)].into_iter().chain(traffic()).chain([
        why("Roadway departures on record beside it, on either side: {departures}."),
        advice(NO_WARRANT),
    ])
}

pub fn of_rails(start: Wording) -> Wording {
    let on = |concern: Concern, words: &str| advice(words).when("concerns", concern.name());
    start
        .labeling("concerns", labels())
        .labeling("doubts", labels())
        .say([
            Sentence::new(Topic::Caution, "It is not ranked, and its data need mending: {doubts|labels}."),
            why("It runs {length_ft|whole} ft on the {side}, facing rising mileposts, and comes within {offset_ft} ft of the lanes.").without("doubts"),
            why("Concerns: {concerns|labels}."),
            why("The data raise no concern about it.").without("concerns").without("doubts"),
            why("Hits that it can expect a year: {expected_hits}. Rails with concerns are ranked first, by that figure.").with("rank"),
            assumed("Its offset may be from {offset_low_ft} to {offset_high_ft} ft."),
            assumed("Its hits are a model's estimate.").with("expected_hits"),
            on(Concern::InsideShyLine, "Measure its offset, and see whether it can move back."),
            on(Concern::Low, "Measure its height, which is listed as {height_in} in."),
            on(Concern::ObsoleteEnd, "Look at both its ends."),
            on(Concern::Damaged, "Look at its beam and its posts."),
            on(Concern::HazardWithinDeflection, "Measure the room behind it."),
            on(Concern::TooShort, "Check its length of need: it seems to start {shortfall_ft|whole} ft late."),
        ])
        .say(setting())
}

pub fn of_hazards(start: Wording) -> Wording {
    let (curve, fill) = (HazardKind::OutsideOfCurve.name(), HazardKind::SteepFill.name());
    start
        .labeling("hazard", labels())
        .say([
            Sentence::new(Topic::Caution, "No layer gives slopes or objects, so no hazard is known here. It is only a place to look.").when("hazard", curve),
            why("It is {length_ft|whole} ft on the {side}, facing rising mileposts.").when("hazard", curve),
            why("It has {hazard|labels} and no rail, for {length_ft|whole} ft on the {side}, facing rising mileposts.").unless("hazard", curve),
            why("The hazard starts {offset_ft} ft from the lanes, and the clear zone is {clear_zone_ft|whole} ft."),
            why("The fill is as steep as {slope_ratio}:1.").when("hazard", fill),
            why("It is up to {fill_height_ft|whole} ft high."),
            why("Fatal and serious departures that it can expect a year: {expected_severe}."),
            unranked("It is not ranked, since its road is not.").without("rank"),
            assumed("Its departures are a model's estimate.").with("expected_severe"),
            advice("See first whether the hazard can be removed, moved or flattened, since a rail is itself a hazard."),
        ])
        .say(setting())
}
