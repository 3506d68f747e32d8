//! The greatest value for a budget, with at most one option a site: the multiple-choice knapsack.
//!
//! Taking upgrades in order of value per dollar until the money runs out is nearly right. An exact search
//! then changes one site at a time, those nearest that margin first, and drops every partial plan whose
//! bound cannot beat the best one found. This is the expanding-core method of Pisinger.

/// Partial plans kept at once, and made in all, before the search stops and states its gap.
const MAX_PLANS: usize = 400_000;
const MAX_WORK: usize = 30_000_000;

/// Whole dollars and whole cents, so that sums are exact.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Choice {
    pub cost: i64,
    pub value: i64,
}

#[derive(Debug)]
pub struct Solution {
    /// For each site, the place of its chosen option.
    pub chosen: Vec<Option<usize>>,
    /// No plan is worth more than this much above the chosen one. Zero proves it the best.
    pub gap: i64,
}

/// A step along a site's upper hull.
#[derive(Debug, Clone, Copy)]
pub struct Upgrade {
    pub site: usize,
    pub from: Option<usize>,
    pub to: usize,
    pub added: Choice,
}

impl Choice {
    fn minus(self, other: Self) -> Self {
        Self { cost: self.cost - other.cost, value: self.value - other.value }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { cost: self.cost + other.cost, value: self.value + other.value }
    }

    pub fn slope(self) -> f64 {
        self.value as f64 / self.cost as f64
    }
}

pub fn option(options: &[Choice], place: Option<usize>) -> Choice {
    place.map_or(Choice::default(), |place| options[place])
}

/// Upgrades by falling value per dollar. Any first few of them are the best plan for what they cost.
/// Every cost must be above zero.
pub fn upgrades(sites: &[Vec<Choice>], budget: i64) -> Vec<Upgrade> {
    let mut upgrades = vec![];
    for (site, options) in sites.iter().enumerate() {
        let (mut from, mut last_slope) = (None, f64::INFINITY);
        loop {
            let steps = (0..options.len())
                .filter(|&to| options[to].cost <= budget)
                .map(|to| Upgrade { site, from, to, added: options[to].minus(option(options, from)) })
                .filter(|step| step.added.cost > 0 && step.added.value > 0);
            let steepest = |a: &Upgrade, b: &Upgrade| {
                a.added.slope().total_cmp(&b.added.slope()).then(b.added.cost.cmp(&a.added.cost))
            };
            let Some(step) = steps.rev().max_by(steepest) else { break };
            // Rounding must not put a site's later step before its earlier one.
            last_slope = last_slope.min(step.added.slope());
            upgrades.push((last_slope, step));
            from = Some(step.to);
        }
    }
    upgrades.sort_by(|a, b| b.0.total_cmp(&a.0));
    upgrades.into_iter().map(|(_, step)| step).collect()
}

pub fn solve(sites: &[Vec<Choice>], budget: i64) -> Solution {
    let upgrades = upgrades(sites, budget);
    let mut chosen = vec![None; sites.len()];
    let mut total = Choice::default();
    let mut margin = None;
    for (place, step) in upgrades.iter().enumerate() {
        if total.cost + step.added.cost > budget {
            margin = Some(place);
            break;
        }
        (chosen[step.site], total) = (Some(step.to), total.plus(step.added));
    }
    let Some(margin) = margin else { return Solution { chosen, gap: 0 } };
    let margin_slope = upgrades[margin].added.slope();
    let mut search =
        Search { sites, budget, start: chosen.clone(), start_total: total, margin_slope, changes: vec![] };
    // Filling up with whatever still fits gives the search a good plan to beat.
    for step in &upgrades[margin..] {
        if chosen[step.site] == step.from && total.cost + step.added.cost <= budget {
            (chosen[step.site], total) = (Some(step.to), total.plus(step.added));
        }
    }
    let (better, gap) = search.run(total.value);
    Solution { chosen: better.unwrap_or(chosen), gap }
}

/// The starting plan with a chain of changes.
#[derive(Clone, Copy)]
struct Plan {
    total: Choice,
    last_change: Option<u32>,
}

struct Change {
    earlier: Option<u32>,
    site: u32,
    to: Option<u16>,
}

/// What changing one site can do: the most that a dollar more gains, and the least that a dollar less loses.
#[derive(Clone, Copy)]
struct Rates {
    gain: f64,
    loss: f64,
}

struct Search<'a> {
    sites: &'a [Vec<Choice>],
    budget: i64,
    start: Vec<Option<usize>>,
    start_total: Choice,
    margin_slope: f64,
    changes: Vec<Change>,
}

impl Search<'_> {
    /// The site's other options, each with its difference from the starting one.
    fn moves(&self, site: usize) -> Vec<(Option<usize>, Choice)> {
        let (options, start) = (&self.sites[site], self.start[site]);
        let others = (0..options.len()).filter(|&to| options[to].cost <= self.budget).map(Some).chain([None]);
        let moves = others.map(|to| (to, option(options, to).minus(option(options, start))));
        moves.filter(|(_, change)| change.cost < 0 || change.value > 0).collect()
    }

    fn rates(&self, site: usize) -> Rates {
        self.moves(site).iter().fold(Rates { gain: 0.0, loss: f64::INFINITY }, |rates, (_, change)| {
            if change.cost > 0 {
                Rates { gain: rates.gain.max(change.slope()), ..rates }
            } else {
                Rates { loss: rates.loss.min(change.slope()), ..rates }
            }
        })
    }

    /// The most that a plan could be worth once the sites with these rates have been changed.
    fn bound(&self, plan: &Plan, rates: Rates) -> f64 {
        let spare = (self.budget - plan.total.cost) as f64;
        plan.total.value as f64 + spare * if spare >= 0.0 { rates.gain } else { rates.loss }
    }

    /// A plan worth more than `to_beat`, if there is one, and the gap that is left.
    fn run(&mut self, mut to_beat: i64) -> (Option<Vec<Option<usize>>>, i64) {
        let slope = self.margin_slope;
        let mut order: Vec<(usize, Rates)> =
            (0..self.sites.len()).map(|site| (site, self.rates(site))).collect();
        let distance = |rates: &Rates| (slope - rates.gain).min(rates.loss - slope);
        order.sort_by(|a, b| distance(&a.1).total_cmp(&distance(&b.1)));
        let mut later = vec![Rates { gain: 0.0, loss: f64::INFINITY }; order.len() + 1];
        for (place, (_, rates)) in order.iter().enumerate().rev() {
            later[place] = Rates {
                gain: rates.gain.max(later[place + 1].gain),
                loss: rates.loss.min(later[place + 1].loss),
            };
        }
        let mut plans = vec![Plan { total: self.start_total, last_change: None }];
        let ceiling = self.bound(&plans[0], Rates { gain: slope, loss: slope });
        let (mut best, mut work, mut open_bound) = (None, 0, f64::MIN);
        for (place, &(site, _)) in order.iter().enumerate() {
            if plans.is_empty() || plans.len() > MAX_PLANS || work > MAX_WORK {
                open_bound = plans.iter().map(|plan| self.bound(plan, later[place])).fold(f64::MIN, f64::max);
                break;
            }
            // A move that alone gives up more than the whole gap is in no better plan.
            let mut moves = self.moves(site);
            moves.retain(|(_, by)| ceiling + by.value as f64 - slope * by.cost as f64 > to_beat as f64 + 0.5);
            work += plans.len() * (moves.len() + 1);
            if !moves.is_empty() {
                plans = self.branch(&plans, site, &moves, later[place + 1], to_beat);
            }
            let affordable = plans.iter().rev().find(|plan| plan.total.cost <= self.budget);
            if let Some(plan) = affordable.filter(|plan| plan.total.value > to_beat) {
                (to_beat, best) = (plan.total.value, Some(*plan));
            }
            plans.retain(|plan| self.bound(plan, later[place + 1]) > to_beat as f64 + 0.5);
        }
        (best.map(|plan| self.replay(plan)), (open_bound - to_beat as f64).max(0.0).ceil() as i64)
    }

    /// Every plan with and without each move, by rising cost and value.
    fn branch(
        &mut self,
        plans: &[Plan],
        site: usize,
        moves: &[(Option<usize>, Choice)],
        later: Rates,
        to_beat: i64,
    ) -> Vec<Plan> {
        let mut branches: Vec<(Plan, Option<Option<usize>>)> =
            plans.iter().map(|&plan| (plan, None)).collect();
        for &(to, by) in moves {
            let moved = plans.iter().map(|plan| Plan { total: plan.total.plus(by), ..*plan });
            branches.extend(
                moved
                    .filter(|plan| self.bound(plan, later) > to_beat as f64 + 0.5)
                    .map(|plan| (plan, Some(to))),
            );
        }
        branches.sort_by_key(|(plan, _)| (plan.total.cost, -plan.total.value));
        let mut kept: Vec<Plan> = vec![];
        for (mut plan, change) in branches {
            if kept.last().is_some_and(|cheaper| cheaper.total.value >= plan.total.value) {
                continue;
            }
            if let Some(to) = change {
                let earlier = plan.last_change.replace(self.changes.len() as u32);
                self.changes.push(Change { earlier, site: site as u32, to: to.map(|to| to as u16) });
            }
            kept.push(plan);
        }
        kept
    }

    fn replay(&self, plan: Plan) -> Vec<Option<usize>> {
        let mut chosen = self.start.clone();
        let mut next = plan.last_change;
        while let Some(change) = next.map(|index| &self.changes[index as usize]) {
            chosen[change.site as usize] = change.to.map(usize::from);
            next = change.earlier;
        }
        chosen
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    /// `noise` sets how far values stray from a straight line in cost; near zero is the hard case.
    fn sites(random: &mut ChaCha8Rng, count: usize, max_cost: i64, noise: i64) -> Vec<Vec<Choice>> {
        let site = |_| {
            let options = 0..random.random_range(0..5);
            let choice = |_| {
                let cost = random.random_range(1..=max_cost);
                Choice { cost, value: cost * 3 + random.random_range(-noise..=noise) }
            };
            options.map(choice).collect()
        };
        (0..count).map(site).collect()
    }

    fn total(sites: &[Vec<Choice>], solution: &Solution) -> Choice {
        sites
            .iter()
            .zip(&solution.chosen)
            .fold(Choice::default(), |sum, (site, &at)| sum.plus(option(site, at)))
    }

    fn exhaustive(sites: &[Vec<Choice>], budget: i64) -> i64 {
        let Some((first, rest)) = sites.split_first() else { return 0 };
        let affordable = first.iter().filter(|choice| choice.cost <= budget);
        affordable
            .map(|c| c.value + exhaustive(rest, budget - c.cost))
            .fold(exhaustive(rest, budget), i64::max)
    }

    #[test]
    fn equals_exhaustive_search() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for case in 0..3000 {
            let sites =
                sites(&mut random, case % 10, [6, 100, 100_000][case % 3], [0, 2, 50, 90_000][case % 4]);
            let budget = random.random_range(0..=[25, 400, 400_000][case % 3]);
            let solution = solve(&sites, budget);
            let total = total(&sites, &solution);
            assert!(total.cost <= budget);
            assert_eq!((total.value, solution.gap), (exhaustive(&sites, budget), 0), "case {case}");
        }
    }

    #[test]
    fn equals_a_table_over_every_dollar() {
        let mut random = ChaCha8Rng::seed_from_u64(2);
        for noise in [1, 20, 400] {
            let (sites, budget) = (sites(&mut random, 400, 300, noise), 9_000);
            let table = sites.iter().fold(vec![0; budget + 1], |best, options| {
                let with =
                    |spent: usize, c: &Choice| Some(best[spent.checked_sub(c.cost as usize)?] + c.value);
                (0..=budget)
                    .map(|spent| options.iter().filter_map(|c| with(spent, c)).fold(best[spent], i64::max))
                    .collect()
            });
            assert_eq!(total(&sites, &solve(&sites, budget as i64)).value, table[budget]);
        }
    }

    #[test]
    fn proves_a_plan_for_fifty_thousand_sites() {
        let sites = sites(&mut ChaCha8Rng::seed_from_u64(3), 50_000, 200_000, 500_000);
        let solution = solve(&sites, 500_000_000);
        assert!(total(&sites, &solution).cost <= 500_000_000);
        assert_eq!(solution.gap, 0);
    }

    #[test]
    fn states_a_gap_that_covers_the_best_plan_when_it_gives_up() {
        // Even costs at one rate never fill an odd budget, so no bound can close.
        let mut random = ChaCha8Rng::seed_from_u64(4);
        let costs: Vec<i64> = (0..60).map(|_| 2 * random.random_range(1_000_000..9_000_000)).collect();
        let sites: Vec<_> = costs.iter().map(|&cost| vec![Choice { cost, value: cost * 3 }]).collect();
        let reachable: i64 = costs.iter().step_by(2).sum();
        let solution = solve(&sites, reachable + 1);
        let total = total(&sites, &solution);
        assert!(solution.gap > 0 && total.cost <= reachable && total.value + solution.gap >= reachable * 3);
    }
}
