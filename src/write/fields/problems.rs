//! The fields of `problems`.

use super::{ScreeningLayer, in_order};
use crate::{
    base::ground,
    score::Screening,
    write::layer::{
        Field, GeometryKind,
        Kind::{Integer, Text},
        field,
    },
};

#[rustfmt::skip]
pub static FIELDS: &[Field<Screening>] = &[
    field("kind", Text, "Kind", "A fixed name to filter on, such as `too_far`",
        |s, i| s.findings.problems[i].kind.into()),
    field("layer", Text, "Layer", "The project file's name for the layer",
        |s, i| s.findings.problems[i].layer.into()),
    field("file", Text, "File", "The input file",
        |s, i| s.findings.problems[i].file.as_deref().into()),
    field("row", Integer, "Row", "The line of a table or spreadsheet; otherwise the feature, counted from 1",
        |s, i| s.findings.problems[i].row.into()),
    field("message", Text, "Problem", "What is wrong, and what was done about it",
        |s, i| s.findings.problems[i].message.as_str().into()),
];

pub fn layer(screening: &Screening) -> ScreeningLayer<'_> {
    let point = |s: &Screening, problem: usize, vertices: &mut Vec<_>| {
        vertices.extend(s.findings.problems[problem].place.filter(|&place| ground::is_on_earth(place)));
    };
    in_order("problems", FIELDS, screening, screening.findings.problems.len(), (GeometryKind::Point, point))
}
