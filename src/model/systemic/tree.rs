//! The crash tree: where the fatal and serious crashes are by kind of road, type and place, and so what to focus on.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::base::attribute::Attribute;
use crate::base::road_type::RoadKind;
use crate::join::{Roads, crashes::Types};
use crate::model::ModelInputs;
use crate::model::high_injury::is_severe;
use crate::settings::crash_rules::TypeGroup;

const AT_INTERSECTIONS: &str = "intersection";
const OTHER: &str = "other";
/// All the crashes between intersections, where no one type stands out.
const ALONG_ROAD: &str = "non_intersection";
const CURVE_DEGREE: f64 = 2.0;
/// A type is the focus only if it holds this share of the crashes between intersections.
const LEAST_FOCUS_SHARE: f64 = 0.25;

/// The branches of one share out its crashes, largest first.
#[derive(Default, Serialize)]
pub struct Branch {
    pub name: String,
    pub crashes: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub branches: Vec<Self>,
}

#[derive(Serialize)]
pub struct Focus {
    pub road_kind: RoadKind,
    /// The largest branch on that kind of road.
    pub crash_type: String,
    pub crashes: usize,
    /// What the factors of segments and curves are tested against.
    pub along_road_type: String,
    #[serde(skip)]
    along_road_types: Option<Types>,
}

impl Focus {
    /// Whether a crash is one that the factors of segments and curves are tested against.
    pub fn holds(&self, roads: &Roads, row: usize) -> bool {
        let crash = &roads.crashes.rows[row];
        is_severe(roads, crash)
            && !roads.is_at_intersection(row)
            && self.along_road_types.is_none_or(|types| crash.types.meets(types))
    }
}

pub fn grow(ModelInputs { roads, config, .. }: ModelInputs, min_crashes: usize) -> (Branch, Focus) {
    let rows = roads.crashes.rows_on(roads.network.segments.ids()).iter().map(|&row| row as usize);
    let rows: Vec<usize> = rows.filter(|&row| is_severe(roads, &roads.crashes.rows[row])).collect();
    let has = |row: usize, types: Types| roads.crashes.rows[row].types.meets(types);
    // Types overlap, so a crash goes under the commonest that it has.
    let events = roads
        .crashes
        .told_types()
        .filter(|told| told.group == TypeGroup::Event && told.name != AT_INTERSECTIONS);
    let mut types: Vec<(&str, Types)> = events.map(|told| (told.name.as_str(), told.types)).collect();
    types.sort_by_cached_key(|&(_, types)| {
        std::cmp::Reverse(rows.iter().filter(|&&row| has(row, types)).count())
    });
    let is_typed = |row: usize| types.iter().find(|(_, types)| has(row, *types));
    let untyped = if rows.iter().any(|&row| !roads.is_at_intersection(row) && is_typed(row).is_some()) {
        OTHER
    } else {
        ALONG_ROAD
    };

    let kind = |row: usize| roads.network.types[roads.crashes.rows[row].segment].kind;
    let path = |&row: &usize| {
        let place = match roads.roadway.measured(Attribute::CurveDegree, roads.crashes.rows[row].segment) {
            Some(CURVE_DEGREE..) => "curve",
            Some(_) => "straight",
            None => "unknown",
        };
        if roads.is_at_intersection(row) {
            [kind(row).name(), AT_INTERSECTIONS, ""]
        } else {
            [kind(row).name(), is_typed(row).map_or(untyped, |found| found.0), place]
        }
    };
    let tree =
        branch(if roads.crashes.has_severity { "severe" } else { "all" }, rows.iter().map(path).collect(), 0);

    let on = |kind: RoadKind| tree.branches.iter().find(|branch| branch.name == kind.name());
    // Freeways are few and unlike the rest, so their factors would not carry over.
    let kinds = config.settings.study.road_kinds.iter().copied();
    let road_kind = kinds.min_by_key(|&kind| {
        (kind == RoadKind::Freeway, std::cmp::Reverse(on(kind).map(|on| on.crashes)), kind)
    });
    let road_kind = road_kind.unwrap_or_default();
    let branches = on(road_kind).map_or(&[][..], |on| &on.branches);
    let along = || branches.iter().filter(|branch| branch.name != AT_INTERSECTIONS);
    let along_crashes: usize = along().map(|branch| branch.crashes).sum();
    let stands_out = |branch: &&Branch| {
        branch.crashes >= min_crashes && branch.crashes as f64 >= LEAST_FOCUS_SHARE * along_crashes as f64
    };
    let typed = along().find(|branch| branch.name != untyped).filter(stands_out);
    let (along_name, along_crashes) =
        typed.map_or((ALONG_ROAD, along_crashes), |typed| (&typed.name, typed.crashes));
    let at_intersections =
        branches.iter().find(|branch| branch.name == AT_INTERSECTIONS && branch.crashes > along_crashes);
    let (crash_type, crashes) =
        at_intersections.map_or((along_name, along_crashes), |at| (&at.name, at.crashes));
    let focus = Focus {
        road_kind,
        crash_type: crash_type.into(),
        crashes,
        along_road_type: along_name.into(),
        along_road_types: typed.and_then(|typed| roads.crashes.type_named(&typed.name)),
    };
    (tree, focus)
}

fn branch(name: &str, paths: Vec<[&str; 3]>, depth: usize) -> Branch {
    let (crashes, mut groups) = (paths.len(), BTreeMap::<&str, Vec<_>>::new());
    for path in paths {
        if let Some(step) = path.get(depth).filter(|step| !step.is_empty()) {
            groups.entry(step).or_default().push(path);
        }
    }
    let mut branches: Vec<Branch> =
        groups.into_iter().map(|(step, paths)| branch(step, paths, depth + 1)).collect();
    branches.sort_by_key(|branch| std::cmp::Reverse(branch.crashes));
    Branch { name: name.into(), crashes, branches }
}
