//! One crash: what became of its row, its types and its place.

use crate::base::named::named_enum;
use crate::base::{id::SegmentId, severity::Severity};
use crate::network::{Network, Position};
use crate::settings::crash_rules::{CrashRules, TypeGroup};

named_enum! {
    #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    pub enum Status {
        Matched = "matched",
        TooFar = "too_far",
        NoLocation = "no_location",
        UnknownRoute = "unknown_route",
        MilepostOffRoute = "milepost_off_route",
        OutsidePeriod = "outside_period",
        Duplicate = "duplicate",
        Filtered = "filtered",
        Unreadable = "unreadable",
    }
}

named_enum! {
    #[derive(Debug, Clone, Copy, PartialEq, Eq)]
    pub enum Light {
        Day = "daylight",
        Twilight = "twilight",
        Dark = "dark",
    }
}

impl Light {
    pub fn label(self) -> &'static str {
        if self == Self::Twilight { "dawn or dusk" } else { self.name() }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Crash {
    pub status: Status,
    /// 0 where the layer has no years.
    pub year: u16,
    /// These two count from 1, and are 0 where they are not known.
    pub month: u8,
    pub day: u8,
    pub severity: Option<Severity>,
    pub light: Option<Light>,
    /// People, where the records count them.
    pub killed: u8,
    pub seriously_injured: u8,
    /// Test it with `meets`, against `Crashes::type_named`.
    pub types: Types,
    /// What its record says, where that has a junction flag.
    pub at_junction: Option<bool>,
    /// Its coordinates alone chose its road, since its record names none.
    pub is_by_position: bool,
    /// Its coordinates and its milepost are over a mile apart.
    pub has_location_conflict: bool,
    /// These three hold only when it is matched. The distance is NaN without coordinates.
    pub segment: SegmentId,
    pub along_ft: f64,
    pub distance_ft: f32,
}

impl Crash {
    /// Of one that is matched.
    pub fn position(&self, network: &Network) -> Position {
        Position { run: network.segments[self.segment].run, along_ft: self.along_ft }
    }
}

/// A crash type that the records can tell in every file and year.
#[derive(Debug, Clone)]
pub struct ToldType {
    pub name: String,
    pub group: TypeGroup,
    pub types: Types,
    /// Of the matched crashes.
    pub count: usize,
}

/// A set of crash types.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Types(pub(super) u64);

impl Types {
    pub(super) fn of(positions: impl IntoIterator<Item = usize>) -> Self {
        Self(positions.into_iter().fold(0, |bits, position| bits | 1 << position))
    }

    pub(super) fn named<'a>(names: impl IntoIterator<Item = &'a String>, rules: &CrashRules) -> Self {
        Self::of(names.into_iter().filter_map(|name| rules.position(name)))
    }

    /// Whether the two sets share a type.
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}
