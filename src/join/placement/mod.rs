//! Places the rows of a traffic or inventory layer on the network: by milepost, as count stations,
//! or by nearness.

mod locator;
mod mismatch;
mod nearness;
mod placed;

use rayon::prelude::*;

use super::{Findings, Input, findings::check_overlap, spans::Span, travel};
use crate::base::error::Result;
use crate::base::ground::FEET_PER_MILE;
use crate::base::id::{RunId, with_id};
use crate::base::words::agreeing;
use crate::layer::{Layer, LayerKind, RowState, interpreted::Interpreted, reading::Measure};
use crate::network::{Network, Stretch};
use crate::settings::layer::fields::{FIELDS, Scope};
use locator::{Locator, extend_starts, locate};
use mismatch::report_overruns;
pub use placed::Placed;

/// A layer's rows as stretches of road. A row that marks one spot has an empty span.
pub struct Source<'l> {
    pub layer: &'l Layer,
    /// The block's key in the project file.
    pub key: String,
    pub name: String,
    /// Of counts that are made by direction. A road's own `direction` says how it is drawn.
    pub directions: Option<Interpreted<'l>>,
    /// Sorted by run, then so that the row that should win comes last.
    placed: Vec<Placed>,
}

impl<'l> Source<'l> {
    pub fn of_roads(roads: &'l Layer, network: &Network) -> Self {
        let spans = network.runs.entries().flat_map(|(id, run)| run.rows.iter().map(move |row| (id, row)));
        let placed =
            spans.map(|(run, row)| Placed::exact(Stretch { run, span_ft: row.span_ft.clone() }, row.row));
        Self::new(roads, "roads", "the roads layer".into(), placed.collect(), network)
    }

    pub fn place(
        input: &'l Input,
        roads: &Layer,
        network: &Network,
        findings: &mut Findings,
    ) -> Result<Self> {
        let layer = &input.layer;
        let rows = layer.kept_rows();
        let mut locators: Vec<(usize, Locator)> = rows
            .map_init(
                || network.line_finder(),
                |finder, row| (row, locate(input, row, roads, network, finder)),
            )
            .collect();
        report_overruns(input, &locators, network, findings);
        extend_starts(input, &mut locators, network)?;
        let (mut placed, mut used, mut without_values) = (Vec::new(), 0, 0);
        for (row, locator) in locators {
            match locator.into_placed(row as u32, network) {
                Ok(found) => {
                    used += 1;
                    without_values += usize::from(!has_values(layer, row));
                    placed.extend(found);
                }
                Err((kind, message)) => findings.problems.push(layer.problem(kind, row, message)),
            }
        }
        if used == 0 && layer.states.contains(&RowState::Kept) {
            check_overlap(input, network)?;
            let (label, key) = (input.label(), &input.key);
            let reason = findings.problems.last().map_or("", |problem| &problem.message);
            findings.warnings.push(format!(
                "no row of {label} lies on the roads (its last: {reason}); check `{key}.fields`"
            ));
        }
        if without_values * 5 > used && without_values < used {
            findings.warnings.push(format!(
                "{}: {without_values} of its {used} rows on the roads {} no count; if each year has a column, list them from the latest, as in aadt = {{ column = [\"AADT_2024\", \"AADT_2023\"], first_filled = true }}", input.label(), agreeing(without_values, "has", "have")
            ));
        }
        findings.account(&input.key, layer, used - without_values);
        let source = Self::new(layer, &input.key, input.label(), placed, network);
        let by_direction = source.directions.iter();
        by_direction.for_each(|column| {
            findings.show(column.reading(&input.key, Measure::Rows, |row| layer.weight(row)))
        });
        Ok(source)
    }

    fn new(layer: &'l Layer, key: &str, name: String, placed: Vec<Placed>, network: &Network) -> Self {
        let mut placed: Vec<Placed> =
            placed.into_iter().flat_map(|placed| placed.on_counted_runs(network)).collect();
        placed.par_sort_by_cached_key(|placed| placed.precedence(layer));
        let has_counts = layer.kind != LayerKind::Roads
            && ["aadt", "truck_aadt", "truck_pct"].iter().any(|field| layer.numbers(field).is_some());
        Self {
            layer,
            key: key.into(),
            name,
            directions: has_counts.then(|| travel::column(layer)).flatten(),
            placed,
        }
    }

    pub fn miles_by_row(&self, network: &Network) -> Vec<f64> {
        if self.layer.kind == LayerKind::Roads {
            return network.miles_by_row();
        }
        let mut miles = vec![0.0; self.layer.row_count()];
        self.placed
            .iter()
            .for_each(|placed| miles[placed.row as usize] += placed.stretch.length_ft() / FEET_PER_MILE);
        miles
    }

    pub fn on_run(&self, run: RunId) -> &[Placed] {
        with_id(&self.placed, run, |placed| placed.stretch.run)
    }

    /// The rows on a run that have a value. One that marks a spot stands for its whole segment.
    pub fn spans(&self, run: RunId, network: &Network, value: impl Fn(&Placed) -> f64) -> Vec<Span> {
        let span = |placed: &Placed| {
            let whole_segment = || network.segments[network.segments_on(&placed.stretch).start].span_ft();
            let span_ft = if placed.stretch.span_ft.is_empty() {
                whole_segment()
            } else {
                placed.stretch.span_ft.clone()
            };
            Span { span_ft, value: value(placed), row: placed.row }
        };
        let mut spans: Vec<Span> = Vec::new();
        for equals in self.on_run(run).chunk_by(|a, b| a.precedence(self.layer) == b.precedence(self.layer)) {
            let first = spans.len();
            spans.extend(equals.iter().map(span).filter(|span| !span.value.is_nan()));
            // Between equals the file's order must not decide.
            spans[first..].sort_by(|a, b| a.value.total_cmp(&b.value));
        }
        spans
    }
}

/// Where one row lies, by its line, its point or its mileposts. `Err` says why it has no place.
pub fn stretches_of_row(
    input: &Input,
    row: usize,
    roads: &Layer,
    network: &Network,
) -> Result<Vec<Stretch>, String> {
    let placed =
        locate(input, row, roads, network, &mut network.line_finder()).into_placed(row as u32, network);
    Ok(placed.map_err(|(_, cause)| cause)?.into_iter().map(|placed| placed.stretch).collect())
}

/// A row of the traffic layer may be on the roads and still give them nothing.
fn has_values(layer: &Layer, row: usize) -> bool {
    let mut of_roads = FIELDS.iter().filter(|field| field.scope == Scope::Roadway);
    layer.kind != LayerKind::Aadt
        || of_roads.any(|field| layer.numbers(field.name).is_some_and(|values| !values[row].is_nan()))
}
