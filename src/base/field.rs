//! An output field, declared once for every writer, the field reference and any ranking by it.

use std::borrow::Cow;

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
    /// It adds up along a road, so sites of unequal length compare by its value a mile.
    pub is_count: bool,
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

/// Gets a field's value for one item of the data.
type Getter<D, I> = for<'a> fn(&'a D, I) -> Value<'a>;

pub struct Field<D, I = usize> {
    pub spec: FieldSpec,
    pub value: Getter<D, I>,
}

pub const fn field<D, I>(
    name: &'static str,
    kind: Kind,
    label: &'static str,
    meaning: &'static str,
    value: Getter<D, I>,
) -> Field<D, I> {
    Field { spec: FieldSpec { name, kind, label, meaning, is_count: false }, value }
}

pub const fn count<D, I>(
    name: &'static str,
    kind: Kind,
    label: &'static str,
    meaning: &'static str,
    value: Getter<D, I>,
) -> Field<D, I> {
    Field { spec: FieldSpec { name, kind, label, meaning, is_count: true }, value }
}

/// Joins names with commas.
pub fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let mut list = names.fold(String::new(), |list, name| list + name + ",");
    list.pop();
    list
}
