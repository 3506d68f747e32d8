//! `roadrisk treat`: countermeasures, benefit-cost, and the best program for a budget.

use std::path::{Path, PathBuf};

use super::project_args::{ProjectFlags, screen_and_warn};
use super::{console::Console, treat_text};
use crate::base::error::Result;

use crate::base::progress::Progress;
use crate::base::words::parse_dollars;
use crate::join::assemble::read_decisions;
use crate::nightly::Fingerprint;
use crate::project::{Project, paths};
use crate::read::read_table;
use crate::sites::decisions::Decision;
use crate::treat::appraise::Appraiser;
use crate::treat::priced::{Priced, Terms};
use crate::treat::screened;
use crate::treat::site::Facts;
use crate::treat::site_table;

use crate::write::publish::{Inputs, OutputFolder};
use crate::write::{
    program,
    results::{self, Results},
    summary::Published,
};

const WORDS_SHOWN: usize = 10;

/// Price countermeasures at curves, corridors, intersections and medians, and choose the best program for a budget
#[derive(clap::Args)]
pub struct Args {
    /// The project file or its folder [default: ./roadrisk.toml]
    project: Option<PathBuf>,
    /// The most to spend, as in 250000, 250k or 5M [default: fund all that pays]
    #[arg(long, value_name = "DOLLARS", value_parser = parse_dollars, allow_negative_numbers = true)]
    budget: Option<f64>,
    /// Lay this catalog over the built-in one
    #[arg(long, value_name = "FILE")]
    catalogue: Option<PathBuf>,
    /// Price the sites in this table in place of the network's
    #[arg(long, value_name = "TABLE", conflicts_with_all = ["roads", "crashes", "aadt", "barriers"])]
    sites: Option<PathBuf>,
    /// Replace the last results even if a guard finds a layer broken, as for `screen`
    #[arg(long, conflicts_with = "sites")]
    force: bool,
    #[command(flatten)]
    flags: ProjectFlags,
}

pub fn run(args: &Args, console: &Console) -> Result<()> {
    let mut request = args.flags.request(args.project.as_deref(), args.sites.is_some());
    let mut terms = Terms { budget: args.budget, settings: Project::load(&request)?.settings.treat };
    // The terms are the program's alone, so the screening is the one that `screen` would make.
    request.assignments.retain(|assignment| !assignment.trim_start().starts_with("treat."));
    let project = Project::load(&request)?;
    if let Some(path) = &args.catalogue {
        terms.settings.catalogue = Some(paths::for_project(path, &project.folder)?);
    }
    if args.sites.is_none() {
        screened::check_study(&project.settings.study)?;
        crate::table::chosen::segment_fields(&project.settings)?;
    }
    let appraiser = project.appraiser(&terms.settings)?;
    let inputs =
        Inputs::of(&project).with(&args.sites, "the table of sites").with(&args.catalogue, "the catalog");
    let folder = OutputFolder::lock(&project.out, inputs)?;
    let priced = match &args.sites {
        Some(table) => from_table(table, &project, appraiser, args.budget, &folder, console)?,
        None => with_screening(&project, &terms, appraiser, args.force, &folder, console)?,
    };
    console.result(&priced.summary, || treat_text::describe(&priced, &project.out));
    Ok(())
}

/// The program is published with the screening that it was priced from, under the same guards.
fn with_screening(
    project: &Project,
    terms: &Terms,
    appraiser: Appraiser,
    force: bool,
    folder: &OutputFolder,
    console: &Console,
) -> Result<Priced> {
    let fingerprint = &console.step("hash inputs", || Fingerprint::of(project, Some(terms)));
    let screening = &screen_and_warn(project, console)?;
    warn_of_unknown([&screened::installed(&screening.assessment.roads)], &appraiser, console);
    let priced = console.step("price the program", || Priced::of(screening, appraiser, terms.budget))?;
    priced.warnings().for_each(|warning| console.warn(warning));
    let results = Results { screening, program: Some(&priced), fingerprint, force, is_for_program: true };
    console.step("write", || results::publish(&results, folder, console))?;
    Ok(priced)
}

fn from_table(
    path: &Path,
    project: &Project,
    appraiser: Appraiser,
    budget: Option<f64>,
    folder: &OutputFolder,
    console: &Console,
) -> Result<Priced> {
    let decisions = read_decisions(project.settings.decisions.as_ref(), project)?
        .map(|input| Decision::all_of(&input.layer));
    let decisions = decisions.transpose()?.into_iter().flatten().map(Into::into).collect();
    let (candidates, basis) =
        site_table::candidates(&read_table(path)?, &appraiser, &project.settings.curves, decisions)?;
    warn_of_unknown(candidates.iter().map(|candidate| &candidate.site.facts), &appraiser, console);
    for candidate in candidates.iter().filter(|candidate| candidate.packages.is_empty()) {
        console.warn(format_args!("no treatment fits site `{}`", candidate.site.id));
    }
    let priced = console.step("choose the program", || Priced::new(appraiser, candidates, basis, budget))?;
    priced.warnings().for_each(|warning| console.warn(warning));
    console.step("write", || program::publish_alone(folder, &priced))?;
    if Published::read(folder).is_some_and(|screening| screening.outputs.contains_key(program::SUMMARY)) {
        console.warn("the report and maps in this folder still show the network's program; `roadrisk screen` takes it out, and `--out` keeps the two apart");
    }
    Ok(priced)
}

fn warn_of_unknown<'a>(facts: impl IntoIterator<Item = &'a Facts>, appraiser: &Appraiser, console: &Console) {
    for word in appraiser.catalogue.unknown_words(facts).into_iter().take(WORDS_SHOWN) {
        let meant = appraiser.catalogue.nearest(word);
        console.warn(format_args!(
            "`treatments` lists `{word}`, which is not in the catalog and rules nothing out; did you mean `{meant}`?"
        ));
    }
}
