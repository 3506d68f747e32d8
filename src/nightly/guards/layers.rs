//! Guards on each layer's rows and columns, for what the miles and the crashes do not show.

use super::pair::{Pair, from_to};
use crate::join::LayerAccount;
use crate::settings::nightly::NightlySettings;

pub fn faults(pair: &Pair) -> Vec<String> {
    let both = pair
        .now
        .accounts
        .iter()
        .filter_map(|(layer, now)| Some((layer, [pair.before.accounts.get(layer)?, now])));
    // People edit their decisions, and may well delete most of them.
    both.filter(|(layer, _)| *layer != "decisions")
        .flat_map(|(layer, accounts)| of_layer(pair, layer, accounts))
        .collect()
}

fn of_layer(pair: &Pair, layer: &str, accounts: [&LayerAccount; 2]) -> Vec<String> {
    let kind = layer.split('.').next().unwrap_or(layer);
    // The same miles may come in fewer rows, as when lines are merged or old counts are dropped. Only rows that stop matching count.
    let is_judged_by_miles = ["roads", "aadt", "inventory"].contains(&kind)
        && pair.watches_content()
        && pair.before.outcome.landmarks.is_some();
    let [used, not_used] = [accounts.map(|rows| rows.used as f64), accounts.map(|rows| rows.not_used as f64)];
    let left = if is_judged_by_miles { used[1].max(used[0] - (not_used[1] - not_used[0])) } else { used[1] };
    let loss = pair.loss("rows in use", [used[0], left]).filter(|_| kind != "crashes");
    let mut faults = Vec::from_iter(loss.map(|loss| format!("`{layer}` {loss}")));
    if !pair.watches_content() {
        return faults;
    }
    let kept = accounts.map(|account| (account.used + account.not_used) as f64);
    for (field, &before) in pair.before.outcome.filled.get(layer).into_iter().flatten() {
        let now =
            pair.now.outcome.filled.get(layer).and_then(|fields| fields.get(field)).map_or(0, |&rows| rows);
        let fall = pair
            .fall([before as f64, now as f64], kept)
            .map(|fall| format!("the share of rows with a usable `{field}` {fall}"));
        faults.extend(fall.map(|fall| format!("`{layer}`: {fall}")));
    }
    let found @ [before, now] =
        pair.both(|outcome| outcome.faults.get(layer).map_or(0.0, |&faults| faults as f64));
    let is_faulty = pair.before.outcome.landmarks.is_some()
        && pair.exceeds(
            now - before * (kept[1] / kept[0]).max(1.0),
            kept[1],
            pair.settings.nightly.max_share_drop_points,
        );
    faults.extend(
        is_faulty.then(|| {
            format!("`{layer}`: the problems with its rows, such as repeats, rose {}", from_to(found))
        }),
    );
    // Gaining data is ordinary, unless the project has asked for a stricter limit than the usual one.
    let limit_pct = pair.settings.nightly.max_rows_gained_pct;
    let has_grown = limit_pct < NightlySettings::default().max_rows_gained_pct
        && pair.slack == 1.0
        && pair.exceeds(kept[1] - kept[0], kept[0], limit_pct);
    faults.extend(has_grown.then(|| {
        format!("`{layer}` grew {} rows (`nightly.max_rows_gained_pct` is {limit_pct})", from_to(kept))
    }));
    faults
}
