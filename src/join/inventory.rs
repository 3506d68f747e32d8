//! Road features from the roads layer, the traffic layer and inventories. Later ones win.

use std::collections::HashSet;

use rayon::prelude::*;

use super::{
    Findings, Input, Joins, Source,
    curves::RoadCurves,
    placement::Placed,
    roadway::{Column, Roadway, SourceId},
    spans::{self, Span},
};
use crate::base::attribute::{Attribute, Combine, Origin};
use crate::base::error::Result;
use crate::base::ground::DEGREE_TIMES_RADIUS_FT;
use crate::base::id::{ById, RouteId, RunId};
use crate::layer::{Layer, LayerKind, RowState};
use crate::layer::{interpreted::Interpreted, reading::Measure};
use crate::network::{Network, Route, Stretch};
use crate::settings::project_file::Ratings;

/// Columns that belong in the decisions, and mean nothing in an inventory.
pub const FIELD_NOTES: [&str; 5] = ["status", "decision", "note", "notes", "comments"];

/// The roads themselves, then each of `tables`, placed on the network.
pub fn road_sources<'l>(
    roads: &'l Layer,
    tables: &'l [Input],
    network: &Network,
    findings: &mut Findings,
) -> Result<Vec<Source<'l>>> {
    let mut in_use = vec![false; roads.row_count()];
    network.runs.iter().flat_map(|run| &run.rows).for_each(|span| in_use[span.row as usize] = true);
    let used =
        in_use.iter().zip(&roads.states).filter(|(used, state)| **used && **state == RowState::Kept).count();
    findings.account("roads", roads, used);
    let tables = tables.iter().map(|input| Source::place(input, roads, network, findings));
    std::iter::once(Ok(Source::of_roads(roads, network))).chain(tables).collect()
}

pub fn apply_inventories(sources: &[Source], curves: &mut RoadCurves, joins: &mut Joins) {
    use Attribute::*;
    let Joins { config, network, roadway, findings, .. } = joins;
    let ids: Vec<_> =
        sources.iter().map(|source| roadway.add_source(&source.name, Origin::Measured)).collect();
    apply_shoulders(sources, &ids, network, roadway);
    let has_own_join = |attribute: &Attribute| matches!(attribute, ShoulderWidthFt | Aadt | TruckPct);
    for (source, &id) in sources.iter().zip(&ids) {
        for attribute in Attribute::ALL.into_iter().filter(|attribute| !has_own_join(attribute)) {
            let Some(values) = row_values(source.layer, attribute, &config.settings.ratings) else {
                continue;
            };
            let (stated, combine) =
                (Stated::new(source, attribute, values, network), attribute.declared().combine);
            roadway.column_mut(attribute).by_run(network).for_each(|mut part| {
                let spans = stated.on_run(part.run, curves, network);
                if !spans.is_empty() {
                    spans::lay(&spans::cover(&spans, part.segments, combine), combine, id, &mut part);
                }
            });
            if attribute == CurveDegree {
                curves.overlay(network, |run, earlier| stated.curves_on_run(run, earlier, network));
            }
        }
    }
    derive_shoulders(network, roadway);
    sources.iter().for_each(|source| show_readings(source, network, findings));
    findings.warnings.extend(sources.iter().filter_map(unread_notes));
}

fn unread_notes(source: &Source) -> Option<String> {
    let columns = FIELD_NOTES.iter().flat_map(|name| source.layer.raw_columns(name));
    let filled = columns.filter(|(_, cells)| cells.cells().any(|cell| !cell.is_empty()));
    let names = Vec::from_iter(filled.map(|(name, _)| format!("`{name}`")));
    (!names.is_empty()).then(|| {
        format!(
            "{}: an inventory's {} cannot reject work or carry a note, and is ignored; put such rows in the file of [decisions], with the columns `decision` and `note`",
            source.name,
            names.join(" or ")
        )
    })
}

fn show_readings(source: &Source, network: &Network, findings: &mut Findings) {
    for column in
        ["surface", "resurfacing"].into_iter().filter_map(|field| Interpreted::of(source.layer, field))
    {
        let miles = source.miles_by_row(network);
        findings.show(column.reading(&source.key, Measure::Miles, |row| miles[row]));
    }
}

/// What one layer says of one attribute.
struct Stated<'s> {
    source: &'s Source<'s>,
    attribute: Attribute,
    /// By row.
    values: Vec<f64>,
    /// A curve inventory lists only the curves, so the rest of a route that it covers has none.
    covered: ById<RouteId, bool>,
}

impl<'s> Stated<'s> {
    fn new(source: &'s Source, attribute: Attribute, values: Vec<f64>, network: &Network) -> Self {
        let lists_curves =
            attribute.declared().combine != Combine::Mean && source.layer.kind == LayerKind::Inventory;
        let covers_route = |route: &Route| {
            let mut rows = route.runs.iter().flat_map(|run| source.on_run(run));
            lists_curves && rows.any(|placed| !values[placed.row as usize].is_nan())
        };
        Self { source, attribute, covered: network.routes.iter().map(covers_route).collect(), values }
    }

    fn on_run(&self, id: RunId, curves: &RoadCurves, network: &Network) -> Vec<Span> {
        let (run, value) = (&network.runs[id], |placed: &Placed| self.values[placed.row as usize]);
        let mut spans = self.source.spans(id, network, value);
        if self.attribute == Attribute::CurveDegree {
            spans.extend(lengthened_curves(self.source.on_run(id), curves, value));
        }
        if self.covered[run.route] {
            spans.push(Span { span_ft: 0.0..run.path.length_ft(), value: 0.0, row: 0 });
        }
        spans
    }

    /// A row that gives only a curve's start stands for its whole segment, unless the curve's length is known.
    fn curves_on_run(&self, id: RunId, earlier: &RoadCurves, network: &Network) -> Vec<Span> {
        let lengthened =
            lengthened_curves(self.source.on_run(id), earlier, |placed| self.values[placed.row as usize]);
        let rows: HashSet<u32> = lengthened.iter().map(|span| span.row).collect();
        let mut spans = self.on_run(id, earlier, network);
        spans.retain(|span| span.value == 0.0 || !rows.contains(&span.row));
        spans.extend(lengthened);
        spans
    }
}

/// Where no layer gives them, the shoulders are what the lanes leave of the surface.
fn derive_shoulders(network: &Network, roadway: &mut Roadway) {
    use Attribute::*;
    const WIDEST_FT: f64 = 12.0;
    let with_width = network.segments.ids().iter().filter_map(|at| {
        let lanes_ft = roadway.value(Lanes, at) * roadway.value(LaneWidthFt, at);
        Some((at, ((roadway.measured(SurfaceWidthFt, at)? - lanes_ft) / 2.0).clamp(0.0, WIDEST_FT)))
    });
    let shoulders: Vec<_> = with_width.collect();
    if shoulders.is_empty() {
        return;
    }
    let source = roadway.add_source("the surface's width", Origin::Derived);
    for (at, shoulder_ft) in shoulders {
        if roadway.measured(ShoulderWidthFt, at).is_none() {
            roadway.column_mut(ShoulderWidthFt).set(network, at, shoulder_ft, source);
        }
        if roadway.measured(PavedShoulderFt, at).is_none() && roadway.measured(Paved, at) >= Some(0.5) {
            roadway.column_mut(PavedShoulderFt).set(network, at, shoulder_ft, source);
        }
    }
}

/// The two sides may come from different rows or layers, so each is joined alone and then averaged.
fn apply_shoulders(sources: &[Source], ids: &[SourceId], network: &Network, roadway: &mut Roadway) {
    const SIDES: [&str; 2] = ["shoulder_left_ft", "shoulder_right_ft"];
    let combine = Attribute::ShoulderWidthFt.declared().combine;
    let join_side = |side: &str, column: &mut Column| {
        for (source, &id) in sources.iter().zip(ids) {
            let [own, both] = [side, Attribute::ShoulderWidthFt.name()]
                .map(|field| source.layer.numbers(field).map(<[f64]>::to_vec));
            let Some(widths) = either(own, both) else { continue };
            column.by_run(network).for_each(|mut part| {
                let spans = source.spans(part.run, network, |placed| widths[placed.row as usize]);
                spans::lay(&spans::cover(&spans, part.segments, combine), combine, id, &mut part);
            });
        }
    };
    let widths = roadway.column_mut(Attribute::ShoulderWidthFt);
    join_side(SIDES[0], widths);
    if sources.iter().any(|source| SIDES.iter().any(|side| source.layer.numbers(side).is_some())) {
        let mut right = Column::default();
        join_side(SIDES[1], &mut right);
        for segment in network.segments.ids().iter() {
            let Some(right_ft) = right.get(segment) else { continue };
            let mean_ft = f64::midpoint(widths.get(segment).unwrap_or(right_ft), right_ft);
            widths.set(network, segment, mean_ft, right.source(segment));
        }
    }
}

/// Each stretch whose row lists treatments that are already in place, by run.
pub fn installed_treatments(sources: &[Source], network: &Network) -> Vec<(Stretch, String)> {
    let listing: Vec<_> =
        sources.iter().filter_map(|source| Some((source, source.layer.texts("treatments")?))).collect();
    let on_run = |run: RunId| {
        listing.iter().flat_map(move |(source, lists)| {
            source.on_run(run).iter().map(|placed| (placed, lists.get(placed.row as usize)))
        })
    };
    let listed = network.runs.ids().iter().flat_map(on_run).filter(|(_, list)| !list.is_empty());
    listed.map(|(placed, list)| (placed.stretch.clone(), list.to_owned())).collect()
}

/// Curves listed by their start alone take their length from the curve derived at that place.
fn lengthened_curves(placed: &[Placed], curves: &RoadCurves, value: impl Fn(&Placed) -> f64) -> Vec<Span> {
    let mut starts: Vec<&Placed> = placed.iter().filter(|placed| placed.stretch.span_ft.is_empty()).collect();
    starts.sort_by(|a, b| a.stretch.span_ft.start.total_cmp(&b.stretch.span_ft.start));
    let lengthen = |(index, placed): (usize, &&Placed)| {
        let from_ft = placed.stretch.span_ft.start;
        let next_ft = starts.get(index + 1).map_or(f64::MAX, |next| next.stretch.span_ft.start);
        let to_ft = (from_ft + curves.length_from(placed.stretch.run, from_ft)?).min(next_ft);
        Some(Span { span_ft: from_ft..to_ft, value: value(placed), row: placed.row })
            .filter(|span| !span.value.is_nan())
    };
    starts.iter().enumerate().filter_map(lengthen).collect()
}

/// An attribute for each row of a layer, from its own field or from one that implies it.
fn row_values(layer: &Layer, attribute: Attribute, ratings: &Ratings) -> Option<Vec<f64>> {
    let converted = |field: &str, convert: &dyn Fn(f64) -> f64| -> Option<Vec<f64>> {
        let converted = |&value: &f64| if value.is_nan() { value } else { convert(value.abs()) };
        Some(layer.numbers(field)?.iter().map(converted).collect())
    };
    let answered = |field: &'static str, yes: &str| {
        let column = Interpreted::of(layer, field)?;
        Some(
            (0..layer.row_count())
                .map(|row| column.known(row).map_or(f64::NAN, |said| f64::from(said == yes)))
                .collect(),
        )
    };
    let implied = match attribute {
        Attribute::CurveDegree => converted("curve_radius_ft", &|radius| {
            if radius > 0.0 { DEGREE_TIMES_RADIUS_FT / radius } else { 0.0 }
        }),
        Attribute::SideSlope => converted("side_slope_ratio", &|ratio| ratings.of_slope(ratio)),
        Attribute::Paved => answered("surface", "paved"),
        Attribute::Resurfacing => answered("resurfacing", "yes"),
        _ => None,
    };
    either(converted(attribute.name(), &|value| value), implied)
}

/// Row by row, the first where it is known and else the second.
fn either(first: Option<Vec<f64>>, second: Option<Vec<f64>>) -> Option<Vec<f64>> {
    match (first, second) {
        (Some(first), Some(second)) => {
            Some(first.into_iter().zip(second).map(|(a, b)| if a.is_nan() { b } else { a }).collect())
        }
        (first, second) => first.or(second),
    }
}
