//! Traffic from lines, tables and count stations.

use serde_json::{Value, json};

use crate::common::{network::*, *};

fn road(route: &str, from_mi: f64, to_mi: f64, north_ft: f64) -> Value {
    eastward(from_mi, to_mi, north_ft, json!({"route": route}))
}

fn aadt(folder: &Folder, ids: &[&str]) -> Vec<Option<f64>> {
    ids.iter().map(|id| folder.segment(id)["aadt"].as_f64()).collect()
}

fn with_lines(roads: &[Value], counts: &[Value]) -> Folder {
    let folder = Folder::new();
    folder.layer("roads", roads).layer("aadt", counts).project("[aadt]\npath = 'aadt.geojson'").screen(&[]);
    folder
}

fn with_table(roads: &[Value], table: &str, settings: &str) -> Folder {
    let folder = Folder::new();
    folder
        .layer("roads", roads)
        .write("aadt.csv", table)
        .project(&format!("[aadt]\npath = 'aadt.csv'\n{settings}"))
        .screen(&[]);
    folder
}

#[test]
fn a_cross_street_or_a_parallel_road_gets_nothing() {
    let cross_street = straight([2640.0, -900.0], [2640.0, 900.0], json!({"route": "X"}));
    let folder = with_lines(
        &[road("A", 0.0, 1.0, 0.0), road("P", 0.0, 1.0, 70.0), cross_street],
        &[eastward(0.0, 1.0, 8.0, json!({"aadt": 500}))],
    );
    for segment in folder.segments() {
        assert_eq!(segment["aadt"].as_f64(), (segment["route"] == "A").then_some(500.0), "{segment}");
    }
}

#[test]
fn the_nearer_of_two_lines_wins() {
    let counts =
        [eastward(0.0, 1.0, 3.0, json!({"aadt": 500})), eastward(0.0, 1.0, 80.0, json!({"aadt": 9000}))];
    assert_eq!(aadt(&with_lines(&[road("A", 0.0, 1.0, 0.0)], &counts), &["A:0.500"]), [Some(500.0)]);
}

#[test]
fn a_line_over_a_change_of_route_joins_both_and_means_are_by_length() {
    let counts = [
        eastward(0.0, 1.51, 5.0, json!({"route": "A", "aadt": 200})),
        eastward(1.51, 2.0, 5.0, json!({"aadt": 700})),
    ];
    let folder = with_lines(&[road("A", 0.0, 1.0, 0.0), road("B", 1.0, 2.0, 0.0)], &counts);
    assert_eq!(
        aadt(&folder, &["A:0.950", "B:0.000", "B:0.500", "B:0.950"]),
        [200.0, 200.0, 600.0, 700.0].map(Some)
    );
}

#[test]
fn two_carriageways_under_one_count_get_half_each() {
    let named = [road("I-5 EB", 0.0, 1.0, 0.0), road("I-5 WB", 1.0, 0.0, 80.0)];
    let on_one = with_lines(&named, &[eastward(0.0, 1.0, 0.0, json!({"aadt": 900, "truck_aadt": 270}))]);
    assert_eq!(aadt(&on_one, &["I-5 EB:0.500", "I-5 WB:0.500"]), [Some(450.0); 2]);
    assert_eq!(on_one.segment("I-5 WB:0.500")["truck_pct"], 30.0);
    assert_eq!(on_one.problems("two_way_count").len(), 2);

    let unrelated = [road("100", 0.0, 1.0, 0.0), road("200", 1.0, 0.0, 80.0)];
    let in_median = with_lines(&unrelated, &[eastward(0.0, 1.0, 38.0, json!({"aadt": 900}))]);
    assert_eq!(aadt(&in_median, &["100:0.500", "200:0.500"]), [Some(450.0); 2]);

    let posted = |north_ft| eastward(0.0, 1.0, north_ft, json!({"route": "5", "from_mp": 0, "to_mp": 1}));
    let one_row = with_table(&[posted(0.0), posted(80.0)], "route,from_mp,to_mp,aadt\n5,0,1,900\n", "");
    assert_eq!(aadt(&one_row, &["5:0.500", "5:0.500~2"]), [Some(450.0); 2]);
}

#[test]
fn carriageways_with_counts_of_their_own_keep_them_unless_told() {
    let roads = [road("I-5 EB", 0.0, 1.0, 0.0), road("I-5 WB", 1.0, 0.0, 80.0)];
    let folder = with_table(&roads, "route,aadt\nI-5 EB,800\nI-5 WB,800\n", "");
    assert_eq!(aadt(&folder, &["I-5 EB:0.500", "I-5 WB:0.500"]), [Some(800.0); 2]);
    folder.screen(&["study.two_way_counts=true"]);
    assert_eq!(aadt(&folder, &["I-5 EB:0.500", "I-5 WB:0.500"]), [Some(400.0); 2]);
}

#[test]
fn a_station_covers_halfway_to_the_next_up_to_its_reach() {
    let folder =
        with_table(&[road("A", 0.0, 5.0, 0.0)], "route,mp,aadt\nA,1.0,100\nA,2.0,300\n", "reach_mi = 2");
    let expected = [Some(100.0), Some(100.0), Some(300.0), Some(300.0), None];
    let places = ["A:0.000", "A:1.450", "A:1.500", "A:3.950", "A:4.000"];
    assert_eq!(aadt(&folder, &places), expected);
    folder.layer(
        "stations",
        &[point([MILE, 20.0], json!({"aadt": 100})), point([2.0 * MILE, -20.0], json!({"aadt": 300}))],
    );
    folder.screen(&["aadt.path=stations.geojson"]);
    assert_eq!(aadt(&folder, &places), expected);
}

#[test]
fn years_are_interpolated_and_averaged_over_the_period() {
    let table = "route,from_mp,to_mp,year,aadt\nA,0,1,2019,100\nA,0,1,2022,400\nA,1,2,2015,250\n";
    let folder = with_table(&[road("A", 0.0, 2.0, 0.0)], table, "[study]\nyears = [2019, 2023]");
    // 100, 200, 300, 400 and 400 again.
    assert_eq!(aadt(&folder, &["A:0.500", "A:1.500"]), [Some(280.0), Some(250.0)]);
}

#[test]
fn defaults_by_class_fill_the_gaps_and_are_listed_as_assumed() {
    let folder = Folder::new();
    let road = |route: &str, north_ft: f64, class: &str, aadt: Value| {
        eastward(0.0, 0.2, north_ft, json!({"route": route, "class": class, "aadt": aadt}))
    };
    folder.layer(
        "roads",
        &[
            road("A", 0.0, "Local", json!(700)),
            road("B", 900.0, "Local", Value::Null),
            road("C", 1800.0, "Other", json!(0)),
        ],
    );
    folder.project("[defaults]\naadt = 300\naadt_by_class = { local = 50 }").screen(&[]);
    assert_eq!(aadt(&folder, &["A:0.000", "B:0.000", "C:0.000"]), [700.0, 50.0, 300.0].map(Some));
    let assumed = |id: &str| is_assumed(&folder.segment(id), "aadt");
    assert_eq!(["A:0.000", "B:0.000", "C:0.000"].map(assumed), [false, true, true]);
}

#[test]
fn without_any_traffic_the_run_stops_and_says_how_to_give_it() {
    let folder = Folder::new();
    folder.layer("roads", &[road("A", 0.0, 1.0, 0.0)]).project("");
    folder.fails(&["screen"], 1, &["no road has a traffic count", "--aadt", "defaults.aadt"]);
    assert!(!folder.path("out/segments.geojson").exists());
}

#[test]
fn a_layer_somewhere_else_is_refused_with_both_extents() {
    let folder = Folder::new();
    folder
        .layer("roads", &[road("A", 0.0, 1.0, 0.0)])
        .layer("aadt", &[eastward(300.0, 301.0, 0.0, json!({"aadt": 500}))])
        .project("");
    folder.fails(
        &["screen", "--aadt", "aadt.geojson"],
        1,
        &["does not overlap", "longitude -120.500", "longitude -114.", "aadt.crs"],
    );
}

#[test]
fn a_count_that_names_the_highway_does_not_reach_its_frontage_road() {
    let frontage = eastward(0.0, 1.0, 0.0, json!({"route": "FRONT", "aadt": 150}));
    let highway = json!({"route": "I-90", "aadt": 20000});
    let folder =
        with_lines(&[frontage], &[eastward(0.0, 1.0, 80.0, highway.clone()), point([900.0, 60.0], highway)]);
    assert_eq!(aadt(&folder, &["FRONT:0.150"]), [Some(150.0)]);
    assert_eq!(folder.problems("off_network").len(), 2);
}

#[test]
fn geometry_decides_where_mileposts_are_placeholders_or_repeat() {
    let posted = |from_mi: f64, mileposts: [f64; 2], aadt: Value| {
        eastward(
            from_mi,
            from_mi + 1.0,
            0.0,
            json!({"route": "A", "from_mp": mileposts[0], "to_mp": mileposts[1], "aadt": aadt}),
        )
    };
    let folder = with_lines(&[posted(0.0, [0.0, 1.0], Value::Null)], &[posted(0.0, [0.0, 0.0], json!(900))]);
    assert_eq!(aadt(&folder, &["A:0.500"]), [Some(900.0)]);
    let restarting = [0.0, 3.0].map(|from_mi| posted(from_mi, [0.0, 1.0], Value::Null));
    let folder = with_lines(
        &restarting,
        &[posted(0.0, [0.0, 1.0], json!(200)), point([3.5 * MILE, 0.0], json!({"aadt": 900}))],
    );
    assert_eq!(aadt(&folder, &["A:0.500", "A:0.500~2"]), [Some(200.0), Some(900.0)]);
}

#[test]
fn rows_counted_in_different_years_or_not_at_all_share_out_a_route() {
    let folder = with_table(
        &[road("A", 0.0, 3.0, 0.0)],
        "route,from_mp,year,aadt\nA,0,2023,100\nA,1,2021,500\n",
        "extent = 'next'",
    );
    assert_eq!(aadt(&folder, &["A:0.500", "A:2.500"]), [Some(100.0), Some(500.0)]);
    let folder = with_table(&[road("A", 0.0, 3.0, 0.0)], "route,mp,aadt\nA,0.5,200\nA,1.5,\nA,2.5,400\n", "");
    assert_eq!(aadt(&folder, &["A:1.450", "A:1.500"]), [Some(200.0), Some(400.0)]);
}

#[test]
fn a_station_does_not_reach_a_namesake_in_another_town() {
    let folder = with_lines(
        &[road("Main", 0.0, 1.0, 0.0), road("Main", 20.0, 21.0, 0.0)],
        &[point([900.0, 0.0], json!({"aadt": 4000}))],
    );
    assert_eq!(aadt(&folder, &["Main:0.500", "Main:1.500"]), [Some(4000.0), None]);
}

#[test]
fn neighbouring_streets_and_forks_are_no_divided_road() {
    for [counted, other] in [["Avenue C", "Avenue D"], ["12", "12A"]] {
        let folder = with_table(
            &[road(counted, 0.0, 1.0, 0.0), road(other, 0.0, 1.0, 150.0)],
            &format!("route,aadt\n{counted},900\n"),
            "",
        );
        assert_eq!(
            aadt(&folder, &[&format!("{counted}:0.500"), &format!("{other}:0.500")]),
            [Some(900.0), None]
        );
    }
    let fork = [road("Y", 0.0, 2.0, 0.0), straight([MILE, 0.0], [2.0 * MILE, 600.0], json!({"route": "Y"}))];
    assert!(
        with_table(&fork, "route,aadt\nY,600\n", "")
            .segments()
            .iter()
            .all(|segment| segment["aadt"] == 600.0)
    );
}

#[test]
fn a_divided_roads_plain_id_names_both_carriageways() {
    let folder = with_table(
        &[road("I-5 EB", 0.0, 1.0, 0.0), road("I-5 WB", 1.0, 0.0, 80.0)],
        "route,aadt\nI-5,900\n",
        "",
    );
    assert_eq!(aadt(&folder, &["I-5 EB:0.500", "I-5 WB:0.500"]), [Some(450.0); 2]);
    folder.layer("crashes", &[point([900.0, 70.0], json!({"route": "I-5", "year": 2020}))]);
    let summary = folder.screen(&["crashes.path=crashes.geojson"]);
    assert_eq!(
        (folder.csv("out/crashes.csv")[0]["route"].as_str(), &summary["problems"]["route_conflict"]),
        ("I-5 WB", &Value::Null)
    );
}
