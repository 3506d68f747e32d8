//! CMFs as contrasts: the model's crashes under one condition over those under another.

use serde::Serialize;

use crate::base::error::{Error, Result};
use crate::base::numeric;
use crate::stats::cmf::Cmf;
use crate::stats::dot;
use crate::stats::estimates::Estimates;
use crate::stats::frame::{Column, Frame};
use crate::stats::term::{self, Factor, Term, Transform};

/// A variable with no more values than this gets a CMF for each.
const FEW_VALUES: usize = 8;

/// Some columns set to given values. The rest keep those of each row.
#[derive(Clone)]
pub struct Condition {
    label: String,
    settings: Vec<(String, String)>,
}

pub struct Contrast {
    pub condition: Condition,
    pub base: Condition,
}

#[derive(Serialize)]
pub struct ContrastCmf {
    pub condition: String,
    pub base: String,
    #[serde(flatten)]
    pub cmf: Cmf,
    /// Whether either side lies beyond the values in the table.
    pub extrapolated: bool,
}

impl Condition {
    pub fn single(column: &str, value: impl ToString) -> Self {
        let value = value.to_string();
        Self { label: format!("{column}={value}"), settings: vec![(column.into(), value)] }
    }

    fn parse(text: &str) -> Option<Self> {
        let setting =
            |part: &str| part.split_once('=').map(|(name, value)| (name.trim().into(), value.trim().into()));
        Some(Self {
            label: text.trim().into(),
            settings: text.split(',').map(setting).collect::<Option<_>>()?,
        })
    }

    /// The mean design row under this condition, and whether it goes beyond the table.
    fn mean_row(&self, model: &Model) -> Result<(Vec<f64>, bool)> {
        let is_used = |column: &&Column| model.regressors.iter().any(|term| term.uses(&column.name));
        let mut frame = Frame { columns: model.frame.columns.iter().filter(is_used).cloned().collect() };
        let mut extrapolated = false;
        for (name, value) in &self.settings {
            let name = &term::column(model.frame, name)?.name;
            let Some(column) = frame.columns.iter_mut().find(|column| column.name == *name) else {
                return Err(Error::usage(format!(
                    "`{}` sets `{name}`, which is not in the model",
                    self.label
                ))
                .remedy("add it with --variable or --term"));
            };
            let number = value.parse().unwrap_or(f64::NAN);
            let factors = model.terms.iter().flat_map(|term| &term.factors);
            let mut own = factors.filter(|factor| factor.column.eq_ignore_ascii_case(name));
            if own.any(|factor| matches!(factor.transform, Transform::Categories(_)))
                && !(0..column.numbers.len())
                    .any(|row| column.numbers[row] == number || column.text(row) == value)
            {
                return Err(Error::usage(format!("`{name}` has no category `{value}`"))
                    .remedy(format!("choose among: {}", term::levels(column).join(", "))));
            }
            extrapolated |= column.numbers.iter().all(|&x| x < number && rounded(x) < number)
                || column.numbers.iter().all(|&x| x > number && rounded(x) > number);
            column.numbers.fill(number);
            column.texts = vec![value.clone(); column.numbers.len()];
        }
        if let Some(fault) = model.regressors.iter().find_map(|term| term.fault(&frame, 0)) {
            return Err(Error::usage(format!("the model has no value at `{}`: {fault}", self.label))
                .remedy("choose another value for --base, --at or --contrast"));
        }
        let total: f64 = model.weights.iter().sum();
        let mean = |term: &Term| Ok(dot(&term.values(&frame)?, model.weights) / total);
        Ok((
            [Ok(1.0)].into_iter().chain(model.regressors.iter().map(mean)).collect::<Result<_>>()?,
            extrapolated,
        ))
    }
}

pub struct Model<'a> {
    pub frame: &'a Frame,
    pub terms: &'a [Term],
    pub regressors: &'a [Term],
    /// How much each row counts in the population that the CMF is for.
    pub weights: &'a [f64],
    pub estimates: &'a Estimates,
}

impl Contrast {
    /// Parses `guardrail=1,offset_ft=4 vs guardrail=0,offset_ft=15`.
    pub fn parse(text: &str) -> Result<Self> {
        let sides = text.split_once(" vs ");
        let sides =
            sides.and_then(|(condition, base)| Condition::parse(condition).zip(Condition::parse(base)));
        let (condition, base) = sides.ok_or_else(|| {
            Error::usage(format!("cannot understand the contrast `{text}`"))
                .remedy("write it as \"guardrail=1,offset_ft=4 vs guardrail=0,offset_ft=15\"")
        })?;
        Ok(Self { condition, base })
    }

    /// A variable's values, bins or categories, each against its base.
    pub fn along(variable: &Factor, frame: &Frame, base: Option<&str>, at: &[String]) -> Result<Vec<Self>> {
        let column = term::column(frame, &variable.column)?;
        let at_value = |value: &str| Condition::single(&column.name, value);
        let levels = term::levels(column);
        let at_each = |values: &[String]| values.iter().map(|value| at_value(value)).collect();
        let (usual_base, usual) = match &variable.transform {
            Transform::Bins(edges) => (None, bins(&column.name, edges)),
            Transform::Categories(base) => (base.clone(), at_each(&levels)),
            Transform::Is(_) if levels.len() <= FEW_VALUES => (None, at_each(&levels)),
            _ => {
                (None, spread_of(column).iter().map(|value| Condition::single(&column.name, value)).collect())
            }
        };
        let base = base.or(usual_base.as_deref()).map_or_else(|| usual[0].clone(), at_value);
        let conditions = if at.is_empty() { usual } else { at_each(at) };
        Ok(conditions.into_iter().map(|condition| Self { condition, base: base.clone() }).collect())
    }

    /// `None` when the model cannot tell the two sides apart, as with a base against itself.
    pub fn cmf(&self, model: &Model) -> Result<Option<ContrastCmf>> {
        let (condition, base) = (self.condition.mean_row(model)?, self.base.mean_row(model)?);
        let change: Vec<f64> =
            condition.0.iter().zip(&base.0).map(|(condition, base)| condition - base).collect();
        if change.iter().all(|&change| change == 0.0) {
            return Ok(None);
        }
        let (extrapolated, condition, base) =
            (condition.1 || base.1, self.condition.label.clone(), self.base.label.clone());
        match Cmf::from_logarithm(model.estimates.linear(&change), model.estimates.variance_of(&change)) {
            Some(cmf) => Ok(Some(ContrastCmf { condition, base, cmf, extrapolated })),
            None => {
                Err(Error::failed(format!("the data say next to nothing about {condition} against {base}"))
                    .remedy("add sites or years, use fewer terms, or compare values that the table holds"))
            }
        }
    }
}

fn bins(column: &str, edges: &[f64]) -> Vec<Condition> {
    let lows = [f64::NEG_INFINITY].into_iter().chain(edges.iter().copied());
    let bin = |(low, high): (f64, f64)| {
        let factors = vec![Factor { column: column.into(), transform: Transform::Within(low, high) }];
        let inside = if low.is_finite() { low.next_up() } else { high };
        Condition { label: Term { factors }.to_string(), ..Condition::single(column, inside) }
    };
    lows.zip(edges.iter().copied().chain([f64::INFINITY])).map(bin).collect()
}

/// Three digits of a value with more than two decimals, as those measured from geometry have.
fn rounded(value: f64) -> f64 {
    if numeric::rounded(value, 2) == value { value } else { format!("{value:.2e}").parse().unwrap_or(value) }
}

/// Each rounded value where there are few, otherwise the 10th, 25th, 50th, 75th and 90th percentiles.
fn spread_of(column: &Column) -> Vec<f64> {
    let mut sorted = numeric::sorted(column.numbers.iter().map(|&value| rounded(value)));
    let mut percentiles = [10, 25, 50, 75, 90].map(|percent| sorted[sorted.len() * percent / 100]).to_vec();
    percentiles.dedup();
    sorted.dedup();
    if sorted.len() <= FEW_VALUES { sorted } else { percentiles }
}
