//! Grades, vertical curves and side slopes from GeoTIFFs that GDAL wrote.

use std::{fmt::Write, process::Command};

use serde_json::json;

use crate::common::{Folder, assert_near, assert_says, is_assumed, number};

/// In EPSG:2992, on its standard parallel.
const START_FT: [f64; 2] = [1_400_000.0, 456_000.0];
const LENGTH_FT: f64 = 3_960.0;

/// Up at 4%, over a 600 ft crest from 1,000 ft, then down at 3% and over a creek at 2,900 ft. The left
/// side falls at 2:1 for the first half, and at 6:1 otherwise, as the right side does.
fn ground_ft(along_ft: f64, left_ft: f64) -> f64 {
    let crest_ft = (along_ft - 1000.0).clamp(0.0, 600.0);
    let road_ft =
        4000.0 + 0.04 * along_ft - 0.07 * (crest_ft.powi(2) / 1200.0 + (along_ft - 1600.0).max(0.0));
    let creek_ft = ((120.0 - (along_ft - 2900.0).abs()) / 2.0).clamp(0.0, 30.0);
    let run = if left_ft > 0.0 && along_ft < LENGTH_FT / 2.0 { 2.0 } else { 6.0 };
    road_ft - creek_ft - (left_ft.abs() - 15.0).max(0.0) / run
}

fn project(cell_ft: f64, rise: Option<f64>) -> Folder {
    project_on(ground_ft, cell_ft, rise)
}

pub fn project_on(ground_ft: fn(f64, f64) -> f64, cell_ft: f64, rise: Option<f64>) -> Folder {
    let folder = Folder::new();
    let [columns, rows] = [LENGTH_FT + 200.0, 200.0].map(|feet| (feet / cell_ft / 2.0) as u32 * 2 + 1);
    let corner = [-100.0, -f64::from(rows) * cell_ft / 2.0];
    let [x, y] = [0, 1].map(|axis| START_FT[axis] + corner[axis]);
    let mut grid =
        format!("ncols {columns}\nnrows {rows}\nxllcorner {x}\nyllcorner {y}\ncellsize {cell_ft}\n");
    for (row, column) in (0..rows).rev().flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let [along_ft, left_ft] =
            [(0, column), (1, row)].map(|(axis, cell)| corner[axis] + (f64::from(cell) + 0.5) * cell_ft);
        writeln!(grid, "{:.3}", ground_ft(along_ft, left_ft)).unwrap();
    }
    let options =
        ["-q", "-a_srs", "EPSG:2992+8228", "-of", "COG", "-co", "PREDICTOR=YES", "grid.asc", "dem.tif"];
    folder.write("grid.asc", grid);
    assert!(
        Command::new("gdal_translate").args(options).current_dir(folder.path("")).status().unwrap().success()
    );

    let vertex = |along_ft: f64| match rise {
        Some(rise) => json!([START_FT[0] + along_ft, START_FT[1], 4000.0 + rise * along_ft]),
        None => json!([START_FT[0] + along_ft, START_FT[1]]),
    };
    let geometry = json!({"type": "LineString", "coordinates": (0..=40).map(|step| vertex(f64::from(step) * 99.0)).collect::<Vec<_>>()});
    folder.layer(
        "roads",
        &[json!({"type": "Feature", "properties": {"route": "A", "aadt": 300}, "geometry": geometry})],
    );
    folder.project("crs = 'EPSG:2992'\n[elevation]\npath = 'dem.tif'");
    folder
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_copernicus_tile_is_credited_and_another_model_is_not() {
    let folder = project(100.0, None);
    assert_eq!(folder.screen(&[])["credits"], json!([]));
    for (arc_second_tenths, product) in [(10, "WorldDEM-30 © DLR"), (30, "WorldDEM-90 © DLR")] {
        let tile = format!("Copernicus_DSM_COG_{arc_second_tenths}_N43_00_W121_00_DEM.tif");
        std::fs::copy(folder.path("dem.tif"), folder.path(&tile)).unwrap();
        let summary = folder.screen(&[&format!("elevation.path={tile}")]);
        assert_says(&summary["credits"].to_string(), &[product, "provided under COPERNICUS"]);
        assert_eq!(folder.json("out/segments.geojson")["description"], summary["credits"][0]);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_fine_model_gives_the_profile_and_the_side_slopes() {
    let folder = project(3.0, None);
    let summary = folder.screen(&[]);
    assert!(summary.to_string().contains(r#""dem.tif":"#), "{summary}");
    let segments = folder.segments();
    for (index, segment) in segments.iter().enumerate() {
        let (grade_pct, curve_ft) = (number(&segment["grade_pct"]), number(&segment["vcurve_length_ft"]));
        match index {
            3..=6 => assert_near(curve_ft, 600.0, 30.0),
            _ => assert!(
                curve_ft == 0.0 && (grade_pct - if index < 3 { 4.0 } else { 3.0 }).abs() < 0.2,
                "{segment}"
            ),
        }
    }
    assert_eq!([2, 13].map(|index| number(&segments[index]["side_slope"])), [2.0, 1.0]);

    folder.write("slopes.csv", "route,from_mp,to_mp,side_slope\nA,0,0.25,3\n");
    folder
        .project("crs = 'EPSG:2992'\n[elevation]\npath = 'dem.tif'\n[[inventory]]\npath = 'slopes.csv'")
        .screen(&[]);
    assert_eq!(["A:0.100", "A:0.300"].map(|id| number(&folder.segment(id)["side_slope"])), [3.0, 2.0]);
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_coarse_model_gives_only_what_it_can_show() {
    for (cell_ft, warning, has_curves) in [(33.0, "no side slopes", true), (98.0, "grades only", false)] {
        let folder = project(cell_ft, None);
        folder.warns(&["screen"], &[warning]);
        let segment = folder.segment("A:0.050");
        assert_near(number(&segment["grade_pct"]), 4.0, 0.2);
        assert!(is_assumed(&segment, "side_slope"));
        assert_eq!(!is_assumed(&segment, "vcurve_length_ft"), has_curves);
        assert_near(number(&folder.segment("A:0.500")["grade_pct"]), 3.0, 0.5);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn the_roads_own_heights_win_and_a_model_elsewhere_is_refused() {
    let folder = project(33.0, Some(0.06));
    folder.screen(&[]);
    assert!(folder.segments().iter().all(|segment| (number(&segment["grade_pct"]) - 6.0).abs() < 0.1));
    folder.fails(
        &["screen", "--set", "elevation.crs=EPSG:2286"],
        1,
        &["no height under any road", "elevation.crs"],
    );
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn treetops_in_a_coarse_model_are_no_grades_or_crests() {
    let wooded = |along_ft: f64, _| 4000.0 + 0.03 * along_ft + 12.0 * (along_ft / 70.0).sin();
    let folder = project_on(wooded, 98.0, None);
    folder.screen(&[]);
    for segment in folder.segments() {
        assert_near(number(&segment["grade_pct"]), 3.0, 0.5);
        assert!(segment["vcurve_length_ft"] == 0.0 && is_assumed(&segment, "vcurve_length_ft"));
    }
}
