//! Puts each layer on the network: one file a layer.

pub mod areas;
pub mod assemble;
pub mod barriers;
pub mod side;
pub mod slopes;

mod corners;
mod count_overlaps;
pub mod crashes;
pub mod curves;
pub mod estimate;
mod findings;
mod input;
pub mod intersections;
mod inventory;
mod joins;
pub mod owners;
mod placement;
mod places;
pub mod profile;
mod roads;
pub mod roadside;
pub mod roadway;
mod route_key;
mod spans;

pub mod towns;
mod traffic;
mod travel;

pub use findings::{Findings, LayerAccount};
pub use input::Input;
pub use joins::Joins;
pub use placement::{Source, stretches_of_row};
pub use roads::Roads;
