//! Routes whose mileposts in a table do not suit their line.

use std::collections::BTreeMap;

use super::locator::Locator;
use crate::base::words::counted;
use crate::base::{id::RouteId, problem::Problem};
use crate::join::{Findings, Input};
use crate::layer::shape::Shape;
use crate::network::Network;

/// Reports routes whose table and line disagree. Nothing is stretched to fit.
pub fn report_overruns(
    input: &Input,
    locators: &[(usize, Locator)],
    network: &Network,
    findings: &mut Findings,
) {
    let mut highest: BTreeMap<RouteId, (f64, usize)> = BTreeMap::new();
    for (row, locator) in locators {
        let (route, mp) = match locator {
            Locator::Mileposts(along, mileposts) if mileposts.end < f64::MAX => (along.route, mileposts.end),
            Locator::Start(along, mp) if input.layer.shapes[*row] == Shape::None => (along.route, *mp),
            _ => continue,
        };
        let entry = highest.entry(route).or_insert((mp, *row));
        *entry = if mp > entry.0 { (mp, *row) } else { *entry };
    }
    let mut overruns = 0;
    for (route, (table_mp, row)) in highest {
        let (drawn_mp, route) = (network.milepost_limits(route)[1], &network.routes[route]);
        let (id, runs) = (&route.id, network.runs.slice(route.runs));
        let mut report = |kind, message: String| {
            let place = runs.last().map(|run| run.path.ends()[1]);
            findings.problems.push(Problem { place, ..input.layer.problem(kind, row, message) });
        };
        if table_mp - drawn_mp > (0.02 * drawn_mp).clamp(0.25, 1.0) {
            overruns += 1;
            report(
                "route_mismatch",
                format!(
                    "route {id} runs to milepost {table_mp:.2} in the table but to {drawn_mp:.2} as drawn; rows and crashes placed by milepost may be out of place on it"
                ),
            );
        }
        if runs.iter().any(|run| run.against_drawing) {
            report(
                "route_direction",
                format!(
                    "route {id} has no mileposts, so it is measured from its west or south end, against the way it is drawn; map `from_mp` and `to_mp` on the roads if the table counts from the other end"
                ),
            );
        }
    }
    if overruns > 0 {
        let label = input.label();
        let warning = format!(
            "{label} runs well past the drawn line on {}; see `route_mismatch` in the problems",
            counted(overruns, "route")
        );
        if !findings.warnings.contains(&warning) {
            findings.warnings.push(warning);
        }
    }
}
