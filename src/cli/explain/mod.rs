//! `roadrisk explain`.

mod text;

use std::path::PathBuf;

use serde::Serialize;
use serde_json::{Map, Value};

use super::project_args::ProjectFlags;
use crate::{
    base::{console::Console, error::Result},
    score::Explanation,
    treat::{options_for, screened::SegmentOption},
    write::{fields::segments, summary::row_as_json},
};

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

#[derive(Serialize)]
struct Answer {
    /// The segment's output fields.
    segment: Map<String, Value>,
    #[serde(flatten)]
    explanation: Explanation,
    /// By falling net benefit.
    treatments: Vec<SegmentOption>,
}

/// Screens the project afresh, so the answer never rests on stale results.
pub fn run(args: &Args, console: &Console) -> Result<()> {
    let screening = crate::screen::screen(&args.flags.load(args.project.as_deref())?, console)?;
    let segment = screening.network.find_segment(&args.segment_id)?;
    let mut layer = segments::layer(&screening);
    layer.items = vec![segment as u32].into();
    let answer = Answer {
        segment: row_as_json(&layer, 0),
        explanation: Explanation::of(&screening, segment),
        treatments: options_for(&screening, segment)?,
    };
    console.result(&answer, || text::describe(&answer, &screening, segment));
    Ok(())
}
