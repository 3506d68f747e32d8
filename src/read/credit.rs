//! The credit that a layer's licence asks of whatever is made from it.

use std::{collections::BTreeSet, path::Path};

use crate::layer::TextColumn;
use crate::layer::sheet::{Sheet, fold};

pub const OPENSTREETMAP: &str = "© OpenStreetMap contributors (ODbL)";

const COPERNICUS_30: &str = "Produced using Copernicus WorldDEM-30 © DLR e.V. 2010-2014 and © Airbus Defence and Space \
    GmbH 2014-2018 provided under COPERNICUS by the European Union and ESA; all rights reserved";
const COPERNICUS_90: &str = "Produced using Copernicus WorldDEM-90 © DLR e.V. 2010-2014 and © Airbus Defence and Space \
    GmbH 2014-2018 provided under COPERNICUS by the European Union and ESA; all rights reserved";

/// `highway` values that no agency's own classes have.
const OWN_CLASSES: [&str; 4] = ["living_street", "motorway_link", "trunk_link", "primary_link"];
/// Those that an agency may use too, though hardly several of them in lower case.
const SHARED_CLASSES: [&str; 7] =
    ["motorway", "trunk", "tertiary", "unclassified", "residential", "service", "track"];

/// Whether a file is an extract, or was converted from one.
pub fn is_openstreetmap(sheet: &Sheet, classes: Option<&TextColumn>) -> bool {
    let classes: BTreeSet<&str> = classes.into_iter().flat_map(TextColumn::cells).collect();
    let count = |listed: &[&str]| listed.iter().filter(|class| classes.contains(*class)).count();
    sheet.names.iter().any(|name| ["osm_id", "osmid"].contains(&&*fold(name)))
        || count(&OWN_CLASSES) > 0
        || count(&SHARED_CLASSES) > 1
}

/// Goes by the name that a tile is published under, which gives its cells in tenths of an arc second.
pub fn of_elevation(file: &Path) -> Option<&'static str> {
    let name = file.file_name()?.to_string_lossy().to_lowercase().replace("_cog_", "_");
    let products = [("copernicus_dsm_10_", COPERNICUS_30), ("copernicus_dsm_30_", COPERNICUS_90)];
    products.into_iter().find(|(product, _)| name.contains(product)).map(|(_, credit)| credit)
}
