//! `roadrisk explain`.

mod text;

use std::path::PathBuf;

use super::project_args::ProjectFlags;
use crate::base::{console::Console, error::Result};
use crate::score::Explanation;
use crate::treat::options_for;
use crate::write::layers;

/// Show why a segment scored as it did: each factor, its source, its points, its crashes and its treatments
#[derive(clap::Args)]
pub struct Args {
    /// A segment's ID, or any ROUTE:MILEPOST on it
    segment_id: String,
    /// The project file or its folder [default: ./roadrisk.toml]
    project: Option<PathBuf>,
    #[command(flatten)]
    flags: ProjectFlags,
}

/// Screens the project afresh, so the answer never rests on stale results.
pub fn run(args: &Args, console: &Console) -> Result<()> {
    let screening = crate::screen::screen(&args.flags.load(args.project.as_deref())?, console)?;
    let segment = screening.assessment.roads.network.find_segment(&args.segment_id)?;
    let site = screening.segments.sites.get(usize::from(segment).into());
    let answer = text::Answer {
        segment: layers::sites::segments(&screening, 1, move |_| site).as_json(0..1, 1).remove(0),
        explanation: Explanation::of(&screening.assessment, segment),
        treatments: options_for(&screening, segment)?,
    };
    console.result(&answer, || text::describe(&answer, &screening, segment));
    Ok(())
}
