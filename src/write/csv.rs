//! A layer's fields as CSV, without its geometry. An unknown value is an empty cell.

use std::io::{self, Write};

use super::{
    batch::{Batch, encode_in_order},
    layer::OutputLayer,
    number::push_number,
    spreadsheet::inert,
};
use crate::base::field::Value;

pub fn write(layer: &OutputLayer, out: &mut (dyn Write + Send)) -> io::Result<()> {
    let specs = layer.specs();
    let encode = |batch: &Batch, text: &mut Vec<u8>| {
        text.clear();
        for row in batch.rows.clone() {
            for (spec, value) in specs.iter().zip(batch.values(row)) {
                match value {
                    Value::Number(number) if number.is_finite() => push_number(text, *number, spec.kind),
                    Value::Null | Value::Number(_) => {}
                    Value::Text(cell) => push_cell(text, &inert(cell)),
                    Value::Boolean(flag) => text.extend_from_slice(if *flag { b"true" } else { b"false" }),
                }
                text.push(b',');
            }
            text.pop();
            text.push(b'\n');
        }
    };
    writeln!(out, "{}", specs.iter().map(|spec| spec.name).collect::<Vec<_>>().join(","))?;
    encode_in_order(layer, encode, |text| out.write_all(text))
}

fn push_cell(text: &mut Vec<u8>, cell: &str) {
    // Spreadsheets in some regions split at semicolons or tabs, which would start a new cell.
    if !cell.bytes().any(|byte| matches!(byte, b',' | b';' | b'"' | b'\t' | b'\r' | b'\n')) {
        return text.extend_from_slice(cell.as_bytes());
    }
    text.push(b'"');
    for (index, piece) in cell.split('"').enumerate() {
        if index > 0 {
            text.extend_from_slice(b"\"\"");
        }
        text.extend_from_slice(piece.as_bytes());
    }
    text.push(b'"');
}
