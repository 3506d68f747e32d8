//! Corridors whose one-mile index stands out from the ranked network's.

use super::{
    Assessment, Ranked,
    measures::hotspots::{MEASURES, mean, peak},
};
use crate::sites::corridors;

/// Also returns the `cri_mile` that they exceed, which is NaN where nothing is ranked.
pub fn find(assessment: &Assessment, warnings: &mut Vec<String>) -> (Ranked, f64) {
    let Assessment { project, roads, scores, .. } = assessment;
    let (network, rules) = (&roads.network, &project.settings.hotspots);
    let cri_mile = |segment| scores.get(segment).map_or(0, |score| u64::from(score.cri_mile.0));
    // Whole numbers add up the same in any order.
    let [count, sum, squares] = (scores.ranked().map(cri_mile))
        .fold([0; 3], |[count, sum, squares], value| [count + 1, sum + value, squares + value * value]);
    if count == 0 {
        let most = project.settings.study.max_aadt;
        warnings.push(format!(
            "no segment is ranked: none has an AADT of {most} or less; raise `study.max_aadt`"
        ));
    }
    let average = sum as f64 / count as f64;
    let threshold =
        average + rules.deviations * (squares as f64 / count as f64 - average * average).max(0.0).sqrt();
    let sites = corridors::of(network, scores.ranked().filter(|&at| cri_mile(at) as f64 > threshold), rules);
    let entrants = sites.iter().map(|site| site.id).collect();
    let key = |site| (peak(assessment, site), (mean(assessment, site) * 1e4).round() as u16);
    (Ranked::new(sites, MEASURES.iter().collect(), network, entrants, key), threshold / 1e4)
}
