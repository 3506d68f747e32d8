//! Network screening: each kind of site's fields, and the ranked lists.

pub mod count_first;
pub mod decided;
pub mod fields;
pub mod hotspots;
pub mod lists;
mod ranked;
pub mod referrals;
mod screening;
pub mod spec;
pub mod whereabouts;

pub use ranked::{Ranked, SiteField};
pub use screening::Screening;
