//! Where the engine gets its layers. It asks for each just before its join, which keeps the peak memory low.

use super::{Layer, LayerKind, SourceFile, sheet::Sheet};
use crate::base::{error::Result, ground::LonLat};
use crate::settings::layer::LayerSettings;

pub trait LayerSource: Sync {
    /// It may be asked for the same layer more than once.
    fn layer(&self, kind: LayerKind, settings: &LayerSettings) -> Result<Layer>;

    /// Every column of the first rows of a layer's first file, to find a column by its values.
    fn sample(&self, _settings: &LayerSettings) -> Option<Sheet> {
        None
    }

    fn terrain(&self, settings: &LayerSettings) -> Result<Box<dyn Terrain>>;
}

/// A digital elevation model.
pub trait Terrain: Sync {
    /// The side of a cell in the coarsest file.
    fn cell_ft(&self) -> f64;

    /// Whether a file holds whole meters or feet, which make terraces of an even slope.
    fn is_terraced(&self) -> bool;

    /// Bilinear heights, NaN where the model has none. Points near each other are the quickest.
    fn heights_ft(&self, points: &[LonLat]) -> Result<Vec<f64>>;

    fn files(&self) -> &[SourceFile];

    fn warnings(&self) -> &[String];

    /// What the files' licenses ask the outputs to say.
    fn credits(&self) -> Vec<&'static str>;
}
