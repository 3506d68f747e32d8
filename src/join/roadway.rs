//! Every segment's traffic and road features, a column each, with where each value came from.

use rayon::prelude::*;

use crate::{base::attribute::Attribute, network::Network, project::defaults::Defaults};

/// An index into the roadway's source names.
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
    pub values: &'c mut [f32],
    pub sources: &'c mut [SourceId],
}

impl ColumnPart<'_> {
    pub fn set(&mut self, offset: usize, value: f64, source: SourceId) {
        (self.values[offset], self.sources[offset]) = (value as f32, source);
    }
}

impl Column {
    pub fn get(&self, segment: usize) -> Option<f64> {
        self.values.get(segment).map(|&value| f64::from(value)).filter(|value| !value.is_nan())
    }

    pub fn source(&self, segment: usize) -> SourceId {
        let only = || if self.get(segment).is_some() { self.only_source } else { SourceId::ASSUMED };
        self.sources.get(segment).copied().unwrap_or_else(only)
    }

    fn compact(&mut self) {
        let mut sources = self.values.iter().zip(&self.sources).filter(|(value, _)| !value.is_nan());
        let first = sources.next().map(|(_, &source)| source).unwrap_or_default();
        if sources.all(|(_, &source)| source == first) {
            (self.sources, self.only_source) = (Vec::new(), first);
        }
    }

    fn allocate(&mut self, network: &Network) {
        self.values.resize(network.segments.len(), f32::NAN);
        self.sources.resize(network.segments.len(), SourceId::ASSUMED);
    }

    pub fn set(&mut self, network: &Network, segment: usize, value: f64, source: SourceId) {
        self.allocate(network);
        (self.values[segment], self.sources[segment]) = (value as f32, source);
    }

    /// One part for each of the network's runs, in order.
    pub fn by_run(&mut self, network: &Network) -> impl IndexedParallelIterator<Item = ColumnPart<'_>> {
        self.allocate(network);
        let parts = network.split_by_run(&mut self.values).into_par_iter();
        parts
            .zip(network.split_by_run(&mut self.sources))
            .map(|(values, sources)| ColumnPart { values, sources })
    }
}

#[derive(Debug)]
pub struct Roadway {
    columns: [Column; Attribute::COUNT],
    defaults: [f64; Attribute::COUNT],
    source_names: Vec<String>,
    /// One a segment.
    pub near_intersection: Vec<bool>,
}

impl Roadway {
    pub fn new(network: &Network, defaults: &Defaults, intersection_ft: f64) -> Self {
        let mut near_intersection = vec![false; network.segments.len()];
        for (run, index) in network.runs.iter().zip(0..) {
            for &junction_ft in &run.junctions_ft {
                let span_ft = junction_ft - intersection_ft..junction_ft + intersection_ft;
                near_intersection[network.segments_on(&crate::network::Stretch { run: index, span_ft })]
                    .fill(true);
            }
        }
        Self {
            columns: Default::default(),
            defaults: defaults.values(),
            source_names: vec!["assumed".into()],
            near_intersection,
        }
    }

    /// `name` completes "from …" in an explanation.
    pub fn add_source(&mut self, name: impl Into<String>) -> SourceId {
        // Past 255 sources the last name stands for the rest.
        if self.source_names.len() <= usize::from(u8::MAX) {
            self.source_names.push(name.into());
        }
        SourceId((self.source_names.len() - 1) as u8)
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
    pub fn measured(&self, attribute: Attribute, segment: usize) -> Option<f64> {
        self.column(attribute).get(segment).filter(|_| !self.is_assumed(attribute, segment))
    }

    /// The value in use: measured, or else the default. NaN where there is neither.
    pub fn value(&self, attribute: Attribute, segment: usize) -> f64 {
        self.column(attribute).get(segment).unwrap_or(self.default_value(attribute))
    }

    pub fn default_value(&self, attribute: Attribute) -> f64 {
        self.defaults[attribute as usize]
    }

    pub fn is_assumed(&self, attribute: Attribute, segment: usize) -> bool {
        self.column(attribute).source(segment) == SourceId::ASSUMED
    }

    pub fn source_name(&self, attribute: Attribute, segment: usize) -> &str {
        &self.source_names[usize::from(self.column(attribute).source(segment).0)]
    }

    /// From the centerline to the edge of the traveled way.
    pub fn half_width_ft(&self, segment: usize) -> f64 {
        self.value(Attribute::Lanes, segment) * self.value(Attribute::LaneWidthFt, segment) / 2.0
    }
}
