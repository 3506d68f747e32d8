//! Negative binomial regression with exposure: mean μ = exposure · exp(xβ), variance μ + kμ².
//!
//! Rows may be grouped into sites that share one gamma-distributed multiplier, which is the model
//! that empirical Bayes assumes. With one row a site it is the ordinary regression.

use statrs::function::gamma::ln_gamma;

use super::{
    add_outer, add_scaled,
    design::Design,
    dot,
    estimates::Estimates,
    failure::FitFailure,
    newton::{Likelihood, Sums, maximise},
    run_of,
};

const LEAST_CRASHES: usize = 10;
const LEAST_CRASHES_A_COEFFICIENT: usize = 5;
/// Below this share of extra variance the counts are taken as Poisson.
const LEAST_EXTRA_VARIANCE: f64 = 1e-4;

#[derive(Clone, Copy)]
pub struct CountData<'a> {
    pub design: &'a Design,
    /// Whole numbers.
    pub counts: &'a [f64],
    pub exposures: &'a [f64],
    /// Where each site's run of rows ends. Without it, each row is a site.
    pub site_ends: Option<&'a [usize]>,
    /// How many sites each site stands for.
    pub frequencies: Option<&'a [f64]>,
    /// A multiplier of k for each site, such as one over its length.
    pub dispersion_scales: Option<&'a [f64]>,
    /// Where each run of correlated sites ends. With it, standard errors are cluster-robust.
    pub cluster_ends: Option<&'a [usize]>,
}

#[derive(Debug, Clone)]
pub struct CountFit {
    /// The coefficients, then ln k unless the counts are no more spread than Poisson's.
    pub estimates: Estimates,
    pub log_likelihood: f64,
}

impl CountFit {
    pub fn overdispersion(&self) -> f64 {
        self.estimates.dispersion().map_or(0.0, |(ln_k, _)| ln_k.exp())
    }

    pub fn overdispersion_std_error(&self) -> Option<f64> {
        self.estimates.dispersion().map(|(ln_k, std_error)| ln_k.exp() * std_error)
    }

    pub fn mean(&self, row: &[f64], exposure: f64) -> f64 {
        exposure * self.estimates.linear(row).exp()
    }

    pub fn aic(&self) -> f64 {
        self.penalised(2.0)
    }

    pub fn bic(&self, row_count: usize) -> f64 {
        self.penalised((row_count as f64).ln())
    }

    /// k counts as a parameter even where it is estimated as zero.
    fn penalised(&self, penalty: f64) -> f64 {
        penalty * (self.estimates.coefficients().len() + 1) as f64 - 2.0 * self.log_likelihood
    }
}

impl<'a> CountData<'a> {
    pub fn new(design: &'a Design, counts: &'a [f64], exposures: &'a [f64]) -> Self {
        Self {
            design,
            counts,
            exposures,
            site_ends: None,
            frequencies: None,
            dispersion_scales: None,
            cluster_ends: None,
        }
    }

    pub fn fit(&self) -> Result<CountFit, FitFailure> {
        let needed = LEAST_CRASHES.max(LEAST_CRASHES_A_COEFFICIENT * self.design.width());
        let crashes = self.total(|row| self.counts[row]);
        if crashes < needed as f64 {
            return Err(FitFailure::TooFewCrashes { found: crashes, needed });
        }
        let scaled = self.design.scaled()?;
        let data = CountData { design: &scaled.design, ..*self };
        let mut start = vec![0.0; self.design.width()];
        start[0] = (crashes / self.total(|row| self.exposures[row])).ln();
        let mut maximum = maximise(&data, &scaled, start)?;
        if let Some(k) = data.moment_overdispersion(&maximum.parameters) {
            let start = maximum.parameters.iter().copied().chain([k.ln()]).collect();
            maximum = maximise(&data, &scaled, start)?;
        }
        let constant = self.total(|row| match self.counts[row] {
            0.0 => 0.0,
            count => count * self.exposures[row].ln() - ln_gamma(count + 1.0),
        });
        Ok(CountFit {
            estimates: maximum.estimates(&data, &scaled, self.cluster_ends)?,
            log_likelihood: maximum.log_likelihood + constant,
        })
    }

    fn frequency(&self, site: usize) -> f64 {
        self.frequencies.map_or(1.0, |frequencies| frequencies[site])
    }

    fn dispersion_scale(&self, site: usize) -> f64 {
        self.dispersion_scales.map_or(1.0, |scales| scales[site])
    }

    fn total(&self, value: impl Fn(usize) -> f64) -> f64 {
        let of_site = |site| self.frequency(site) * run_of(self.site_ends, site).map(&value).sum::<f64>();
        (0..self.unit_count()).map(of_site).sum()
    }

    /// A first k from the Poisson fit's residuals. `None` where the likelihood falls as k leaves zero.
    fn moment_overdispersion(&self, coefficients: &[f64]) -> Option<f64> {
        let (mut extra, mut squares, mut poisson) = (0.0, 0.0, 0.0);
        for site in 0..self.unit_count() {
            let (count, mean) = run_of(self.site_ends, site).fold((0.0, 0.0), |(count, mean), row| {
                let rate = dot(coefficients, self.design.row(row)).exp();
                (count + self.counts[row], mean + self.exposures[row] * rate)
            });
            let scale = self.dispersion_scale(site);
            let weight = self.frequency(site) * scale;
            extra += weight * ((count - mean).powi(2) - count);
            squares += weight * scale * mean * mean;
            poisson += weight * mean;
        }
        (extra > LEAST_EXTRA_VARIANCE * poisson).then(|| extra / squares)
    }
}

impl Likelihood for CountData<'_> {
    fn unit_count(&self) -> usize {
        self.site_ends.map_or(self.counts.len(), <[usize]>::len)
    }

    fn add_unit(&self, site: usize, parameters: &[f64], sums: &mut Sums) {
        let (width, size) = (self.design.width(), parameters.len());
        let (weight, rows) = (self.frequency(site), run_of(self.site_ends, site));
        let k = parameters.get(width).map_or(0.0, |ln_k| ln_k.exp() * self.dispersion_scale(site));
        sums.scratch.clear();
        sums.scratch.resize(width + rows.len(), 0.0);
        let (mean_slope, row_means) = sums.scratch.split_at_mut(width);
        let (mut count, mut mean) = (0.0, 0.0);
        for (row, row_mean) in rows.clone().zip(row_means.iter_mut()) {
            let (x, row_count) = (self.design.row(row), self.counts[row]);
            let linear = dot(parameters, x);
            *row_mean = self.exposures[row] * linear.exp();
            add_scaled(mean_slope, x, *row_mean);
            if row_count > 0.0 {
                sums.value += weight * row_count * linear;
                add_scaled(&mut sums.gradient, x, weight * row_count);
            }
            count += row_count;
            mean += *row_mean;
        }
        let spread = 1.0 + k * mean;
        // The site's multiplier, as its own crashes suggest it.
        let multiplier = (1.0 + k * count) / spread;
        let pull = weight * multiplier;
        add_scaled(&mut sums.gradient, mean_slope, -pull);
        if rows.len() == 1 {
            add_outer(&mut sums.information, size, self.design.row(rows.start), pull * mean / spread);
        } else {
            for (row, row_mean) in rows.zip(row_means.iter()) {
                add_outer(&mut sums.information, size, self.design.row(row), pull * row_mean);
            }
            add_outer(&mut sums.information, size, mean_slope, -pull * k / spread);
        }
        if size == width {
            sums.value -= weight * mean;
            return;
        }
        let [rising, rising_slope, rising_curvature] = ln_rising(count, k);
        let log_spread = (k * mean).ln_1p();
        let multiplier_slope = k * (count - mean) / (spread * spread);
        sums.value += weight * (rising - (count + 1.0 / k) * log_spread);
        sums.gradient[width] += weight * (rising_slope + log_spread / k - multiplier * mean);
        let last_row = &mut sums.information[width * size..];
        add_scaled(last_row, mean_slope, weight * multiplier_slope);
        last_row[width] -=
            weight * (rising_curvature - log_spread / k + mean / spread - multiplier_slope * mean);
    }
}

/// The sum of ln(1 + jk) for j below `count`, and its first two derivatives by ln k.
fn ln_rising(count: f64, k: f64) -> [f64; 3] {
    const SUMMED: f64 = 64.0;
    let mut sums = [0.0; 3];
    for j in 1..count.min(SUMMED) as u32 {
        let jk = f64::from(j) * k;
        let share = jk / (1.0 + jk);
        sums = [sums[0] + jk.ln_1p(), sums[1] + share, sums[2] + share / (1.0 + jk)];
    }
    if count > SUMMED {
        // The rest by Stirling's series, written as differences so that a tiny k loses no digits.
        let (shape, terms) = (1.0 / k, count - SUMMED);
        let (from, to) = (shape + SUMMED, shape + count);
        let gap = |power: i32| from.powi(-power) - to.powi(-power);
        let growth = (terms / from).ln_1p();
        let reciprocals = growth + gap(1) / 2.0 + gap(2) / 12.0;
        let squares = terms / (from * to) + gap(2) / 2.0 + gap(3) / 6.0;
        sums[0] +=
            (from - 0.5) * growth + terms * ((count * k).ln_1p() - 1.0) - gap(1) / 12.0 + gap(3) / 360.0;
        sums[1] += terms - shape * reciprocals;
        sums[2] += shape * (reciprocals - shape * squares);
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_for_large_counts_equals_the_plain_sum() {
        for (count, k) in [(65, 3.0), (400, 0.2), (5000, 1e-5)] {
            let terms = || (0..count).map(|j| f64::from(j) * k);
            let plain: [f64; 3] = [
                terms().map(f64::ln_1p).sum(),
                terms().map(|jk| jk / (1.0 + jk)).sum(),
                terms().map(|jk| jk / (1.0 + jk).powi(2)).sum(),
            ];
            for (series, plain) in ln_rising(f64::from(count), k).into_iter().zip(plain) {
                assert!((series - plain).abs() < 1e-7 * plain.max(1.0), "{count}, {k}: {series} != {plain}");
            }
        }
    }

    #[test]
    fn frequencies_equal_repeated_rows() {
        let rows =
            [(0.0, 0.0, 9), (0.0, 3.0, 2), (1.0, 0.0, 5), (1.0, 7.0, 3), (2.0, 1.0, 4), (2.0, 12.0, 2)];
        let fit = |repeat: bool| {
            let (mut design, mut counts, mut frequencies) = (Design::new(["x".into()]), vec![], vec![]);
            for (x, count, times) in rows {
                for _ in 0..if repeat { times } else { 1 } {
                    design.push([x]);
                    counts.push(count);
                    frequencies.push(if repeat { 1.0 } else { f64::from(times) });
                }
            }
            let exposures = vec![0.5; counts.len()];
            let data = CountData::new(&design, &counts, &exposures);
            let fit = CountData { frequencies: Some(&frequencies), ..data }.fit().unwrap();
            let slope = fit.estimates.table().remove(1);
            [slope.estimate, slope.std_error, fit.overdispersion(), fit.log_likelihood]
        };
        for (repeated, weighted) in fit(true).into_iter().zip(fit(false)) {
            assert!((repeated - weighted).abs() < 1e-7, "{repeated} != {weighted}");
        }
    }
}
