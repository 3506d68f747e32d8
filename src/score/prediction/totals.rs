//! What one class of road holds.

use crate::base::id::{SegmentId, Segments};
use crate::join::Roads;
use crate::score::{Evidence, Status};
use crate::sites::Tally;

#[derive(Debug, Clone, Copy)]
pub struct Totals {
    pub segments: usize,
    pub segments_with_crashes: usize,
    pub tally: Tally,
}

impl Totals {
    pub fn of(Evidence { roads, scores, .. }: Evidence, status: Status) -> Self {
        let mut totals = Self { segments: 0, segments_with_crashes: 0, tally: Tally::empty(roads) };
        for segment in roads.network.segments.ids().iter().filter(|&at| scores.status(at) == status) {
            totals.segments += 1;
            totals.segments_with_crashes += usize::from(observed(roads, segment) > 0.0);
            totals.tally.add_segment(roads, segment);
        }
        totals
    }

    pub fn crashes(&self) -> f64 {
        self.tally.crashes as f64
    }
}

pub fn observed(roads: &Roads, segment: SegmentId) -> f64 {
    roads.crashes.rows_on(Segments::one(segment)).len() as f64
}
