//! Areas: naming, totals and clipping.

use serde_json::{Value, json};

use crate::common::{network::*, *};

const PROJECT: &str =
    "[defaults]\naadt = 400\n[study]\nyears = [2020, 2020]\n[areas]\npath = 'areas.geojson'\n";

/// From and to in miles east, and in feet north.
fn ring([west, east]: [f64; 2], [south, north]: [f64; 2]) -> Vec<[f64; 2]> {
    let corners = [[west, south], [east, south], [east, north], [west, north], [west, south]];
    corners.map(|[miles, feet]| lon_lat([miles * MILE, feet])).into()
}

fn area(name: &str, parts: Value) -> Value {
    json!({"type": "Feature", "properties": {"name": name}, "geometry": {"type": "MultiPolygon", "coordinates": parts}})
}

/// Road A runs from milepost 10 to 14: outside to 10.5, in West to 12 but for a hole from 11 to 11.25,
/// in East to 13, outside to 13.5, and then in a second part of West. Road B lies outside.
fn county() -> Folder {
    let (folder, band) = (Folder::new(), [-2000.0, 2000.0]);
    let west =
        json!([[ring([0.5, 2.0], band), ring([1.0, 1.25], [-500.0, 500.0])], [ring([3.5, 4.5], band)]]);
    folder.layer("areas", &[area("West", west), area("East <1>", json!([[ring([2.0, 3.0], band)]]))]);
    let a = eastward(0.0, 4.0, 0.0, json!({"route": "A", "from_mp": 10, "to_mp": 14}));
    folder.layer("roads", &[a, eastward(0.0, 1.0, 9000.0, json!({"route": "B", "from_mp": 0, "to_mp": 1}))]);
    folder.project(PROJECT);
    folder
}

fn miles_by_area(summary: &Value) -> Vec<(&str, f64)> {
    let areas = summary["areas"].as_array().unwrap().iter();
    areas
        .map(|area| (area["name"].as_str().unwrap_or("-"), (number(&area["miles"]) * 100.0).round() / 100.0))
        .collect()
}

fn statuses(folder: &Folder) -> Vec<String> {
    folder.csv("out/crashes.csv").into_iter().map(|crash| crash["status"].clone()).collect()
}

#[test]
fn segments_are_named_and_totalled_by_area() {
    let folder = county();
    let crash = |miles: f64, severity| point([miles * MILE, 0.0], json!({"severity": severity}));
    folder.layer("crashes", &[crash(0.7, "K"), crash(3.7, "O"), crash(2.6, "A"), crash(1.1, "B")]);
    let summary = folder.screen(&["crashes.path=crashes.geojson", "output.formats=['geojson','html']"]);
    assert_eq!(miles_by_area(&summary), [("East <1>", 1.0), ("West", 1.75), ("-", 2.25)]);
    let column = |key: &str| {
        summary["areas"].as_array().unwrap().iter().map(|area| number(&area[key])).collect::<Vec<_>>()
    };
    assert_eq!([column("crashes"), column("severe_crashes")], [[1.0, 2.0, 1.0], [1.0, 1.0, 0.0]]);
    assert_eq!(column("hotspots").iter().sum::<f64>(), number(&summary["hotspots"]["count"]));
    let expected: f64 = folder.segments().iter().map(|segment| number(&segment["expected"])).sum();
    assert_near(column("expected").iter().sum(), expected, 0.01);
    let areas = ["A:10.500", "A:11.100", "A:12.000", "B:0.500"].map(|id| folder.segment(id)["area"].clone());
    assert_eq!(json!(areas), json!(["West", null, "East <1>", null]));
    assert!(folder.read("out/report.html").contains("<td>East &lt;1&gt;</td>"));
}

#[test]
fn the_smaller_of_two_overlapping_areas_wins() {
    let folder = county();
    let [all, town] = [[-1.0, 5.0], [1.0, 2.0]].map(|miles| json!([[ring(miles, [-900.0, 900.0])]]));
    folder.layer("areas", &[area("County", all), area("Town", town)]);
    assert_eq!(miles_by_area(&folder.screen(&[])), [("County", 3.0), ("Town", 1.0), ("-", 1.0)]);
}

#[test]
fn a_clip_keeps_mileposts_and_filters_what_lies_outside() {
    let folder = county();
    let at = |miles: f64, north_ft: f64| {
        let [lon, lat] = lon_lat([miles * MILE, north_ft]);
        format!(",,{lon},{lat}\n")
    };
    // The second is on the road 50 ft before the boundary, and the fourth in a field inside it.
    let by_place = [at(0.7, 0.0), at(0.49, 0.0), at(0.5, 9000.0), at(0.7, 900.0)].concat();
    folder.write(
        "crashes.csv",
        format!("route,mp,lon,lat\n{by_place}A,12.51,,\nA,10.48,,\nA,13.2,,\nB,0.5,,\nC,1,,\n"),
    );
    folder.write("traffic.csv", "route,from_mp,to_mp,aadt\nA,10,10.4,100\nA,10.4,14,200\nB,0,1,300\n");
    let summary = folder.screen(&["areas.clip=true", "crashes.path=crashes.csv", "aadt.path=traffic.csv"]);
    assert_eq!(miles_by_area(&summary), [("East <1>", 1.0), ("West", 1.75)]);
    assert_near(number(&summary["miles"]["total"]), 2.75, 0.002);
    let expected = "matched filtered filtered too_far matched filtered filtered filtered unknown_route";
    assert_eq!(statuses(&folder).join(" "), expected);
    assert_eq!(summary["problems"], json!({"too_far": 1, "unknown_route": 1}));
    assert_eq!([&summary["inputs"]["roads"]["filtered"], &summary["inputs"]["aadt"]["filtered"]], [1, 2]);
    assert_near(number(&folder.segments()[0]["from_mp"]), 10.5, 0.001);
    assert_eq!(folder.segment("A:12.500")["crashes"], 1);
}

#[test]
fn a_road_along_the_boundary_stays_and_one_that_only_touches_it_goes() {
    let folder = county();
    let roads = [
        eastward(2.2, 2.8, 2020.0, json!({"route": "Line"})),
        eastward(2.2, 2.8, -2200.0, json!({"route": "Beyond"})),
        straight([MILE, 1990.0], [MILE, 5000.0], json!({"route": "Touching"})),
    ];
    folder.layer("roads", &roads).layer("crashes", &[point([2.5 * MILE, 2090.0], json!({}))]);
    let summary = folder.screen(&["areas.clip=true", "crashes.path=crashes.geojson"]);
    assert_eq!(miles_by_area(&summary), [("East <1>", 0.6)]);
    assert_eq!(statuses(&folder), ["matched"]);
}

#[test]
fn areas_that_cannot_serve_are_refused() {
    let folder = county();
    folder.fails(
        &["screen", "--set", "areas.path=roads.geojson"],
        1,
        &["roads.geojson", "not an area", "areas.path"],
    );
    folder.layer("areas", &[area("Far", json!([[ring([90.0, 91.0], [0.0, 900.0])]]))]);
    folder.fails(&["screen", "--set", "areas.clip=true"], 1, &["areas.geojson", "longitude", "areas.crs"]);
    assert!(folder.screen(&[])["warnings"].to_string().contains("no road lies in an area"));
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn every_format_gives_the_same_areas() {
    let folder = county();
    let projected = "-t_srs EPSG:2992";
    let formats = [
        ("a.shp", projected),
        ("a.shp.zip", "-dim XYZ"),
        ("a.gpkg", "-nlt MULTISURFACE"),
        ("b.gpkg", projected),
        ("a.fgb", ""),
        ("c.csv", "-lco GEOMETRY=AS_WKT"),
    ];
    for (file, options) in formats {
        folder.ogr2ogr(file, "areas.geojson", options);
        let summary = folder.screen(&["areas.clip=true", &format!("areas.path={file}")]);
        assert_eq!(miles_by_area(&summary), [("East <1>", 1.0), ("West", 1.75)], "{file}");
    }
}
