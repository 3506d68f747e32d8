//! The result of the main job.

use std::collections::BTreeMap;

use super::Ranked;
use super::lists::List;
use super::referrals::Referral;
use super::{fields, spec::Listing};
use crate::base::id::{ById, SegmentId, SiteId};
use crate::join::Findings;
use crate::model::Assessment;
use crate::sites::{
    Site, SiteKind,
    curves::CurveSite,
    decisions::{self, Decisions},
};

pub struct Screening {
    pub assessment: Assessment,
    pub segments: Ranked,
    pub hotspots: Ranked,
    /// The figure that puts them in order.
    pub hotspot_scores: ById<SiteId, f64>,
    /// The level of `hotspots.by` that a hot spot exceeds. NaN where nothing is ranked.
    pub hotspot_threshold: f64,
    pub lists: BTreeMap<List, Ranked>,
    /// The stretches that are set aside as likely to be busy.
    pub count_first: Ranked,
    pub referrals: Vec<Referral>,
    /// What a reader must know where the ranked roads have very few crashes.
    pub thin_record: Option<String>,
    pub decisions: Decisions,
    pub findings: Findings,
}

impl Screening {
    pub fn list(&self, list: List) -> &Ranked {
        &self.lists[&list]
    }

    pub fn listing(&self, list: List) -> Listing<'_> {
        Listing { spec: list.spec(), ranked: self.list(list) }
    }

    pub fn hotspot_listing(&self) -> Listing<'_> {
        Listing { spec: &fields::hotspots::SPEC, ranked: &self.hotspots }
    }

    pub fn count_first_listing(&self) -> Listing<'_> {
        Listing { spec: &fields::count_first::SPEC, ranked: &self.count_first }
    }

    /// Every list of sites but the segments.
    pub fn listings(&self) -> impl Iterator<Item = Listing<'_>> {
        let others = List::ALL.into_iter().map(|list| self.listing(list));
        [self.hotspot_listing(), self.count_first_listing()].into_iter().chain(others)
    }

    /// What the agency has decided or noted at a site of a list, or else at a segment.
    pub fn notes_at(&self, listing: Option<Listing>, site: Site) -> Option<String> {
        if self.decisions.all.is_empty() {
            return None;
        }
        let (a, stretch) = (&self.assessment, self.assessment.roads.network.stretch_of(site.segments));
        let (kind, id) = listing.map_or((SiteKind::Segment, String::new()), |own| {
            (own.ranked.sites.kind, (own.spec.id)(a, site))
        });
        let stretch =
            if kind == SiteKind::Curve { CurveSite::new(&a.roads, site.id).reach() } else { stretch };
        decisions::in_words(&self.decisions.at(kind, &id, &stretch))
    }

    /// A site's highest-ranked segment.
    pub fn worst_segment(&self, site: Site) -> SegmentId {
        site.segments
            .iter()
            .min_by_key(|&at| self.segments.rank_at(at).unwrap_or(u32::MAX))
            .unwrap_or_default()
    }
}
