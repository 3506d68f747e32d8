//! The steps from a screened network and its treated stretches to a study's table.

use super::{sites::Sites, treated};
use crate::base::error::{Error, Result};
use crate::base::progress::Progress;
use crate::evaluate::{columns::Group, table::Table};
use crate::join::Input;
use crate::model::Assessment;
use crate::sites::decisions::Decision;

#[derive(Clone, Copy)]
pub struct TablePlan<'a> {
    pub layers: &'a [(Group, Input)],
    /// The work that the agency's decisions mark as built.
    pub built: &'a [&'a Decision],
    /// A row for each site and year, and not one for each site.
    pub by_year: bool,
    pub site_mi: Option<f64>,
}

impl TablePlan<'_> {
    /// The table, and whether it holds every like road. Messages call it `origin`.
    pub fn make(
        &self,
        assessment: &Assessment,
        origin: &str,
        progress: &impl Progress,
    ) -> Result<(Table, bool)> {
        let (roads, Self { layers, built, by_year, site_mi }) = (&assessment.roads, *self);
        let is_marked = !(layers.is_empty() && built.is_empty());
        let years = if is_marked { roads.dated_years() } else { roads.crashes.years };
        let Some(years) = years else {
            return Err(Error::usage("this study needs crashes with dates")
                .remedy("add a [crashes] layer, and map `date` or `year` under [crashes.fields]"));
        };
        let mut warnings = Vec::new();
        let mark = || treated::marks(layers, built, roads, by_year.then_some(years), &mut warnings);
        let marks = is_marked.then(mark).transpose()?;
        warnings.iter().for_each(|warning| progress.warn(warning));
        let sites = Sites::cut(assessment, marks, site_mi)?;
        let table =
            if by_year { sites.by_year(origin, years) } else { sites.after_installing(origin, years)? };
        Ok((table, sites.is_complete))
    }
}
