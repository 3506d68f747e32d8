//! A stretch of one side of the road as a site: a rail, or an unshielded hazard.

use super::{SiteKind, SiteSet};
use crate::join::{Roads, side::Side};
use crate::network::Stretch;

#[derive(Clone, Copy)]
pub struct SideSite<'r> {
    pub roads: &'r Roads,
    pub stretch: &'r Stretch,
    pub side: Side,
}

pub fn all<'s>(kind: SiteKind, roads: &Roads, stretches: impl Iterator<Item = &'s Stretch>) -> SiteSet {
    SiteSet::of(kind, stretches.map(|stretch| roads.network.segments_on(stretch)).collect())
}

impl<'r> SideSite<'r> {
    pub fn mileposts(self) -> [f64; 2] {
        self.roads.network.mileposts_of(self.stretch)
    }

    pub fn id(self, kind: SiteKind) -> String {
        let network = &self.roads.network;
        let segment = network.segment_id(network.segments_on(self.stretch).start);
        let repeat =
            segment.rsplit_once(':').and_then(|(_, mp)| mp.find('~').map(|at| &mp[at..])).unwrap_or_default();
        format!(
            "{}:{}:{:.3}{repeat}:{}",
            kind.name(),
            network.route_id(self.stretch.run),
            self.mileposts()[0],
            self.side.name()
        )
    }

    /// Those abreast of it, on either side, since the records seldom say which.
    pub fn crash_rows(self) -> impl Iterator<Item = usize> + use<'r> {
        let Roads { network, crashes, .. } = self.roads;
        let near = crashes.rows_on(network.segments_on(self.stretch)).iter().map(|&row| row as usize);
        let inside_ft = network.runs[self.stretch.run].counting_span(&self.stretch.span_ft);
        near.filter(move |&row| inside_ft.contains(&crashes.rows[row].along_ft))
    }

    /// `None` where the records cannot tell a departure.
    pub fn departures(self) -> Option<usize> {
        self.roads.crashes.count_of("roadway_departure", self.crash_rows())
    }
}
