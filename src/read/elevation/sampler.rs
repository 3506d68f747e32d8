//! Interpolates heights from one raster, fetching tiles as it goes.

use std::sync::Arc;

use super::{
    cache::TileCache,
    geokeys::Reader,
    raster::{Raster, Tile, open_reader},
};
use crate::base::error::Result;

pub struct Sampler<'a> {
    raster: &'a Raster,
    raster_index: usize,
    cache: &'a TileCache,
    /// Opened on the first tile that is not in the cache.
    reader: Option<Reader>,
    last: Option<(u32, Arc<Tile>)>,
}

impl<'a> Sampler<'a> {
    pub fn new(raster: &'a Raster, raster_index: usize, cache: &'a TileCache) -> Self {
        Self { raster, raster_index, cache, reader: None, last: None }
    }

    /// NaN outside the raster and beside a cell without data. The outer half of the edge cells
    /// continues the slope, so that files of a mosaic meet without a step.
    pub fn height_ft(&mut self, place: [f64; 2]) -> Result<f64> {
        let Some(cell) = self.raster.cell(place) else { return Ok(f64::NAN) };
        let [column, row] = [0, 1].map(|axis| (cell[axis] as u32).min(self.raster.size[axis] - 2));
        let (across, down) = (cell[0] - f64::from(column), cell[1] - f64::from(row));
        let mut in_row = |row| -> Result<f64> {
            Ok(self.cell_ft([column, row])? * (1.0 - across) + self.cell_ft([column + 1, row])? * across)
        };
        Ok(in_row(row)? * (1.0 - down) + in_row(row + 1)? * down)
    }

    fn cell_ft(&mut self, cell: [u32; 2]) -> Result<f64> {
        let (index, within) = self.raster.tile_of(cell);
        if let Some((_, tile)) = self.last.as_ref().filter(|(last, _)| *last == index) {
            return Ok(tile.height_ft(within));
        }
        let tile = self.cache.get_or_read((self.raster_index, index), || {
            let reader = self.reader.take().map_or_else(|| open_reader(&self.raster.path), Ok)?;
            self.raster.read_tile(self.reader.insert(reader), index)
        })?;
        Ok(self.last.insert((index, tile)).1.height_ft(within))
    }
}
