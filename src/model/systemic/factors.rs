//! Tests which features of one list's sites are over-represented in the focus crashes, and counts them on every site.

use rayon::prelude::*;
use serde::Serialize;

use super::features;
use crate::base::attribute::Attribute;
use crate::base::field::listed;
use crate::base::id::{ById, Ids, SiteId};
use crate::base::numeric::rounded;
use crate::join::Roads;
use crate::settings::systemic_model::{Candidate, Candidates, Feature};
use crate::sites::{Site, SiteKind, SiteSet};
use crate::stats::rate_ratio::{Stratum, pooled};

/// Each band of traffic doubles the last, and the first holds sites without any.
const BANDS: usize = 21;
/// Sites are added up in lots of this many, so that the sums do not depend on the threads.
const LOT: usize = 8192;

/// A site that is tested: its miles or 1, and its focus crashes.
pub type Exposure = (f64, usize);

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum FactorBasis {
    Local,
    /// The crashes are too few to test.
    Published,
}

#[derive(Serialize)]
pub struct Factors {
    pub basis: FactorBasis,
    pub crashes: usize,
    /// Those whose feature is known anywhere.
    pub factors: Vec<Factor>,
    /// One bit for each factor in use.
    #[serde(skip)]
    masks: ById<SiteId, u16>,
}

#[derive(Serialize)]
pub struct Factor {
    pub name: String,
    pub label: String,
    pub is_used: bool,
    #[serde(skip)]
    pub is_of_traffic: bool,
    /// Of the tested miles or sites on which the feature is known, and of their crashes.
    exposure_pct: Option<f64>,
    crashes_pct: Option<f64>,
    /// The crash rate with it over the rate without, at like traffic, and its 95% interval.
    ratio: Option<f64>,
    interval: Option<[f64; 2]>,
}

impl Factors {
    pub fn are_local(&self) -> bool {
        self.basis == FactorBasis::Local
    }

    /// `exposure` is `None` for a site outside the focus.
    pub fn new(
        roads: &Roads,
        sites: &SiteSet,
        candidates: &Candidates,
        min_crashes: usize,
        exposure: impl Fn(Site) -> Option<Exposure> + Sync,
    ) -> Self {
        let value = |site, feature| features::value(roads, sites.kind, site, feature);
        let traffic = if sites.kind == SiteKind::Intersection {
            Feature::AadtMajor
        } else {
            Feature::Road(Attribute::Aadt)
        };
        let candidates: Vec<(&String, &Candidate)> = candidates.iter().collect();
        let mut masks = vec![0_u16; sites.len()];
        let of_lot = |(lot, masks): (usize, &mut [u16])| {
            let (mut tables, mut known) = (vec![[Stratum::default(); BANDS]; candidates.len()], 0_u16);
            let described = Ids::<SiteId>::new(lot * LOT..lot * LOT + masks.len()).iter().map(|id| {
                let (site, tested) = (sites.get(id), exposure(sites.get(id)));
                let band = |aadt: f64| ((aadt as u32).max(2).ilog2() as usize).min(BANDS - 1);
                (site, tested, tested.and_then(|_| value(site, traffic)).map_or(0, band))
            });
            let described: Vec<(Site, Option<Exposure>, usize)> = described.collect();
            for (bit, ((_, candidate), strata)) in candidates.iter().zip(&mut tables).enumerate() {
                for (&(site, tested, band), mask) in described.iter().zip(&mut *masks) {
                    let Some(has) = value(site, candidate.of).map(|value| candidate.holds(value)) else {
                        continue;
                    };
                    (known, *mask) = (known | 1 << bit, *mask | u16::from(has) << bit);
                    if let Some((exposure, crashes)) = tested {
                        let stratum = &mut strata[if candidate.of.is_traffic() { 0 } else { band }];
                        stratum.exposures[usize::from(has)] += exposure;
                        stratum.crashes[usize::from(has)] += crashes as f64;
                    }
                }
            }
            (
                tables,
                known,
                described.iter().filter_map(|(_, tested, _)| Some(tested.as_ref()?.1)).sum::<usize>(),
            )
        };
        let lots: Vec<_> = masks.par_chunks_mut(LOT).enumerate().map(of_lot).collect();
        let (known, crashes) = lots.iter().fold((0, 0), |all, lot| (all.0 | lot.1, all.1 + lot.2));
        let is_local = crashes >= min_crashes;

        let (mut factors, mut used_bits) = (Vec::new(), Vec::new());
        for (bit, (name, candidate)) in
            candidates.into_iter().enumerate().filter(|(bit, _)| known >> bit & 1 == 1)
        {
            let band = |band: usize| lots.iter().map(|lot| lot.0[bit][band]).sum();
            let strata: Vec<Stratum> = (0..BANDS).map(band).collect();
            let (whole, test): (Stratum, _) =
                (strata.iter().copied().sum(), pooled(&strata).filter(|_| is_local));
            let percent = |[without, with]: [f64; 2]| {
                Some(rounded(100.0 * with / (without + with), 1)).filter(|pct| pct.is_finite())
            };
            let is_used =
                if is_local { test.is_some_and(|(_, [low, _])| low > 1.0) } else { candidate.published };
            used_bits.extend(is_used.then_some(bit));
            factors.push(Factor {
                name: name.clone(),
                label: candidate.label.clone(),
                is_of_traffic: candidate.of.is_traffic(),
                is_used,
                exposure_pct: percent(whole.exposures),
                crashes_pct: percent(whole.crashes).filter(|_| is_local),
                ratio: test.map(|test| rounded(test.0, 2)),
                interval: test.map(|test| test.1.map(|limit| rounded(limit, 2))),
            });
        }
        let packed =
            |mask: u16| used_bits.iter().enumerate().map(|(place, bit)| (mask >> bit & 1) << place).sum();
        masks.par_iter_mut().for_each(|mask| *mask = packed(*mask));
        Self {
            basis: if is_local { FactorBasis::Local } else { FactorBasis::Published },
            crashes,
            factors,
            masks: masks.into(),
        }
    }

    pub fn count(&self, id: SiteId) -> u32 {
        self.masks[id].count_ones()
    }

    pub fn of(&self, id: SiteId) -> impl Iterator<Item = &Factor> {
        let (mask, used) = (self.masks[id], self.factors.iter().filter(|factor| factor.is_used));
        used.enumerate().filter(move |(place, _)| mask >> place & 1 == 1).map(|(_, factor)| factor)
    }

    /// Comma-separated.
    pub fn names(&self, id: SiteId) -> String {
        listed(self.of(id).map(|factor| factor.name.as_str()))
    }
}
