//! `roadrisk.kml`: the places to drive to, for a phone.

use serde_json::{Value, json};

use super::chart::escape_xml;
use super::{publish::OutputFolder, template::render};
use crate::base::error::Result;
use crate::base::ground::{LonLat, directions_to};
use crate::base::words::{counted, printable};
use crate::table::stops::{Stop, Tour};

/// Phone apps refuse a file with many more.
const MOST_OF_A_FOLDER: usize = 500;

pub fn stage(folder: &OutputFolder, tours: &[Tour], title: &str, small_print: &[String]) -> Result<()> {
    let of_tour = |tour: &Tour| json!({"title": tour.title, "stops": Value::from_iter(tour.stops.iter().take(MOST_OF_A_FOLDER).map(placemark))});
    let content = json!({
        "title": title,
        "small_print": Vec::from_iter(small_print.iter().map(|line| escape_xml(line))).join("<br>"),
        "tours": Value::from_iter(tours.iter().map(of_tour)),
    });
    let text = printable(&render(&[("roadrisk.kml", include_str!("roadrisk.kml"))], content)?);
    folder.stage("roadrisk.kml", |out| out.write_all(text.as_bytes()))
}

fn coordinates(points: &[LonLat]) -> String {
    Vec::from_iter(points.iter().map(|[lon, lat]| format!("{lon:.6},{lat:.6}"))).join(" ")
}

fn placemark(stop: &Stop) -> Value {
    let (whereabouts, crashes) =
        (&stop.whereabouts, stop.crashes.map(|count| counted(count as usize, "recorded crash")));
    // Viewers show a description as HTML, so users' text is escaped here, and once more for the XML.
    let lines = [&stop.advice, &crashes, &stop.notes].into_iter().flatten().filter(|line| !line.is_empty());
    let balloon: String = lines.map(|line| escape_xml(line) + "<br>").collect();
    json!({
        "title": format!("{}. {}", stop.rank, whereabouts.description.as_deref().unwrap_or(&stop.site_id)),
        "balloon": format!(r#"{balloon}<a href="{}">Directions</a>"#, escape_xml(&directions_to(whereabouts.place))),
        "site_id": stop.site_id,
        "road": whereabouts.name.as_deref().unwrap_or(&stop.route),
        "point": coordinates(&[whereabouts.place]),
        "line": (stop.line.len() > 1).then(|| coordinates(&stop.line)),
    })
}
