//! Builds the network from the roads layer.

use std::{ops::Range, sync::Arc};

use rayon::prelude::*;

use super::rings;
use super::{
    Network, Route, Run, coincident_lines, concurrent, crossings, hubs, index, mileposts::MilepostIndex,
    pieces, road_types, route_ids::RouteIds, routes, segments,
};
use super::{clip::Clipped, outlines::Outlines};
use crate::base::error::{Error, Result};
use crate::base::ground::FEET_PER_MILE;
use crate::base::id::{ById, Ids, RunId, filled};
use crate::base::problem::{Problem, commonest_reason};
use crate::base::words::{grouped, no_row_is};
use crate::layer::Layer;
use crate::settings::project_file::Settings;

/// Over twice what every road in the United States gives at 0.05 mile.
const MOST_SEGMENTS: usize = 200_000_000;

impl Network {
    /// Takes the lines out of `roads`, leaving its attributes.
    pub fn build(
        roads: &mut Layer,
        settings: &Settings,
        clip: Option<Arc<Outlines>>,
        problems: &mut Vec<Problem>,
    ) -> Result<Self> {
        let row_types = road_types::RowTypes::of(roads, settings);
        let known_problems = problems.len();
        let (pieces, faults) = pieces::take_pieces(roads, problems);
        if pieces.is_empty() {
            return Err(Error::failed(format!(
                "{}: {} a road{}",
                roads.file_labels(),
                no_row_is(roads.row_count()),
                commonest_reason(roads.problems.iter().chain(&problems[known_problems..]))
                    .unwrap_or_default()
            ))
            .remedy("give a layer of lines as `roads.path`, and check `roads.where`"));
        }
        let mut assembled = routes::assemble(pieces, faults, roads, &row_types.types, problems);
        let clipped = clip.map(|outlines| Clipped::cut(&mut assembled, roads, outlines));
        if assembled.is_empty() {
            return Err(Error::failed("no road lies in the areas, so `areas.clip` leaves nothing")
                .remedy("check `areas.path`, `areas.where` and `areas.crs`"));
        }
        let (ids, by_route): (Vec<_>, Vec<_>) = assembled.into_iter().unzip();
        let of_route = |(route, runs): (usize, Vec<Run>)| {
            runs.into_iter().map(move |run| Run { route: route.into(), ..run })
        };
        let mut runs: ById<RunId, Run> = by_route.into_iter().enumerate().flat_map(of_route).collect();
        let mut trees = index::build(&runs);
        let find_crossings = |runs: &ById<RunId, Run>, tree: &_| {
            runs.ids().par_iter().map(|run| crossings::find(run, runs, tree)).collect::<Vec<_>>()
        };
        let without_spokes = hubs::thinned(&runs, &trees.counted);
        let tree = without_spokes.as_ref().unwrap_or(&trees.counted);
        let thinned = coincident_lines::thinned(&runs, tree);
        let mut found = find_crossings(&runs, thinned.as_ref().unwrap_or(tree));
        if thinned.is_some() || found.iter().any(|crossings| !crossings.concurrent.is_empty()) {
            for (run, crossings) in runs.iter().zip(&found) {
                for concurrent::Concurrency { span_ft, on } in &crossings.concurrent {
                    let names = [run.route, runs[*on].route].map(|route| &ids[usize::from(route)]);
                    problems.push(concurrency_problem(run, span_ft, names, roads));
                }
            }
            let parts = runs.iter_mut().map(std::mem::take).zip(found);
            runs = parts.flat_map(|(run, crossings)| concurrent::split(run, &crossings.concurrent)).collect();
            trees = index::build(&runs);
            found = find_crossings(
                &runs,
                hubs::thinned(&runs, &trees.counted).as_ref().unwrap_or(&trees.counted),
            );
        }
        runs.iter_mut().zip(found).for_each(|(run, crossings)| run.crossings_ft = crossings.crossings_ft);
        runs.par_iter_mut().for_each(|run| run.is_ring = rings::is_ring(&run.path));
        let route_ids = RouteIds::new(ids.iter().map(String::as_str));
        let routes = ids.into_iter().enumerate().map(|(route, id)| {
            let end_of = |route: usize| runs.partition_point(|run| run.route < route.into());
            let own = Ids::new(end_of(route)..end_of(route + 1));
            let mileposts = MilepostIndex::new(own, &runs);
            let is_posted = runs.slice(own).iter().any(|run| run.posted);
            Route { id, has_plain_mileposts: is_posted && !mileposts.has_repeats(), runs: own, mileposts }
        });
        let mut network = Self {
            routes: routes.collect(),
            runs,
            segments: ById::default(),
            types: ById::default(),
            row_types: row_types.types.clone(),
            opposites: Vec::new(),
            repeats: Default::default(),
            clipped,
            route_ids,
            trees,
            has_route_keys: roads.has_route_keys,
        };
        problems.extend(network.routes.iter().filter_map(|route| repeat_problem(route, &network, roads)));
        network.cut_segments(settings.study.segment_mi)?;
        network.types = road_types::of_segments(&network);
        roads.readings = row_types.readings(roads, settings, &network.miles_by_row());
        network.opposites = super::carriageways::pair(&network, roads);
        Ok(network)
    }

    fn cut_segments(&mut self, segment_mi: f64) -> Result<()> {
        let mut total = 0;
        for run in self.runs.iter_mut() {
            let start = total;
            total += segments::count(run, segment_mi);
            run.segments = Ids::new(start..total);
        }
        if total > MOST_SEGMENTS {
            let [total, most] = [total, MOST_SEGMENTS].map(|count| grouped(count as f64, 0));
            return Err(Error::failed(format!("the roads give {total} segments; the limit is {most}"))
                .remedy("check `roads.crs`, raise `study.segment_mi`, or screen part of the network"));
        }
        let mut all = filled(segments::Segment::default(), total);
        let parts = self.runs.ids().par_iter().zip(self.split_by_run(&mut all));
        parts.for_each(|(run, part)| segments::cut(run, &self.runs[run], segment_mi, part));
        self.segments = all.into();
        let repeats = |route| segments::repeats(self.segments_of(route), &self.segments);
        self.repeats = self.routes.par_iter().flat_map_iter(repeats).collect();
        Ok(())
    }
}

fn repeat_problem(route: &Route, network: &Network, roads: &Layer) -> Option<Problem> {
    let ([from, to], place) = route.mileposts.far_repeat(&network.runs)?;
    let message = format!(
        "route {} has mileposts {from:.3} to {to:.3} twice, so a milepost alone does not say which place is meant; if they restart in each county, make the route a key of two columns in every layer: route = [\"COUNTY\", \"ROUTE\"]",
        route.id
    );
    let row = network.runs[place.run].row_at(place.along_ft);
    Some(roads.problem("repeated_mileposts", row, message).at(network.point_at(place)))
}

fn concurrency_problem(
    run: &Run,
    span_ft: &Range<f64>,
    [own, other]: [&String; 2],
    roads: &Layer,
) -> Problem {
    let (miles, from_mp) = ((span_ft.end - span_ft.start) / FEET_PER_MILE, run.mp_at(span_ft.start));
    let message = format!(
        "from milepost {from_mp:.3}, where it joins route {other}, route {own} shares its road for {miles:.2} miles; that road counts once"
    );
    let middle_ft = f64::midpoint(span_ft.start, span_ft.end);
    roads.problem("shared_road", run.row_at(middle_ft), message).at(run.path.point_at(middle_ft))
}
