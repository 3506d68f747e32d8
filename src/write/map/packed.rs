//! The page's data: tables packed by column, which `script/data.js` unpacks.
//!
//! A block is gzip in base 64, so no text of the user's can end its element. It holds a line of JSON and then
//! each column's bytes. A value is a varint: 0 for null, else one more than its zigzag step from the last.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    io::{self, Write},
};

use flate2::{Compression, write::GzEncoder};
use geo::{LineString, Simplify};
use rayon::prelude::*;
use serde::Serialize;
use serde_json::json;

use crate::base::field::{FieldSpec, Kind, Value};
use crate::base::ground::LonLat;
use crate::table::output_layer::OutputLayer;
use crate::wording::Wording;
use base64::prelude::{BASE64_STANDARD, Engine};

/// About a meter.
const DEGREE_DECIMALS: u8 = 5;
/// Leaves out the vertices that rounding would hide anyway.
pub const FINE_DEGREES: f64 = 1e-5;
const ROWS_A_TASK: usize = 4096;
/// The script reads whole numbers exactly up to 2^53, and a step takes two bits more than a value.
const LARGEST: f64 = 1e15;

#[derive(Default, Serialize)]
pub struct Column {
    name: &'static str,
    label: &'static str,
    is_count: bool,
    decimals: u8,
    /// Where given, the values are places in it.
    texts: Option<Vec<String>>,
    length: usize,
    size: usize,
    #[serde(skip)]
    bytes: Vec<u8>,
}

impl Column {
    pub fn numbers(name: &'static str, decimals: u8, values: impl Iterator<Item = Option<f64>>) -> Self {
        let (scale, mut last, mut length, mut bytes) = (10_f64.powi(decimals.into()), 0_i64, 0, Vec::new());
        for value in values {
            let whole = value.map(|value| (value * scale).round()).filter(|whole| whole.abs() < LARGEST);
            let mut code = whole.map_or(0, |whole| {
                let step = whole as i64 - std::mem::replace(&mut last, whole as i64);
                ((step << 1) ^ (step >> 63)) as u64 + 1
            });
            while code >= 0x80 {
                bytes.push(code as u8 | 0x80);
                code >>= 7;
            }
            bytes.push(code as u8);
            length += 1;
        }
        Self { name, decimals, length, size: bytes.len(), bytes, ..Self::default() }
    }

    pub fn whole(name: &'static str, values: impl Iterator<Item = usize>) -> Self {
        Self::numbers(name, 0, values.map(|value| Some(value as f64)))
    }

    pub fn texts<'t>(name: &'static str, values: impl Iterator<Item = Option<Cow<'t, str>>>) -> Self {
        let (mut places, mut texts) = (HashMap::new(), Vec::<String>::new());
        let mut last = 0;
        let mut place = |text: Cow<'t, str>| {
            // Neighbors mostly share their text, which saves the hashing.
            if texts.get(last).is_none_or(|known| *known != text) {
                last = *places.entry(text).or_insert_with_key(|text| {
                    texts.push(text.to_string());
                    texts.len() - 1
                });
            }
            last as f64
        };
        let column =
            Self::numbers(name, 0, values.map(|text| text.filter(|text| !text.is_empty()).map(&mut place)));
        Self { texts: Some(texts), ..column }
    }

    pub fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    fn of_field(spec: FieldSpec, most_decimals: u8, values: Vec<Value>) -> Self {
        let number = |value| match value {
            Value::Number(number) => Some(number),
            Value::Boolean(flag) => Some(f64::from(u8::from(flag))),
            _ => None,
        };
        let text = |value| if let Value::Text(text) = value { Some(text) } else { None };
        let decimals = if let Kind::Real(decimals) = spec.kind { decimals.min(most_decimals) } else { 0 };
        let column = match spec.kind {
            Kind::Text => Self::texts(spec.name, values.into_iter().map(text)),
            _ => Self::numbers(spec.name, decimals, values.into_iter().map(number)),
        };
        Self { label: spec.label, is_count: spec.is_count, ..column }
    }
}

#[derive(Serialize)]
pub struct Table {
    name: &'static str,
    rows: usize,
    columns: Vec<Column>,
}

impl Table {
    pub fn new(name: &'static str, rows: usize) -> Self {
        Self { name, rows, columns: Vec::new() }
    }

    /// The first `rows` of a layer, with their geometry.
    pub fn of(layer: &OutputLayer, rows: usize, fields: &str, wording: &Wording) -> Self {
        Self::new(layer.name, rows).with_fields(layer, fields, wording).drawn(|row, vertices| {
            layer.place(row, vertices);
            FINE_DEGREES
        })
    }

    /// `fields` are names between spaces, and those that `wording` needs are added. `cri:3` keeps only three decimals.
    pub fn with_fields(mut self, layer: &OutputLayer, fields: &str, wording: &Wording) -> Self {
        let (rows, mut seen) = (self.rows, HashSet::new());
        let fields = fields.split_whitespace().chain(wording.fields());
        let mut fields: Vec<_> = fields.map(|field| field.split_once(':').unwrap_or((field, ""))).collect();
        fields.retain(|(name, _)| seen.insert(*name));
        self.columns.par_extend(fields.into_par_iter().filter_map(|(name, decimals)| {
            let (spec, values) = layer.column(name, 0..rows)?;
            Some(Column::of_field(spec, decimals.parse().unwrap_or(u8::MAX), values))
        }));
        self
    }

    pub fn with(mut self, columns: impl IntoIterator<Item = Column>) -> Self {
        self.columns.extend(columns);
        self
    }

    /// `place` appends a row's vertices, and returns how many degrees its line may stray from them.
    pub fn drawn(self, place: impl Fn(usize, &mut Vec<LonLat>) -> f64 + Sync) -> Self {
        let task = |first: usize| {
            let (mut counts, mut kept, mut vertices) = (Vec::new(), Vec::<LonLat>::new(), Vec::new());
            for row in first..self.rows.min(first + ROWS_A_TASK) {
                vertices.clear();
                let (tolerance, before) = (place(row, &mut vertices), kept.len());
                if vertices.len() > 2 {
                    let line = LineString::from_iter(vertices.iter().copied()).simplify(tolerance);
                    kept.extend(line.coords().map(|vertex| [vertex.x, vertex.y]));
                } else {
                    kept.extend(&vertices);
                }
                counts.push(kept.len() - before);
            }
            (counts, kept)
        };
        let parts: Vec<_> = (0..self.rows).into_par_iter().step_by(ROWS_A_TASK).map(task).collect();
        let axis = |name, axis: usize| {
            let vertices = parts.iter().flat_map(|part| &part.1);
            Column::numbers(name, DEGREE_DECIMALS, vertices.map(|vertex| Some(vertex[axis])))
        };
        let counts = Column::whole("vertices", parts.iter().flat_map(|part| part.0.iter().copied()));
        self.with([counts, axis("lon", 0), axis("lat", 1)])
    }
}

pub fn block(about: &impl Serialize, tables: &[Table]) -> io::Result<String> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::new(3));
    packer.write_all(format!("{}\n", json!({"about": about, "tables": tables})).as_bytes())?;
    tables.iter().flat_map(|table| &table.columns).try_for_each(|column| packer.write_all(&column.bytes))?;
    Ok(BASE64_STANDARD.encode(packer.finish()?))
}
