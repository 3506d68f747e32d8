//! NHTSA's Fatality Analysis Reporting System, whose names and codes would otherwise be misread.

use crate::layer::TextColumn;
use crate::layer::sheet::{Sheet, fold};

/// Its own spelling, which elsewhere is Spanish for "length".
pub const LONGITUDE: &str = "longitud";

pub const LIGHT: &str = "lgt_condname";
/// The codes below have meant the same since this year.
const FIRST_CODED_YEAR: u16 = 2010;

/// A column, and the codes that have each meaning. Any other code is `OTHER`, but for those from 97, which are unknown.
type CodeBook = (&'static str, &'static [(&'static str, &'static [u8])]);

const OTHER: &str = "other";
const FIRST_UNKNOWN_CODE: u8 = 97;
#[rustfmt::skip]
const CODE_BOOKS: [CodeBook; 5] = [
    ("harm_ev", &[
        ("rollover", &[1]), ("pedestrian", &[8]), ("pedalcyclist", &[9]), ("live animal", &[11]), ("guardrail", &[24, 52]),
        ("cable barrier", &[57]),
        ("fixed object", &[17, 19, 20, 21, 23, 25, 26, 30, 31, 32, 34, 35, 38, 39, 40, 41, 42, 43, 46, 48, 53, 59, 93]),
    ]),
    ("man_coll", &[("front to rear", &[1]), ("front to front", &[2]), ("angle", &[6]), ("sideswipe opposite", &[8])]),
    ("rel_road", &[
        ("shoulder", &[2]), ("median", &[3]), ("roadside", &[4]), ("outside trafficway", &[5]), ("off roadway", &[6]), ("gore", &[8]),
    ]),
    ("reljct2", &[("intersection", &[2, 3]), ("not at a junction", &[1, 4, 5, 6, 7, 8, 16, 17, 18, 19, 20])]),
    ("lgt_cond", &[
        ("daylight", &[1]), ("dark, not lighted", &[2]), ("dark, lighted", &[3]), ("dawn", &[4]), ("dusk", &[5]), ("dark", &[6]),
        ("unknown", &[7, 8, 9]),
    ]),
];

/// Gives a table that has only codes the columns of labels that later years have, such as `HARM_EVNAME`.
pub fn add_labels(sheet: &mut Sheet) {
    for (name, book) in CODE_BOOKS {
        let labelled = format!("{name}name");
        if let Some(labels) = labels_of(sheet, name, book).filter(|_| !sheet.has(&labelled)) {
            sheet.names.push(labelled);
            sheet.columns.push(Some(labels));
        }
    }
}

fn labels_of(sheet: &Sheet, name: &str, book: &[(&str, &[u8])]) -> Option<TextColumn> {
    let column = |own: &str| sheet.columns[sheet.names.iter().position(|name| fold(name) == own)?].as_ref();
    let (codes, years, mut labels) = (column(name)?, column("year"), TextColumn::default());
    for (row, cell) in codes.cells().enumerate() {
        let is_early = years
            .and_then(|years| years.get(row).parse().ok())
            .is_some_and(|year: u16| year < FIRST_CODED_YEAR);
        let code = cell.parse::<u8>().ok().filter(|&code| code < FIRST_UNKNOWN_CODE && !is_early);
        let label =
            |code| book.iter().find(|(_, codes)| codes.contains(&code)).map_or(OTHER, |found| found.0);
        labels.set(row, code.map_or("", label));
    }
    Some(labels)
}

pub fn is_table(sheet: &Sheet) -> bool {
    ["st_case", "fatals"].iter().all(|own| sheet.names.iter().any(|name| fold(name) == *own))
}

/// The table of crashes, if these are the members of a year's archive.
pub fn crash_member(names: &[String]) -> Option<usize> {
    let find = |own: &str| names.iter().position(|name| fold(name) == own);
    find("accident").filter(|_| find("person").and(find("vehicle")).is_some())
}
