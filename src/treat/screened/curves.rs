//! Curve sites: whole curves, from the segments' degree of curve.

use std::ops::Range;

use super::stretches;
use crate::{
    base::attribute::Attribute,
    score::{Screening, Status},
};

/// One set of signs or chevrons is taken to serve no more road than this.
const LONGEST_INSTALLATION_MI: f64 = 0.35;

pub fn is_curved(screening: &Screening, segment: usize) -> bool {
    let degree = screening.roadway.measured(Attribute::CurveDegree, segment);
    degree.is_some_and(|degree| degree >= screening.project.settings.treat.min_curve_degree)
}

/// Each site's segments and its number of curves. Curves that share a segment make one site.
pub fn on_run(screening: &Screening, run: usize) -> Vec<(Range<usize>, u32)> {
    let (network, all) = (&screening.network, &screening.curves.0);
    let first = all.partition_point(|curve| (curve.run as usize) < run);
    let derived: Vec<Range<usize>> = (all[first..].iter())
        .take_while(|curve| curve.run as usize == run)
        .filter(|curve| curve.degree() >= screening.project.settings.treat.min_curve_degree)
        .map(|curve| network.segments_on(&curve.stretch()))
        .collect();
    let cuts: Vec<usize> =
        derived.windows(2).filter(|pair| pair[0].end == pair[1].start).map(|pair| pair[1].start).collect();
    let mut sites = vec![];
    for stretch in stretches(network.runs[run].segments.clone(), |segment| is_curved(screening, segment)) {
        let mut start = stretch.start;
        for end in (stretch.start + 1..=stretch.end)
            .filter(|end| *end == stretch.end || cuts.binary_search(end).is_ok())
        {
            let segments = std::mem::replace(&mut start, end)..end;
            if segments.clone().any(|segment| screening.scores[segment].status == Status::Ranked) {
                let count = derived.partition_point(|curve| curve.start < end)
                    - derived.partition_point(|curve| curve.end <= segments.start);
                let miles: f64 =
                    network.segments[segments.clone()].iter().map(|segment| segment.length_mi()).sum();
                sites.push((
                    segments,
                    (count as u32).max((miles / LONGEST_INSTALLATION_MI - 0.01).ceil() as u32).max(1),
                ));
            }
        }
    }
    sites
}
