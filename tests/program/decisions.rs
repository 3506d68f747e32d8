//! The agency's decisions, which hold by their place.

use super::{AT_THE_CROSSING, Row, crashes, crossroads, figure, is_on_alder};
use crate::common::network::{MILE, lon_lat};
use crate::common::{Folder, assert_says};

const HOT: [f64; 2] = [0.6, 1.0];
const HEADER: &str = "site_id,route,from_mp,to_mp,decision,treatment,cost,year,by,date,note\n";

fn county() -> Folder {
    let folder = crossroads("[decisions]\npath = 'decisions.csv'\n[treat]\nbudget_basis = 'first_cost'");
    folder.write(
        "crashes.csv",
        crashes("severity", &[(15, HOT, "B"), (10, AT_THE_CROSSING, "B"), (3, [3.0, 3.9], "B")]),
    );
    folder.write("decisions.csv", HEADER);
    folder
}

impl Folder {
    fn deciding(&self, rows: &str) -> &Self {
        self.write("decisions.csv", format!("{HEADER}{rows}"))
    }
}

fn funds_hotspot(funded: &[Row]) -> bool {
    funded.iter().any(|row| is_on_alder(row, HOT))
}

#[test]
fn a_filled_in_template_holds_when_ids_shift_and_is_never_written_to() {
    let folder = county();
    let id = folder.funded(&[]).into_iter().find(|row| is_on_alder(row, HOT)).unwrap()["site_id"].clone();
    let fill = |line: &str| {
        if line.contains(&id) {
            line.replace(",,,,,,,,", ",Reject,,,,JS,1 May,<b>Closes</b> soon,")
        } else {
            line.into()
        }
    };
    let decided = Vec::from_iter(folder.read("out/decisions-template.csv").lines().map(fill)).join("\n");
    folder.write("decisions.csv", &decided);
    assert!(!funds_hotspot(&folder.funded(&[])));
    let rejected =
        Vec::from_iter(folder.csv("out/treatments.csv").into_iter().filter(|row| row["site_id"] == id));
    assert!(
        !rejected.is_empty()
            && rejected.iter().all(|row| row["decision"] == "reject" && row["readiness"] == "conditional")
    );
    assert_says(
        &folder.read("out/report.html"),
        &["Considered and not funded", "Rejected (JS, 1 May). &lt;b&gt;Closes"],
    );

    folder.write("crashes.csv", crashes("severity", &[(15, [1.0, 1.3], "B"), (10, AT_THE_CROSSING, "B")]));
    let next_year = folder.funded(&[]);
    assert!(folder.csv("out/hotspots.csv").iter().all(|spot| spot["site_id"] != id));
    assert!(!funds_hotspot(&next_year) && !next_year.is_empty());
    assert_eq!(folder.read("decisions.csv"), decided);
}

#[test]
fn an_id_alone_finds_the_hot_spot_that_has_shifted() {
    let folder = county();
    let hotspot = |span: [f64; 2]| {
        folder
            .write("crashes.csv", crashes("severity", &[(15, span, "B")]))
            .screen(&["output.formats=['csv']"]);
        folder.csv("out/hotspots.csv")[0]["site_id"].clone()
    };
    let last_year = hotspot([1.2, 1.4]);
    assert_ne!(hotspot([1.4, 1.6]), last_year);
    assert!(folder.funded(&[]).iter().any(|row| is_on_alder(row, [1.4, 1.6])));
    assert!(
        folder
            .deciding(&format!("{last_year},,,,defer,,,,,,"))
            .funded(&[])
            .iter()
            .all(|row| !is_on_alder(row, [1.4, 1.6]))
    );
}

#[test]
fn a_place_is_a_stretch_a_road_or_a_point() {
    let folder = county();
    let funded = folder.deciding(",A,0.6,0.8,defer,,,2030,,,").funded(&[]);
    assert!(
        funded.iter().all(|row| !is_on_alder(row, [0.6, 0.8]))
            && funded.iter().any(|row| is_on_alder(row, [0.8, 1.0]))
    );
    assert!(
        folder
            .deciding(",Alder Road,,,REJECT,,,,,,")
            .funded(&[])
            .iter()
            .all(|row| row["route"] != "A" && row["kind"] != "intersection")
    );
    let [lon, lat] = lon_lat([2.0 * MILE + 30.0, 20.0]);
    let funded =
        folder.write("decisions.csv", format!("latitude,longitude,decision\n{lat},{lon},reject")).funded(&[]);
    assert!(funds_hotspot(&funded) && funded.iter().all(|row| row["kind"] != "intersection"));
}

#[test]
fn named_work_is_refused_alone_and_a_later_row_overrules_an_earlier() {
    let folder = county();
    let work = |rows: &str| {
        folder
            .deciding(rows)
            .funded(&[])
            .into_iter()
            .find(|row| is_on_alder(row, HOT))
            .map(|row| row["treatment"].clone())
    };
    assert_says(&work("").unwrap(), &["shoulder_rumble_strips", "centerline_rumble_strips"]);
    for verdict in ["reject", "built"] {
        let rest = work(&format!(",A,0,1.6,{verdict},shoulder_rumble_strips,,,,,")).unwrap();
        assert!(rest.contains("centerline_rumble_strips") && !rest.contains("shoulder_rumble"), "{rest}");
    }
    assert_eq!(work(",A,0,1.6,reject,,,,,,\n,A,0,1.6,require,edge_lines,,,,,").unwrap(), "edge_lines");
    assert_eq!(work(",A,0,1.6,require,edge_lines,,,,,\n,A,0,1.6,built,,,,,,"), None);
    folder.warns(&["treat"], &["decisions.csv, row 2: a later row overrules it"]);
}

#[test]
fn required_work_comes_first_at_the_agencys_cost_or_stops_the_run() {
    let folder = county();
    folder.deciding(",B,0.5,1.0,require,pave_shoulder,\"$48,000\",,,,School bus route");
    let funded = folder.funded(&["--budget", "60k"]);
    let required = funded.iter().find(|row| row["decision"] == "require").unwrap();
    assert_eq!(
        ["from_mp", "to_mp", "first_cost"].map(|column| figure(required, column)),
        [0.5, 1.0, 48_000.0]
    );
    assert!(figure(required, "bc_ratio") < 1.0 && funded.len() > 1);
    assert!(funded.iter().map(|row| figure(row, "first_cost")).sum::<f64>() <= 60_000.0);
    assert_says(&folder.sheet(&required["site_id"]), &["School bus route", "own estimate"]);
    let kept = folder.read("out/program.json");
    folder.fails(
        &["treat", "--budget", "40k"],
        1,
        &["over the budget of $40,000", "decisions.csv, row 2: $48,000"],
    );
    assert_eq!(folder.read("out/program.json"), kept);
}

#[test]
fn a_row_that_cannot_be_followed_is_reported_by_its_number() {
    let folder = county();
    for (row, words) in [
        (",A,0,1,rejcet,,,,,,", "`rejcet`"),
        (",A,0,1,reject,chevorns,,,,,", "`chevrons`"),
        (",A,0,1,require,,lots,,,,", "`lots`"),
        (",A,0,1,require,,12.000,,,,", "thousands"),
    ] {
        folder.deciding(row).fails(&["treat"], 1, &["decisions.csv, row 2", words]);
    }
    folder.deciding(",Z,0,1,reject,,,,,,\ncurve:A:3.500,,,,require,,,,,,");
    folder.warns(&["treat"], &["row 2: the decision matches no site", "row 3: it matches no site"]);
    assert_eq!(folder.problems("unmatched_decision").len(), 1);
    assert!(
        funds_hotspot(&folder.deciding(",A,bridge,church,reject,,,,,,").funded(&[])),
        "it is not taken for the whole road"
    );
}

#[test]
fn an_inventory_says_that_it_carries_no_decision() {
    let folder = county();
    folder.write("visit.csv", "route,from_mp,to_mp,lane_width_ft,status,notes\nA,0,4,11,rejected,closes");
    folder.write("roadrisk.toml", folder.read("roadrisk.toml") + "[[inventory]]\npath = 'visit.csv'");
    folder.warns(&["screen"], &["visit.csv", "`status` or `notes`", "[decisions]"]);
}

#[test]
fn built_work_is_evaluated_as_the_same_layer_of_treated_stretches_is() {
    let folder = Folder::demo();
    folder.write("treated.csv", "route,from_mp,to_mp,install_year\nCR-101,8,12,2021\nCR-103,2,6,2021");
    folder.deciding(
        ",CR-101,8,12,built,chevrons,,2021,,,\n,CR-103,2,6,Built,,,2021,,,\n,CR-102,0,4,reject,,,2021,,,",
    );
    let by_layer = folder.run_json(&["evaluate", "before-after", "--treated", "treated.csv"]);
    assert_eq!(
        folder.run_json(&["evaluate", "before-after", "--set", "decisions.path=decisions.csv"]),
        by_layer
    );
}
