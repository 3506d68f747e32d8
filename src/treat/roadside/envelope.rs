//! Hazard envelopes: from where along the road a straight path meets which hazards (equations 2 to 4).
//!
//! A vehicle sweeps a band of its effective width. Its reach is measured at the front corner that is
//! farther from the road.

use super::layout::Hazard;
use crate::base::numeric::extremes;

/// The paper sums the chance of reaching a hazard foot by foot.
const LATERAL_STEP_FT: f64 = 1.0;
const MAX_STEPS: f64 = 200.0;
/// More than rounding error, and less than any real difference in offset.
const TIE_FT: f64 = 1e-8;

/// Vehicles that leave the road the same way.
#[derive(Clone, Copy)]
pub struct Departure {
    /// 1 toward increasing stations, else -1.
    pub direction: f64,
    /// Lanes to cross before the roadside.
    pub setback_ft: f64,
    pub angle_rad: f64,
    pub width_ft: f64,
}

#[derive(Clone, Copy)]
pub struct Contact {
    pub feature: usize,
    /// How far from its lane the vehicle must get.
    pub lateral_ft: f64,
    /// The sine of the angle between the path and the face that it strikes.
    pub sine: f64,
    /// `lateral_ft`, with ties broken.
    order_ft: f64,
}

/// A hazard in the frame of the paths: `[across, along]`.
struct Turned {
    feature: usize,
    /// Its place among the hazards.
    place: usize,
    vertices: Vec<[f64; 2]>,
    across: [f64; 2],
}

impl Departure {
    /// Calls `visit` for each short stretch of road, with its length in feet and the hazards that a
    /// path from it meets, nearest first. Of two that are as near, the earlier in `hazards` comes first.
    pub fn trace(&self, hazards: &[&Hazard], mut visit: impl FnMut(f64, &[Contact])) {
        let turned: Vec<Turned> =
            hazards.iter().enumerate().map(|(place, hazard)| self.turn(hazard, place)).collect();
        // An encroachment range ends wherever a vertex enters or leaves the band.
        let vertices = turned.iter().flat_map(|hazard| &hazard.vertices);
        let mut limits: Vec<f64> =
            vertices.flat_map(|vertex| [vertex[0] - self.width_ft, vertex[0]]).collect();
        limits.sort_by(f64::total_cmp);
        let (mut near, mut contacts) = (vec![], vec![]);
        for range in limits.windows(2).filter(|range| range[1] - range[0] > 1e-9) {
            let (start, width) = (range[0], range[1] - range[0]);
            let middle = start + width / 2.0;
            near.clear();
            near.extend(
                turned.iter().filter(|t| t.across[0] < middle + self.width_ft && middle < t.across[1]),
            );
            let mut laterals_at = |share: f64| {
                self.meet(&near, start + share * width, &mut contacts);
                contacts.iter().map(|contact| contact.lateral_ft).collect::<Vec<_>>()
            };
            let (first, last) = (laterals_at(0.001), laterals_at(0.999));
            let spread_ft = first.iter().zip(last).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
            // With several hazards, which one comes first can change inside the range.
            let least = if near.len() > 1 { 4.0 } else { 1.0 };
            let steps = (spread_ft / LATERAL_STEP_FT).ceil().clamp(least, MAX_STEPS);
            for step in 0..steps as usize {
                self.meet(&near, start + (step as f64 + 0.5) / steps * width, &mut contacts);
                if !contacts.is_empty() {
                    visit(width / steps / self.angle_rad.sin(), &contacts);
                }
            }
        }
    }

    fn turn(&self, hazard: &Hazard, place: usize) -> Turned {
        let (sin, cos) = self.angle_rad.sin_cos();
        let turn = |&[station, offset]: &[f64; 2]| {
            let (x, y) = (station * self.direction, offset + self.setback_ft);
            [x * sin - y * cos, x * cos + y * sin]
        };
        let vertices: Vec<[f64; 2]> = hazard.outline.iter().map(turn).collect();
        let across = extremes(vertices.iter().map(|vertex| vertex[0]));
        Turned { feature: hazard.feature, place, vertices, across }
    }

    /// The first contact with each hazard, for the band whose outer edge is at `across`.
    fn meet(&self, hazards: &[&Turned], across: f64, contacts: &mut Vec<Contact>) {
        let (sin, cos) = self.angle_rad.sin_cos();
        contacts.clear();
        for hazard in hazards {
            let faces = hazard.vertices.windows(2).filter_map(|ends| {
                let (a, b) = if ends[0][0] < ends[1][0] { (ends[0], ends[1]) } else { (ends[1], ends[0]) };
                let (low, high) = (a[0].max(across), b[0].min(across + self.width_ft));
                (low < high).then(|| {
                    let along = |at: f64| a[1] + (at - a[0]) / (b[0] - a[0]) * (b[1] - a[1]);
                    (along(low).min(along(high)), (b[0] - a[0]) / (b[0] - a[0]).hypot(b[1] - a[1]))
                })
            });
            if let Some((along, sine)) = faces.min_by(|a, b| a.0.total_cmp(&b.0)) {
                let lateral_ft = along * sin - across * cos;
                let order_ft = lateral_ft + TIE_FT * hazard.place as f64;
                contacts.push(Contact { feature: hazard.feature, lateral_ft, sine, order_ft });
            }
        }
        contacts.sort_by(|a, b| a.order_ft.total_cmp(&b.order_ft));
    }
}
