//! The work follows from the crashes, and its sheet says what it addresses.

use serde_json::{Value, json};

use super::{AT_THE_CROSSING, Row, crashes, crossroads, crossroads_with, figure, is_on_alder};
use crate::common::network::{eastward, line};
use crate::common::{Folder, assert_near, assert_says};

fn offers(rows: &[Row], treatment: &str) -> bool {
    rows.iter().any(|row| row["treatment"].contains(treatment))
}

#[test]
fn rumble_strips_are_offered_only_where_crashes_leave_the_road() {
    for (departures, is_offered) in [(2, false), (30, true)] {
        let folder = crossroads("");
        let groups = [(departures, [0.5, 1.0], "B,Tree"), (42 - departures, [0.5, 1.0], "B,Rear End")];
        folder.write("crashes.csv", crashes("severity,crash_type", &groups));
        let there =
            Vec::from_iter(folder.options(&[]).into_iter().filter(|row| is_on_alder(row, [0.5, 1.0])));
        assert_eq!(offers(&there, "rumble"), is_offered);
        assert!(
            folder.csv("out/treatments.csv").iter().all(|row| row["route"] == "A"),
            "Birch Road has no crash and no risk factor"
        );
    }
}

#[test]
fn the_crash_records_show_an_intersection_to_be_lit_or_signalized() {
    for (cells, lighting, signs) in
        [("Dark - Lighted,Stop Sign", false, true), ("Dark - Not Lighted,Traffic Signal", true, false)]
    {
        let folder = crossroads("");
        folder.write("crashes.csv", crashes("light,traffic_control", &[(20, AT_THE_CROSSING, cells)]));
        let rows = folder.options(&[]);
        assert_eq!(
            [offers(&rows, "intersection_lighting"), offers(&rows, "stop_signs")],
            [lighting, signs],
            "{cells}"
        );
        let sheet = folder.sheet("An intersection");
        assert_says(
            &sheet,
            &[
                "From the records of 20 crashes",
                ">Alder Road</text>",
                ">Birch Road</text>",
                "↑N",
                " ft</text>",
            ],
        );
    }
}

#[test]
fn a_busy_intersection_of_unknown_control_gets_a_look_and_no_money() {
    let folder = crossroads_with([9000, 600], "");
    folder.write("crashes.csv", crashes("severity", &[(60, AT_THE_CROSSING, "B")]));
    let is_funded = |flags: &[&str]| folder.funded(flags).iter().any(|row| row["kind"] == "intersection");
    assert!(!is_funded(&[]));
    assert_eq!(folder.json("out/program.json")["look_first"][0]["crashes"], 60);
    assert_says(&folder.read("out/report.html"), &["Look before funding"]);
    folder.write("controls.csv", "route,mp,control\nA,2.0,stop\n");
    assert!(is_funded(&["--set", "intersections.path=controls.csv"]));
}

#[test]
fn a_corridor_says_which_of_its_crashes_belong_to_another_sheet() {
    let folder = crossroads("");
    folder.write("crashes.csv", crashes("severity", &[(40, AT_THE_CROSSING, "B")]));
    let corridor = folder.funded(&[]).into_iter().find(|row| is_on_alder(row, [1.9, 2.1])).unwrap();
    assert!(corridor["readiness"] == "conditional" && figure(&corridor, "bc_ratio_recorded") <= 0.0);
    assert_says(
        &folder.sheet(&corridor["site_id"]),
        &[
            "40 crashes, all of them at the intersection of Alder Road & Birch Road, which this work does not address; 0 elsewhere",
            "project 1 cites 40",
        ],
    );
    assert_says(
        &folder.csv("out/hotspots.csv")[0]["look_at"],
        &["Alder Road & Birch Road (40 of 40 crashes)"],
    );
}

#[test]
fn a_sheet_gives_ends_quantities_and_the_ratio_on_recorded_crashes() {
    let folder = crossroads(
        "[treat]\ncatalogue = 'own.toml'\nfocus = 'animal'\ndiscount_pct = 0\ncrash_costs = 'flat'",
    );
    let catalogue = "[crash_costs.flat]\nsource = 'made up'\ndollar_year = 2024\ndollars = { K = 9e5, A = 9e5, B = 1e5, C = 1e5, O = 1e4 }\n\
        [treatments.reflectors]\nname = 'Reflectors'\nsource = 'made up'\nsites = ['corridor']\nper = 'mile'\ncost = 1000\n\
        dollar_year = 2024\nlife_years = 10\npay_item = { unit = 'post', quantity = 50 }\neffects = [{ crash_type = 'animal', cmf = 0.5 }]";
    folder
        .write("own.toml", catalogue)
        .write("decisions.csv", "route,from_mp,to_mp,decision,treatment\nA,0.5,1.5,require,reflectors");
    folder.write(
        "crashes.csv",
        crashes("severity,crash_type", &[(3, [0.6, 1.4], "B,Deer"), (1, [0.7, 0.8], "K,Tree")]),
    );
    let funded = folder.funded(&["--set", "decisions.path=decisions.csv"]);
    assert!(!offers(&folder.csv("out/treatments.csv"), "rumble"), "the focus is on animals");
    let project = funded.iter().find(|row| row["decision"] == "require").unwrap();
    // Half of three $100,000 crashes in the three years on record, over ten years, for $1,000.
    assert_near(figure(project, "bc_ratio_recorded"), 500.0, 0.5);
    let words = [
        "milepost 0.500, 1.50 mi west of Birch Road",
        "milepost 1.500",
        ">50</td><td>post<",
        "$20.00",
        "The work addresses 3.",
        "Not addressed:</b> c4 (2019 K",
    ];
    assert_says(&folder.sheet(&project["site_id"]), &words);
    folder.fails(&["treat", "--set", "treat.focus=pedestrian"], 2, &["treat.focus", "roadway_departure"]);
}

#[test]
fn a_sheet_prices_by_the_foot_exactly_and_sets_its_letters_clear_of_crashes_at_the_ends() {
    let folder = crossroads("[treat]\ncatalogue = 'own.toml'\n[decisions]\npath = 'decisions.csv'");
    let catalogue = "[treatments.line]\nname = 'Line'\nsource = 'made up'\nsites = ['corridor']\nper = 'mile'\ncost = 2550\n\
        dollar_year = 2024\nlife_years = 10\npay_item = { unit = 'foot', quantity = 5280 }\neffects = [{ crash_type = 'animal', cmf = 0.5 }]";
    folder
        .write("own.toml", catalogue)
        .write("decisions.csv", "route,from_mp,to_mp,decision,treatment\nA,0.5,1.5,require,line")
        .write(
            "crashes.csv",
            crashes("severity,crash_type", &[(2, [0.501, 0.51], "B,Deer"), (2, [1.49, 1.499], "B,Deer")]),
        );
    let funded = folder.funded(&[]);
    let project = funded.iter().find(|row| row["decision"] == "require").unwrap();
    let sheet = folder.sheet(&project["site_id"]);
    // $2,550 a mile is $0.48295 a foot. At $0.48, a mile would be $16 short.
    assert_says(&sheet, &["$0.4830", ">A</text>", ">B</text>"]);

    let letters = points(&sheet, r#"class="end" cx="([\d.]+)" cy="([\d.]+)""#);
    let dots = points(&sheet, r"M([\d.]+) ([\d.]+)a4 4");
    assert!(letters.len() == 2 && dots.len() >= 2, "{sheet}");
    // A letter's radius is 8 pixels. A dot's is 4, and its path starts at its left edge.
    for [x, y] in letters {
        assert!(dots.iter().all(|dot| (dot[0] + 4.0 - x).hypot(dot[1] - y) >= 12.0), "{sheet}");
    }
}

#[test]
fn a_sheets_fraction_of_a_mile_multiplies_out_to_its_sum() {
    let folder = crossroads("[treat]\ncatalogue = 'own.toml'\n[decisions]\npath = 'decisions.csv'");
    let catalogue = "[treatments.fence]\nname = 'Fence'\nsource = 'made up'\nsites = ['corridor']\nper = 'mile'\ncost = 300000\n\
        dollar_year = 2024\nlife_years = 10\neffects = [{ crash_type = 'animal', cmf = 0.5 }]";
    let road = json!({"route": "A", "aadt": 900, "from_mp": 0, "to_mp": 0.574});
    folder.layer("roads", &[eastward(0.0, 0.574, 0.0, road)]);
    folder
        .write("own.toml", catalogue)
        .write("decisions.csv", "route,from_mp,to_mp,decision,treatment\nA,0,0.574,require,fence")
        .write("crashes.csv", crashes("severity,crash_type", &[(3, [0.1, 0.5], "B,Deer")]));
    let funded = folder.funded(&[]);
    let project = funded.iter().find(|row| row["decision"] == "require").unwrap();
    // 0.574 mile costs $172,200, and 0.57 would be $1,200 short.
    assert_near(figure(project, "cost"), 172_200.0, 15.0);
    assert_says(&folder.sheet(&project["site_id"]), &[">0.5740</td><td>mile<", "$300,000"]);
}

/// The two numbers that each match of the pattern captures.
fn points(svg: &str, pattern: &str) -> Vec<[f64; 2]> {
    let pattern = regex::Regex::new(pattern).unwrap();
    pattern.captures_iter(svg).map(|found| [1, 2].map(|group| found[group].parse().unwrap())).collect()
}

/// A road that turns left between two straights, `north_ft` from the origin.
fn bend(north_ft: f64, straight_ft: f64, [radius_ft, turn_deg]: [f64; 2], properties: Value) -> Value {
    let on_arc = |turned: f64| [radius_ft * turned.sin(), north_ft + radius_ft * (1.0 - turned.cos())];
    let (turn, mut points) = (turn_deg.to_radians(), vec![[-straight_ft, north_ft]]);
    points.extend((0..=40).map(|step| on_arc(turn * f64::from(step) / 40.0)));
    points.push([on_arc(turn)[0] + straight_ft * turn.cos(), on_arc(turn)[1] + straight_ft * turn.sin()]);
    line(&points, properties)
}

#[test]
fn a_curve_gets_the_signs_of_its_row_and_a_short_road_is_slow() {
    let folder = Folder::new();
    let roads = [
        bend(0.0, 3000.0, [220.0, 160.0], json!({"route": "HAIRPIN", "aadt": 900, "speed_mph": 35})),
        bend(9000.0, 3000.0, [400.0, 60.0], json!({"route": "SHARP", "aadt": 900})),
        bend(18000.0, 160.0, [400.0, 60.0], json!({"route": "SHORT", "aadt": 900})),
        bend(
            27000.0,
            3000.0,
            [1000.0, 60.0],
            json!({"route": "FREEWAY", "class": "freeway", "aadt": 800, "speed_mph": 70}),
        ),
    ];
    folder.layer("roads", &roads).project("[crashes]\npath = 'crashes.csv'");
    let lines = (0..30).map(|step| {
        format!("{},{},{},B\n", ["HAIRPIN", "SHARP"][step % 2], 0.575 + 0.002 * step as f64, 2019 + step % 5)
    });
    folder.write("crashes.csv", "route,mp,year,severity\n".to_owned() + &String::from_iter(lines));
    let (funded, curves) = (folder.funded(&["--set", "treat.max_package=2"]), folder.csv("out/curves.csv"));
    let curve = |route: &str| curves.iter().find(|curve| curve["route"] == route).unwrap();
    assert_eq!(
        [
            &curve("FREEWAY")["signs_optional"],
            &curve("SHARP")["approach_mph"],
            &curve("SHORT")["approach_mph"]
        ],
        ["false", "55", "30"]
    );
    for route in ["HAIRPIN", "SHARP"] {
        assert_says(&curve(route)["signs"], &["advisory speed plaque", "chevrons"]);
        let project = funded.iter().find(|row| row["site_id"] == curve(route)["curve_id"]).unwrap();
        assert_eq!(project["treatment"], "advisory_speed_signs+chevrons");
        assert_says(&folder.sheet(&project["site_id"]), &[&curve(route)["signs"]]);
    }
}

#[test]
fn default_traffic_confirms_nothing() {
    let folder = crossroads("[treat]\ncatalogue = 'own.toml'");
    folder.write("crashes.csv", crashes("severity", &[(10, [0.5, 1.0], "B")]));
    folder.write(
        "own.toml",
        "[treatments.centerline_rumble_strips]\nneeds.aadt = { min = 10 }\nneeds.lane_width_ft = {}",
    );
    let readiness = |flags: &[&str]| {
        let is_it =
            |row: &Row| row["treatment"] == "centerline_rumble_strips" && is_on_alder(row, [0.5, 1.0]);
        folder.options(flags).into_iter().find(is_it).unwrap()["readiness"].clone()
    };
    assert_eq!(readiness(&[]), "ready");
    folder.write("roads.geojson", folder.read("roads.geojson").replace("aadt", "unread"));
    assert_eq!(readiness(&["--set", "defaults.aadt=400"]), "conditional");
}
