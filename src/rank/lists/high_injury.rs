//! The list of high-injury corridors.

use std::borrow::Cow;

use crate::base::field::{
    Kind::{Integer, Real, Text},
    count, field,
};
use crate::base::id::{SegmentId, Segments};
use crate::model::Assessment;
use crate::model::high_injury::{SeverityBasis, is_studied, severe_on};
use crate::rank::Ranked;
use crate::rank::SiteField;
use crate::rank::fields::shared::{
    AADT_SOURCE, CRASHES, DESCRIPTION, FATAL, FROM_MP, LATITUDE, LENGTH, LONGITUDE, MEAN_AADT, OWNER, ROUTE,
    SERIOUS, TO_MP, corridor_crash_rows,
};
use crate::rank::spec::{Drawing, ListSpec, rank_field};
use crate::sites::{
    Site, SiteKind, SiteSet,
    divided::{self, both_ways},
    high_injury,
};

pub static SPEC: ListSpec = ListSpec {
    name: "high_injury",
    singular: "high_injury",
    title: "High-injury network",
    noun: "high-injury corridor",
    nouns: "high-injury corridors",
    fields: FIELDS,
    ranks: &[rank_field("1 can expect most severe crashes a mile")],
    ranks_before: "route",
    key_figures: "expected_severe crashes_severe crashes aadt",
    id,
    has_lasting_ids: false,
    expected: |a, site| Some(expected(a, site)),
    crash_rows: corridor_crash_rows,
    drawing: Drawing::Segments,
};

pub fn rank(a: &Assessment) -> Ranked {
    SPEC.rank(a, corridors(a, |at| a.roads.owners.is_own(at)), |_| true, |site| expected_a_mile(a, site))
}

pub fn expected_a_mile(a: &Assessment, site: Site) -> Option<f64> {
    Some(expected(a, site) / a.roads.network.miles(site.segments))
}

fn id(a: &Assessment, site: Site) -> String {
    site.id_as(SiteKind::HighInjury.name(), &a.roads.network)
}

/// The miles of the studied kinds of road among those that `is_in`. A divided road counts once.
pub fn studied_miles(a: &Assessment, is_in: impl Fn(SegmentId) -> bool) -> f64 {
    let network = &a.roads.network;
    let counts = |&at: &SegmentId| is_in(at) && is_studied(a.model_inputs(), at);
    let miles = |at: SegmentId| network.segments[at].length_mi();
    let carried = divided::carried(network).filter(|(at, carrier)| counts(at) && counts(carrier));
    network.segments.ids().iter().filter(counts).map(miles).sum::<f64>()
        - carried.map(|(at, _)| miles(at)).sum::<f64>()
}

/// The high-injury network of the roads that `is_in`.
pub fn corridors(a: &Assessment, is_in: impl Fn(SegmentId) -> bool + Copy) -> SiteSet {
    let network = &a.roads.network;
    let mut worth = Cow::Borrowed(&a.expected_severe);
    for at in network.segments.ids().iter().filter(|&at| !is_in(at)) {
        worth.to_mut()[at] = f32::NAN;
    }
    for (at, carrier) in divided::carried(network) {
        if !(worth[at] + worth[carrier]).is_nan() {
            let worth = worth.to_mut();
            worth[carrier] += std::mem::replace(&mut worth[at], f32::NAN);
        }
    }
    let budget_mi = studied_miles(a, is_in) * a.config.settings.high_injury.share_pct / 100.0;
    high_injury::choose(network, &worth, budget_mi).with_both_ways(network)
}

pub fn expected(a: &Assessment, site: Site) -> f64 {
    both_ways(&a.roads.network, site.segments).map(|at| f64::from(a.expected_severe[at]).max(0.0)).sum()
}

fn severe(a: &Assessment, site: Site) -> usize {
    both_ways(&a.roads.network, site.segments).map(|at| severe_on(&a.roads, Segments::one(at))).sum()
}

#[rustfmt::skip]
static FIELDS: &[SiteField] = &[
    ROUTE,
    DESCRIPTION,
    FROM_MP,
    TO_MP,
    LENGTH,
    MEAN_AADT,
    AADT_SOURCE,
    CRASHES,
    FATAL,
    SERIOUS,
    count("crashes_severe", Integer, "Severe crashes", "Those that `basis` names, over the period",
        |a, i| a.roads.crashes.years.map(|_| severe(a, i)).into()),
    count("expected_severe", Real(4), "Expected severe crashes a year", "The same that it can expect",
        |a, i| expected(a, i).into()),
    field("basis", Text, "Severe means", "`severe` (fatal and serious), or `all` where the crashes have no severity",
        |a, _| SeverityBasis::of(&a.roads).name().into()),
    crate::rank::fields::suspect::ANOMALIES,
    OWNER,
    LATITUDE,
    LONGITUDE,
    field("site_id", Text, "Site", "`high_injury:` and its first segment", |a, i| id(a, i).into()),
    field("name", Text, "Road name", "At its middle", |a, i| a.roads.text("name", i.segments.middle()).into()),
];
