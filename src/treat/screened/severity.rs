//! The network's mix of crash severities, which every site's crashes are taken to share.

use crate::{
    base::severity::BySeverity,
    join::crashes,
    score::{Screening, Status},
};

/// The default mix counts as this many crashes, so that a small county's one fatality does not set its mix.
const DEFAULT_WEIGHT: f64 = 200.0;

pub struct Mixes {
    pub ranked: BySeverity,
    /// For the busier roads, where median barriers are.
    pub others: BySeverity,
    pub note: String,
}

impl Mixes {
    pub fn of(screening: &Screening, default: BySeverity) -> Self {
        let mut counts = [[0.0; 5]; 2];
        for crash in screening.crashes.rows.iter().filter(|crash| crash.status == crashes::Status::Matched) {
            let Some(severity) = crash.severity else { continue };
            let is_ranked = screening.scores[crash.segment as usize].status == Status::Ranked;
            counts[usize::from(!is_ranked)][severity as usize] += 1.0;
        }
        let [ranked, others] = counts.map(|counts| {
            let blended: BySeverity = std::array::from_fn(|at| counts[at] + DEFAULT_WEIGHT * default[at]);
            blended.map(|count| count / blended.iter().sum::<f64>())
        });
        let note = match counts[0].iter().sum::<f64>() {
            0.0 => "The crash records give no severity, so the mix is the Highway Safety Manual's for rural two-lane roads."
                .to_owned(),
            count => format!(
                "The severity mix is that of {count} crashes on the ranked roads, blended with the Highway Safety \
                 Manual's as if it were {DEFAULT_WEIGHT} more."
            ),
        };
        Self { ranked, others, note }
    }
}
