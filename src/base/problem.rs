//! A fault in one input row or one stretch of road. It is reported and never stops a run.

use crate::base::ground::LonLat;

#[derive(Debug, Clone, PartialEq)]
pub struct Problem {
    /// A stable snake_case name that users filter on, such as `bad_number`.
    pub kind: &'static str,
    /// The project file's name for the layer, such as `crashes`.
    pub layer: &'static str,
    /// The file as the project names it.
    pub file: Option<String>,
    /// The line of a text table or spreadsheet; otherwise the feature, counted from 1.
    pub row: Option<u32>,
    pub message: String,
    pub place: Option<LonLat>,
}

impl Problem {
    pub fn new(kind: &'static str, layer: &'static str, message: impl Into<String>) -> Self {
        Self { kind, layer, file: None, row: None, message: message.into(), place: None }
    }

    #[must_use]
    pub fn at(mut self, place: LonLat) -> Self {
        self.place = Some(place);
        self
    }
}
