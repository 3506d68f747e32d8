//! Grades, vertical curves and side slopes derived from heights.

mod ground;

use rayon::prelude::*;

use super::{
    roadway::{Column, Roadway},
    spans::{self, Cover, Span},
};
use crate::base::attribute::{Attribute, Origin};
use crate::network::Network;
use crate::network::Run;
use crate::network::alignment::{Heights, Profile, fit_profile};
pub use ground::derive_from_ground;

/// A blank between two edges this long is a vertex added to follow the earth, not a gap in the survey.
const SPLIT_EDGE_FT: f64 = 1_400.0;

/// From the roads' own Z values, where they have any.
pub fn derive_from_z(network: &Network, roadway: &mut Roadway) {
    // Many files are 3D in name only, with every height at 0.
    let has_heights = |run: &Run| run.path.z_ft.iter().any(|&z| z != 0.0 && !z.is_nan());
    if !network.runs.iter().any(has_heights) {
        return;
    }
    let profile = |run: &Run| {
        let along_ft = &run.path.along_ft;
        let is_added = |index: usize| {
            let around = along_ft.get(index.wrapping_sub(1)..index + 2);
            around.is_some_and(|three| three.windows(2).all(|edge| edge[1] - edge[0] > SPLIT_EDGE_FT))
        };
        let surveyed =
            run.path.z_ft.iter().enumerate().filter(|&(index, z)| !(z.is_nan() && is_added(index)));
        let samples: Vec<_> = surveyed.map(|(index, &z)| [along_ft[index], z.into()]).collect();
        Ok::<_, std::convert::Infallible>(fit_profile(&samples, Heights::Road))
    };
    let Ok(()) = fill("the centerline's heights", network, roadway, profile);
}

/// Gives a grade and a vertical curve to the segments that have none yet.
fn fill<E: Send>(
    source_name: &str,
    network: &Network,
    roadway: &mut Roadway,
    profile_of: impl Fn(&Run) -> Result<Profile, E> + Sync,
) -> Result<(), E> {
    let source = roadway.add_source(source_name, Origin::Derived);
    let mut grades: Column = std::mem::take(roadway.column_mut(Attribute::GradePct));
    let parts = grades.by_run(network).zip(roadway.column_mut(Attribute::VcurveLengthFt).by_run(network));
    let outcome = parts.try_for_each(|(grades, curves)| {
        if !grades.values.iter().chain(curves.values.iter()).any(|value| value.is_nan()) {
            return Ok(());
        }
        let spans = spans_of(profile_of(&network.runs[grades.run])?);
        for (mut part, (spans, attribute)) in [grades, curves].into_iter().zip(spans) {
            let combine = attribute.declared().combine;
            let mut covers = spans::cover(&spans, part.segments, combine);
            for (cover, _) in covers.iter_mut().zip(part.values.iter()).filter(|(_, value)| !value.is_nan()) {
                *cover = Cover::default();
            }
            spans::lay(&covers, combine, source, &mut part);
        }
        Ok(())
    });
    *roadway.column_mut(Attribute::GradePct) = grades;
    outcome
}

fn spans_of(profile: Profile) -> [(Vec<Span>, Attribute); 2] {
    let span = |span_ft, value| Span { span_ft, value, row: 0 };
    let grades = profile.grades.iter().map(|grade| span(grade.from_ft..grade.to_ft, grade.percent.abs()));
    let level = profile.detailed_ft.into_iter().map(|span_ft| span(span_ft, 0.0));
    let curves = profile
        .vertical_curves_ft
        .into_iter()
        .map(|span_ft| span(span_ft.clone(), span_ft.end - span_ft.start));
    [(grades.collect(), Attribute::GradePct), (level.chain(curves).collect(), Attribute::VcurveLengthFt)]
}
