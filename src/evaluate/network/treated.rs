//! Which segments were treated and when, from layers of stretches.

use crate::base::error::{Error, Result};
use crate::base::id::{ById, SegmentId};
use crate::base::words::{agreeing, counted_as};
use crate::evaluate::columns::{Group, INSTALL_YEAR};
use crate::join::{Findings, Input, Roads, Source};
use crate::network::Stretch;
use crate::sites::decisions::Decision;

/// Crashes this near a treated stretch may belong to it, so that road is no reference.
const BUFFER_FT: f64 = 500.0;
const MOST_FAULTS_NAMED: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mark {
    Untreated,
    /// With its install year, or zero.
    In(Group, u16),
    /// Beside a stretch, in one that cannot be studied, or in two that disagree.
    Unusable,
}

/// One mark a segment. With `period`, a stretch needs years either side of its install year.
pub fn marks(
    layers: &[(Group, Input)],
    built: &[&Decision],
    Roads { network, layer: roads, .. }: &Roads,
    period: Option<[u16; 2]>,
    warnings: &mut Vec<String>,
) -> Result<ById<SegmentId, Mark>> {
    let (mut findings, mut stretches) = (Findings::default(), Vec::new());
    let misdated = |year: u16| {
        let [first, last] = period.filter(|&[first, last]| year <= first || year >= last)?;
        Some(format!("it needs an install year after {first} and before {last}, so it is left out"))
    };
    let mark = |group: Group, year: u16| misdated(year).map_or(Mark::In(group, year), |_| Mark::Unusable);
    for (group, input) in layers {
        let years = input.layer.numbers(INSTALL_YEAR);
        if period.is_some() && years.is_none() {
            return Err(Error::usage(format!("{} has no install dates", input.label())).remedy(
                "name the column `install_year` or `install_date`, or pass --field install_year=COLUMN",
            ));
        }
        findings.problems.extend(input.layer.problems.iter().cloned());
        let source = Source::place(input, roads, network, &mut findings)?;
        for placed in network.runs.ids().iter().flat_map(|run| source.on_run(run)) {
            let (row, year) =
                (placed.row as usize, years.map_or(0, |years| years[placed.row as usize] as u16));
            findings
                .problems
                .extend(misdated(year).map(|message| input.layer.problem("install_year", row, message)));
            stretches.push((placed.stretch.clone(), mark(*group, year)));
        }
    }
    for decision in built {
        let year = decision.year.unwrap_or(0);
        warnings.extend(misdated(year).map(|message| format!("{}: {message}", decision.origin)));
        stretches.extend(
            decision.scope.stretches.iter().map(|stretch| (stretch.clone(), mark(Group::Treated, year))),
        );
    }
    let (mut marks, mut disputed) = (ById::from(vec![Mark::Untreated; network.segments.len()]), 0);
    for (stretch, mark) in &stretches {
        for segment in network.segments_within(stretch).iter() {
            let slot = &mut marks[segment];
            let agrees = *slot == Mark::Untreated || slot == mark;
            disputed += usize::from(!agrees && *slot != Mark::Unusable);
            *slot = if agrees { *mark } else { Mark::Unusable };
        }
    }
    for (Stretch { run, span_ft }, _) in stretches {
        let around = network
            .segments_on(&Stretch { run, span_ft: span_ft.start - BUFFER_FT..span_ft.end + BUFFER_FT });
        for segment in around.iter() {
            if marks[segment] == Mark::Untreated {
                marks[segment] = Mark::Unusable;
            }
        }
    }
    report(findings, warnings);
    if disputed > 0 {
        warnings.push(format!(
            "{} in stretches with different dates or groups, and {} left out",
            counted_as(disputed, "segment lies", "segments lie"),
            agreeing(disputed, "is", "are")
        ));
    }
    Ok(marks)
}

fn report(mut findings: Findings, warnings: &mut Vec<String>) {
    findings.problems.sort_by(|a, b| (&a.file, a.row, &a.message).cmp(&(&b.file, b.row, &b.message)));
    findings.problems.dedup();
    warnings.append(&mut findings.warnings);
    warnings.extend(findings.problems.iter().take(MOST_FAULTS_NAMED).map(|problem| {
        let file = problem.file.as_deref().unwrap_or(problem.layer);
        format!("{file}, row {}: {}", problem.row.unwrap_or(0), problem.message)
    }));
    if findings.problems.len() > MOST_FAULTS_NAMED {
        warnings.push(format!("in all, the stretches have {} such faults", findings.problems.len()));
    }
}
