//! How much of something lies around a place, and its mean value there.

use std::collections::HashMap;

use foldhash::fast::FixedState;

/// East and north, in miles.
pub type Miles = [f64; 2];

/// An amount, and that amount times its east, its north and its value.
type Sums = [f64; 4];

pub struct Density {
    /// The standard deviation of the bell that spreads each amount.
    reach_mi: f64,
    /// By square: all that lies in it, and each line's part.
    cells: HashMap<([i32; 2], Option<usize>), Sums, FixedState>,
}

impl Density {
    pub fn new(amounts: impl Iterator<Item = (Miles, f64)>, reach_mi: f64) -> Self {
        Self::valued(amounts.map(|(place, amount)| (place, amount, 0.0, None)), reach_mi)
    }

    /// Each amount has a value, and may belong to a line.
    pub fn valued(amounts: impl Iterator<Item = (Miles, f64, f64, Option<usize>)>, reach_mi: f64) -> Self {
        let mut cells: HashMap<_, Sums, _> = HashMap::default();
        for (place, amount, value, line) in amounts {
            for owner in line.map(Some).into_iter().chain([None]) {
                let sums = cells.entry((cell_of(place, reach_mi), owner)).or_default();
                sums.iter_mut()
                    .zip([1.0, place[0], place[1], value])
                    .for_each(|(sum, times)| *sum += amount * times);
            }
        }
        Self { reach_mi, cells }
    }

    /// The amount on a square mile.
    pub fn at(&self, place: Miles) -> f64 {
        self.around(place, None)[0] / (2.0 * std::f64::consts::PI * self.reach_mi * self.reach_mi)
    }

    /// The mean value on the other lines. It fades to zero where there is little of them.
    pub fn mean_beside(&self, place: Miles, line: usize) -> f64 {
        let [amount, total] = self.around(place, Some(line));
        total / (amount + self.reach_mi / 2.0)
    }

    /// The amount under the bell, and that times its value.
    fn around(&self, place: Miles, without: Option<usize>) -> [f64; 2] {
        let [column, row] = cell_of(place, self.reach_mi);
        let part = |cell: [i32; 2]| {
            let all = self.cells.get(&(cell, None))?;
            let own = without.and_then(|_| self.cells.get(&(cell, without))).unwrap_or(&[0.0; 4]);
            let [amount, east, north, total] = std::array::from_fn(|at| all[at] - own[at]);
            let squared = (east / amount - place[0]).powi(2) + (north / amount - place[1]).powi(2);
            (amount > 1e-6).then(|| {
                [amount, total].map(|sum| sum * (-squared / (2.0 * self.reach_mi * self.reach_mi)).exp())
            })
        };
        let near = (-2..=2).flat_map(|east| (-2..=2).map(move |north| [column + east, row + north]));
        near.filter_map(part).fold([0.0; 2], |sums, more| [sums[0] + more[0], sums[1] + more[1]])
    }
}

fn cell_of(place: Miles, reach_mi: f64) -> [i32; 2] {
    place.map(|miles| (miles / (1.25 * reach_mi)).floor() as i32)
}
