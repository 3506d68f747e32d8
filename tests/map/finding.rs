//! The search box, and a road's own panel.

use serde_json::{Value, json};

use super::{WAYS, assert_holds, county, holds, read, read_every_way};
use crate::common::Folder;
use crate::common::network::{eastward, line};

/// Made-up roads of two miles, and a horseshoe with another road through its middle.
fn highways() -> Folder {
    let named = [
        ("SHOCUS00009**C", "Main St", 9000),
        ("CHOCCR00031**C", "Old US 9", 300),
        ("SHOCSR00012**C", "Ridge Rd", 400),
        ("SHOCSR00120**C", "Valley Pike", 400),
        ("T1", "SAWMILL CREEK RD", 200),
        ("C000005", "MT-200/US-93", 600),
    ];
    let lanes = (1..=23).map(|number| (format!("L{number}"), format!("Orchard Lane {number}"), 100));
    let all =
        named.into_iter().map(|(route, name, aadt)| (route.to_owned(), name.to_owned(), aadt)).chain(lanes);
    let mut roads = Vec::from_iter(all.zip(0..).map(|((route, name, aadt), place)| {
        eastward(0.0, 2.0, f64::from(place) * 2e3, json!({"route": route, "name": name, "aadt": aadt}))
    }));
    let horseshoe = [[0.0, -2e3], [9e3, -2e3], [9e3, -1e4], [0.0, -1e4]];
    roads.push(line(&horseshoe, json!({"route": "H", "name": "Horseshoe Road", "aadt": 100})));
    roads.push(eastward(0.0, 1.5, -6e3, json!({"route": "I", "name": "Inner Road", "aadt": 100})));
    let folder = Folder::new();
    folder.layer("roads", &roads).project("").run(&["screen"]);
    folder
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn search_forgives_spelling_and_knows_the_forms_of_a_route() {
    let firsts = [
        ("sawmill creek road", "SAWMILL CREEK RD"),
        ("sawmil creak", "SAWMILL CREEK RD"),
        ("saw mill crk lane", "SAWMILL CREEK RD"),
        ("horseshoe rd", "Horseshoe Road"),
        ("main street", "Main St"),
        ("US-9", "SHOCUS00009**C"),
        ("U.S. Highway 9", "SHOCUS00009**C"),
        ("old us 9", "Old US 9"),
        ("us93", "MT-200/US-93"),
        ("state route 200", "MT-200/US-93"),
        ("SR-12:1.0", "SHOCSR00012**C, milepost 1\n"),
        ("ridge road mp 1.5", "Ridge Rd, milepost 1.5"),
        ("US 9 at mile 7", "SHOCUS00009**C, which has no milepost 7"),
    ];
    let last = [json!(["type", "US-8"]), json!(["search", "sr 12 1.02"])];
    let steps = firsts.iter().map(|(typed, _)| json!(["type", typed])).chain(last).collect();
    for sights in read_every_way(&highways(), steps) {
        for ((typed, first), sight) in firsts.iter().zip(&sights[1..]) {
            assert!(sight["active"].as_str().unwrap().starts_with(first), "{typed}: {}", sight["found"]);
        }
        let [.., other_number, opened] = &sights[..] else { panic!("a step is missing") };
        assert_eq!(other_number["found"], json!([]));
        assert_holds(&opened["card"], &["Ridge Rd", "Milepost 1.00 to 1.05"]);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn the_results_are_a_combo_box_and_enter_on_the_map_opens_the_road_found() {
    let steps = json!([
        ["type", "orchard"],
        ["key", "ArrowDown"],
        ["key", "Escape"],
        ["key", "ArrowDown"],
        ["key", "ArrowUp"],
        ["key", "Enter"],
        ["type", "horseshoe"],
        ["click", "#found [role=option]"],
        ["press", "Escape"],
        ["press", "Enter"],
        ["search", "Main St"],
    ]);
    let folder = highways();
    for sights in read_every_way(&folder, steps) {
        let sights: [Value; 12] = sights.try_into().unwrap();
        let [_, typed, down, closed, reopened, wrapped, chosen, _, clicked, left, entered, busy] = sights;
        assert_holds(&typed["text"], &["leaves out 3 more names"]);
        assert_eq!([&typed["active"], &down["active"]], [&typed["found"][0], &typed["found"][1]]);
        assert_eq!([&closed["found"], &reopened["found"]], [&json!([]), &typed["found"]]);
        assert_eq!(wrapped["active"], typed["found"][19]);
        assert_holds(&chosen["card"], &[wrapped["active"].as_str().unwrap().lines().next().unwrap()]);
        assert_eq!([&chosen["found"], &left["card"]], [&json!([]), &json!("")]);
        assert_holds(&clicked["card"], &["Horseshoe Road"]);
        assert_eq!(entered["card"], clicked["card"]);
        assert_holds(&busy["opening"], &["not ranked, since its traffic is over the low-volume limit"]);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_road_has_a_panel_with_its_totals_even_where_the_map_joins_segments() {
    for (way, settings) in WAYS.into_iter().zip(["", "[map]\nmax_segments = 100", ""]) {
        let steps = json!([["search", "mill rd"], ["reopen"], ["click", "#card .entry"]]);
        let sights = read(&county(settings), way, steps);
        let totals = "This road is 4 mi long, and it had 11 crashes from 2019 to 2023, of which 1 was fatal.";
        assert_holds(&sights[1]["opening"], &[totals, "Its worst place", "rank 1 of 240"]);
        assert_eq!(sights[2]["card"], sights[1]["card"]);
        assert!(holds(&sights[3]["opening"], "This segment has rank 1 of 240"));
    }
}
