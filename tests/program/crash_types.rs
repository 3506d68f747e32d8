//! Types are found by their values, and one that the records cannot tell is never 0.

use std::fs;

use serde_json::json;

use super::{crashes, crossroads};
use crate::common::{assert_says, network::lon_lat};

const WEST: [f64; 2] = [0.2, 1.5];

#[test]
fn a_column_under_an_odd_name_is_named_by_the_error_and_drafted_by_init() {
    let folder = crossroads("");
    let groups = [(9, WEST, "SINGLE VEHICLE,RAN OFF ROADWAY"), (1, [3.0, 3.1], "HEAD ON,OTHER")];
    folder.write("crashes.csv", crashes("MannerofCollision,Analysis", &groups));
    assert_eq!(folder.screen(&[])["crash_types"], json!({"head_on": 1, "single_vehicle": 9}));
    folder.warns(&["screen", "--force"], &["`Analysis`", "type_columns"]);
    folder.fails(
        &["screen", "--set", "study.crash_types=['run_off_road']"],
        2,
        &["run_off_road", "`Analysis`"],
    );

    fs::remove_dir_all(folder.path("out")).unwrap();
    folder.run(&["init", "roads.geojson", "crashes.csv", "--force"]);
    let types = &folder.screen(&[])["crash_types"];
    assert_eq!((&types["run_off_road"], &types["roadway_departure"]), (&json!(9), &json!(10)));
    assert!(types.get("animal").is_none(), "{types}");
}

#[test]
fn road_users_conditions_and_behavior_are_read_from_words_and_flags() {
    let folder = crossroads("");
    let groups = [
        (1, WEST, "Rear End,Car,Dry,Daylight,N,0"),
        (2, WEST, "Angle,Motorcycle,Wet,Dark - Not Lighted,Y,0"),
        (3, WEST, "Pedestrian,Car,Ice,Dusk,N,1"),
        (4, WEST, "Pedalcycle,Car,Dry,Daylight,N,0"),
    ];
    folder.write(
        "crashes.csv",
        crashes("crash_type,unit_type,surface_condition,light,speeding,alcohol_related", &groups),
    );
    let expected = json!({
        "angle": 2, "bicycle": 4, "head_on": 0, "impaired": 3, "motorcycle": 2, "night": 2, "pedestrian": 3, "rear_end": 1,
        "snow_or_ice": 3, "speeding": 2, "wet": 2,
    });
    assert_eq!(folder.screen(&[])["crash_types"], expected);
    let row = &folder.csv("out/crashes.csv")[1];
    assert_eq!([&row["year"], &row["types"]], ["2019", "angle,motorcycle,night,speeding,wet"]);
}

#[test]
fn a_type_that_one_year_or_file_cannot_tell_is_not_counted() {
    let told = crashes("crash_type", &[(20, WEST, "Tree")]);
    let blank_year =
        told.lines().map(|line| if line.contains(",2021,") { line.replace("Tree", "") } else { line.into() });
    let in_codes = crashes("crash_type", &[(10, [2.5, 3.5], "42")]).replace("\nc", "\nd");
    for (first, second, silent) in
        [(Vec::from_iter(blank_year).join("\n"), None, "2021"), (told, Some(in_codes), "crashes2.csv")]
    {
        let folder = crossroads("");
        folder.write("crashes.csv", first);
        second.into_iter().for_each(|text| _ = folder.write("crashes2.csv", text));
        folder.warns(&["screen"], &[silent, "cannot tell", "run_off_road"]);
        assert_eq!(folder.json("out/summary.json")["crash_types"], json!({}));
        folder.fails(&["screen", "--set", "study.crash_types=['run_off_road']"], 2, &[silent]);
    }
}

#[test]
fn fars_is_read_by_its_codes_and_by_its_labels_alike() {
    let events = [
        ("42,0,4", "Tree (Standing Only),Not a Collision,On Roadside"),
        ("19,0,5", "Building,Not a Collision,Outside Trafficway"),
        ("12,2,1", "Motor Vehicle In-Transport,Front-to-Front,On Roadway"),
        ("12,8,1", "Motor Vehicle In-Transport,Sideswipe - Opposite Direction,On Roadway"),
        ("49,0,1", "Ridden Animal or Animal Drawn Conveyance,Not a Collision,On Roadway"),
        ("11,0,1", "Live Animal,Not a Collision,On Roadway"),
    ];
    let table = |year: usize, columns: &str, cells: [&str; 6]| {
        let row = |(place, cells): (usize, &str)| {
            let [lon, lat] = lon_lat([1000.0 * (place + 1) as f64 + year as f64 % 10.0 * 100.0, 0.0]);
            format!("{year}{place},{year},{lat},{lon},1,{cells}\n")
        };
        format!("ST_CASE,YEAR,LATITUDE,LONGITUD,FATALS,{columns}\n")
            + &String::from_iter(cells.into_iter().enumerate().map(row))
    };
    let folder = crossroads("");
    folder.write("crashes2014.csv", table(2014, "HARM_EV,MAN_COLL,REL_ROAD", events.map(|event| event.0)));
    folder.write(
        "crashes2015.csv",
        table(2015, "HARM_EVNAME,MAN_COLLNAME,REL_ROADNAME", events.map(|event| event.1)),
    );
    let types = &folder.screen(&[])["crash_types"];
    assert_eq!(
        ["run_off_road", "roadway_departure", "head_on", "animal"].map(|name| &types[name]),
        [4, 8, 2, 2]
    );
}

#[test]
fn a_filtered_report_says_so_in_its_title_and_headlines() {
    let folder = crossroads("[study]\ncrash_types = ['animal']");
    folder.write(
        "crashes.csv",
        crashes("severity,crash_type", &[(2, WEST, "K,deer"), (8, WEST, "K,ran off road")]),
    );
    for (flags, only) in [
        (&[][..], "animal crashes only"),
        (&["--set", "study.severities=['K']"], "fatal animal crashes only"),
    ] {
        assert_says(&folder.run(&[&["screen"], flags].concat()), &[only]);
        let report = folder.read("out/report.html");
        assert_says(&report, &[&format!("{only}</title>"), &format!("{only}</h1>")]);
        let cards = report.split("class=\"cards\"").nth(1).unwrap().split("<h2").next().unwrap();
        assert!(
            cards.lines().filter(|card| card.contains("crashes")).all(|card| card.contains(only)),
            "{cards}"
        );
        assert_says(&folder.read("out/map.html"), &[only]);
    }
}
