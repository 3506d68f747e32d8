//! Drafts a project file from bare layers: which file is which, and which column is which field.

mod areas;
mod barriers;
mod blocks;
mod classes;
mod columns;
mod crash_types;
mod doubts;
mod draft;
mod editions;
mod file_names;
mod files;
mod lookalikes;
mod names;
mod off_road;
mod output;
mod owners;
mod period;
mod placeholders;
mod position;
mod profile;
mod rasters;
mod readings;
mod rival_roads;
mod roles;
mod routes;
mod severity;
mod state;
mod support;
mod survey;
mod traffic;
mod values;

use std::{path::Path, ptr};

pub use draft::Draft;
use draft::{Block, Setting, path_setting, quoted};
pub use readings::Trial;
use roles::Role;
use survey::Survey;

use crate::base::error::{Error, Result};
use crate::base::road_type::MOSTLY_COUNTED;
use crate::layer::LayerKind;
use crate::project::paths::with_slashes;
use crate::read::source::{Place, Source};
use crate::settings::connection::hide_password;

const LOW_VOLUME_AADT: f64 = 1000.0;
/// With counts on more of the roads than this, the rest are gaps in an agency's own full set.
const FULLY_COUNTED: f64 = 0.95;
const LONGEST_HOTSPOT_MI: f64 = 3.0;

/// Looks at files, folders, globs and databases. `folder` is the project file's, as an absolute path.
pub fn draft(paths: &[String], folder: &Path) -> Result<Draft> {
    let survey = Survey::of(paths)?;
    let roles = roles::assign(&survey.groups);
    let Some((roads, others)) = roles.split_first() else { return Err(no_roads(paths, &survey)) };
    let others: Vec<_> =
        others.iter().filter(|role| role.kind != LayerKind::Areas).map(|role| role.group).collect();
    let needs_routes = !others.iter().all(|other| roles::has_positions(other));
    let route_ids = routes::RouteIds::of(roads.group, &others, needs_routes);
    let layer = |kind: LayerKind| roles.iter().find(|role| role.kind == kind).map(|role| role.group);
    let counted_share = traffic::counted_share(roads.group, layer(LayerKind::Aadt), route_ids.as_ref());
    let estimate = estimate(roads.group, &others, counted_share, counts(&roles).is_some());
    let is_estimated = estimate.is_some();
    let context =
        blocks::Context { roads: roads.group, crashes: layer(LayerKind::Crashes), others, route_ids, folder };

    let mut blocks = vec![study(&roles, is_estimated)];
    blocks.extend(roles.iter().map(|role| blocks::block(role, &context)));
    blocks.extend(elevation(&survey, folder));
    blocks.extend(estimate);
    blocks.push(hotspots(is_estimated && layer(LayerKind::Crashes).is_some()));
    blocks.extend((!is_estimated).then(defaults));
    blocks.extend(layer(LayerKind::Crashes).map(|_| treat()));
    blocks.extend(output::block(roads.group));

    let idle = survey.groups.iter().filter(|group| !roles.iter().any(|role| ptr::eq(role.group, *group)));
    let reason = |group: &survey::Group| format!("{}: {}", group.files(), roles::why_unused(group, &roles));
    Ok(Draft { blocks, unused: idle.map(reason).chain(survey.refusals.iter().cloned()).collect() })
}

fn no_roads(paths: &[String], survey: &Survey) -> Error {
    let paths: Vec<String> = paths.iter().map(|path| hide_password(path)).collect();
    let seen = survey.groups.iter().map(|group| format!("{} does not hold road lines", group.label()));
    let details: String =
        seen.chain(survey.refusals.iter().cloned()).map(|line| format!("\n  {line}")).collect();
    Error::failed(format!("found no road centerlines in {}{details}", paths.join(", ")))
        .remedy("add the path of a line layer of the roads, or try `roadrisk init --demo DIR`")
}

/// The layer that gives the traffic, and its column.
fn counts<'a>(roles: &[Role<'a>]) -> Option<(&'a survey::Group, columns::Choice<'a>)> {
    let mut givers =
        roles.iter().rev().filter(|role| matches!(role.kind, LayerKind::Roads | LayerKind::Aadt));
    givers.find_map(|role| Some((role.group, columns::choose("aadt", role.group)?)))
}

fn study(roles: &[Role], is_estimated: bool) -> Block {
    let is_low =
        |cell: &str| profile::as_number(cell).is_some_and(|aadt| aadt > 0.0 && aadt <= LOW_VOLUME_AADT);
    // Stations stand on the busy roads, so they say nothing of the roads that are estimated.
    let typical = counts(roles).filter(|(group, _)| !(is_estimated && traffic::are_stations(group)));
    let low_share = typical.map_or(1.0, |(_, choice)| choice.column.share(is_low));
    let mut limit = Setting::new("max_aadt", LOW_VOLUME_AADT.to_string());
    if low_share < 0.1 {
        limit = limit.doubting(format!(
            "only {:.1}% of the counts are this low; raise it to rank busier roads, though the index was not made for them",
            low_share * 100.0
        ));
    }
    let crashes = roles.iter().find(|role| role.kind == LayerKind::Crashes);
    let years = crashes
        .and_then(|crashes| period::without_strays(crashes.group))
        .unwrap_or_else(|| Setting::new("years", "[2019, 2023]".into()).switched_off());
    let about = "Roads with more traffic than max_aadt are scored but not ranked. Without `years`, every year of crashes counts.";
    Block::of_settings(
        "study",
        about,
        [limit, years].into_iter().chain(owners::offer(roles[0].group)).collect(),
    )
}

fn elevation(survey: &Survey, folder: &Path) -> Option<Block> {
    let source =
        |path: &std::path::PathBuf| Source { label: with_slashes(path), place: Place::File(path.clone()) };
    let sources: Vec<Source> = survey.elevation_models.iter().map(source).collect();
    let label = sources.first()?.label.clone();
    let path = path_setting(&sources.iter().collect::<Vec<_>>(), folder)
        .doubting("remove this table if it is a picture and not an elevation model".into());
    Some(Block {
        source: label,
        ..Block::of_settings("elevation", "Grades and vertical curves are derived from it.", vec![path])
    })
}

fn estimate(
    roads: &survey::Group,
    others: &[&survey::Group],
    counted_share: f64,
    has_counts: bool,
) -> Option<Block> {
    let reason = match counted_share {
        FULLY_COUNTED.. => return None,
        _ if !has_counts => "no layer gives traffic".to_owned(),
        0.01.. => format!("the counts cover about {:.0}% of the roads", 100.0 * counted_share),
        _ => "the counts cover only some of the roads".to_owned(),
    };
    let about =
        "Traffic is estimated from the network's shape where there is no count, and marked as estimated.";
    let estimate = Setting::new("estimate", "true".into())
        .because(&reason)
        .also_doubting(classes::lack(roads).filter(|_| counted_share < MOSTLY_COUNTED));
    Some(Block::of_settings(
        "traffic",
        about,
        [estimate].into_iter().chain(state::setting(roads, others)).collect(),
    ))
}

fn hotspots(is_by_expected: bool) -> Block {
    let longest = Setting::new("max_length_mi", LONGEST_HOTSPOT_MI.to_string())
        .because("a longer hot spot is too much for one visit");
    let by = Setting::new("by", quoted("expected"))
        .because("expected crashes depend less on estimated traffic than the index's crash rate does");
    let settings = [longest].into_iter().chain(is_by_expected.then_some(by)).collect();
    Block::of_settings("hotspots", "The stretches to visit first.", settings)
}

fn treat() -> Block {
    let basis = Setting::new("budget_basis", quoted("first_cost"));
    let local_match = Setting::new("match_pct", "10".into()).switched_off();
    let about =
        "`roadrisk treat` spends its budget on the cost to build, which is the sum that one applies for.";
    Block::of_settings("treat", about, vec![basis, local_match])
}

fn defaults() -> Block {
    Block::of_settings(
        "defaults",
        "Used where no layer gives a value. A road with no traffic count and no default is not scored.",
        vec![Setting::new("aadt", "400".into()).switched_off()],
    )
}
