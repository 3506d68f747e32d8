//! Input: one file a format, all giving the same rows; text decoding, field mapping and CRS.
//!
//! A format gives a `Sheet` of text cells. A `Plan` maps its columns to our fields, which makes a
//! `Part`. The parts of a layer are joined end to end and projected to WGS 84.

mod access;
mod casualties;
mod credit;
pub mod crs;
pub mod elevation;
pub mod fars;
mod filter;
pub mod format;
pub mod hpms;
mod libproj;
mod list_cells;
mod mapping;
mod part;
mod patches;
pub mod placing;
mod project_layers;
mod route_key;
mod severities;
pub mod source;
mod strays;
mod table;
mod text;
mod values;

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use rayon::prelude::*;
pub use table::read_table;
use xxhash_rust::xxh3::xxh3_128;

use crate::base::error::{Error, Result, in_order};
use crate::base::problem::commonest_reason;
use crate::layer::sheet::{Request, Sheet};
use crate::layer::{JOINED, Layer, LayerKind, RowState, TextColumn};
use crate::settings::layer::LayerSettings;
use mapping::Plan;
use part::Part;
use source::{Place, Source};

/// Reads every file of a layer, maps its fields and projects it to longitude and latitude.
/// Paths are relative to `folder`.
pub fn read_layer(kind: LayerKind, settings: &LayerSettings, folder: &Path) -> Result<Layer> {
    let plan = Plan::new(kind, settings)?;
    let sheets = read_sheets(&plan, folder)?;
    assemble(plan, sheets)
}

/// As [`read_layer`], from GeoJSON in memory that goes by `label`.
pub fn layer_of_geojson(
    kind: LayerKind,
    settings: &LayerSettings,
    label: &str,
    text: &Arc<[u8]>,
) -> Result<Layer> {
    let plan = Plan::new(kind, settings)?;
    let wanted = plan.wanted_columns();
    let sheet = format::read_geojson(text, &Request { wanted: Some(&wanted), label, ..Request::default() })?;
    assemble(plan, vec![(sheet, format!("{:032x}", xxh3_128(text)))])
}

/// Each sheet comes with its content's hash.
fn assemble(plan: Plan, sheets: Vec<(Sheet, String)>) -> Result<Layer> {
    let (kind, settings) = (plan.kind, plan.settings);
    let (mut sheets, hashes): (Vec<Sheet>, Vec<String>) = sheets.into_iter().unzip();
    sheets.iter_mut().filter(|sheet| fars::is_table(sheet)).for_each(fars::add_labels);
    let warnings = plan.check_columns(&sheets)?;
    let mut layer = Layer { kind, warnings, codes: settings.codes.clone(), ..Layer::default() };
    let parts = in_order(sheets.into_par_iter().map(|sheet| Part::new(&plan, sheet)))?;
    let all_have_keys = parts.iter().all(|part| part.has_joined_routes() || part.states.is_empty());
    let emptied = parts.iter().find_map(|part| part.emptied.clone());

    layer.is_filtered_by_date = filter::is_by_date(&plan);
    let mut systems = placing::KnownSystems::default();
    let mut spans = Vec::new();
    let mut faults = Vec::new();
    for (mut part, hash) in parts.into_iter().zip(hashes) {
        let (crs, first) = (systems.of(&mut part, &plan)?, layer.row_count());
        faults.extend(part.append_to(&mut layer, hash));
        spans.push((crs, first..layer.row_count()));
    }
    for alike in spans.chunk_by(|a, b| a.0 == b.0) {
        let rows = alike[0].1.start..alike[alike.len() - 1].1.end;
        faults.extend(placing::project(&mut layer, rows, &alike[0].0, settings.z_unit)?);
    }
    faults.extend(strays::drop_strays(&mut layer));
    layer.texts.retain(|&name, _| all_have_keys || name != JOINED);
    faults.sort_by_key(|fault| fault.row);
    layer.problems =
        faults.into_iter().map(|fault| layer.problem(fault.kind, fault.row, fault.message)).collect();

    if layer.texts.values().chain(layer.raw_texts.values()).any(TextColumn::is_overfull) {
        return Err(Request { label: kind.name(), ..Request::default() }
            .over_limit("more than 4 GB of text in one column"));
    }
    // The roads and areas stop the run instead.
    let is_refused = layer.states.contains(&RowState::Unreadable) && !layer.states.contains(&RowState::Kept);
    if is_refused && !matches!(kind, LayerKind::Roads | LayerKind::Areas) {
        let reason = commonest_reason(&layer.problems).unwrap_or_default();
        layer.warnings.push(format!("no row of `{}` can be read{reason}", kind.name()));
    }
    access::narrow(&mut layer);
    severities::assign(&mut layer, settings.severity.as_ref())?;
    if let Some(emptied) = emptied.filter(|_| !layer.states.contains(&RowState::Kept)) {
        if kind == LayerKind::Roads {
            return Err(Error::failed(emptied).remedy("correct `roads.where`"));
        }
        layer.warnings.push(emptied);
    }
    Ok(layer)
}

/// Each file's rows and its content hash.
fn read_sheets(plan: &Plan, folder: &Path) -> Result<Vec<(Sheet, String)>> {
    let (settings, name) = (plan.settings, plan.kind.name());
    if settings.path.is_empty() {
        return Err(Error::usage(format!("the `{name}` layer has no `path`"))
            .remedy("give it a file, a glob or a list of them"));
    }
    let encoding = settings.encoding.as_ref().map(|encoding| {
        text::encoding_named(encoding).ok_or_else(|| {
            Error::usage(format!("`{name}.encoding` names `{encoding}`, which is unknown"))
                .remedy("use a name such as \"utf-8\", \"utf-16\", \"windows-1252\" or \"macintosh\"")
        })
    });
    let wanted = plan.wanted_columns();
    let request = Request {
        wanted: Some(&wanted),
        layer: settings.layer.as_deref(),
        usual_layer: name,
        encoding: encoding.transpose()?,
        ..Request::default()
    };
    let read = |source: &Source| {
        let request = Request { label: &source.label, ..request };
        match &source.place {
            Place::File(path) => {
                let (sheet, hash) =
                    rayon::join(|| format::read_file(path, &request), || source::content_hash(path));
                Ok((sheet?, hash?))
            }
            Place::Database(connection) => format::read_database(connection, &request),
        }
    };
    in_order(source::expand(&settings.path, folder)?.par_iter().map(read))
}

/// Every column of the first rows of a layer's first file.
fn sample_of(settings: &LayerSettings, folder: &Path) -> Option<Sheet> {
    const ROWS: usize = 2_000;
    let encoding = settings.encoding.as_ref().and_then(|encoding| text::encoding_named(encoding));
    let request =
        Request { layer: settings.layer.as_deref(), encoding, sample: Some(ROWS), ..Request::default() };
    format::read_file(layer_files(settings, folder).ok()?.first()?, &request).ok()
}

/// The files that a layer's `path` names, in the order in which they are read. Databases are left out.
pub fn layer_files(settings: &LayerSettings, folder: &Path) -> Result<Vec<PathBuf>> {
    let file = |source: Source| if let Place::File(path) = source.place { Some(path) } else { None };
    Ok(source::expand(&settings.path, folder)?.into_iter().filter_map(file).collect())
}

/// A hash of the names and content of a layer's files, made without parsing them. `None` for a
/// database or a VRT, which has to be read to tell whether it has changed.
pub fn fingerprint(settings: &LayerSettings, folder: &Path) -> Result<Option<String>> {
    let line = |source: &Source| match &source.place {
        // It only points at its sources, and they may be databases or further VRTs.
        Place::File(path) if source::ending(path) == "vrt" => Ok(None),
        Place::File(path) => Ok(Some(format!("{} {}\n", source.label, source::content_hash(path)?))),
        Place::Database(_) => Ok(None),
    };
    let lines: Option<String> =
        in_order(source::expand(&settings.path, folder)?.par_iter().map(line))?.into_iter().collect();
    Ok(lines.map(|lines| format!("{:032x}", xxh3_128(lines.as_bytes()))))
}
