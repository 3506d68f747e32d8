//! The shape of the files that scripts rely on.

use crate::common::*;

fn demo(settings: &[&str]) -> Folder {
    let folder = Folder::demo();
    folder.screen(settings);
    folder
}

#[test]
fn geojson_is_flat_with_seven_decimals_and_steady_types() {
    let folder = demo(&[]);
    let eight_decimals = regex::Regex::new(r"\.\d{8}").unwrap();
    for name in ["segments", "hotspots", "barriers", "curves", "problems"] {
        let path = format!("out/{name}.geojson");
        let collection: geojson::FeatureCollection = serde_json::from_str(&folder.read(&path)).unwrap();
        assert!(!collection.features.is_empty(), "{name}");
        let mut kinds = std::collections::HashMap::new();
        for (field, value) in
            collection.features.iter().flat_map(|feature| feature.properties.as_ref().unwrap())
        {
            assert!(!value.is_array() && !value.is_object() && field != "id");
            let kind = (value.is_f64(), value.is_i64(), value.is_string());
            assert!(
                value.is_null() || *kinds.entry(field).or_insert(kind) == kind,
                "{name}.{field}: {value}"
            );
        }
        assert!(!eight_decimals.is_match(&folder.read(&path)));
    }
}

#[test]
fn crashes_and_the_summary_do_not_depend_on_the_formats() {
    let folder = demo(&["output.formats=[]"]);
    assert!(!folder.path("out/segments.geojson").exists() && folder.path("out/segments.qml").exists());
    assert!(
        folder
            .read("out/crashes.csv")
            .trim_start_matches('\u{feff}')
            .starts_with("id,status,segment_id,route,mp,distance_ft")
    );
    for account in folder.json("out/summary.json")["inputs"].as_object().unwrap().values() {
        let parts: f64 =
            ["used", "not_used", "filtered", "unreadable"].iter().map(|part| number(&account[part])).sum();
        assert_eq!(parts, number(&account["read"]));
    }
}
