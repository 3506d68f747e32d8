//! Road rows as pieces of line, each with whatever sound mileposts it has.

use rayon::prelude::*;

use super::{
    linear_referencing::{CalibrationPoint, MilepostRange, SAME_MILEPOST},
    path::{Path, order_head_to_tail},
};
use crate::base::ground::{self, FEET_PER_MILE, METRES_PER_FOOT};
use crate::base::problem::Problem;
use crate::layer::shape::{Line, Shape};
use crate::layer::{Layer, RowState};

/// Ends this close meet. Anything wider is a gap.
pub const SNAP_FT: f64 = 5.0;

/// One part of one road row.
pub struct Piece {
    pub row: u32,
    /// Other rows with the very same line.
    pub repeats: Vec<u32>,
    pub path: Path,
    pub mileposts: Mileposts,
    pub stated: Option<Stated>,
    /// Whether it now runs against the way it was drawn.
    pub reversed: bool,
}

/// What `from_mp` and `to_mp` say, in the direction of drawing, whether or not it is used.
#[derive(Clone, Copy)]
pub struct Stated {
    pub row: [f64; 2],
    /// The length of all of the row's parts.
    pub row_ft: f64,
    /// This part's share, where they fit the row.
    pub own: Option<[f64; 2]>,
}

pub enum Mileposts {
    Absent,
    /// From M values. The knots may fall as well as rise.
    AtVertices(Vec<CalibrationPoint>),
    /// From `from_mp` and `to_mp`, which a line drawn backwards may hold in either order.
    AtEnds([f64; 2]),
}

impl Piece {
    pub fn end_mileposts(&self) -> Option<[f64; 2]> {
        match &self.mileposts {
            Mileposts::Absent => None,
            Mileposts::AtVertices(points) => Some([points[0].mp, points[points.len() - 1].mp]),
            Mileposts::AtEnds(ends) => Some(*ends),
        }
    }

    pub fn reverse(&mut self) {
        let length_ft = self.path.length_ft();
        self.path.reverse();
        self.reversed = !self.reversed;
        match &mut self.mileposts {
            Mileposts::Absent => {}
            Mileposts::AtEnds(ends) => ends.reverse(),
            Mileposts::AtVertices(points) => {
                points.reverse();
                points.iter_mut().for_each(|point| point.along_ft = length_ft - point.along_ft);
            }
        }
    }

    /// Its mileposts, rising, for a piece that starts `start_ft` along its run.
    pub fn range(&self, start_ft: f64) -> Option<MilepostRange> {
        let [first, last] = self.end_mileposts()?;
        Some(match &self.mileposts {
            Mileposts::AtVertices(points) if first < last => MilepostRange {
                points: points
                    .iter()
                    .map(|point| CalibrationPoint { along_ft: start_ft + point.along_ft, ..*point })
                    .collect(),
            },
            _ => MilepostRange::linear(
                start_ft..start_ft + self.path.length_ft(),
                [first.min(last), first.max(last)],
            ),
        })
    }
}

/// Units that M values come in, each with its size in miles.
const M_UNITS: [(&str, f64); 4] = [
    ("miles", 1.0),
    ("kilometers", 1000.0 / METRES_PER_FOOT / FEET_PER_MILE),
    ("meters", 1.0 / METRES_PER_FOOT / FEET_PER_MILE),
    ("feet", 1.0 / FEET_PER_MILE),
];
const LARGEST_MILEPOST: f64 = 1e6;

/// Takes the lines out of `roads`. Rows without one become unreadable. Also returns the rows whose
/// mileposts are of no use, with the cause.
pub fn take_pieces(roads: &mut Layer, problems: &mut Vec<Problem>) -> (Vec<Piece>, Vec<(u32, String)>) {
    let (unit, miles_per_m) = m_unit(roads);
    if miles_per_m != 1.0 {
        let message =
            format!("M values are in {unit}, going by the lines' lengths; they are converted to miles");
        problems.push(Problem::new("m_unit", "roads", message));
    }
    let mut shapes = std::mem::take(&mut roads.shapes);
    let columns = [roads.numbers("from_mp"), roads.numbers("to_mp")];
    let rows: Vec<(Vec<Piece>, Option<String>)> = shapes
        .par_iter_mut()
        .enumerate()
        .map(|(row, shape)| {
            let Shape::Lines(lines) = std::mem::take(shape) else { return (Vec::new(), None) };
            // What stays behind gives the row's problems their place.
            *shape = Shape::Point(lines[0].xy[lines[0].xy.len() / 2]);
            let ends = columns[0].zip(columns[1]).map(|(from, to)| [from[row], to[row]]);
            let kept = roads.states[row] == RowState::Kept;
            if kept { row_pieces(row as u32, &lines, ends, miles_per_m) } else { (Vec::new(), None) }
        })
        .collect();
    roads.shapes = shapes;
    let (mut pieces, mut faults) = (Vec::with_capacity(rows.len()), Vec::new());
    for (row, (parts, fault)) in rows.into_iter().enumerate() {
        if parts.is_empty() && roads.states[row] == RowState::Kept {
            roads.states[row] = RowState::Unreadable;
            problems.push(roads.problem(
                "no_geometry",
                row,
                "the row has no line with any length; it is left out",
            ));
        }
        faults.extend(fault.map(|message| (row as u32, message)));
        pieces.extend(parts);
    }
    (pieces, faults)
}

fn row_pieces(
    row: u32,
    lines: &[Line],
    ends: Option<[f64; 2]>,
    miles_per_m: f64,
) -> (Vec<Piece>, Option<String>) {
    let mut parts: Vec<(&Line, Path)> =
        lines.iter().filter_map(|line| Some((line, Path::new(&line.xy, &line.z)?))).collect();
    order_head_to_tail(&mut parts, |(_, path)| path.ends());
    let total_ft: f64 = parts.iter().map(|(_, path)| path.length_ft()).sum();
    let gaps_ft = posted_gaps_ft(&parts, ends, total_ft);
    let posted_ft = total_ft + gaps_ft.iter().sum::<f64>();
    let sound_ends = ends.filter(|&ends| mileposts_fit(ends, posted_ft));
    let (mut start_ft, mut fault) = (0.0, None);
    let mut pieces = Vec::with_capacity(parts.len());
    for (index, (line, path)) in parts.into_iter().enumerate() {
        let shares = [start_ft / posted_ft, (start_ft + path.length_ft()) / posted_ft];
        start_ft += path.length_ft() + gaps_ft.get(index).unwrap_or(&0.0);
        let own = sound_ends.map(|[from, to]| shares.map(|share| from + share * (to - from)));
        let stated = ends.filter(|[from, to]| (to - from).abs() > 0.0).map(|row| Stated {
            row,
            row_ft: total_ft,
            own,
        });
        let mileposts = match (m_knots(line, &path, miles_per_m), own) {
            (Some(points), _) => Mileposts::AtVertices(points),
            (None, Some(own)) => Mileposts::AtEnds(own),
            (None, None) => {
                let miles = total_ft / FEET_PER_MILE;
                fault = match ends {
                    // Rounding gives a very short row the same milepost at both ends.
                    Some([from, to]) if from == to && miles < SAME_MILEPOST => None,
                    Some([from, to]) if from.is_nan() || to.is_nan() => {
                        Some("a milepost is missing".to_owned())
                    }
                    Some([from, to]) => {
                        Some(format!("mileposts {from:.3} to {to:.3} do not fit a line of {miles:.3} miles"))
                    }
                    None if line.m.is_empty() => None,
                    None => {
                        Some("its M values are missing, out of order or do not fit its length".to_owned())
                    }
                };
                Mileposts::Absent
            }
        };
        pieces.push(Piece { row, repeats: Vec::new(), path, mileposts, stated, reversed: false });
    }
    (pieces, fault.map(|cause| cause + "; the line is measured on the ground"))
}

/// The length of road that a row's mileposts leave for the gap after each part. Empty where they
/// fit the parts alone better, since some agencies count no miles across a gap.
fn posted_gaps_ft(parts: &[(&Line, Path)], ends: Option<[f64; 2]>, drawn_ft: f64) -> Vec<f64> {
    /// The missing road may wind, and so be this much longer than the straight gap.
    const MOST_WINDING: f64 = 2.0;
    let gap_ft = |pair: &[(&Line, Path)]| {
        // Between the nearest ends, since a part may be drawn backwards.
        let spans = pair[0].1.ends().map(|a| pair[1].1.ends().map(|b| ground::distance_ft(a, b)));
        Some(spans.into_iter().flatten().fold(f64::MAX, f64::min))
            .filter(|&feet| feet > SNAP_FT)
            .unwrap_or(0.0)
    };
    let gaps_ft: Vec<f64> = parts.windows(2).map(gap_ft).collect();
    let straight_ft: f64 = gaps_ft.iter().sum();
    let spare_ft = ends.map_or(0.0, |[from, to]| (to - from).abs() * FEET_PER_MILE - drawn_ft);
    if straight_ft > 0.0 && spare_ft > straight_ft / 2.0 {
        gaps_ft.into_iter().map(|feet| feet * (spare_ft / straight_ft).min(MOST_WINDING)).collect()
    } else {
        Vec::new()
    }
}

/// Reference posts are not true mileage, so only a gross mismatch rules mileposts out.
pub fn mileposts_fit([from, to]: [f64; 2], length_ft: f64) -> bool {
    let (posted, driven) = ((to - from).abs(), length_ft / FEET_PER_MILE);
    let fits = (posted - driven).abs() < 0.05 || (1.0 / 3.0..3.0).contains(&(posted / driven));
    posted > 0.0 && fits && from.abs().max(to.abs()) < LARGEST_MILEPOST
}

/// The known M values as (feet along, M). Measuring is dear, so a path with the same vertices lends its own.
fn known_m(line: &Line, path: Option<&Path>) -> Vec<CalibrationPoint> {
    let (mut along_ft, path) = (0.0, path.filter(|path| !line.m.is_empty() && path.points == line.xy));
    let points = line.m.iter().enumerate().map(|(index, &mp)| {
        let step_ft = || ground::distance_ft(line.xy[index.saturating_sub(1)], line.xy[index]);
        along_ft = path.map_or_else(|| along_ft + step_ft(), |path| path.along_ft[index]);
        CalibrationPoint { along_ft, mp }
    });
    points.filter(|point| point.mp.is_finite()).collect()
}

fn m_knots(line: &Line, path: &Path, miles_per_m: f64) -> Option<Vec<CalibrationPoint>> {
    let (mut points, length_ft) = (known_m(line, Some(path)), path.length_ft());
    points.iter_mut().for_each(|point| point.mp *= miles_per_m);
    points.dedup_by(|next, kept| next.mp == kept.mp || next.along_ft <= kept.along_ft);
    let (first, last) = (*points.first()?, *points.last()?);
    let sign = (last.mp - first.mp).signum();
    let in_order = points.windows(2).all(|pair| (pair[1].mp - pair[0].mp) * sign > 0.0);
    if !in_order || !mileposts_fit([first.mp, last.mp], last.along_ft - first.along_ft) {
        return None;
    }
    // Ends without an M value carry on at ground scale.
    let extended = |point: CalibrationPoint, along_ft: f64| CalibrationPoint {
        along_ft,
        mp: point.mp + sign * (along_ft - point.along_ft) / FEET_PER_MILE,
    };
    if first.along_ft > 0.0 {
        points.insert(0, extended(first, 0.0));
    }
    match points.last_mut() {
        Some(end) if line.m.last().is_some_and(|m| m.is_finite()) => end.along_ft = length_ft,
        _ => points.push(extended(last, length_ft)),
    }
    Some(without_even_knots(&points))
}

/// Most M values just follow the ground, and keeping them all would take half as much memory again
/// as the lines themselves.
fn without_even_knots(points: &[CalibrationPoint]) -> Vec<CalibrationPoint> {
    const SLACK_MI: f64 = 0.1 / FEET_PER_MILE;
    let mut kept = vec![points[0]];
    // The slopes from the last kept point that pass every point since within the slack.
    let mut slopes = f64::MIN..=f64::MAX;
    for pair in points.windows(2) {
        let slope_to = |from: &CalibrationPoint, slack: f64| {
            (pair[1].mp + slack - from.mp) / (pair[1].along_ft - from.along_ft)
        };
        if !slopes.contains(&slope_to(&kept[kept.len() - 1], 0.0)) {
            kept.push(pair[0]);
            slopes = f64::MIN..=f64::MAX;
        }
        let from = &kept[kept.len() - 1];
        slopes = slopes.start().max(slope_to(from, -SLACK_MI))..=slopes.end().min(slope_to(from, SLACK_MI));
    }
    kept.push(points[points.len() - 1]);
    kept
}

/// The unit that best explains the typical line's M values.
fn m_unit(roads: &Layer) -> (&'static str, f64) {
    const SAMPLED_LINES: usize = 1_000;
    let lines = roads.shapes.iter().flat_map(Shape::lines);
    let measured: Vec<&Line> = lines.filter(|line| !line.m.is_empty()).collect();
    let scale = |line: &&Line| {
        let points = known_m(line, None);
        let (first, last) = (points.first()?, points.last()?);
        let scale = (last.along_ft - first.along_ft) / FEET_PER_MILE / (last.mp - first.mp).abs();
        scale.is_normal().then_some(scale)
    };
    let mut scales: Vec<f64> =
        measured.par_iter().step_by(measured.len() / SAMPLED_LINES + 1).filter_map(scale).collect();
    scales.sort_unstable_by(f64::total_cmp);
    let typical = scales.get(scales.len() / 2).copied().unwrap_or(1.0);
    M_UNITS.into_iter().find(|unit| (typical / unit.1).ln().abs() < 0.15).unwrap_or(M_UNITS[0])
}
