//! Mends mileposts that only the rows together show to be wrong: those that restart on each link,
//! and those that the parts of a split row all kept.

use std::collections::{BTreeMap, HashSet};

use super::{
    chain::Chain,
    linear_referencing::SAME_MILEPOST,
    pieces::{Mileposts, Piece, mileposts_fit},
};
use crate::base::ground::FEET_PER_MILE;
use crate::base::problem::Problem;
use crate::base::words::counted_as;
use crate::layer::Layer;

/// A route's chains, before they have a direction.
#[derive(Default)]
pub struct Draft {
    pub chains: Vec<Chain>,
    /// Its ID is ours, so no other layer can cite its mileposts.
    pub is_nameless: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Source {
    MValues,
    Columns,
}

impl Source {
    fn mileposts(self, piece: &Piece) -> Option<[f64; 2]> {
        let is_m = matches!(piece.mileposts, Mileposts::AtVertices(_));
        piece.end_mileposts().filter(|_| is_m == (self == Self::MValues))
    }

    /// Longer rows that each start at 0 are counties or sections, whose mileposts other layers cite.
    /// Columns get more credit, since someone chose them.
    fn longest_link_ft(self) -> f64 {
        FEET_PER_MILE * if self == Self::MValues { 1.5 } else { 0.75 }
    }
}

/// Returns the rows that were found to be parts of a split row.
pub fn mend(
    routes: &mut BTreeMap<String, Draft>,
    roads: &Layer,
    problems: &mut Vec<Problem>,
) -> HashSet<u32> {
    problems.extend(drop_link_measures(routes, Source::MValues));
    let mut split_rows = HashSet::new();
    for chain in routes.values_mut().flat_map(|route| &mut route.chains) {
        for (rows, [from, to]) in share_out_split_rows(chain) {
            let message = format!(
                "{} touching rows all have mileposts {from:.3} to {to:.3}, which fit them only together; each takes its share",
                rows.len()
            );
            problems.push(roads.problem("split_row", rows[0] as usize, message));
            split_rows.extend(rows);
        }
    }
    problems.extend(drop_link_measures(routes, Source::Columns));
    split_rows
}

/// How many of a route's pieces have mileposts from one source, and how many of those start at 0.
struct Restarts {
    measured: usize,
    from_zero: usize,
    are_short: bool,
}

impl Restarts {
    fn of(route: &Draft, source: Source) -> Self {
        let (mut measured, mut lengths_ft) = (0, Vec::new());
        for piece in route.chains.iter().flat_map(|chain| &chain.pieces) {
            let Some([from, to]) = source.mileposts(piece) else { continue };
            measured += 1;
            lengths_ft.extend((from.min(to).abs() < SAME_MILEPOST / 10.0).then_some(piece.path.length_ft()));
        }
        let short = lengths_ft.iter().filter(|&&length_ft| length_ft < source.longest_link_ft()).count();
        Self { measured, from_zero: lengths_ft.len(), are_short: 2 * short > lengths_ft.len() }
    }

    /// Two starts may be two carriageways.
    fn are_links(&self, route: &Draft) -> bool {
        let is_usual = self.from_zero >= 3 && 2 * self.from_zero > self.measured;
        is_usual && self.are_short || route.is_nameless && self.from_zero >= 2
    }
}

fn drop_link_measures(routes: &mut BTreeMap<String, Draft>, source: Source) -> Option<Problem> {
    let counts: Vec<Restarts> = routes.values().map(|route| Restarts::of(route, source)).collect();
    let on_links = routes.values().zip(&counts).filter(|(route, count)| count.are_links(route));
    let on_links: usize = on_links.map(|(_, count)| count.measured).sum();
    // Routes of too few links to tell go with the rest of the layer.
    let is_layer_of_links = 2 * on_links > counts.iter().map(|count| count.measured).sum();
    let mut dropped = 0;
    for (route, count) in routes.values_mut().zip(counts) {
        if !(count.are_links(route) || is_layer_of_links && (route.is_nameless || count.from_zero >= 2)) {
            continue;
        }
        dropped += count.measured;
        let pieces = route.chains.iter_mut().flat_map(|chain| &mut chain.pieces);
        for piece in pieces.filter(|piece| source.mileposts(piece).is_some()) {
            let columns = piece.stated.and_then(|stated| stated.own).filter(|_| source == Source::MValues);
            piece.mileposts = columns.map_or(Mileposts::Absent, |[from, to]| {
                Mileposts::AtEnds(if piece.reversed { [to, from] } else { [from, to] })
            });
        }
    }
    let (what, instead) = match source {
        Source::MValues => ("M values", "by `from_mp` and `to_mp`, or else on the ground"),
        Source::Columns => ("`from_mp` and `to_mp`", "on the ground"),
    };
    let message = format!(
        "{what} restart on each link, so they are not mileposts; {} {instead}",
        counted_as(dropped, "line is measured along its route", "lines are measured along their routes")
    );
    (dropped > 0).then(|| Problem::new("link_measures", "roads", message))
}

/// The lower and higher milepost of a piece's whole row, unless M values stand in their place.
fn stated_range(piece: &Piece) -> Option<[f64; 2]> {
    let [from, to] = piece.stated.filter(|_| !matches!(piece.mileposts, Mileposts::AtVertices(_)))?.row;
    Some([from.min(to), from.max(to)])
}

/// Returns each split row's parts, in the file's order, and their range.
fn share_out_split_rows(chain: &mut Chain) -> Vec<(Vec<u32>, [f64; 2])> {
    let alike = |a: &Piece, b: &Piece| stated_range(a).is_some() && stated_range(a) == stated_range(b);
    let pieces = &mut chain.pieces;
    if chain.closed && alike(&pieces[0], &pieces[pieces.len() - 1]) {
        let first_other = pieces.iter().position(|piece| !alike(piece, &pieces[0]));
        pieces.rotate_left(first_other.unwrap_or(0));
    }
    let mut groups: Vec<&mut [Piece]> = pieces.chunk_by_mut(alike).collect();
    let ranges: Vec<Option<[f64; 2]>> = groups.iter().map(|group| stated_range(&group[0])).collect();
    let mut found = Vec::new();
    for (index, group) in groups.iter_mut().enumerate() {
        let Some(range @ [low, high]) = ranges[index].filter(|&range| is_split_row(group, range)) else {
            continue;
        };
        // The neighbours' mileposts show the direction, or else the way that the parts were drawn.
        let side = |other: Option<usize>| {
            let other = other.and_then(|other| *ranges.get(other)?);
            other.map_or(0.0, |[from, to]| (from + to - low - high).signum())
        };
        let by_neighbours = side(Some(index + 1)) - side(index.checked_sub(1));
        let drawn = |piece: &Piece| {
            let rises = piece.stated.is_some_and(|stated| stated.row[0] < stated.row[1]) != piece.reversed;
            piece.path.length_ft() * if rises { 1.0 } else { -1.0 }
        };
        let vote = if by_neighbours == 0.0 { group.iter().map(drawn).sum() } else { by_neighbours };
        let [from, to] = if vote < 0.0 { [high, low] } else { range };
        let total_ft: f64 = group.iter().map(|piece| piece.path.length_ft()).sum();
        let mut start_ft = 0.0;
        for piece in group.iter_mut() {
            let ends_ft = [start_ft, start_ft + piece.path.length_ft()];
            piece.mileposts = Mileposts::AtEnds(ends_ft.map(|feet| from + (to - from) * feet / total_ft));
            start_ft = ends_ft[1];
        }
        let mut rows: Vec<u32> =
            group.iter().flat_map(|piece| piece.repeats.iter().chain([&piece.row])).copied().collect();
        rows.sort_unstable();
        rows.dedup();
        found.push((rows, range));
    }
    found
}

/// Whether the range suits the pieces together better than it suits the longest of their rows.
fn is_split_row(group: &[Piece], range: [f64; 2]) -> bool {
    if group.iter().all(|piece| piece.row == group[0].row) {
        return false;
    }
    let total_ft: f64 = group.iter().map(|piece| piece.path.length_ft()).sum();
    let longest_ft = group.iter().filter_map(|piece| Some(piece.stated?.row_ft)).fold(0.0, f64::max);
    let misfit = |length_ft: f64| (length_ft / FEET_PER_MILE / (range[1] - range[0])).ln().abs();
    // A sliver cut from a row's end changes the fit too little to tell either way.
    const SLACK: f64 = 0.05;
    mileposts_fit(range, total_ft)
        && total_ft > longest_ft
        && misfit(total_ft) < misfit(longest_ft).max(SLACK)
}
