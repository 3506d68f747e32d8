//! Weighted binomial regression with a normal random effect for each site.
//!
//! A site counts by the mean of its rows' weights, and its rows by their weights over that mean.
//! The fit so depends on no overall scale of the weights, and standard errors are robust by site.

use super::{
    add_outer, add_scaled,
    design::Design,
    dot,
    estimates::Estimates,
    failure::FitFailure,
    newton::{Likelihood, Sums, maximise},
    propensity::chance_and_softplus,
    run_of,
};

const LEAST_EVENTS_A_COEFFICIENT: usize = 5;
/// The grid over a site's effect ends where the integrand's logarithm has dropped by this much.
const NEGLIGIBLE_DROP: f64 = 28.0;
const MOST_NODES_A_SIDE: u32 = 400;

#[derive(Clone, Copy)]
pub struct BinomialData<'a> {
    pub design: &'a Design,
    pub events: &'a [f64],
    pub trials: &'a [f64],
    /// Added to each row's log-odds.
    pub offsets: &'a [f64],
    pub weights: &'a [f64],
    /// Where each site's run of rows ends.
    pub site_ends: &'a [usize],
}

pub struct MixedFit {
    pub estimates: Estimates,
    /// The standard deviation of the sites' effects on the log-odds.
    pub site_deviation: f64,
}

impl BinomialData<'_> {
    pub fn fit(&self) -> Result<MixedFit, FitFailure> {
        let needed = LEAST_EVENTS_A_COEFFICIENT * self.design.width();
        let found: f64 = self.events.iter().sum();
        if found < needed as f64 {
            return Err(FitFailure::TooFewCrashes { found, needed });
        }
        let scaled = self.design.scaled()?;
        let data = BinomialData { design: &scaled.design, ..*self };
        let exposure: f64 = self.trials.iter().zip(self.offsets).map(|(n, offset)| n * offset.exp()).sum();
        let mut start = vec![0.0; self.design.width()];
        start[0] = (found / exposure).ln();
        let mut start = maximise(&data, &scaled, start)?.parameters;
        start.push(0.5);
        let each_site: Vec<usize> = (1..=self.site_ends.len()).collect();
        let estimates = maximise(&data, &scaled, start)?.estimates(&data, &scaled, Some(&each_site))?;
        let site_deviation = estimates.dispersion().map_or(0.0, |(deviation, _)| deviation.abs());
        Ok(MixedFit { estimates, site_deviation })
    }
}

struct Row<'a> {
    x: &'a [f64],
    log_odds: f64,
    /// Both carry the row's weight within its site.
    events: f64,
    trials: f64,
}

impl Row<'_> {
    /// The log-likelihood with `shift` added to the log-odds, its slope, and minus its curvature.
    fn at(&self, shift: f64) -> [f64; 3] {
        let log_odds = self.log_odds + shift;
        let (chance, softplus) = chance_and_softplus(log_odds);
        let mean = self.trials * chance;
        [self.events * log_odds - self.trials * softplus, self.events - mean, mean * (1.0 - chance)]
    }
}

/// As [`Row::at`], for the whole site and the standard normal density, by the standardised effect.
fn integrand(rows: &[Row], deviation: f64, effect: f64) -> [f64; 3] {
    rows.iter()
        .map(|row| row.at(deviation * effect))
        .fold([-effect * effect / 2.0, -effect, 1.0], |sum, row| {
            [sum[0] + row[0], sum[1] + deviation * row[1], sum[2] + deviation * deviation * row[2]]
        })
}

/// The logarithm of the integral over the site's effect, and `(effect, share)` for each node. An even
/// grid around the peak converges as fast as Gaussian quadrature, and also follows a long tail.
fn integrate(rows: &[Row], deviation: f64) -> (f64, Vec<(f64, f64)>) {
    let (mut mode, mut peak) = (0.0, integrand(rows, deviation, 0.0));
    let mut reach = 1.0;
    for _ in 0..100 {
        let step = (peak[1] / peak[2]).clamp(-reach, reach);
        if step.abs() < 1e-6 {
            break;
        }
        match integrand(rows, deviation, mode + step) {
            next if next[0] >= peak[0] => (mode, peak) = (mode + step, next),
            _ => reach = step.abs() / 2.0,
        }
    }
    let spacing = (0.6 / peak[2].sqrt()).min(0.4 / deviation.abs());
    let mut nodes = vec![(mode, 1.0)];
    for direction in [-spacing, spacing] {
        let effects = (1..=MOST_NODES_A_SIDE).map(|node| mode + direction * f64::from(node));
        let heights = effects.map(|effect| (effect, integrand(rows, deviation, effect)[0] - peak[0]));
        nodes.extend(heights.take_while(|node| node.1 > -NEGLIGIBLE_DROP).map(|node| (node.0, node.1.exp())));
    }
    let total: f64 = nodes.iter().map(|node| node.1).sum();
    nodes.iter_mut().for_each(|node| node.1 /= total);
    (peak[0] + (total * spacing / std::f64::consts::TAU.sqrt()).ln(), nodes)
}

impl Likelihood for BinomialData<'_> {
    fn unit_count(&self) -> usize {
        self.site_ends.len()
    }

    /// Derivatives by Louis' identity: the means, over the site's effect, of those with it known.
    fn add_unit(&self, site: usize, parameters: &[f64], sums: &mut Sums) {
        let (width, size) = (self.design.width(), parameters.len());
        let range = run_of(Some(self.site_ends), site);
        let weight = self.weights[range.clone()].iter().sum::<f64>() / range.len() as f64;
        if weight <= 0.0 {
            return;
        }
        let row = |row: usize| Row {
            x: self.design.row(row),
            log_odds: dot(parameters, self.design.row(row)) + self.offsets[row],
            events: self.events[row] * self.weights[row] / weight,
            trials: self.trials[row] * self.weights[row] / weight,
        };
        let rows: Vec<Row> = range.map(row).collect();
        let deviation = parameters.get(width).copied().unwrap_or(0.0);
        let (value, nodes) = if size > width {
            integrate(&rows, deviation)
        } else {
            (integrand(&rows, 0.0, 0.0)[0], vec![(0.0, 1.0)])
        };
        let (mut mean_score, mut score, mut x) = (vec![0.0; size], vec![0.0; size], vec![0.0; width + 1]);
        for (effect, share) in nodes {
            score.fill(0.0);
            x[width] = effect;
            for row in &rows {
                x[..width].copy_from_slice(row.x);
                let [_, slope, curvature] = row.at(deviation * effect);
                add_scaled(&mut score, &x, slope);
                add_outer(&mut sums.information, size, &x[..size], weight * share * curvature);
            }
            add_scaled(&mut mean_score, &score, share);
            add_outer(&mut sums.information, size, &score, -weight * share);
        }
        sums.value += weight * value;
        add_scaled(&mut sums.gradient, &mean_score, weight);
        add_outer(&mut sums.information, size, &mean_score, weight);
    }
}
