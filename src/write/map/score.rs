//! The figure by which `rank::hotspots` puts the hot spots in order.

use crate::base::id::{SegmentId, Segments};
use crate::rank::Screening;
use crate::sites::{Site, corridors, divided::both_ways};

/// `None` where the segments' own values do not give it, as where the ranking takes spill-over out of them.
pub fn of_hotspot(screening: &Screening, site: Site) -> Option<f64> {
    let (a, segments) = (&screening.assessment, &screening.segments);
    let (network, settings) = (&a.roads.network, &a.config.settings);
    let by = segments.fields.iter().find(|field| field.spec.name == settings.hotspots.by)?;
    // A segment's value, and that of the carriageway which it carries.
    let values = |at: SegmentId| {
        let ranked = both_ways(network, Segments::one(at)).filter(|&at| a.scores.is_ranked(at));
        ranked.map(|at| by.of(a, segments.sites.get(usize::from(at).into()))).filter(|value| !value.is_nan())
    };
    let has_spill_over = |reach_mi: f64| {
        let reach = (reach_mi / settings.study.segment_mi).ceil() as usize;
        let near = site.segments.widened(reach, network.run_of(site.first()).segments);
        a.scores.spill_over.rows_on(near).len() > 0
    };
    if by.spec.is_count && !(by.spec.name.starts_with("crashes") && has_spill_over(0.0)) {
        let count = |at| Some(values(at).sum::<f64>() * a.scores.quiet_chance(at));
        let window_mi = settings.study.window_mi + corridors::SLACK_MI;
        let worst = corridors::worst_part(network, site.segments, window_mi, count);
        return worst.iter().map(|at| Some(count(at)? * network.segments[at].length_mi())).sum();
    }
    (by.spec.name == "cri_mile" && !has_spill_over(settings.study.window_mi)).then_some(())?;
    let excess =
        |at| Some((values(at).reduce(f64::max)? - screening.hotspot_threshold) * a.scores.quiet_chance(at));
    site.segments.iter().filter_map(excess).reduce(f64::max)
}
