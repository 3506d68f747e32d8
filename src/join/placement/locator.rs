//! Reads where each row of a table or line layer says that it is.

use std::{collections::BTreeMap, ops::Range};

use super::{
    Placed,
    nearness::{self, Claim},
};
use crate::base::error::{Error, Result};
use crate::base::id::{Ids, RouteId, RunId};
use crate::join::Input;
use crate::layer::shape::Shape;
use crate::layer::{Layer, LayerKind};
use crate::network::{Finder, Network, Stretch, mileposts_fit, path::Path};
use crate::settings::layer::Extent;

const STATION_REACH_MI: f64 = 5.0;
/// Counts this close together are one station in different years.
const SAME_STATION_MI: f64 = 0.02;

/// How a row says where it is.
pub enum Locator {
    Done(Vec<Placed>),
    Mileposts(Along, Range<f64>),
    /// One milepost, whose extent depends on the other rows.
    Start(Along, f64),
    Fault(&'static str, String),
}

/// What mileposts count along.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Along {
    pub route: RouteId,
    /// The one run that a point lies on, where the route's mileposts say nothing about its others.
    run: Option<RunId>,
}

pub fn locate<'n>(
    input: &Input,
    row: usize,
    roads: &Layer,
    network: &'n Network,
    finder: &mut Finder<'n>,
) -> Locator {
    let (layer, shape) = (&input.layer, &input.layer.shapes[row]);
    let number = |field: &str| layer.number(field, row);
    let id = layer.texts("route").map_or("", |ids| ids.get(row));
    let claim = Claim::new(id, row, input, roads, network);
    let (start, end) = (number("from_mp").or(number("mp")), number("to_mp"));
    let paths: Vec<Path> = shape.lines().iter().filter_map(|line| Path::new(&line.xy, &[])).collect();
    let fits_line =
        |(from, to)| paths.is_empty() || mileposts_fit([from, to], paths.iter().map(Path::length_ft).sum());
    // Geometry knows better where the mileposts are ours, or repeat, or are placeholders.
    let is_trusted =
        |route: RouteId| network.routes[route].has_plain_mileposts && start.zip(end).is_none_or(fits_line);
    let route = claim.routes.first().copied().filter(|&route| *shape == Shape::None || is_trusted(route));
    let off_network = || Locator::Fault("off_network", claim.describe_miss(id));
    match (route.map(|route| Along { route, run: None }), start, end, shape) {
        (Some(along), Some(from), Some(to), _) => Locator::Mileposts(along, from.min(to)..from.max(to)),
        (.., Shape::Lines(_)) => {
            let trace = |path| nearness::trace(path, row as u32, &claim, network, finder);
            let placed: Vec<Placed> = paths.iter().flat_map(trace).collect();
            if placed.is_empty() { off_network() } else { Locator::Done(placed) }
        }
        (Some(along), Some(from), None, _)
            if layer.numbers("to_mp").is_none() || input.settings.extent.is_some() =>
        {
            Locator::Start(along, from)
        }
        (.., Shape::Point(point)) => {
            let Some(hit) = claim.choose(finder.near(*point, input.tolerance_ft()).iter(), network) else {
                return off_network();
            };
            let run = &network.runs[hit.position.run];
            let only_run = (!network.routes[run.route].has_plain_mileposts).then_some(hit.position.run);
            Locator::Start(Along { route: run.route, run: only_run }, run.mp_at(hit.position.along_ft))
        }
        (Some(along), ..)
            if ["from_mp", "to_mp", "mp"].iter().all(|field| layer.numbers(field).is_none()) =>
        {
            Locator::Mileposts(along, f64::MIN..f64::MAX)
        }
        (None, ..) if !id.is_empty() => {
            Locator::Fault("unknown_route", format!("the roads have no route `{id}`"))
        }
        _ => Locator::Fault("no_location", "the row has neither geometry nor a route with mileposts".into()),
    }
}

impl Locator {
    pub fn into_placed(self, row: u32, network: &Network) -> Result<Vec<Placed>, (&'static str, String)> {
        let (Along { route, run }, mileposts) = match self {
            Self::Done(placed) => return Ok(placed),
            Self::Fault(kind, message) => return Err((kind, message)),
            Self::Mileposts(along, mileposts) => (along, mileposts),
            Self::Start(along, mp) => (along, mp..mp),
        };
        let runs = run.map_or(network.routes[route].runs, Ids::one);

        let stretches: Vec<Stretch> = if mileposts.is_empty() {
            network.at_milepost_on(runs, mileposts.start).into_iter().map(Stretch::at).collect()
        } else {
            network.between_mileposts(runs, mileposts.clone()).collect()
        };
        if stretches.is_empty() {
            return Err(("milepost_off_route", network.describe_miss(route, mileposts.start)));
        }
        Ok(stretches.into_iter().map(|stretch| Placed::exact(stretch, row)).collect())
    }
}

/// Gives rows that have only a start their extent. Those that mark one spot stay as they are.
/// Rows of all years share out a route together, since most places are surveyed only in some.
pub fn extend_starts(input: &Input, locators: &mut [(usize, Locator)], network: &Network) -> Result<()> {
    let (layer, extent) = (&input.layer, input.settings.extent);
    let is_stations = extent.is_none() && layer.kind == LayerKind::Aadt;
    let is_blank_station =
        |row: usize| is_stations && layer.numbers("aadt").is_some_and(|counts| counts[row].is_nan());
    let mut starts: BTreeMap<Along, Vec<f64>> = BTreeMap::new();
    for (row, locator) in locators.iter().filter(|(row, _)| !is_blank_station(*row)) {
        let Locator::Start(along, mp) = locator else { continue };
        if extent.is_none() && !is_stations && layer.shapes[*row] == Shape::None {
            let choices = "\"next\" (a row holds to the next row) or \"point\" (it marks one spot)";
            return Err(Error::usage(format!(
                "{}: its rows have a start milepost and no end",
                input.label()
            ))
            .remedy(format!("map `to_mp`, or set `{}.extent` to {choices}", input.key)));
        }
        starts.entry(*along).or_default().push(*mp);
    }
    starts.values_mut().for_each(|mileposts| mileposts.sort_unstable_by(f64::total_cmp));
    let reach_mi = input.settings.reach_mi.unwrap_or(STATION_REACH_MI);
    for (_, locator) in locators.iter_mut().filter(|(row, _)| !is_blank_station(*row)) {
        let Locator::Start(along, mp) = *locator else { continue };
        let all = &starts[&along];
        let after = |mp: f64| all.get(all.partition_point(|&other| other <= mp)).copied().unwrap_or(f64::MAX);
        let before =
            |mp: f64| all[..all.partition_point(|&other| other < mp)].last().copied().unwrap_or(f64::MIN);
        if extent == Some(Extent::Next) {
            *locator = Locator::Mileposts(along, mp..after(mp));
        } else if is_stations && (along.run.is_some() || !network.at_milepost(along.route, mp).is_empty()) {
            let from = f64::midpoint(before(mp - SAME_STATION_MI), mp).max(mp - reach_mi);
            let to = f64::midpoint(mp, after(mp + SAME_STATION_MI)).min(mp + reach_mi);
            *locator = Locator::Mileposts(along, from..to);
        }
    }
    Ok(())
}
