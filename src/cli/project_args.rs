//! The flags of every command that reads a project.

use std::path::{Path, PathBuf};

use crate::{
    base::{
        console::{Console, grouped},
        error::Result,
    },
    join::crashes::Status,
    project::{Project, Request},
    score::Screening,
};

#[derive(clap::Args)]
#[command(next_help_heading = "Project")]
pub struct ProjectFlags {
    /// Read the centerlines from this file or glob
    #[arg(long, value_name = "PATH")]
    roads: Option<String>,
    /// Read the crashes from this file or glob
    #[arg(long, value_name = "PATH")]
    crashes: Option<String>,
    /// Read the traffic counts from this file or glob
    #[arg(long, value_name = "PATH")]
    aadt: Option<String>,
    /// Read the barriers from this file or glob
    #[arg(long, value_name = "PATH")]
    barriers: Option<String>,
    /// Write results here [default: `out` beside the project file]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Change any setting, as in study.max_aadt=2000; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

impl ProjectFlags {
    /// `file` is the project file or its folder.
    pub fn load(&self, file: Option<&Path>) -> Result<Project> {
        Project::load(&self.request(file))
    }

    /// For a command that works from a table, and so needs no layers.
    pub fn load_settings(&self, file: Option<&Path>) -> Result<Project> {
        Project::load(&Request { settings_only: true, ..self.request(file) })
    }

    fn request(&self, file: Option<&Path>) -> Request {
        let layers = [
            ("roads", &self.roads),
            ("crashes", &self.crashes),
            ("aadt", &self.aadt),
            ("barriers", &self.barriers),
        ];
        Request {
            file: file.map(Path::to_owned),
            layer_paths: layers
                .into_iter()
                .filter_map(|(layer, path)| Some((layer, path.clone()?)))
                .collect(),
            assignments: self.set.clone(),
            out: self.out.clone(),
            settings_only: false,
        }
    }
}

/// Screens a project in memory and shows its warnings, with one for crashes that were lost.
pub fn screen_and_warn(project: &Project, console: &Console) -> Result<Screening> {
    let screening = crate::screen::screen(project, console)?;
    screening.findings.warnings.iter().for_each(|warning| console.warn(warning));
    let counts = screening.crashes.status_counts();
    let unplaced = [
        Status::TooFar,
        Status::NoLocation,
        Status::UnknownRoute,
        Status::MilepostOffRoute,
        Status::Unreadable,
    ];
    let placed = counts[Status::Matched as usize];
    let lost: usize = unplaced.iter().map(|&status| counts[status as usize]).sum();
    if lost * 10 > placed + lost {
        let [lost, all] = [lost, placed + lost].map(|count| grouped(count as f64, 0));
        console.warn(format_args!(
            "{lost} of {all} crashes could not be placed and are left out; `roadrisk screen` lists them"
        ));
    }
    Ok(screening)
}
