//! Sites that an agency lists itself, with their expected crashes.

use std::{
    collections::{BTreeSet, HashSet},
    sync::Arc,
};

use rayon::prelude::*;

use super::orders::Orders;
use super::site::{Fact, Facts, Site};
use crate::base::attribute::Attribute;
use crate::base::error::Result;
use crate::base::ground::DEGREE_TIMES_RADIUS_FT;
use crate::base::severity::{BySeverity, Severity};
use crate::layer::PlainTable;
use crate::model::signs::Speeds;
use crate::settings::curves::CurveSettings;
use crate::sites::SiteKind;
use crate::sites::decisions::Decision;
use crate::treat::{appraise::Appraiser, program::Candidate, summary::Basis};

const YES_OR_NO: [Fact; 7] = [
    Fact::Paved,
    Fact::Divided,
    Fact::Resurfacing,
    Fact::RightOfWay,
    Fact::InTown,
    Fact::StopControlled,
    Fact::Lit,
];
/// The assumed relative error of a table's expected crashes.
const CRASH_ERROR: f64 = 0.3;
const MAX_CRASHES: f64 = 100_000.0;

pub fn candidates(
    table: &PlainTable,
    appraiser: &Appraiser,
    curves: &CurveSettings,
    decisions: Vec<Arc<Decision>>,
) -> Result<(Vec<Candidate>, Basis)> {
    let mix = appraiser.catalogue.prices.default_severity_mix();
    let mut sites = sites(table, mix, curves)?;
    for site in &mut sites {
        site.orders = Orders(
            decisions
                .iter()
                .filter(|decision| decision.site_id.as_ref() == Some(&site.id))
                .cloned()
                .collect(),
        );
    }
    let area_names =
        BTreeSet::from_iter(sites.iter().filter_map(|site| site.area.clone())).into_iter().collect();
    let priced = sites.into_par_iter().map(|site| Candidate { packages: appraiser.packages(&site), site });
    let notes = vec!["Expected crashes are as given in the table of sites.".into()];
    Ok((
        priced.collect(),
        Basis {
            study_years: None,
            severity_mix: (!table.has_column("expected_k")).then_some(mix),
            notes,
            from_table: true,
            decisions,
            area_names,
            credits: Vec::new(),
        },
    ))
}

/// `mix` splits the crashes of a table that gives only their total.
fn sites(table: &PlainTable, mix: BySeverity, curves: &CurveSettings) -> Result<Vec<Site>> {
    let in_range = |name: &str, values: &[Option<f64>], max: f64| {
        let row = values.iter().position(|value| value.is_some_and(|value| !(0.0..=max).contains(&value)));
        row.map_or(Ok(()), |row| {
            Err(table.error_at(row, format!("`{name}` is out of range")).remedy(format!("give 0 to {max}")))
        })
    };
    let required = |name: &str, max: f64| {
        let values = table.numbers(name)?;
        in_range(name, &values.iter().copied().map(Some).collect::<Vec<_>>(), max).map(|()| values)
    };
    let (ids, kinds, lengths_mi) =
        (table.texts("site_id")?, table.texts("kind")?, required("length_mi", 1e4)?);
    let columns = Severity::ALL.map(|severity| format!("expected_{}", severity.letter().to_lowercase()));
    let crashes: Vec<Vec<f64>> = if columns.iter().any(|name| table.has_column(name)) {
        columns.iter().map(|name| required(name, MAX_CRASHES)).collect::<Result<_>>()?
    } else {
        let totals = required("expected", MAX_CRASHES)?;
        mix.iter().map(|share| totals.iter().map(|total| total * share).collect()).collect()
    };
    let mut known = vec![];
    let facts = Fact::ALL.into_iter().filter(|fact| !YES_OR_NO.contains(fact)).chain(YES_OR_NO);
    for fact in facts.filter(|fact| table.has_column(fact.name())) {
        let values = table.optional_numbers(fact.name())?;
        in_range(fact.name(), &values, largest(fact))?;
        known.push((fact, values));
    }
    let optional = |name| if table.has_column(name) { table.texts(name) } else { Ok(vec![""; ids.len()]) };
    let (lists, areas) = (optional("treatments")?, optional("area")?);
    let mut seen = HashSet::new();
    let mut sites = Vec::new();
    for (row, &id) in ids.iter().enumerate() {
        let at_row = |(cause, remedy): (String, &str)| table.error_at(row, cause).remedy(remedy);
        if id.is_empty() || !seen.insert(id) {
            return Err(at_row((
                format!("`site_id` `{id}` is blank or repeated"),
                "give each site its own ID",
            )));
        }
        let values = known.iter().filter_map(|(fact, values)| Some((*fact, values[row]?))).collect();
        let kind = kind_of(kinds[row], lengths_mi[row]).map_err(at_row)?;
        sites.push(Site {
            facts: completed(Facts { values, ..Facts::default() }, lists[row], curves),
            area: (!areas[row].is_empty()).then(|| areas[row].into()),
            ..Site::new(
                id.into(),
                kind,
                lengths_mi[row],
                std::array::from_fn(|severity| crashes[severity][row]),
                CRASH_ERROR,
            )
        });
    }
    Ok(sites)
}

/// `Err` holds a cause and its remedy.
fn kind_of(cell: &str, length_mi: f64) -> Result<SiteKind, (String, &'static str)> {
    match SiteKind::TREATABLE.into_iter().find(|kind| kind.name().eq_ignore_ascii_case(cell)) {
        None => Err((format!("unknown `kind` `{cell}`"), "use curve, corridor, intersection or median")),
        Some(kind) if length_mi == 0.0 && kind != SiteKind::Intersection => {
            Err(("`length_mi` is zero".into(), "give the length to be treated"))
        }
        Some(kind) => Ok(kind),
    }
}

/// With the treatments that are in place, and the drop in speed that a curve's degree implies.
fn completed(mut facts: Facts, treatments: &str, curves: &CurveSettings) -> Facts {
    facts.note_treatments(treatments);
    if let Some(degree) = facts.get(Fact::Of(Attribute::CurveDegree)) {
        let approach_mph = facts.get(Fact::Of(Attribute::SpeedMph)).unwrap_or(curves.road_mph);
        let speeds = Speeds::new(approach_mph, DEGREE_TIMES_RADIUS_FT / degree, curves);
        facts.values.entry(Fact::SlowingMph).or_insert(speeds.slowing_mph());
    }
    facts
}

fn largest(fact: Fact) -> f64 {
    match fact {
        Fact::AnimalPct | Fact::RoadwayDeparturePct => 100.0,
        Fact::Of(Attribute::SideSlope | Attribute::FixedObjects) | Fact::RoadsideRating => 3.0,
        _ if fact == Fact::BarrierShare || YES_OR_NO.contains(&fact) => 1.0,
        _ => 1e6,
    }
}
