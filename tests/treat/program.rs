//! The program as a whole: its sites, contracts and range, and its life from night to night.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::{Row, find, value};
use crate::common::{Folder, assert_near, network::*, number};

/// A made-up main road with an intersection at mile 2, and a quiet road. The inventory has only a surface's width.
fn county(more_crashes: &str) -> Folder {
    let main = eastward(0.0, 8.0, 0.0, json!({"route": "A", "aadt": 900}));
    let side = straight([2.0 * MILE, 0.0], [2.0 * MILE, MILE], json!({"route": "B", "aadt": 300}));
    let along = (0..40).map(|crash| format!("A,{},{}\n", 0.13 + 0.19 * f64::from(crash), 2019 + crash % 5));
    let at_junction =
        (0..10).map(|crash| format!("A,{},{}\n", 1.99 + 0.002 * f64::from(crash), 2019 + crash % 5));
    let folder = Folder::new();
    folder
        .layer("roads", &[main, side, eastward(0.0, 4.0, 30_000.0, json!({"route": "C", "aadt": 500}))])
        .write("crashes.csv", format!("route,mp,year\n{}{more_crashes}", along.chain(at_junction).collect::<String>()))
        .write(
            "inventory.csv",
            "route,from_mp,to_mp,surface,surface_width_ft,speed_mph,resurfacing\n\
             A,0,4,Asphalt,32,60,\nA,4,8,Asphalt,24,60,Planned\nC,0,4,Gravel,30,50,\n",
        )
        .project("[crashes]\npath = 'crashes.csv'\n[[inventory]]\npath = 'inventory.csv'\n[hotspots]\ndeviations = 10");
    folder
}

#[test]
fn the_inventory_decides_what_any_ranked_road_is_offered() {
    let folder = county("");
    folder.run(&["treat"]);
    let rows = folder.csv("out/treatments.csv");
    let readiness = |site, id| find(&rows, site, id).map(|row| row["readiness"].as_str());
    let sites = ["corridor:A:0.000", "corridor:A:4.000", "corridor:C:0.000"];
    assert_eq!(sites.map(|site| readiness(site, "shoulder_rumble_strips")), [Some("ready"), None, None]);
    assert_eq!(sites.map(|site| readiness(site, "safety_edge_overlay")), [None, Some("ready"), None]);
    folder.screen(&[]);
    assert_eq!(folder.segment("A:1.000")["shoulder_width_ft"], 4.0);
}

#[test]
fn an_intersections_crashes_are_not_saved_again_on_its_roads() {
    let folder = county("");
    // Work that is aimed at all crashes is offered everywhere, so every corridor has a row.
    folder.write("everywhere.toml", "[treatments.centerline_rumble_strips]\naims_at = []");
    folder.run(&["treat", "--catalogue", "everywhere.toml"]);
    folder.screen(&[]);
    let rows = folder.csv("out/treatments.csv");
    let signs = rows.iter().find(|row| row["treatment"] == "stop_signs_and_markings").unwrap();
    assert_eq!(
        [&signs["kind"], &signs["crashes"], &signs["readiness"]],
        ["intersection", "10", "conditional"]
    );
    let sites: BTreeMap<&str, f64> =
        rows.iter().map(|row| (&*row["site_id"], value(row, "expected"))).collect();
    let on_segments: f64 = folder
        .segments()
        .iter()
        .filter(|segment| segment["route"] != "C")
        .map(|segment| number(&segment["expected"]))
        .sum();
    let on_sites: f64 =
        sites.iter().filter(|(id, _)| !id.contains(":C:")).map(|(_, expected)| expected).sum();
    assert!(value(signs, "expected") > 0.5);
    assert_near(on_sites, on_segments, 1e-3);
}

#[test]
fn nothing_is_selected_on_a_suspect_record() {
    let pile: String = (0..30).map(|crash| format!("A,6.5,{}\n", 2019 + crash % 5)).collect();
    let folder = county(&pile);
    folder.run(&["treat"]);
    folder.screen(&[]);
    assert_eq!(folder.segment("A:6.500")["suspect"], "pile");
    let rows = folder.csv("out/treatments.csv");
    let is_on_pile =
        |row: &&Row| row["route"] == "A" && (value(row, "from_mp")..value(row, "to_mp")).contains(&6.52);
    assert_eq!(rows.iter().find(is_on_pile), None, "the corridor parts around it");
    for site in ["corridor:A:4.000", "corridor:A:6.550"] {
        assert!(rows.iter().any(|row| row["site_id"] == site && row["selected"] == "true"), "{site}");
    }
}

fn table_program(expected: impl Fn(u32) -> f64, budget: &str) -> (Value, Vec<Row>) {
    let folder = Folder::new();
    let row = |site: u32| match site % 2 {
        0 => format!("s{site},curve,0.1,{},6,55,\n", expected(site)),
        _ => format!("s{site},corridor,1,{},,55,0\n", expected(site)),
    };
    folder.write(
        "sites.csv",
        format!(
            "site_id,kind,length_mi,expected,curve_degree,speed_mph,paved_shoulder_ft\n{}",
            (0..60).map(row).collect::<String>()
        ),
    );
    let result = folder.run_json(&["treat", "--sites", "sites.csv", "--budget", budget]);
    (result, folder.csv("out/treatments.csv").into_iter().filter(|row| row["selected"] == "true").collect())
}

#[test]
fn contracts_hold_like_work_and_none_is_too_small() {
    let (result, selected) = table_program(|_| 0.05, "1M");
    let contracts = result["contracts"].as_array().unwrap();
    let mut trades: Vec<String> = contracts.iter().map(|contract| contract["trades"].to_string()).collect();
    trades.sort();
    assert_eq!(trades, [r#"["rumble strips"]"#, r#"["signs"]"#]);
    for contract in contracts {
        let own = selected.iter().filter(|row| value(row, "contract") == number(&contract["number"]));
        assert_near(own.map(|row| value(row, "first_cost")).sum(), number(&contract["first_cost"]), 0.0);
    }
    let (small, _) = table_program(|site| 0.05 + 0.001 * f64::from(site), "40k");
    assert_eq!(small["contracts"].as_array().unwrap().len(), 1, "two would leave one under $25,000");
}

#[test]
fn the_range_holds_the_estimate_and_only_clear_winners_are_steady() {
    let (result, selected) = table_program(|site| if site == 0 { 2.0 } else { 0.05 }, "60k");
    for figure in ["cost", "benefit", "bc_ratio", "crashes_saved"] {
        let [low, high] = [0, 1].map(|end| number(&result["range"][figure][end]));
        assert!(low < number(&result[figure]) && number(&result[figure]) < high, "{figure}");
    }
    let steady: Vec<&str> =
        selected.iter().filter(|row| row["steady"] == "true").map(|row| &*row["site_id"]).collect();
    assert_eq!(steady, ["s0"]);
    let parts = ["ready", "conditional"].map(|part| number(&result[part]["cost"]));
    assert_near(parts[0] + parts[1], number(&result["cost"]), 0.0);
}

#[test]
fn a_nightly_run_prices_the_program_again_on_its_stored_terms() {
    let folder = county("");
    folder.run(&["screen"]);
    let terms =
        ["treat", "--budget", "60k", "--set", "treat.discount_pct=7", "--set", "treat.crash_costs=montana"];
    let first = folder.run_json(&terms);
    folder.write("crashes.csv", folder.read("crashes.csv") + "A,3.31,2023\nA,3.42,2023\n").run(&["screen"]);
    let (nightly, report) = (folder.json("out/program.json"), folder.read("out/report.html"));
    assert!(number(&nightly["benefit"]) > number(&first["benefit"]));
    let package = rusqlite::Connection::open(folder.path("out/roadrisk.gpkg")).unwrap();
    let stored: u64 = package.query_row("SELECT count(*) FROM program", [], |row| row.get(0)).unwrap();
    assert_eq!(nightly["projects"], stored);
    drop(package);
    assert_eq!(folder.run_json(&terms), nightly);
    assert!(report.contains("id=\"project-1\"") && folder.read("out/report.html") == report);
    assert_eq!(folder.run_json(&["screen", "--if-changed"])["skipped"], true);
}

#[test]
fn a_program_that_cannot_be_priced_again_does_not_stop_the_night() {
    let folder = county("");
    folder.write("mine.toml", "version = 1").run(&["treat", "--catalogue", "mine.toml"]);
    std::fs::remove_file(folder.path("mine.toml")).unwrap();
    folder.warns(&["screen"], &["from before this run", "mine.toml"]);
}

#[test]
fn records_of_fatal_crashes_alone_are_priced_as_fatal() {
    let folder = county("");
    let fatal = |line: &str| format!("{line},{}\n", if line.starts_with("route") { "severity" } else { "K" });
    folder.write("crashes.csv", folder.read("crashes.csv").lines().map(fatal).collect::<String>());
    let result = folder.run_json(&["treat"]);
    assert_eq!(result["severity_mix"], json!([1.0, 0.0, 0.0, 0.0, 0.0]));
    assert!(result["notes"].to_string().contains("nothing slighter than K"));
}
