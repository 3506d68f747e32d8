//! A project's sheet against the row of the same place in the report's lists.

use regex::Regex;

use crate::common::{Folder, assert_near, assert_says, repository};

#[test]
fn a_curves_sheet_agrees_with_its_row() {
    let folder = Folder::new();
    folder.run(&["treat", &repository("layers"), "--out", "out", "--budget", "500k"]);
    let (page, mut compared) = (folder.read("out/program.html"), 0);
    for curve in folder.csv("out/curves.csv") {
        let title = format!(": {}</h3>", curve["description"]);
        for sheet in page.split("<article").filter(|sheet| sheet.contains(&title) && sheet.contains("curve:"))
        {
            let speeds =
                [format!("{} mph", curve["advisory_mph"]), format!("approach of {}", curve["approach_mph"])];
            let crashes = format!("it had {} crash", curve["crashes"]);
            assert_says(sheet, &[&speeds[0], &speeds[1], &crashes, &curve["signs"]]);
            compared += 1;
        }
    }
    assert!(compared >= 10);
}

#[test]
fn a_sheet_accounts_for_all_that_its_hot_spot_expects() {
    let folder = Folder::new();
    folder.run(&["treat", &repository("layers"), "--out", "out", "--budget", "500k"]);
    let page = folder.read("out/program.html");
    let pattern =
        Regex::new(r"rests on ([\d.]+) expected.*another ([\d.]+) .* makes ([\d.]+) in all").unwrap();
    let mut compared = 0;
    for spot in folder.csv("out/hotspots.csv") {
        let title = format!(": {}</h3>", spot["description"]);
        let sheets = page.split("<article").filter(|sheet| sheet.contains(&title));
        for found in sheets.filter_map(|sheet| pattern.captures(sheet)) {
            let [own, elsewhere, all] = found.extract().1.map(|figure| figure.parse::<f64>().unwrap());
            assert_near(own + elsewhere, all, 0.006);
            assert_near(all, spot["expected"].parse().unwrap(), 0.006);
            compared += 1;
        }
    }
    assert!(compared >= 2);
}
