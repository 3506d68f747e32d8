//! Drafts a project file from bare layers: which file is which, and which column is which field.

mod blocks;
mod columns;
mod draft;
mod names;
mod position;
mod profile;
mod roles;
mod routes;
mod survey;

use std::{path::Path, ptr};

pub use draft::Draft;
use draft::{Block, Setting, path_setting};
use roles::Role;
use survey::Survey;

use crate::base::error::{Error, Result};
use crate::project::layer::hide_password;
use crate::read::layer::LayerKind;
use crate::read::source::{Place, Source};

const LOW_VOLUME_AADT: f64 = 1000.0;

/// Looks at files, folders, globs and databases. `folder` is the project file's, as an absolute path.
pub fn draft(paths: &[String], folder: &Path) -> Result<Draft> {
    let survey = Survey::of(paths)?;
    let roles = roles::assign(&survey.groups);
    let Some((roads, others)) = roles.split_first() else { return Err(no_roads(paths, &survey)) };
    let others: Vec<_> = others.iter().map(|role| role.group).collect();
    let route_ids = routes::RouteIds::of(roads.group, &others);
    let context = blocks::Context { roads: roads.group, others, route_ids, folder };

    let mut blocks = vec![study(&roles)];
    blocks.extend(roles.iter().map(|role| blocks::block(role, &context)));
    blocks.extend(elevation(&survey, folder));
    blocks.push(defaults(&roles));

    let idle = survey.groups.iter().filter(|group| !roles.iter().any(|role| ptr::eq(role.group, *group)));
    let reason = |group: &survey::Group| {
        let rivalled = roles.iter().find(|role| role.rivals.iter().any(|rival| ptr::eq(*rival, group)));
        let why = rivalled.map_or("its name and columns fit no layer".into(), |role| {
            format!("another file is taken for {}", role.kind.name())
        });
        format!("{}: {why}", group.label())
    };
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
fn traffic<'a>(roles: &[Role<'a>]) -> Option<columns::Choice<'a>> {
    let mut givers =
        roles.iter().rev().filter(|role| matches!(role.kind, LayerKind::Roads | LayerKind::Aadt));
    givers.find_map(|role| columns::choose("aadt", role.group))
}

fn study(roles: &[Role]) -> Block {
    let is_low =
        |cell: &str| profile::as_number(cell).is_some_and(|aadt| aadt > 0.0 && aadt <= LOW_VOLUME_AADT);
    let low_share = traffic(roles).map_or(1.0, |choice| choice.column.share(is_low));
    let mut limit = Setting::new("max_aadt", LOW_VOLUME_AADT.to_string());
    if low_share < 0.1 {
        limit = limit.doubting(format!(
            "only {:.1}% of the counts are this low; raise it to rank busier roads, though the index was not made for them",
            low_share * 100.0
        ));
    }
    let years = Setting::new("years", "[2019, 2023]".into()).switched_off();
    let about = "Roads with more traffic than max_aadt are scored but not ranked. Without `years`, every year of crashes counts.";
    Block::of_settings("study", about, vec![limit, years])
}

fn elevation(survey: &Survey, folder: &Path) -> Option<Block> {
    let source = |path: &std::path::PathBuf| Source {
        label: path.display().to_string(),
        place: Place::File(path.clone()),
    };
    let sources: Vec<Source> = survey.elevation_models.iter().map(source).collect();
    let label = sources.first()?.label.clone();
    let path = path_setting(&sources.iter().collect::<Vec<_>>(), folder)
        .doubting("remove this table if it is a picture and not an elevation model".into());
    Some(Block {
        source: label,
        ..Block::of_settings("elevation", "Grades and vertical curves are derived from it.", vec![path])
    })
}

fn defaults(roles: &[Role]) -> Block {
    let aadt = Setting::new("aadt", "400".into()).switched_off();
    let aadt = match traffic(roles) {
        Some(_) => aadt,
        None => aadt
            .doubting(
                "no layer gives traffic; add an [aadt] layer, or give a typical daily count here".into(),
            )
            .needed(),
    };
    Block::of_settings(
        "defaults",
        "Used where no layer gives a value. A road with no traffic count and no default is not scored.",
        vec![aadt],
    )
}
