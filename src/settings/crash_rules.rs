//! The rules that sort crashes into types.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{
    layer::Values,
    model_file::ModelFile,
    toml_file::{Checker, TomlFile, suggest},
};
use crate::base::error::{Error, Result};

/// A crash's types are the bits of a `u64`.
const MOST_TYPES: usize = 64;
/// The type that is also told by a crash's place.
pub const INTERSECTION: &str = "intersection";
/// The names under `[columns]` whose words are also looked for in a layer's `type_columns`.
pub const TOLD_BY_VALUES: [&str; 5] = ["event", "factor", "user", "surface", "light"];

/// What a crash type says about a crash.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum TypeGroup {
    /// What happened, such as leaving the road.
    #[default]
    Event,
    Manner,
    User,
    Condition,
    Behavior,
    /// It describes the site and not the crash, and so is in no output.
    Place,
}

/// A type's name as it stands before "crashes".
pub fn type_label(name: &str) -> String {
    match name {
        "wet" => "wet-road".into(),
        "snow_or_ice" => "snow or ice".into(),
        "impaired" => "impaired-driving".into(),
        "roadway_departure" => "roadway departure".into(),
        _ => name.replace('_', "-"),
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RulesFile {
    #[serde(rename = "version")]
    _version: u32,
    columns: BTreeMap<String, Values>,
    types: BTreeMap<String, TypeRule>,
}

/// A crash is of the type when any code, word or included type fits, and `only_if` and `unless` allow.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TypeRule {
    /// Whole cells, by column or by a name under `[columns]`.
    pub codes: BTreeMap<String, Values>,
    /// Words and phrases within a cell, keyed in the same way.
    pub words: BTreeMap<String, Values>,
    /// Phrases that hold one of `words` and mean something else.
    pub except: Values,
    /// The columns that answer for this type alone, with a yes or a count.
    pub flags: Values,
    pub narrative: Values,
    pub group: TypeGroup,
    /// A column with one of these phrases would name this type too, so "none" is true of it.
    pub told_by: Values,
    /// Those of `words` that a column may have and still miss most crashes of the type.
    pub not_told_by: Values,
    /// Records that tell these types tell this one.
    pub told_with: Values,
    pub includes: Values,
    pub only_if: Values,
    pub unless: Values,
    /// The IDs of crashes that a review has settled.
    pub confirmed: Values,
    pub rejected: Values,
}

impl TypeRule {
    fn references(&self) -> impl Iterator<Item = &String> {
        self.includes.0.iter().chain(&self.only_if.0).chain(&self.unless.0).chain(&self.told_with.0)
    }

    /// The columns, and names under `[columns]`, that it looks at.
    pub fn keys(&self) -> impl Iterator<Item = &String> {
        self.codes.keys().chain(self.words.keys())
    }
}

#[derive(Debug)]
pub struct CrashRules {
    /// Each type comes after those that it refers to.
    pub types: Vec<(String, TypeRule)>,
    columns: BTreeMap<String, Values>,
    /// The built-in column names, which a layer need not have.
    usual_columns: Vec<String>,
}

impl CrashRules {
    /// The built-in rules, with an agency's file laid over them.
    pub fn with_changes(changes: Option<&TomlFile>) -> Result<Self> {
        let usual = RulesFile::with_changes(None)?;
        let flags = usual.types.into_values().map(|rule| rule.flags);
        let usual_columns = usual.columns.into_values().chain(flags).flat_map(|names| names.0).collect();
        let RulesFile { columns, mut types, .. } = RulesFile::with_changes(changes)?;
        let order = dependency_order(&types).into_iter().cloned().collect::<Vec<_>>();
        Ok(Self {
            types: order.iter().filter_map(|name| types.remove_entry(name)).collect(),
            columns,
            usual_columns,
        })
    }

    /// The column names and patterns that a rule's key stands for.
    pub fn columns_of<'a>(&'a self, key: &'a String) -> &'a [String] {
        self.columns.get(key).map_or(std::slice::from_ref(key), |names| &names.0)
    }

    /// Every column name or pattern in use.
    pub fn column_names(&self) -> impl Iterator<Item = &String> {
        let rules = self.types.iter().map(|(_, rule)| rule);
        rules.flat_map(|rule| rule.keys().flat_map(|key| self.columns_of(key)).chain(&rule.flags.0))
    }

    /// Whether the agency named this column itself, so that it must be there.
    pub fn is_agencys(&self, column: &String) -> bool {
        !self.usual_columns.contains(column)
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.types.iter().position(|(known, _)| known == name)
    }

    /// Refuses a name in `study.crash_types` that no rule has.
    pub fn check_study(&self, wanted: &[String]) -> Result<()> {
        let Some(unknown) = wanted.iter().find(|name| self.position(name).is_none()) else { return Ok(()) };
        Err(Error::usage(format!("`study.crash_types` names `{unknown}`, which is not a crash type"))
            .remedy(suggest(unknown, "types", self.types.iter().map(|(name, _)| name))))
    }
}

impl ModelFile for RulesFile {
    const PUBLISHED: &str = include_str!("../../config/crash-types.toml");

    fn check(&self, checker: &Checker) -> Result<()> {
        let types = &self.types;
        let too_many = format!("holds more than {MOST_TYPES} crash types");
        checker.require("types", types.len() <= MOST_TYPES, too_many, "remove some")?;
        for (name, rule) in types {
            let fault = |cause: String| checker.error(&format!("types.{name}"), cause);
            if let Some(unknown) = rule.references().find(|other| !types.contains_key(*other)) {
                return Err(fault(format!("refers to `{unknown}`, which is not a crash type"))
                    .remedy(suggest(unknown, "types", types.keys())));
            }
            let mut phrases = rule.words.values().flat_map(|words| &words.0).chain(&rule.narrative.0);
            if let Some(phrase) = phrases.find(|phrase| !phrase.contains(char::is_alphanumeric)) {
                return Err(fault(format!("has the phrase `{phrase}`, with no word in it"))
                    .remedy("remove it, or list it under `codes`"));
            }
        }
        let ordered = dependency_order(types);
        types.keys().try_for_each(|name| {
            let remedy = "break the circle in `includes`, `only_if` or `unless`";
            checker.require(
                &format!("types.{name}"),
                ordered.contains(&name),
                "depends on types that refer to each other in a circle",
                remedy,
            )
        })
    }
}

/// Leaves out the types that depend on a circle.
fn dependency_order(types: &BTreeMap<String, TypeRule>) -> Vec<&String> {
    let mut ordered = Vec::new();
    while let Some((name, _)) = types.iter().find(|(name, rule)| {
        !ordered.contains(name) && rule.references().all(|other| ordered.contains(&other))
    }) {
        ordered.push(name);
    }
    ordered
}
