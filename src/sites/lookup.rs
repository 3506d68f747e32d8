//! Finds the road that a user means, by a route's ID or a road's name, with or without a milepost.

use std::collections::BTreeSet;

use crate::base::error::{Error, Result, close_match};
use crate::base::id::{RouteId, SegmentId};
use crate::base::{road_name::is_name, words::words_of};
use crate::join::Roads;

const LISTED_CHOICES: usize = 5;

/// `ROUTE:MILEPOST` or `NAME:MILEPOST`.
pub fn segment(roads: &Roads, id: &str) -> Result<SegmentId> {
    let network = &roads.network;
    let unknown = |cause: String| Error::usage(format!("there is no segment `{id}`: {cause}"));
    let Some((road, mp)) = road_and_milepost(id) else {
        return Err(unknown("it is no road's name, and an ID is a route, a colon and a milepost".into())
            .remedy(format!("{}write it like {}", suggestion(roads, id), network.segment_id(0.into()))));
    };
    if let Some(route) = network.find_route(road) {
        let missed =
            || unknown(network.describe_miss(route, mp)).remedy("copy a `segment_id` from the results");
        return network.segment_on(route, mp, id).ok_or_else(missed);
    }
    let named = named(roads, road);
    let routes: BTreeSet<RouteId> = named.iter().map(|&at| network.run_of(at).route).collect();
    let at_milepost = routes.iter().filter_map(|&route| network.segment_on(route, mp, id));
    let found: Vec<SegmentId> = at_milepost.filter(|at| named.binary_search(at).is_ok()).collect();
    match (&found[..], named.first()) {
        (&[only], _) => Ok(only),
        ([], None) => Err(unknown(format!("the roads have no route or name `{road}`"))
            .remedy(format!("{}copy a `segment_id` from the results", suggestion(roads, road)))),
        ([], Some(&first)) => Err(unknown(format!("no road named `{road}` has that milepost")).remedy(
            format!("it starts at {}; give the name alone for its worst segment", network.segment_id(first)),
        )),
        (several, _) => {
            let ids: Vec<String> =
                several.iter().take(LISTED_CHOICES).map(|&at| network.segment_id(at)).collect();
            Err(Error::usage(format!("{} roads named `{road}` have milepost {mp}", several.len()))
                .remedy(format!("give one of their IDs, such as {}", ids.join(", "))))
        }
    }
}

/// The segments, in order, of the route with this ID, or else of the roads with this name.
pub fn road(roads: &Roads, label: &str) -> Vec<SegmentId> {
    let network = &roads.network;
    let of_route = |route| network.segments_of(&network.routes[route]).iter().collect();
    network.find_route(label).map_or_else(|| named(roads, label), of_route)
}

pub fn road_and_milepost(id: &str) -> Option<(&str, f64)> {
    let (road, rest) = id.rsplit_once(':')?;
    Some((road, rest.split('~').next()?.trim().parse().ok().filter(|mp: &f64| mp.is_finite())?))
}

/// Case and punctuation do not count. A cell may list several names between semicolons.
fn named(roads: &Roads, name: &str) -> Vec<SegmentId> {
    let (network, wanted) = (&roads.network, words_of(name));
    let Some(cells) = roads.layer.texts("name").filter(|_| is_name(name.trim()) && !wanted.trim().is_empty())
    else {
        return Vec::new();
    };
    let is_it = |row: usize| cells.get(row).split(';').any(|own| words_of(own) == wanted);
    let rows: Vec<bool> = (0..roads.layer.row_count()).map(is_it).collect();
    let row_of = |at: SegmentId| network.run_of(at).row_at(network.segments[at].middle_ft());
    network.segments.ids().iter().filter(|&at| rows[row_of(at)]).collect()
}

/// The start of a remedy, or nothing.
fn suggestion(roads: &Roads, label: &str) -> String {
    let names = roads.layer.texts("name").into_iter().flat_map(|column| column.cells());
    let known: BTreeSet<&str> =
        roads.network.routes.iter().map(|route| route.id.as_str()).chain(names).collect();
    close_match(label, known).map(|meant| format!("did you mean `{meant}`? If not, ")).unwrap_or_default()
}
