//! Sorts crashes into types by their coded columns and their narratives. No narrative leaves this file.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use rayon::prelude::*;

use super::type_columns::{Test, affirming, phrases_of, words_in};
use super::{Crash, Light, Status, Types, junction_flags::JunctionFlags};
use crate::base::problem::Problem;
use crate::layer::cell::meaning::Meaning;
use crate::layer::interpreted::{Interpreted, tally};
use crate::layer::{Layer, TextColumn};
use crate::settings::crash_rules::{CrashRules, INTERSECTION, TOLD_BY_VALUES};

const NIGHT: &str = "night";
/// The layer's own fields that a rule's key of the same name reads too, whatever their columns are called.
const FIELD_KEYS: [&str; 3] = ["light", "surface", "control"];

/// What one row shows, before the types that follow from others.
#[derive(Debug, Clone, Copy, Default)]
struct Signs {
    coded: u64,
    narrated: u64,
    /// The types for which it has a cell that can tell.
    told: u64,
    /// A column that tells intersection crashes from others is filled in.
    has_junction_flag: bool,
}

fn bits<'t>(tests: &'t [Test<'t>], holds: impl Fn(&Test) -> bool) -> u64 {
    tests.iter().filter(|test| holds(test)).fold(0, |bits, test| bits | test.bit)
}

pub struct Sorter<'a> {
    rules: &'a CrashRules,
    layer: &'a Layer,
    /// Empty where the layer shows nothing.
    signs: Vec<Signs>,
    /// For each type: those that it includes, needs, excludes and is told with.
    links: Vec<[Types; 4]>,
    /// By crash ID: the types that a review confirmed, and those that it rejected.
    reviews: HashMap<&'a str, [u64; 2]>,
    pub junction_flags: Vec<JunctionFlags<'a>>,
}

impl<'a> Sorter<'a> {
    pub fn new(rules: &'a CrashRules, layer: &'a Layer, type_columns: &'a [String]) -> Self {
        let links = rules
            .types
            .iter()
            .map(|(_, rule)| {
                [&rule.includes, &rule.only_if, &rule.unless, &rule.told_with]
                    .map(|names| Types::named(&names.0, rules))
            })
            .collect();
        let mut sorter = Self {
            rules,
            layer,
            signs: Vec::new(),
            links,
            reviews: HashMap::new(),

            junction_flags: Vec::new(),
        };
        for (position, (_, rule)) in rules.types.iter().enumerate() {
            for (verdict, ids) in [&rule.confirmed, &rule.rejected].into_iter().enumerate() {
                ids.0.iter().for_each(|id| sorter.reviews.entry(id).or_default()[verdict] |= 1 << position);
            }
        }
        for (name, (cells, tests)) in sorter.column_tests(type_columns) {
            sorter.read_column(name, cells, &tests);
        }
        sorter.read_flags();
        sorter.read_light();
        sorter.read_narratives();
        sorter
    }

    fn column_tests(&self, type_columns: &'a [String]) -> BTreeMap<&'a str, (&'a TextColumn, Vec<Test<'a>>)> {
        let (rules, layer) = (self.rules, self.layer);
        let mut by_column: BTreeMap<&str, (&TextColumn, Vec<Test>)> = BTreeMap::new();
        for (position, (type_name, rule)) in rules.types.iter().enumerate() {
            for key in rule.keys().collect::<BTreeSet<_>>() {
                let more = type_columns.iter().filter(|_| TOLD_BY_VALUES.contains(&key.as_str()));
                let raw =
                    rules.columns_of(key).iter().chain(more).flat_map(|pattern| layer.raw_columns(pattern));
                let field = layer.texts(key).filter(|_| FIELD_KEYS.contains(&key.as_str()));
                for (name, cells) in raw.chain(field.map(|cells| (key.as_str(), cells))) {
                    let mut test = Test::new(position, rule, key);
                    test.is_agencys |= rules.columns_of(key).contains(key) && rules.is_agencys(key);
                    test.is_junction_flag = type_name == INTERSECTION && key != "event";
                    by_column.entry(name).or_insert((cells, Vec::new())).1.push(test);
                }
            }
        }
        by_column
    }

    fn signs_mut(&mut self) -> impl Iterator<Item = (usize, &mut Signs)> {
        self.signs.resize(self.layer.row_count(), Signs::default());
        self.signs.iter_mut().enumerate()
    }

    fn read_column(&mut self, name: &'a str, cells: &'a TextColumn, tests: &[Test]) {
        let (mut shown, agencys) = (HashMap::new(), bits(tests, |test| test.is_agencys));
        let mut proved = 0;
        for cell in tally(self.layer, cells).into_keys() {
            let words = words_in(cell);
            proved |= bits(tests, |test| test.is_proved_by(&words));
            shown.insert(cell, bits(tests, |test| test.fits(cell, &words)));
        }
        // Among words, a bare number is some code that nobody has explained.
        let told = |cell: &str| match cell {
            _ if Meaning::of("light", cell) == Meaning::NotStated && cell.parse::<f64>().is_err() => 0,
            _ if cell.parse::<f64>().is_ok() => agencys,
            _ => agencys | proved,
        };
        let known: HashMap<&str, [u64; 2]> =
            shown.into_iter().map(|(cell, bits)| (cell, [bits, told(cell)])).collect();

        let bit = bits(tests, |test| test.is_junction_flag);
        let at_junctions =
            known.iter().filter(|(_, [bits, _])| bits & bit != 0).map(|(cell, _)| *cell).collect();
        let flags = (bit != 0)
            .then(|| JunctionFlags::new(self.layer, name, cells, &at_junctions, agencys & bit != 0));
        for (row, signs) in self.signs_mut() {
            let (flag, [shown, told]) =
                (flags.as_ref().and_then(|flags| flags.of_row(row)), known[cells.get(row)]);
            signs.coded |= shown & !bit | if flag == Some(true) { bit } else { 0 };
            signs.told |= told | if flag.is_some() { bit } else { 0 };
            signs.has_junction_flag |= flag.is_some();
        }
        self.junction_flags.extend(flags);
    }

    fn read_flags(&mut self) {
        let (rules, layer) = (self.rules, self.layer);
        for (position, (_, rule)) in rules.types.iter().enumerate() {
            for (_, cells) in rule.flags.0.iter().flat_map(|pattern| layer.raw_columns(pattern)) {
                let Some(yes) = affirming(&tally(layer, cells)) else { continue };
                for (row, signs) in self.signs_mut() {
                    signs.coded |= u64::from(yes.contains(cells.get(row))) << position;
                    signs.told |= u64::from(!cells.get(row).is_empty()) << position;
                }
            }
        }
    }

    fn read_light(&mut self) {
        let Some(lights) = Interpreted::of(self.layer, "light") else { return };
        let night = Types::of(self.rules.position(NIGHT)).0;
        for (row, signs) in self.signs_mut() {
            let Some(light) = lights.known(row) else { continue };
            signs.told |= night;
            signs.coded |= if light == Light::Dark.name() { night } else { 0 };
        }
    }

    fn read_narratives(&mut self) {
        let Some(narratives) = self.layer.texts("narrative") else { return };
        let rules = self.rules.types.iter().enumerate().filter(|(_, (_, rule))| !rule.narrative.0.is_empty());
        let tests =
            Vec::from_iter(rules.map(|(at, (_, rule))| (1_u64 << at, phrases_of(&rule.narrative.0, &[]))));
        let read = |(row, signs): (usize, &mut Signs)| {
            let words = words_in(narratives.get(row));
            for (bit, phrases) in tests.iter().filter(|_| !words.is_empty()) {
                signs.told |= bit;
                signs.narrated |= if phrases.meaning_of_words(&words).is_some() { *bit } else { 0 };
            }
        };
        self.signs.resize(self.layer.row_count(), Signs::default());
        self.signs.par_iter_mut().enumerate().for_each(read);
    }

    /// Takes one vehicle's row into the row that stands for its crash.
    pub fn merge(&mut self, vehicle: usize, crash: usize) {
        if let Some(&Signs { coded, narrated, told, has_junction_flag }) = self.signs.get(vehicle) {
            self.signs[crash].coded |= coded;
            self.signs[crash].narrated |= narrated;
            self.signs[crash].told |= told;
            self.signs[crash].has_junction_flag |= has_junction_flag;
        }
    }

    /// Adds the types that follow from those shown, and applies the review's verdicts.
    fn conclude(&self, shown: u64, [confirmed, rejected]: [u64; 2]) -> Types {
        let add = |types: Types, (position, [includes, only_if, unless, _]): (usize, &[Types; 4])| {
            let fits = (shown >> position & 1 == 1 || types.meets(*includes))
                && types.0 & only_if.0 == only_if.0
                && !types.meets(*unless);
            Types(types.0 | ((u64::from(fits) << position | confirmed) & !rejected & 1 << position))
        };
        self.links.iter().enumerate().fold(Types::default(), add)
    }

    /// Sets each crash's types. Returns the severe ones that owe a type to their narrative alone.
    pub fn assign(&self, rows: &mut [Crash]) -> Vec<(usize, Problem)> {
        let intersection = Types::of(self.rules.position(INTERSECTION));
        let assign = |(row, (crash, signs)): (usize, (&mut Crash, &Signs))| {
            let id = self.layer.texts("id").map_or("", |ids| ids.get(row));
            let review = self.reviews.get(id).copied().unwrap_or_default();
            crash.types = self.conclude(signs.coded | signs.narrated, review);
            let is_at_one = crash.types.meets(intersection);
            crash.at_junction = (is_at_one || signs.has_junction_flag).then_some(is_at_one);
            let severity =
                crash.severity.filter(|severity| severity.is_severe() && crash.status == Status::Matched)?;
            let doubtful = Types(crash.types.0 & !self.conclude(signs.coded, review).0);
            let names: Vec<&str> = self.names(doubtful).collect();
            let crash = if id.is_empty() { "this crash".to_owned() } else { format!("crash {id}") };
            let message = format!(
                "{crash} ({}) counts as {} by its narrative alone; read the report, and list its ID under `confirmed` or `rejected`",
                severity.letter(),
                names.join(", ")
            );
            (!names.is_empty()).then(|| (row, self.layer.problem("narrative_only", row, message)))
        };
        rows.par_iter_mut().zip(&self.signs).enumerate().filter_map(assign).collect()
    }

    fn names(&self, types: Types) -> impl Iterator<Item = &'a str> {
        let all = self.rules.types.iter().zip(0..);
        all.filter(move |(_, at)| types.meets(Types::of([*at]))).map(|((name, _), _)| name.as_str())
    }

    /// Each set of types that some of these rows can tell, with the number of such rows.
    pub fn told_by(&self, rows: impl Iterator<Item = usize>) -> Vec<(Types, usize)> {
        let mut counts: BTreeMap<u64, usize> = BTreeMap::new();
        rows.for_each(|row| {
            *counts.entry(self.signs.get(row).map_or(0, |signs| signs.told)).or_default() += 1
        });
        counts.into_iter().map(|(own, rows)| (self.with_implied(own), rows)).collect()
    }

    /// The types that follow from those that a row's own cells can tell.
    fn with_implied(&self, own: u64) -> Types {
        let add = |told: u64, (position, [includes, only_if, _, told_with]): (usize, &[Types; 4])| {
            let holds = |types: &Types| told & types.0 == types.0;
            let follows = [includes, told_with].into_iter().any(|types| types.0 != 0 && holds(types));
            told | u64::from((own >> position & 1 == 1 || follows) && holds(only_if)) << position
        };
        Types(self.links.iter().enumerate().fold(0, add))
    }
}
