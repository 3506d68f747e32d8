//! The program at a glance, then a printable sheet for each project.

use rayon::prelude::*;
use serde_json::{Value, json};

use super::sheet::Sheets;
use crate::rank::Screening;
use crate::sites::decisions::Verdict;
use crate::treat::{priced::Priced, summary::Summary};
use crate::write::chart::Chart;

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
    let (scale, unit) = match summary.budget_curve.last() {
        Some(last) if last.budget >= 2e6 => (1e6, "millions"),
        _ => (1e3, "thousands"),
    };
    let points = summary.budget_curve.iter().map(|point| [point.budget / scale, point.benefit / scale]);
    let (cost, benefit) = (summary.spent / scale, summary.benefit / scale);
    Chart::new("What each budget buys", &format!("Budget ($ {unit})"), &format!("Benefit ($ {unit})"))
        .sized(520.0, 230.0)
        .line("Best program", points)
        .dashed("This program", [[cost, 0.0], [cost, benefit], [0.0, benefit]])
        .svg()
}
