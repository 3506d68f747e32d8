//! The project file's keys, their defaults and their limits.

use std::ops::RangeInclusive;

use chrono::Datelike;
use serde::{Deserialize, Serialize};

use super::{
    crash_rules::type_label,
    curves::CurveSettings,
    defaults::Defaults,
    layer::{LayerSettings, one_or_more},
    map::MapSettings,
    median::MedianSettings,
    nightly::NightlySettings,
    output::OutputSettings,
    prediction::PredictionSettings,
    report::ReportSettings,
    toml_file::Checker,
    treatment::TreatSettings,
};
use crate::base::error::{Result, nearest};
use crate::base::us_state::{US_STATES, UsState};
use crate::base::{road_type::RoadKind, severity::Severity};

pub const VERSION: u32 = 1;

#[derive(Debug, Clone, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub version: Option<u32>,
    pub study: Study,
    pub roads: Option<LayerSettings>,
    pub crashes: Option<LayerSettings>,
    pub aadt: Option<LayerSettings>,
    pub barriers: Option<LayerSettings>,
    pub inventory: Vec<LayerSettings>,
    pub edge_lines: Option<LayerSettings>,
    pub objects: Option<LayerSettings>,
    pub driveways: Option<LayerSettings>,
    pub elevation: Option<LayerSettings>,
    pub areas: Option<LayerSettings>,
    pub intersections: Option<LayerSettings>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decisions: Option<LayerSettings>,
    pub traffic: Traffic,
    pub defaults: Defaults,
    pub ratings: Ratings,
    pub model: ModelFiles,
    pub rank: Rank,
    pub hotspots: Hotspots,
    pub curves: CurveSettings,
    pub high_injury: HighInjury,
    pub output: OutputSettings,
    pub report: ReportSettings,
    pub map: MapSettings,
    pub median: MedianSettings,
    pub prediction: PredictionSettings,
    pub nightly: NightlySettings,
    pub treat: TreatSettings,
    /// It is told from the project's folder, and is no key of the file.
    #[serde(skip)]
    pub release: super::release::Release,
}

#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Study {
    pub years: Option<[u16; 2]>,
    /// A rolling period: this many full calendar years before the current one.
    pub last_years: Option<u16>,
    pub segment_mi: f64,
    pub window_mi: f64,
    pub max_aadt: f64,
    pub intersection_ft: f64,
    pub exclude_intersections: bool,
    /// Halve the traffic on divided roads even where each carriageway has a count of its own.
    pub two_way_counts: bool,
    /// Count only crashes of these severities. Empty means all.
    pub severities: Vec<String>,
    /// Count only crashes of these types. Empty means all.
    pub crash_types: Vec<String>,
    /// Roads of other kinds are excluded.
    pub road_kinds: Vec<RoadKind>,
    /// Rank and fund only these owners' roads. Empty means all.
    #[serde(deserialize_with = "one_or_more")]
    pub owners: Vec<String>,
}

impl Default for Study {
    fn default() -> Self {
        Self {
            years: None,
            last_years: None,
            segment_mi: 0.05,
            window_mi: 1.0,
            max_aadt: 1000.0,
            intersection_ft: 250.0,
            exclude_intersections: false,
            two_way_counts: false,
            severities: Vec::new(),
            crash_types: Vec::new(),
            road_kinds: vec![RoadKind::Road, RoadKind::Street, RoadKind::Freeway],
            owners: Vec::new(),
        }
    }
}

impl Study {
    /// The crashes that are counted, as in "fatal animal crashes". `None` where all are.
    pub fn kept_crashes(&self) -> Option<String> {
        let levels = Severity::ALL
            .into_iter()
            .filter(|level| self.severities.iter().any(|kept| kept == level.letter()));
        let levels = Vec::from_iter(levels.map(Severity::in_words));
        let types = Vec::from_iter(self.crash_types.iter().map(|name| type_label(name)));
        let severities =
            if levels.len() == Severity::ALL.len() { String::new() } else { levels.join(" or ") };
        let kinds = format!("{severities} {}", types.join(" or "));
        (!kinds.trim().is_empty()).then(|| format!("{} crashes", kinds.trim()))
    }
}

#[derive(Debug, Clone, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Traffic {
    /// Estimate it from the network's shape on roads that have no count.
    pub estimate: bool,
    /// By name or postal code. It sets the level of the estimates that no count reaches.
    pub state: Option<String>,
}

impl Traffic {
    pub fn state(&self) -> Option<UsState> {
        UsState::named(self.state.as_deref()?)
    }

    fn check(&self, checker: &Checker) -> Result<()> {
        let Some(unknown) = self.state.as_ref().filter(|_| self.state().is_none()) else { return Ok(()) };
        let meant = nearest(unknown, US_STATES.map(|state| state.name)).unwrap_or_default();
        Err(checker.error("traffic.state", format!("is `{unknown}`, which is no US state")).remedy(format!(
            "did you mean `{meant}`? Give a name or a postal code, or remove the setting outside the United States"
        )))
    }
}

/// How measurements become the index's 1 to 3 ratings, which the thesis judged by eye.
#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Ratings {
    pub clear_zone_ft: f64,
    /// Unshielded objects on one side of 0.05 mile from which it rates 2, and 3.
    pub some_objects: f64,
    pub many_objects: f64,
    /// Slopes of this many horizontal to one vertical, or flatter, rate 1, and 2.
    pub flat_slope: f64,
    pub moderate_slope: f64,
}

impl Default for Ratings {
    fn default() -> Self {
        Self {
            clear_zone_ft: 20.0,
            some_objects: 2.0,
            many_objects: 5.0,
            flat_slope: 4.0,
            moderate_slope: 3.0,
        }
    }
}

impl Ratings {
    /// `ratio` is the H of H:1V.
    pub fn of_slope(&self, ratio: f64) -> f64 {
        1.0 + f64::from(u8::from(ratio < self.flat_slope) + u8::from(ratio < self.moderate_slope))
    }

    pub fn of_objects(&self, count: f64) -> f64 {
        1.0 + f64::from(u8::from(count >= self.some_objects) + u8::from(count >= self.many_objects))
    }
}

/// Files laid over the built-in models, relative to the project file.
#[derive(Debug, Clone, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct ModelFiles {
    pub index: Option<String>,
    pub spf: Option<String>,
    pub hsm: Option<String>,
    pub crash_types: Option<String>,
    pub cable: Option<String>,
    pub traffic: Option<String>,
    pub systemic: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub guardrail: Option<String>,
}

#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rank {
    pub by: String,
}

impl Default for Rank {
    fn default() -> Self {
        Self { by: "cri".into() }
    }
}

#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Hotspots {
    /// Standard deviations above the ranked network's mean.
    pub deviations: f64,
    pub gap_mi: f64,
    pub min_length_mi: f64,
    pub max_length_mi: Option<f64>,
    /// The segment measure that must stand out.
    pub by: String,
}

impl Default for Hotspots {
    fn default() -> Self {
        Self { deviations: 1.0, gap_mi: 0.1, min_length_mi: 0.2, max_length_mi: None, by: "cri_mile".into() }
    }
}

#[derive(Debug, Clone, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct HighInjury {
    /// Of the miles of the kinds of road that are studied.
    pub share_pct: f64,
}

impl Default for HighInjury {
    fn default() -> Self {
        Self { share_pct: 10.0 }
    }
}

const YEARS: RangeInclusive<f64> = 1900.0..=2200.0;

impl Settings {
    /// The layers that are set, by their key in the project file.
    pub fn layers(&self) -> Vec<(String, &LayerSettings)> {
        let single = [
            ("roads", &self.roads),
            ("crashes", &self.crashes),
            ("aadt", &self.aadt),
            ("barriers", &self.barriers),
            ("edge_lines", &self.edge_lines),
            ("objects", &self.objects),
            ("driveways", &self.driveways),
            ("elevation", &self.elevation),
            ("areas", &self.areas),
            ("intersections", &self.intersections),
            ("decisions", &self.decisions),
        ];
        let single = single.into_iter().filter_map(|(key, layer)| Some((key.to_owned(), layer.as_ref()?)));
        let inventories =
            self.inventory.iter().enumerate().map(|(index, layer)| (format!("inventory.{index}"), layer));
        single.chain(inventories).collect()
    }

    /// The settings that can name a model file, by their key.
    pub fn model_files(&self) -> [(&'static str, &Option<String>); 9] {
        let ModelFiles { index, spf, hsm, crash_types, cable, traffic, systemic, guardrail } = &self.model;
        [
            ("model.index", index),
            ("model.spf", spf),
            ("model.hsm", hsm),
            ("model.crash_types", crash_types),
            ("model.cable", cable),
            ("model.traffic", traffic),
            ("model.systemic", systemic),
            ("model.guardrail", guardrail),
            ("treat.catalogue", &self.treat.catalogue),
        ]
    }

    /// Turns a rolling period into years, so that the settings in force change on New Year's Day.
    pub fn resolve_period(&mut self) {
        if let (None, Some(count)) = (self.study.years, self.study.last_years) {
            let this_year = chrono::Utc::now().year() as u16;
            self.study.years = Some([this_year.saturating_sub(count), this_year - 1]);
        }
    }

    pub fn check(&self, checker: &Checker) -> Result<()> {
        let (study, ratings) = (&self.study, &self.ratings);
        let limits = [
            ("study.segment_mi", study.segment_mi, 0.01..=10.0),
            ("study.window_mi", study.window_mi, study.segment_mi..=100.0),
            ("study.max_aadt", study.max_aadt, 1.0..=f64::INFINITY),
            ("study.intersection_ft", study.intersection_ft, 0.0..=5280.0),
            ("study.last_years", study.last_years.map_or(1.0, f64::from), 1.0..=100.0),
            ("ratings.clear_zone_ft", ratings.clear_zone_ft, 1.0..=200.0),
            ("ratings.some_objects", ratings.some_objects, 0.1..=1000.0),
            ("ratings.many_objects", ratings.many_objects, ratings.some_objects..=1000.0),
            ("ratings.moderate_slope", ratings.moderate_slope, 0.1..=100.0),
            ("ratings.flat_slope", ratings.flat_slope, ratings.moderate_slope..=100.0),
            ("hotspots.deviations", self.hotspots.deviations, -5.0..=10.0),
            ("hotspots.gap_mi", self.hotspots.gap_mi, 0.0..=10.0),
            ("hotspots.min_length_mi", self.hotspots.min_length_mi, 0.0..=100.0),
            (
                "hotspots.max_length_mi",
                self.hotspots.max_length_mi.unwrap_or(1e4),
                self.hotspots.min_length_mi.max(study.segment_mi)..=1e4,
            ),
            ("high_injury.share_pct", self.high_injury.share_pct, 0.1..=100.0),
        ];
        limits.into_iter().try_for_each(|(key, value, limits)| checker.within(key, value, limits))?;
        if let Some([first, last]) = study.years {
            checker.within("study.years", first.into(), YEARS)?;
            checker.within("study.years", last.into(), YEARS)?;
            checker.require("study.years", first <= last, "ends before it starts", "give [first, last]")?;
        }
        let known = study.severities.iter().all(|code| Severity::of_letter(code).is_some());
        checker.require(
            "study.severities",
            known,
            "holds an unknown severity",
            "list some of K, A, B, C and O",
        )?;
        for (key, layer) in self.layers() {
            super::vocabulary::check(&layer.codes, &key, checker)?;
            checker.require(
                &key,
                !layer.path.is_empty(),
                "has no `path`",
                "name its file, or remove the block",
            )?;
            checker.within(
                &format!("{key}.tolerance_ft"),
                layer.tolerance_ft.unwrap_or(1.0),
                0.1..=5280.0,
            )?;
            checker.within(&format!("{key}.reach_mi"), layer.reach_mi.unwrap_or(1.0), 0.01..=1000.0)?;
            checker.within(
                &format!("{key}.utc_offset_hours"),
                layer.utc_offset_hours.unwrap_or(0.0),
                -12.0..=14.0,
            )?;
        }
        self.traffic.check(checker)?;
        self.defaults.check(checker)?;
        self.curves.check(checker)?;
        self.output.check(checker)?;
        self.report.check(checker)?;
        self.map.check(checker)?;
        self.median.check(checker)?;
        self.prediction.check(checker)?;
        self.nightly.check(checker)?;
        self.treat.check(checker)
    }
}
