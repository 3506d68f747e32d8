//! The yearly figure that a safety plan follows, and progress toward the agency's target.

use serde::Serialize;

use super::severe_crashes::{Row, SevereCrashes};
use crate::model::Assessment;
use crate::settings::report::Target;
use crate::stats::Z_95;

/// One year is mostly chance, so the baseline and the latest figure are means of this many.
const MEAN_YEARS: usize = 3;
/// A year that the records cover less of than this would look like progress.
const WHOLE_YEAR: f64 = 0.9;

#[derive(Serialize)]
pub struct Trend {
    /// What is counted, in words.
    pub measure: &'static str,
    /// The whole years, each with its figure.
    pub years: Vec<(u16, f64)>,
    pub progress: Option<Progress>,
    /// A target is set, and the records cannot show progress toward it.
    lacks_years: bool,
}

/// The figures are a year's.
#[derive(Debug, Serialize)]
pub struct Progress {
    pub target_year: u16,
    reduction_pct: f64,
    pub baseline_years: [u16; 2],
    pub baseline: f64,
    pub goal: f64,
    /// `None` until a year has passed since the baseline.
    latest: Option<Latest>,
}

#[derive(Debug, Serialize)]
struct Latest {
    years: [u16; 2],
    mean: f64,
    /// Where a straight line from the baseline to the goal would be.
    due: f64,
    is_within_chance: bool,
}

/// People where the records count both kinds, and otherwise the most severe crashes that they tell.
fn measure(row: &Row) -> (&'static str, usize) {
    match (row.killed, row.seriously_injured, row.fatal, row.serious) {
        (Some(killed), Some(hurt), ..) => ("people killed or seriously injured", killed + hurt),
        (.., Some(fatal), Some(serious)) => ("fatal and serious crashes", fatal + serious),
        (Some(killed), ..) => ("people killed", killed),
        (.., Some(fatal), None) => ("fatal crashes", fatal),
        _ => ("crashes", row.crashes),
    }
}

impl Trend {
    pub fn of(Assessment { roads, config, .. }: &Assessment, crashes: &SevereCrashes) -> Self {
        let is_whole =
            |year: u16| roads.crashes.coverage.iter().any(|&(own, share)| own == year && share >= WHOLE_YEAR);
        let all =
            roads.dated_years().into_iter().flat_map(|[first, last]| first..=last).zip(&crashes.by_year);
        let years = Vec::from_iter(
            all.filter(|&(year, _)| is_whole(year)).map(|(year, row)| (year, measure(row).1 as f64)),
        );
        let target = config.settings.report.target;
        let progress = target.and_then(|target| Progress::toward(target, &years));
        Self {
            measure: measure(&crashes.total).0,
            lacks_years: target.is_some() && progress.is_none(),
            years,
            progress,
        }
    }
}

fn span_and_mean(years: &[(u16, f64)]) -> Option<([u16; 2], f64)> {
    Some((
        [years.first()?.0, years.last()?.0],
        years.iter().map(|year| year.1).sum::<f64>() / years.len() as f64,
    ))
}

pub fn middle([first, last]: [u16; 2]) -> f64 {
    f64::midpoint(first.into(), last.into())
}

impl Progress {
    fn toward(target: Target, years: &[(u16, f64)]) -> Option<Self> {
        let (baseline_years, baseline) = match (target.baseline_years, target.baseline) {
            (Some(span), Some(given)) => (span, given),
            (Some([first, last]), None) => {
                let own =
                    Vec::from_iter(years.iter().copied().filter(|year| (first..=last).contains(&year.0)));
                span_and_mean(&own).filter(|_| own.len() > usize::from(last - first))?
            }
            _ => span_and_mean(&years[..years.len().min(MEAN_YEARS)])
                .filter(|(span, _)| span[1] < target.year)?,
        };
        let goal = baseline * (1.0 - target.reduction_pct / 100.0);
        let since = &years[years.partition_point(|year| year.0 <= baseline_years[1])..];
        let recent = &since[since.len().saturating_sub(MEAN_YEARS)..];
        let latest = span_and_mean(recent).map(|(years, mean)| {
            let elapsed =
                (middle(years) - middle(baseline_years)) / (f64::from(target.year) - middle(baseline_years));
            let due = baseline + elapsed.min(1.0) * (goal - baseline);
            Latest {
                years,
                mean,
                due,
                is_within_chance: (mean - due).abs() <= Z_95 * (due / recent.len() as f64).sqrt(),
            }
        });
        Some(Self {
            target_year: target.year,
            reduction_pct: target.reduction_pct,
            baseline_years,
            baseline,
            goal,
            latest,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn progress_is_measured_against_a_straight_line_from_the_baseline() {
        let years = [
            (2019, 90.0),
            (2020, 100.0),
            (2021, 110.0),
            (2022, 99.0),
            (2023, 60.0),
            (2024, 60.0),
            (2025, 60.0),
        ];
        let target = Target { year: 2030, reduction_pct: 50.0, baseline_years: None, baseline: None };
        let progress = Progress::toward(target, &years).unwrap();
        let latest = progress.latest.unwrap();
        assert_eq!((progress.baseline, progress.goal, latest.mean, latest.due), (100.0, 50.0, 60.0, 80.0));
        assert!(!latest.is_within_chance);
        assert!(Progress::toward(Target { baseline_years: Some([2017, 2020]), ..target }, &years).is_none());
    }
}
