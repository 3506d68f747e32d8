//! The fields of a segment's median cable.

use crate::base::field::{
    Kind::{Real, Text},
    Value, count, field, listed,
};
use crate::model::Assessment;
use crate::model::cable::CableSegment;
use crate::rank::SiteField;
use crate::sites::Site;

fn of(a: &Assessment, site: Site, value: fn(&CableSegment) -> f64) -> Value<'_> {
    a.cable.on(site.first()).map(value).into()
}

#[rustfmt::skip]
pub static FIELDS: &[SiteField] = &[
    field("cable_cmf_total", Real(4), "Cable CMF, all crashes", "Crashes with the median cable at its offset, over those at 8 ft",
        |a, i| of(a, i, |cable| cable.cmf.total)),
    field("cable_cmf_target", Real(4), "Cable CMF, median crashes", "The same for median crashes",
        |a, i| of(a, i, |cable| cable.cmf.target)),
    field("cable_cmf_barrier", Real(4), "Cable CMF, barrier crashes", "The same for crashes into the cable",
        |a, i| of(a, i, |cable| cable.cmf.barrier)),
    field("cable_offset_ft", Real(2), "Cable offset (ft)", "From this roadway's lanes. This field and the other cable fields below are written only when some segment has median cable",
        |a, i| of(a, i, |cable| cable.offset_ft)),
    field("cable_opposite_ft", Real(2), "Cable's opposite offset (ft)", "From the other direction's lanes",
        |a, i| of(a, i, |cable| cable.opposite_ft)),
    count("cable_predicted_total", Real(4), "Predicted beside cable, all", "Crashes a year on the segment's length with cable, by MnDOT's model",
        |a, i| of(a, i, |cable| cable.predicted.total)),
    count("cable_predicted_target", Real(4), "Predicted beside cable, median", "The same for median crashes",
        |a, i| of(a, i, |cable| cable.predicted.target)),
    count("cable_predicted_barrier", Real(4), "Predicted beside cable, barrier", "The same for crashes into the cable",
        |a, i| of(a, i, |cable| cable.predicted.barrier)),
    count("cable_saved_total", Real(4), "Saved by moving cable, all", "Crashes a year saved in both directions by moving the cable to `median.move_to_ft`; on the nearer roadway only",
        |a, i| of(a, i, |cable| cable.saved.total)),
    count("cable_saved_target", Real(4), "Saved by moving cable, median", "The same for median crashes",
        |a, i| of(a, i, |cable| cable.saved.target)),
    count("cable_saved_barrier", Real(4), "Saved by moving cable, barrier", "The same for crashes into the cable",
        |a, i| of(a, i, |cable| cable.saved.barrier)),
    field("cable_flags", Text, "Cable flags", "The cable's quality flags, and how the road differs from those that the models were fitted on",
        |a, i| a.cable.on(i.first()).map(|cable| listed(cable.flags.iter().copied())).into()),
];

/// Most networks have no median cable, and would carry the details as nulls on every segment.
pub fn is_shown(field: &SiteField, assessment: &Assessment) -> bool {
    let name = field.spec.name;
    !name.starts_with("cable_") || name.starts_with("cable_cmf_") || !assessment.cable.segments.is_empty()
}
