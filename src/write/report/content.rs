//! What the report's templates show.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::{corridor, map, safety_plan};
use crate::base::field::Kind;
use crate::base::{attribute::Attribute, ground::LonLat, problem::Problem};
use crate::rank::Screening;
use crate::rank::lists::List;
use crate::rank::spec::Listing;
use crate::sites::{Site, naming};
use crate::summary::by_feature;
use crate::summary::headlines::Headlines;
use crate::summary::run::Summary;
use crate::summary::severe_crashes::SevereCrashes;
use crate::table;
use crate::table::output_layer::Row;
use crate::wording;
use crate::write::changes::Excerpt;
use crate::write::qgis::looks::TIERS;

/// These bound the page's size, whatever the network's.
const CORRIDORS: usize = 10;
const FIRST_PAGE_HOTSPOTS: usize = 5;
const LISTED_HOTSPOTS: usize = 500;
const LISTED_SITES: usize = 25;
const LISTED_SUSPECTS: usize = 10;

pub fn content(screening: &Screening, changes: &Excerpt, summary: &Summary, program: Option<Value>) -> Value {
    let (assessment, hotspots) = (&screening.assessment, screening.hotspots.sound());
    let unnamed = unnamed_first_intersection(screening);
    let (map, ranked) = rayon::join(
        || map::of_network(screening, CORRIDORS, unnamed),
        || Headlines::of(screening, FIRST_PAGE_HOTSPOTS),
    );
    let top = |listing: Listing, most| table::lists::rows(screening, listing, listing.ranked.sound(), most);
    let listed_hotspots = top(screening.hotspot_listing(), LISTED_HOTSPOTS);
    let words = wording::of_list(screening, screening.hotspot_listing().spec);
    let sheet = |(spot, fields): (Site, &Row)| corridor::describe(screening, spot, fields, &words);
    let (referrals, severe_crashes) = (table::referrals(screening), SevereCrashes::of(assessment));
    let model = &assessment.scores.index.model;
    let feature_weights: Value =
        model.factors.iter().map(|(feature, factor)| (feature.name(), factor.weight)).collect();
    let mut content = json!({
        "summary": summary,
        "map": map,
        "legend": map::legend(screening),
        "ranked": ranked,
        "plan": safety_plan::content(screening, &severe_crashes),
        "severe_crashes": severe_crashes,
        "tiers": TIERS,
        "weights": {"road": model.weights.geometry, "crash": model.weights.crash, "traffic": model.weights.traffic, "features": feature_weights},
        "labels": Value::from_iter(Attribute::INDEX_INPUTS.map(|input| (input.name(), input.label()))),
        "hotspots": listed_hotspots,
        "count_first": top(screening.count_first_listing(), LISTED_SITES),
        "suspects": suspects(screening),
        "referrals": referrals.as_json(0..referrals.row_count, usize::MAX),
        "corridors": Value::from_iter(hotspots.zip(&listed_hotspots).take(CORRIDORS).map(sheet)),
        "lists": Value::from_iter(List::ALL.map(|list| list_head(screening, list))),
        "sites": Value::from_iter(List::ALL.map(|list| (list.name(), top(screening.listing(list), LISTED_SITES)))),
        "nouns": Value::from_iter(List::ALL.map(|list| (list.spec().singular, list.spec().noun))),
        "anomalies": Value::from_iter(wording::ANOMALIES),
        "curve_flags": Value::from_iter(wording::CURVE_FLAGS),
        "doubtful_rails": doubtful_rails(screening),
        "roadside_labels": Value::from_iter(wording::roadside_labels()),
        "high_injury_map": map::of_high_injury(screening, CORRIDORS),
        "features": by_feature::crash_rates(assessment),
        "problems": problems_by_kind(&screening.findings.problems),
        "changes": changes.counts,
        "spot_changes": changes.of_hotspots,
        "tier_changes": changes.of_tiers,
        "list_changes": changes.of_lists,
        "program": program,
    });
    if let Some(place) = unnamed {
        content["unnamed_intersection"] = json!(place);
    }
    content
}

/// What a plain section of a list needs besides its sites: its title, and the columns of its key figures.
fn list_head(screening: &Screening, list: List) -> Value {
    let spec = list.spec();
    let specs = table::lists::of_sites(screening, screening.listing(list), Vec::new()).specs();
    let column = |name| {
        let spec = specs.iter().find(|spec| spec.name == name)?;
        let decimals = if let Kind::Real(decimals) = spec.kind { decimals.min(2) } else { 0 };
        Some(json!({"name": name, "label": spec.label, "decimals": decimals}))
    };
    json!({"name": spec.name, "title": spec.title, "columns": Value::from_iter(spec.key_figures.split(' ').filter_map(column))})
}

fn doubtful_rails(screening: &Screening) -> Vec<Row> {
    let listing = screening.listing(List::Guardrail);
    let doubtful = listing.ranked.all().filter(|site| !screening.assessment.rails[site.id].doubts.is_empty());
    table::lists::rows(screening, listing, doubtful, LISTED_SUSPECTS)
}

/// The first sites of each list that are kept apart for their crash records.
fn suspects(screening: &Screening) -> Vec<Value> {
    let with_suspects = screening.listings().filter(|listing| listing.ranked.suspect().len() > 0);
    let of_list = |listing: Listing| {
        let sites = table::lists::rows(screening, listing, listing.ranked.suspect(), LISTED_SUSPECTS);
        json!({"list": listing.spec.name, "noun": listing.spec.noun, "sites": sites})
    };
    with_suspects.map(of_list).collect()
}

/// Where the first intersection is, if it has no road name to find it by.
fn unnamed_first_intersection(screening: &Screening) -> Option<LonLat> {
    let roads = &screening.assessment.roads;
    let first = &roads.intersections.all[screening.list(List::Intersections).sound().next()?.id];
    (!naming::has_named_leg(roads, first)).then_some(first.place)
}

/// Commonest first, each with its first message as an example.
fn problems_by_kind(problems: &[Problem]) -> Vec<Value> {
    let mut kinds: BTreeMap<(&str, &str), (usize, &str)> = BTreeMap::new();
    for problem in problems {
        kinds.entry((problem.layer, problem.kind)).or_insert((0, &problem.message)).0 += 1;
    }
    let mut kinds: Vec<_> = kinds.into_iter().collect();
    kinds.sort_by_key(|(_, (count, _))| std::cmp::Reverse(*count));
    let row = |((layer, kind), (count, example))| json!({"layer": layer, "kind": kind, "count": count, "example": example});
    kinds.into_iter().map(row).collect()
}
