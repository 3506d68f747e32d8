//! A site's recorded crashes, and whether they call for a piece of work.

use super::crash_type::{CrashType, TypeSet};
use crate::base::severity::Severity;

/// Fewer crashes than this say little about their types.
pub const FEWEST_TYPED_CRASHES: usize = 8;
/// Work is not offered where a smaller share of that many crashes is of the type that it is for.
const LEAST_TARGET_SHARE: f64 = 0.2;
/// The usual share of a type counts as this many crashes beside a site's own.
const USUAL_WEIGHT: f64 = 4.0;

#[derive(Debug, Clone, Copy)]
pub struct RecordedCrash {
    /// In the crash layer.
    pub row: usize,
    pub severity: Option<Severity>,
    pub types: TypeSet,
    /// Not so of a crash that lies on a corridor or a curve, and belongs to an intersection there.
    pub is_own: bool,
}

#[derive(Debug, Clone)]
pub struct Record {
    pub crashes: Vec<RecordedCrash>,
    /// The types that the records can tell.
    pub told: TypeSet,
    pub years: f64,
}

impl Record {
    /// Those that work at the site could prevent.
    pub fn own(&self) -> impl Iterator<Item = &RecordedCrash> {
        self.crashes.iter().filter(|crash| crash.is_own)
    }

    /// A type, or else its stand-in, where the records can tell either.
    pub fn told_as(&self, kind: CrashType) -> Option<CrashType> {
        [Some(kind), kind.stand_in()].into_iter().flatten().find(|&kind| self.told.holds(kind))
    }

    /// The types that show a crash to be one that work is aimed at. `None` where the main one cannot be told.
    fn target_types(&self, aims: &[CrashType]) -> Option<TypeSet> {
        self.told_as(*aims.first()?)?;
        Some(aims.iter().filter_map(|&aim| self.told_as(aim)).collect())
    }

    /// Whether work with these aims addresses a crash. `None` where the records cannot tell.
    pub fn addresses(&self, aims: &[CrashType], crash: &RecordedCrash) -> Option<bool> {
        if !crash.is_own || aims.is_empty() {
            return Some(crash.is_own);
        }
        let of_other_kind = [
            CrashType::Pedestrian,
            CrashType::Bicycle,
            CrashType::Animal,
            CrashType::RearEnd,
            CrashType::Angle,
        ];
        let is_no_departure =
            aims[0].stand_in().is_some() && crash.types.meets(TypeSet::from_iter(of_other_kind));
        self.target_types(aims).map(|types| crash.types.meets(types)).or(is_no_departure.then_some(false))
    }

    /// How many of its crashes such work addresses, or may address.
    pub fn targets(&self, aims: &[CrashType]) -> usize {
        self.own().filter(|crash| self.addresses(aims, crash) != Some(false)).count()
    }

    /// Whether it has many crashes, and few that such work addresses.
    pub fn speaks_against(&self, aims: &[CrashType]) -> bool {
        let all = self.own().count();
        all >= FEWEST_TYPED_CRASHES && (self.targets(aims) as f64) < LEAST_TARGET_SHARE * all as f64
    }

    /// The part of an effect on all crashes that holds here, if it was measured where `usual` of them were its targets.
    pub fn relevance(&self, aims: &[CrashType], usual: f64) -> f64 {
        let share =
            (self.targets(aims) as f64 + USUAL_WEIGHT * usual) / (self.own().count() as f64 + USUAL_WEIGHT);
        if usual > 0.0 { (share / usual).min(1.0) } else { 1.0 }
    }

    /// `None` where the crashes are too few, or the records cannot tell.
    pub fn share_pct(&self, kind: CrashType) -> Option<f64> {
        let all = Some(self.own().count()).filter(|&all| all >= FEWEST_TYPED_CRASHES)?;
        self.told_as(kind).map(|_| 100.0 * self.targets(&[kind]) as f64 / all as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::{CrashType::*, *};

    fn record(told: CrashType, typed: usize, all: usize) -> Record {
        let crash = |row| RecordedCrash {
            row,
            severity: None,
            types: TypeSet::from_iter((row < typed).then_some(told)),
            is_own: true,
        };
        Record { crashes: (0..all).map(crash).collect(), told: TypeSet::from_iter([told]), years: 5.0 }
    }

    #[test]
    fn only_many_crashes_of_other_types_speak_against_work() {
        let is_against = |record: Record| record.speaks_against(&[RoadwayDeparture]);
        assert!(is_against(record(RoadwayDeparture, 2, 42)));
        assert!(is_against(record(SingleVehicle, 2, 42)));
        assert!(!is_against(record(RoadwayDeparture, 9, 42)));
        assert!(!is_against(record(RoadwayDeparture, 0, 3)));
        assert!(!is_against(record(Night, 0, 42)), "these records cannot tell departures");
        assert!(is_against(record(Bicycle, 40, 42)));
    }

    #[test]
    fn an_effect_shrinks_with_its_targets_and_never_grows() {
        assert_eq!(record(RoadwayDeparture, 4, 20).relevance(&[RoadwayDeparture], 0.5), 0.5);
        assert_eq!(record(RoadwayDeparture, 20, 20).relevance(&[RoadwayDeparture], 0.5), 1.0);
    }
}
