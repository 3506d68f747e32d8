//! Writes a screening's files into the output folder.

use serde_json::{Value, json};

use super::{
    csv,
    fields::Layers,
    layer::OutputLayer,
    maps::{self, Source},
    nightly::{
        changes::{self, Changes},
        fingerprint::Fingerprint,
        guards, history,
        state::{self, LastRun},
    },
    publish::OutputFolder,
    report, summary,
};
use crate::{
    base::{
        console::Console,
        error::{Error, Result},
    },
    project::settings::Format,
    score::Screening,
};

/// The summary of the folder's results, if they are whole and were made from these same inputs.
pub fn if_current(folder: &OutputFolder, fingerprint: &Fingerprint) -> Option<Value> {
    let is_current = LastRun::open(folder)?.header.fingerprint.matches(fingerprint);
    summary::read(folder).filter(|_| is_current && folder.is_set_intact(summary::FILE_NAME))
}

pub struct Run<'a> {
    pub screening: &'a Screening,
    pub fingerprint: &'a Fingerprint,
    /// Publish even if a guard objects.
    pub force: bool,
}

/// Stages every file, publishes them with `summary.json` last, and returns that summary.
pub fn publish(run: &Run, folder: &OutputFolder, console: &Console) -> Result<Value> {
    let Run { screening, fingerprint, force } = *run;
    let nightly = &screening.project.settings.nightly;
    let layers = Layers::of(screening);
    let last_good = summary::read(folder);
    let (mut summary, changes) = rayon::join(
        || summary::summarise(screening, &layers.hotspots),
        || Changes::since(LastRun::open(folder)?, screening, fingerprint),
    );
    if let Some(last_good) = last_good.as_ref().filter(|_| !force) {
        guards::check(last_good, &summary, nightly)?;
    }
    if last_good.is_some() && changes.is_none() {
        console
            .warn("the record of the last run is missing or damaged, so changes.csv lists nothing this time");
    }
    let changes = changes.unwrap_or_default();
    summary["changes"] = changes.summary();

    stage_outputs(screening, &layers, &changes, &summary, folder)?;
    summary["outputs"] = json!(folder.hashes());
    summary::stage(folder, &summary)?;
    state::stage(folder, screening, fingerprint)?;
    history::stage(folder, &summary, nightly.history_runs)?;
    if last_good.is_none() && !force {
        spare_namesakes(folder)?;
    }
    folder.publish(summary::FILE_NAME)?;
    Ok(summary)
}

fn stage_outputs(
    screening: &Screening,
    layers: &Layers,
    changes: &Changes,
    summary: &Value,
    folder: &OutputFolder,
) -> Result<()> {
    let wants = |format: Format| screening.project.settings.output.formats.contains(&format);
    let mapped: [&dyn OutputLayer; 5] =
        [&layers.segments, &layers.hotspots, &layers.barriers, &layers.curves, &layers.problems];
    // The package keeps one core busy by itself, so the rest is written beside it.
    let package = || if wants(Format::Gpkg) { maps::stage_package(folder, &mapped) } else { Ok(()) };
    let text_files = || {
        maps::stage_layer_files(folder, &mapped, wants(Format::Geojson))?;
        folder.stage("crashes.csv", |out| csv::write(&layers.crashes, out))?;
        folder.stage("changes.csv", |out| csv::write(&changes::layer(changes), out))?;
        if wants(Format::Csv) {
            folder.stage("segments.csv", |out| csv::write(&layers.segments, out))?;
        }
        if wants(Format::Html) {
            let page = report::page(screening, layers, changes, summary)?;
            folder.stage(report::FILE_NAME, |out| out.write_all(page.as_bytes()))?;
        }
        match (wants(Format::Gpkg), wants(Format::Geojson)) {
            (true, _) => maps::stage_project(folder, &mapped, Source::Package),
            (false, true) => maps::stage_project(folder, &mapped, Source::GeoJson),
            (false, false) => Ok(()),
        }
    };
    let (package, text_files) = rayon::join(package, text_files);
    package.and(text_files)
}

/// In a folder without earlier results, a file with one of these names is the agency's own.
fn spare_namesakes(folder: &OutputFolder) -> Result<()> {
    let staged = folder.hashes();
    let is_foreign = |name: &&str| {
        staged.contains_key(*name) && folder.path(name).is_file() && !folder.is_file_intact(name)
    };
    match ["crashes.csv", "barriers.geojson"].into_iter().find(is_foreign) {
        Some(name) => Err(Error::usage(format!(
            "the results would overwrite {}, which roadrisk did not write",
            folder.path(name).display()
        ))
        .remedy("choose another folder with --out, or pass --force")),
        None => Ok(()),
    }
}
