//! The bad rows that every real crash export has.

use chrono::Months;

use super::layers::Report;
use crate::base::ground::FEET_PER_MILE;

/// Spoils a few reports, chosen by their `number` in the file, and names the fault.
/// `route` and `mp` are the truth.
pub fn spoil<'a>(number: usize, report: &mut Report<'a>, route: &'a str, mp: f64) -> Option<&'static str> {
    let (fault, coordinate, route, mp) = match number {
        40 | 290 => ("no_location", f64::NAN, "", f64::NAN),
        90 | 340 => ("milepost_only", f64::NAN, route, mp),
        140 => ("zero_coordinates", 0.0, route, mp),
        240 => ("unknown_route", f64::NAN, "CR-999", mp),
        390 => ("milepost_off_route", f64::NAN, route, mp + 100.0),
        190 => {
            (report.route, report.mp) = ("", f64::NAN);
            report.crash.place.y += 25.0 * FEET_PER_MILE;
            return Some("too_far");
        }
        420 => {
            report.crash.date = report.crash.date - Months::new(60);
            return Some("outside_period");
        }
        _ => return None,
    };
    (report.crash.place, report.route, report.mp) = ([coordinate; 2].into(), route, mp);
    Some(fault)
}

/// Whether the report is on file twice, as when each vehicle has a row.
pub fn is_repeated(number: usize) -> bool {
    matches!(number, 65 | 365)
}
