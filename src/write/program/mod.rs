//! What `treat` writes: every option, the program on the map, and the project sheets.

mod fields;
mod page;

use super::template;
use super::{csv, maps, publish::OutputFolder, report, summary::restage_hashes};
use crate::base::error::Result;
use crate::treat::{appraise::Appraiser, program::Program, summary::Summary};
use fields::Rows;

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
    maps::stage_layer_files(folder, std::slice::from_ref(&layer), true)?;
    let content = page::content(program, appraiser, summary);
    let page = template::render(
        &[("program.html", include_str!("program.html")), report::PROGRAM_SECTION],
        &content,
    )?;
    folder.stage("program.html", |out| out.write_all(page.as_bytes()))?;
    report::restage_with_program(folder, content)?;
    folder.stage_json(SUMMARY, summary)?;
    maps::stage_package_with(folder, &layer)?;
    restage_hashes(folder)?;
    folder.publish(SUMMARY)
}
