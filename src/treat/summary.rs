//! The program's totals and the terms on which they were reached.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use serde::Serialize;

use super::{
    appraise::Appraiser,
    contracts::{self, Contract},
    decided::{self, Outcome},
    package::Package,
    program::{Candidate, CurvePoint, Program},
    site::Site,
    uncertainty::{Ranges, Uncertainty},
};
use crate::base::{numeric::rounded, severity::BySeverity};
use crate::settings::treatment::{BudgetBasis, TreatSettings};
use crate::sites::decisions::Decision;

/// What the sites' expected crashes rest on.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Basis {
    pub study_years: Option<[u16; 2]>,
    /// Shares of K, A, B, C and O crashes. None where each site gives its own.
    pub severity_mix: Option<BySeverity>,
    /// Sentences for the reader.
    pub notes: Vec<String>,
    /// The sites are the user's own, and not a screening's.
    pub from_table: bool,
    #[serde(skip)]
    pub decisions: Vec<Arc<Decision>>,
    /// Those that a budget can name.
    #[serde(skip)]
    pub area_names: Vec<String>,
    /// What the layers' licenses ask the outputs to say.
    #[serde(skip)]
    pub credits: Vec<&'static str>,
}

#[derive(Serialize)]
pub struct Summary {
    version: u32,
    pub budget: Option<f64>,
    pub sites: usize,
    pub projects: usize,
    pub cost: f64,
    pub first_cost: f64,
    pub upkeep_per_year: f64,
    pub benefit: f64,
    pub net_benefit: f64,
    pub bc_ratio: Option<f64>,
    pub crashes_saved: f64,
    pub severe_saved: f64,
    pub optimal: bool,
    /// No program has more net benefit than this much above `net_benefit`.
    pub gap: f64,
    pub dollar_year: u32,
    pub discount_pct: f64,
    pub years: u32,
    pub crash_costs: String,
    pub crash_dollars: BySeverity,
    #[serde(flatten)]
    pub basis: Basis,
    /// How many projects hold each treatment.
    pub treatments: BTreeMap<String, usize>,
    pub budget_curve: Vec<CurvePoint>,
    /// Null for an empty program.
    pub range: Option<Ranges>,
    /// The ratio if a death is valued as a serious injury.
    pub bc_ratio_k_as_a: Option<f64>,
    pub ready: Part,
    pub conditional: Part,
    /// The projects whose sites stay chosen across the range.
    pub steady: Part,
    pub contracts: Vec<Contract>,
    /// The `[treat]` block in force, on which `screen` prices the program again.
    pub settings: TreatSettings,
    pub budget_basis: BudgetBasis,
    /// The sum that is held against the budget: `first_cost` or `cost`.
    pub spent: f64,
    /// The two parts of `first_cost`. Null without `treat.match_pct`.
    pub local_match: Option<f64>,
    pub grant: Option<f64>,
    /// The ratio on recorded crashes in place of expected ones.
    pub bc_ratio_recorded: Option<f64>,
    pub areas: Vec<AreaSpending>,
    pub decisions: Vec<Outcome>,
    /// The sites that get no work until someone has looked, by their crashes.
    pub look_first: Vec<Look>,
}

#[derive(Serialize)]
pub struct AreaSpending {
    /// Null for the sites outside every area.
    pub name: Option<String>,
    pub budget: Option<f64>,
    pub spent: f64,
    #[serde(flatten)]
    pub part: Part,
}

#[derive(Serialize)]
pub struct Look {
    pub site_id: String,
    pub description: String,
    pub crashes: u32,
    pub reason: String,
    pub latitude: f64,
    pub longitude: f64,
}

impl Look {
    fn of(candidate @ Candidate { site, .. }: &Candidate) -> Option<Self> {
        let is_decided = candidate.required().is_some()
            || site.orders.refusals().any(|decision| decision.treatments.is_empty());
        let (reason, place) = (
            site.needs_look.clone().filter(|_| {
                !is_decided && site.record.as_ref().is_some_and(|record| !record.crashes.is_empty())
            })?,
            site.place.as_ref()?,
        );
        let [longitude, latitude] = place.middle.map(|degrees| rounded(degrees, 6));
        Some(Self {
            site_id: site.id.clone(),
            description: place.description.clone(),
            crashes: place.observed,
            reason,
            latitude,
            longitude,
        })
    }
}

/// Each area that has a budget or a project.
fn area_spending(program: &Program, settings: &TreatSettings) -> Vec<AreaSpending> {
    let funded = program.chosen().map(|(site, _)| site.area.as_ref());
    let names = BTreeSet::from_iter(funded.chain(settings.area_budgets.keys().map(Some)));
    let spending = |&name: &Option<&String>| {
        let is_there = |site: &Site| site.area.as_ref() == name;
        AreaSpending {
            name: name.cloned(),
            budget: name.and_then(|name| settings.area_budgets.get(name)).map(|sum| sum.0),
            spent: program.total(
                |site, package| if is_there(site) { package.charge(settings.budget_basis) } else { 0.0 },
            ),
            part: Part::of(program, |site, _| is_there(&program.candidates[site].site)),
        }
    };
    if names.iter().all(Option::is_none) { Vec::new() } else { names.iter().map(spending).collect() }
}

/// Some of the projects.
#[derive(Default, Serialize)]
pub struct Part {
    pub projects: usize,
    pub cost: f64,
    pub benefit: f64,
    pub bc_ratio: Option<f64>,
    pub crashes_saved: f64,
    pub first_cost: f64,
}

impl Part {
    fn of(program: &Program, holds: impl Fn(usize, &Package) -> bool) -> Self {
        let mut part = Self::default();
        for (&(index, _), (site, package)) in program.projects.iter().zip(program.chosen()) {
            if holds(index, package) {
                part.projects += 1;
                part.cost += package.cost;
                part.first_cost += package.first_cost;
                part.benefit = rounded(part.benefit + package.benefit, 2);
                part.crashes_saved += package.crashes_saved(site);
            }
        }
        Self { bc_ratio: (part.cost > 0.0).then(|| part.benefit / part.cost), ..part }
    }
}

impl Summary {
    /// Each project's contract, in rank order.
    pub fn contract_numbers(&self) -> Vec<usize> {
        let mut numbers = vec![0; self.projects];
        for contract in &self.contracts {
            contract.projects.iter().for_each(|rank| numbers[rank - 1] = contract.number);
        }
        numbers
    }

    pub fn new(
        program: &Program,
        uncertainty: &Uncertainty,
        recorded: &[Option<f64>],
        appraiser: &Appraiser,
        basis: Basis,
    ) -> Self {
        let (settings, first_cost) = (&appraiser.settings, program.total(|_, package| package.first_cost));
        let local_match = settings.match_pct.map(|pct| (first_cost * pct / 100.0).round());
        let mut look_first = Vec::from_iter(program.candidates.iter().filter_map(Look::of));
        look_first.sort_by_key(|look| std::cmp::Reverse(look.crashes));
        let cost = program.total(|_, package| package.cost);
        let benefit = program.total(|_, package| (package.benefit * 100.0).round()) / 100.0;
        let mut treatments = BTreeMap::new();
        for treatment in program.chosen().flat_map(|(_, package)| appraiser.members(package)) {
            *treatments.entry(treatment.id.clone()).or_default() += 1;
        }
        Self {
            version: 1,
            budget: program.budget,
            sites: program.candidates.len(),
            projects: program.projects.len(),
            cost,
            first_cost,
            budget_basis: settings.budget_basis,
            spent: program.total(|_, package| package.charge(settings.budget_basis)),
            local_match,
            grant: local_match.map(|local| first_cost - local),
            bc_ratio_recorded: recorded
                .iter()
                .copied()
                .sum::<Option<f64>>()
                .filter(|_| cost > 0.0)
                .map(|benefit| benefit / cost),
            areas: area_spending(program, settings),
            decisions: decided::outcomes(&basis.decisions, &program.candidates, &appraiser.catalogue),
            look_first,
            upkeep_per_year: program.total(|_, package| package.upkeep_per_year).round(),
            benefit,
            net_benefit: rounded(benefit - cost, 2),
            bc_ratio: (cost > 0.0).then(|| benefit / cost),
            crashes_saved: program.total(|site, package| package.crashes_saved(site)),
            severe_saved: program.total(|site, package| package.severe_saved(site)),
            optimal: program.gap == 0.0,
            gap: program.gap,
            dollar_year: appraiser.dollar_year,
            discount_pct: appraiser.settings.discount_pct,
            years: appraiser.settings.years,
            crash_costs: appraiser.crash_cost_source.clone(),
            crash_dollars: appraiser.crash_dollars,
            basis,
            treatments,
            budget_curve: program.curve.clone(),
            range: uncertainty.ranges,
            bc_ratio_k_as_a: (cost > 0.0).then(|| program.total(|_, package| package.benefit_k_as_a) / cost),
            ready: Part::of(program, |_, package| package.is_ready),
            conditional: Part::of(program, |_, package| !package.is_ready),
            steady: Part::of(program, |site, _| uncertainty.is_steady(site)),
            contracts: contracts::bundle(program.chosen(), appraiser),
            settings: appraiser.settings.clone(),
        }
    }
}
