//! Guards on the placed crashes, in the months that both runs should hold.

use std::collections::BTreeMap;

use super::chance::CHURN;
use super::pair::{Pair, from_to};
use crate::base::words::agreeing;
use crate::nightly::landmarks;
use crate::nightly::profile::{ByYear, NEAR_FT, Outcome};

const LAYER: &str = "crashes";
/// Few crashes are ever moved to a worse severity.
const UPGRADED: f64 = 0.01;
const RUNS_SHOWN: usize = 3;

pub fn faults(pair: &Pair) -> Vec<String> {
    let Some(accounts) = pair.before.accounts.get(LAYER).zip(pair.now.accounts.get(LAYER)) else {
        return Vec::new();
    };
    let start = shared_start(pair);
    let retired: usize = pair.before.outcome.months.range(..start).map(|(_, crashes)| crashes).sum();
    let placed = [accounts.0.used.saturating_sub(retired), accounts.1.used].map(|crashes| crashes as f64);
    // Without the earlier run's months, nothing says how many crashes a period that has moved has left behind.
    let is_comparable = !pair.before.outcome.months.is_empty()
        || pair.before.years.map(|years| years[0]) >= pair.now.years.map(|years| years[0]);
    let mut faults = Vec::from_iter(
        pair.loss("rows in use", placed).filter(|_| is_comparable).map(|loss| format!("`{LAYER}` {loss}")),
    );
    faults.extend(fewer_placed(pair, placed, [accounts.0.not_used, accounts.1.not_used]));
    if pair.watches_content() {
        let others = [
            by_month(pair, start),
            by_kind(pair, start),
            in_place(pair, start, placed),
            Vec::from_iter(thin_years(pair)),
        ];
        faults.extend(others.concat().iter().map(|fault| format!("`{LAYER}`: {fault}")));
    }
    faults
}

/// The first month that the export should still hold. One that rolls forward drops as much as it has gained, or as has passed.
fn shared_start(pair: &Pair) -> u32 {
    let [before, now] = pair.both(|outcome| &outcome.months);
    let ends = |months: &BTreeMap<u32, usize>| {
        Some([*months.keys().next()?, *months.keys().next_back()?]).filter(|ends| ends[0] > 0)
    };
    let Some((([was_first, was_last], [first, last]), [first_year, _])) =
        ends(before).zip(ends(now)).zip(pair.now.years)
    else {
        return 0;
    };
    if pair.settings.study.years.is_some() {
        return u32::from(first_year) * 12;
    }
    let steps = [[was_last, last], [pair.before.calendar_month(), pair.now.calendar_month()]];
    let [months, years] = [1, 12].map(|unit| {
        steps.iter().map(|[from, to]| (to / unit).saturating_sub(from / unit)).max().unwrap_or(0)
    });
    // An export may drop its oldest year some time after the newest began, and a stray date may be put right.
    let in_year =
        |year: u32| before.range(year * 12..(year + 1) * 12).map(|(_, crashes)| crashes).sum::<usize>();
    let fullest = (was_first / 12..=was_last / 12).map(in_year).max().unwrap_or(0);
    let is_thin = |year: &u32| in_year(*year) * 4 <= fullest;
    let dropped_years = (was_first / 12..=was_last / 12).take_while(is_thin).count() as u32
        + years.max(is_thin(&(was_last / 12)).into());
    let dropped_months = if is_yearly(before) { 0 } else { months + 1 };
    first.min((was_first + dropped_months).max((was_first / 12 + dropped_years) * 12))
}

fn is_yearly(months: &BTreeMap<u32, usize>) -> bool {
    months.keys().all(|month| month % 12 == 0)
}

/// Crashes that went from the roads to the unplaced, or came with a fault that keeps them off.
fn fewer_placed(pair: &Pair, placed: [f64; 2], not_used: [usize; 2]) -> Option<String> {
    let misplaced = pair.both(|outcome| outcome.misplaced.map(|crashes| crashes as f64));
    let misplaced = misplaced[0].zip(misplaced[1]).map_or([0.0; 2], <[f64; 2]>::from);
    let strayed =
        (placed[0] - placed[1]).min(not_used[1] as f64 - not_used[0] as f64).max(misplaced[1] - misplaced[0]);
    let due = [placed[0] + misplaced[0], placed[1] + misplaced[0] + strayed];
    let [before, now] = [0, 1].map(|run| 100.0 * placed[run] / due[run]);
    let limit = pair.settings.nightly.max_placed_drop_points;
    pair.exceeds(strayed.min((before - now) / 100.0 * due[1]), due[1], limit).then(|| {
        format!("the share of `{LAYER}` placed fell from {before:.1}% to {now:.1}% (`nightly.max_placed_drop_points` is {limit})")
    })
}

/// The first runs of months that lost half its crashes.
fn by_month(pair: &Pair, start: u32) -> Vec<String> {
    let [before, now] = pair.both(|outcome| &outcome.months);
    let counts = |(&month, &crashes): (&u32, &usize)| {
        (month, [crashes, now.get(&month).copied().unwrap_or(0)].map(|crashes| crashes as f64))
    };
    let months: Vec<(u32, [f64; 2])> = before.range(start..).map(counts).collect();
    let is_thinned = |(_, [before, now]): &(u32, [f64; 2])| 2.0 * now < *before;
    let name = |month: u32| format!("{}-{:02}", month / 12, month % 12 + 1);
    let fault = |run: &[(u32, [f64; 2])]| {
        let totals @ [had, has] = [0, 1].map(|side| run.iter().map(|month| month.1[side]).sum());
        let [first, last] = [run[0].0, run[run.len() - 1].0];
        let when = if is_yearly(before) {
            [first, last].map(|month| (month / 12).to_string())
        } else {
            [first, last].map(name)
        };
        pair.exceeds_at(had - has, had, pair.half_pct(), CHURN, months.len()).then(|| {
            format!(
                "those placed in {} fell {}",
                if first == last { when[0].clone() } else { when.join(" to ") },
                from_to(totals)
            )
        })
    };
    months.chunk_by(|a, b| is_thinned(a) == is_thinned(b)).filter_map(fault).take(RUNS_SHOWN).collect()
}

/// Severities, types and routes, in the whole years that both runs hold.
fn by_kind(pair: &Pair, start: u32) -> Vec<String> {
    let is_worn = pair.before.outcome.months.range(start / 12 * 12..start).next().is_some();
    let years = (start / 12 + u32::from(is_worn)) as u16..=pair.before.years.map_or(0, |years| years[1]);
    let total = |counts: Option<&ByYear>| {
        counts
            .into_iter()
            .flatten()
            .filter(|(year, _)| **year == 0 || years.contains(year))
            .map(|(_, crashes)| *crashes as f64)
            .sum::<f64>()
    };
    let counts = |kinds: fn(&Outcome) -> &BTreeMap<String, ByYear>| {
        kinds(&pair.before.outcome)
            .keys()
            .map(move |name| (name, pair.both(|outcome| total(kinds(outcome).get(name)))))
    };
    let mut faults = Vec::new();
    let severities: Vec<_> = counts(|outcome| &outcome.severities).collect();
    let [had, has] = [0, 1].map(|run| severities.iter().map(|(_, counts)| counts[run]).sum::<f64>());
    if has == 0.0 && pair.exceeds(had, had, 0.0) {
        return vec!["`severity` had values, and is now missing, blank or unreadable".into()];
    }
    for (level, counts @ [before, now]) in severities {
        let upgraded = now - before - (has - had).max(0.0);
        let has_doubled = upgraded > before && pair.exceeds_at(upgraded, had, 0.0, UPGRADED, 1);
        let has_fallen =
            pair.exceeds_at(before - now, before, pair.settings.nightly.max_rows_lost_pct, CHURN, 5);
        faults.extend(
            (has_fallen || has_doubled)
                .then(|| format!("those of `severity` {level} went {}", from_to(counts))),
        );
    }
    faults.extend(
        counts(|outcome| &outcome.types)
            .filter(|(name, _)| {
                pair.before.outcome.has_whole_types || pair.now.outcome.types.contains_key(*name)
            })
            .filter_map(|(name, counts)| pair.halving(&format!("those of type {name}"), counts)),
    );
    // A route that has another name, or has become too small to be remembered, is found by its crashes' places.
    for (id, before) in &pair.before.outcome.routes {
        let Some(route) = pair.roads.network.find_route(id) else { continue };
        let network = &pair.roads.network;
        let own = landmarks::unpiled(pair.roads, network.segments_of(&network.routes[route]));
        let now = own.iter().filter(|crash| crash.year == 0 || years.contains(&crash.year)).count() as f64;
        faults.extend(pair.halving(&format!("those on route {id}"), [total(Some(before)), now]));
    }
    faults
}

fn in_place(pair: &Pair, start: u32, placed: [f64; 2]) -> Vec<String> {
    let Some(landmarks) = &pair.before.outcome.landmarks else { return Vec::new() };
    let all = pair.both(|outcome| outcome.months.values().sum::<usize>() as f64);
    let near = pair.fall(pair.both(|outcome| outcome.near as f64), all);
    let near = near.map(|fall| format!("the share with coordinates within {NEAR_FT} ft of `roads` {fall}"));
    let sample: Vec<_> = landmarks.crashes.iter().filter(|(_, month)| *month >= start).collect();
    let gone =
        sample.iter().filter(|(place, month)| !landmarks::has_crash(pair.roads, *place, *month)).count();
    let moved = pair.exceeds(gone as f64, sample.len() as f64, pair.half_pct()).then(|| {
        format!(
            "{gone} of a sample of {} {} or `roads` have moved",
            sample.len(),
            agreeing(
                gone,
                "is no longer at its place in its month, so the crashes",
                "are no longer at their place in their month, so they"
            )
        )
    });
    // Where each vehicle has a row, repeats grow with the crashes.
    let repeats @ [before, now] = pair.both(|outcome| outcome.repeats as f64);
    let (usual, limit) = (before * all[1] / all[0], pair.settings.nightly.max_rows_gained_pct);
    let repeated = (now > usual * (1.0 + limit / 100.0)
        && pair.exceeds(now - usual, placed[1], 100.0 * CHURN))
    .then(|| {
        format!(
            "those listed more than once rose {} (`nightly.max_rows_gained_pct` is {limit})",
            from_to(repeats)
        )
    });
    [near, moved, repeated].into_iter().flatten().collect()
}

/// Years that the period has gained lower every rate, unless they bring their crashes. The newest may still be filling.
fn thin_years(pair: &Pair) -> Option<String> {
    let ([was_first, was_last], [first, last]) =
        pair.before.years.zip(pair.now.years).filter(|_| pair.settings.study.years.is_none())?;
    let added: Vec<u16> = (first..last).filter(|year| !(was_first..=was_last).contains(year)).collect();
    let usual =
        pair.before.accounts[LAYER].used as f64 / f64::from(was_last - was_first + 1) * added.len() as f64;
    let brought: usize = pair
        .now
        .outcome
        .months
        .iter()
        .filter(|(month, _)| added.contains(&((**month / 12) as u16)))
        .map(|(_, crashes)| crashes)
        .sum();
    // These are other crashes, and vary by themselves.
    pair.exceeds_at(usual - brought as f64, usual, 75.0, 0.5, 1).then(|| {
        format!("the dates gave the period {was_first} to {was_last}, and now give {first} to {last} with few crashes in the added years")
    })
}
