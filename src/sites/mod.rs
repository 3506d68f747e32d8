//! Sets of sites and their tallies; one file a kind of site.

pub mod corridors;
pub mod curves;
pub mod decisions;
pub mod divided;
pub mod high_injury;
pub mod intersections;
pub mod lookup;
pub mod medians;
pub mod naming;
pub mod roadside;
mod set;
mod tally;
pub mod window;

use serde::{Deserialize, Serialize};
pub use set::{Site, SiteSet};
pub use tally::{CrashKind, Tally};

crate::base::named::named_enum! {
    /// Those that a catalogue can name come first.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
    #[serde(rename_all = "snake_case")]
    pub enum SiteKind {
        Curve = "curve",
        Corridor = "corridor",
        /// A divided road's median that has no barrier.
        Median = "median",
        /// A run of median cable.
        Barrier = "barrier",
        Intersection = "intersection",
/// One row of the barrier layer, on one side.
Guardrail = "guardrail",
#[serde(skip)]
Unshielded = "unshielded",
        #[serde(skip)]
        Segment = "segment",
        /// A row of a study's table.
        #[serde(skip)]
        Study = "study",
        #[serde(skip)]
        HighInjury = "high_injury",
    }
}

impl SiteKind {
    pub const TREATABLE: [Self; 6] =
        [Self::Curve, Self::Corridor, Self::Median, Self::Barrier, Self::Intersection, Self::Guardrail];
}
