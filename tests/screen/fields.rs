//! `output.fields`.

use serde_json::{Value, json};

use crate::common::{Folder, network::eastward};

fn names(segment: &Value) -> Vec<&str> {
    segment.as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn brief_is_a_part_of_all_in_every_format_and_changes_nothing_else() {
    let folder = Folder::demo();
    folder.run(&["screen", "--out", "all"]);
    folder.run(&["screen", "--out", "brief", "--set", "output.fields=brief"]);
    let [all, brief] = ["all", "brief"].map(|out| folder.features(&format!("{out}/segments.geojson")));
    let kept = names(&brief[0]["properties"]);
    assert_eq!((kept.len(), brief.len()), (20, all.len()));
    assert!(["tier", "assumed", "aadt_source", "suspect"].iter().all(|name| kept.contains(name)));
    for (whole, part) in all.iter().zip(&brief) {
        assert_eq!(whole["geometry"], part["geometry"]);
        assert!(kept.iter().all(|&name| whole["properties"].get(name) == part["properties"].get(name)));
    }
    assert_eq!(folder.read("brief/segments.csv").lines().next(), Some(&*kept.join(",")));
    let package = rusqlite::Connection::open(folder.path("brief/roadrisk.gpkg")).unwrap();
    assert_eq!(package.prepare("SELECT * FROM segments").unwrap().column_names()[2..], kept);
    for name in ["hotspots.geojson", "curves.csv", "crashes.csv", "map.html"] {
        assert!(folder.read(&format!("all/{name}")) == folder.read(&format!("brief/{name}")), "{name}");
    }
}

#[test]
fn a_list_keeps_its_order_and_gains_only_what_marks_a_guess() {
    let folder = Folder::new();
    folder.layer("roads", &[eastward(0.0, 1.0, 0.0, json!({}))]).project("[defaults]\naadt = 400");
    let first = |settings: &[&str]| {
        folder.screen(settings);
        folder.properties("out/segments.geojson").remove(0)
    };
    let listed = first(&["output.fields=['cri', 'rank', 'cable_offset_ft', 'cri']"]);
    assert_eq!(names(&listed), ["cri", "rank", "cable_offset_ft"]);
    let guessed = first(&["output.fields=['aadt', 'lane_width_ft']"]);
    assert_eq!(names(&guessed), ["aadt", "lane_width_ft", "assumed", "aadt_source"]);
    assert_eq!(guessed["aadt_source"], "default");
    let widened = first(&["output.fields=['brief', 'area']", "rank.by=excess"]);
    assert_eq!(names(&widened)[20..], ["excess", "area"]);
}

#[test]
fn an_unknown_field_or_none_is_refused() {
    let folder = Folder::demo();
    folder.fails(
        &["screen", "--set", "output.fields=breif"],
        2,
        &["`output.fields`", "did you mean `brief`"],
    );
    folder.fails(&["screen", "--set", "output.fields=[]"], 2, &["output.fields", "names no field"]);
    assert!(!folder.path("out").exists());
}
