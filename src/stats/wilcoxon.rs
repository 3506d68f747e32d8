//! Wilcoxon's signed-rank test, with the Hodges-Lehmann estimate of the shift.

use serde::Serialize;

use super::{Z_95, two_sided_p};
use crate::base::numeric::rounded;

/// As in FHWA's safety edge evaluation, fewer changes than this are not tested.
pub const LEAST_CHANGES: usize = 4;
const MOST_FOR_EXACT: usize = 50;

#[derive(Debug, Clone, Serialize)]
pub struct SignedRank {
    /// Differences other than zero; the rest play no part.
    pub changed: usize,
    /// The sum of the positive differences' ranks.
    pub statistic: f64,
    pub p_value: f64,
    pub median_shift: f64,
    /// The 95% interval. Under six changes there is none.
    pub low: Option<f64>,
    pub high: Option<f64>,
}

pub fn signed_rank(differences: impl IntoIterator<Item = f64>) -> Option<SignedRank> {
    // Rounding makes 1/3 − 1/2 tie with 1/6.
    let differences = differences.into_iter().map(|difference| rounded(difference, 10));
    let mut changes: Vec<f64> = differences.filter(|&difference| difference != 0.0).collect();
    let count = changes.len();
    if count < LEAST_CHANGES {
        return None;
    }
    changes.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    // Doubled, so that the mean rank of a tie is whole.
    let mut doubled_ranks = Vec::with_capacity(count);
    for tie in changes.chunk_by(|a, b| a.abs() == b.abs()) {
        doubled_ranks.extend(std::iter::repeat_n(2 * doubled_ranks.len() + tie.len() + 1, tie.len()));
    }
    let positive: usize =
        changes.iter().zip(&doubled_ranks).filter(|pair| *pair.0 > 0.0).map(|pair| pair.1).sum();
    let (all, pairs) = (count * (count + 1), count * (count + 1) / 2);
    let (p_value, trimmed) = if count <= MOST_FOR_EXACT {
        let tail = cumulative_chances(doubled_ranks)[positive.min(all - positive)];
        ((2.0 * tail).min(1.0), cumulative_chances(1..=count).partition_point(|&chance| chance <= 0.025))
    } else {
        let deviation = doubled_ranks.iter().map(|&rank| (rank as f64).powi(2)).sum::<f64>().sqrt() / 4.0;
        let z = (positive as f64 - pairs as f64) / 2.0 / deviation;
        (two_sided_p(z), (pairs as f64 / 2.0 - Z_95 * deviation).round() as usize)
    };
    changes.sort_by(f64::total_cmp);
    let nth = |rank| nth_pair_mean(&changes, rank);
    Some(SignedRank {
        changed: count,
        statistic: positive as f64 / 2.0,
        p_value,
        median_shift: f64::midpoint(nth(pairs.div_ceil(2)), nth(pairs / 2 + 1)),
        low: (trimmed > 0).then(|| nth(trimmed)),
        high: (trimmed > 0).then(|| nth(pairs + 1 - trimmed)),
    })
}

/// The chance that the ranks which come up positive add to at most each total.
fn cumulative_chances(ranks: impl IntoIterator<Item = usize>) -> Vec<f64> {
    let mut chances = vec![1.0];
    for rank in ranks {
        chances.resize(chances.len() + rank, 0.0);
        for total in (0..chances.len()).rev() {
            chances[total] =
                (chances[total] + total.checked_sub(rank).map_or(0.0, |rest| chances[rest])) / 2.0;
        }
    }
    for total in 1..chances.len() {
        chances[total] += chances[total - 1];
    }
    chances
}

/// The `rank`th smallest mean of a pair, from 1. Bisection avoids listing every pair.
fn nth_pair_mean(sorted: &[f64], rank: usize) -> f64 {
    let (mut low, mut high) = (sorted[0], sorted[sorted.len() - 1]);
    for _ in 0..60 {
        let middle = f64::midpoint(low, high);
        let pairs_from =
            |first: usize| sorted[first..].partition_point(|b| sorted[first] + b <= 2.0 * middle);
        if (0..sorted.len()).map(pairs_from).sum::<usize>() >= rank { high = middle } else { low = middle }
    }
    rounded(high, 11)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The p-values are from `scipy.stats.wilcoxon` 1.17: exact, by `PermutationMethod`, and `approx`.
    #[test]
    fn p_values_match_scipy() {
        let many: Vec<f64> = (0..80).map(|i| f64::from(i * 37 % 23 - 9) / 4.0).collect();
        let cases: [(&[f64], f64, f64); 3] = [
            (&[0.9, -0.15, 1.1, 0.43, 0.62, 0.59, 0.49, -0.08, 0.01, 0.3], 50.0, 0.019_531_25),
            (&[1.5, -0.5, 2.0, 2.0, -2.0, 3.0, 0.5, 4.0, 0.0, 1.0], 37.5, 0.085_937_5),
            (&many, 1937.0, 0.026_888_353_6),
        ];
        for (differences, statistic, p_value) in cases {
            let test = signed_rank(differences.iter().copied()).unwrap();
            assert_eq!(test.statistic, statistic);
            assert!((test.p_value - p_value).abs() < 1e-9, "{} is not {p_value}", test.p_value);
        }
    }

    /// For ten differences, the tables' critical value of 8 puts the limits at the ninth pair mean
    /// from each end. The means were listed and sorted in Python.
    #[test]
    fn the_interval_comes_from_the_means_of_pairs() {
        let test = signed_rank([0.9, -0.15, 1.1, 0.43, 0.62, 0.59, 0.49, -0.08, 0.01, 0.3]).unwrap();
        assert_eq!((test.low, test.median_shift, test.high), (Some(0.14), 0.445, Some(0.745)));
    }
}
