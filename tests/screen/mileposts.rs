//! Mileposts and lines that are wrong as given: restarts, split rows, gaps and stray vertices.

use serde_json::{Value, json};

use crate::common::{network::*, *};

fn screened(roads: &[Value]) -> Folder {
    let folder = Folder::new();
    folder.layer("roads", roads).project("[defaults]\naadt = 400").screen(&[]);
    folder
}

fn posted(from_mi: f64, to_mi: f64, [from_mp, to_mp]: [f64; 2]) -> Value {
    eastward(from_mi, to_mi, 0.0, json!({"route": "A", "from_mp": from_mp, "to_mp": to_mp}))
}

/// Asserts that there are `count` segments, each as many miles east as its milepost less `first_mp`.
#[track_caller]
fn assert_true_mileposts(folder: &Folder, first_mp: f64, count: usize) {
    let segments = folder.features("out/segments.geojson");
    assert_eq!(segments.len(), count);
    for segment in segments {
        let east_ft = (number(&segment["properties"]["from_mp"]) - first_mp) * MILE;
        assert_near(number(&segment["geometry"]["coordinates"][0][0]), lon_lat([east_ft, 0.0])[0], 5e-5);
    }
}

/// A link whose M values are metres from its own start.
fn link(from_mi: f64, to_mi: f64, properties: Value) -> Value {
    let vertex = |east_mi: f64| {
        let [x, y] = lon_lat([east_mi * MILE, 0.0]);
        json!([x, y, 50.0, (east_mi - from_mi).abs() * 1609.344])
    };
    let mut feature = line(&[], properties);
    feature["geometry"]["coordinates"] = json!([vertex(from_mi), vertex(to_mi)]);
    feature
}

#[test]
fn measures_that_restart_on_each_link_give_way_to_the_ground() {
    let ends = [[0.0, 0.13], [0.4, 0.13], [0.4, 0.72], [0.72, 1.0]];
    let by_columns = ends.map(|[from, to]: [f64; 2]| posted(from, to, [0.0, (to - from).abs()]));
    let by_m = |properties: Value| ends.map(|[from, to]| link(from, to, properties.clone()));
    for roads in [by_m(json!({})), by_m(json!({"route": "A"})), by_columns] {
        let folder = screened(&roads);
        assert_true_mileposts(&folder, 0.0, 20);
        assert_eq!(folder.problems("link_measures").len(), 1);
    }
    let with_both = ends
        .map(|[from, to]| link(from, to, json!({"route": "A", "from_mp": 7.0 + from, "to_mp": 7.0 + to})));
    assert_true_mileposts(&screened(&with_both), 7.0, 20);
}

#[test]
fn m_values_that_restart_in_each_county_are_kept_and_reported() {
    let folder = screened(&[0.0, 3.0, 6.0].map(|from| link(from, from + 3.0, json!({"route": "A"}))));
    assert_eq!(folder.segment("A:2.500~3")["from_mp"], 2.5);
    assert!(folder.problems("repeated_mileposts")[0].contains("0.000 to 3.000 twice"));
}

#[test]
fn the_parts_of_a_split_row_share_its_mileposts() {
    for cuts in [&[0.0, 1.0, 2.0][..], &[0.0, 0.03, 2.0], &[0.0, 0.3, 0.7, 1.1, 1.6, 2.0]] {
        let parts: Vec<Value> = cuts.windows(2).map(|ends| posted(ends[0], ends[1], [4.0, 6.0])).collect();
        let folder = screened(&parts);
        assert_true_mileposts(&folder, 4.0, 40);
        assert_eq!((folder.problems("split_row").len(), folder.problems("bad_mileposts").len()), (1, 0));
    }
    let drawn_backwards = [[0.0, 1.0], [1.0, 2.0]].map(|[from, to]| backwards(posted(from, to, [4.0, 6.0])));
    let folder = screened(&[&drawn_backwards[..], &[posted(2.0, 3.0, [6.0, 7.0])]].concat());
    assert_true_mileposts(&folder, 4.0, 60);
}

#[test]
fn carriageways_with_the_same_mileposts_raise_no_problem() {
    let folder = Folder::new();
    let way = |north_ft| eastward(0.0, 2.0, north_ft, json!({"route": "A", "from_mp": 0, "to_mp": 2}));
    folder.layer("roads", &[way(0.0), way(80.0)]).write("crashes.csv", "year,route,mp\n2020,A,0.52\n");
    folder.project("[defaults]\naadt = 400\n[crashes]\npath = 'crashes.csv'").screen(&[]);
    assert_eq!((folder.segments().len(), folder.features("out/problems.geojson").len()), (80, 0));
}

fn in_parts(parts: &[[f64; 2]], mileposts: [f64; 2]) -> Value {
    let parts = parts.iter().map(|&[from, to]| posted(from, to, mileposts)["geometry"]["coordinates"].take());
    let mut road = posted(0.0, 1.0, mileposts);
    road["geometry"] = json!({"type": "MultiLineString", "coordinates": parts.collect::<Vec<_>>()});
    road
}

#[test]
fn a_gap_between_a_rows_parts_holds_the_mileposts_that_they_leave() {
    let folder = screened(&[in_parts(&[[1.3, 2.0], [0.0, 0.8]], [0.0, 2.0])]);
    assert_true_mileposts(&folder, 0.0, 30);
    folder.write("crashes.csv", "year,route,mp\n2020,A,1.02\n").screen(&["crashes.path=crashes.csv"]);
    assert_eq!(folder.csv("out/crashes.csv")[0]["status"], "milepost_off_route");
    assert_true_mileposts(&screened(&[in_parts(&[[0.0, 0.5], [4.5, 5.0]], [0.0, 5.0])]), 0.0, 20);

    let skipping = screened(&[in_parts(&[[0.0, 0.8], [1.3, 2.0]], [0.0, 1.5])]);
    assert_near(number(&skipping.segment("A:0.800")["length_mi"]), 0.05, 1e-4);
}

#[test]
fn stray_vertices_are_dropped_and_reported() {
    let [lon, lat] = lon_lat([MILE, 0.0]);
    let (zero, no_minus, slipped) = ([0.0, 0.0], [-lon, lat], [lon, lat + 0.1]);
    let cases: [(usize, &[[f64; 2]]); 6] = [
        (0, &[zero]),
        (2, &[zero]),
        (3, &[zero, zero]),
        (1, &[no_minus]),
        (2, &[zero, no_minus]),
        (1, &[slipped]),
    ];
    for (index, strays) in cases {
        let mut road = line(&[[0.0, 0.0], [MILE, 0.0], [2.0 * MILE, 0.0]], json!({"route": "A"}));
        let vertices = road["geometry"]["coordinates"].as_array_mut().unwrap();
        vertices.splice(index..index, strays.iter().map(|stray| json!(stray)));
        let folder = screened(&[road]);
        assert_true_mileposts(&folder, 0.0, 40);
        assert_eq!(folder.problems("stray_vertex").len(), 1);
    }
}

#[test]
fn a_line_to_nowhere_is_left_out_and_long_straight_roads_stay() {
    let mut lost = line(&[[0.0, -MILE], [0.0, 0.0]], json!({"route": "LOST"}));
    lost["geometry"]["coordinates"][1] = json!([0, 0]);
    let straight = line(&[[0.0, 0.0], [0.1 * MILE, 0.0], [30.0 * MILE, 0.0]], json!({"route": "A"}));
    let folder = screened(&[lost, straight]);
    assert_eq!(folder.segments().len(), 600);
    let problems = folder.problems("stray_vertex");
    assert!(problems.len() == 1 && problems[0].contains("(0.00000, 0.00000)"), "{problems:?}");
}

#[test]
fn a_stack_of_routes_counts_once_and_keeps_every_routes_crashes() {
    let folder = Folder::new();
    // Each is drawn with its own vertices, and the last runs on for a mile.
    let road = |index: u32| {
        let (bend_ft, end_mi) = (1000.0 + 7.0 * f64::from(index), if index == 59 { 2.0 } else { 1.0 });
        line(&[[0.0, 0.0], [bend_ft, 0.0], [end_mi * MILE, 0.0]], json!({"route": format!("R{index:02}")}))
    };
    folder.layer("roads", &(0..60).map(road).collect::<Vec<_>>());
    folder.write("crashes.csv", "year,route,mp\n2020,R41,0.52\n2020,R59,1.52\n");
    let summary = folder.project("[defaults]\naadt = 400\n[crashes]\npath = 'crashes.csv'").screen(&[]);
    assert_near(number(&summary["miles"]["total"]), 2.0, 2e-3);
    let crashes = folder.csv("out/crashes.csv");
    assert_eq!([&crashes[0]["segment_id"], &crashes[1]["segment_id"]], ["R00:0.500", "R59:1.500"]);
    assert_eq!(folder.problems("shared_road").len(), 59);
}

#[test]
#[cfg_attr(not(field_data), ignore = "needs ROADRISK_FIELD_DATA")]
fn finlands_link_measures_give_no_repeated_mileposts() {
    let folder = Folder::new();
    let roads = format!("roads.path={}", field_data("finland/DR_LIIKENNEMAARA.shp"));
    folder.project("fields.aadt = 'ARVO'").screen(&[&roads]);
    assert!(folder.segments().iter().all(|segment| !segment["segment_id"].as_str().unwrap().contains('~')));
    assert_eq!(folder.problems("link_measures").len(), 1);
}
