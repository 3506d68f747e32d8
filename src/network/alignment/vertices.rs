//! Picks the vertices that give a centerline its shape.

use crate::base::ground::{Feet, cross, dot, length};

/// Closer vertices add nothing, and jitter makes their headings meaningless.
const LEAST_STEP_FT: f64 = 15.0;
/// A vertex this near a straight edge is on it, but for rounding.
const IN_LINE_FT: f64 = 0.05;
/// A line that doubles back for less than this was drawn wrongly.
const SPIKE_FT: f64 = 100.0;

#[derive(Debug, Clone, Copy)]
pub struct Vertex {
    pub place: Feet,
    /// Along the line as it was given.
    pub given_ft: f64,
}

pub fn step(from: Feet, to: Feet) -> Feet {
    [to[0] - from[0], to[1] - from[1]]
}

/// Drops crowded vertices, spikes, and vertices added along a straight edge, which would make each
/// real corner look like a hairpin between tangents.
pub fn shape_vertices(points: &[Feet]) -> Vec<Vertex> {
    let Some(&place) = points.first() else { return Vec::new() };
    let mut previous = Vertex { place, given_ft: 0.0 };
    let mut kept = vec![previous];
    let (mut anchor, mut double_area) = (previous, 0.0);
    for &place in &points[1..] {
        let (behind, ahead) = (step(anchor.place, previous.place), step(previous.place, place));
        let vertex = Vertex { place, given_ft: previous.given_ft + length(ahead) };
        double_area += cross(behind, ahead);
        if double_area.abs() > IN_LINE_FT * (vertex.given_ft - anchor.given_ft) || dot(behind, ahead) < 0.0 {
            keep(&mut kept, previous);
            (anchor, double_area) = (previous, 0.0);
        }
        previous = vertex;
    }
    keep(&mut kept, previous);
    kept
}

fn keep(kept: &mut Vec<Vertex>, vertex: Vertex) {
    let last = kept[kept.len() - 1];
    let ahead = step(last.place, vertex.place);
    if dot(ahead, ahead) < LEAST_STEP_FT.powi(2) {
        return;
    }
    if let [.., before, _] = kept[..] {
        let behind = step(before.place, last.place);
        if dot(behind, ahead) < -cross(behind, ahead).abs() && length(behind).min(length(ahead)) < SPIKE_FT {
            if length(ahead) < length(behind) || length(step(before.place, vertex.place)) < LEAST_STEP_FT {
                return;
            }
            kept.pop();
        }
    }
    kept.push(vertex);
}
