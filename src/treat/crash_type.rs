//! The types of crash that a treatment can aim at.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::base::named::named_enum;
use crate::base::severity::BySeverity;

named_enum! {
    /// Each is named as in the crash rules.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
    #[serde(rename_all = "snake_case")]
    pub enum CrashType {
        RoadwayDeparture = "roadway_departure",
        RunOffRoad = "run_off_road",
        Animal = "animal",
        Night = "night",
        Intersection = "intersection",
        Angle = "angle",
        RearEnd = "rear_end",
        HeadOn = "head_on",
        SingleVehicle = "single_vehicle",
        Pedestrian = "pedestrian",
        Bicycle = "bicycle",
        Motorcycle = "motorcycle",
        Wet = "wet",
        SnowOrIce = "snow_or_ice",
        Speeding = "speeding",
        Impaired = "impaired",
    }
}

/// The percent of each severity's crashes that are of each type.
pub type TypeShares = BTreeMap<CrashType, BySeverity>;

impl CrashType {
    /// The type that holds most of its crashes, for records that cannot tell it.
    pub fn stand_in(self) -> Option<Self> {
        matches!(self, Self::RoadwayDeparture | Self::RunOffRoad).then_some(Self::SingleVehicle)
    }

    /// Whether work that is aimed at it serves a program that is aimed at `focus`.
    pub fn serves(self, focus: Self) -> bool {
        use CrashType::*;
        self == focus
            || matches!(
                (self, focus),
                (RunOffRoad | HeadOn, RoadwayDeparture) | (RoadwayDeparture, RunOffRoad)
            )
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct TypeSet(u16);

impl FromIterator<CrashType> for TypeSet {
    fn from_iter<Kinds: IntoIterator<Item = CrashType>>(kinds: Kinds) -> Self {
        Self(kinds.into_iter().fold(0, |bits, kind| bits | 1 << kind as u16))
    }
}

impl TypeSet {
    pub fn holds(self, kind: CrashType) -> bool {
        self.0 >> kind as u16 & 1 == 1
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}
