//! Rows of declared fields with their geometry: what every writer takes.

use std::ops::Range;

use rayon::prelude::*;
use serde_json::{Map, Value as Json};

use crate::base::field::{Field, FieldSpec, Kind, Value};
use crate::base::ground::{LonLat, is_on_earth};
use crate::base::id::SegmentId;
use crate::base::numeric::rounded;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GeometryKind {
    None,
    Point,
    Line,
}

/// One row by its fields' names.
pub type Row = Map<String, Json>;

trait Column: Sync {
    fn gather<'a>(&'a self, rows: &[usize], values: &mut Vec<Value<'a>>);
}

/// A field, its data, and the item of that data that each row shows.
impl<D: Sync, I, Item: Fn(usize) -> I + Sync> Column for (&Field<D, I>, &D, Item) {
    fn gather<'a>(&'a self, rows: &[usize], values: &mut Vec<Value<'a>>) {
        let (field, data, item) = self;
        values.extend(rows.iter().map(|&row| (field.value)(data, item(row))));
    }
}

/// Appends a row's vertices: one for a point, none where it has no place.
type Geometry<'d> = Box<dyn Fn(usize, &mut Vec<LonLat>) + Sync + Send + 'd>;

pub struct OutputLayer<'d> {
    /// The file's stem and the GeoPackage table's name.
    pub name: &'static str,
    pub row_count: usize,
    pub geometry_kind: GeometryKind,
    /// What the inputs' licenses ask a file of this layer to say.
    pub credit: Option<String>,
    geometry: Geometry<'d>,
    /// Each row's segment, where the rows are not in the network's order.
    homes: Option<Box<dyn Fn(usize) -> SegmentId + Sync + Send + 'd>>,
    columns: Vec<(FieldSpec, Box<dyn Column + 'd>)>,
}

impl<'d> OutputLayer<'d> {
    pub fn new(name: &'static str, row_count: usize) -> Self {
        Self {
            name,
            row_count,
            geometry_kind: GeometryKind::None,
            credit: None,
            geometry: Box::new(|_, _| {}),
            homes: None,
            columns: Vec::new(),
        }
    }

    pub fn with<D: Sync, I: 'd>(
        mut self,
        fields: impl IntoIterator<Item = &'d Field<D, I>>,
        data: &'d D,
        item: impl Fn(usize) -> I + Clone + Sync + 'd,
    ) -> Self {
        for field in fields {
            self.columns.push((field.spec, Box::new((field, data, item.clone()))));
        }
        self
    }

    pub fn crediting(mut self, credits: &[&str]) -> Self {
        self.credit = (!credits.is_empty()).then(|| credits.join("; "));
        self
    }

    /// With only these fields, each where it is first named.
    pub fn keeping(mut self, names: &[&str]) -> Self {
        let place = |spec: &FieldSpec| names.iter().position(|&name| name == spec.name);
        self.columns.retain(|column| place(&column.0).is_some());
        self.columns.sort_by_key(|column| place(&column.0));
        self
    }

    pub fn drawn(
        self,
        geometry_kind: GeometryKind,
        geometry: impl Fn(usize, &mut Vec<LonLat>) + Sync + Send + 'd,
    ) -> Self {
        Self { geometry_kind, geometry: Box::new(geometry), ..self }
    }

    pub fn scattered(self, home: impl Fn(usize) -> SegmentId + Sync + Send + 'd) -> Self {
        Self { homes: Some(Box::new(home)), ..self }
    }

    pub fn is_scattered(&self) -> bool {
        self.homes.is_some()
    }

    pub fn sort_along_network(&self, rows: &mut [usize]) {
        let Some(home) = &self.homes else { return };
        let key = |&row: &usize| (usize::from(home(row)) as u64) << 32 | row as u64;
        let mut keys: Vec<u64> = rows.iter().map(key).collect();
        keys.par_sort_unstable();
        rows.iter_mut().zip(keys).for_each(|(row, key)| *row = key as u32 as usize);
    }

    /// Replaces `vertices` by a valid geometry of the layer's kind, or by nothing.
    pub fn place(&self, row: usize, vertices: &mut Vec<LonLat>) {
        vertices.clear();
        (self.geometry)(row, vertices);
        vertices.retain(|&vertex| is_on_earth(vertex));
        match self.geometry_kind {
            GeometryKind::None => vertices.clear(),
            GeometryKind::Point => vertices.truncate(1),
            GeometryKind::Line if vertices.len() == 1 => vertices.push(vertices[0]),
            GeometryKind::Line => {}
        }
    }

    pub fn specs(&self) -> Vec<FieldSpec> {
        self.columns.iter().map(|column| column.0).collect()
    }

    /// Appends each field's values for a batch of rows. Gathering a column at a time lets the processor overlap the cache misses.
    pub fn gather<'a>(&'a self, rows: &[usize], values: &mut Vec<Value<'a>>) {
        self.columns.iter().for_each(|(_, column)| column.gather(rows, values));
    }

    /// One field's values, if the layer has it.
    pub fn column(&self, name: &str, rows: Range<usize>) -> Option<(FieldSpec, Vec<Value<'_>>)> {
        let (spec, column) = self.columns.iter().find(|column| column.0.name == name)?;
        let mut values = Vec::new();
        column.gather(&Vec::from_iter(rows), &mut values);
        Some((*spec, values))
    }

    /// At most `most` of these rows as objects, rounded as the layer's files are.
    pub fn as_json(&self, rows: Range<usize>, most: usize) -> Vec<Row> {
        let entry = |(value, spec): (Value, FieldSpec)| {
            let value = match (value, spec.kind) {
                (Value::Number(number), Kind::Real(decimals)) => (rounded(number, decimals) + 0.0).into(),
                (Value::Number(number), _) if number.is_finite() => (number.round() as i64).into(),
                (Value::Text(text), _) => text.into(),
                (Value::Boolean(flag), _) => flag.into(),
                _ => Json::Null,
            };
            (spec.name.to_owned(), value)
        };
        let object = |row: usize| {
            let mut values = Vec::new();
            self.gather(&[row], &mut values);
            values.into_iter().zip(self.specs()).map(entry).collect()
        };
        rows.take(most).map(object).collect()
    }
}
