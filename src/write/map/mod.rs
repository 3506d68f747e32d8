//! `map.html`: the results to explore, in one file that needs no server and no network.

mod crashes;
mod packed;
mod roads;

mod sites;

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::publish::OutputFolder;
use super::qgis::looks::TIERS;
use super::template::render;
use crate::base::error::Result;
use crate::model::Assessment;
use crate::rank::Screening;
use crate::rank::spec::{Drawing, Listing};
use crate::table::output_layer::OutputLayer;
use crate::wording::{self, Wording};

const FILE_NAME: &str = "map.html";

macro_rules! modules {
    ($($name:literal)*) => { [$(include_str!(concat!("script/", $name, ".js"))),*] };
}
/// Each comes after those that it imports.
const MODULES: &[&str] = &modules!(
    "dom" "words" "data" "atlas" "layers" "colors" "view" "names" "road" "background" "scene" "draw" "labels" "painter"
    "gestures" "wording" "record" "spelling" "search" "combo" "work" "card" "list" "link" "controls" "sheet" "main"
);

/// A page on disk cannot import files, so the modules share one scope.
fn script() -> String {
    let (mut script, mut is_importing) = (String::new(), false);
    for line in MODULES.iter().flat_map(|module| module.lines()) {
        if is_importing || line.starts_with("import ") {
            is_importing = !line.ends_with(';');
        } else {
            script.extend([line.strip_prefix("export ").unwrap_or(line), "\n"]);
        }
    }
    script
}

pub fn stage(
    folder: &OutputFolder,
    screening: &Screening,
    credits: &[String],
    program: Option<&OutputLayer>,
) -> Result<()> {
    let (mut notes, wordings) = (Vec::new(), wordings(screening));
    let mut tables = vec![roads::table(screening, &wordings["segments"], &mut notes)];
    tables.extend(sites::tables(screening, program, &wordings, &mut notes));
    tables.extend(crashes::table(screening, &mut notes));
    let report = &screening.assessment.config.settings.report;
    let head = render(
        &[("page.html", include_str!("page.html")), ("style.css", include_str!("style.css"))],
        json!({"agency": report.agency, "notice": report.notice, "credits": credits, "kept_crashes": screening.assessment.config.settings.study.kept_crashes(), "years": screening.assessment.roads.dated_years()}),
    )?;
    folder.stage(FILE_NAME, |out| {
        let results = packed::block(&about(screening, &wordings, &notes), &tables)?;
        writeln!(out, r#"{head}<script type="text/plain" id="results">{results}</script>"#)?;
        writeln!(out, "<script type=\"module\">\n{}</script>", script())
    })
}

/// By layer.
fn wordings(screening: &Screening) -> BTreeMap<&'static str, Wording> {
    let mut all = BTreeMap::from([
        ("segments", wording::of_segments(screening)),
        ("barriers", wording::of_barriers()),
        ("crashes", wording::of_crashes()),
        ("program", wording::of_projects(&screening.assessment)),
    ]);
    all.extend(
        screening.listings().map(|Listing { spec, .. }| (spec.name, wording::of_list(screening, spec))),
    );
    all
}

/// The type `About` in `script/atlas.js`.
fn about(screening: &Screening, wordings: &BTreeMap<&str, Wording>, notes: &[String]) -> Value {
    let Assessment { config, roads, scores, .. } = &screening.assessment;
    let (settings, weights) = (&config.settings, scores.index.model.weights);
    let ranked = screening.listings().map(|Listing { spec, ranked }| (spec.name, ranked));
    let ranked = ranked.chain([("segments", &screening.segments)]);
    json!({
        "years": roads.crashes.years,
        "window_mi": settings.study.window_mi,
        "ranked": Value::from_iter(ranked.map(|(name, sites)| (name, sites.ranked_count))),
        "weights": {"x_geometry": weights.geometry, "x_crash": weights.crash, "x_traffic": weights.traffic},
        "lists": Value::from_iter(screening.listings().map(list_head)),
        "wording": wordings,
        "noticeable_degree": wording::NOTICEABLE_DEGREE,
        "colors": TIERS.map(|tier| tier.colour),
        "backgrounds": settings.map.backgrounds,
        "thin_record": screening.thin_record,
        "notes": notes,
    })
}

fn list_head(Listing { spec, .. }: Listing) -> Value {
    json!({
        "name": spec.name,
        "title": spec.title,
        "noun": spec.noun,
        "measures": format!("rank {}", spec.key_figures),
        "isPoint": matches!(spec.drawing, Drawing::Point(_)),
    })
}
