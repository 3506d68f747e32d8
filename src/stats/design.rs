//! The design matrix of a regression, and the checks that it can be fitted at all.

use nalgebra::{DMatrix, DVector};

use super::{add_outer, failure::FitFailure};
use crate::base::numeric::extremes;

pub const INTERCEPT: &str = "intercept";

/// A term is collinear when the earlier ones leave less than this share of its variance.
const LEAST_OWN_VARIANCE: f64 = 1e-4;

/// Rows of regressors. The first column is the intercept.
#[derive(Debug, Clone)]
pub struct Design {
    names: Vec<String>,
    values: Vec<f64>,
}

/// A design whose columns are centred and lie within ±1, so that tolerances hold in any unit.
pub(super) struct ScaledDesign {
    pub design: Design,
    centres: Vec<f64>,
    reaches: Vec<f64>,
}

impl Design {
    pub fn new(terms: impl IntoIterator<Item = String>) -> Self {
        Self { names: std::iter::once(INTERCEPT.to_owned()).chain(terms).collect(), values: Vec::new() }
    }

    /// Adds a row: one value for each term, and none for the intercept.
    pub fn push(&mut self, values: impl IntoIterator<Item = f64>) {
        self.values.push(1.0);
        self.values.extend(values);
        debug_assert_eq!(self.values.len() % self.width(), 0);
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn width(&self) -> usize {
        self.names.len()
    }

    pub fn row_count(&self) -> usize {
        self.values.len() / self.width()
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.values[row * self.width()..][..self.width()]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.values.chunks_exact(self.width())
    }

    pub(super) fn scaled(&self) -> Result<ScaledDesign, FitFailure> {
        let (width, count) = (self.width(), self.row_count());
        if count <= width {
            return Err(FitFailure::TooFewRows { found: count, needed: width + 1 });
        }
        let (mut centres, mut reaches) = (vec![0.0; width], vec![1.0; width]);
        for column in 1..width {
            let centre: f64 = self.rows().map(|row| row[column] / count as f64).sum();
            let [low, high] = extremes(self.rows().map(|row| row[column]));
            if high - low <= 1e-12 * centre.abs() {
                return Err(FitFailure::Constant { term: self.names[column].clone() });
            }
            (centres[column], reaches[column]) = (centre, (high - centre).max(centre - low));
        }
        let mut design = self.clone();
        for row in design.values.chunks_exact_mut(width) {
            for ((value, centre), reach) in row.iter_mut().zip(&centres).zip(&reaches) {
                *value = (*value - centre) / reach;
            }
        }
        design.check_independent()?;
        Ok(ScaledDesign { design, centres, reaches })
    }

    /// Regresses each centred column on those before it.
    fn check_independent(&self) -> Result<(), FitFailure> {
        let width = self.width();
        let mut products = vec![0.0; width * width];
        for row in self.rows() {
            add_outer(&mut products, width, row, 1.0);
        }
        let product = |a: usize, b: usize| products[a.max(b) * width + a.min(b)];
        let correlation = |a: usize, b: usize| product(a, b) / (product(a, a) * product(b, b)).sqrt();
        for column in 2..width {
            let earlier = DMatrix::from_fn(column - 1, column - 1, |a, b| correlation(a + 1, b + 1));
            let shared = DVector::from_fn(column - 1, |a, _| correlation(a + 1, column));
            let slopes = earlier.cholesky().ok_or(FitFailure::NoConvergence)?.solve(&shared);
            if 1.0 - slopes.dot(&shared) < LEAST_OWN_VARIANCE {
                let others = (1..column).filter(|other| slopes[other - 1].abs() > 0.01);
                return Err(FitFailure::Collinear {
                    term: self.names[column].clone(),
                    others: others.map(|other| self.names[other].clone()).collect(),
                });
            }
        }
        Ok(())
    }
}

impl ScaledDesign {
    /// The linear map from `size` scaled parameters to the user's units. Any parameters beyond the
    /// coefficients pass through.
    pub fn to_original(&self, size: usize) -> DMatrix<f64> {
        let mut map = DMatrix::identity(size, size);
        for column in 1..self.design.width() {
            map[(column, column)] = 1.0 / self.reaches[column];
            map[(0, column)] = -self.centres[column] / self.reaches[column];
        }
        map
    }
}
