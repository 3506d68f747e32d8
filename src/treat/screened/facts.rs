//! What the layers say about a stretch of road. Defaults are not facts.

use std::{collections::BTreeMap, ops::Range};

use crate::{
    base::{attribute::Attribute, numeric::extremes},
    join::{barriers::Side, surface},
    score::Screening,
    treat::site::{Fact, Facts},
};

/// A fact counts as known where the data covers this share of the site.
const KNOWN_SHARE: f64 = 0.5;
/// Fewer crashes than this say little about their types.
const FEWEST_TYPED_CRASHES: usize = 8;

/// Each fact that is an attribute's mean, and whether a part of the site that differs matters.
const MEASURED: [(Fact, Attribute, bool); 7] = [
    (Fact::SpeedMph, Attribute::SpeedMph, false),
    (Fact::LaneWidthFt, Attribute::LaneWidthFt, true),
    (Fact::ShoulderWidthFt, Attribute::ShoulderWidthFt, true),
    (Fact::PavedShoulderFt, Attribute::PavedShoulderFt, true),
    (Fact::MedianWidthFt, Attribute::MedianWidthFt, false),
    (Fact::SideSlope, Attribute::SideSlope, false),
    (Fact::FixedObjects, Attribute::FixedObjects, false),
];

pub fn of(screening: &Screening, segments: Range<usize>) -> Facts {
    let mut facts = installed(screening, segments.clone());
    let mut learn = |fact: Fact, keeps_extremes: bool, value: &dyn Fn(usize) -> Option<f64>| {
        let values: Vec<f64> = segments.clone().filter_map(value).collect();
        if values.len() as f64 >= KNOWN_SHARE * segments.len() as f64 {
            facts.values.extend(screening.mean(segments.clone(), value).map(|mean| (fact, mean)));
            let extremes = extremes(values.iter().copied());
            facts.extremes.extend(keeps_extremes.then_some((fact, extremes)));
        }
    };
    let roadway = &screening.roadway;
    for (fact, attribute, keeps_extremes) in MEASURED {
        learn(fact, keeps_extremes, &|segment| roadway.measured(attribute, segment));
    }
    learn(Fact::Aadt, false, &|segment| Some(roadway.value(Attribute::Aadt, segment)));
    learn(Fact::Paved, true, &|segment| {
        surface::is_paved(screening.road_text("surface", segment)?).map(f64::from)
    });
    learn(Fact::Divided, true, &|segment| {
        let has_median =
            roadway.measured(Attribute::MedianWidthFt, segment).is_some_and(|width_ft| width_ft > 0.0);
        Some(f64::from(has_median || screening.network.opposite_of(segment).is_some()))
    });
    learn(Fact::BarrierShare, false, &|segment| {
        let share = |side| screening.barriers.shielding(segment, side).map_or(0.0, |barrier| barrier.share);
        screening.barriers.surveyed.then(|| share(Side::Left).max(share(Side::Right)).into())
    });
    for fact in [Fact::Paved, Fact::Divided] {
        facts.values.entry(fact).and_modify(|share| *share = share.round());
    }
    facts
        .values
        .extend(pole_offset_ft(screening, &segments).map(|offset_ft| (Fact::PoleOffsetFt, offset_ft)));
    let crashes = screening.crashes.on(segments);
    for (fact, name) in [(Fact::AnimalPct, "animal"), (Fact::RoadwayDeparturePct, "roadway_departure")] {
        if let Some(types) =
            screening.crashes.type_named(name).filter(|_| crashes.len() >= FEWEST_TYPED_CRASHES)
        {
            let count = crashes.clone().filter(|crash| crash.types.meets(types)).count();
            facts.values.insert(fact, 100.0 * count as f64 / crashes.len() as f64);
        }
    }
    facts
}

/// The offset of the nearest unshielded pole.
fn pole_offset_ft(screening: &Screening, segments: &Range<usize>) -> Option<f64> {
    let first = screening.objects.partition_point(|object| (object.segment as usize) < segments.start);
    let objects =
        screening.objects[first..].iter().take_while(|object| (object.segment as usize) < segments.end);
    let poles = objects.filter(|object| !object.shielded && object.kind.to_lowercase().contains("pole"));
    poles.map(|pole| pole.offset_ft).reduce(f64::min)
}

/// A treatment is present if it is on any of the site, and absent only if it is missing from most.
fn installed(screening: &Screening, segments: Range<usize>) -> Facts {
    let (first, last) =
        (&screening.network.segments[segments.start], &screening.network.segments[segments.end - 1]);
    let span_ft = first.from_ft..last.span_ft().end;
    let start = screening.installed.partition_point(|(stretch, _)| stretch.run < first.run);
    let mut facts = Facts::default();
    let mut missing_ft: BTreeMap<String, f64> = BTreeMap::new();
    for (stretch, list) in
        screening.installed[start..].iter().take_while(|(stretch, _)| stretch.run == first.run)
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
