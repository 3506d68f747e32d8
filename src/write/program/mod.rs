//! What `treat` writes: every option, the program on the map, and the project sheets.

mod crash_record;
mod page;
mod sheet;

use std::fs;

use serde_json::Value;

use super::template;
use super::{
    csv, maps,
    publish::{OutputFolder, Publication},
    report,
};
use crate::base::error::{Error, Result};
use crate::project::Project;
use crate::rank::Screening;
use crate::settings::treatment::TreatSettings;
pub use crate::table::program::Rows;
use crate::treat::priced::{Priced, Terms};

/// The report shows so many of the projects.
const IN_REPORT: usize = 25;
pub const SUMMARY: &str = "program.json";
/// A screening that holds no program leaves these where they are, unless the first has been deleted.
pub const FILES: [&str; 5] = [SUMMARY, "treatments.csv", "program.geojson", "program.qml", "program.html"];
/// Releases up to 0.3 marked a program from a table by this note alone.
const OLD_MARK_OF_TABLE: &str = "Expected crashes are as given in the table of sites.";

/// For a program from a table of sites, which has no screening.
pub fn publish_alone(folder: &OutputFolder, priced: &Priced) -> Result<()> {
    stage(folder, priced, &Rows::new(priced), None)?;
    folder
        .publish_as(&Publication {
            last: SUMMARY,
            also_ours: &stored_files(folder),
            ..Publication::default()
        })
        .map(drop)
}

/// Stages the program's own files, and returns what its section of the report shows.
pub fn stage(
    folder: &OutputFolder,
    priced: &Priced,
    rows: &Rows,
    screening: Option<&Screening>,
) -> Result<Value> {
    folder.stage("treatments.csv", |out| csv::write(&rows.every_option(), out))?;
    maps::stage_layer_files(folder, &[rows.selected()], true)?;
    let mut content = page::content(priced, screening);
    let own = [("program.html", include_str!("program.html"))];
    let page = template::render(&[&own[..], &report::SHARED_TEMPLATES].concat(), &content)?;
    folder.stage("program.html", |out| out.write_all(page.as_bytes()))?;
    folder.stage_json(SUMMARY, &priced.summary)?;
    content["projects"].as_array_mut().into_iter().for_each(|projects| projects.truncate(IN_REPORT));
    Ok(content)
}

/// What is read back from `program.json`.
#[derive(serde::Deserialize)]
struct Stored {
    budget: Option<f64>,
    discount_pct: f64,
    years: u32,
    notes: Vec<String>,
    settings: Option<TreatSettings>,
    from_table: Option<bool>,
}

/// The names of a program's files, if the folder's `program.json` is one that roadrisk wrote.
pub fn stored_files(folder: &OutputFolder) -> Vec<String> {
    let is_ours =
        fs::read(folder.path(SUMMARY)).is_ok_and(|text| serde_json::from_slice::<Stored>(&text).is_ok());
    if is_ours { FILES.map(String::from).into() } else { Vec::new() }
}

/// The terms of the folder's program, if it has one.
pub fn stored_terms(folder: &OutputFolder, project: &Project) -> Option<Result<Terms>> {
    let text = fs::read(folder.path(SUMMARY)).ok()?;
    Some(match serde_json::from_slice::<Stored>(&text) {
        Err(cause) => Err(Error::failed(format!("{SUMMARY} cannot be read: {cause}"))),
        Ok(Stored { from_table, notes, .. })
            if from_table.unwrap_or_else(|| notes.iter().any(|note| note == OLD_MARK_OF_TABLE)) =>
        {
            Err(Error::failed("its sites came from a table"))
        }
        Ok(Stored { budget, discount_pct, years, settings, .. }) => {
            // The first release stored only some of the terms.
            let partly_stored = || TreatSettings { discount_pct, years, ..project.settings.treat.clone() };
            Ok(Terms { budget, settings: settings.unwrap_or_else(partly_stored) })
        }
    })
}
