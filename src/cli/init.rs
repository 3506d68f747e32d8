//! `roadrisk init`: a project file for an agency's own layers, or the demo county.

use std::{
    fmt::Write,
    path::{Path, PathBuf},
};

use serde_json::json;

use super::console::{Console, text_table};
use super::{readings_text, shell::shell_word};
use crate::base::error::{Error, Result};
use crate::base::progress::Progress;
use crate::base::words::{counted, whole_miles};
use crate::demo;
use crate::init::{self, Draft, Trial};
use crate::project::PROJECT_FILE;
use crate::write::publish::{Inputs, replace_file};

/// Look at layers and write a commented project file for them
///
/// It tells which file is which layer and which column is which field, turns on what the layers
/// need, and marks each doubtful guess. Numeric severity codes are listed, never guessed.
#[derive(clap::Args)]
pub struct Args {
    /// Files, folders, globs or a database connection
    #[arg(value_name = "PATH", required_unless_present = "demo")]
    paths: Vec<String>,
    /// Write the project file here, or into this folder [default: ./roadrisk.toml]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Replace a project file that is already there
    #[arg(long)]
    force: bool,
    /// Write a made-up county and its project file into DIR
    #[arg(long, value_name = "DIR", conflicts_with_all = ["paths", "out", "force"])]
    demo: Option<PathBuf>,
    /// With --demo: a made-up network of N miles instead, for benchmarks
    #[arg(long, value_name = "N", requires = "demo", conflicts_with = "paths")]
    miles: Option<f64>,
    /// With --demo: another draw of the made-up data
    #[arg(long, value_name = "S", requires = "demo", conflicts_with = "paths")]
    seed: Option<u64>,
}

pub fn run(args: &Args, console: &Console) -> Result<()> {
    if let Some(folder) = &args.demo {
        return write_demo(folder, &demo::Options { miles: args.miles, seed: args.seed }, console);
    }
    let project = match &args.out {
        Some(out) if out.is_dir() || out.extension().is_none() => out.join(PROJECT_FILE),
        Some(out) => out.clone(),
        None => PROJECT_FILE.into(),
    };
    if project.exists() && !args.force {
        return Err(Error::usage(format!("{} is already there", project.display()))
            .remedy("give --force to replace it, or --out FILE to write another"));
    }
    let whole_path = std::path::absolute(&project).map_err(|cause| Error::io("write", &project, &cause))?;
    let folder = whole_path.parent().unwrap_or(&whole_path);
    let draft = console.step("look at the layers", || init::draft(&args.paths, folder))?;
    replace_file(&project, draft.text(), &Inputs::default().with(&args.paths, "a layer"))?;

    let trial = Trial::of(&project, console);
    let layers = draft.blocks.iter().filter(|block| !block.source.is_empty());
    let result = json!({
        "project": project.to_string_lossy(),
        "layers": layers.map(|block| json!({"layer": block.name, "source": block.source})).collect::<Vec<_>>(),
        "doubts": draft
            .doubts()
            .map(|(name, setting)| json!({"setting": name, "value": setting.value, "reason": setting.doubt, "needed": setting.is_needed}))
            .collect::<Vec<_>>(),
        "turned_on": draft
            .settings()
            .filter_map(|(name, setting)| Some(json!({"setting": name, "value": setting.value, "reason": setting.reason.as_ref()?})))
            .collect::<Vec<_>>(),
        "unused": draft.unused,
        "readings": trial.readings,
        "readings_shortfall": trial.shortfall,
    });
    console.result(&result, || summary(&draft, &trial, &project));
    Ok(())
}

fn summary(draft: &Draft, trial: &Trial, project: &Path) -> String {
    let layers = draft.blocks.iter().filter(|block| !block.source.is_empty());
    let rows: Vec<Vec<String>> =
        layers.map(|block| vec![block.name.to_owned(), block.source.clone()]).collect();
    let mut text = format!("Wrote {}\n\n{}", project.display(), text_table(&["layer", "from"], &rows));
    text += &readings_text::tables(&trial.readings);
    text.extend(
        trial.shortfall.iter().map(|cause| format!("\nTables of readings are missing, because {cause}\n")),
    );
    text.push_str("\nTurned on:\n");
    for (name, setting) in draft.settings() {
        if let Some(reason) = &setting.reason {
            let _ = writeln!(text, "  {name} = {}: {reason}", setting.value);
        }
    }
    for (heading, is_needed) in [("Fill in before screening", true), ("Check", false)] {
        let doubts: Vec<_> = draft.doubts().filter(|(_, setting)| setting.is_needed == is_needed).collect();
        if !doubts.is_empty() {
            let _ = writeln!(text, "\n{heading}:");
        }
        for (name, setting) in doubts {
            let _ = writeln!(text, "  {name}: {}", setting.doubt.as_deref().unwrap_or_default());
        }
    }
    if !draft.unused.is_empty() {
        let _ = writeln!(text, "\nNot used:\n  {}", draft.unused.join("\n  "));
    }
    text + "\n" + &next_step(project)
}

fn next_step(project: &Path) -> String {
    match project.display().to_string() {
        path if path == PROJECT_FILE => "Next: roadrisk screen".to_owned(),
        path => format!("Next: roadrisk screen {}", shell_word(&path)),
    }
}

fn write_demo(folder: &Path, options: &demo::Options, console: &Console) -> Result<()> {
    let written = console.step("make up the layers", || demo::write(folder, options))?;
    console.result(&written, || {
        format!(
            "Wrote made-up layers to {}: {} on {}, {}, {} and {}.\n{}",
            folder.display(),
            whole_miles(written.miles),
            counted(written.routes, "route"),
            counted(written.crashes, "crash"),
            counted(written.traffic_lines, "traffic line"),
            counted(written.barriers, "barrier"),
            next_step(&written.project)
        )
    });
    Ok(())
}
