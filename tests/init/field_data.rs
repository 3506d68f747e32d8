//! Real agencies' bare files.

use serde_json::{Value, json};
use toml::Table;

use super::project;
use crate::common::{Folder, field_data, number};

/// Screens what `init` writes for a real agency, unedited, and the project file kept with its layers.
fn guessed_and_kept(agency: &str) -> (Folder, [Value; 2]) {
    let folder = Folder::new();
    folder.run(&["init", &field_data(agency)]);
    let kept = field_data(&format!("{agency}/roadrisk.toml"));
    let summaries = [("roadrisk.toml", "guessed"), (&kept, "kept")].map(|(project, out)| {
        folder.run(&[
            "screen",
            project,
            "--out",
            out,
            "--set",
            "output.formats=['geojson']",
            "--set",
            "output.top=100",
        ]);
        folder.json(&format!("{out}/summary.json"))
    });
    (folder, summaries)
}

#[test]
#[cfg_attr(not(field_data), ignore = "needs ROADRISK_FIELD_DATA")]
fn montanas_routes_screen_unedited() {
    let (folder, [guessed, kept]) = guessed_and_kept("montana/routes");
    assert_eq!(project(&folder)["crashes"]["crs"], "EPSG:32100");
    assert_eq!(guessed["crashes"], kept["crashes"]);
    let places =
        |path| {
            Vec::from_iter(folder.csv(path).iter().map(|row| {
                ["id", "status", "segment_id", "mp", "distance_ft"].map(|column| row[column].clone())
            }))
        };
    assert!(places("guessed/crashes.csv") == places("kept/crashes.csv"));
}

#[test]
#[cfg_attr(not(field_data), ignore = "needs ROADRISK_FIELD_DATA")]
fn washington_screens_unedited() {
    let (folder, [guessed, kept]) = guessed_and_kept("washington");
    assert_eq!(project(&folder)["inventory"].as_array().unwrap().len(), 3);
    assert_eq!(guessed["crashes"], kept["crashes"]);
    let ranking = |out: &str| {
        folder
            .properties(&format!("{out}/segments.geojson"))
            .into_iter()
            .map(|top| (top["segment_id"].clone(), top["cri"].clone()))
    };
    assert!(ranking("guessed").eq(ranking("kept")));
}

#[test]
#[cfg_attr(not(field_data), ignore = "needs ROADRISK_FIELD_DATA")]
fn columbus_screens_unedited() {
    let (folder, [guessed, _]) = guessed_and_kept("columbus");
    let kept: Table = std::fs::read_to_string(field_data("columbus/roadrisk.toml")).unwrap().parse().unwrap();
    for layer in ["roads", "crashes", "aadt", "barriers"] {
        assert!(
            project(&folder)[layer]["path"]
                .as_str()
                .unwrap()
                .ends_with(kept[layer]["path"].as_str().unwrap()),
            "{layer}"
        );
    }
    assert!(number(&guessed["crashes"]["matched"]) > 0.8 * 2308.0, "{}", guessed["crashes"]);
}

#[test]
#[cfg_attr(not(field_data), ignore = "needs ROADRISK_FIELD_DATA")]
fn whole_counties_are_understood() {
    let expected = json!({
        "cambridgeshire": {
            "/roads/fields/route": "ref", "/roads/fields/class": "highway", "/crashes/crs": "EPSG:27700",
            "/crashes/fields/severity": "Severity", "/aadt/where/estimation_method": ["Counted"], "/traffic/estimate": true,
        },
        "albany": {"/roads/fields/route": null, "/roads/kinds/access": ["Omit From Analysis"], "/hotspots/by": "expected"},
        "texas-county": {"/roads/fields/route": null, "/roads/fields/class": "MTFCC", "/crashes/fields/killed": "FATALS"},
        "andorra": {"/roads/layer": "roads", "/traffic/estimate": true, "/hotspots/by": null},
        "heidelberg": {"/roads/layer": "roads", "/barriers/layer": "barriers"},
        "finland": {"/roads/fields": {"aadt": "ARVO"}, "/traffic": null},
    });
    for (county, settings) in expected.as_object().unwrap() {
        let folder = Folder::new();
        folder.run(&["init", &field_data(county)]);
        assert!(!folder.read("roadrisk.toml").contains("FILL IN"), "{county}");
        let project = project(&folder);
        for (key, value) in settings.as_object().unwrap() {
            assert_eq!(project.pointer(key).unwrap_or(&Value::Null), value, "{county}: {key}");
        }
    }
}
