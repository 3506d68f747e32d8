//! Writes rows one at a time, as a shapefile or as CSV.

use std::{
    fmt::Display,
    fs::{self, File, OpenOptions},
    io::{BufWriter, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
};

use shapefile::{
    ShapeWriter,
    dbase::{FieldError, FieldWriter, TableWriter, TableWriterBuilder, WritableRecord},
    record::EsriShape,
};

use crate::base::error::{Error, Result};

const OREGON_LAMBERT: &str = concat!(
    r#"PROJCS["NAD_1983_Oregon_Statewide_Lambert_Feet_Intl",GEOGCS["GCS_North_American_1983","#,
    r#"DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],"#,
    r#"UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],"#,
    r#"PARAMETER["False_Easting",1312335.958],PARAMETER["False_Northing",0.0],"#,
    r#"PARAMETER["Central_Meridian",-120.5],PARAMETER["Standard_Parallel_1",43.0],"#,
    r#"PARAMETER["Standard_Parallel_2",45.5],PARAMETER["Latitude_Of_Origin",41.75],UNIT["Foot",0.3048]]"#,
);
/// 1 January 2024, in place of the day of writing, so that the bytes are the same on any day.
const DBF_DATE: [u8; 3] = [124, 1, 1];

#[derive(Debug, Clone, Copy)]
pub enum Column {
    /// Name and width.
    Text(&'static str, u8),
    /// Name and decimals.
    Number(&'static str, u8),
}

#[derive(Debug, Clone, Copy)]
pub enum Cell<'a> {
    Text(&'a str),
    /// NaN is a blank.
    Number(f64),
}

fn cannot_write(path: &Path, cause: impl Display) -> Error {
    Error::failed(format!("cannot write {}: {cause}", path.display()))
        .remedy("check the permissions and the free space, or choose another folder")
}

pub struct Csv {
    path: PathBuf,
    columns: Vec<Column>,
    writer: csv::Writer<File>,
}

impl Csv {
    pub fn create(path: PathBuf, columns: &[Column]) -> Result<Self> {
        let mut writer = csv::Writer::from_path(&path).map_err(|cause| cannot_write(&path, cause))?;
        let names = columns.iter().map(|(Column::Text(name, _) | Column::Number(name, _))| name);
        writer.write_record(names).map_err(|cause| cannot_write(&path, cause))?;
        Ok(Self { path, columns: columns.into(), writer })
    }

    pub fn push(&mut self, cells: &[Cell]) -> Result<()> {
        let texts = cells.iter().zip(&self.columns).map(|pair| match pair {
            (Cell::Text(text), _) => (*text).to_owned(),
            (Cell::Number(value), &Column::Number(_, decimals)) if !value.is_nan() => {
                format!("{value:.*}", decimals.into())
            }
            _ => String::new(),
        });
        self.writer.write_record(texts).map_err(|cause| cannot_write(&self.path, cause))
    }

    pub fn finish(mut self) -> Result<()> {
        self.writer.flush().map_err(|cause| cannot_write(&self.path, cause))
    }
}

pub struct Shapefile {
    path: PathBuf,
    shapes: ShapeWriter<BufWriter<File>>,
    table: TableWriter<BufWriter<File>>,
}

struct Row<'a>(&'a [Cell<'a>]);

impl WritableRecord for Row<'_> {
    fn write_using<W: Write>(&self, writer: &mut FieldWriter<'_, W>) -> Result<(), FieldError> {
        self.0.iter().try_for_each(|cell| match *cell {
            Cell::Text(text) => writer.write_next_field_value(&text),
            Cell::Number(value) => writer.write_next_field_value(&(!value.is_nan()).then_some(value)),
        })
    }
}

impl Shapefile {
    pub fn create(path: PathBuf, columns: &[Column]) -> Result<Self> {
        let mut table = TableWriterBuilder::new();
        for column in columns {
            let field = |name: &str| name.try_into().map_err(|cause| cannot_write(&path, cause));
            table = match *column {
                Column::Text(name, width) => table.add_character_field(field(name)?, width),
                Column::Number(name, decimals) => {
                    table.add_numeric_field(field(name)?, 6 + decimals, decimals)
                }
            };
        }
        fs::write(path.with_extension("prj"), OREGON_LAMBERT).map_err(|cause| cannot_write(&path, cause))?;
        Ok(Self {
            shapes: ShapeWriter::from_path(&path).map_err(|cause| cannot_write(&path, cause))?,
            table: table
                .build_with_file_dest(path.with_extension("dbf"))
                .map_err(|cause| cannot_write(&path, cause))?,
            path,
        })
    }

    pub fn push(&mut self, shape: &impl EsriShape, cells: &[Cell]) -> Result<()> {
        self.shapes.write_shape(shape).map_err(|cause| cannot_write(&self.path, cause))?;
        self.table.write_record(&Row(cells)).map_err(|cause| cannot_write(&self.path, cause))
    }

    pub fn finish(self) -> Result<()> {
        let Self { path, mut shapes, mut table } = self;
        shapes.finalize().map_err(|cause| cannot_write(&path, cause))?;
        table.finalize().map_err(|cause| cannot_write(&path, cause))?;
        drop(table);
        let stamp = OpenOptions::new().write(true).open(path.with_extension("dbf")).and_then(|mut file| {
            file.seek(SeekFrom::Start(1))?;
            file.write_all(&DBF_DATE)
        });
        stamp.map_err(|cause| cannot_write(&path, cause))
    }
}
