//! A shapefile's attribute table, decoded cell by cell so that one bad cell costs only itself.

use std::{
    fs::File,
    io::{BufReader, Read},
    path::Path,
};

use encoding_rs::Encoding;

use crate::base::error::Result;
use crate::read::cell::without_zero_fraction;
use crate::read::shape::Shape;
use crate::read::sheet::{Request, Sheet};
use crate::read::source::side_file;
use crate::read::text::{self, decode};

const HEADER_BYTES: usize = 32;
const DELETED: u8 = b'*';

struct Column {
    index: usize,
    kind: u8,
    bytes: std::ops::Range<usize>,
}

/// The rows that are not deleted, numbered by record, and the count of all records.
pub fn read(path: &Path, request: &Request) -> Result<(Sheet, usize)> {
    let failed = |cause: std::io::Error| match cause.kind() {
        std::io::ErrorKind::UnexpectedEof => request.damaged("its .dbf ends too soon"),
        _ => crate::base::error::Error::io("read", path, &cause),
    };
    let mut file = BufReader::with_capacity(1 << 18, File::open(path).map_err(failed)?);
    let mut header = [0; HEADER_BYTES];
    file.read_exact(&mut header).map_err(failed)?;
    let record_count = u32::from_le_bytes([header[4], header[5], header[6], header[7]]) as usize;
    let [header_bytes, record_bytes] =
        [8, 10].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
    let mut descriptors = vec![0; header_bytes.saturating_sub(HEADER_BYTES)];
    file.read_exact(&mut descriptors).map_err(failed)?;

    let declared =
        side_file(path, "cpg").and_then(|cpg| text::encoding_named(&text::read_to_string(&cpg).ok()?));
    let declared =
        declared.or_else(|| language_driver(header[29])).filter(|encoding| encoding.is_ascii_compatible());
    let decode_cell = |bytes: &[u8], take: &mut dyn FnMut(&str)| match request.encoding {
        Some(stated) => take(&stated.decode_without_bom_handling(bytes).0),
        None => take(&decode(bytes, declared)),
    };

    let mut sheet = Sheet { has_short_names: true, ..Sheet::new(request) };
    let mut columns = Vec::new();
    let mut start = 1;
    for descriptor in descriptors.chunks_exact(HEADER_BYTES).take_while(|descriptor| descriptor[0] != b'\r') {
        let mut name = String::new();
        decode_cell(before_nul(&descriptor[..11]), &mut |text| name = text.to_owned());
        let index = sheet.add_column(&name, request)?;
        let end = start + usize::from(descriptor[16]);
        if sheet.keeps(index) {
            columns.push(Column { index, kind: descriptor[11], bytes: start..end });
        }
        start = end;
    }
    if start > record_bytes {
        return Err(request.damaged("the columns of its .dbf do not fit its records"));
    }

    let mut record = vec![0; record_bytes];
    for number in 1..=record_count {
        if sheet.is_full(request) {
            break;
        }
        file.read_exact(&mut record).map_err(failed)?;
        if record[0] == DELETED {
            continue;
        }
        for column in &columns {
            let bytes = &record[column.bytes.clone()];
            match (column.kind, before_nul(bytes).trim_ascii()) {
                (b'I', _) if bytes.len() == 4 => sheet.set(
                    column.index,
                    &i32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]).to_string(),
                ),
                (b'N' | b'F', [b'*', ..]) | (b'D', b"00000000") | (b'L', b"?") => {}
                (b'N' | b'F', digits) => set_number(&mut sheet, column.index, &decode(digits, None)),
                (_, text) => decode_cell(text, &mut |text| sheet.set(column.index, text)),
            }
        }
        sheet.end_row(number, Ok(Shape::None));
    }
    Ok((sheet, record_count))
}

/// Writes `12.500000` and `1.25e+001` as other formats give them: `12.5`.
fn set_number(sheet: &mut Sheet, column: usize, digits: &str) {
    let digits = without_zero_fraction(digits);
    if digits.contains(['e', 'E']) {
        return sheet.set(
            column,
            &digits.parse::<f64>().map_or_else(|_| digits.to_owned(), |value| value.to_string()),
        );
    }
    sheet.set(
        column,
        if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits },
    );
}

fn before_nul(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or_default()
}

/// The code page in the header, for those that differ from Windows-1252.
fn language_driver(id: u8) -> Option<&'static Encoding> {
    text::encoding_named(match id {
        0x13 | 0x7b => "932",
        0x4d | 0x7a => "936",
        0x4e | 0x79 => "949",
        0x4f | 0x78 => "950",
        0x26 | 0x65 => "866",
        0xc8 => "1250",
        0xc9 => "1251",
        0xca => "1254",
        0xcb => "1253",
        _ => return None,
    })
}
