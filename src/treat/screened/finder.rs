//! Describes and prices a site on a screened network.

use std::sync::Arc;

use super::{crash_types, facts, severity::Mixes};
use crate::base::attribute::{Attribute, Origin};
use crate::base::id::{SegmentId, Segments};
use crate::base::severity::BySeverity;
use crate::join::crashes::Types;
use crate::model::Assessment;
use crate::model::systemic::Factor;
use crate::network::Stretch;
use crate::rank::Screening;
use crate::rank::fields::shared::middle_place;
use crate::settings::treatment::Effects;
use crate::sites::{self, SiteKind, Tally};
use crate::stats::Z_95;
use crate::treat::appraise::Appraiser;
use crate::treat::crash_type::{CrashType, TypeShares};
use crate::treat::orders::Orders;
use crate::treat::program::Candidate;
use crate::treat::record::{Record, RecordedCrash};
use crate::treat::site::{Fact, Place, Site};
use std::collections::BTreeSet;

/// A site with the road that it covers, on one carriageway.
pub struct Located {
    pub stretch: Stretch,
    pub segments: Segments,
    pub candidate: Candidate,
}

pub struct Finder<'a> {
    pub screening: &'a Screening,
    pub assessment: &'a Assessment,
    pub appraiser: &'a Appraiser,
    pub mixes: Mixes,
    type_shares: Option<Arc<TypeShares>>,
    /// Those that the records can tell.
    told: Vec<(CrashType, Types)>,
}

impl<'a> Finder<'a> {
    pub fn new(screening @ Screening { assessment, .. }: &'a Screening, appraiser: &'a Appraiser) -> Self {
        let mixes = Mixes::of(assessment, appraiser.catalogue.prices.default_severity_mix());
        let crash_type_pct = &appraiser.catalogue.crash_type_pct;
        let is_current = appraiser.settings.effects == Effects::Current;
        let type_shares = is_current.then(|| crash_types::shares(assessment, crash_type_pct).into());
        let told = |kind: CrashType| Some((kind, assessment.roads.crashes.type_named(kind.name())?));
        Self {
            screening,
            assessment,
            appraiser,
            mixes,
            type_shares,
            told: CrashType::ALL.into_iter().filter_map(told).collect(),
        }
    }

    /// Apart from those at intersections.
    pub fn expected(&self, segments: impl Iterator<Item = SegmentId>) -> f64 {
        segments
            .map(|at| f64::from(self.assessment.along_road[at]).max(0.0))
            .fold(0.0, |sum, more| sum + more)
    }

    /// Neighbours' errors add up, since they rest on the same crashes, but never beyond the chance spread of a count.
    fn crash_error(&self, segments: Segments) -> f64 {
        let prediction = &self.assessment.prediction;
        let width: f64 =
            segments.iter().filter_map(|at| prediction.interval(at)).map(|[low, high]| high - low).sum();
        let years = self.assessment.roads.crashes.year_count().unwrap_or(0.0);
        let error = |expected: f64| (width / (2.0 * Z_95 * expected)).min((expected * years).sqrt().recip());
        prediction.expected_on(segments.iter()).map_or(0.0, error)
    }

    /// Its record counts the crashes of `facing` too.
    pub fn site(&self, kind: SiteKind, site: sites::Site, facing: &[SegmentId], crashes: BySeverity) -> Site {
        let (roads, segments, mut line) = (&self.assessment.roads, site.segments, vec![]);
        roads.network.line_of(segments, &mut line);
        let covered = segments.iter().chain(facing.iter().copied());

        let [from_mp, to_mp] = site.mileposts(&roads.network);
        let suspects = &self.assessment.suspects;
        let anomalies = suspects
            .on(segments)
            .map(|anomaly| format!("Its crash record is suspect: {}.", anomaly.describe(roads)));
        let estimated = (roads.aadt_origin(segments) == Some(Origin::Estimated))
            .then(|| "Its traffic is estimated, not counted, and its expected crashes rest on that.".into());
        let place = Place {
            route: roads.route_id(segments.start).into(),
            name: roads.text("name", segments.start + (segments.len() - 1) / 2).map(Into::into),
            owner: roads.owners.names_of(segments.iter()),
            description: String::new(),
            from_mp,
            to_mp,
            line,
            facing: facing.to_vec(),
            stretch: roads.network.stretch_of(segments),
            middle: middle_place(self.assessment, site),
            observed: 0,
            observed_severe: None,
            aadt: roads.mean(segments, |at| Some(roads.roadway.value(Attribute::Aadt, at))).map(f64::round),
            aadt_source: roads.aadt_source(segments),
            suspect: suspects.names(segments),
            expected_elsewhere: self
                .assessment
                .prediction
                .expected_on(covered.clone())
                .map_or(0.0, |all| (all - crashes.iter().sum::<f64>()).max(0.0)),
            crashes_by_year: suspects.yearly(roads, segments),
            notes: estimated.into_iter().chain(anomalies).collect(),
        };
        let (id, area) = (
            site.id_as(kind.name(), &roads.network),
            roads.areas.name_of(self.screening.worst_segment(site)),
        );
        let mut site = Site {
            type_shares: self.type_shares.clone(),
            facts: facts::of(self.assessment.verge(), segments),
            place: Some(place),
            area: area.map(Into::into),
            ..Site::new(id, kind, roads.network.miles(segments), crashes, self.crash_error(segments))
        };
        self.set_record(
            &mut site,
            covered.flat_map(|at| roads.crashes.rows_on(Segments::one(at))).map(|&row| row as usize),
        );
        site
    }

    /// For a site that is not made of whole segments, and so has a place and crashes of its own.
    pub fn narrow(&self, site: &mut Site, stretch: Stretch, crash_rows: impl Iterator<Item = usize>) {
        self.set_record(site, crash_rows);
        if let Some(place) = &mut site.place {
            place.middle = self.assessment.roads.network.point_at(stretch.middle());
            (place.stretch, place.expected_elsewhere) = (stretch, 0.0);
        }
    }

    fn set_record(&self, site: &mut Site, rows: impl Iterator<Item = usize>) {
        let (roads, is_intersection) = (&self.assessment.roads, site.kind == SiteKind::Intersection);
        let recorded = |row: usize| {
            let (crash, is_held) = (&roads.crashes.rows[row], roads.intersections.holder_of(row).is_some());
            let types =
                self.told.iter().filter(|(_, types)| crash.types.meets(*types)).map(|(kind, _)| *kind);
            let types = types.chain(is_held.then_some(CrashType::Intersection)).collect();
            RecordedCrash { row, severity: crash.severity, types, is_own: is_held == is_intersection }
        };
        let crashes = Vec::from_iter(rows.map(recorded));
        let tally = Tally::of_crashes(roads, crashes.iter().map(|crash| &roads.crashes.rows[crash.row]));
        if let Some(place) = &mut site.place {
            (place.observed, place.observed_severe) =
                (tally.crashes as u32, tally.severe().map(|count| count as u32));
        }
        let told = self.told.iter().map(|(kind, _)| *kind).chain([CrashType::Intersection]).collect();
        site.record = roads.crashes.year_count().map(|years| Record { crashes, told, years });
        for (fact, kind) in
            [(Fact::AnimalPct, CrashType::Animal), (Fact::RoadwayDeparturePct, CrashType::RoadwayDeparture)]
        {
            site.facts.values.remove(&fact);
            site.facts.values.extend(
                site.record.as_ref().and_then(|record| record.share_pct(kind)).map(|pct| (fact, pct)),
            );
        }
    }

    /// Prices a site under the decisions that hold there.
    pub fn appraised(&self, segments: Segments, mut site: Site) -> Located {
        let network = &self.assessment.roads.network;
        let stretch =
            site.place.as_ref().map_or_else(|| network.stretch_of(segments), |place| place.stretch.clone());
        let mut decisions = self.screening.decisions.at(site.kind, &site.id, &stretch);
        decisions.retain(|decision| self.appraiser.catalogue.concerns(decision, site.kind));
        site.orders = Orders(decisions);
        Located { stretch, segments, candidate: Candidate { packages: self.appraiser.packages(&site), site } }
    }
}

/// Each once. Traffic alone is no reason for any one piece of work.
pub fn risk_labels<'f>(factors: impl Iterator<Item = &'f Factor>) -> Vec<String> {
    BTreeSet::from_iter(factors.filter(|factor| !factor.is_of_traffic).map(|factor| &factor.label))
        .into_iter()
        .map(|label| label.to_lowercase())
        .collect()
}
