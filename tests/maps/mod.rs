//! The outputs in real QGIS and GDAL, and the Processing plugin.

mod credits;
mod formats;
mod plugin;
mod seen_layers;
mod styles;

use crate::common::{
    Folder,
    qgis::{PROFILE, SYSTEM_PYTHON, tool},
    repository,
};
use serde_json::Value;

const LAYERS: [&str; 7] =
    ["segments", "hotspots", "barriers", "curves", "problems", "intersections", "high_injury"];

fn screened_demo() -> Folder {
    let folder = Folder::new();
    folder.run(&["screen", &repository("layers"), "--out", "out"]);
    folder
}

/// `ROADRISK_QGIS_PYTHON` names the Python of another QGIS to try.
fn probe(folder: &Folder, arguments: &[&str]) -> Value {
    let python = std::env::var("ROADRISK_QGIS_PYTHON").unwrap_or_else(|_| SYSTEM_PYTHON.into());
    let printed = tool(folder, &python, &[&["-B", &repository("tests/maps/probe.py")], arguments].concat());
    serde_json::from_str(printed.lines().last().unwrap()).unwrap()
}

fn validate_package(folder: &Folder) {
    let validator =
        ["-m", "osgeo_utils.samples.validate_gpkg", "--extra", "--warning-as-error", "out/roadrisk.gpkg"];
    tool(folder, SYSTEM_PYTHON, &validator);
    let package = rusqlite::Connection::open(folder.path("out/roadrisk.gpkg")).unwrap();
    let verdict: String = package.query_row("PRAGMA integrity_check", [], |row| row.get(0)).unwrap();
    assert_eq!(verdict, "ok");
}
