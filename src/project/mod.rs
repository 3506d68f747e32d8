//! Settings and model files: parse, check, defaults.

pub mod cable_model;
pub mod connection;
pub mod crash_rules;
pub mod curves;
pub mod defaults;
pub mod index_model;
pub mod layer;
mod load;
pub mod map;
pub mod median;
mod model_file;
pub mod named;
pub mod nightly;
pub mod output;
pub mod paths;
pub mod prediction;
pub mod report;
pub mod settings;
pub mod spf;
pub mod systemic_model;
pub mod toml_file;
pub mod traffic_model;
pub mod treatment;

pub use load::{PROJECT_FILE, Project, Request};
pub use model_file::ModelFile;
