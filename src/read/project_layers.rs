//! Gives the engine the layers that a project's settings name, from their files.

use super::{elevation::ElevationModel, read_layer, sample_of};
use crate::base::error::Result;
use crate::layer::{Layer, LayerKind, LayerSource, Terrain, sheet::Sheet};
use crate::project::Project;
use crate::settings::layer::LayerSettings;

impl LayerSource for Project {
    fn layer(&self, kind: LayerKind, settings: &LayerSettings) -> Result<Layer> {
        read_layer(kind, settings, &self.folder)
    }

    fn sample(&self, settings: &LayerSettings) -> Option<Sheet> {
        sample_of(settings, &self.folder)
    }

    fn terrain(&self, settings: &LayerSettings) -> Result<Box<dyn Terrain>> {
        Ok(Box::new(ElevationModel::open(settings, &self.folder)?))
    }
}
