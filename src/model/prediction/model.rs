//! Chooses a class of road's crash model: the user's file, a local fit, or the Highway Safety Manual's.

use serde_json::{Value, json};

use super::{
    Totals, hsm,
    local::{self, LocalFit, Sample},
    variables::{Regressor, RunValues},
};
use crate::base::error::{Error, Result};
use crate::base::id::SegmentId;
use crate::base::numeric::rounded;
use crate::base::severity::{Kabco, Severity};
use crate::base::words::{counted, multiplier};
use crate::model::{ModelInputs, Status};
use crate::settings::prediction::HsmModel;
use crate::settings::spf::SpfFile;
use crate::stats::negative_binomial::CountFit;
use crate::stats::{design::INTERCEPT, failure::FitFailure};

pub const SUMMARY_DECIMALS: u8 = 6;
/// More crashes than this a year on a class's mean mile marks a model in the wrong units.
const MOST_CRASHES_A_MILE: f64 = 1e5;

#[derive(Debug)]
pub enum Model {
    Local(LocalFit),
    File {
        label: String,
        file: SpfFile,
        regressors: Vec<Regressor>,
    },
    /// With the reason, where a local fit was tried.
    Hsm(Box<HsmModel>, Option<FitFailure>),
}

impl Model {
    pub fn choose(
        model_inputs: ModelInputs,
        status: Status,
        totals: &Totals,
        hsm: &HsmModel,
    ) -> Result<Self> {
        let settings = &model_inputs.config.settings;
        if status == Status::Ranked {
            if let Some(file) = &model_inputs.config.models.spf {
                return Self::from_file(model_inputs, file);
            }
            if !settings.prediction.terms.is_empty() {
                return Sample::draw(model_inputs, status, totals)
                    .fit_given(&settings.prediction.terms)
                    .map(Self::Local);
            }
        }
        if totals.crashes() < f64::from(settings.prediction.min_crashes) {
            return Ok(Self::Hsm(hsm.clone().into(), None));
        }
        let sample = Sample::draw(model_inputs, status, totals);
        let fitted = sample.fit_possible(sample.usual_regressors()?);
        Ok(fitted.map_or_else(|failure| Self::Hsm(hsm.clone().into(), Some(failure)), Self::Local))
    }

    fn from_file(model_inputs: ModelInputs, file: &SpfFile) -> Result<Self> {
        let label = model_inputs.config.settings.model.spf.as_deref().unwrap_or_default();
        let located = |error: Error| Error { message: format!("{label}: {}", error.message), ..error };
        let bind = |term: &String| match &Regressor::parse(term, &file.limits)?[..] {
            [only] => Ok(only.clone()),
            _ => {
                Err(Error::usage(format!("`{term}` is several bins")).remedy("give each its own coefficient"))
            }
        };
        let regressors = file.coefficients.keys().map(bind).collect::<Result<Vec<_>>>().map_err(located)?;
        for run in model_inputs.roads.network.runs.iter() {
            let values = RunValues::new(model_inputs, run);
            for segment in run.segments.iter().filter(|&at| model_inputs.scores.class(at) == Status::Ranked) {
                if let Some(term) = regressors.iter().find(|term| !term.value(&values, segment).is_finite()) {
                    return Err(located(local::no_value(model_inputs, &term.name, segment)));
                }
            }
        }
        Ok(Self::File { label: label.into(), file: file.clone(), regressors })
    }

    /// A year, before calibration.
    pub fn crashes_a_mile(&self, values: &RunValues, segment: SegmentId) -> f64 {
        // On a sampled network, a segment outside the sample may lack a value.
        let part = |(term, coefficient): (&Regressor, &f64)| {
            Some(coefficient * term.value(values, segment)).filter(|part| part.is_finite()).unwrap_or(0.0)
        };
        match self {
            Self::Local(LocalFit { regressors, fit }) => {
                let coefficients = fit.estimates.coefficients();
                (coefficients[0] + regressors.iter().zip(&coefficients[1..]).map(part).sum::<f64>()).exp()
            }
            Self::File { file, regressors, .. } => (file.intercept
                + regressors.iter().zip(file.coefficients.values()).map(part).sum::<f64>())
            .exp(),
            Self::Hsm(model, _) => hsm::crashes_a_mile(model, values, segment),
        }
    }

    /// What predictions are multiplied by, given the fitted segments' totals and their predicted crashes a year.
    pub fn calibration(&self, model_inputs: ModelInputs, totals: &Totals, predicted: f64) -> Result<f64> {
        let settings = &model_inputs.config.settings;
        let most = MOST_CRASHES_A_MILE
            * model_inputs.roads.network.segments.len() as f64
            * settings.study.segment_mi;
        if let Self::File { label, .. } = self
            && totals.segments > 0
            && !(1e-20..most).contains(&predicted)
        {
            return Err(Error::usage(format!(
                "{label} predicts {predicted:.1e} crashes a year on the network"
            ))
            .remedy("check that its terms are in the units of the segment fields"));
        }
        let unobserved = match self {
            Self::Local(_) => 1.0,
            Self::File { file, .. } => model_inputs.roads.crashes.years.map_or(1.0, |[first, last]| {
                let factor = |year: u16| file.yearly_factors.get(&year.to_string()).copied().unwrap_or(1.0);
                (first..=last).map(factor).sum::<f64>() / f64::from(last - first + 1)
            }),
            Self::Hsm(model, _) => counted_share(model_inputs, model.severity_shares),
        };
        let is_calibrated = settings.prediction.calibrate || matches!(self, Self::Local(_));
        Ok(calibration(
            model_inputs.roads.crashes.year_count().filter(|_| is_calibrated),
            totals.crashes(),
            predicted,
            unobserved,
        ))
    }

    /// Roughly, the relative variance that a prediction has from its estimated coefficients.
    pub fn relative_variance(&self, crashes: f64) -> f64 {
        let estimated = if let Self::Local(local) = self { local.regressors.len() + 1 } else { 1 };
        estimated as f64 / crashes.max(1.0)
    }

    pub fn warning(&self, model_inputs: ModelInputs, status: Status) -> Option<String> {
        let settings = &model_inputs.config.settings;
        let is_uncalibrated = model_inputs.roads.crashes.years.is_none() || !settings.prediction.calibrate;
        let roads = match status {
            Status::Ranked => "low-volume",
            Status::LikelyBusy => "likely busy",
            _ => "busy",
        };
        match self {
            Self::Hsm(_, Some(failure)) => Some(format!(
                "{roads} roads take the Highway Safety Manual's model, since a local fit failed: {failure}"
            )),
            Self::Hsm(..) if is_uncalibrated && !settings.study.crash_types.is_empty() => Some(format!(
                "`predicted` on {roads} roads is for all types of crash, since the model is not calibrated"
            )),
            _ => None,
        }
    }

    pub fn source(&self) -> &'static str {
        match self {
            Self::Local(_) => "local",
            Self::File { .. } => "file",
            Self::Hsm(..) => "hsm",
        }
    }

    pub fn describe(&self, crashes: f64, calibration: f64) -> String {
        match self {
            Self::Local(_) => {
                format!("a local model, fitted to {}", counted(crashes.round() as usize, "crash"))
            }
            Self::File { label, .. } => format!("the model in {label}, times {}", multiplier(calibration)),
            Self::Hsm(..) => {
                format!("the Highway Safety Manual's rural two-lane model, times {}", multiplier(calibration))
            }
        }
    }

    pub fn coefficients(&self) -> Vec<Value> {
        match self {
            Self::Local(local) => coefficient_rows(&local.fit),
            Self::File { file, .. } => {
                let terms = file.coefficients.iter().map(|(term, estimate)| (term.as_str(), estimate));
                let all = [(INTERCEPT, &file.intercept)].into_iter().chain(terms);
                all.map(|(term, estimate)| json!({ "term": term, "estimate": estimate })).collect()
            }
            Self::Hsm(..) => Vec::new(),
        }
    }
}

/// The share of a published model's crashes that have the severities studied.
pub fn counted_share(model_inputs: ModelInputs, shares: Kabco) -> f64 {
    let studied = &model_inputs.config.settings.study.severities;
    let counted =
        Severity::ALL.into_iter().filter(|severity| studied.iter().any(|code| code == severity.letter()));
    if studied.is_empty() { 1.0 } else { counted.map(|severity| shares.values()[severity as usize]).sum() }
}

/// What scales `predicted` crashes a year to the `crashes` of some years. Without years it is `unobserved`.
pub fn calibration(years: Option<f64>, crashes: f64, predicted: f64, unobserved: f64) -> f64 {
    match years {
        Some(years) if crashes > 0.0 => crashes / (predicted * years),
        // No crashes lowers the estimate without making it zero.
        Some(years) => unobserved / (1.0 + unobserved * predicted * years),
        None => unobserved,
    }
}

pub fn coefficient_rows(fit: &CountFit) -> Vec<Value> {
    let figure = |value| rounded(value, SUMMARY_DECIMALS);
    let rows = fit.estimates.table().into_iter();
    rows.map(|row| json!({ "term": row.term, "estimate": figure(row.estimate), "std_error": figure(row.std_error) })).collect()
}
