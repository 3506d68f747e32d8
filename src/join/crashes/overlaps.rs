//! Record linkage between files: exports that overlap hold the same crashes, whatever their IDs.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::{Crash, Status};
use crate::base::severity::Severity;
use crate::base::words::{agreeing, counted};
use crate::layer::Layer;

/// Fewer rows than this may agree by chance.
const LEAST_SHARED: usize = 3;

struct Row {
    /// Of its date and its place.
    hash: u64,
    file: usize,
    row: usize,
}

/// Marks as duplicates the rows that an earlier file has too, and returns a warning for each pair of such files.
pub fn mark(layer: &Layer, crashes: &mut [Crash]) -> Vec<String> {
    if layer.files.len() < 2 {
        return Vec::new();
    }
    let rows = hashed(layer, crashes);
    let mut twins: BTreeMap<[usize; 2], Vec<[usize; 2]>> = BTreeMap::new();
    for same in rows.chunk_by(|a, b| a.hash == b.hash).filter(|same| same.len() > 1) {
        // A file may list two crashes at one place on one day, and then its copy does too.
        let mut kept: Vec<&Row> = Vec::new();
        for of_file in same.chunk_by(|a, b| a.file == b.file) {
            for (first, again) in kept.iter().zip(of_file) {
                twins.entry([first.file, again.file]).or_default().push([first.row, again.row]);
            }
            kept.extend(of_file.iter().skip(kept.len()));
        }
    }
    twins.retain(|&files, shared| {
        shared.len() >= LEAST_SHARED && 2 * shared.len() >= rows_in_shared_months(layer, crashes, files)
    });
    for &[first, again] in twins.values().flatten() {
        let severity = Severity::worst([first, again].into_iter().filter_map(|row| crashes[row].severity));
        (crashes[first].severity, crashes[again].status) = (severity, Status::Duplicate);
    }
    let warning = |(files, shared): (&[usize; 2], &Vec<_>)| {
        let [earlier, later] = files.map(|file| &layer.files[file].label);
        format!(
            "{} of {later} {} the date and the place of a row of {earlier}, so {} counts once",
            counted(shared.len(), "row"),
            agreeing(shared.len(), "has", "have"),
            agreeing(shared.len(), "that crash", "each of those crashes")
        )
    };
    twins.iter().map(warning).collect()
}

/// The rows that have a place and are in the period, by hash and then in order.
fn hashed(layer: &Layer, crashes: &[Crash]) -> Vec<Row> {
    let numbers: Vec<&[f64]> =
        ["year", "month", "day", "mp", "from_mp"].iter().filter_map(|field| layer.numbers(field)).collect();
    let of_row = |row: usize| {
        // To about a yard, since exports round differently.
        let place =
            layer.shapes[row].raw_place().into_iter().flatten().map(|degrees| (degrees * 1e5).round());
        let route = xxh3_64(layer.texts("route").map_or("", |routes| routes.get(row)).as_bytes());
        let values = numbers.iter().map(|values| values[row]).filter(|value| !value.is_nan()).chain(place);
        let hash = values.fold(route, |hash, value| xxh3_64_with_seed(&value.to_le_bytes(), hash));
        Row { hash, file: layer.files.partition_point(|file| file.first <= row) - 1, row }
    };
    let mut rows: Vec<Row> =
        (0..crashes.len()).into_par_iter().filter(|&row| is_compared(&crashes[row])).map(of_row).collect();
    rows.par_sort_unstable_by_key(|row| (row.hash, row.row));
    rows
}

fn is_compared(crash: &Crash) -> bool {
    crash.status < Status::OutsidePeriod && crash.status != Status::NoLocation
}

/// How many rows two files could share: the fewer that either has in the months that both cover.
fn rows_in_shared_months(layer: &Layer, crashes: &[Crash], files: [usize; 2]) -> usize {
    let months = files.map(|file| {
        let end = layer.files.get(file + 1).map_or(crashes.len(), |next| next.first);
        let own = crashes[layer.files[file].first..end].iter().filter(|crash| is_compared(crash));
        Vec::from_iter(own.map(|crash| (crash.year, crash.month)))
    });
    let [first, second] = months.each_ref().map(BTreeSet::from_iter);
    let within = |own: &[(u16, u8)], other: &BTreeSet<&(u16, u8)>| {
        own.iter().filter(|month| other.first() <= Some(month) && Some(month) <= other.last()).count()
    };
    within(&months[0], &second).min(within(&months[1], &first))
}
