//! What one run remembers of the last: whether anything changed, what did, and whether to trust it.

pub mod baseline;
pub mod change;
mod compare;
mod fingerprint;
mod first_profile;
pub mod folders;
pub mod guards;
mod landmarks;
pub mod profile;
pub mod program_changes;
mod since;
pub mod state;
pub mod table;

pub use fingerprint::Fingerprint;
pub use since::{ChangeCounts, Changes};
