//! `[output]`: which files a screening writes, and how much of the segments.

use serde::{Deserialize, Serialize, Serializer};

use super::{layer::one_or_more, toml_file::Checker};
use crate::base::error::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Format {
    Geojson,
    Gpkg,
    Csv,
    Html,
    Kml,
}

#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct OutputSettings {
    pub formats: Vec<Format>,
    pub top: Option<usize>,
    /// Of the segments: names of fields, and of the sets `all` and `brief`.
    #[serde(deserialize_with = "one_or_more", serialize_with = "word_or_list")]
    pub fields: Vec<String>,
}

impl Default for OutputSettings {
    fn default() -> Self {
        let formats = vec![Format::Geojson, Format::Gpkg, Format::Csv, Format::Html, Format::Kml];
        Self { formats, top: None, fields: vec!["all".into()] }
    }
}

impl OutputSettings {
    pub(super) fn check(&self, checker: &Checker) -> Result<()> {
        checker.within("output.top", self.top.map_or(1.0, |top| top as f64), 1.0..=f64::from(u32::MAX))?;
        let remedy = r#"give "all", "brief" or a list of segment fields"#;
        checker.require("output.fields", !self.fields.is_empty(), "names no field", remedy)
    }
}

fn word_or_list<S: Serializer>(words: &[String], serializer: S) -> Result<S::Ok, S::Error> {
    match words {
        [only] => serializer.serialize_str(only),
        _ => serializer.collect_seq(words),
    }
}
