//! Spreadsheets. An xlsx sheet is streamed; the older and rarer kinds are read whole.

use std::{
    borrow::Cow,
    fs::File,
    io::{BufReader, Read},
    ops::ControlFlow,
    path::Path,
};

use calamine::{Data, Reader, SheetType, SheetVisible, Sheets, Xlsx};

use super::{
    archive,
    grid::{Grid, OPENING_ROWS, header_index},
};
use crate::base::error::{Error, Result};
use crate::read::cell::{number::doubtful_mark, tidy};
use crate::read::limits;
use crate::read::sheet::{Notation, Request, Sheet};
use crate::read::source::ending;

/// A row's number and its cells.
type Row = (usize, Vec<String>);

struct Workbook<'a> {
    sheets: Sheets<BufReader<File>>,
    /// A number such as 1.200 was typed as text, so its point may group thousands.
    has_doubtful_text: bool,
    request: &'a Request<'a>,
}

impl<'a> Workbook<'a> {
    fn open(path: &Path, request: &'a Request<'a>) -> Result<Self> {
        let mut start = [0; 2];
        File::open(path)
            .and_then(|mut file| file.read_exact(&mut start))
            .map_err(|cause| request.unreadable(&cause))?;
        let is_zipped = start == *b"PK";
        if is_zipped {
            archive::open(path, request)?;
        }
        let sheets = match ending(path).as_str() {
            "xlsb" | "ods" => calamine::open_workbook_auto(path),
            _ if is_zipped => {
                calamine::open_workbook::<Xlsx<_>, _>(path).map(Sheets::Xlsx).map_err(Into::into)
            }
            _ => calamine::open_workbook(path).map(Sheets::Xls).map_err(calamine::Error::Xls),
        };
        let sheets = sheets.map_err(|cause| {
            Error::failed(format!("{} cannot be read as a workbook: {cause}", request.label))
                .remedy("save it again as xlsx, without a password, or as CSV")
        })?;
        Ok(Self { sheets, has_doubtful_text: false, request })
    }

    /// Calls `take` with each row that is not blank, until it says to stop.
    fn each_row(&mut self, name: &str, mut take: impl FnMut(Row) -> ControlFlow<()>) -> Result<()> {
        let request = self.request;
        let mut row: Row = (0, Vec::new());
        let mut add = |(line, column): (usize, usize), value: Data, is_percent: bool| {
            self.has_doubtful_text |=
                matches!(&value, Data::String(text) if doubtful_mark(tidy(text)).is_some());
            let text = text(value, is_percent);
            if line + 1 != row.0 && !row.1.is_empty() {
                take(std::mem::take(&mut row))?;
            }
            if !tidy(&text).is_empty() && column <= limits::COLUMNS {
                row.0 = line + 1;
                row.1.resize(row.1.len().max(column + 1), String::new());
                row.1[column] = text;
            }
            ControlFlow::Continue(())
        };
        if let Sheets::Xlsx(workbook) = &mut self.sheets {
            let mut cells = workbook.worksheet_cells_reader(name).map_err(|cause| request.damaged(cause))?;
            let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
            let is_percent: Vec<bool> = formats
                .map(|format| format.is_some_and(|format| format.format_code.ends_with("0%")))
                .collect();
            while let Some((cell, style)) =
                cells.next_cell_with_style_id().map_err(|cause| request.damaged(cause))?
            {
                let (line, column) = cell.get_position();
                let is_percent = is_percent.get(style) == Some(&true);
                if add((line as usize, column as usize), cell.get_value().clone().into(), is_percent)
                    .is_break()
                {
                    return Ok(());
                }
            }
        } else {
            let range = self.sheets.worksheet_range(name).map_err(|cause| request.damaged(cause))?;
            let (top, left) = range.start().unwrap_or_default();
            for (line, column, value) in range.used_cells() {
                if add((top as usize + line, left as usize + column), value.clone(), false).is_break() {
                    return Ok(());
                }
            }
        }
        if !row.1.is_empty() {
            let _ = take(row);
        }
        Ok(())
    }

    fn opening(&mut self, name: &str) -> Result<Vec<Vec<String>>> {
        let mut rows = Vec::new();
        self.each_row(name, |(_, cells)| {
            rows.push(cells);
            if rows.len() < OPENING_ROWS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        Ok(rows)
    }

    /// The visible sheets that hold something, with their opening rows.
    fn filled_sheets(&mut self) -> Result<Vec<(String, Vec<Vec<String>>)>> {
        let mut filled = Vec::new();
        for sheet in self.sheets.sheets_metadata().to_vec() {
            if sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible {
                let opening = self.opening(&sheet.name)?;
                filled.extend((!opening.is_empty()).then_some((sheet.name, opening)));
            }
        }
        Ok(filled)
    }

    /// The sheet that `layer` names, or else the only one that looks like the layer.
    fn choose_sheet(&mut self) -> Result<String> {
        let request = self.request;
        let mut names = self.sheets.sheet_names();
        if request.layer.is_none() {
            let mut sheets = self.filled_sheets()?;
            let fits = |opening: &[Vec<String>]| {
                opening.iter().any(|row| row.iter().filter(|cell| request.asks_for(cell)).count() >= 2)
            };
            if sheets.iter().any(|(_, opening)| fits(opening)) {
                sheets.retain(|(_, opening)| fits(opening));
            }
            // A plain table has no `layer` setting, so it is the sheet with the most in it.
            if request.wanted.is_none() {
                sheets.sort_by_key(|(_, opening)| {
                    std::cmp::Reverse(opening.iter().map(Vec::len).sum::<usize>())
                });
                sheets.truncate(1);
            }
            names = sheets.into_iter().map(|(name, _)| name).collect();
        }
        Ok(names.swap_remove(request.choose(&names)?))
    }
}

/// The cell as the spreadsheet shows it: 0.2 in a percent format is `20%`.
fn text(value: Data, is_percent: bool) -> String {
    match value {
        Data::String(text) | Data::DateTimeIso(text) => text,
        Data::Float(share) if is_percent => format!("{}%", (share * 1e12).round() / 1e10),
        Data::DateTime(time) if time.is_datetime() && (1.0..1e6).contains(&time.as_f64()) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        other => other.to_string(),
    }
}

pub fn layer_names(path: &Path, request: &Request) -> Result<Vec<String>> {
    Ok(Workbook::open(path, request)?.filled_sheets()?.into_iter().map(|(name, _)| name).collect())
}

pub fn read(path: &Path, request: &Request) -> Result<Sheet> {
    let mut workbook = Workbook::open(path, request)?;
    let name = workbook.choose_sheet()?;
    let opening = workbook.opening(&name)?;
    let header = header_index(&opening, request)?;
    let mut grid = Grid::new(&opening[header], &opening[header + 1..], request)?;
    let mut seen = 0;
    workbook.each_row(&name, |(line, cells)| {
        seen += 1;
        if seen > header + 1 {
            let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
            grid.add_row(line, filled, |column| Cow::from(cells.get(column).map_or("", String::as_str)));
        }
        if grid.sheet.is_full(request) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    let notation = if workbook.has_doubtful_text { Notation::Text } else { Notation::Typed };
    Ok(Sheet { notation, ..grid.sheet })
}
