//! The report and the sheets as documents: on a phone, by keyboard and on paper.

use std::process::Command;

use regex::Regex;
use serde_json::{Value, json};

use super::{browse, grant::county};
use crate::common::{Folder, assert_says, number, repository, succeed};

const NOTICE_ENDS: [&str; 2] = ["Compiled to identify", "a place that they mention."];
const PHONE_PIXELS: f64 = 390.0;

fn demo(budget: &str, settings: &[&str]) -> Folder {
    let folder = Folder::new();
    let settings = Vec::from_iter(settings.iter().flat_map(|setting| ["--set", setting]));
    folder.run(
        &[&["treat", &repository("layers"), "--out", "out", "--budget", budget], &settings[..]].concat(),
    );
    folder
}

/// Reads a page on a phone and a desktop, follows these links by keyboard, scrolls and prints.
fn tour(folder: &Folder, page: &str, links: &[&str]) -> Value {
    let mut command = Command::new("python3");
    command.arg("-B").arg(repository("tests/report/tour.py"));
    command.args([page.into(), format!("{page}.pdf")].map(|name| folder.path(&name))).args(links);
    serde_json::from_str(&succeed(&mut command)).unwrap()
}

/// What `pdftotext` makes of the print of a page.
fn printed_text(folder: &Folder, page: &str, flags: &[&str]) -> String {
    succeed(Command::new("pdftotext").args(flags).arg(folder.path(&format!("{page}.pdf"))).arg("-"))
}

/// The text of each printed sheet, from top to bottom and with single spaces.
fn printed(folder: &Folder, page: &str) -> Vec<String> {
    let single_spaced = |sheet: &str| Vec::from_iter(sheet.split_whitespace()).join(" ");
    printed_text(folder, page, &["-layout"]).split_terminator('\u{c}').map(single_spaced).collect()
}

/// The top and bottom of a word on one printed sheet, in points.
fn printed_extent(folder: &Folder, page: &str, sheet: usize, word: &str) -> [f64; 2] {
    let boxes = printed_text(folder, page, &["-bbox", "-f", &sheet.to_string(), "-l", &sheet.to_string()]);
    let pattern = Regex::new(&format!(r#"yMin="([\d.]+)".*yMax="([\d.]+)">{word}<"#)).unwrap();
    pattern.captures(&boxes).expect(word).extract().1.map(|edge| edge.parse().unwrap())
}

fn assert_fits_screens(seen: &Value, reached: &[&str]) {
    for (screen, pixels) in [("phone", PHONE_PIXELS), ("desktop", 1280.0)] {
        let layout = &seen[screen]["layout"];
        assert!(number(&layout["width"]) <= pixels, "{screen}: {}", layout["width"]);
        assert!((1.0..=pixels).contains(&number(&layout["costs_end"])), "{screen}: {}", layout["costs_end"]);
        assert_eq!(layout["shows_notice"], true);
        assert_eq!(layout["contents"], layout["sections"]);
        assert_eq!(seen[screen]["reached"], json!(reached), "{screen}");
    }
}

fn assert_fit_to_submit(seen: &Value, sheets: &[String]) {
    assert!(number(&seen["scrolled"]) >= 100.0 && sheets.len() > 5);
    let headings = seen["desktop"]["layout"]["headings"].as_array().unwrap();
    for (sheet, page_number) in sheets.iter().zip(1..) {
        assert_says(sheet, &[&format!("Page {page_number} of {}", sheets.len()), NOTICE_ENDS[1]]);
        let body = sheet.split_once(NOTICE_ENDS[0]).expect(sheet).0.trim_end();
        assert!(!headings.iter().any(|heading| body.ends_with(heading.as_str().unwrap())), "{body}");
    }
    let (contents, whole) = (seen["desktop"]["layout"]["contents"].as_array().unwrap(), sheets.join(" "));
    for (title, section_number) in contents.iter().zip(1..) {
        let numbered = format!("{section_number}. {}", title.as_str().unwrap());
        assert!(whole.matches(&numbered).count() >= 2, "{numbered} is not both listed and printed");
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn the_report_is_read_on_a_phone_by_keyboard_and_printed_after_scrolling() {
    let (agency, preparer) = ("Wide Meadow County ".repeat(4), "Wide Meadow Works ".repeat(4));
    let folder =
        demo("200k", &[&format!("report.agency={agency}"), &format!("report.prepared_by={preparer}")]);
    let page = "out/report.html";
    let seen = tour(&folder, page, &["Program", "1", "Back to the projects"]);
    assert_fits_screens(&seen, &["program", "project-1", "projects"]);
    let phone = &seen["phone"]["layout"];
    assert!(number(&phone["map_label_pixels"]) >= 8.0, "{}", phone["map_label_pixels"]);
    assert_says(phone["legends"][1].as_str().unwrap(), &["High-injury network", "Other roads"]);

    let sheets = printed(&folder, page);
    assert_fit_to_submit(&seen, &sheets);
    assert_says(
        &sheets[0],
        &["Prepared by Wide Meadow", "What to do first", "Not ranked", "committing money"],
    );
    assert_says(&sheets[1], &["Contents", "1. Fatal and serious crashes"]);
    let [top, bottom] = printed_extent(&folder, page, 1, "↑N");
    assert!(bottom - top >= 8.0, "the map's letters are {} points high", bottom - top);
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn each_sheet_prints_on_one_page_with_its_crashes() {
    let (folder, page) = (demo("120k", &[]), "out/program.html");
    let seen = tour(&folder, page, &["2", "Back to the projects"]);
    assert_fits_screens(&seen, &["project-2", "projects"]);
    let sheets = printed(&folder, page);
    assert_fit_to_submit(&seen, &sheets);
    let first = sheets.iter().position(|sheet| sheet.contains("Project 1:")).unwrap();
    assert_eq!(folder.json("out/program.json")["projects"], sheets.len() - first);
    // Half an inch.
    assert!(printed_extent(&folder, page, first + 1, "Project")[0] >= 36.0);

    let [key_top, _] = printed_extent(&folder, page, first + 1, "●");
    assert!(red_square_points(&folder, page, first + 1, key_top) >= 30);
}

/// The area in the crashes' red on a printed sheet, down to `bottom` points from its top.
fn red_square_points(folder: &Folder, page: &str, sheet: usize, bottom: f64) -> usize {
    let flags = format!("-singlefile -r 72 -f {sheet} -H {bottom:.0}");
    let paths = [&format!("{page}.pdf"), "sheet"].map(|name| folder.path(name));
    succeed(Command::new("pdftoppm").args(flags.split(' ')).args(paths));
    let picture = std::fs::read(folder.path("sheet.ppm")).unwrap();
    picture.rchunks_exact(3).filter(|pixel| pixel[0] > 170 && pixel[1] < 70 && pixel[2] < 70).count()
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_long_notice_with_awkward_marks_prints_whole_and_stays_text() {
    let marks = r#"Doña Ana's "own" \26 } </style><img src=x> /* notice"#;
    let notice = format!("{marks} {}ends here.", "and more of it ".repeat(50));
    let folder = county(&format!("agency = '''{marks}'''\nnotice = '''{notice}'''"));
    let seen = browse(&folder, "out/report.html");
    assert!(!seen["tags"].as_array().unwrap().contains(&json!("img")) && seen["console"] == json!([]));
    for sheet in printed(&folder, "out/report.html") {
        assert_says(&sheet, &[&notice, &format!("{marks}: road safety screening")]);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_program_of_one_small_project_is_told_in_plain_words() {
    let folder = demo("3500", &[]);
    assert_eq!(folder.json("out/program.json")["projects"], 1);
    let unplain =
        Regex::new(r"\b1 (projects|crashes|sites)|(prevent|likely) 0\.0 |\b0\.0\scrashes|`|KABC|residuals")
            .unwrap();
    for page in ["out/report.html", "out/program.html"] {
        let seen = browse(&folder, page);
        let text = seen["text"].as_str().unwrap();
        assert_eq!(unplain.find(text), None, "{page}");
        assert_says(text, &["A steady one is still chosen", "A conditional project needs a field check"]);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn the_pages_open_in_firefox_which_prints_the_notice_too() {
    let folder = demo("50k", &[]);
    folder.write("bad.html", "<!DOCTYPE html><meta charset=utf-8><body><script>undefined.x</script>");
    let pages = ["out/program.html", "out/report.html", "out/map.html", "bad.html"];
    let mut command = Command::new("python3");
    command.arg(repository("tests/report/firefox.py")).args(pages.map(|page| folder.path(page)));
    let seen: Vec<Value> = serde_json::from_str(&succeed(&mut command)).unwrap();
    let errors = Vec::from_iter(seen.iter().map(|page| page["errors"].as_array().unwrap().len()));
    assert_eq!(errors, [0, 0, 0, 1], "{:?}", Vec::from_iter(seen.iter().map(|page| &page["errors"])));
    // The map's script writes its list, so the name shows that it ran.
    let road = &folder.csv("out/hotspots.csv")[0]["name"];
    assert_says(seen[0]["text"].as_str().unwrap(), &["Project 1:"]);
    seen[1..3].iter().for_each(|page| assert_says(page["text"].as_str().unwrap(), &[road]));
    let sheets = printed(&folder, pages[0]);
    assert!(sheets.len() > 2);
    for sheet in sheets {
        assert!(sheet.matches(NOTICE_ENDS[0]).count() == 1 && sheet.ends_with(NOTICE_ENDS[1]), "{sheet}");
    }
}
