//! The tiles used lately, shared between threads, within a bound on memory.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use super::raster::Tile;
use crate::base::error::Result;

/// Two generations are held.
const GENERATION_BYTES: usize = 96 << 20;

/// A raster's index, and a tile's index in it.
pub type TileKey = (usize, u32);

#[derive(Default)]
struct Generations {
    young: HashMap<TileKey, Arc<Tile>>,
    young_bytes: usize,
    old: HashMap<TileKey, Arc<Tile>>,
}

#[derive(Default)]
pub struct TileCache(Mutex<Generations>);

impl TileCache {
    /// `read` runs outside the lock, so threads decode side by side.
    pub fn get_or_read(&self, key: TileKey, read: impl FnOnce() -> Result<Tile>) -> Result<Arc<Tile>> {
        let old = {
            let mut held = self.lock();
            if let Some(tile) = held.young.get(&key) {
                return Ok(Arc::clone(tile));
            }
            held.old.remove(&key)
        };
        let tile = old.map_or_else(|| read().map(Arc::new), Ok)?;
        let mut held = self.lock();
        if held.young_bytes + tile.bytes() > GENERATION_BYTES {
            (held.old, held.young_bytes) = (std::mem::take(&mut held.young), 0);
        }
        held.young_bytes += tile.bytes();
        held.young.insert(key, Arc::clone(&tile));
        Ok(tile)
    }

    fn lock(&self) -> MutexGuard<'_, Generations> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
