//! GeoJSON as RFC 7946 has it, one feature a line.

use std::io::{self, Write};

use super::batch::{Batch, Lines, write_lines};
use super::number::{decimals_of, push_fixed, write_fixed};
use crate::base::field::{FieldSpec, Value};
use crate::base::ground::LonLat;
use crate::table::output_layer::{GeometryKind, OutputLayer};

/// About a centimetre.
pub const COORDINATE_DECIMALS: usize = 7;
/// Room for a property's key and its number.
const SLOT: usize = 96;

/// Short texts gathered on the stack, which spares the output's length being updated for each.
struct Pen<'t> {
    text: &'t mut Vec<u8>,
    pending: [u8; 2048],
    length: usize,
}

impl Pen<'_> {
    /// The output, with everything written so far.
    fn flushed(&mut self) -> &mut Vec<u8> {
        self.text.extend_from_slice(&self.pending[..std::mem::take(&mut self.length)]);
        self.text
    }

    #[inline(always)]
    fn make_room(&mut self) {
        if self.length > self.pending.len() - SLOT {
            self.flushed();
        }
    }

    /// Keeps the first `length` bytes. A copy of a fixed size needs no call.
    #[inline(always)]
    fn padded<const SIZE: usize>(&mut self, bytes: &[u8; SIZE], length: usize) {
        self.pending[self.length..self.length + SIZE].copy_from_slice(bytes);
        self.length += length;
    }

    #[inline(always)]
    fn fixed<const SIZE: usize>(&mut self, bytes: &[u8; SIZE]) {
        self.padded(bytes, SIZE);
    }

    #[inline(always)]
    fn number(&mut self, number: f64, decimals: usize) {
        match self.pending[self.length..]
            .first_chunk_mut()
            .and_then(|room| write_fixed(room, number, decimals))
        {
            Some(length) => self.length += length,
            None if number.is_finite() => push_fixed(self.flushed(), number, decimals),
            None => self.fixed(b"null"),
        }
    }

    #[inline(always)]
    fn property(&mut self, key: &Key, value: &Value) {
        self.make_room();
        self.padded(&key.text, key.length);
        match value {
            Value::Number(number) if *number == 0.0 => self.padded(b"0.00000000000000", key.zero_length),
            Value::Number(number) => self.number(*number, key.decimals),
            Value::Null => self.fixed(b"null"),
            Value::Text(string) => push_string(self.flushed(), string),
            Value::Boolean(true) => self.fixed(b"true"),
            Value::Boolean(false) => self.fixed(b"false"),
        }
    }

    fn position(&mut self, [longitude, latitude]: LonLat) {
        self.make_room();
        self.fixed(b"[");
        self.number(longitude, COORDINATE_DECIMALS);
        self.fixed(b",");
        self.number(latitude, COORDINATE_DECIMALS);
        self.fixed(b"]");
    }

    fn geometry(&mut self, kind: GeometryKind, vertices: &[LonLat]) {
        self.make_room();
        self.fixed(br#"},"geometry":"#);
        let Some((&first, rest)) = vertices.split_first() else { return self.fixed(b"null}") };
        if kind == GeometryKind::Point {
            self.fixed(br#"{"type":"Point","coordinates":"#);
            self.position(first);
        } else {
            self.fixed(br#"{"type":"LineString","coordinates":["#);
            self.position(first);
            for &vertex in rest {
                self.fixed(b",");
                self.position(vertex);
            }
            self.fixed(b"]");
        }
        self.fixed(b"}}");
    }
}

/// A property's `,"name":`, and how its numbers are written.
struct Key {
    text: [u8; 32],
    length: usize,
    decimals: usize,
    zero_length: usize,
}

impl Key {
    fn new(spec: FieldSpec, is_first: bool) -> Self {
        let key = format!("{}\"{}\":", if is_first { "" } else { "," }, spec.name);
        let (mut text, decimals) = ([0; 32], decimals_of(spec.kind));
        text[..key.len()].copy_from_slice(key.as_bytes());
        Self { text, length: key.len(), decimals, zero_length: if decimals == 0 { 1 } else { 2 + decimals } }
    }
}

pub fn write(layer: &OutputLayer, out: &mut (dyn Write + Send)) -> io::Result<()> {
    let keys: Vec<Key> =
        layer.specs().into_iter().enumerate().map(|(index, spec)| Key::new(spec, index == 0)).collect();

    out.write_all(br#"{"type":"FeatureCollection","#)?;
    if let Some(credit) = &layer.credit {
        // A foreign member, which GDAL and QGIS show as the layer's description.
        write!(out, r#""description":{},"#, serde_json::to_string(credit)?)?;
    }
    out.write_all(br#""features":["#)?;
    write_lines(layer, |batch, lines| encode(layer, &keys, batch, lines), out)?;
    out.write_all(b"\n]}\n")
}

fn push_string(text: &mut Vec<u8>, string: &str) {
    // Without an early exit the scan is vectorised.
    let needs_escape = |found, byte: u8| found | (byte < b' ') | (byte == b'"') | (byte == b'\\');
    if string.bytes().fold(false, needs_escape) {
        // Writing to memory cannot fail.
        let _ = serde_json::to_writer(text, string);
    } else {
        text.push(b'"');
        text.extend_from_slice(string.as_bytes());
        text.push(b'"');
    }
}

fn encode(layer: &OutputLayer, keys: &[Key], batch: &Batch, lines: &mut Lines) {
    // Cutting all the lines first lets their cache misses overlap.
    let (mut vertices, mut line, mut ends) = (Vec::new(), Vec::new(), vec![0]);
    for &row in batch.rows {
        layer.place(row, &mut line);
        vertices.append(&mut line);
        ends.push(vertices.len());
    }
    let mut pen = Pen { text: &mut lines.text, pending: [0; 2048], length: 0 };
    for (place, (&row, ends)) in batch.rows.iter().zip(ends.windows(2)).enumerate() {
        pen.make_room();
        pen.padded(b",", usize::from(row > 0));
        pen.fixed(b"\n{\"type\":\"Feature\",\"properties\":{");
        for (key, value) in keys.iter().zip(batch.values(place)) {
            pen.property(key, value);
        }
        pen.geometry(layer.geometry_kind, &vertices[ends[0]..ends[1]]);
        lines.ends.push(pen.text.len() + pen.length);
    }
    pen.flushed();
}
