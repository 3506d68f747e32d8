//! Fast bulk projection. Over ten miles a projection is so smooth that a polynomial through a few
//! of PROJ's answers gives the rest to a micrometre, at a tenth of the cost.
//!
//! The tiles are fixed in the source CRS, so a point's result does not depend on which other
//! points are projected, or by which thread.

use std::{array, collections::HashMap};

use super::crs::{Crs, Transform};
use crate::base::{error::Result, ground::LonLat};

const TILE_FT: f64 = 50_000.0;
const NODES: usize = 6;
const TOLERANCE_DEGREES: f64 = 1e-11;
/// Where a fit is tried against PROJ, in node spacings. Polynomials err most near the edges.
const TRIALS: [[f64; 2]; 3] = [[0.3, 0.3], [4.7, 2.5], [0.3, 4.7]];

/// Newton's divided differences in both directions, for nodes at 0, 1, 2 and so on.
struct Patch([[LonLat; NODES]; NODES]);

impl Patch {
    /// `None` where the fit is not exact: at a pole, the date line or the edge of a datum shift.
    fn fit(exact: impl Fn([f64; 2]) -> LonLat) -> Option<Self> {
        let rows: [_; NODES] =
            array::from_fn(|v| differences(array::from_fn(|u| exact([u as f64, v as f64]))));
        let patch = Self(array::from_fn(|u| differences(rows.map(|row| row[u]))));
        let agrees = |trial: [f64; 2]| {
            patch.at(trial).iter().zip(exact(trial)).all(|(a, b)| (a - b).abs() < TOLERANCE_DEGREES)
        };
        TRIALS.into_iter().all(agrees).then_some(patch)
    }

    fn at(&self, [u, v]: [f64; 2]) -> LonLat {
        evaluate(&array::from_fn(|column| evaluate(&self.0[column], v)), u)
    }
}

fn differences(mut values: [LonLat; NODES]) -> [LonLat; NODES] {
    for order in 1..NODES {
        for node in (order..NODES).rev() {
            values[node] = [0, 1].map(|axis| (values[node][axis] - values[node - 1][axis]) / order as f64);
        }
    }
    values
}

fn evaluate(differences: &[LonLat; NODES], position: f64) -> LonLat {
    let mut sum = differences[NODES - 1];
    for node in (0..NODES - 1).rev() {
        let step = position - node as f64;
        sum = [sum[0] * step + differences[node][0], sum[1] * step + differences[node][1]];
    }
    sum
}

/// From a CRS to longitude and latitude. Like a [`Transform`], it serves one thread.
pub struct Projector {
    exact: Transform,
    /// In the CRS's unit; `None` for degrees, which have little to gain.
    tile_size: Option<f64>,
    patches: Vec<Option<Patch>>,
    indexes: HashMap<[i32; 2], usize>,
    last: Option<([i32; 2], usize)>,
}

impl Projector {
    pub fn new(crs: &Crs) -> Result<Self> {
        let tile_size = crs.unit_ft.map(|unit_ft| TILE_FT / unit_ft);
        Ok(Self {
            exact: crs.to_wgs84()?,
            tile_size,
            patches: Vec::new(),
            indexes: HashMap::new(),
            last: None,
        })
    }

    /// NaN for a point that cannot be projected.
    pub fn point(&mut self, point: [f64; 2]) -> LonLat {
        /// Farther than this many tiles from the origin is off the earth.
        const REACH: f64 = 5_000.0;
        let size = self.tile_size.unwrap_or(f64::NAN);
        let [x, y] = [point[0] / size + REACH, point[1] / size + REACH];
        if !(0.0..2.0 * REACH).contains(&x) || !(0.0..2.0 * REACH).contains(&y) {
            return self.exact.point(point);
        }
        let tile = [x as i32, y as i32];
        let corner = [(f64::from(tile[0]) - REACH) * size, (f64::from(tile[1]) - REACH) * size];
        let spacing = size / (NODES - 1) as f64;
        let index = match self.last {
            Some((last, index)) if last == tile => index,
            _ => *self.indexes.entry(tile).or_insert_with(|| {
                self.patches.push(Patch::fit(|[u, v]| {
                    self.exact.point([corner[0] + u * spacing, corner[1] + v * spacing])
                }));
                self.patches.len() - 1
            }),
        };
        self.last = Some((tile, index));
        match &self.patches[index] {
            Some(patch) => patch.at([(point[0] - corner[0]) / spacing, (point[1] - corner[1]) / spacing]),
            None => self.exact.point(point),
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn patches_agree_with_proj_to_a_hundredth_of_a_millimetre() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        // Lambert, Transverse Mercator, Web Mercator, and Albers across the date line.
        for (code, centre, must_fit) in [
            ("2992", [-120.0, 44.0], true),
            ("26912", [-111.0, 46.0], true),
            ("3857", [-150.0, 65.0], true),
            ("3338", [179.9, 52.0], false),
        ] {
            let crs = Crs::parse(code).unwrap();
            let [x, y] = crs.out_of_wgs84().unwrap().point(centre);
            let (exact, mut fast) = (crs.to_wgs84().unwrap(), Projector::new(&crs).unwrap());
            for _ in 0..5_000 {
                let point = [x + random.random_range(-1e5..1e5), y + random.random_range(-1e5..1e5)];
                let (expected, actual) = (exact.point(point), fast.point(point));
                assert!(
                    (0..2).all(|axis| (expected[axis] - actual[axis]).abs() < 1e-10),
                    "{code}: {expected:?} {actual:?}"
                );
            }
            assert_eq!(fast.patches.iter().all(Option::is_some), must_fit, "{code}");
        }
    }
}
