//! Hazard envelopes: from where along the road a straight path meets which hazards (equations 2 to 4).
//!
//! A vehicle sweeps a band of its effective width. Its reach is measured at the front corner that is
//! farther from the road.

use geo::{AffineOps, AffineTransform, Euclidean, Length, Line, LineString};

use super::layout::Hazard;
use crate::base::numeric::{extremes, sorted};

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

/// A hazard in the frame of the paths: x is across them and y along.
struct Turned {
    feature: usize,
    /// Its place among the hazards.
    place: usize,
    outline: LineString,
    across: [f64; 2],
}

impl Departure {
    /// Calls `visit` for each short stretch of road, with its length in feet and the hazards that a
    /// path from it meets, nearest first. Of two that are as near, the earlier in `hazards` comes first.
    pub fn trace(&self, hazards: &[&Hazard], mut visit: impl FnMut(f64, &[Contact])) {
        let turned: Vec<Turned> =
            hazards.iter().enumerate().map(|(place, hazard)| self.turn(hazard, place)).collect();
        // An encroachment range ends wherever a vertex enters or leaves the band.
        let vertices = turned.iter().flat_map(|hazard| &hazard.outline);
        let limits = sorted(vertices.flat_map(|vertex| [vertex.x - self.width_ft, vertex.x]));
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
        let from_lane = AffineTransform::new(self.direction, 0.0, 0.0, 0.0, 1.0, self.setback_ft);
        let mut outline = hazard.outline.affine_transform(&from_lane);
        outline.affine_transform_mut(&AffineTransform::new(sin, -cos, 0.0, cos, sin, 0.0));
        let across = extremes(outline.coords().map(|vertex| vertex.x));
        Turned { feature: hazard.feature, place, outline, across }
    }

    /// The first contact with each hazard, for the band whose outer edge is at `across`.
    fn meet(&self, hazards: &[&Turned], across: f64, contacts: &mut Vec<Contact>) {
        let (sin, cos) = self.angle_rad.sin_cos();
        contacts.clear();
        for hazard in hazards {
            let faces = hazard.outline.lines().filter_map(|face| {
                let face = if face.start.x < face.end.x { face } else { Line::new(face.end, face.start) };
                let (low, high) = (face.start.x.max(across), face.end.x.min(across + self.width_ft));
                let along = |at: f64| face.start.y + (at - face.start.x) / face.dx() * face.dy();
                (low < high).then(|| (along(low).min(along(high)), face.dx() / Euclidean.length(&face)))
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
