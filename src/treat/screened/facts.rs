//! What the layers say about a stretch of road. Defaults are not facts.

use std::collections::BTreeMap;

use crate::base::attribute::{
    Attribute::{self, *},
    Origin,
};
use crate::base::id::{SegmentId, Segments};
use crate::base::numeric::extremes;
use crate::join::{
    Roads,
    barriers::{Shielding, Side},
};
use crate::model::roadside::Verge;
use crate::model::signs::attainable_mph;
use crate::treat::site::{Fact, Facts};

/// A fact counts as known where the data covers this share of the site.
const KNOWN_SHARE: f64 = 0.5;
/// Each fact that is an attribute's mean, and whether a part of the site that differs matters.
const MEASURED: [(Attribute, bool); 6] = [
    (SpeedMph, true),
    (ShoulderWidthFt, true),
    (PavedShoulderFt, true),
    (MedianWidthFt, false),
    (SideSlope, false),
    (FixedObjects, false),
];

pub fn of(verge @ Verge { roads, .. }: Verge, segments: Segments) -> Facts {
    let mut facts = installed(roads, segments);
    let mut learn = |fact: Fact, keeps_extremes: bool, value: &dyn Fn(SegmentId) -> Option<f64>| {
        let values: Vec<f64> = segments.iter().filter_map(value).collect();
        if values.len() as f64 >= KNOWN_SHARE * segments.len() as f64 {
            facts.values.extend(roads.mean(segments, value).map(|mean| (fact, mean)));
            let extremes = extremes(values.iter().copied());
            facts.extremes.extend(keeps_extremes.then_some((fact, extremes)));
        }
    };
    let roadway = &roads.roadway;
    for (attribute, keeps_extremes) in MEASURED {
        learn(Fact::Of(attribute), keeps_extremes, &|segment| roadway.measured(attribute, segment));
    }
    learn(Fact::Of(Aadt), false, &|segment| {
        Some(roadway.value(Aadt, segment)).filter(|_| roadway.origin(Aadt, segment) < Origin::Estimated)
    });
    learn(Fact::Of(LaneWidthFt), true, &|segment| {
        let room_ft = || Some(roadway.measured(SurfaceWidthFt, segment)? / roadway.value(Lanes, segment));
        roadway
            .measured(LaneWidthFt, segment)
            .or_else(|| Some(room_ft()?.min(roadway.default_value(LaneWidthFt))))
    });
    learn(Fact::Paved, true, &|segment| roads.is_paved(segment).map(f64::from));
    learn(Fact::InTown, true, &|segment| Some(roads.is_in_town(segment).into()));
    learn(Fact::Resurfacing, true, &|segment| roadway.measured(Resurfacing, segment).map(f64::round));
    learn(Fact::Divided, true, &|segment| Some(roads.is_divided(segment).into()));
    learn(Fact::BarrierShare, false, &|segment| {
        let is_near = |barrier: &Shielding| {
            f64::from(barrier.offset_ft) <= verge.model().rail.farthest_ft || roads.is_divided(segment)
        };
        let share = |side| {
            roads.barriers.shielding(segment, side).filter(is_near).map_or(0.0, |barrier| barrier.share)
        };
        roads.barriers.surveyed.then(|| share(Side::Left).max(share(Side::Right)).into())
    });
    for fact in [Fact::Paved, Fact::Divided, Fact::InTown, Fact::Resurfacing] {
        facts.values.entry(fact).and_modify(|share| *share = share.round());
    }
    facts.values.extend(pole_offset_ft(roads, segments).map(|offset_ft| (Fact::PoleOffsetFt, offset_ft)));
    facts.attainable_mph = Some(attainable_mph(roads, segments.start));
    facts
}

/// The offset of the nearest unshielded pole.
fn pole_offset_ft(roads: &Roads, segments: Segments) -> Option<f64> {
    let first = roads.objects.partition_point(|object| object.segment < segments.start);
    let objects = roads.objects[first..].iter().take_while(|object| object.segment < segments.end);
    let poles = objects.filter(|object| !object.shielded && object.kind.to_lowercase().contains("pole"));
    poles.map(|pole| pole.offset_ft).reduce(f64::min)
}

/// A treatment is present if it is on any of the site, and absent only if it is missing from most.
fn installed(roads: &Roads, segments: Segments) -> Facts {
    let (first, last) = (&roads.network.segments[segments.start], &roads.network.segments[segments.last()]);
    let span_ft = first.from_ft..last.span_ft().end;
    let start = roads.installed.partition_point(|(stretch, _)| stretch.run < first.run);
    let mut facts = Facts::default();
    let mut missing_ft: BTreeMap<String, f64> = BTreeMap::new();
    for (stretch, list) in roads.installed[start..].iter().take_while(|(stretch, _)| stretch.run == first.run)
    {
        let overlap_ft = stretch.span_ft.end.min(span_ft.end) - stretch.span_ft.start.max(span_ft.start);
        // A sign is a point, and a stretch that only touches the site's end is not on it.
        if overlap_ft > 1.0 || (overlap_ft >= 0.0 && stretch.length_ft() <= 1.0) {
            facts.note_treatments(list);
            for word in std::mem::take(&mut facts.absent) {
                *missing_ft.entry(word).or_default() += overlap_ft;
            }
        }
    }
    missing_ft.retain(|_, length_ft| *length_ft >= KNOWN_SHARE * (span_ft.end - span_ft.start));
    Facts { absent: missing_ft.into_keys().collect(), ..facts }
}
