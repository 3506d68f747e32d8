//! The bad rows that every real crash export has.

use chrono::Months;

use super::layers::Report;
use crate::base::ground::FEET_PER_MILE;

/// Spoils a few reports, chosen by their `number` in the file, and names the fault.
/// `route` and `mp` are the truth.
pub fn spoil<'a>(number: usize, report: &mut Report<'a>, route: &'a str, mp: f64) -> Option<&'static str> {
    let mut locate = |place, route, mp| (report.crash.place, report.route, report.mp) = (place, route, mp);
    match number {
        40 | 290 => {
            locate([f64::NAN; 2], "", f64::NAN);
            Some("no_location")
        }
        90 | 340 => {
            locate([f64::NAN; 2], route, mp);
            Some("milepost_only")
        }
        140 => {
            locate([0.0; 2], route, mp);
            Some("zero_coordinates")
        }
        190 => {
            (report.route, report.mp) = ("", f64::NAN);
            report.crash.place[1] += 25.0 * FEET_PER_MILE;
            Some("too_far")
        }
        240 => {
            locate([f64::NAN; 2], "CR-999", mp);
            Some("unknown_route")
        }
        390 => {
            locate([f64::NAN; 2], route, mp + 100.0);
            Some("milepost_off_route")
        }
        420 => {
            report.crash.date = report.crash.date - Months::new(60);
            Some("outside_period")
        }
        _ => None,
    }
}

/// Whether the report is on file twice, as when each vehicle has a row.
pub fn is_repeated(number: usize) -> bool {
    matches!(number, 65 | 365)
}
