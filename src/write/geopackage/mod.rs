//! A GeoPackage 1.3 with a spatial index and a default QGIS style for each layer.
//!
//! Table and column names are this program's own; users' text only ever travels as a bound value.

mod index;
mod rows;

use std::{io, path::Path};

use rusqlite::{Connection, ErrorCode, ffi, params};

use crate::table::output_layer::{GeometryKind, OutputLayer};
use index::Bounds;

use crate::base::field::Kind;

const INDEX_NEW_ROW: &str = r#"INSERT OR REPLACE INTO "rtree_{table}_geom"
    VALUES (NEW.fid, ST_MinX(NEW.geom), ST_MaxX(NEW.geom), ST_MinY(NEW.geom), ST_MaxY(NEW.geom))"#;

/// A layer and the QML that QGIS draws it with.
pub type Styled<'a> = (&'a OutputLayer<'a>, String);

/// Creates a package at `path`, which must not exist.
pub fn write(path: &Path, layers: &[Styled]) -> io::Result<()> {
    change(path, |package| {
        package.execute_batch(include_str!("schema.sql"))?;
        layers.iter().try_for_each(|layer| add_layer(package, layer))
    })
}

fn change(path: &Path, edit: impl FnOnce(&mut Connection) -> rusqlite::Result<()>) -> io::Result<()> {
    // SQLite would take a relative path that starts with `file:` for an address.
    let path = std::path::absolute(path)?;
    let changed = Connection::open(path).and_then(|mut package| {
        // The file is discarded on any failure, so it needs no journal.
        package.execute_batch(
            "PRAGMA page_size = 16384; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
             PRAGMA locking_mode = EXCLUSIVE; PRAGMA foreign_keys = OFF; BEGIN",
        )?;
        edit(&mut package)?;
        package.execute_batch("COMMIT")?;
        package.close().map_err(|(_, cause)| cause)
    });
    changed.map_err(|cause| match cause.sqlite_error_code() {
        Some(ErrorCode::DiskFull) => io::Error::new(io::ErrorKind::StorageFull, cause),
        // SQLite hides the cause of any other failed write, which is mostly a quota or a size limit.
        _ if cause.sqlite_error().is_some_and(|error| error.extended_code == ffi::SQLITE_IOERR_WRITE) => {
            io::Error::new(io::ErrorKind::FileTooLarge, cause)
        }
        _ => io::Error::other(cause),
    })
}

fn add_layer(package: &mut Connection, (layer, qml): &Styled) -> rusqlite::Result<()> {
    let table = layer.name;
    let geometry_type = match layer.geometry_kind {
        GeometryKind::Line => "LINESTRING",
        GeometryKind::Point | GeometryKind::None => "POINT",
    };
    let columns: Vec<String> =
        layer.specs().iter().map(|spec| format!(r#""{}" {}"#, spec.name, column_type(spec.kind))).collect();
    package.execute_batch(&format!(
        r#"CREATE TABLE "{table}" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {geometry_type}, {})"#,
        columns.join(", ")
    ))?;
    let entries = rows::insert(package, layer)?;
    let extent = entries.iter().map(|entry| entry.bounds).reduce(Bounds::union);
    index::create(package, &format!("rtree_{table}_geom"), entries)?;
    let triggers = include_str!("triggers.sql").replace("{index_new}", INDEX_NEW_ROW);
    package.execute_batch(&triggers.replace("{table}", table))?;
    register(package, layer, geometry_type, extent, qml)
}

/// Enters a layer in the package's own tables.
fn register(
    package: &Connection,
    layer: &OutputLayer,
    geometry_type: &str,
    extent: Option<Bounds>,
    qml: &str,
) -> rusqlite::Result<()> {
    let table = layer.name;
    let [west, east, south, north] = [0, 1, 2, 3].map(|side| extent.map(|extent| extent.0[side]));
    package.execute(
        "INSERT INTO gpkg_contents VALUES (?1, 'features', ?1, ?, '1970-01-01T00:00:00.000Z', ?, ?, ?, ?, ?)",
        params![table, layer.credit.as_deref().unwrap_or_default(), west, south, east, north, rows::WGS_84],
    )?;
    package.execute(
        "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)",
        params![table, geometry_type, rows::WGS_84],
    )?;
    package.execute(
        "INSERT INTO gpkg_extensions VALUES
         (?, 'geom', 'gpkg_rtree_index', 'http://www.geopackage.org/spec120/#extension_rtree', 'write-only')",
        [table],
    )?;
    package.execute("INSERT INTO gpkg_ogr_contents VALUES (?, ?)", params![table, layer.row_count])?;
    package.execute(
        "INSERT INTO layer_styles
         (f_table_catalog, f_table_schema, f_table_name, f_geometry_column, styleName, styleQML, useAsDefault)
         VALUES ('', '', ?1, 'geom', ?1, ?2, 1)",
        [table, qml],
    )?;
    for spec in layer.specs() {
        package.execute(
            "INSERT INTO gpkg_data_columns (table_name, column_name, title, description) VALUES (?, ?, ?, ?)",
            [table, spec.name, spec.label, spec.meaning],
        )?;
    }
    Ok(())
}

fn column_type(kind: Kind) -> &'static str {
    match kind {
        Kind::Integer => "INTEGER",
        Kind::Real(_) => "REAL",
        Kind::Text => "TEXT",
        Kind::Boolean => "BOOLEAN",
    }
}
