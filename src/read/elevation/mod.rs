//! Elevation models: one GeoTIFF or a mosaic of them, read a tile at a time.

mod cache;
mod geokeys;
mod raster;
mod sampler;

use std::{
    cell::RefCell,
    collections::{HashMap, hash_map::Entry},
    path::Path,
};

use rayon::prelude::*;
use rstar::{AABB, Envelope};

use super::credit;
use super::crs::{Crs, Transform};
use super::source::{self, Place};
use crate::base::error::in_order;
use crate::base::error::{Error, Result};
use crate::base::ground::LonLat;
use crate::base::unit::Unit;
use crate::layer::SourceFile;
use crate::layer::Terrain;
use crate::settings::layer::LayerSettings;
use cache::TileCache;
use geokeys::GeoKeys;
use raster::Raster;
pub use raster::is_picture;
use sampler::Sampler;

/// A raster and its place.
struct Sheet {
    raster: Raster,
    /// Its index in the model's list of systems.
    crs: usize,
    extent: AABB<[f64; 2]>,
    cell_ft: f64,
}

pub struct ElevationModel {
    /// The finest first, since it wins where sheets overlap.
    sheets: Vec<Sheet>,
    systems: Vec<Crs>,
    files: Vec<SourceFile>,
    cache: TileCache,
    warnings: Vec<String>,
}

impl ElevationModel {
    /// Paths are relative to `folder`.
    pub fn open(settings: &LayerSettings, folder: &Path) -> Result<Self> {
        let not_a_length =
            || Error::usage("`elevation.z_unit` is not a unit of length").remedy("use \"ft\" or \"m\"");
        let stated_unit_ft =
            settings.z_unit.map(|unit| unit.factor_to(Unit::Ft).ok_or_else(not_a_length)).transpose()?;
        let sources = source::expand(&settings.path, folder)?.into_iter().map(|source| match source.place {
            Place::File(path) => Ok((source.label, path)),
            Place::Database(_) => {
                Err(Error::usage("`elevation.path` names a database").remedy("give GeoTIFF files"))
            }
        });
        let sources = sources.collect::<Result<Vec<_>>>()?;

        let (mut sheets, mut systems, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
        let mut known = HashMap::new();
        for (label, path) in &sources {
            let mut reader = raster::open_reader(path)?;
            let keys = GeoKeys::read(&mut reader).map_err(|cause| raster::unreadable(path, cause))?;
            let no_crs = || {
                Error::failed(format!("{label} names no standard coordinate system"))
                    .remedy("set `crs` under [elevation], as in `crs = \"EPSG:2992\"`")
            };
            let index = match known.entry(settings.crs.clone().or_else(|| keys.crs()).ok_or_else(no_crs)?) {
                Entry::Occupied(entry) => *entry.get(),
                Entry::Vacant(entry) => {
                    systems.push(Crs::parse(entry.key())?);
                    *entry.insert(systems.len() - 1)
                }
            };
            let crs = &systems[index];
            let has_other_unit =
                keys.unit_ft().zip(crs.unit_ft).is_some_and(|(a, b)| (a / b - 1.0).abs() > 1e-3);
            if has_other_unit && settings.crs.is_none() {
                return Err(no_crs());
            }
            let unit_ft = stated_unit_ft.or(keys.height_unit_ft()).or(crs.height_unit_ft).unwrap_or_else(|| {
                let unit_ft = crs.usual_height_unit_ft();
                // Reprojecting a model in metres to a system in feet leaves its heights in metres.
                if unit_ft < 2.0 && warnings.is_empty() {
                    warnings.push(format!(
                        "{label} states no unit of height, so feet are assumed; set `elevation.z_unit` to \"ft\" or \"m\""
                    ));
                }
                unit_ft
            });
            let raster = Raster::open(path, &mut reader, &keys, unit_ft)?;
            let (extent, cell_ft) = (AABB::from_points(&raster.corners()), raster.cell_ft(crs));
            sheets.push(Sheet { raster, crs: index, extent, cell_ft });
        }
        sheets.sort_by(|a, b| a.cell_ft.total_cmp(&b.cell_ft));
        let files =
            in_order(sources.into_par_iter().map(|(label, path)| {
                Ok(SourceFile { label, first: 0, hash: source::content_hash(&path)? })
            }))?;
        Ok(Self { sheets, systems, files, cache: TileCache::default(), warnings })
    }
}

impl Terrain for ElevationModel {
    fn files(&self) -> &[SourceFile] {
        &self.files
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn credits(&self) -> Vec<&'static str> {
        self.sheets.iter().filter_map(|sheet| credit::of_elevation(&sheet.raster.path)).collect()
    }

    fn cell_ft(&self) -> f64 {
        self.sheets.iter().map(|sheet| sheet.cell_ft).fold(0.0, f64::max)
    }

    fn is_terraced(&self) -> bool {
        self.sheets.iter().any(|sheet| sheet.raster.holds_whole_numbers)
    }

    fn heights_ft(&self, points: &[LonLat]) -> Result<Vec<f64>> {
        let projected = self.systems.iter().map(|crs| {
            let places = project(points, crs)?;
            Ok((AABB::from_points(places.iter().filter(|place| place[0].is_finite())), places))
        });
        let projected = projected.collect::<Result<Vec<_>>>()?;
        let mut heights_ft = vec![f64::NAN; points.len()];
        for (index, sheet) in self.sheets.iter().enumerate() {
            let (extent, places) = &projected[sheet.crs];
            if sheet.extent.intersects(extent) {
                let mut sampler = Sampler::new(&sheet.raster, index, &self.cache);
                for (height_ft, &place) in heights_ft.iter_mut().zip(places).filter(|pair| pair.0.is_nan()) {
                    *height_ft = sampler.height_ft(place)?;
                }
            }
        }
        Ok(heights_ft)
    }
}

/// A transform is slow to make and cannot be shared, so each thread keeps its own.
fn project(points: &[LonLat], crs: &Crs) -> Result<Vec<[f64; 2]>> {
    thread_local!(static TRANSFORMS: RefCell<Vec<(Crs, Transform)>> = RefCell::default());
    TRANSFORMS.with_borrow_mut(|transforms| {
        let index = transforms.iter().position(|(known, _)| known == crs).unwrap_or(transforms.len());
        if index == transforms.len() {
            transforms.push((crs.clone(), crs.out_of_wgs84()?));
        }
        Ok(points.iter().map(|&point| transforms[index].1.point(point)).collect())
    })
}

#[cfg(test)]
mod tests;
