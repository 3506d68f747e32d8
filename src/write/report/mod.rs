//! `report.html`: a report for a board or a grant, with no script and nothing to fetch.

mod content;
mod corridor;
pub mod location_map;
mod map;
mod safety_plan;

use serde_json::Value;

use super::{publish::OutputFolder, template::render};
use crate::base::error::Result;
pub use content::content;

const FILE_NAME: &str = "report.html";

/// What `program.html` shares with the report.
pub const SHARED_TEMPLATES: [(&str, &str); 8] = [
    ("head.html", include_str!("head.html")),
    ("style.css", include_str!("style.css")),
    ("paper.css", include_str!("paper.css")),
    ("byline.html", include_str!("byline.html")),
    ("contents.html", include_str!("contents.html")),
    ("section.html", include_str!("program.html")),
    ("sheet.html", include_str!("sheet.html")),
    ("notice.html", include_str!("notice.html")),
];
const TEMPLATES: [(&str, &str); 14] = [
    ("page.html", include_str!("page.html")),
    ("board.html", include_str!("board.html")),
    ("crashes.html", include_str!("crashes.html")),
    ("hotspots.html", include_str!("hotspots.html")),
    ("count_first.html", include_str!("count_first.html")),
    ("suspects.html", include_str!("suspects.html")),
    ("referrals.html", include_str!("referrals.html")),
    ("lists.html", include_str!("lists.html")),
    ("roadside.html", include_str!("roadside.html")),
    ("systemic.html", include_str!("systemic.html")),
    ("evidence.html", include_str!("evidence.html")),
    ("readings.html", include_str!("readings.html")),
    ("areas.html", include_str!("areas.html")),
    ("changes.html", include_str!("changes.html")),
];

pub fn stage(folder: &OutputFolder, content: &Value) -> Result<()> {
    let page = render(&[&TEMPLATES[..], &SHARED_TEMPLATES].concat(), content)?;
    folder.stage(FILE_NAME, |out| out.write_all(page.as_bytes()))
}
