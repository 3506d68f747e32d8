//! `roadrisk backtest`.

use std::path::{Path, PathBuf};

use super::console::{Console, text_table};
use super::project_args::{ProjectFlags, screen_and_warn};
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::base::words::{counted, grouped, whole_miles};
use crate::evaluate::backtest::lists::{FactorGroup, Lists, TopTenth};
use crate::evaluate::backtest::quiet_roads::{Group, QuietRoads};
use crate::evaluate::backtest::{self, Backtest, Capture, LEAST_ROUTES, Later, TopShare};
use crate::join::Findings;
use crate::model::high_injury::SeverityBasis;
use crate::write::publish::{Inputs, OutputFolder};
use crate::write::studies::{self, BACKTEST_FILE, BACKTEST_PLOT};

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

pub fn run(args: &Args, console: &Console) -> Result<()> {
    let mut project = args.flags.load(args.project.as_deref())?;
    let measures = backtest::measures(args.measures.iter().chain([&project.settings.rank.by]))?;
    let later = Later::of(
        &crate::screen::join(&project.config()?, &project, console, &mut Findings::default())?,
        args.split,
    )?;
    project.settings.study.years = Some(later.ranked_years);
    let screening = screen_and_warn(&project, console)?;
    let result = console.step("test rankings", || later.test(&screening, &measures))?;
    if result.routes < LEAST_ROUTES {
        console.warn(format_args!(
            "there are no intervals, since resampling needs {LEAST_ROUTES} ranked routes"
        ));
    }
    studies::publish_backtest(&result, &OutputFolder::lock(&project.out, Inputs::of(&project))?)?;
    console.result(&result, || describe(&result, &project.out));
    Ok(())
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
    let hotspots = result.hotspots.as_ref().map_or(String::new(), |top| format!("The top {} by {}, on {:.1} miles, had {} of them: {:.1} times as many a mile as the ranked roads.\n", counted(top.count, "hot spot"), top.by, top.miles, top.later_crashes, top.times_average));
    let header = ["Ranked by", "Top 1%", "Top 5%", "Top 10%", "Top 20%", "At 10%, against cri"];
    format!(
        "Ranked from {first}–{last}: {} on {}, which had {} in {from}–{to}.\n\
         The percentage of those crashes on each ranking's top miles, with 95% intervals:\n\n{}\n{hotspots}\n{}\n{}Saved {} and {BACKTEST_FILE}.",
        whole_miles(result.miles),
        counted(result.routes, "route"),
        counted(result.later_crashes as usize, "crash"),
        text_table(&header, &result.measures.iter().map(row).collect::<Vec<_>>()),
        quiet_roads(&result.quiet_roads),
        lists(&result.lists),
        out.join(BACKTEST_PLOT).display()
    )
}

fn quiet_roads(QuietRoads { ranked, hotspots, set_aside, cannot_know }: &QuietRoads) -> String {
    let groups = [
        ("Ranked, counted as low-volume", &ranked.counted),
        ("  in the top hot spots", &hotspots.counted),
        ("Ranked, not counted", &ranked.uncounted),
        ("  in the top hot spots", &hotspots.uncounted),
        ("Set aside as likely busy", set_aside),
    ];
    let row = |(name, group): (&str, &Group)| {
        let times = group.times_average.map_or(String::new(), |times| grouped(times, 1));
        vec![name.into(), grouped(group.miles, 1), grouped(group.later_crashes.into(), 0), times]
    };
    let rows: Vec<Vec<String>> = groups.into_iter().filter(|(_, group)| group.miles > 0.0).map(row).collect();
    format!(
        "Later crashes that spill over from intersections with busy roads: {}, with {} in the top hot spots. Without those:\n\n{}\n{}\n",
        grouped(ranked.spill_over.into(), 0),
        grouped(hotspots.spill_over.into(), 0),
        text_table(&["Road", "Miles", "Later crashes", "Times the average"], &rows),
        cannot_know.join("\n")
    )
}

fn lists(lists: &Lists) -> String {
    let whole = |number: f64| grouped(number, 0);
    let tenth = |name: &str, top: &Option<TopTenth>| {
        top.as_ref().map(|top| {
            format!(
                "The {} had {}: {} at the top tenth by expected, and {} by past count.\n",
                counted(top.sites, &format!("ranked {name}")),
                counted(top.later_crashes.round() as usize, "later crash"),
                whole(top.by_expected),
                whole(top.by_past_count)
            )
        })
    };
    let high_injury = lists.high_injury.as_ref().map(|network| {
        format!(
            "The high-injury network's {} had {} of {}; a one-mile count of past ones finds {} on as many miles.\n",
            whole_miles(network.miles),
            whole(network.on_network),
            counted(network.later_crashes.round() as usize, if network.basis == SeverityBasis::Severe { "later fatal and serious crash" } else { "later crash" }),
            whole(network.by_past_count)
        )
    });
    let groups = [
        ("miles", &lists.risk_factors.segments),
        ("curves", &lists.risk_factors.curves),
        ("intersections", &lists.risk_factors.intersections),
    ];
    let row = |name: &str, group: &FactorGroup| {
        let rates = [group.later_crashes, group.later_severe]
            .map(|crashes| grouped(100.0 * crashes as f64 / group.size, 1));
        [name.into(), group.risk_factors.to_string(), whole(group.size)].into_iter().chain(rates).collect()
    };
    let rows: Vec<Vec<String>> =
        groups.iter().flat_map(|(name, groups)| groups.iter().map(|group| row(name, group))).collect();
    let table =
        text_table(&["Of", "Risk factors", "Number", "Later crashes per 100", "Severe per 100"], &rows);
    let lines = [tenth("intersection", &lists.intersections), tenth("curve", &lists.curves), high_injury];
    format!("{}\n{table}\n", lines.into_iter().flatten().collect::<String>())
}
