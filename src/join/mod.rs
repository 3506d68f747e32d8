//! Puts each layer on the network: one file a layer.

pub mod barriers;
pub mod crashes;
pub mod curves;
mod findings;
mod inventory;
mod nearness;
mod placement;
pub mod profile;
pub mod roadside;
pub mod roadway;
mod spans;
pub mod surface;
mod traffic;

pub use findings::Findings;
pub use inventory::{apply_inventories, installed_treatments, road_sources};
pub use placement::Source;
pub use traffic::apply_traffic;

use crate::{project::layer::LayerSettings, read::layer::Layer};

/// A layer that has been read, with its block of the project file.
pub struct Input {
    /// The block's key, such as `crashes` or `inventory.1`.
    pub key: String,
    pub settings: LayerSettings,
    pub layer: Layer,
}

impl Input {
    /// How far from a road a feature may lie and still belong to it.
    pub fn tolerance_ft(&self) -> f64 {
        self.settings.tolerance_ft.unwrap_or(100.0)
    }

    /// The first file, for messages about the whole layer.
    pub fn label(&self) -> String {
        match &self.layer.files[..] {
            [only] => only.label.clone(),
            [first, rest @ ..] => format!("{} and {} more", first.label, rest.len()),
            [] => self.key.clone(),
        }
    }
}
