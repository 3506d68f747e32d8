//! The benefit on recorded crashes alone, which states' application forms ask for. No crash is saved twice.

use std::collections::HashMap;

use super::appraise::{Appraiser, effects_at};
use super::effect::{self, Effect};
use super::record::{Record, RecordedCrash};
use super::{catalogue::Treatment, package::Package, program::Program, site::Site};
use crate::base::severity::BySeverity;
use crate::sites::SiteKind;

/// For each project in rank order. `None` without crash records.
pub fn benefits(program: &Program, appraiser: &Appraiser) -> Vec<Option<f64>> {
    let mut projects = Vec::from_iter(program.chosen().enumerate());
    // As with expected crashes, a corridor is credited with what the work on its curves leaves.
    projects.sort_by_key(|(_, (site, _))| site.kind == SiteKind::Corridor);
    let (mut left, mut benefits) = (HashMap::new(), vec![None; projects.len()]);
    for (place, (site, package)) in projects {
        let Some(record) = &site.record else { continue };
        let mut dollars = 0.0;
        for crash in record.own() {
            let (cmfs, mix) = (cmfs_of(crash, record, site, package, appraiser), severity_mix(crash, site));
            let left: &mut BySeverity = left.entry(crash.row).or_insert(mix);
            for (severity, share) in left.iter_mut().enumerate() {
                dollars += *share * (1.0 - cmfs[severity]) * appraiser.crash_dollars[severity];
                *share *= cmfs[severity];
            }
        }
        benefits[place] =
            Some(appraiser.annuity * dollars / record.years + package.benefit - package.savings);
    }
    benefits
}

/// A crash of unknown severity is valued as the site's average one.
fn severity_mix(crash: &RecordedCrash, site: &Site) -> BySeverity {
    match crash.severity {
        Some(severity) => std::array::from_fn(|level| f64::from(level == severity as usize)),
        None => site.crashes.map(|crashes| crashes / site.expected().max(f64::MIN_POSITIVE)),
    }
}

fn cmfs_of(
    crash: &RecordedCrash,
    record: &Record,
    site: &Site,
    package: &Package,
    appraiser: &Appraiser,
) -> BySeverity {
    let of_treatment = |treatment: &Treatment| {
        let effects = match record.addresses(&treatment.aims_at, crash) {
            Some(false) => Vec::new(),
            Some(true) if !treatment.aims_at.is_empty() => {
                effects_at(treatment, site).iter().map(Effect::on_its_type).collect()
            }
            _ => effects_at(treatment, site),
        };
        appraiser.cmfs(treatment, &effects, site).estimate
    };
    let each = Vec::from_iter(appraiser.members(package).map(of_treatment));
    std::array::from_fn(|severity| effect::combine(each.iter().map(|cmfs| cmfs[severity])))
}
