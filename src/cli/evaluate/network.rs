//! The flags that make a study's table from a project.

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::cli::console::Console;
use crate::cli::project_args::{ProjectFlags, screen_and_warn};
use crate::evaluate::columns::Group;
use crate::evaluate::network::study_table::TablePlan;
use crate::evaluate::table::Table;
use crate::join::Input;
use crate::layer::LayerKind;
use crate::rank::Screening;
use crate::read::{layer_files, read_layer};
use crate::settings::layer::LayerSettings;
use crate::settings::toml_file::TomlFile;
use crate::sites::decisions::Verdict;
use crate::write::publish::{Inputs, publish_file};
use crate::write::studies::csv_of;

const SITES_FILE: &str = "study-sites.csv";

#[derive(clap::Args)]
#[command(next_help_heading = "From a project instead of a table")]
pub struct NetworkArgs {
    /// A layer of treated stretches: lines, or route, from_mp and to_mp; with install_year
    #[arg(long, value_name = "PATH")]
    pub treated: Option<String>,
    /// A layer of comparison stretches, in the same form
    #[arg(long, value_name = "PATH", requires = "treated")]
    comparison: Option<String>,
    /// Map a column of those layers, as in install_year=DONE; repeatable
    #[arg(long = "field", value_name = "NAME=COLUMN", requires = "treated")]
    fields: Vec<String>,
    /// Their coordinate system, where the files do not state it
    #[arg(long, value_name = "CRS", requires = "treated")]
    crs: Option<String>,
    /// Cut roads into sites of about this length [default: the median treated stretch, from 0.25 to 2]
    #[arg(long, value_name = "MILES")]
    site_mi: Option<f64>,
    #[command(flatten)]
    flags: ProjectFlags,
}

impl NetworkArgs {
    /// The table that `input` names, unless it names a project or is absent.
    pub fn table_file<'p>(&self, input: Option<&'p Path>) -> Result<Option<&'p Path>> {
        let table = crate::cli::fit::table_file(input);
        if table.is_some() && (self.treated.is_some() || self.site_mi.is_some()) {
            return Err(Error::usage("--treated and --site-mi go with a project, not with a table")
                .remedy("name the project file or its folder instead of the table"));
        }
        Ok(table)
    }

    fn layer(&self, flag: &str, path: &str) -> Result<Input> {
        let field = |text: &String| match text.split_once('=') {
            Some((name, column)) => Ok((name.trim().to_owned(), column.trim().into())),
            None => Err(Error::usage(format!("--field {text} names no column"))
                .remedy("write it as install_year=DONE")),
        };
        let fields: toml::Table = self.fields.iter().map(field).collect::<Result<_>>()?;
        let block = toml::Table::from_iter([("fields".to_owned(), fields.into())]);
        let mapped: LayerSettings =
            TomlFile { origin: "--field".into(), text: String::new() }.parse_changed(block)?;
        let settings = LayerSettings { path: vec![path.into()], crs: self.crs.clone(), ..mapped };
        Ok(Input {
            layer: read_layer(LayerKind::Treated, &settings, Path::new(""))?,
            key: flag.into(),
            settings,
        })
    }

    /// Makes and saves the table, and says whether it holds every like road.
    pub fn table(&self, project: Option<&Path>, by_year: bool, console: &Console) -> Result<(Table, bool)> {
        if self.site_mi.is_some_and(|miles| !(0.01..=100.0).contains(&miles)) {
            return Err(
                Error::usage("--site-mi is out of range").remedy("give a length from 0.01 to 100 miles")
            );
        }
        let takes_built = by_year && self.treated.is_none();
        let lacks_treated = || {
            Error::usage("a before-after study needs a table, or a project and its treated stretches")
 .remedy("name a site-year table, add --treated LAYER, or mark work as `built` in the project's decisions")
        };
        let project = match self.flags.load(project) {
            Ok(project) if takes_built && project.settings.decisions.is_none() => return Err(lacks_treated()),
            Err(_) if takes_built && project.is_none() && !Path::new("roadrisk.toml").exists() => {
                return Err(lacks_treated());
            }
            loaded => loaded?,
        };
        let named = [(Group::Treated, &self.treated), (Group::Comparison, &self.comparison)];
        let layers = named.into_iter().filter_map(|(group, path)| Some((group, path.as_ref()?)));
        let layers: Vec<_> = layers
            .map(|(group, path)| Ok((group, self.layer(group.name(), path)?)))
            .collect::<Result<_>>()?;
        let Screening { assessment, decisions, .. } = screen_and_warn(&project, console)?;
        let built = Vec::from_iter(
            decisions
                .all
                .iter()
                .map(|decision| &**decision)
                .filter(|decision| takes_built && decision.is(Verdict::Built)),
        );
        if takes_built && built.is_empty() {
            return Err(lacks_treated());
        }
        let saved = project.out.join(SITES_FILE);
        let plan = TablePlan { layers: &layers, built: &built, by_year, site_mi: self.site_mi };
        let (table, is_complete) = plan.make(&assessment, &saved.display().to_string(), console)?;
        let stretches = layers
            .iter()
            .flat_map(|(_, input)| layer_files(&input.settings, Path::new("")).unwrap_or_default());
        let inputs = Inputs::of(&project).with(stretches, "a layer of stretches");
        let text = csv_of(&table).map_err(|cause| Error::io("write", &saved, &cause))?;
        let header = text.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        publish_file(&project.out, SITES_FILE, &text, header, inputs)?;
        Ok((table, is_complete))
    }
}
