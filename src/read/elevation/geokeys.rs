//! What a GeoTIFF's tags say about its place on the earth and its unit of height.

use std::{fs::File, io::BufReader, sync::LazyLock};

use regex::Regex;
use tiff::{TiffResult, decoder::ifd::Value, tags::Tag};

use crate::base::ground::METRES_PER_FOOT;

pub type Reader = tiff::decoder::Decoder<BufReader<File>>;

// Keys and codes of the GeoTIFF standard.
const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_CRS: u16 = 2048;
const PROJECTED_CRS: u16 = 3072;
const PROJECTED_UNIT: u16 = 3076;
const VERTICAL_CRS: u16 = 4096;
const VERTICAL_UNIT: u16 = 4099;
const MODEL_IS_GEOGRAPHIC: u16 = 2;
const PIXEL_IS_POINT: u16 = 2;
const USER_DEFINED: u16 = 32767;
const GDAL_METADATA: Tag = Tag::Unknown(42112);

const METRE_FT: f64 = 1.0 / METRES_PER_FOOT;
const SURVEY_FOOT_FT: f64 = 1200.0 / 3937.0 * METRE_FT;

pub struct GeoKeys {
    directory: Vec<u16>,
    citations: String,
    metadata: String,
    /// x, then y, each as the factors of column and row and a constant.
    grid: Option<[[f64; 3]; 2]>,
    pub no_data: Option<f64>,
}

impl GeoKeys {
    pub fn read(reader: &mut Reader) -> TiffResult<Self> {
        let mut text =
            |tag| Ok(reader.find_tag(tag)?.map(Value::into_string).transpose()?.unwrap_or_default());
        let texts: [TiffResult<String>; 3] =
            [Tag::GeoAsciiParamsTag, GDAL_METADATA, Tag::GdalNodata].map(&mut text);
        let [citations, metadata, no_data] = texts;
        let mut numbers = |tag| reader.find_tag(tag)?.map_or(Ok(Vec::new()), Value::into_f64_vec);
        let (scale, tie) = (numbers(Tag::ModelPixelScaleTag)?, numbers(Tag::ModelTiepointTag)?);
        let grid = match (&numbers(Tag::ModelTransformationTag)?[..], &scale[..], &tie[..]) {
            (&[a, b, _, x, c, d, _, y, ..], ..) => Some([[a, b, x], [c, d, y]]),
            (_, &[width, height, ..], &[column, row, _, x, y, ..]) => {
                Some([[width, 0.0, x - column * width], [0.0, -height, y + row * height]])
            }
            _ => None,
        };
        Ok(Self {
            directory: reader.find_tag_unsigned_vec(Tag::GeoKeyDirectoryTag)?.unwrap_or_default(),
            citations: citations?,
            metadata: metadata?,
            grid,
            no_data: no_data?.trim_matches(['\0', ' ']).parse().ok(),
        })
    }

    fn code(&self, key: u16) -> Option<u16> {
        let entry = self.directory.chunks_exact(4).skip(1).find(|entry| entry[0] == key && entry[1] == 0)?;
        Some(entry[3]).filter(|code| (1..USER_DEFINED).contains(code))
    }

    /// The grid with whole columns and rows at the centres of cells.
    pub fn grid(&self) -> Option<[[f64; 3]; 2]> {
        let shift = if self.code(RASTER_TYPE) == Some(PIXEL_IS_POINT) { 0.0 } else { 0.5 };
        Some(self.grid?.map(|[across, down, corner]| [across, down, corner + shift * (across + down)]))
    }

    /// A definition for [`crate::read::crs::Crs::parse`].
    pub fn crs(&self) -> Option<String> {
        let is_geographic = self.code(MODEL_TYPE) == Some(MODEL_IS_GEOGRAPHIC);
        match (self.code(if is_geographic { GEOGRAPHIC_CRS } else { PROJECTED_CRS }), self.code(VERTICAL_CRS))
        {
            // Codes 5000 to 5599 are the first standard's own, and are not in the EPSG register.
            (Some(code), Some(vertical @ 5600..)) => {
                Some(format!("urn:ogc:def:crs,crs:EPSG::{code},crs:EPSG::{vertical}"))
            }
            (Some(code), _) => Some(format!("EPSG:{code}")),
            (None, _) => {
                Some(self.citations.split_once("ESRI PE String = ")?.1.split('|').next()?.to_owned())
            }
        }
    }

    /// The unit of x and y, where the file states it beside its CRS.
    pub fn unit_ft(&self) -> Option<f64> {
        unit_ft(self.code(PROJECTED_UNIT)?)
    }

    pub fn height_unit_ft(&self) -> Option<f64> {
        let named = || match self.item("unittype")?.to_lowercase().as_str() {
            "m" | "metre" | "metres" | "meter" | "meters" => Some(METRE_FT),
            "ft" | "foot" | "feet" | "us survey foot" | "us-ft" => Some(1.0),
            "cm" => Some(METRE_FT / 100.0),
            _ => None,
        };
        self.code(VERTICAL_UNIT).and_then(unit_ft).or_else(named)
    }

    /// A stored value times the first, plus the second, is a height.
    pub fn scale_and_offset(&self) -> [f64; 2] {
        [("scale", 1.0), ("offset", 0.0)]
            .map(|(role, default)| self.item(role).and_then(|text| text.parse().ok()).unwrap_or(default))
    }

    /// GDAL keeps a band's unit, scale and offset as XML.
    fn item(&self, role: &str) -> Option<&str> {
        static ITEM: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r#"sample="0"\s+role="(\w+)">([^<]*)<"#).expect("a valid pattern"));
        Some(ITEM.captures_iter(&self.metadata).find(|item| &item[1] == role)?.get(2)?.as_str().trim())
    }
}

fn unit_ft(code: u16) -> Option<f64> {
    match code {
        9001 => Some(METRE_FT),
        9002 => Some(1.0),
        9003 => Some(SURVEY_FOOT_FT),
        _ => None,
    }
}
