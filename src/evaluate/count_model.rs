//! Which columns of a table make a model of crash counts.

use serde::Serialize;

use super::table::Table;
use crate::base::error::Result;
use crate::base::words::counted;
use crate::stats::design::Design;
use crate::stats::estimates::Coefficient;
use crate::stats::negative_binomial::{CountData, CountFit};
use crate::stats::term::{self, Term};

/// Standard errors by site need about this many sites to be trusted.
const FEW_SITES: usize = 30;
const FEW_CRASHES: f64 = 100.0;

/// A count model by its table's columns. Empty lists mean the usual ones.
#[derive(Debug, Clone, Serialize)]
pub struct Formula {
    pub count: String,
    pub exposure: Vec<String>,
    pub terms: Vec<String>,
    pub site: Option<String>,
}

/// A table's usable rows as numbers, in the table's new order.
pub struct CountRows {
    /// As given, then expanded.
    pub terms: Vec<Term>,
    pub regressors: Vec<Term>,
    pub design: Design,
    pub counts: Vec<f64>,
    pub exposures: Vec<f64>,
    /// Absent when each row is its own site.
    pub site_ends: Option<Vec<usize>>,
}

#[derive(Debug, Clone, Serialize)]
pub struct FitSummary {
    pub coefficients: Vec<Coefficient>,
    pub overdispersion: f64,
    pub overdispersion_std_error: Option<f64>,
    pub log_likelihood: f64,
    pub aic: f64,
    pub bic: f64,
}

impl FitSummary {
    pub fn new(fit: &CountFit, row_count: usize) -> Self {
        Self {
            coefficients: fit.estimates.table(),
            overdispersion: fit.overdispersion(),
            overdispersion_std_error: fit.overdispersion_std_error(),
            log_likelihood: fit.log_likelihood,
            aic: fit.aic(),
            bic: fit.bic(row_count),
        }
    }
}

impl Formula {
    /// Without a named exposure, the table is taken to use our column names.
    pub fn with_defaults(mut self, table: &Table) -> Self {
        if self.exposure.is_empty() {
            let present = ["length_mi", "years"].into_iter().filter(|name| table.has(name));
            self.exposure = present.map(String::from).collect();
            if self.terms.is_empty() && table.has("aadt") {
                self.terms.push("ln(aadt)".into());
            }
        }
        self
    }

    /// Leaves out of `table` the rows that the model cannot use.
    pub fn rows(&self, table: &mut Table) -> Result<CountRows> {
        table.require_counts(&self.count)?;
        for name in &self.exposure {
            table.require_positive(name)?;
        }
        let terms = table.require_terms(&self.terms)?;
        let mut site_ends = None;
        if let Some(site) = &self.site {
            table.require_filled(site)?;
            site_ends = Some(table.group_by(site)?).filter(|ends| ends.len() < table.frame.row_count());
        }
        let counts = table.column(&self.count)?.numbers.clone();
        let mut exposures = vec![1.0; counts.len()];
        for name in &self.exposure {
            let factors = &table.column(name)?.numbers;
            exposures.iter_mut().zip(factors).for_each(|(exposure, factor)| *exposure *= factor);
        }
        let regressors = term::expand(&terms, &table.frame)?;
        let design = term::design(&regressors, &table.frame)?;
        Ok(CountRows { terms, regressors, design, counts, exposures, site_ends })
    }
}

impl CountRows {
    pub fn fit(&self, origin: &str) -> Result<CountFit> {
        let data = CountData::new(&self.design, &self.counts, &self.exposures);
        let fit = CountData { cluster_ends: self.site_ends.as_deref(), ..data }.fit();
        fit.map_err(|failure| failure.explain(format_args!("a model to {origin}")))
    }

    /// Reasons to read a fit to these rows with care.
    pub fn cautions(&self) -> Vec<String> {
        let mut cautions = Vec::new();
        let crashes: f64 = self.counts.iter().sum();
        if crashes < FEW_CRASHES {
            cautions.push(format!(
                "with only {}, the estimates and their intervals are rough",
                counted(crashes as usize, "crash")
            ));
        }
        if let Some(sites) = self.site_ends.as_ref().map(Vec::len).filter(|&sites| sites < FEW_SITES) {
            cautions
                .push(format!("with only {}, the intervals are probably too narrow", counted(sites, "site")));
        }
        cautions
    }
}
