//! What a run read, assumed and found. It holds no time or machine detail, so the same inputs give the same bytes.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::by_group::{self, GroupTotals};
use super::list_totals::{CurveTotals, HighInjuryTotals, IntersectionTotals, RailTotals, UnshieldedTotals};
use super::traffic::TrafficSummary;
use crate::base::{attribute::Attribute, id::Segments, numeric::rounded, road_type::RoadKind};
use crate::join::{LayerAccount, crashes};
use crate::layer::reading::Reading;
use crate::model::{Assessment, Status};
use crate::rank::Screening;
use crate::settings::release::Release;

/// The version of the output folder's format.
pub const VERSION: u32 = 1;
const STATUSES: usize = Status::NAMES.len();

#[derive(Serialize, Deserialize)]
pub struct Summary {
    pub version: u32,
    pub roadrisk: String,
    pub years: Option<[u16; 2]>,
    routes: usize,
    pub miles: ByStatus<f64>,
    pub segments: ByStatus<usize>,
    pub crashes: CrashCounts,
    crashes_on_segments: ByStatus<usize>,
    crash_types: BTreeMap<String, usize>,
    /// For each input of the index, the share of ranked miles on which it is a default.
    pub assumed_share: BTreeMap<Attribute, Option<f64>>,
    #[serde(default)]
    miles_by_kind: BTreeMap<RoadKind, f64>,
    /// Null unless some is estimated.
    pub traffic: Option<TrafficSummary>,
    pub hotspots: HotspotTotals,
    #[serde(default)]
    pub intersections: IntersectionTotals,
    #[serde(default)]
    pub curves: CurveTotals,
    #[serde(default)]
    pub high_injury: HighInjuryTotals,
    #[serde(default)]
    pub guardrail: RailTotals,
    #[serde(default)]
    pub unshielded: UnshieldedTotals,
    #[serde(default)]
    pub systemic: Value,
    #[serde(default)]
    areas: Vec<GroupTotals>,
    #[serde(default)]
    owners: Vec<GroupTotals>,
    #[serde(default)]
    pub count_first: CountFirstTotals,
    /// Miles that the crash file does not seem to cover.
    #[serde(default)]
    uncovered_miles: f64,
    /// A caution, where the ranked roads have very few crashes.
    #[serde(default)]
    pub thin_record: Option<String>,
    /// The crashes that are counted, in words, where that is not all of them.
    #[serde(default)]
    pub kept_crashes: Option<String>,
    pub model: Value,
    pub problems: BTreeMap<String, usize>,
    warnings: Vec<String>,
    pub inputs: BTreeMap<String, LayerAccount>,
    #[serde(default)]
    pub readings: Vec<Reading>,
    #[serde(default)]
    project_release: Release,
    #[serde(default)]
    pub credits: Vec<String>,
    /// Not parsed, since an earlier release may have written them.
    pub settings: Value,
}

#[derive(Serialize, Deserialize)]
pub struct ByStatus<T> {
    pub total: T,
    pub ranked: T,
    pub high_volume: T,
    #[serde(default)]
    pub likely_busy: T,
    #[serde(default)]
    pub other_owner: T,
    pub no_aadt: T,
    pub excluded: T,
}

impl<T: Copy + std::iter::Sum> ByStatus<T> {
    fn new(parts: [T; STATUSES], shown: fn(T) -> T) -> Self {
        let [ranked, high_volume, likely_busy, other_owner, no_aadt, excluded] = parts.map(shown);
        Self {
            total: shown(parts.into_iter().sum()),
            ranked,
            high_volume,
            likely_busy,
            other_owner,
            no_aadt,
            excluded,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct CrashCounts {
    pub read: usize,
    pub matched: usize,
    /// By each other status.
    #[serde(flatten)]
    pub others: Map<String, Value>,
}

#[derive(Serialize, Deserialize)]
pub struct HotspotTotals {
    pub count: usize,
    pub miles: f64,
    threshold: Option<f64>,
    /// The first rows of their layer.
    pub top: Vec<Map<String, Value>>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct CountFirstTotals {
    pub count: usize,
    /// The first rows of their layer.
    pub top: Vec<Map<String, Value>>,
}

/// The first rows of two layers, without suspect sites.
pub struct TopRows {
    pub hotspots: Vec<Map<String, Value>>,
    pub count_first: Vec<Map<String, Value>>,
}

impl Summary {
    pub fn of(screening: &Screening, top: TopRows) -> Self {
        let Screening {
            assessment: Assessment { config, roads, scores, prediction, .. },
            hotspots,
            findings,
            ..
        } = screening;
        let (network, statuses) = (&roads.network, roads.crashes.status_counts());
        let (mut miles, mut segments, mut crashes) = ([0.0; STATUSES], [0; STATUSES], [0; STATUSES]);
        let mut miles_by_kind: BTreeMap<RoadKind, f64> = BTreeMap::new();
        let mut assumed_miles = Attribute::INDEX_INPUTS.map(|input| (input, 0.0));
        for segment in network.segments.ids().iter() {
            let (status, length_mi) =
                (scores.status(segment) as usize, network.segments[segment].length_mi());
            miles[status] += length_mi;
            *miles_by_kind.entry(network.types[segment].kind).or_default() += length_mi;
            segments[status] += 1;
            crashes[status] += roads.crashes.rows_on(Segments::one(segment)).len();
            for (input, total) in assumed_miles.iter_mut().filter(|_| scores.is_ranked(segment)) {
                *total += if scores.is_assumed(*input, segment) { length_mi } else { 0.0 };
            }
        }
        let mut problems = BTreeMap::new();
        findings.problems.iter().for_each(|problem| *problems.entry(problem.kind.into()).or_default() += 1);
        let others = crashes::Status::NAMES
            .into_iter()
            .zip(statuses)
            .skip(1)
            .map(|(name, count)| (name.into(), count.into()));
        Self {
            version: VERSION,
            roadrisk: env!("CARGO_PKG_VERSION").into(),
            years: roads.crashes.years,
            routes: network.routes.len(),
            miles: ByStatus::new(miles, |miles| rounded(miles, 3)),
            segments: ByStatus::new(segments, |count| count),
            crashes: CrashCounts {
                read: roads.crashes.rows.len(),
                matched: statuses[0],
                others: others.collect(),
            },
            crashes_on_segments: ByStatus::new(crashes, |count| count),
            crash_types: roads.crashes.told_types().map(|told| (told.name.clone(), told.count)).collect(),
            assumed_share: assumed_miles
                .map(|(input, total)| (input, Some(rounded(total / miles[0], 4))))
                .into(),
            miles_by_kind: miles_by_kind.into_iter().map(|(kind, miles)| (kind, rounded(miles, 3))).collect(),
            traffic: TrafficSummary::of(screening),
            hotspots: HotspotTotals {
                count: hotspots.ranked_count,
                // Adding zero keeps `-0.0` out of the file.
                miles: rounded(hotspots.best().map(|spot| network.miles(spot.segments)).sum(), 3) + 0.0,
                threshold: Some(rounded(screening.hotspot_threshold, 4)),
                top: top.hotspots,
            },
            intersections: IntersectionTotals::of(screening),
            curves: CurveTotals::of(screening),
            high_injury: HighInjuryTotals::of(screening),
            guardrail: RailTotals::of(screening),
            unshielded: UnshieldedTotals::of(screening),
            systemic: json!(screening.assessment.systemic),
            areas: by_group::of_areas(screening),
            owners: by_group::of_owners(screening),
            count_first: CountFirstTotals { count: screening.count_first.sites.len(), top: top.count_first },
            uncovered_miles: rounded(scores.coverage.uncovered_miles, 3),
            thin_record: screening.thin_record.clone(),
            kept_crashes: config.settings.study.kept_crashes(),
            model: prediction.summary(),
            problems,
            warnings: findings.warnings.clone(),
            inputs: findings.layers.clone(),
            readings: findings.readings.clone(),
            project_release: config.settings.release,
            credits: findings.credits.iter().map(|&credit| credit.into()).collect(),
            settings: without_nulls(json!(config.settings)),
        }
    }
}

/// Leaves out what is not set, as the project file does.
fn without_nulls(value: Value) -> Value {
    match value {
        Value::Object(entries) => entries
            .into_iter()
            .filter(|(_, value)| !value.is_null())
            .map(|(key, value)| (key, without_nulls(value)))
            .collect(),
        Value::Array(items) => items.into_iter().map(without_nulls).collect(),
        other => other,
    }
}
