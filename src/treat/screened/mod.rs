//! Sites on a screened network, with no crash counted at two of them.

mod crash_types;
mod curves;
mod decided_corridors;
mod every_kind;
mod facts;
mod finder;
mod intersections;
mod junction_clues;
mod medians;
pub mod options;
mod overlap;
mod roadside;
mod roadway;
mod severity;
mod study;

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::{appraise::Appraiser, program::Candidate, site::Facts, summary::Basis};
use crate::base::attribute::Attribute;
use crate::base::error::{Error, Result};
use crate::join::Roads;
use crate::model::Assessment;
use crate::rank::Screening;
use crate::settings::treatment::Effects;
use crate::sites::naming;
use finder::{Finder, Located};
pub use study::check_study;

/// Every site where some treatment fits, in order along the network.
pub fn candidates(screening: &Screening, appraiser: &Appraiser) -> Result<(Vec<Candidate>, Basis)> {
    let Assessment { roads, prediction, .. } = &screening.assessment;
    let all = roads.network.segments.ids();
    if prediction.expected_on(all.iter()).is_none() {
        return Err(Error::failed("no segment has expected crashes, so no benefit can be estimated")
            .remedy("give the project traffic counts and crashes; `roadrisk screen` shows what is missing"));
    }
    let finder = Finder::new(screening, appraiser);
    let runs = roads.network.runs.ids().par_iter();
    let sites = runs
        .flat_map_iter(|run| every_kind::on_run(&finder, run))
        .filter(|located| {
            let Candidate { site, packages } = &located.candidate;
            !(packages.is_empty() && site.orders.0.is_empty() && site.needs_look.is_none())
        })
        .map(|located| described(roads, located))
        .collect();
    let mut notes = vec![
        "Expected crashes are empirical Bayes estimates, which blend each site's record with that of roads like it."
            .to_owned(),
        finder.mixes.note.clone(),
    ];
    notes.extend(screening.thin_record.clone());
    if roads.owners.has_others() {
        notes.push(
            "Only the agency's own roads are funded, with the intersections where it owns the major road."
                .into(),
        );
    }
    if all.iter().any(|at| roads.estimates.factor(at).is_some()) {
        notes.push(
            "Traffic is estimated where there is no count. Count it before funding such a site.".into(),
        );
    }
    let departures = roads.crashes.type_named("roadway_departure");
    if departures.is_none() && appraiser.settings.effects == Effects::Current {
        notes.push(match roads.crashes.type_named("single_vehicle") {
 Some(_) => "The records cannot tell roadway departures, so single-vehicle crashes stand in for them.".into(),
 None => "The records cannot tell roadway departures, so work against them rests on assumed shares. Read the crash reports before signing for it.".into(),
 });
    }
    if !roads.barriers.surveyed {
        notes.push("The project has no barrier layer, so existing guardrail is unknown.".into());
    }
    let is_given = |attribute| all.iter().any(|at| roads.roadway.measured(attribute, at).is_some());
    if !is_given(Attribute::PavedShoulderFt) {
        notes.push("No layer gives `paved_shoulder_ft` or `surface_width_ft`, so shoulder rumble strips may not fit where they are offered.".into());
    }
    if roads.installed.is_empty() {
        notes.push(
            "No inventory lists what is already installed. Expect some of this work to be in place.".into(),
        );
    }
    Ok((
        sites,
        Basis {
            study_years: roads.crashes.years,
            severity_mix: Some(finder.mixes.ranked),
            notes,
            from_table: false,
            decisions: screening.decisions.all.clone(),
            area_names: roads.areas.names.clone(),
            credits: screening.findings.credit_list(),
        },
    ))
}

/// Words for a site's place take a search, so only those that may be selected get them in full.
fn described(roads: &Roads, Located { segments, mut candidate, .. }: Located) -> Candidate {
    let may_be_selected = candidate.packages.iter().any(|package| package.pays);
    if let Some(place) =
        candidate.site.place.as_mut().filter(|place| place.description.is_empty() && may_be_selected)
    {
        place.description = naming::describe(roads, segments);
    }
    candidate
}

/// All that the inventories' `treatments` say, wherever on the network.
pub fn installed(roads: &Roads) -> Facts {
    let mut facts = Facts::default();
    let lists: BTreeSet<&String> = roads.installed.iter().map(|(_, list)| list).collect();
    lists.into_iter().for_each(|list| facts.note_treatments(list));
    facts
}
