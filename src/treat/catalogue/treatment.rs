//! A treatment, whether it fits a site, and what must be checked in the field where the data is silent.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use crate::settings::ranges::positive;
use crate::sites::SiteKind;
use crate::treat::crash_type::CrashType;
use crate::treat::effect::Effect;
use crate::treat::site::{Fact, OpenSlopes, Site};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Per {
    #[default]
    Site,
    Mile,
    /// A mile of one side.
    SideMile,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Dollars {
    pub amount: f64,
    pub year: u32,
    /// It follows construction costs, and leaves out mobilization, contingency and design.
    pub is_bid: bool,
}

/// What a bid form would count in one site or mile of a treatment.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PayItem {
    pub unit: String,
    #[serde(deserialize_with = "positive")]
    pub quantity: f64,
    /// A curve takes one for each of its chevrons' places.
    #[serde(default)]
    spaced: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Treatment {
    pub id: String,
    pub name: String,
    pub source: String,
    pub enabled: bool,
    /// Not offered until a later catalogue names it.
    pub is_superseded: bool,
    pub sites: Vec<SiteKind>,
    /// The kind of contract that builds it.
    pub trade: Option<String>,
    /// A package holds at most one treatment of a group.
    pub group: Option<String>,
    pub per: Per,
    pub cost: Dollars,
    pub upkeep_per_year: Option<Dollars>,
    pub life_years: u32,
    pub effects: Vec<Effect>,
    /// The crashes that it is for, the main type first. Empty means all.
    pub aims_at: Vec<CrashType>,
    pub pay_item: Option<PayItem>,
    /// Its effect is the site's own, from the offsets of its cable.
    pub moves_cable: bool,
    /// It is built only along the slopes that have no rail, and acts only there.
    pub on_unshielded_slopes: bool,
    pub needs: BTreeMap<Fact, Need>,
    /// What an inventory would call the result, if not its own ID.
    pub adds: Vec<String>,
    /// Something that must be there already.
    pub improves: Option<String>,
    /// Offered only where the inventory says that it is missing.
    pub usually_present: bool,
    pub check: Option<String>,
}

/// The values of a fact at which a treatment applies, ends included.
#[derive(Debug, Clone, Copy, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Need {
    min: Option<f64>,
    max: Option<f64>,
    /// The treatment is not offered on trust: the data must show the fact.
    known: bool,
}

impl Need {
    pub fn is_impossible(&self) -> bool {
        let (min, max) = (self.min.unwrap_or(f64::MIN), self.max.unwrap_or(f64::MAX));
        min.is_nan() || max.is_nan() || min > max
    }

    fn is_met_by(&self, value: f64) -> bool {
        self.min.is_none_or(|min| value >= min - 1e-6) && self.max.is_none_or(|max| value <= max + 1e-6)
    }

    /// Whether some value meets both needs.
    fn overlaps(&self, other: &Self) -> bool {
        let is_below = |a: &Self, b: &Self| a.max.zip(b.min).is_some_and(|(max, min)| max < min);
        !is_below(self, other) && !is_below(other, self)
    }

    /// The values that meet both needs.
    fn and(self, other: Self) -> Self {
        let min = self.min.into_iter().chain(other.min).reduce(f64::max);
        Self { min, max: self.max.into_iter().chain(other.max).reduce(f64::min), ..self }
    }

    /// A clause such as "the lanes are at least 10 ft wide".
    fn clause(&self, fact: Fact) -> String {
        let (_, clause, denial) = fact.words();
        let values = match (denial, self.min, self.max) {
            (Some(_), Some(_), _) => return clause.into(),
            (Some(denial), ..) => return denial.into(),
            (_, Some(min), Some(max)) => format!("{min} to {max}"),
            (_, Some(min), None) => format!("at least {min}"),
            (_, None, max) => format!("at most {}", max.unwrap_or(f64::INFINITY)),
        };
        clause.replace("{}", &values)
    }
}

/// What the data leaves open about work at a site.
#[derive(Default)]
pub struct Doubts {
    unknown: BTreeMap<Fact, Need>,
    met_in_part: BTreeMap<Fact, Need>,
    /// Work that must be there first, and is not known to be.
    bases: BTreeSet<String>,
    may_be_in_place: bool,
}

impl Doubts {
    /// The doubts about both pieces of work, with one need for each fact.
    pub fn and(mut self, other: Self) -> Self {
        for (ours, theirs) in [(&mut self.unknown, other.unknown), (&mut self.met_in_part, other.met_in_part)]
        {
            for (fact, need) in theirs {
                ours.entry(fact).and_modify(|held| *held = held.and(need)).or_insert(need);
            }
        }
        self.bases.extend(other.bases);
        self.may_be_in_place |= other.may_be_in_place;
        self
    }

    /// Whether the data leave open that it can be built at all.
    pub fn are_conditions(&self) -> bool {
        !(self.unknown.is_empty() && self.met_in_part.is_empty() && self.bases.is_empty())
    }

    pub fn sentences(&self) -> Vec<String> {
        let listed = |needs: &BTreeMap<Fact, Need>| {
            let mut clauses =
                Vec::from_iter(Fact::ALL.iter().filter_map(|fact| Some(needs.get(fact)?.clause(*fact))));
            let last = clauses.pop()?;
            Some(if clauses.is_empty() { last } else { format!("{} and {last}", clauses.join(", ")) })
        };
        let sentences = [
            listed(&self.unknown).map(|clauses| format!("Confirm that {clauses}.")),
            listed(&self.met_in_part)
                .map(|clauses| format!("Only part of the site qualifies: build where {clauses}.")),
            self.may_be_in_place.then(|| "Leave out any work that is already in place.".into()),
        ];
        let bases = self
            .bases
            .iter()
            .map(|base| format!("Confirm that the road has {} now.", base.replace('_', " ")));
        bases.chain(sentences.into_iter().flatten()).collect()
    }
}

impl Treatment {
    /// The words by which an inventory can say that it is there.
    pub fn names(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.id).chain(&self.adds).chain(&self.group)
    }

    pub fn is_offered_at(&self, kind: SiteKind) -> bool {
        self.enabled && !self.is_superseded && self.sites.contains(&kind)
    }

    fn slopes_at(&self, site: &Site) -> Option<OpenSlopes> {
        site.open_slopes.filter(|_| self.on_unshielded_slopes)
    }

    /// How many times its price is paid, and the share of the site's roadsides that it treats.
    pub fn extent_at(&self, site: &Site) -> (f64, f64) {
        let side_mi = self.slopes_at(site).map(|open| open.side_mi);
        let units = match self.per {
            Per::Site => match (&self.pay_item, site.chevron_posts) {
                (Some(item), Some(posts)) if item.spaced => f64::from(posts) / item.quantity,
                _ => site.installations.into(),
            },
            Per::Mile => side_mi.map_or(site.length_mi, |miles| miles / 2.0),
            Per::SideMile => side_mi.unwrap_or(site.length_mi),
        };
        (units, side_mi.map_or(1.0, |miles| (miles / (2.0 * site.length_mi)).min(1.0)))
    }

    /// How many of what a bid form would count, and their unit.
    pub fn quantity_at(&self, site: &Site) -> (f64, &str) {
        let (units, own_unit) =
            (self.extent_at(site).0, ["site", "mile", "mile of one side"][self.per as usize]);
        self.pay_item.as_ref().map_or((units, own_unit), |item| (units * item.quantity, &item.unit))
    }

    pub fn serves(&self, focus: CrashType) -> bool {
        self.aims_at.iter().any(|aim| aim.serves(focus))
    }

    pub fn goes_by(&self, name: &str) -> bool {
        self.names().any(|own| own == name)
    }

    /// It is offered only where the data show what it is for, such as a pole or a steep fill.
    pub fn rests_on_data(&self) -> bool {
        self.usually_present || self.needs.values().any(|need| need.known)
    }

    /// The conditions to confirm in the field. `None` if the treatment is not offered.
    pub fn fit(&self, site: &Site) -> Option<Doubts> {
        let (facts, open) = (&site.facts, self.slopes_at(site));
        let is_known_missing = self.adds.iter().all(|name| facts.absent.contains(name));
        let is_ruled_out = !self.is_offered_at(site.kind)
            || facts.ceded.contains(&self.id)
            || open.is_some_and(|open| open.side_mi == 0.0)
            || (self.moves_cable && site.cable_move_cmf.is_none())
            || self.names().any(|name| facts.present.contains(name))
            || self.improves.as_ref().is_some_and(|base| facts.absent.contains(base))
            || (self.usually_present && !is_known_missing);
        if is_ruled_out {
            return None;
        }
        let mut doubts = Doubts::default();
        // A hairpin takes chevrons whatever the drop in speed.
        let is_suggested = site.suggested_signs.iter().any(|name| self.goes_by(name));
        let needs = self.needs.iter().filter(|(fact, _)| !(is_suggested && **fact == Fact::SlowingMph));
        for (&fact, need) in needs.filter(|(_, need)| need.min.or(need.max).is_some()) {
            let too_low = facts.ceiling(fact).filter(|&most| need.min.is_some_and(|min| most < min));
            let holds_throughout =
                facts.extremes.get(&fact).is_none_or(|ends| ends.iter().all(|&end| need.is_met_by(end)));
            let of_site =
                || if fact == Fact::LengthMi { Some(site.length_mi) } else { facts.get(fact).or(too_low) };
            match open.and_then(|open| open.fact(fact, facts)).or_else(of_site) {
                Some(value) if !need.is_met_by(value) => return None,
                Some(_) if holds_throughout => {}
                Some(_) => _ = doubts.met_in_part.insert(fact, *need),
                None if need.known => return None,
                None => _ = doubts.unknown.insert(fact, *need),
            }
        }
        doubts.bases.extend(self.improves.iter().filter(|base| !facts.present.contains(*base)).cloned());
        doubts.may_be_in_place =
            !is_known_missing && !self.moves_cable && !self.needs.contains_key(&Fact::BarrierShare);
        Some(doubts)
    }

    /// Whether they are the same work, or of one group.
    pub fn repeats(&self, other: &Self) -> bool {
        self.names().any(|name| other.names().any(|theirs| name == theirs))
    }

    /// Whether both can be built at one site: they do different jobs, and can both fit.
    pub fn goes_with(&self, other: &Self) -> bool {
        let can_both_fit =
            |(fact, need): (&Fact, &Need)| other.needs.get(fact).is_none_or(|theirs| need.overlaps(theirs));
        !self.repeats(other) && self.needs.iter().all(can_both_fit)
    }
}
