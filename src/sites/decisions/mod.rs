//! The agency's decisions, and the sites that each holds at.

mod decision;

use std::{collections::HashMap, sync::Arc};

use super::SiteKind;
use crate::base::id::RunId;
use crate::network::Stretch;
pub use decision::{Decision, Scope, Verdict};

/// A decision holds at a site with which it shares this much of the shorter of the two.
const SHARED: f64 = 0.5;

#[derive(Default)]
pub struct Decisions {
    /// In the file's order, with those that found no place.
    pub all: Vec<Arc<Decision>>,
    by_run: HashMap<RunId, Vec<usize>>,
    by_intersection: HashMap<String, Vec<usize>>,
}

impl Decisions {
    pub fn new(all: Vec<Decision>) -> Self {
        let mut decisions = Self::default();
        for (place, Decision { scope, .. }) in all.iter().enumerate() {
            for stretch in &scope.stretches {
                let on_run = decisions.by_run.entry(stretch.run).or_default();
                on_run.extend((on_run.last() != Some(&place)).then_some(place));
            }
            scope
                .intersection_ids
                .iter()
                .for_each(|id| decisions.by_intersection.entry(id.clone()).or_default().push(place));
        }
        Self { all: all.into_iter().map(Arc::new).collect(), ..decisions }
    }

    pub fn on_run(&self, run: RunId) -> impl Iterator<Item = &Arc<Decision>> {
        self.by_run.get(&run).into_iter().flatten().map(|&place| &self.all[place])
    }

    /// Those that hold at a site, in the file's order.
    pub fn at(&self, kind: SiteKind, id: &str, stretch: &Stretch) -> Vec<Arc<Decision>> {
        if kind == SiteKind::Intersection {
            return self
                .by_intersection
                .get(id)
                .into_iter()
                .flatten()
                .map(|&place| self.all[place].clone())
                .collect();
        }
        let side = |id: &str| id.rsplit(':').next().map(String::from);
        let is_of_kind = |decision: &Decision| match decision.scope.kind {
            _ if kind == SiteKind::Segment => true,
            Some(SiteKind::Guardrail) => {
                kind == SiteKind::Guardrail && decision.site_id.as_deref().and_then(side) == side(id)
            }
            own => own.is_none_or(|own| own == kind),
        };
        let holds = |decision: &&Arc<Decision>| {
            is_of_kind(decision) && decision.scope.stretches.iter().any(|own| covers(own, stretch))
        };
        self.on_run(stretch.run).filter(holds).cloned().collect()
    }
}

/// Several decisions as one text. `None` where there are none.
pub fn in_words(decisions: &[Arc<Decision>]) -> Option<String> {
    (!decisions.is_empty())
        .then(|| Vec::from_iter(decisions.iter().map(|decision| decision.in_words())).join(" "))
}

fn covers(decided: &Stretch, site: &Stretch) -> bool {
    if decided.span_ft.is_empty() {
        return decided.run == site.run && site.span_ft.contains(&decided.span_ft.start);
    }
    let shared_ft = decided.shared_ft(site);
    shared_ft > 0.0 && shared_ft >= SHARED * decided.length_ft().min(site.length_ft())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decision_covers_the_sites_that_it_mostly_shares_and_not_their_neighbors() {
        let stretch = |span_ft| Stretch { run: RunId::default(), span_ft };
        let site = stretch(1000.0..2000.0);
        for (decided, holds) in [
            (0.0..9000.0, true),
            (1200.0..1300.0, true),
            (1400.0..2400.0, true),
            (1900.0..2900.0, false),
            (1500.0..1500.0, true),
            (2000.0..2000.0, false),
        ] {
            assert_eq!(covers(&stretch(decided.clone()), &site), holds, "{decided:?}");
        }
    }
}
