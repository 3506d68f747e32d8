//! `report.html`, as text and in real Chromium.

mod documents;
mod first_page;
mod grant;
mod sheets;

use std::process::Command;

use crate::common::{Folder, assert_says, field_data, network::eastward, repository, succeed};
use serde_json::{Value, json};

/// Also prints the page, to a file of its name and `.pdf`.
fn browse(folder: &Folder, page: &str) -> Value {
    let mut command = Command::new("python3");
    command
        .arg(repository("tests/report/browse.py"))
        .arg(folder.path(page))
        .arg(folder.path(&format!("{page}.pdf")));
    serde_json::from_str(&succeed(&mut command)).unwrap()
}

/// Opens the report, which must be silent, self-contained and free of script.
fn open_report(folder: &Folder) -> Value {
    let page = browse(folder, "out/report.html");
    assert_eq!(page["console"], json!([]));
    assert_eq!(page["requests"].as_array().unwrap().len(), 1, "{}", page["requests"]);
    assert!(!page["tags"].as_array().unwrap().iter().any(|tag| tag == "script" || tag == "img"));
    assert_eq!([&page["broken_links"], &page["overflows"]], [&json!(0), &json!(false)]);
    page
}

/// The report without its markup, with single spaces.
fn words(folder: &Folder) -> String {
    let page = folder.read("out/report.html");
    let text = regex::Regex::new("<[^>]*>").unwrap().replace_all(&page, " ");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Two made-up roads of four miles and 500 vehicles a day, one with narrow lanes and the crashes.
fn two_roads(routes: [&str; 2], crashes_on: &str) -> Folder {
    let road = |index: usize, lane_ft: u32| {
        let properties =
            json!({"route": routes[index], "name": routes[1 - index], "aadt": 500, "lane_width_ft": lane_ft});
        eastward(0.0, 4.0, 5000.0 * index as f64, properties)
    };
    let folder = Folder::new();
    folder
        .layer("roads", &[road(0, 10), road(1, 12)])
        .project("[crashes]\npath = 'crashes.csv'\n[study]\nyears = [2019, 2023]");
    write_crashes(&folder, crashes_on);
    folder
}

fn write_crashes(folder: &Folder, route: &str) {
    let rows = format!("{route},2.01,2021,A\n")
        + &String::from_iter((0..10).map(|step| format!("{route},2.00{step},2021,O\n")));
    folder
        .write("crashes.csv", format!("route,mp,year,severity\n{rows}<img src=x>,1,2021,O\n"))
        .run(&["screen"]);
}

#[test]
fn the_figures_are_those_of_constructed_truth() {
    let text = words(&two_roads(["A", "B"], "A"));
    // 4 miles × 500 a day × 365 × 5 years is 3.65 million vehicle-miles, and 11 / 3.65 = 3.01.
    // Curves and lane width are measured, so defaults carry 1 − 0.36 − 0.06 of the road part.
    assert_says(
        &text,
        &[
            "8 miles ranked",
            "11 crashes on the ranked roads, 1 of them fatal or serious",
            "11 crashes in the hot spots, or 100% of the 11",
            "10 ft 4.0 11 3.01 12 ft or more 4.0 0 0.00",
            "500 to 700 8.0 11 1.51",
            "58% of the road part",
            "Of 12 crash records, 11 (92%) were placed",
            "1 on routes that the roads layer lacks",
            "lanes 10.0 ft wide",
        ],
    );
}

#[test]
fn it_is_written_without_crashes_hot_spots_or_ranked_roads() {
    let folder = Folder::new();
    for (aadt, expected) in [(400, "No stretch of road stands out"), (5000, "No road is ranked")] {
        folder
            .layer("roads", &[eastward(0.0, 0.02, 0.0, json!({"aadt": aadt}))])
            .project("")
            .run(&["screen", "--force"]);
        assert!(words(&folder).contains(expected) && words(&folder).contains("No crash records were given"));
        assert!(!folder.read("out/report.html").contains("NaN"));
    }
    let road = |aadt: u32| eastward(0.0, 1.0, f64::from(aadt * 9), json!({"aadt": aadt}));
    folder.layer("roads", &[100, 150, 950].map(road)).run(&[
        "screen",
        "--force",
        "--set",
        "study.max_aadt=inf",
    ]);
    assert!(words(&folder).contains("Crashes no records"));
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn the_demo_opens_offline_and_prints() {
    let folder = Folder::new();
    let summary = folder.run_json(&["screen", &repository("layers"), "--out", "out"]);
    let page = open_report(&folder);
    let corridors = summary["hotspots"]["top"].as_array().unwrap();
    for title in ["Crash risk index", "Crash rate"] {
        assert_eq!(
            page["pictures"].as_array().unwrap().iter().filter(|label| *label == title).count(),
            corridors.len()
        );
    }
    let text = page["text"].as_str().unwrap();
    assert_says(
        text,
        &[corridors[0]["name"].as_str().unwrap(), "95% band", "Corridor mean", "empirical Bayes"],
    );
    assert!((4..=16).contains(&page["printed_pages"].as_u64().unwrap()), "{}", page["printed_pages"]);
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn awkward_names_stay_text() {
    let folder = two_roads(["</script><script>alert(1)</script>", "=1+1"], "=1+1");
    write_crashes(&folder, "</script><script>alert(1)</script>");
    let page = open_report(&folder);
    let text = page["text"].as_str().unwrap();
    assert_says(text, &["1\t=1+1, ", "(route </script><script>alert(1)</script>", "\tgone", "<img src=x>"]);
    assert!(
        folder.read("out/changes.csv").contains(",'=1+1,") && !folder.read("out/changes.csv").contains(",=")
    );
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn the_browser_check_notices_a_request_and_an_error() {
    let page = browse(
        Folder::new().write("bad.html", "<img src=absent.png><script>undefined.x</script>"),
        "bad.html",
    );
    assert_eq!(page["requests"].as_array().unwrap().len(), 2);
    assert_eq!(page["console"].as_array().unwrap().len(), 2);
}

#[test]
#[cfg_attr(not(field_data), ignore = "needs ROADRISK_FIELD_DATA")]
fn a_states_report_is_under_five_megabytes() {
    let folder = Folder::new();
    folder.run(&["screen", &field_data("montana"), "--out", "out", "--set", "output.formats=['html']"]);
    assert!(folder.read("out/report.html").len() < 5_000_000);
    assert!(words(&folder).contains("Of 79,640 crash records"));
}
