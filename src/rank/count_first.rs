//! The stretches that are set aside as likely to be busy. Each is either that, or a very dangerous quiet road.

use std::collections::BTreeSet;

use super::Ranked;
use super::fields::count_first::FIELDS;
use super::fields::shared::corridor_tally;
use crate::base::id::{SegmentId, Segments};
use crate::base::words::{counted, grouped};
use crate::model::{Assessment, Status};
use crate::sites::{Site, SiteKind, SiteSet, corridors::even_parts, divided, naming};

/// A stretch runs on through a roundabout or a wide junction, and is no longer than one count can speak for.
const GAP_MI: f64 = 0.1;
const LONGEST_MI: f64 = 5.0;

/// By fatal and serious crashes, and then by all.
pub fn find(a: &Assessment) -> Ranked {
    let network = &a.roads.network;
    let set_aside = network.segments.ids().iter().filter(|&at| a.scores.status(at) == Status::LikelyBusy);
    let members: BTreeSet<SegmentId> =
        set_aside.map(|at| divided::carrier_of(network, at).unwrap_or(at)).collect();
    let bridges = |last: Segments, next| {
        let gap = Segments { start: last.end, end: next };
        network.miles(gap) <= GAP_MI && gap.iter().all(|at| !a.scores.class(at).is_scored())
    };
    let stretches = SiteSet::gather(SiteKind::Corridor, network, members.into_iter(), bridges);
    let parts = stretches.iter().flat_map(|site| even_parts(network, site.segments, LONGEST_MI));
    let sites = SiteSet::of(SiteKind::Corridor, parts.collect()).with_both_ways(network);
    let key = |site: Site| {
        let tally = corridor_tally(a, site);
        (tally.severe().unwrap_or(0) as f64, tally.crashes.min(u16::MAX.into()) as u16)
    };
    let ids = sites.iter().map(|site| site.id).collect();
    Ranked::new(sites, FIELDS.iter().collect(), a, ids, key)
}

pub fn warning(a: &Assessment, stretches: &Ranked) -> Option<String> {
    let first = stretches.all().next()?;
    let miles: f64 = stretches.all().map(|site| a.roads.network.miles(site.segments)).sum();
    Some(format!(
        "{} miles have too many crashes for their estimated traffic, and are set aside as `likely_busy`; the first is {}, with {}. Count their traffic, in the order of `count_first`",
        grouped(miles, 1),
        naming::describe(&a.roads, first.segments),
        counted(corridor_tally(a, first).crashes, "crash")
    ))
}
