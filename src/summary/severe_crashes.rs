//! The crashes on all roads by year, type and light, as a safety plan's baseline gives them.

use serde::Serialize;

use crate::base::severity::Severity;
use crate::join::Roads;
use crate::join::crashes::{Crash, Light};
use crate::model::Assessment;
use crate::settings::crash_rules::{INTERSECTION, TypeGroup, type_label};
use crate::sites::Tally;

#[derive(Serialize)]
pub struct Row {
    name: String,
    pub crashes: usize,
    /// Null where the records cannot tell that level.
    pub fatal: Option<usize>,
    pub serious: Option<usize>,
    /// People. Null where the records do not count them.
    pub killed: Option<usize>,
    pub seriously_injured: Option<usize>,
}

impl Row {
    fn of<'c>(name: &str, roads: &Roads, crashes: impl Iterator<Item = &'c Crash>) -> Self {
        let crashes = Vec::from_iter(crashes);
        let tally = Tally::of_crashes(roads, crashes.iter().copied());
        let [fatal, serious] = [Severity::K, Severity::A].map(|level| tally.of_severity(level));
        // A crash of that severity had at least one such person, whatever a blank count says.
        let people = |level, count: fn(&Crash) -> u8| {
            crashes
                .iter()
                .map(|crash| usize::from(count(crash).max((crash.severity == Some(level)).into())))
                .sum()
        };
        Self {
            name: name.into(),
            crashes: tally.crashes,
            fatal,
            serious,
            killed: roads.crashes.has_death_counts.then(|| people(Severity::K, |crash| crash.killed)),
            seriously_injured: roads
                .crashes
                .has_injury_counts
                .then(|| people(Severity::A, |crash| crash.seriously_injured)),
        }
    }

    fn weight(&self) -> (usize, usize) {
        (self.fatal.unwrap_or(0) + self.serious.unwrap_or(0), self.crashes)
    }
}

/// A table is empty where the records cannot tell.
#[derive(Serialize)]
pub struct SevereCrashes {
    pub total: Row,
    /// For each year of the period.
    pub by_year: Vec<Row>,
    /// A crash may be in several rows of these three, which are a plan's emphasis areas.
    by_type: Vec<Row>,
    by_user: Vec<Row>,
    by_circumstance: Vec<Row>,
    by_light: Vec<Row>,
    /// The types that the records cannot tell.
    untold: Vec<String>,
}

impl SevereCrashes {
    pub fn of(Assessment { roads, config, .. }: &Assessment) -> Self {
        let (crashes, rows) = (&roads.crashes, roads.crashes.rows_on(roads.network.segments.ids()));
        let row = |name: &str, holds: &dyn Fn(usize) -> bool| {
            Row::of(
                name,
                roads,
                rows.iter().map(|&row| row as usize).filter(|&row| holds(row)).map(|row| &crashes.rows[row]),
            )
        };
        let years = roads.dated_years().into_iter().flat_map(|[first, last]| first..=last);
        let by_year = years.map(|year| row(&year.to_string(), &|at| crashes.rows[at].year == year)).collect();
        let of_groups = |groups: &[TypeGroup], more: Option<Row>| {
            let told =
                crashes.told_types().filter(|told| told.name != INTERSECTION && groups.contains(&told.group));
            let told =
                told.map(|told| row(&type_label(&told.name), &|at| crashes.rows[at].types.meets(told.types)));
            let mut rows = Vec::from_iter(told.chain(more).filter(|row| row.crashes > 0));
            rows.sort_by_key(|row| std::cmp::Reverse(row.weight()));
            rows
        };
        let lights = [Light::Day, Light::Twilight, Light::Dark].map(Some).into_iter().chain([None]);
        let by_light = lights
            .map(|light| row(light.map_or("not given", Light::label), &|at| crashes.rows[at].light == light));
        let is_told = crashes.on(roads.network.segments.ids()).any(|crash| crash.light.is_some());
        let rules = config.models.crash_types.types.iter();
        let untold = rules.filter(|(name, rule)| {
            rule.group != TypeGroup::Place && name != INTERSECTION && crashes.type_named(name).is_none()
        });
        Self {
            total: row("all", &|_| true),
            by_year,
            by_type: of_groups(
                &[TypeGroup::Event, TypeGroup::Manner],
                Some(row("at an intersection", &|at| roads.is_at_intersection(at))),
            ),
            by_user: of_groups(&[TypeGroup::User], None),
            by_circumstance: of_groups(&[TypeGroup::Condition, TypeGroup::Behavior], None),
            by_light: by_light.filter(|row| is_told && row.crashes > 0).collect(),
            untold: untold.map(|(name, _)| type_label(name)).collect(),
        }
    }
}
