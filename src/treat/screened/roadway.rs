//! Sites on the roadway: curves, and the corridors around them.

use super::{
    finder::{Finder, Located},
    overlap,
};
use crate::base::{attribute::Attribute, id::RunId};
use crate::score::Assessment;
use crate::sites::{self, curves::Curves};
use crate::treat::site::{Fact, Site};

/// One set of signs or chevrons is taken to serve no more road than this.
const LONGEST_INSTALLATION_MI: f64 = 0.35;

pub fn on_run(finder: &Finder, run: RunId) -> Vec<Located> {
    let Assessment { project, roads, scores, .. } = finder.assessment;
    let curves = Curves::on(roads, run, project.settings.treat.min_curve_degree);
    let ranked = curves.sites.iter().filter(|site| site.segments.iter().any(|at| scores.is_ranked(at)));
    let mut sites: Vec<Located> = ranked.map(|site| curve(finder, &curves, site)).collect();
    let hotspots = &finder.hotspots.sites;
    let spots = hotspots.on(roads.network.runs[run].segments).iter().map(|id| hotspots.get(id));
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

fn curve(finder: &Finder, curves: &Curves, curve: sites::Site) -> Located {
    let expected = finder.expected(curve.segments.iter());
    let mut site =
        finder.site(curves.sites.kind, curve, &[], finder.mixes.ranked.map(|share| share * expected));
    let degrees = curve
        .segments
        .iter()
        .filter_map(|at| finder.assessment.roads.roadway.measured(Attribute::CurveDegree, at));
    site.facts.values.insert(Fact::Of(Attribute::CurveDegree), degrees.fold(0.0, f64::max));
    let by_length = (site.length_mi / LONGEST_INSTALLATION_MI - 0.01).ceil() as u32;
    site.installations = (curves.count_on(curve.segments) as u32).max(by_length).max(1);
    if site.installations > 1 {
        site.note(format!("Work priced by the curve is counted {} times here.", site.installations));
    }
    finder.appraised(curve.segments, site)
}

/// On its curves, a corridor is credited only with the crashes that their strongest paying packages
/// would leave. Its benefit then holds whichever of them is built.
fn corridor(finder: &Finder, spot: sites::Site, curves: &[Located]) -> Site {
    let expected = finder.expected(spot.segments.iter());
    let whole = finder.mixes.ranked.map(|share| share * expected);
    let mut crashes = whole;
    for curve in curves {
        let shared = finder.expected(curve.segments.within(spot.segments).iter());
        for (severity, left) in crashes.iter_mut().enumerate() {
            let paying = curve.candidate.packages.iter().filter(|package| package.pays);
            let strongest = paying.map(|package| package.cmfs[severity]).fold(1.0, f64::min);
            *left -= shared * finder.mixes.ranked[severity] * (1.0 - strongest);
        }
    }
    let mut site = finder.site(finder.hotspots.sites.kind, spot, &[], crashes);
    if crashes != whole {
        site.note(format!(
            "The corridor expects {expected:.3} in all; the rest are left to projects on its curves."
        ));
    }
    site
}
