//! The fields of `treatments.csv` and of the program layer.

use super::output_layer::{GeometryKind, OutputLayer};
use crate::base::field::{Field, Kind, field};
use crate::sites::decisions::Verdict;
use crate::treat::site::{Place, Site};
use crate::treat::{package::Package, priced::Priced};

/// One package at one site.
pub struct Row {
    site: usize,
    package: Package,
    /// Its place in the program, from 1.
    rank: Option<usize>,
    id: String,
    name: String,
    checks: String,
    verdict: Option<Verdict>,
    contract: Option<usize>,
    /// Whether its site stays chosen across the range, and in what share of the draws.
    is_steady: bool,
    chosen_share: f64,
    /// The benefit of a selected row on its recorded crashes.
    recorded: Option<f64>,
}

pub struct Rows {
    sites: Vec<Site>,
    rows: Vec<Row>,
    /// The rows that are in the program.
    selected: Vec<usize>,
    credits: Vec<&'static str>,
}

impl Rows {
    /// The program's sites come first, in its order.
    pub fn new(Priced { program, appraiser, uncertainty, recorded, summary }: &Priced) -> Self {
        let contracts = summary.contract_numbers();
        let mut chosen = vec![None; program.candidates.len()];
        for (index, &(site, package)) in program.projects.iter().enumerate() {
            chosen[site] = Some((index + 1, package));
        }
        let mut order: Vec<usize> = (0..chosen.len()).collect();
        order.sort_by_key(|&site| chosen[site].map_or(usize::MAX, |(rank, _)| rank));
        let mut rows: Vec<Row> = vec![];
        for site in order {
            let candidate = &program.candidates[site];
            let rank = |place: usize| chosen[site].filter(|choice| choice.1 == place).map(|choice| choice.0);
            rows.extend(candidate.packages.iter().enumerate().map(|(place, package)| Row {
                site,
                package: package.clone(),
                rank: rank(place),
                contract: rank(place).map(|rank| contracts[rank - 1]),
                recorded: rank(place).and_then(|rank| recorded[rank - 1]),
                is_steady: uncertainty.is_steady(site),
                chosen_share: uncertainty.chosen_shares[site],
                verdict: appraiser.verdict_on(&candidate.site, package),
                id: appraiser.id(package),
                name: appraiser.name(package),
                checks: appraiser.field_checks(&candidate.site, package).join(" "),
            }));
        }
        let selected = (0..rows.len()).filter(|&row| rows[row].rank.is_some()).collect();
        Self {
            selected,
            credits: summary.basis.credits.clone(),
            sites: program.candidates.iter().map(|candidate| candidate.site.clone()).collect(),
            rows,
        }
    }

    pub fn every_option(&self) -> OutputLayer<'_> {
        OutputLayer::new("treatments", self.rows.len()).with(FIELDS, self, |row| row)
    }

    pub fn selected(&self) -> OutputLayer<'_> {
        let line = |row: usize, vertices: &mut Vec<_>| {
            vertices.extend(self.place(self.selected[row]).iter().flat_map(|place| &place.line))
        };
        OutputLayer::new("program", self.selected.len())
            .with(FIELDS, self, |row| self.selected[row])
            .drawn(GeometryKind::Line, line)
            .crediting(&self.credits)
    }

    fn site(&self, row: usize) -> &Site {
        &self.sites[self.rows[row].site]
    }

    fn place(&self, row: usize) -> Option<&Place> {
        self.site(row).place.as_ref()
    }

    fn package(&self, row: usize) -> &Package {
        &self.rows[row].package
    }
}

#[rustfmt::skip]
static FIELDS: &[Field<Rows>] = &[
    field("site_id", Kind::Text, "Site", "As in the layers of curves, intersections and hot spots; `explain` takes it", |d, i| d.site(i).id.as_str().into()),
    field("treatment", Kind::Text, "Treatments", "Catalog IDs, joined by +", |d, i| d.rows[i].id.as_str().into()),
    field("cost", Kind::Real(2), "Cost ($)", "Present value of building and renewing", |d, i| d.package(i).cost.into()),
    field("benefit", Kind::Real(2), "Benefit ($)", "Present value of crash costs saved, less upkeep, plus unused life", |d, i| d.package(i).benefit.into()),
    field("bc_ratio", Kind::Real(4), "Benefit-cost ratio", "Benefit over cost", |d, i| d.package(i).bc_ratio().into()),
    field("selected", Kind::Boolean, "Selected", "In the program; at most one row a site", |d, i| d.rows[i].rank.is_some().into()),
    field("rank", Kind::Integer, "Rank", "Place in the program, by net benefit", |d, i| d.rows[i].rank.into()),
    field("bc_low", Kind::Real(2), "Ratio, low", "The ratio with every effect at its worst", |d, i| d.package(i).bc_range()[0].into()),
    field("bc_high", Kind::Real(2), "Ratio, high", "The ratio with every effect at its best", |d, i| d.package(i).bc_range()[1].into()),
    field("significant", Kind::Text, "Significant", "Whether each reduction is significant at 95%: yes, no or unknown", |d, i| d.package(i).significance.name().into()),
    field("first_cost", Kind::Real(2), "First cost ($)", "The cost of building it once", |d, i| d.package(i).first_cost.into()),
    field("upkeep_per_year", Kind::Real(2), "Upkeep ($ a year)", "Yearly upkeep", |d, i| d.package(i).upkeep_per_year.into()),
    field("kind", Kind::Text, "Kind of site", "curve, corridor, intersection, median or barrier", |d, i| d.site(i).kind.name().into()),
    field("route", Kind::Text, "Route", "Route ID", |d, i| d.place(i).map(|p| p.route.as_str()).into()),
    field("name", Kind::Text, "Road name", "Road name", |d, i| d.place(i).and_then(|p| p.name.as_deref()).into()),
    field("from_mp", Kind::Real(3), "From milepost", "Where the site starts", |d, i| d.place(i).map(|p| p.from_mp).into()),
    field("to_mp", Kind::Real(3), "To milepost", "Where the site ends", |d, i| d.place(i).map(|p| p.to_mp).into()),
    field("length_mi", Kind::Real(3), "Length (mi)", "Length on the ground", |d, i| d.site(i).length_mi.into()),
    field("crashes", Kind::Integer, "Crashes", "Recorded in the study period", |d, i| d.place(i).map(|p| p.observed).into()),
    field("expected", Kind::Real(4), "Expected crashes a year", "Those that this site's benefits rest on", |d, i| d.site(i).expected().into()),
    field("crashes_saved", Kind::Real(4), "Crashes saved a year", "Of all severities", |d, i| d.package(i).crashes_saved(d.site(i)).into()),
    field("severe_saved", Kind::Real(4), "K and A crashes saved a year", "Fatal and serious injury crashes", |d, i| d.package(i).severe_saved(d.site(i)).into()),
    field("description", Kind::Text, "Description", "The treatments' names", |d, i| d.rows[i].name.as_str().into()),
    field("field_checks", Kind::Text, "Check in the field", "What the data could not confirm", |d, i| d.rows[i].checks.as_str().into()),
    field("suspect", Kind::Text, "Suspect record", "Doubts about its crash record, comma-separated: step, pile, mislocated", |d, i| d.site(i).suspect().into()),
    field("crashes_by_year", Kind::Text, "Crashes by year", "Given where its record is suspect", |d, i| d.place(i).and_then(|p| p.crashes_by_year.as_deref()).into()),
    field("readiness", Kind::Text, "Readiness", "ready if the data confirm all that the work needs, else conditional", |d, i| d.package(i).readiness().into()),
    field("contract", Kind::Integer, "Contract", "The number of the contract that a selected row is in", |d, i| d.rows[i].contract.into()),
    field("steady", Kind::Boolean, "Steady", "Selected, and its site stays chosen across the range", |d, i| (d.rows[i].rank.is_some() && d.rows[i].is_steady).into()),
    field("chosen_pct", Kind::Real(1), "Chosen (% of draws)", "How often its site gets work as effects, prices and crashes vary", |d, i| (100.0 * d.rows[i].chosen_share).into()),
    field("bc_ratio_k_as_a", Kind::Real(4), "Ratio, deaths as serious injuries", "With a death valued as a serious injury", |d, i| d.package(i).bc_ratio_k_as_a().into()),
    field("owner", Kind::Text, "Owner", "From the roads layer; comma-separated where it has several", |d, i| d.place(i).and_then(|p| p.owner.as_deref()).into()),
    field("expected_elsewhere", Kind::Real(4), "Expected crashes left to other sites", "Those on its road that go to its intersections and curves. With `expected`, they make a hot spot's own", |d, i| d.place(i).map(|p| p.expected_elsewhere).into()),
    field("aadt_source", Kind::Text, "Traffic is", "`counted`, `estimated` or `default`", |d, i| d.place(i).and_then(|p| p.aadt_source).into()),
    field("location", Kind::Text, "Where", "In words. Given where some work pays", |d, i| d.place(i).map(|p| p.description.as_str()).into()),
    field("latitude", Kind::Real(6), "Latitude", "Of its middle, to drive to", |d, i| d.place(i).map(|p| p.middle[1]).into()),
    field("longitude", Kind::Real(6), "Longitude", "Of the same place", |d, i| d.place(i).map(|p| p.middle[0]).into()),
    field("area", Kind::Text, "Area", "The one whose budget it draws on", |d, i| d.site(i).area.as_deref().into()),
    field("bc_ratio_recorded", Kind::Real(4), "Ratio on recorded crashes", "Of a selected row, from the recorded crashes that it addresses", |d, i| d.rows[i].recorded.map(|benefit| benefit / d.package(i).cost).into()),
    field("decision", Kind::Text, "Decision", "`require`, `reject`, `defer` or `built`, where one holds for this work", |d, i| d.rows[i].verdict.map(Verdict::name).into()),
    field("notes", Kind::Text, "Field notes", "The agency's decisions and notes at the site", |d, i| d.site(i).orders.in_words().into()),
];
