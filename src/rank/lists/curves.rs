//! The list of curves.

use crate::base::attribute::Attribute;
use crate::base::field::{
    Kind::{Boolean, Integer, Real, Text},
    field, listed,
};
use crate::base::ground::LonLat;
use crate::model::Assessment;
use crate::model::signs::Advice;
use crate::rank::Ranked;
use crate::rank::SiteField;
use crate::rank::fields::shared::{OWNER, latitude, longitude, route};
use crate::rank::spec::{Drawing, ListSpec, rank_field};
use crate::sites::{
    Site,
    curves::{self, CurveSite},
    naming,
};

pub static SPEC: ListSpec = ListSpec {
    name: "curves",
    singular: "curve",
    title: "Curves",
    noun: "curve",
    nouns: "curves",
    fields: FIELDS,
    ranks: &[rank_field("1 can expect most crashes. Null if it is gentle, or its road is not ranked")],
    ranks_before: "curve_id",
    key_figures: "expected crashes curve_degree risk_factors aadt",
    id: |a, site| curve_site(a, site).id(),
    has_lasting_ids: true,
    expected,
    crash_rows: |a, site| curve_site(a, site).crash_rows().collect(),
    drawing: Drawing::Line(draw),
};

pub fn rank(a: &Assessment) -> Ranked {
    let is_entered = |site| a.scores.is_ranked(curve_site(a, site).middle()) && !advice(a, site).is_gentle();
    SPEC.rank(a, curves::all(&a.roads), is_entered, |site| expected(a, site))
}

fn draw(a: &Assessment, site: Site, vertices: &mut Vec<LonLat>) {
    let stretch = curve_site(a, site).curve.stretch();
    a.roads.network.runs[stretch.run].path.cut(stretch.span_ft, vertices);
}

fn curve_site(a: &Assessment, site: Site) -> CurveSite<'_> {
    CurveSite::new(&a.roads, site.id)
}

pub fn advice(a: &Assessment, site: Site) -> Advice<'_> {
    Advice::new(curve_site(a, site), &a.curve_speeds)
}

fn expected(a: &Assessment, site: Site) -> Option<f64> {
    a.expected_along(&curve_site(a, site).reach())
}

fn flags(curve_site: CurveSite) -> String {
    let flags = [
        ("after_straight", curve_site.is_after_straight()),
        ("intersection", curve_site.has_intersection()),
        ("past_crest", curve_site.is_past_crest() == Some(true)),
    ];
    listed(flags.into_iter().filter(|flag| flag.1).map(|flag| flag.0))
}

#[rustfmt::skip]
static FIELDS: &[SiteField] = &[
    field("route", Text, "Route", "As on its segments", route),
    field("from_mp", Real(3), "From milepost", "Where it starts",
        |a, i| a.roads.network.mileposts_of(&curve_site(a, i).curve.stretch())[0].into()),
    field("to_mp", Real(3), "To milepost", "Where it ends",
        |a, i| a.roads.network.mileposts_of(&curve_site(a, i).curve.stretch())[1].into()),
    field("radius_ft", Real(1), "Radius (ft)", "As a layer lists it, or else of the circle fitted to the centerline",
        |a, i| curve_site(a, i).curve.radius_ft.into()),
    field("curve_degree", Real(2), "Curve (degrees)", "The turn in 100 ft",
        |a, i| curve_site(a, i).curve.degree().into()),
    field("length_ft", Real(1), "Length (ft)", "Along the road",
        |a, i| curve_site(a, i).curve.stretch().length_ft().into()),
    field("deflection_deg", Real(1), "Deflection (degrees)", "The whole turn. Null for a winding stretch that a layer lists as one curve",
        |a, i| curve_site(a, i).curve.deflection_deg.into()),
    field("direction", Text, "Direction", "`left` or `right`, facing rising mileposts. Null where the centerline does not show a listed curve",
        |a, i| curve_site(a, i).curve.turns_left.map(|left| if left { "left" } else { "right" }).into()),
    field("curve_id", Text, "Curve", "`curve:`, its route and its middle milepost",
        |a, i| curve_site(a, i).id().into()),
    field("name", Text, "Road name", "From the roads layer",
        |a, i| a.roads.text("name", curve_site(a, i).middle()).into()),
    field("description", Text, "Where", "The road, and its milepost or its latitude and longitude",
        |a, i| naming::of_place(&a.roads, curve_site(a, i).centre()).into()),
    field("aadt", Real(1), "Traffic (vehicles a day)", "At its middle",
        |a, i| a.roads.roadway.value(Attribute::Aadt, curve_site(a, i).middle()).into()),
    field("aadt_source", Text, "Traffic is", "`counted`, `estimated` or `default`",
        |a, i| a.roads.aadt_source(i.segments).into()),
    field("crashes", Integer, "Crashes", "On it or within 100 ft of its ends, over the period",
        |a, i| a.roads.crashes.years.map(|_| curve_site(a, i).crash_rows().count()).into()),
    field("crashes_severe", Integer, "Fatal or serious crashes", "Null where the records cannot tell",
        |a, i| curve_site(a, i).tally().severe().into()),
    field("expected", Real(6), "Expected crashes a year", "Its share of its segments', apart from those at intersections",
        |a, i| expected(a, i).into()),
    field("approach_mph", Integer, "Approach speed (mph)", "The speed limit, or else an assumed one",
        |a, i| advice(a, i).speeds.approach_mph.into()),
    field("advisory_mph", Integer, "Advisory speed, estimated (mph)", "An estimate from the radius, never above the approach speed. Posting one takes an engineering study",
        |a, i| advice(a, i).speeds.advisory_mph.into()),
    field("signs", Text, "Suggested signs", "What the MUTCD suggests for that drop in speed, comma-separated",
        |a, i| advice(a, i).signs().join(", ").into()),
    field("signs_optional", Boolean, "Signs are optional", "On a local road, or one not known to carry 1,000 vehicles a day; never on a freeway",
        |a, i| advice(a, i).are_optional().into()),
    field("flags", Text, "Flags", "`after_straight`, `intersection` and `past_crest`, comma-separated",
        |a, i| flags(curve_site(a, i)).into()),
    field("risk_factors", Integer, "Risk factors", "How many systemic risk factors it has",
        |a, i| a.systemic.curves.count(i.id).into()),
    field("risk_factor_names", Text, "Which risk factors", "Comma-separated",
        |a, i| a.systemic.curves.names(i.id).into()),
    field("assumed", Text, "Assumed", "`superelevation` always, and `approach_mph` where no layer gives a limit",
        |a, i| if advice(a, i).is_speed_assumed() { "superelevation,approach_mph" } else { "superelevation" }.into()),
    crate::rank::fields::suspect::ANOMALIES,
    OWNER,
    latitude(|a, i| a.roads.network.point_at(curve_site(a, i).centre())[1].into()),
    longitude(|a, i| a.roads.network.point_at(curve_site(a, i).centre())[0].into()),
    field("source", Text, "Curve is from", "`inventory` where a layer lists it, or else `centerline`",
        |a, i| if curve_site(a, i).curve.is_listed { "inventory" } else { "centerline" }.into()),
];
