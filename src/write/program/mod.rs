//! What `treat` writes: every option, the program on the map, and the project sheets.

mod fields;
mod page;

use std::fs;

use super::{csv, maps, publish::OutputFolder, summary::restage_hashes};
use crate::{
    base::error::Result,
    treat::{appraise::Appraiser, program::Program, summary::Summary},
};
use fields::Rows;

const REPORT: &str = "report.html";
const SUMMARY: &str = "program.json";

/// Replaces the files of the last program in `folder`.
pub fn publish(
    folder: &OutputFolder,
    program: &Program,
    appraiser: &Appraiser,
    summary: &Summary,
) -> Result<()> {
    let rows = Rows::new(program, appraiser);
    folder.stage("treatments.csv", |out| csv::write(&rows.every_option(), out))?;
    let layer = rows.selected();
    maps::stage_layer_files(folder, &[&layer], true)?;
    let content = page::Content::new(program, appraiser, summary);
    let page = content.page()?;
    folder.stage("program.html", |out| out.write_all(page.as_bytes()))?;
    let report = fs::read_to_string(folder.path(REPORT)).unwrap_or_default();
    if let Some(report) = content.in_report(&report)? {
        folder.stage(REPORT, |out| out.write_all(report.as_bytes()))?;
    }
    folder.stage(SUMMARY, |out| {
        serde_json::to_writer_pretty(&mut *out, summary)?;
        out.write_all(b"\n")
    })?;
    maps::stage_package_with(folder, &layer)?;
    restage_hashes(folder)?;
    folder.publish(SUMMARY)
}
