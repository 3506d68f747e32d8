//! The crashes on a project's sheet, and which of them its work addresses.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;

use crate::base::severity::Severity;
use crate::base::words::counted;
use crate::join::{Roads, crashes::Crash};
use crate::settings::crash_rules::{TypeGroup, type_label};
use crate::sites::naming;
use crate::treat::catalogue::Treatment;
use crate::treat::program::Program;
use crate::treat::record::{Record, RecordedCrash};

/// A sheet lists no more, and crashes.csv has the rest.
const MOST_LISTED: usize = 40;
const SURFACES: [&str; 2] = ["wet", "snow_or_ice"];
const NOT_GIVEN: &str = "not given";

/// By row of the crash layer: the projects whose sheets cite it.
pub struct Citations(HashMap<usize, Vec<usize>>);

impl Citations {
    pub fn of(program: &Program) -> Self {
        let mut ranks: HashMap<usize, Vec<usize>> = HashMap::new();
        for ((site, _), rank) in program.chosen().zip(1..) {
            site.record
                .iter()
                .flat_map(|record| &record.crashes)
                .for_each(|crash| ranks.entry(crash.row).or_default().push(rank));
        }
        Self(ranks)
    }
}

#[derive(Serialize)]
pub struct CrashRecord {
    /// How many there are, where, and which other sheets cite them.
    sentences: Vec<String>,
    /// Each year with a crash, and its crashes of each severity and then of none.
    by_year: Vec<(u16, [usize; 6])>,
    /// The places in those counts that the records can tell, or that have a crash.
    levels: Vec<usize>,
    /// Each heading with its counts.
    breakdowns: Vec<(&'static str, Vec<(String, usize)>)>,
    /// The most severe first.
    listed: Vec<Listed>,
    unlisted: usize,
}

#[derive(Serialize)]
struct Listed {
    id: String,
    year: u16,
    severity: Option<&'static str>,
    types: Vec<String>,
    /// `None` where the records cannot tell.
    is_addressed: Option<bool>,
    is_own: bool,
    /// Another sheet cites it too.
    is_shared: bool,
}

/// One project's crashes.
pub struct Cited<'c> {
    pub roads: &'c Roads,
    pub record: &'c Record,
    pub work: Vec<&'c Treatment>,
    pub rank: usize,
    pub citations: &'c Citations,
}

impl Cited<'_> {
    pub fn describe(&self) -> CrashRecord {
        let mut by_year: BTreeMap<u16, [usize; 6]> = BTreeMap::new();
        self.own().for_each(|crash| {
            by_year.entry(crash.year).or_default()[crash.severity.map_or(5, |level| level as usize)] += 1
        });
        let mut all = Vec::from_iter(&self.record.crashes);
        all.sort_by_key(|crash| {
            (!crash.is_own, crash.severity.unwrap_or(Severity::O), self.roads.crashes.rows[crash.row].year)
        });
        CrashRecord {
            sentences: [self.whereabouts(), self.addressed(), self.shared()].into_iter().flatten().collect(),
            levels: (0..6)
                .filter(|&level| {
                    self.roads.crashes.told_severities.get(level) == Some(&true)
                        || by_year.values().any(|counts| counts[level] > 0)
                })
                .collect(),
            by_year: by_year.into_iter().collect(),
            breakdowns: self.breakdowns(),
            unlisted: all.len().saturating_sub(MOST_LISTED),
            listed: all.into_iter().take(MOST_LISTED).map(|crash| self.listed(crash)).collect(),
        }
    }

    fn own(&self) -> impl Iterator<Item = &Crash> {
        self.record.own().map(|crash| &self.roads.crashes.rows[crash.row])
    }

    fn is_addressed(&self, crash: &RecordedCrash) -> Option<bool> {
        let answers = Vec::from_iter(
            self.work.iter().map(|treatment| self.record.addresses(&treatment.aims_at, crash)),
        );
        [Some(true), None].into_iter().find(|answer| answers.contains(answer)).unwrap_or(Some(false))
    }

    fn others_citing(&self, crash: &RecordedCrash) -> impl Iterator<Item = usize> {
        self.citations.0.get(&crash.row).into_iter().flatten().copied().filter(|&rank| rank != self.rank)
    }

    fn listed(&self, recorded: &RecordedCrash) -> Listed {
        let (crashes, crash) = (&self.roads.crashes, &self.roads.crashes.rows[recorded.row]);
        Listed {
            id: crashes.id(recorded.row).into(),
            year: crash.year,
            severity: crash.severity.map(Severity::letter),
            types: crashes.type_names(crash).map(type_label).collect(),
            is_addressed: self.is_addressed(recorded),
            is_own: recorded.is_own,
            is_shared: self.others_citing(recorded).next().is_some(),
        }
    }

    fn whereabouts(&self) -> Option<String> {
        let (all, own, [first, last]) =
            (self.record.crashes.len(), self.record.own().count(), self.roads.crashes.years?);
        let elsewhere = self.record.crashes.iter().filter(|crash| !crash.is_own);
        let mut holders =
            Vec::from_iter(elsewhere.filter_map(|crash| self.roads.intersections.holder_of(crash.row)));
        holders.sort_unstable();
        holders.dedup();
        let place = match holders[..] {
            [] => return Some(format!("From {first} to {last} it had {}.", counted(all, "crash"))),
            [only] => naming::in_sentence(self.roads, &self.roads.intersections.all[only]),
            _ => counted(holders.len(), "intersection"),
        };
        let part = if own == 0 && all > 1 { "all".into() } else { (all - own).to_string() };
        Some(format!(
            "From {first} to {last} it had {}, {part} of them at {place}, which this work does not address; {own} elsewhere.",
            counted(all, "crash")
        ))
    }

    fn addressed(&self) -> Option<String> {
        let count = |answer: Option<bool>| {
            self.record.own().filter(|crash| self.is_addressed(crash) == answer).count()
        };
        let aims = self.work.iter().filter_map(|treatment| treatment.aims_at.first());
        let stand_in = aims.filter_map(|&aim| self.record.told_as(aim).filter(|&told| told != aim)).next();
        let basis = stand_in
            .map(|told| format!(", taking {} crashes for roadway departures", type_label(told.name())))
            .unwrap_or_default();
        Some(match (count(Some(true)), count(None)) {
            _ if self.record.own().next().is_none() => return None,
            (known, 0) => format!("The work addresses {known}{basis}."),
            (0, unknown) => format!(
                "The records cannot tell whether the work addresses {}; read the reports.",
                counted(unknown, "crash")
            ),
            (known, unknown) => {
                format!("The work addresses {known}, and the records cannot tell of {unknown} more.")
            }
        })
    }

    fn shared(&self) -> Option<String> {
        let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
        self.record
            .crashes
            .iter()
            .flat_map(|crash| self.others_citing(crash))
            .for_each(|rank| *counts.entry(rank).or_default() += 1);
        let others =
            Vec::from_iter(counts.iter().map(|(rank, count)| format!("project {rank} cites {count}")));
        (!others.is_empty())
            .then(|| format!("Of the same crashes, {}. No benefit is counted twice.", in_series(&others)))
    }

    fn breakdowns(&self) -> Vec<(&'static str, Vec<(String, usize)>)> {
        let crashes = &self.roads.crashes;
        let is_condition = |name: &str| {
            crashes.told_types().any(|told| told.name == name && told.group == TypeGroup::Condition)
        };
        let types = self
            .own()
            .flat_map(|crash| crashes.type_names(crash))
            .filter(|name| !is_condition(name))
            .map(type_label);
        let has_light = self.own().any(|crash| crash.light.is_some());
        let lights = self
            .own()
            .filter(|_| has_light)
            .map(|crash| crash.light.map_or(NOT_GIVEN, |light| light.label()).into());
        let surface = |crash| {
            crashes
                .type_names(crash)
                .find(|name| SURFACES.contains(name))
                .map_or("dry or other".into(), |name| name.replace('_', " "))
        };
        let surfaces = self.own().filter(|_| crashes.type_named(SURFACES[0]).is_some()).map(surface);
        vec![("Type", tally(types)), ("Light", tally(lights)), ("Surface", tally(surfaces))]
    }
}

/// As `a, b and c`.
fn in_series(parts: &[String]) -> String {
    match parts {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => parts.concat(),
    }
}

/// The commonest first.
fn tally(names: impl Iterator<Item = String>) -> Vec<(String, usize)> {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    names.for_each(|name| *counts.entry(name).or_default() += 1);
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    counts
}
