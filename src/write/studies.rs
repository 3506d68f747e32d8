//! The files of `backtest`, `fit` and `evaluate`.

use super::{chart::Chart, publish::OutputFolder, spreadsheet::inert};
use crate::base::error::Result;
use crate::evaluate::backtest::{Backtest, MEASURES};
use crate::evaluate::spf::{CureCheck, Spf};
use crate::evaluate::table::Table;

pub const BACKTEST_FILE: &str = "backtest.json";
pub const BACKTEST_PLOT: &str = "backtest.svg";
pub const MODEL_FILE: &str = "spf.toml";
const PLOTTED: [&str; 6] = ["expected", "excess", "predicted", "cri", "crash_density", "crash_rate"];
const PLOTTED_SHARE: f64 = 0.301;
const MOST_PLOTTED_POINTS: usize = 2000;

pub fn publish_backtest(result: &Backtest, folder: &OutputFolder) -> Result<()> {
    folder.stage(BACKTEST_PLOT, |out| out.write_all(plot(result).as_bytes()))?;
    folder.stage_json(BACKTEST_FILE, result)?;
    folder.publish(BACKTEST_FILE)
}

fn plot(result: &Backtest) -> String {
    let ([first, last], [from, to]) = (result.ranked_years, result.later_years);
    let title = format!("Crashes of {from}–{to} on the miles ranked highest from {first}–{last}");
    let chart = Chart::new(&title, "Top share of ranked miles (%)", "Share of later crashes (%)");
    let asked = result
        .measures
        .iter()
        .map(|capture| capture.measure.as_str())
        .filter(|name| !MEASURES.contains(name));
    let shown = PLOTTED.into_iter().chain(asked);
    let shown = shown.filter_map(|name| result.measures.iter().find(|capture| capture.measure == name));
    let chart = shown.fold(chart, |chart, capture| {
        let points = capture.curve.iter().take_while(|point| point[0] < PLOTTED_SHARE);
        chart.line(&capture.measure, points.map(|point| point.map(|share| 100.0 * share)))
    });
    chart.dashed("chance", [[0.0; 2], [(100.0 * PLOTTED_SHARE).floor(); 2]]).svg()
}

pub fn publish_model(model: &Spf, source: &str, folder: &OutputFolder) -> Result<()> {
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

pub fn csv_of(table: &Table) -> std::io::Result<Vec<u8>> {
    let mut csv = csv::Writer::from_writer(Vec::new());
    csv.write_record(table.frame.names())?;
    for row in 0..table.frame.row_count() {
        csv.write_record(table.frame.columns.iter().map(|column| inert(&column.label(row)).into_owned()))?;
    }
    csv.into_inner().map_err(csv::IntoInnerError::into_error)
}
