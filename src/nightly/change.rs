//! One difference between two runs, and its causes.

use std::ops::BitOr;

use super::state::{LISTED_RANK, Record, Spot};
use crate::rank::lists::List;
use crate::rank::whereabouts::Whereabouts;

/// A set of reasons for a change.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Causes(u8);

impl Causes {
    pub const NONE: Self = Self(0);
    pub const NEW_CRASH: Self = Self(1);
    pub const REMOVED_CRASH: Self = Self(2);
    pub const TRAFFIC: Self = Self(4);
    pub const GEOMETRY: Self = Self(8);
    pub const PERIOD: Self = Self(16);
    pub const SETTINGS: Self = Self(32);
    const NAMES: [&str; 6] = ["new_crash", "removed_crash", "traffic", "geometry", "period", "settings"];

    pub fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::NONE }
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Comma-separated. With no cause of its own, a place was passed by others or passed them.
    pub fn names(self) -> String {
        let held = Self::NAMES.into_iter().enumerate().filter(|(bit, _)| self.0 >> bit & 1 == 1);
        let names: Vec<&str> = held.map(|(_, name)| name).collect();
        if names.is_empty() { "other_roads".into() } else { names.join(",") }
    }
}

impl BitOr for Causes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Spot {
    pub fn is_listed(&self) -> bool {
        self.point.is_none() || self.rank <= LISTED_RANK
    }
}

pub struct SpotChange {
    /// `None` for a hot spot.
    pub list: Option<List>,
    pub route: u32,
    pub before: Option<Spot>,
    pub now: Option<Spot>,
    pub causes: Causes,
    pub whereabouts: Option<Whereabouts>,
}

impl SpotChange {
    pub fn name(&self) -> &'static str {
        match [&self.before, &self.now].map(|spot| spot.as_ref().is_some_and(Spot::is_listed)) {
            [false, _] => "new",
            [_, false] => "gone",
            _ => "moved",
        }
    }

    /// As it is now, or else as it was.
    pub fn latest(&self) -> Option<&Spot> {
        self.now.as_ref().or(self.before.as_ref())
    }
}

pub struct TierChange {
    pub route: u32,
    pub before: Option<Record>,
    pub now: Option<Record>,
    /// Which of the route's segments at that milepost it is, from 1.
    pub holder: u32,
    pub causes: Causes,
    pub whereabouts: Option<Whereabouts>,
}

/// `None` for a segment that is absent or unranked.
pub fn tier(record: Option<Record>) -> Option<u8> {
    record.map(|record| record.tier).filter(|&tier| tier > 0)
}
