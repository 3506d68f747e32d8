//! The hot spots, tiers and listed sites that differ from the last run's, and why.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{
    change::{Causes, SpotChange, TierChange, tier},
    compare::Comparison,
    fingerprint::Fingerprint,
    state::{LastRun, RouteState},
};
use crate::base::id::RouteId;
use crate::join::Roads;
use crate::model::Assessment;
use crate::rank::Screening;
use crate::rank::lists::List;
use crate::rank::whereabouts::Whereabouts;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct ChangeCounts {
    pub hotspots_new: usize,
    pub hotspots_gone: usize,
    pub hotspots_moved: usize,
    pub tier_changes: usize,
    /// Of intersections, curves and high-injury corridors.
    #[serde(default)]
    pub list_changes: usize,
}

/// Empty on a first run.
#[derive(Default)]
pub struct Changes {
    /// The IDs of the routes that the changes point to.
    pub routes: Vec<String>,
    /// In rank order.
    pub hotspots: Vec<SpotChange>,
    /// From the highest tier that a segment entered or left.
    pub tiers: Vec<TierChange>,
    /// List by list, in rank order.
    pub listed: Vec<SpotChange>,
}

/// The later of two runs.
struct Run<'r> {
    years: Option<[u16; 2]>,
    method: &'r str,
    lists: Vec<List>,
    route_ids: Vec<&'r str>,
}

impl Changes {
    /// `None` if the last run's state turns out to be damaged.
    pub fn since(last_run: LastRun, screening: &Screening, fingerprint: &Fingerprint) -> Option<Self> {
        let Assessment { roads, config, .. } = &screening.assessment;
        let (routes, study) = (&roads.network.routes, &config.settings.study);
        let now = Run {
            years: roads.crashes.years,
            method: &fingerprint.method,
            lists: List::ALL.into(),
            route_ids: routes.iter().map(|route| route.id.as_str()).collect(),
        };
        let state_of = |place: usize| RouteState::of(screening, &routes[RouteId::from(place)]);
        let mut changes = Self::of(last_run, &now, study.window_mi / study.segment_mi, state_of)?;
        changes.find_on(roads);
        Some(changes)
    }

    /// Between two stored runs. `window` is the later one's, in segments.
    pub fn between(earlier: LastRun, later: LastRun, window: f64) -> Option<Self> {
        let (years, method) = (later.header.years, later.header.fingerprint.method.clone());
        let lists = List::ALL.into_iter().filter(|&list| later.header.holds(list)).collect();
        let mut routes: Vec<RouteState> = later.routes().collect::<Option<_>>()?;
        let ids = Vec::from_iter(routes.iter().map(|route| route.id.clone()));
        let now = Run { years, method: &method, lists, route_ids: ids.iter().map(String::as_str).collect() };
        Self::of(earlier, &now, window, |place| std::mem::replace(&mut routes[place], RouteState::absent("")))
    }

    /// Gives a name and a place to the changes whose stored sites lack them.
    fn find_on(&mut self, roads: &Roads) {
        let network = &roads.network;
        let routes = Vec::from_iter(self.routes.iter().map(|id| network.find_route(id)));
        for change in self.hotspots.iter_mut().chain(&mut self.listed) {
            let stored = change.whereabouts.take();
            let found = || {
                let [from, to] = change.latest()?.mileposts;
                let stretch = network
                    .between_mileposts(
                        network.routes[routes[change.route as usize]?].runs,
                        from.min(to)..from.max(to),
                    )
                    .next()?;
                Some(Whereabouts::of_segments(roads, network.segments_within(&stretch)))
            };
            let is_enough =
                stored.as_ref().is_some_and(|own| own.description.is_some() || change.list.is_some());
            change.whereabouts = if is_enough { stored } else { found().or(stored) };
        }
        for change in &mut self.tiers {
            let mp = change.now.or(change.before).map_or(0.0, |record| f64::from(record.from_milli) / 1000.0);
            let just_past_start =
                routes[change.route as usize].map(|route| network.at_milepost(route, mp + 0.001));
            let at =
                just_past_start.and_then(|all| all.get(change.holder as usize - 1).or(all.first()).copied());
            change.whereabouts =
                at.map(|at| Whereabouts::at(roads, network.middle_of(network.segment_at(at))));
        }
    }

    /// `state_of` gives the later run's route at a place among its IDs, and is asked once for each.
    fn of(
        last_run: LastRun,
        now: &Run,
        window: f64,
        mut state_of: impl FnMut(usize) -> RouteState,
    ) -> Option<Self> {
        let everywhere = Causes::PERIOD.when(last_run.header.years != now.years)
            | Causes::SETTINGS.when(last_run.header.fingerprint.method != now.method);
        let lists = Vec::from_iter(now.lists.iter().copied().filter(|&list| last_run.header.holds(list)));
        let mut changes = Self::default();
        let mut add = |before: &RouteState, now: &RouteState| {
            let comparison = Comparison::new(before, now, (window / 2.0).round() as usize, everywhere);
            let (route, count) = (changes.routes.len() as u32, changes.count());
            changes.hotspots.extend(comparison.spots(route, None));
            changes.listed.extend(lists.iter().flat_map(|&list| comparison.spots(route, Some(list))));
            changes.tiers.extend(comparison.tiers(route));
            if changes.count() > count {
                changes.routes.push(now.id.clone());
            }
        };
        let mut unseen: HashMap<&str, usize> = now.route_ids.iter().copied().zip(0..).collect();
        for before in last_run.routes() {
            let before = before?;
            let now = unseen.remove(before.id.as_str()).map(&mut state_of);
            add(&before, &now.unwrap_or_else(|| RouteState::absent(&before.id)));
        }
        for (place, id) in now.route_ids.iter().enumerate().filter(|(_, id)| unseen.contains_key(*id)) {
            add(&RouteState::absent(id), &state_of(place));
        }
        changes.hotspots.sort_by_key(|change| change.latest().map(|spot| spot.rank));
        changes.tiers.sort_by_key(|change| [change.before, change.now].into_iter().filter_map(tier).min());
        changes.listed.sort_by_key(|change| (change.list, change.latest().map(|spot| spot.rank)));
        Some(changes)
    }

    pub fn count(&self) -> usize {
        self.hotspots.len() + self.tiers.len() + self.listed.len()
    }

    pub fn counts(&self) -> ChangeCounts {
        let count = |name: &str| self.hotspots.iter().filter(|change| change.name() == name).count();
        ChangeCounts {
            hotspots_new: count("new"),
            hotspots_gone: count("gone"),
            hotspots_moved: count("moved"),
            tier_changes: self.tiers.len(),
            list_changes: self.listed.len(),
        }
    }
}
