//! `roadrisk evaluate`.

mod flags;
mod network;
mod text;

use std::path::{Path, PathBuf};

use super::console::Console;
use super::fit::text::warn;
use super::shell::shell_word;
use crate::base::error::Result;
use crate::evaluate::{before_after, columns, cross_section, network::sites::Sites, table::Table};
use crate::project::read_toml;
use crate::read::read_table;
use crate::settings::spf::SpfFile;
use flags::{BeforeAfterFlags, CrossSectionFlags};
use network::NetworkArgs;

/// Estimate a treatment's crash modification factor (CMF)
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    design: Design,
}

#[derive(clap::Subcommand)]
enum Design {
    BeforeAfter(BeforeAfterArgs),
    CrossSection(CrossSectionArgs),
}

/// Compare treated sites' crashes with those expected without treatment
#[derive(clap::Args)]
struct BeforeAfterArgs {
    /// A row for each site and year: site_id, year, group (treated, comparison or reference),
    /// install_year, aadt, length_mi, crashes. Or a project, with --treated or with work that its decisions mark as built
    #[arg(value_name = "TABLE")]
    input: Option<PathBuf>,
    #[command(flatten)]
    flags: BeforeAfterFlags,
    #[command(flatten)]
    network: NetworkArgs,
}

/// Compare sites that have a feature with like sites that lack it
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    roadrisk evaluate cross-section barriers.csv --variable offset_ft --base 8\n  \
    roadrisk evaluate cross-section roadsides.csv --treatment guardrail --term \"ln(aadt)\" --term side_slope")]
struct CrossSectionArgs {
    /// A row for each site, roadside or site-year. Or a project, whose roads are cut into sites
    #[arg(value_name = "TABLE")]
    input: Option<PathBuf>,
    #[command(flatten)]
    flags: CrossSectionFlags,
    #[command(flatten)]
    network: NetworkArgs,
}

pub fn run(args: &Args, console: &Console) -> Result<()> {
    match &args.design {
        Design::BeforeAfter(args) => run_before_after(args, console),
        Design::CrossSection(args) => run_cross_section(args, console),
    }
}

fn run_before_after(args: &BeforeAfterArgs, console: &Console) -> Result<()> {
    let mut options = args.flags.options();
    let model_file = args.flags.model.as_deref();
    let model = model_file.map(|path| SpfFile::parse(&read_toml(path)?)).transpose()?;
    let file = args.network.table_file(args.input.as_deref())?;
    let table = if let Some(path) = file {
        Table::from_file(&read_table(path)?)
    } else {
        let (table, is_complete) = args.network.table(args.input.as_deref(), true, console)?;
        options.pool_before = options.pool_before.or(is_complete.then_some(true));
        if options.terms.is_empty() {
            options.terms = Sites::usual_terms(&table);
        }
        table
    };
    let origin = table.origin.clone();
    let study = before_after::study(table, &options, model.as_ref())?;
    warn(console, &origin, &study.rows, &study.warnings);
    let repeat = file.is_none().then(|| {
        format!(
            "\nTo repeat this study from its saved table:\n  {}\n",
            command(&origin, &options, model_file)
        )
    });
    console.result(&study, || text::before_after(&study) + &repeat.unwrap_or_default());
    Ok(())
}

/// Spells out the terms and pooling that a project implies and a table does not.
fn command(table: &str, options: &before_after::Options, model_file: Option<&Path>) -> String {
    let flag = |name: &str, value: &str| format!(" --{name} {}", shell_word(value));
    let mut line = format!("roadrisk evaluate before-after {}", shell_word(table));
    line.extend((options.count != "crashes").then(|| flag("count", &options.count)));
    line.extend(options.types.iter().map(|name| flag("type", name)));
    line.extend(options.severe.iter().map(|name| flag("severe", name)));
    if let Some(model) = model_file {
        return line + &flag("model", &model.to_string_lossy());
    }
    line.extend(options.terms.iter().map(|term| flag("term", term)));
    line.extend(options.pool_before.map(|pool| if pool { " --pool-before" } else { " --pool-before=false" }));
    line
}

fn run_cross_section(args: &CrossSectionArgs, console: &Console) -> Result<()> {
    let mut options = args.flags.options();
    let table = if let Some(path) = args.network.table_file(args.input.as_deref())? {
        Table::from_file(&read_table(path)?)
    } else {
        let table = args.network.table(args.input.as_deref(), false, console)?.0;
        if options.formula.terms.is_empty() {
            options.formula.terms = Sites::usual_terms(&table);
        }
        if options.treatment.is_none() && args.network.treated.is_some() {
            options.treatment = Some(columns::GROUP.into());
        }
        table
    };
    let origin = table.origin.clone();
    let study = cross_section::study(table, options)?;
    warn(console, &origin, &study.rows, &study.warnings);
    console.result(&study, || text::cross_section(&study));
    Ok(())
}
