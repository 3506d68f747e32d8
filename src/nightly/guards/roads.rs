//! Guards on the network that is screened: its miles, its intersections, and what the layers say of the same places.

use super::pair::Pair;
use crate::base::attribute::Attribute;
use crate::base::words::agreeing;
use crate::base::{ground::LonLat, road_type::RoadClass};
use crate::nightly::landmarks::{Landmarks, given, road_at};

/// A loss of fewer of the network's miles than this leaves the results much as they were.
const MATERIAL_SHARE: f64 = 0.05;
/// Mileposts that are measured again stay within this.
const SAME_MILEPOST_MI: f64 = 0.15;
/// A new count or survey moves this share of the values past `nightly.max_value_shift_pct`, and the second share fivefold.
const RESURVEYED: [f64; 2] = [0.15, 0.005];

pub fn faults(pair: &Pair) -> Vec<String> {
    let known = |[before, now]: [Option<f64>; 2]| before.zip(now).map(<[f64; 2]>::from);
    let miles = known(pair.both(|outcome| outcome.miles));
    let mut faults = Vec::from_iter(
        miles.and_then(|miles| pair.loss("miles", miles)).map(|loss| format!("`roads` {loss}")),
    );
    let Some([all_miles, _]) = miles.filter(|_| pair.watches_content()) else { return faults };
    let is_material = |[before, now]: &[f64; 2]| before - now > MATERIAL_SHARE * all_miles;
    let intersections = known(pair.both(|outcome| Some(outcome.intersections? as f64)));
    faults.extend(
        intersections
            .and_then(|counts| pair.loss("intersections", counts))
            .map(|loss| format!("`roads` {loss}")),
    );
    let curves = known(pair.both(|outcome| Some(outcome.curves? as f64)));
    faults.extend(curves.and_then(|counts| pair.halving("`roads`: the curves", counts)));
    faults.extend(
        pair.halving("`barriers`: the runs of cable", pair.both(|outcome| outcome.cable_runs as f64)),
    );
    for class in pair.before.outcome.class_miles.keys() {
        let miles = Some(pair.both(|outcome| outcome.class_miles.get(class).copied().unwrap_or(0.0)))
            .filter(is_material);
        faults.extend(miles.and_then(|miles| pair.halving(&format!("`roads`: the miles of {class}"), miles)));
    }
    let given_miles =
        |name: &str| pair.both(|outcome| outcome.attribute_miles.get(name).copied().unwrap_or(0.0));
    for name in pair.before.outcome.attribute_miles.keys() {
        let loss = Some(given_miles(name))
            .filter(is_material)
            .and_then(|miles| pair.loss(&format!("miles with `{name}`"), miles));
        faults.extend(loss.map(|loss| format!("{}: the network {loss}", suppliers(pair, name))));
    }
    // New counts carry whole roads across `study.max_aadt`.
    let [counted_before, counted_now] = given_miles(Attribute::Aadt.name());
    let ranked = known(pair.both(|outcome| outcome.ranked_miles))
        .filter(|_| pair.before.outcome.landmarks.is_none() || counted_now <= counted_before);
    faults
        .extend(ranked.and_then(|miles| {
            pair.halving(&format!("{}: the ranked miles", suppliers(pair, "aadt")), miles)
        }));
    if let Some(landmarks) = &pair.before.outcome.landmarks {
        faults.extend(redrawn(pair, landmarks));
        faults.extend(
            Attribute::ALL
                .into_iter()
                .filter_map(|attribute| shifted(pair, attribute, landmarks.values.get(attribute.name())?)),
        );
    }
    faults
}

/// The layers that supply an attribute, for a message. Curves and grades come from the roads' shapes.
fn suppliers(pair: &Pair, name: &str) -> String {
    let holding = pair.before.outcome.filled.iter().filter(|(_, fields)| fields.contains_key(name));
    let names: Vec<String> = holding.map(|(layer, _)| format!("`{layer}`")).collect();
    if names.is_empty() { "`roads`, or a layer joined to it".into() } else { names.join(" or ") }
}

/// Most roads are no longer where they were or have other mileposts, or many have another class.
fn redrawn(pair: &Pair, landmarks: &Landmarks) -> Option<String> {
    let (network, all) = (&pair.roads.network, landmarks.roads.len());
    let (mut moved, mut reclassed) = (0, 0);
    for &(place, milepost, class) in &landmarks.roads {
        let found = road_at(pair.roads, place);
        moved +=
            usize::from(found.is_none_or(|at| {
                (network.runs[at.run].mp_at(at.along_ft) - milepost).abs() > SAME_MILEPOST_MI
            }));
        reclassed += usize::from(found.is_some_and(|at| {
            network.types[network.segment_at(at)].class as u8 != class && class != RoadClass::Unknown as u8
        }));
    }
    let limits = [
        (moved, pair.half_pct(), "road, or another milepost"),
        (reclassed, pair.settings.nightly.max_share_drop_points, "longer their class"),
    ];
    let (count, _, change) = limits.into_iter().find(|&(count, limit_pct, _)| {
        pair.exceeds_at(count as f64, all as f64, limit_pct, RESURVEYED[0], 1)
    })?;
    Some(format!(
        "`roads`: {count} of a sample of {all} places {} no {change}",
        agreeing(count, "has", "have")
    ))
}

/// Most values moved one way, or far in either, or became the same, or a few moved fivefold.
fn shifted(pair: &Pair, attribute: Attribute, marks: &[(LonLat, f64)]) -> Option<String> {
    let value_at =
        |place| given(pair.roads, attribute, pair.roads.network.segment_at(road_at(pair.roads, place)?));
    let values = Vec::from_iter(marks.iter().filter_map(|&(place, was)| Some([was, value_at(place)?])));
    let ratios = Vec::from_iter(values.iter().map(|[was, now]| (now / was).ln()));
    let alike = |run: usize| {
        values.iter().map(|one| values.iter().filter(|other| other[run] == one[run]).count()).max()
    };
    let limit_pct = pair.settings.nightly.max_value_shift_pct;
    let step = (limit_pct * pair.slack / 100.0).ln_1p();
    let count = |[low, high]: [f64; 2]| ratios.iter().filter(|&&ratio| ratio < low || ratio > high).count();
    let tests = [
        (count([f64::NEG_INFINITY, step]), 50.0, RESURVEYED[0], "rose"),
        (count([-step, f64::INFINITY]), 50.0, RESURVEYED[0], "fell"),
        (count([-2.0 * step, 2.0 * step]), 50.0, RESURVEYED[0], "moved far"),
        (
            alike(1).unwrap_or(0).saturating_sub(alike(0).unwrap_or(0)),
            50.0,
            RESURVEYED[0],
            "became one value",
        ),
        (
            count([-1.0, 1.0].map(|way| way * 5.0_f64.ln().max(3.0 * step))),
            5.0,
            RESURVEYED[1],
            "moved fivefold",
        ),
    ];
    let all = ratios.len();
    let (count, .., change) = tests.into_iter().find(|&(count, share_pct, churn, _)| {
        pair.exceeds_at(count as f64, all as f64, share_pct / pair.slack, churn, 1)
    })?;
    let name = attribute.name();
    Some(format!(
        "{}: `{name}` {change} at {count} of a sample of {all} places (`nightly.max_value_shift_pct` is {limit_pct})",
        suppliers(pair, name)
    ))
}
