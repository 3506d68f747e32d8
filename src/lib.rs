//! Finds where low-volume roads are dangerous, why, and what to fix first.
//!
//! The product is the `roadrisk` command. The library exposes only [`run`], so that the
//! commands, settings and output files are the whole contract.

mod base;
mod changes;
mod cli;
mod demo;
mod evaluate;
mod guess;
mod join;
mod network;
mod project;
mod read;
mod score;
mod screen;
mod sites;
mod stats;
mod treat;
mod write;

pub use cli::run;
