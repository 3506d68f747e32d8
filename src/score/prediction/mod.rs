//! Predicted and expected crashes, and the screening measures that go with them.

mod hsm;
pub mod local;
pub mod measures;
mod model;
pub mod variables;

use std::ops::Range;

use rayon::prelude::*;
use serde_json::json;

use super::{Screening, Status};
use crate::{
    base::{error::Result, numeric::rounded, severity::BySeverity},
    project::{ModelFile, prediction::HsmModel},
    stats::{
        empirical_bayes::{gamma_quantile, interval},
        sharing::{Line, Sharing},
    },
};
pub use model::Model;
use variables::RunValues;

/// Low-volume and busy roads are fitted apart. `status as usize` is the place in this list.
const CLASSES: [Status; 2] = [Status::Ranked, Status::HighVolume];
/// Sharing is tuned on at most about this many of a class's segments, in lines of at most this length.
const TUNING_SEGMENTS: usize = 40_000;
const TUNING_LINE: usize = 1000;
/// Relative standard deviations are stored in steps of one over this.
const DEVIATION_STEPS: f64 = 4096.0;
/// The percentiles of like segments that part service level 1 from 2, and 3 from 4.
const SERVICE_PERCENTILES: [f64; 2] = [0.2, 0.8];
const SUMMARY_DECIMALS: u8 = 6;

#[derive(Debug, Default)]
pub struct Prediction {
    pub warnings: Vec<String>,
    /// In the order of [`CLASSES`]. Absent where no segment is of the class.
    classes: [Option<Class>; 2],
    /// Crashes a year on each segment, and NaN where it is not scored.
    predicted: Vec<f32>,
    expected: Vec<f32>,
    deviations: Vec<u16>,
    epdo_weights: BySeverity,
    critical_z: f64,
}

#[derive(Debug)]
pub struct Class {
    pub model: Model,
    pub totals: Totals,
    /// What the model's own predictions are multiplied by.
    pub calibration: f64,
    sharing: Sharing,
    /// As ratios of expected to predicted.
    service_limits: [f64; 2],
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Totals {
    pub segments: usize,
    pub segments_with_crashes: usize,
    pub crashes: f64,
    pub miles: f64,
    /// Millions, over the period.
    pub vehicle_miles: f64,
}

impl Totals {
    fn of_classes(screening: &Screening) -> [Self; 2] {
        let mut totals = [Self::default(); 2];
        for segment in (0..screening.scores.len()).filter(|&segment| screening.score(segment).is_some()) {
            let (total, count) =
                (&mut totals[screening.scores[segment].status as usize], observed(screening, segment));
            total.segments += 1;
            total.segments_with_crashes += usize::from(count > 0.0);
            total.crashes += count;
            total.miles += screening.network.segments[segment].length_mi();
            total.vehicle_miles += measures::million_vehicle_miles(screening, segment);
        }
        totals
    }

    pub fn crash_rate(&self) -> f64 {
        self.crashes / self.vehicle_miles
    }
}

pub fn observed(screening: &Screening, segment: usize) -> f64 {
    screening.crashes.rows_on(segment..segment + 1).len() as f64
}

impl Prediction {
    pub fn new(screening: &Screening) -> Result<Self> {
        let project = &screening.project;
        let hsm = HsmModel::load(project.path_of(&project.settings.model.hsm).as_deref())?;
        let totals = Totals::of_classes(screening);
        let model = |class: usize| {
            (totals[class].segments > 0)
                .then(|| Model::choose(screening, CLASSES[class], &totals[class], &hsm))
        };
        let (low, high) = rayon::join(|| model(0).transpose(), || model(1).transpose());
        let models = [low?, high?];
        let mut prediction = Self {
            epdo_weights: hsm.epdo_weights.values(),
            critical_z: crate::stats::normal_quantile(project.settings.prediction.confidence),
            ..Self::default()
        };
        let raw_totals = prediction.predict(screening, &models);
        for (class, model) in models.into_iter().enumerate() {
            let Some(model) = model else { continue };
            prediction.warnings.extend(model.warning(screening, CLASSES[class]));
            let calibration = model.calibration(screening, totals[class].crashes, raw_totals[class])?;
            prediction.classes[class] =
                Some(prediction.tune(screening, class, model, totals[class], calibration));
        }
        prediction.share(screening);
        Ok(prediction)
    }

    /// Fills in the uncalibrated predictions, and returns each class's total a year.
    fn predict(&mut self, screening: &Screening, models: &[Option<Model>; 2]) -> [f64; 2] {
        let network = &screening.network;
        self.predicted = vec![f32::NAN; network.segments.len()];
        let of_run = |(run, predicted): (&crate::network::Run, &mut [f32])| {
            let (values, mut totals) = (RunValues::new(screening, run), [0.0; 2]);
            for (segment, predicted) in run.segments.clone().zip(predicted) {
                let class = screening.scores[segment].status as usize;
                if let Some(Some(model)) = models.get(class) {
                    let crashes =
                        model.crashes_a_mile(&values, segment) * network.segments[segment].length_mi();
                    *predicted = crashes.max(1e-30) as f32;
                    totals[class] += crashes;
                }
            }
            totals
        };
        let parts = network.split_by_run(&mut self.predicted);
        let totals: Vec<[f64; 2]> = network.runs.par_iter().zip(parts).map(of_run).collect();
        [0, 1].map(|class| totals.iter().map(|totals| totals[class]).sum())
    }

    fn tune(
        &self,
        screening: &Screening,
        class: usize,
        model: Model,
        totals: Totals,
        calibration: f64,
    ) -> Class {
        let (settings, status) = (&screening.project.settings, CLASSES[class]);
        let spans = screening.network.runs.iter().flat_map(|run| {
            let end = run.segments.end;
            run.segments.clone().step_by(TUNING_LINE).map(move |start| start..end.min(start + TUNING_LINE))
        });
        let share = if totals.crashes > 0.0 { TUNING_SEGMENTS as f64 / totals.segments as f64 } else { 0.0 };
        let lines: Vec<Line> = spans
            .filter(|span| local::is_drawn(span.start, share))
            .filter_map(|span| line(screening, status, span.clone(), &self.predicted[span], calibration))
            .collect();
        let reaches = [settings.prediction.corridor_mi, settings.prediction.spot_mi];
        let sharing = Sharing::tuned(reaches.map(|miles| miles / settings.study.segment_mi), &lines);
        let service_limits =
            SERVICE_PERCENTILES.map(|chance| gamma_quantile(sharing.cell_overdispersion(), chance));
        Class { model, totals, calibration, sharing, service_limits }
    }

    /// Calibrates the predictions, and weighs them against the crashes on and around each segment.
    fn share(&mut self, screening: &Screening) {
        let (network, classes) = (&screening.network, &self.classes);
        self.expected = vec![f32::NAN; network.segments.len()];
        self.deviations = vec![0; network.segments.len()];
        let parts = network.split_by_run(&mut self.predicted).into_par_iter();
        let parts = parts
            .zip(network.split_by_run(&mut self.expected))
            .zip(network.split_by_run(&mut self.deviations));
        parts.zip(&network.runs).for_each(|(((predicted, expected), deviations), run)| {
            for (class, status) in classes.iter().zip(CLASSES) {
                let Some(class) = class else { continue };
                let Some(line) = line(screening, status, run.segments.clone(), predicted, class.calibration)
                else {
                    continue;
                };
                let estimates =
                    class.sharing.expected(&line, class.model.relative_variance(class.totals.crashes));
                for (offset, estimate) in estimates.enumerate() {
                    if screening.scores[run.segments.start + offset].status == status {
                        let calibrated = f64::from(predicted[offset]) * class.calibration;
                        let (ratio, spread) = match screening.crashes.years {
                            Some(_) => (
                                estimate.mean / line.predicted[offset],
                                estimate.variance / estimate.mean.powi(2),
                            ),
                            None => (1.0, class.sharing.cell_overdispersion()),
                        };
                        (predicted[offset], expected[offset]) =
                            (calibrated as f32, (calibrated * ratio) as f32);
                        deviations[offset] = (spread.sqrt() * DEVIATION_STEPS).ceil() as u16;
                    }
                }
            }
        });
    }

    /// Crashes a year on roads like this one.
    pub fn predicted(&self, segment: usize) -> Option<f64> {
        self.predicted.get(segment).map(|&crashes| f64::from(crashes)).filter(|crashes| !crashes.is_nan())
    }

    /// Crashes a year on this very segment, by empirical Bayes.
    pub fn expected(&self, segment: usize) -> Option<f64> {
        self.expected.get(segment).map(|&crashes| f64::from(crashes)).filter(|crashes| !crashes.is_nan())
    }

    /// The 95% interval of [`expected`](Self::expected).
    pub fn interval(&self, segment: usize) -> Option<[f64; 2]> {
        Some(interval(self.expected(segment)?, f64::from(self.deviations[segment]) / DEVIATION_STEPS))
    }

    pub fn class(&self, status: Status) -> Option<&Class> {
        self.classes.get(status as usize)?.as_ref()
    }

    /// The `model` entry of `summary.json`.
    pub fn summary(&self) -> serde_json::Value {
        let describe = |class: &Class| {
            let [corridor, spot, segment] =
                class.sharing.overdispersions.map(|value| rounded(value, SUMMARY_DECIMALS));
            json!({
                "source": class.model.source(),
                "description": class.model.describe(class.totals.crashes, class.calibration),
                "miles": rounded(class.totals.miles, SUMMARY_DECIMALS),
                "crashes": class.totals.crashes as u64,
                "calibration_factor": rounded(class.calibration, SUMMARY_DECIMALS),
                "coefficients": class.model.coefficients(),
                "overdispersion": { "corridor": corridor, "spot": spot, "segment": segment },
            })
        };
        let [low, high] = CLASSES.map(|status| self.class(status).map(describe));
        json!({ "low_volume": low, "high_volume": high })
    }
}

/// One class's part of consecutive segments, over the whole period. `None` where it has no part.
fn line(
    screening: &Screening,
    status: Status,
    segments: Range<usize>,
    raw: &[f32],
    calibration: f64,
) -> Option<Line> {
    let scale = calibration * screening.crashes.year_count().unwrap_or(1.0);
    let is_in = |segment: usize| screening.scores[segment].status == status;
    segments.clone().any(is_in).then(|| {
        let cell = |(segment, &raw): (usize, &f32)| {
            if is_in(segment) { (f64::from(raw) * scale, observed(screening, segment)) } else { (0.0, 0.0) }
        };
        let (predicted, observed) = segments.zip(raw).map(cell).unzip();
        Line { predicted, observed }
    })
}
