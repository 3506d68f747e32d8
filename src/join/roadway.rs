//! Every segment's traffic and road features, a column each, with where each value came from.

use rayon::prelude::*;

use crate::base::attribute::{Attribute, Origin};
use crate::base::id::{RunId, SegmentId, filled};
use crate::network::{Network, Segment};
use crate::settings::defaults::Defaults;

/// An index into the roadway's sources.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct SourceId(u8);

impl SourceId {
    pub const ASSUMED: Self = Self(0);
}

/// Takes no memory until some segment has a value.
#[derive(Debug, Default)]
pub struct Column {
    /// NaN where unknown.
    values: Vec<f32>,
    /// One a segment, or empty where every value came from `only_source`.
    sources: Vec<SourceId>,
    only_source: SourceId,
}

/// One run's part of a column.
pub struct ColumnPart<'c> {
    pub run: RunId,
    pub segments: &'c [Segment],
    pub values: &'c mut [f32],
    pub sources: &'c mut [SourceId],
}

impl ColumnPart<'_> {
    pub fn set(&mut self, offset: usize, value: f64, source: SourceId) {
        (self.values[offset], self.sources[offset]) = (value as f32, source);
    }
}

impl Column {
    pub fn get(&self, segment: SegmentId) -> Option<f64> {
        self.values.get(usize::from(segment)).map(|&value| f64::from(value)).filter(|value| !value.is_nan())
    }

    pub fn source(&self, segment: SegmentId) -> SourceId {
        let only = || if self.get(segment).is_some() { self.only_source } else { SourceId::ASSUMED };
        self.sources.get(usize::from(segment)).copied().unwrap_or_else(only)
    }

    fn compact(&mut self) {
        let mut sources = self.values.iter().zip(&self.sources).filter(|(value, _)| !value.is_nan());
        let first = sources.next().map(|(_, &source)| source).unwrap_or_default();
        if sources.all(|(_, &source)| source == first) {
            (self.sources, self.only_source) = (Vec::new(), first);
        }
    }

    fn allocate(&mut self, network: &Network) {
        if self.values.is_empty() {
            self.values = filled(f32::NAN, network.segments.len());
        }
        self.sources.resize(network.segments.len(), SourceId::ASSUMED);
    }

    pub fn set(&mut self, network: &Network, segment: SegmentId, value: f64, source: SourceId) {
        self.allocate(network);
        (self.values[usize::from(segment)], self.sources[usize::from(segment)]) = (value as f32, source);
    }

    /// One part for each of the network's runs, in order.
    pub fn by_run<'c>(
        &'c mut self,
        network: &'c Network,
    ) -> impl IndexedParallelIterator<Item = ColumnPart<'c>> {
        self.allocate(network);
        let (values, sources) =
            (network.split_by_run(&mut self.values), network.split_by_run(&mut self.sources));
        network.runs.ids().par_iter().zip(values).zip(sources).map(|((run, values), sources)| ColumnPart {
            run,
            segments: network.segments.slice(network.runs[run].segments),
            values,
            sources,
        })
    }
}

#[derive(Debug)]
pub struct Roadway {
    columns: [Column; Attribute::COUNT],
    defaults: [f64; Attribute::COUNT],
    sources: Vec<(String, Origin)>,
    /// In order. Empty until the barriers are joined.
    pub with_median_barrier: Vec<SegmentId>,
}

impl Roadway {
    pub fn new(defaults: &Defaults) -> Self {
        Self {
            columns: Default::default(),
            defaults: defaults.values(),
            sources: vec![("assumed".into(), Origin::Assumed)],
            with_median_barrier: Vec::new(),
        }
    }

    /// `name` completes "from …" in an explanation.
    pub fn add_source(&mut self, name: impl Into<String>, origin: Origin) -> SourceId {
        // Past 255 sources the last name stands for the rest.
        if self.sources.len() <= usize::from(u8::MAX) {
            self.sources.push((name.into(), origin));
        }
        SourceId((self.sources.len() - 1) as u8)
    }

    /// Frees the sources of columns that have only one. No value may be set afterwards.
    pub fn compact(&mut self) {
        self.columns.par_iter_mut().for_each(Column::compact);
    }

    pub fn column(&self, attribute: Attribute) -> &Column {
        &self.columns[attribute as usize]
    }

    pub fn column_mut(&mut self, attribute: Attribute) -> &mut Column {
        &mut self.columns[attribute as usize]
    }

    /// The value that a layer gave or that was derived from one.
    #[inline]
    pub fn measured(&self, attribute: Attribute, segment: SegmentId) -> Option<f64> {
        self.column(attribute).get(segment).filter(|_| self.origin(attribute, segment).is_of_a_layer())
    }

    /// Whether the column may hold a value of this origin. It looks at no segment.
    pub fn may_have(&self, attribute: Attribute, origin: Origin) -> bool {
        let column = self.column(attribute);
        !column.sources.is_empty() || self.sources[usize::from(column.only_source.0)].1 == origin
    }

    pub fn has_everywhere(&self, attribute: Attribute, network: &Network) -> bool {
        network.segments.ids().iter().all(|segment| self.column(attribute).get(segment).is_some())
    }

    /// The value in use: measured, estimated, or else the default. NaN where there is neither.
    pub fn value(&self, attribute: Attribute, segment: SegmentId) -> f64 {
        self.column(attribute).get(segment).unwrap_or(self.default_value(attribute))
    }

    pub fn default_value(&self, attribute: Attribute) -> f64 {
        self.defaults[attribute as usize]
    }

    pub fn is_assumed(&self, attribute: Attribute, segment: SegmentId) -> bool {
        self.origin(attribute, segment) == Origin::Assumed
    }

    fn source(&self, attribute: Attribute, segment: SegmentId) -> &(String, Origin) {
        &self.sources[usize::from(self.column(attribute).source(segment).0)]
    }

    pub fn source_name(&self, attribute: Attribute, segment: SegmentId) -> &str {
        &self.source(attribute, segment).0
    }

    pub fn origin(&self, attribute: Attribute, segment: SegmentId) -> Origin {
        self.source(attribute, segment).1
    }

    /// Whether it is one of two carriageways, or has a median's width or a barrier in a median.
    pub fn is_divided(&self, network: &Network, segment: SegmentId) -> bool {
        network.opposite_of(segment).is_some()
            || self.measured(Attribute::MedianWidthFt, segment).is_some_and(|width_ft| width_ft > 0.0)
            || self.with_median_barrier.binary_search(&segment).is_ok()
    }

    /// From the centerline to the edge of the traveled way.
    pub fn half_width_ft(&self, segment: SegmentId) -> f64 {
        self.value(Attribute::Lanes, segment) * self.value(Attribute::LaneWidthFt, segment) / 2.0
    }
}
