//! The program: which package to build at which site.

use serde::Serialize;

use super::{
    area_search,
    budget::{self, Choice},
    limits::{Limits, UNLIMITED},
    package::Package,
    site::Site,
};
use crate::base::error::{Error, Result};
use crate::base::words::{grouped, money};
use crate::settings::treatment::{BudgetBasis, TreatSettings};

const CURVE_POINTS: usize = 200;

pub struct Candidate {
    pub site: Site,
    /// Best first.
    pub packages: Vec<Package>,
}

impl Candidate {
    pub fn required(&self) -> Option<&Package> {
        self.packages.first().filter(|package| package.is_required)
    }

    /// Each package as the search sees it. Required work is paid for before the search.
    pub fn choices(&self, priced: impl Fn(&Package) -> Choice) -> Vec<Choice> {
        let is_open = |package: &Package| !package.is_barred && package.is_complete && !package.is_required;
        self.packages
            .iter()
            .map(|package| if is_open(package) { priced(package) } else { Choice { cost: 1, value: 0 } })
            .collect()
    }

    /// The site's best package, then the best that could stand in if a field check rules `chosen` out.
    pub fn stand_ins(&self, chosen: usize) -> impl Iterator<Item = &Package> {
        let work = &self.packages[chosen].treatments;
        let is_unrelated = |other: &Package| other.treatments.iter().all(|index| !work.contains(index));
        let others = self.packages.iter().enumerate().filter(move |&(place, _)| place != chosen);
        others
            .filter(move |&(place, other)| other.is_complete && (place == 0 || is_unrelated(other)))
            .map(|(_, other)| other)
    }
}

/// The best program that costs `budget`.
#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct CurvePoint {
    pub budget: f64,
    pub benefit: f64,
}

pub struct Program {
    pub candidates: Vec<Candidate>,
    /// The chosen site and package of each project, by falling net benefit.
    pub projects: Vec<(usize, usize)>,
    pub budget: Option<f64>,
    /// What the required work leaves.
    pub limits: Limits,
    /// No program has more net benefit than this much above the chosen one.
    pub gap: f64,
    pub curve: Vec<CurvePoint>,
}

impl Program {
    pub fn choose(candidates: Vec<Candidate>, budget: Option<f64>, settings: &TreatSettings) -> Result<Self> {
        let net_cents = |package: &Package| (package.net_benefit() * 100.0).round() as i64;
        let choice = |package: &Package| Choice {
            cost: package.charge(settings.budget_basis) as i64,
            value: if package.pays { net_cents(package) } else { 0 },
        };
        let sites = Vec::from_iter(candidates.iter().map(|candidate| candidate.choices(choice)));
        let limits = limits(&candidates, budget, settings)?;
        let solution = area_search::solve(&sites, &limits);
        let project = |(site, chosen): (usize, &Option<usize>)| {
            let bought = chosen.filter(|&package| sites[site][package].value > 0);
            Some((site, candidates[site].required().map(|_| 0).or(bought)?))
        };
        let mut projects = Vec::from_iter(solution.chosen.iter().enumerate().filter_map(project));
        projects.sort_by_key(|&(site, package)| -net_cents(&candidates[site].packages[package]));
        let curve = curve(&candidates, &sites, settings.budget_basis);
        Ok(Self { candidates, projects, budget, limits, gap: solution.gap as f64 / 100.0, curve })
    }

    pub fn chosen(&self) -> impl Iterator<Item = (&Site, &Package)> {
        self.projects
            .iter()
            .map(|&(site, package)| (&self.candidates[site].site, &self.candidates[site].packages[package]))
    }

    /// What a reader must know if work was held back for suspect crash records.
    pub fn caution(&self) -> Option<String> {
        let best = |candidate: &Candidate| candidate.packages.first().map_or(0.0, Package::net_benefit);
        let held = self.candidates.iter().filter(|candidate| {
            candidate.site.suspect().is_some() && candidate.required().is_none() && best(candidate) > 0.0
        });
        let largest = held.clone().max_by(|a, b| best(a).total_cmp(&best(b)))?;
        Some(format!(
            "Sites with a suspect crash record are never selected. Work would seem to pay at {} of them, most of all at {}; check their records.",
            grouped(held.count() as f64, 0),
            largest.site.id
        ))
    }

    pub fn total(&self, part: impl Fn(&Site, &Package) -> f64) -> f64 {
        self.chosen().fold(0.0, |sum, (site, package)| sum + part(site, package))
    }
}

/// The budgets, less the required work. An area without a budget of its own draws on the whole one, if there is one.
fn limits(candidates: &[Candidate], budget: Option<f64>, settings: &TreatSettings) -> Result<Limits> {
    let areas = &settings.area_budgets;
    let area_of =
        |site: &Site| areas.keys().position(|name| Some(name) == site.area.as_ref()).unwrap_or(areas.len());
    let left_of = |most: Option<f64>, whose: &str, holds: &dyn Fn(&Site) -> bool| {
        let held = candidates.iter().filter(|candidate| holds(&candidate.site));
        let required = held.filter_map(|found| {
            Some((found.site.orders.requirement()?, found.required()?.charge(settings.budget_basis)))
        });
        let required = Vec::from_iter(required);
        let sum: f64 = required.iter().map(|(_, charge)| charge).sum();
        let Some(most) = most.filter(|&most| sum > most) else {
            return Ok(most.map_or(UNLIMITED, |most| (most - sum) as i64));
        };
        let rows: String =
            required.iter().map(|(row, charge)| format!("\n  {}: {}", row.origin, money(*charge))).collect();
        Err(Error::failed(format!(
            "the required work costs {}, which is over {whose} of {}{rows}",
            money(sum),
            money(most)
        ))
        .remedy("raise the budget, or defer some of these rows"))
    };
    let own = areas.iter().map(|(name, most)| (format!("the budget for `{name}`"), Some(most.0)));
    let others =
        ("the other areas' budget".to_owned(), (!areas.is_empty() && budget.is_none()).then_some(0.0));
    let of_areas = own
        .chain([others])
        .enumerate()
        .map(|(area, (whose, most))| left_of(most, &whose, &|site| area_of(site) == area));
    Ok(Limits {
        total: left_of(budget, "the budget", &|_| true)?,
        of_areas: of_areas.collect::<Result<_>>()?,
        area_of: candidates.iter().map(|candidate| area_of(&candidate.site)).collect(),
    })
}

/// From the required work up to every package that pays, whatever the areas' budgets.
fn curve(candidates: &[Candidate], sites: &[Vec<Choice>], basis: BudgetBasis) -> Vec<CurvePoint> {
    let cents = |package: &Package| (package.benefit * 100.0).round() as i64;
    let required = candidates.iter().filter_map(Candidate::required);
    let mut total = required.fold(Choice::default(), |total, package| {
        total.plus(Choice { cost: package.charge(basis) as i64, value: cents(package) })
    });
    let point = |total: Choice| CurvePoint { budget: total.cost as f64, benefit: total.value as f64 / 100.0 };
    let (upgrades, mut points) = (budget::upgrades(sites, UNLIMITED), vec![point(total)]);
    for steps in upgrades.chunks(upgrades.len().div_ceil(CURVE_POINTS).max(1)) {
        for step in steps {
            let packages = &candidates[step.site].packages;
            let value = cents(&packages[step.to]) - step.from.map_or(0, |from| cents(&packages[from]));
            total = total.plus(Choice { cost: step.added.cost, value });
        }
        points.push(point(total));
    }
    points
}
