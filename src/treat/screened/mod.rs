//! Sites on a screened network, with no crash counted at two of them.

mod curves;
mod facts;
mod medians;
mod overlap;
mod severity;

use std::{collections::BTreeSet, ops::Range};

use rayon::prelude::*;
use serde::Serialize;

use super::{
    appraise::Appraiser,
    catalogue::Catalogue,
    program::Candidate,
    site::{Fact, Facts, Place, Site, SiteKind},
    summary::Basis,
};
use crate::{
    base::{
        attribute::Attribute,
        error::{Error, Result},
        severity::{BySeverity, Severity},
    },
    project::Project,
    score::Screening,
};
use severity::Mixes;

/// A site with the segments that it covers, on one carriageway.
struct Located {
    segments: Range<usize>,
    candidate: Candidate,
}

struct Finder<'a> {
    screening: &'a Screening,
    appraiser: &'a Appraiser,
    mixes: Mixes,
}

/// The project's catalogue and economic terms.
pub fn appraiser(project: &Project) -> Result<Appraiser> {
    let settings = &project.settings.treat;
    Appraiser::new(Catalogue::load(project.path_of(&settings.catalogue).as_deref())?, settings)
}

/// Refuses a study of only some crashes. A treatment's effect is on all of them, and a barrier adds minor ones.
pub fn check_study(project: &Project) -> Result<()> {
    let study = &project.settings.study;
    let is_left_out = |code: &&str| !study.severities.iter().any(|kept| kept == code);
    let key = if !study.crash_types.is_empty() {
        "study.crash_types"
    } else if !study.severities.is_empty() && ["K", "A", "B", "C", "O"].iter().any(is_left_out) {
        "study.severities"
    } else {
        return Ok(());
    };
    Err(Error::usage(format!(
        "`{key}` keeps only some crashes, but treatments are priced by their effect on all"
    ))
    .remedy(format!("remove the setting, or lift it for this run with --set '{key}=[]'")))
}

/// Every site where some treatment fits, in order along the network.
pub fn candidates(screening: &Screening, appraiser: &Appraiser) -> Result<(Vec<Candidate>, Basis)> {
    if !(0..screening.scores.len()).any(|segment| screening.prediction.expected(segment).is_some()) {
        return Err(Error::failed("no segment has expected crashes, so no benefit can be estimated")
            .remedy("give the project traffic counts and crashes; `roadrisk screen` shows what is missing"));
    }
    let finder = Finder::new(screening, appraiser);
    let runs = (0..screening.network.runs.len()).into_par_iter();
    let sites = runs.flat_map_iter(|run| finder.on_run(run)).map(|located| located.candidate).collect();
    let mut notes = vec![
        "Expected crashes are empirical Bayes estimates, which blend each site's record with that of roads like it."
            .to_owned(),
        finder.mixes.note.clone(),
    ];
    if !screening.barriers.surveyed {
        notes.push("The project has no barrier layer, so existing guardrail is unknown.".into());
    }
    let is_given =
        |attribute| (0..screening.scores.len()).any(|at| screening.roadway.measured(attribute, at).is_some());
    if !is_given(Attribute::PavedShoulderFt) {
        notes.push("No layer gives `paved_shoulder_ft`, so shoulder rumble strips may not fit where they are offered.".into());
    }
    if screening.installed.is_empty() {
        notes.push(
            "No inventory lists what is already installed. Expect some of this work to be in place.".into(),
        );
    }
    Ok((
        sites,
        Basis { study_years: screening.crashes.years, severity_mix: Some(finder.mixes.ranked), notes },
    ))
}

/// The words in the inventories' `treatments` that the catalogue does not know.
pub fn unknown_installed(screening: &Screening, catalogue: &Catalogue) -> Vec<String> {
    let mut facts = Facts::default();
    let lists: BTreeSet<&String> = screening.installed.iter().map(|(_, list)| list).collect();
    lists.into_iter().for_each(|list| facts.note_treatments(list));
    facts.unknown_to(catalogue).cloned().collect()
}

/// A way to treat a site that holds some segment.
#[derive(Debug, Serialize)]
pub struct SegmentOption {
    pub site_id: String,
    pub treatment: String,
    pub description: String,
    pub cost: f64,
    pub benefit: f64,
    pub bc_ratio: f64,
    pub dollar_year: u32,
    pub field_checks: String,
}

/// The options at each site that holds the segment, by falling net benefit. None in a study of only some crashes.
pub fn options_for(screening: &Screening, segment: usize) -> Result<Vec<SegmentOption>> {
    if check_study(&screening.project).is_err() {
        return Ok(vec![]);
    }
    let appraiser = appraiser(&screening.project)?;
    let finder = Finder::new(screening, &appraiser);
    let on_run_of = |segment: usize| {
        let sites = finder.on_run(screening.network.segments[segment].run as usize);
        sites.into_iter().filter(move |site| site.segments.contains(&segment))
    };
    // A median is listed under one of its two carriageways.
    let across = screening.network.opposite_of(segment).map(|opposite| opposite.across as usize);
    let is_shared = |site: &Located| matches!(site.candidate.site.kind, SiteKind::Median | SiteKind::Barrier);
    let mut options = vec![];
    for Located { candidate, .. } in
        on_run_of(segment).chain(across.into_iter().flat_map(on_run_of).filter(is_shared))
    {
        options.extend(candidate.packages.iter().map(|package| SegmentOption {
            site_id: candidate.site.id.clone(),
            treatment: appraiser.id(package),
            description: appraiser.name(package),
            cost: package.cost,
            benefit: package.benefit,
            bc_ratio: package.bc_ratio(),
            dollar_year: appraiser.dollar_year,
            field_checks: appraiser.field_checks(&candidate.site, package).join(" "),
        }));
    }
    options.sort_by(|a, b| (b.benefit - b.cost).total_cmp(&(a.benefit - a.cost)));
    Ok(options)
}

impl<'a> Finder<'a> {
    fn new(screening: &'a Screening, appraiser: &'a Appraiser) -> Self {
        let mixes = Mixes::of(screening, appraiser.catalogue.prices.default_severity_mix());
        Self { screening, appraiser, mixes }
    }

    fn on_run(&self, run: usize) -> Vec<Located> {
        let mut sites: Vec<Located> = (curves::on_run(self.screening, run).into_iter())
            .map(|(segments, count)| self.curve(segments, count))
            .collect();
        let hotspots = &self.screening.hotspots;
        let starts = self.screening.network.runs[run].segments.clone().filter_map(|segment| {
            let spot = &hotspots.ranked[hotspots.rank_of(segment)? as usize - 1];
            (spot.segments.start == segment).then(|| spot.segments.clone())
        });
        let spans: Vec<Range<usize>> = starts.collect();
        for segments in &spans {
            let trial = self.appraised(segments.clone(), self.corridor(segments.clone(), &sites));
            overlap::leave_to_corridor(&trial, &mut sites, self.appraiser);
        }
        let corridor = |segments: Range<usize>| {
            let mut site = self.corridor(segments.clone(), &sites);
            overlap::leave_to_curves(&mut site, &segments, &sites, self.appraiser);
            self.appraised(segments, site)
        };
        let corridors: Vec<Located> = spans.into_iter().map(corridor).collect();
        sites.extend(corridors);
        sites.extend(medians::on_run(self, run));
        sites.retain(|site| !site.candidate.packages.is_empty());
        sites.sort_by_key(|site| site.segments.start);
        sites
    }

    fn expected(&self, segments: impl Iterator<Item = usize>) -> f64 {
        segments
            .filter_map(|segment| self.screening.prediction.expected(segment))
            .fold(0.0, |sum, more| sum + more)
    }

    fn curve(&self, segments: Range<usize>, count: u32) -> Located {
        let expected = self.expected(segments.clone());
        let mut site =
            self.site(SiteKind::Curve, segments.clone(), self.mixes.ranked.map(|share| share * expected));
        let degrees =
            segments.clone().filter_map(|at| self.screening.roadway.measured(Attribute::CurveDegree, at));
        site.facts.values.insert(Fact::CurveDegree, degrees.fold(0.0, f64::max));
        site.installations = count;
        if count > 1 {
            site.note(format!("Work priced by the curve is counted {count} times here."));
        }
        self.appraised(segments, site)
    }

    /// On its curves, a corridor is credited only with the crashes that their strongest paying packages
    /// would leave. Its benefit then holds whichever of them is built.
    fn corridor(&self, segments: Range<usize>, curves: &[Located]) -> Site {
        let expected = self.expected(segments.clone());
        let whole = self.mixes.ranked.map(|share| share * expected);
        let mut crashes = whole;
        for curve in curves {
            let shared =
                self.expected(curve.segments.start.max(segments.start)..curve.segments.end.min(segments.end));
            for (severity, left) in crashes.iter_mut().enumerate() {
                let paying = curve.candidate.packages.iter().filter(|package| package.pays);
                let strongest = paying.map(|package| package.cmfs[severity]).fold(1.0, f64::min);
                *left -= shared * self.mixes.ranked[severity] * (1.0 - strongest);
            }
        }
        let mut site = self.site(SiteKind::Corridor, segments, crashes);
        if crashes != whole {
            site.note(format!(
                "The corridor expects {expected:.3} in all; the rest are left to projects on its curves."
            ));
        }
        site
    }

    fn site(&self, kind: SiteKind, segments: Range<usize>, crashes: BySeverity) -> Site {
        let (screening, network) = (self.screening, &self.screening.network);
        let mut line = vec![];
        network.line_of(segments.clone(), &mut line);
        let (observed, observed_severe) = self.record(segments.clone());
        let place = Place {
            route: screening.route_id(segments.start).into(),
            name: screening.road_text("name", segments.start.midpoint(segments.end - 1)).map(Into::into),
            from_mp: network.segments[segments.start].start_mp(),
            to_mp: network.segments[segments.end - 1].end_mp(),
            line,
            observed,
            observed_severe,
            notes: vec![],
        };
        Site {
            id: format!("{}:{}", kind.name(), network.segment_id(segments.start)),
            kind,
            length_mi: network.segments[segments.clone()].iter().map(|segment| segment.length_mi()).sum(),
            installations: 1,
            crashes,
            facts: facts::of(screening, segments),
            cable_move_cmf: None,
            place: Some(place),
        }
    }

    /// Recorded crashes, and the K and A crashes among them where the records have severity.
    fn record(&self, segments: impl Iterator<Item = usize>) -> (u32, Option<u32>) {
        let crashes = &self.screening.crashes;
        let (all, severe) =
            segments.flat_map(|at| crashes.on(at..at + 1)).fold((0, 0), |(all, severe), crash| {
                (all + 1, severe + u32::from(crash.severity.is_some_and(Severity::is_severe)))
            });
        (all, crashes.has_severity.then_some(severe))
    }

    fn appraised(&self, segments: Range<usize>, site: Site) -> Located {
        Located { segments, candidate: Candidate { packages: self.appraiser.packages(&site), site } }
    }
}

/// The longest stretches of `segments` on which `holds` is true.
fn stretches(segments: Range<usize>, holds: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = vec![];
    for segment in segments.filter(|&segment| holds(segment)) {
        match found.last_mut() {
            Some(last) if last.end == segment => last.end += 1,
            _ => found.push(segment..segment + 1),
        }
    }
    found
}
