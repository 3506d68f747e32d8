//! Lines up one route's segments in two runs, and traces each difference to the data near it.

use std::{collections::HashMap, ops::Range};

use super::{
    change::{Causes, SpotChange, TierChange, tier},
    state::{Record, RouteState, Spot},
};
use crate::rank::lists::List;

/// A route in one of the two runs.
struct Side<'a> {
    route: &'a RouteState,
    /// For each segment: which holder of its milepost it is, its place in the other run, and what
    /// differs between the two.
    holders: Vec<u32>,
    twins: Vec<Option<usize>>,
    differences: Vec<Causes>,
}

impl Side<'_> {
    fn causes_near(&self, segments: &Range<usize>, reach: usize) -> Causes {
        let near = segments.start.saturating_sub(reach)..(segments.end + reach).min(self.differences.len());
        self.differences[near].iter().fold(Causes::NONE, |all, &causes| all | causes)
    }

    /// The one of the other run's `spots` that has its ID, or else shares most of its segments.
    fn twin_spot<'o>(&self, spot: &Spot, spots: &'o [Spot]) -> Option<&'o Spot> {
        if let Some(point) = &spot.point {
            return spots.iter().find(|other| other.point.as_ref().is_some_and(|other| other.id == point.id));
        }
        let holding = |&segment: &usize| {
            let index = spots.partition_point(|spot| spot.segments.end <= segment);
            spots.get(index)?.segments.contains(&segment).then_some(index)
        };
        let shared: Vec<usize> =
            self.twins[spot.segments.clone()].iter().flatten().filter_map(holding).collect();
        shared.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map(|same| &spots[same[0]])
    }
}

pub struct Comparison<'a> {
    before: Side<'a>,
    now: Side<'a>,
    /// In segments.
    half_window: usize,
    everywhere: Causes,
}

impl<'a> Comparison<'a> {
    pub fn new(before: &'a RouteState, now: &'a RouteState, half_window: usize, everywhere: Causes) -> Self {
        let side = |route: &'a RouteState, other: &RouteState, differ: fn(&Record, &Record) -> Causes| {
            let holders = holders(&route.segments);
            let twins = twins(&route.segments, &holders, &other.segments);
            let difference = |(record, twin): (&Record, &Option<usize>)| {
                twin.map_or(Causes::GEOMETRY, |twin| differ(record, &other.segments[twin]))
            };
            Side {
                route,
                differences: route.segments.iter().zip(&twins).map(difference).collect(),
                holders,
                twins,
            }
        };
        Self {
            before: side(before, now, difference),
            now: side(now, before, |now, before| difference(before, now)),
            half_window,
            everywhere,
        }
    }

    /// The hot spots, or the sites of a list. One has moved if its ends have, or if its own data changed its
    /// rank. One that is merely passed by others is left out, or a single new one would list all those below it.
    pub fn spots(&self, route: u32, list: Option<List>) -> impl Iterator<Item = SpotChange> {
        let [spots_before, spots_now] = [self.before.route, self.now.route]
            .map(|route| list.map_or(&route.hotspots[..], |list| route.sites_of(list)));
        // The one-mile index averages scores that each look half a window further.
        let reach = if list == Some(List::Intersections) { 0 } else { 2 * self.half_window };
        let near = move |side: &Side, spot: &Spot| side.causes_near(&spot.segments, reach);
        let present = spots_now.iter().filter_map(move |now| {
            let before = self.now.twin_spot(now, spots_before);
            let causes = near(&self.now, now)
                | before
                    .map_or(Causes::NONE, |before| near(&self.before, before) | own_difference(before, now));
            let is_the_same = match before {
                Some(before) if before.is_listed() && now.is_listed() => {
                    (now.point.is_some() || before.mileposts == now.mileposts)
                        && (before.rank == now.rank || causes == Causes::NONE)
                }
                _ => !now.is_listed() && !before.is_some_and(Spot::is_listed),
            };
            (!is_the_same).then_some((before, Some(now), causes))
        });
        let gone = spots_before
            .iter()
            .filter(move |spot| spot.is_listed() && self.before.twin_spot(spot, spots_now).is_none());
        let gone = gone.map(move |before| (Some(before), None, near(&self.before, before)));
        present.chain(gone).map(move |(before, now, causes)| SpotChange {
            list,
            route,
            before: before.cloned(),
            now: now.cloned(),
            causes: causes | self.everywhere,
            whereabouts: [now, before].into_iter().flatten().find_map(|spot| spot.whereabouts.clone()),
        })
    }

    pub fn tiers(&self, route: u32) -> impl Iterator<Item = TierChange> {
        let (before, now) = (&self.before.route.segments, &self.now.route.segments);
        let present = (0..now.len()).map(move |index| {
            (self.now.twins[index].map(|twin| before[twin]), Some(now[index]), &self.now, index)
        });
        let removed = (0..before.len()).filter(|&index| self.before.twins[index].is_none());
        let removed = removed.map(move |index| (Some(before[index]), None, &self.before, index));
        present.chain(removed).filter(|(before, now, ..)| tier(*before) != tier(*now)).map(
            move |(before, now, side, index)| {
                // Crashes and traffic count across the window; only a segment's own geometry does.
                let in_window =
                    side.causes_near(&(index..index + 1), self.half_window).without(Causes::GEOMETRY);
                let causes = in_window | side.differences[index] | self.everywhere;
                TierChange { route, before, now, holder: side.holders[index], causes, whereabouts: None }
            },
        )
    }
}

/// An intersection's crashes and traffic may be on another route.
fn own_difference(before: &Spot, now: &Spot) -> Causes {
    let (Some(before), Some(now)) = (&before.point, &now.point) else { return Causes::NONE };
    Causes::NEW_CRASH.when(now.crashes > before.crashes)
        | Causes::REMOVED_CRASH.when(now.crashes < before.crashes)
        | Causes::TRAFFIC.when(now.aadt != before.aadt)
}

fn difference(before: &Record, now: &Record) -> Causes {
    // Gaining or losing a traffic count also gives or takes the score.
    let are_scored = before.cri > 0 && now.cri > 0;
    Causes::NEW_CRASH.when(now.crashes > before.crashes)
        | Causes::REMOVED_CRASH.when(now.crashes < before.crashes)
        | Causes::TRAFFIC.when(now.traffic != before.traffic)
        | Causes::GEOMETRY.when(are_scored && now.x_geometry != before.x_geometry)
}

fn holders(segments: &[Record]) -> Vec<u32> {
    if segments.is_sorted_by(|a, b| a.from_milli < b.from_milli) {
        return vec![1; segments.len()];
    }
    crate::network::holders(segments.iter().map(|record| record.from_milli)).collect()
}

/// Each segment's place among `others`, by its ID.
fn twins(segments: &[Record], holders_of_segments: &[u32], others: &[Record]) -> Vec<Option<usize>> {
    let milepost = |record: &Record| record.from_milli;
    if segments.iter().map(milepost).eq(others.iter().map(milepost)) {
        return (0..segments.len()).map(Some).collect();
    }
    let places: HashMap<(i32, u32), usize> =
        others.iter().map(milepost).zip(holders(others)).zip(0..).collect();
    let ids = segments.iter().map(milepost).zip(holders_of_segments.iter().copied());
    ids.map(|id| places.get(&id).copied()).collect()
}
