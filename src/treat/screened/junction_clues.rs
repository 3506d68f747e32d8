//! What an intersection's crashes and traffic show of its control and its lighting, where no layer says.

use crate::base::attribute::Origin;
use crate::base::id::SiteId;
use crate::base::words::{counted, grouped};
use crate::join::{Roads, intersections::Intersection};

/// Few intersections with this many crashes a year, and in all, have nothing but a stop sign. Both limits are assumed.
const BUSY_CRASHES_A_YEAR: f64 = 1.5;
const BUSY_CRASHES: usize = 8;
/// Nor have many where the busier and the quieter road carry as much as one of these pairs, with at least so many legs.
const BUSY_AADT: [([f64; 2], usize); 3] =
    [([3_000.0, 1_000.0], 3), ([5_000.0, 0.0], 4), ([15_000.0, 0.0], 3)];
/// Two roads that are counted at less than this together would not have been given a signal.
const QUIET_AADT: f64 = 5_000.0;

/// How many of its crashes' records say each thing.
pub struct Shown {
    lit: usize,
    unlit: usize,
    signal: usize,
    roundabout: usize,
    stop: usize,
    all: usize,
}

impl Shown {
    pub fn at(roads: &Roads, id: SiteId) -> Self {
        let count = |name| roads.crashes.count_of(name, roads.intersections.crash_rows(id)).unwrap_or(0);
        let [lit, unlit, signal, roundabout, stop] =
            ["under_lights", "without_lights", "at_signal", "at_roundabout", "at_stop_sign"].map(count);
        Self { lit, unlit, signal, roundabout, stop, all: roads.intersections.crash_rows(id).len() }
    }

    pub fn is_lit(&self) -> Option<bool> {
        (self.lit != self.unlit).then_some(self.lit > self.unlit)
    }

    /// It takes a third of the records, since one may be of the intersection next door.
    pub fn is_stop(&self) -> Option<bool> {
        let other = self.signal + self.roundabout;
        (other != self.stop && 3 * other.max(self.stop) >= self.all).then_some(self.stop > other)
    }

    /// For its sheet: what is inferred, and from what.
    pub fn notes(&self, found: &Intersection) -> Vec<String> {
        let from = |count: usize, fact: &str| {
            format!("From the records of {}, it is taken to be {fact}.", counted(count, "crash"))
        };
        let lighting = self.is_lit().filter(|_| found.lit.is_none()).map(|is_lit| match is_lit {
            true => from(self.lit, "lit already, so lighting is not offered"),
            false => from(self.unlit, "unlit"),
        });
        let control = self.is_stop().filter(|_| found.control.is_none()).map(|is_stop| match is_stop {
            true => from(self.stop, "controlled by stop signs"),
            false if self.signal > self.roundabout => from(self.signal, "a signal"),
            false => from(self.roundabout, "a roundabout"),
        });
        lighting.into_iter().chain(control).collect()
    }
}

/// Why an intersection of unknown control may well have a signal.
pub fn need_of_look(roads: &Roads, id: SiteId) -> Option<String> {
    let (found, crashes) = (&roads.intersections.all[id], roads.intersections.crash_rows(id).len());
    let ([major, minor], years) = ([found.aadt_major?, found.aadt_minor?], roads.crashes.year_count()?);
    let is_counted = found.aadt_origin == Some(Origin::Measured);
    let is_reached = |&([busier, quieter], legs): &([f64; 2], usize)| {
        major.max(minor) >= busier && major.min(minor) >= quieter && found.legs.len() >= legs
    };
    let sign = match () {
        _ if is_counted && major + minor < QUIET_AADT => return None,
        _ if crashes >= BUSY_CRASHES && crashes as f64 >= BUSY_CRASHES_A_YEAR * years => {
            format!("it had {crashes} crashes")
        }
        _ if BUSY_AADT.iter().any(is_reached) => {
            format!(
                "its roads carry {}{} and {} vehicles a day",
                if is_counted { "" } else { "about " },
                grouped(major, 0),
                grouped(minor, 0)
            )
        }
        _ => return None,
    };
    Some(format!("Its control is unknown and {sign}, so it may have a signal. Look before funding anything."))
}
