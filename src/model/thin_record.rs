//! Whether the ranked roads have too few crashes for their record to matter.

use super::Assessment;
use crate::base::words::{counted, grouped};
use crate::sites::Tally;

/// A record is thin with fewer crashes than either of these: in all, and on a mile.
const LEAST_CRASHES: usize = 10;
const LEAST_CRASHES_A_MILE: f64 = 0.05;

/// A sentence for the reader, where the record is thin.
pub fn caution(Assessment { roads, scores, .. }: &Assessment) -> Option<String> {
    let Tally { miles, crashes, .. } = Tally::of(roads, scores.ranked());
    let record = match (roads.crashes.years, crashes) {
        (None, _) => "no crash records".to_owned(),
        (_, 0) => "no crashes on record".to_owned(),
        _ => format!("only {} on record", counted(crashes, "crash")),
    };
    (miles > 0.0 && is_thin(crashes, miles)).then(|| {
        format!(
            "The {} ranked miles have {record}, so the ranking rests on the roads' shape and traffic, and any benefits are rough.",
            grouped(miles, usize::from(miles < 100.0))
        )
    })
}

fn is_thin(crashes: usize, miles: f64) -> bool {
    crashes < LEAST_CRASHES || (crashes as f64) < LEAST_CRASHES_A_MILE * miles
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_is_thin_in_number_or_for_its_miles() {
        assert!(is_thin(9, 5.0) && is_thin(400, 60_000.0));
        assert!(!is_thin(10, 5.0) && !is_thin(100, 600.0));
    }
}
