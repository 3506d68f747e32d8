//! Delimited text, as people and spreadsheets save it.

use std::{borrow::Cow, fs, io::BufRead, path::Path};

use csv::{ByteRecord, ReaderBuilder};

use super::csv_rows::{self, Rows};
use super::grid::{Grid, OPENING_ROWS, header_index};
use crate::base::error::{Error, Result};
use crate::base::words::counted;
use crate::layer::cell::tidy;
use crate::layer::limits;
use crate::layer::sheet::{Fault, Notation, Request, Sheet};
use crate::read::source::side_file;
use crate::read::text::{self, TextStream, decode};

pub fn read(path: &Path, request: &Request) -> Result<Sheet> {
    let mut stream = TextStream::open(path, request.encoding).map_err(|cause| request.unreadable(&cause))?;
    let start = stream.fill_buf().map_err(|cause| request.unreadable(&cause))?;
    if start.iter().take(4096).filter(|&&byte| byte == 0).count() > 8 {
        return Err(Error::failed(format!("{} is not a text table", request.label))
            .remedy("give the file its right ending, or save it as CSV in UTF-8"));
    }
    let delimiter = delimiter(start);
    // A row takes two bytes at least, so a smaller file need not be counted first.
    if request.sample.is_none()
        && fs::metadata(path).is_ok_and(|file| file.len() / 2 > limits::ROWS_PER_FILE as u64)
    {
        let lines = TextStream::open(path, request.encoding).and_then(csv_rows::count);
        request.check_row_count(lines.map_err(|cause| request.unreadable(&cause))?.saturating_sub(1))?;
    }
    let mut rows = Rows::new(stream, delimiter, request);

    let mut opening: Vec<(usize, ByteRecord)> = Vec::new();
    let mut record = ByteRecord::new();
    let mut has_more = true;
    while has_more && opening.len() < OPENING_ROWS {
        let line = next_filled(&mut rows, &mut record)?;
        has_more = line.is_some();
        opening.extend(line.map(|line| (line, record.clone())));
    }
    opening.retain(|(_, record)| !record[0].starts_with(b"sep="));
    let texts =
        |record: &ByteRecord| (0..record.len()).map(|column| cell(record, column).into_owned()).collect();
    let texts: Vec<Vec<String>> = opening.iter().map(|(_, record)| texts(record)).collect();
    let header = header_index(&texts, request)?;

    let mut table = Table {
        grid: Grid::new(&texts[header], &texts[header + 1..], request)?,
        short_rows: Vec::new(),
        writes_empty_ends: false,
    };
    rows.set_header_width(texts[header].len());
    for (line, record) in &opening[header + 1..] {
        table.add(*line, record);
    }
    while has_more && !table.grid.sheet.is_full(request) {
        let Some(line) = next_filled(&mut rows, &mut record)? else { break };
        table.add(line, &record);
    }
    let mut sheet = table.finish();
    if let Some(row) = rows.stray_quotes.first() {
        sheet.warnings.push(format!(
            "{}: a quote that would join several rows into one is ignored ({}, from row {row} on); remove the stray \"",
            request.label,
            rows.stray_quotes.len()
        ));
    }
    sheet.notation = if delimiter == b';' { Notation::Semicolons } else { Notation::Text };
    sheet.crs = sheet.crs.or_else(|| text::read_to_string(&side_file(path, "prj")?).ok());
    Ok(sheet)
}

/// The delimiter that Excel's `sep=` line names, or else the one that splits the most rows evenly.
fn delimiter(start: &[u8]) -> u8 {
    if let [b's', b'e', b'p', b'=', named, ..] | [b'"', b's', b'e', b'p', b'=', named, ..] = start {
        return *named;
    }
    let evenness = |delimiter: &u8| {
        let reader =
            ReaderBuilder::new().delimiter(*delimiter).has_headers(false).flexible(true).from_reader(start);
        let records = reader.into_byte_records().take(OPENING_ROWS).flatten();
        let widths: Vec<usize> = records.map(|record| record.len()).filter(|&width| width > 1).collect();
        widths.iter().map(|width| (widths.iter().filter(|other| *other == width).count(), *width)).max()
    };
    [b'|', b',', b';', b'\t'].into_iter().max_by_key(evenness).unwrap_or(b',')
}

fn cell(record: &ByteRecord, column: usize) -> Cow<'_, str> {
    let bytes = record.get(column).unwrap_or_default();
    // Quotes after a space, as in `1, "Main St"`, are not quotes to the parser.
    let bytes = if let [b' ', b'"', inner @ .., b'"'] = bytes { inner } else { bytes };
    decode(bytes, None)
}

fn is_filled(bytes: &[u8]) -> bool {
    bytes.first().is_some_and(|first| first.is_ascii_graphic() || !tidy(&decode(bytes, None)).is_empty())
}

/// Reads the next row that is not blank, and returns the line that it starts on.
fn next_filled(rows: &mut Rows<TextStream>, record: &mut ByteRecord) -> Result<Option<usize>> {
    loop {
        let line = rows.next(record)?;
        if line.is_none() || record.iter().any(is_filled) {
            return Ok(line);
        }
    }
}

struct Table {
    grid: Grid,
    /// Each row with fewer cells than the header, and how many it has.
    short_rows: Vec<(usize, usize)>,
    /// Whether some row spells out an empty last cell, so that a short row has lost a cell.
    writes_empty_ends: bool,
}

impl Table {
    fn add(&mut self, line: usize, record: &ByteRecord) {
        let sheet = &mut self.grid.sheet;
        let (width, row, faults) = (sheet.names.len(), sheet.row_count(), sheet.unreadable.len());
        if record.iter().skip(width).any(is_filled) {
            let message = format!(
                "the row has {} and the header {width}; a cell that holds the delimiter needs quotes",
                counted(record.len(), "cell")
            );
            return sheet.end_bad_row(line, message);
        }
        self.writes_empty_ends |= record.len() == width && record[width - 1].is_empty();
        let filled = record.iter().filter(|bytes| is_filled(bytes)).take(2).count();
        self.grid.add_row(line, filled, |column| cell(record, column));
        let sheet = &self.grid.sheet;
        let is_short = sheet.names.iter().skip(record.len()).any(|name| !name.is_empty());
        if is_short && sheet.row_count() > row && sheet.unreadable.len() == faults {
            self.short_rows.push((row, record.len()));
        }
    }

    /// Some programs leave off empty last cells. Where this one does not, a short row is broken.
    fn finish(self) -> Sheet {
        let mut sheet = self.grid.sheet;
        let (width, rows) = (sheet.names.len(), sheet.row_count());
        let is_cut_short = matches!(self.short_rows[..], [(row, _)] if row + 1 == rows);
        let is_broken = |cells: usize| self.writes_empty_ends || is_cut_short || cells * 2 < width;
        let (broken, trimmed): (Vec<_>, Vec<_>) =
            self.short_rows.iter().partition(|(_, cells)| is_broken(*cells));
        for &(row, cells) in broken {
            sheet.unreadable.push(Fault {
                row,
                kind: "bad_row",
                message: format!("the row has only {cells} of the header's {width} cells"),
            });
        }
        if is_cut_short {
            sheet
                .warnings
                .push(format!("{}: the last row is incomplete, so the file may be cut short", sheet.label));
        }
        if let Some((row, _)) = trimmed.first() {
            sheet.warnings.push(format!(
                "{}: rows with fewer cells than the header are read as if their last cells were empty ({}, from row {} on)",
                sheet.label,
                trimmed.len(),
                sheet.row_numbers[*row]
            ));
        }
        sheet
    }
}
