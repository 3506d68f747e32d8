//! Bundles like work nearby into contracts, since nobody bids on one curve's signs.

use serde::Serialize;

use super::{appraise::Appraiser, package::Package, site::Site};
use crate::base::ground::{self, FEET_PER_MILE, LonLat};

#[derive(Serialize)]
pub struct Contract {
    /// From 1, by the rank of its best project.
    pub number: usize,
    /// Its kinds of work, the first one's first.
    pub trades: Vec<String>,
    /// The ranks of its projects.
    pub projects: Vec<usize>,
    pub first_cost: f64,
    pub cost: f64,
    pub benefit: f64,
    /// The road of its best project.
    pub around: Option<String>,
    #[serde(skip)]
    centre: Option<LonLat>,
}

impl Contract {
    /// Sites from a table have no place, and count as together.
    fn miles_from(&self, other: &Self) -> f64 {
        self.centre.zip(other.centre).map_or(0.0, |(a, b)| ground::distance_ft(a, b) / FEET_PER_MILE)
    }

    fn absorb(&mut self, other: Self) {
        let fresh: Vec<String> =
            other.trades.into_iter().filter(|trade| !self.trades.contains(trade)).collect();
        self.trades.extend(fresh);
        self.projects.extend(other.projects);
        self.first_cost += other.first_cost;
        self.cost += other.cost;
        self.benefit += other.benefit;
    }
}

/// `projects` come in rank order. Only a whole program that is under the least sum makes a smaller contract.
pub fn bundle<'p>(
    projects: impl Iterator<Item = (&'p Site, &'p Package)>,
    appraiser: &Appraiser,
) -> Vec<Contract> {
    let settings = &appraiser.settings;
    let mut contracts: Vec<Contract> = Vec::new();
    for ((site, package), rank) in projects.zip(1..) {
        let place = site.place.as_ref();
        let alone = Contract {
            number: 0,
            trades: appraiser.trades(package),
            projects: vec![rank],
            first_cost: package.first_cost,
            cost: package.cost,
            benefit: package.benefit,
            around: place.map(|place| place.description.clone()),
            centre: place.and_then(|place| place.line.get(place.line.len() / 2).copied()),
        };
        let is_near = |contract: &&mut Contract| {
            contract.trades[0] == alone.trades[0] && contract.miles_from(&alone) <= settings.contract_reach_mi
        };
        match contracts.iter_mut().find(is_near) {
            Some(contract) => contract.absorb(alone),
            None => contracts.push(alone),
        }
    }
    // A small one joins the nearest of its trade, or else the nearest of any.
    while contracts.len() > 1
        && let Some(small) =
            contracts.iter().rposition(|contract| contract.first_cost < settings.min_contract)
    {
        let small = contracts.remove(small);
        let order =
            |contract: &Contract| (contract.trades[0] != small.trades[0], contract.miles_from(&small));
        let nearest =
            contracts.iter_mut().reduce(|best, other| if order(other) < order(best) { other } else { best });
        if let Some(nearest) = nearest {
            nearest.absorb(small);
        }
    }
    contracts.iter_mut().for_each(|contract| contract.projects.sort_unstable());
    contracts.sort_by_key(|contract| contract.projects[0]);
    contracts.iter_mut().zip(1..).for_each(|(contract, number)| contract.number = number);
    contracts
}
