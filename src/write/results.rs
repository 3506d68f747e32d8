//! Publishes a screening, with any program that was priced from it, as one set of files.

use super::changes::{self, Excerpt};
use super::publish::{OutputFolder, Publication, SetAside};
use super::summary::{self, Published};
use super::{csv, history, kml, map, maps, program, report};
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::nightly::baseline::{self, Baseline};
use crate::nightly::state::{self, LastRun};
use crate::nightly::{Changes, Fingerprint, guards, profile::Profile};
use crate::rank::{Screening, spec::Listing};
use crate::settings::output::Format;
use crate::summary::run::{Summary, TopRows};
use crate::table::{self, output_layer::OutputLayer};
use crate::treat::priced::Priced;

const TOP_ROWS: usize = 10;

fn last_run(folder: &OutputFolder) -> Option<LastRun> {
    LastRun::open(&folder.path(state::FILE_NAME)).filter(|_| folder.is_file_intact(state::FILE_NAME))
}

/// The summary of the folder's results, if they are whole and were made from these same inputs.
pub fn if_current(folder: &OutputFolder, fingerprint: &Fingerprint) -> Option<Published> {
    let is_current = last_run(folder)?.header.fingerprint.matches(fingerprint)
        && folder.is_file_intact(baseline::FILE_NAME)
        && !folder.is_file_deleted(program::SUMMARY);
    let published =
        Published::read(folder).filter(|_| is_current && folder.is_set_intact(summary::FILE_NAME))?;
    (!published.outputs.contains_key(program::SUMMARY) || folder.is_set_intact(program::SUMMARY))
        .then_some(published)
}

/// What one run publishes.
pub struct Results<'r> {
    pub screening: &'r Screening,
    pub program: Option<&'r Priced>,
    pub fingerprint: &'r Fingerprint,
    /// Overrules the guards.
    pub force: bool,
    /// If its screening repeats the last, it is no new night: the last one's changes and the history stay.
    pub is_for_program: bool,
}

/// Checks the run against the last, stages every file and publishes them, with `summary.json` last.
pub fn publish(results: &Results, folder: &OutputFolder, progress: &impl Progress) -> Result<Published> {
    let &Results { screening, fingerprint, force, .. } = results;
    let settings = &screening.assessment.config.settings;
    let last_good = Published::read(folder);
    let (summary, changes) = rayon::join(
        || Summary::of(screening, top_rows(screening)),
        || Changes::since(last_run(folder)?, screening, fingerprint),
    );
    let profile = Profile::of(screening, &summary);
    let earlier = if force { None } else { earlier_runs(folder, last_good.as_ref(), progress) };
    let earlier = earlier.filter(|earlier| earlier.applies_to(&summary));
    earlier.iter().try_for_each(|earlier| guards::check(earlier, &profile, &screening.assessment))?;
    let baseline = Baseline::after(earlier, &summary, profile, settings.nightly.baseline_days);
    if last_good.is_some() && changes.is_none() {
        progress
            .warn("the record of the last run is missing or damaged, so changes.csv lists nothing this time");
    }
    let is_repeated = |last: &&Published| {
        changes.as_ref().is_some_and(|changes| changes.count() == 0)
            && last.summary.crashes.read == summary.crashes.read
    };
    let repeated = last_good.as_ref().filter(|last| results.is_for_program && is_repeated(last));
    let kept = repeated.and_then(|last| changes::keep(folder, last));
    let excerpt = kept.unwrap_or_else(|| changes::stage(folder, &changes.unwrap_or_default()))?;

    let (outputs, state) = rayon::join(
        || stage_outputs(results, &excerpt, &summary, folder),
        || folder.stage(state::FILE_NAME, |out| state::write(out, screening, fingerprint)),
    );
    outputs.and(state)?;
    let mut outputs = folder.hashes();
    outputs.remove(state::FILE_NAME);
    let published = Published { summary, changes: excerpt.counts, outputs };
    folder.stage_json(summary::FILE_NAME, &published)?;
    folder.stage(baseline::FILE_NAME, |out| writeln!(out, "{}", serde_json::to_string(&baseline)?))?;
    history::stage(folder, repeated.is_none().then_some(&published), settings.nightly.history_runs)?;
    let also_ours = &named_by_last_run(folder, last_good.as_ref());
    let publication = Publication {
        last: summary::FILE_NAME,
        apart: &program::FILES,
        drops_apart: results.program.is_none() && folder.is_file_deleted(program::SUMMARY),
        also_ours,
        force: Some(force),
    };
    for SetAside { original, copy } in folder.publish_as(&publication)? {
        progress.warn(format_args!(
            "{} held work that is not roadrisk's, so it is kept whole as {}",
            original.display(),
            copy.display()
        ));
    }
    Ok(published)
}

fn top_rows(screening: &Screening) -> TopRows {
    let top = |listing: Listing| table::lists::rows(screening, listing, listing.ranked.sound(), TOP_ROWS);
    TopRows { hotspots: top(screening.hotspot_listing()), count_first: top(screening.count_first_listing()) }
}

/// The files that show themselves to be roadrisk's, which matters where a copy of the folder lost the hidden ones.
fn named_by_last_run(folder: &OutputFolder, last_good: Option<&Published>) -> Vec<String> {
    let mut names = Vec::from_iter(history::is_ours(folder).then(|| history::FILE_NAME.to_owned()));
    if let Some(last) = last_good {
        names.extend(last.outputs.keys().cloned().chain([summary::FILE_NAME.into()]));
    }
    names.extend(program::stored_files(folder));
    names
}

/// What the guards compare with: the stored profiles, or failing those the summary's counts.
fn earlier_runs(
    folder: &OutputFolder,
    last_good: Option<&Published>,
    progress: &impl Progress,
) -> Option<Baseline> {
    let path = folder.path(baseline::FILE_NAME);
    Baseline::read(&path).or_else(|| {
        let counts = last_good.map(|last_good| Baseline::of_summary(&last_good.summary));
        if counts.is_none() && (path.exists() || folder.path(state::FILE_NAME).exists()) {
            progress.warn(
                "neither the last run's profile nor its summary can be read, so no guard checks this run",
            );
        } else if path.exists() {
            progress
                .warn("the last run's profile cannot be read, so the guards check only row counts this time");
        }
        counts
    })
}

fn stage_outputs(
    results: &Results,
    changes: &Excerpt,
    summary: &Summary,
    folder: &OutputFolder,
) -> Result<()> {
    let &Results { screening, program, .. } = results;
    let settings = &screening.assessment.config.settings;
    let wants = |format: Format| settings.output.formats.contains(&format);
    let rows = program.map(program::Rows::new);
    let section = program
        .zip(rows.as_ref())
        .map(|(priced, rows)| program::stage(folder, priced, rows, Some(screening)))
        .transpose()?;
    let segment_fields = table::chosen::segment_fields(settings)?;
    let mut mapped = table::mapped(screening, segment_fields.as_deref());
    let own_layers = mapped.len();
    mapped.extend(rows.as_ref().map(program::Rows::selected));

    let package = || if wants(Format::Gpkg) { maps::stage_package(folder, &mapped) } else { Ok(()) };
    let layer_files = |layers| maps::stage_layer_files(folder, layers, wants(Format::Geojson));
    let other_files = || {
        let segments =
            wants(Format::Csv).then(|| table::sites::with_coordinates(screening, segment_fields.as_deref()));
        stage_tables(screening, segments.as_ref(), folder)?;
        stage_stops(results, summary, folder)?;
        if wants(Format::Gpkg) || wants(Format::Geojson) {
            maps::stage_project(folder, &mapped, wants(Format::Gpkg), &summary.credits)?;
        }
        if wants(Format::Html) {
            map::stage(folder, screening, &summary.credits, mapped.get(own_layers))?;
            report::stage(folder, &report::content(screening, changes, summary, section))?;
        }
        Ok(())
    };
    // The segments are most of the bytes. The disk takes them while the slower lists are worked out.
    let files = || {
        layer_files(&mapped[..1])?;
        let (lists, others) = rayon::join(|| layer_files(&mapped[1..own_layers]), other_files);
        lists.and(others)
    };
    // The package keeps one core busy by itself, so the rest is written beside it.
    let (package, files) = rayon::join(package, files);
    package.and(files)
}

/// The files to take on a drive.
fn stage_stops(
    &Results { screening, program, .. }: &Results,
    summary: &Summary,
    folder: &OutputFolder,
) -> Result<()> {
    let settings = &screening.assessment.config.settings;
    let [wants_kml, wants_csv] =
        [Format::Kml, Format::Csv].map(|format| settings.output.formats.contains(&format));
    if !(wants_kml || wants_csv || program.is_some()) {
        return Ok(());
    }
    let tours = table::stops::tours(screening, program);
    if wants_kml {
        let only = summary.kept_crashes.as_ref().map(|kept| format!(": {kept} only")).unwrap_or_default();
        let small_print = [summary.credits.clone(), vec![settings.report.notice.clone()]].concat();
        kml::stage(folder, &tours, &format!("Road safety screening{only}"), &small_print)?;
    }
    if wants_csv || program.is_some() {
        let template = table::stops::Template::of(tours);
        folder.stage("decisions-template.csv", |out| csv::write(&template.layer(), out))?;
    }
    Ok(())
}

/// The crashes always, and with `segments` those and every list.
fn stage_tables(screening: &Screening, segments: Option<&OutputLayer>, folder: &OutputFolder) -> Result<()> {
    let mut tables = vec![table::crashes(screening)];
    tables.extend(segments.map(|_| list_tables(screening)).unwrap_or_default());
    let stage =
        |table: &OutputLayer| folder.stage(&format!("{}.csv", table.name), |out| csv::write(table, out));
    tables.iter().try_for_each(stage).and_then(|()| segments.map_or(Ok(()), stage))
}

/// The lists that go to a spreadsheet besides the segments.
fn list_tables(screening: &Screening) -> Vec<OutputLayer<'_>> {
    let lists = screening.listings().map(|listing| table::lists::ranked(screening, listing));
    lists.chain(screening.assessment.roads.owners.has_others().then(|| table::referrals(screening))).collect()
}
