//! Re-derives the crash risk index on an agency's own network, by the thesis' procedure.

mod categories;
mod procedure;
mod rates;

use serde::Serialize;

use crate::base::attribute::Attribute;
use crate::base::error::{Error, Result};
use crate::base::id::SegmentId;
use crate::base::numeric::rounded;
use crate::model::Assessment;
use crate::model::Status;
use crate::model::prediction::Totals;
use crate::model::prediction::local::{LEAST_MEASURED_SHARE, Sample};
use crate::settings::index_model::{Break, Form, IndexModel, Rating};
use crate::sites::Tally;
use categories::{Category, rating_curve};
pub use procedure::Procedure;
pub use rates::from_rates;

/// Under the first there is no calibration, and under the second a warning.
const LEAST_CRASHES: [f64; 2] = [50.0, 500.0];

#[derive(Serialize)]
pub struct Calibration {
    /// Crashes per million vehicle-miles on the ranked roads.
    pub crash_rate: f64,
    pub factors: Vec<FactorResult>,
    /// Factors that keep their weight and rating.
    pub unchanged: Vec<Attribute>,
    pub model: IndexModel,
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
pub struct FactorResult {
    pub factor: Attribute,
    pub weight: f64,
    pub former_weight: f64,
    pub restrictive_rate: f64,
    pub significant: bool,
    pub r_squared: Option<f64>,
    /// Most restrictive first.
    pub categories: Vec<Category>,
}

impl FactorResult {
    fn new(factor: Attribute, restrictive_rate: f64, significant: bool) -> Self {
        Self {
            factor,
            weight: 0.0,
            former_weight: 0.0,
            restrictive_rate,
            significant,
            r_squared: None,
            categories: Vec::new(),
        }
    }
}

impl Calibration {
    /// The calibrated factors share out the weight that they held between them in `model`.
    fn weighed(
        mut model: IndexModel,
        crash_rate: f64,
        mut factors: Vec<FactorResult>,
        procedure: &Procedure,
    ) -> Self {
        let held: f64 = factors.iter().map(|result| model.factors[&result.factor].weight).sum();
        let model_inputs: Vec<_> =
            factors.iter().map(|result| (result.restrictive_rate - crash_rate, result.significant)).collect();
        for (result, share) in factors.iter_mut().zip(procedure.weights(&model_inputs)) {
            result.weight = rounded(held * share, 4);
            model.factors.entry(result.factor).and_modify(|factor| {
                result.former_weight = std::mem::replace(&mut factor.weight, result.weight);
            });
        }
        let is_unchanged = |factor: &Attribute| factors.iter().all(|result| result.factor != *factor);
        let unchanged = Attribute::FACTORS.into_iter().filter(is_unchanged).collect();
        Self { crash_rate, factors, unchanged, model, warnings: Vec::new() }
    }
}

pub fn from_network(a: &Assessment, procedure: &Procedure) -> Result<Calibration> {
    let totals = a.prediction.class(Status::Ranked).map(|class| class.totals);
    let (found, needed) = (totals.map_or(0.0, |totals| totals.tally.crashes as f64), LEAST_CRASHES[0]);
    let Some((totals, crash_rate)) =
        totals.and_then(|totals| Some((totals, totals.tally.rate()?))).filter(|_| found >= needed)
    else {
        return Err(Error::failed(format!(
            "too few crashes to calibrate: the ranked roads have {found}, and {needed} are needed"
        ))
        .remedy("add years or neighboring roads, or keep the published index"));
    };
    let (mut model, mut factors) = (a.config.models.index.clone(), Vec::new());
    let significant = significant_factors(a, &totals, procedure)?;
    for (&factor, rule) in &procedure.factors {
        let measured = low_volume(a).filter_map(|segment| {
            let tally = Tally::of(&a.roads, [segment]);
            Some(Category {
                value: a.roads.roadway.measured(factor, segment)?.min(model.factors[&factor].span[1]),
                miles: tally.miles,
                crashes: tally.crashes as f64,
                million_vehicle_miles: tally.million_vehicle_miles(),
            })
        });
        if measured.clone().map(|segment| segment.miles).sum::<f64>()
            < LEAST_MEASURED_SHARE * totals.tally.miles
        {
            continue;
        }
        let categories = rule.tally(measured, procedure.least_crashes / crash_rate);
        let Some((rating, r_squared)) = rating_curve(&categories, rule.zero_is_none) else { continue };
        model.factors.entry(factor).and_modify(|entry| entry.rating = rating);
        let result = FactorResult::new(factor, categories[0].crash_rate(), significant.contains(&factor));
        factors.push(FactorResult { r_squared: Some(r_squared), categories, ..result });
    }
    let mut calibration = Calibration::weighed(model, crash_rate, factors, procedure);
    rescale(&mut calibration.model, a, crash_rate, procedure);
    if found < LEAST_CRASHES[1] {
        let warning =
            format!("with only {found} crashes the weights are rough; the published index rests on 1,251");
        calibration.warnings.push(warning);
    }
    Ok(calibration)
}

/// The segments behind the totals: the low-volume ones of every owner that have a sound record.
fn low_volume(a: &Assessment) -> impl Iterator<Item = SegmentId> + Clone {
    a.roads.network.segments.ids().iter().filter(|&at| a.model_inputs().is_fitted(Status::Ranked, at))
}

/// The thesis regresses each segment's crash rate by least squares. A count model suits such sparse data better.
fn significant_factors(a: &Assessment, totals: &Totals, procedure: &Procedure) -> Result<Vec<Attribute>> {
    let sample = Sample::draw(a.model_inputs(), Status::Ranked, totals);
    let mut regressors = sample.usual_regressors()?;
    regressors.retain(|regressor| regressor.attribute().is_some());
    let local =
        sample.fit_possible(regressors).map_err(|failure| failure.explain("a model to the network"))?;
    let rows = local.regressors.iter().zip(local.fit.estimates.table().into_iter().skip(1));
    Ok(rows
        .filter(|(_, row)| row.p_value < procedure.significance)
        .filter_map(|(term, _)| term.attribute())
        .collect())
}

/// Sets the three parts' scales to the network's own spread.
fn rescale(model: &mut IndexModel, a: &Assessment, crash_rate: f64, procedure: &Procedure) {
    let roadway = &a.roads.roadway;
    let g = |segment| {
        let points = model
            .factors
            .iter()
            .map(|(&attribute, factor)| factor.weight * factor.rating.of(roadway.value(attribute, segment)));
        Some(points.sum())
    };
    if let Some((mean, deviation)) = moments(a, g).filter(|moments| moments.1 > 1e-4) {
        model.geometry = ramp(procedure.geometry_deviations.map(|count| mean + count * deviation));
    }
    let critical = |segment| {
        let window = a.roads.network.window_ft(segment, a.config.settings.study.window_mi);
        let segments = (window.end - window.start) / a.roads.network.segments[segment].length_ft();
        Some(
            a.prediction
                .critical_rate(crash_rate, Tally::of(&a.roads, [segment]).million_vehicle_miles() * segments),
        )
    };
    if let Some((mean, _)) = moments(a, critical) {
        model.crash = ramp([procedure.crash_floor_share * crash_rate, mean]);
    }
    if let Some((mean, deviation)) = moments(a, |segment| roadway.measured(Attribute::TruckPct, segment))
        && deviation > 0.1
        && model.traffic.truck_pct_breaks.len() == 2
    {
        let tenths = |pct: f64| rounded(pct, 1);
        model.traffic.truck_pct_breaks =
            vec![Break::From(tenths(mean)), Break::Over(tenths(mean + deviation))];
    }
}

/// The mean and standard deviation over the ranked miles that have a value.
fn moments(a: &Assessment, value: impl Fn(SegmentId) -> Option<f64>) -> Option<(f64, f64)> {
    let known = low_volume(a).filter_map(|at| Some((value(at)?, a.roads.network.segments[at].length_mi())));
    let [miles, total, squares] = known
        .fold([0.0; 3], |sums, (x, miles)| [sums[0] + miles, sums[1] + miles * x, sums[2] + miles * x * x]);
    let mean = total / miles;
    (miles > 0.0).then(|| (mean, (squares / miles - mean * mean).max(0.0).sqrt()))
}

/// A rating that rises straight from 0 to 1.
fn ramp([from, to]: [f64; 2]) -> Rating {
    Rating {
        form: Form::Polynomial,
        coefficients: vec![-from / (to - from), 1.0 / (to - from)],
        from: Some(from),
        below: Some(0.0),
        to: Some(to),
        above: Some(1.0),
        at_zero: None,
    }
}
