//! The countermeasures on offer: the built-in ones, under an agency's changes.

mod decided;
mod file;
mod treatment;

use std::collections::BTreeSet;

use super::{
    crash_type::{CrashType, TypeShares},
    money::Prices,
    site::Facts,
};
use crate::base::error::{Error, Result};
pub use treatment::{Dollars, Per, Treatment};

pub struct Catalogue {
    /// In order of ID.
    pub treatments: Vec<Treatment>,
    pub prices: Prices,
    pub crash_type_pct: TypeShares,
}

impl Catalogue {
    pub fn find(&self, id: &str) -> Option<&Treatment> {
        self.treatments.iter().find(|treatment| treatment.id == id)
    }

    /// The crash types that `treat.focus` names. Each must have work on offer that is aimed at it.
    pub fn focus(&self, names: &[String]) -> Result<Vec<CrashType>> {
        let on_offer =
            || self.treatments.iter().filter(|treatment| treatment.enabled && !treatment.is_superseded);
        let served = Vec::from_iter(
            CrashType::ALL.into_iter().filter(|&kind| on_offer().any(|treatment| treatment.serves(kind))),
        );
        let named = |name: &String| {
            CrashType::named(name).filter(|kind| served.contains(kind)).ok_or_else(|| {
                let known = Vec::from_iter(served.iter().map(|kind| kind.name())).join(", ");
                Error::usage(format!(
                    "`treat.focus` names `{name}`, but no work in the catalog is aimed at such crashes"
                ))
                .remedy(format!(
                    "choose from {known}, or add a treatment with that `aims_at` to your own catalog"
                ))
            })
        };
        names.iter().map(named).collect()
    }

    /// The ID that a misspelt one most likely meant.
    pub fn nearest(&self, id: &str) -> &str {
        crate::base::error::nearest(id, self.treatments.iter().map(|treatment| treatment.id.as_str()))
            .unwrap_or_default()
    }

    /// The inventory's words that name no treatment, no group, and nothing that a treatment adds.
    pub fn unknown_words<'a>(&self, facts: impl IntoIterator<Item = &'a Facts>) -> BTreeSet<&'a String> {
        let words = facts.into_iter().flat_map(|facts| facts.present.union(&facts.absent));
        words
            .filter(|&word| !self.treatments.iter().flat_map(Treatment::names).any(|name| name == word))
            .collect()
    }
}
