//! Sites in the median of a divided road: where it has no barrier, and where its cable is near traffic.

use std::ops::Range;

use super::{Finder, Located, curves, stretches};
use crate::{
    base::attribute::Attribute,
    join::barriers::Side,
    score::{Screening, Status},
    treat::site::{Fact, Site, SiteKind},
};

/// A crew would not come for less.
const SHORTEST_MI: f64 = 0.25;

pub fn on_run(finder: &Finder, run: usize) -> Vec<Located> {
    let screening = finder.screening;
    let segments = screening.network.runs[run].segments.clone();
    let open = stretches(segments.clone(), |segment| open_width_ft(screening, segment).is_some());
    let cabled = stretches(segments, |segment| is_worth_moving(screening, segment));
    let open = open.into_iter().map(|segments| (open_median(finder, segments.clone()), segments));
    let cabled = cabled.into_iter().map(|segments| (cable_run(finder, segments.clone()), segments));
    let sites = open.chain(cabled).filter(|(site, _)| site.length_mi >= SHORTEST_MI);
    sites.map(|(site, segments)| finder.appraised(segments, site)).collect()
}

/// The width of a median that has no barrier. It belongs to the first of its two carriageways.
fn open_width_ft(screening: &Screening, segment: usize) -> Option<f64> {
    let (network, roadway) = (&screening.network, &screening.roadway);
    let has_barrier =
        |segment, side| screening.barriers.shielding(segment, side).is_some_and(|b| b.share > 0.0);
    let listed_ft = roadway.measured(Attribute::MedianWidthFt, segment);
    let Some(pair) = network.opposite_of(segment) else {
        // On a road drawn as one line, a barrier on either side may be the median's.
        let is_bare = !has_barrier(segment, Side::Left) && !has_barrier(segment, Side::Right);
        return listed_ft.filter(|&width_ft| width_ft > 0.0 && is_bare);
    };
    let across = pair.across as usize;
    let is_shielded = |segment| {
        let side = |on_left| if on_left { Side::Left } else { Side::Right };
        network.opposite_of(segment).is_some_and(|pair| has_barrier(segment, side(pair.median_on_left)))
    };
    let drawn_ft = f64::from(pair.apart_ft) - roadway.half_width_ft(segment) - roadway.half_width_ft(across);
    (segment < across && !is_shielded(segment) && !is_shielded(across)).then(|| listed_ft.unwrap_or(drawn_ft))
}

fn open_median(finder: &Finder, segments: Range<usize>) -> Site {
    let width_ft =
        finder.screening.mean(segments.clone(), |segment| open_width_ft(finder.screening, segment));
    let mut site = two_way_site(finder, SiteKind::Median, segments);
    site.facts.values.extend(width_ft.map(|width_ft| (Fact::MedianWidthFt, width_ft)));
    site.facts.values.entry(Fact::BarrierShare).and_modify(|share| *share = 0.0);
    site
}

/// Only the nearer carriageway's segment carries a move's saving.
fn is_worth_moving(screening: &Screening, segment: usize) -> bool {
    screening.cable.on(segment).is_some_and(|cable| cable.saved[0] > 1e-6)
}

fn cable_run(finder: &Finder, segments: Range<usize>) -> Site {
    let screening = finder.screening;
    let (mut saved, mut predicted) = (0.0, 0.0);
    for cable in segments.clone().filter_map(|segment| screening.cable.on(segment)) {
        let across = screening
            .network
            .opposite_of(cable.segment)
            .and_then(|pair| screening.cable.on(pair.across as usize));
        // Without figures of its own, the far direction is taken to have as many crashes as the near one.
        let far = across.unwrap_or(cable);
        let far_crashes =
            if cable.is_one_line { 0.0 } else { far.predicted[0] * cable.length_mi / far.length_mi };
        saved += cable.saved[0];
        predicted += cable.predicted[0] + far_crashes;
    }
    let offset_ft = screening.mean(segments.clone(), |segment| Some(screening.cable.on(segment)?.offset_ft));
    let mut site = two_way_site(finder, SiteKind::Barrier, segments);
    site.cable_move_cmf = Some(1.0 - saved / predicted).filter(|cmf| cmf.is_finite());
    let target = match screening.project.settings.median.move_to_ft {
        Some(to_ft) => format!("{to_ft} ft"),
        None => "the middle of the median".into(),
    };
    site.note(format!(
        "The cable is {:.0} ft from the nearer lanes, and would move to {target}.",
        offset_ft.unwrap_or_default()
    ));
    site
}

/// A site with the traffic and crashes of both carriageways.
fn two_way_site(finder: &Finder, kind: SiteKind, segments: Range<usize>) -> Site {
    let (screening, network) = (finder.screening, &finder.screening.network);
    let mut both: Vec<usize> =
        segments.clone().filter_map(|at| Some(network.opposite_of(at)?.across as usize)).collect();
    let is_paired = !both.is_empty();
    // A segment across belongs to the site that it faces in turn, so two sites never share one.
    both = both.iter().flat_map(|&across| across.saturating_sub(1)..=across + 1).collect();
    both.sort_unstable();
    both.dedup();
    both.retain(|&across| {
        network.opposite_of(across).is_some_and(|pair| segments.contains(&(pair.across as usize)))
    });
    both.retain(|&across| !is_worth_moving(screening, across));
    both.extend(segments.clone());
    let is_unclaimed = |&segment: &usize| {
        let is_ranked = screening.scores[segment].status == Status::Ranked;
        screening.hotspots.rank_of(segment).is_none() && !(is_ranked && curves::is_curved(screening, segment))
    };
    let expected = finder.expected(both.iter().copied().filter(is_unclaimed));
    let mut site = finder.site(kind, segments, finder.mixes.others.map(|share| share * expected));
    if let Some(place) = &mut site.place {
        (place.observed, place.observed_severe) = finder.record(both.into_iter());
    }
    site.facts.values.entry(Fact::Aadt).and_modify(|aadt| *aadt *= if is_paired { 2.0 } else { 1.0 });
    site.note("The figures cover both directions, at the severity mix of the network's busier roads.".into());
    site
}
