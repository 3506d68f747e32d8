//! Studies whose rows come from a screened network instead of a table.

pub mod sites;
pub mod spf;
pub mod treated;
pub mod uniform;
