//! A made-up county of two straight roads, small enough to retype in any form.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::common::Folder;

/// Degrees of latitude in a mile at 45° north.
pub const MILE: f64 = 0.014_481_4;

pub const CRASHES: &str = "\
id,date,severity,route,mp,lon,lat
101,2019-03-14,K,A,0.21,-120.0,45.003041
102,2020-07-25,B,A,0.62,-120.0,45.008978
103,2021-11-30,O,B,0.33,-119.9,45.004779
104,2021-12-02,C,B,0.87,,
";

pub const TRAFFIC: &str = "\
route,from_mp,to_mp,aadt,truck_pct,lane_width_ft
A,0,0.5,1200,12.5,12
A,0.5,1,640,8,10.5
B,0,1,350,20,11
";

/// The settings of each layer, with `[crashes]` last so that a test can add to it.
pub const PROJECT: &str = r#"version = 1
[study]
years = [2019, 2021]
[output]
formats = ["geojson"]
[roads]
path = "roads.geojson"
[aadt]
path = "traffic.csv"
[crashes]
path = "crashes.csv"
"#;

pub fn road(route: &str, name: &str, longitude: f64) -> Value {
    let coordinates: Vec<[f64; 2]> =
        (0..=20).map(|step| [longitude, 45.0 + f64::from(step) * MILE / 20.0]).collect();
    json!({
        "type": "Feature",
        "properties": {"route": route, "name": name, "from_mp": 0, "to_mp": 1},
        "geometry": {"type": "LineString", "coordinates": coordinates},
    })
}

pub fn roads() -> Value {
    json!({"type": "FeatureCollection", "features": [road("A", "Cañon Road", -120.0), road("B", "Café Lane", -119.9)]})
}

pub fn county() -> Folder {
    let folder = Folder::new();
    folder.write("roadrisk.toml", PROJECT).write("roads.geojson", roads().to_string());
    folder.write("crashes.csv", CRASHES).write("traffic.csv", TRAFFIC);
    folder
}

/// What a run found, apart from the names and hashes of its inputs.
#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub segments: Vec<Value>,
    pub crashes: Vec<HashMap<String, String>>,
    pub problems: Vec<Value>,
}

impl Outcome {
    pub fn segment(&self, id: &str) -> &Value {
        self.segments
            .iter()
            .find(|segment| segment["segment_id"] == id)
            .unwrap_or_else(|| panic!("no segment {id}"))
    }

    pub fn statuses(&self) -> Vec<&str> {
        self.crashes.iter().map(|crash| crash["status"].as_str()).collect()
    }

    pub fn placed(&self) -> Vec<&str> {
        self.crashes.iter().map(|crash| crash["segment_id"].as_str()).collect()
    }

    /// The row numbers of the problems of one kind.
    pub fn problem_rows(&self, kind: &str) -> Vec<u64> {
        self.problems
            .iter()
            .filter(|problem| problem["kind"] == kind)
            .map(|problem| problem["row"].as_u64().unwrap())
            .collect()
    }

    pub fn total(&self, field: &str) -> u64 {
        self.segments.iter().filter_map(|segment| segment[field].as_u64()).sum()
    }
}

/// Screens with each of `settings` as a `--set`, and returns the outcome and the warnings.
#[track_caller]
pub fn screen_with_warnings(folder: &Folder, settings: &[&str]) -> (Outcome, String) {
    let _ = std::fs::remove_dir_all(folder.path("out"));
    let output = folder.output(&arguments(settings));
    let warnings = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(output.status.success(), "{settings:?}: {warnings}");
    let (segments, problems) =
        (folder.properties("out/segments.geojson"), folder.properties("out/problems.geojson"));
    (Outcome { segments, crashes: folder.csv("out/crashes.csv"), problems }, warnings)
}

#[track_caller]
pub fn screen(folder: &Folder, settings: &[&str]) -> Outcome {
    screen_with_warnings(folder, settings).0
}

pub fn arguments<'a>(settings: &[&'a str]) -> Vec<&'a str> {
    ["screen"].into_iter().chain(settings.iter().flat_map(|setting| ["--set", setting])).collect()
}

/// The outcome for the county as written above.
pub fn clean() -> Outcome {
    screen(&county(), &[])
}

#[test]
fn the_clean_county_reads_as_it_is_written() {
    let outcome = clean();
    assert_eq!(outcome.segments.len(), 40);
    assert_eq!(outcome.problems, [] as [Value; 0]);
    assert_eq!(outcome.placed(), ["A:0.200", "A:0.600", "B:0.300", "B:0.850"]);
    let first = outcome.segment("A:0.200");
    assert_eq!((first["aadt"].as_f64(), first["truck_pct"].as_f64()), (Some(1200.0), Some(12.5)));
    assert_eq!((&first["name"], &first["crashes_k"]), (&json!("Cañon Road"), &json!(1)));
    assert_eq!(outcome.segment("A:0.600")["lane_width_ft"], 10.5);
}
