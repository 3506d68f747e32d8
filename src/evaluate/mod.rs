//! Studies of crash records: fitted models, and the effects of treatments.

pub mod backtest;
pub mod before_after;
pub mod calibrate;
pub mod columns;
pub mod count_model;
pub mod cross_section;
pub mod network;
pub mod spf;
pub mod table;
