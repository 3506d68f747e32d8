//! Corridors: stretches of segments that stand out, with short gaps bridged.

use super::{SiteKind, SiteSet};
use crate::base::id::{SegmentId, Segments};
use crate::network::Network;
use crate::project::settings::Hotspots as Rules;

/// Lengths are on the ground and the limits are round, so a segment may miss one by a hair.
const SLACK_MI: f64 = 0.002;

pub fn of(network: &Network, members: impl Iterator<Item = SegmentId>, rules: &Rules) -> SiteSet {
    let bridges = |last: Segments, next| {
        network.miles(Segments { start: last.end, end: next }) <= rules.gap_mi + SLACK_MI
    };
    SiteSet::gather(SiteKind::Corridor, network, members, bridges)
        .keeping(|&segments| network.miles(segments) >= rules.min_length_mi - SLACK_MI)
}
