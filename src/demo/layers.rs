//! The files that an agency would hold on the made-up roads.

use std::path::Path;

use geo::Coord;
use shapefile::{Point, PointZ, Polyline, PolylineZ};

use super::{
    barriers::Barrier,
    crashes::Crash,
    road::{CARRIAGEWAYS_APART_FT, Road, Travel},
    table::{
        Cell::{Number, Text},
        Column, Csv, Shapefile,
    },
};
use crate::base::{error::Result, ground::FEET_PER_MILE, numeric::rounded};

const ROADS: &[Column] = &[
    Column::Text("route", 8),
    Column::Text("name", 24),
    Column::Number("from_mp", 4),
    Column::Number("to_mp", 4),
    Column::Number("lanes", 0),
    Column::Number("lane_ft", 0),
    Column::Number("shldr_ft", 0),
];
const TRAFFIC: &[Column] = &[Column::Number("aadt", 0), Column::Number("truck_pct", 0)];
const BARRIERS: &[Column] = &[Column::Text("id", 12), Column::Text("type", 6)];
const CRASHES: &[Column] = &[
    Column::Text("id", 12),
    Column::Text("date", 10),
    Column::Text("severity", 1),
    Column::Text("route", 8),
    Column::Number("mp", 3),
    Column::Number("crash_type", 0),
    Column::Text("direction", 1),
    Column::Number("x", 1),
    Column::Number("y", 1),
];
/// A shapefile holds the coordinates as its shapes.
const CRASH_ATTRIBUTES: usize = CRASHES.len() - 2;

/// A crash as it is on file, which may be faulty.
#[derive(Debug, Clone)]
pub struct Report<'a> {
    pub id: String,
    pub crash: Crash,
    pub route: &'a str,
    pub mp: f64,
}

enum CrashFile {
    Csv(Box<Csv>),
    Points(Box<Shapefile>),
}

pub struct Layers {
    roads: Shapefile,
    traffic: Shapefile,
    barriers: Shapefile,
    crashes: CrashFile,
}

impl Layers {
    /// `part` numbers the files of a benchmark network; the county has none.
    pub fn create(dir: &Path, part: Option<usize>) -> Result<Self> {
        let suffix = part.map_or(String::new(), |part| format!("-{:03}", part + 1));
        let shapefile =
            |name: &str, columns| Shapefile::create(dir.join(format!("{name}{suffix}.shp")), columns);
        Ok(Self {
            roads: shapefile("roads", ROADS)?,
            traffic: shapefile("traffic", TRAFFIC)?,
            barriers: shapefile("barriers", BARRIERS)?,
            crashes: match part {
                Some(_) => CrashFile::Points(shapefile("crashes", &CRASHES[..CRASH_ATTRIBUTES])?.into()),
                None => CrashFile::Csv(Csv::create(dir.join("crashes.csv"), CRASHES)?.into()),
            },
        })
    }

    /// One feature from junction to junction, with heights as Z and mileposts as M.
    pub fn road(&mut self, road: &Road) -> Result<()> {
        let design = &road.design;
        let mut ends_ft = [&[0.0], &design.junctions_ft[..], &[road.length_ft()]].concat();
        ends_ft.dedup();
        let on_file = |width_ft| Number(if road.has_widths_on_file { width_ft } else { f64::NAN });
        for ends_ft in ends_ft.windows(2) {
            let vertices = road.drawn_between(&(ends_ft[0]..ends_ft[1]));
            let points = vertices.iter().map(|vertex| {
                let Point { x, y } = point(vertex.place);
                let height_ft = rounded(design.profile.height_ft(vertex.station_ft), 2);
                PointZ::new(x, y, height_ft, rounded(vertex.station_ft / FEET_PER_MILE, 6))
            });
            let cells = [
                Text(&design.route),
                Text(&design.name),
                Number(ends_ft[0] / FEET_PER_MILE),
                Number(ends_ft[1] / FEET_PER_MILE),
                Number(2.0),
                on_file(road.lane_ft),
                on_file(road.shoulder_ft),
            ];
            self.roads.push(&PolylineZ::new(points.collect()), &cells)?;
        }
        Ok(())
    }

    /// Count lines name no route and lie a little off the road; a divided highway has one, in its median.
    pub fn traffic(&mut self, road: &Road) -> Result<usize> {
        let left_ft = if road.design.travel == Travel::BothWays { 6.0 } else { CARRIAGEWAYS_APART_FT / 2.0 };
        let counted = road.sections.iter().filter(|section| section.is_counted);
        for section in counted.clone() {
            let line = line(&road.line_beside(&section.span_ft, left_ft));
            self.traffic.push(&line, &[Number(section.aadt), Number(section.truck_pct)])?;
        }
        Ok(counted.count())
    }

    pub fn barrier(&mut self, id: &str, road: &Road, barrier: &Barrier) -> Result<()> {
        let line = line(&road.line_beside(&barrier.span_ft, barrier.left_ft));
        self.barriers.push(&line, &[Text(id), Text(barrier.kind)])
    }

    pub fn crash(&mut self, Report { id, crash, route, mp }: &Report) -> Result<()> {
        let date = crash.date.to_string();
        let cells = [
            Text(id),
            Text(&date),
            Text(crash.severity.letter()),
            Text(route),
            Number(*mp),
            Number(f64::from(crash.kind as u8)),
            Text(crash.direction),
            Number(crash.place.x),
            Number(crash.place.y),
        ];
        match &mut self.crashes {
            CrashFile::Csv(file) => file.push(&cells),
            CrashFile::Points(file) => file.push(&point(crash.place), &cells[..CRASH_ATTRIBUTES]),
        }
    }

    pub fn finish(self) -> Result<()> {
        [self.roads, self.traffic, self.barriers].into_iter().try_for_each(Shapefile::finish)?;
        match self.crashes {
            CrashFile::Csv(file) => file.finish(),
            CrashFile::Points(file) => file.finish(),
        }
    }
}

fn point(Coord { x, y }: Coord) -> Point {
    // Rounding hides the last digits of sines and cosines, which differ between platforms.
    Point::new(rounded(x, 2), rounded(y, 2))
}

fn line(places: &[Coord]) -> Polyline {
    Polyline::new(places.iter().copied().map(point).collect())
}
