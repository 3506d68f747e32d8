//! Which group of files is which layer.

use crate::layer::LayerKind;
use crate::settings::layer::fields::{FIELDS, Scope};
use std::{cmp::Reverse, ptr};

use super::{
    areas,
    columns::{CASUALTIES, choose, surely_has},
    file_names::Hint,
    lookalikes::{are_intersections, are_totals, crash_totals, other_subject},
    position::Pair,
    rival_roads,
    survey::{Geometry, Group},
};

pub const TRAFFIC: [&str; 3] = ["aadt", "truck_pct", "truck_aadt"];

/// What an inventory can add to the roads.
pub fn road_features() -> impl Iterator<Item = &'static str> {
    let roadway = FIELDS.iter().filter(|field| field.scope == Scope::Roadway).map(|field| field.name);
    roadway.filter(|name| !TRAFFIC.contains(name)).chain(["surface"])
}

pub struct Role<'a> {
    pub kind: LayerKind,
    pub group: &'a Group,
    /// The groups that could have been this layer instead.
    pub rivals: Vec<&'a Group>,
    /// What the other layers say of the choice.
    pub evidence: Option<String>,
}

fn has(group: &Group, field: &'static str) -> bool {
    choose(field, group).is_some()
}

pub fn has_positions(group: &Group) -> bool {
    group.geometry != Geometry::None
        || [true, false].into_iter().any(|in_degrees| Pair::find(group, in_degrees).is_some())
}

fn can_be_placed(group: &Group) -> bool {
    has_positions(group)
        || ((has(group, "route") || has(group, "name")) && (has(group, "mp") || has(group, "from_mp")))
}

fn tells_of_harm(group: &Group) -> bool {
    has(group, "severity") || CASUALTIES.into_iter().any(|field| surely_has(group, field))
}

/// Why the group may not be this layer at all.
pub fn doubt(role: &Role) -> Option<&'static str> {
    let group = role.group;
    match role.kind {
        LayerKind::Roads if merit(role.kind, group).is_none() => {
            Some("it is the only line layer, but its name does not suggest roads")
        }
        LayerKind::Crashes if crash_totals(group).is_some() => {
            Some("a column gives a number of crashes, but each row is read as one crash")
        }
        LayerKind::Crashes
            if group.hint != Hint::Crashes && !tells_of_harm(group) && !surely_has(group, "id") =>
        {
            Some("only its dates and places suggest that it holds crashes")
        }
        _ => None,
    }
}

/// Why a group has none of the roles.
pub fn why_unused(group: &Group, roles: &[Role]) -> String {
    let rivalled = roles.iter().find(|role| role.rivals.iter().any(|rival| ptr::eq(*rival, group)));
    let outdone = rivalled.or_else(|| {
        let is_single = |role: &&Role| !matches!(role.kind, LayerKind::Inventory | LayerKind::Areas);
        roles.iter().filter(is_single).find(|role| merit(role.kind, group).is_some())
    });
    if let Some(role) = outdone {
        return format!("another file is taken for {}", role.kind.name());
    }
    if let Some(objection) = group.hint.objection().or_else(|| other_subject(group)?.objection()) {
        return objection.into();
    }
    let is_of_use = || looks_like_crashes(group) || has(group, "aadt") || has_features(group);
    let reason = match group.shifted_header() {
        Some(fault) => fault,
        None if group.row_count() == 0 => "it is empty",
        None if are_intersections(group) => {
            "its rows are intersections, with no column for their control or lighting"
        }
        None if are_totals(group) => "its rows are totals of crashes, not one crash each",
        None if !can_be_placed(group) && is_of_use() => {
            "no columns were found for coordinates, or for a route and mileposts"
        }
        None if merit(LayerKind::Inventory, group).is_some() => {
            "it lies in a folder below the roads; name it to use it"
        }
        None => "its name and columns fit no layer",
    };
    reason.to_owned()
}

fn looks_like_crashes(group: &Group) -> bool {
    let is_event = tells_of_harm(group)
        || ((has(group, "date") || has(group, "year"))
            && !has(group, "aadt")
            && !has(group, "to_mp")
            && !has_features(group));
    group.geometry != Geometry::Lines
        && !surely_has(group, "to_mp")
        && (group.hint == Hint::Crashes
            || (matches!(group.hint, Hint::None | Hint::Roads | Hint::Intersections) && is_event))
        && !are_intersections(group)
        && !are_totals(group)
        && (tells_of_harm(group) || group.hint == Hint::Crashes || other_subject(group).is_none())
}

fn is_by_mileposts(group: &Group) -> bool {
    has(group, "from_mp") && (has(group, "to_mp") || has(group, "length_ft"))
}

fn has_features(group: &Group) -> bool {
    road_features().any(|field| surely_has(group, field))
}

fn describes_roads(group: &Group) -> bool {
    matches!(group.hint, Hint::None | Hint::Roads | Hint::Traffic | Hint::Intersections)
        && !looks_like_crashes(group)
        && !are_intersections(group)
        && other_subject(group).is_none()
}

/// Whether any column tells one road from another.
fn tells_of_roads(group: &Group) -> bool {
    ["route", "name", "class", "aadt"].into_iter().any(|field| has(group, field)) || has_features(group)
}

/// How well a group would do as a layer, the higher the better; `None` if it cannot be one.
fn merit(kind: LayerKind, group: &Group) -> Option<usize> {
    let is_lines = group.geometry == Geometry::Lines;
    let hinted = |hint: Hint| usize::from(group.hint == hint);
    let (is_possible, merit) = match kind {
        LayerKind::Roads => {
            let is_road_like = describes_roads(group) || group.hint == Hint::Crashes;
            (is_lines && is_road_like, 2 * hinted(Hint::Roads) + hinted(Hint::None))
        }
        LayerKind::Crashes => (looks_like_crashes(group), hinted(Hint::Crashes)),
        LayerKind::Aadt => (describes_roads(group) && has(group, "aadt"), hinted(Hint::Traffic)),
        LayerKind::Barriers => (group.hint == Hint::Barriers && (is_lines || is_by_mileposts(group)), 0),
        LayerKind::EdgeLines => (group.hint == Hint::EdgeLines && is_lines, 0),
        LayerKind::Objects => (group.hint == Hint::Objects && !is_lines, 0),
        LayerKind::Driveways => (group.hint == Hint::Driveways && !is_lines, 0),
        LayerKind::Intersections => (
            are_intersections(group) && (has(group, "control") || has(group, "lit")),
            hinted(Hint::Intersections),
        ),
        LayerKind::Areas => (true, hinted(Hint::Areas)),
        LayerKind::Inventory | LayerKind::Decisions | LayerKind::Treated => {
            (describes_roads(group) && has_features(group), 0)
        }
    };
    let has_its_shape = (kind == LayerKind::Areas) == (group.geometry == Geometry::Areas);
    (is_possible && has_its_shape && can_be_placed(group)).then_some(merit)
}

/// The roads come first. Empty when nothing can be the roads.
pub fn assign(groups: &[Group]) -> Vec<Role<'_>> {
    let mut roles = assign_around(groups, None);
    let Some((roads, crashes)) = roles.first().zip(roles.iter().find(|role| role.kind == LayerKind::Crashes))
    else {
        return roles;
    };
    // The lines of the counts are drawn where the crashes are too.
    let is_rival = |group: &&Group| {
        merit(LayerKind::Roads, group).is_some()
            && group.depth <= roads.group.depth
            && group.hint != Hint::Traffic
            && !ptr::eq(*group, roads.group)
    };
    let Some(verdict) =
        rival_roads::judge(roads.group, &Vec::from_iter(groups.iter().filter(is_rival)), crashes.group)
    else {
        return roles;
    };
    if verdict.better.is_some() {
        roles = assign_around(groups, verdict.better);
    }
    roles[0].evidence = Some(verdict.evidence);
    roles
}

/// `chosen_roads` overrules what the names and the columns suggest.
fn assign_around<'a>(groups: &'a [Group], chosen_roads: Option<&Group>) -> Vec<Role<'a>> {
    use LayerKind::{
        Aadt, Areas, Barriers, Crashes, Driveways, EdgeLines, Intersections, Inventory, Objects, Roads,
    };
    let mut roles: Vec<Role> = Vec::new();
    for kind in
        [Roads, Crashes, Aadt, Inventory, Barriers, EdgeLines, Objects, Driveways, Intersections, Areas]
    {
        let roads = roles.first().map(|roads| roads.group);
        let mut able: Vec<(usize, &Group)> =
            groups.iter().filter_map(|group| Some((merit(kind, group)?, group))).collect();
        able.retain(|(_, group)| roads.is_none_or(|roads| !ptr::eq(roads, *group)));
        able.retain(|(_, group)| kind != Areas || roads.is_some_and(|roads| areas::can_divide(roads, group)));
        let lines: Vec<&Group> = groups.iter().filter(|group| group.geometry == Geometry::Lines).collect();
        if let (Roads, [], [only]) = (kind, &able[..], &lines[..]) {
            able.push((0, only));
        }
        able.sort_by_key(|(merit, group)| (group.depth, Reverse(*merit), Reverse(group.row_count())));
        if let (Roads, [(_, named), ..]) = (kind, &able[..])
            && !tells_of_roads(named)
        {
            // A plan or a study area may be named for roads too.
            let is_better = |(_, other): &(usize, &Group)| {
                (other.depth, other.hint == Hint::Traffic) == (named.depth, false)
                    && other.row_count() > named.row_count()
                    && has(other, "route")
                    && has(other, "to_mp")
            };
            let better = able.iter().position(is_better).unwrap_or(0);
            able[..=better].rotate_right(1);
        }
        if let Some(chosen) = chosen_roads.filter(|_| kind == Roads) {
            able.sort_by_key(|(_, group)| !ptr::eq(*group, chosen));
        }
        match (kind, &able[..]) {
            (Roads, []) => break,
            (_, []) => {}
            // Folders below the roads mostly hold other studies and old copies.
            (Inventory, _) => roles.extend(
                able.iter()
                    .filter(|(_, group)| roads.is_some_and(|roads| group.depth <= roads.depth))
                    .map(|(_, group)| Role { kind, group, rivals: Vec::new(), evidence: None }),
            ),
            (_, [(merit, group), others @ ..]) => {
                let is_close = |(other_merit, other): &&(usize, &Group)| {
                    kind != Roads || (other_merit >= merit && other.depth == group.depth)
                };
                roles.push(Role {
                    kind,
                    group,
                    rivals: others.iter().filter(is_close).map(|(_, other)| *other).collect(),
                    evidence: None,
                });
            }
        }
    }
    add_idle_lines(groups, &mut roles);
    roles
}

/// A line layer that is larger than the roads and has no other use may be the roads, whatever its name.
fn add_idle_lines<'a>(groups: &'a [Group], roles: &mut [Role<'a>]) {
    let Some(roads) = roles.first() else { return };
    let taken = || roles.iter().map(|role| role.group).chain(roads.rivals.iter().copied());
    let idle: Vec<&Group> = groups
        .iter()
        .filter(|group| group.depth == roads.group.depth && group.row_count() > roads.group.row_count())
        .filter(|group| {
            merit(LayerKind::Roads, group).is_some() && !taken().any(|other| ptr::eq(other, *group))
        })
        .collect();
    roles[0].rivals.extend(idle);
}
