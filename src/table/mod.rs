//! The output layers of a screening.

mod barriers;
pub mod chosen;
mod crashes;
pub mod lists;
pub mod output_layer;
mod problems;
pub mod program;
mod referrals;
pub mod sites;
pub mod stops;

use crate::rank::Screening;
use crate::rank::spec::Listing;
use output_layer::OutputLayer;

/// Those that go on a map, in the order in which they are packaged. The segments come first.
pub fn mapped<'s>(screening: &'s Screening, segment_fields: Option<&[&str]>) -> Vec<OutputLayer<'s>> {
    let credits = screening.findings.credit_list();
    let layers = placed(screening, segment_fields, lists::mapped);
    layers.into_iter().map(|layer| layer.crediting(&credits)).collect()
}

/// Every layer, each list in rank order.
pub fn all_in_rank_order<'s>(
    screening: &'s Screening,
    segment_fields: Option<&[&str]>,
) -> Vec<OutputLayer<'s>> {
    let mut layers = placed(screening, segment_fields, lists::ranked);
    layers.extend([referrals::layer(screening), crashes::layer(screening)]);
    layers
}

fn placed<'s>(
    screening: &'s Screening,
    segment_fields: Option<&[&str]>,
    of_list: fn(&'s Screening, Listing<'s>) -> OutputLayer<'s>,
) -> Vec<OutputLayer<'s>> {
    let mut layers = vec![sites::written_segments(screening, segment_fields)];
    layers.extend(screening.listings().map(|listing| of_list(screening, listing)));
    layers.extend([barriers::layer(&screening.assessment.roads), problems::layer(&screening.findings)]);
    layers
}

pub use barriers::layer as barriers;
pub use crashes::layer as crashes;
pub use referrals::layer as referrals;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::field::{FieldSpec, Kind};
    use crate::base::progress::Silent;
    use crate::project::{Project, Request};

    fn table(layer: &OutputLayer) -> String {
        let row = |spec: FieldSpec| {
            let kind = match spec.kind {
                Kind::Integer => "integer",
                Kind::Real(_) => "real",
                Kind::Text => "text",
                Kind::Boolean => "boolean",
            };
            format!("| `{}` | {kind} | {} | {} |\n", spec.name, spec.label, spec.meaning)
        };
        let rows: String = layer.specs().into_iter().map(row).collect();
        let layer = layer.name;
        format!("\n### {layer}\n\n| Field | Type | Label | Meaning |\n| --- | --- | --- | --- |\n{rows}")
    }

    #[test]
    fn the_manual_lists_the_fields_as_declared() {
        let demo = Request {
            file: Some(concat!(env!("CARGO_MANIFEST_DIR"), "/layers").into()),
            ..Request::default()
        };
        let project = Project::load(&demo).unwrap();
        let screening = crate::screen::screen(&project.config().unwrap(), &project, &Silent).unwrap();
        let reference: String = all_in_rank_order(&screening, None).iter().map(table).collect();
        let manual =
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/outputs.md")).unwrap();
        assert!(
            manual.replace('\r', "").ends_with(&reference),
            "docs/outputs.md should end with:\n{reference}"
        );
    }
}
