//! Totals, tables and explanations of a screening, for every page and command to show.

pub mod by_feature;
mod by_group;
mod explanation;
pub mod headlines;
pub mod hotspot_profile;
pub mod list_totals;
pub mod run;
pub mod severe_crashes;
pub mod traffic;
pub mod trend;

pub use explanation::{CrashLine, Explanation};
