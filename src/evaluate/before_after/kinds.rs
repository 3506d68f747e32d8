//! The crash types and severities that a table counts beside its total.

use serde::Serialize;

use super::sites::{Site, total};
use crate::base::severity::Severity;
use crate::evaluate::table::{Table, is_count};
use crate::stats::frame::Column;
use crate::stats::wilcoxon::{SignedRank, signed_rank};

/// Finds the columns named after `count`, such as `crashes_ror`. Single severities are too rare to
/// study, so they are added up to KA, KAB and KABC.
pub fn find(table: &mut Table, count: &str, warnings: &mut Vec<String>) -> Vec<String> {
    let prefix = format!("{}_", count.to_lowercase());
    let mut names = Vec::new();
    for column in table.frame.columns.iter().filter(|column| column.name.to_lowercase().starts_with(&prefix))
    {
        match column.numbers.iter().position(|&number| !is_count(number)) {
            None => names.push(column.name.to_lowercase()),
            Some(row) => warnings.push(
                table
                    .error_at(
                        row,
                        format_args!("`{}` is not a count, so that column is not studied", column.name),
                    )
                    .message,
            ),
        }
    }
    let (mut sum, mut summed) = (vec![0.0; table.frame.row_count()], prefix.clone());
    for severity in Severity::ALL.into_iter().filter(|&severity| severity != Severity::O) {
        let letter = severity.letter().to_lowercase();
        let single = format!("{prefix}{letter}");
        let Some(column) = table.frame.get(&single).filter(|_| names.contains(&single)) else { break };
        sum.iter_mut().zip(&column.numbers).for_each(|(sum, count)| *sum += count);
        summed.push_str(&letter);
        if severity != Severity::K {
            names.retain(|name| ![&single, &summed, &format!("{prefix}k")].contains(&name));
            names.push(summed.clone());
            table.set(Column::computed(&summed, sum.clone()));
        }
    }
    names
}

/// The column of severe crashes, where one has a usual name: fatal and injury crashes first.
pub fn usual_severe(names: &[String]) -> Option<&String> {
    let ending_in = |ending: &str| names.iter().find(|name| name.ends_with(ending));
    ["_kabc", "_fi", "_severe", "_kab", "_ka"].into_iter().find_map(ending_in)
}

#[derive(Serialize)]
pub struct ShareShift {
    /// Sites with crashes in both periods, and the means of their severe shares.
    pub sites: usize,
    pub share_before: Option<f64>,
    pub share_after: Option<f64>,
    pub wilcoxon: Option<SignedRank>,
    pub finding: String,
}

pub fn share_shift(sites: &[&Site], severe: &[f64], all: &[f64]) -> ShareShift {
    let shares =
        |site: &&Site| [&site.before, &site.after].map(|rows| total(severe, rows) / total(all, rows));
    let shares: Vec<[f64; 2]> =
        sites.iter().map(shares).filter(|shares| shares.iter().all(|share| share.is_finite())).collect();
    let mean = |period: usize| {
        (!shares.is_empty())
            .then(|| shares.iter().map(|shares| shares[period]).sum::<f64>() / shares.len() as f64)
    };
    let wilcoxon = signed_rank(shares.iter().map(|[before, after]| after - before));
    let finding = match &wilcoxon {
        None => "Too few sites changed their severe share to test for a shift.".into(),
        Some(test) => {
            let interval = test.low.zip(test.high).map_or(String::new(), |(low, high)| {
                format!("95% interval: {:+.1} to {:+.1}; ", 100.0 * low, 100.0 * high)
            });
            format!(
                "The severe share moved by a median of {:+.1} points ({interval}p = {:.3}). This {} from no effect.",
                100.0 * test.median_shift,
                test.p_value,
                if test.p_value < 0.05 { "differs" } else { "cannot be told" }
            )
        }
    };
    ShareShift { sites: shares.len(), share_before: mean(0), share_after: mean(1), wilcoxon, finding }
}
