//! What a command says: results on standard output, progress and warnings on standard error.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    sync::Mutex,
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressDrawTarget};
use serde::Serialize;

/// Logs get a line a step only once a run has lasted this long.
const LONG_RUN: Duration = Duration::from_secs(1);

#[derive(Debug, Clone, Serialize)]
pub struct StepTime {
    pub step: &'static str,
    pub seconds: f64,
}

pub struct Console {
    json: bool,
    quiet: bool,
    started: Instant,
    steps: Mutex<Vec<StepTime>>,
}

impl Console {
    pub fn new(json: bool, quiet: bool) -> Self {
        Self { json, quiet, started: Instant::now(), steps: Mutex::default() }
    }

    /// Runs one named, timed step of a long job.
    pub fn step<T>(&self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let on_terminal = io::stderr().is_terminal();
        let spinner = (on_terminal && !self.quiet).then(|| {
            let spinner = ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr())
                .with_style(indicatif::ProgressStyle::default_spinner())
                .with_message(name);
            spinner.enable_steady_tick(Duration::from_millis(120));
            spinner
        });
        if !on_terminal && self.started.elapsed() > LONG_RUN {
            self.note(format_args!("step: {name}"));
        }
        let started = Instant::now();
        let result = work();
        if let Ok(mut steps) = self.steps.lock() {
            steps.push(StepTime { step: name, seconds: started.elapsed().as_secs_f64() });
        }
        if let Some(spinner) = spinner {
            spinner.finish_and_clear();
        }
        result
    }

    pub fn step_times(&self) -> Vec<StepTime> {
        self.steps.lock().map(|steps| steps.clone()).unwrap_or_default()
    }

    pub fn warn(&self, message: impl Display) {
        self.note(format_args!("warning: {message}"));
    }

    fn note(&self, message: impl Display) {
        if !self.quiet {
            // A closed pipe is no failure of the run.
            let _ = writeln!(io::stderr(), "{}", printable(&message.to_string()));
        }
    }

    /// Prints a command's result: `value` under `--json`, else `text` unless `--quiet`.
    pub fn result(&self, value: &impl Serialize, text: impl FnOnce() -> String) {
        let shown = match (self.json, self.quiet) {
            (true, _) => serde_json::to_string_pretty(value).unwrap_or_default(),
            (false, false) => printable(&text()),
            (false, true) => return,
        };
        let _ = writeln!(io::stdout(), "{}", shown.trim_end());
    }
}

/// Keeps control characters in users' data from steering the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}

/// A figure with thousands separators, as `12,345.6`.
pub fn grouped(value: f64, decimals: usize) -> String {
    let plain = format!("{:.decimals$}", value.abs());
    let whole_digits = plain.find('.').unwrap_or(plain.len());
    let is_negative = value < 0.0 && plain.contains(|c| ('1'..='9').contains(&c));
    let mut text = String::from(if is_negative { "-" } else { "" });
    for (index, digit) in plain.char_indices() {
        if index > 0 && index < whole_digits && (whole_digits - index) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Lines of aligned columns. Columns whose cells are all figures align right.
pub fn text_table(header: &[&str], rows: &[Vec<String>]) -> String {
    let header: Vec<String> = header.iter().map(ToString::to_string).collect();
    let is_figure = |cell: &String| cell.chars().all(|c| c.is_ascii_digit() || "+-.,%$ ".contains(c));
    let mut lines = vec![String::new(); rows.len() + 1];
    for column in 0..header.len() {
        let cells = || std::iter::once(&header).chain(rows).map(|row| &row[column]);
        let width = cells().map(|cell| cell.chars().count()).max().unwrap_or(0);
        let right = cells().skip(1).all(is_figure);
        for (line, cell) in lines.iter_mut().zip(cells()) {
            *line += &if right { format!("  {cell:>width$}") } else { format!("  {cell:width$}") };
        }
    }
    lines.iter().fold(String::new(), |text, line| text + line.trim_end() + "\n")
}
