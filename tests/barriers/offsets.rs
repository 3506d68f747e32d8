//! Roadside barriers: the demo county's truth, and awkward places.

use serde_json::json;

use super::{BARRIERS, flags, runs};
use crate::common::{
    Folder, assert_near,
    network::{MILE, backwards, eastward, line, straight},
    number,
};

#[test]
fn the_demo_countys_barriers_are_within_half_a_foot_and_on_their_side() {
    let folder = Folder::demo();
    folder.screen(&[]);
    let (truth, found) = (folder.csv("truth/barriers.csv"), folder.properties("out/barriers.geojson"));
    assert!(truth.len() > 40);
    assert_eq!(found.len(), truth.len());
    for barrier in &truth {
        let run = found
            .iter()
            .find(|run| run["barrier_id"] == barrier["id"] && run["route"] == barrier["route"])
            .unwrap();
        assert_eq!(run["side"], barrier["side"]);
        for (field, tolerance) in [("centerline_ft", 0.5), ("from_mp", 0.002), ("to_mp", 0.002)] {
            assert_near(number(&run[field]), barrier[field].parse().unwrap(), tolerance);
        }
        assert_eq!(run["median_width_ft"].as_f64().map(f64::round), (run["type"] == "cable").then_some(52.0));
    }
}

#[test]
fn a_barrier_over_a_change_of_route_joins_both() {
    let folder = Folder::new();
    let road = |route: &str| json!({"route": route, "aadt": 500, "lanes": 2, "lane_width_ft": 11});
    folder
        .layer("roads", &[eastward(0.0, 1.0, 0.0, road("A")), backwards(eastward(1.0, 2.0, 0.0, road("B")))]);
    folder
        .layer("barriers", &[eastward(0.8, 1.3, -17.0, json!({"id": "rail"}))])
        .project(BARRIERS)
        .screen(&[]);
    for (route, side, length_ft) in [("A", "right", 0.2 * MILE), ("B", "left", 0.3 * MILE)] {
        let found = runs(&folder, "rail", route);
        assert!(found.len() == 1 && found[0]["side"] == side, "{found:?}");
        assert_near(number(&found[0]["length_ft"]), length_ft, 27.0);
        assert_near(number(&found[0]["offset_ft"]), 6.0, 0.1);
    }
}

#[test]
fn a_run_ends_where_the_offset_moves_and_strays_are_reported() {
    let folder = Folder::new();
    let barriers = [
        line(&[[0.0, 16.0], [1056.0, 16.0], [1108.8, 20.0], [2112.0, 20.0]], json!({"id": "stepped"})),
        straight([3000.0, 20.0], [3000.0, 90.0], json!({"id": "across"})),
        eastward(0.7, 0.8, 150.0, json!({"id": "far"})),
    ];
    folder.layer("roads", &[eastward(0.0, 1.0, 0.0, json!({"route": "A", "aadt": 500}))]);
    folder.layer("barriers", &barriers).project(BARRIERS).screen(&[]);
    let mut found = runs(&folder, "stepped", "A");
    // One perpendicular may fall on the taper.
    found.retain(|run| number(&run["length_ft"]) > 60.0);
    assert_eq!(found.iter().map(|run| number(&run["offset_ft"]).round()).collect::<Vec<_>>(), [4.0, 8.0]);
    assert_eq!(flags(&found[0]["flags"]), ["width_assumed"]);
    assert_eq!(folder.problems("off_network").len(), 2);
}

#[test]
fn only_cable_makes_a_median_of_two_unrelated_lines() {
    let folder = Folder::new();
    let road = |route: &str| json!({"route": route, "aadt": 5000, "lanes": 2, "lane_width_ft": 12});
    folder.layer("roads", &[eastward(0.0, 1.0, 0.0, road("17")), eastward(0.0, 1.0, 80.0, road("204"))]);
    let barriers = [
        eastward(0.0, 0.4, 22.0, json!({"id": "cable", "type": "cable"})),
        eastward(0.6, 1.0, 22.0, json!({"id": "rail", "type": "w-beam"})),
    ];
    folder.layer("barriers", &barriers).project(BARRIERS).screen(&[]);
    let [cable, rail] = ["cable", "rail"].map(|id| runs(&folder, id, "17").remove(0));
    assert_eq!([flags(&cable["flags"]), flags(&rail["flags"])], [["median_assumed"], ["between_roads"]]);
    assert_near(number(&cable["opposite_ft"]), 46.0, 0.1);
    assert!(rail["opposite_ft"].is_null());
}
