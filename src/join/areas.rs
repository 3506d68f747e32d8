//! Areas, such as counties or districts: which one holds each segment, and what `clip` leaves out.

use std::sync::Arc;

use rayon::prelude::*;
use rstar::Envelope;

use super::{Findings, Input, findings::extent};
use crate::base::error::{Error, Result};
use crate::base::id::{ById, SegmentId};
use crate::base::problem::commonest_reason;
use crate::base::words::no_row_is;
use crate::layer::shape::Shape;
use crate::layer::{Layer, RowState};
use crate::network::{
    Bounds, Network,
    outlines::{self, Outlines},
};

const TOLERANCE_FT: f64 = 50.0;
const NO_AREA: u32 = u32::MAX;

/// The polygons, before there is a network.
pub struct Boundaries {
    input: Input,
    /// The layer's row of each polygon.
    rows: Vec<usize>,
    outlines: Arc<Outlines>,
}

#[derive(Default)]
pub struct Areas {
    /// In order. Rows that share a name are one area.
    pub names: Vec<String>,
    of_segments: ById<SegmentId, u32>,
}

impl Boundaries {
    pub fn new(input: Input) -> Result<Self> {
        let layer = &input.layer;
        let rings = |row: usize| layer.shapes[row].rings();
        let mut rows: Vec<usize> = layer.kept_rows().filter(|&row| !rings(row).is_empty()).collect();
        if rows.is_empty() {
            let warning = || layer.warnings.last().map(|cause| format!(" ({cause})"));
            let cause = commonest_reason(&layer.problems).or_else(warning).unwrap_or_default();
            return Err(Error::failed(format!(
                "{}: {} an area{cause}",
                input.label(),
                no_row_is(layer.row_count())
            ))
            .remedy("give a layer of polygons as `areas.path`, and check `areas.where`"));
        }
        // A town wins over the county around it, whatever the file's order.
        rows.sort_by_cached_key(|&row| (outlines::size(rings(row)).to_bits(), name(&input, row)));
        let polygons: Vec<_> = rows.iter().map(|&row| rings(row)).collect();
        let outlines = Outlines::new(&polygons, input.settings.tolerance_ft.unwrap_or(TOLERANCE_FT));
        Ok(Self { input, rows, outlines: outlines.into() })
    }

    /// What to cut the roads to, if anything.
    pub fn clip(&self, roads: &Layer) -> Result<Option<Arc<Outlines>>> {
        if self.input.settings.clip != Some(true) {
            return Ok(None);
        }
        let lines = roads.shapes.iter().flat_map(Shape::lines);
        let drawn = lines.map(|line| Bounds::from_points(&line.xy)).reduce(|all, more| all.merged(&more));
        let own = self.outlines.bounds();
        match drawn.filter(|drawn| !drawn.intersects(&own)) {
            None => Ok(Some(self.outlines.clone())),
            Some(drawn) => Err(Error::failed(format!(
                "{} does not overlap the roads, so `areas.clip` leaves nothing\n  areas: {}\n  roads: {}",
                self.input.label(),
                extent(own),
                extent(drawn)
            ))
            .remedy("check that it is the right file, and `areas.where`, `areas.crs` and `roads.crs`")),
        }
    }

    /// Call it after the other joins, since it drops their problems outside the clip.
    pub fn join(self, network: &Network, findings: &mut Findings) -> Areas {
        let Self { input, rows, outlines } = self;
        let layer = &input.layer;
        if network.clipped.is_some() {
            let is_outside = |place| outlines.at(place).is_none();
            findings
                .problems
                .retain(|problem| problem.layer == "crashes" || !problem.place.is_some_and(is_outside));
        }
        let polygon_of = |segment: SegmentId| {
            let middle = network.run_of(segment).path.point_at(network.segments[segment].middle_ft());
            outlines.at(middle).map_or(NO_AREA, |polygon| polygon as u32)
        };
        let mut of_segments: Vec<u32> = network.segments.ids().par_iter().map(polygon_of).collect();
        let own_names: Vec<String> = rows.iter().map(|&row| name(&input, row)).collect();
        let mut names = own_names.clone();
        names.sort();
        names.dedup();
        let areas: Vec<usize> =
            own_names.iter().map(|own| names.partition_point(|name| name < own)).collect();
        let mut is_used = vec![false; rows.len()];
        for found in of_segments.iter_mut().filter(|found| **found != NO_AREA) {
            is_used[*found as usize] = true;
            *found = areas[*found as usize] as u32;
        }
        let used = is_used.iter().filter(|&&is_used| is_used).count();
        if used == 0 {
            findings.warnings.push(format!(
                "no road lies in an area of {}; check `areas.crs`\n  areas: {}\n  roads: {}",
                input.label(),
                extent(outlines.bounds()),
                extent(network.bounds())
            ));
        }
        let shapeless: Vec<usize> =
            layer.kept_rows().filter(|&row| layer.shapes[row] == Shape::None).collect();
        let problem = |row| layer.problem("no_geometry", row, "the row has no polygon; it is left out");
        findings.problems.extend(shapeless.into_iter().map(problem));
        findings.account(&input.key, layer, used);
        Areas { names, of_segments: of_segments.into() }
    }
}

fn name(input: &Input, row: usize) -> String {
    let mut labels = ["name", "id"].into_iter().filter_map(|field| Some(input.layer.texts(field)?.get(row)));
    labels.find(|label| !label.is_empty()).map_or_else(|| format!("Area {}", row + 1), str::to_owned)
}

impl Areas {
    /// The place in `names` of the area that holds a segment's midpoint.
    fn index_of(&self, segment: SegmentId) -> Option<usize> {
        self.of_segments.get(segment).filter(|&&area| area != NO_AREA).map(|&area| area as usize)
    }

    pub fn name_of(&self, segment: SegmentId) -> Option<&str> {
        self.index_of(segment).map(|area| self.names[area].as_str())
    }
}

/// Filters out the rows of a milepost table that describe only road which the clip cut away.
pub fn clip_table(table: &mut Input, network: &Network) {
    let (Some(clipped), Some(ids)) = (&network.clipped, table.layer.texts("route")) else { return };
    let layer = &table.layer;
    let is_outside = |&row: &usize| {
        let id = ids.get(row);
        let ends = ["from_mp", "to_mp"].map(|field| layer.numbers(field).map_or(f64::NAN, |mps| mps[row]));
        let is_gone = network.routes_named(id).is_empty();
        let holds = |[low, high]: [f64; 2]| ends.iter().all(|mp| (low - 0.001..=high + 0.001).contains(mp));
        layer.shapes[row] == Shape::None && clipped.mileposts(id).any(|part| is_gone || holds(part))
    };
    let outside: Vec<usize> = layer.kept_rows().filter(is_outside).collect();
    outside.into_iter().for_each(|row| table.layer.states[row] = RowState::Filtered);
}
