//! What the layers were made from, for checking results against.

use std::{fs, path::Path};

use super::{
    barriers::Barrier,
    road::Road,
    table::{
        Cell::{self, Number, Text},
        Column, Csv,
    },
};
use crate::base::error::{Error, Result};
use crate::base::ground::FEET_PER_MILE;

const ROUTE: Column = Column::Text("route", 0);
const SPAN: [Column; 3] = [ROUTE, Column::Number("from_mp", 5), Column::Number("to_mp", 5)];

pub struct Truth {
    crashes: Csv,
    barriers: Csv,
    curves: Csv,
    grades: Csv,
    vertical_curves: Csv,
    traffic: Csv,
}

impl Truth {
    pub fn create(dir: &Path) -> Result<Self> {
        fs::create_dir(dir).map_err(|cause| Error::io("create", dir, &cause))?;
        let (text, number) = (|name| Column::Text(name, 0), Column::Number);
        let spans = |name, columns: &[Column]| Csv::create(dir.join(name), &[&SPAN, columns].concat());
        let bend =
            [number("radius_ft", 1), number("length_ft", 1), number("deflection_deg", 2), text("direction")];
        let counts = [number("two_way_aadt", 0), number("truck_pct", 0), text("counted")];
        let crash = [text("id"), ROUTE, number("mp", 5), text("fault")];
        let vertical = [number("length_ft", 0), number("grade_change_pct", 2)];
        Ok(Self {
            crashes: Csv::create(dir.join("crashes.csv"), &crash)?,
            barriers: spans("barriers.csv", &[text("id"), text("side"), number("centerline_ft", 2)])?,
            curves: spans("curves.csv", &bend)?,
            grades: spans("grades.csv", &[number("grade_pct", 2)])?,
            vertical_curves: spans("vertical_curves.csv", &vertical)?,
            traffic: spans("traffic.csv", &counts)?,
        })
    }

    pub fn road(&mut self, road: &Road) -> Result<()> {
        let (plan, profile) = (&road.design.plan, &road.design.profile);
        for curve in plan.curves() {
            let deflection_deg = (curve.length_ft / curve.radius_ft()).to_degrees();
            let cells = [
                Number(curve.radius_ft()),
                Number(curve.length_ft),
                Number(deflection_deg),
                side(curve.curvature),
            ];
            push_span(&mut self.curves, road, [curve.from_ft, curve.end_ft()], &cells)?;
        }
        for (index, pair) in profile.breaks.windows(2).enumerate() {
            let (at, percent) = (pair[0], 100.0 * profile.slope(index));
            push_span(&mut self.grades, road, [at.station_ft, pair[1].station_ft], &[Number(percent)])?;
            if index > 0 {
                let ends_ft = [-0.5, 0.5].map(|half| at.station_ft + half * at.curve_ft);
                let cells = [Number(at.curve_ft), Number(percent - 100.0 * profile.slope(index - 1))];
                push_span(&mut self.vertical_curves, road, ends_ft, &cells)?;
            }
        }
        for section in &road.sections {
            let counted = Text(if section.is_counted { "true" } else { "false" });
            let cells = [Number(section.aadt), Number(section.truck_pct), counted];
            push_span(&mut self.traffic, road, [section.span_ft.start, section.span_ft.end], &cells)?;
        }
        Ok(())
    }

    pub fn barrier(&mut self, id: &str, road: &Road, barrier: &Barrier) -> Result<()> {
        let cells = [Text(id), side(barrier.left_ft), Number(barrier.left_ft.abs())];
        push_span(&mut self.barriers, road, [barrier.span_ft.start, barrier.span_ft.end], &cells)
    }

    pub fn crash(&mut self, id: &str, route: &str, mp: f64, fault: Option<&str>) -> Result<()> {
        self.crashes.push(&[Text(id), Text(route), Number(mp), Text(fault.unwrap_or_default())])
    }

    pub fn finish(self) -> Result<()> {
        [self.crashes, self.barriers, self.curves, self.grades, self.vertical_curves, self.traffic]
            .into_iter()
            .try_for_each(Csv::finish)
    }
}

fn side(left: f64) -> Cell<'static> {
    Text(if left > 0.0 { "left" } else { "right" })
}

fn push_span(file: &mut Csv, road: &Road, ends_ft: [f64; 2], cells: &[Cell]) -> Result<()> {
    let [from, to] = ends_ft.map(|station_ft| Number(station_ft / FEET_PER_MILE));
    file.push(&[&[Text(&road.design.route), from, to], cells].concat())
}
