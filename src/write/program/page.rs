//! The program at a glance, then a printable sheet for each project.

use rayon::prelude::*;
use serde_json::{Value, json};

use super::sheet::Sheets;
use crate::rank::Screening;
use crate::sites::decisions::Verdict;
use crate::treat::{priced::Priced, program::CurvePoint, summary::Summary};
use crate::write::chart::Chart;

/// The chart stops at this many times the program's cost, or the program would be a speck in its corner.
const CHART_REACH: f64 = 10.0;

/// What the templates show.
pub fn content(priced @ Priced { appraiser, summary, .. }: &Priced, screening: Option<&Screening>) -> Value {
    let sheets = Sheets::new(priced, screening);
    let projects: Vec<Value> =
        (0..summary.projects).into_par_iter().map(|place| sheets.of_project(place)).collect();
    let is_listed = |decision: Option<&str>| decision.is_some_and(|name| name != Verdict::Require.name());
    let considered =
        summary.decisions.iter().filter(|outcome| is_listed(outcome.decision) || outcome.fault.is_some());
    let mut content = json!({
        "summary": summary,
        "chart": budget_chart(summary),
        "considered": Vec::from_iter(considered),
        "folded": false,
        "about": appraiser.about,
    });
    content["projects"] = projects.into();
    content
}

fn budget_chart(summary: &Summary) -> String {
    let curve = within_reach(&summary.budget_curve, summary.spent);
    let (scale, unit) = match curve.last() {
        Some(last) if last.budget >= 2e6 => (1e6, "millions"),
        _ => (1e3, "thousands"),
    };
    let points = curve.iter().map(|point| [point.budget / scale, point.benefit / scale]);
    let (cost, benefit) = (summary.spent / scale, summary.benefit / scale);
    Chart::new("What each budget buys", &format!("Budget ($ {unit})"), &format!("Benefit ($ {unit})"))
        .sized(520.0, 230.0)
        .line("Best program", points)
        .dashed("This program", [[cost, 0.0], [cost, benefit], [0.0, benefit]])
        .svg()
}

/// As far as the first point beyond the chart's reach. All of it where nothing is spent.
fn within_reach(curve: &[CurvePoint], spent: f64) -> &[CurvePoint] {
    let beyond = curve.iter().position(|point| spent > 0.0 && point.budget >= CHART_REACH * spent);
    beyond.map_or(curve, |last| &curve[..=last])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chart_ends_soon_after_ten_times_the_program() {
        let curve = [0.0, 40.0, 90.0, 120.0, 900.0].map(|budget| CurvePoint { budget, benefit: budget });
        assert_eq!([10.0, 1.0, 500.0, 0.0].map(|spent| within_reach(&curve, spent).len()), [4, 2, 5, 5]);
    }
}
