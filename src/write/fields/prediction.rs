//! The segments' prediction fields.

use crate::{
    score::{Screening, prediction::measures},
    write::layer::{
        Field,
        Kind::{Integer, Real},
        field,
    },
};

/// Counts, which are ranked by their value a mile.
pub static PER_MILE: &[&str] = &["predicted", "expected", "expected_low", "expected_high", "excess"];

#[rustfmt::skip]
pub static FIELDS: &[Field<Screening>] = &[
    field("predicted", Real(6), "Predicted crashes a year", "On roads like this one, from the model",
        |s, i| s.prediction.predicted(i).into()),
    field("expected", Real(6), "Expected crashes a year", "The prediction weighed against crashes on and near it, by empirical Bayes",
        |s, i| s.prediction.expected(i).into()),
    field("expected_low", Real(6), "Expected, at least", "The lower end of its 95% interval",
        |s, i| s.prediction.interval(i).map(|interval| interval[0]).into()),
    field("expected_high", Real(6), "Expected, at most", "The upper end",
        |s, i| s.prediction.interval(i).map(|interval| interval[1]).into()),
    field("excess", Real(6), "Excess crashes a year", "Expected less predicted",
        |s, i| measures::excess(s, i).into()),
    field("loss", Integer, "Level of service of safety", "1 and 2 are better than like roads, 3 is worse, and 4 is beyond the 80th percentile",
        |s, i| measures::service_level(s, i).into()),
    field("crash_density", Real(4), "Crashes a mile a year", "On the scored part of its window",
        |s, i| measures::crash_density(s, i).into()),
    field("epdo_rate", Real(4), "Severity-weighted crash rate", "Equivalent damage-only crashes per million vehicle-miles in its window",
        |s, i| measures::epdo_rate(s, i).into()),
    field("critical_rate_ratio", Real(4), "Critical rate ratio", "Above 1, its window's crash rate is higher than chance explains",
        |s, i| measures::critical_rate_ratio(s, i).into()),
];
