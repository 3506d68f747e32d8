//! Record linkage: tells the rows of one crash from different crashes that share an ID.

use rayon::prelude::*;

use super::{Crash, Status, types::Sorter};
use crate::base::ground::{self, FEET_PER_MILE, LonLat};
use crate::base::problem::Problem;
use crate::base::road_name::is_filler;
use crate::base::severity::Severity;
use crate::base::words::counted_as;
use crate::join::Input;
use crate::layer::Layer;
use crate::network::{Network, Position};

/// How far apart the rows of one crash may lie: where they give the same day, and where they give none.
const SAME_DAY_FT: f64 = FEET_PER_MILE / 2.0;
const UNDATED_FT: f64 = 500.0;
/// Rows come by date and place, so a row's crash is among the latest few. This keeps the time linear.
const CRASHES_COMPARED: usize = 64;
const NO_ID: [&str; 12] = [
    "unknown",
    "unk",
    "tbd",
    "tba",
    "pending",
    "missing",
    "blank",
    "not available",
    "no id",
    "x",
    "xxx",
    "?",
];

/// When and where a row says that its crash was.
struct CrashRow<'a> {
    row: usize,
    status: Status,
    /// The month and the day; 0 where unknown.
    date: [u8; 2],
    place: Option<LonLat>,
    milepost: Option<(&'a str, f64)>,
}

impl<'a> CrashRow<'a> {
    fn of(row: usize, crash: &Crash, layer: &'a Layer, network: &Network) -> Self {
        let number = |field| layer.numbers(field).map(|column| column[row]).filter(|value| !value.is_nan());
        let placed = (crash.status == Status::Matched).then(|| {
            network.point_at(Position { run: network.segments[crash.segment].run, along_ft: crash.along_ft })
        });
        Self {
            row,
            status: crash.status,
            date: [crash.month, crash.day],
            place: placed.or(layer.shapes[row].place()),
            milepost: layer.texts("route").map(|ids| ids.get(row)).zip(number("mp").or(number("from_mp"))),
        }
    }

    /// The best-located row comes first and stands for its crash, so that the file's order does not matter.
    fn order(&self) -> impl Ord + use<'a> {
        let place = self.place.map(|place| place.map(f64::to_bits));
        let milepost = self.milepost.map(|(route, mp)| (route, mp.to_bits()));
        (self.date.map(|part| part.wrapping_sub(1)), self.status, place.is_none(), place, milepost)
    }

    fn could_be(&self, other: &Self) -> bool {
        let dates_agree = self.date.iter().zip(other.date).all(|(&a, b)| a == b || a == 0 || b == 0);
        let reach_ft = if self.date[1] > 0 && other.date[1] > 0 { SAME_DAY_FT } else { UNDATED_FT };
        let is_near = match (self.place.zip(other.place), self.milepost.zip(other.milepost)) {
            (Some((a, b)), _) => ground::distance_ft(a, b) <= reach_ft,
            (_, Some((a, b))) if a.0 == b.0 => (a.1 - b.1).abs() * FEET_PER_MILE <= reach_ft,
            // Two routes may meet there, which only the day can show.
            (_, Some(_)) => reach_ft > UNDATED_FT,
            _ => true,
        };
        dates_agree && is_near
    }
}

/// Rows that share an ID and a year are one crash, at its worst severity and with every vehicle's types,
/// unless their dates or places differ. Returns a problem for each row that is kept apart for that reason.
pub fn mark(
    input: &Input,
    network: &Network,
    rows: &mut [Crash],
    sorter: &mut Sorter,
    warnings: &mut Vec<String>,
) -> Vec<(usize, Problem)> {
    let layer = &input.layer;
    let Some(ids) = layer.texts("id") else { return Vec::new() };
    let is_id = |id: &str| !id.is_empty() && !NO_ID.iter().any(|word| word.eq_ignore_ascii_case(id));
    // Some agencies start their numbers again each year. The hash only saves most comparisons of text.
    let mut keyed: Vec<((u64, u16), usize)> = (0..rows.len())
        .filter(|&row| rows[row].status < Status::Duplicate && is_id(ids.get(row)))
        .map(|row| ((xxhash_rust::xxh3::xxh3_64(ids.get(row).as_bytes()), rows[row].year), row))
        .collect();
    let by_id = |a: &((u64, u16), usize), b: &((u64, u16), usize)| {
        a.0.cmp(&b.0).then_with(|| ids.get(a.1).cmp(ids.get(b.1)))
    };
    keyed.par_sort_by(by_id);
    let mut shared = Vec::new();
    for same in keyed.chunk_by(|a, b| by_id(a, b).is_eq()).filter(|same| same.len() > 1) {
        let crash_rows = same.iter().map(|&(_, row)| CrashRow::of(row, &rows[row], layer, network));
        let mut crashes = into_crashes(crash_rows.collect());
        if crashes.len() > 1 && is_filler(ids.get(same[0].1)) {
            crashes = same.iter().map(|&(_, row)| vec![row]).collect();
        }
        for crash in &crashes {
            let Some(&kept) = crash.iter().min_by_key(|&&row| rows[row].status) else { continue };
            rows[kept].severity = Severity::worst(crash.iter().filter_map(|&row| rows[row].severity));
            for &row in crash.iter().filter(|&&row| row != kept) {
                rows[row].status = Status::Duplicate;
                sorter.merge(row, kept);
            }
            shared.extend((crashes.len() > 1 && rows[kept].status != Status::OutsidePeriod).then_some(kept));
        }
    }
    shared.sort_unstable();
    if let Some(&first) = shared.first() {
        warnings.push(format!(
            "{}: {}, such as `{}`, but not a date or a place, so they count as separate crashes; see `shared_id` in the problems, and check which column is the `id`",
            input.label(),
            counted_as(shared.len(), "row shares an ID with another", "rows share an ID"),
            ids.get(first)
        ));
    }
    let message = "another row has its ID and year but another date or place; each counts as a crash";
    shared.into_iter().map(|row| (row, layer.problem("shared_id", row, message))).collect()
}

/// The rows of each crash among those that share an ID.
fn into_crashes(mut crash_rows: Vec<CrashRow>) -> Vec<Vec<usize>> {
    crash_rows.sort_by_key(CrashRow::order);
    let mut crashes: Vec<(CrashRow, Vec<usize>)> = Vec::new();
    for crash_row in crash_rows {
        let row = crash_row.row;
        match crashes.iter_mut().rev().take(CRASHES_COMPARED).find(|(first, _)| first.could_be(&crash_row)) {
            Some((_, rows)) => rows.push(row),
            None => crashes.push((crash_row, vec![row])),
        }
    }
    crashes.into_iter().map(|(_, rows)| rows).collect()
}
