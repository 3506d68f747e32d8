//! Builds the network from the roads layer.

use std::ops::Range;

use rayon::prelude::*;

use super::{
    Network, Route, Run, contacts::contacts, index, pieces, route_ids::RouteIds, routes, segments, shared,
};
use crate::{
    base::{
        console::grouped,
        error::{Error, Result},
        ground::FEET_PER_MILE,
        problem::Problem,
    },
    read::layer::Layer,
};

/// Over twice what every road in the United States gives at 0.05 mile.
const MOST_SEGMENTS: usize = 200_000_000;

impl Network {
    /// Takes the lines out of `roads`, leaving its attributes.
    pub fn build(roads: &mut Layer, segment_mi: f64, problems: &mut Vec<Problem>) -> Result<Self> {
        let pieces = pieces::take_pieces(roads, problems);
        if pieces.is_empty() {
            let files: Vec<&str> = roads.files.iter().map(|file| file.label.as_str()).collect();
            return Err(Error::failed(format!(
                "{}: none of its {} rows is a road",
                files.join(", "),
                roads.row_count()
            ))
            .remedy("give a layer of lines as `roads.path`, and check `roads.where`"));
        }
        let (mut ids, mut runs) = (Vec::new(), Vec::new());
        for (route, (id, route_runs)) in (0..).zip(routes::assemble(pieces, roads, problems)) {
            ids.push(id);
            runs.extend(route_runs.into_iter().map(|run| Run { route, ..run }));
        }
        let mut tree = index::build(&runs);
        let find_contacts = |runs: &[Run], tree| {
            (0..runs.len() as u32).into_par_iter().map(|run| contacts(run, runs, tree)).collect::<Vec<_>>()
        };
        let mut found = find_contacts(&runs, &tree);
        let split_tree;
        if found.iter().any(|contacts| !contacts.shared.is_empty()) {
            for (run, contacts) in runs.iter().zip(&found) {
                for shared::Shared { span_ft, on } in &contacts.shared {
                    problems.push(shared_problem(
                        run,
                        span_ft,
                        [run.route, runs[*on as usize].route].map(|route| &ids[route as usize]),
                        roads,
                    ));
                }
            }
            runs = runs
                .into_iter()
                .zip(found)
                .flat_map(|(run, contacts)| shared::split(run, &contacts.shared))
                .collect();
            split_tree = index::build(&runs);
            found = find_contacts(&runs, &split_tree);
            tree = split_tree;
        }
        runs.iter_mut().zip(found).for_each(|(run, contacts)| run.junctions_ft = contacts.junctions_ft);
        let route_ids = RouteIds::new(ids.iter().map(String::as_str));
        let routes = ids.into_iter().zip(0..).map(|(id, route)| {
            let end_of = |route: u32| runs.partition_point(|run| run.route < route);
            let own = end_of(route)..end_of(route + 1);
            Route { id, plain_mileposts: has_plain_mileposts(&runs[own.clone()]), runs: own }
        });
        let mut network = Self {
            routes: routes.collect(),
            runs,
            segments: Vec::new(),
            opposites: Vec::new(),
            repeats: Default::default(),
            route_ids,
            tree,
        };
        network.cut_segments(segment_mi)?;
        network.opposites = super::carriageways::pair(&network, roads);
        Ok(network)
    }

    fn cut_segments(&mut self, segment_mi: f64) -> Result<()> {
        let mut total = 0;
        for run in &mut self.runs {
            run.segments = total..total + segments::count(run, segment_mi);
            total = run.segments.end;
        }
        if total > MOST_SEGMENTS {
            let [total, most] = [total, MOST_SEGMENTS].map(|count| grouped(count as f64, 0));
            return Err(Error::failed(format!("the roads give {total} segments; the limit is {most}"))
                .remedy("check `roads.crs`, raise `study.segment_mi`, or screen part of the network"));
        }
        let mut all = vec![segments::Segment::default(); total];
        let cut = |(index, (run, part))| segments::cut(index as u32, run, segment_mi, part);
        self.runs.par_iter().zip(self.split_by_run(&mut all)).enumerate().for_each(cut);
        self.repeats = self
            .routes
            .par_iter()
            .flat_map_iter(|route| segments::repeats(self.segments_of(route), &all))
            .collect();
        self.segments = all;
        Ok(())
    }
}

fn has_plain_mileposts(runs: &[Run]) -> bool {
    // Reference posts step back a little here and there, which is no repeat.
    const STEP_BACK_MI: f64 = 0.5;
    let mut spans: Vec<[f64; 2]> = runs
        .iter()
        .flat_map(|run| &run.measures)
        .map(|measure| [measure.first().mp, measure.last().mp])
        .collect();
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let repeats = |pair: &[[f64; 2]]| {
        pair[0][1].min(pair[1][1]) - pair[1][0] > STEP_BACK_MI.min((pair[1][1] - pair[1][0]) / 2.0)
    };
    runs.iter().any(|run| run.posted) && !spans.windows(2).any(repeats)
}

fn shared_problem(run: &Run, span_ft: &Range<f64>, [own, other]: [&String; 2], roads: &Layer) -> Problem {
    let (miles, from_mp) = ((span_ft.end - span_ft.start) / FEET_PER_MILE, run.mp_at(span_ft.start));
    let message = format!(
        "from milepost {from_mp:.3}, where it joins route {other}, route {own} shares its road for {miles:.2} miles; that road counts once"
    );
    let middle_ft = f64::midpoint(span_ft.start, span_ft.end);
    roads.problem("shared_road", run.row_at(middle_ft), message).at(run.path.point_at(middle_ft))
}
