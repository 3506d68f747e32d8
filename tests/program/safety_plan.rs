//! The pages that a safety plan takes from the report.

use super::{crashes, crossroads};
use crate::common::assert_says;

#[test]
fn the_report_counts_people_and_follows_a_target() {
    let target = "[report.target]\nyear = 2029\nreduction_pct = 50\nbaseline_years = [2019, 2019]";
    let folder =
        crossroads(&format!("[crashes.fields]\nkilled = 'dead'\nseriously_injured = 'hurt'\n{target}"));
    // Each year has one crash that killed two and hurt one, and two that hurt three each: nine people.
    let groups = [(5, [0.5, 1.0], "K,2,1,Pedestrian"), (10, [1.99, 2.01], "A,0,3,Angle")];
    folder.write("crashes.csv", crashes("severity,dead,hurt,crash_type", &groups));
    folder.run(&["screen"]);
    let words = [
        "killed <b>10 people</b> and seriously injured <b>35</b>",
        "People killed or seriously injured on all roads",
        ">2020</text>",
        "from 9.0 a year in 2019 to 4.5",
        "In 2021 to 2023 there were 9.0 a year, and a straight line to the target allows 7.7",
        "behind schedule</b>, but the gap could well be chance",
        "By road user",
        "<td>Pedestrian</td><td class=\"n\">5</td>",
        "cannot tell these types",
        "The intersections with most risk factors",
    ];
    assert_says(&folder.read("out/report.html"), &words);
    folder.fails(&["screen", "--set", "report.target.year=2018"], 2, &["report.target"]);
}
