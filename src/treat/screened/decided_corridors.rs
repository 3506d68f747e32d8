//! Parts corridors where the agency's decisions start and stop, so that each is wholly decided or not at all.

use super::finder::Finder;
use crate::base::id::{RunId, Segments};
use crate::sites::SiteKind;
use crate::sites::decisions::{Decision, Verdict};

/// A crew would not come for a shorter piece that a decision leaves over.
const SHORTEST_REST_MI: f64 = 0.15;

/// A stretch that is required becomes a corridor, whether or not it was one.
pub fn parted(finder: &Finder, run: RunId, mut extents: Vec<Segments>) -> Vec<Segments> {
    let network = &finder.assessment.roads.network;
    let is_about_corridors = |decision: &Decision| {
        decision.verdict.is_some()
            && decision.scope.kind.is_none_or(|kind| kind == SiteKind::Corridor)
            && finder.appraiser.catalogue.concerns(decision, SiteKind::Corridor)
    };
    for decision in finder.screening.decisions.on_run(run).filter(|decision| is_about_corridors(decision)) {
        for stretch in decision
            .scope
            .stretches
            .iter()
            .filter(|stretch| stretch.run == run && !stretch.span_ft.is_empty())
        {
            let (decided, is_required) = (network.segments_within(stretch), decision.is(Verdict::Require));
            let mut pieces = Vec::from_iter(is_required.then_some(decided));
            for whole in extents {
                let Some([before, inside, after]) = split(whole, decided) else {
                    pieces.push(whole);
                    continue;
                };
                pieces.extend(
                    [before, after]
                        .into_iter()
                        .filter(|&rest| rest.len() > 0 && network.miles(rest) >= SHORTEST_REST_MI),
                );
                pieces.extend((!is_required).then_some(inside));
            }
            extents = pieces;
        }
    }
    extents
}

/// The parts of `whole` before, inside and after `decided`. `None` where they share nothing.
fn split(whole: Segments, decided: Segments) -> Option<[Segments; 3]> {
    let inside = Some(whole.within(decided)).filter(|inside| inside.len() > 0)?;
    Some([Segments { end: inside.start, ..whole }, inside, Segments { start: inside.end, ..whole }])
}
