//! One layer's block of the project file.

use std::{path::Path, sync::LazyLock};

use regex::Regex;

use super::{
    areas, barriers, classes,
    columns::{CASUALTIES, Choice, choose},
    draft::{Block, Setting, path_setting, quoted},
    off_road, position,
    roles::{self, Role, TRAFFIC, has_positions, road_features},
    routes::RouteIds,
    severity::{self, severity_setting},
    support,
    survey::{Geometry, Group},
    traffic,
};
use crate::base::words::counted;
use crate::layer::LayerKind;
use crate::read::source::Source;

/// What every layer's block is drawn up against.
pub struct Context<'a> {
    pub roads: &'a Group,
    pub crashes: Option<&'a Group>,
    pub others: Vec<&'a Group>,
    pub route_ids: Option<RouteIds<'a>>,
    /// The project file's folder, as an absolute path.
    pub folder: &'a Path,
}

pub fn block(role: &Role, context: &Context) -> Block {
    let (kind, group) = (role.kind, role.group);
    let mut settings =
        vec![path(role, context.folder).also_doubting(position::far_from(group, context.roads))];
    settings.extend(group.layer.as_ref().map(|layer| Setting::new("layer", quoted(layer))));
    if kind == LayerKind::Areas {
        settings.extend(position::crs_for_shapes(group, None));
        settings.extend(areas::clip(group, context.roads, context.crashes));
        let fields = Vec::from_iter(areas::name(group));
        return Block {
            source: group.label(),
            fields,
            ..Block::of_settings(kind.name(), &about(group), settings)
        };
    }

    let mut fields = Vec::from_iter(route(role, context));
    let has_route = !fields.is_empty();
    let is_by_position_alone = kind != LayerKind::Roads && !has_route && has_positions(group);
    let mut choices = if is_by_position_alone { Vec::new() } else { mileposts(role) };
    let is_by_milepost = !choices.is_empty() && has_route;
    fields.extend(is_by_position_alone.then(|| unread_route(group, context.roads)).flatten());
    if group.geometry != Geometry::None {
        settings.extend(position::crs_for_shapes(group, (kind != LayerKind::Roads).then_some(context.roads)));
    } else if !is_by_milepost || choices[0].field == "mp" {
        let (crs, coordinates) = position::settings_for_table(group, context.roads);
        settings.extend(crs);
        fields.extend(coordinates);
    }
    for choice in attributes(role) {
        // A column of owners also tells public roads from drives.
        let is_taken = |other: &Choice| {
            other.column.name == choice.column.name && (other.field, choice.field) != ("class", "owner")
        };
        if !choices.iter().any(is_taken) {
            choices.push(choice);
        }
    }
    let chosen = |field: &str| choices.iter().find(|choice| choice.field == field);
    settings.extend(chosen("severity").map(|choice| severity_setting(choice.column)));
    if ![LayerKind::Roads, LayerKind::Barriers].contains(&kind)
        && group.geometry != Geometry::Lines
        && chosen("from_mp").is_some()
        && chosen("to_mp").is_none()
    {
        let marks_curves = chosen("curve_degree").or(chosen("curve_radius_ft")).is_some();
        let doubt = "rows have a start and no end: \"next\" holds to the next row, \"point\" marks one spot";
        settings.push(
            Setting::new("extent", quoted(if marks_curves { "point" } else { "next" }))
                .doubting(doubt.into()),
        );
    }
    fields.extend(choices.iter().map(|choice| {
        let is_along_the_roads = kind != LayerKind::Roads && ["mp", "from_mp"].contains(&choice.field);
        let doubt = is_along_the_roads.then(|| support::beyond_the_roads(choice.column, context.roads));
        let is_counts = kind == LayerKind::Aadt && choice.field == "aadt";
        let low = is_counts.then(|| traffic::too_low(choice.column, context.roads));
        choice.setting().also_doubting(doubt.or(low).flatten())
    }));
    let lacks_year = kind == LayerKind::Crashes && chosen("date").or(chosen("year")).is_none();
    if lacks_year && group.row_count() > 0 {
        fields.push(support::year_wanted(group));
    }
    let misfits = wanted_fields(role)
        .into_iter()
        .filter(|field| !["id", "month", "facility_type", "direction"].contains(field));
    let misfits = misfits.filter_map(|field| support::misfit(field, group));
    fields.extend(
        misfits.filter(|misfit| choices.iter().all(|choice| quoted(&choice.column.name) != misfit.value)),
    );
    if chosen("aadt").is_some() && chosen("truck_pct").or(chosen("truck_aadt")).is_none() {
        fields.extend(hpms_trucks(group));
    }
    let mut conditions = Vec::new();
    match kind {
        LayerKind::Roads => {
            let [class, name] = ["class", "name"].map(|field| chosen(field).map(|choice| choice.column));
            conditions.extend(class.and_then(|class| classes::only_roads(group, class)));
            settings.extend(class.zip(name).and_then(|(class, name)| classes::drives(group, class, name)));
            if context.others.iter().chain([&group]).all(|layer| choose("aadt", layer).is_none()) {
                fields.extend(traffic::possible_counts(group));
            }
        }
        LayerKind::Aadt => {
            settings.extend(traffic::reach(group, context.roads));
            conditions.extend(traffic::conditions(group));
        }
        LayerKind::Barriers => {
            conditions.extend(chosen("type").and_then(|types| barriers::only_barriers(types.column)))
        }
        LayerKind::Crashes => {
            conditions.extend(
                is_by_position_alone
                    .then(|| position::only_near(group, context.roads))
                    .flatten()
                    .into_iter()
                    .flatten(),
            );
            conditions.extend(off_road::conditions(group));
            settings.extend(super::crash_types::columns(group, &choices));
        }
        _ => {}
    }
    Block { name: kind.name(), source: group.label(), about: about(group), settings, fields, conditions }
}

fn about(group: &Group) -> String {
    let thing = match group.geometry {
        Geometry::None => "row",
        Geometry::Points => "point",
        Geometry::Lines => "line",
        Geometry::Areas => "area",
    };
    let files =
        if group.members.len() > 1 { format!(" in {} files", group.members.len()) } else { String::new() };
    format!("Judged from {}{files}.", counted(group.row_count(), thing))
}

fn path(role: &Role, folder: &Path) -> Setting {
    static YEAR: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(19|20)?\d\d").expect("the pattern is valid"));
    let mut sources: Vec<&Source> = role.group.members.iter().map(|member| &member.source).collect();
    let mut doubts = Vec::from_iter(roles::doubt(role).map(String::from));
    doubts.extend(role.evidence.clone());
    doubts.extend(role.group.shifted_header().map(String::from));
    let has_years = role.kind == LayerKind::Aadt && choose("year", role.group).is_some();
    let is_one_a_year = sources.len() > 1
        && sources
            .iter()
            .all(|source| YEAR.replace_all(&source.label, "") == YEAR.replace_all(&sources[0].label, ""))
        && covers_the_same_roads(role.group);
    if is_one_a_year && role.kind != LayerKind::Crashes && !has_years {
        let older: Vec<&str> =
            sources.drain(..sources.len() - 1).map(|source| source.label.as_str()).collect();
        doubts.push(format!("this seems to be a later edition of {}", older.join(" and ")));
    }
    if !role.rivals.is_empty() {
        let rivals: Vec<String> = role.rivals.iter().map(|rival| rival.label()).collect();
        doubts.push(format!("this layer could also be {}", rivals.join(", or ")));
    }
    let setting = path_setting(&sources, folder);
    doubts.extend(setting.doubt.clone());
    setting.doubting(doubts.join("; "))
}

/// Whether the files are editions of one table, rather than districts with a number each.
fn covers_the_same_roads(group: &Group) -> bool {
    let Some(route) = choose("route", group) else { return false };
    let routes = |index: usize| {
        let column = group.members[index].sheet.find(&route.column.name).ok().flatten();
        column.into_iter().flat_map(|column| column.cells.cells()).collect::<std::collections::HashSet<_>>()
    };
    let (first, last) = (routes(0), routes(group.members.len() - 1));
    first.intersection(&last).count() * 10 > first.union(&last).count() * 7
}

fn route(role: &Role, context: &Context) -> Option<Setting> {
    match &context.route_ids {
        Some(ids) if role.kind == LayerKind::Roads => Some(ids.road_setting(role.group, &context.others)),
        Some(ids) => ids.setting_for(role.group, has_positions(role.group)),
        None if role.kind == LayerKind::Roads && !context.others.iter().all(|other| has_positions(other)) => Some(
            Setting::new("route", quoted("COLUMN"))
                .doubting("another layer is located by route and milepost, so name the column that holds the route ID".into())
                .needed(),
        ),
        None if has_positions(role.group) => None,
        None => choose("route", role.group).map(|choice| choice.setting()),
    }
}

/// Blanks a column that would be read unasked for its name, though it names none of the roads.
fn unread_route(group: &Group, roads: &Group) -> Option<Setting> {
    let column = group.columns.iter().find(|column| column.key == "route" && column.filled > 0)?;
    let names_roads = RouteIds::of_names(roads).is_some_and(|names| names.is_named_by(group));
    // The reader itself passes over FARS's.
    (!names_roads && !group.is_fars()).then(|| {
        Setting::column("route", &column.name, &[format!("pattern = {}", quoted("^"))])
            .because("this column does not hold the roads' IDs, and the pattern reads none of it")
    })
}

fn mileposts<'a>(role: &Role<'a>) -> Vec<Choice<'a>> {
    let [from, to, at] = ["from_mp", "to_mp", "mp"].map(|field| choose(field, role.group));
    let is_lines = role.group.geometry == Geometry::Lines;
    match (role.kind, from, to) {
        (LayerKind::Crashes | LayerKind::Objects | LayerKind::Driveways | LayerKind::Intersections, ..) => {
            Vec::from_iter(at)
        }
        (_, Some(from), Some(to)) => vec![from, to],
        _ if is_lines => Vec::new(),
        // Counts at one milepost each are stations.
        (LayerKind::Aadt, from, _) => Vec::from_iter(at.or(from)),
        (_, from, _) => Vec::from_iter(from.or(at)),
    }
}

fn wanted_fields(role: &Role) -> Vec<&'static str> {
    let has_date = choose("date", role.group).is_some_and(|date| !date.is_loose());
    match role.kind {
        LayerKind::Roads => ["name", "class", "owner", "facility_type"]
            .into_iter()
            .chain(TRAFFIC)
            .chain(road_features())
            .collect(),
        LayerKind::Aadt => [&TRAFFIC[..], &["year", "name", "direction"]].concat(),
        LayerKind::Inventory => {
            let has_slopes = choose("side_slope_ratio", role.group).is_some();
            road_features().chain(["side", "fill_height_ft"].into_iter().filter(|_| has_slopes)).collect()
        }
        LayerKind::Crashes if has_date => vec!["id", "date", "severity", "light", "narrative"],
        LayerKind::Crashes => vec!["id", "year", "month", "date", "severity", "light", "narrative"],
        LayerKind::Barriers => {
            let lacks_end = role.group.geometry != Geometry::Lines && choose("to_mp", role.group).is_none();
            ["id", "type", "side", "offset_ft", "height_in", "terminal", "condition"]
                .into_iter()
                .chain(lacks_end.then_some("length_ft"))
                .collect()
        }
        LayerKind::Objects => vec!["type", "side", "offset_ft"],
        LayerKind::Intersections => vec!["control", "lit"],
        _ => vec!["type"],
    }
}

fn attributes<'a>(role: &Role<'a>) -> Vec<Choice<'a>> {
    let fields = wanted_fields(role);
    let mut choices: Vec<Choice> = fields.into_iter().filter_map(|field| choose(field, role.group)).collect();
    if role.kind == LayerKind::Crashes {
        let severity = choices.iter().find(|choice| choice.field == "severity");
        let is_complete =
            severity.is_some_and(|choice| severity::is_complete(choice.column, role.group.row_count()));
        // Even a complete column may not have caught up with a later death, and a safety plan counts people.
        let is_of_use = |choice: &Choice| {
            !is_complete || ["killed", "seriously_injured"].contains(&choice.field) && !choice.is_loose()
        };
        choices
            .extend(CASUALTIES.into_iter().filter_map(|field| choose(field, role.group)).filter(is_of_use));
    }
    if role.kind == LayerKind::Aadt {
        // A loose match is the name of a station or a county, and a direction matters only where a road has a row for each.
        choices.retain(|choice| match choice.field {
            "name" => {
                !choice.is_loose() && role.group.geometry != Geometry::Lines && has_positions(role.group)
            }
            "direction" => choice.column.values.len() > 1,
            _ => true,
        });
    }
    // One measure of trucks is enough, and a sure one beats a loose one.
    if choices.iter().any(|choice| choice.field == "truck_aadt" && !choice.is_loose())
        || hpms_trucks(role.group).is_some()
    {
        choices.retain(|choice| choice.field != "truck_pct" || !choice.is_loose());
    }
    choices
}

fn hpms_trucks(group: &Group) -> Option<Setting> {
    let [single_units, combinations] = [choose("single_units", group)?, choose("combinations", group)?];
    Some(Setting::column(
        "truck_aadt",
        &single_units.column.name,
        &[format!("plus = {}", quoted(&combinations.column.name))],
    ))
}
