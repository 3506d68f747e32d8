//! What differs between two output folders. It writes nothing in either.

use std::{fs, path::Path};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::program_changes::{self, ProjectChange};
use super::state::{self, LastRun};
use super::{ChangeCounts, Changes, table};
use crate::base::error::{Error, Result};
use crate::summary::run::{Summary, VERSION};
use crate::table::output_layer::Row;

/// A figure in the earlier folder and in the later.
#[derive(Serialize)]
pub struct Figure {
    pub name: &'static str,
    pub old: Option<f64>,
    pub new: Option<f64>,
}

#[derive(Serialize)]
pub struct Difference {
    pub years: [Option<[u16; 2]>; 2],
    pub totals: Vec<Figure>,
    /// Null where a folder has lost its hidden record of the run.
    pub counts: Option<ChangeCounts>,
    /// The rows that `changes.csv` would have, but for those of segments.
    pub sites: Vec<Row>,
    /// Null unless both folders hold a program.
    pub projects: Option<Vec<ProjectChange>>,
}

/// The name of each total, and where `summary.json` or `program.json` has it.
const OF_SUMMARY: [(&str, &str); 4] = [
    ("crashes_placed", "/crashes/matched"),
    ("ranked_miles", "/miles/ranked"),
    ("crashes_on_ranked_roads", "/crashes_on_segments/ranked"),
    ("hot_spots", "/hotspots/count"),
];
const OF_PROGRAM: [(&str, &str); 5] = [
    ("projects", "/projects"),
    ("cost_to_build", "/first_cost"),
    ("cost_with_renewals", "/cost"),
    ("benefit", "/benefit"),
    ("bc_ratio", "/bc_ratio"),
];

/// `None` where the folder has no such file.
fn read_json(folder: &Path, name: &str) -> Result<Option<Value>> {
    let path = folder.join(name);
    let bytes = path
        .exists()
        .then(|| fs::read(&path))
        .transpose()
        .map_err(|cause| Error::io("read", &path, &cause))?;
    let damaged = |cause| {
        Error::failed(format!("{} is damaged: {cause}", path.display()))
            .remedy("restore it, or make the results again")
    };
    bytes.map(|bytes| serde_json::from_slice(&bytes).map_err(damaged)).transpose()
}

fn read_summary(folder: &Path) -> Result<(Value, Summary)> {
    let Some(stored) = read_json(folder, "summary.json")? else {
        return Err(Error::usage(format!("{} has no summary.json", folder.display()))
            .remedy("name an output folder, such as out"));
    };
    let summary =
        Summary::deserialize(&stored).ok().filter(|summary| summary.version == VERSION).ok_or_else(|| {
            Error::failed(format!(
                "the summary.json in {} is not one that this release can read",
                folder.display()
            ))
            .remedy("upgrade roadrisk, or make the results again")
        })?;
    Ok((stored, summary))
}

fn figures(listed: &[(&'static str, &str)], [old, new]: [Option<&Value>; 2]) -> Vec<Figure> {
    let figure = |file: Option<&Value>, at: &str| file?.pointer(at)?.as_f64();
    let all = listed.iter().map(|&(name, at)| Figure { name, old: figure(old, at), new: figure(new, at) });
    all.filter(|figure| figure.old.or(figure.new).is_some()).collect()
}

pub fn compare(old: &Path, new: &Path) -> Result<Difference> {
    let [(old_totals, earlier), (new_totals, later)] = [read_summary(old)?, read_summary(new)?];
    let programs = [read_json(old, "program.json")?, read_json(new, "program.json")?];
    let mut totals = figures(&OF_SUMMARY, [Some(&old_totals), Some(&new_totals)]);
    totals.extend(figures(&OF_PROGRAM, programs.each_ref().map(Option::as_ref)));

    let miles = |key: &str| later.settings["study"][key].as_f64().unwrap_or(1.0);
    let [before, now] = [old, new].map(|folder| LastRun::open(&folder.join(state::FILE_NAME)));
    let changes = before
        .zip(now)
        .and_then(|(before, now)| Changes::between(before, now, miles("window_mi") / miles("segment_mi")));
    let counts = changes.as_ref().map(Changes::counts);
    let of_sites = Changes { tiers: Vec::new(), ..changes.unwrap_or_default() };
    let layers = read_json(old, "program.geojson")?.zip(read_json(new, "program.geojson")?);
    Ok(Difference {
        years: [earlier.years, later.years],
        totals,
        counts,
        sites: table::layer(&of_sites).as_json(0..of_sites.count(), usize::MAX),
        projects: layers.map(|(old, new)| program_changes::between(&old, &new)),
    })
}
