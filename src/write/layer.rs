//! An output layer: fields declared once, which every writer and the field reference use.

use std::borrow::Cow;

use crate::base::ground::LonLat;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Integer,
    /// With its number of decimals.
    Real(u8),
    Text,
    Boolean,
}

#[derive(Debug, Clone, Copy)]
pub struct FieldSpec {
    pub name: &'static str,
    pub kind: Kind,
    /// The alias that QGIS shows, with the unit.
    pub label: &'static str,
    pub meaning: &'static str,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Value<'a> {
    Null,
    /// Written as the field's kind says. A number that is not finite is written as null.
    Number(f64),
    Text(Cow<'a, str>),
    Boolean(bool),
}

macro_rules! number_value {
    ($($number:ty),*) => {$(
        impl From<$number> for Value<'_> {
            fn from(number: $number) -> Self {
                Self::Number(number as f64)
            }
        }
    )*};
}
number_value!(f64, f32, usize, u32, u16, u8, i32);

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Value<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<bool> for Value<'_> {
    fn from(flag: bool) -> Self {
        Self::Boolean(flag)
    }
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

/// A field and how to get it from item `usize` of the data `D`.
pub struct Field<D: ?Sized> {
    pub spec: FieldSpec,
    pub value: for<'a> fn(&'a D, usize) -> Value<'a>,
}

pub const fn field<D: ?Sized>(
    name: &'static str,
    kind: Kind,
    label: &'static str,
    meaning: &'static str,
    value: for<'a> fn(&'a D, usize) -> Value<'a>,
) -> Field<D> {
    Field { spec: FieldSpec { name, kind, label, meaning }, value }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GeometryKind {
    None,
    Point,
    Line,
}

/// Rows in the order in which they are written.
pub trait OutputLayer: Sync {
    /// The file's stem and the GeoPackage table's name.
    fn name(&self) -> &'static str;
    fn geometry_kind(&self) -> GeometryKind;
    fn specs(&self) -> Vec<FieldSpec>;
    fn row_count(&self) -> usize;
    /// Appends one field's values for a batch of rows. Rank order scatters reads over the columns,
    /// and gathering a column at a time lets the processor overlap the cache misses.
    fn gather<'a>(&'a self, field: usize, rows: std::ops::Range<usize>, values: &mut Vec<Value<'a>>);
    /// Appends the row's vertices: one for a point, none where it has no place.
    fn geometry(&self, row: usize, vertices: &mut Vec<LonLat>);
}

/// Appends an item's vertices.
pub type Geometry<D> = fn(&D, usize, &mut Vec<LonLat>);

/// An [`OutputLayer`] over declared fields.
pub struct DeclaredLayer<'d, D: ?Sized + 'static> {
    pub name: &'static str,
    pub geometry_kind: GeometryKind,
    pub fields: Vec<&'static Field<D>>,
    pub data: &'d D,
    /// The item of `data` that each row shows.
    pub items: Cow<'d, [u32]>,
    pub geometry: Geometry<D>,
}

impl<D: Sync + ?Sized> OutputLayer for DeclaredLayer<'_, D> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn geometry_kind(&self) -> GeometryKind {
        self.geometry_kind
    }

    fn specs(&self) -> Vec<FieldSpec> {
        self.fields.iter().map(|field| field.spec).collect()
    }

    fn row_count(&self) -> usize {
        self.items.len()
    }

    fn gather<'a>(&'a self, field: usize, rows: std::ops::Range<usize>, values: &mut Vec<Value<'a>>) {
        let value = self.fields[field].value;
        values.extend(self.items[rows].iter().map(|&item| value(self.data, item as usize)));
    }

    fn geometry(&self, row: usize, vertices: &mut Vec<LonLat>) {
        (self.geometry)(self.data, self.items[row] as usize, vertices);
    }
}
