//! Crash costs, dollar years and discounting.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::base::error::{Error, Result};
use crate::base::severity::{BySeverity, Kabco};
use crate::settings::ranges::{Figures, dollars, positive, within};
use crate::settings::toml_file::{TomlFile, suggest};

impl Figures for Kabco {
    fn figures(&self) -> Vec<f64> {
        self.values().to_vec()
    }
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CrashCosts {
    pub source: String,
    pub dollar_year: u32,
    #[serde(deserialize_with = "dollars")]
    pub dollars: Kabco,
    /// A crashes take a treatment's fatal effect, not its injury effect.
    #[serde(default)]
    pub serious_as_fatal: bool,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Prices {
    #[serde(rename = "version", deserialize_with = "within::<1, 1, _, _>")]
    _version: u32,
    pub crash_costs: BTreeMap<String, CrashCosts>,
    severity_pct: Kabco,
    #[serde(deserialize_with = "positive")]
    pub price_index: BTreeMap<String, f64>,
    #[serde(deserialize_with = "positive")]
    pub construction_index: BTreeMap<String, f64>,
}

impl Prices {
    pub fn built_in() -> Result<Self> {
        TomlFile::built_in("crash costs", include_str!("../../config/crash-costs.toml")).parse()
    }

    pub fn crash_costs(&self, name: &str) -> Result<&CrashCosts> {
        let remedy = || suggest(name, "sets", self.crash_costs.keys());
        self.crash_costs
            .get(name)
            .ok_or_else(|| Error::usage(format!("unknown crash costs `{name}`")).remedy(remedy()))
    }

    /// Shares of crashes by severity, for want of local ones.
    pub fn default_severity_mix(&self) -> BySeverity {
        self.severity_pct.values().map(|pct| pct / 100.0)
    }

    /// What a dollar of year `from` is worth in year `to`.
    pub fn inflation(&self, from: u32, to: u32) -> Result<f64> {
        let index = |year: u32| {
            self.price_index.get(&year.to_string()).ok_or_else(|| {
                Error::usage(format!("the price index has no figure for {year}")).remedy(format!(
                    "use a year from 2004 to 2024, or give `{year} = CPI-U` under [price_index] in a catalog"
                ))
            })
        };
        Ok(if from == to { 1.0 } else { index(to)? / index(from)? })
    }

    /// The same for a bid price, which follows construction costs up to the last year that both indexes have.
    pub fn construction_inflation(&self, from: u32, to: u32) -> Result<f64> {
        let latest = self.construction_index.iter().rfind(|(year, _)| self.price_index.contains_key(*year));
        let latest = latest.and_then(|(year, index)| Some((year.parse().ok()?, index)));
        match (self.construction_index.get(&from.to_string()), latest) {
            (Some(then), Some((year, now))) => Ok(now / then * self.inflation(year, to)?),
            _ => self.inflation(from, to),
        }
    }
}

/// A discount rate over an analysis period. Yearly sums fall at each year's end.
#[derive(Debug, Clone, Copy)]
pub struct Discounting {
    pub rate: f64,
    pub years: u32,
}

impl Discounting {
    /// The present value of a dollar a year.
    pub fn annuity(self) -> f64 {
        (1..=self.years).map(|year| (1.0 + self.rate).powf(-f64::from(year))).sum()
    }

    /// For a dollar's worth of work that lasts `life_years`: the present value of building it now and
    /// whenever it wears out, and the present value of the life that is left when the period ends.
    pub fn renewals(self, life_years: u32) -> (f64, f64) {
        let worth = |year: u32| (1.0 + self.rate).powf(-f64::from(year));
        let builds = self.years.div_ceil(life_years);
        let unused = f64::from(builds * life_years - self.years) / f64::from(life_years);
        ((0..builds).map(|build| worth(build * life_years)).sum(), unused * worth(self.years))
    }
}
