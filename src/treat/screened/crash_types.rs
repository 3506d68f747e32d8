//! The share of each crash type at each severity, from the ranked roads' own records where they tell it.

use crate::base::severity::Severity;
use crate::model::{Assessment, Status};
use crate::treat::crash_type::{CrashType, TypeShares};

/// The catalogue's share counts as this many crashes.
const DEFAULT_WEIGHT: f64 = 30.0;

/// Crashes at intersections are left out, as they are from the sites.
pub fn shares(Assessment { roads, scores, .. }: &Assessment, defaults: &TypeShares) -> TypeShares {
    let rows = roads.crashes.rows_on(roads.network.segments.ids()).iter().map(|&row| row as usize);
    let along_road =
        rows.filter(|&row| roads.intersections.holder_of(row).is_none()).map(|row| &roads.crashes.rows[row]);
    let crashes: Vec<_> = along_road.filter(|crash| scores.class(crash.segment) == Status::Ranked).collect();
    // Fatal and serious crashes are too few apart, and so are the two lesser injuries.
    let group = |severity: Severity| severity as usize / 2;
    let mut shares = defaults.clone();
    for kind in CrashType::ALL.into_iter().filter(|kind| roads.crashes.type_named(kind.name()).is_some()) {
        shares.entry(kind).or_default();
    }
    for (kind, percents) in &mut shares {
        let Some(types) = roads.crashes.type_named(kind.name()) else { continue };
        for (percent, severity) in percents.iter_mut().zip(Severity::ALL) {
            // Crashes of unknown severity are mostly slight.
            let like = crashes.iter().filter(|crash| {
                crash.severity.map_or(!severity.is_severe(), |own| group(own) == group(severity))
            });
            let typed = like.clone().filter(|crash| crash.types.meets(types)).count();
            *percent =
                (100.0 * typed as f64 + DEFAULT_WEIGHT * *percent) / (like.count() as f64 + DEFAULT_WEIGHT);
        }
    }
    shares
}
