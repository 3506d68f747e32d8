//! Miles, exposure and crashes added up. Every rate comes from here.

use std::ops::RangeInclusive;

use crate::base::attribute::Attribute;
use crate::base::id::{SegmentId, Segments};
use crate::base::severity::{BySeverity, Severity};
use crate::join::Roads;
use crate::join::crashes::{Crash, Types};
use crate::settings::crash_rules::TypeGroup;

#[derive(Debug, Clone, Copy)]
pub struct Tally {
    pub miles: f64,
    /// A segment without traffic adds nothing to it.
    pub daily_vehicle_miles: f64,
    pub crashes: usize,
    /// `None` where the crashes have no severity.
    by_severity: Option<BySeverity<usize>>,
    told_severities: BySeverity<bool>,
    /// `None` without a crash layer.
    years: Option<f64>,
}

impl Tally {
    pub fn empty(roads: &Roads) -> Self {
        let by_severity = roads.crashes.has_severity.then_some([0; 5]);
        Self {
            miles: 0.0,
            daily_vehicle_miles: 0.0,
            crashes: 0,
            by_severity,
            told_severities: roads.crashes.told_severities,
            years: roads.crashes.year_count(),
        }
    }

    pub fn of(roads: &Roads, segments: impl IntoIterator<Item = SegmentId>) -> Self {
        let mut tally = Self::empty(roads);
        segments.into_iter().for_each(|segment| tally.add_segment(roads, segment));
        tally
    }

    /// Of a site that has no miles of its own.
    pub fn of_crashes<'c>(roads: &Roads, crashes: impl Iterator<Item = &'c Crash>) -> Self {
        let mut tally = Self::empty(roads);
        crashes.for_each(|crash| tally.add_crash(crash));
        tally
    }

    pub fn add_segment(&mut self, roads: &Roads, segment: SegmentId) {
        self.add_miles(roads, segment, roads.network.segments[segment].length_mi());
        roads.crashes.on(Segments::one(segment)).for_each(|crash| self.add_crash(crash));
    }

    pub(super) fn add_miles(&mut self, roads: &Roads, segment: SegmentId, miles: f64) {
        self.miles += miles;
        self.daily_vehicle_miles += (miles * roads.roadway.value(Attribute::Aadt, segment)).max(0.0);
    }

    pub(super) fn add_crash(&mut self, crash: &Crash) {
        self.crashes += 1;
        if let (Some(counts), Some(severity)) = (&mut self.by_severity, crash.severity) {
            counts[severity as usize] += 1;
        }
    }

    /// Over the period, or over one year without a crash layer.
    pub fn million_vehicle_miles(&self) -> f64 {
        self.daily_vehicle_miles * 365.0 * self.years.unwrap_or(1.0) / 1e6
    }

    /// Crashes per million vehicle-miles.
    pub fn rate(&self) -> Option<f64> {
        self.years
            .filter(|_| self.daily_vehicle_miles > 0.0)
            .map(|_| self.crashes as f64 / self.million_vehicle_miles())
    }

    /// Crashes a mile a year.
    pub fn density(&self) -> Option<f64> {
        Some(self.crashes as f64 / self.miles / self.years?)
    }

    pub fn by_severity(&self) -> Option<BySeverity<usize>> {
        self.by_severity
    }

    /// `None` where the records cannot tell that level.
    pub fn of_severity(&self, level: Severity) -> Option<usize> {
        self.by_severity.filter(|_| self.told_severities[level as usize]).map(|counts| counts[level as usize])
    }

    /// The crashes that are known to be fatal or serious.
    pub fn severe(&self) -> Option<usize> {
        self.by_severity.map(|counts| counts[Severity::K as usize] + counts[Severity::A as usize])
    }

    /// A crash of unknown severity weighs as property damage only.
    pub fn weighted(&self, weights: BySeverity) -> Option<f64> {
        let mut counts = self.by_severity?;
        counts[Severity::O as usize] += self.crashes - counts.iter().sum::<usize>();
        Some(counts.iter().zip(weights).map(|(&count, weight)| count as f64 * weight).sum())
    }
}

/// Some of the crashes, to be counted alone.
#[derive(Debug, Clone, Copy)]
pub enum CrashKind {
    All,
    Of(Severity),
    Typed(Types),
}

impl CrashKind {
    /// Every kind that the records can tell, with the name of its column.
    pub fn told(roads: &Roads) -> Vec<(String, Self)> {
        let crashes = &roads.crashes;
        let severities = Severity::ALL.into_iter().filter(|&level| crashes.told_severities[level as usize]);
        let severities = severities.map(|severity| (severity.letter().to_lowercase(), Self::Of(severity)));
        // Events come before the other groups, since scripts may read their columns by position.
        let mut types = Vec::from_iter(crashes.told_types());
        types.sort_by_key(|told| told.group != TypeGroup::Event);
        let types = types.into_iter().map(|told| (told.name.clone(), Self::Typed(told.types)));
        let parts = severities.chain(types).map(|(name, kind)| (format!("crashes_{name}"), kind));
        [("crashes".into(), Self::All)].into_iter().chain(parts).collect()
    }

    /// An undated crash counts in any years.
    pub fn in_years(self, roads: &Roads, segments: Segments, years: &RangeInclusive<u16>) -> usize {
        let is_counted = |crash: &&Crash| match self {
            _ if crash.year > 0 && !years.contains(&crash.year) => false,
            Self::All => true,
            Self::Of(severity) => crash.severity == Some(severity),
            Self::Typed(types) => crash.types.meets(types),
        };
        roads.crashes.on(segments).filter(is_counted).count()
    }

    /// Over the period. `None` where the records cannot tell.
    pub fn on(self, roads: &Roads, segments: Segments) -> Option<usize> {
        let is_told = !matches!(self, Self::Of(level) if !roads.crashes.told_severities[level as usize]);
        roads.crashes.years.filter(|_| is_told).map(|_| self.in_years(roads, segments, &(0..=u16::MAX)))
    }
}
