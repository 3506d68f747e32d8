//! Reads files that GDAL wrote, and compares them with the surface that they were made from.

use std::{fmt::Write, fs, process::Command};

use super::*;

const SOUTH_WEST: [f64; 2] = [500_000.0, 4_800_000.0];
const CELL_M: f64 = 10.0;
const SIZE: [u32; 2] = [150, 100];
/// Stops gdalwarp from approximating the projection and from widening its kernel.
const EXACT: &str = "-r bilinear -et 0 -wo XSCALE=1 -wo YSCALE=1";

/// Bilinear interpolation gives this surface exactly.
fn surface_m(east: f64, north: f64) -> f64 {
    900.0 + 0.03 * east - 0.05 * north + 2e-5 * east * north
}

struct Bench(tempfile::TempDir);

impl Bench {
    /// `plain.tif` holds the surface in UTM zone 11, with one cell of no data.
    fn new() -> Self {
        let ([x, y], [columns, rows]) = (SOUTH_WEST, SIZE);
        let mut grid = format!(
            "ncols {columns}\nnrows {rows}\nxllcorner {x}\nyllcorner {y}\ncellsize {CELL_M}\nNODATA_value 77\n"
        );
        for row in (0..rows).rev() {
            for column in 0..columns {
                let [east, north] = [column, row].map(|cell| (f64::from(cell) + 0.5) * CELL_M);
                write!(
                    grid,
                    "{:.4} ",
                    if (column, row) == (140, 90) { 77.0 } else { surface_m(east, north) }
                )
                .unwrap();
            }
            grid.push('\n');
        }
        let bench = Self(tempfile::tempdir().unwrap());
        fs::write(bench.0.path().join("grid.asc"), grid).unwrap();
        bench.gdal("gdal_translate -a_srs EPSG:26911 grid.asc plain.tif");
        bench
    }

    fn gdal(&self, command: &str) {
        let mut words = command.split(' ');
        let output = Command::new(words.next().unwrap()).args(words).current_dir(&self.0).output().unwrap();
        assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));
    }

    fn open(&self, settings: &str) -> Result<ElevationModel> {
        ElevationModel::open(&toml::from_str(settings).unwrap(), self.0.path())
    }

    #[track_caller]
    fn assert_gives_surface(&self, settings: &str, tolerance_ft: f64) {
        let spots = (0..400).map(|step| [40.0 + 3.3 * f64::from(step), 40.0 + f64::from(step * 37 % 800)]);
        let spots: Vec<[f64; 2]> = spots.chain([[751.0, 400.0], [749.0, 400.0]]).collect();
        let heights_ft = self.open(settings).unwrap().heights_ft(&lon_lat(&spots)).unwrap();
        for ([east, north], height_ft) in spots.into_iter().zip(heights_ft) {
            let true_ft = surface_m(east, north) / 0.3048;
            assert!((height_ft - true_ft).abs() < tolerance_ft, "{settings}: {height_ft} for {true_ft}");
        }
    }
}

fn lon_lat(spots: &[[f64; 2]]) -> Vec<LonLat> {
    let transform = Crs::parse("EPSG:26911").unwrap().to_wgs84().unwrap();
    spots.iter().map(|spot| transform.point([SOUTH_WEST[0] + spot[0], SOUTH_WEST[1] + spot[1]])).collect()
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn every_layout_gives_the_same_heights() {
    let bench = Bench::new();
    let tiled = "-co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=48";
    for (options, tolerance_ft) in [
        ("-co BLOCKYSIZE=1", 0.01),
        ("-co COMPRESS=PACKBITS -co ENDIANNESS=BIG -co BIGTIFF=YES", 0.01),
        (&format!("{tiled} -co COMPRESS=DEFLATE -co PREDICTOR=3"), 0.01),
        (&format!("{tiled} -co COMPRESS=LZW -co PREDICTOR=2"), 0.01),
        ("-ot Float64 -co COMPRESS=LZW -co PREDICTOR=3", 0.01),
        ("-of COG -co BLOCKSIZE=128 -co OVERVIEW_COUNT=2", 0.01),
        ("-mo AREA_OR_POINT=Point", 0.01),
        (&format!("{tiled} -ot Int16 -co COMPRESS=DEFLATE -co PREDICTOR=2"), 1.7),
        ("-ot UInt16 -scale 800 1000 0 20000 -a_scale 0.01 -a_offset 800", 0.03),
        ("-scale 0 0.3048 0 1 -a_srs EPSG:26911+6360", 0.02),
    ] {
        bench.gdal(&format!("gdal_translate {options} plain.tif model.tif"));
        bench.assert_gives_surface("path = 'model.tif'", tolerance_ft);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn any_crs_and_mosaic_gives_the_same_heights() {
    let bench = Bench::new();
    for crs in ["EPSG:4269", "EPSG:3857", "EPSG:5070"] {
        bench.gdal(&format!("gdalwarp -overwrite {EXACT} -t_srs {crs} plain.tif warped.tif"));
        bench.assert_gives_surface("path = 'warped.tif'", 0.1);
    }
    bench.gdal(&format!("gdalwarp {EXACT} -t_srs EPSG:2992 plain.tif feet.tif"));
    assert!(bench.open("path = 'feet.tif'").unwrap().warnings[0].contains("z_unit"));
    bench.assert_gives_surface("path = 'feet.tif'\nz_unit = 'm'", 0.1);

    bench.gdal("gdal_translate -srcwin 0 0 75 100 plain.tif part-west.tif");
    bench.gdal("gdal_translate -srcwin 75 0 75 100 plain.tif part-east.tif");
    bench.assert_gives_surface("path = 'part-*.tif'", 0.01);
    let model = bench.open("path = 'part-*.tif'").unwrap();
    assert!(model.files.len() == 2 && (model.cell_ft() - 32.81).abs() < 0.01);

    bench.gdal("gdal_translate grid.asc bare.tif");
    assert!(bench.open("path = 'bare.tif'").err().unwrap().remedy.unwrap().contains("crs"));
    bench.assert_gives_surface("path = 'bare.tif'\ncrs = 26911", 0.01);
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn there_is_no_height_outside_the_data() {
    let bench = Bench::new();
    bench.gdal("gdal_translate -srcwin 0 0 400 100 -co TILED=YES -co SPARSE_OK=YES plain.tif sparse.tif");
    let points = lon_lat(&[[1405.0, 905.0], [-1.0, 500.0], [3500.0, 500.0], [1385.0, 905.0]]);
    let heights_ft = bench.open("path = 'sparse.tif'").unwrap().heights_ft(&points).unwrap();
    assert_eq!(
        heights_ft.iter().map(|height_ft| height_ft.is_nan()).collect::<Vec<_>>(),
        [true, true, true, false]
    );
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_picture_or_a_damaged_file_is_refused_without_a_panic() {
    let bench = Bench::new();
    bench.gdal("gdal_translate -b 1 -b 1 -b 1 -ot Byte plain.tif picture.tif");
    assert!(bench.open("path = 'picture.tif'").err().unwrap().message.contains("3 bands"));

    bench.gdal("gdal_translate -co TILED=YES -co BLOCKXSIZE=64 -co BLOCKYSIZE=64 -co COMPRESS=LZW plain.tif whole.tif");
    let whole = fs::read(bench.0.path().join("whole.tif")).unwrap();
    let points = lon_lat(&[[20.0, 20.0], [1400.0, 20.0], [700.0, 900.0]]);
    let read = |bytes: &[u8]| {
        fs::write(bench.0.path().join("damaged.tif"), bytes).unwrap();
        bench.open("path = 'damaged.tif'")?.heights_ft(&points)
    };
    assert!(read(&whole[..whole.len() / 2]).unwrap_err().message.contains("damaged.tif"));
    for (index, byte) in (0..420).zip([0, 255, 64].into_iter().cycle()) {
        let mut bytes = whole.clone();
        bytes[index] = byte;
        assert!(read(&bytes).map_or_else(|error| error.remedy.is_some(), |heights_ft| heights_ft.len() == 3));
    }
}
