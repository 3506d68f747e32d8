//! Why one segment scored as it did.

use serde::Serialize;

use super::Screening;
use crate::base::{attribute::Attribute, numeric::rounded, severity::Severity};

const DECIMALS: u8 = 4;

#[derive(Debug, Serialize)]
pub struct Explanation {
    pub factors: Vec<FactorLine>,
    /// G, the sum of the factors' points.
    pub geometry_sum: f64,
    /// Empty for a segment without a score.
    pub parts: Vec<PartLine>,
    pub aadt_source: String,
    pub truck_pct_source: String,
    pub window_mp: [f64; 2],
    /// Those in its window, in order along the road.
    pub crashes: Vec<CrashLine>,
}

#[derive(Debug, Serialize)]
pub struct FactorLine {
    pub factor: Attribute,
    pub value: f64,
    pub source: String,
    pub rating: f64,
    pub weight: f64,
    pub points: f64,
}

#[derive(Debug, Serialize)]
pub struct PartLine {
    pub part: &'static str,
    pub score: f64,
    pub weight: f64,
    pub points: f64,
}

#[derive(Debug, Serialize)]
pub struct CrashLine {
    pub id: String,
    pub year: Option<u16>,
    pub severity: Option<&'static str>,
    pub mp: f64,
    pub on_segment: bool,
}

impl Explanation {
    pub fn of(screening: &Screening, segment: usize) -> Self {
        let Screening { roadway, network, index, .. } = screening;
        let points =
            |factor: Attribute| index.factors[factor as usize].points(roadway.value(factor, segment));
        let factor_line = |factor: Attribute| {
            let (value, model) = (roadway.value(factor, segment), &index.factors[factor as usize].factor);
            FactorLine {
                factor,
                value: rounded(value, DECIMALS),
                source: roadway.source_name(factor, segment).to_owned(),
                rating: rounded(model.rating.of(value), DECIMALS),
                weight: model.weight,
                points: rounded(points(factor), DECIMALS),
            }
        };
        let weights = index.model.weights;
        let parts = [
            ("x_geometry", screening.score(segment).map(|score| score.x_geometry.value()), weights.geometry),
            ("x_crash", screening.x_crash(segment), weights.crash),
            ("x_traffic", screening.x_traffic(segment), weights.traffic),
        ];
        let part_line = |(part, score, weight): (_, Option<f64>, f64)| {
            Some(PartLine {
                part,
                score: rounded(score?, DECIMALS),
                weight,
                points: rounded(score? * weight, DECIMALS),
            })
        };
        let (run, window_ft) =
            (network.run_of(segment), network.window_ft(segment, screening.project.settings.study.window_mi));
        let crash_line = |row: usize| {
            let crash = &screening.crashes.rows[row];
            CrashLine {
                id: screening.crashes.id(row).into_owned(),
                year: Some(crash.year).filter(|&year| year > 0),
                severity: crash.severity.map(Severity::letter),
                mp: rounded(run.mp_at(crash.along_ft), DECIMALS),
                on_segment: crash.segment as usize == segment,
            }
        };
        let rows: Vec<usize> = match screening.score(segment) {
            Some(_) => screening.window_rows(segment).collect(),
            None => screening.crashes.rows_on(segment..segment + 1).iter().map(|&row| row as usize).collect(),
        };
        Self {
            factors: Attribute::FACTORS.map(factor_line).into(),
            geometry_sum: rounded(Attribute::FACTORS.map(points).iter().sum(), DECIMALS),
            parts: parts.into_iter().filter_map(part_line).collect(),
            aadt_source: roadway.source_name(Attribute::Aadt, segment).to_owned(),
            truck_pct_source: roadway.source_name(Attribute::TruckPct, segment).to_owned(),
            window_mp: [window_ft.start, window_ft.end]
                .map(|along_ft| rounded(run.mp_at(along_ft), DECIMALS)),
            crashes: rows.into_iter().map(crash_line).collect(),
        }
    }
}
