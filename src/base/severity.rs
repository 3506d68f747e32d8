//! The KABCO scale. Every list of figures by severity runs in its order, from K to O.

use serde::Deserialize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    K,
    A,
    B,
    C,
    O,
}

/// A larger count of the people killed or hurt in one crash is a code for "unknown", such as 99.
pub const MOST_PEOPLE: f64 = 90.0;

/// Beyond this share of crashes without a severity, the counts by severity are too low to pass for the truth.
pub const MUCH_UNKNOWN: f64 = 0.1;

/// One figure for each severity; `severity as usize` is its place.
pub type BySeverity<T = f64> = [T; 5];

impl Severity {
    pub const ALL: BySeverity<Self> = [Self::K, Self::A, Self::B, Self::C, Self::O];

    pub fn letter(self) -> &'static str {
        ["K", "A", "B", "C", "O"][self as usize]
    }

    /// The letter with its words.
    pub fn label(self) -> &'static str {
        ["K (fatal)", "A (serious injury)", "B (minor injury)", "C (possible injury)", "O (no injury)"]
            [self as usize]
    }

    pub fn of_letter(letter: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|severity| severity.letter() == letter)
    }

    /// Fatal, or with a serious injury.
    pub fn in_words(self) -> &'static str {
        ["fatal", "serious-injury", "minor-injury", "possible-injury", "damage-only"][self as usize]
    }

    pub fn is_severe(self) -> bool {
        matches!(self, Self::K | Self::A)
    }

    pub fn worst(severities: impl IntoIterator<Item = Self>) -> Option<Self> {
        severities.into_iter().min()
    }
}

/// Figures by severity as a model file gives them: `{ K = 1.3, A = 5.4, … }`.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "UPPERCASE")]
pub struct Kabco {
    k: f64,
    a: f64,
    b: f64,
    c: f64,
    o: f64,
}

impl Kabco {
    pub fn values(self) -> BySeverity {
        [self.k, self.a, self.b, self.c, self.o]
    }
}
