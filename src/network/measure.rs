//! Mileposts along a line.

use std::ops::Range;

use crate::base::ground::FEET_PER_MILE;

/// A stretch over which mileposts only rise. A run has several where its mileposts jump.
#[derive(Debug, Clone, PartialEq)]
pub struct Measure {
    /// Two or more, rising in both values.
    pub knots: Vec<Knot>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Knot {
    pub along_ft: f64,
    pub mp: f64,
}

impl Measure {
    pub fn linear(span_ft: Range<f64>, mileposts: [f64; 2]) -> Self {
        let knots = vec![
            Knot { along_ft: span_ft.start, mp: mileposts[0] },
            Knot { along_ft: span_ft.end, mp: mileposts[1] },
        ];
        Self { knots }
    }

    pub fn on_the_ground(span_ft: Range<f64>, from_mp: f64) -> Self {
        let to_mp = from_mp + (span_ft.end - span_ft.start) / FEET_PER_MILE;
        Self::linear(span_ft, [from_mp, to_mp])
    }

    pub fn first(&self) -> Knot {
        self.knots[0]
    }

    pub fn last(&self) -> Knot {
        self.knots[self.knots.len() - 1]
    }

    /// Positions past an end give that end's milepost.
    pub fn mp_at(&self, along_ft: f64) -> f64 {
        self.interpolate(along_ft, |knot| (knot.along_ft, knot.mp))
    }

    pub fn along_at(&self, mp: f64) -> f64 {
        self.interpolate(mp, |knot| (knot.mp, knot.along_ft))
    }

    fn interpolate(&self, known: f64, pair: impl Fn(&Knot) -> (f64, f64)) -> f64 {
        let after = self.knots.partition_point(|knot| pair(knot).0 <= known).clamp(1, self.knots.len() - 1);
        let (low, high) = (pair(&self.knots[after - 1]), pair(&self.knots[after]));
        let share = (known - low.0) / (high.0 - low.0).max(f64::MIN_POSITIVE);
        low.1 + (high.1 - low.1) * share.clamp(0.0, 1.0)
    }

    /// The part within `span_ft`, measured from that span's start.
    pub fn slice(&self, span_ft: &Range<f64>) -> Option<Self> {
        let (start, end) = (span_ft.start.max(self.first().along_ft), span_ft.end.min(self.last().along_ft));
        let inner = self.knots.iter().map(|knot| knot.along_ft).filter(|&along| start < along && along < end);
        let knots = [start].into_iter().chain(inner).chain([end]);
        let knots = knots.map(|along| Knot { along_ft: along - span_ft.start, mp: self.mp_at(along) });
        (end > start).then(|| Self { knots: knots.collect() })
    }
}

/// Mileposts that differ by no more than this at a joint are rounding, not a jump.
pub const SAME_MILEPOST: f64 = 0.011;

/// Adds a measure that starts where the last one ends, joining them if the mileposts carry on.
pub fn extend(measures: &mut Vec<Measure>, next: Measure) {
    let Some(last) =
        measures.last_mut().filter(|last| (next.first().mp - last.last().mp).abs() <= SAME_MILEPOST)
    else {
        return measures.push(next);
    };
    let reached = last.last().mp;
    if next.last().mp > reached {
        last.knots.extend(next.knots[1..].iter().filter(|knot| knot.mp > reached));
    } else if let Some(end) = last.knots.last_mut() {
        end.along_ft = next.last().along_ft;
    }
}
