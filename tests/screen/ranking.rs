//! Windows, ranks, tiers and hot spots.

use serde_json::{Value, json};

use crate::common::{network::*, *};

/// Twenty quiet, straight miles with the given inventory rows and crash mileposts.
fn corridor(inventory: &str, crashes: &[f64]) -> Folder {
    let folder = Folder::new();
    folder.layer(
        "roads",
        &[eastward(0.0, 20.0, 0.0, json!({"route": "A", "aadt": 200, "from_mp": 0, "to_mp": 20}))],
    );
    folder.write("inventory.csv", format!("route,from_mp,to_mp,aadt,curve_degree\nA,0,20,,0\n{inventory}"));
    folder.write(
        "crashes.csv",
        crashes.iter().fold("route,mp\nA,99\n".to_owned(), |table, mp| format!("{table}A,{mp}\n")),
    );
    folder.project("[study]\nyears = [2019, 2023]\n[crashes]\npath = 'crashes.csv'\n[[inventory]]\npath = 'inventory.csv'");
    folder
}

#[test]
fn the_window_is_centred_and_slides_inward_at_the_ends() {
    let folder = corridor("A,10,20,600,\n", &[0.9, 10.0, 20.0]);
    folder.screen(&[]);
    let rate = |id: &str| number(&folder.segment(id)["crash_rate"]);
    let one_crash_at = |aadt: f64| 1e6 / (aadt * 365.0 * 5.0);
    for (id, expected) in [
        ("A:0.000", one_crash_at(200.0)),
        ("A:1.350", one_crash_at(200.0)),
        ("A:1.400", 0.0),
        ("A:19.500", one_crash_at(600.0)),
    ] {
        assert_near(rate(id), expected, 1e-3);
    }
    assert_near(rate("A:10.000"), one_crash_at(0.475 * 200.0 + 0.525 * 600.0), 1e-3);
}

#[test]
fn cri_mile_is_the_mean_index_in_the_window() {
    let folder = corridor("A,5,5.25,,40\n", &[]);
    folder.screen(&[]);
    let [plain, curved] = ["A:1.000", "A:5.100"].map(|id| number(&folder.segment(id)["cri"]));
    assert_near(number(&folder.segment("A:5.100")["cri_mile"]), 0.75 * plain + 0.25 * curved, 1e-4);
}

#[test]
fn ranked_segments_come_first_in_order_and_tiers_split_the_miles() {
    let folder = corridor("A,5,5.25,,40\nA,12,13,,10\nA,15,20,1001,\n", &[2.0, 12.4]);
    let summary = folder.screen(&[]);
    assert_eq!([&summary["miles"]["ranked"], &summary["miles"]["high_volume"]], [15.0, 5.0]);
    let segments = folder.properties("out/segments.geojson");
    let (ranked, rest) = segments.split_at(300);
    assert!(ranked.iter().zip(1..).all(|(segment, rank)| segment["rank"] == rank));
    assert!(
        rest.iter()
            .all(|segment| segment["rank"].is_null() && segment["tier"].is_null() && segment["cri"].is_f64())
    );
    let key = |segment: &Value| {
        (-number(&segment["cri"]), -number(&segment["cri_mile"]), segment["segment_id"].to_string())
    };
    assert!(ranked.windows(2).all(|pair| key(&pair[0]) < key(&pair[1])));
    assert_eq!(
        [1, 2, 3, 4, 5].map(|tier| ranked.iter().filter(|segment| segment["tier"] == tier).count()),
        [3, 12, 15, 45, 225]
    );
}

#[test]
fn any_numeric_field_can_rank_and_top_limits_the_file() {
    let folder = corridor("A,5,5.25,,40\nA,17,17.05,900,\n", &[]);
    folder.screen(&["rank.by=aadt", "output.top=7"]);
    let segments = folder.properties("out/segments.geojson");
    assert_eq!((segments.len(), &segments[0]["segment_id"]), (7, &json!("A:17.000")));
    folder.fails(&["screen", "--set", "rank.by=crash_rte"], 2, &["did you mean `crash_rate`"]);
}

#[test]
fn hot_spots_are_the_stretches_over_the_mean_plus_one_deviation() {
    let folder = corridor("A,3,4.5,,33\nA,10,12,,40\n", &[10.5, 11.0]);
    folder.screen(&[]);
    let segments = folder.segments();
    let values: Vec<f64> = segments.iter().map(|segment| number(&segment["cri_mile"])).collect();
    let mean = values.iter().sum::<f64>() / 400.0;
    let threshold = mean + (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / 400.0).sqrt();
    for (segment, value) in segments.iter().zip(&values) {
        assert_eq!(segment["hotspot"].is_u64(), *value > threshold, "{segment}");
    }
    let hotspots = folder.properties("out/hotspots.geojson");
    assert_eq!(hotspots.len(), 2);
    assert!(number(&hotspots[0]["from_mp"]) < 10.5 && number(&hotspots[0]["to_mp"]) > 11.5);
    assert_eq!((&hotspots[0]["crashes"], &hotspots[0]["main_factors"]), (&json!(2), &json!("curve_degree")));
    assert_eq!(hotspots[0]["cri_peak"], values.iter().copied().fold(0.0, f64::max));
}

#[test]
fn hot_spots_bridge_short_gaps_and_drop_short_stretches() {
    let folder = corridor("A,2,2.1,,40\nA,2.2,2.3,,40\nA,5,5.15,,40\nA,5.3,5.5,,40\n", &[]);
    folder.screen(&["study.window_mi=0.05"]);
    let spans: Vec<[f64; 2]> = folder
        .properties("out/hotspots.geojson")
        .iter()
        .map(|spot| ["from_mp", "to_mp"].map(|end| number(&spot[end])))
        .collect();
    assert_eq!(spans, [[5.3, 5.5], [2.0, 2.3]]);
}

#[test]
fn crash_density_counts_only_the_miles_whose_crashes_it_counts() {
    let folder = corridor("A,0,10,200,\n", &[9.9, 9.95, 10.2]);
    folder.layer("roads", &[eastward(0.0, 20.0, 0.0, json!({"route": "A", "from_mp": 0, "to_mp": 20}))]);
    folder.screen(&[]);
    // The window runs from 9.475 to 10.475, and the count ends at 10.
    assert_near(number(&folder.segment("A:9.950")["crash_density"]), 2.0 / 0.525 / 5.0, 1e-3);
}
