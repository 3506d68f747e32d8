//! Going between the list, the panels, the layers and the backgrounds.

use serde_json::{Value, json};

use super::{WAYS, assert_holds, county, holds, read, read_every_way};
use crate::common::network::eastward;
use crate::common::{Folder, number};

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn both_backs_return_to_the_same_entry_of_the_list() {
    let (folder, entry) = (Folder::demo(), "#list li:nth-child(36) .entry");
    folder.run(&["screen"]);
    let steps = json!([
        ["click", "[data-layer=curves]"],
        ["focus", entry],
        ["key", "Enter"],
        ["back"],
        ["click", entry],
        ["click", "#card .actions button"],
    ]);
    for way in WAYS {
        let sights: [Value; 7] = read(&folder, way, steps.clone()).try_into().unwrap();
        let [_, _, before, opened, by_browser, _, by_button] = sights;
        assert!(number(&before["sheet"]["scroll"]) > 500.0);
        assert_holds(&opened["opening"], &["rank 36 of"]);
        for part in ["link", "list", "sheet", "focus"] {
            assert_eq!([&by_browser[part], &by_button[part]], [&before[part]; 2], "{way}: {part}");
        }
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn the_sheet_is_pulled_up_by_a_drag_a_tap_or_a_key() {
    let folder = county("");
    let steps = json!([
        ["search", "A:2.01"],
        ["pull", 50],
        ["pull", -50],
        ["focus", "#handle"],
        ["key", "Enter"],
        ["click", "#handle"],
    ]);
    for (size, window_px) in [("phone", 720.0), ("sideways", 375.0)] {
        let sights = read(&folder, size, steps.clone());
        let [low, dragged, dropped, _, keyed, tapped] =
            [1, 2, 3, 4, 5, 6].map(|step| number(&sights[step]["sheet"]["height"]));
        assert!(low > 250.0 && low < dragged && dragged > 0.85 * window_px, "{size}: {low}, {dragged}");
        assert_eq!([dropped, keyed, tapped], [low, dragged, low], "{size}");
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn an_empty_list_is_filled_or_gives_the_true_reason() {
    let road = |north_ft: f64, route: &str, class: &str, aadt: u32| {
        eastward(0.0, 8.0, north_ft, json!({"route": route, "class": class, "aadt": aadt}))
    };
    let folder = Folder::new();
    folder
        .layer("roads", &[road(0.0, "A", "secondary", 500), road(9e3, "F", "motorway", 30_000)])
        .write("crashes.csv", "route,mp,year\nA,1.01,2019\nA,1.11,2020\nA,1.21,2021\n")
        .project("[crashes]\npath = 'crashes.csv'")
        .run(&["screen"]);
    let steps = json!([["search", "A:7"], ["click", "[data-layer=hotspots]"], ["choose", "kind", "freeway"]]);
    for sights in read_every_way(&folder, steps) {
        assert!(sights[0]["list"] != json!([]) && sights[2]["list"] == sights[0]["list"]);
        assert_holds(&sights[3]["note"], &["None of these roads is ranked", "freeway"]);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn crashes_drawn_too_have_their_own_colors_and_leave_the_layer_in_sight() {
    let folder = Folder::demo();
    folder.run(&["screen"]);
    for sights in read_every_way(&folder, json!([["click", "#crashes"], ["open", "#colour=crashes"]])) {
        let growth = |pixels: &str| number(&sights[1][pixels]) - number(&sights[0][pixels]);
        assert!(growth("blue") > 500.0, "{}", growth("blue"));
        assert!(growth("warm").abs() < 0.05 * number(&sights[0]["warm"]), "{}", growth("warm"));
        // A link from an earlier release.
        assert_holds(&sights[2]["legend"], &["crashes, per mile"]);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_page_on_disk_withholds_the_background_that_needs_a_referrer() {
    let sights = read(&county(""), "desktop", json!([]));
    assert!(holds(&sights[0]["backgrounds"], "Aerial") && !holds(&sights[0]["backgrounds"], "Streets"));
    assert_holds(&sights[0]["text"], &["Streets background is offered only when this page is on a website"]);
}
