//! Predicted crashes at intersections, from a safety performance function, and expected ones by empirical Bayes.

use serde_json::{Value, json};

use super::model::{SUMMARY_DECIMALS, calibration, coefficient_rows, counted_share};
use super::neighbours::{Record, log_ratios};
use crate::base::id::{ById, SiteId};
use crate::base::numeric::{rounded, sorted};
use crate::base::road_type::RoadKind;
use crate::base::words::{counted, multiplier};
use crate::join::intersections::{Control, Intersection};
use crate::model::ModelInputs;
use crate::settings::prediction::{IntersectionModel, IntersectionModels};
use crate::stats::design::Design;
use crate::stats::empirical_bayes::{Expected, interval};
use crate::stats::negative_binomial::{CountData, CountFit};

/// In the order in which they are admitted as crashes allow.
const TERMS: [&str; 12] = [
    "ln(aadt_major)",
    "ln(aadt_minor)",
    "four_legs",
    "roundabout",
    "signal",
    "skew_deg",
    "street",
    "all_way_stop",
    "lit",
    "divided",
    "neighbours_major",
    "neighbours_minor",
];
/// The overdispersion goes as a first prediction to the minus one of these, whichever fits best.
/// Quiet intersections differ more, for their size, than busy ones.
const SPREAD_POWERS: [f64; 3] = [0.0, 0.25, 0.5];
const CRASHES_A_TERM: f64 = 20.0;
/// A model needs this many intersections, and a term this many that differ from the rest.
const LEAST_SITES: usize = 30;
const LEAST_UNLIKE: usize = 10;
/// A larger network is fitted on about this many, evenly spread.
const MOST_SITES: usize = 50_000;

/// Crashes a year.
#[derive(Clone, Copy)]
pub struct Risk {
    pub predicted: f64,
    pub expected: f64,
    /// The 95% interval of `expected`.
    pub interval: [f64; 2],
    /// The manual's model is used beyond the traffic or the control that it was fitted to.
    pub is_stretched: bool,
}

pub struct IntersectionRisks {
    /// `None` where the major or the minor road has no traffic.
    pub all: ById<SiteId, Option<Risk>>,
    local: Option<Local>,
    calibration: f64,
    crashes: f64,
}

struct Observation<'r> {
    id: SiteId,
    site: &'r Intersection,
    aadt_major: f64,
    aadt_minor: f64,
    crashes: f64,
    /// These two are from a first fit.
    neighbours: [f64; 2],
    first_predicted: f64,
}

impl IntersectionRisks {
    pub fn new(model_inputs: ModelInputs, hsm: &IntersectionModels) -> Self {
        let (found, settings) = (&model_inputs.roads.intersections, &model_inputs.config.settings.prediction);
        let observed: Vec<Observation> = (found.all.entries())
            .filter_map(|(id, site)| {
                Some(Observation {
                    id,
                    site,
                    aadt_major: site.aadt_major?,
                    aadt_minor: site.aadt_minor?,
                    crashes: found.crash_rows(id).len() as f64,
                    neighbours: [0.0; 2],
                    first_predicted: 1.0,
                })
            })
            .collect();
        let (mut observed, others): (Vec<_>, Vec<_>) =
            observed.into_iter().partition(|site| model_inputs.has_sound_record(site.site.segment));
        let (crashes, years) =
            (observed.iter().map(|site| site.crashes).sum(), model_inputs.roads.crashes.year_count());
        let is_enough = crashes >= f64::from(settings.min_crashes) && observed.len() >= LEAST_SITES;
        let local = years
            .filter(|_| is_enough)
            .and_then(|years| Local::fit_twice(model_inputs, &mut observed, years));

        let raw = |site: &Observation| match &local {
            Some(local) => (
                local.predict(model_inputs, site),
                local.fit.overdispersion() * site.first_predicted.powf(-local.spread_power),
                false,
            ),
            None => site.published(model_inputs, hsm),
        };
        let fitted_total = observed.iter().map(|site| raw(site).0).sum();
        let is_calibrated = settings.calibrate && local.is_none() && !observed.is_empty();
        let calibration = calibration(years.filter(|_| is_calibrated), crashes, fitted_total, 1.0);
        let mut all = ById::from(vec![None; found.all.len()]);
        for site in observed.iter().chain(&others) {
            let (raw, overdispersion, is_stretched) = raw(site);
            let predicted = raw * calibration;
            let Expected { mean, variance } =
                match years.filter(|_| model_inputs.scores.coverage.holds(site.site.segment)) {
                    Some(years) => {
                        Expected::new(predicted * years, site.crashes, overdispersion).scaled(1.0 / years)
                    }
                    None => Expected { mean: predicted, variance: overdispersion * predicted * predicted },
                };
            let interval = interval(mean, variance.sqrt() / mean);
            all[site.id] = Some(Risk { predicted, expected: mean, interval, is_stretched });
        }
        Self { all, local, calibration, crashes }
    }

    /// The model in words.
    pub fn description(&self) -> String {
        match self.local {
            Some(_) => {
                format!("a local model, fitted to {}", counted(self.crashes.round() as usize, "crash"))
            }
            None => {
                format!(
                    "the Highway Safety Manual's rural two-lane models, times {}",
                    multiplier(self.calibration)
                )
            }
        }
    }

    /// As the segments' models are given in `summary.json`.
    pub fn summary(&self) -> Value {
        json!({
            "source": if self.local.is_some() { "local" } else { "hsm" },
            "description": self.description(),
            "crashes": self.crashes as u64,
            "calibration_factor": rounded(self.calibration, SUMMARY_DECIMALS),
            "coefficients": self.local.as_ref().map_or_else(Vec::new, |local| coefficient_rows(&local.fit)),
            "overdispersion": self.local.as_ref().map(|local| rounded(local.fit.overdispersion(), SUMMARY_DECIMALS)),
            "overdispersion_power": self.local.as_ref().map(|local| 0.0 - local.spread_power),
        })
    }
}

impl Observation<'_> {
    /// In the order of [`TERMS`].
    fn terms(&self, model_inputs: ModelInputs) -> [f64; TERMS.len()] {
        let (site, network, flag) =
            (self.site, &model_inputs.roads.network, |holds: bool| f64::from(u8::from(holds)));
        let (major, [neighbours_major, neighbours_minor]) =
            (network.segment_at(site.legs[0]), self.neighbours);
        [
            self.aadt_major.ln(),
            self.aadt_minor.ln(),
            flag(site.legs.len() > 3),
            flag(site.control == Some(Control::Roundabout)),
            flag(site.control == Some(Control::Signal)),
            site.skew_deg.unwrap_or(0.0),
            flag(network.types[major].kind == RoadKind::Street),
            flag(site.control == Some(Control::AllWayStop)),
            flag(site.lit == Some(true)),
            flag(model_inputs.roads.is_divided(major)),
            neighbours_major,
            neighbours_minor,
        ]
    }

    /// The manual's crashes a year and their overdispersion, and whether the site is outside its model's range.
    fn published(&self, model_inputs: ModelInputs, hsm: &IntersectionModels) -> (f64, f64, bool) {
        let Intersection { legs, control, skew_deg, lit, .. } = self.site;
        let (model, modelled_legs): (&IntersectionModel, _) = match control {
            Some(Control::Signal) => (&hsm.four_leg_signal, 4),
            _ if legs.len() > 3 => (&hsm.four_leg_stop, 4),
            _ => (&hsm.three_leg_stop, 3),
        };
        let ([major_power, minor_power], [most_major, most_minor]) = (model.powers, model.max_aadt);
        let base =
            model.intercept.exp() * self.aadt_major.powf(major_power) * self.aadt_minor.powf(minor_power);
        let skew = (model.per_skew_deg * skew_deg.unwrap_or(0.0)).exp();
        let lighting = if *lit == Some(true) { 1.0 - hsm.lighting_cut * model.night_share } else { 1.0 };
        let is_stretched = legs.len() != modelled_legs
            || !matches!(control, None | Some(Control::Stop | Control::Signal))
            || self.aadt_major > most_major
            || self.aadt_minor > most_minor;
        (
            base * skew * lighting * counted_share(model_inputs, model.severity_shares),
            model.overdispersion,
            is_stretched,
        )
    }
}

struct Local {
    /// Places in [`TERMS`].
    terms: Vec<usize>,
    fit: CountFit,
    spread_power: f64,
}

impl Local {
    /// The second fit learns from how each site's neighbours fared against the first.
    fn fit_twice<'r>(
        model_inputs: ModelInputs,
        observed: &mut [Observation<'r>],
        years: f64,
    ) -> Option<Self> {
        let first = fit(model_inputs, observed, years, 0.0)?;
        let record = |site: &Observation<'r>| Record {
            legs: &site.site.legs,
            observed: site.crashes,
            predicted: years * first.predict(model_inputs, site),
        };
        let records: Vec<Record> = observed.iter().map(record).collect();
        for ((site, record), ratios) in observed.iter_mut().zip(&records).zip(log_ratios(&records)) {
            (site.neighbours, site.first_predicted) = (ratios, record.predicted / years);
        }
        let fits = SPREAD_POWERS.into_iter().filter_map(|power| fit(model_inputs, observed, years, power));
        fits.min_by(|a, b| a.fit.aic().total_cmp(&b.fit.aic())).or(Some(first))
    }

    /// Crashes a year.
    fn predict(&self, model_inputs: ModelInputs, site: &Observation) -> f64 {
        let values = site.terms(model_inputs);
        let row: Vec<f64> = [1.0].into_iter().chain(self.terms.iter().map(|&term| values[term])).collect();
        self.fit.mean(&row, 1.0)
    }
}

/// With as many terms as the crashes can bear, leaving out any that spoils the fit.
fn fit(model_inputs: ModelInputs, observed: &[Observation], years: f64, spread_power: f64) -> Option<Local> {
    let sample = observed.iter().step_by(observed.len() / MOST_SITES + 1);
    let scales: Vec<f64> = sample.clone().map(|site| site.first_predicted.powf(-spread_power)).collect();
    let (rows, counts): (Vec<_>, Vec<f64>) =
        sample.map(|site| (site.terms(model_inputs), site.crashes)).unzip();
    let exposures = vec![years; rows.len()];
    let fit_terms = |terms: &[usize]| {
        let mut design = Design::new(terms.iter().map(|&term| TERMS[term].into()));
        rows.iter().for_each(|row| design.push(terms.iter().map(|&term| row[term])));
        CountData { dispersion_scales: Some(&scales), ..CountData::new(&design, &counts, &exposures) }.fit()
    };
    let varies = |&term: &usize| {
        let values = sorted(rows.iter().map(|row| row[term]));
        let median = values[values.len() / 2];
        values.iter().filter(|value| (*value - median).abs() > 0.05).count() >= LEAST_UNLIKE
    };
    let most = (counts.iter().sum::<f64>() / CRASHES_A_TERM) as usize;
    let mut terms: Vec<usize> = (0..TERMS.len()).filter(varies).take(most).collect();
    loop {
        match fit_terms(&terms) {
            Ok(fit) => return Some(Local { terms, fit, spread_power }),
            Err(failure) => {
                let blamed = terms.iter().position(|&term| failure.blamed() == Some(TERMS[term]));
                terms.remove(blamed.or(terms.len().checked_sub(1))?);
            }
        }
    }
}
