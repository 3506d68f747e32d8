//! `roadrisk screen`.

use std::path::PathBuf;

use super::console::{Console, StepTime};
use super::{project_args::ProjectFlags, screen_text};
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::nightly::Fingerprint;
use crate::treat::priced::Priced;
use crate::write::publish::{Inputs, OutputFolder};
use crate::write::summary::Published;
use crate::write::{
    self,
    results::{self, Results},
};

/// Score and rank every segment of a road network, and write the maps and the report
#[derive(clap::Args)]
pub struct Args {
    /// The project file or its folder [default: ./roadrisk.toml; not needed when flags name the layers]
    project: Option<PathBuf>,
    /// Do nothing if the inputs, the settings and the program are as they were for the last results
    #[arg(long)]
    if_changed: bool,
    /// Replace the last results even if a guard finds a layer broken, and compare later runs with this one
    #[arg(long)]
    force: bool,
    /// Add each step's seconds to the --json result
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    flags: ProjectFlags,
}

#[derive(serde::Serialize)]
struct Outcome<'p> {
    #[serde(flatten)]
    published: &'p Published,
    #[serde(skip_serializing_if = "Option::is_none")]
    skipped: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    timings: Option<Vec<StepTime>>,
}

pub fn run(args: &Args, console: &Console) -> Result<()> {
    let project = args.flags.load(args.project.as_deref())?;
    // A misspelt field is refused now, and not after a state has been screened.
    crate::table::chosen::segment_fields(&project.settings)?;
    let folder = OutputFolder::lock(&project.out, Inputs::of(&project))?;
    let terms = write::program::stored_terms(&folder, &project);
    let fingerprint =
        console.step("hash inputs", || Fingerprint::of(&project, terms.iter().flatten().next()));
    if args.if_changed
        && let Some(published) = results::if_current(&folder, &fingerprint)
    {
        let outcome = Outcome { published: &published, skipped: Some(true), timings: None };
        let out = project.out.display();
        console
            .result(&outcome, || format!("Skipped: inputs and settings are unchanged. Results are in {out}"));
        return Ok(());
    }
    let screening = crate::screen::screen(&project.config()?, &project, console)?;
    screening.findings.warnings.iter().for_each(|warning| console.warn(warning));
    let program = terms.and_then(|terms| {
        let priced = terms.and_then(|terms| {
            console.step("price the program", || {
                Priced::of(&screening, project.appraiser(&terms.settings)?, terms.budget)
            })
        });
        let stale =
            "the treatment program in this folder is from before this run, and `roadrisk treat` renews it";
        priced.inspect_err(|cause| console.warn(format_args!("{stale}: {cause}"))).ok()
    });
    program.iter().flat_map(Priced::warnings).for_each(|warning| console.warn(warning));
    let results = Results {
        screening: &screening,
        program: program.as_ref(),
        fingerprint: &fingerprint,
        force: args.force,
        is_for_program: false,
    };
    let published = console.step("write", || results::publish(&results, &folder, console))?;
    let outcome =
        Outcome { published: &published, skipped: None, timings: args.timings.then(|| console.step_times()) };
    console.result(&outcome, || screen_text::describe(&published, &project.out));
    Ok(())
}
