//! GeoJSON, the GeoPackage and the spreadsheet hold the same values.

use serde_json::{Value, json};

use super::{LAYERS, screened_demo, tool, validate_package};
use crate::common::{Folder, network::eastward};

fn through_gdal(folder: &Folder, arguments: &[&str]) -> Vec<Value> {
    let printed = tool(folder, "ogr2ogr", &[&["-f", "GeoJSON", "/vsistdout/"], arguments].concat());
    folder.write("converted.geojson", printed).features("converted.geojson")
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn gdal_accepts_the_package_and_reads_what_the_geojson_holds() {
    let folder = screened_demo();
    validate_package(&folder);
    for layer in LAYERS {
        let from_text = through_gdal(&folder, &[&format!("out/{layer}.geojson")]);
        assert!(!from_text.is_empty(), "{layer}");
        assert!(through_gdal(&folder, &["out/roadrisk.gpkg", layer]) == from_text, "{layer}");
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn the_index_finds_what_a_scan_finds_even_after_an_edit() {
    let folder = screened_demo();
    let corner = folder.features("out/segments.geojson")[0]["geometry"]["coordinates"][0].clone();
    let sides = [(0, -0.05), (1, -0.03), (0, 0.04), (1, 0.02)]
        .map(|(axis, by)| (corner[axis].as_f64().unwrap() + by).to_string());
    let window = [&["-spat"][..], &sides.each_ref().map(String::as_str)].concat();
    let ranks = |source: &[&str]| {
        let found = through_gdal(&folder, &[&window, source].concat());
        let mut ids: Vec<String> =
            found.iter().map(|feature| feature["properties"]["segment_id"].to_string()).collect();
        ids.sort();
        ids
    };
    let scanned = ranks(&["out/segments.geojson"]);
    assert!((50..1000).contains(&scanned.len()), "{}", scanned.len());
    assert_eq!(ranks(&["out/roadrisk.gpkg", "segments"]), scanned);

    tool(&folder, "ogrinfo", &["out/roadrisk.gpkg", "-sql", "DELETE FROM segments WHERE rank = 1"]);
    assert_eq!(ranks(&["out/roadrisk.gpkg", "segments"]).len(), scanned.len() - 1);
    validate_package(&folder);
}

#[test]
fn the_spreadsheet_matches_the_geojson_and_every_field_is_described() {
    let folder = screened_demo();
    let (rows, features) = (folder.csv("out/segments.csv"), folder.properties("out/segments.geojson"));
    assert_eq!(rows.len(), features.len());
    for (row, properties) in rows.iter().zip(&features) {
        for (name, value) in properties.as_object().unwrap() {
            match value {
                Value::String(text) => assert_eq!(&row[name], text),
                _ => assert_eq!(&serde_json::from_str(&row[name]).unwrap_or(Value::Null), value, "{name}"),
            }
        }
    }
    let package = rusqlite::Connection::open(folder.path("out/roadrisk.gpkg")).unwrap();
    let sql = "SELECT count(*) FROM gpkg_data_columns WHERE table_name = 'segments' AND description != ''";
    assert_eq!(
        package.query_row(sql, [], |row| row.get::<_, usize>(0)).unwrap() + ["latitude", "longitude"].len(),
        rows[0].len()
    );
}

#[test]
fn awkward_names_stay_text_in_every_format() {
    let names = [
        "</script>",
        "=1+1",
        "@SUM(A1)",
        "Bob's \"Bend\", a\\b",
        "'); DROP TABLE segments; --",
        "Peña\nCañón",
    ];
    let road = |(name, place)| {
        eastward(0.0, 0.05, 900.0 * f64::from(place), json!({"route": place, "name": name, "aadt": 400}))
    };
    let folder = Folder::new();
    folder
        .layer("roads", &names.into_iter().zip(0..).map(road).collect::<Vec<_>>())
        .project("")
        .run(&["screen"]);

    let in_geojson: Vec<Value> = folder.segments().iter().map(|segment| segment["name"].clone()).collect();
    assert_eq!(in_geojson, names);
    let package = rusqlite::Connection::open(folder.path("out/roadrisk.gpkg")).unwrap();
    let mut query = package.prepare("SELECT name FROM segments ORDER BY route").unwrap();
    assert_eq!(
        query.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect::<Vec<String>>(),
        names
    );
    let mut rows = folder.csv("out/segments.csv");
    rows.sort_by_key(|row| row["route"].clone());
    let inert = [names[0], "'=1+1", "'@SUM(A1)", names[3], names[4], names[5]];
    assert_eq!(rows.iter().map(|row| &row["name"]).collect::<Vec<_>>(), inert);
}

#[test]
fn the_thread_count_changes_no_byte() {
    let folder = Folder::new();
    // Long enough for several waves of batches on one thread.
    let roads = [eastward(0.0, 100.0, 0.0, json!({"route": "A", "aadt": 400}))];
    folder.layer("roads", &roads).project("[study]\nsegment_mi = 0.01");
    let hashes = ["1", "3"].map(|threads| {
        folder.run_json(&["screen", "--threads", threads, "--out", threads])["outputs"].take()
    });
    assert!(hashes[0]["roadrisk.gpkg"].is_string());
    assert_eq!(hashes[0], hashes[1]);
    let ranks = folder.csv("1/segments.csv").into_iter().map(|row| row["rank"].parse::<u32>().unwrap());
    assert!(ranks.eq(1..=10_000));
}
