//! The best plan under a budget for each area and one for them all.
//!
//! Mostly only one of the two kinds of limit binds, and the plain search is exact. Otherwise a dollar gets a price in each
//! area (a Lagrangian relaxation), and any plan is worth a ceiling less what it loses against those prices. Every plan
//! within some loss is then gone through, and the loss is widened until the best plan lies within it.

use std::collections::HashMap;

use super::budget::{self, Choice, Solution};
use super::limits::Limits;

/// Pairs of partial plans that are tried before the search stops and states its gap.
const MAX_WORK: usize = 20_000_000;
/// Shares of the first gap, which are the losses allowed in turn.
const ROUNDS: [f64; 6] = [0.001, 0.004, 0.016, 0.063, 0.25, 1.0];
/// In cents, for rounding.
const SLACK: f64 = 1.0;

pub fn solve(sites: &[Vec<Choice>], limits: &Limits) -> Solution {
    let apart = each_area_alone(sites, limits);
    if limits.allow(sites, &apart.chosen) {
        return apart;
    }
    let together = budget::solve(sites, limits.total);
    if limits.allow(sites, &together.chosen) { together } else { Search::new(sites, limits).run() }
}

fn members(limits: &Limits, area: usize) -> Vec<usize> {
    (0..limits.area_of.len()).filter(|&site| limits.area_of[site] == area).collect()
}

fn each_area_alone(sites: &[Vec<Choice>], limits: &Limits) -> Solution {
    let mut whole = Solution { chosen: vec![None; sites.len()], gap: 0 };
    for (area, &most) in limits.of_areas.iter().enumerate() {
        let members = members(limits, area);
        let own = budget::solve(
            &Vec::from_iter(members.iter().map(|&site| sites[site].clone())),
            most.min(limits.total),
        );
        members.into_iter().zip(own.chosen).for_each(|(site, place)| whole.chosen[site] = place);
        whole.gap += own.gap;
    }
    whole
}

/// The choices at some of the sites.
#[derive(Clone, Copy, Default)]
struct Plan {
    total: Choice,
    loss: f64,
    node: Option<u32>,
}

enum Node {
    Pick { site: usize, place: usize },
    Both(u32, u32),
}

struct Search<'a> {
    sites: &'a [Vec<Choice>],
    limits: &'a Limits,
    /// What the last dollar of the whole budget brings, and that of each area's.
    price: f64,
    area_prices: Vec<f64>,
    nodes: Vec<Node>,
    work: usize,
}

impl<'a> Search<'a> {
    fn new(sites: &'a [Vec<Choice>], limits: &'a Limits) -> Self {
        let (mut left, mut left_in) = (limits.total, limits.of_areas.clone());
        let (mut price, mut area_prices) = (0.0, vec![0.0_f64; left_in.len()]);
        for step in budget::upgrades(sites, limits.total) {
            let area = limits.area_of[step.site];
            let spent = step.added.cost.min(left_in[area]);
            if spent > left {
                price = step.added.slope();
                break;
            }
            if spent < step.added.cost {
                area_prices[area] = area_prices[area].max(step.added.slope());
            }
            (left, left_in[area]) = (left - spent, left_in[area] - spent);
        }
        area_prices.iter_mut().for_each(|own| *own = own.max(price));
        Self { sites, limits, price, area_prices, nodes: Vec::new(), work: 0 }
    }

    fn surplus(&self, site: usize, choice: Choice) -> f64 {
        choice.value as f64 - self.area_prices[self.limits.area_of[site]] * choice.cost as f64
    }

    fn best_surplus(&self, site: usize) -> f64 {
        self.sites[site].iter().map(|&choice| self.surplus(site, choice)).fold(0.0, f64::max)
    }

    /// What the dollars that an area leaves unspent would have brought there, beyond their worth elsewhere.
    fn forgone(&self, area: usize, spent: i64) -> f64 {
        (self.area_prices[area] - self.price) * (self.limits.of_areas[area] - spent) as f64
    }

    fn run(mut self) -> Solution {
        let ceiling = (0..self.sites.len()).map(|site| self.best_surplus(site)).sum::<f64>()
            + (0..self.area_prices.len()).map(|area| self.forgone(area, 0)).sum::<f64>()
            + self.price * self.limits.total as f64;
        let mut chosen = self.limits.fill(self.sites);
        let mut value: i64 = self
            .sites
            .iter()
            .zip(&chosen)
            .map(|(options, &place)| budget::option(options, place).value)
            .sum();
        let first_gap = ceiling - value as f64;
        for share in ROUNDS {
            let allowed = (share * first_gap).min(ceiling - value as f64) + SLACK;
            let Some(plans) = self.plans_within(allowed) else { break };
            if let Some(best) = plans.last().filter(|best| best.total.value > value) {
                (chosen, value) = (self.replay(best), best.total.value);
            }
            if ceiling - value as f64 <= allowed {
                return Solution { chosen, gap: 0 };
            }
        }
        Solution { chosen, gap: (ceiling - value as f64).ceil() as i64 }
    }

    /// By rising cost and value. `None` once the work is too much.
    fn plans_within(&mut self, allowed: f64) -> Option<Vec<Plan>> {
        self.nodes.clear();
        let mut whole = vec![Plan::default()];
        for area in 0..self.area_prices.len() {
            let mut options = Vec::from_iter(
                members(self.limits, area).into_iter().map(|site| self.options(site, allowed)),
            );
            options.sort_by_key(Vec::len);
            let mut plans = vec![Plan::default()];
            for own in options {
                plans =
                    self.merge(&plans, own, self.limits.of_areas[area].min(self.limits.total), allowed)?;
            }
            plans.iter_mut().for_each(|plan| plan.loss += self.forgone(area, plan.total.cost));
            whole = self.merge(&whole, plans, self.limits.total, allowed)?;
        }
        Some(whole)
    }

    /// Those of a site that lose no more than is allowed, doing nothing among them.
    fn options(&mut self, site: usize, allowed: f64) -> Vec<Plan> {
        let best = self.best_surplus(site);
        let mut plans = Vec::from_iter((best <= allowed).then_some(Plan { loss: best, ..Plan::default() }));
        for (place, &total) in self.sites[site].iter().enumerate() {
            let loss = best - self.surplus(site, total);
            if loss <= allowed && total.value > 0 {
                plans.push(Plan { total, loss, node: Some(self.add(Node::Pick { site, place })) });
            }
        }
        plans
    }

    fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    /// Each pair that keeps to the limit and the loss, but for those that another beats for less.
    fn merge(
        &mut self,
        plans: &[Plan],
        mut others: Vec<Plan>,
        limit: i64,
        allowed: f64,
    ) -> Option<Vec<Plan>> {
        others.sort_by(|a, b| a.loss.total_cmp(&b.loss));
        let mut best_at: HashMap<i64, (i64, usize, usize)> = HashMap::new();
        for (first, plan) in plans.iter().enumerate() {
            for (second, other) in
                others.iter().enumerate().take_while(|(_, other)| plan.loss + other.loss <= allowed)
            {
                let total = plan.total.plus(other.total);
                if total.cost <= limit {
                    let best = best_at.entry(total.cost).or_insert((total.value, first, second));
                    *best = (*best).max((total.value, first, second));
                }
                self.work += 1;
            }
            if self.work > MAX_WORK {
                return None;
            }
        }
        let mut pairs = Vec::from_iter(best_at);
        pairs.sort_unstable();
        let mut kept: Vec<Plan> = Vec::new();
        for (cost, (value, first, second)) in pairs {
            if kept.last().is_none_or(|cheaper| cheaper.total.value < value) {
                let (a, b) = (plans[first], others[second]);
                let node = a.node.zip(b.node).map(|(a, b)| self.add(Node::Both(a, b))).or(a.node).or(b.node);
                kept.push(Plan { total: Choice { cost, value }, loss: a.loss + b.loss, node });
            }
        }
        Some(kept)
    }

    fn replay(&self, plan: &Plan) -> Vec<Option<usize>> {
        let (mut chosen, mut waiting) = (vec![None; self.sites.len()], Vec::from_iter(plan.node));
        while let Some(node) = waiting.pop() {
            match self.nodes[node as usize] {
                Node::Pick { site, place } => chosen[site] = Some(place),
                Node::Both(a, b) => waiting.extend([a, b]),
            }
        }
        chosen
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    fn exhaustive(sites: &[Vec<Choice>], limits: &Limits, chosen: &mut Vec<Option<usize>>) -> i64 {
        let Some(options) = sites.get(chosen.len()) else {
            return if limits.allow(sites, chosen) { value(sites, chosen) } else { 0 };
        };
        let mut best = 0;
        for place in (0..options.len()).map(Some).chain([None]) {
            chosen.push(place);
            best = best.max(exhaustive(sites, limits, chosen));
            chosen.pop();
        }
        best
    }

    fn value(sites: &[Vec<Choice>], chosen: &[Option<usize>]) -> i64 {
        sites.iter().zip(chosen).map(|(options, &place)| budget::option(options, place).value).sum()
    }

    #[test]
    fn plans_under_both_kinds_of_limit_match_exhaustive_search() {
        let (mut rng, mut searched) = (rand_chacha::ChaCha8Rng::seed_from_u64(26), 0);
        for _ in 0..600 {
            let mut choice = || Choice { cost: rng.random_range(1..60), value: rng.random_range(0..9000) };
            let sites = Vec::from_iter((0..7).map(|site| Vec::from_iter((0..=site % 3).map(|_| choice()))));
            let limits = Limits {
                total: rng.random_range(40..130),
                of_areas: vec![
                    rng.random_range(0..70),
                    rng.random_range(0..70),
                    crate::treat::limits::UNLIMITED,
                ],
                area_of: (0..7).map(|_| rng.random_range(0..3)).collect(),
            };
            let solution = solve(&sites, &limits);
            assert!(limits.allow(&sites, &solution.chosen));
            assert_eq!(
                (value(&sites, &solution.chosen), solution.gap),
                (exhaustive(&sites, &limits, &mut vec![]), 0)
            );
            let simple = [each_area_alone(&sites, &limits), budget::solve(&sites, limits.total)];
            searched += usize::from(simple.iter().all(|plan| !limits.allow(&sites, &plan.chosen)));
        }
        assert!(searched > 100, "only {searched} cases had both kinds of limit bind");
    }
}
