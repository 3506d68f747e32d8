//! Places the rows of a traffic or inventory layer on the network: by milepost, as count stations,
//! or by nearness.

mod locator;
mod mismatch;

use rayon::prelude::*;

use super::{Findings, Input, findings::check_overlap, spans::Span};
use crate::{
    base::error::Result,
    network::{Network, Position, Stretch},
    read::layer::{Layer, RowState},
};
use locator::{Locator, extend_starts, locate};
use mismatch::report_overruns;

#[derive(Debug, Clone)]
pub struct Placed {
    pub stretch: Stretch,
    pub row: u32,
    /// Where rows overlap the nearer one wins. A row that came by a shared road counts as far.
    distance_ft: f32,
    pub in_median: bool,
}

/// A layer's rows as stretches of road. A row that marks one spot has an empty span.
pub struct Source<'l> {
    pub layer: &'l Layer,
    pub name: String,
    /// Sorted by run, then so that the row that should win comes last.
    placed: Vec<Placed>,
}

impl<'l> Source<'l> {
    pub fn of_roads(roads: &'l Layer, network: &Network) -> Self {
        let spans = network
            .runs
            .iter()
            .zip(0..)
            .flat_map(|(run, index)| run.rows.iter().map(move |row| (index, row)));
        let placed =
            spans.map(|(run, row)| Placed::exact(Stretch { run, span_ft: row.span_ft.clone() }, row.row));
        Self::new(roads, "the roads layer".into(), placed.collect(), network)
    }

    pub fn place(input: &'l Input, network: &Network, findings: &mut Findings) -> Result<Self> {
        let layer = &input.layer;
        let rows = layer.kept_rows();
        let mut locators: Vec<(usize, Locator)> = rows
            .map_init(|| network.line_finder(), |finder, row| (row, locate(input, row, network, finder)))
            .collect();
        report_overruns(input, &locators, network, findings);
        extend_starts(input, &mut locators, network)?;
        let (mut placed, mut used) = (Vec::new(), 0);
        for (row, locator) in locators {
            match locator.into_placed(row as u32, network) {
                Ok(found) => {
                    used += 1;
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
        findings.account(&input.key, layer, used);
        Ok(Self::new(layer, input.label(), placed, network))
    }

    fn new(layer: &'l Layer, name: String, placed: Vec<Placed>, network: &Network) -> Self {
        let mut placed: Vec<Placed> =
            placed.into_iter().flat_map(|placed| placed.on_counted_runs(network)).collect();
        placed.par_sort_by_cached_key(|placed| placed.precedence(layer));
        Self { layer, name, placed }
    }

    pub fn on_run(&self, run: usize) -> &[Placed] {
        let end_of = |run: usize| self.placed.partition_point(|placed| (placed.stretch.run as usize) < run);
        &self.placed[end_of(run)..end_of(run + 1)]
    }

    /// The rows on a run that have a value. One that marks a spot stands for its whole segment.
    pub fn spans(&self, run: usize, network: &Network, value: impl Fn(&Placed) -> f64) -> Vec<Span> {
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

impl Placed {
    /// Within a run the nearer row wins, then the later year, then the shorter stretch.
    fn precedence(&self, layer: &Layer) -> (u32, i32, u16, i64, i64) {
        let year = layer.numbers("year").map_or(0, |years| years[self.row as usize] as u16);
        let Stretch { run, span_ft } = &self.stretch;
        (
            *run,
            -((self.distance_ft / 5.0) as i32),
            year,
            -(self.stretch.length_ft() as i64),
            span_ft.start as i64,
        )
    }

    fn exact(stretch: Stretch, row: u32) -> Self {
        Self { stretch, row, distance_ft: 0.0, in_median: false }
    }

    /// Moves a row on a shared stretch onto the runs that count there.
    fn on_counted_runs(self, network: &Network) -> Vec<Self> {
        const STEP_FT: f64 = 20.0;
        let Stretch { run, span_ft } = &self.stretch;
        if !network.runs[*run as usize].shared {
            return vec![self];
        }
        let steps = (self.stretch.length_ft() / STEP_FT).ceil().max(1.0);
        let half_ft = self.stretch.length_ft() / steps / 2.0;
        let middle =
            |step: usize| Position { run: *run, along_ft: span_ft.start + (2 * step + 1) as f64 * half_ft };
        let counted: Vec<Position> =
            (0..steps as usize).filter_map(|step| network.counted(middle(step))).collect();
        let follows =
            |a: &Position, b: &Position| a.run == b.run && (a.along_ft - b.along_ft).abs() < 3.0 * STEP_FT;
        let moved = |part: &[Position]| {
            let (a, b) = (part[0].along_ft, part[part.len() - 1].along_ft);
            let stretch = Stretch { run: part[0].run, span_ft: a.min(b) - half_ft..a.max(b) + half_ft };
            Self { stretch, distance_ft: 1e4, ..self }
        };
        counted.chunk_by(follows).map(moved).collect()
    }
}
