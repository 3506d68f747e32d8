//! The words that explain a site, declared once for the terminal, the report and the map.
//!
//! A sentence names a layer's fields, and says on what condition it is shown. The map carries the sentences and
//! fills them in the browser, since a state's worth of finished text would be too large.

mod advice;
mod common;
mod lists;
mod others;
mod roadside;
mod segments;
mod sentence;

pub use advice::NOTICEABLE_DEGREE;
pub use common::ANOMALIES;
pub use lists::{CURVE_FLAGS, of_list};
pub use others::{of_barriers, of_crashes, of_priced_sites, of_projects};
pub use roadside::labels as roadside_labels;
pub use segments::{of_segments, unit};
pub use sentence::{Topic, Wording};
