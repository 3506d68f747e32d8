//! A rail's concerns, its rank, and doubts about its line.

use serde_json::json;

use super::{LINES, TABLE, cells, figure, line_beside, listed, road};
use crate::common::network::{MILE, line, point};
use crate::common::{Folder, assert_near, assert_says};

#[test]
fn each_concern_is_raised_by_its_own_fault() {
    let folder = road(json!({}));
    let rows = [
        "id,route,from_mp,to_mp,side,offset_ft,height_in,terminal,condition,type",
        "shy,A,0.0,0.1,R,6.5,31,SKT,Good,W-beam",
        "low,A,0.2,0.3,R,8,27,SKT,Good,W-beam",
        "end,A,0.4,0.5,R,8,31,Turned down,No damage,W-beam",
        "bent,A,0.6,0.7,R,8,31,SKT,Poor,W-beam",
        "pole,A,0.8,0.9,R,8,31,SKT,Good,W-beam",
        "wall,A,1.0,1.1,R,8,24,SKT,Good,Concrete",
        "short,A,1.2,1.3,R,8,31,SKT,Good,W-beam",
        "sound,A,1.4,1.5,L,7,27.75,SKT,Good,W-beam",
    ];
    // Poles 2 ft behind `pole` and `wall`, and 8 ft behind the start of the last two. Traffic meets `sound` at its other end.
    let poles =
        [[0.88 * MILE, -21.0], [1.08 * MILE, -21.0], [1.2 * MILE + 20.0, -27.0], [1.4 * MILE + 20.0, 27.0]];
    folder
        .write("guardrail.csv", rows.join("\n"))
        .layer("poles", &poles.map(|at| point(at, json!({"type": "pole"}))));
    let rails = listed(&folder, &format!("{TABLE}[objects]\npath = 'poles.geojson'"), "guardrail");
    let mut found = cells(&rails, "barrier_id concerns");
    found[1..6].sort();
    found[6..].sort();
    let expected = [
        "shy|inside_shy_line",
        "bent|damaged",
        "end|obsolete_end",
        "low|low",
        "pole|hazard_within_deflection",
        "short|too_short",
        "sound|",
        "wall|",
    ];
    assert_eq!(found, expected);
    // 175 ft of runout at 55 mph, times (16 − 8) / 16, less the 20 ft that it has.
    assert_near(
        figure(rails.iter().find(|rail| rail["barrier_id"] == "short").unwrap(), "shortfall_ft"),
        67.5,
        1.5,
    );
    assert_says(
        &folder.run(&["explain", "guardrail:short"]),
        &["too short for what it shields", "not a warrant"],
    );
    assert_says(&folder.read("out/report.html"), &["<h2>Guardrail</h2>", "an obsolete end", "not warrants"]);
}

#[test]
fn hits_are_the_roads_departures_that_get_so_far() {
    let folder = road(json!({}));
    folder.write("guardrail.csv", "route,from_mp,to_mp,side,offset_ft\nA,0.5,0.55,R,5\n");
    let hits = figure(&listed(&folder, TABLE, "guardrail")[0], "expected_hits");
    // By hand from the two model files: 65% leave to their right, and the others first cross an 11 ft lane.
    let reach = |feet: f64| (-0.262 * 0.3048 * feet).exp();
    let share = 0.55 * (0.65 * reach(5.0) + 0.35 * reach(16.0)) / 2.0;
    assert_near(hits / folder.segment("A:0.500")["expected"].as_f64().unwrap(), share, 0.002);
}

#[test]
fn the_outside_of_a_curve_is_hit_more_than_its_inside() {
    let arc =
        |step: i32| [600.0 * (f64::from(step) / 20.0).sin(), 600.0 * (1.0 - (f64::from(step) / 20.0).cos())];
    let last = arc(30);
    let points =
        [vec![[-1056.0, 0.0]], (0..=30).map(arc).collect(), vec![[last[0] + 70.7, last[1] + 997.5]]].concat();
    let folder = Folder::new();
    folder.layer("roads", &[line(&points, json!({"route": "A", "aadt": 500}))]);
    folder.write("guardrail.csv", "route,from_mp,to_mp,side,offset_ft\nA,0.25,0.3,both,4\n");
    let rails = listed(&folder, TABLE, "guardrail");
    assert_eq!(cells(&rails, "side curve_side"), ["right|outside", "left|inside"]);
    // Sicking and Ross, Table 1, above 6 degrees.
    assert_near(figure(&rails[0], "expected_hits") / figure(&rails[1], "expected_hits"), 4.42 / 1.98, 0.01);
    assert_eq!(cells(&listed(&folder, "", "unshielded"), "rank side hazard"), ["1|right|outside_of_curve"]);
    assert_says(&folder.read("out/report.html"), &["no hazard is known"]);
}

#[test]
fn an_assumed_width_gives_a_range_and_only_concerns_that_hold_all_over_it() {
    let folder = road(json!({"lane_width_ft": null}));
    folder.layer(
        "guardrail",
        &[
            line_beside([0.2, 0.3], -17.0, json!({"id": "maybe"})),
            line_beside([0.5, 0.6], -14.0, json!({"id": "surely"})),
        ],
    );
    let rails = cells(
        &listed(&folder, LINES, "guardrail"),
        "barrier_id offset_low_ft offset_ft offset_high_ft concerns assumed",
    );
    assert_eq!(rails, ["surely|1.0|2.0|5.0|inside_shy_line|traveled_way", "maybe|4.0|5.0|8.0||traveled_way"]);
}

#[test]
fn a_flared_rail_is_one_row_and_doubtful_lines_are_listed_apart() {
    let folder = road(json!({}));
    let rails = [
        line(&[[500.0, -25.0], [800.0, -16.0], [1200.0, -16.0]], json!({"id": "flared"})),
        line(&[[2000.0, -16.0], [2600.0, 16.0]], json!({"id": "across"})),
        line_beside([0.7, 0.8], 89.0, json!({"id": "far"})),
        line(&[[5000.0, 16.0], [5005.0, 16.0]], json!({"id": "stub"})),
        line_beside([1.2, 1.3], 20.0, json!({"id": "once"})),
        line_beside([1.2, 1.3], 20.0, json!({"id": "twice"})),
    ];
    let rails = listed(folder.layer("guardrail", &rails), LINES, "guardrail");
    let expected = [
        "1|flared|",
        "2|once|",
        "|across|inside_lane",
        "|far|far_from_road",
        "|stub|stub",
        "|twice|duplicate",
    ];
    assert_eq!(cells(&rails, "rank barrier_id doubts"), expected);
    assert_near(figure(&rails[0], "offset_ft"), 5.0, 0.5);
    assert_eq!(
        [&rails[1]["site_id"], &rails[5]["site_id"]],
        ["guardrail:A:1.200:left", "guardrail:A:1.200:left~2"]
    );
    assert_says(&folder.read("out/report.html"), &["Data to correct", "drawn in or against the lanes"]);
}

#[test]
fn a_night_reports_a_new_rail_and_the_hazard_that_it_ends() {
    let folder = road(json!({}));
    folder.write("slopes.csv", "route,from_mp,to_mp,side,side_slope_ratio\nA,1,1.1,L,2\n");
    let table = "route,from_mp,to_mp,side,offset_ft\nA,0.5,0.6,R,4\n";
    listed(
        folder.write("guardrail.csv", table),
        &format!("{TABLE}[[inventory]]\npath = 'slopes.csv'"),
        "guardrail",
    );
    folder.write("guardrail.csv", format!("{table}A,0.95,1.15,L,4\n")).run(&["screen"]);
    let changes = cells(&folder.csv("out/changes.csv"), "kind change site_id");
    assert_eq!(changes, ["guardrail|new|guardrail:A:0.950:left", "unshielded|gone|unshielded:A:1.000:left"]);
}

#[test]
fn the_demo_has_both_lists_and_a_model_file_moves_a_threshold() {
    let folder = Folder::demo();
    let summary = folder.run_json(&["screen"]);
    assert!(
        summary["guardrail"]["with_concerns"].as_u64() > Some(0)
            && summary["unshielded"]["ranked"].as_u64() > Some(0)
    );
    folder.write("own.toml", "version = 1\n[rail]\nshy_line_ft_by_mph = [[55, 0.5]]");
    assert_eq!(
        folder.run_json(&["screen", "--set", "model.guardrail=own.toml"])["guardrail"]["with_concerns"],
        0
    );
    folder.write("own.toml", "version = 1\n[clear_zone]\nflat_ft = [[1]]");
    folder.fails(&["screen", "--set", "model.guardrail=own.toml"], 2, &["own.toml", "clear_zone.flat_ft"]);
}
