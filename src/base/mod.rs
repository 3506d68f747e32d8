//! What every folder may use: IDs, units, ground distances, severity, attributes, errors and progress.

pub mod attribute;
pub mod error;
pub mod field;
pub mod ground;
pub mod id;
pub mod named;
pub mod numeric;
pub mod phrases;
pub mod problem;
pub mod progress;
pub mod road_name;
pub mod road_type;
pub mod search;
pub mod severity;
pub mod unit;
pub mod us_state;
pub mod words;
