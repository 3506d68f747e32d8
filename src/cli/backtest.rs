//! `roadrisk backtest`.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::project_args::{ProjectFlags, screen_and_warn};
use crate::{
    base::{
        console::{Console, grouped, text_table},
        error::{Error, Result},
    },
    evaluate::backtest::{Capture, LEAST_ROUTES, Outcomes, TopShare},
    project::Project,
    score::{Ranking, Screening, Status},
    screen::screen,
    write::{
        chart::Chart,
        fields::segments::Measure,
        publish::{Inputs, OutputFolder},
    },
};

/// The first is what the others' leads are measured against.
const MEASURES: [&str; 13] = [
    "cri",
    "cri_mile",
    "x_geometry",
    "aadt",
    "crashes",
    "crash_density",
    "crash_rate",
    "epdo_rate",
    "critical_rate_ratio",
    "loss",
    "predicted",
    "expected",
    "excess",
];
const PLOTTED: [&str; 6] = ["expected", "excess", "predicted", "cri", "crash_density", "crash_rate"];
const PLOTTED_SHARE: f64 = 0.301;
const RESULT_FILE: &str = "backtest.json";
const PLOT_FILE: &str = "backtest.svg";

/// Test how well each ranking, made from earlier years, finds the crashes of later ones
#[derive(clap::Args)]
pub struct Args {
    /// The project file or its folder [default: ./roadrisk.toml]
    project: Option<PathBuf>,
    /// Rank on the years before this one, and count crashes from it on
    #[arg(long, value_name = "YEAR")]
    split: u16,
    /// Also test this segment field; repeatable
    #[arg(long = "measure", value_name = "FIELD")]
    measures: Vec<String>,
    #[command(flatten)]
    flags: ProjectFlags,
}

#[derive(Serialize)]
struct Backtest {
    version: u32,
    ranked_years: [u16; 2],
    later_years: [u16; 2],
    miles: f64,
    routes: usize,
    later_crashes: u64,
    measures: Vec<Capture>,
}

pub fn run(args: &Args, console: &Console) -> Result<()> {
    let mut project = args.flags.load(args.project.as_deref())?;
    let mut names = MEASURES.map(String::from).to_vec();
    for name in args.measures.iter().chain([&project.settings.rank.by]) {
        Measure::named(name)
            .map_err(|error| Error { message: format!("`{name}` is no numeric segment field"), ..error })?;
        if !names.contains(name) {
            names.push(name.clone());
        }
    }
    let ([first, last], later) = later_crashes(&project, args.split, console)?;
    project.settings.study.years = Some([first, args.split - 1]);
    let screening = screen_and_warn(&project, console)?;
    let ranked_count = screening.scores.iter().filter(|score| score.status == Status::Ranked).count();
    let outcomes = Outcomes::new(&screening.network, &later, &screening.ranking.order[..ranked_count]);
    if outcomes.crashes == 0 {
        return Err(Error::failed(format!("the ranked roads have no crashes from {} to {last}", args.split))
            .remedy("choose an earlier --split, or raise `study.max_aadt`"));
    }
    if outcomes.routes < LEAST_ROUTES {
        console.warn(format_args!(
            "there are no intervals, since resampling needs {LEAST_ROUTES} ranked routes"
        ));
    }
    let result = Backtest {
        version: 1,
        ranked_years: [first, args.split - 1],
        later_years: [args.split, last],
        miles: outcomes.miles,
        routes: outcomes.routes,
        later_crashes: outcomes.crashes,
        measures: console.step("test rankings", || captures(&screening, &outcomes, &names, ranked_count))?,
    };
    let folder = OutputFolder::lock(&project.out, Inputs::of(&project))?;
    folder.stage(PLOT_FILE, |out| out.write_all(plot(&result, &names[MEASURES.len()..]).as_bytes()))?;
    folder.stage(RESULT_FILE, |out| Ok(serde_json::to_writer_pretty(out, &result)?))?;
    folder.publish(RESULT_FILE)?;
    console.result(&result, || describe(&result, &project.out));
    Ok(())
}

/// The whole period, and each segment's crashes from `split` on.
fn later_crashes(project: &Project, split: u16, console: &Console) -> Result<([u16; 2], Vec<u32>)> {
    // Only the crashes are wanted here, so no model is fitted.
    let mut project = project.clone();
    project.settings.prediction.min_crashes = u32::MAX;
    project.settings.prediction.terms.clear();
    let whole = screen(&project, console)?;
    let is_dated = whole.crashes.rows.iter().any(|crash| crash.year > 0);
    let Some([first, last]) = whole.crashes.years.filter(|_| is_dated) else {
        return Err(Error::usage("a backtest needs crashes with dates")
            .remedy("add a [crashes] layer, and map `date` or `year` under [crashes.fields]"));
    };
    if split <= first || split > last {
        return Err(Error::usage(format!(
            "--split {split} must leave years on both sides, and the period is {first} to {last}"
        ))
        .remedy(format!("choose a year after {first} and no later than {last}, or widen `study.years`")));
    }
    let later =
        |segment| whole.crashes.on(segment..segment + 1).filter(|crash| crash.year >= split).count() as u32;
    Ok(([first, last], (0..whole.scores.len()).map(later).collect()))
}

/// Each measure ranks as `rank.by` would. One that no ranked segment has is passed over.
fn captures(
    screening: &Screening,
    outcomes: &Outcomes,
    names: &[String],
    ranked_count: usize,
) -> Result<Vec<Capture>> {
    let mut captures: Vec<Capture> = Vec::new();
    for name in names {
        let measure = Measure::named(name)?;
        let ranking =
            Ranking::new(&screening.network, &screening.scores, |segment| measure.of(screening, segment));
        if !measure.of(screening, ranking.order[0] as usize).is_nan() {
            captures.push(outcomes.capture(name, &ranking.order[..ranked_count], captures.first()));
        }
    }
    Ok(captures)
}

fn plot(result: &Backtest, asked: &[String]) -> String {
    let ([first, last], [from, to]) = (result.ranked_years, result.later_years);
    let title = format!("Crashes of {from}–{to} on the miles ranked highest from {first}–{last}");
    let chart = Chart::new(&title, "Top share of ranked miles (%)", "Share of later crashes (%)");
    let shown = PLOTTED.into_iter().chain(asked.iter().map(String::as_str));
    let shown = shown.filter_map(|name| result.measures.iter().find(|capture| capture.measure == name));
    let chart = shown.fold(chart, |chart, capture| {
        let points = capture.curve.iter().take_while(|point| point[0] < PLOTTED_SHARE);
        chart.line(&capture.measure, points.map(|point| point.map(|share| 100.0 * share)))
    });
    chart.dashed("chance", [[0.0; 2], [(100.0 * PLOTTED_SHARE).floor(); 2]]).svg()
}

fn describe(result: &Backtest, out: &Path) -> String {
    let cell = |top: &TopShare| {
        let interval =
            top.interval.map_or(String::new(), |[low, high]| format!(" ({low:4.1} to {high:4.1})"));
        format!("{:5.1}{interval}", top.crashes_pct)
    };
    let row = |capture: &Capture| {
        let lead = match capture.top[2].lead_interval {
            Some([low, _]) if low > 0.0 => "better",
            Some([_, high]) if high < 0.0 => "worse",
            Some(_) => "cannot tell",
            None => "",
        };
        [capture.measure.clone()]
            .into_iter()
            .chain(capture.top.iter().map(cell))
            .chain([lead.into()])
            .collect()
    };
    let ([first, last], [from, to]) = (result.ranked_years, result.later_years);
    let header = ["Ranked by", "Top 1%", "Top 5%", "Top 10%", "Top 20%", "At 10%, against cri"];
    format!(
        "Ranked from {first}–{last}: {} miles on {} routes, which had {} crashes in {from}–{to}.\n\
         The percentage of those crashes on each ranking's top miles, with 95% intervals:\n\n{}\nSaved {} and {RESULT_FILE}.",
        grouped(result.miles, 0),
        grouped(result.routes as f64, 0),
        grouped(result.later_crashes as f64, 0),
        text_table(&header, &result.measures.iter().map(row).collect::<Vec<_>>()),
        out.join(PLOT_FILE).display()
    )
}
