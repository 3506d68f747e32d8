//! What `roadrisk treat` prints.

use std::path::Path;

use super::console::text_table;
use crate::base::words::{counted, grouped, money};
use crate::settings::treatment::BudgetBasis;
use crate::sites::decisions::Verdict;
use crate::treat::summary::{Part, Summary};
use crate::treat::{package::Package, priced::Priced, site::Site};

const PROJECTS_SHOWN: usize = 10;

pub fn describe(Priced { program, appraiser, summary, .. }: &Priced, out: &Path) -> String {
    let beside = if summary.basis.from_table { "" } else { ", with the screening that they rest on" };
    let files =
        format!("Wrote treatments.csv, program.geojson and program.html in {}{beside}", out.display());
    let Some(totals) = totals(summary) else {
        let limit = if summary.budget.is_some() { " within the budget" } else { "" };
        return format!(
            "No treatment pays{limit} at any of {}.\n{}{files}",
            counted(summary.sites, "site"),
            open_matters(summary)
        );
    };
    let row = |(site, package): (&Site, &Package)| {
        let (cost, ratio) = (money(package.charge(summary.budget_basis)), grouped(package.bc_ratio(), 1));
        vec![
            site.id.clone(),
            grouped(site.length_mi, 2),
            cost,
            ratio,
            package.readiness().into(),
            appraiser.name(package),
        ]
    };
    let rows = Vec::from_iter(program.chosen().take(PROJECTS_SHOWN).map(row));
    let table = text_table(&["Site", "Miles", "Cost", "B/C", "Readiness", "Work"], &rows);
    format!("{totals}{}{}\n\n{table}\n{files}", open_matters(summary), choice(summary))
}

/// `None` for an empty program.
fn totals(summary: &Summary) -> Option<String> {
    let (ratio, range, is_by_life) =
        (summary.bc_ratio?, summary.range?, summary.budget_basis == BudgetBasis::Life);
    let between = |[low, high]: [f64; 2], decimals| {
        format!("{} to {}", grouped(low, decimals), grouped(high, decimals))
    };
    let (ratios, saved) = (between(range.bc_ratio, 1), between(range.crashes_saved, 2));
    let part = |part: &Part| {
        let ratio = part.bc_ratio.map(|ratio| format!(", {} to 1", grouped(ratio, 1))).unwrap_or_default();
        format!(
            "{}, {}{ratio}",
            counted(part.projects, "project"),
            money(if is_by_life { part.cost } else { part.first_cost })
        )
    };
    let shares = summary.grant.zip(summary.local_match).map(|(grant, local)| {
        format!("{} to apply for, and a local match of {}", money(grant), money(local))
    });
    let lines = [
        (
            "Cost",
            Some(format!(
                "{} to build, and {} with renewals",
                money(summary.first_cost),
                money(summary.cost)
            )),
        ),
        ("Shares", shares),
        ("Benefit", Some(money(summary.benefit))),
        (
            "Ratio",
            Some(format!(
                "{} to 1, likely {ratios}; {} if a death is valued as a serious injury",
                grouped(ratio, 1),
                grouped(summary.bc_ratio_k_as_a?, 1)
            )),
        ),
        (
            "",
            summary
                .bc_ratio_recorded
                .map(|ratio| format!("{} to 1 on recorded crashes alone", grouped(ratio, 1))),
        ),
        (
            "Prevented",
            Some(format!(
                "{} crashes a year, likely {saved}; {} of them fatal or serious",
                grouped(summary.crashes_saved, 2),
                grouped(summary.severe_saved, 2)
            )),
        ),
        ("Ready", Some(part(&summary.ready))),
        ("Conditional", Some(part(&summary.conditional))),
        (
            "Steady",
            Some(format!(
                "{} would be chosen on most other prices and effects too",
                counted(summary.steady.projects, "site")
            )),
        ),
        ("Contracts", Some(grouped(summary.contracts.len() as f64, 0))),
    ];
    let (projects, sites) = (counted(summary.projects, "project"), counted(summary.sites, "site"));
    let head = format!(
        "{projects} from {sites}, in {} dollars over {}.\n",
        summary.dollar_year,
        counted(summary.years as usize, "year")
    );
    Some(head + &labeled(lines))
}

fn labeled<const LINES: usize>(lines: [(&str, Option<String>); LINES]) -> String {
    lines.into_iter().filter_map(|(label, words)| Some(format!("{label:<13}{}\n", words?))).collect()
}

/// The decisions that were applied, and the sites that await a look.
fn open_matters(Summary { decisions, look_first, .. }: &Summary) -> String {
    let count = |verdict: Verdict| {
        let rows = decisions
            .iter()
            .filter(|outcome| outcome.decision == Some(verdict.name()) && !outcome.sites.is_empty())
            .count();
        (rows > 0).then(|| format!("{rows} {}", verdict.past()))
    };
    let decided = Vec::from_iter(Verdict::ALL.into_iter().filter_map(count));
    let looks = look_first.first().map(|first| {
        format!(
            "{} of unknown control, not funded; the first is {}",
            counted(look_first.len(), "busy intersection"),
            first.description
        )
    });
    labeled([("Decisions", (!decided.is_empty()).then(|| decided.join(", "))), ("Look first", looks)])
}

fn choice(summary: &Summary) -> String {
    let basis = if summary.budget_basis == BudgetBasis::Life { "with renewals" } else { "to build" };
    let limit = match (summary.budget, summary.settings.area_budgets.is_empty()) {
        (None, true) => {
            return "Each site has its best package. Add --budget DOLLARS to choose among them.".into();
        }
        (None, false) => "the areas' budgets".into(),
        (Some(budget), true) => format!("{} {basis}", money(budget)),
        (Some(budget), false) => format!("{} {basis} and the areas' budgets", money(budget)),
    };
    match summary.optimal {
        true => format!("This is proven the best program for {limit}."),
        false => format!("No program for {limit} nets over {} more.", money(summary.gap.ceil())),
    }
}
