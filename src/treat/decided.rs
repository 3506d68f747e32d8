//! What became of each of the agency's decisions in a program.

use std::{collections::BTreeMap, sync::Arc};

use serde::Serialize;

use super::{catalogue::Catalogue, program::Candidate};
use crate::base::error::{Error, Result};
use crate::sites::decisions::{Decision, Verdict};

#[derive(Debug, Clone, Serialize)]
pub struct Outcome {
    /// The file and the row.
    pub row: String,
    pub decision: Option<&'static str>,
    pub treatment: Option<String>,
    pub description: Option<String>,
    /// The decision, its author and its note, in words.
    pub words: String,
    /// The priced sites that it holds at.
    pub sites: Vec<String>,
    /// Why it had no effect, where it should have had one.
    pub fault: Option<String>,
}

/// Refuses a treatment that the catalogue lacks, since a misspelled rejection would leave the work funded.
pub fn check(decisions: &[Arc<Decision>], catalogue: &Catalogue) -> Result<()> {
    for decision in decisions {
        let is_known = |id: &&String| match decision.verdict {
            Some(Verdict::Require) => catalogue.find(id).is_some(),
            Some(Verdict::Reject | Verdict::Defer) => {
                catalogue.treatments.iter().any(|treatment| treatment.goes_by(id))
            }
            // An agency builds more than any catalogue holds.
            _ => true,
        };
        if let Some(id) = decision.treatments.iter().find(|id| !is_known(id)) {
            return Err(Error::failed(format!("{}: the catalog has no treatment `{id}`", decision.origin))
                .remedy(format!(
                    "did you mean `{}`? Copy the ID from treatments.csv, or leave it blank",
                    catalogue.nearest(id)
                )));
        }
    }
    Ok(())
}

/// Prices required work at the agency's own cost, which the sites of one row share.
pub fn apply_costs(candidates: &mut [Candidate]) {
    let costed = |Candidate { site, packages }: &Candidate| {
        let decision = site.orders.requirement()?;
        Some((
            decision.index,
            decision.cost?,
            packages.first().filter(|package| package.is_required)?.first_cost,
        ))
    };
    let mut totals: BTreeMap<usize, f64> = BTreeMap::new();
    candidates
        .iter()
        .filter_map(costed)
        .for_each(|(row, _, first_cost)| *totals.entry(row).or_default() += first_cost.max(1.0));
    for candidate in candidates {
        if let Some((row, cost, first_cost)) = costed(candidate) {
            candidate.packages[0].reprice(cost * first_cost.max(1.0) / totals[&row]);
        }
    }
}

pub fn outcomes(
    decisions: &[Arc<Decision>],
    candidates: &[Candidate],
    catalogue: &Catalogue,
) -> Vec<Outcome> {
    let mut by_row: BTreeMap<usize, Vec<&Candidate>> = BTreeMap::new();
    for candidate in candidates {
        candidate
            .site
            .orders
            .0
            .iter()
            .for_each(|decision| by_row.entry(decision.index).or_default().push(candidate));
    }
    let outcome = |decision: &Arc<Decision>| {
        let sites = by_row.get(&decision.index).map_or(&[][..], Vec::as_slice);
        Outcome {
            row: decision.origin.clone(),
            decision: decision.verdict.map(Verdict::name),
            treatment: (!decision.treatments.is_empty()).then(|| decision.treatments.join("+")),
            description: decision.description.clone().or(decision.site_id.clone()),
            words: decision.in_words(),
            sites: sites.iter().map(|candidate| candidate.site.id.clone()).collect(),
            fault: fault(decision, sites, catalogue),
        }
    };
    decisions.iter().map(outcome).collect()
}

fn fault(decision: &Decision, sites: &[&Candidate], catalogue: &Catalogue) -> Option<String> {
    let in_force = Vec::from_iter(
        sites
            .iter()
            .filter(|found| found.site.orders.requirement().is_some_and(|own| own.index == decision.index)),
    );
    let unknown = decision
        .treatments
        .iter()
        .find(|id| !catalogue.treatments.iter().any(|treatment| treatment.goes_by(id)));
    Some(match decision.verdict {
        None if decision.cost.is_some() => "a cost counts only where the decision is `require`".into(),
        None if decision.description.is_some() => return None,
        _ if sites.is_empty() => "it matches no site that the program prices".into(),
        Some(Verdict::Require) if in_force.is_empty() => "a later row overrules it".into(),
        Some(Verdict::Require) if in_force.iter().all(|found| found.required().is_none()) => {
            "no work in the catalog fits there; name a `treatment`".into()
        }
        _ => format!("`{}` is not in the catalog, and rules nothing out", unknown?),
    })
}
