//! What the roads' classes call for: lines to leave out, and classes that seem to be drives.

use std::collections::BTreeMap;

use super::{
    columns::{choose, classes_in},
    draft::{Setting, code_list},
    profile::Profile,
    survey::Group,
    values::{Classes, code_book},
};
use crate::base::words::counted;
use crate::layer::cell::{is_blank, without_zero_fraction};
use crate::layer::cell::{meaning::Meaning, road_class};

/// Fewer lines than this could all lack names by chance.
const LEAST_DRIVES: usize = 10;

/// The doubt about estimating traffic on roads that have no functional class.
pub fn lack(roads: &Group) -> Option<String> {
    let cause = match choose("class", roads).map(|choice| classes_in(choice.column)) {
        Some(Classes::Functional) => return None,
        Some(Classes::Owners) => "the roads' classes are owners, and no functional class was found",
        _ => "no functional class was found for the roads",
    };
    Some(format!(
        "{cause}, so main roads may be ranked as low-volume; map `class` under [roads.fields], or add counts"
    ))
}

/// The condition that leaves out rivers, borders and paths.
pub fn only_roads(roads: &Group, class: &Profile) -> Option<Setting> {
    let cells = class.values.iter().map(|(cell, _)| cell.as_str());
    // In OpenStreetMap every road has a `highway` tag.
    let is_osm = roads.columns.iter().any(|column| column.key == "highway" && column.values == class.values);
    let book = code_book(class);
    let is_other = |cell: &&str| road_class::type_of(road_class::meaning(cell, book)).is_none();
    let mut others: Vec<&str> = cells.filter(is_other).collect();
    if is_osm && class.filled < roads.row_count() {
        others.push("");
    }
    others.sort_unstable();
    (!others.is_empty()).then(|| {
        Setting::new(&class.name, format!("{{ not = {} }}", code_list(others)))
            .because("lines that are not motor roads are left out")
    })
}

/// The `kinds` setting for classes that are not understood and whose lines alone have no names.
pub fn drives(roads: &Group, class: &Profile, name: &Profile) -> Option<Setting> {
    let book = code_book(class);
    let mut tallies: BTreeMap<&str, [usize; 2]> = BTreeMap::new();
    for (class, name) in roads.cells(&class.name).zip(roads.cells(&name.name)) {
        let [lines, named] = tallies.entry(without_zero_fraction(class)).or_default();
        *lines += 1;
        *named += usize::from(!is_blank(name));
    }
    let (drives, others): (Vec<_>, Vec<_>) = tallies.into_iter().partition(|(class, [lines, named])| {
        !is_blank(class)
            && road_class::meaning(class, book) == Meaning::NotUnderstood
            && *lines >= LEAST_DRIVES
            && named * 10 <= *lines
    });
    let total = |classes: &[(&str, [usize; 2])]| {
        [0, 1].map(|index| classes.iter().map(|(_, tally)| tally[index]).sum::<usize>() as f64)
    };
    let ([lines, named], [other_lines, other_named]) = (total(&drives), total(&others));
    (lines > 0.0 && other_named > 0.6 * other_lines).then(|| {
        Setting::new("kinds", format!("{{ access = {} }}", code_list(drives.iter().map(|(class, _)| *class))))
            .doubting(format!(
                "these seem to be drives, which are not ranked: {:.0}% of their {} have a name, against {:.0}% of the others",
                100.0 * named / lines,
                counted(lines as usize, "line"),
                100.0 * other_named / other_lines
            ))
    })
}
