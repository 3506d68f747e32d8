//! `map.html` in real Chromium, with the network off.

mod finding;
mod moving;
mod panels;

use std::process::Command;

use crate::common::network::{eastward, lon_lat};
use crate::common::{Folder, assert_near, assert_says, number, repository, succeed};
use serde_json::{Value, json};

const HOSTILE: &str = "</script><img src=x onerror=alert(1)>";

const WAYS: [&str; 3] = ["desktop", "phone", "keyboard"];

/// What the page shows at first and after each step. It must raise no error, and fit its window.
fn read(folder: &Folder, way: &str, steps: Value) -> Vec<Value> {
    let mut command = Command::new("python3");
    command.arg(repository("tests/map/reader.py")).arg(folder.path("out/map.html"));
    let sights: Vec<Value> = serde_json::from_str(&succeed(command.args([way, &steps.to_string()]))).unwrap();
    for sight in &sights {
        assert_eq!([&sight["errors"], &sight["overflows"]], [&json!([]), &json!(false)]);
    }
    sights
}

fn read_every_way(folder: &Folder, steps: Value) -> [Vec<Value>; 3] {
    WAYS.map(|way| read(folder, way, steps.clone()))
}

fn holds(shown: &Value, words: &str) -> bool {
    shown.to_string().contains(words)
}

#[track_caller]
fn assert_holds(shown: &Value, all: &[&str]) {
    assert_says(&shown.to_string(), all);
}

/// Three made-up roads of four miles, each in its own area. The crashes are at milepost 2.01 of the first.
fn county(settings: &str) -> Folder {
    let road = |north_ft: f64, route: &str, name: &str, class: &str, lane_ft: u32| {
        let properties =
            json!({"route": route, "name": name, "class": class, "aadt": 500, "lane_width_ft": lane_ft});
        eastward(0.0, 4.0, north_ft, properties)
    };
    let area = |north_ft: f64, name: &str| {
        let corners = [[-1e3, -2e3], [3e4, -2e3], [3e4, 2e3], [-1e3, 2e3], [-1e3, -2e3]];
        let ring = corners.map(|[east, north]| lon_lat([east, north_ft + north]));
        json!({"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    let roads = [
        road(0.0, "A", "Mill Road", "secondary", 9),
        road(5e3, "B", HOSTILE, "secondary", 12),
        road(1e4, "C", "Oak Lane", "residential", 12),
    ];
    let crashes = "CASE-1,A,2.01,2020,K\n".to_owned()
        + &(2..12).map(|id| format!("CASE-{id},A,2.01,{},O\n", 2021 + id % 2 * 2)).collect::<String>();
    let folder = Folder::new();
    folder
        .layer("roads", &roads)
        .layer("areas", &[area(0.0, "South"), area(5e3, "Middle"), area(1e4, "North")])
        .write("crashes.csv", format!("id,route,mp,year,severity\n{crashes}"))
        .project(&format!(
            "[crashes]\npath = 'crashes.csv'\n[areas]\npath = 'areas.geojson'\n[study]\nyears = [2019, 2023]\n{settings}"
        ))
        .run(&["screen"]);
    folder
}

fn explore(size: &str) {
    let steps = json!([
        ["zoom_in"],
        ["drag", 100],
        ["press", "-"],
        ["press", "Home"],
        ["choose", "kind", "street"],
        ["choose", "kind", ""],
        ["choose", "area", "Middle"],
        ["search", "a:2.01"],
        ["press", "Escape"],
        ["click", "#map"],
        ["choose", "color", "crashes"],
        ["reopen"],
        ["search", "oak"],
        ["search", "Elm Street"],
    ]);
    let sights = read(&county(""), size, steps);
    let [
        start,
        zoomed,
        dragged,
        keyed,
        home,
        streets,
        _,
        middle,
        found,
        closed,
        clicked,
        colored,
        linked,
        oak,
        lost,
    ] = &sights[..]
    else {
        panic!("a step is missing")
    };
    let at = |sight: &Value, part: usize| number(&sight["at"][part]);
    assert_holds(&start["list"][0], &["Mill Road"]);
    assert_holds(&start["written"], &["Mill Road", "Oak Lane"]);
    assert_holds(&start["text"], &["23 U.S.C. 407"]);
    assert!(number(&start["painted"]) > 1000.0);

    assert_near(at(zoomed, 2) - at(start, 2), 1.0, 0.02);
    let degrees_a_pixel = 360.0 / 256.0 / at(zoomed, 2).exp2();
    assert_near((at(zoomed, 1) - at(dragged, 1)) / degrees_a_pixel, 100.0, 2.0);
    assert_near(at(keyed, 2), at(start, 2), 0.02);
    assert_eq!(home["at"], start["at"]);

    assert!(holds(&streets["list"], "Oak Lane") && !holds(&streets["list"], "Mill Road"));
    assert!(holds(&middle["list"], HOSTILE) && !holds(&middle["list"], "Oak Lane"));

    let [lon, lat] = lon_lat([2.025 * 5280.0, 0.0]);
    assert_near(at(found, 0), lat, 3e-5);
    assert_near(at(found, 1), lon, 3e-5);
    assert_holds(
        &found["card"],
        &[
            "Milepost 2.00 to 2.05",
            "lane width (9 ft)",
            "Assumed, for want of data",
            "11 crashes from 2019 to 2023",
            r"0\n2019\n1\n2020\n5\n2021\n0\n2022\n5\n2023",
            "width of the lanes",
        ],
    );
    assert_eq!([&closed["card"], &clicked["card"]], [&json!(""), &found["card"]]);
    assert_holds(&colored["legend"], &["crashes, per mile", "220 or more"]);
    for part in ["link", "card", "legend"] {
        assert_eq!(linked[part], colored[part]);
    }
    assert_near(at(oak, 0), lon_lat([2.0 * 5280.0, 1e4])[1], 1e-4);
    assert_holds(&lost["text"], &["No road or milepost matches"]);
    assert_eq!(lost["requests"], json!([]));
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_reader_zooms_filters_searches_clicks_and_follows_a_link_at_a_desk() {
    explore("desktop");
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_reader_does_the_same_by_touch_on_a_phone() {
    explore("phone");
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn names_stay_text_and_a_broken_link_says_so() {
    let folder = county(&format!("[report]\nagency = '{HOSTILE}'\nnotice = false"));
    let sights = read(
        &folder,
        "desktop",
        json!([["search", "B:1"], ["open", "#at=x&layer=constructor&site=segments/0/Z:1"]]),
    );
    assert_holds(&sights[1]["card"], &[HOSTILE]);
    assert_holds(&sights[1]["written"], &[HOSTILE]);
    assert_eq!([&sights[1]["scripts"], &sights[1]["images"]], [2, 0]);
    assert!(!holds(&sights[0]["text"], "U.S.C."));
    assert_holds(&sights[2]["text"], &["not on this map", "Mill Road"]);
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn every_layer_of_the_demo_opens_and_the_program_survives_a_new_screening() {
    let (folder, demo) = (Folder::new(), repository("layers"));
    folder.run(&["screen", &demo, "--out", "out"]);
    folder.run(&["treat", &demo, "--out", "out", "--budget", "500k"]);
    let treated = folder.read("out/map.html");
    folder.run(&["screen", &demo, "--out", "out", "--threads", "1"]);
    assert!(folder.read("out/map.html") == treated);

    let layers = [
        "hotspots",
        "curves",
        "intersections",
        "high_injury",
        "guardrail",
        "unshielded",
        "barriers",
        "crashes",
        "program",
    ];
    let visit = |layer| {
        let button = format!("[data-layer={layer}]");
        [
            json!(["press", "Home"]),
            json!(["click", button]),
            json!(["click", "#list .entry"]),
            json!(["reopen"]),
        ]
    };
    let sights = read(&folder, "desktop", layers.into_iter().flat_map(visit).collect());
    for (layer, sights) in layers.into_iter().zip(sights[1..].chunks(4)) {
        let card = &sights[2]["card"];
        assert!(card != "" && card == &sights[3]["card"], "{layer}: {card}");
        assert!(!["NaN", "undefined", "unknown"].iter().any(|word| holds(card, word)), "{card}");
        if !["barriers", "crashes"].contains(&layer) {
            let sites = folder.properties(&format!("out/{layer}.geojson"));
            let first = sites.iter().find(|site| site["rank"] == 1).unwrap();
            let name = if layer == "intersections" || layer == "curves" { "name" } else { "description" };
            assert_holds(card, &["rank 1 of", first[name].as_str().unwrap(), "What to do"]);
        }
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn crashes_can_be_left_out_and_a_background_waits_to_be_chosen() {
    let folder = county(
        "[map]\ncrashes = false\n[[map.backgrounds]]\nname = 'Ours'\nurl = 'tile.svg?{z}/{x}/{y}'\ncredit = 'Made-up tiles'",
    );
    folder.write("out/tile.svg", "<svg xmlns='http://www.w3.org/2000/svg'/>");
    let sights = read(&folder, "desktop", json!([["search", "A:2.01"], ["choose", "background", "Ours"]]));
    assert!(!holds(&sights[0]["layers"], "Crashes") && !holds(&sights[1]["card"], "2021"));
    assert_holds(&sights[1]["card"], &["11 crashes"]);
    assert!(sights[1]["requests"] == json!([]) && !holds(&sights[1]["text"], "Made-up tiles"));
    assert_holds(&sights[2]["text"], &["Made-up tiles"]);
    let column = ((lon_lat([2.025 * 5280.0, 0.0])[0] / 360.0 + 0.5) * 65536.0).floor();
    assert_holds(&sights[2]["requests"], &[&format!("tile.svg?16/{column}/")]);
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_network_over_the_limit_keeps_its_top_segments_and_says_what_it_joined() {
    let steps = json!([["click", "#simplified summary"], ["click", "#list .entry"], ["search", "C:3"]]);
    let sights = read(&county("[map]\nmax_segments = 120"), "desktop", steps);
    assert_holds(&sights[1]["text"], &["Of 240 segments, the top 20 are shown singly", "up to 6"]);
    assert!(holds(&sights[2]["card"], "rank 1 of 240") && !holds(&sights[2]["card"], "joins"));
    assert_holds(&sights[3]["card"], &["Oak Lane", "joins 6 segments"]);
}

#[test]
fn bad_settings_are_named_and_anothers_map_is_spared() {
    let folder = county("");
    folder.fails(&["screen", "--set", "map.max_segments=0"], 2, &["map.max_segments", "100"]);
    let background = "map.backgrounds=[{name='A', url='tile.png', credit='B'}]";
    folder.fails(&["screen", "--set", background], 2, &["{z}, {x} and {y}"]);
    folder.write("theirs/map.html", "mine").fails(
        &["screen", "--out", "theirs"],
        2,
        &["map.html", "--force"],
    );
    folder.fails(&["treat", "--out", "theirs"], 2, &["map.html"]);
    assert_eq!(folder.read("theirs/map.html"), "mine");
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn it_opens_on_the_hot_spots_and_has_the_roads_to_count() {
    let road = |north_ft: f64, name: &str| {
        eastward(
            0.0,
            4.0,
            north_ft,
            json!({"route": name, "name": name, "class": "local", "owner": "county"}),
        )
    };
    let crashes = |route: &str, count: u32, step_mi: f64| -> String {
        (0..count).map(|id| format!("{route},{},{}\n", f64::from(id) * step_mi, 2019 + id % 5)).collect()
    };
    let folder = Folder::new();
    folder
        .layer("roads", &[road(0.0, "Bypass"), road(5e3, "Mill Road"), road(1e4, "Oak Lane")])
        .write(
            "crashes.csv",
            format!("route,mp,year\n{}{}", crashes("Bypass", 300, 0.013), crashes("Mill Road", 4, 0.1)),
        )
        .project("[crashes]\npath = 'crashes.csv'\n[traffic]\nestimate = true")
        .run(&["screen"]);
    let steps = json!([["click", "[data-layer=count_first]"], ["click", "#list button"]]);
    let sights = read(&folder, "desktop", steps);
    assert_holds(&sights[0]["text"], &["Hot spots in view"]);
    assert_holds(&sights[0]["list"][0], &["Mill Road", "county"]);
    assert_holds(&sights[1]["list"][0], &["Bypass", "300 crashes"]);
    assert_holds(
        &sights[2]["text"],
        &["too many crashes for its estimated traffic", "Count its traffic", "Owner: county"],
    );
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn the_map_the_terminal_and_the_report_use_the_same_words() {
    let folder = Folder::demo();
    folder.run(&["screen"]);
    let lists = [
        ("hotspots", "hotspot"),
        ("curves", "curve"),
        ("intersections", "intersection"),
        ("high_injury", "high_injury"),
        ("guardrail", "guardrail"),
        ("unshielded", "unshielded"),
    ];
    let visit = |(layer, _)| {
        [
            json!(["press", "Home"]),
            json!(["click", format!("[data-layer={layer}]")]),
            json!(["click", "#list .entry"]),
        ]
    };
    let sights = read(&folder, "desktop", lists.into_iter().flat_map(visit).collect());
    for ((_, kind), sights) in lists.into_iter().zip(sights[1..].chunks(3)) {
        let text = folder.run(&["explain", &format!("{kind}:1")]);
        let sentences: Vec<&str> = text.lines().skip(1).take_while(|line| !line.is_empty()).collect();
        assert!(sentences.len() >= 5, "{text}");
        assert_says(sights[2]["card"].as_str().unwrap(), &sentences);
        if kind == "hotspot" {
            // The sheet gives these figures in its table instead.
            let in_table = ["Its one-mile index", "The road features", "It has ", "It carries"];
            let others =
                sentences.iter().filter(|sentence| !in_table.iter().any(|start| sentence.starts_with(start)));
            assert_says(
                &folder.read("out/report.html").replace("&#x27;", "'").replace("&#39;", "'"),
                &others.copied().collect::<Vec<_>>(),
            );
        }
    }
}
