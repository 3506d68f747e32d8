//! One row of the decisions: what the agency has settled about a place.

use crate::base::error::{Error, Result};
use crate::base::named::named_enum;
use crate::base::words::{money, parse_dollars};
use crate::layer::{Layer, RowState, cell::is_digits};
use crate::network::Stretch;
use crate::sites::SiteKind;

named_enum! {
    #[derive(Debug, Clone, Copy, PartialEq, Eq)]
    pub enum Verdict {
        Reject = "reject",
        Defer = "defer",
        Require = "require",
        Built = "built",
    }
}

impl Verdict {
    pub fn past(self) -> &'static str {
        ["rejected", "deferred", "required", "built"][self as usize]
    }

    fn of_cell(cell: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|verdict| [verdict.name(), verdict.past()].contains(&cell.to_lowercase().as_str()))
    }
}

/// Where a decision holds on this year's network.
#[derive(Debug, Clone, Default)]
pub struct Scope {
    /// `None` for work of every kind.
    pub kind: Option<SiteKind>,
    /// An empty one marks a spot.
    pub stretches: Vec<Stretch>,
    pub intersection_ids: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Decision {
    /// Its place in the layer, which is also its precedence.
    pub index: usize,
    /// Its file and row, for messages.
    pub origin: String,
    /// `None` for a note alone.
    pub verdict: Option<Verdict>,
    /// Empty for all work.
    pub treatments: Vec<String>,
    pub cost: Option<f64>,
    pub year: Option<u16>,
    pub by: Option<String>,
    pub date: Option<String>,
    pub note: Option<String>,
    pub site_id: Option<String>,
    /// Its place in words, once it has one.
    pub description: Option<String>,
    pub scope: Scope,
}

impl Decision {
    /// The rows that say something. A row that cannot be understood is an error, since it may be a rejection.
    pub fn all_of(layer: &Layer) -> Result<Vec<Self>> {
        if layer.row_count() > 0 && layer.texts("decision").or(layer.texts("note")).is_none() {
            return Err(Error::usage(format!("{} has no column `decision` or `note`", layer.file_labels()))
                .remedy("start from decisions-template.csv, or name your columns under [decisions.fields]"));
        }
        let rows = (0..layer.row_count()).filter(|&row| layer.states[row] != RowState::Filtered);
        rows.filter_map(|row| Self::of_row(layer, row).transpose()).collect()
    }

    fn of_row(layer: &Layer, row: usize) -> Result<Option<Self>> {
        let filled = |cell: &str| Some(cell.to_owned()).filter(|cell| !cell.is_empty());
        let cell = |field: &str| filled(layer.texts(field)?.get(row));
        let place = layer.problem("", row, "");
        let origin =
            format!("{}, row {}", place.file.as_deref().unwrap_or("decisions"), place.row.unwrap_or(0));
        let fault = |cause: String| Error::failed(format!("{origin}: {cause}"));
        if layer.states[row] == RowState::Unreadable {
            return Err(
                fault(layer.fault_of(row).unwrap_or("it cannot be read").into()).remedy("correct the row")
            );
        }
        let verdict = cell("decision").map(|word| {
            Verdict::of_cell(&word).ok_or_else(|| {
                fault(format!("`{word}` is no decision"))
                    .remedy("write reject, defer, require or built, or leave it blank for a note alone")
            })
        });
        let cost = cell("cost").map(|sum| {
            own_cost(&sum).map_err(|remedy| fault(format!("the cost `{sum}` cannot be used")).remedy(remedy))
        });
        let treatments = cell("treatment").unwrap_or_default().to_lowercase();
        let treatments = treatments.split(['+', ';', ',']).map(|id| id.trim().replace([' ', '-'], "_"));
        let decision = Self {
            index: row,
            verdict: verdict.transpose()?,
            treatments: treatments.filter(|id| !id.is_empty()).collect(),
            cost: cost.transpose()?,
            year: layer.number("year", row).map(|year| year as u16),
            by: cell("by"),
            date: layer.raw_columns("date").find_map(|(_, cells)| filled(cells.get(row))),
            note: cell("note"),
            site_id: cell("site_id"),
            description: None,
            scope: Scope::default(),
            origin,
        };
        Ok((decision.verdict.is_some() || decision.note.is_some() || decision.cost.is_some())
            .then_some(decision))
    }

    pub fn is(&self, verdict: Verdict) -> bool {
        self.verdict == Some(verdict)
    }

    /// For a sheet or the map: "Rejected: chevrons (JS, 2026-05-01). The road closes next year."
    pub fn in_words(&self) -> String {
        let verdict = self.verdict.map_or("note", Verdict::past);
        let mut words = verdict[..1].to_uppercase() + &verdict[1..];
        words += &self.year.map(|year| format!(", {year}")).unwrap_or_default();
        if !self.treatments.is_empty() {
            words += &format!(": {}", self.treatments.join(", ").replace('_', " "));
        }
        words += &self.cost.map(|cost| format!(", at {}", money(cost))).unwrap_or_default();
        let signature = Vec::from_iter(self.by.iter().chain(&self.date).map(String::as_str));
        if !signature.is_empty() {
            words += &format!(" ({})", signature.join(", "));
        }
        format!("{words}. {}", self.note.as_deref().unwrap_or_default()).trim_end().into()
    }
}

/// `Err` holds the remedy.
fn own_cost(cell: &str) -> Result<f64, String> {
    let has_thousands_point =
        cell.rsplit_once('.').is_some_and(|(_, rest)| rest.len() == 3 && is_digits(rest));
    match parse_dollars(cell)? {
        _ if has_thousands_point => Err("write it without a point between the thousands".into()),
        ..1.0 => Err("give at least 1, or leave it blank".into()),
        dollars => Ok(dollars),
    }
}
