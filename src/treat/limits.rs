//! The most that may be spent in all and in each area, in whole dollars.

use super::budget::{self, Choice};

pub const UNLIMITED: i64 = i64::MAX;

#[derive(Debug, Clone)]
pub struct Limits {
    pub total: i64,
    pub of_areas: Vec<i64>,
    /// For each site, its place in `of_areas`.
    pub area_of: Vec<usize>,
}

impl Limits {
    /// What a plan spends in each area.
    pub fn spending(&self, sites: &[Vec<Choice>], chosen: &[Option<usize>]) -> Vec<i64> {
        let mut spent = vec![0; self.of_areas.len()];
        for ((options, &place), &area) in sites.iter().zip(chosen).zip(&self.area_of) {
            spent[area] += budget::option(options, place).cost;
        }
        spent
    }

    pub fn allow(&self, sites: &[Vec<Choice>], chosen: &[Option<usize>]) -> bool {
        let spent = self.spending(sites, chosen);
        spent.iter().sum::<i64>() <= self.total
            && spent.iter().zip(&self.of_areas).all(|(spent, most)| spent <= most)
    }

    /// The plan that buys the best value for money first, which is nearly the best.
    pub fn fill(&self, sites: &[Vec<Choice>]) -> Vec<Option<usize>> {
        let (mut left, mut left_in, mut chosen) =
            (self.total, self.of_areas.clone(), vec![None; sites.len()]);
        for step in budget::upgrades(sites, self.total) {
            let left_here = &mut left_in[self.area_of[step.site]];
            if chosen[step.site] == step.from && step.added.cost <= left.min(*left_here) {
                (left, *left_here, chosen[step.site]) =
                    (left - step.added.cost, *left_here - step.added.cost, Some(step.to));
            }
        }
        chosen
    }
}
