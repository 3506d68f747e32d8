//! Each figure on page one against the rows of the output tables that it stands for.

use std::collections::HashMap;

use regex::Regex;
use serde_json::json;

use super::words;
use crate::common::{Folder, assert_near, assert_says, network::eastward, repository};

type Row = HashMap<String, String>;

fn sum<'r>(rows: impl IntoIterator<Item = &'r Row>, columns: &[&str]) -> f64 {
    let of_row = |row: &Row| columns.iter().map(|&name| row[name].parse().unwrap_or(0.0)).sum::<f64>();
    rows.into_iter().map(of_row).sum()
}

fn rows_where(folder: &Folder, table: &str, column: &str, value: &str) -> Vec<Row> {
    folder.csv(&format!("out/{table}.csv")).into_iter().filter(|row| row[column] == value).collect()
}

/// Finds `phrase` on page one. Each `#` in it is a figure, which must be its sum, rounded as it is shown.
fn assert_shows(folder: &Folder, phrase: &str, sums: &[f64]) {
    let text = words(folder);
    let page = text.split_once("committing money").unwrap().0;
    let pattern = Regex::new(&regex::escape(phrase).replace(r"\#", r"([\d,]+(?:\.\d+)?)")).unwrap();
    let found = pattern.captures(page).unwrap_or_else(|| panic!("no `{phrase}` in {page}"));
    assert_eq!(found.len() - 1, sums.len());
    for (shown, &sum) in found.iter().skip(1).flatten().map(|shown| shown.as_str()).zip(sums) {
        let decimals = shown.split_once('.').map_or(0, |(_, digits)| digits.len());
        assert_near(shown.replace(',', "").parse().unwrap(), sum, 0.52 / 10_f64.powi(decimals as i32));
    }
}

fn is_in_a_hot_spot(segment: &Row, spots: &[Row]) -> bool {
    let middle = sum([segment], &["from_mp", "to_mp"]) / 2.0;
    let holds = |spot: &Row| (sum([spot], &["from_mp"])..sum([spot], &["to_mp"])).contains(&middle);
    spots.iter().any(|spot| spot["route"] == segment["route"] && holds(spot))
}

/// Returns the crashes in the hot spots, and those of them that are on ranked roads.
fn assert_screening_adds_up(folder: &Folder) -> [f64; 2] {
    let (spots, ranked) =
        (folder.csv("out/hotspots.csv"), rows_where(folder, "segments", "status", "ranked"));
    let hot = Vec::from_iter(ranked.iter().filter(|segment| is_in_a_hot_spot(segment, &spots)));
    let placed = rows_where(folder, "crashes", "status", "matched");
    let of_severity = |level: &str| placed.iter().filter(|crash| crash["severity"] == level).count() as f64;
    let (fatal, serious) = (of_severity("K"), of_severity("A"));
    assert_shows(folder, "# fatal or serious crashes on all roads, # of them", &[fatal + serious, fatal]);
    assert_shows(folder, "# miles of road", &[sum(&folder.csv("out/segments.csv"), &["length_mi"])]);

    let (miles, crashes) = (sum(&ranked, &["length_mi"]), sum(&ranked, &["crashes"]));
    assert_shows(folder, "# miles ranked", &[miles]);
    let severe = sum(&ranked, &["crashes_k", "crashes_a"]);
    assert_shows(folder, "# crashes on the ranked roads, # of them", &[crashes, severe]);
    let [hot_miles, hot_crashes] = ["length_mi", "crashes"].map(|name| sum(hot.iter().copied(), &[name]));
    assert_shows(folder, "# hot spots, on #% of", &[spots.len() as f64, 100.0 * hot_miles / miles]);
    assert_shows(folder, "or #% of the #", &[100.0 * hot_crashes / crashes, crashes]);

    let totals = |rows: &[Row]| [rows.len() as f64, sum(rows, &["length_mi"]), sum(rows, &["crashes"])];
    assert_shows(folder, "# crashes in the hot spots", &totals(&spots)[2..]);
    assert_shows(folder, "together can expect # crashes", &[sum(&spots, &["expected"])]);
    assert_shows(folder, "All # hot spots # #", &totals(&spots));
    for spot in spots.chunks(1).take(5) {
        assert_shows(folder, &format!("{} # #", spot[0]["description"]), &totals(spot)[1..]);
    }
    if spots.len() > 6 {
        assert_shows(folder, "# other hot spots # #", &totals(&spots[5..]));
    }
    [totals(&spots)[2], hot_crashes]
}

#[test]
fn the_demos_figures_are_the_sums_of_its_rows() {
    let folder = Folder::new();
    folder.run(&["treat", &repository("layers"), "--out", "out", "--budget", "300k"]);
    assert_screening_adds_up(&folder);
    let projects = rows_where(&folder, "treatments", "selected", "true");
    let conditional = projects.iter().filter(|project| project["readiness"] == "conditional");
    assert_shows(
        &folder,
        "of # projects that costs $#",
        &[projects.len() as f64, sum(&projects, &["first_cost"])],
    );
    assert_shows(&folder, "years it costs $#", &[sum(&projects, &["cost"])]);
    assert_shows(&folder, "$# depends on field checks", &[sum(conditional, &["first_cost"])]);
    assert_shows(
        &folder,
        "any other , and had #",
        &[sum(&folder.csv("out/intersections.csv")[..1], &["crashes"])],
    );

    let (network, segments) = (folder.csv("out/high_injury.csv"), folder.csv("out/segments.csv"));
    // The demo's divided highway counts once.
    let once = segments.iter().filter(|segment| segment["route"] != "SR-900W");
    let shares = [
        sum(&network, &["length_mi"]) / sum(once, &["length_mi"]),
        sum(&network, &["crashes_severe"]) / sum(&segments, &["crashes_k", "crashes_a"]),
    ];
    assert_shows(&folder, "#% of the miles hold #%", &shares.map(|share| 100.0 * share));
}

#[test]
fn crashes_in_a_gap_that_a_hot_spot_bridges_are_in_its_total() {
    // Eight roads with a cluster of crashes each. In the middle of each cluster 0.1 mile is too busy to rank.
    let (mut roads, mut crashes) = (Vec::new(), String::from("route,mp,year,severity\n"));
    for road in 0..8 {
        for (from, to, aadt) in [(0.0, 5.0, 500), (5.0, 5.1, 3000), (5.1, 20.0, 500)] {
            let properties = json!({"route": format!("R{road}"), "from_mp": from, "to_mp": to, "aadt": aadt});
            roads.push(eastward(from, to, 5000.0 * f64::from(road), properties));
        }
        for step in 0..12 {
            let (milepost, severity) = (4.48 + 0.1 * f64::from(step), ["K", "A", "O"][step as usize % 3]);
            crashes += &format!("R{road},{milepost:.2},{},{severity}\n", 2019 + step % 5);
        }
    }
    let folder = Folder::new();
    folder.layer("roads", &roads).write("crashes.csv", crashes).project("[crashes]\npath = 'crashes.csv'");
    folder.run(&["screen"]);
    assert_eq!(assert_screening_adds_up(&folder), [96.0, 88.0]);
    assert_says(
        &words(&folder),
        &["96 crashes in the hot spots; 88 are on ranked roads", "short unranked gaps"],
    );
}
