//! A crash's severity from its counts of people killed and hurt.

use crate::base::severity::{MOST_PEOPLE, Severity};
use crate::layer::Layer;

/// Worst first.
const LEVELS: [(&str, Severity); 4] = [
    ("killed", Severity::K),
    ("seriously_injured", Severity::A),
    ("slightly_injured", Severity::B),
    ("possibly_injured", Severity::C),
];
pub struct Casualties<'l> {
    by_level: Vec<(&'l [f64], Severity)>,
    /// People hurt, at no stated level.
    injured: Option<&'l [f64]>,
}

impl<'l> Casualties<'l> {
    pub fn of(layer: &'l Layer) -> Self {
        let by_level =
            LEVELS.iter().filter_map(|&(field, level)| Some((layer.numbers(field)?, level))).collect();
        Self { by_level, injured: layer.numbers("injured") }
    }

    pub fn are_mapped(&self) -> bool {
        !self.by_level.is_empty() || self.injured.is_some()
    }

    /// Whether the counts can show a crash to be of this level.
    pub fn tell(&self, level: Severity) -> bool {
        match level {
            // That nobody died does not say that nobody was hurt.
            Severity::O => {
                self.injured.is_some() || self.by_level.iter().any(|counted| counted.1 != Severity::K)
            }
            _ => self.by_level.iter().any(|counted| counted.1 == level),
        }
    }

    /// The worst level with anyone counted in it, or O where every count is 0.
    pub fn stated(&self, row: usize) -> Option<Severity> {
        let has_anyone = |(counts, level): &&(&[f64], Severity)| {
            counts[row] > 0.0 && (*level != Severity::K || counts[row] < MOST_PEOPLE)
        };
        let mut counts = self.by_level.iter().map(|counted| counted.0).chain(self.injured);
        let is_harmless = self.tell(Severity::O) && counts.all(|counts| counts[row] == 0.0);
        self.by_level.iter().find(has_anyone).map(|counted| counted.1).or(is_harmless.then_some(Severity::O))
    }

    /// An injury of no stated level counts as the least.
    pub fn severity(&self, row: usize) -> Option<Severity> {
        self.stated(row).or(self.injured.is_some_and(|counts| counts[row] > 0.0).then_some(Severity::C))
    }
}
