//! Shapefiles. Shapes and attributes are read side by side and paired by record number.

use std::{
    fs::{self, File},
    io::{BufReader, Cursor, Read},
    mem,
    path::Path,
};

use shapefile::{Point, PointM, PointZ, ReadableShape, Shape as Record};

use super::dbf;
use crate::base::error::{Error, Result};
use crate::base::words::counted;
use crate::layer::shape::{DAMAGED, Parsed, Shape, ShapeBuilder, Vertex};
use crate::layer::sheet::{Fault, Request, Sheet};
use crate::read::source::side_file;
use crate::read::text;

const HEADER_BYTES: usize = 100;
const FILE_CODE: [u8; 4] = 9994_u32.to_be_bytes();

pub fn read(path: &Path, request: &Request) -> Result<Sheet> {
    let table = side_file(path, "dbf").ok_or_else(|| {
        Error::failed(format!("{} has no .dbf beside it, so it has no attributes", request.label))
            .remedy("copy all of the shapefile's parts: .shp, .shx, .dbf and .prj")
    })?;
    let (shapes, attributes) = rayon::join(|| read_shapes(path, request), || dbf::read(&table, request));
    let (mut shapes, (mut sheet, record_count)) = (shapes?, attributes?);
    if request.sample.is_none() && shapes.len() != record_count {
        return Err(request.damaged(format_args!(
            "it has {} and its .dbf has {}",
            counted(shapes.len(), "shape"),
            counted(record_count, "row")
        )));
    }
    for (row, number) in sheet.row_numbers.iter().enumerate() {
        match shapes.get_mut(*number as usize - 1).map(|shape| mem::replace(shape, Ok(Shape::None))) {
            Some(Ok(shape)) => sheet.shapes[row] = shape,
            Some(Err(fault)) => {
                sheet.unreadable.push(Fault { row, kind: "bad_geometry", message: fault.into() })
            }
            None => {}
        }
    }
    if let Some(prj) = side_file(path, "prj") {
        let definition = text::read_to_string(&prj).map_err(|cause| Error::io("read", &prj, &cause))?;
        sheet.crs = (!definition.is_empty()).then_some(definition);
    }
    Ok(sheet)
}

/// The file counts lengths and offsets in big-endian 16-bit words.
fn word_count_as_bytes(bytes: &[u8]) -> u64 {
    u64::from(u32::from_be_bytes([bytes[0], bytes[1], bytes[2], bytes[3]])) * 2
}

fn read_shapes(path: &Path, request: &Request) -> Result<Vec<Parsed>> {
    let failed = |cause: std::io::Error| request.unreadable(&cause);
    let file = File::open(path).map_err(failed)?;
    let file_bytes = file.metadata().map_err(failed)?.len();
    let mut file = BufReader::with_capacity(1 << 18, file);
    let mut header = [0; HEADER_BYTES];
    file.read_exact(&mut header).map_err(failed)?;
    if !header.starts_with(&FILE_CODE) {
        return Err(request.damaged("it does not start as a shapefile does"));
    }
    // An edited shapefile keeps dead records, which only the index tells from live ones.
    let index =
        side_file(path, "shx").and_then(|shx| fs::read(shx).ok()).filter(|index| index.len() >= HEADER_BYTES);
    let mut offsets =
        index.as_ref().map(|index| index[HEADER_BYTES..].chunks_exact(8).map(word_count_as_bytes));
    let end = word_count_as_bytes(&header[24..]);

    let (mut shapes, mut content) = (Vec::new(), Vec::new());
    let mut position = HEADER_BYTES as u64;
    while shapes.len() < request.sample.unwrap_or(usize::MAX) {
        let next = offsets.as_mut().map_or((position < end).then_some(position), Iterator::next);
        let Some(offset) = next else { break };
        let mut record_header = [0; 8];
        file.seek_relative(offset as i64 - position as i64).map_err(failed)?;
        file.read_exact(&mut record_header).map_err(failed)?;
        let content_bytes = word_count_as_bytes(&record_header[4..]);
        position = offset + 8 + content_bytes;
        if position > file_bytes {
            return Err(
                request.damaged(format_args!("shape {} runs past the end of the file", shapes.len() + 1))
            );
        }
        content.resize(content_bytes as usize, 0);
        file.read_exact(&mut content).map_err(failed)?;
        shapes.push(parse(&content));
    }
    Ok(shapes)
}

/// Whether a record's counts fit its size. The decoder allocates and slices by them unchecked.
fn has_sound_counts(content: &[u8]) -> Option<bool> {
    let number = |at: usize| Some(u32::from_le_bytes(*content.get(at..)?.first_chunk()?) as usize);
    Some(match number(0)? {
        3 | 13 | 23 | 5 | 15 | 25 => {
            let (parts, points) = (number(36)?, number(40)?);
            let starts = || (0..parts).map(|part| number(44 + 4 * part));
            44 + 4 * parts + 16 * points <= content.len() && starts().chain([Some(points)]).is_sorted()
        }
        8 | 18 | 28 => 40 + 16 * number(36)? <= content.len(),
        kind => matches!(kind, 0 | 1 | 11 | 21),
    })
}

fn parse(content: &[u8]) -> Parsed {
    match content {
        [] => return Ok(Shape::None),
        [31, 0, 0, 0, ..] => return Err("the geometry is a surface in three dimensions"),
        _ if has_sound_counts(content) != Some(true) => return Err(DAMAGED),
        _ => {}
    }
    let size = i32::try_from(content.len()).map_err(|_| DAMAGED)?;
    let plain = |point: &Point| -> Vertex { [point.x, point.y, f64::NAN, f64::NAN] };
    let measured = |point: &PointM| -> Vertex { [point.x, point.y, f64::NAN, point.m] };
    let raised = |point: &PointZ| -> Vertex { [point.x, point.y, point.z, point.m] };
    let mut builder = ShapeBuilder::default();
    match Record::read_from(&mut Cursor::new(content), size).map_err(|_| DAMAGED)? {
        Record::Point(point) => builder.point(plain(&point)),
        Record::PointM(point) => builder.point(measured(&point)),
        Record::PointZ(point) => builder.point(raised(&point)),
        Record::Multipoint(all) => all.points().iter().for_each(|point| builder.point(plain(point))),
        Record::MultipointM(all) => all.points().iter().for_each(|point| builder.point(measured(point))),
        Record::MultipointZ(all) => all.points().iter().for_each(|point| builder.point(raised(point))),
        Record::Polyline(line) => line.parts().iter().for_each(|part| builder.line(part.iter().map(plain))),
        Record::PolylineM(line) => {
            line.parts().iter().for_each(|part| builder.line(part.iter().map(measured)))
        }
        Record::PolylineZ(line) => line.parts().iter().for_each(|part| builder.line(part.iter().map(raised))),
        Record::Polygon(area) => {
            area.rings().iter().for_each(|ring| builder.ring(ring.points().iter().map(plain)))
        }
        Record::PolygonM(area) => {
            area.rings().iter().for_each(|ring| builder.ring(ring.points().iter().map(measured)))
        }
        Record::PolygonZ(area) => {
            area.rings().iter().for_each(|ring| builder.ring(ring.points().iter().map(raised)))
        }
        _ => {}
    }
    builder.finish()
}
