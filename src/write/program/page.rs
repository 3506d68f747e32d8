//! The program at a glance, then a printable sheet for each project.

use serde_json::{Value, json};

use crate::{
    base::{
        error::Result,
        ground::{LocalFrame, LonLat},
    },
    treat::{
        appraise::{Appraiser, Package, effects_at},
        catalogue::Treatment,
        program::{Program, crashes_saved},
        site::Site,
        summary::Summary,
    },
    write::{chart::Chart, template},
};

const OTHER_OPTIONS: usize = 3;
const SKETCH_PX: f64 = 110.0;
const SECTION: (&str, &str) = ("section.html", include_str!("section.html"));
const MARKERS: [&str; 2] = ["<!-- program -->\n", "<!-- /program -->"];

/// What the templates show.
pub struct Content(Value);

impl Content {
    pub fn new(program: &Program, appraiser: &Appraiser, summary: &Summary) -> Self {
        let projects: Value =
            (0..program.projects.len()).map(|rank| sheet(program, appraiser, rank)).collect();
        Self(
            json!({ "summary": summary, "chart": budget_chart(summary), "projects": projects, "folded": false }),
        )
    }

    pub fn page(&self) -> Result<String> {
        template::render(&[("program.html", include_str!("program.html")), SECTION], &self.0)
    }

    /// The screening's report with the program between its markers. `None` if it has none.
    pub fn in_report(mut self, report: &str) -> Result<Option<String>> {
        let Some((before, rest)) = report.split_once(MARKERS[0]) else { return Ok(None) };
        let Some((_, after)) = rest.split_once(MARKERS[1]) else { return Ok(None) };
        self.0["folded"] = true.into();
        Ok(Some([before, MARKERS[0], &template::render(&[SECTION], &self.0)?, MARKERS[1], after].concat()))
    }
}

fn budget_chart(summary: &Summary) -> String {
    let (scale, unit) = match summary.budget_curve.last() {
        Some(last) if last.budget >= 2e6 => (1e6, "millions"),
        _ => (1e3, "thousands"),
    };
    let points = summary.budget_curve.iter().map(|point| [point.budget / scale, point.benefit / scale]);
    let (cost, benefit) = (summary.cost / scale, summary.benefit / scale);
    Chart::new("What each budget buys", &format!("Budget ($ {unit})"), &format!("Benefit ($ {unit})"))
        .line("Best program", points)
        .dashed("This program", [[cost, 0.0], [cost, benefit], [0.0, benefit]])
        .svg()
}

fn sheet(program: &Program, appraiser: &Appraiser, rank: usize) -> Value {
    let (site, package) = program.project(rank);
    let (candidate, chosen) = program.projects[rank];
    let packages = &program.candidates[candidate].packages;
    // The site's best package, then the best that could stand in if a field check rules this one out.
    let is_unrelated =
        |other: &Package| other.treatments.iter().all(|index| !package.treatments.contains(index));
    let others = (packages.iter().enumerate())
        .filter(|&(place, other)| place != chosen && (place == 0 || is_unrelated(other)))
        .take(OTHER_OPTIONS);
    let line = site.place.as_ref().map_or(&[][..], |place| &place.line);
    json!({
        "site_id": site.id,
        "kind": site.kind,
        "length_mi": site.length_mi,
        "place": site.place,
        "middle": line.get(line.len() / 2),
        "sketch": sketch(line),
        "facts": site.facts.values,
        "expected": site.crashes.iter().sum::<f64>(),
        "saved": crashes_saved(site, package, 5),
        "severe_saved": crashes_saved(site, package, 2),
        "option": option(appraiser, package),
        "treatments": appraiser.members(package).map(|treatment| evidence(treatment, site)).collect::<Value>(),
        "checks": appraiser.field_checks(site, package),
        "others": others.map(|(_, other)| option(appraiser, other)).collect::<Value>(),
    })
}

fn option(appraiser: &Appraiser, package: &Package) -> Value {
    json!({
        "name": appraiser.name(package),
        "first_cost": package.first_cost,
        "upkeep": package.upkeep_per_year,
        "cost": package.cost,
        "benefit": package.benefit,
        "ratio": package.bc_ratio(),
        "range": package.benefit_range.map(|benefit| benefit / package.cost),
        "significant": package.significance.name(),
        "cmfs": package.cmfs,
    })
}

fn evidence(treatment: &Treatment, site: &Site) -> Value {
    let effects: Vec<String> = effects_at(treatment, site).iter().map(|effect| effect.describe()).collect();
    json!({ "name": treatment.name, "effects": effects, "life": treatment.life_years, "source": treatment.source })
}

/// The site's shape, north up, as an SVG polyline's points.
fn sketch(line: &[LonLat]) -> Option<String> {
    let frame = LocalFrame::at(*line.first()?);
    let points: Vec<[f64; 2]> = line.iter().map(|&point| frame.feet(point)).collect();
    let [across, up] = [0, 1].map(|axis| {
        points.iter().fold([0.0_f64; 2], |[low, high], point| [low.min(point[axis]), high.max(point[axis])])
    });
    let scale = SKETCH_PX / (across[1] - across[0]).max(up[1] - up[0]).max(1.0);
    let pixel = |point: &[f64; 2]| {
        let (x, y) = (point[0] - f64::midpoint(across[0], across[1]), f64::midpoint(up[0], up[1]) - point[1]);
        format!("{},{}", (x * scale).round() as i32, (y * scale).round() as i32)
    };
    let mut pixels: Vec<String> = points.iter().map(pixel).collect();
    pixels.dedup();
    Some(pixels.join(" "))
}
