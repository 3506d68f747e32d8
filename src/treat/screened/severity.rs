//! The network's mix of crash severities, which every site's crashes are taken to share.

use crate::base::severity::{BySeverity, Severity};
use crate::base::words::counted;
use crate::model::{Assessment, Status};
use crate::sites::{Tally, intersections};

/// The default mix counts as this many crashes, so that a small county's one fatality does not set its mix.
const DEFAULT_WEIGHT: f64 = 200.0;

pub struct Mixes {
    pub ranked: BySeverity,
    /// For the busier roads, where median barriers are.
    pub others: BySeverity,
    pub intersections: BySeverity,
    pub note: String,
}

impl Mixes {
    pub fn of(Assessment { roads, scores, .. }: &Assessment, default: BySeverity) -> Self {
        let slightest = roads.crashes.slightest_recorded();
        // Expected crashes are of the kinds on record, as only the fatal ones are in FARS.
        let default = Severity::ALL
            .map(|severity| if severity <= slightest { default[severity as usize] } else { 0.0 });
        let counts_of = |tally: &Tally| counts_by_severity(tally, default, roads.crashes.has_death_counts);
        let counts = [true, false].map(|is_ranked| {
            let members = roads.network.segments.ids().iter().filter(|&at| {
                roads.crashes.has_severity && (scores.class(at) == Status::Ranked) == is_ranked
            });
            counts_of(&Tally::of(roads, members))
        });
        let at_intersections =
            roads.intersections.all.ids().iter().flat_map(|id| intersections::crashes(roads, id));
        let at_intersections = counts_of(&Tally::of_crashes(roads, at_intersections));
        let [ranked, others, intersections] = [counts[0], counts[1], at_intersections].map(|counts| {
            let blended: BySeverity = std::array::from_fn(|at| counts[at] + DEFAULT_WEIGHT * default[at]);
            blended.map(|count| count / blended.iter().sum::<f64>())
        });
        let note = match counts[0].iter().sum::<f64>() {
            0.0 => "The crash records give no severity, so the mix is the Highway Safety Manual's for rural two-lane roads."
                .to_owned(),
            count => format!(
                "The severity mix is that of {} on the ranked roads, blended with the Highway Safety \
                 Manual's as if it were {DEFAULT_WEIGHT} more.", counted(count.round() as usize, "crash")
            ),
        };
        let left_out = format!(
            " The records hold nothing slighter than {}, so no slighter crashes are priced.",
            slightest.letter()
        );
        Self {
            ranked,
            others,
            intersections,
            note: if slightest < Severity::O { note + &left_out } else { note },
        }
    }
}

/// Where every death is counted, the crashes of unknown severity are the others. Left out, they would inflate the deaths' share.
fn counts_by_severity(tally: &Tally, default: BySeverity, has_death_counts: bool) -> BySeverity {
    let mut counts = tally.by_severity().unwrap_or_default().map(|count| count as f64);
    let (unknown, survived) =
        (tally.crashes as f64 - counts.iter().sum::<f64>(), default[1..].iter().sum::<f64>());
    if has_death_counts && survived > 0.0 {
        counts
            .iter_mut()
            .zip(default)
            .skip(1)
            .for_each(|(count, share)| *count += unknown * share / survived);
    }
    counts
}
