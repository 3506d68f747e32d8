//! Sites on a screened network, and the files that `treat` writes.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{Row, figure, find, value};
use crate::common::{
    Folder, assert_near, field_data,
    network::{MILE, eastward, point},
    number, repository,
};

/// Three made-up roads of 8 miles. `A` and `B` have a cluster of crashes at mile 4, where `A` has a curve
/// and `B` has guardrail and no paved shoulder. `C` is quiet.
fn county(inventory_rows: &str) -> Folder {
    let road = |route: &str, north_ft| {
        eastward(0.0, 8.0, north_ft, json!({"route": route, "aadt": 600, "surface": "Asphalt"}))
    };
    let cluster = |route| {
        (0..20)
            .map(move |crash| format!("{route},{},{}\n", 3.81 + 0.025 * f64::from(crash), 2019 + crash % 5))
    };
    let crashes: String = cluster("A").chain(cluster("B")).collect();
    let folder = Folder::new();
    folder
        .layer("roads", &[road("A", 0.0), road("B", 3000.0), road("C", 6000.0)])
        .layer("barriers", &[eastward(3.9, 4.1, 3016.0, json!({}))])
        .layer("objects", &[point([4.02 * MILE, -20.0], json!({"type": "Tree"}))])
        .write("crashes.csv", format!("route,mp,year\n{crashes}C,1,2020\n"))
        .write("curves.csv", "route,from_mp,to_mp,curve_degree\nA,4.0,4.15,12\n")
        .write(
            "inventory.csv",
            format!("route,from_mp,to_mp,paved_shoulder_ft,side_slope,treatments\nA,0,8,4,3,\nB,0,8,0,3,\n{inventory_rows}"),
        )
        .project(
            "[crashes]\npath = 'crashes.csv'\n[barriers]\npath = 'barriers.geojson'\n[objects]\npath = 'objects.geojson'\n\
             [[inventory]]\npath = 'curves.csv'\n[[inventory]]\npath = 'inventory.csv'\n[treat]\neffects = 'thesis'",
        );
    folder
}

fn treat(folder: &Folder) -> Vec<Row> {
    folder.run(&["treat"]);
    folder.csv("out/treatments.csv")
}

fn holds_the_cluster(row: &Row) -> bool {
    let [from_mp, to_mp] = ["from_mp", "to_mp"].map(|column| value(row, column));
    (from_mp..to_mp).contains(&4.05)
}

fn corridor<'a>(rows: &'a [Row], route: &str) -> &'a Row {
    rows.iter()
        .find(|row| row["kind"] == "corridor" && row["route"] == route && holds_the_cluster(row))
        .unwrap()
}

#[test]
fn each_site_is_offered_only_what_fits() {
    let rows = treat(&county(""));
    let with_chevrons: Vec<_> = rows.iter().filter(|row| row["treatment"].contains("chevrons")).collect();
    assert!(!with_chevrons.is_empty());
    // The work runs on for 100 ft past the curve.
    assert!(with_chevrons.iter().all(|row| (&*row["site_id"], &*row["to_mp"]) == ("curve:A:4.075", "4.169")));
    let [open, railed] = ["A", "B"].map(|route| corridor(&rows, route)["site_id"].as_str());
    for treatment in ["shoulder_rumble_strips", "guardrail"] {
        assert!(
            [open, "curve:A:4.075"].iter().any(|site| find(&rows, site, treatment).is_some()),
            "{treatment}"
        );
        assert!(find(&rows, railed, treatment).is_none(), "{treatment}");
    }
    assert!(
        find(&rows, "corridor:C:0.000", "centerline_rumble_strips").is_some(),
        "it is no hot spot, but it is ranked"
    );
}

#[test]
fn what_the_inventory_lists_is_not_offered_again() {
    let folder = county("A,4.05,4.1,,,Chevrons; gardrail\n");
    folder.warns(&["treat"], &["did you mean `guardrail`"]);
    let rows = folder.csv("out/treatments.csv");
    assert!(find(&rows, "curve:A:4.075", "chevrons").is_none());
    assert!(find(&rows, "curve:A:4.075", "alignment_signs").is_some());
}

#[test]
fn benefits_rest_on_expected_crashes_and_none_is_saved_twice() {
    let folder = county("");
    let rows = treat(&folder);
    folder.screen(&[]);
    let segments = folder.segments();
    let expected_on = |row: &Row| -> f64 {
        let [from_mp, to_mp] = ["from_mp", "to_mp"].map(|column| value(row, column));
        let share =
            |s: &Value| (number(&s["to_mp"]).min(to_mp) - number(&s["from_mp"]).max(from_mp)).max(0.0) / 0.05;
        segments
            .iter()
            .filter(|s| s["route"] == row["route"])
            .map(|s| share(s) * number(&s["expected"]))
            .sum()
    };

    let curve = find(&rows, "curve:A:4.075", "chevrons").unwrap();
    // FHWA's costs at the HSM's severity mix make $383,732.70 a crash.
    let yearly = value(curve, "expected") * 0.35 * 383_732.7 - 580.0 * 313.689 / 188.9;
    assert_near(value(curve, "benefit") / (yearly * 8.1109), 1.0, 2e-3);
    assert_near(value(curve, "expected"), expected_on(curve), 1e-3);
    assert_near(value(corridor(&rows, "B"), "expected"), expected_on(corridor(&rows, "B")), 5e-3);
    let on_curve = rows.iter().filter(|row| row["kind"] == "curve" && value(row, "bc_ratio") > 1.0);
    let most_saved = on_curve.map(|row| value(row, "crashes_saved")).fold(0.0, f64::max);
    let around = corridor(&rows, "A");
    assert!(most_saved > 0.02 && value(around, "expected") + most_saved <= expected_on(around) + 5e-3);
}

#[test]
fn a_corridor_and_its_curve_never_buy_the_same_work() {
    // Made-up work of one group that pays at both sites. The stronger of the two nets more.
    for (cmfs, winner) in [([0.9, 0.1], "corridor"), ([0.1, 0.99], "curve")] {
        let entry = |(kind, cmf): (&str, f64)| {
            format!(
                "[treatments.mine_{kind}]\nname = 'Mine'\nsource = 'Made up'\nsites = ['{kind}']\ngroup = 'mine'\n\
                 per = 'mile'\ncost = 10\ndollar_year = 2024\nlife_years = 10\neffects = [{{ cmf = {cmf} }}]\n"
            )
        };
        let folder = county("");
        folder.write("mine.toml", ["curve", "corridor"].into_iter().zip(cmfs).map(entry).collect::<String>());
        folder.run(&["treat", "--catalogue", "mine.toml"]);
        let rows = folder.csv("out/treatments.csv");
        let kinds_offered = |work: &str| -> BTreeSet<&str> {
            let pays =
                |row: &&Row| row["route"] == "A" && holds_the_cluster(row) && value(row, "bc_ratio") > 1.0;
            rows.iter()
                .filter(pays)
                .filter(|row| row["treatment"].contains(work))
                .map(|row| &*row["kind"])
                .collect()
        };
        assert_eq!(kinds_offered("mine_"), BTreeSet::from([winner]));
        assert_eq!(kinds_offered("guardrail").len(), 1);
    }
}

#[test]
fn a_study_of_only_some_crashes_is_refused() {
    let folder = county("");
    for (key, list) in [("study.crash_types", r#"["animal"]"#), ("study.severities", r#"["K", "A"]"#)] {
        folder.fails(&["treat", "--set", &format!("{key}={list}")], 2, &[&format!("--set \"{key}=[]\"")]);
    }
    assert!(!folder.path("out/treatments.csv").exists());
    folder.run(&["treat", "--set", "study.crash_types=[]", "--set", "study.severities=[]"]);
}

#[test]
fn one_fatal_crash_does_not_move_its_site_up() {
    let benefits = |fatal_route: &str| {
        let folder = county("");
        let with_severity = |line: &str| match line {
            "route,mp,year" => format!("{line},severity\n"),
            _ => format!(
                "{line},{}\n",
                if line.starts_with(&format!("{fatal_route},3.81,")) { "K" } else { "O" }
            ),
        };
        folder
            .write("crashes.csv", folder.read("crashes.csv").lines().map(with_severity).collect::<String>());
        let rows = treat(&folder);
        figure(&rows, &corridor(&rows, "B")["site_id"], "centerline_rumble_strips", "benefit")
    };
    assert_near(benefits("A"), benefits("B"), 0.0);
}

#[test]
fn the_program_reaches_the_map_the_package_and_the_report() {
    let folder = Folder::new();
    let project = repository("layers/roadrisk.toml");
    folder.run(&["screen", &project, "--out", "out"]);
    let treat = |threads: &str| {
        folder.run_json(&["treat", &project, "--out", "out", "--budget", "300k", "--threads", threads])
    };
    let result = treat("2");
    let files = || {
        ["treatments.csv", "program.geojson", "program.html", "report.html"]
            .map(|name| folder.read(&format!("out/{name}")))
    };
    let first = files();
    treat("1");
    assert!(first == files(), "a second run changes nothing");

    let rows = folder.csv("out/treatments.csv");
    let selected: Vec<&str> =
        rows.iter().filter(|row| row["selected"] == "true").map(|row| &*row["site_id"]).collect();
    let features = folder.features("out/program.geojson");
    assert_eq!(
        features.iter().map(|f| f["properties"]["site_id"].as_str().unwrap()).collect::<Vec<_>>(),
        selected
    );
    assert!(selected.len() > 3 && features.iter().all(|feature| feature["geometry"]["type"] == "LineString"));
    assert_near(
        features.iter().map(|f| number(&f["properties"]["cost"])).sum(),
        number(&result["cost"]),
        0.0,
    );
    assert!(number(&result["cost"]) <= 300_000.0 && folder.path("out/program.qml").exists());

    let package = rusqlite::Connection::open(folder.path("out/roadrisk.gpkg")).unwrap();
    let stored: usize = package.query_row("SELECT count(*) FROM program", [], |row| row.get(0)).unwrap();
    assert_eq!(stored, selected.len());
    let sheets = |page: &str| folder.read(page).matches("id=\"project-").count();
    assert_eq!(
        [sheets("out/program.html"), sheets("out/report.html")],
        [selected.len(), selected.len().min(25)]
    );
}

#[test]
fn a_segment_becomes_a_roadside_site() {
    let folder = county("");
    let result = folder.run_json(&["roadside", "tree.toml", "--segment", "A:4.000"]);
    assert_eq!(result["alternatives"].as_array().unwrap().len(), 4);
    let site: toml::Table = folder.read("tree.toml").parse().unwrap();
    let tree = &site["alternative"][0]["features"][0];
    assert_eq!((tree["type"].as_str(), tree["side"].as_str()), (Some("tree"), Some("right")));
    assert_near(tree["offset_ft"].as_float().unwrap(), 8.0, 0.2);
    assert_near(tree["from_ft"].as_integer().unwrap() as f64, 0.02 * MILE, 1.0);
    assert_eq!(site["road"]["curve_degree"].as_float(), Some(12.0));

    folder.run(&["roadside", "rail.toml", "--segment", "B:4.000"]);
    assert!(
        folder
            .read("rail.toml")
            .contains(r#"{ type = "w_beam", side = "left", offset_ft = 4.0, from_ft = 0, to_ft = 264"#)
    );
    folder.fails(&["roadside", "rail.toml", "--segment", "A:4.000"], 3, &["already exists"]);
}

#[test]
#[cfg_attr(not(field_data), ignore = "needs ROADRISK_FIELD_DATA")]
fn montana_gets_a_proven_program_for_five_million() {
    let project = field_data("montana/roadrisk.toml");
    let result = Folder::new().run_json(&["treat", &project, "--out", "out", "--budget", "5000000"]);
    assert_eq!(result["optimal"], true);
    assert!((4_990_000.0..=5_000_000.0).contains(&number(&result["cost"])));
}

/// A made-up divided highway of 4 miles with a 60 ft median. Its first 2 miles have cable, 8 ft from one side.
#[test]
fn a_median_gets_cable_where_it_has_none_and_a_move_where_it_is_near() {
    let carriageway = |route: &str, north_ft| {
        eastward(0.0, 4.0, north_ft, json!({"route": route, "aadt": 9000, "lanes": 2}))
    };
    let crash = |at: u32| {
        format!("I-9{},{},{}\n", ["E", "W"][at as usize % 2], 0.02 + 0.039 * f64::from(at), 2019 + at % 5)
    };
    let folder = Folder::new();
    folder
        .layer("roads", &[carriageway("I-9E", 0.0), carriageway("I-9W", 84.0)])
        .layer("barriers", &[eastward(0.0, 2.0, 20.0, json!({"type": "Cable"}))])
        .write("crashes.csv", format!("route,mp,year\n{}", (0..100).map(crash).collect::<String>()))
        .project("[crashes]\npath = 'crashes.csv'\n[barriers]\npath = 'barriers.geojson'");
    let rows = treat(&folder);
    assert_eq!(rows.len(), 2);
    let [moved, built] =
        ["move_cable", "median_cable"].map(|id| rows.iter().find(|row| row["treatment"] == id).unwrap());

    assert_near(value(moved, "to_mp"), 2.0, 0.051);
    assert_near(value(built, "from_mp"), 2.0, 0.051);
    assert_near(value(moved, "crashes") + value(built, "crashes"), 100.0, 2.0);
    // MnDOT's offset^-0.1438 for both directions, from 8 and 52 ft to 30 ft, on the 93.3% of crashes that are B, C or O.
    let both_ways = |near: f64| near.powf(-0.1438) + (60.0 - near).powf(-0.1438);
    let reduction = 0.933 * (1.0 - both_ways(30.0) / both_ways(8.0));
    assert_near(value(moved, "crashes_saved") / value(moved, "expected"), reduction, 0.002);
}

#[test]
fn a_surface_is_read_by_its_words() {
    let folder = county("");
    folder.layer("barriers", &[eastward(7.0, 7.1, 16.0, json!({}))]);
    for (surface, is_paved) in [
        ("Non-paved", false),
        ("NOT PAVED", false),
        ("fine_gravel", false),
        ("Unpaved (recycled asphalt)", false),
        ("Dense graded asphalt", true),
        ("Chip seal over aggregate base", true),
    ] {
        folder.layer(
            "roads",
            &[eastward(0.0, 8.0, 0.0, json!({"route": "A", "aadt": 600, "surface": surface}))],
        );
        let rows = treat(&folder);
        let strips: Vec<_> = rows.iter().filter(|row| row["treatment"] == "shoulder_rumble_strips").collect();
        assert_eq!(!strips.is_empty(), is_paved, "{surface}");
        assert!(strips.iter().all(|row| !row["field_checks"].contains("road is paved")), "{surface}");
    }
}
