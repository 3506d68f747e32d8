//! Shapefiles, loose and zipped, and their coordinate systems.

use std::fs;

use super::{
    county::{clean, county, screen, screen_with_warnings},
    files::{ROAD_COLUMNS, WGS84_PRJ, dbf, mercator, road_row, shp, windows_1252, write_shapefile, zipped},
};
use crate::common::Folder;

const ROADS: &[&str] = &["roads.path=roads.shp"];

fn county_with_shapefile() -> Folder {
    let folder = county();
    write_shapefile(&folder);
    folder
}

#[test]
fn names_are_right_whatever_the_cpg_says() {
    let expected = clean();
    let encoders: [fn(&str) -> Vec<u8>; 2] = [windows_1252, |text| text.into()];
    for (encode, cpg) in
        encoders.into_iter().flat_map(|encode| ["", "UTF-8", "1252", "ISO 88591"].map(|cpg| (encode, cpg)))
    {
        let folder = county_with_shapefile();
        folder.write(
            "roads.dbf",
            dbf(&ROAD_COLUMNS, &[road_row("A", &encode("Cañon Road")), road_row("B", &encode("Café Lane"))]),
        );
        if !cpg.is_empty() {
            folder.write("roads.cpg", cpg);
        }
        assert!(screen(&folder, ROADS) == expected, "{cpg}");
    }
}

#[test]
fn another_code_page_comes_from_the_cpg_or_the_settings() {
    let folder = county_with_shapefile();
    let name = encoding_rs::WINDOWS_1250.encode("Dvořák Road").0;
    folder.write("roads.dbf", dbf(&ROAD_COLUMNS, &[road_row("A", &name), road_row("B", b"")]));
    assert_eq!(
        screen(&folder, &[ROADS[0], "roads.encoding=cp1250"]).segment("A:0.000")["name"],
        "Dvořák Road"
    );
    folder.write("roads.cpg", "ANSI 1250\r\n");
    assert_eq!(screen(&folder, ROADS).segment("A:0.000")["name"], "Dvořák Road");
}

#[test]
fn upper_case_endings_a_marked_prj_and_a_lost_index_are_fine() {
    let folder = county_with_shapefile();
    folder.write("roads.prj", format!("\u{feff}{WGS84_PRJ}\r\n"));
    fs::remove_file(folder.path("roads.shx")).unwrap();
    for ending in ["shp", "dbf", "prj"] {
        fs::rename(
            folder.path(&format!("roads.{ending}")),
            folder.path(&format!("roads.{}", ending.to_uppercase())),
        )
        .unwrap();
    }
    for path in ["roads.path=roads.SHP", "roads.path=*.shp"] {
        assert!(screen(&folder, &[path]) == clean(), "{path}");
    }
}

#[test]
fn attributes_stay_on_their_shapes_past_deleted_records_and_null_shapes() {
    let folder = county_with_shapefile();
    let [mut shapes, index] = shp(&[-119.7, -120.0, -119.8, -119.9], |x, y| [x, y]);
    let third_shape = 100 + 2 * (shapes.len() - 100) / 4 + 8;
    shapes[third_shape] = 0;
    let mut rows = [
        road_row("X", b""),
        road_row("A", "Cañon Road".as_bytes()),
        road_row("Y", b""),
        road_row("B", "Café Lane".as_bytes()),
    ];
    rows[0].0 = b'*';
    for (_, cells) in &mut rows {
        cells.extend(["00000000".into(), "********".into()]);
    }
    let columns = [&ROAD_COLUMNS[..], &[("DATE", b'D'), ("LANES", b'N')]].concat();
    folder.write("roads.shp", shapes).write("roads.shx", index).write("roads.dbf", dbf(&columns, &rows));
    let (outcome, expected) = (screen(&folder, ROADS), clean());
    assert!((outcome.segments, outcome.crashes) == (expected.segments, expected.crashes));
}

#[test]
fn a_name_cut_to_ten_characters_is_still_found() {
    let folder = county_with_shapefile();
    let rows = ["A", "B"].map(|route| (b' ', vec![route.into(), "4".into(), "3.5".into()]));
    folder.write("roads.dbf", dbf(&[("ROUTE", b'C'), ("shoulder_w", b'N'), ("PERCENT_GR", b'N')], &rows));
    let outcome = screen(&folder, &[ROADS[0], "roads.fields.grade_pct=PERCENT_GRADE"]);
    let segment = outcome.segment("A:0.000");
    assert_eq!(
        (segment["shoulder_width_ft"].as_f64(), segment["grade_pct"].as_f64()),
        (Some(4.0), Some(3.5))
    );
}

#[test]
fn without_a_prj_degrees_are_taken_with_a_warning_and_other_numbers_are_refused() {
    let folder = county_with_shapefile();
    fs::remove_file(folder.path("roads.prj")).unwrap();
    assert!(screen_with_warnings(&folder, ROADS).1.contains("no .prj"));
    folder.write("roads.shp", &shp(&[-120.0, -119.9], mercator)[0]);
    folder.fails(
        &["screen", "--roads", "roads.shp"],
        1,
        &["roads.shp", "x runs from -13358339", "roads.crs"],
    );
    for crs in ["EPSG:3857", "epsg 3857", "WGS 84 / Pseudo-Mercator", "+proj=webmerc +datum=WGS84"] {
        assert!(screen(&folder, &[ROADS[0], &format!("roads.crs={crs}")]) == clean(), "{crs}");
    }
}

#[test]
fn an_unknown_crs_is_one_clear_error() {
    let folder = county_with_shapefile();
    for crs in ["EPSG:99999", "Oregon", "foo"] {
        let message = folder.fails(
            &["screen", "--set", &format!("roads.crs={crs}")],
            1,
            &["roads.crs", crs, "EPSG code"],
        );
        assert_eq!(message.lines().count(), 2, "{message}");
    }
}

#[test]
fn another_programs_proj_database_is_ignored() {
    let folder = county_with_shapefile();
    folder.write("roads.shp", &shp(&[-120.0, -119.9], mercator)[0]).write("old/proj.db", "not a database");
    let mut command =
        folder.command(&["screen", "--roads", "roads.shp", "--set", "roads.crs=EPSG:3857", "--quiet"]);
    command
        .envs([("PROJ_DATA", folder.path("old")), ("PROJ_LIB", folder.path("old"))])
        .env("PROJ_DEBUG", "3");
    let output = command.output().unwrap();
    assert_eq!((output.status.code(), String::from_utf8_lossy(&output.stderr).as_ref()), (Some(0), ""));
    assert!(folder.properties("out/segments.geojson") == clean().segments);
}

#[test]
fn a_zipped_shapefile_is_read_from_any_folder_in_the_archive() {
    let folder = county_with_shapefile();
    let archive = |stems: &[&str]| {
        let part = |stem: &str, ending: &str| {
            (format!("{stem}.{ending}"), fs::read(folder.path(&format!("roads.{ending}"))).unwrap())
        };
        let parts: Vec<_> = stems
            .iter()
            .flat_map(|stem| ["shp", "shx", "dbf", "prj"].map(|ending| part(stem, ending)))
            .collect();
        let mut members: Vec<(&str, &[u8])> =
            parts.iter().map(|(name, content)| (name.as_str(), content.as_slice())).collect();
        members.extend([("README.txt", &b"Read me"[..]), ("__MACOSX/gis/._lines.shp", b"junk")]);
        folder.write("roads.zip", zipped(&members));
    };
    archive(&["gis/lines"]);
    assert!(screen(&folder, &["roads.path=roads.zip"]) == clean());
    archive(&["gis/lines", "gis/old_lines"]);
    folder.fails(&["screen", "--roads", "roads.zip"], 1, &["several layers", "lines, old_lines", "layer ="]);
    assert!(screen(&folder, &["roads.path=roads.zip", "roads.layer=lines"]) == clean());
}

#[test]
fn a_shapefile_with_a_lost_or_foreign_table_is_refused() {
    let folder = county_with_shapefile();
    folder.write("roads.dbf", dbf(&ROAD_COLUMNS, &[road_row("A", b"")]));
    folder.fails(&["screen", "--roads", "roads.shp"], 1, &["roads.shp", "2 shapes", "1 row"]);
    fs::remove_file(folder.path("roads.dbf")).unwrap();
    folder.fails(&["screen", "--roads", "roads.shp"], 1, &["roads.shp", ".dbf"]);
}
