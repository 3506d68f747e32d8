//! Which columns hold route IDs, judged by whether the layers' values agree.

use std::collections::HashSet;

use super::{
    columns::candidates,
    draft::{Setting, quoted},
    names::Fit,
    profile::Profile,
    survey::Group,
};

/// Below this share of matching IDs, two columns are not taken to name the same routes.
const AGREEMENT: f64 = 0.5;

/// The road layer's route column and the IDs in it.
pub struct RouteIds<'a> {
    fit: Fit,
    column: &'a Profile,
    ids: HashSet<String>,
    /// The length of the IDs, where they all have the same.
    width: Option<usize>,
}

struct Match<'a> {
    column: &'a Profile,
    share: f64,
    /// Only this many leading characters match.
    cut_at: Option<usize>,
}

fn comparable(id: &str) -> String {
    id.split_whitespace().collect::<Vec<_>>().join(" ").trim_start_matches('0').to_uppercase()
}

/// The first of the items, which come likeliest first, that is nearly as good as the best.
fn first_good<T>(items: Vec<T>, share: impl Fn(&T) -> f64) -> Option<T> {
    let best = items.iter().map(&share).fold(0.0, f64::max);
    items.into_iter().find(|item| share(item) >= best * 0.75)
}

impl<'a> RouteIds<'a> {
    /// The road column that the other layers agree with best.
    pub fn of(roads: &'a Group, others: &[&Group]) -> Option<Self> {
        let read = |(fit, column): (Fit, &'a Profile)| {
            let lengths: HashSet<usize> = column.values.iter().map(|(id, _)| id.chars().count()).collect();
            let width = lengths.iter().next().copied().filter(|width| lengths.len() == 1 && *width > 3);
            Self { fit, column, ids: column.values.iter().map(|(id, _)| comparable(id)).collect(), width }
        };
        let agreement = |ids: &Self| {
            others.iter().filter_map(|other| ids.best_match(other)).map(|found| found.share).sum()
        };
        first_good(candidates("route", roads).into_iter().map(read).collect(), agreement)
    }

    /// The share of the column's rows on a known route, or of the routes that it names, whichever is more.
    fn share(&self, column: &Profile, cut_at: Option<usize>) -> f64 {
        let id =
            |cell: &str| comparable(&cell.chars().take(cut_at.unwrap_or(usize::MAX)).collect::<String>());
        let named: HashSet<String> = column.values.iter().map(|(cell, _)| id(cell)).collect();
        let of_routes = self.ids.intersection(&named).count() as f64 / self.ids.len() as f64;
        column.share(|cell| self.ids.contains(&id(cell))).max(of_routes)
    }

    fn best_match<'b>(&self, other: &'b Group) -> Option<Match<'b>> {
        let columns =
            candidates("route", other).into_iter().chain(candidates("name", other)).map(|(_, column)| column);
        let columns: Vec<&Profile> = columns.collect();
        let cuts = [None].into_iter().chain(self.width.map(Some));
        let matches = cuts.flat_map(|cut_at| {
            columns.iter().map(move |column| Match { column, share: self.share(column, cut_at), cut_at })
        });
        first_good(matches.collect(), |found| found.share)
    }

    pub fn is_named_by(&self, other: &Group) -> bool {
        self.best_match(other).is_some_and(|found| found.share >= AGREEMENT)
    }

    pub fn road_setting(&self, others: &[&Group]) -> Setting {
        let setting = Setting::column("route", &self.column.name, &[]);
        if self.fit > Fit::Loose || others.iter().any(|other| self.is_named_by(other)) {
            return setting;
        }
        setting.doubting(format!(
            "the name is only a loose match; it holds IDs such as {}",
            self.column.values[0].0
        ))
    }

    /// Another layer's `route`. One that has positions of its own does better without a doubtful one.
    pub fn setting_for(&self, other: &Group, has_positions: bool) -> Option<Setting> {
        let found = self.best_match(other)?;
        let cut = found.cut_at.map(|width| format!("pattern = {}", quoted(&format!("^.{{{width}}}"))));
        let setting = Setting::column("route", &found.column.name, cut.as_slice());
        let examples =
            format!("as in {} here and {} there", found.column.values[0].0, self.column.values[0].0);
        Some(match found.cut_at {
            _ if found.share < AGREEMENT => {
                let setting = setting.doubting(format!(
                    "few of its IDs match the roads', {examples}; a `pattern` can pick out the part that does"
                ));
                if has_positions { setting.switched_off() } else { setting }
            }
            Some(width) => setting
                .doubting(format!("only the first {width} characters match the roads' IDs, {examples}")),
            None => setting,
        })
    }
}
