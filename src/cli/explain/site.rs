//! A listed site, or one that only `treat` has, in plain words.

use serde::Serialize;
use serde_json::json;

use super::text::{anomalies, crash_table, figure, sections, sentences, treatments};
use crate::base::id::{SegmentId, Segments};
use crate::base::{numeric::rounded, words::grouped};
use crate::model::Assessment;
use crate::rank::{Screening, lists::List, spec::Listing};
use crate::sites::{Site, SiteKind};
use crate::summary::CrashLine;
use crate::table::{self, output_layer::Row};
use crate::treat::{self, screened::options::SiteOption};
use crate::wording::{self, Topic, Wording};

#[derive(Serialize)]
pub struct Answer {
    kind: &'static str,
    /// The site's output fields.
    #[serde(rename = "site")]
    fields: Row,
    crashes: Vec<CrashLine>,
    pub site_id: String,
    /// At the site and at those within it, by falling net benefit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub treatments: Option<Vec<SiteOption>>,
    /// One line, which starts with its ID.
    #[serde(skip)]
    pub headline: String,
    #[serde(skip)]
    pub segments: Segments,
    #[serde(skip)]
    pub is_one_place: bool,
    #[serde(skip)]
    wording: Wording,
}

impl Answer {
    pub fn listed(screening: &Screening, listing @ Listing { spec, ranked }: Listing, site: Site) -> Self {
        let a = &screening.assessment;
        let (site_id, fields) =
            ((spec.id)(a, site), table::lists::rows(screening, listing, [site].into_iter(), 1).remove(0));
        let rank = ranked.rank(site.id).map_or("not ranked".into(), |rank| {
            format!("rank {} of {}", grouped(rank.into(), 0), grouped(ranked.ranked_count as f64, 0))
        });
        Self {
            kind: spec.singular,
            crashes: crash_lines(a, (spec.crash_rows)(a, site)),
            headline: format!("{site_id}  {} {}, {rank}\n", spec.noun, what_it_is(&fields)),
            site_id,
            fields,
            treatments: None,
            segments: site.segments,
            is_one_place: spec.has_lasting_ids,
            wording: wording::of_list(screening, spec),
        }
    }

    /// `covered` are the segments that its record is of, its own first.
    pub fn priced(a: &Assessment, site: &treat::site::Site, covered: &[SegmentId]) -> Option<Self> {
        let place = site.place.as_ref()?;
        let fields = json!({
            "site_id": site.id,
            "route": place.route,
            "name": place.name,
            "description": place.description,
            "from_mp": rounded(place.from_mp, 3),
            "to_mp": rounded(place.to_mp, 3),
            "length_mi": rounded(site.length_mi, 3),
            "crashes": place.observed,
            "expected": rounded(site.expected(), 4),
            "expected_elsewhere": rounded(place.expected_elsewhere, 4),
            "aadt_source": place.aadt_source,
            "suspect": place.suspect,
            "owner": place.owner,
        });
        let (fields, own) = (fields.as_object()?.clone(), &covered[..covered.len() - place.facing.len()]);
        let rows = covered.iter().flat_map(|&at| a.roads.crashes.rows_on(Segments::one(at)));
        Some(Self {
            kind: site.kind.name(),
            crashes: crash_lines(a, rows.map(|&row| row as usize).collect()),
            headline: format!("{}  {} {}\n", site.id, site.kind.name(), what_it_is(&fields)),
            site_id: site.id.clone(),
            fields,
            treatments: None,
            segments: Segments { start: *own.first()?, end: *own.last()? + 1 },
            is_one_place: false,
            wording: wording::of_priced_sites(a),
        })
    }

    /// The listed sites that lie on a segment.
    pub fn all_on(screening: &Screening, segment: SegmentId) -> Vec<Self> {
        let roads = &screening.assessment.roads;
        let mut all = Vec::new();
        // Scripts may read these by position, so the lists that were given first stay first.
        let first = [List::Intersections, List::Curves, List::HighInjury].map(|list| screening.listing(list));
        let later =
            screening.listings().filter(|listing| first.iter().all(|own| own.spec.name != listing.spec.name));
        for listing @ Listing { ranked, .. } in first.into_iter().chain(later) {
            let ids = match ranked.sites.kind {
                SiteKind::Intersection => {
                    roads.intersections.on(&roads.network.stretch_of(Segments::one(segment)))
                }
                SiteKind::Curve | SiteKind::Guardrail | SiteKind::Unshielded => ranked
                    .sites
                    .touching(Segments::one(segment), &roads.network)
                    .map(|site| site.id)
                    .collect(),
                _ => ranked.sites.holding(segment).into_iter().collect(),
            };
            all.extend(ids.into_iter().map(|id| Self::listed(screening, listing, ranked.sites.get(id))));
        }
        all
    }

    pub fn describe(&self, a: &Assessment) -> String {
        let told = |topics: &[Topic]| sentences(&self.wording, &self.fields, topics);
        let record = a.roads.crashes.years.map_or("The project has no crashes.\n".into(), |[first, last]| {
            format!(
                "Crashes, {first} to {last}: {}.\n{}",
                self.crashes.len(),
                crash_table(&self.crashes, |_| true)
            )
        });
        sections([
            self.headline.clone() + &told(&[Topic::Caution, Topic::Unranked, Topic::Why, Topic::Assumed]),
            anomalies(a, self.segments) + &record,
            told(&[Topic::Advice]),
            treatments(self.treatments.as_deref().unwrap_or_default()),
        ])
    }
}

fn crash_lines(a: &Assessment, rows: Vec<usize>) -> Vec<CrashLine> {
    rows.into_iter().map(|row| CrashLine::new(&a.roads, row, false)).collect()
}

/// What follows the kind of site in its headline.
fn what_it_is(fields: &Row) -> String {
    let text = |name: &str| Some(fields.get(name)?.as_str()?.replace('\n', " "));
    let radius =
        fields.get("radius_ft").map(|feet| format!("of {} ft radius ", figure(feet, 0))).unwrap_or_default();
    let place = text("description")
        .map(|place| format!("on {place}"))
        .or_else(|| Some(format!("of {}", text("name")?)));
    radius + &place.unwrap_or_default()
}
