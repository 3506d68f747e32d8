//! The files for a drive and a spreadsheet, and the comparison of two folders.

use std::{fs, process::Command};

use serde_json::json;

use super::{AT_THE_CROSSING, crashes, crossroads, figure};
use crate::common::network::{MILE, lon_lat};
use crate::common::{Folder, assert_near, assert_says, succeed};

fn county(hot: [f64; 2]) -> Folder {
    let folder = crossroads("");
    folder.write("crashes.csv", crashes("severity", &[(15, hot, "A"), (4, AT_THE_CROSSING, "O")]));
    folder
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn gdal_opens_the_kml_with_a_name_of_markup_intact() {
    let (folder, name) = (county([0.6, 1.0]), "<b>A & B</b>");
    folder.write("roads.geojson", folder.read("roads.geojson").replace("Alder Road", name));
    let first = &folder.funded(&[])[0];
    let listed = succeed(Command::new("ogrinfo").args(["-al", "-q"]).arg(folder.path("out/roadrisk.kml")));
    let link = format!("destination={:.5},{:.5}", figure(first, "latitude"), figure(first, "longitude"));
    assert_says(
        &listed,
        &[
            "Layer name: Program",
            "Layer name: Hot spots",
            &format!("(String) = 1. {name}, from"),
            "LINESTRING",
            &link,
        ],
    );
}

#[test]
fn every_list_has_coordinates_and_each_crash_its_site() {
    let folder = county([0.6, 1.0]);
    folder.funded(&[]);
    for name in "segments hotspots count_first intersections curves high_injury guardrail unshielded treatments changes crashes".split(' ') {
        let text = folder.read(&format!("out/{name}.csv"));
        let header = Vec::from_iter(text.lines().next().unwrap().split(','));
        assert!(["name", "latitude", "longitude"].iter().all(|column| header.contains(column)), "{name}: {header:?}");
    }
    let (rows, spot) = (folder.csv("out/crashes.csv"), &folder.csv("out/hotspots.csv")[0]);
    assert_eq!(
        [&rows[7]["year"], &rows[7]["severity"], &rows[7]["site_id"], &rows[7]["hotspot"]],
        ["2021", "A", &spot["site_id"], "1"]
    );
    assert_near(figure(&rows[7], "longitude"), lon_lat([0.8 * MILE, 0.0])[0], 1e-5);
    assert_eq!(rows[16]["site_id"], folder.csv("out/intersections.csv")[0]["intersection_id"]);
}

#[test]
fn two_folders_are_compared_by_name_and_left_as_they_are() {
    let folder = crossroads("");
    folder.write("crashes.csv", crashes("severity", &[(19, [0.4, 0.8], "A")]));
    folder.run(&["treat", "--out", "old", "--budget", "9k"]);
    folder.run(&["screen"]);
    folder.write("crashes.csv", crashes("severity", &[(24, [3.2, 3.6], "A")]));
    folder.run(&["treat", "--force", "--budget", "9k"]);
    let of_spots =
        Vec::from_iter(folder.csv("out/changes.csv").into_iter().filter(|row| row["kind"] == "hotspot"));
    assert!(
        of_spots.len() == 2
            && of_spots
                .iter()
                .all(|row| row["name"] == "Alder Road" && row["description"].starts_with("Alder Road, from")),
        "{of_spots:?}"
    );

    let files = || {
        ["old", "out"].map(|name| {
            Vec::from_iter(
                fs::read_dir(folder.path(name))
                    .unwrap()
                    .map(|file| file.unwrap().metadata().unwrap().modified().unwrap()),
            )
        })
    };
    let (before, difference) = (files(), folder.run_json(&["compare", "old", "out"]));
    assert_eq!(difference["totals"][0], json!({"name": "crashes_placed", "old": 19.0, "new": 24.0}));
    let words = ["Hot spots: 1 new, 1 gone", "Alder Road, from", "Projects: 1 new, 1 gone"];
    assert_says(&folder.run(&["compare", "old", "out"]), &words);
    assert_says(
        &folder.run(&["compare", "out", "out"]),
        &["0 new, 0 gone and 0 moved", "0 changed and 1 kept"],
    );
    assert_eq!(files(), before);

    fs::remove_file(folder.path("old/.roadrisk-state")).unwrap();
    folder.warns(&["compare", "old", "out"], &["only the totals and the programs"]);
    folder.fails(&["compare", ".", "out"], 2, &["no summary.json"]);
}
