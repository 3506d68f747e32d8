//! The countermeasures on offer: the built-in ones, under an agency's changes.

mod entry;
mod fit;

use std::{collections::BTreeMap, path::Path};

use serde::Deserialize;

use super::{
    effect::{CrashType, Effect},
    money::{CrashCosts, Prices},
    ranges::{positive, within},
    site::{Fact, SiteKind},
};
use crate::{base::error::Result, project::toml_file::TomlFile};
use entry::Entry;
pub use fit::Need;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Per {
    #[default]
    Site,
    Mile,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Dollars {
    pub amount: f64,
    pub year: u32,
}

#[derive(Debug, Clone, Default)]
pub struct Treatment {
    pub id: String,
    pub name: String,
    pub source: String,
    pub enabled: bool,
    pub sites: Vec<SiteKind>,
    /// A package holds at most one treatment of a group.
    pub group: Option<String>,
    pub per: Per,
    pub cost: Dollars,
    pub upkeep_per_year: Option<Dollars>,
    pub life_years: u32,
    pub effects: Vec<Effect>,
    /// Its effect is the site's own, from the offsets of its cable.
    pub moves_cable: bool,
    pub needs: BTreeMap<Fact, Need>,
    /// What an inventory would call the result, if not its own ID.
    pub adds: Vec<String>,
    /// Something that must be there already.
    pub improves: Option<String>,
    /// Offered only where the inventory says that it is missing.
    pub usually_present: bool,
    pub check: Option<String>,
}

pub struct Catalogue {
    /// In order of ID.
    pub treatments: Vec<Treatment>,
    pub prices: Prices,
    pub crash_type_pct: BTreeMap<CrashType, f64>,
}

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
    #[serde(default, deserialize_with = "within::<0, 100, _, _>")]
    crash_type_pct: BTreeMap<CrashType, f64>,
}

impl Catalogue {
    pub fn load(agency: Option<&Path>) -> Result<Self> {
        let mut catalogue =
            Self { treatments: vec![], prices: Prices::built_in()?, crash_type_pct: BTreeMap::new() };
        catalogue
            .add(&TomlFile::built_in("catalogue", include_str!("../../../config/countermeasures.toml")))?;
        if let Some(path) = agency {
            catalogue.add(&TomlFile::read(path)?)?;
        }
        catalogue.treatments.sort_by(|a, b| a.id.cmp(&b.id));
        Ok(catalogue)
    }

    fn add(&mut self, file: &TomlFile) -> Result<()> {
        file.check_version(1)?;
        let parsed: CatalogueFile = file.parse()?;
        self.prices.price_index.extend(parsed.price_index);
        self.prices.crash_costs.extend(parsed.crash_costs);
        self.crash_type_pct.extend(parsed.crash_type_pct);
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

    pub fn find(&self, id: &str) -> Option<&Treatment> {
        self.treatments.iter().find(|treatment| treatment.id == id)
    }

    /// The ID that a misspelt one most likely meant.
    pub fn nearest(&self, id: &str) -> &str {
        crate::base::error::nearest(id, self.treatments.iter().map(|treatment| treatment.id.as_str()))
            .unwrap_or_default()
    }

    /// Whether an inventory's word names a treatment, a group, or something that a treatment adds.
    pub fn knows(&self, word: &str) -> bool {
        self.treatments.iter().any(|treatment| treatment.names().any(|name| name == word))
    }
}
