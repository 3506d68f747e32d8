//! Sorts a site-year table into sites, each with its group and its years before and after.

use std::collections::HashSet;

use crate::base::error::{Error, Result};
use crate::base::numeric::sorted;
use crate::base::words::{agreeing, counted_as};
use crate::evaluate::columns::{GROUP, Group, INSTALL_YEAR, LENGTH, SITE, YEAR, as_year};
use crate::evaluate::table::Table;
use crate::stats::frame::Column;

#[derive(Clone)]
pub struct Site {
    pub group: Group,
    pub rows: std::ops::Range<usize>,
    /// Whether it has an install year of its own.
    pub is_dated: bool,
    /// Rows of the table. All of a reference site's count as before; the install year is in neither.
    pub before: Vec<usize>,
    pub after: Vec<usize>,
    pub length_mi: f64,
}

impl Site {
    /// The site as a model sees it: a comparison site with no work of its own is untreated throughout.
    pub fn as_reference_if_undated(&self) -> Self {
        if self.group == Group::Comparison && !self.is_dated {
            Self {
                group: Group::Reference,
                before: self.rows.clone().collect(),
                after: Vec::new(),
                ..self.clone()
            }
        } else {
            self.clone()
        }
    }
}

pub fn total(values: &[f64], rows: &[usize]) -> f64 {
    rows.iter().map(|&row| values[row]).sum()
}

fn group_of(column: &Column, row: usize) -> Option<Group> {
    match column.text(row).to_lowercase().as_str() {
        "treated" | "treatment" => Some(Group::Treated),
        "comparison" => Some(Group::Comparison),
        "reference" => Some(Group::Reference),
        _ => None,
    }
}

/// A site as the table states it.
struct Listed {
    rows: std::ops::Range<usize>,
    group: Group,
    install_year: Option<f64>,
}

/// Leaves out of `table` the rows and sites that a study cannot use.
pub fn sites(table: &mut Table, notes: &mut Vec<String>) -> Result<Vec<Site>> {
    for name in [YEAR, INSTALL_YEAR] {
        table.numbers(name)?;
        table.check(name, "a year", |column, row| as_year(column.numbers[row]).is_some())?;
    }
    table.check(GROUP, "treated, comparison or reference", |column, row| group_of(column, row).is_some())?;
    for name in [SITE, YEAR, GROUP] {
        table.require_filled(name)?;
    }
    let mut listed = list(table)?;
    let usual_year = usual_install_year(&listed);
    let is_undated = |site: &&mut Listed| site.group == Group::Comparison && site.install_year.is_none();
    let undated = listed.iter_mut().filter(is_undated).map(|site| site.install_year = usual_year).count();
    if let Some(year) = usual_year.filter(|_| undated > 0) {
        notes.push(format!(
            "{} no install year: {} own change is split at {year}, the treated \
             sites' median, and the ratio counts {} over each treated site's years",
            counted_as(undated, "comparison site has", "comparison sites have"),
            agreeing(undated, "its", "their"),
            agreeing(undated, "it", "them")
        ));
    }
    let years = &table.column(YEAR)?.numbers;
    let mut faults: Vec<Option<String>> = listed.iter().flat_map(|site| faults(site, years)).collect();
    table.leave_out(|_, row| faults[row].take())?;

    let listed = list(table)?;
    let (years, lengths) = (&table.column(YEAR)?.numbers, &table.column(LENGTH)?.numbers);
    let site = |site: &Listed| {
        let split = match site.group {
            Group::Reference => f64::INFINITY,
            _ => site.install_year.or(usual_year).unwrap_or(f64::INFINITY),
        };
        Site {
            group: site.group,
            rows: site.rows.clone(),
            is_dated: site.install_year.is_some(),
            before: site.rows.clone().filter(|&row| years[row] < split).collect(),
            after: site.rows.clone().filter(|&row| years[row] > split).collect(),
            length_mi: lengths[site.rows.clone()].iter().sum::<f64>() / site.rows.len() as f64,
        }
    };
    if listed.iter().all(|site| site.group != Group::Treated) {
        return Err(Error::failed(format!(
            "{} has no treated site with years before and after",
            table.origin
        ))
        .remedy(
            "give treated sites `group` = treated, an `install_year`, and rows for years either side of it",
        ));
    }
    Ok(listed.iter().map(site).collect())
}

fn list(table: &mut Table) -> Result<Vec<Listed>> {
    let ends = table.group_by(SITE)?;
    let (names, groups, installs) = (table.column(SITE)?, table.column(GROUP)?, table.column(INSTALL_YEAR)?);
    let site = |(start, &end): (usize, &usize)| {
        let group = group_of(groups, start).unwrap_or(Group::Reference);
        // Exports often write 0 for "never".
        let stated = |row: usize| Some(installs.numbers[row]).filter(|&year| year > 0.0);
        let install_year = (start..end).find_map(stated);
        let differs = |&row: &usize| {
            group_of(groups, row) != Some(group) || stated(row).is_some() && stated(row) != install_year
        };
        match (start..end).find(differs) {
            Some(row) => Err(table
                .error_at(
                    row,
                    format_args!("site `{}` has a second `group` or `install_year`", names.text(row)),
                )
                .remedy("give each site its own `site_id`, with one group and one install year")),
            None => Ok(Listed { rows: start..end, group, install_year }),
        }
    };
    std::iter::once(0).chain(ends.iter().copied()).zip(&ends).map(site).collect()
}

fn usual_install_year(listed: &[Listed]) -> Option<f64> {
    let treated = listed.iter().filter(|site| site.group == Group::Treated);
    let years = sorted(treated.filter_map(|site| site.install_year));
    years.get(years.len() / 2).copied()
}

/// For each of a site's rows, why it cannot be used.
fn faults(site: &Listed, years: &[f64]) -> Vec<Option<String>> {
    let years = &years[site.rows.clone()];
    let of_site = match site.install_year {
        _ if site.group == Group::Reference => None,
        None => Some(format!("the site has no `{INSTALL_YEAR}`")),
        Some(split) if years.iter().all(|&year| year >= split) => {
            Some(format!("the site has no year before {split}"))
        }
        Some(split) if years.iter().all(|&year| year <= split) => {
            Some(format!("the site has no year after {split}"))
        }
        Some(_) => None,
    };
    let mut seen = HashSet::new();
    let repeat =
        |&year: &f64| (!seen.insert(year as u16)).then(|| format!("the site already has a row for {year}"));
    years.iter().map(repeat).map(|repeat| of_site.clone().or(repeat)).collect()
}
