//! What the agency's decisions leave open at one site. Where two disagree, the later row holds.

use std::sync::Arc;

use crate::sites::decisions::{Decision, Verdict, in_words};

/// In the file's order.
#[derive(Debug, Clone, Default)]
pub struct Orders(pub Vec<Arc<Decision>>);

impl Orders {
    pub fn in_words(&self) -> Option<String> {
        in_words(&self.0)
    }

    /// The last requirement, unless a later row takes it back.
    pub fn requirement(&self) -> Option<&Decision> {
        let required = self.0.iter().rfind(|decision| decision.is(Verdict::Require))?;
        let takes_back = |later: &Decision| {
            later.treatments.is_empty()
                || later.treatments.iter().any(|id| required.treatments.contains(id))
                || required.treatments.is_empty() && later.is(Verdict::Built)
        };
        (!self.refusals().any(|later| later.index > required.index && takes_back(later))).then_some(required)
    }

    /// Those that reject or defer work, or mark it as built.
    pub fn refusals(&self) -> impl DoubleEndedIterator<Item = &Decision> {
        self.0
            .iter()
            .map(|decision| &**decision)
            .filter(|decision| decision.verdict.is_some() && !decision.is(Verdict::Require))
    }
}
