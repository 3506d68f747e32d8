//! The files that a GIS opens carry the credit that the inputs' licenses ask for.

use serde_json::json;

use super::{tool, validate_package};
use crate::common::{Folder, assert_says, network::eastward};

const CREDIT: &str = "© OpenStreetMap contributors (ODbL)";

fn treated(id_column: &str) -> Folder {
    let folder = Folder::new();
    folder.layer("roads", &[eastward(0.0, 1.0, 0.0, json!({id_column: 7, "aadt": 300}))]).project("");
    folder.run(&["treat", "--set", "output.formats=['geojson', 'gpkg']"]);
    folder
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn gdal_finds_openstreetmaps_credit_on_each_layer() {
    let folder = treated("osm_id");
    validate_package(&folder);
    for layer in ["segments", "hotspots", "problems", "program"] {
        for file in ["out/roadrisk.gpkg", &format!("out/{layer}.geojson")] {
            assert_says(
                &tool(&folder, "ogrinfo", &["-so", file, layer]),
                &[&format!("DESCRIPTION={CREDIT}")],
            );
        }
    }
}

#[test]
fn an_agencys_own_roads_give_geojson_with_no_foreign_member() {
    let segments = treated("road_id").read("out/segments.geojson");
    assert!(segments.starts_with("{\"type\":\"FeatureCollection\",\"features\":[\n"));
}
