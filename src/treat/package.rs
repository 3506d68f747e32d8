//! Work at one site, with its price and its worth.

use super::{effect::Significance, site::Site};
use crate::base::numeric::rounded;
use crate::base::severity::{BySeverity, Severity};
use crate::settings::treatment::BudgetBasis;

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
    /// The part of the benefit that is crash costs.
    pub savings: f64,
    /// The benefit if a death is valued as a serious injury.
    pub benefit_k_as_a: f64,
    /// The benefit with every effect at its worst, and at its best.
    pub benefit_range: [f64; 2],
    pub upkeep_per_year: f64,
    pub cmfs: BySeverity,
    pub significance: Significance,
    /// The data confirm all that it needs.
    pub is_ready: bool,
    /// Its ratio is high enough for the program, and nothing bars it.
    pub pays: bool,
    /// A decision, a suspect record or the need for a look keeps it out of the program.
    pub is_barred: bool,
    /// It has all the signs that its curve needs.
    pub is_complete: bool,
    pub is_required: bool,
    /// The part of the benefit that is unused life.
    pub residual: f64,
}

impl Package {
    pub fn can_be_chosen(&self) -> bool {
        self.pays && self.is_complete
    }

    /// What it takes from the budget.
    pub fn charge(&self, basis: BudgetBasis) -> f64 {
        if basis == BudgetBasis::FirstCost { self.first_cost.max(1.0) } else { self.cost }
    }

    /// Puts the agency's own cost to build in place of the catalogue's.
    pub fn reprice(&mut self, first_cost: f64) {
        let times = first_cost / self.first_cost.max(1.0);
        let gain = self.residual * (times - 1.0);
        (self.first_cost, self.cost, self.residual) =
            (first_cost.round(), (self.cost * times).round().max(1.0), self.residual + gain);
        for benefit in
            [&mut self.benefit, &mut self.benefit_k_as_a].into_iter().chain(&mut self.benefit_range)
        {
            *benefit = rounded(*benefit + gain, 2);
        }
    }

    pub fn readiness(&self) -> &'static str {
        if self.is_ready { "ready" } else { "conditional" }
    }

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

    /// The ratio if a death is valued as a serious injury.
    pub fn bc_ratio_k_as_a(&self) -> f64 {
        self.benefit_k_as_a / self.cost
    }

    /// A year, of all severities.
    pub fn crashes_saved(&self, site: &Site) -> f64 {
        Severity::ALL.into_iter().map(|severity| self.saved(site, severity)).sum()
    }

    /// Fatal and serious crashes a year.
    pub fn severe_saved(&self, site: &Site) -> f64 {
        let severe = Severity::ALL.into_iter().filter(|severity| severity.is_severe());
        severe.map(|severity| self.saved(site, severity)).sum()
    }

    fn saved(&self, site: &Site, severity: Severity) -> f64 {
        site.crashes[severity as usize] * (1.0 - self.cmfs[severity as usize])
    }
}
