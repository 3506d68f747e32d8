//! The Highway Safety Manual's model for rural two-lane roads.

use super::variables::RunValues;
use crate::{
    base::{attribute::Attribute, ground::FEET_PER_MILE},
    project::prediction::HsmModel,
};

/// The radius of a one-degree curve.
const ONE_DEGREE_FT: f64 = 5729.58;
/// A curve is followed for this many segments either way. Its factor is near one by then.
const LONGEST_CURVE: usize = 40;

pub fn crashes_a_mile(model: &HsmModel, values: &RunValues, segment: usize) -> f64 {
    let roadway = &values.screening.roadway;
    let grade_pct = roadway.measured(Attribute::GradePct, segment).unwrap_or(0.0);
    let grade =
        model.grades.iter().rfind(|grade| grade_pct > grade.over_pct).map_or(1.0, |grade| grade.factor);
    let base = roadway.value(Attribute::Aadt, segment) * 365e-6 * model.intercept.exp();
    base * grade * curve_factor(model, values, segment)
}

/// The curve's length is taken as that of the segments which carry its degree. The crashes that a curve
/// adds do not depend on its length, so their total is right whatever share of those segments it covers.
fn curve_factor(model: &HsmModel, values: &RunValues, segment: usize) -> f64 {
    let (screening, run) = (values.screening, &values.run.segments);
    let degree = |segment: usize| screening.roadway.value(Attribute::CurveDegree, segment);
    if degree(segment) <= 0.0 {
        return 1.0;
    }
    let is_same = |other: &usize| degree(*other) == degree(segment);
    let behind = (run.start..segment).rev().take(LONGEST_CURVE).take_while(is_same);
    let ahead = (segment..run.end).take(LONGEST_CURVE).take_while(is_same);
    let length_ft: f64 =
        behind.chain(ahead).map(|segment| screening.network.segments[segment].length_ft()).sum();
    let curve = &model.curve;
    let radius_ft = (ONE_DEGREE_FT / degree(segment)).max(curve.least_ft);
    1.0 + curve.per_radius / radius_ft / (curve.per_mile * length_ft.max(curve.least_ft) / FEET_PER_MILE)
}
