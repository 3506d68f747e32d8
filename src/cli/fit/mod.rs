//! `roadrisk fit`.

pub mod text;

use std::path::{Path, PathBuf};

use super::project_args::{ProjectFlags, screen_and_warn};
use crate::{
    base::{
        console::Console,
        error::{Error, Result},
    },
    evaluate::{
        count_model::Formula,
        network,
        spf::{self, CureCheck, Spf},
        table::Table,
    },
    project::Project,
    read::read_table,
    write::{
        chart::Chart,
        publish::{Inputs, OutputFolder},
    },
};

const MODEL_FILE: &str = "spf.toml";
const MOST_PLOTTED_POINTS: usize = 2000;

/// Fit a safety performance function by negative binomial regression
#[derive(clap::Args)]
#[command(after_help = "Example:\n  roadrisk fit sites.csv --count crashes --exposure length_mi \
                        --term 'ln(aadt)' --term terrain --out model")]
pub struct Args {
    /// A CSV file or workbook with a row for each site or site-year; or a project file or its folder,
    /// to fit its low-volume roads [default: ./roadrisk.toml]
    #[arg(value_name = "TABLE")]
    input: Option<PathBuf>,
    #[command(flatten)]
    formula: FormulaArgs,
    /// The column that calibration factors are computed by [default: year, if there is one]
    #[arg(long, value_name = "COLUMN")]
    year: Option<String>,
    #[command(flatten)]
    flags: ProjectFlags,
}

#[derive(clap::Args)]
pub struct FormulaArgs {
    /// The column of crash counts
    #[arg(long, value_name = "COLUMN", default_value = "crashes")]
    count: String,
    /// A column that crashes are proportional to; repeatable [default: length_mi and years, where present]
    #[arg(long, value_name = "COLUMN")]
    exposure: Vec<String>,
    /// A term: COLUMN, 'ln(COLUMN)', 'ln(1+COLUMN)', 'category(COLUMN)', 'bins(COLUMN,10,20)' or 'A*B';
    /// repeatable [default without --exposure: ln(aadt)]
    #[arg(long = "term", value_name = "TERM")]
    terms: Vec<String>,
    /// The column that names each row's site, so that intervals allow for a site's rows being alike
    #[arg(long, value_name = "COLUMN")]
    site: Option<String>,
}

impl FormulaArgs {
    pub fn formula(&self) -> Formula {
        Formula {
            count: self.count.clone(),
            exposure: self.exposure.clone(),
            terms: self.terms.clone(),
            site: self.site.clone(),
        }
    }
}

/// `input`, unless it names a project.
pub fn table_file(input: Option<&Path>) -> Option<&Path> {
    input.filter(|path| {
        !path.is_dir() && !path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"))
    })
}

fn fit_table(args: &Args, path: &Path, console: &Console) -> Result<Spf> {
    let table = Table::from_file(&read_table(path)?);
    let formula = args.formula.formula().with_defaults(&table);
    let year = args.year.as_deref().or(table.numbers("year").is_ok().then_some("year"));
    let origin = table.origin.clone();
    let model = spf::fit(table, formula, year)?;
    text::warn(console, &origin, &model.rows, &model.warnings);
    Ok(model)
}

fn fit_network(args: &Args, mut project: Project, console: &Console) -> Result<Spf> {
    let formula = &args.formula;
    if formula.count != "crashes"
        || !formula.exposure.is_empty()
        || formula.site.is_some()
        || args.year.is_some()
    {
        return Err(Error::usage(
            "--count, --exposure, --site and --year go with a table, not with a project",
        )
        .remedy(
            "name the table; on a project, choose crashes with `study.severities` or `study.crash_types`",
        ));
    }
    let settings = &mut project.settings;
    settings.prediction.min_crashes = 0;
    if !formula.terms.is_empty() {
        settings.prediction.terms.clone_from(&formula.terms);
    }
    network::spf::fitted(&screen_and_warn(&project, console)?)
}

pub fn run(args: &Args, console: &Console) -> Result<()> {
    let (model, source, out, inputs) = if let Some(path) = table_file(args.input.as_deref()) {
        (
            fit_table(args, path, console)?,
            path.file_name().unwrap_or_default().to_string_lossy(),
            args.flags.out.clone(),
            Inputs::default().with([path], "the table"),
        )
    } else {
        let mut project = args.flags.load(args.input.as_deref())?;
        // The model is fitted afresh, so the last one is no input.
        project.settings.model.spf = None;
        let (out, inputs) = (project.out.clone(), Inputs::of(&project));
        (fit_network(args, project, console)?, "the project's low-volume roads".into(), Some(out), inputs)
    };
    let saved = match &out {
        Some(dir) => {
            save(&model, &source, &OutputFolder::lock(dir, inputs)?)?;
            format!("Saved {} and the CURE plots beside it.", dir.join(MODEL_FILE).display())
        }
        None => "Add --out DIR to save the model and its CURE plots.".into(),
    };
    console.result(&model, || format!("{}\n{saved}", text::model(&model)));
    Ok(())
}

fn save(model: &Spf, source: &str, folder: &OutputFolder) -> Result<()> {
    let mut names = Vec::new();
    for check in &model.cure {
        let mut name = check.variable.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        while names.contains(&name) {
            name.push('_');
        }
        folder.stage(&format!("cure-{name}.svg"), |out| out.write_all(cure_plot(check).as_bytes()))?;
        names.push(name);
    }
    folder.stage(MODEL_FILE, |out| out.write_all(model.model_file(source).to_toml().as_bytes()))?;
    folder.publish(MODEL_FILE)
}

fn cure_plot(check: &CureCheck) -> String {
    let all = &check.walk.points;
    let points = || all.iter().step_by(all.len().div_ceil(MOST_PLOTTED_POINTS)).chain(all.last());
    let title = format!("Cumulative residuals by {}", check.variable);
    Chart::new(&title, &check.variable, "Observed less predicted crashes, summed")
        .band("95% limits", points().map(|point| [point.value, -point.limit, point.limit]))
        .line("Cumulative residual", points().map(|point| [point.value, point.cumulative]))
        .svg()
}
