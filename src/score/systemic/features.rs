//! What is known of a site. A default is never given, since it says nothing about the place.

use crate::base::attribute::{Attribute, Origin};
use crate::base::id::SegmentId;
use crate::join::Roads;
use crate::project::systemic_model::Feature;
use crate::sites::{Site, SiteKind, bend::Bend};

/// The segment whose road features are the site's.
#[inline]
pub fn home(roads: &Roads, kind: SiteKind, site: Site) -> SegmentId {
    if kind == SiteKind::Curve { Bend::new(roads, site.id).middle() } else { site.first() }
}

#[inline(always)]
pub fn value(roads: &Roads, kind: SiteKind, site: Site, feature: Feature) -> Option<f64> {
    let flag = |holds: bool| f64::from(u8::from(holds));
    let bend = || (kind == SiteKind::Curve).then(|| Bend::new(roads, site.id));
    let intersection = || (kind == SiteKind::Intersection).then(|| &roads.intersections.all[site.id]);
    let traffic =
        |road: usize| intersection().filter(|found| found.aadt_origin < Some(Origin::Assumed))?.aadt[road];
    match feature {
        Feature::Road(Attribute::Aadt) => {
            let at = home(roads, kind, site);
            let aadt = roads.roadway.value(Attribute::Aadt, at) * roads.network.carriageways(at);
            (!aadt.is_nan() && roads.roadway.origin(Attribute::Aadt, at) < Origin::Assumed).then_some(aadt)
        }
        Feature::Road(attribute) => roads.roadway.measured(attribute, home(roads, kind, site)),
        Feature::Paved => roads.is_paved(home(roads, kind, site)).map(flag),
        Feature::RadiusFt => Some(bend()?.curve.curve.radius_ft),
        Feature::DeflectionDeg => Some(bend()?.curve.curve.deflection_deg.abs()),
        Feature::AfterStraight => Some(flag(bend()?.is_after_straight())),
        Feature::HasIntersection => Some(flag(bend()?.has_intersection())),
        Feature::PastCrest => bend()?.is_past_crest().map(flag),
        Feature::Legs => Some(intersection()?.legs.len() as f64),
        Feature::SkewDeg => intersection()?.skew_deg,
        Feature::AadtMajor => traffic(0),
        Feature::AadtMinor => traffic(1),
        Feature::Lit => intersection()?.lit.map(flag),
    }
}
