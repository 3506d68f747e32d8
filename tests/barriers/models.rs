//! The figures of MnDOT report 2022-34, through the binary.

use serde_json::{Value, json};

use super::{BARRIERS, flags, runs};
use crate::common::{Folder, assert_near, network::eastward, number};

const KINDS: [&str; 3] = ["total", "target", "barrier"];
const OFFSETS_FT: [u32; 15] = [0, 1, 4, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60];

/// For each offset, a short interstate named for it, with a 70 ft median and 10,000 vehicles each way.
fn interstates(surface: &str) -> Folder {
    let (mut roads, mut barriers) = (Vec::new(), Vec::new());
    for offset_ft in OFFSETS_FT {
        let north_ft = 600.0 * f64::from(offset_ft);
        for (way, aside_ft) in [("E", 0.0), ("W", 94.0)] {
            let route = format!("I-{offset_ft}{way}");
            let road =
                json!({"route": route, "aadt": 10_000, "lanes": 2, "lane_width_ft": 12, "surface": surface});
            roads.push(eastward(0.0, 0.2, north_ft + aside_ft, road));
        }
        barriers.push(eastward(
            0.0,
            0.2,
            north_ft + 12.0 + f64::from(offset_ft),
            json!({"id": offset_ft, "type": "cable"}),
        ));
    }
    let folder = Folder::new();
    folder.layer("roads", &roads).layer("barriers", &barriers).project(BARRIERS);
    folder
}

fn at(folder: &Folder, offset_ft: u32) -> Value {
    folder.segment(&format!("I-{offset_ft}E:0.050"))
}

#[track_caller]
fn assert_table(folder: &Folder, kind: &str, offsets_ft: &[u32], cmfs: &[f64]) {
    assert_eq!(offsets_ft.len(), cmfs.len());
    for (&offset_ft, &cmf) in offsets_ft.iter().zip(cmfs) {
        assert_near(number(&at(folder, offset_ft)[format!("cable_cmf_{kind}")]), cmf, 0.0006);
    }
}

#[test]
fn tables_10_13_and_16() {
    let folder = interstates("asphalt");
    folder.screen(&["median.base_offset_ft=0"]);
    let total =
        [1.0, 0.819, 0.793, 0.718, 0.677, 0.650, 0.629, 0.613, 0.600, 0.588, 0.578, 0.570, 0.562, 0.555];
    let target =
        [1.0, 0.928, 0.911, 0.830, 0.757, 0.689, 0.628, 0.572, 0.522, 0.475, 0.433, 0.395, 0.360, 0.328];
    let barrier =
        [1.0, 0.922, 0.903, 0.815, 0.736, 0.665, 0.600, 0.542, 0.490, 0.442, 0.399, 0.361, 0.326, 0.294];
    let from_zero = [&[0], &OFFSETS_FT[2..]].concat();
    assert_table(&folder, "total", &OFFSETS_FT[1..], &total);
    assert_table(&folder, "target", &from_zero, &target);
    assert_table(&folder, "barrier", &from_zero, &barrier);

    // Section 4.1.5 recommends a base of 8 ft.
    folder.screen(&[]);
    assert_table(&folder, "total", &[20], &[(20.0_f64 / 8.0).powf(-0.1438)]);
    assert_table(&folder, "target", &[20], &[(-0.0186_f64 * 12.0).exp()]);
}

#[test]
fn tables_11_14_and_17() {
    let folder = interstates("asphalt");
    folder.screen(&["median.model=option_1"]);
    let tables = [
        [1.0, 0.95, 0.762, 0.791, 0.837, 0.743],
        [1.0, 1.001, 0.749, 0.602, 0.510, 0.469],
        [1.0, 1.021, 0.681, 0.562, 0.486, 0.442],
    ];
    for (kind, table) in KINDS.into_iter().zip(tables) {
        assert_table(&folder, kind, &[10, 20, 30, 40, 50, 55], &table);
    }
}

#[test]
fn tables_12_15_and_18() {
    let folder = interstates("asphalt");
    folder.screen(&["median.model=option_2", "median.base_offset_ft=6"]);
    let tables = [
        [1.0, 0.706, 0.775, 0.724, 0.604, 0.609, 0.617, 0.567],
        [1.0, 1.007, 0.953, 0.895, 0.734, 0.591, 0.501, 0.461],
        [1.0, 1.088, 1.042, 0.982, 0.712, 0.589, 0.510, 0.465],
    ];
    for (kind, table) in KINDS.into_iter().zip(tables) {
        assert_table(&folder, kind, &[5, 10, 15, 20, 25, 35, 45, 60], &table);
    }
}

#[test]
fn the_four_predictions_of_appendix_a() {
    for (surface, per_mile) in
        [("Asphalt concrete", [2.268, 1.467, 1.396]), ("Concrete", [2.692, 1.467, 1.396])]
    {
        let folder = interstates(surface);
        folder.screen(&[]);
        for (kind, per_mile) in KINDS.into_iter().zip(per_mile) {
            assert_near(number(&at(&folder, 10)[format!("cable_predicted_{kind}")]) / 0.05, per_mile, 0.002);
        }
        assert_eq!(flags(&at(&folder, 10)["cable_flags"]), [""; 0]);
        assert_eq!(flags(&at(&folder, 1)["cable_flags"]), ["cable_too_near", "offset_out_of_range"]);
        assert_eq!(flags(&runs(&folder, "35", "I-35W")[0]["flags"]), ["near_side_over_limit"]);
        assert_eq!(flags(&runs(&folder, "30", "I-30W")[0]["flags"]), [""; 0]);
    }
}

/// Table 13 and Appendix A: 1.467 median crashes a mile at 10 ft, where the factor is 0.830.
fn target_crashes(factors: [f64; 2]) -> f64 {
    0.05 * 1.467 / 0.830 * (factors[0] + factors[1])
}

#[test]
fn a_move_counts_the_other_directions_loss_once() {
    let folder = interstates("asphalt");
    folder.screen(&["median.move_to_ft=20"]);
    let saved = target_crashes([0.830, 0.328]) - target_crashes([0.689, 0.395]);
    assert_near(number(&at(&folder, 10)["cable_saved_target"]), saved, 0.0002);
    assert!(folder.segment("I-10W:0.050")["cable_saved_target"].is_null());
    assert_near(number(&folder.segment("I-60W:0.050")["cable_saved_target"]), saved, 0.0002);
    assert!(number(&at(&folder, 30)["cable_saved_target"]) < 0.0);

    folder.screen(&[]);
    let saved = target_crashes([0.830, 0.328]) - target_crashes([0.522, 0.522]);
    assert_near(number(&at(&folder, 10)["cable_saved_target"]), saved, 0.0002);
}

#[test]
fn a_divided_road_drawn_as_one_line_has_both_directions() {
    let folder = Folder::new();
    let road =
        json!({"route": "I-5", "aadt": 20_000, "lanes": 4, "lane_width_ft": 12, "median_width_ft": 70});
    let barriers = [
        eastward(0.0, 0.3, -25.0, json!({"id": "aside", "type": "cable"})),
        eastward(0.4, 0.7, 0.0, json!({"id": "middle", "type": "cable"})),
        eastward(0.0, 0.3, 67.0, json!({"id": "outer", "type": "w-beam"})),
    ];
    folder.layer("roads", &[eastward(0.0, 1.0, 0.0, road)]).layer("barriers", &barriers).project(BARRIERS);
    folder.screen(&[]);
    let offsets_ft = |id: &str| {
        let found = runs(&folder, id, "I-5");
        assert_eq!(found.len(), 1, "{found:?}");
        ["offset_ft", "opposite_ft"].map(|field| found[0][field].as_f64().map(f64::round))
    };
    let expected = [[Some(10.0), Some(60.0)], [Some(35.0), Some(35.0)], [Some(8.0), None]];
    assert_eq!(["aside", "middle", "outer"].map(offsets_ft), expected);
    assert_near(
        number(&folder.segment("I-5:0.100")["cable_predicted_target"]),
        target_crashes([0.830, 0.328]),
        0.0002,
    );

    // Paint alone shows the median too, here with the line off its middle.
    let road = json!({"route": "I-5", "aadt": 20_000});
    let edges = [-64.0, -40.0, 30.0, 54.0].map(|north_ft| eastward(0.0, 1.0, north_ft, json!({})));
    folder.layer("roads", &[eastward(0.0, 1.0, 0.0, road)]).layer("edges", &edges);
    folder.screen(&["edge_lines.path=edges.geojson"]);
    let expected = [[Some(15.0), Some(55.0)], [Some(30.0), Some(40.0)], [Some(13.0), None]];
    assert_eq!(["aside", "middle", "outer"].map(offsets_ft), expected);
}

#[test]
fn an_agency_can_use_its_own_coefficients() {
    let folder = interstates("asphalt");
    folder.write("cable.toml", "[continuous.target]\noffset = -0.05\n");
    folder.screen(&["model.cable=cable.toml"]);
    assert_table(&folder, "target", &[10], &[(-0.1_f64).exp()]);
    folder.write("cable.toml", "[option_1.total]\nbins = [0, 1]\n");
    folder.fails(&["screen", "--set", "model.cable=cable.toml"], 2, &["cable.toml, line 2", "6 entries"]);
}

#[test]
fn cable_crashes_rank_by_the_mile() {
    let folder = Folder::new();
    let (mut roads, mut barriers) = (Vec::new(), Vec::new());
    // The quieter road is one segment that is a sixth longer, and so has more crashes in all.
    for (number, north_ft, miles, aadt) in [(1, 0.0, 0.05, 10_000), (2, 900.0, 0.059, 9_500)] {
        for (way, aside_ft) in [("E", 0.0), ("W", 94.0)] {
            let road =
                json!({"route": format!("I-{number}{way}"), "aadt": aadt, "lanes": 2, "lane_width_ft": 12});
            roads.push(eastward(0.0, miles, north_ft + aside_ft, road));
        }
        barriers.push(eastward(0.0, miles, north_ft + 22.0, json!({"type": "cable"})));
    }
    folder.layer("roads", &roads).layer("barriers", &barriers).project(BARRIERS);
    for field in ["cable_predicted_total", "cable_saved_total"] {
        folder.screen(&["study.max_aadt=50000", &format!("rank.by={field}")]);
        let [busier, longer] = ["I-1E:0.000", "I-2E:0.000"].map(|id| folder.segment(id));
        assert!(number(&longer[field]) > number(&busier[field]), "{field}");
        assert_eq!([&busier["rank"], &longer["rank"]], [1, 2], "{field}");
    }
}
