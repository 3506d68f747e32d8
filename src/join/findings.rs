//! What the joins report besides their results: faults, warnings and where each layer's rows went.

use std::collections::{BTreeMap, BTreeSet};

use rstar::{AABB, Envelope};
use serde::{Deserialize, Serialize};

use super::Input;
use crate::base::error::{Error, Result};
use crate::base::ground::FEET_PER_MILE;
use crate::base::problem::Problem;
use crate::layer::reading::Reading;
use crate::layer::shape::Shape;
use crate::layer::{Layer, RowState};
use crate::network::{Bounds, Network, padded};

#[derive(Debug, Default)]
pub struct Findings {
    pub problems: Vec<Problem>,
    pub warnings: Vec<String>,
    /// What the layers' licences ask the outputs to say.
    pub credits: BTreeSet<&'static str>,
    /// By the layer's key in the project file.
    pub layers: BTreeMap<String, LayerAccount>,
    /// By layer and then by field: the kept rows that have a value.
    pub filled: BTreeMap<String, BTreeMap<String, usize>>,
    /// How the words and codes were read.
    pub readings: Vec<Reading>,
}

/// The four counts add up to `read`.
#[derive(Debug, Clone, Default, Deserialize, Serialize)]
pub struct LayerAccount {
    pub read: usize,
    pub used: usize,
    pub not_used: usize,
    pub filtered: usize,
    pub unreadable: usize,
    /// Each file's content hash.
    pub files: BTreeMap<String, String>,
}

impl Findings {
    pub fn credit_list(&self) -> Vec<&'static str> {
        self.credits.iter().copied().collect()
    }

    /// Adds a table of readings, and warns of the values in it that are not understood.
    pub fn show(&mut self, reading: Reading) {
        self.warnings.extend(reading.warning());
        self.show_quietly(reading);
    }

    /// For a field whose strange values do no harm, or have a warning of their own.
    pub fn show_quietly(&mut self, reading: Reading) {
        self.readings.extend((!reading.is_blank()).then_some(reading));
    }

    /// Records where a layer's rows went, and takes over the faults found in reading it.
    pub fn account(&mut self, key: &str, layer: &Layer, used: usize) {
        let count = |state: RowState| layer.states.iter().filter(|&&found| found == state).count();
        let account = LayerAccount {
            read: layer.row_count(),
            used,
            not_used: count(RowState::Kept) - used,
            filtered: count(RowState::Filtered),
            unreadable: count(RowState::Unreadable),
            files: layer.files.iter().map(|file| (file.label.clone(), file.hash.clone())).collect(),
        };
        self.layers.insert(key.to_owned(), account);
        self.filled.insert(key.to_owned(), layer.filled_rows());

        self.credits.extend(layer.credit);
        self.problems.extend_from_slice(&layer.problems);
        self.warnings.extend_from_slice(&layer.warnings);
    }
}

/// A layer wholly farther than this from the roads is in the wrong place, not just off the network.
pub const ELSEWHERE_MI: f64 = 25.0;

/// Refuses a layer none of whose geometry is anywhere near the roads.
pub fn check_overlap(input: &Input, network: &Network) -> Result<()> {
    let places = || input.layer.shapes.iter().filter_map(Shape::raw_place);
    let around = padded(&network.bounds(), ELSEWHERE_MI * FEET_PER_MILE);
    let touches = |shape: &Shape| match shape {
        Shape::Lines(lines) => lines.iter().any(|line| AABB::from_points(&line.xy).intersects(&around)),
        _ => shape.place().is_some_and(|point| around.contains_point(&point)),
    };
    if places().next().is_none() || input.layer.shapes.iter().any(touches) {
        return Ok(());
    }
    let (key, own) = (&input.key, AABB::from_points(&places().collect::<Vec<_>>()));
    Err(Error::failed(format!(
        "{} does not overlap the roads\n  {key}: {}\n  roads: {}",
        input.label(),
        extent(own),
        extent(network.bounds())
    ))
    .remedy(format!(
        "one of them is probably in another coordinate system: set `{key}.crs` or `roads.crs`, as in crs = \"EPSG:32100\""
    )))
}

pub fn extent(bounds: Bounds) -> String {
    let ([west, south], [east, north]) = (bounds.lower(), bounds.upper());
    format!("longitude {west:.3} to {east:.3}, latitude {south:.3} to {north:.3}")
}
