//! One project's sheet: where it is, what to build, and why.

use serde_json::{Value, json};

use super::crash_record::{Citations, Cited};
use crate::join::Roads;
use crate::network::Position;
use crate::rank::Screening;
use crate::sites::{SiteKind, naming};
use crate::treat::appraise::{Appraiser, effects_at};
use crate::treat::{package::Package, priced::Priced, site::Site};
use crate::write::report::location_map;

const OTHER_OPTIONS: usize = 3;

pub struct Sheets<'s> {
    priced: &'s Priced,
    /// A program from a table of sites has none.
    screening: Option<&'s Screening>,
    citations: Citations,
    contracts: Vec<usize>,
}

impl<'s> Sheets<'s> {
    pub fn new(priced: &'s Priced, screening: Option<&'s Screening>) -> Self {
        Self {
            priced,
            screening,
            citations: Citations::of(&priced.program),
            contracts: priced.summary.contract_numbers(),
        }
    }

    /// `place` is the project's in the program, from 0.
    pub fn of_project(&self, place: usize) -> Value {
        let Priced { program, appraiser, uncertainty, recorded, .. } = self.priced;
        let (index, chosen) = program.projects[place];
        let candidate = &program.candidates[index];
        let (site, package) = (&candidate.site, &candidate.packages[chosen]);
        let others = candidate
            .stand_ins(chosen)
            .filter(|other| appraiser.verdict_on(site, other).is_none())
            .take(OTHER_OPTIONS);
        let located = self.screening.zip(site.place.as_ref());
        let crashes = self.screening.zip(site.record.as_ref()).map(|(screening, record)| {
            let work = appraiser.members(package).collect();
            Cited {
                roads: &screening.assessment.roads,
                record,
                work,
                rank: place + 1,
                citations: &self.citations,
            }
            .describe()
        });
        let crash_rows = || site.record.iter().flat_map(|record| record.own()).map(|crash| crash.row);
        json!({
            "rank": place + 1,
            "site_id": site.id,
            "kind": site.kind,
            "length_mi": site.length_mi,
            "place": site.place,
            "area": site.area,
            "map": located.map(|(screening, own)| location_map::of(screening, &own.stretch, own.middle, crash_rows())),
            "ends": located.filter(|_| site.kind != SiteKind::Intersection).map(|(screening, own)| own.stretch.ends().map(|end| end_at(&screening.assessment.roads, end))),
            "facts": site.facts.values,
            "expected": site.expected(),
            "saved": package.crashes_saved(site),
            "severe_saved": package.severe_saved(site),
            "option": option(appraiser, package),
            "ratio_recorded": recorded[place].map(|benefit| benefit / package.cost),
            "treatments": Value::from_iter(package.treatments.iter().map(|&index| item(index, site, appraiser))),
            "is_required": package.is_required,
            "has_own_cost": site.orders.requirement().is_some_and(|decision| decision.cost.is_some()),
            "decisions": site.orders.in_words(),
            "crashes": crashes,
            "risk_factors": site.risk_factors,
            "passed_over": Value::from_iter(appraiser.passed_over(site).map(|treatment| treatment.name.as_str())),
            "checks": appraiser.field_checks(site, package),
            "others": Value::from_iter(others.map(|other| option(appraiser, other))),
            "contract": self.contracts[place],
            "is_steady": uncertainty.is_steady(index),
        })
    }
}

fn end_at(roads: &Roads, at: Position) -> Value {
    json!({
        "mp": roads.network.runs[at.run].mp_at(at.along_ft),
        "words": naming::from_cross_road(roads, at),
        "place": roads.network.point_at(at),
    })
}

fn option(appraiser: &Appraiser, package: &Package) -> Value {
    json!({
        "name": appraiser.name(package),
        "first_cost": package.first_cost,
        "upkeep": package.upkeep_per_year,
        "cost": package.cost,
        "benefit": package.benefit,
        "ratio": package.bc_ratio(),
        "range": package.bc_range(),
        "ratio_k_as_a": package.bc_ratio_k_as_a(),
        "readiness": package.readiness(),
        "significant": package.significance.name(),
        "cmfs": package.cmfs,
    })
}

/// Of the treatment at this place in the catalog.
fn item(index: usize, site: &Site, appraiser: &Appraiser) -> Value {
    let treatment = &appraiser.catalogue.treatments[index];
    let ((quantity, unit), cost) = (treatment.quantity_at(site), appraiser.first_cost(index, site));
    json!({
        "name": treatment.name,
        "effects": Value::from_iter(effects_at(treatment, site).iter().map(|effect| effect.describe())),
        "life": treatment.life_years,
        "source": treatment.source,
        "quantity": quantity,
        "unit": unit,
        "unit_price": cost / quantity,
        "cost": cost,
    })
}
