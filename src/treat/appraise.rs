//! Prices each treatment, and each package of treatments, at a site.

use std::collections::BTreeSet;

use super::{
    catalogue::{Catalogue, Dollars, Per, Treatment},
    effect::{self, Cmfs, Effect, Significance},
    money::Discounting,
    site::Site,
};
use crate::base::error::Result;
use crate::base::numeric::rounded;
use crate::base::severity::{BySeverity, Severity};
use crate::project::treatment::TreatSettings;

/// Treatments built together at one site. Sums are present values in the analysis' dollar year.
#[derive(Debug, Clone)]
pub struct Package {
    /// Places in the catalogue.
    pub treatments: Vec<usize>,
    pub first_cost: f64,
    /// Building and renewing it, in whole dollars.
    pub cost: f64,
    /// Crash costs saved, less upkeep, plus the life that is left at the end. In whole cents.
    pub benefit: f64,
    /// The benefit with every effect at its worst, and at its best.
    pub benefit_range: [f64; 2],
    pub upkeep_per_year: f64,
    pub cmfs: BySeverity,
    pub significance: Significance,
    /// Its ratio is high enough for the program.
    pub pays: bool,
}

impl Package {
    pub fn net_benefit(&self) -> f64 {
        self.benefit - self.cost
    }

    pub fn bc_ratio(&self) -> f64 {
        self.benefit / self.cost
    }

    /// The ratio with every effect at its worst, and at its best.
    pub fn bc_range(&self) -> [f64; 2] {
        self.benefit_range.map(|benefit| benefit / self.cost)
    }
}

/// A treatment's costs for one site or mile, in the analysis' dollar year.
struct UnitCosts {
    first: f64,
    with_renewals: f64,
    residual: f64,
    upkeep_per_year: f64,
}

/// A treatment that fits the site.
struct Offer {
    index: usize,
    units: f64,
    cmfs: Cmfs,
    significance: Significance,
}

pub struct Appraiser {
    pub catalogue: Catalogue,
    pub settings: TreatSettings,
    pub dollar_year: u32,
    pub crash_cost_source: String,
    pub crash_dollars: BySeverity,
    serious_as_fatal: bool,
    annuity: f64,
    unit_costs: Vec<UnitCosts>,
}

impl Appraiser {
    pub fn new(catalogue: Catalogue, settings: &TreatSettings) -> Result<Self> {
        let prices = &catalogue.prices;
        let crash_costs = prices.crash_costs(&settings.crash_costs)?.clone();
        let dollar_year = settings.dollar_year.unwrap_or(crash_costs.dollar_year);
        let inflation = prices.inflation(crash_costs.dollar_year, dollar_year)?;
        let discounting = Discounting { rate: settings.discount_pct / 100.0, years: settings.years };
        let converted = |sum: Dollars| Ok(sum.amount * prices.inflation(sum.year, dollar_year)?);
        let unit_costs = |treatment: &Treatment| {
            let first: f64 = converted(treatment.cost)?;
            let (builds, unused) = discounting.renewals(treatment.life_years);
            let upkeep_per_year = treatment.upkeep_per_year.map_or(Ok(0.0), converted)?;
            Ok(UnitCosts { first, with_renewals: first * builds, residual: first * unused, upkeep_per_year })
        };
        Ok(Self {
            unit_costs: catalogue.treatments.iter().map(unit_costs).collect::<Result<_>>()?,
            catalogue,
            settings: settings.clone(),
            dollar_year,
            crash_cost_source: crash_costs.source,
            crash_dollars: crash_costs.dollars.values().map(|dollars| dollars * inflation),
            serious_as_fatal: crash_costs.serious_as_fatal,
            annuity: discounting.annuity(),
        })
    }

    /// Each treatment that fits, alone, and each package that beats everything cheaper. Best first.
    pub fn packages(&self, site: &Site) -> Vec<Package> {
        let offers = self.offers(site);
        let mut packages: Vec<Package> = offers.iter().map(|offer| self.price(site, &[offer])).collect();
        // What does not pay alone cannot pay on the crashes that another treatment leaves.
        let paying: Vec<&Offer> =
            offers.iter().zip(&packages).filter(|pair| pair.1.pays).map(|pair| pair.0).collect();
        self.extend(site, &mut vec![], &paying, &mut packages);
        packages.sort_by(|a, b| a.cost.total_cmp(&b.cost).then(b.benefit.total_cmp(&a.benefit)));
        let mut best_net = 0.0;
        packages.retain(|package| {
            let leads = package.pays && package.net_benefit() > best_net;
            best_net = if leads { package.net_benefit() } else { best_net };
            leads || package.treatments.len() == 1
        });
        packages.sort_by(|a, b| b.net_benefit().total_cmp(&a.net_benefit()));
        packages
    }

    /// Prices every package that adds some of `rest` to `chosen`.
    fn extend<'a>(
        &self,
        site: &Site,
        chosen: &mut Vec<&'a Offer>,
        rest: &[&'a Offer],
        packages: &mut Vec<Package>,
    ) {
        let treatment = |offer: &Offer| &self.catalogue.treatments[offer.index];
        for (place, &offer) in rest.iter().enumerate() {
            if chosen.len() < self.settings.max_package
                && chosen.iter().all(|other| treatment(other).goes_with(treatment(offer)))
            {
                chosen.push(offer);
                if chosen.len() > 1 {
                    packages.push(self.price(site, chosen));
                }
                self.extend(site, chosen, &rest[place + 1..], packages);
                chosen.pop();
            }
        }
    }

    fn offers(&self, site: &Site) -> Vec<Offer> {
        let offer = |(index, treatment): (usize, &Treatment)| {
            let effects = effects_at(treatment, site);
            let default_pct = |kind| self.catalogue.crash_type_pct.get(&kind).copied().unwrap_or(0.0);
            let mut cmfs = effect::cmfs(&effects, &site.facts, default_pct);
            if self.serious_as_fatal {
                cmfs.iter_mut().for_each(|case| case[Severity::A as usize] = case[Severity::K as usize]);
            }
            let units = if treatment.per == Per::Mile { site.length_mi } else { site.installations.into() };
            Offer { index, units, cmfs, significance: effect::significance(&effects) }
        };
        let treatments = self.catalogue.treatments.iter().enumerate();
        treatments.filter(|(_, treatment)| treatment.fit(site).is_some()).map(offer).collect()
    }

    fn price(&self, site: &Site, offers: &[&Offer]) -> Package {
        let total = |part: fn(&UnitCosts) -> f64| -> f64 {
            offers.iter().map(|offer| offer.units * part(&self.unit_costs[offer.index])).sum()
        };
        let cmfs: Cmfs = std::array::from_fn(|case| {
            std::array::from_fn(|severity| {
                effect::combine(offers.iter().map(|offer| offer.cmfs[case][severity]))
            })
        });
        let (upkeep_per_year, residual) = (total(|unit| unit.upkeep_per_year), total(|unit| unit.residual));
        let [benefit, worst, best] = cmfs.map(|cmfs| {
            let saved: f64 =
                (0..cmfs.len()).map(|at| site.crashes[at] * (1.0 - cmfs[at]) * self.crash_dollars[at]).sum();
            rounded((saved - upkeep_per_year) * self.annuity + residual, 2)
        });
        let cost = total(|unit| unit.with_renewals).round().max(1.0);
        let weakest = offers.iter().map(|offer| offer.significance).min();
        Package {
            treatments: offers.iter().map(|offer| offer.index).collect(),
            first_cost: total(|unit| unit.first).round(),
            cost,
            benefit,
            benefit_range: [worst.min(benefit), best.max(benefit)],
            upkeep_per_year,
            cmfs: cmfs[0],
            significance: weakest.unwrap_or(Significance::Unknown),
            pays: benefit > cost * self.settings.min_bc_ratio,
        }
    }

    pub fn members<'a>(&'a self, package: &'a Package) -> impl Iterator<Item = &'a Treatment> {
        package.treatments.iter().map(|&index| &self.catalogue.treatments[index])
    }

    /// The treatments' IDs, joined by `+`.
    pub fn id(&self, package: &Package) -> String {
        self.members(package).map(|treatment| treatment.id.as_str()).collect::<Vec<_>>().join("+")
    }

    pub fn name(&self, package: &Package) -> String {
        self.members(package).map(|treatment| treatment.name.as_str()).collect::<Vec<_>>().join(" + ")
    }

    /// What to look at before building, as sentences.
    pub fn field_checks(&self, site: &Site, package: &Package) -> Vec<String> {
        let doubts = self.members(package).filter_map(|treatment| treatment.fit(site));
        let mut checks = doubts.reduce(|all, more| all.and(more)).unwrap_or_default().sentences();
        let mut said = BTreeSet::new();
        for note in self.members(package).filter_map(|treatment| treatment.check.as_deref()) {
            let fresh: String =
                note.split_inclusive(". ").filter(|sentence| said.insert(sentence.trim())).collect();
            checks.extend((!fresh.is_empty()).then(|| fresh.trim().to_owned()));
        }
        checks
    }
}

pub fn effects_at(treatment: &Treatment, site: &Site) -> Vec<Effect> {
    match site.cable_move_cmf {
        Some(cmf) if treatment.moves_cable => vec![Effect::on_lesser_crashes(cmf)],
        _ => treatment.effects.clone(),
    }
}
