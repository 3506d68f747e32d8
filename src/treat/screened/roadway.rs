//! Corridors on the roadway, with the curves inside them.

use super::{
    curves, decided_corridors,
    finder::{Finder, Located, risk_labels},
    overlap, roadside,
};
use crate::base::attribute::Attribute;
use crate::base::id::{RunId, SegmentId, Segments};
use crate::model::Assessment;
use crate::model::signs::OPEN_ROAD_MPH;
use crate::network::Stretch;
use crate::sites::{self, SiteKind, SiteSet, corridors::even_parts, divided};
use crate::treat::site::Site;

/// The least and the greatest length of a corridor that is no hot spot.
const CORRIDOR_MI: [f64; 2] = [0.49, 5.0];
/// Corridors part where the shoulder becomes wide enough for rumble strips.
const LEAST_SHOULDER_FT: f64 = 2.0;

pub fn on_run(finder: &Finder, run: RunId) -> Vec<Located> {
    let mut sites = curves::on_run(finder, run);
    let corridors = corridors(finder, run);
    let spots = corridors.iter();
    for spot in spots.clone() {
        let trial = finder.appraised(spot.segments, corridor(finder, spot, &sites));
        overlap::leave_to_corridor(&trial, &mut sites, finder.appraiser);
    }
    let settled = |spot: sites::Site| {
        let mut site = corridor(finder, spot, &sites);
        overlap::leave_to_curves(&mut site, spot.segments, &sites, finder.appraiser);
        finder.appraised(spot.segments, site)
    };
    let corridors: Vec<Located> = spots.map(settled).collect();
    sites.extend(corridors);
    sites
}

/// The run's hot spots, and the rest of its ranked road in stretches that suit the same work throughout.
fn corridors(finder: &Finder, run: RunId) -> SiteSet {
    let Assessment { roads, scores, suspects, .. } = finder.assessment;
    let (network, hotspots) = (&roads.network, &finder.screening.hotspots.sites);
    let segments = network.runs[run].segments;
    let is_at_least =
        |attribute, least: f64, at| roads.roadway.measured(attribute, at).map(|value| value >= least);
    let character = |at: SegmentId| {
        let shoulder = is_at_least(Attribute::PavedShoulderFt, LEAST_SHOULDER_FT, at)
            .or_else(|| is_at_least(Attribute::ShoulderWidthFt, LEAST_SHOULDER_FT, at));
        let others = [Some(roads.is_in_town(at)), Some(suspects.on(Segments::one(at)).next().is_some())];
        (
            [roads.is_paved(at), is_at_least(Attribute::SpeedMph, OPEN_ROAD_MPH, at), shoulder],
            others,
            is_at_least(Attribute::Resurfacing, 0.5, at),
        )
    };
    let rest =
        segments.iter().filter(|&at| scores.is_ranked(at) && hotspots.on(Segments::one(at)).len() == 0);
    let alike = SiteSet::gather(SiteKind::Corridor, network, rest, |last, next| {
        last.end == next && character(last.start) == character(next)
    });
    let parts = alike.iter().filter(|site| network.miles(site.segments) >= CORRIDOR_MI[0]);
    let parts = parts.flat_map(|site| even_parts(network, site.segments, CORRIDOR_MI[1]));
    let extents = hotspots.on(segments).iter().map(|id| hotspots.get(id).segments).chain(parts).collect();
    let mut extents = decided_corridors::parted(finder, run, extents);
    extents.sort_unstable_by_key(|extent| extent.start);
    SiteSet::of(SiteKind::Corridor, extents)
}

/// On its curves, a corridor is credited only with the crashes that their strongest paying packages
/// would leave. Its benefit then holds whichever of them is built.
fn corridor(finder: &Finder, spot: sites::Site, curves: &[Located]) -> Site {
    let network = &finder.assessment.roads.network;
    let (own, facing) = (network.stretch_of(spot.segments), carried_by_hotspot(finder, spot.segments));
    let expected = finder.expected(spot.segments.iter());
    let mut crashes = finder.mixes.ranked.map(|share| share * expected);
    for curve in curves.iter().filter(|curve| curve.overlaps(spot.segments)) {
        let span_ft = curve.stretch.span_ft.start.max(own.span_ft.start)
            ..curve.stretch.span_ft.end.min(own.span_ft.end);
        let shared = finder.assessment.expected_along(&Stretch { span_ft, ..own }).unwrap_or(0.0);
        for (severity, left) in crashes.iter_mut().enumerate() {
            let paying = curve.candidate.packages.iter().filter(|package| package.can_be_chosen());
            let strongest = paying.map(|package| package.cmfs[severity]).fold(1.0, f64::min);
            *left -= shared * finder.mixes.ranked[severity] * (1.0 - strongest);
        }
    }
    let mut site = finder.site(SiteKind::Corridor, spot, &facing, crashes);
    roadside::measure_slopes(&mut site, &own, finder.assessment.verge());
    site.is_hotspot = finder.screening.hotspots.sites.on(spot.segments).len() > 0;
    let factors = &finder.assessment.systemic.segments;
    site.risk_factors = risk_labels(spot.segments.iter().flat_map(|at| factors.of(usize::from(at).into())));
    site
}

/// The far carriageway of a hot spot on a divided road, whose crashes are in the hot spot's record.
fn carried_by_hotspot(finder: &Finder, corridor: Segments) -> Vec<SegmentId> {
    let is_hotspot = finder.screening.hotspots.sites.on(corridor).len() > 0;
    let both_ways = divided::both_ways(&finder.assessment.roads.network, corridor);
    both_ways.skip(corridor.len()).filter(|_| is_hotspot).collect()
}
