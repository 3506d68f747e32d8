//! Catalogue files, each laid over what the earlier ones hold.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{
    Catalogue, Dollars, Per, Treatment,
    treatment::{Need, PayItem},
};
use crate::base::error::{Error, Result};
use crate::base::ground::FEET_PER_MILE;
use crate::base::severity::{BySeverity, Kabco};
use crate::settings::ranges::{Figures, dollars, positive, within};
use crate::settings::toml_file::TomlFile;
use crate::settings::treatment::Effects;
use crate::sites::SiteKind;
use crate::treat::crash_type::CrashType;
use crate::treat::effect::{self, Effect};
use crate::treat::money::{CrashCosts, Prices};
use crate::treat::site::Fact;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CatalogueFile {
    #[serde(rename = "version")]
    _version: Option<u32>,
    #[serde(default)]
    treatments: BTreeMap<String, toml::Spanned<Entry>>,
    #[serde(default)]
    crash_costs: BTreeMap<String, CrashCosts>,
    #[serde(default, deserialize_with = "positive")]
    price_index: BTreeMap<String, f64>,
    #[serde(default, deserialize_with = "positive")]
    construction_index: BTreeMap<String, f64>,
    #[serde(default, deserialize_with = "within::<0, 100, _, _>")]
    crash_type_pct: BTreeMap<CrashType, Percents>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a percent, or one for each of K, A, B, C and O")]
enum Percents {
    Alike(f64),
    BySeverity(Kabco),
}

impl Percents {
    fn values(&self) -> BySeverity {
        match self {
            Self::Alike(percent) => [*percent; _],
            Self::BySeverity(percents) => percents.values(),
        }
    }
}

impl Figures for Percents {
    fn figures(&self) -> Vec<f64> {
        self.values().to_vec()
    }
}

impl Catalogue {
    pub fn new(effects: Effects, agency: Option<&TomlFile>) -> Result<Self> {
        let mut catalogue =
            Self { treatments: vec![], prices: Prices::built_in()?, crash_type_pct: BTreeMap::new() };
        catalogue
            .add(&TomlFile::built_in("catalog", include_str!("../../../config/countermeasures.toml")))?;
        if effects == Effects::Current {
            catalogue.add(&TomlFile::built_in(
                "catalog",
                include_str!("../../../config/countermeasures-current.toml"),
            ))?;
        }
        if let Some(file) = agency {
            catalogue.add(file)?;
        }
        catalogue.treatments.sort_by(|a, b| a.id.cmp(&b.id));
        Ok(catalogue)
    }

    fn add(&mut self, file: &TomlFile) -> Result<()> {
        file.check_version(1)?;
        let parsed: CatalogueFile = file.parse()?;
        self.prices.price_index.extend(parsed.price_index);
        self.prices.crash_costs.extend(parsed.crash_costs);
        self.prices.construction_index.extend(parsed.construction_index);
        self.crash_type_pct
            .extend(parsed.crash_type_pct.into_iter().map(|(kind, percents)| (kind, percents.values())));
        // In the file's order, so that an entry can be based on one above it.
        let mut entries: Vec<_> = parsed.treatments.into_iter().collect();
        entries.sort_by_key(|(_, entry)| entry.span().start);
        for (id, entry) in entries {
            let treatment = entry.into_inner().resolve(&id, self, file)?;
            self.treatments.retain(|other| other.id != id);
            self.treatments.push(treatment);
        }
        Ok(())
    }
}

/// A new treatment, or changes to a known one.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Entry {
    based_on: Option<String>,
    name: Option<String>,
    source: Option<String>,
    enabled: Option<bool>,
    superseded: bool,
    sites: Option<Vec<SiteKind>>,
    trade: Option<String>,
    bid_price: Option<bool>,
    group: Option<String>,
    per: Option<Per>,
    #[serde(deserialize_with = "dollars")]
    cost: Option<f64>,
    asphalt_wedge: Option<AsphaltWedge>,
    #[serde(deserialize_with = "dollars")]
    upkeep_per_year: Option<f64>,
    dollar_year: Option<u32>,
    #[serde(deserialize_with = "within::<1, 100, _, _>")]
    life_years: Option<u32>,
    effects: Option<Vec<Effect>>,
    aims_at: Option<Vec<CrashType>>,
    pay_item: Option<PayItem>,
    moves_cable: Option<bool>,
    on_unshielded_slopes: Option<bool>,
    needs: BTreeMap<Fact, Need>,
    adds: Option<Vec<String>>,
    improves: Option<String>,
    usually_present: Option<bool>,
    check: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct AsphaltWedge {
    #[serde(deserialize_with = "positive")]
    height_in: f64,
    #[serde(deserialize_with = "positive")]
    density_lb_per_cu_ft: f64,
    #[serde(deserialize_with = "dollars")]
    dollars_per_ton: f64,
}

impl AsphaltWedge {
    /// The safety edge report's equation 5: a 30 degree wedge along both sides.
    fn cost_per_mile(&self) -> f64 {
        let height_ft = self.height_in / 12.0;
        let area_sq_ft = 0.5 * height_ft * height_ft / 30_f64.to_radians().tan();
        area_sq_ft * 2.0 * FEET_PER_MILE * self.density_lb_per_cu_ft / 2000.0 * self.dollars_per_ton
    }
}

impl Entry {
    /// The treatment `id` once this entry is laid over what the catalogue holds.
    fn resolve(self, id: &str, catalogue: &Catalogue, file: &TomlFile) -> Result<Treatment> {
        if id.is_empty() || !id.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_') {
            let offset = file.text.find(&format!("treatments.{id}")).or_else(|| file.text.find(id));
            return Err(file
                .error_at(offset.unwrap_or(0), format!("unknown treatment `{id}`"))
                .remedy(format!("IDs hold only a-z, 0-9 and _; did you mean `{}`?", catalogue.nearest(id))));
        }
        let at = |key: &str, cause: &str| {
            file.error_at_key(format!("treatments.{id}.{key}").trim_end_matches('.'), cause)
        };
        let base = match (&self.based_on, catalogue.find(id)) {
            (Some(other), _) => catalogue.find(other).cloned().ok_or_else(|| {
                at("based_on", &format!("unknown treatment `{other}`"))
                    .remedy(format!("did you mean `{}`?", catalogue.nearest(other)))
            })?,
            (None, Some(known)) => known.clone(),
            (None, None) => self.blank(id, catalogue, &at)?,
        };
        self.check(catalogue, &at)?;
        // An agency's own price is taken as all-in, unless it says that it is a bid.
        let dated = |amount| Dollars {
            amount,
            year: self.dollar_year.unwrap_or_default(),
            is_bid: self.bid_price == Some(true),
        };
        let kept = |sum: Dollars| Dollars { is_bid: self.bid_price.unwrap_or(sum.is_bid), ..sum };
        let cost = self.cost.or(self.asphalt_wedge.as_ref().map(AsphaltWedge::cost_per_mile));
        let mut needs = base.needs;
        needs.extend(self.needs);
        let is_variant = self.based_on.is_some();
        let effects = self.effects.unwrap_or(base.effects);
        let mut aims_at = self.aims_at.unwrap_or(base.aims_at);
        if aims_at.is_empty() {
            aims_at =
                effects.iter().map(|effect| effect.crash_type).collect::<Option<_>>().unwrap_or_default();
        }
        Ok(Treatment {
            id: id.into(),
            name: self.name.unwrap_or(base.name),
            source: self.source.unwrap_or(base.source),
            enabled: self.enabled.unwrap_or(base.enabled || is_variant),
            is_superseded: self.superseded,
            trade: self.trade.or(base.trade),
            sites: self.sites.unwrap_or(base.sites),
            group: self.group.or(base.group),
            per: self.per.unwrap_or(base.per),
            cost: cost.map_or(kept(base.cost), dated),
            upkeep_per_year: self.upkeep_per_year.map(dated).or(base.upkeep_per_year.map(kept)),
            life_years: self.life_years.unwrap_or(base.life_years),
            effects,
            aims_at,
            // Another price may be for another quantity.
            pay_item: self.pay_item.or(base.pay_item.filter(|_| cost.is_none() && self.per.is_none())),
            moves_cable: self.moves_cable.unwrap_or(base.moves_cable),
            on_unshielded_slopes: self.on_unshielded_slopes.unwrap_or(base.on_unshielded_slopes),
            needs,
            // A variant adds what its base does, so the two are never offered as a pair.
            adds: self.adds.unwrap_or(base.adds),
            improves: self.improves.or(base.improves),
            usually_present: self.usually_present.unwrap_or(base.usually_present),
            check: self.check.or(base.check),
        })
    }

    /// The start of a new treatment, if the entry has all that one needs.
    fn blank(&self, id: &str, catalogue: &Catalogue, at: &dyn Fn(&str, &str) -> Error) -> Result<Treatment> {
        let required = [
            ("name", self.name.is_some()),
            ("source", self.source.is_some()),
            ("sites", self.sites.is_some()),
            ("per", self.per.is_some()),
            ("cost", self.cost.is_some() || self.asphalt_wedge.is_some()),
            ("life_years", self.life_years.is_some()),
            ("effects", self.effects.is_some() || self.moves_cable == Some(true)),
        ];
        let missing: Vec<&str> = required.iter().filter(|key| !key.1).map(|key| key.0).collect();
        if missing.is_empty() {
            return Ok(Treatment { enabled: true, adds: vec![id.into()], ..Treatment::default() });
        }
        let (meant, missing) = (catalogue.nearest(id), missing.join(", "));
        Err(at("", &format!("unknown treatment `{id}`"))
            .remedy(format!("did you mean `{meant}`? A new treatment also needs: {missing}")))
    }

    fn check(&self, catalogue: &Catalogue, at: &dyn Fn(&str, &str) -> Error) -> Result<()> {
        let priced = [
            ("cost", self.cost.is_some()),
            ("asphalt_wedge", self.asphalt_wedge.is_some()),
            ("upkeep_per_year", self.upkeep_per_year.is_some()),
        ];
        match (priced.iter().find(|key| key.1), self.dollar_year) {
            (Some((key, _)), None) => {
                let cause = format!("`{key}` has no `dollar_year`");
                return Err(at(key, &cause).remedy("add the year of its prices, as in `dollar_year = 2024`"));
            }
            (None, Some(_)) => {
                let remedy =
                    "give the `cost` or `upkeep_per_year` in that year's dollars, or remove the line";
                return Err(at("dollar_year", "`dollar_year` has no cost beside it").remedy(remedy));
            }
            (_, Some(year)) if !catalogue.prices.price_index.contains_key(&year.to_string()) => {
                let cause = format!("the price index has no figure for {year}");
                let remedy =
                    format!("add `{year} = ` and that year's CPI-U under [price_index] in this file");
                return Err(at("dollar_year", &cause).remedy(remedy));
            }
            _ => {}
        }
        if self.cost.is_some() && self.asphalt_wedge.is_some() {
            return Err(at("cost", "`cost` and `asphalt_wedge` both set the cost").remedy("remove one"));
        }
        if self.cost == Some(0.0) {
            return Err(at("cost", "a treatment that costs nothing has no ratio").remedy("give its cost"));
        }
        if self.needs.values().any(Need::is_impossible) {
            return Err(at("needs", "no value can meet this need").remedy("make `min` at most `max`"));
        }
        match self.effects.as_deref().and_then(effect::fault) {
            Some(fault) => Err(at("effects", fault).remedy("correct the list of effects")),
            None => Ok(()),
        }
    }
}
