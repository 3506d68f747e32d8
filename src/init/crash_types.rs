//! The columns whose values tell crash types, under names that the rules do not know.

use super::columns::Choice;
use super::draft::{Setting, code_list};
use super::survey::Group;
use crate::join::crashes::ColumnFinder;
use crate::settings::crash_rules::CrashRules;

/// `taken` are the columns that feed a field already.
pub fn columns(crashes: &Group, taken: &[Choice]) -> Option<Setting> {
    let rules = CrashRules::with_changes(None).ok()?;
    let finder = ColumnFinder::new(&rules);
    let free =
        crashes.columns.iter().filter(|column| taken.iter().all(|choice| choice.column.name != column.name));
    let (mut names, mut findings) = (Vec::new(), Vec::new());
    for column in free {
        let types = Vec::from_iter(finder.types_in(&column.name, column.counts()));
        if !types.is_empty() {
            names.push(column.name.as_str());
            findings.push(format!("`{}` seems to tell {}", column.name, types.join(", ")));
        }
    }
    let doubt =
        format!("by its values, {}; remove a column that is about something else", findings.join(", and "));
    (!names.is_empty()).then(|| Setting::new("type_columns", code_list(names)).doubting(doubt))
}
