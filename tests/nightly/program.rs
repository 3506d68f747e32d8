//! A program and the screening beside it come from one run.

use std::fs;

use super::{assert_summary_matches_files, screened, snapshot, write_crashes};
use crate::common::{Folder, number, repository};

/// Made-up crash costs, as so many times one set.
fn prices(times: u32) -> String {
    let dollars =
        ["K", "A", "B", "C", "O"].map(|severity| format!("{severity} = {}", 200_000 * times)).join(", ");
    format!(
        "version = 1\n[crash_costs.fhwa]\nsource = 'Made up'\ndollar_year = 2024\ndollars = {{ {dollars} }}\n"
    )
}

fn is_skipped(folder: &Folder) -> bool {
    folder.run_json(&["screen", "--if-changed"])["skipped"] == true
}

#[test]
fn treat_is_refused_the_night_that_screen_is() {
    let folder = screened();
    folder.run(&["treat", "--budget", "50k"]);
    let before = snapshot(&folder);
    write_crashes(&folder, &[("A", 2.01, 2)]);
    for command in ["screen", "treat"] {
        folder.fails(&[command], 3, &["crashes"]);
        assert_eq!(snapshot(&folder), before);
    }
    assert_eq!(folder.run_json(&["treat", "--force"])["budget"], serde_json::Value::Null);
    assert_eq!(folder.json("out/summary.json")["crashes"]["read"], 2);
    assert_summary_matches_files(&folder);
}

#[test]
fn treat_on_new_crashes_is_a_night_and_on_the_same_ones_is_none() {
    let folder = screened();
    write_crashes(&folder, &[("A", 2.01, 20), ("B", 1.01, 9)]);
    folder.run(&["treat"]);
    let night = || ["changes.csv", "history.csv"].map(|name| folder.read(&format!("out/{name}")));
    let changes_shown = || folder.read("out/report.html").split("id=\"changes\"").nth(1).unwrap().to_owned();
    let first = (night(), changes_shown());
    assert!(!folder.csv("out/changes.csv").is_empty() && folder.csv("out/history.csv").len() == 2);
    folder.run(&["treat", "--budget", "20k"]);
    assert!((night(), changes_shown()) == first);
    assert_summary_matches_files(&folder);
    assert!(is_skipped(&folder));
}

#[test]
fn the_catalogue_and_the_programs_files_stop_a_run_from_being_skipped() {
    let folder = screened();
    folder.write("prices.toml", prices(1)).run(&["treat", "--catalogue", "prices.toml"]);
    assert!(is_skipped(&folder));
    assert!(!is_skipped(folder.write("prices.toml", prices(3))));
    assert_eq!(number(&folder.json("out/program.json")["crash_dollars"][0]), 600_000.0);
    assert!(is_skipped(&folder));

    for file in ["out/treatments.csv", "out/program.json"] {
        fs::remove_file(folder.path(file)).unwrap();
        assert!(!is_skipped(&folder), "{file}");
    }
    assert!(is_skipped(&folder));
}

#[test]
fn deleting_the_programs_summary_takes_its_unedited_files_with_it() {
    let folder = screened();
    folder.run(&["treat"]);
    folder.write("out/treatments.csv", folder.read("out/treatments.csv") + "my note\n");
    folder.write("out/program.pdf", "my print");
    fs::remove_file(folder.path("out/program.json")).unwrap();
    folder.run(&["screen"]);
    for name in ["program.html", "program.geojson", "program.qml"] {
        assert!(!folder.path(&format!("out/{name}")).exists(), "{name}");
    }
    assert!(folder.read("out/treatments.csv").ends_with("my note\n"));
    assert_eq!(folder.read("out/program.pdf"), "my print");
    assert!(!folder.read("out/report.html").contains("id=\"program\"") && is_skipped(&folder));
}

#[test]
fn a_program_that_cannot_be_priced_again_stays_until_its_summary_is_deleted() {
    let folder = screened();
    folder.write("prices.toml", prices(1)).run(&["treat", "--catalogue", "prices.toml"]);
    let sheets = folder.read("out/program.html");
    fs::remove_file(folder.path("prices.toml")).unwrap();
    folder.warns(&["screen"], &["from before this run"]);
    assert!(folder.read("out/program.html") == sheets);
    fs::remove_file(folder.path("out/program.json")).unwrap();
    assert!(!is_skipped(&folder) && !folder.path("out/program.html").exists());
}

#[test]
fn a_catalogue_inside_the_project_moves_with_it() {
    let (folder, moved) = (screened(), Folder::new());
    folder.write("ours/prices.toml", prices(1));
    let project = folder.path("").display().to_string();
    moved.run(&["treat", &project, "--catalogue", &format!("{project}/ours/prices.toml")]);
    for name in ["roadrisk.toml", "roads.geojson", "crashes.csv", "ours", "out"] {
        fs::rename(folder.path(name), moved.path(name)).unwrap();
    }
    assert!(moved.run_json(&["screen"])["outputs"]["program.json"].is_string());
}

#[test]
fn a_table_of_sites_changes_no_screening_and_says_so() {
    let folder = screened();
    folder.run(&["treat"]);
    let report = folder.read("out/report.html");
    folder.warns(
        &["treat", "--sites", &repository("samples/treat/sites.csv")],
        &["still show the network's program"],
    );
    assert!(folder.read("out/report.html") == report);
    let priced = folder.read("out/treatments.csv");
    folder.warns(&["screen", "--if-changed"], &["its sites came from a table"]);
    assert!(folder.read("out/report.html") != report && folder.read("out/treatments.csv") == priced);
}
