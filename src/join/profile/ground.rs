//! The profile and the side slopes, from an elevation model.

use rayon::prelude::*;

use super::survey::Survey;
use crate::base::attribute::{Attribute, Origin};
use crate::base::error::{Error, Result, in_order};
use crate::base::ground::LonLat;
use crate::base::id::{RunId, SegmentId};
use crate::base::problem::Problem;
use crate::base::words::counted;
use crate::join::findings::{LayerAccount, extent};
use crate::join::roadway::{Roadway, SourceId};
use crate::join::{Findings, Joins, side::Side, slopes::Slopes};
use crate::layer::Terrain;
use crate::network::alignment::{Heights, fit_long_grades, fit_profile, is_rough};
use crate::network::{Network, Position, Segment};

const SOURCE: &str = "the elevation model";
/// Coarser cells blur a vertical curve into the land around it.
const CURVE_CELL_FT: f64 = 50.0;
/// Coarser cells blur a side slope into the road.
const SLOPE_CELL_FT: f64 = 7.0;

/// Fills in what the roads' own heights left unknown, and returns the crests and the slopes.
pub fn derive_from_ground(joins: &mut Joins) -> Result<(Vec<Position>, Slopes)> {
    let Joins { config, source, network, roadway, findings } = joins;
    let Some(settings) = &config.settings.elevation else { return Ok(Default::default()) };
    let terrain = source.terrain(settings)?;
    let model = terrain.as_ref();
    findings.warnings.extend_from_slice(model.warnings());
    findings.credits.extend(model.credits());
    check_cover(model, network, findings)?;

    let cell_ft = model.cell_ft();
    let shows_curves = cell_ft <= CURVE_CELL_FT && !model.is_terraced();
    let surveyed = network.runs.ids().par_iter().filter(|_| shows_curves && cell_ft <= SLOPE_CELL_FT);
    let surveys = in_order(
        Vec::from_par_iter(surveyed).into_par_iter().map(|run| Survey::of(run, network, model, config)),
    )?;
    let crests = super::fill(SOURCE, network, roadway, |run| {
        let samples = samples(run, surveys.get(usize::from(run)), network, model)?;
        if cell_ft > CURVE_CELL_FT && (model.is_terraced() || is_rough(&samples)) {
            return Ok(fit_long_grades(&samples));
        }
        let mut profile = fit_profile(&samples, Heights::Ground);
        if !shows_curves {
            profile.vertical_curves_ft.clear();
            profile.detailed_ft.clear();
        }
        Ok::<_, Error>(profile)
    })?;

    if !shows_curves {
        findings.warnings.push(format!(
            "the elevation model gives grades only: vertical curves need cells of {CURVE_CELL_FT} ft or less and heights finer than whole feet, and its cells are {cell_ft:.0} ft"
        ));
    } else if cell_ft > SLOPE_CELL_FT {
        findings.warnings.push(format!(
            "the elevation model gives no side slopes: they need cells of {SLOPE_CELL_FT} ft or less, and its cells are {cell_ft:.0} ft"
        ));
    } else {
        report_off_road(&surveys, network, findings);
        forget_off_road(&surveys, network, roadway);
        rate_side_slopes(&surveys, joins);
    }
    Ok((
        crests,
        Slopes { all: surveys.iter().flat_map(Survey::slopes).collect(), are_surveyed: !surveys.is_empty() },
    ))
}

/// Distances along the run with the roadway's heights, which are NaN where the line is off it.
fn samples(
    run: RunId,
    survey: Option<&Survey>,
    network: &Network,
    model: &dyn Terrain,
) -> Result<Vec<[f64; 2]>> {
    let path = &network.runs[run].path;
    let stations = Vec::from_iter(path.stations_ft(model.cell_ft().clamp(20.0, 100.0)));
    let segment = |along_ft: f64| network.segment_at(Position { run, along_ft });
    let point = |&along_ft: &f64| match survey {
        Some(survey) => path.point_beside(along_ft, survey.shift_ft(segment(along_ft), along_ft)),
        None => path.point_at(along_ft),
    };
    let heights = model.heights_ft(&Vec::from_iter(stations.iter().map(point)))?;
    let is_off = |along_ft: f64| survey.is_some_and(|survey| survey.is_off(segment(along_ft)));
    Ok(stations
        .into_iter()
        .zip(heights)
        .map(|(at, height)| [at, if is_off(at) { f64::NAN } else { height }])
        .collect())
}

/// The profile may have been drawn across a short stretch without heights.
fn forget_off_road(surveys: &[Survey], network: &Network, roadway: &mut Roadway) {
    for at in
        network.segments.ids().iter().filter(|&at| surveys[usize::from(network.segments[at].run)].is_off(at))
    {
        for attribute in [Attribute::GradePct, Attribute::VcurveLengthFt] {
            if roadway.source_name(attribute, at) == SOURCE {
                roadway.column_mut(attribute).set(network, at, f64::NAN, SourceId::ASSUMED);
            }
        }
    }
}

fn report_off_road(surveys: &[Survey], network: &Network, findings: &mut Findings) {
    type Test = fn(&Survey, SegmentId) -> bool;
    let outcomes: [(Test, &str); 2] = [
        (Survey::is_shifted, "so its grades and slopes are taken from the roadway beside it"),
        (Survey::is_off, "and no roadway is plain nearby, so its grades and slopes are assumed"),
    ];
    for (holds, outcome) in outcomes {
        let segments = network
            .segments
            .ids()
            .iter()
            .filter(|&at| holds(&surveys[usize::from(network.segments[at].run)], at));
        let problem = |at: SegmentId| {
            let message = format!(
                "the centerline of {} lies off the road in the elevation model, {outcome}",
                network.segment_id(at)
            );
            Problem::new("off_roadway", "roads", message).at(network.point_at(network.middle_of(at)))
        };
        let problems = Vec::from_iter(segments.map(problem));
        findings.warnings.extend((!problems.is_empty()).then(|| {
            format!(
                "on {} of {} the centerline lies off the road in the elevation model, {outcome}; see `off_roadway` in the problems, and redraw it",
                problems.len(), counted(network.segments.len(), "segment")
            )
        }));
        findings.problems.extend(problems);
    }
}

/// Accounts for the model's files, and refuses a model that lies under no road.
fn check_cover(model: &dyn Terrain, network: &Network, findings: &mut Findings) -> Result<()> {
    let covered = network.runs.par_iter().map(|run| {
        let middle = |segment: &Segment| run.path.point_at(segment.middle_ft());
        let middles: Vec<LonLat> = network.segments.slice(run.segments).iter().map(middle).collect();
        Ok(model.heights_ft(&middles)?.iter().filter(|height_ft| !height_ft.is_nan()).count())
    });
    let covered: usize = in_order(covered)?.into_iter().sum();
    let (files, total) = (model.files(), network.segments.len());
    if covered == 0 {
        let roads = extent(network.bounds());
        return Err(Error::failed(format!(
            "the elevation model has no height under any road\n  roads: {roads}"
        ))
        .remedy("give files that cover the roads, or set `elevation.crs` if theirs is wrong"));
    }
    if covered * 100 < total * 99 {
        findings
            .warnings
            .push(format!("the elevation model has no height under {} of {total} segments", total - covered));
    }
    let hashes = files.iter().map(|file| (file.label.clone(), file.hash.clone())).collect();
    let account =
        LayerAccount { read: files.len(), used: files.len(), files: hashes, ..LayerAccount::default() };
    findings.layers.insert("elevation".into(), account);
    Ok(())
}

fn rate_side_slopes(surveys: &[Survey], Joins { config, network, roadway, .. }: &mut Joins) {
    let source = roadway.add_source(SOURCE, Origin::Derived);
    roadway.column_mut(Attribute::SideSlope).by_run(network).for_each(|mut part| {
        for (offset, segment) in network.runs[part.run].segments.iter().enumerate() {
            let ratios = Side::BOTH.map(|side| surveys[usize::from(part.run)].side_ratio(segment, side));
            if let [Some(left), Some(right)] =
                ratios.map(|ratio| Some(config.settings.ratings.of_slope(ratio?)))
            {
                part.set(offset, f64::midpoint(left, right), source);
            }
        }
    });
}
