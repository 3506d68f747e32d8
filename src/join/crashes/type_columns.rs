//! What one column says of crash types, and which columns hold their words under other names.

use std::collections::{BTreeSet, HashMap};

use crate::base::phrases::{Phrases, words};
use crate::base::words::words_of;
use crate::layer::cell::{is_same_code, meaning::Meaning};
use crate::layer::sheet::{NamePattern, Sheet, fold};
use crate::settings::crash_rules::{CrashRules, INTERSECTION, TOLD_BY_VALUES, TypeGroup, TypeRule};

/// A column with more different values than this holds names or free text.
const MOST_VALUES: usize = 120;
/// With the words on this share of its rows, a column is about crash types and not about "Pole Line Road".
const TELLING_SHARE: f64 = 0.2;
/// Words in a column's name which show that it describes the road, or names a place.
const OF_OTHER_THINGS: [&str; 10] =
    ["median", "shoulder", "barrier", "street", "route", "county", "city", "town", "weather", "class"];
/// In a flag column, a larger number is a code for "unknown".
const LARGEST_COUNT: f64 = 6.0;

/// A rule's phrases are plain words, without the marks that `config/words.toml` has. Those of `except` mean no.
pub fn phrases_of(listed: &[String], except: &[String]) -> Phrases<bool> {
    let plain =
        |phrases: &[String], counts| Vec::from_iter(phrases.iter().map(|phrase| (counts, words_of(phrase))));
    let all = [plain(listed, true), plain(except, false)].concat();
    Phrases::new(all.iter().map(|(counts, phrase)| (*counts, phrase.as_str())))
}

pub fn words_in(cell: &str) -> Vec<String> {
    words(&cell.to_lowercase())
}

/// One type's test of one column.
pub struct Test<'a> {
    pub bit: u64,
    codes: &'a [String],
    phrases: Phrases<bool>,
    /// Those which show that the column can tell the type.
    proofs: Phrases<bool>,
    /// The rule lists codes for the column, or the agency named it.
    pub is_agencys: bool,
    /// It looks for the intersection type in a column that says nothing else.
    pub is_junction_flag: bool,
}

impl<'a> Test<'a> {
    /// Of the words and codes that a rule lists under `key`.
    pub fn new(position: usize, rule: &'a TypeRule, key: &str) -> Self {
        let [codes, listed] =
            [&rule.codes, &rule.words].map(|lists| lists.get(key).map_or(&[][..], |list| &list.0));
        let own = listed.iter().filter(|phrase| !rule.not_told_by.0.contains(phrase));
        let proofs = Vec::from_iter(own.chain(&rule.told_by.0).cloned());
        Self {
            bit: 1 << position,
            codes,
            phrases: phrases_of(listed, &rule.except.0),
            proofs: phrases_of(&proofs, &rule.except.0),
            is_agencys: !codes.is_empty(),
            is_junction_flag: false,
        }
    }

    pub fn fits(&self, cell: &str, words: &[String]) -> bool {
        self.codes.iter().any(|code| is_same_code(cell, code))
            || self.phrases.meaning_of_words(words) == Some(true)
    }

    pub fn is_proved_by(&self, words: &[String]) -> bool {
        self.proofs.meaning_of_words(words) == Some(true)
    }
}

/// The cells that say yes, if a column holds only answers or counts. `counts` are the rows of each cell.
pub fn affirming<'c>(counts: &HashMap<&'c str, usize>) -> Option<BTreeSet<&'c str>> {
    let number = |cell: &str| cell.parse::<f64>().ok();
    let rows = |test: &dyn Fn(f64) -> bool| -> usize {
        counts.iter().filter(|(cell, _)| number(cell).is_some_and(test)).map(|(_, rows)| rows).sum()
    };
    // Where most rows are not 0, the numbers are codes, such as 1 for yes and 2 for no.
    if rows(&|count| count > 0.0) > rows(&|count| count == 0.0) + counts.get("").unwrap_or(&0) {
        return None;
    }
    let mut yes = BTreeSet::new();
    for &cell in counts.keys() {
        match (number(cell), Meaning::of("lit", cell)) {
            (Some(count), _) => yes.extend((count > 0.0 && count <= LARGEST_COUNT).then_some(cell)),
            (None, Meaning::NotUnderstood) => return None,
            (None, meaning) => yes.extend((meaning == Meaning::Known("yes")).then_some(cell)),
        }
    }
    let says_no = |cell: &&str| number(cell) == Some(0.0) || Meaning::of("lit", cell) == Meaning::Known("no");
    (!yes.is_empty() || counts.keys().any(says_no)).then_some(yes)
}

/// Finds the columns that the rules do not know by name.
pub struct ColumnFinder<'r> {
    known: Vec<NamePattern>,
    tests: Vec<(&'r str, Test<'r>)>,
}

impl<'r> ColumnFinder<'r> {
    pub fn new(rules: &'r CrashRules) -> Self {
        let of_crashes = rules
            .types
            .iter()
            .enumerate()
            .filter(|(_, (name, rule))| rule.group != TypeGroup::Place && name != INTERSECTION);
        let tests = of_crashes.flat_map(|(position, (name, rule))| {
            let keys = TOLD_BY_VALUES.into_iter().filter(|&key| rule.words.contains_key(key));
            keys.map(move |key| (name.as_str(), Test::new(position, rule, key)))
        });
        Self {
            known: rules.column_names().map(|name| NamePattern::new(name)).collect(),
            tests: tests.collect(),
        }
    }

    /// The types that a column's values show. `values` are its different cells, each with its rows.
    pub fn types_in<'c>(
        &self,
        name: &str,
        values: impl Iterator<Item = (&'c str, usize)>,
    ) -> BTreeSet<&'r str> {
        let (name, values) = (fold(name), Vec::from_iter(values.take(MOST_VALUES + 1)));
        if values.len() > MOST_VALUES
            || self.known.iter().any(|pattern| pattern.fits(&name))
            || OF_OTHER_THINGS.iter().any(|word| name.contains(word))
        {
            return BTreeSet::new();
        }
        let (mut types, mut typed_rows, mut whole_cells) = (BTreeSet::new(), 0, 0);
        for &(cell, rows) in &values {
            let words = words_in(cell);
            let fitting = Vec::from_iter(self.tests.iter().filter(|(_, test)| test.fits("", &words)));
            let is_whole = |test: &Test| {
                test.phrases.matches(&words).iter().any(|found| found.words.len() == words.len())
            };
            typed_rows += if fitting.is_empty() { 0 } else { rows };
            whole_cells += usize::from(fitting.iter().any(|(_, test)| is_whole(test)));
            types.extend(fitting.iter().map(|(name, _)| *name));
        }
        let all_rows: usize = values.iter().map(|(_, rows)| rows).sum();
        let is_telling = whole_cells >= 2 || typed_rows as f64 >= TELLING_SHARE * all_rows as f64;
        // Many places are named for deer and elk.
        if is_telling && types.iter().any(|&name| name != "animal") { types } else { BTreeSet::new() }
    }

    /// The names of a sheet's columns that show a type.
    pub fn columns_telling(&self, sheet: &Sheet, wanted: &str) -> Vec<String> {
        let columns =
            sheet.names.iter().zip(&sheet.columns).filter_map(|(name, cells)| Some((name, cells.as_ref()?)));
        let mut names = Vec::new();
        for (name, cells) in columns {
            let mut counts: HashMap<&str, usize> = HashMap::new();
            cells
                .cells()
                .filter(|cell| !cell.is_empty())
                .for_each(|cell| *counts.entry(cell).or_default() += 1);
            names.extend(self.types_in(name, counts.into_iter()).contains(wanted).then(|| name.clone()));
        }
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(name: &str, values: &[(&str, usize)]) -> Vec<String> {
        let rules = CrashRules::with_changes(None).unwrap();
        ColumnFinder::new(&rules)
            .types_in(name, values.iter().copied())
            .into_iter()
            .map(String::from)
            .collect()
    }

    #[test]
    fn a_column_is_found_by_its_values_and_a_column_of_places_is_not() {
        assert_eq!(found("Analysis", &[("RAN OFF ROADWAY", 9), ("OTHER", 20)]), ["run_off_road"]);
        assert_eq!(found("Who", &[("veh", 950), ("ped", 20), ("bike", 30)]), ["bicycle", "pedestrian"]);
        assert!(found("Place", &[("Deer Lodge", 40), ("Elk", 9), ("Moose", 9)]).is_empty());
        assert!(found("On", &[("Pole Line Rd", 4), ("Fence Rd", 3), ("Main St", 90)]).is_empty());
        assert!(found("MedianType", &[("Cable barrier", 40), ("None", 9)]).is_empty());
    }

    #[test]
    fn a_flag_holds_answers_or_counts_and_never_codes() {
        let yes =
            |cells: &[(&'static str, usize)]| affirming(&cells.iter().copied().collect()).map(Vec::from_iter);
        assert_eq!(yes(&[("Y", 3), ("N", 9), ("Unknown", 1)]), Some(vec!["Y"]));
        assert_eq!(yes(&[("0", 30), ("1", 4), ("2", 1), ("99", 1)]), Some(vec!["1", "2"]));
        assert_eq!(yes(&[("1", 4), ("2", 30)]), None);
        assert_eq!(yes(&[("Crossing", 4), ("", 30)]), None);
    }
}
