//! Linear referencing: mileposts along a line, interpolated between calibration points.
//!
//! A position past either end takes that end's milepost. Where mileposts jump, a new range starts.

use std::ops::Range;

use crate::base::ground::FEET_PER_MILE;
use crate::base::search::partition_near;

/// A stretch over which mileposts only rise. A run has several where its mileposts jump.
#[derive(Debug, Clone, PartialEq)]
pub struct MilepostRange {
    /// Two or more, rising in both values.
    pub points: Vec<CalibrationPoint>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CalibrationPoint {
    pub along_ft: f64,
    pub mp: f64,
}

impl MilepostRange {
    pub fn linear(span_ft: Range<f64>, mileposts: [f64; 2]) -> Self {
        let points = vec![
            CalibrationPoint { along_ft: span_ft.start, mp: mileposts[0] },
            CalibrationPoint { along_ft: span_ft.end, mp: mileposts[1] },
        ];
        Self { points }
    }

    pub fn on_the_ground(span_ft: Range<f64>, from_mp: f64) -> Self {
        let to_mp = from_mp + (span_ft.end - span_ft.start) / FEET_PER_MILE;
        Self::linear(span_ft, [from_mp, to_mp])
    }

    pub fn first(&self) -> CalibrationPoint {
        self.points[0]
    }

    pub fn last(&self) -> CalibrationPoint {
        self.points[self.points.len() - 1]
    }

    /// Positions past an end give that end's milepost.
    pub fn mp_at(&self, along_ft: f64) -> f64 {
        self.interpolate(along_ft, |point| (point.along_ft, point.mp))
    }

    pub fn along_at(&self, mp: f64) -> f64 {
        self.interpolate(mp, |point| (point.mp, point.along_ft))
    }

    fn interpolate(&self, known: f64, pair: impl Fn(&CalibrationPoint) -> (f64, f64)) -> f64 {
        let [first, last] = [self.first(), self.last()].map(|point| pair(&point).0);
        let after =
            partition_near(&self.points, (known - first) / (last - first), |point| pair(point).0 <= known)
                .clamp(1, self.points.len() - 1);
        let (low, high) = (pair(&self.points[after - 1]), pair(&self.points[after]));
        let share = (known - low.0) / (high.0 - low.0).max(f64::MIN_POSITIVE);
        low.1 + (high.1 - low.1) * share.clamp(0.0, 1.0)
    }

    /// The part within `span_ft`, measured from that span's start.
    pub fn slice(&self, span_ft: &Range<f64>) -> Option<Self> {
        let (start, end) = (span_ft.start.max(self.first().along_ft), span_ft.end.min(self.last().along_ft));
        let inner =
            self.points.iter().map(|point| point.along_ft).filter(|&along| start < along && along < end);
        let points = [start].into_iter().chain(inner).chain([end]);
        let points =
            points.map(|along| CalibrationPoint { along_ft: along - span_ft.start, mp: self.mp_at(along) });
        (end > start).then(|| Self { points: points.collect() })
    }
}

/// Mileposts that differ by no more than this at a joint are rounding, not a jump.
pub const SAME_MILEPOST: f64 = 0.011;

/// Adds a range that starts where the last one ends, joining them if the mileposts carry on.
pub fn extend(ranges: &mut Vec<MilepostRange>, next: MilepostRange) {
    let Some(last) =
        ranges.last_mut().filter(|last| (next.first().mp - last.last().mp).abs() <= SAME_MILEPOST)
    else {
        return ranges.push(next);
    };
    let reached = last.last().mp;
    if next.last().mp > reached {
        last.points.extend(next.points[1..].iter().filter(|point| point.mp > reached));
    } else if let Some(end) = last.points.last_mut() {
        end.along_ft = next.last().along_ft;
    }
}
