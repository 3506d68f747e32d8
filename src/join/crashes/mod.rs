//! Crashes: one status for each input row, and the matched ones by segment.

mod backwards;
mod crash;
mod direction;
mod duplicates;
mod junction_flags;
mod locate;
mod outside;
mod overlaps;
mod period;
mod severities;
mod told_types;
mod type_columns;
mod types;

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::{Findings, Input, findings::check_overlap};
use crate::base::error::{Error, Result};
use crate::base::id::{RunId, SegmentId, Segments};
use crate::base::problem::Problem;
use crate::base::severity::{BySeverity, MOST_PEOPLE, MUCH_UNKNOWN, Severity};
use crate::layer::shape::Shape;
use crate::layer::{Layer, LayerSource};
use crate::layer::{RowState, TextColumn};
use crate::layer::{interpreted::Interpreted, reading::Measure};
use crate::network::Finder;
use crate::network::{Network, Position};
use crate::settings::Config;
use crate::settings::crash_rules::TypeGroup;
use crate::settings::layer::{LayerSettings, Locate};
pub use backwards::{backward_rows, turn_round, warn_of_backward_runs};
pub use crash::{Crash, Light, Status, ToldType, Types};
pub use locate::LOCATION_CONFLICT;
use locate::Locator;
use outside::Elsewhere;
use told_types::Telling;
pub use type_columns::ColumnFinder;
use types::Sorter;

/// Among this many crashes, the slightest severity on record is the slightest that gets recorded.
const TELLING_CRASHES: usize = 15;

#[derive(Debug, Default)]
pub struct Crashes {
    /// One for each input row, in input order.
    pub rows: Vec<Crash>,
    /// `None` without a crash layer.
    pub years: Option<[u16; 2]>,
    /// Each year of the period that has crashes, and the share of it that the records seem to cover.
    pub coverage: Vec<(u16, f64)>,
    /// Whether the records tell any level.
    pub has_severity: bool,
    /// The levels that they can tell, so that "none of them" is true.
    pub told_severities: BySeverity<bool>,
    /// Every death is counted, so a crash of unknown severity was not fatal.
    pub has_death_counts: bool,
    /// The runs whose crashes' mileposts rise the other way.
    pub backward_runs: Vec<RunId>,
    /// How many unplaced rows belong to other regions, and so are no loss.
    pub elsewhere: usize,
    /// The people seriously injured in each crash are counted.
    pub has_injury_counts: bool,
    /// By name.
    told_types: Vec<ToldType>,
    ids: Option<TextColumn>,
    /// The matched rows, in order along the network.
    matched: Vec<u32>,
    /// Where each segment's rows start in `matched`, and a last entry for the end.
    starts: Vec<u32>,
}

impl Crashes {
    /// The crash layer's settings, asking also for the columns that the type rules name.
    pub fn read_settings(config: &Config) -> Result<Option<LayerSettings>> {
        let rules = &config.models.crash_types;
        rules.check_study(&config.settings.study.crash_types)?;
        let (agencys, optional_columns): (Vec<_>, _) =
            rules.column_names().cloned().partition(|name| rules.is_agencys(name));
        Ok(config.settings.crashes.clone().map(|settings| LayerSettings {
            extra_columns: [agencys, settings.type_columns.clone()].concat(),
            optional_columns,
            ..settings
        }))
    }

    pub fn join(
        mut input: Input,
        config: &Config,
        source: &dyn LayerSource,
        network: &Network,
        findings: &mut Findings,
    ) -> Result<Self> {
        let (study, layer) = (&config.settings.study, &input.layer);
        check_locatable(&input)?;
        let period::Period { years, coverage } =
            period::study_period(&input, study.years, &mut findings.warnings)?;
        let (mut rows, mut problems, by_coordinates) = locate_all(&input, years, network, findings);
        if !by_coordinates && input.settings.locate != Some(Locate::Milepost) {
            match check_overlap(&input, network) {
                Err(error) if rows.iter().any(|crash| crash.status == Status::Matched) => {
                    findings.warnings.push(format!(
                        "{error}\n  Crashes are placed by milepost alone; check `crashes.crs`"
                    ));
                }
                outcome => outcome?,
            }
        }
        let elsewhere = Elsewhere::find(&input, network, &mut rows);
        outside::clip(&input, network, &mut rows);
        let rules = &config.models.crash_types;
        let mut sorter = Sorter::new(rules, layer, &input.settings.type_columns);
        findings.warnings.extend(overlaps::mark(layer, &mut rows));
        problems.extend(duplicates::mark(&input, network, &mut rows, &mut sorter, &mut findings.warnings));
        problems.extend(sorter.assign(&mut rows));
        let telling = Telling::new(&sorter, &rows, rules, &input, source);
        if !study.crash_types.is_empty() {
            study.crash_types.iter().try_for_each(|wanted| telling.check(wanted))?;
            let wanted = Types::named(&study.crash_types, rules);
            keep_only(&mut rows, |crash| crash.types.meets(wanted));
        }
        if !study.severities.is_empty() {
            keep_severities(&input, &study.severities, &mut rows)?;
        }
        problems.retain(|(row, _)| !matches!(rows[*row].status, Status::Duplicate | Status::Filtered));
        problems.retain(|(row, _)| !elsewhere.holds(*row));
        let placed = |row: usize| f64::from(rows[row].status == Status::Matched);
        severities::show(layer, &rows, &|row| elsewhere.holds(row), findings);
        sorter.junction_flags.iter().for_each(|flags| flags.show(&placed, findings));
        Interpreted::of(layer, "light")
            .into_iter()
            .for_each(|light| findings.show_quietly(light.reading("crashes", Measure::Crashes, placed)));
        findings.warnings.extend(telling.warnings());
        let told_types = telling.told_types(&rows);
        let backward_runs = backwards::find(&input, network, &rows);
        let (elsewhere, summaries) = elsewhere.summarise(&input, &rows);
        let mut crashes = Self {
            rows,
            elsewhere,
            years: Some(years),
            coverage,
            has_severity: layer.told_severities.contains(&true),
            told_severities: layer.told_severities,
            has_death_counts: layer.numbers("killed").is_some(),
            has_injury_counts: layer.numbers("seriously_injured").is_some(),
            backward_runs,
            told_types,
            ..Self::default()
        };
        crashes.sort_by_segment(network);
        findings.account(&input.key, layer, crashes.matched.len());
        findings.problems.extend(problems.into_iter().map(|(_, problem)| problem).chain(summaries));
        crashes.ids = input.layer.take_texts("id");
        Ok(crashes)
    }

    fn sort_by_segment(&mut self, network: &Network) {
        let rows = &self.rows;
        self.matched =
            (0..rows.len() as u32).filter(|&row| rows[row as usize].status == Status::Matched).collect();
        self.matched.par_sort_by(|&a, &b| {
            let (a, b) = (&rows[a as usize], &rows[b as usize]);
            a.segment.cmp(&b.segment).then(a.along_ft.total_cmp(&b.along_ft))
        });
        self.starts = vec![0; network.segments.len() + 1];
        self.matched.iter().for_each(|&row| self.starts[usize::from(rows[row as usize].segment) + 1] += 1);
        (1..self.starts.len()).for_each(|index| self.starts[index] += self.starts[index - 1]);
    }

    /// Puts matched crashes, given by row, at other places.
    pub fn relocate(&mut self, moves: &[(usize, Position)], network: &Network) {
        for &(row, position) in moves {
            let crash = &mut self.rows[row];
            (crash.segment, crash.along_ft) = (network.segment_at(position), position.along_ft);
        }
        if !moves.is_empty() {
            self.sort_by_segment(network);
        }
    }

    /// The slightest severity that gets recorded: K in FARS, and O where the records cannot tell.
    pub fn slightest_recorded(&self) -> Severity {
        let severities = || self.matched.iter().filter_map(|&row| self.rows[row as usize].severity);
        let known = severities().count();
        let is_telling =
            known >= TELLING_CRASHES && known as f64 >= (1.0 - MUCH_UNKNOWN) * self.matched.len() as f64;
        severities().max().filter(|_| is_telling).unwrap_or(Severity::O)
    }

    /// The input rows matched to consecutive segments, in order along them.
    pub fn rows_on(&self, segments: Segments) -> &[u32] {
        let start =
            |segment: SegmentId| self.starts.get(usize::from(segment)).map_or(0, |&start| start as usize);
        &self.matched[start(segments.start)..start(segments.end)]
    }

    pub fn on(&self, segments: Segments) -> impl ExactSizeIterator<Item = &Crash> + Clone {
        self.rows_on(segments).iter().map(|&row| &self.rows[row as usize])
    }

    /// `None` where the records cannot tell this type, so that "none of them" would be false.
    pub fn type_named(&self, name: &str) -> Option<Types> {
        self.told_types.iter().find(|told| told.name == name).map(|told| told.types)
    }

    /// The types of crash that the records can tell, by name.
    pub fn told_types(&self) -> impl Iterator<Item = &ToldType> + Clone {
        self.told_types.iter().filter(|told| told.group != TypeGroup::Place)
    }

    /// The names of those that one crash has.
    pub fn type_names(&self, crash: &Crash) -> impl Iterator<Item = &str> + use<'_> {
        let own = crash.types;
        self.told_types().filter(move |told| own.meets(told.types)).map(|told| told.name.as_str())
    }

    /// How many of these rows are of a type. `None` where the records cannot tell.
    pub fn count_of(&self, name: &str, rows: impl IntoIterator<Item = usize>) -> Option<usize> {
        let types = self.type_named(name)?;
        Some(rows.into_iter().filter(|&row| self.rows[row].types.meets(types)).count())
    }

    pub fn year_count(&self) -> Option<f64> {
        self.years.map(|[first, last]| f64::from(last - first + 1))
    }

    /// The row's own ID, or else its place in the layer counting from 1.
    pub fn id(&self, row: usize) -> std::borrow::Cow<'_, str> {
        self.ids.as_ref().map_or_else(|| (row + 1).to_string().into(), |ids| ids.get(row).into())
    }

    /// Indexed by status.
    pub fn status_counts(&self) -> [usize; Status::NAMES.len()] {
        let mut counts = [0; Status::NAMES.len()];
        self.rows.iter().for_each(|crash| counts[crash.status as usize] += 1);
        counts
    }
}

fn check_locatable(input: &Input) -> Result<()> {
    let layer = &input.layer;
    let has_mileposts = layer.texts("route").is_some() && layer.mileposts().is_some();
    let has_points = layer.shapes.iter().any(|shape| *shape != Shape::None);
    let (usable, fields) = match input.settings.locate.unwrap_or_default() {
        Locate::Auto => (has_points || has_mileposts, "`x` and `y`, or `route` and `mp`,"),
        Locate::Coordinates => (has_points, "`x` and `y`"),
        Locate::Milepost => (has_mileposts, "`route` and `mp`"),
    };
    if usable || layer.row_count() == 0 {
        return Ok(());
    }
    let causes: String = layer.warnings.iter().map(|warning| format!("\n  {warning}")).collect();
    let first = if causes.is_empty() { "" } else { "correct the file, or " };
    Err(Error::failed(format!("{}: no crash has a location{causes}", input.label()))
        .remedy(format!("{first}map {fields} under [crashes.fields]")))
}

/// Every row's crash, the faults by row, and whether any crash was placed by its coordinates.
fn locate_all(
    input: &Input,
    [first, last]: [u16; 2],
    network: &Network,
    findings: &mut Findings,
) -> (Vec<Crash>, Vec<(usize, Problem)>, bool) {
    let layer = &input.layer;
    let locator = Locator::new(input, network, &mut findings.warnings);
    let years = layer.numbers("year").filter(|years| years.iter().any(|year| !year.is_nan()));
    let (months, days, lights) =
        (layer.numbers("month"), layer.numbers("day"), Interpreted::of(layer, "light"));
    let by_coordinates = AtomicBool::new(false);
    let mut rows: Vec<Crash> = (0..layer.row_count())
        .map(|row| Crash {
            status: Status::Unreadable,
            year: years.map_or(0, |years| years[row] as u16),
            severity: layer.severities.get(row).copied().flatten(),
            month: months.map_or(0, |months| months[row] as u8),
            day: days.map_or(0, |days| days[row] as u8),
            light: lights.as_ref().and_then(|lights| Light::named(lights.known(row)?)),
            killed: people(layer, "killed", row),
            seriously_injured: people(layer, "seriously_injured", row),
            types: Types::default(),
            at_junction: None,
            is_by_position: false,
            has_location_conflict: false,
            segment: SegmentId::default(),
            along_ft: 0.0,
            distance_ft: f32::NAN,
        })
        .collect();
    let placer = Placer { locator: &locator, layer, network, by_coordinates: &by_coordinates };
    let place = |finder: &mut _, (row, crash): (usize, &mut Crash)| {
        let (status, fault) = match layer.states[row] {
            RowState::Unreadable => (Status::Unreadable, None),
            RowState::Filtered => (Status::Filtered, None),
            RowState::Kept if years.is_some() && crash.year == 0 => {
                (Status::Unreadable, Some(layer.problem("unreadable", row, NO_YEAR)))
            }
            RowState::Kept if years.is_some() && !(first..=last).contains(&crash.year) => {
                (Status::OutsidePeriod, None)
            }
            RowState::Kept => placer.place(row, crash, finder),
        };
        crash.status = status;
        Some((row, fault?))
    };
    let mut problems: Vec<_> =
        rows.par_iter_mut().enumerate().map_init(|| network.finder(), place).flatten_iter().collect();
    problems.extend(period::future_dates(layer));
    let placed = |row: usize| f64::from(rows[row].status == Status::Matched);
    locator
        .directions
        .iter()
        .for_each(|column| findings.show(column.reading("crashes", Measure::Crashes, placed)));
    (rows, problems, by_coordinates.into_inner())
}

/// A count that is a code for "unknown" is taken as none.
fn people(layer: &Layer, field: &str, row: usize) -> u8 {
    layer.number(field, row).filter(|&count| count < MOST_PEOPLE).map_or(0, |count| count as u8)
}

const NO_YEAR: &str = "it has no year, so it cannot be put in the period";

struct Placer<'p> {
    locator: &'p Locator<'p>,
    layer: &'p Layer,
    network: &'p Network,
    /// Set once any crash is placed by its coordinates.
    by_coordinates: &'p AtomicBool,
}

impl<'p> Placer<'p> {
    /// Gives a crash its place, and returns its status with any fault of its row.
    fn place(&self, row: usize, crash: &mut Crash, finder: &mut Finder<'p>) -> (Status, Option<Problem>) {
        let located = self.locator.locate(row, finder);
        crash.is_by_position = !located.by_milepost && !self.locator.names_a_road(row);
        crash.has_location_conflict = matches!(located.fault, Some((LOCATION_CONFLICT, _)));
        let fault = located.fault.map(|(kind, message)| self.layer.problem(kind, row, message));
        let (position, distance_ft) = match located.outcome {
            Ok(place) => place,
            Err(status) => return (status, fault),
        };
        (crash.segment, crash.along_ft) = (self.network.segment_at(position), position.along_ft);
        crash.distance_ft = distance_ft.unwrap_or(f64::NAN) as f32;
        if !located.by_milepost {
            self.by_coordinates.store(true, Ordering::Relaxed);
        }
        (Status::Matched, fault.map(|fault| fault.at(self.network.point_at(position))))
    }
}

fn keep_severities(input: &Input, wanted: &[String], rows: &mut [Crash]) -> Result<()> {
    if input.layer.severities.is_empty() {
        return Err(Error::usage(format!(
            "`study.severities` is set, but {} has no severity",
            input.label()
        ))
        .remedy("map `severity` under [crashes.fields], or remove the setting"));
    }
    let wanted: Vec<Severity> = wanted.iter().filter_map(|code| Severity::of_letter(code)).collect();
    keep_only(rows, |crash| crash.severity.is_some_and(|severity| wanted.contains(&severity)));
    Ok(())
}

fn keep_only(rows: &mut [Crash], is_wanted: impl Fn(&Crash) -> bool) {
    for crash in rows.iter_mut().filter(|crash| crash.status < Status::OutsidePeriod && !is_wanted(crash)) {
        crash.status = Status::Filtered;
    }
}
