//! The listed curves that are sharp enough to treat. The work covers a curve and its run-outs, as its crashes do.

use super::finder::{Finder, Located, risk_labels};
use crate::base::attribute::Attribute;
use crate::base::ground::FEET_PER_MILE;
use crate::base::id::RunId;
use crate::model::{Assessment, Status, signs::Advice};
use crate::rank::lists::List;
use crate::settings::treatment::Effects;
use crate::sites::{self, SiteKind, curves::CurveSite, naming};
use crate::treat::site::{Fact, Site};

/// One set of signs or chevrons is taken to serve no more road than this.
const LONGEST_INSTALLATION_MI: f64 = 0.35;

pub fn on_run(finder: &Finder, run: RunId) -> Vec<Located> {
    let (a, sites) = (finder.assessment, &finder.screening.list(List::Curves).sites);
    let least_degree = finder.appraiser.settings.min_curve_degree;
    // A degree that a layer gives comes back from its radius only to within rounding.
    let is_sharp =
        |site: &sites::Site| CurveSite::new(&a.roads, site.id).curve.degree() >= least_degree - 1e-9;
    let on_run = sites.on(a.roads.network.runs[run].segments).iter().map(|id| sites.get(id));
    on_run
        .filter(|site| is_sharp(site) && may_be_funded(a, *site))
        .filter_map(|site| located(finder, site))
        .collect()
}

fn may_be_funded(Assessment { scores, .. }: &Assessment, curve: sites::Site) -> bool {
    let is_barred = |at| matches!(scores.status(at), Status::OtherOwner | Status::LikelyBusy);
    curve.segments.iter().any(|at| scores.is_ranked(at)) && !curve.segments.iter().any(is_barred)
}

fn located(finder: &Finder, listed: sites::Site) -> Option<Located> {
    let a @ Assessment { roads, curve_speeds, .. } = finder.assessment;
    let curve = CurveSite::new(roads, listed.id);
    let (reach, advice) = (curve.reach(), Advice::new(curve, curve_speeds));
    let expected = a.expected_along(&reach)?;
    let mut site =
        finder.site(SiteKind::Curve, listed, &[], finder.mixes.ranked.map(|share| share * expected));
    (site.id, site.length_mi) = (curve.id(), reach.length_ft() / FEET_PER_MILE);
    finder.narrow(&mut site, reach.clone(), curve.crash_rows());
    let place = site.place.as_mut()?;
    [place.from_mp, place.to_mp] = roads.network.mileposts_of(&reach);
    place.description = naming::of_place(roads, curve.centre());
    place.line.clear();
    roads.network.runs[reach.run].path.cut(reach.span_ft.clone(), &mut place.line);

    super::roadside::measure_slopes(&mut site, &reach, a.verge());
    let speeds = advice.speeds;
    let facts =
        [(Fact::Of(Attribute::CurveDegree), curve.curve.degree()), (Fact::SlowingMph, speeds.slowing_mph())];
    site.facts.values.extend(facts);
    let basis = if advice.is_speed_assumed() { "an assumed approach" } else { "the limit" };
    site.note(format!(
        "Its advisory speed is estimated at {} mph, against {basis} of {}.",
        speeds.advisory_mph, speeds.approach_mph
    ));
    let curve_mi = curve.curve.stretch().length_ft() / FEET_PER_MILE;
    site.installations = ((curve_mi / LONGEST_INSTALLATION_MI - 0.01).ceil() as u32).max(1);
    if site.installations > 1 {
        site.note(format!("Work priced by the curve is counted {} times here.", site.installations));
    }
    site.risk_factors = risk_labels(a.systemic.curves.of(listed.id));
    if advice.has_warning_sign() {
        site.risk_factors.insert(0, format!("drivers must slow by {} mph", speeds.slowing_mph()));
        site.note(format!("The MUTCD suggests: {}.", advice.signs().join(", ")));
        if finder.appraiser.settings.effects == Effects::Current {
            suggest_signs(&mut site, advice, curve);
        }
    }
    Some(finder.appraised(listed.segments, site))
}

/// Names the treatments that stand for the signs on the curve's own row.
fn suggest_signs(site: &mut Site, advice: Advice, curve: CurveSite) {
    site.suggested_signs.push(if advice.has_plaque() { "advisory_speed_signs" } else { "alignment_signs" });
    if let Some(spacing_ft) = advice.chevron_spacing_ft() {
        site.suggested_signs.push("chevrons");
        site.chevron_posts =
            Some((curve.curve.stretch().length_ft() / f64::from(spacing_ft)).ceil() as u32 + 1);
    }
}
