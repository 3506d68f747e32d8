//! Flags to settings, one file a command, and the exit status.

mod backtest;
mod calibrate;
mod compare;
mod console;
mod evaluate;
mod explain;
mod fit;
mod formula_flags;
mod init;
mod manual;
mod project_args;
mod readings_text;
mod roadside;
mod screen;
mod screen_text;
mod shell;
mod sites;
mod treat;
mod treat_text;

use std::{
    ffi::OsString,
    io::{self, Write},
    process::ExitCode,
};

use clap::{Parser, Subcommand};

use crate::base::error::{Error, Result};
use crate::base::words::printable;
use console::Console;

/// Finds where low-volume roads are dangerous, why, and what to fix first.
#[derive(Parser)]
#[command(
    name = "roadrisk",
    version,
    after_help = "New here? Try `roadrisk init --demo demo`, then `roadrisk screen demo`."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print the result as JSON, for scripts
    #[arg(long, global = true, help_heading = "Everywhere")]
    json: bool,
    /// Print no progress, warnings or summary
    #[arg(long, global = true, help_heading = "Everywhere")]
    quiet: bool,
    /// Use N threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", help_heading = "Everywhere", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    Screen(screen::Args),
    Init(init::Args),
    Explain(explain::Args),
    Fit(fit::Args),
    Backtest(backtest::Args),
    Calibrate(calibrate::Args),
    Treat(treat::Args),
    Compare(compare::Args),
    Roadside(roadside::Args),
    Evaluate(Box<evaluate::Args>),
    Sites(sites::Args),
    #[command(flatten)]
    Manual(manual::Command),
}

/// Runs the `roadrisk` command line. The first argument is the program's name.
///
/// The status is 0 when done, 1 when the run failed, 2 for wrong usage or settings, and 3 when a
/// guard refused to replace good results.
///
/// ```
/// let status = roadrisk::run(["roadrisk", "--version"]);
/// assert_eq!(status, std::process::ExitCode::SUCCESS);
/// ```
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
    };
    let Err(error) = dispatch(cli) else { return ExitCode::SUCCESS };
    let remedy = error.remedy.map(|remedy| format!("\nhelp: {remedy}")).unwrap_or_default();
    let _ = writeln!(io::stderr(), "error: {}", printable(&(error.message + &remedy)));
    ExitCode::from(error.kind as u8)
}

fn dispatch(cli: Cli) -> Result<()> {
    let console = Console::new(cli.json, cli.quiet);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(cli.threads.map_or(0, usize::from))
        .build()
        .map_err(|cause| Error::failed(format!("cannot start threads: {cause}")).remedy("lower --threads"))?;
    pool.install(|| match cli.command {
        Command::Screen(args) => screen::run(&args, &console),
        Command::Explain(args) => explain::run(&args, &console),
        Command::Backtest(args) => backtest::run(&args, &console),
        Command::Calibrate(args) => calibrate::run(&args, &console),
        Command::Treat(args) => treat::run(&args, &console),
        Command::Compare(args) => compare::run(&args, &console),
        Command::Sites(args) => sites::run(&args, &console),
        Command::Init(args) => init::run(&args, &console),
        Command::Fit(args) => fit::run(&args, &console),
        Command::Roadside(args) => roadside::run(&args, &console),
        Command::Evaluate(args) => evaluate::run(&args, &console),
        Command::Manual(command) => manual::run(&command, <Cli as clap::CommandFactory>::command()),
    })
}
