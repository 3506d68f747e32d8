//! A layer as the rest of the program sees it: our field names, our units, WGS 84.

use super::reading::Reading;
use crate::base::named::named_enum;
use crate::base::{
    problem::Problem,
    severity::{BySeverity, Severity},
};
use crate::settings::vocabulary::Codes;
use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::TextColumn;
use super::{shape::Shape, sheet::NamePattern};

/// Where a layer keeps the joined IDs until the project has shown whether they are meant.
pub const JOINED: &str = "joined route";

named_enum! {
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
    pub enum LayerKind {
        #[default]
        Roads = "roads",
        Crashes = "crashes",
        Aadt = "aadt",
        Barriers = "barriers",
        Inventory = "inventory",
        EdgeLines = "edge_lines",
        Objects = "objects",
        Driveways = "driveways",
        Areas = "areas",
        Intersections = "intersections",
        /// Treated stretches with their install dates.
        Treated = "treated",
 Decisions = "decisions",
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RowState {
    Kept,
    /// Left out by the layer's `where`.
    Filtered,
    /// Has an entry in the layer's problems.
    Unreadable,
}

#[derive(Debug, Clone)]
pub struct SourceFile {
    /// The path as the project names it; never holds a password.
    pub label: String,
    /// The layer's index of this file's first row.
    pub first: usize,
    /// XXH3-128 of the content, side files included, in hex.
    pub hash: String,
}

/// Rows are in input order, files sorted by name within each glob. Blank rows are not rows.
#[derive(Debug, Default)]
pub struct Layer {
    pub kind: LayerKind,
    pub files: Vec<SourceFile>,
    pub states: Vec<RowState>,
    /// One a row, also for tables without geometry.
    pub shapes: Vec<Shape>,
    /// Empty when the layer has no severity.
    pub severities: Vec<Option<Severity>>,
    /// The levels that its records can tell, so that "none of them" is true.
    pub told_severities: BySeverity<bool>,
    /// The meanings that the project gives its cells.
    pub codes: Codes,
    /// The fields that hold HPMS's numeric codes.
    pub hpms_fields: BTreeSet<&'static str>,
    /// How those of its fields were read that are interpreted before any join.
    pub readings: Vec<Reading>,
    /// Its `where` chooses a period, so the rows that it left out say nothing of the years.
    pub is_filtered_by_date: bool,
    pub problems: Vec<Problem>,
    /// Faults of the whole layer that do not stop the run.
    pub warnings: Vec<String>,
    /// What its licence asks every output to say.
    pub credit: Option<&'static str>,
    /// Roads only: `route` is a key of several columns.
    pub has_route_keys: bool,
    pub row_numbers: Vec<u32>,
    pub numbers: BTreeMap<&'static str, Vec<f64>>,
    pub texts: BTreeMap<&'static str, TextColumn>,
    pub raw_texts: BTreeMap<String, TextColumn>,
}

impl Layer {
    /// The names of its files, comma-separated.
    pub fn file_labels(&self) -> String {
        Vec::from_iter(self.files.iter().map(|file| file.label.as_str())).join(", ")
    }

    pub fn row_count(&self) -> usize {
        self.states.len()
    }

    /// The rows that are neither filtered out nor unreadable.
    pub fn kept_rows(&self) -> impl ParallelIterator<Item = usize> {
        (0..self.row_count()).into_par_iter().filter(|&row| self.states[row] == RowState::Kept)
    }

    /// 1 for a row that is kept, and otherwise 0.
    pub fn weight(&self, row: usize) -> f64 {
        f64::from(u8::from(self.states[row] == RowState::Kept))
    }

    pub fn number(&self, field: &str, row: usize) -> Option<f64> {
        self.numbers(field).map(|column| column[row]).filter(|value| !value.is_nan())
    }

    /// For each field that any kept row has a value in, how many do.
    pub fn filled_rows(&self) -> BTreeMap<String, usize> {
        let count = |has_value: &(dyn Fn(usize) -> bool + Sync)| {
            self.kept_rows().filter(|&row| has_value(row)).count()
        };
        let numbers =
            self.numbers.iter().map(|(field, values)| (*field, count(&|row| !values[row].is_nan())));
        let texts =
            self.texts.iter().map(|(field, cells)| (*field, count(&|row| !cells.get(row).is_empty())));
        numbers
            .chain(texts)
            .filter(|(_, rows)| *rows > 0)
            .map(|(field, rows)| (field.to_owned(), rows))
            .collect()
    }

    /// A numeric field by our name, in our unit, with NaN where missing. `None` when no file has it.
    pub fn numbers(&self, field: &str) -> Option<&[f64]> {
        self.numbers.get(field).map(Vec::as_slice)
    }

    /// Of rows that mark one place, which may come under either name.
    pub fn mileposts(&self) -> Option<&[f64]> {
        self.numbers("mp").or(self.numbers("from_mp"))
    }

    /// A text field by our name.
    pub fn texts(&self, field: &str) -> Option<&TextColumn> {
        self.texts.get(field)
    }

    /// The columns listed for `route`, joined, where every file has them all and they may be a key.
    pub fn joined_routes(&self) -> Option<&TextColumn> {
        self.texts.get(JOINED)
    }

    /// Makes those the routes, or forgets them.
    pub fn settle_routes(&mut self, are_keys: bool) {
        if let Some(joined) = self.texts.remove(JOINED).filter(|_| are_keys) {
            self.texts.insert("route", joined);
        }
    }

    pub fn take_texts(&mut self, field: &str) -> Option<TextColumn> {
        self.texts.remove(field)
    }

    /// The columns, with their folded names, that fit one of the settings' extra or optional columns.
    pub fn raw_columns(&self, pattern: &str) -> impl Iterator<Item = (&str, &TextColumn)> + use<'_> {
        let pattern = NamePattern::new(pattern);
        self.raw_texts
            .iter()
            .map(|(name, cells)| (name.as_str(), cells))
            .filter(move |(name, _)| pattern.fits(name))
    }

    /// What was wrong with a row when it was read.
    pub fn fault_of(&self, row: usize) -> Option<&str> {
        let own = self.problem("", row, "");
        let found = self.problems.iter().find(|problem| (&problem.file, problem.row) == (&own.file, own.row));
        found.map(|problem| problem.message.as_str())
    }

    /// A problem that carries the row's file, number and place.
    pub fn problem(&self, kind: &'static str, row: usize, message: impl Into<String>) -> Problem {
        let file = self.files[..self.files.partition_point(|file| file.first <= row)].last();
        Problem {
            file: file.map(|file| file.label.clone()),
            row: self.row_numbers.get(row).copied(),
            place: self.shapes.get(row).and_then(Shape::place),
            ..Problem::new(kind, self.kind.name(), message)
        }
    }
}
