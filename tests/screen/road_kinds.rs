//! Kinds of road, from classes and names.

use serde_json::{Value, json};

use crate::common::{network::*, *};

/// Screens one road for each set of properties, at a default of 400 vehicles a day. Returns each one's kind and status.
fn screened(roads: &[Value], settings: &[&str]) -> Vec<String> {
    let road = |(index, properties): (usize, &Value)| {
        let mut feature = eastward(0.0, 0.3, 1000.0 * index as f64, properties.clone());
        feature["properties"]["route"] = format!("R{index:02}").into();
        feature
    };
    let folder = Folder::new();
    folder
        .layer("roads", &roads.iter().enumerate().map(road).collect::<Vec<_>>())
        .project("[defaults]\naadt = 400");
    folder.screen(settings);
    let segments = folder.segments();
    let describe = |index| {
        let first = segments.iter().find(|segment| segment["route"] == format!("R{index:02}"));
        first.map_or("none".into(), |first| {
            format!("{} {}", first["road_kind"], first["status"]).replace('"', "")
        })
    };
    (0..roads.len()).map(describe).collect()
}

#[track_caller]
fn assert_kinds(field: &str, cases: &[(&str, &str)], settings: &[&str]) {
    let found = screened(&cases.iter().map(|case| json!({ field: case.0 })).collect::<Vec<_>>(), settings);
    assert_eq!(
        cases.iter().map(|case| case.0).zip(found.iter().map(String::as_str)).collect::<Vec<_>>(),
        cases
    );
}

const FREEWAY: &str = "freeway high_volume";
const ROAD: &str = "road ranked";
const STREET: &str = "street ranked";
const ACCESS: &str = "access excluded";

#[test]
fn each_scheme_of_classes_is_understood() {
    let (ramp, track) = ("ramp excluded", "track excluded");
    for cases in [
        &[("1", FREEWAY), ("2", FREEWAY), ("3", ROAD), ("7", ROAD)][..],
        &[("01", FREEWAY), ("02", ROAD), ("09", ROAD), ("12", FREEWAY), ("19", STREET)],
        &[("1", ROAD), ("2", ROAD), ("3", ROAD)],
        &[
            ("Interstate", FREEWAY),
            ("Other Principal Arterial", ROAD),
            ("Rural Minor Collector", ROAD),
            ("Forest Service", ROAD),
        ],
        &[
            ("S1100", FREEWAY),
            ("S1400", ROAD),
            ("S1630", ramp),
            ("S1740", ACCESS),
            ("S1500", track),
            ("S1710", "none"),
            ("H3010", "none"),
        ],
        &[
            ("motorway", FREEWAY),
            ("motorway_link", ramp),
            ("residential", STREET),
            ("service", ACCESS),
            ("track", track),
            ("footway", "none"),
            ("river", "none"),
        ],
        &[
            ("CNTY", ROAD),
            ("CITY", STREET),
            ("PRIV", ACCESS),
            ("SCHL", ACCESS),
            ("OTHR", ACCESS),
            ("KY", ROAD),
            ("I", FREEWAY),
        ],
        &[("Interstate", FREEWAY), ("Other", ROAD)],
    ] {
        assert_kinds("class", cases, &[]);
    }
}

#[test]
fn a_name_tells_a_freeway_from_the_roads_beside_it() {
    let freeways = ["I-80", "I- 45", "IH 35", "105-I -0075"].map(|name| (name, FREEWAY));
    let roads = [
        "I-35 Frontage Rd",
        "BR I-90",
        "I 70 Rd",
        "I Street",
        "US 59",
        "CR 12",
        "Boat Ramp Road",
        "Church Road",
    ]
    .map(|name| (name, ROAD));
    assert_kinds("name", &[&freeways[..], &roads, &[("Private Dr", ACCESS)]].concat(), &[]);
    assert_kinds("junction", &[("roundabout", "roundabout excluded")], &[]);
}

#[test]
fn the_project_can_say_what_a_class_is_and_which_kinds_to_rank() {
    assert_kinds(
        "class",
        &[("X", ACCESS), ("private", ROAD), ("path", ROAD)],
        &["roads.kinds={ access = ['X'], road = ['private', 'path'] }"],
    );
    assert_kinds(
        "class",
        &[("private", "access ranked"), ("local", "road excluded")],
        &["study.road_kinds=['access']"],
    );
    assert_kinds("class", &[("motorway", "freeway ranked")], &["study.max_aadt=50000"]);
    let folder = Folder::new();
    folder.project("").fails(
        &["screen", "--set", "study.road_kinds=['stret']"],
        2,
        &["did you mean `street`"],
    );
}
