//! The slopes that a site leaves unshielded, and the rails as sites of their own.

use super::finder::{Finder, Located};
use crate::base::attribute::Attribute;
use crate::base::ground::FEET_PER_MILE;
use crate::base::id::{RunId, Segments};
use crate::join::side::Side;

use crate::model::roadside::{Verge, concerns, hazards, rail::Concern};
use crate::network::Stretch;
use crate::rank::lists::{List, guardrail};
use crate::sites::{self, SiteKind, naming};
use crate::treat::site::{Fact, OpenSlopes, Site};

/// From this rating, a slope may be worth a rail.
const MODERATE_RATING: f64 = 1.5;

/// Tells a site on this stretch how much of its slopes has no rail.
pub fn measure_slopes(site: &mut Site, stretch: &Stretch, verge: Verge) {
    let mut open = Vec::from_iter(verge.steep_fills(stretch).map(|fill| verge.open_parts_of(&fill)));
    let are_steep = !open.is_empty();
    let network = &verge.roads.network;
    let is_sloped = |at| {
        verge.roads.roadway.measured(Attribute::SideSlope, at).is_some_and(|rating| rating > MODERATE_RATING)
    };
    for at in network.segments_on(stretch).iter().filter(|&at| !are_steep && is_sloped(at)) {
        let part = stretch.within(&network.stretch_of(Segments::one(at)).span_ft);
        open.extend(
            part.iter().flat_map(|part| Side::BOTH.map(|side| verge.open_parts(part, side, |_| true))),
        );
    }
    let open_ft: f64 = open.iter().flatten().map(Stretch::length_ft).sum();
    let open_ft = if open_ft < verge.model().hazards.shortest_fill_ft { 0.0 } else { open_ft };
    site.open_slopes =
        (!open.is_empty()).then_some(OpenSlopes { side_mi: open_ft / FEET_PER_MILE, are_steep });
    if open_ft > 0.0 {
        site.note(format!("Counting each side, {open_ft:.0} ft of its slopes have no rail."));
    }
}

/// The ranked rails, where the catalogue has any work for them. Each is credited with its expected hits.
pub fn rails_on_run(finder: &Finder, run: RunId) -> Vec<Located> {
    let (ranked, catalogue) = (finder.screening.list(List::Guardrail), &finder.appraiser.catalogue);
    if !catalogue.treatments.iter().any(|treatment| treatment.is_offered_at(SiteKind::Guardrail)) {
        return Vec::new();
    }
    let on_run = ranked.sites.on(finder.assessment.roads.network.runs[run].segments).iter();
    on_run
        .filter(|&id| ranked.rank(id).is_some())
        .filter_map(|id| located(finder, ranked.sites.get(id)))
        .collect()
}

fn located(finder: &Finder, listed: sites::Site) -> Option<Located> {
    let (a, verge) = (finder.assessment, finder.assessment.verge());
    let (rail, beside) = (&a.rails[listed.id], guardrail::Shared::site(a, listed));
    let (hits, survey) = (rail.hits?, rail.nearest(verge).survey);
    let mut site =
        finder.site(SiteKind::Guardrail, listed, &[], finder.mixes.ranked.map(|share| share * hits));
    (site.id, site.length_mi) = ((guardrail::SPEC.id)(a, listed), rail.stretch.length_ft() / FEET_PER_MILE);
    finder.narrow(&mut site, rail.stretch.clone(), beside.crash_rows());
    let place = site.place.as_mut()?;
    [place.from_mp, place.to_mp] = beside.mileposts();
    place.description = naming::of_place(&a.roads, rail.stretch.middle());
    place.line.clear();
    rail.line(verge, &mut place.line);
    // The layers can show a hazard, but only a visit can show that there is none.
    let shields = hazards::are_surveyed(verge) && !concerns::shielded(rail, verge).is_empty();
    let facts = [
        (Fact::LowRail, survey.height_in.map(|_| rail.concerns.contains(&Concern::Low))),
        (Fact::ObsoleteEnd, survey.has_obsolete_end),
        (Fact::DamagedRail, survey.is_damaged),
        (Fact::ShieldsHazard, shields.then_some(true)),
    ];
    site.facts.values.extend(facts.into_iter().filter_map(|(fact, holds)| Some((fact, f64::from(holds?)))));
    Some(finder.appraised(listed.segments, site))
}
