//! The network and all that is joined to it.

use super::{
    areas::Areas,
    barriers::Barriers,
    crashes::{Crashes, Status},
    curves::RoadCurves,
    estimate::Estimates,
    intersections::Intersections,
    owners::Owners,
    roadside::RoadsideObject,
    roadway::Roadway,
    slopes::Slopes,
    towns::Towns,
};
use crate::base::attribute::{Attribute, Origin};
use crate::base::id::{SegmentId, Segments, SiteId};
use crate::base::road_type::RoadKind;
use crate::base::words::{agreeing, counted, grouped};
use crate::layer::Layer;
use crate::network::{Network, Position, Stretch};

pub struct Roads {
    pub network: Network,
    /// The roads layer's attributes; `Run::row_at` gives the row at a position.
    pub layer: Layer,
    pub roadway: Roadway,
    pub estimates: Estimates,
    pub curves: RoadCurves,
    /// Those that hide the road beyond them, in order along the network.
    pub crests: Vec<Position>,
    pub intersections: Intersections,
    pub towns: Towns,
    /// What the inventories' `treatments` say is already in place, by run.
    pub installed: Vec<(Stretch, String)>,
    pub crashes: Crashes,
    pub barriers: Barriers,
    /// In order along the network.
    pub objects: Vec<RoadsideObject>,
    pub slopes: Slopes,
    pub areas: Areas,
    pub owners: Owners,
}

impl Roads {
    pub fn route_id(&self, segment: SegmentId) -> &str {
        self.network.route_id(self.network.segments[segment].run)
    }

    /// A text field of the roads layer, such as `name` or `surface`, at a segment's midpoint.
    pub fn text(&self, field: &str, segment: SegmentId) -> Option<&str> {
        let column = self.layer.texts(field)?;
        let row = self.network.run_of(segment).row_at(self.network.segments[segment].middle_ft());
        Some(column.get(row)).filter(|text| !text.is_empty())
    }

    pub fn is_divided(&self, segment: SegmentId) -> bool {
        self.roadway.is_divided(&self.network, segment)
    }

    /// A street counts as in a town wherever it lies.
    pub fn is_in_town(&self, segment: SegmentId) -> bool {
        let network = &self.network;
        network.types[segment].kind == RoadKind::Street
            || self.towns.hold(network.point_at(network.middle_of(segment)))
    }

    pub fn is_paved(&self, segment: SegmentId) -> Option<bool> {
        self.roadway.measured(Attribute::Paved, segment).map(|share| share >= 0.5)
    }

    /// The length-weighted mean of a value over the segments that have one.
    pub fn mean(&self, segments: Segments, value: impl Fn(SegmentId) -> Option<f64>) -> Option<f64> {
        let known = segments.iter().filter_map(|at| {
            Some((value(at).filter(|value| !value.is_nan())?, self.network.segments[at].length_mi()))
        });
        let (total, miles) =
            known.fold((0.0, 0.0), |sums, (value, miles)| (sums.0 + value * miles, sums.1 + miles));
        (miles > 0.0).then(|| total / miles)
    }

    /// Defaults count too.
    pub fn mean_aadt(&self, segments: Segments) -> Option<f64> {
        self.mean(segments, |at| Some(self.roadway.value(Attribute::Aadt, at)))
    }

    /// The 80% interval of an estimated AADT.
    pub fn aadt_interval(&self, segment: SegmentId) -> Option<[f64; 2]> {
        let factor = self.estimates.factor(segment)?;
        Some([1.0 / factor, factor].map(|times| times * self.roadway.value(Attribute::Aadt, segment)))
    }

    /// The least sure of those on the segments that have traffic.
    pub fn aadt_origin(&self, segments: Segments) -> Option<Origin> {
        let with_traffic = segments.iter().filter(|&at| !self.roadway.value(Attribute::Aadt, at).is_nan());
        with_traffic.map(|at| self.roadway.origin(Attribute::Aadt, at)).max()
    }

    /// The same, as the outputs name it.
    pub fn aadt_source(&self, segments: Segments) -> Option<&'static str> {
        self.aadt_origin(segments).map(Origin::of_traffic)
    }

    /// Whether a crash is, by its place or, where the roads lack the intersection, by its record.
    pub fn is_at_intersection(&self, crash_row: usize) -> bool {
        self.intersections.holder_of(crash_row).is_some()
            || self.crashes.rows[crash_row].at_junction == Some(true)
    }

    /// The segment of each of an intersection's legs, the major road's first.
    pub fn legs_of(&self, id: SiteId) -> impl Iterator<Item = SegmentId> + Clone {
        self.intersections.all[id].legs.iter().map(|&leg| self.network.segment_at(leg))
    }

    /// The period, where the crashes have dates within it.
    pub fn dated_years(&self) -> Option<[u16; 2]> {
        self.crashes.years.filter(|_| self.crashes.rows.iter().any(|crash| crash.year > 0))
    }

    /// A warning, where over a tenth of the crashes found no place.
    pub fn lost_crashes(&self) -> Option<String> {
        use Status::*;
        let counts = self.crashes.status_counts();
        let lost: usize = [TooFar, NoLocation, UnknownRoute, MilepostOffRoute, Unreadable]
            .iter()
            .map(|&status| counts[status as usize])
            .sum::<usize>()
            - self.crashes.elsewhere;
        let all = lost + counts[Matched as usize];
        (lost * 10 > all).then(|| {
            format!(
                "{} of {} could not be placed and {} left out; `roadrisk screen` lists {}",
                grouped(lost as f64, 0),
                counted(all, "crash"),
                agreeing(lost, "is", "are"),
                agreeing(lost, "it", "them")
            )
        })
    }
}
