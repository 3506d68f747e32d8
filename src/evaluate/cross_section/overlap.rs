//! The design of FHWA's guardrail study: overlap weights, then a binomial model with site effects.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::base::error::{Error, Result};
use crate::evaluate::columns::{INSTALL_YEAR, YEAR};
use crate::evaluate::count_model::CountRows;
use crate::evaluate::table::Table;
use crate::stats::estimates::Coefficient;
use crate::stats::failure::FitFailure;
use crate::stats::frame::Column;
use crate::stats::mixed_binomial::{BinomialData, MixedFit};
use crate::stats::propensity::{self, Balance};
use crate::stats::term::{self, Term};

/// Without a column of trials, a row is cut into this many periods for each crash of the busiest
/// row. A crash in any one is then so rare that an odds ratio is a ratio of crash rates.
const PERIODS_A_CRASH: f64 = 1000.0;

#[derive(Serialize)]
pub struct Weighting {
    pub propensity: Vec<Coefficient>,
    pub balance: Vec<Balance>,
    pub treated: GroupSize,
    pub untreated: GroupSize,
    #[serde(skip)]
    pub weights: Vec<f64>,
}

#[derive(Serialize)]
pub struct GroupSize {
    pub rows: usize,
    /// The number of equally weighted rows that would be as informative.
    pub effective_rows: f64,
}

fn is_treated(column: &Column, row: usize) -> Option<bool> {
    match column.label(row).to_lowercase().as_str() {
        "1" | "true" | "yes" | "y" | "treated" | "treatment" => Some(true),
        "0" | "false" | "no" | "n" | "untreated" | "comparison" | "reference" | "control" => Some(false),
        _ => None,
    }
}

/// Turns the treatment's column into ones and zeros. Where the table has install years, a site's
/// years up to its own are left out.
pub fn read_treatment(table: &mut Table, name: &str) -> Result<()> {
    table.require_filled(name)?;
    table.check(name, "1 or 0, yes or no, or treated or reference", |column, row| {
        is_treated(column, row).is_some()
    })?;
    table.leave_out(|frame, row| {
        let (year, installed) = (frame.get(YEAR)?.numbers[row], frame.get(INSTALL_YEAR)?.numbers[row]);
        (year <= installed).then(|| format!("{year} is not after the install year"))
    })?;
    let column = table.column(name)?;
    let flags = (0..column.numbers.len()).map(|row| f64::from(is_treated(column, row) == Some(true)));
    table.set(Column::computed(&column.name, flags.collect()));
    Ok(())
}

/// Where install years have cut the treated sites' rows, leaves out the years that only one group has.
/// Returns whether the treated share of the rows still differs from year to year.
pub fn keep_shared_years(table: &mut Table, treatment: &str) -> Result<bool> {
    if !(table.has(YEAR) && table.has(INSTALL_YEAR)) {
        return Ok(false);
    }
    table.require_filled(YEAR)?;
    let mut sizes: BTreeMap<String, [usize; 2]> = BTreeMap::new();
    let years = table.column(YEAR)?;
    for (row, &flag) in table.column(treatment)?.numbers.iter().enumerate() {
        sizes.entry(years.label(row)).or_default()[usize::from(flag == 1.0)] += 1;
    }
    table.leave_out(|frame, row| {
        let year = frame.get(YEAR)?.label(row);
        let lacking = sizes[&year].iter().position(|&size| size == 0)?;
        Some(format!("no {} site has a row to compare in {year}", ["untreated", "treated"][lacking]))
    })?;
    let shared: Vec<[usize; 2]> = sizes.into_values().filter(|size| !size.contains(&0)).collect();
    Ok(shared.windows(2).any(|pair| pair[0][0] * pair[1][1] != pair[0][1] * pair[1][0]))
}

pub fn weigh(table: &Table, treatment: &str, covariates: &[Term]) -> Result<Weighting> {
    let treated: Vec<bool> = table.column(treatment)?.numbers.iter().map(|&flag| flag == 1.0).collect();
    if treated.iter().all(|&flag| flag == treated[0]) {
        return Err(Error::failed(format!(
            "{}: `{treatment}` is the same in every usable row",
            table.origin
        ))
        .remedy("a cross-section needs both treated and untreated sites"));
    }
    let design = term::design(&term::expand(covariates, &table.frame)?, &table.frame)?;
    let overlap = propensity::overlap(&design, &treated).map_err(|failure| match failure {
        FitFailure::Separation { terms } => Error::failed(format!(
            "{}: separation: `{}` tells treated sites from untreated ones, so there are no like sites to compare",
            table.origin,
            terms.join("` and `")
        ))
        .remedy("keep only kinds of site that occur in both groups; give a feature of the treatment itself as --variable"),
        other => other.explain(format_args!("propensity scores to {}", table.origin)),
    })?;
    let size = |group: bool| {
        let weights =
            || overlap.weights.iter().zip(&treated).filter(|pair| *pair.1 == group).map(|pair| pair.0);
        let squares: f64 = weights().map(|weight| weight * weight).sum();
        GroupSize { rows: weights().count(), effective_rows: weights().sum::<f64>().powi(2) / squares }
    };
    Ok(Weighting {
        propensity: overlap.propensity.table(),
        treated: size(true),
        untreated: size(false),
        balance: overlap.balance,
        weights: overlap.weights,
    })
}

pub fn fit(table: &Table, rows: &CountRows, trials: Option<&str>, weights: &[f64]) -> Result<MixedFit> {
    let (periods, trials) = match trials {
        Some(name) => (1.0, table.numbers(name)?.to_vec()),
        None => {
            let periods = PERIODS_A_CRASH * rows.counts.iter().copied().fold(1.0, f64::max);
            (periods, vec![periods; rows.counts.len()])
        }
    };
    if let Some(row) = (0..trials.len()).find(|&row| rows.counts[row] > trials[row]) {
        return Err(table
            .error_at(
                row,
                format_args!(
                    "the count of {} is more than its number of trials, {}",
                    rows.counts[row], trials[row]
                ),
            )
            .remedy(
                "count the periods that had a crash, or leave out --trials to use crash counts as they are",
            ));
    }
    let offsets: Vec<f64> = rows.exposures.iter().map(|exposure| (exposure / periods).ln()).collect();
    let each_row: Vec<usize> = (1..=trials.len()).collect();
    let site_ends = rows.site_ends.as_deref().unwrap_or(&each_row);
    BinomialData {
        design: &rows.design,
        events: &rows.counts,
        trials: &trials,
        offsets: &offsets,
        weights,
        site_ends,
    }
    .fit()
    .map_err(|failure| failure.explain(format_args!("a model to {}", table.origin)))
}
