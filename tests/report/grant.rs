//! What a grant application needs of the report.

use serde_json::json;

use super::words;
use crate::common::{
    Folder, assert_says,
    network::{MILE, eastward, line, lon_lat},
};

pub fn county(report: &str) -> Folder {
    let folder = Folder::new();
    let rows = "112,2.01,2020,K,Dark - Not Lighted,Tree\n112,2.1,2020,A,Daylight,Deer\n112,2.2,2022,A,DUSK,Hit ditch\n\
        112,2.3,2022,O,Daylight,Deer\n112,2.4,2022,A,9,Rear end\n";
    folder
        .layer(
            "roads",
            &[eastward(0.0, 12.0, 0.0, json!({"route": "112", "from_mp": 0, "to_mp": 12, "aadt": 500}))],
        )
        .write("crashes.csv", format!("route,mp,year,severity,light,crash_type\n{rows}"))
        .project(&format!("[crashes]\npath = 'crashes.csv'\n[report]\n{report}"))
        .run(&["screen"]);
    folder
}

#[test]
fn severe_crashes_are_counted_by_year_type_and_light() {
    let text = words(&county(""));
    assert_says(
        &text,
        &[
            "5 crashes from 2020 to 2022: 1 fatal, and 3 with a serious injury",
            "2020 1 1 2 50% 2021 0 0 0 0% 2022 0 2 3 50%",
            "Run-off-road 1 1 2 50%",
            "Animal 0 1 2 25%",
            "Daylight 0 1 2 25% Dawn or dusk 0 1 1 25% Dark 1 0 1 25% Not given 0 1 1 25%",
            "Route 112, from milepost",
        ],
    );
}

#[test]
fn the_first_page_marks_an_intersection_whose_roads_have_no_names() {
    let report = |name: Option<&str>| {
        let main = eastward(0.0, 2.0, 0.0, json!({"name": name}));
        let side = line(&[[MILE, 0.0], [MILE, MILE]], json!({}));
        let folder = Folder::new();
        folder.layer("roads", &[main, side]).project("[defaults]\naadt = 400").run(&["screen"]);
        (words(&folder), folder.read("out/report.html").contains(">X</text>"))
    };
    let ([lon, lat], (text, is_marked)) = (lon_lat([MILE, 0.0]), report(None));
    assert!(is_marked && text.contains("Study the intersection marked X on the map."), "{text}");
    assert!(text.contains(&format!("search an online map for {lat:.4}, {lon:.4}.")), "{text}");
    let (text, is_marked) = report(Some("Mill Road"));
    assert!(!is_marked && text.contains("Study the intersection of Mill Road"), "{text}");
}

#[test]
fn the_byline_and_the_notice_are_the_agencys_own_and_stay_text() {
    let folder = county(
        "agency = 'Elk <County>'\nprepared_by = 'Roads & Bridges'\ndate = 2026-03-01\ncredits = ['Made-up crashes']",
    );
    folder.run(&["treat"]);
    for page in ["report", "program"].map(|name| folder.read(&format!("out/{name}.html"))) {
        assert!(page.contains("Elk &lt;County&gt; · Prepared by Roads &amp; Bridges · 2026-03-01"), "{page}");
        assert!(page.contains("23 U.S.C. 407"));
    }
    assert!(words(&folder).contains("crashes crashes.csv") && words(&folder).contains("Made-up crashes"));
    let own = words(&county("notice = 'Ours <b>alone'"));
    assert!(own.contains("Ours &lt;b&gt;alone") && !own.contains("U.S.C."));
    assert!(!county("notice = false").read("out/report.html").contains("id=\"notice\""));
}

#[test]
fn the_notice_names_the_condition_on_which_the_law_protects_a_report() {
    let conditions =
        ["if reports and data are compiled for", "sections 130, 144 and 148", "may get federal aid"];
    assert_says(&words(&county("")), &conditions);
}

#[test]
fn estimated_traffic_is_not_shown_as_measured() {
    let folder = Folder::new();
    let main = eastward(0.0, 3.0, 0.0, json!({"route": "A", "class": "local"}));
    folder.layer("roads", &[main]).project("[traffic]\nestimate = true").run(&["screen"]);
    assert_says(
        &words(&folder),
        &["not counted , on 100% of the ranked miles", "( estimated on 100%) – 100%"],
    );
}
