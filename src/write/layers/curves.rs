//! The fields of `curves`.

use std::sync::Arc;

use crate::base::field::{
    Field,
    Kind::{Real, Text},
    field,
};
use crate::base::id::ById;
use crate::join::Roads;
use crate::score::Screening;
use crate::write::layer::{GeometryKind, OutputLayer};

#[rustfmt::skip]
static FIELDS: &[Field<Roads>] = &[
    field("route", Text, "Route", "As on its segments",
        |s, i| s.network.route_id(s.curves.0[i].run).into()),
    field("from_mp", Real(3), "From milepost", "Where it starts",
        |s, i| s.network.mileposts_of(&s.curves.0[i].stretch())[0].into()),
    field("to_mp", Real(3), "To milepost", "Where it ends",
        |s, i| s.network.mileposts_of(&s.curves.0[i].stretch())[1].into()),
    field("radius_ft", Real(1), "Radius (ft)", "Of the circle fitted to the centerline",
        |s, i| s.curves.0[i].curve.radius_ft.into()),
    field("curve_degree", Real(2), "Curve (degrees)", "The turn in 100 ft",
        |s, i| s.curves.0[i].degree().into()),
    field("length_ft", Real(1), "Length (ft)", "Along the road",
        |s, i| s.curves.0[i].stretch().length_ft().into()),
    field("deflection_deg", Real(1), "Deflection (degrees)", "The whole turn",
        |s, i| s.curves.0[i].curve.deflection_deg.abs().into()),
    field("direction", Text, "Direction", "`left` or `right`, facing rising mileposts",
        |s, i| if s.curves.0[i].curve.deflection_deg > 0.0 { "left" } else { "right" }.into()),
];

/// With `output.top`, only the curves on the segments that are written.
pub fn layer(screening: &Screening) -> OutputLayer<'_> {
    let roads = &screening.assessment.roads;
    let mut shown = Vec::from_iter(0..roads.curves.0.len());
    if let Some(top) = screening.assessment.project.settings.output.top {
        let mut written = ById::from(vec![false; roads.network.segments.len()]);
        (0..top.min(written.len())).for_each(|place| written[screening.segments.at(place).first()] = true);
        shown.retain(|&curve| {
            written.slice(roads.network.segments_on(&roads.curves.0[curve].stretch())).contains(&true)
        });
    }
    let (count, shown) = (shown.len(), Arc::<[usize]>::from(shown));
    let curve = move |row: usize| shown[row];
    OutputLayer::new("curves", count).with(FIELDS, roads, curve.clone()).drawn(
        GeometryKind::Line,
        move |row, vertices| {
            let stretch = roads.curves.0[curve(row)].stretch();
            roads.network.runs[stretch.run].path.cut(stretch.span_ft, vertices);
        },
    )
}
