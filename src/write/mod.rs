//! Output: one file a format, styles, the report and safe publishing.

mod batch;
mod changes;
mod chart;
mod csv;
mod geojson;
mod geopackage;
mod history;
mod kml;
mod map;
mod maps;
mod number;
mod plan;
pub mod program;
pub mod publish;
mod qgis;
mod report;
pub mod results;
pub mod roadside;
pub mod site_table;
mod spreadsheet;
pub mod studies;
pub mod summary;
mod template;
