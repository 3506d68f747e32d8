//! What a safety plan takes from a screening, besides its lists.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::model::systemic::Factors;
use crate::rank::{Screening, lists::List, whereabouts::Whereabouts};
use crate::sites::Site;
use crate::summary::severe_crashes::SevereCrashes;
use crate::summary::trend::{Trend, middle};
use crate::write::chart::Chart;

const RISKIEST_SHOWN: usize = 10;

pub fn content(screening: &Screening, crashes: &SevereCrashes) -> Value {
    let (trend, systemic) = (Trend::of(&screening.assessment, crashes), &screening.assessment.systemic);
    json!({
        "chart": (trend.years.len() > 1).then(|| chart(&trend)),
        "trend": trend,
        "riskiest": {
            "segments": riskiest(screening, None, &systemic.segments),
            "curves": riskiest(screening, Some(List::Curves), &systemic.curves),
            "intersections": riskiest(screening, Some(List::Intersections), &systemic.intersections),
        },
    })
}

fn chart(Trend { measure, years, progress, .. }: &Trend) -> String {
    let title = format!("{}{} on all roads", measure[..1].to_uppercase(), &measure[1..]);
    let chart = Chart::new(&title, "Year", "Each year").sized(520.0, 200.0).by_year();
    let chart = chart.line("Recorded", years.iter().map(|&(year, count)| [year.into(), count]));
    match progress {
        Some(own) => chart
            .dashed(
                "Target",
                [[middle(own.baseline_years), own.baseline], [own.target_year.into(), own.goal]],
            )
            .svg(),
        None => chart.svg(),
    }
}

/// The ranked sites of a list, or else the segments, that have most risk factors. Among equals the higher rank is first.
fn riskiest(screening: &Screening, list: Option<List>, factors: &Factors) -> Vec<Value> {
    let (a, ranked) = (&screening.assessment, list.map_or(&screening.segments, |list| screening.list(list)));
    let mut sites = Vec::from_iter(ranked.sound().filter(|site| factors.count(site.id) > 0));
    sites.sort_by_key(|site| std::cmp::Reverse(factors.count(site.id)));
    // A run's neighboring segments would fill the table with one place.
    let mut runs = HashSet::new();
    let apart = sites
        .into_iter()
        .filter(|site| list.is_some() || runs.insert(a.roads.network.segments[site.first()].run));
    let row = |site: Site| {
        let (whereabouts, crashes) = match list {
            Some(list) => (list.spec().whereabouts(a, site, true), (list.spec().crash_rows)(a, site).len()),
            None => {
                (Whereabouts::of_segments(&a.roads, site.segments), a.roads.crashes.on(site.segments).len())
            }
        };
        let labels = Vec::from_iter(factors.of(site.id).map(|factor| &factor.label));
        json!({"description": whereabouts.description, "factors": labels, "crashes": crashes})
    };
    apart.take(RISKIEST_SHOWN).map(row).collect()
}
