//! Which column holds a field, judged by its name and then by its values.

use std::cmp::Reverse;

use super::{
    draft::{Setting, quoted, quoted_code},
    names::{Fit, fit},
    profile::{Profile, as_number},
    survey::Group,
};
use crate::base::{console::grouped, severity::Severity};
use crate::project::layer::{
    DateOrder,
    fields::{self, Form},
};
use crate::read::cell::{
    self, date,
    severity::{Meaning, meaning},
};

/// What agencies put in a numeric column when they do not know.
const UNKNOWN_CODES: [f64; 10] =
    [0.0, -1.0, -9.0, -99.0, -999.0, -9999.0, 99.0, 999.0, 999_999.0, 9_999_999.0];
/// A column with more different values than this is not a severity scale.
const SEVERITY_VALUES: usize = 25;

pub struct Choice<'a> {
    pub field: &'static str,
    pub column: &'a Profile,
    fit: Fit,
    /// Columns that fit just as well.
    rivals: Vec<&'a str>,
}

fn holds_severity_words(column: &Profile) -> bool {
    column.share(|cell| meaning(cell).severity().is_some()) > 0.6
}

/// Whether the values could be this field's, in some unit.
fn is_plausible(field: &str, column: &Profile) -> bool {
    let is_date =
        |cell: &str| [DateOrder::Mdy, DateOrder::Dmy].iter().any(|order| date::parse(cell, *order).is_some());
    let is_within = |[least, most]: [f64; 2]| {
        column.numeric_share > 0.8 && column.median().is_none_or(|median| (least..=most).contains(&median))
    };
    column.filled > 0
        && match (field, fields::find(field)) {
            ("id", _) => column.variety > 0.2,
            ("severity", _) => column.values.len() <= SEVERITY_VALUES,
            ("date", _) => column.share(is_date) > 0.8,
            ("year", _) => {
                column.share(|cell| cell.len() <= 4 && date::year(cell, DateOrder::Mdy).is_some()) > 0.8
            }
            ("month", _) => column.share(|cell| date::month(cell).is_some()) > 0.8,
            ("lane_width_ft", _) => is_within([2.0, 200.0]),
            ("speed_mph", _) => is_within([5.0, 130.0]),
            ("side_slope_ratio", _) => {
                column.share(|cell| cell.contains(':')) > 0.8 || is_within([1.0, 20.0])
            }
            (_, Some(known)) if matches!(known.form, Form::Text | Form::Key) => true,
            (_, known) => is_within(known.map_or([0.0, f64::MAX], |known| known.possible)),
        }
}

/// The columns that could hold a field, likeliest first.
pub fn candidates<'a>(field: &str, group: &'a Group) -> Vec<(Fit, &'a Profile)> {
    let fits = |column: &'a Profile| {
        let by_values = || {
            (field == "severity"
                && column.values.len() > 1
                && is_plausible(field, column)
                && column.values.iter().any(|(cell, _)| cell.len() > 3)
                && holds_severity_words(column))
            .then_some(Fit::Loose)
        };
        Some((fit(field, &column.key).or_else(by_values)?, column)).filter(|_| is_plausible(field, column))
    };
    let mut found: Vec<_> = group.columns.iter().filter_map(fits).collect();
    found.sort_by_key(|(fit, column)| {
        let merit = match field {
            // Words need no code book. Reference posts are what crash reports give.
            "severity" => usize::from(holds_severity_words(column)),
            "mp" | "from_mp" | "to_mp" => usize::from(column.values[0].0.contains('+')),
            // The latest of several years, and the ID that tells the most routes apart.
            "aadt" => column.key.trim_start_matches(char::is_alphabetic).parse().unwrap_or(usize::MAX),
            "route" => column.values.len(),
            _ => 0,
        };
        Reverse(if field == "severity" { (merit, *fit as usize) } else { (*fit as usize, merit) })
    });
    found
}

pub fn choose<'a>(field: &'static str, group: &'a Group) -> Option<Choice<'a>> {
    let found = candidates(field, group);
    let &(fit, column) = found.first()?;
    let rivals =
        found[1..].iter().filter(|(other, _)| *other >= fit).map(|(_, rival)| rival.name.as_str()).collect();
    Some(Choice { field, column, fit, rivals })
}

impl Choice<'_> {
    pub fn is_loose(&self) -> bool {
        self.fit == Fit::Loose
    }

    /// The unit that the name or the values show, where it is not ours.
    fn unit(&self) -> Option<&'static str> {
        let [_, median, high] = self.column.spread?;
        let name = self.column.name.to_lowercase();
        let ends_with = |unit: &str| {
            name.trim_end_matches(')').strip_suffix(unit).is_some_and(|rest| rest.ends_with(['_', ' ', '(']))
        };
        let has_written_unit = self.column.values[0].0.ends_with(|c: char| !c.is_ascii_digit());
        match self.field {
            _ if has_written_unit => None,
            "lane_width_ft" if median < 5.0 => Some("m"),
            "lane_width_ft" if median > 80.0 => Some("in"),
            "truck_pct" if high < 1.0 => Some("fraction"),
            "grade_pct" if high < 0.2 && high > 0.0 && median > -0.2 => Some("fraction"),
            "speed_mph" if high > 90.0 && high != 99.0 || ends_with("kmh") || ends_with("kph") => Some("kmh"),
            field if field.ends_with("mp") && ends_with("km") => Some("km"),
            field if field.ends_with("_ft") && ends_with("m") => Some("m"),
            _ => None,
        }
    }

    fn unknown_codes(&self) -> Vec<String> {
        let Some([least, most]) = fields::find(self.field).map(|field| field.possible) else {
            return Vec::new();
        };
        let is_code = |value: f64| UNKNOWN_CODES.contains(&value) && !(least..=most).contains(&value);
        let codes =
            self.column.values.iter().filter_map(|(cell, _)| as_number(cell).filter(|value| is_code(*value)));
        codes.map(|code| code.to_string()).collect()
    }

    pub fn setting(&self) -> Setting {
        let mut options = Vec::new();
        let mut doubts = Vec::new();
        if self.is_loose() && self.field == "narrative" {
            doubts.push("the name is only a loose match".to_owned());
        } else if self.is_loose() {
            let examples: Vec<&str> =
                self.column.values.iter().take(3).map(|(cell, _)| cell.as_str()).collect();
            doubts.push(format!(
                "the name is only a loose match; it holds values such as {}",
                examples.join(", ")
            ));
        }
        if !self.rivals.is_empty() {
            doubts.push(format!("it could also be {}", self.rivals.join(" or ")));
        }
        if let Some(unit) = self.unit() {
            options.push(format!("unit = {}", quoted(unit)));
            doubts.push(format!(
                "the unit is inferred from the name and a typical value of {}",
                self.column.median().unwrap_or(0.0)
            ));
        }
        let codes = self.unknown_codes();
        if !codes.is_empty() {
            options.push(format!("missing = [{}]", codes.join(", ")));
        }
        Setting::column(self.field, &self.column.name, &options).doubting(doubts.join("; "))
    }
}

/// The `severity` setting for a column. Words are placed on the scale; codes never are.
pub fn severity_setting(column: &Profile) -> Setting {
    let listed = |wanted: Meaning| {
        let mut cells: Vec<&str> = column
            .values
            .iter()
            .map(|(cell, _)| cell.as_str())
            .filter(|cell| meaning(cell) == wanted)
            .collect();
        cells.sort_unstable();
        cells.into_iter().map(quoted_code).collect::<Vec<_>>().join(", ")
    };
    let list = |level: Severity| format!("{} = [{}]", level.letter(), listed(Meaning::Known(level)));
    let mut lists = Vec::from(Severity::ALL.map(list));
    lists.extend(
        Some(listed(Meaning::NotStated))
            .filter(|cells| !cells.is_empty())
            .map(|cells| format!("unknown = [{cells}]")),
    );

    let mut unplaced: Vec<&(String, usize)> =
        column.values.iter().filter(|(cell, _)| meaning(cell) == Meaning::NotUnderstood).collect();
    unplaced.sort();
    let counts: Vec<String> = unplaced
        .iter()
        .map(|(cell, count)| format!("{} ({})", cell::quoted(cell), grouped(*count as f64, 0)))
        .collect();
    let setting = Setting::new("severity", format!("{{ {} }}", lists.join(", ")));
    if counts.is_empty() {
        return setting;
    }
    setting.doubting(format!(
        "severity codes differ by state, so these are not guessed. Put each under K (fatal), A (serious), B (minor), \
         C (possible injury) or O (no injury); until then its severity is unknown. Codes (rows seen): {}",
        counts.join(", ")
    ))
}
