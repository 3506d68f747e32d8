//! Studies whose rows come from a screened network instead of a table.

pub mod sites;
pub mod spf;
pub mod study_table;
mod treated;
pub mod uniform;
