//! The index against the thesis' Tables 5.2 to 5.6. Expected values are worked by hand from them.

use serde_json::{Value, json};

use crate::common::{network::*, *};

#[test]
fn the_worked_example() {
    let folder = Folder::new();
    let answer = folder.run_json(&["explain", "EX-1:0.500", &repository("samples/worked-example")]);
    // By hand, G is 0.546369 and x_geometry 0.721087.
    assert_eq!(answer["geometry_sum"], 0.5464);
    for (field, expected) in [
        ("x_geometry", 0.7211),
        ("x_crash", 0.4870),
        ("x_traffic", 0.7),
        ("cri", 0.6562),
        ("crash_rate", 1.5),
    ] {
        assert_eq!(answer["segment"][field], expected, "{field}");
    }
    assert_eq!(answer["segment"]["assumed"], "");
    assert_eq!(answer["segment"]["cri_low"], answer["segment"]["cri_high"]);
    assert_eq!(answer["segment"]["top_factor"], "vcurve_length_ft");
    assert_eq!(answer["crashes"].as_array().unwrap().len(), 6);
    assert_eq!(answer["segment"]["crashes"], 2);
}

#[test]
fn explain_names_each_factor_its_source_and_the_crashes() {
    let folder = Folder::new();
    folder.layer("roads", &[eastward(0.0, 1.0, 0.0, json!({"route": "A", "aadt": 400}))]);
    folder.write("widths.csv", "route,from_mp,to_mp,lane_width_ft\nA,0,1,10\n");
    folder.write("crashes.csv", "id,year,route,mp\nC-17,2020,A,0.52\n");
    folder.project("[crashes]\npath = 'crashes.csv'\n[[inventory]]\npath = 'widths.csv'");
    let text = folder.run(&["explain", "A:0.52"]);
    let line = |start: &str| {
        text.lines().find(|line| line.trim().starts_with(start)).unwrap_or_else(|| panic!("{text}"))
    };
    assert!(line("A:0.500").contains("0.550"));
    assert!(line("lane width").contains("10.0 ft") && line("lane width").ends_with("widths.csv"));
    assert!(line("grade").ends_with("assumed"));
    assert!(line("C-17").ends_with("this segment"));
    folder.fails(&["explain", "A:7.000"], 2, &["no segment", "0.000 to 1.000"]);
    folder.fails(&["explain", "nonsense"], 2, &["A:0.000"]);
}

/// One short road for each set of properties, and its first segment after screening.
fn screened(roads: &[Value], crashes: &str, settings: &str) -> (Folder, Vec<Value>) {
    let folder = Folder::new();
    let features = roads.iter().enumerate().map(|(index, properties)| {
        let mut properties = properties.clone();
        properties["route"] = format!("R{index:02}").into();
        eastward(0.0, 1.0, 500.0 * index as f64, properties)
    });
    folder
        .layer("roads", &features.collect::<Vec<_>>())
        .write("crashes.csv", format!("route,mp\nR00,9\n{crashes}"));
    folder.project(&format!(
        "[crashes]\npath = 'crashes.csv'\n[study]\nyears = [2014, 2023]\n[defaults]\naadt = 1000\n{settings}"
    ));
    folder.screen(&[]);
    let firsts = folder.segments().into_iter().filter(|segment| segment["from_mp"] == 0.0).collect();
    (folder, firsts)
}

#[test]
fn every_branch_of_table_5_3() {
    let cases: [(&str, [(f64, f64); 6]); 8] = [
        ("curve_degree", [(0.0, 0.0), (0.5, 0.0475), (10.0, 0.323), (33.0, 0.99), (33.5, 1.0), (90.0, 1.0)]),
        (
            "vcurve_length_ft",
            [(0.0, 0.0), (49.0, 1.0), (50.0, 0.9581), (200.0, 0.4521), (690.0, 0.0001), (691.0, 0.0)],
        ),
        (
            "lane_width_ft",
            [(8.0, 0.86), (9.0, 0.863), (10.0, 1.0), (11.0, 0.917), (12.0, 0.614), (13.0, 0.61)],
        ),
        ("grade_pct", [(0.0, 0.51), (2.0, 0.618), (4.0, 0.7488), (-4.0, 0.7488), (7.0, 0.9987), (8.0, 1.0)]),
        (
            "shoulder_width_ft",
            [(0.0, 1.0), (2.0, 0.702), (4.0, 0.604), (6.0, 0.706), (7.0, 0.832), (8.0, 0.83)],
        ),
        (
            "driveways_per_mi",
            [(0.0, 0.611), (1.0, 0.726), (3.0, 0.896), (6.0, 1.0), (7.0, 0.996), (8.0, 1.0)],
        ),
        ("side_slope", [(1.0, 0.66), (1.5, 0.824), (2.0, 0.935), (2.5, 0.993), (2.8, 1.0), (3.0, 0.998)]),
        (
            "fixed_objects",
            [(1.0, 0.777), (1.5, 0.9323), (2.0, 0.997), (2.1, 0.9991), (2.5, 0.9713), (3.0, 0.855)],
        ),
    ];
    let road = |case: usize| {
        cases.iter().map(|(factor, values)| (factor.to_string(), json!(values[case].0))).collect()
    };
    let (folder, _) = screened(&(0..6).map(|case| Value::Object(road(case))).collect::<Vec<_>>(), "", "");
    for case in 0..6 {
        let answer = folder.run_json(&["explain", &format!("R{case:02}:0.000")]);
        for (line, (factor, values)) in answer["factors"].as_array().unwrap().iter().zip(&cases) {
            assert_eq!(line["factor"], *factor);
            assert!(
                (number(&line["rating"]) - values[case].1).abs() < 1.1e-4,
                "{factor} at {}: {line}",
                values[case].0
            );
        }
        let weights: Vec<f64> =
            answer["factors"].as_array().unwrap().iter().map(|line| number(&line["weight"])).collect();
        assert_eq!(weights, [0.36, 0.30, 0.06, 0.06, 0.07, 0.06, 0.05, 0.04]);
    }
}

#[test]
fn every_branch_of_table_5_4() {
    let mildest = json!({"lane_width_ft": 13, "grade_pct": 0, "shoulder_width_ft": 4, "driveways_per_mi": 0, "side_slope": 1});
    let roads = [mildest, json!({"curve_degree": 40, "vcurve_length_ft": 40})];
    // The mildest road's G is 0.21022, so only another model reaches the branch under 0.20.
    let (folder, segments) = screened(&roads, "", "");
    assert_eq!(segments[0]["x_geometry"], 0.0209);
    assert_eq!(segments[1]["x_geometry"], 1.0);
    folder.write("model.toml", "[factors.grade_pct.rating]\nform = 'polynomial'\ncoefficients = [0]\n");
    folder.screen(&["model.index=model.toml"]);
    assert_eq!(folder.segment("R00:0.000")["x_geometry"], 0.0);
}

#[test]
fn every_branch_of_table_5_5() {
    // A mile at 1,000 a day for ten years is 3.65 million vehicle-miles.
    let counts = [0, 1, 2, 9, 10];
    let crashes: String =
        counts.iter().enumerate().map(|(road, &count)| format!("R{road:02},0.5\n").repeat(count)).collect();
    let (_, segments) = screened(&[const { Value::Null }; 5], &crashes, "");
    for (segment, expected) in segments.iter().zip([0.0, 0.0, 0.0091, 0.9718, 1.0]) {
        assert_eq!(segment["x_crash"], expected);
    }
}

#[test]
fn every_cell_of_table_5_6_at_both_edges() {
    let rows = [([1, 299], 0.2), ([300, 499], 0.4), ([500, 699], 0.6), ([700, 900], 0.8), ([901, 5000], 1.0)];
    let columns = [([0.0, 28.9], 0.0), ([29.0, 39.0], 0.1), ([39.1, 100.0], 0.2)];
    let (mut roads, mut expected) = (Vec::new(), Vec::new());
    for (volumes, base) in rows {
        for (shares, extra) in columns {
            roads.extend([0, 1].map(|edge| json!({"aadt": volumes[edge], "truck_pct": shares[edge]})));
            expected.extend([f64::min(base + extra, 1.0); 2]);
        }
    }
    let (_, segments) = screened(&roads, "", "");
    assert_eq!(segments.len(), 30);
    segments
        .iter()
        .zip(expected)
        .for_each(|(segment, expected)| assert_near(number(&segment["x_traffic"]), expected, 1e-9));
}

#[test]
fn the_range_spans_what_measuring_could_show() {
    let known = json!({"aadt": 400, "curve_degree": 0, "lane_width_ft": 12, "grade_pct": 0, "shoulder_width_ft": 4,
        "driveways_per_mi": 0, "side_slope": 1, "fixed_objects": 1});
    let with = |vcurve: f64, trucks: f64| {
        let mut road = known.clone();
        (road["vcurve_length_ft"], road["truck_pct"]) = (vcurve.into(), trucks.into());
        road
    };
    let (_, segments) = screened(&[known.clone(), with(0.0, 0.0), with(10.0, 90.0)], "", "");
    assert_eq!(segments[0]["assumed"], "vcurve_length_ft,truck_pct");
    assert_eq!(segments[0]["cri_low"], segments[1]["cri"]);
    assert_eq!(segments[0]["cri_high"], segments[2]["cri"]);
}

#[test]
fn a_model_file_changes_only_its_keys_and_is_checked() {
    let (folder, segments) = screened(&[json!({"aadt": 600})], "", "");
    folder.write("model.toml", "version = 1\n[weights]\ngeometry = 0.0\ncrash = 0.0\ntraffic = 1.0\n");
    folder.screen(&["model.index=model.toml"]);
    assert_eq!(folder.segment("R00:0.000")["cri"], 0.6);
    assert_eq!(folder.segment("R00:0.000")["x_geometry"], segments[0]["x_geometry"]);
    let screen = ["screen", "--set", "model.index=model.toml"];
    folder.write("model.toml", "[weights]\ntraffic = 0.9\n").fails(
        &screen,
        2,
        &["model.toml, line 1", "add to 1"],
    );
    folder.write("model.toml", "\n[weights]\ntrafic = 0.3\n").fails(
        &screen,
        2,
        &["model.toml, line 3", "`traffic`"],
    );
    folder.write("model.toml", "[traffic]\nvalues = [[0.1]]\n").fails(&screen, 2, &["line 2", "5 rows of 3"]);
}

#[test]
fn explain_offers_the_options_that_treat_prices() {
    let folder = Folder::demo();
    let worst = folder.screen(&[])["hotspots"]["top"][0]["worst_segment"].take();
    let options = folder.run_json(&["explain", worst.as_str().unwrap()])["treatments"].take();
    folder.run(&["treat"]);
    let priced = folder.csv("out/treatments.csv");
    let best = &options[0];
    let row = priced
        .iter()
        .find(|row| best["site_id"] == *row["site_id"] && best["treatment"] == *row["treatment"]);
    assert_near(row.unwrap()["benefit"].parse().unwrap(), number(&best["benefit"]), 1.0);
}

#[test]
fn one_crash_does_not_fill_a_short_roads_crash_part() {
    let folder = Folder::new();
    let roads = [("stub", 0.1), ("half", 0.5), ("long", 3.0), ("bad", 0.1)];
    let road = |(index, (route, miles)): (usize, (&str, f64))| {
        eastward(0.0, miles, 1000.0 * index as f64, json!({"route": route, "aadt": 100}))
    };
    folder.layer("roads", &roads.into_iter().enumerate().map(road).collect::<Vec<_>>());
    folder.write(
        "crashes.csv",
        format!("route,mp\nstub,0.02\nhalf,0.02\nlong,0.02\n{}", "bad,0.02\n".repeat(9)),
    );
    folder.project("[study]\nyears = [2019, 2023]\n[crashes]\npath = 'crashes.csv'").screen(&[]);
    // Over a mile, one crash is 5.5 a million vehicle-miles, where the published part is full.
    for (route, credit) in [("long", 1.0), ("stub", 1.0 / 3.7), ("half", 1.0 / 2.5), ("bad", 9.0 / 11.7)] {
        assert_near(number(&folder.segment(&format!("{route}:0.000"))["x_crash"]), credit, 1e-3);
    }
}
