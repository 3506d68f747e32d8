//! FlatGeobuf. Every length in the file is checked before it is trusted.

use std::{
    borrow::Cow,
    fs::File,
    io::{BufReader, Read, Seek},
    path::Path,
};

use flatgeobuf::{
    ColumnType, Geometry, GeometryType, Header, packed_r_tree::PackedRTree, size_prefixed_root_as_feature,
    size_prefixed_root_as_header,
};

use super::arcs::Arcs;
use crate::base::error::Result;
use crate::base::words::counted;
use crate::layer::limits;
use crate::layer::shape::{DAMAGED, Shape, ShapeBuilder, Vertex};
use crate::layer::sheet::{Request, Sheet};
use crate::read::text::decode;

pub fn read(path: &Path, request: &Request) -> Result<Sheet> {
    let failed = |cause: std::io::Error| request.unreadable(&cause);
    let file = File::open(path).map_err(failed)?;
    let file_bytes = file.metadata().map_err(failed)?.len();
    let mut file = BufReader::with_capacity(1 << 18, file);
    let mut magic = [0; 8];
    file.read_exact(&mut magic).map_err(failed)?;
    let mut header_bytes = Vec::new();
    if !magic.starts_with(b"fgb") || !read_block(&mut file, &mut header_bytes, request)? {
        return Err(request.damaged("it does not start as a FlatGeobuf file does"));
    }
    let header = size_prefixed_root_as_header(&header_bytes)
        .map_err(|_| request.damaged("its header is not valid"))?;
    let (count, node_size) = (header.features_count(), header.index_node_size());
    if count > file_bytes || node_size == 1 {
        return Err(request.damaged("its header does not fit its size"));
    }
    request.check_row_count(count as usize)?;
    if count > 0 && node_size > 0 {
        file.seek_relative(PackedRTree::index_size(count as usize, node_size) as i64).map_err(failed)?;
    }

    let mut sheet = Sheet { crs: declared_crs(&header), ..Sheet::new(request) };
    let mut kinds = Vec::new();
    for column in header.columns().into_iter().flatten() {
        sheet.add_column(column.name(), request)?;
        kinds.push(column.type_());
    }
    let mut block = Vec::new();
    while !sheet.is_full(request) && read_block(&mut file, &mut block, request)? {
        let number = sheet.row_count() + 1;
        let feature = size_prefixed_root_as_feature(&block).ok().filter(|feature| {
            set_cells(&mut sheet, &kinds, feature.properties().map_or(&[], |cells| cells.bytes())).is_some()
        });
        let Some(feature) = feature else {
            sheet.end_bad_row(number, "the feature is damaged".into());
            continue;
        };
        let shape = feature.geometry().map_or(Ok(Shape::None), |geometry| {
            let mut builder = ShapeBuilder::default();
            let line = add_geometry(&mut builder, &mut Arcs::default(), &geometry, header.geometry_type())?;
            builder.line(line.into_iter());
            builder.finish()
        });
        sheet.end_row(number, shape);
    }
    if !sheet.is_full(request)
        && ((sheet.row_count() as u64) < count || file.stream_position().map_err(failed)? > file_bytes)
    {
        return Err(request.damaged(format_args!(
            "it holds {} of its {}",
            sheet.row_count(),
            counted(count as usize, "feature")
        )));
    }
    Ok(sheet)
}

/// Reads a length and that many bytes. False at the end of the file.
fn read_block(file: &mut impl Read, block: &mut Vec<u8>, request: &Request) -> Result<bool> {
    block.clear();
    let mut read_more = |block: &mut Vec<u8>, bytes: usize| {
        file.take(bytes as u64).read_to_end(block).map_err(|cause| request.unreadable(&cause))
    };
    if read_more(block, 4)? == 0 {
        return Ok(false);
    }
    let length = block.first_chunk().map_or(usize::MAX, |length| u32::from_le_bytes(*length) as usize);
    if !(4..=limits::ROW_BYTES).contains(&length) || read_more(block, length)? < length {
        return Err(request.damaged("a record runs past the end of the file"));
    }
    Ok(true)
}

fn declared_crs(header: &Header) -> Option<String> {
    let crs = header.crs()?;
    let code = (crs.code() != 0).then(|| format!("{}:{}", crs.org().unwrap_or("EPSG"), crs.code()));
    code.or_else(|| crs.wkt().map(str::to_owned))
}

/// Properties are pairs of a column's index and its value. `None` where they are damaged.
fn set_cells(sheet: &mut Sheet, kinds: &[ColumnType], mut bytes: &[u8]) -> Option<()> {
    fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
        bytes.split_off(..N)?.try_into().ok()
    }
    while bytes.len() > 1 {
        let column = usize::from(u16::from_le_bytes(take(&mut bytes)?));
        macro_rules! number {
            ($type:ty) => {{
                let value = <$type>::from_le_bytes(take(&mut bytes)?);
                if sheet.keeps(column) { value.to_string().into() } else { Cow::from("") }
            }};
        }
        let cell = match *kinds.get(column)? {
            ColumnType::Byte => number!(i8),
            ColumnType::UByte | ColumnType::Bool => number!(u8),
            ColumnType::Short => number!(i16),
            ColumnType::UShort => number!(u16),
            ColumnType::Int => number!(i32),
            ColumnType::UInt => number!(u32),
            ColumnType::Long => number!(i64),
            ColumnType::ULong => number!(u64),
            ColumnType::Float => number!(f32),
            ColumnType::Double => number!(f64),
            _ => {
                let length = u32::from_le_bytes(take(&mut bytes)?) as usize;
                decode(bytes.split_off(..length)?, None)
            }
        };
        sheet.set(column, &cell);
    }
    Some(())
}

/// Returns a curve's vertices, since it may be a piece of a line or a ring. All else goes to `builder`.
fn add_geometry(
    builder: &mut ShapeBuilder,
    arcs: &mut Arcs,
    geometry: &Geometry,
    declared: GeometryType,
) -> Result<Vec<Vertex>, &'static str> {
    let (xy, z, m) = (
        geometry.xy().unwrap_or_default(),
        geometry.z().unwrap_or_default(),
        geometry.m().unwrap_or_default(),
    );
    let count = xy.len() / 2;
    let vertex = |index: usize| {
        let [z, m] = [z, m].map(|values| if index < values.len() { values.get(index) } else { f64::NAN });
        [xy.get(2 * index), xy.get(2 * index + 1), z, m]
    };
    let parts = geometry.parts().into_iter().flatten();
    let mut line = Vec::new();
    match if declared == GeometryType::Unknown { geometry.type_() } else { declared } {
        GeometryType::Point | GeometryType::MultiPoint => {
            (0..count).for_each(|index| builder.point(vertex(index)))
        }
        GeometryType::LineString if geometry.ends().is_none_or(|ends| ends.len() < 2) => {
            line.extend((0..count).map(vertex))
        }
        GeometryType::CircularString => line = arcs.chords(&(0..count).map(vertex).collect::<Vec<_>>())?,
        kind @ (GeometryType::LineString | GeometryType::MultiLineString | GeometryType::Polygon) => {
            builder.start_polygon();
            let mut start = 0;
            for end in geometry.ends().into_iter().flatten().map(|end| end as usize).chain([count]) {
                if !(start..=count).contains(&end) {
                    return Err(DAMAGED);
                }
                let vertices = (start..end).map(vertex);
                if kind == GeometryType::Polygon {
                    builder.ring(vertices)
                } else {
                    builder.line(vertices)
                }
                start = end;
            }
        }
        GeometryType::CompoundCurve => {
            for part in parts {
                line.pop();
                line.extend(add_geometry(builder, arcs, &part, GeometryType::Unknown)?);
            }
        }
        GeometryType::GeometryCollection | GeometryType::MultiCurve | GeometryType::MultiSurface => {
            for part in parts {
                let member = add_geometry(builder, arcs, &part, GeometryType::Unknown)?;
                builder.line(member.into_iter());
            }
        }
        GeometryType::CurvePolygon => {
            builder.start_polygon();
            for part in parts {
                let ring = add_geometry(builder, arcs, &part, GeometryType::Unknown)?;
                builder.ring(ring.into_iter());
            }
        }
        GeometryType::MultiPolygon => {
            for part in parts {
                add_geometry(builder, arcs, &part, GeometryType::Polygon)?;
            }
        }
        _ => return Err("the geometry is not a point, a line or an area"),
    }
    Ok(line)
}
