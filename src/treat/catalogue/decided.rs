//! Which treatments and kinds of site a decision is about.

use super::{Catalogue, Treatment};
use crate::sites::SiteKind;
use crate::sites::decisions::{Decision, Verdict};
use crate::treat::orders::Orders;

impl Catalogue {
    /// The decision that keeps a treatment out of the program.
    pub fn refusal_of<'o>(&self, treatment: &Treatment, orders: &'o Orders) -> Option<&'o Decision> {
        let names_it = |decision: &Decision, id: &String| {
            treatment.goes_by(id)
                || decision.is(Verdict::Built) && self.find(id).is_some_and(|built| built.repeats(treatment))
        };
        orders.refusals().rfind(|decision| match &decision.treatments[..] {
            [] => orders.requirement().is_none(),
            named => named.iter().any(|id| names_it(decision, id)),
        })
    }

    /// Work that suits several kinds of site is required only on the corridor, unless the row names another site.
    pub fn concerns(&self, decision: &Decision, kind: SiteKind) -> bool {
        let suits = |id: &String, kind| {
            self.treatments.iter().any(|treatment| treatment.goes_by(id) && treatment.sites.contains(&kind))
        };
        let all_suit = |kind| decision.treatments.iter().all(|id| suits(id, kind));
        match decision.verdict {
            _ if decision.scope.kind.is_some()
                || decision.treatments.is_empty() && !decision.is(Verdict::Require) =>
            {
                true
            }
            Some(Verdict::Require) => {
                all_suit(kind) && (kind == SiteKind::Corridor || !all_suit(SiteKind::Corridor))
            }
            _ => decision.treatments.iter().any(|id| suits(id, kind)),
        }
    }
}
