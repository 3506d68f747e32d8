//! `roadrisk compare`.

use std::path::PathBuf;

use super::console::{Console, text_table};
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::base::words::{counted, grouped, money};
use crate::nightly::folders::{self, Difference, Figure};
use crate::nightly::program_changes::{Project, ProjectChange};
use crate::table::output_layer::Row;

/// Of each table. `--json` has them all.
const ROWS_SHOWN: usize = 15;

/// Tell what differs between two output folders, such as last year's and this year's; it writes nothing in either
#[derive(clap::Args)]
pub struct Args {
    /// The earlier output folder
    old: PathBuf,
    /// The later output folder
    new: PathBuf,
}

pub fn run(args: &Args, console: &Console) -> Result<()> {
    let difference = folders::compare(&args.old, &args.new)?;
    if difference.counts.is_none() {
        console.warn("a folder's hidden file .roadrisk-state is missing or damaged, so only the totals and the programs are compared; copy an output folder whole");
    }
    console.result(&difference, || {
        [totals(&difference), sites(&difference), projects(&difference)].join("\n").trim_end().into()
    });
    Ok(())
}

fn totals(Difference { years, totals, .. }: &Difference) -> String {
    let row = |&Figure { name, old, new }: &Figure| {
        let shown = |value: f64| match name {
            "cost_to_build" | "cost_with_renewals" | "benefit" => money(value),
            _ => grouped(value, usize::from(["ranked_miles", "bc_ratio"].contains(&name))),
        };
        let label = name.replace("bc_", "benefit-cost ").replace('_', " ");
        vec![label, old.map_or("-".into(), shown), new.map_or("-".into(), shown)]
    };
    let [old, new] =
        years.map(|years| years.map_or("-".into(), |[first, last]| format!("{first} to {last}")));
    text_table(
        &["Total", "Old", "New"],
        &Vec::from_iter([vec!["years".into(), old, new]].into_iter().chain(totals.iter().map(row))),
    )
}

fn table_of(header: &[&str], rows: Vec<Vec<String>>) -> String {
    let rest =
        rows.len().checked_sub(ROWS_SHOWN + 1).map(|more| format!("--json lists {} more.\n", more + 1));
    if rows.is_empty() {
        String::new()
    } else {
        text_table(header, &rows[..rows.len().min(ROWS_SHOWN)]) + &rest.unwrap_or_default()
    }
}

fn sites(Difference { counts, sites, .. }: &Difference) -> String {
    let Some(counts) = counts else { return String::new() };
    let row = |site: &Row| {
        let text = |field: &str| site[field].as_str().map(|text| text.replace('_', " "));
        let rank = |field: &str| site[field].as_u64().map_or("-".into(), |rank| rank.to_string());
        let road = site["name"].as_str().or(site["route"].as_str()).unwrap_or_default();
        let place = site["description"]
            .as_str()
            .map_or_else(|| format!("{road}, milepost {}", site["from_mp"]), Into::into);
        vec![
            text("kind").unwrap_or_default(),
            text("change").unwrap_or_default(),
            rank("previous_rank"),
            rank("rank"),
            place,
        ]
    };
    let (of_hotspots, of_lists): (Vec<_>, Vec<_>) = sites.iter().partition(|site| site["kind"] == "hotspot");
    let [of_hotspots, of_lists] = [of_hotspots, of_lists].map(|sites| {
        table_of(&["Kind", "Change", "Old rank", "New rank", "Where"], sites.into_iter().map(row).collect())
    });
    format!(
        "Hot spots: {} new, {} gone and {} moved. In another tier: {}.\n{of_hotspots}\nOther lists: {}.\n{of_lists}",
        counts.hotspots_new,
        counts.hotspots_gone,
        counts.hotspots_moved,
        counted(counts.tier_changes, "segment"),
        counted(counts.list_changes, "change"),
    )
}

fn projects(Difference { projects, .. }: &Difference) -> String {
    let Some(projects) = projects else {
        return "The programs are not compared, since a folder has none.".into();
    };
    let row = |ProjectChange { change, old, new }: &ProjectChange| {
        let work = |project: &Option<Project>| {
            project
                .as_ref()
                .map_or("-".into(), |own| format!("{} ({})", own.treatment, money(own.first_cost)))
        };
        let place = new
            .iter()
            .chain(old)
            .next()
            .map(|own| own.location.clone().unwrap_or_else(|| own.site_id.clone()));
        vec![change.to_string(), place.unwrap_or_default(), work(old), work(new)]
    };
    let [new, gone, changed, kept] = ["new", "gone", "changed", "kept"]
        .map(|name| projects.iter().filter(|project| project.change == name).count());
    let rows = projects.iter().filter(|project| project.change != "kept").map(row).collect();
    format!(
        "Projects: {new} new, {gone} gone, {changed} changed and {kept} kept.\n{}",
        table_of(&["Change", "Where", "Old work", "New work"], rows)
    )
}
