//! The units that inputs come in.

use serde::{Deserialize, Serialize};

use super::ground::{FEET_PER_MILE, METRES_PER_FOOT};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Unit {
    #[serde(alias = "feet")]
    Ft,
    #[serde(alias = "inches")]
    In,
    #[serde(alias = "miles")]
    Mi,
    #[serde(alias = "meters", alias = "metres")]
    M,
    Cm,
    Km,
    Mph,
    #[serde(alias = "km/h", alias = "kph")]
    Kmh,
    #[serde(alias = "%")]
    Percent,
    Fraction,
    PerMi,
    PerKm,
}

impl Unit {
    /// The base unit of its kind, and how many of those it makes.
    fn in_base(self) -> (Self, f64) {
        const KM_PER_MILE: f64 = FEET_PER_MILE * METRES_PER_FOOT / 1000.0;
        match self {
            Self::Ft | Self::Mph | Self::Percent | Self::PerMi => (self, 1.0),
            Self::In => (Self::Ft, 1.0 / 12.0),
            Self::Mi => (Self::Ft, FEET_PER_MILE),
            Self::M => (Self::Ft, 1.0 / METRES_PER_FOOT),
            Self::Cm => (Self::Ft, 0.01 / METRES_PER_FOOT),
            Self::Km => (Self::Ft, 1000.0 / METRES_PER_FOOT),
            Self::Kmh => (Self::Mph, 1.0 / KM_PER_MILE),
            Self::Fraction => (Self::Percent, 100.0),
            Self::PerKm => (Self::PerMi, KM_PER_MILE),
        }
    }

    /// What to multiply by to reach `target`. `None` when they measure different things.
    pub fn factor_to(self, target: Self) -> Option<f64> {
        let ((base, size), (target_base, target_size)) = (self.in_base(), target.in_base());
        (base == target_base).then(|| size / target_size)
    }

    /// The unit as people write it after a number.
    pub fn from_suffix(suffix: &str) -> Option<Self> {
        Some(match suffix.trim_end_matches('.').to_lowercase().as_str() {
            "ft" | "feet" | "foot" | "'" | "’" | "′" => Self::Ft,
            "in" | "inch" | "inches" | "\"" | "”" | "″" => Self::In,
            "mi" | "mile" | "miles" => Self::Mi,
            "m" | "meter" | "meters" | "metre" | "metres" => Self::M,
            "cm" => Self::Cm,
            "km" => Self::Km,
            "mph" => Self::Mph,
            "km/h" | "kmh" | "kph" => Self::Kmh,
            "%" | "pct" | "percent" => Self::Percent,
            _ => return None,
        })
    }
}
