//! Maximum likelihood by Newton's method, with the same result on any number of threads.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use super::{add_outer, add_scaled, design::ScaledDesign, estimates::Estimates, failure::FitFailure};

/// Units are summed in chunks of this size and the chunks in order, so rounding never varies.
const CHUNK: usize = 2048;
const MOST_ITERATIONS: usize = 200;
/// Twice the gain in log-likelihood that a further step may promise at the maximum.
const SETTLED_GAIN: f64 = 1e-7;
/// A scaled coefficient that still moves this far when the likelihood is flat is running away.
const RUNAWAY_STEP: f64 = 0.05;
/// The farthest that the last parameter moves at once when it is a dispersion.
const LONGEST_DISPERSION_STEP: f64 = 2.0;

/// A log-likelihood that is a sum over independent units.
pub trait Likelihood: Sync {
    fn unit_count(&self) -> usize;
    fn add_unit(&self, unit: usize, parameters: &[f64], sums: &mut Sums);
}

pub struct Sums {
    pub value: f64,
    pub gradient: Vec<f64>,
    /// Minus the Hessian, by rows. Only the lower triangle is kept.
    pub information: Vec<f64>,
    /// Working space, so that a unit need not allocate.
    pub scratch: Vec<f64>,
}

impl Sums {
    fn new(size: usize) -> Self {
        Self { value: 0.0, gradient: vec![0.0; size], information: vec![0.0; size * size], scratch: vec![] }
    }

    fn at(likelihood: &dyn Likelihood, parameters: &[f64]) -> Self {
        let count = likelihood.unit_count();
        let chunks: Vec<Self> = (0..count.div_ceil(CHUNK))
            .into_par_iter()
            .map(|chunk| {
                let mut sums = Self::new(parameters.len());
                for unit in chunk * CHUNK..count.min((chunk + 1) * CHUNK) {
                    likelihood.add_unit(unit, parameters, &mut sums);
                }
                sums
            })
            .collect();
        chunks.iter().fold(Self::new(parameters.len()), |mut total, chunk| {
            total.value += chunk.value;
            add_scaled(&mut total.gradient, &chunk.gradient, 1.0);
            add_scaled(&mut total.information, &chunk.information, 1.0);
            total
        })
    }

    fn information_matrix(&self) -> DMatrix<f64> {
        let size = self.gradient.len();
        DMatrix::from_fn(size, size, |a, b| self.information[a.max(b) * size + a.min(b)])
    }

    /// Newton's step, bent towards the gradient where the surface is not concave.
    fn step(&self) -> Option<DVector<f64>> {
        let information = self.information_matrix();
        let dampings = std::iter::once(0.0).chain((-14..4).map(|power| 10_f64.powi(power)));
        let identity = DMatrix::identity(information.nrows(), information.ncols()) * information.amax();
        let factor =
            dampings.into_iter().find_map(|damping| (&information + &identity * damping).cholesky())?;
        Some(factor.solve(&DVector::from_column_slice(&self.gradient)))
    }
}

pub struct Maximum {
    /// On the scaled design.
    pub parameters: Vec<f64>,
    pub log_likelihood: f64,
    information: DMatrix<f64>,
}

/// Climbs from `start`: the scaled coefficients, then at most one dispersion parameter.
pub fn maximise(
    likelihood: &dyn Likelihood,
    scaled: &ScaledDesign,
    start: Vec<f64>,
) -> Result<Maximum, FitFailure> {
    let names = scaled.design.names();
    let mut parameters = start;
    let mut sums = Sums::at(likelihood, &parameters);
    for _ in 0..MOST_ITERATIONS {
        let step = sums.step().ok_or(FitFailure::NoConvergence)?;
        let step = step.as_slice();
        let is_settled = super::dot(step, &sums.gradient) < SETTLED_GAIN;
        if is_settled && step[..names.len()].iter().any(|change| change.abs() > RUNAWAY_STEP) {
            return Err(separation(names, step));
        }
        let longest = step.get(names.len()).map_or(1.0, |s| (LONGEST_DISPERSION_STEP / s.abs()).min(1.0));
        let floor = sums.value - 1e-10 * (1.0 + sums.value.abs());
        let better = (0..40).find_map(|halvings| {
            let mut trial = parameters.clone();
            add_scaled(&mut trial, step, longest * 0.5_f64.powi(halvings));
            let sums = Sums::at(likelihood, &trial);
            (sums.value >= floor && sums.value.is_finite()).then_some((trial, sums))
        });
        (parameters, sums) = better.ok_or(FitFailure::NoConvergence)?;
        if is_settled {
            let information = sums.information_matrix();
            return Ok(Maximum { parameters, log_likelihood: sums.value, information });
        }
    }
    Err(FitFailure::NoConvergence)
}

fn separation(names: &[String], step: &[f64]) -> FitFailure {
    let largest = step[1..names.len()].iter().fold(0.0, |largest: f64, change| largest.max(change.abs()));
    let running = (1..names.len()).filter(|&column| step[column].abs() > 0.2 * largest);
    let terms: Vec<String> = running.map(|column| names[column].clone()).collect();
    if terms.is_empty() { FitFailure::NoConvergence } else { FitFailure::Separation { terms } }
}

impl Maximum {
    /// The covariance is the inverse of the observed information. With `cluster_ends`, which cut the
    /// units into runs, it is the sandwich estimate that lets a run's units be correlated.
    pub fn estimates(
        &self,
        likelihood: &dyn Likelihood,
        scaled: &ScaledDesign,
        cluster_ends: Option<&[usize]>,
    ) -> Result<Estimates, FitFailure> {
        let size = self.parameters.len();
        let mut covariance = self.information.clone().cholesky().ok_or(FitFailure::NoConvergence)?.inverse();
        if let Some(ends) = cluster_ends {
            if ends.len() <= size {
                return Err(FitFailure::TooFewSites { found: ends.len(), needed: size + 1 });
            }
            let (mut spread, mut cluster) = (Sums::new(size), Sums::new(size));
            // The small-sample correction of statsmodels.
            let (clusters, units) = (ends.len() as f64, likelihood.unit_count() as f64);
            let small_sample = clusters / (clusters - 1.0) * (units - 1.0) / (units - size as f64);
            for index in 0..ends.len() {
                cluster.gradient.fill(0.0);
                for unit in super::run_of(Some(ends), index) {
                    likelihood.add_unit(unit, &self.parameters, &mut cluster);
                }
                add_outer(&mut spread.information, size, &cluster.gradient, small_sample);
            }
            covariance = &covariance * spread.information_matrix() * &covariance;
        }
        let map = scaled.to_original(size);
        let values = (&map * DVector::from_column_slice(&self.parameters)).as_slice().to_vec();
        let covariance = &map * covariance * map.transpose();
        if !values.iter().chain(covariance.iter()).all(|value| value.is_finite()) {
            return Err(FitFailure::NoConvergence);
        }
        Ok(Estimates::new(scaled.design.names().to_vec(), values, covariance))
    }
}
