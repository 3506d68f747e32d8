//! Crashes that the records put on private property or in a parking lot. They lie beside a road, and are not its crashes.

use super::{
    draft::{Setting, code_list},
    profile::Profile,
    survey::Group,
};
use crate::base::phrases::words;
use crate::base::words::{agreeing, grouped};
use crate::layer::cell::meaning::Meaning;
use crate::settings::vocabulary;

/// A column with more different values than this holds addresses or remarks.
const MOST_VALUES: usize = 30;
/// A value may say a little more, as "In a parking lot" does.
const MOST_WORDS: usize = 4;

fn is_about_private_ground(text: &str) -> bool {
    vocabulary::named("off_road").meaning_of(text) == Some("private")
}

/// A condition for each column that flags such crashes, by its name or by one of its values.
pub fn conditions(crashes: &Group) -> Vec<Setting> {
    crashes
        .columns
        .iter()
        .filter(|column| column.values.len() <= MOST_VALUES)
        .filter_map(|column| condition(column, crashes))
        .collect()
}

fn condition(column: &Profile, crashes: &Group) -> Option<Setting> {
    let is_flag = is_about_private_ground(&column.name);
    // With a 2 beside it, a 1 may mean no as well as yes.
    let has_codes = column.counts().any(|(cell, _)| cell == "2");
    let is_private = |cell: &str| {
        if is_flag {
            Meaning::of("lit", cell) == Meaning::Known("yes") && !has_codes || cell.eq_ignore_ascii_case("x")
        } else {
            words(cell).len() <= MOST_WORDS && is_about_private_ground(cell)
        }
    };
    let is_about_damage = vocabulary::named("off_road").meaning_of(&column.name) == Some("damage");
    let (cells, rows): (Vec<&str>, Vec<usize>) =
        column.counts().filter(|(cell, _)| !is_about_damage && is_private(cell)).unzip();
    let rows: usize = rows.iter().sum();
    (rows > 0 && rows < crashes.row_count()).then(|| {
        Setting::new(&column.name, format!("{{ not = {} }}", code_list(cells))).doubting(format!(
            "{} of the crashes {} to be on private property or in a parking lot, and {} left out; remove this to count such crashes on the nearest road", grouped(rows as f64, 0), agreeing(rows, "seems", "seem"), agreeing(rows, "is", "are")
        ))
    })
}
