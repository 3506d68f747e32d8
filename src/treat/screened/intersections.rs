//! Intersections that have a ranked road for a leg.

use super::finder::{Finder, Located, risk_labels};
use super::junction_clues::{Shown, need_of_look};
use crate::base::attribute::{Attribute, Origin};
use crate::base::id::{RunId, SiteId};
use crate::join::intersections::Control;
use crate::model::{Assessment, Status};
use crate::network::Stretch;
use crate::rank::lists::List;
use crate::sites::{self, SiteKind, naming};
use crate::stats::Z_95;
use crate::treat::site::{Fact, Facts};

pub fn on_run(finder: &Finder, run: RunId) -> Vec<Located> {
    let sites = &finder.screening.list(List::Intersections).sites;
    let on_run = sites.on(finder.assessment.roads.network.runs[run].segments).iter().map(|id| sites.get(id));
    on_run
        .filter(|site| may_be_funded(finder.assessment, site.id))
        .filter_map(|site| located(finder, site))
        .collect()
}

/// The agency must own both the major road and the busiest. One on a road that is set aside waits for its count.
fn may_be_funded(Assessment { roads, scores, .. }: &Assessment, id: SiteId) -> bool {
    let found = &roads.intersections.all[id];
    found.control != Some(Control::Roundabout)
        && [found.segment, roads.network.segment_at(found.busiest.start)]
            .iter()
            .all(|&at| roads.owners.is_own(at))
        && roads.legs_of(id).all(|at| scores.class(at) != Status::LikelyBusy)
        && roads.legs_of(id).any(|at| scores.is_ranked(at))
}

fn located(finder: &Finder, listed: sites::Site) -> Option<Located> {
    let (Assessment { roads, prediction, .. }, id) = (finder.assessment, listed.id);
    let (found, risk) = (&roads.intersections.all[id], prediction.intersections.all[id]?);
    let crashes = finder.mixes.intersections.map(|share| share * risk.expected);
    let mut site = finder.site(SiteKind::Intersection, listed, &[], crashes);
    let is_stop = found.control.map(|control| matches!(control, Control::Stop | Control::AllWayStop));
    let shown = Shown::at(roads, id);
    let (is_stop, is_lit) = (is_stop.or(shown.is_stop()), found.lit.or(shown.is_lit()));
    shown.notes(found).into_iter().for_each(|note| site.note(note));
    site.needs_look = is_stop.is_none().then(|| need_of_look(roads, id)).flatten();
    site.risk_factors = risk_labels(finder.assessment.systemic.intersections.of(id));
    let known = [
        (Fact::StopControlled, is_stop.map(f64::from)),
        (Fact::Lit, is_lit.map(f64::from)),
        (Fact::InTown, site.facts.get(Fact::InTown)),
        (
            Fact::Of(Attribute::Aadt),
            found.aadt_major.filter(|_| site.facts.get(Fact::Of(Attribute::Aadt)).is_some()),
        ),
    ];
    let values = known.into_iter().filter_map(|(fact, value)| Some((fact, value?))).collect();
    site.facts = Facts { values, extremes: Default::default(), ..site.facts };
    (site.id, site.length_mi) = (found.id(), 0.0);
    let [low, high] = risk.interval;
    site.crash_error = (high - low) / (2.0 * Z_95 * risk.expected);
    finder.narrow(&mut site, Stretch::at(found.busiest.start), roads.intersections.crash_rows(id));
    let place = site.place.as_mut()?;
    (place.middle, place.aadt) = (found.place, found.aadt_major);
    place.aadt_source = found.aadt_origin.map(Origin::of_traffic);
    place.owner = roads.owners.names_of(roads.legs_of(id));
    place.description = naming::of_intersection(roads, found);
    place.line =
        vec![roads.network.point_at(found.legs[0]), found.place, roads.network.point_at(found.legs[1])];
    (risk.expected > 0.0).then(|| finder.appraised(listed.segments, site))
}
