//! Corridors where a measure, taken over the window, stands out from the ranked network's.

mod levels;
mod threshold;

use rayon::prelude::*;

use super::fields::hotspots::{FIELDS, mean};
use super::{Ranked, SiteField};
use crate::base::id::{ById, SegmentId, SiteId};
use crate::model::{Assessment, Status};
use crate::sites::{Site, corridors};
use levels::Levels;

pub struct Hotspots {
    pub own: Ranked,
    /// What ranks each of those, in the units of `hotspots.by`.
    pub scores: ById<SiteId, f64>,
    /// Those on the roads of other owners, by the same threshold.
    pub others: Ranked,
    /// The level of `hotspots.by` that they exceed. NaN where nothing is ranked.
    pub threshold: f64,
}

pub fn find(a: &Assessment, by: &SiteField, warnings: &mut Vec<String>) -> Hotspots {
    let levels = Levels::of(a, by);
    let threshold = threshold::of(a, &levels, by);
    if a.scores.ranked().next().is_none() {
        let study = &a.config.settings.study;
        let whose = if study.owners.is_empty() { "" } else { ", on the roads of `study.owners`" };
        warnings.push(format!(
            "no segment is ranked: none of the kinds in `study.road_kinds` has an AADT of {} or less{whose}; raise `study.max_aadt`",
            study.max_aadt
        ));
    } else if threshold.is_nan() {
        warnings.push(format!(
            "there are no hot spots, since no ranked segment has a value for `{}`; change `hotspots.by`",
            by.spec.name
        ));
    }
    let [(own, scores), (others, _)] =
        [Status::Ranked, Status::OtherOwner].map(|status| above(a, by, &levels, threshold, status));
    Hotspots { own, scores, others, threshold: threshold / levels::STEPS }
}

/// Ranked by how far the peak stands out, or a count by its worst window, times the chance that the road is low-volume.
fn above(
    a: &Assessment,
    by: &SiteField,
    levels: &Levels,
    threshold: f64,
    status: Status,
) -> (Ranked, ById<SiteId, f64>) {
    let network = &a.roads.network;
    let excess = |segment: SegmentId| {
        let level = (a.scores.status(segment) == status).then(|| levels.at(segment))?;
        Some(level - threshold).filter(|&excess| excess > 0.0)
    };
    let sites = corridors::of(network, excess, &a.config.settings.hotspots).with_both_ways(network);
    let ids: Vec<SiteId> = sites.iter().map(|site| site.id).collect();
    let discounted = |segment| Some(excess(segment)? * a.scores.quiet_chance(segment));
    let peak = |site: Site| site.segments.iter().filter_map(discounted).fold(0.0, f64::max);
    let score = |&id: &SiteId| {
        if by.spec.is_count {
            worst_window(a, levels, sites.get(id))
        } else {
            peak(sites.get(id)) / levels::STEPS
        }
    };
    let scores = ById::from(ids.par_iter().map(score).collect::<Vec<_>>());
    let key = |site: Site| (scores[site.id], (mean(a, site) * 1e4).round() as u16);
    (Ranked::new(sites, FIELDS.iter().collect(), a, ids, key), scores)
}

/// The most that a window holds within the site itself, so that no site ranks on the crashes of the next.
fn worst_window(a: &Assessment, levels: &Levels, site: Site) -> f64 {
    let network = &a.roads.network;
    let discounted = |segment| Some(levels.own_count(segment)? * a.scores.quiet_chance(segment));
    let window_mi = a.config.settings.study.window_mi + corridors::SLACK_MI;
    let worst = corridors::worst_part(network, site.segments, window_mi, discounted);
    worst.iter().filter_map(|at| Some(discounted(at)? * network.segments[at].length_mi())).sum()
}
