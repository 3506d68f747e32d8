//! What the program says is in American spelling, and its words agree with its figures.

use regex::Regex;
use serde_json::json;

use crate::common::{
    Folder, assert_says,
    network::{MILE, eastward, point, straight},
    repository,
};

const BRITISH: &str = r"(?i)catalogue|colour|centre|licence|metre|\bgrey|(north|south)-(east|west)|carriageway|misspelt|neighbour|behaviour|(mod|lab|canc|trav)ell(ed|ing)|(summar|priorit|recogn|signal|normal)is(e|ing)|\bkerb";

#[track_caller]
fn assert_american(text: &str) {
    // The flag keeps its released name.
    let text = text.replace("--catalogue", "");
    let british = Regex::new(BRITISH).unwrap();
    assert_eq!(Vec::from_iter(text.lines().filter(|line| british.is_match(line))), [""; 0]);
}

#[test]
fn every_commands_help_is_in_american_spelling() {
    let folder = Folder::new();
    let overview = folder.run(&["--help"]);
    assert_american(&overview);
    let listed = Regex::new(r"(?m)^  ([a-z][a-z-]+)  ").unwrap();
    let commands = listed.captures_iter(&overview).map(|found| found.get(1).unwrap().as_str());
    let commands: Vec<&str> = commands.filter(|command| *command != "help").collect();
    assert!(commands.contains(&"screen") && commands.contains(&"treat"), "{overview}");
    for command in commands {
        assert_american(&folder.run(&[command, "--help"]));
    }
}

#[test]
fn fields_and_places_are_described_in_american_spelling() {
    let folder = Folder::new();
    let project = repository("layers");
    assert_american(&folder.run(&["treat", &project, "--out", "out", "--set", "output.formats=['gpkg']"]));
    assert_american(&folder.read("out/summary.json").replace("\"catalogue\":", ""));
    let package = rusqlite::Connection::open(folder.path("out/roadrisk.gpkg")).unwrap();
    let query = "SELECT group_concat(title || ': ' || description, char(10)) FROM gpkg_data_columns";
    let fields: String = package.query_row(query, [], |row| row.get(0)).unwrap();
    assert_says(&fields, &["Catalog IDs", "divided highway"]);
    assert_american(&fields);
}

/// Two roads that cross, with these properties besides their names, and one crash where they do.
fn crossroads(properties: &serde_json::Value) -> Folder {
    let named = |name: &str| {
        let mut properties = properties.clone();
        properties["name"] = name.into();
        properties
    };
    let leg = |name, end_ft| straight([0.0, 0.0], end_ft, named(name));
    let legs = [
        leg("Valley Avenue", [-MILE, 0.0]),
        leg("Valley Avenue", [MILE, 0.0]),
        leg("Hill Avenue", [0.0, -MILE]),
        leg("Hill Avenue", [0.0, MILE]),
    ];
    let folder = Folder::new();
    folder.layer("roads", &legs).layer("crashes", &[point([10.0, 0.0], json!({"date": "2021-03-04"}))]);
    folder
}

#[test]
fn with_nothing_ranked_the_estimated_share_is_of_all_the_roads() {
    let folder = crossroads(&json!({"class": "Principal Arterial"}));
    folder.project("[crashes]\npath = 'crashes.geojson'\n[traffic]\nestimate = true");
    assert_says(
        &folder.run(&["screen"]),
        &["4.0 too busy to rank", "estimated on 100% of all miles", "Ranked    1 intersection\n"],
    );
}

#[test]
fn one_crash_on_much_road_is_singular_and_gives_a_factor_above_zero() {
    let folder = Folder::new();
    let crash = point([100.0, 0.0], json!({"date": "2021-03-04"}));
    // Roads far from every crash would be left out of the calibration.
    let road = |row: u8| eastward(0.0, 10.0, f64::from(row) * 1000.0, json!({"aadt": 1000}));
    folder.layer("roads", &Vec::from_iter((0..15).map(road))).layer("crashes", &[crash]);
    folder.project("[crashes]\npath = 'crashes.geojson'\n[study]\nyears = [2012, 2021]\nsegment_mi = 1");
    // The Highway Safety Manual's base model gives 1,000 × 150 × 365e-6 × e^-0.312 × 10, or 400 crashes.
    let printed = folder.run(&["screen"]);
    assert_says(&printed, &["only 1 crash on record"]);
    assert!(Regex::new(r"times 0\.00[12]\d\n").unwrap().is_match(&printed), "{printed}");
}

#[test]
fn a_single_row_is_spoken_of_in_the_singular() {
    let folder = Folder::new();
    folder.layer("roads", &[point([0.0, 0.0], json!({"aadt": 300}))]).project("");
    folder.fails(&["screen"], 1, &["its one row is not a road"]);
}
