//! The list of intersections.

use crate::base::field::{
    Kind::{Boolean, Integer, Real, Text},
    Value, field, listed,
};

use crate::base::severity::Severity;
use crate::join::intersections::{Control, Intersection};
use crate::model::Assessment;
use crate::model::prediction::intersections::Risk;
use crate::rank::Ranked;
use crate::rank::SiteField;
use crate::rank::fields::shared::{latitude, longitude, route};
use crate::rank::spec::{Drawing, ListSpec, rank_field};
use crate::sites::{
    Site,
    intersections::{self, tally},
    naming,
};

pub static SPEC: ListSpec = ListSpec {
    name: "intersections",
    singular: "intersection",
    title: "Intersections",
    noun: "intersection",
    nouns: "intersections",
    fields: FIELDS,
    ranks: &[
        rank_field(
            "1 can expect most crashes. Null without both roads' traffic, or where no leg is the agency's",
        ),
        field(
            "tier",
            Integer,
            "Tier",
            "1 to 5: the top 1, 5, 10 and 25% of those ranked, and the rest",
            |ranked, site| ranked.tier(site.id).into(),
        ),
    ],
    ranks_before: "intersection_id",
    key_figures: "expected excess crashes risk_factors aadt_major",
    id: |a, site| found(a, site).id(),
    has_lasting_ids: true,
    expected,
    crash_rows: |a, site| a.roads.intersections.crash_rows(site.id).collect(),
    drawing: Drawing::Point(|a, site| found(a, site).place),
};

pub fn rank(a: &Assessment) -> Ranked {
    let is_entered =
        |site: Site| risk(a, site).is_some() && a.roads.legs_of(site.id).any(|at| a.roads.owners.is_own(at));
    SPEC.rank(a, intersections::all(&a.roads), is_entered, |site| expected(a, site))
}

pub fn expected(a: &Assessment, site: Site) -> Option<f64> {
    risk(a, site).map(|risk| risk.expected)
}

fn found(a: &Assessment, site: Site) -> &Intersection {
    &a.roads.intersections.all[site.id]
}

fn risk(a: &Assessment, site: Site) -> Option<Risk> {
    a.prediction.intersections.all[site.id]
}

fn of_severity<const SEVERITY: usize>(a: &Assessment, site: Site) -> Value<'_> {
    tally(&a.roads, site.id).of_severity(Severity::ALL[SEVERITY]).into()
}

fn assumed(a: &Assessment, site: Site) -> String {
    let (found, is_stretched) = (found(a, site), risk(a, site).is_some_and(|risk| risk.is_stretched));
    let inputs =
        [("control", found.control.is_none()), ("lit", found.lit.is_none()), ("model", is_stretched)];
    listed(inputs.into_iter().filter(|input| input.1).map(|input| input.0))
}

#[rustfmt::skip]
static FIELDS: &[SiteField] = &[
    field("intersection_id", Text, "Intersection", "`X` and its latitude and longitude, so it stays the same while the place does",
        |a, i| found(a, i).id().into()),
    field("name", Text, "Roads", "The major road first",
        |a, i| naming::of_intersection(&a.roads, found(a, i)).into()),
    field("legs", Integer, "Legs", "A divided highway's two roadways are one leg",
        |a, i| found(a, i).legs.len().into()),
    field("control", Text, "Control", "`stop` (on the minor road), `all_way_stop`, `signal`, `roundabout`, `yield` or `none`",
        |a, i| found(a, i).control.unwrap_or(Control::Stop).name().into()),
    field("lit", Boolean, "Lit", "Null where no layer says",
        |a, i| found(a, i).lit.into()),
    field("skew_deg", Real(1), "Skew (degrees)", "How far the minor legs are off square, on average. Null on a roundabout",
        |a, i| found(a, i).skew_deg.into()),
    field("aadt_major", Real(1), "Major road (vehicles a day)", "Both ways, on the busier leg of the road that goes through",
        |a, i| found(a, i).aadt_major.into()),
    field("aadt_minor", Real(1), "Minor road (vehicles a day)", "The same",
        |a, i| found(a, i).aadt_minor.into()),
    field("aadt_source", Text, "Traffic is", "The less sure of the two: `counted`, `estimated` or `default`",
        |a, i| found(a, i).aadt_origin.map(|origin| origin.of_traffic()).into()),
    field("crashes", Integer, "Crashes", "At it, over the period. They also count on their segments",
        |a, i| a.roads.crashes.years.map(|_| a.roads.intersections.crash_rows(i.id).len()).into()),
    field("crashes_k", Integer, "Fatal crashes", "Null where the records cannot tell", of_severity::<{ Severity::K as usize }>),
    field("crashes_a", Integer, "Serious injury crashes", "The same", of_severity::<{ Severity::A as usize }>),
    field("crashes_b", Integer, "Minor injury crashes", "The same", of_severity::<{ Severity::B as usize }>),
    field("crashes_c", Integer, "Possible injury crashes", "The same", of_severity::<{ Severity::C as usize }>),
    field("crashes_o", Integer, "Damage-only crashes", "The same", of_severity::<{ Severity::O as usize }>),
    field("predicted", Real(6), "Predicted crashes a year", "At intersections like this one. Null without both roads' traffic",
        |a, i| risk(a, i).map(|risk| risk.predicted).into()),
    field("expected", Real(6), "Expected crashes a year", "The prediction weighed against its own crashes, by empirical Bayes",
        |a, i| risk(a, i).map(|risk| risk.expected).into()),
    field("expected_low", Real(6), "Expected, at least", "The lower end of its 95% interval",
        |a, i| risk(a, i).map(|risk| risk.interval[0]).into()),
    field("expected_high", Real(6), "Expected, at most", "The upper end",
        |a, i| risk(a, i).map(|risk| risk.interval[1]).into()),
    field("excess", Real(6), "Excess crashes a year", "Expected less predicted",
        |a, i| risk(a, i).map(|risk| risk.expected - risk.predicted).into()),
    field("risk_factors", Integer, "Risk factors", "How many systemic risk factors it has",
        |a, i| a.systemic.intersections.count(i.id).into()),
    field("risk_factor_names", Text, "Which risk factors", "Comma-separated",
        |a, i| a.systemic.intersections.names(i.id).into()),
    field("assumed", Text, "Assumed", "`control` and `lit` where no layer gives them; `model` where the published one is used out of its range",
        |a, i| assumed(a, i).into()),
    field("route", Text, "Route", "The major road's", route),
    field("segment_id", Text, "Segment", "The major road's segment at it",
        |a, i| a.roads.network.segment_id(i.first()).into()),
    field("area", Text, "Area", "That segment's",
        |a, i| a.roads.areas.name_of(i.first()).into()),
    crate::rank::fields::suspect::ANOMALIES,
    field("owner", Text, "Owner", "Each of its legs', comma-separated, the major road's first",
        |a, i| a.roads.owners.names_of(a.roads.legs_of(i.id)).into()),
    latitude(|a, i| found(a, i).place[1].into()),
    longitude(|a, i| found(a, i).place[0].into()),
];
