//! Collisions and their costs, summed over traffic, vehicles, angles and speeds (equations 5 and 6).

use super::{
    envelope::{Contact, Departure},
    layout::{Hazard, Shape, adjacent_direction},
    model::{HazardType, Model, Vehicle},
    site::{Alternative, Road, RoadKind, Side},
};
use crate::base::ground::FEET_PER_MILE;

const GRAVITY_FT_PER_S2: f64 = 32.174;

/// A year's totals, for one encroachment a mile a year.
pub struct Losses {
    /// By feature: collisions in which it is struck first.
    pub collisions: Vec<f64>,
    pub penetrations: f64,
    pub societal_cost: f64,
    pub repair_cost: f64,
}

/// Traffic that can leave toward one side of the road.
struct Stream {
    direction: f64,
    setback_ft: f64,
    /// Of the encroachments at all four edges, adjusted for curve and grade.
    share: f64,
}

fn streams(road: &Road, side: Side, model: &Model) -> Vec<Stream> {
    let is_outside = road.curve_turns.is_some_and(|turn| turn != side);
    let stream = |direction: f64, setback_ft, share: f64| {
        let factor = model.alignment_factor(road.curve_degree, is_outside, road.grade_pct * direction);
        Stream { direction, setback_ft, share: factor * share / 2.0 }
    };
    let (adjacent, left_share) = (adjacent_direction(road.kind, side), 1.0 - model.right_share);
    let is_median = (road.kind, side) == (RoadKind::Divided, Side::Left);
    let near = stream(adjacent, 0.0, if is_median { left_share } else { model.right_share });
    match road.kind {
        RoadKind::Divided => vec![near],
        RoadKind::Undivided => vec![near, stream(-adjacent, road.one_way_width_ft(), left_share)],
    }
}

fn fleet(road: &Road, model: &Model) -> [(Vehicle, f64); 3] {
    let vehicles = &model.vehicles;
    let trucks = road.truck_pct.unwrap_or(vehicles.truck_pct) / 100.0;
    let pickups = (1.0 - trucks) * vehicles.pickup_share;
    [(vehicles.car, 1.0 - trucks - pickups), (vehicles.pickup, pickups), (vehicles.truck, trucks)]
}

pub fn losses(road: &Road, alternative: &Alternative, hazards: &[Hazard], model: &Model) -> Losses {
    let types: Vec<HazardType> = (alternative.features.iter())
        .map(|feature| {
            let kind = model.hazards[&feature.kind].clone();
            HazardType { severity_per_mph: feature.severity_per_mph.unwrap_or(kind.severity_per_mph), ..kind }
        })
        .collect();
    let mut losses = Losses {
        collisions: vec![0.0; types.len()],
        penetrations: 0.0,
        societal_cost: 0.0,
        repair_cost: 0.0,
    };
    let impacts = &model.impacts;
    let total_share: f64 = impacts.shares.iter().flatten().sum();
    for side in [Side::Right, Side::Left] {
        let mut beside: Vec<&Hazard> = hazards.iter().filter(|hazard| hazard.side == side).collect();
        // At one offset a barrier is struck first, and then the more severe hazard.
        let severity = |hazard: &Hazard| types[hazard.feature].severity_per_mph;
        beside.sort_by(|a, b| severity(b).total_cmp(&severity(a)));
        beside.sort_by_key(|hazard| hazard.shape != Shape::Barrier);
        for Stream { direction, setback_ft, share } in streams(road, side, model) {
            for (vehicle, vehicle_share) in fleet(road, model) {
                // Many vehicles leave the road sliding, so the paper takes the mean of width and length.
                let width_ft = f64::midpoint(vehicle.width_ft, vehicle.length_ft);
                for (column, angle) in impacts.angles_degree.iter().enumerate() {
                    let departure =
                        Departure { direction, setback_ft, angle_rad: angle.to_radians(), width_ft };
                    departure.trace(&beside, |length_ft, contacts| {
                        let reach = model.chance_of_reaching(road.kind, contacts[0].lateral_ft);
                        let chance = share * vehicle_share * length_ft / FEET_PER_MILE * reach / total_share;
                        for (&speed_mph, row) in impacts.speeds_mph.iter().zip(&impacts.shares) {
                            let crash = crash(contacts, &types, vehicle.weight_lb, speed_mph);
                            losses.add(chance * row[column], contacts[0].feature, &crash, model);
                        }
                    });
                }
            }
        }
    }
    losses
}

impl Losses {
    fn add(&mut self, chance: f64, feature: usize, crash: &Crash, model: &Model) {
        self.collisions[feature] += chance;
        self.penetrations += if crash.penetrates { chance } else { 0.0 };
        self.societal_cost += chance * model.societal_cost(crash.severity_index);
        self.repair_cost += chance * crash.repair_cost;
    }
}

#[derive(Default)]
struct Crash {
    severity_index: f64,
    repair_cost: f64,
    penetrates: bool,
}

/// A vehicle that goes through one hazard strikes the next. The crash is as severe as its worst impact.
fn crash(contacts: &[Contact], types: &[HazardType], weight_lb: f64, speed_mph: f64) -> Crash {
    let mut crash = Crash::default();
    for contact in contacts {
        let hazard = &types[contact.feature];
        let effective_mph = speed_mph * if hazard.shape == Shape::Barrier { contact.sine } else { 1.0 };
        let load_kip_ft = energy_kip_ft(weight_lb, effective_mph);
        crash.severity_index = crash.severity_index.max(hazard.severity_per_mph * effective_mph);
        crash.repair_cost += hazard.repair_per_kip_ft * load_kip_ft;
        if hazard.performance_kip_ft.is_none_or(|limit| load_kip_ft <= limit) {
            break;
        }
        crash.penetrates = true;
        crash.severity_index = crash.severity_index.max(hazard.penetration_index);
    }
    crash
}

fn energy_kip_ft(weight_lb: f64, speed_mph: f64) -> f64 {
    weight_lb / GRAVITY_FT_PER_S2 * (speed_mph * FEET_PER_MILE / 3600.0).powi(2) / 2000.0
}

#[cfg(test)]
mod tests {
    /// The paper's 97 kip-ft performance level is this standard crash test.
    #[test]
    fn a_full_size_car_at_60_mph_and_25_degrees() {
        let severity = super::energy_kip_ft(4500.0, 60.0 * 25_f64.to_radians().sin());
        assert!((severity - 96.6).abs() < 0.2, "{severity}");
    }
}
