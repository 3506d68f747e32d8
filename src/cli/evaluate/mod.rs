//! `roadrisk evaluate`.

mod network;
mod text;

use std::path::{Path, PathBuf};

use super::fit::{FormulaArgs, text::warn};
use crate::{
    base::{console::Console, error::Result},
    evaluate::{before_after, cross_section, network::sites::Sites, table::Table},
    project::spf::SpfFile,
    read::read_table,
};
use network::{NetworkArgs, NetworkTable};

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
    /// install_year, aadt, length_mi, crashes. Or a project, with --treated
    #[arg(value_name = "TABLE")]
    input: Option<PathBuf>,
    /// The column of all crashes. Columns named after it, such as crashes_k, are studied too
    #[arg(long, value_name = "COLUMN", default_value = "crashes")]
    count: String,
    /// A further column of crashes to study; repeatable
    #[arg(long = "type", value_name = "COLUMN")]
    types: Vec<String>,
    /// The column of severe crashes, whose share is tested for a shift [default: fatal and injury]
    #[arg(long, value_name = "COLUMN")]
    severe: Option<String>,
    /// A term of the reference sites' model, as in `fit`; repeatable [default: ln(aadt)]
    #[arg(long = "term", value_name = "TERM")]
    terms: Vec<String>,
    /// Use this model file from `fit` instead of fitting one
    #[arg(long, value_name = "FILE", conflicts_with = "terms")]
    model: Option<PathBuf>,
    /// Fit the model to every site's untreated years, as is right when the reference sites are what
    /// was left after the worst were picked [default: when their records show that]
    #[arg(long, conflicts_with = "model", value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pool_before: Option<bool>,
    #[command(flatten)]
    network: NetworkArgs,
}

/// Compare sites that have a feature with like sites that lack it
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    roadrisk evaluate cross-section barriers.csv --variable offset_ft --base 8\n  \
    roadrisk evaluate cross-section roadsides.csv --treatment guardrail --term 'ln(aadt)' --term side_slope")]
struct CrossSectionArgs {
    /// A row for each site, roadside or site-year. Or a project, whose roads are cut into sites
    #[arg(value_name = "TABLE")]
    input: Option<PathBuf>,
    /// A term whose CMFs are wanted, such as offset_ft or 'bins(offset_ft,10,20)'; repeatable
    #[arg(long = "variable", value_name = "TERM")]
    variables: Vec<String>,
    /// The variable's value that has a CMF of one [default: the lowest shown]
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    base: Option<String>,
    /// The variable's values to give CMFs for [default: a spread of those in the table]
    #[arg(long, value_name = "VALUES", value_delimiter = ',', allow_hyphen_values = true)]
    at: Vec<String>,
    /// A yes-or-no column. Treated and untreated sites are weighted to be alike in every --term,
    /// or without one in ln(aadt), whatever the --exposure
    #[arg(long, value_name = "COLUMN")]
    treatment: Option<String>,
    /// The column of periods watched, where the count is of periods with a crash
    #[arg(long, value_name = "COLUMN", requires = "treatment")]
    trials: Option<String>,
    /// A further CMF, as 'guardrail=1,offset_ft=4 vs guardrail=0,offset_ft=15'; repeatable
    #[arg(long = "contrast", value_name = "A vs B")]
    contrasts: Vec<String>,
    #[command(flatten)]
    formula: FormulaArgs,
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
    let mut options = before_after::Options {
        count: args.count.clone(),
        types: args.types.clone(),
        severe: args.severe.clone(),
        terms: args.terms.clone(),
        model: args.model.as_deref().map(SpfFile::read).transpose()?,
        pool_before: args.pool_before,
    };
    let file = args.network.table_file(args.input.as_deref())?;
    let table = if let Some(path) = file {
        Table::from_file(&read_table(path)?)
    } else {
        let NetworkTable { table, is_complete } = args.network.table(args.input.as_deref(), true, console)?;
        options.pool_before = options.pool_before.or(is_complete.then_some(true));
        if options.terms.is_empty() {
            options.terms = Sites::usual_terms(&table);
        }
        table
    };
    let origin = table.origin.clone();
    let study = before_after::study(table, &options)?;
    warn(console, &origin, &study.rows, &study.warnings);
    let repeat = file.is_none().then(|| {
        format!(
            "\nTo repeat this study from its saved table:\n  {}\n",
            command(&origin, &options, args.model.as_deref())
        )
    });
    console.result(&study, || text::before_after(&study) + &repeat.unwrap_or_default());
    Ok(())
}

/// Spells out the terms and pooling that a project implies and a table does not.
fn command(table: &str, options: &before_after::Options, model: Option<&Path>) -> String {
    let flag = |name: &str, value: &str| format!(" --{name} {}", shell_word(value));
    let mut line = format!("roadrisk evaluate before-after {}", shell_word(table));
    line.extend((options.count != "crashes").then(|| flag("count", &options.count)));
    line.extend(options.types.iter().map(|name| flag("type", name)));
    line.extend(options.severe.iter().map(|name| flag("severe", name)));
    if let Some(model) = model {
        return line + &flag("model", &model.to_string_lossy());
    }
    line.extend(options.terms.iter().map(|term| flag("term", term)));
    line.extend(options.pool_before.map(|pool| if pool { " --pool-before" } else { " --pool-before=false" }));
    line
}

fn shell_word(text: &str) -> String {
    let is_plain = text.chars().all(|letter| letter.is_alphanumeric() || "_-./".contains(letter));
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

fn run_cross_section(args: &CrossSectionArgs, console: &Console) -> Result<()> {
    let mut options = cross_section::Options {
        formula: args.formula.formula(),
        treatment: args.treatment.clone(),
        trials: args.trials.clone(),
        variables: args.variables.clone(),
        base: args.base.clone(),
        at: args.at.clone(),
        contrasts: args.contrasts.clone(),
    };
    let table = if let Some(path) = args.network.table_file(args.input.as_deref())? {
        Table::from_file(&read_table(path)?)
    } else {
        let table = args.network.table(args.input.as_deref(), false, console)?.table;
        if options.formula.terms.is_empty() {
            options.formula.terms = Sites::usual_terms(&table);
        }
        if options.treatment.is_none() && args.network.has_treated() {
            options.treatment = Some(before_after::sites::GROUP.into());
        }
        table
    };
    let origin = table.origin.clone();
    let study = cross_section::study(table, options)?;
    warn(console, &origin, &study.rows, &study.warnings);
    console.result(&study, || text::cross_section(&study));
    Ok(())
}
