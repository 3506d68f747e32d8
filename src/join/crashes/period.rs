//! The years that crashes are counted over.

use std::collections::BTreeMap;

use crate::base::error::{Error, Result};
use crate::join::Input;
use crate::read::layer::RowState;

/// The set period, or else the first to the last year in the layer. Warns where it looks incomplete.
pub fn study_period(input: &Input, set: Option<[u16; 2]>, warnings: &mut Vec<String>) -> Result<[u16; 2]> {
    let layer = &input.layer;
    // For each year: its crashes, and its latest month.
    let mut by_year: BTreeMap<u16, (f64, f64)> = BTreeMap::new();
    let (years, months) = (layer.numbers("year").unwrap_or_default(), layer.numbers("month"));
    for (row, &year) in
        years.iter().enumerate().filter(|&(row, year)| layer.states[row] == RowState::Kept && !year.is_nan())
    {
        let (count, month) = by_year.entry(year as u16).or_default();
        (*count, *month) = (*count + 1.0, month.max(months.map_or(0.0, |months| months[row])));
    }
    let found = by_year.keys().next().zip(by_year.keys().next_back()).map(|(&first, &last)| [first, last]);
    let Some([first, last]) = set.or(found) else {
        if layer.row_count() == 0 {
            return Err(Error::failed(format!("{} has no rows", input.label())).remedy(
                "export it again; if there really were no crashes, give the period as `study.years`",
            ));
        }
        return Err(Error::usage(format!("{}: no crash has a year, so crash rates have no period", input.label()))
            .remedy("map `date` or `year` under [crashes.fields], or give the period, as in --set 'study.years=[2019, 2023]'"));
    };
    if found.is_none() {
        return Ok([first, last]);
    }
    let counts: Vec<f64> = by_year.range(first..=last).map(|(_, (count, _))| *count).collect();
    let typical = counts.iter().sum::<f64>() / f64::from(last - first + 1);
    let empty: Vec<String> =
        (first..=last).filter(|year| !by_year.contains_key(year)).map(|year| year.to_string()).collect();
    // With fewer than five crashes a year, an empty year is no surprise.
    if counts.is_empty() || !empty.is_empty() && (typical >= 5.0 || empty.len() > 10) {
        let years = if empty.len() > 4 { format!("{} of the years", empty.len()) } else { empty.join(", ") };
        warnings.push(format!("the period is {first} to {last}, but no crash is from {years}, so rates will be low; set `study.years`"));
    }
    if let Some(&(count, month)) = by_year.get(&last) {
        let earlier = (counts.iter().sum::<f64>() - count) / f64::from((last - first).max(1));
        let ends_early = (1.0..=10.0).contains(&month) && (month / 12.0).powf(count.max(earlier)) < 0.01;
        if ends_early || month == 0.0 && earlier >= 20.0 && count < earlier / 2.0 {
            let cause = if ends_early {
                format!("stop at month {month}")
            } else {
                "number under half of an earlier year's".into()
            };
            warnings.push(format!("the crashes of {last} {cause}: the year looks partial, so rates will be low; end `study.years` at {}", last - 1));
        }
    }
    Ok([first, last])
}
