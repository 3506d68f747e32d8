//! Coordinate reference systems, and bulk transforms to and from WGS 84.

use std::{
    ffi::{CStr, c_char, c_int, c_void},
    ptr,
    sync::Once,
};

use proj::Proj;
use serde_json::Value;

use super::cell::{is_digits, quoted};
use crate::base::error::{Error, Result};
use crate::base::ground::{LonLat, METRES_PER_FOOT};

const WGS84: &str = "EPSG:4326";

/// A checked CRS. Share it between threads, and make a [`Transform`] in each.
#[derive(Debug, Clone, PartialEq)]
pub struct Crs {
    definition: String,
    pub name: String,
    /// Feet in one unit of x and y; `None` when they are degrees.
    pub unit_ft: Option<f64>,
    /// Feet in one unit of height, where the CRS has a vertical part.
    pub height_unit_ft: Option<f64>,
}

impl Crs {
    pub fn wgs84() -> Self {
        Self { definition: WGS84.into(), name: "WGS 84".into(), unit_ft: None, height_unit_ft: None }
    }

    /// Takes `EPSG:2992`, `2992`, a URN, WKT, a PROJ string or a CRS's full name.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\0');
        let squeezed = letters_and_digits(text);
        if ["4326", "epsg4326", "wgs84", "urnogcdefcrsepsg4326"].contains(&&*squeezed)
            || squeezed.ends_with("crs84")
        {
            return Ok(Self::wgs84());
        }
        let definition = match squeezed.strip_prefix("epsg").unwrap_or(text) {
            // Codes of six digits are Esri's, whatever people call them.
            code if is_digits(code) && code.len() == 6 && code.starts_with('1') => format!("ESRI:{code}"),
            code if is_digits(code) && !text.contains('+') => format!("EPSG:{code}"),
            _ if text.starts_with('+') && !text.contains("type=crs") => format!("{text} +type=crs"),
            _ => text.to_owned(),
        };
        let unknown = || {
            Error::failed(format!("the coordinate system {} is unknown", quoted(text)))
                .remedy("set `crs` to an EPSG code, as in `crs = \"EPSG:2992\"`; QGIS shows it in the layer's properties")
        };
        let description = describe(&definition).ok_or_else(unknown)?;
        let whole = description.get("source_crs").unwrap_or(&description);
        let part =
            |index: usize| whole["components"].get(index).map(|part| part.get("source_crs").unwrap_or(part));
        let horizontal = part(0).unwrap_or(whole);
        let name = horizontal["name"].as_str().unwrap_or_default().to_owned();
        // PROJ takes any scrap of a name for the first CRS that holds it.
        if !definition.contains([':', '[', '=']) && letters_and_digits(&name) != squeezed {
            return Err(unknown());
        }
        let unit_ft = match horizontal["type"].as_str() {
            Some("GeographicCRS") => None,
            Some("ProjectedCRS" | "DerivedProjectedCRS") => {
                Some(axis_unit_ft(horizontal).ok_or_else(unknown)?)
            }
            _ => return Err(unknown()),
        };
        Ok(Self { definition, name, unit_ft, height_unit_ft: part(1).and_then(axis_unit_ft) })
    }

    pub fn is_geographic(&self) -> bool {
        self.unit_ft.is_none()
    }

    /// Feet in a unit of height when nothing states it: that of x and y, or metres beside degrees.
    pub fn usual_height_unit_ft(&self) -> f64 {
        self.unit_ft.unwrap_or(1.0 / METRES_PER_FOOT)
    }

    /// From this CRS to longitude and latitude. Making one takes some milliseconds.
    pub fn to_wgs84(&self) -> Result<Transform> {
        self.transform(&self.definition, WGS84)
    }

    /// From longitude and latitude to this CRS.
    pub fn out_of_wgs84(&self) -> Result<Transform> {
        self.transform(WGS84, &self.definition)
    }

    fn transform(&self, from: &str, to: &str) -> Result<Transform> {
        if from == to {
            return Ok(Transform(None));
        }
        isolate_proj();
        Proj::new_known_crs(from, to, None).map(|proj| Transform(Some(proj))).map_err(|_| {
            Error::failed(format!("the coordinate system `{}` cannot be tied to WGS 84", self.name))
                .remedy("set `crs` to the layer's EPSG code, or export the layer in WGS 84")
        })
    }
}

/// Not `Send`: make one for each thread. Pairs are always east first, then north.
pub struct Transform(Option<Proj>);

impl Transform {
    /// NaN for a point that cannot be transformed.
    pub fn point(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let Some(proj) = &self.0 else { return [x, y] };
        match proj.convert((x, y)) {
            Ok((x, y)) if x.is_finite() && y.is_finite() => [x, y],
            _ => [f64::NAN; 2],
        }
    }
}

/// The codes of the projected systems in the EPSG register whose area holds this place, rising.
pub fn projected_codes_at([longitude, latitude]: LonLat) -> Vec<u32> {
    isolate_proj();
    let kinds = [proj_sys::PJ_TYPE_PJ_TYPE_PROJECTED_CRS];
    let mut codes = Vec::new();
    // SAFETY: each object is used only between its own create and destroy calls, `kinds` outlives
    // the query, and the list has `count` entries whose codes are C strings.
    unsafe {
        let context = proj_sys::proj_context_create();
        let query = proj_sys::proj_get_crs_list_parameters_create();
        ((*query).types, (*query).typesCount, (*query).bbox_valid) = (kinds.as_ptr(), kinds.len(), 1);
        ((*query).west_lon_degree, (*query).east_lon_degree) = (longitude, longitude + 1e-6);
        ((*query).south_lat_degree, (*query).north_lat_degree) = (latitude, latitude + 1e-6);
        let mut count = 0;
        let list =
            proj_sys::proj_get_crs_info_list_from_database(context, c"EPSG".as_ptr(), query, &mut count);
        for index in 0..count as usize {
            codes.extend(CStr::from_ptr((**list.add(index)).code).to_string_lossy().parse::<u32>());
        }
        proj_sys::proj_crs_info_list_destroy(list);
        proj_sys::proj_get_crs_list_parameters_destroy(query);
        proj_sys::proj_context_destroy(context);
    }
    codes.sort_unstable();
    codes
}

fn letters_and_digits(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

/// The CRS as PROJJSON.
fn describe(definition: &str) -> Option<Value> {
    isolate_proj();
    let proj = Proj::new(definition).ok()?;
    serde_json::from_str(&proj.to_projjson(None, None, None).ok()?).ok()
}

fn axis_unit_ft(crs: &Value) -> Option<f64> {
    let unit = &crs["coordinate_system"]["axis"][0]["unit"];
    let metres = if unit == "metre" { 1.0 } else { unit["conversion_factor"].as_f64()? };
    Some(metres / METRES_PER_FOOT)
}

/// Keeps PROJ silent, offline and on its embedded database, whatever `PROJ_DATA` or `PROJ_LIB`
/// say. Every later context starts as a copy of the default one that is set up here.
fn isolate_proj() {
    extern "C" fn discard(_: *mut c_void, _: c_int, _: *const c_char) {}
    static DONE: Once = Once::new();
    DONE.call_once(|| {
        let nowhere = [c"/nonexistent".as_ptr()];
        // SAFETY: a null context means the default one, which nothing else touches until this
        // `Once` is done. PROJ copies the path, and `discard` reads none of its arguments.
        unsafe {
            proj_sys::proj_log_func(ptr::null_mut(), ptr::null_mut(), Some(discard));
            proj_sys::proj_context_set_search_paths(ptr::null_mut(), 1, nowhere.as_ptr());
            proj_sys::proj_context_set_enable_network(ptr::null_mut(), 0);
        }
    });
}
