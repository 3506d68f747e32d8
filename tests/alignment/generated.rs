//! The demo county against its truth, and small lines with a known shape.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::percent;
use crate::common::{
    Folder, assert_near, is_assumed,
    network::{eastward, line},
    number,
};

type Row = HashMap<String, String>;

fn cell(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

/// Miles that a true feature and a written one share; negative for a gap.
fn shared_mi(truth: &Row, written: &Value) -> f64 {
    if written["route"] != truth["route"] {
        return f64::MIN;
    }
    cell(truth, "to_mp").min(number(&written["to_mp"]))
        - cell(truth, "from_mp").max(number(&written["from_mp"]))
}

fn most_shared<'v>(truth: &Row, written: &'v [Value]) -> Option<&'v Value> {
    let touching = written.iter().map(|found| (shared_mi(truth, found), found)).filter(|pair| pair.0 > 0.0);
    touching.max_by(|a, b| a.0.total_cmp(&b.0)).map(|pair| pair.1)
}

#[test]
fn the_demo_county_gives_back_its_design() {
    let folder = Folder::demo();
    folder.screen(&[]);
    let (segments, fitted) = (folder.segments(), folder.properties("out/curves.geojson"));
    let [curves, grades, crests] =
        ["curves", "grades", "vertical_curves"].map(|name| folder.csv(&format!("truth/{name}.csv")));

    let has_radius = curves.iter().filter(|curve| cell(curve, "length_ft") > 200.0).map(|curve| {
        most_shared(curve, &fitted).is_some_and(|found| {
            found["direction"] == curve["direction"]
                && (number(&found["radius_ft"]) / cell(curve, "radius_ft") - 1.0).abs() <= 0.1
        })
    });
    let clear_of =
        |features: &[Row], segment: &Value| features.iter().all(|feature| shared_mi(feature, segment) <= 0.0);
    let tangents = segments.iter().filter(|segment| clear_of(&curves, segment));
    let is_false = tangents.map(|segment| number(&segment["curve_degree"]) > 2.0);
    let has_grade = segments.iter().filter(|segment| clear_of(&crests, segment)).map(|segment| {
        let grade = grades.iter().find(|grade| shared_mi(grade, segment) > 0.0).unwrap();
        (number(&segment["grade_pct"]) - cell(grade, "grade_pct").abs()).abs() <= 0.5
    });
    let has_length =
        crests.iter().filter(|crest| cell(crest, "grade_change_pct").abs() >= 0.5).map(|crest| {
            (number(&most_shared(crest, &segments).unwrap()["vcurve_length_ft"]) / cell(crest, "length_ft")
                - 1.0)
                .abs()
                <= 0.25
        });
    let outcomes: [Vec<bool>; 4] =
        [has_radius.collect(), is_false.collect(), has_grade.collect(), has_length.collect()];
    let [radii, false_tangents, grades, lengths] = outcomes.each_ref().map(|outcomes| percent(outcomes));
    println!(
        "radii {radii:.1}, false {false_tangents:.1}, grades {grades:.1}, lengths {lengths:.1} of {:?}",
        outcomes.map(|all| all.len())
    );
    assert!(radii >= 97.0 && false_tangents <= 1.0 && grades == 100.0 && lengths >= 90.0);
}

#[test]
fn a_vertex_every_700_ft_leaves_curvature_assumed() {
    let folder = Folder::new();
    let winding: Vec<[f64; 2]> =
        (0..30).map(|step| [650.0 * f64::from(step), 400.0 * f64::from(step).sin()]).collect();
    let straight = line(&[[0.0, 3000.0], [10_000.0, 3000.0]], json!({"route": "straight", "aadt": 300}));
    folder
        .layer("roads", &[line(&winding, json!({"route": "coarse", "aadt": 300})), straight])
        .project("")
        .screen(&[]);
    let (coarse, straight): (Vec<_>, Vec<_>) =
        folder.segments().into_iter().partition(|segment| segment["route"] == "coarse");
    assert!(coarse.iter().all(|segment| number(&segment["curve_degree"]) < 5.0));
    assert!(
        percent(&coarse.iter().map(|segment| is_assumed(segment, "curve_degree")).collect::<Vec<_>>()) > 90.0
    );
    assert!(
        straight.iter().all(|segment| segment["curve_degree"] == 0.0 && !is_assumed(segment, "curve_degree"))
    );
}

#[test]
fn a_route_that_turns_at_a_junction_has_no_curve_there() {
    let folder = Folder::new();
    let turning = line(
        &[[0.0, 0.0], [1950.0, 0.0], [1985.0, 15.0], [2000.0, 50.0], [2000.0, 2000.0]],
        json!({"route": "A", "aadt": 300}),
    );
    folder.layer("roads", std::slice::from_ref(&turning)).project("").screen(&[]);
    assert_eq!(folder.features("out/curves.geojson").len(), 1);
    folder
        .layer(
            "roads",
            &[turning, line(&[[1985.0, 15.0], [4000.0, 0.0]], json!({"route": "B", "aadt": 300}))],
        )
        .screen(&[]);
    assert!(folder.features("out/curves.geojson").is_empty());
}

#[test]
fn a_piece_without_heights_gets_no_grade_and_two_heights_give_one() {
    let folder = Folder::new();
    let with_heights = |mut feature: Value, first_m: f64, last_m: f64| {
        let vertices = feature["geometry"]["coordinates"].as_array_mut().unwrap();
        let steps = (vertices.len() - 1) as f64;
        for (step, vertex) in vertices.iter_mut().enumerate() {
            vertex.as_array_mut().unwrap().push((first_m + (last_m - first_m) * step as f64 / steps).into());
        }
        feature
    };
    let road = |route: &str| json!({"route": route, "aadt": 300});
    let roads = [
        with_heights(eastward(0.0, 1.0, 0.0, road("A")), 900.0, 900.0 + 0.05 * 1609.344),
        eastward(1.0, 2.0, 0.0, road("A")),
        with_heights(eastward(2.0, 3.0, 0.0, road("A")), 700.0, 700.0),
        with_heights(line(&[[0.0, 3000.0], [10_000.0, 3000.0]], road("B")), 500.0, 500.0 + 0.04 * 3048.0),
    ];
    folder.layer("roads", &roads).project("").screen(&[]);
    assert!(is_assumed(&folder.segment("A:1.500"), "grade_pct"));
    for (id, grade_pct) in [("A:0.500", 5.0), ("A:2.500", 0.0), ("B:1.000", 4.0)] {
        assert_near(number(&folder.segment(id)["grade_pct"]), grade_pct, 0.1);
    }
    assert!(is_assumed(&folder.segment("B:1.000"), "vcurve_length_ft"));
}
