//! What a site's panel says.

use serde_json::{Value, json};

use super::{HOSTILE, assert_holds, county, holds, read, read_every_way};
use crate::common::network::{eastward, line, lon_lat};
use crate::common::{Folder, assert_near, number};

fn figure_after(shown: &Value, words: &str) -> f64 {
    let (_, after) = shown.as_str().unwrap().split_once(words).unwrap_or_else(|| panic!("{words}: {shown}"));
    let digits: String = after.chars().take_while(|&letter| "0123456789.,".contains(letter)).collect();
    digits.replace(',', "").trim_end_matches('.').parse().unwrap()
}

/// The sentence rounds the segment's estimate and the ends of its interval.
fn assert_gives_range(sentence: &Value, segment: &Value) {
    for (words, field) in [("about ", "aadt"), ("from ", "aadt_low"), (" to ", "aadt_high")] {
        assert_near(figure_after(sentence, words) / number(&segment[field]), 1.0, 0.1);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_panel_tells_of_a_death_an_estimate_and_a_straight_road() {
    // An arc of 0.3 degrees, on a road with no count.
    let radius_ft = 5729.58 / 0.3;
    let arc = Vec::from_iter((0..=100).map(|step| {
        let angle = f64::from(step) * 100.0 / radius_ft;
        [radius_ft * angle.sin(), radius_ft * (1.0 - angle.cos())]
    }));
    let roads = [
        line(&arc, json!({"route": "A", "name": "Mill Road", "class": "local"})),
        eastward(0.0, 6.0, -5e3, json!({"route": "B", "name": "Oak Lane", "class": "local"})),
    ];
    let folder = Folder::new();
    folder
        .layer("roads", &roads)
        .write("crashes.csv", "route,mp,year,severity\nA,1.01,2020,K\nA,1.21,2021,O\nA,0.81,2022,A\n")
        .project("[crashes]\npath = 'crashes.csv'\n[traffic]\nestimate = true")
        .run(&["screen"]);
    let segments = folder.properties("out/segments.geojson");
    let segment = segments.iter().find(|segment| segment["segment_id"] == "A:1.000").unwrap();
    assert_eq!(segment["top_factor"], "curve_degree");
    for sights in read_every_way(&folder, json!([["click", "#list .entry"], ["search", "A:1.01"]])) {
        assert_holds(&sights[2]["opening"], &["It had 1 crash from 2020 to 2022, which was fatal."]);
        assert_holds(&sights[1]["opening"], &["This hot spot", "of which 1 was fatal and 1 was serious."]);
        for card in [&sights[1]["card"], &sights[2]["card"]] {
            let traffic = json!(card.as_str().unwrap().lines().find(|line| line.starts_with("It carries")));
            assert_gives_range(&traffic, segment);
            assert!(
                !["horizontal curve", "curve's", "hevron"].iter().any(|word| holds(card, word)),
                "{card}"
            );
        }
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn an_intersection_gives_the_range_of_its_estimated_road_alone() {
    let highway = [[0.0, 0.0], [5280.0, 0.0], [10560.0, 0.0]];
    let roads = [
        line(&highway, json!({"route": "Main", "class": "primary", "aadt": 4000})),
        line(&[[5280.0, 0.0], [5280.0, 6e3]], json!({"route": "Side", "class": "local"})),
    ];
    let folder = Folder::new();
    folder.layer("roads", &roads).project("[traffic]\nestimate = true").run(&["screen"]);
    let segments = folder.properties("out/segments.geojson");
    let side = segments.iter().find(|segment| segment["segment_id"] == "Side:0.000").unwrap();
    let steps = json!([["click", "[data-layer=intersections]"], ["click", "#list .entry"]]);
    for sights in read_every_way(&folder, steps) {
        let card = &sights[2]["card"];
        assert_holds(card, &["The major road carries about 4,000 vehicles a day."]);
        let minor = json!(card.as_str().unwrap().lines().find(|line| line.starts_with("The minor road")));
        assert_gives_range(&minor, side);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_hot_spot_lists_the_project_at_its_intersection_with_a_busier_road() {
    let north = |east_ft: f64, aadt: u32, route: &str| {
        line(
            &[[east_ft, -3e3], [east_ft, 0.0], [east_ft, 3e3]],
            json!({"route": route, "name": route, "aadt": aadt}),
        )
    };
    let quiet = [[0.0, 0.0], [5280.0, 0.0], [42240.0, 0.0]];
    let roads =
        [line(&quiet, json!({"route": "A", "name": "Mill Road", "aadt": 400})), north(5280.0, 900, "Main")];
    let crashes: String =
        (0..12).map(|id| format!("A,{},{},B\n", 0.7 + 0.05 * f64::from(id), 2019 + id % 5)).collect();
    let folder = Folder::new();
    let [lon, lat] = lon_lat([5280.0, 0.0]);
    folder
        .layer("roads", &roads)
        .write("crashes.csv", format!("route,mp,year,severity\n{crashes}"))
        .write("decisions.csv", format!("longitude,latitude,decision\n{lon},{lat},require\n"))
        .project("[crashes]\npath = 'crashes.csv'\n[decisions]\npath = 'decisions.csv'")
        .run(&["screen"]);
    folder.run(&["treat", "--budget", "1m"]);
    let projects = folder.properties("out/program.geojson");
    let project = projects.iter().find(|project| project["kind"] == "intersection").unwrap();
    assert_eq!(project["route"], "Main");
    let steps = json!([["click", "#list .entry"], ["search", "Mill Road"], ["search", "A:6"]]);
    for sights in read_every_way(&folder, steps) {
        let title = format!("Project {}: {}", project["rank"], project["description"].as_str().unwrap());
        assert_holds(&sights[1]["card"], &["This hot spot", "Mill Road", &title]);
        assert_holds(&sights[2]["card"], &[&title]);
        assert!(!holds(&sights[3]["card"], &title));
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn hot_spots_show_the_score_that_orders_them() {
    let folder = Folder::demo();
    for by in ["expected", "cri_mile", "crash_rate"] {
        folder.run(&["screen", "--set", &format!("hotspots.by='{by}'")]);
        for sights in read_every_way(&folder, json!([["click", "#list li:nth-child(2) .entry"]])) {
            let scored = sights[0]["list"].as_array().unwrap().iter().filter(|entry| holds(entry, "score"));
            let scores = Vec::from_iter(scored.map(|entry| figure_after(entry, "score ")));
            assert!(scores.len() > 3 && scores.is_sorted_by(|one, next| one >= next), "{by}: {scores:?}");
            assert_eq!(figure_after(&sights[1]["card"], "order of the hot spots, is "), scores[1]);
        }
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_hot_spot_is_in_the_area_of_its_worst_segment() {
    let area = |west_mi: f64, east_mi: f64, name: &str| {
        let corners = [[west_mi, -1.0], [east_mi, -1.0], [east_mi, 1.0], [west_mi, 1.0], [west_mi, -1.0]];
        let ring = corners.map(|miles| lon_lat(miles.map(|miles| miles * 5280.0)));
        json!({"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    // The crashes make a hot spot around milepost 3, and narrow lanes put its worst segment near its east end.
    let piece = |from_mi: f64, to_mi: f64, lane_ft: u32| {
        eastward(from_mi, to_mi, 0.0, json!({"route": "A", "aadt": 500, "lane_width_ft": lane_ft}))
    };
    let folder = Folder::new();
    folder
        .layer("roads", &[piece(0.0, 3.3, 12), piece(3.3, 3.4, 9), piece(3.4, 9.0, 12)])
        .layer("areas", &[area(-1.0, 3.25, "West"), area(3.25, 10.0, "East")])
        .write("crashes.csv", "route,mp,year\nA,2.91,2019\nA,2.96,2020\nA,3.01,2021\nA,3.06,2022\n")
        .project("[crashes]\npath = 'crashes.csv'\n[areas]\npath = 'areas.geojson'")
        .run(&["screen"]);
    let spot = &folder.properties("out/hotspots.geojson")[0];
    assert!(number(&spot["from_mp"]) + number(&spot["to_mp"]) < 2.0 * 3.2, "{spot}");
    assert_holds(&spot["worst_segment"], &["A:3.3"]);
    for sights in read_every_way(&folder, json!([["choose", "area", "West"], ["choose", "area", "East"]])) {
        assert_eq!([&sights[1]["list"], &sights[2]["list"]], [&json!([]), &sights[0]["list"]]);
        assert_holds(&sights[1]["note"], &["none on the roads that pass the filters"]);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn the_agencys_note_stays_text_beside_the_directions() {
    let folder = county("");
    folder.write("decisions.csv", format!("route,from_mp,to_mp,decision,note\nA,1,3,,{HOSTILE}\n")).run(&[
        "screen",
        "--set",
        "decisions.path='decisions.csv'",
    ]);
    let steps = json!([["click", "#list .entry"], ["search", "A:2.01"], ["search", "Mill Road"]]);
    for sight in &read(&folder, "desktop", steps)[1..] {
        assert_holds(&sight["card"], &["From the agency: ", HOSTILE, "Directions"]);
        assert_eq!([&sight["scripts"], &sight["images"]], [2, 0]);
    }
}
