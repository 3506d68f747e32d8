//! OpenStreetMap extracts. One pass takes the layer's ways, and a second the nodes that they use.

mod pbf;
mod tags;
mod way;
mod wire;
mod xml;

use std::path::Path;

use super::gdal;
use crate::base::error::Result;
use crate::base::words::counted;
use crate::layer::limits;
use crate::layer::shape::{Parsed, Shape, ShapeBuilder};
use crate::layer::sheet::{Request, Sheet, fold};
use crate::read::source::ending;
use tags::Ways;
use way::{Nodes, Tag};

/// Layers made of nodes or relations.
const GDAL_LAYERS: [&str; 4] = ["points", "multilinestrings", "multipolygons", "other_relations"];

/// Without `lines`, which only repeats these among the buildings and streams.
pub fn layer_names() -> Vec<String> {
    vec!["roads".into(), "barriers".into()]
}

pub fn read(path: &Path, request: &Request) -> Result<Sheet> {
    if request.layer.is_some_and(|layer| GDAL_LAYERS.contains(&&*fold(layer))) {
        return gdal::read(path, request);
    }
    let layer = Ways::NAMED[request.choose(&Ways::NAMED.map(|(name, _)| name.to_owned()))?].1;
    let select = |tags: &[Tag]| layer.cells(tags, request);
    let (is_binary, most) = (ending(path) == "pbf", request.sample.unwrap_or(limits::ROWS_PER_FILE + 1));
    let ways = if is_binary { pbf::ways } else { xml::ways }(path, request, most, &select)?;
    let mut nodes = Nodes::of(&ways);
    let place_nodes = if is_binary { pbf::place_nodes } else { xml::place_nodes };
    place_nodes(path, request, &mut nodes)?;

    let mut sheet = Sheet { crs: Some("EPSG:4326".into()), ..Sheet::new(request) };
    for name in ["osm_id"].into_iter().chain(layer.columns()) {
        sheet.add_column(name, request)?;
    }
    let mut cut_ways = 0;
    for mut way in ways {
        sheet.set(0, &way.id.to_string());
        way.cells.extend((layer == Ways::Barriers).then(|| ("id".to_owned(), way.id.to_string())));
        for (name, cell) in &way.cells {
            let known = sheet.names.iter().position(|known| known == name);
            let column = known.map_or_else(|| sheet.add_column(name, request), Ok)?;
            sheet.set(column, cell);
        }
        let places = nodes.along(&way);
        cut_ways += usize::from(places.contains(&None));
        sheet.end_row(sheet.row_count() + 1, line(&places));
    }
    if cut_ways > 0 {
        sheet.warnings.push(format!(
            "{} lacks some nodes of {cut_ways} of its {}, as at an extract's edge; the parts that it has are kept",
            request.label, counted(sheet.row_count(), "way")
        ));
    }
    Ok(sheet)
}

/// No line is drawn across missing nodes, where the road's course is unknown.
fn line(places: &[Option<[f64; 2]>]) -> Parsed {
    let mut builder = ShapeBuilder::default();
    for part in places.split(Option::is_none).filter(|part| part.len() > 1) {
        builder.line(
            part.iter().map(|place| place.unwrap_or_default()).map(|[x, y]| [x, y, f64::NAN, f64::NAN]),
        );
    }
    match builder.finish() {
        Ok(Shape::None) => Err("the file lacks the way's nodes; export the ways together with their nodes"),
        shape => shape,
    }
}
