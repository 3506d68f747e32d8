//! One layer's block of the project file.

pub mod fields;

use std::{collections::BTreeMap, fmt, sync::LazyLock};

use regex::Regex;
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{self, MapAccess, SeqAccess, Visitor, value::MapAccessDeserializer},
};

use super::connection::hide_password;
use crate::base::{road_type::RoadKind, unit::Unit};

#[derive(Debug, Clone, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct LayerSettings {
    /// Files, globs or database connections. Files are relative to the project file.
    #[serde(deserialize_with = "one_or_more", serialize_with = "without_passwords")]
    pub path: Vec<String>,
    /// The table, sheet or archive member, where a file holds several.
    pub layer: Option<String>,
    /// Overrides what the file declares.
    #[serde(deserialize_with = "word_or_number")]
    pub crs: Option<String>,
    #[serde(deserialize_with = "word_or_number")]
    pub encoding: Option<String>,
    /// Settles numbers such as `1,200` where the file itself does not.
    pub decimal: Option<Decimal>,
    /// Settles dates such as `1/2/2015` where the file itself does not.
    pub date_order: Option<DateOrder>,
    /// Local time less UTC, for dates that are given in UTC.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub utc_offset_hours: Option<f64>,
    pub z_unit: Option<Unit>,
    /// Crashes only.
    pub locate: Option<Locate>,
    /// How far from a road a feature may lie. Each join has its own default.
    pub tolerance_ft: Option<f64>,
    /// Count stations only: how far along its route a station's count holds.
    pub reach_mi: Option<f64>,
    /// Traffic and inventories only: what a row with a start and no end covers.
    pub extent: Option<Extent>,
    /// A row is kept when it meets the condition on every column named here.
    #[serde(rename = "where")]
    pub conditions: BTreeMap<String, Condition>,
    /// Crashes only.
    pub severity: Option<SeverityCodes>,
    /// Crashes only: more columns in which the words for crash types are looked for.
    #[serde(deserialize_with = "one_or_more", skip_serializing_if = "Vec::is_empty")]
    pub type_columns: Vec<String>,
    /// Roads only: the classes that are of each kind, where their words do not tell.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub kinds: BTreeMap<RoadKind, Values>,
    /// The meanings of the agency's own codes and words, which overrule those that are built in.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub codes: BTreeMap<String, BTreeMap<String, Values>>,
    /// Areas only: leave out what lies outside them all.
    pub clip: Option<bool>,
    /// Our name for a field, and where the agency keeps it.
    pub fields: BTreeMap<FieldName, FieldSource>,
    /// The agency's own columns to keep as they are, for `Layer::raw_columns`. `*` stands for any
    /// text. It is an error if one fits no column.
    #[serde(skip)]
    pub extra_columns: Vec<String>,
    /// More of the same, which the layer need not have.
    #[serde(skip)]
    pub optional_columns: Vec<String>,
}

/// The name of a known field; an alias such as `lon` becomes the field's own name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct FieldName(pub &'static str);

impl<'de> Deserialize<'de> for FieldName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        let field = fields::find(&name).ok_or_else(|| de::Error::unknown_field(&name, &fields::NAMES))?;
        Ok(Self(field.name))
    }
}

/// A column's name alone, or a table that also says how to read it.
#[derive(Debug, Clone, Default, Deserialize, Serialize)]
#[serde(remote = "Self", default, deny_unknown_fields)]
pub struct FieldSource {
    /// Each file uses the first of these that it has. None means the column of the field's own name.
    #[serde(deserialize_with = "one_or_more")]
    pub column: Vec<String>,
    /// For `route`: whether the columns are joined into one key. None leaves it to the layers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub join: Option<bool>,
    /// For a number: each row takes the first of the columns that it has a value in, as with a column for each year.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub first_filled: bool,
    /// A second column to add, as HPMS splits trucks into single units and combinations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plus: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pattern: Option<Pattern>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<Unit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scale: Option<f64>,
    #[serde(deserialize_with = "one_or_more", skip_serializing_if = "Vec::is_empty")]
    pub missing: Vec<String>,
}

/// Stands between the columns of a route key, as in `Elk/12`.
pub const KEY_SEPARATOR: &str = "/";

impl FieldSource {
    /// Whether it lists several columns, the first named for an area and so unlikely to be a route ID.
    pub fn starts_with_area(&self) -> bool {
        static AREA: LazyLock<Regex> = LazyLock::new(|| {
            let areas = "county|cnty|cty|parish|borough|district|region|town|township|city|municipality";
            Regex::new(&format!("(?i)^({areas})[ _-]?(name|nm|id|code|cd|no|num|nbr|number|fips|fp)?$"))
                .expect("the pattern is valid")
        });
        self.column.len() > 1 && AREA.is_match(&self.column[0])
    }

    /// Whether the first column is named for a route's ID or name, and not for its system or prefix.
    pub fn starts_with_route(&self) -> bool {
        static ROUTE: LazyLock<Regex> = LazyLock::new(|| {
            let roads = "route|rte|rt|road|rd|street|st|highway|hwy|corridor|lrs|full";
            Regex::new(&format!("(?i)^(({roads})[ _-]?)?(name|nm|id|key|no|num|nbr|number|ref)?$"))
                .expect("the pattern is valid")
        });
        self.column.first().is_some_and(|first| ROUTE.is_match(first))
    }
}

/// A value, a list of values, or a table of tests.
#[derive(Debug, Clone, Default, Deserialize, Serialize)]
#[serde(remote = "Self", default, deny_unknown_fields)]
pub struct Condition {
    #[serde(deserialize_with = "one_or_more", skip_serializing_if = "Vec::is_empty")]
    pub is: Vec<String>,
    #[serde(deserialize_with = "one_or_more", skip_serializing_if = "Vec::is_empty")]
    pub not: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pattern: Option<Pattern>,
}

/// Lets a table be written as just the value of its main key.
macro_rules! with_short_form {
    ($table:ident, $main_key:ident) => {
        impl Serialize for $table {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Self::serialize(self, serializer)
            }
        }

        impl<'de> Deserialize<'de> for $table {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                struct Either;
                impl<'de> Visitor<'de> for Either {
                    type Value = $table;
                    value_visits!(|values| $table { $main_key: values, ..$table::default() });
                    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<$table, A::Error> {
                        $table::deserialize(MapAccessDeserializer::new(map))
                    }
                }
                deserializer.deserialize_any(Either)
            }
        }
    };
}

/// The visitor methods that take a word, a number or a list of them, as text.
macro_rules! value_visits {
    ($wrap:expr) => {
        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("text in quotes, a number, or a list of them")
        }
        fn visit_str<E>(self, value: &str) -> Result<Self::Value, E> {
            Ok($wrap(vec![value.to_owned()]))
        }
        fn visit_i64<E>(self, value: i64) -> Result<Self::Value, E> {
            Ok($wrap(vec![value.to_string()]))
        }
        fn visit_f64<E>(self, value: f64) -> Result<Self::Value, E> {
            Ok($wrap(vec![value.to_string()]))
        }
        fn visit_bool<E>(self, value: bool) -> Result<Self::Value, E> {
            Ok($wrap(vec![value.to_string()]))
        }
        fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
            let mut values = Vec::new();
            while let Some(Values(more)) = list.next_element()? {
                values.extend(more);
            }
            Ok($wrap(values))
        }
    };
}

with_short_form!(FieldSource, column);
with_short_form!(Condition, is);

/// A word, a number or a list of them, as text.
#[derive(Debug, Clone, Default, Deserialize, Serialize)]
#[serde(transparent)]
pub struct Values(#[serde(deserialize_with = "one_or_more")] pub Vec<String>);

/// For `deserialize_with`: a word, a number or a list of them, as text.
pub fn one_or_more<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    struct Texts;
    impl<'de> Visitor<'de> for Texts {
        type Value = Vec<String>;
        value_visits!(std::convert::identity);
    }
    deserializer.deserialize_any(Texts)
}

fn word_or_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    match <[String; 1]>::try_from(one_or_more(deserializer)?) {
        Ok([value]) => Ok(Some(value)),
        Err(_) => Err(de::Error::custom("expected one value, not a list")),
    }
}

fn without_passwords<S: Serializer>(paths: &[String], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(paths.iter().map(|path| hide_password(path)))
}

/// A regular expression, checked when the settings are read.
#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(try_from = "String", into = "String")]
pub struct Pattern(pub Regex);

impl Pattern {
    /// The first group in brackets, or else the whole match.
    pub fn extract<'a>(&self, text: &'a str) -> Option<&'a str> {
        if self.0.captures_len() == 1 {
            return self.0.find(text).map(|found| found.as_str());
        }
        let groups = self.0.captures(text)?;
        groups.iter().skip(1).flatten().next().or(groups.get(0)).map(|found| found.as_str())
    }
}

impl TryFrom<String> for Pattern {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Regex::new(&text).map(Self).map_err(|error| {
            let cause = error.to_string();
            let cause = cause.lines().last().unwrap_or_default().trim_start_matches("error: ");
            format!("the pattern is not a regular expression: {cause}")
        })
    }
}

impl From<Pattern> for String {
    fn from(pattern: Pattern) -> Self {
        pattern.0.as_str().to_owned()
    }
}

/// The agency's codes or words for each level of the KABCO scale.
#[derive(Debug, Clone, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields, rename_all = "UPPERCASE")]
pub struct SeverityCodes {
    pub k: Values,
    pub a: Values,
    pub b: Values,
    pub c: Values,
    pub o: Values,
    /// Codes that mean "not stated", and so need no warning.
    #[serde(rename = "unknown")]
    pub unknown: Values,
}

impl SeverityCodes {
    pub fn by_meaning(&self) -> [(&'static str, &Values); 6] {
        [
            ("K", &self.k),
            ("A", &self.a),
            ("B", &self.b),
            ("C", &self.c),
            ("O", &self.o),
            ("unknown", &self.unknown),
        ]
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
pub enum Decimal {
    #[serde(rename = ".")]
    Point,
    #[serde(rename = ",")]
    Comma,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum DateOrder {
    Mdy,
    Dmy,
    Ymd,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Locate {
    #[default]
    Auto,
    Coordinates,
    Milepost,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Extent {
    Next,
    Point,
}
