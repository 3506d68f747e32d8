//! The columns of a table of sites and years, which every study shares.

pub const SITE: &str = "site_id";
pub const YEAR: &str = "year";
pub const LENGTH: &str = "length_mi";
pub const GROUP: &str = "group";
pub const INSTALL_YEAR: &str = "install_year";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Treated,
    Comparison,
    Reference,
}

impl Group {
    pub fn name(self) -> &'static str {
        ["treated", "comparison", "reference"][self as usize]
    }
}

pub fn as_year(number: f64) -> Option<u16> {
    (number.fract() == 0.0 && (0.0..=9999.0).contains(&number)).then_some(number as u16)
}
