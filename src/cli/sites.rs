//! `roadrisk sites`.

use std::{collections::BTreeMap, path::PathBuf};

use serde::Serialize;

use super::console::Console;
use super::project_args::{ProjectFlags, screen_and_warn};
use crate::base::error::{Error, Result};
use crate::base::progress::Progress;
use crate::base::words::{counted, grouped};
use crate::evaluate::network::uniform::{self, Only};
use crate::join::assemble::yearly_traffic;
use crate::sites::Tally;
use crate::write::publish::{Inputs, OutputFolder};
use crate::write::site_table;

const FILE: &str = "sites.csv";

/// Write a table of uniform sites, a row for each site and year, for `fit` and `evaluate`
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  roadrisk sites --only cable --min-mi 0.05\n  \
    roadrisk evaluate cross-section out/sites.csv --variable offset_ft --base 8")]
pub struct Args {
    /// The project file or its folder [default: ./roadrisk.toml]
    project: Option<PathBuf>,
    /// Keep only these roads
    #[arg(long, value_enum, value_name = "ROADS")]
    only: Option<OnlyFlag>,
    /// Cut uniform road into sites no longer than this
    #[arg(long, value_name = "MILES", default_value_t = 1.0)]
    max_mi: f64,
    /// Leave out sites shorter than this
    #[arg(long, value_name = "MILES", default_value_t = 0.0)]
    min_mi: f64,
    #[command(flatten)]
    flags: ProjectFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum OnlyFlag {
    /// Divided roads, with and without cable
    Divided,
    /// Roads with median cable
    Cable,
}

impl From<OnlyFlag> for Only {
    fn from(flag: OnlyFlag) -> Self {
        match flag {
            OnlyFlag::Divided => Self::Divided,
            OnlyFlag::Cable => Self::Cable,
        }
    }
}

#[derive(Serialize)]
struct Written {
    version: u32,
    file: PathBuf,
    years: [u16; 2],
    sites: usize,
    rows: usize,
    miles: f64,
    crashes: usize,
    /// By reason.
    miles_left_out: BTreeMap<&'static str, f64>,
}

pub fn run(args: &Args, console: &Console) -> Result<()> {
    if !(args.max_mi > 0.0 && (0.0..=args.max_mi).contains(&args.min_mi)) {
        return Err(Error::usage("--min-mi and --max-mi leave no length for a site")
            .remedy("give a --max-mi above 0, and a --min-mi from 0 up to it"));
    }
    let project = args.flags.load(args.project.as_deref())?;
    let folder = OutputFolder::lock(&project.out, Inputs::of(&project))?;
    let assessment = screen_and_warn(&project, console)?.assessment;
    let roads = &assessment.roads;
    let years = roads.dated_years().ok_or_else(|| {
        Error::failed("a site table needs crashes, each with its year")
            .remedy("add a [crashes] block, and map `date` or `year` under [crashes.fields]")
    })?;

    let (sites, miles_left_out) =
        uniform::cut(&assessment, args.only.map(Only::from), args.min_mi..=args.max_mi);
    let reasons = miles_left_out.iter().map(|(reason, miles)| format!("{} {reason}", grouped(*miles, 2)));
    let reasons = reasons.collect::<Vec<_>>().join(", ");
    if sites.len() == 0 {
        return Err(Error::failed(format!("no site is left; miles left out: {reasons}"))
            .remedy("relax --only, --min-mi or `median.exclude`, or check `median.cable_types`"));
    }
    let traffic = console.step("join traffic by year", || {
        yearly_traffic(roads, &assessment.config, &project, sites.iter().map(|site| site.segments), years)
    })?;
    folder.stage(FILE, |out| Ok(site_table::write(&assessment, &sites, years, &traffic, out)?))?;
    folder.publish(FILE)?;

    let tally = Tally::of(roads, sites.iter().flat_map(|site| site.segments.iter()));
    let written = Written {
        version: 1,
        file: folder.path(FILE),
        years,
        sites: sites.len(),
        rows: sites.len() * traffic.len(),
        miles: tally.miles,
        crashes: tally.crashes,
        miles_left_out,
    };
    console.result(&written, || {
        let (sites, crashes) = (counted(written.sites, "site"), counted(written.crashes, "crash"));
        let left_out =
            if reasons.is_empty() { String::new() } else { format!("\nMiles left out: {reasons}.") };
        let ([first, last], miles, file) = (years, grouped(written.miles, 1), written.file.display());
        format!("Wrote {file}: {sites} on {miles} miles, with {crashes} from {first} to {last}.{left_out}")
    });
    Ok(())
}
