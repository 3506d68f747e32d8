//! The project file's report block: whose the reports are, and the notice on them.

use super::toml_file::Checker;
use serde::{Deserialize, Deserializer, Serialize};

/// Our wording. It names the law and does not stand in for it.
const NOTICE: &str = "Compiled to identify, evaluate and plan highway safety improvements. Under 23 U.S.C. 407, \
    if reports and data are compiled for the programs of sections 130, 144 and 148, or to develop a highway safety \
    construction project that may get federal aid, they are not subject to discovery, and not admitted into \
    evidence, in an action for damages arising at a place that they mention.";

#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct ReportSettings {
    pub agency: Option<String>,
    pub prepared_by: Option<String>,
    /// As written. There is none by default, so that the same inputs give the same bytes.
    #[serde(deserialize_with = "date")]
    pub date: Option<String>,
    /// Besides those that the layers themselves call for.
    pub credits: Vec<String>,
    /// Empty for none.
    #[serde(deserialize_with = "notice")]
    pub notice: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<Target>,
}

impl Default for ReportSettings {
    fn default() -> Self {
        Self {
            agency: None,
            prepared_by: None,
            date: None,
            credits: Vec::new(),
            notice: NOTICE.into(),
            target: None,
        }
    }
}

/// The fall in deaths and serious injuries that the agency aims at.
#[derive(Debug, Clone, Copy, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Target {
    pub year: u16,
    pub reduction_pct: f64,
    /// The years that it is measured from. By default, the period's first three.
    pub baseline_years: Option<[u16; 2]>,
    /// Their yearly figure, where the records no longer reach back to them.
    pub baseline: Option<f64>,
}

impl ReportSettings {
    pub(super) fn check(&self, checker: &Checker) -> Result<(), crate::base::error::Error> {
        let Some(Target { year, reduction_pct, baseline_years, baseline }) = self.target else {
            return Ok(());
        };
        checker.within("report.target.year", year.into(), 1900.0..=2200.0)?;
        checker.within("report.target.reduction_pct", reduction_pct, 0.0..=100.0)?;
        checker.within("report.target.baseline", baseline.unwrap_or(0.0), 0.0..=1e7)?;
        let are_in_order =
            baseline_years.map_or(baseline.is_none(), |[first, last]| first <= last && last < year);
        let remedy = "give `baseline_years = [first, last]`, both before the target's `year`";
        checker.require("report.target", are_in_order, "lacks baseline years that are in order", remedy)
    }
}

fn date<'de, D: Deserializer<'de>>(input: D) -> Result<Option<String>, D::Error> {
    Ok(Some(match toml::Value::deserialize(input)? {
        toml::Value::String(text) => text,
        other => other.to_string(),
    }))
}

fn notice<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "the notice's text, or false for none")]
    enum Written {
        Shown(bool),
        Text(String),
    }
    Ok(match Written::deserialize(input)? {
        Written::Shown(is_shown) => if is_shown { NOTICE } else { "" }.into(),
        Written::Text(text) => text,
    })
}
