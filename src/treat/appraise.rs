//! Prices each treatment, and each package of treatments, at a site.

use std::collections::BTreeSet;

use super::{
    catalogue::{Catalogue, Dollars, Treatment},
    crash_type::{CrashType, TypeShares},
    effect::{self, Cmfs, Effect, Significance},
    money::{Discounting, Prices},
    package::Package,
    site::Site,
};
use crate::base::error::Result;
use crate::base::numeric::rounded;
use crate::base::severity::{BySeverity, Severity};
use crate::settings::report::ReportSettings;
use crate::settings::toml_file::TomlFile;
use crate::settings::treatment::{Effects, TreatSettings};
use crate::sites::{SiteKind, decisions::Verdict};
use crate::stats::dot;

/// A treatment's costs for one site or mile, in the analysis' dollar year.
struct UnitCosts {
    first: f64,
    with_renewals: f64,
    residual: f64,
    upkeep_per_year: f64,
}

/// What speaks for a treatment at a site, from least to most.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Grounds {
    /// The site has many crashes, and few that the work is for.
    Against,
    None,
    HotspotAlone,
    CrashesOrRisks,
}

/// A treatment that fits the site.
struct Offer {
    index: usize,
    units: f64,
    cmfs: Cmfs,
    significance: Significance,
    is_ready: bool,
    is_barred: bool,
}

pub struct Appraiser {
    pub catalogue: Catalogue,
    pub settings: TreatSettings,
    /// Whose its pages are.
    pub about: ReportSettings,
    pub dollar_year: u32,
    pub crash_cost_source: String,
    pub crash_dollars: BySeverity,
    serious_as_fatal: bool,
    pub annuity: f64,
    focus: Vec<CrashType>,
    unit_costs: Vec<UnitCosts>,
}

impl Appraiser {
    /// `changes` is the agency's catalogue.
    pub fn new(settings: &TreatSettings, changes: Option<&TomlFile>, about: &ReportSettings) -> Result<Self> {
        let catalogue = Catalogue::new(settings.effects, changes)?;
        let prices = &catalogue.prices;
        let crash_costs = prices.crash_costs(&settings.crash_costs)?.clone();
        let dollar_year = settings.dollar_year.unwrap_or(crash_costs.dollar_year);
        let inflation = prices.inflation(crash_costs.dollar_year, dollar_year)?;
        let discounting = Discounting { rate: settings.discount_pct / 100.0, years: settings.years };
        let converted = |sum: Dollars| {
            let inflation = if sum.is_bid { Prices::construction_inflation } else { Prices::inflation };
            Ok(sum.amount * inflation(prices, sum.year, dollar_year)?)
        };
        let unit_costs = |treatment: &Treatment| {
            let markup = if treatment.cost.is_bid { settings.markup() } else { 1.0 };
            let first = converted(treatment.cost).map(|dollars: f64| markup * dollars)?;
            let (builds, unused) = discounting.renewals(treatment.life_years);
            let upkeep_per_year = treatment.upkeep_per_year.map_or(Ok(0.0), converted)?;
            Ok(UnitCosts { first, with_renewals: first * builds, residual: first * unused, upkeep_per_year })
        };
        Ok(Self {
            unit_costs: catalogue.treatments.iter().map(unit_costs).collect::<Result<_>>()?,
            focus: catalogue.focus(&settings.focus)?,
            catalogue,
            settings: settings.clone(),
            about: about.clone(),
            dollar_year,
            crash_cost_source: crash_costs.source,
            crash_dollars: crash_costs.dollars.values().map(|dollars| dollars * inflation),
            serious_as_fatal: crash_costs.serious_as_fatal,
            annuity: discounting.annuity(),
        })
    }

    /// Each treatment that fits, alone, and each package that beats everything cheaper. Any that is required comes first, and then the best.
    pub fn packages(&self, site: &Site) -> Vec<Package> {
        let offers = self.offers(site);
        let mut packages: Vec<Package> = offers.iter().map(|offer| self.price(site, &[offer])).collect();
        let mut signs = self.suggested_signs(site, &offers);
        // What does not pay alone cannot pay on the crashes that another treatment leaves.
        let paying: Vec<&Offer> =
            offers.iter().zip(&packages).filter(|pair| pair.1.pays).map(|pair| pair.0).collect();
        packages.extend((signs.len() > 1).then(|| self.price(site, &signs)));
        self.extend(site, &mut signs, &paying, &mut packages);
        for package in &mut packages {
            package.is_complete = signs.iter().all(|sign| package.treatments.contains(&sign.index));
        }
        packages.sort_by(|a, b| a.cost.total_cmp(&b.cost).then(b.benefit.total_cmp(&a.benefit)));
        let mut best_net = 0.0;
        packages.retain(|package| {
            let leads = package.can_be_chosen() && package.net_benefit() > best_net;
            best_net = if leads { package.net_benefit() } else { best_net };
            leads
                || package.treatments.len() == 1
                || package.is_complete && package.treatments.len() == signs.len()
        });
        packages.sort_by(|a, b| b.net_benefit().total_cmp(&a.net_benefit()));
        if let Some(required) = self.required(site, &packages) {
            packages.retain(|package| package.treatments != required.treatments);
            packages.iter_mut().for_each(|package| (package.pays, package.is_barred) = (false, true));
            packages.insert(0, required);
        }
        packages
    }

    /// The offers that a curve's row suggests, if one package can hold them.
    fn suggested_signs<'o>(&self, site: &Site, offers: &'o [Offer]) -> Vec<&'o Offer> {
        let named = |name: &&str| {
            offers
                .iter()
                .find(|offer| !offer.is_barred && self.catalogue.treatments[offer.index].goes_by(name))
        };
        Some(Vec::from_iter(site.suggested_signs.iter().filter_map(named)))
            .filter(|signs| signs.len() <= self.settings.max_package)
            .unwrap_or_default()
    }

    /// The work that a decision names, whether or not it fits, or else the best that no decision refuses.
    fn required(&self, site: &Site, packages: &[Package]) -> Option<Package> {
        let named = &site.orders.requirement()?.treatments;
        let is_refused = |treatment| self.catalogue.refusal_of(treatment, &site.orders).is_some();
        let package = if named.is_empty() {
            packages
                .iter()
                .find(|package| package.is_complete && !self.members(package).any(is_refused))?
                .clone()
        } else {
            let indices = (0..self.catalogue.treatments.len())
                .filter(|&index| named.contains(&self.catalogue.treatments[index].id));
            let offers = Vec::from_iter(indices.map(|index| self.offer(index, site)));
            self.price(site, &Vec::from_iter(&offers))
        };
        Some(Package { is_required: true, pays: true, is_barred: false, is_complete: true, ..package })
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
        let is_offered = |treatment: &Treatment| {
            self.is_in_focus(treatment)
                && treatment.fit(site).is_some()
                && self.grounds(treatment, site) >= Grounds::HotspotAlone
        };
        let all = self.catalogue.treatments.iter().enumerate();
        all.filter(|(_, treatment)| is_offered(treatment)).map(|(index, _)| self.offer(index, site)).collect()
    }

    fn is_in_focus(&self, treatment: &Treatment) -> bool {
        self.focus.is_empty() || self.focus.iter().any(|&focus| treatment.serves(focus))
    }

    /// The thesis offers its work wherever the road suits it.
    fn grounds(&self, treatment: &Treatment, site: &Site) -> Grounds {
        let is_judged = self.settings.effects == Effects::Current
            && !treatment.aims_at.is_empty()
            && matches!(site.kind, SiteKind::Corridor | SiteKind::Curve | SiteKind::Intersection);
        match site.record.as_ref().filter(|_| is_judged) {
            Some(record) if record.speaks_against(&treatment.aims_at) => Grounds::Against,
            Some(record)
                if record.targets(&treatment.aims_at) == 0
                    && site.risk_factors.is_empty()
                    && !treatment.rests_on_data() =>
            {
                if site.is_hotspot {
                    Grounds::HotspotAlone
                } else {
                    Grounds::None
                }
            }
            _ => Grounds::CrashesOrRisks,
        }
    }

    /// The work that would fit a site, if its crashes were of other types.
    pub fn passed_over<'a>(&'a self, site: &'a Site) -> impl Iterator<Item = &'a Treatment> {
        self.catalogue.treatments.iter().filter(|treatment| {
            treatment.fit(site).is_some() && self.grounds(treatment, site) == Grounds::Against
        })
    }

    fn type_shares<'a>(&'a self, site: &'a Site) -> &'a TypeShares {
        site.type_shares.as_deref().unwrap_or(&self.catalogue.crash_type_pct)
    }

    /// What some of a treatment's effects do to all of a site's crashes.
    pub fn cmfs(&self, treatment: &Treatment, effects: &[Effect], site: &Site) -> Cmfs {
        let mut cmfs = effect::cmfs(effects, site, self.type_shares(site));
        if self.serious_as_fatal {
            cmfs.cases_mut().for_each(|case| case[Severity::A as usize] = case[Severity::K as usize]);
        }
        cmfs.weaken_to(treatment.extent_at(site).1);
        cmfs
    }

    /// An effect on all crashes was measured on rural roads, and is smaller where fewer crashes are its targets.
    fn relevance(&self, treatment: &Treatment, site: &Site) -> Option<f64> {
        let is_on_all = self.settings.effects == Effects::Current
            && treatment.effects.iter().all(|effect| effect.crash_type.is_none());
        let usual_pct = self
            .catalogue
            .crash_type_pct
            .get(treatment.aims_at.first()?)
            .filter(|_| is_on_all && !treatment.moves_cable)?;
        Some(
            site.record
                .as_ref()?
                .relevance(&treatment.aims_at, dot(usual_pct, &site.crashes) / site.expected() / 100.0),
        )
    }

    /// Of the treatment at this place in the catalogue.
    fn offer(&self, index: usize, site: &Site) -> Offer {
        let treatment = &self.catalogue.treatments[index];
        let is_barred = self.catalogue.refusal_of(treatment, &site.orders).is_some();
        let is_ready = treatment.fit(site).is_some_and(|doubts| !doubts.are_conditions())
            && self.grounds(treatment, site) == Grounds::CrashesOrRisks
            && !is_barred
            && !site.is_held();
        let effects = effects_at(treatment, site);
        let mut cmfs = self.cmfs(treatment, &effects, site);
        cmfs.weaken_to(self.relevance(treatment, site).unwrap_or(1.0));
        let (units, significance) = (treatment.extent_at(site).0, effect::significance(&effects));
        Offer { index, units, cmfs, significance, is_ready, is_barred }
    }

    /// What the catalogue's price of one treatment comes to at a site.
    pub fn first_cost(&self, index: usize, site: &Site) -> f64 {
        self.catalogue.treatments[index].extent_at(site).0 * self.unit_costs[index].first
    }

    fn price(&self, site: &Site, offers: &[&Offer]) -> Package {
        let total = |part: fn(&UnitCosts) -> f64| -> f64 {
            offers.iter().map(|offer| offer.units * part(&self.unit_costs[offer.index])).sum()
        };
        let cmfs = Cmfs::joint(offers.iter().map(|offer| &offer.cmfs));
        let (upkeep_per_year, residual) = (total(|unit| unit.upkeep_per_year), total(|unit| unit.residual));
        let savings = |cmfs: BySeverity, dollars: BySeverity| {
            self.annuity
                * (0..cmfs.len()).map(|at| site.crashes[at] * (1.0 - cmfs[at]) * dollars[at]).sum::<f64>()
        };
        let net = |savings: f64| rounded(savings - upkeep_per_year * self.annuity + residual, 2);
        let [benefit, worst, best] =
            [cmfs.estimate, cmfs.worst, cmfs.best].map(|cmfs| net(savings(cmfs, self.crash_dollars)));
        let mut k_as_a = self.crash_dollars;
        k_as_a[Severity::K as usize] = k_as_a[Severity::A as usize];
        let cost = total(|unit| unit.with_renewals).round().max(1.0);
        let is_barred = site.is_held() || offers.iter().any(|offer| offer.is_barred);
        let weakest = offers.iter().map(|offer| offer.significance).min();
        Package {
            treatments: offers.iter().map(|offer| offer.index).collect(),
            first_cost: total(|unit| unit.first).round(),
            cost,
            benefit,
            savings: savings(cmfs.estimate, self.crash_dollars),
            benefit_k_as_a: net(savings(cmfs.estimate, k_as_a)),
            is_ready: offers.iter().all(|offer| offer.is_ready),
            benefit_range: [worst.min(benefit), best.max(benefit)],
            upkeep_per_year,
            cmfs: cmfs.estimate,
            significance: weakest.unwrap_or(Significance::Unknown),
            pays: benefit > cost * self.settings.min_bc_ratio && !is_barred,
            is_barred,
            is_complete: true,
            is_required: false,
            residual,
        }
    }

    pub fn members<'a>(&'a self, package: &'a Package) -> impl Iterator<Item = &'a Treatment> {
        package.treatments.iter().map(|&index| &self.catalogue.treatments[index])
    }

    pub fn verdict_on(&self, site: &Site, package: &Package) -> Option<Verdict> {
        let refusal = || {
            self.members(package)
                .find_map(|treatment| self.catalogue.refusal_of(treatment, &site.orders))?
                .verdict
        };
        if package.is_required { Some(Verdict::Require) } else { refusal() }
    }

    /// The treatments' IDs, joined by `+`.
    pub fn id(&self, package: &Package) -> String {
        self.members(package).map(|treatment| treatment.id.as_str()).collect::<Vec<_>>().join("+")
    }

    pub fn name(&self, package: &Package) -> String {
        self.members(package).map(|treatment| treatment.name.as_str()).collect::<Vec<_>>().join(" + ")
    }

    /// The kinds of contract that build it, that of its dearest treatment first.
    pub fn trades(&self, package: &Package) -> Vec<String> {
        let mut members = package.treatments.clone();
        members.sort_by(|&a, &b| self.unit_costs[b].first.total_cmp(&self.unit_costs[a].first));
        let mut trades: Vec<String> = Vec::new();
        for Treatment { trade, group, id, .. } in
            members.into_iter().map(|index| &self.catalogue.treatments[index])
        {
            let trade = trade.as_ref().or(group.as_ref()).unwrap_or(id).replace('_', " ");
            if !trades.contains(&trade) {
                trades.push(trade);
            }
        }
        trades
    }

    /// What to look at before building, as sentences.
    pub fn field_checks(&self, site: &Site, package: &Package) -> Vec<String> {
        let doubts = self.members(package).filter_map(|treatment| treatment.fit(site));
        let mut checks = doubts.reduce(|all, more| all.and(more)).unwrap_or_default().sentences();
        if site.suspect().is_some() {
            let words = if package.is_required {
                "Its crash record is suspect."
            } else {
                "It cannot be selected while its crash record is suspect."
            };
            checks.insert(0, words.into());
        }
        checks.splice(0..0, site.needs_look.clone());
        if self.members(package).any(|treatment| self.grounds(treatment, site) < Grounds::CrashesOrRisks) {
            checks.push("Neither its recorded crashes nor a known risk factor calls for this work, so confirm the need.".into());
        }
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
