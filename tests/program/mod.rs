//! From the crashes to an application: types, the work that follows from them, decisions, budgets and field files.

mod budgets;
mod crash_types;
mod decisions;
mod field_files;
mod safety_plan;
mod work;

use std::collections::HashMap;

use serde_json::json;

use crate::common::Folder;
use crate::common::network::{MILE, eastward, lon_lat, straight};

type Row = HashMap<String, String>;

/// Two made-up paved roads of four miles, Alder (A) and Birch (B), which cross at their middles.
fn crossroads(settings: &str) -> Folder {
    crossroads_with([900, 600], settings)
}

fn crossroads_with(aadt: [u32; 2], settings: &str) -> Folder {
    let road = |route: &str, name: &str, aadt: u32| json!({"route": route, "name": name, "aadt": aadt, "from_mp": 0, "to_mp": 4, "surface": "asphalt", "speed_mph": 55});
    let folder = Folder::new();
    let birch =
        straight([2.0 * MILE, -2.0 * MILE], [2.0 * MILE, 2.0 * MILE], road("B", "Birch Road", aadt[1]));
    folder.layer("roads", &[eastward(0.0, 4.0, 0.0, road("A", "Alder Road", aadt[0])), birch]);
    folder.project(&format!("[crashes]\npath = 'crashes*.csv'\n{settings}"));
    folder
}

/// Groups of crashes on Alder Road, each with its count, its span of mileposts and its cells under `columns`.
fn crashes(columns: &str, groups: &[(usize, [f64; 2], &str)]) -> String {
    let mut lines = vec![format!("id,year,lon,lat,{columns}")];
    for &(count, [from, to], cells) in groups {
        for step in 0..count {
            let [lon, lat] = lon_lat([MILE * (from + (to - from) * (step as f64 + 0.5) / count as f64), 0.0]);
            lines.push(format!("c{},{},{lon:.7},{lat:.7},{cells}", lines.len(), 2019 + step % 5));
        }
    }
    lines.join("\n")
}

const AT_THE_CROSSING: [f64; 2] = [1.996, 2.004];

impl Folder {
    /// The rows of `treatments.csv`, after `treat` with these flags.
    fn options(&self, flags: &[&str]) -> Vec<Row> {
        self.run(&[&["treat", "--force"], flags].concat());
        self.csv("out/treatments.csv")
    }

    fn funded(&self, flags: &[&str]) -> Vec<Row> {
        self.options(flags).into_iter().filter(|row| row["selected"] == "true").collect()
    }

    /// The sheet that names a site, as HTML.
    fn sheet(&self, site_id: &str) -> String {
        let page = self.read("out/program.html");
        page.split("<article")
            .skip(1)
            .find(|sheet| sheet.contains(site_id))
            .expect(site_id)
            .replace("&amp;", "&")
    }
}

fn figure(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

/// Whether a row is a corridor that shares some of these mileposts of Alder Road.
fn is_on_alder(row: &Row, [from, to]: [f64; 2]) -> bool {
    row["kind"] == "corridor"
        && row["route"] == "A"
        && figure(row, "from_mp") < to - 0.01
        && figure(row, "to_mp") > from + 0.01
}
