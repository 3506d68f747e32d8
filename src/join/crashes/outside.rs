//! Crashes that are none of this network's business: those of other regions, and those outside the clip.

use rayon::prelude::*;
use rstar::Envelope;

use super::{Crash, Status};
use crate::base::ground::FEET_PER_MILE;
use crate::base::problem::Problem;
use crate::base::words::{agreeing, counted};
use crate::join::{Input, findings::ELSEWHERE_MI};
use crate::layer::shape::Shape;
use crate::network::Clipped;
use crate::network::{Network, padded};
use crate::settings::layer::Locate;

/// Fewer far crashes than this, or than a tenth of the layer, are strays to be listed one by one.
const FEWEST_FAR: usize = 10;

/// The rows that one problem stands for, in a layer that covers far more than the roads do.
#[derive(Default)]
pub struct Elsewhere {
    /// Empty, or one a row.
    is_member: Vec<bool>,
}

impl Elsewhere {
    pub fn find(input: &Input, network: &Network, rows: &mut [Crash]) -> Self {
        let (shapes, reach_ft) = (&input.layer.shapes, ELSEWHERE_MI * FEET_PER_MILE);
        let around = padded(&network.bounds(), reach_ft);
        // A crash whose coordinates were mended is near its road.
        let is_far = |crash: &Crash, shape: &Shape| {
            shape.place().is_some_and(|point| !around.contains_point(&point))
                && (crash.status != Status::Matched || f64::from(crash.distance_ft) > reach_ft)
        };
        let studied = || rows.iter().zip(shapes).filter(|(crash, _)| crash.status < Status::OutsidePeriod);
        let far = || studied().filter(|(crash, shape)| is_far(crash, shape)).map(|(crash, _)| crash.status);
        let (all, lost) = (studied().count(), far().filter(|&status| status != Status::Matched).count());
        // With none near the roads, the layer is more likely in another coordinate system.
        let is_any_near = shapes.iter().filter_map(Shape::place).any(|point| around.contains_point(&point));
        if input.settings.locate == Some(Locate::Milepost)
            || !is_any_near
            || lost < FEWEST_FAR
            || lost * 10 < all
        {
            return Self::default();
        }
        // In a national file, another state's route of the same number must not place a crash here.
        let is_national = lost * 2 > all;
        let mark = |(crash, shape): (&mut Crash, &Shape)| {
            let is_far = crash.status < Status::OutsidePeriod && is_far(crash, shape);
            if is_national && is_far {
                crash.status = Status::TooFar;
            } else if is_national && crash.status == Status::UnknownRoute && shape.place().is_none() {
                crash.status = Status::NoLocation;
            }
            is_far && crash.status == Status::TooFar || is_national && crash.status == Status::NoLocation
        };
        Self { is_member: rows.iter_mut().zip(shapes).map(mark).collect() }
    }

    pub fn holds(&self, row: usize) -> bool {
        self.is_member.get(row) == Some(&true)
    }

    /// How many rows are left after filters and duplicates, and the problems that stand for them.
    pub fn summarise(&self, input: &Input, rows: &[Crash]) -> (usize, Vec<Problem>) {
        let causes = [
            (Status::TooFar, ["lies", "lie"], format!("over {ELSEWHERE_MI} miles outside the roads' extent")),
            (
                Status::NoLocation,
                ["has", "have"],
                "no position, in a layer that mostly covers other places".into(),
            ),
        ];
        let (mut total, mut problems) = (0, Vec::new());
        for (status, [one, many], cause) in causes {
            let count = (0..rows.len()).filter(|&row| self.holds(row) && rows[row].status == status).count();
            let message = format!(
                "{} {} {cause}; crashes.csv lists each",
                counted(count, "crash"),
                agreeing(count, one, many)
            );
            let problem =
                Problem { file: Some(input.label()), ..Problem::new(status.name(), "crashes", message) };
            problems.extend((count > 0).then_some(problem));
            total += count;
        }
        (total, problems)
    }
}

/// Filters out the crashes outside the areas, and those on road that was cut away.
pub fn clip(input: &Input, network: &Network, rows: &mut [Crash]) {
    let Some(clipped) = &network.clipped else { return };
    rows.par_iter_mut().enumerate().for_each(|(row, crash)| {
        if crash.status < Status::OutsidePeriod && is_outside(input, network, clipped, row, crash) {
            crash.status = Status::Filtered;
        }
    });
}

fn is_outside(input: &Input, network: &Network, clipped: &Clipped, row: usize, crash: &Crash) -> bool {
    let (layer, mode) = (&input.layer, input.settings.locate.unwrap_or_default());
    let mileposts = layer.mileposts().filter(|_| mode != Locate::Coordinates);
    let (id, is_matched) =
        (layer.texts("route").map_or("", |ids| ids.get(row)), crash.status == Status::Matched);
    let by_milepost = || {
        let mp = mileposts.map_or(f64::NAN, |mileposts| mileposts[row]);
        // A milepost just past a cut is drawn to the cut's end.
        let is_met = is_matched && (network.run_of(crash.segment).mp_at(crash.along_ft) - mp).abs() < 1e-4;
        let is_gone = !is_matched && network.routes_named(id).is_empty();
        !is_met && clipped.mileposts(id).any(|[low, high]| is_gone || (low..=high).contains(&mp))
    };
    match layer.shapes[row].place().filter(|_| mode != Locate::Milepost) {
        None => by_milepost(),
        Some(point) if clipped.outlines.holding(point).is_some() => !is_matched && by_milepost(),
        // It stays with a road along the boundary, unless a road outside is nearer.
        Some(point) if is_matched && f64::from(crash.distance_ft) <= input.tolerance_ft() => {
            clipped.has_road_within(point, f64::from(crash.distance_ft) - 0.01)
        }
        Some(_) => !is_matched || by_milepost(),
    }
}
