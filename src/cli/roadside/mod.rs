//! `roadrisk roadside`: compares roadside designs.

mod text;

use std::path::{Path, PathBuf};

use super::project_args::{ProjectFlags, screen_and_warn};
use crate::base::console::Console;
use crate::base::error::{Error, Result};
use crate::score::Assessment;
use crate::treat::roadside::{self, draft};
use crate::write;
use crate::write::publish::{Inputs, replace_file};

/// Compare roadside designs with the encroachment model
#[derive(clap::Args)]
#[command(
    mut_arg("out", |out| out.help("Write the plan drawing, and any sweep's table and plots, here")),
    mut_args(|arg| match arg.get_id().as_str() {
        "roads" | "crashes" | "aadt" | "barriers" | "set" => arg.requires("segment"),
        _ => arg,
    })
)]
pub struct Args {
    /// The site file: a road and its alternatives, in TOML
    site: PathBuf,
    /// First write the site file for this segment of a project, from its barriers, objects and slopes
    #[arg(long, value_name = "SEGMENT_ID")]
    segment: Option<String>,
    /// The project file or its folder, for --segment [default: ./roadrisk.toml]
    #[arg(long, value_name = "FILE", requires = "segment")]
    project: Option<PathBuf>,
    #[command(flatten)]
    flags: ProjectFlags,
}

pub fn run(args: &Args, console: &Console) -> Result<()> {
    let mut closing = String::new();
    if let Some(id) = &args.segment {
        write_site(args, id, &args.site, console)?;
        closing = format!("Wrote {}. Correct its stand-ins and run it again.\n", args.site.display());
    }
    let outcome = console.step("compare designs", || roadside::analyse(&args.site))?;
    closing += &match &args.flags.out {
        Some(folder) => {
            format!("Wrote {} in {}", write::roadside::write(&outcome, folder)?.join(", "), folder.display())
        }
        None => "Add --out DIR for the drawings.".into(),
    };
    console.result(&outcome, || format!("{}\n{closing}", text::summary(&outcome)));
    Ok(())
}

fn write_site(args: &Args, id: &str, path: &Path, console: &Console) -> Result<()> {
    if path.exists() {
        return Err(Error::guard(format!("{} already exists", path.display()))
            .remedy("name a new site file, or leave out --segment to run this one"));
    }
    let Assessment { project, roads, .. } =
        screen_and_warn(&args.flags.load(args.project.as_deref())?, console)?.assessment;
    let text = draft::site_file(&roads, roads.network.find_segment(id)?).ok_or_else(|| {
        Error::failed(format!("segment {id} has no traffic count"))
            .remedy("give one with --set defaults.aadt=NUMBER")
    })?;
    replace_file(path, text, &Inputs::of(&project))
}
