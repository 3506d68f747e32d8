//! One column of one file, read as a field: our unit, NaN for missing, and a fault for each bad cell.

use super::mapping::Mapping;
use super::text::looks_garbled;
use crate::base::error::Result;
use crate::base::unit::Unit;
use crate::base::words::{counted, grouped};
use crate::layer::cell::{date, is_blank, is_digits, is_same_code, number, quoted, without_zero_fraction};
use crate::layer::sheet::ambiguous_number;
use crate::layer::sheet::{Fault, Found, Sheet};
use crate::layer::{RowState, TextColumn};
use crate::settings::layer::fields::Form;
use crate::settings::layer::{DateOrder, Decimal, LayerSettings};

pub struct FieldReader<'a> {
    pub mapping: &'a Mapping<'a>,
    pub column: Found<'a>,
    pub sheet: &'a Sheet,
    pub settings: &'a LayerSettings,
    pub states: &'a [RowState],
}

/// What reading a file turned up besides its values.
#[derive(Default)]
pub struct Findings {
    pub faults: Vec<Fault>,
    pub warnings: Vec<String>,
}

/// A problem's kind, and what is wrong with the cell.
type Complaint = (&'static str, String);

impl<'a> FieldReader<'a> {
    /// The part of a cell that counts; `None` where it is missing.
    fn content(&self, cell: &'a str) -> Result<Option<&'a str>, Complaint> {
        // An intersection's control may be "None".
        let is_blank =
            is_blank(cell) && !(self.mapping.field.name == "control" && cell.eq_ignore_ascii_case("none"));
        let Some(source) = self.mapping.source else { return Ok((!is_blank).then_some(cell)) };
        if is_blank || source.missing.iter().any(|code| is_same_code(cell, code)) {
            return Ok(None);
        }
        let Some(pattern) = &source.pattern else { return Ok(Some(cell)) };
        let part = pattern
            .extract(cell)
            .ok_or_else(|| ("pattern_mismatch", "does not match the field's `pattern`".to_owned()))?;
        Ok(Some(part.trim()))
    }

    fn contents(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.column.cells.cells().map(|cell| self.content(cell).ok().flatten().unwrap_or_default())
    }

    /// Calls `take` on each cell that has content, and reports the complaints about kept rows.
    pub fn each(
        &self,
        findings: &mut Findings,
        mut take: impl FnMut(usize, &'a str) -> Result<(), Complaint>,
    ) {
        let (name, field) = (self.column.name, self.mapping.field.name);
        let (faults_before, mut filled) = (findings.faults.len(), 0);
        for (row, cell) in self.column.cells.cells().enumerate() {
            let outcome = match self.content(cell) {
                Ok(None) => continue,
                Ok(Some(content)) => take(row, content),
                Err(complaint) => Err(complaint),
            };
            if self.states[row] != RowState::Kept {
                continue;
            }
            filled += 1;
            if let Err((kind, complaint)) = outcome {
                let shown = if field == "narrative" { "the text".into() } else { quoted(cell) };
                let message =
                    format!("{shown} in column `{name}` {complaint}, so {field} is taken as missing");
                findings.faults.push(Fault { row, kind, message });
            }
        }
        let faults = &findings.faults[faults_before..];
        if faults.len() * 2 > filled {
            findings.warnings.push(format!(
                "{}: {} of {} cannot be used, as in row {}: {}. Check the field's column, `unit`, `scale` and `missing`",
                self.sheet.label,
                grouped(faults.len() as f64, 0),
                counted(filled, "value"),
                self.sheet.row_numbers[faults[0].row],
                faults[0].message
            ));
        }
    }

    pub fn texts(&self, findings: &mut Findings) -> TextColumn {
        let mut texts = TextColumn::default();
        if let Some(row) =
            self.column.cells.cells().position(looks_garbled).filter(|_| self.settings.encoding.is_none())
        {
            findings.warnings.push(format!(
                "{}, row {}: the text in `{}` looks garbled; if the file is not in UTF-8 or Windows-1252, set the layer's `encoding`",
                self.sheet.label, self.sheet.row_numbers[row], self.column.name
            ));
        }
        let is_key = matches!(self.mapping.field.form, Form::Key | Form::Severity);
        self.each(findings, |row, cell| {
            if self.mapping.field.name == "id" && is_rounded_by_spreadsheet(cell) {
                return Err(("bad_id", "has lost digits in a spreadsheet".into()));
            }
            // A broken line of a narrative can land in the ID column, which is copied to the results.
            if self.mapping.field.name == "id"
                && cell.contains(' ')
                && (self.states[row] == RowState::Unreadable || cell.split_whitespace().count() > 3)
            {
                return Err(("bad_id", "is not an ID".into()));
            }
            texts.set(row, if is_key { without_zero_fraction(cell) } else { cell });
            Ok(())
        });
        texts
    }

    fn date_order(&self) -> DateOrder {
        self.settings.date_order.unwrap_or_else(|| date::order_of(self.contents()))
    }

    fn local_date(&self, cell: &str) -> Option<date::Date> {
        date::local(cell, self.settings.utc_offset_hours?)
    }

    /// The years, the months and the days of a date column.
    pub fn dates(&self, findings: &mut Findings) -> [Vec<f64>; 3] {
        let order = self.date_order();
        let [mut years, mut months, mut days] = [(); 3].map(|()| vec![f64::NAN; self.states.len()]);
        self.each(findings, |row, cell| {
            let date = self
                .local_date(cell)
                .or_else(|| date::parse(cell, order))
                .ok_or_else(|| ("bad_date", "is not a date".to_owned()))?;
            years[row] = date.year.into();
            months[row] = date.month.map_or(f64::NAN, f64::from);
            days[row] = date.day.map_or(f64::NAN, f64::from);
            Ok(())
        });
        [years, months, days]
    }

    /// The field's column, filled from the others under `first_filled`, plus the column that its settings add to it.
    pub fn sums(&self, findings: &mut Findings) -> Result<Vec<f64>> {
        let mut values = self.numbers(findings)?;
        let is_first_filled = self.mapping.source.is_some_and(|source| source.first_filled);
        for name in self.mapping.names().into_iter().filter(|_| is_first_filled) {
            let Some(column) = self.sheet.find(name)?.filter(|other| other.name != self.column.name) else {
                continue;
            };
            let others = Self { column, ..*self }.numbers(findings)?;
            values
                .iter_mut()
                .zip(others)
                .filter(|(own, _)| own.is_nan())
                .for_each(|(own, other)| *own = other);
        }
        if let Some(name) = self.mapping.addend() {
            let addends = self
                .sheet
                .find(name)?
                .map(|column| Self { column, ..*self }.numbers(findings))
                .transpose()?
                .unwrap_or_default();
            for (row, value) in values.iter_mut().enumerate() {
                *value += addends.get(row).unwrap_or(&f64::NAN);
            }
        }
        Ok(values)
    }

    fn numbers(&self, findings: &mut Findings) -> Result<Vec<f64>> {
        let mut values = vec![f64::NAN; self.states.len()];
        let field = self.mapping.field;
        let calendar = |value: Option<f64>| {
            value.ok_or_else(|| {
                ("bad_date", format!("is not a {}", field.name.trim_start_matches("install_")))
            })
        };
        let order = if field.form == Form::Year { self.date_order() } else { DateOrder::Mdy };
        let decimal =
            if matches!(field.form, Form::Year | Form::Month) { Decimal::Point } else { self.decimal()? };
        self.each(findings, |row, cell| {
            values[row] = match field.form {
                Form::Year => calendar(
                    self.local_date(cell)
                        .map(|date| date.year)
                        .or_else(|| date::year(cell, order))
                        .map(f64::from),
                )?,
                Form::Month => calendar(
                    date::month(cell)
                        .or_else(|| date::parse(cell, order)?.month.filter(|_| !is_digits(cell)))
                        .map(f64::from),
                )?,
                _ => self.measure(cell, decimal)?,
            };
            Ok(())
        });
        let is_as_given =
            self.mapping.source.is_none_or(|source| source.unit.is_none() && source.scale.is_none());
        let largest = values.iter().fold(0.0, |largest: f64, value| largest.max(*value));
        if field.name == "truck_pct" && is_as_given && largest > 0.0 && largest < 1.0 {
            findings.warnings.push(format!(
                "{}: every value in `{}` is under 1%; if 0.2 means 20%, give truck_pct `unit = \"fraction\"`",
                self.sheet.label, self.column.name
            ));
        }
        Ok(values)
    }

    fn decimal(&self) -> Result<Decimal> {
        let is_large = self.mapping.field.form == Form::LargeNumber;
        let found = || number::decimal_mark(self.contents(), self.sheet, is_large);
        self.settings.decimal.map_or_else(found, Ok).map_err(|row| {
            ambiguous_number(self.sheet, self.column, row)
                .remedy("give the layer's decimal mark: `decimal = \".\"` or `decimal = \",\"`")
        })
    }

    fn measure(&self, cell: &str, decimal: Decimal) -> Result<f64, Complaint> {
        let field = self.mapping.field;
        let (unit, scale) = self.mapping.source.map_or((None, None), |source| (source.unit, source.scale));
        let not_a_number = || ("bad_number", "is not a number".to_owned());
        let (value, written_unit) = match field.form {
            Form::Milepost => number::milepost(cell, decimal, unit),
            Form::Coordinate => number::coordinate(cell, decimal).map(|value| (value, None)),
            Form::SlopeRatio => number::slope_ratio(cell, decimal).map(|value| (value, None)),
            _ => number::measured(cell, decimal),
        }
        .ok_or_else(not_a_number)?;
        let factor = |unit: Unit| {
            field
                .unit
                .and_then(|ours| unit.factor_to(ours))
                .ok_or_else(|| ("bad_number", "is in the wrong kind of unit".to_owned()))
        };
        // A unit in the cell says all there is to say about that cell.
        let value = match written_unit {
            Some(written) => value * factor(written)?,
            None => value * scale.unwrap_or(1.0) * unit.map_or(Ok(1.0), factor)?,
        };
        let [least, most] = field.possible;
        if !(least..=most).contains(&value) {
            return Err(("impossible_value", format!("is outside the possible {least} to {most}")));
        }
        Ok(value)
    }
}

/// `2.01512E+09` stands for thousands of different IDs, which would all count as one crash.
fn is_rounded_by_spreadsheet(cell: &str) -> bool {
    cell.split_once("E+").is_some_and(|(digits, power)| {
        digits.replace(',', ".").parse::<f64>().is_ok()
            && power.parse().is_ok_and(|power: usize| digits.len() < power + 2)
    })
}
