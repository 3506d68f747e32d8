//! What is said of what is on no ranked list: barriers, crashes, and the sites that `treat` prices.

use super::advice::{advice, prompts};
use super::common::{assumed, expectation, why};
use super::sentence::Wording;
use crate::model::Assessment;

pub fn of_barriers() -> Wording {
    Wording::default().say([
        why("It is {length_ft|whole} ft long, and stands {offset_ft} ft from the traveled way."),
        why("Quality flags: {flags|labels}."),
        why("It is left out of the models.").above("excluded", 0.0),
    ])
}

pub fn of_crashes() -> Wording {
    Wording::default()
        .say([why("It is drawn where it was placed on the road. The map holds nothing more of its record.")])
}

fn priced(start: Wording) -> Wording {
    let elsewhere = why(
        "Another {expected_elsewhere|crashes} a year on its road are left to other sites, such as its curves and intersections.",
    );
    start.say(expectation()).say([elsewhere.above("expected_elsewhere", 0.0)])
}

pub fn of_priced_sites(a: &Assessment) -> Wording {
    priced(Wording::of_scored_sites(a)).say(prompts(&[]))
}

pub fn of_projects(a: &Assessment) -> Wording {
    let worth = [
        why(
            "At this {kind} it costs about {first_cost|dollars} to build, and brings {benefit|dollars} in benefits.",
        ),
        why("That is {bc_ratio} for each dollar of its lifetime cost."),
    ];
    priced(Wording::of_scored_sites(a).say(worth)).say([
        why("The work should prevent {crashes_saved|crashes} a year."),
        assumed("Costs and effects are from a catalog; the return could be {bc_low} to {bc_high} a dollar."),
        advice("{description}."),
        advice("Check in the field first: {field_checks}"),
        advice("The data confirm what the work needs.").without("field_checks"),
    ])
}
