//! Fits a safety performance function to a table, and checks how well it holds.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{
    columns::as_year,
    count_model::{CountRows, FitSummary, Formula},
    table::{Rows, Table},
};
use crate::base::error::Result;
use crate::base::words::{agreeing, counted, counted_as};
use crate::settings::spf::{self, SpfFile};
use crate::stats::cure::Cure;

#[derive(Serialize)]
pub struct Spf {
    #[serde(flatten)]
    pub fit: FitSummary,
    pub formula: Formula,
    pub crashes: f64,
    pub calibration: Vec<YearFactor>,
    pub cure: Vec<CureCheck>,
    /// By column: the range that its values were held within.
    pub limits: BTreeMap<String, [f64; 2]>,
    /// The length of every row, where they share one. The model file then gives k per mile.
    #[serde(skip)]
    pub row_mi: Option<f64>,
    pub rows: Rows,
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
pub struct YearFactor {
    pub year: u16,
    pub observed: f64,
    pub predicted: f64,
    pub factor: f64,
}

#[derive(Serialize)]
pub struct CureCheck {
    pub variable: String,
    pub share_outside: f64,
    pub largest_deviation: f64,
    #[serde(skip)]
    pub walk: Cure,
}

impl CureCheck {
    /// From `(value, residual)` for each row. A variable with only two values has nothing to show.
    pub fn new(variable: &str, rows: Vec<(f64, f64)>) -> Option<Self> {
        let walk = Cure::new(rows);
        (walk.points.len() > 2).then(|| Self {
            variable: variable.into(),
            share_outside: walk.share_outside,
            largest_deviation: walk.largest_deviation(),
            walk,
        })
    }
}

/// `year` names the column that calibration factors are computed by.
pub fn fit(mut table: Table, formula: Formula, year: Option<&str>) -> Result<Spf> {
    let rows = formula.rows(&mut table)?;
    let fit = rows.fit(&table.origin)?;
    let predicted: Vec<f64> =
        rows.design.rows().zip(&rows.exposures).map(|(row, &exposure)| fit.mean(row, exposure)).collect();
    let mut warnings = rows.cautions();
    if fit.overdispersion() == 0.0 {
        warnings.push(
            "the counts vary no more than chance alone explains, so the model is Poisson (overdispersion 0) \
             and empirical Bayes will give a site's own record no weight"
                .into(),
        );
    }
    let crashes: f64 = rows.counts.iter().sum();
    if !(0.5..2.0).contains(&(predicted.iter().sum::<f64>() / crashes)) {
        warnings.push("the model's total is far from the crashes observed; look for wild values, and check the exposure".into());
    }
    let mut calibration = Vec::new();
    if let Some(year) = year {
        let years = table.numbers(year)?;
        calibration = yearly_factors(years, &rows.counts, &predicted);
        let undated = years.iter().filter(|&&year| as_year(year).is_none()).count();
        if undated > 0 {
            warnings.push(format!(
                "{} no year in `{year}` and {} in no calibration factor",
                counted_as(undated, "row has", "rows have"),
                agreeing(undated, "is", "are")
            ));
        }
    }
    Ok(Spf {
        fit: FitSummary::new(&fit, rows.counts.len()),
        formula,
        crashes,
        calibration,
        cure: cure_checks(&table, &rows, &predicted),
        limits: BTreeMap::new(),
        row_mi: None,
        rows: table.rows(),
        warnings,
    })
}

fn yearly_factors(years: &[f64], counts: &[f64], predicted: &[f64]) -> Vec<YearFactor> {
    let mut totals = BTreeMap::<u16, [f64; 2]>::new();
    for (row, year) in years.iter().enumerate().filter_map(|(row, &year)| Some((row, as_year(year)?))) {
        let total = totals.entry(year).or_default();
        *total = [total[0] + counts[row], total[1] + predicted[row]];
    }
    let factor = |(year, [observed, predicted]): (u16, [f64; 2])| YearFactor {
        year,
        observed,
        predicted,
        factor: observed / predicted,
    };
    totals.into_iter().map(factor).collect()
}

/// Along the prediction, and along each column that enters the model as a quantity.
fn cure_checks(table: &Table, rows: &CountRows, predicted: &[f64]) -> Vec<CureCheck> {
    let mut variables = vec![("predicted", predicted)];
    for factor in rows.terms.iter().flat_map(|term| &term.factors) {
        if let Some(column) = table.frame.get(&factor.column)
            && !factor.transform.is_categorical()
            && variables.iter().all(|(name, _)| *name != column.name)
        {
            variables.push((&column.name, &column.numbers));
        }
    }
    let check = |(variable, values): (&str, &[f64])| {
        let residuals = rows.counts.iter().zip(predicted).map(|(count, predicted)| count - predicted);
        CureCheck::new(variable, values.iter().copied().zip(residuals).collect())
    };
    variables.into_iter().filter_map(check).collect()
}

impl Spf {
    pub fn model_file(&self, source: &str) -> SpfFile {
        let (intercept, terms) = (&self.fit.coefficients[0], &self.fit.coefficients[1..]);
        let with_crashes = self.calibration.iter().filter(|year| year.factor > 0.0);
        SpfFile {
            version: spf::VERSION,
            source: format!("{} in {source}", counted(self.crashes as usize, "crash")),
            intercept: intercept.estimate,
            overdispersion: self.fit.overdispersion * self.row_mi.unwrap_or(1.0),
            overdispersion_per_mile: self.row_mi.is_some(),
            coefficients: terms.iter().map(|term| (term.term.clone(), term.estimate)).collect(),
            limits: self.limits.clone(),
            yearly_factors: with_crashes.map(|year| (year.year.to_string(), year.factor)).collect(),
        }
    }
}
