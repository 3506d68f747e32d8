//! A program with all that is said of it, and the terms on which it can be priced again.

use super::{
    appraise::Appraiser,
    decided,
    program::{Candidate, Program},
    recorded, screened,
    summary::{Basis, Summary},
    uncertainty::Uncertainty,
};
use crate::base::error::{Error, Result};
use crate::rank::Screening;
use crate::settings::toml_file::suggest;
use crate::settings::treatment::TreatSettings;

#[derive(serde::Serialize)]
pub struct Terms {
    pub budget: Option<f64>,
    pub settings: TreatSettings,
}

pub struct Priced {
    pub appraiser: Appraiser,
    pub program: Program,
    pub uncertainty: Uncertainty,
    /// Each project's benefit on its recorded crashes.
    pub recorded: Vec<Option<f64>>,
    pub summary: Summary,
}

impl Priced {
    pub fn new(
        appraiser: Appraiser,
        mut candidates: Vec<Candidate>,
        mut basis: Basis,
        budget: Option<f64>,
    ) -> Result<Self> {
        check_areas(&appraiser.settings, &basis.area_names)?;
        decided::check(&basis.decisions, &appraiser.catalogue)?;
        decided::apply_costs(&mut candidates);
        let program = Program::choose(candidates, budget, &appraiser.settings)?;
        basis.notes.extend(program.caution());
        let (uncertainty, recorded) =
            (Uncertainty::of(&program, &appraiser), recorded::benefits(&program, &appraiser));
        let summary = Summary::new(&program, &uncertainty, &recorded, &appraiser, basis);
        Ok(Self { appraiser, program, uncertainty, recorded, summary })
    }

    /// About suspect records, and decisions that had no effect. The screening has warned of those with no place.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let Summary { decisions, basis, .. } = &self.summary;
        let placed = decisions
            .iter()
            .zip(&basis.decisions)
            .filter(|(_, row)| row.description.is_some() || basis.from_table);
        let faults =
            placed.filter_map(|(outcome, _)| Some(format!("{}: {}", outcome.row, outcome.fault.as_ref()?)));
        self.program.caution().into_iter().chain(faults)
    }

    pub fn of(screening: &Screening, appraiser: Appraiser, budget: Option<f64>) -> Result<Self> {
        screened::check_study(&screening.assessment.config.settings.study)?;
        let (candidates, basis) = screened::candidates(screening, &appraiser)?;
        Self::new(appraiser, candidates, basis, budget)
    }
}

fn check_areas(settings: &TreatSettings, known: &[String]) -> Result<()> {
    let Some(unknown) = settings.area_budgets.keys().find(|name| !known.contains(name)) else {
        return Ok(());
    };
    let remedy = match known {
        [] => "add an [areas] layer, or a column `area` to the table of sites".into(),
        _ => suggest(unknown, "areas", known.iter()),
    };
    Err(Error::usage(format!("`treat.area_budgets` names `{unknown}`, which is no area")).remedy(remedy))
}
