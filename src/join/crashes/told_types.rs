//! Which crash types the records can tell. One that a whole file or year is silent on is not counted at all.

use std::collections::BTreeMap;

use super::type_columns::ColumnFinder;
use super::types::Sorter;
use super::{Crash, Status, ToldType, Types};
use crate::base::error::{Error, Result};
use crate::join::Input;
use crate::layer::LayerSource;
use crate::settings::crash_rules::{CrashRules, TypeGroup};

/// A file or a year is silent on a type if none of its rows tells it, though so many would at the rate of the rest.
const FEWEST_EXPECTED_ROWS: f64 = 3.0;
/// Most work is aimed at this type, so a column that would tell it is worth a search.
const KEY_TYPE: &str = "run_off_road";

pub struct Telling<'a> {
    rules: &'a CrashRules,
    input: &'a Input,
    source: &'a dyn LayerSource,
    all_rows: Told,
    matched: Told,
    /// Each file and each year, in words.
    parts: Vec<(String, Told)>,
}

/// Each set of types that some rows can tell, with the number of such rows.
struct Told(Vec<(Types, usize)>);

impl Told {
    fn rows(&self) -> usize {
        self.0.iter().map(|(_, rows)| rows).sum()
    }

    fn rows_telling(&self, types: Types) -> usize {
        self.0.iter().filter(|(told, _)| told.meets(types)).map(|(_, rows)| rows).sum()
    }
}

impl<'a> Telling<'a> {
    pub fn new(
        sorter: &Sorter,
        rows: &[Crash],
        rules: &'a CrashRules,
        input: &'a Input,
        source: &'a dyn LayerSource,
    ) -> Self {
        let files = &input.layer.files;
        let (mut by_file, mut by_year) = (vec![Vec::new(); files.len()], BTreeMap::<u16, Vec<usize>>::new());
        for (row, crash) in rows.iter().enumerate().filter(|(_, crash)| crash.status == Status::Matched) {
            by_file[files.partition_point(|file| file.first <= row) - 1].push(row);
            by_year.entry(crash.year).or_default().push(row);
        }
        let of_files = files.iter().map(|file| file.label.clone()).zip(by_file);
        let of_years = by_year.into_iter().map(|(year, rows)| (format!("the records of {year}"), rows));
        let parts = of_files
            .chain(of_years)
            .map(|(name, rows)| (name, Told(sorter.told_by(rows.into_iter()))))
            .collect();
        let matched =
            Told(sorter.told_by((0..rows.len()).filter(|&row| rows[row].status == Status::Matched)));
        Self { rules, input, source, all_rows: Told(sorter.told_by(0..rows.len())), matched, parts }
    }

    /// The first file or year that cannot tell a type.
    fn silent_part(&self, types: Types) -> Option<&str> {
        let telling = self.matched.rows_telling(types) as f64;
        let is_silent = |part: &Told| {
            // Where only rows outside the study tell it, all the rest are silent.
            let rate =
                if telling == 0.0 { 1.0 } else { telling / (self.matched.rows() - part.rows()) as f64 };
            part.rows_telling(types) == 0 && rate * part.rows() as f64 >= FEWEST_EXPECTED_ROWS
        };
        self.parts.iter().find(|(_, part)| is_silent(part)).map(|(name, _)| name.as_str())
    }

    fn told_somewhere(&self) -> impl Iterator<Item = ToldType> {
        let all = self.rules.types.iter().zip(0..).map(|((name, rule), at)| ToldType {
            name: name.clone(),
            group: rule.group,
            types: Types::of([at]),
            count: 0,
        });
        all.filter(|found| self.all_rows.rows_telling(found.types) > 0)
    }

    /// By name, with their counts among these rows.
    pub fn told_types(&self, rows: &[Crash]) -> Vec<ToldType> {
        let is_told =
            |found: &ToldType| found.group == TypeGroup::Place || self.silent_part(found.types).is_none();
        let mut told = Vec::from_iter(self.told_somewhere().filter(is_told));
        for found in &mut told {
            let is_counted =
                |crash: &&Crash| crash.status == Status::Matched && crash.types.meets(found.types);
            found.count = rows.iter().filter(is_counted).count();
        }
        told.sort_by(|a, b| a.name.cmp(&b.name));
        told
    }

    /// A setting that would make the records tell a type, if a column's values look as if they could.
    fn better_column(&self, wanted: &str) -> Option<String> {
        let sample = self.source.sample(&self.input.settings)?;
        let mut names = ColumnFinder::new(self.rules).columns_telling(&sample, wanted).into_iter();
        let name = names.find(|name| !self.input.settings.type_columns.contains(name))?;
        Some(format!(
            "the values of its column `{name}` look as if they could; add type_columns = [{name:?}] under [crashes]"
        ))
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut by_part: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        for found in self.told_somewhere().filter(|found| found.group != TypeGroup::Place) {
            if let Some(part) = self.silent_part(found.types) {
                by_part.entry(part).or_default().push(found.name);
            }
        }
        let partly_told = by_part.into_iter().map(|(part, names)| {
            format!(
                "{part} cannot tell these crash types, so they are not counted in any year: {}; list its columns in `crashes.type_columns`, or leave it out with `study.years`",
                names.join(", ")
            )
        });
        let is_untold = self.told_somewhere().all(|found| found.name != KEY_TYPE);
        let column = is_untold.then(|| self.better_column(KEY_TYPE)).flatten();
        let unread = column.map(|remedy| {
            format!("{}: no column that is read tells run-off-road crashes, but {remedy}", self.input.label())
        });
        partly_told.chain(unread).collect()
    }

    /// Refuses to keep only a type that some of the records cannot tell.
    pub fn check(&self, wanted: &str) -> Result<()> {
        let types = Types::of(self.rules.position(wanted));
        let cause = match self.silent_part(types) {
            _ if self.all_rows.rows_telling(types) == 0 => {
                format!("no column of {} tells that type", self.input.label())
            }
            Some(part) => format!("{part} cannot tell that type"),
            None => return Ok(()),
        };
        let by_codes = || {
            format!(
                "list your codes in a rules file, as `codes.COLUMN = [1, 2]` under [types.{wanted}], and name the file in `model.crash_types`"
            )
        };
        Err(Error::usage(format!("`study.crash_types` names `{wanted}`, but {cause}"))
            .remedy(self.better_column(wanted).unwrap_or_else(by_codes)))
    }
}
