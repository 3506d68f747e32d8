//! Cuts a network into study sites, and lists them as the table that a study reads.

use std::ops::{Range, RangeInclusive};

use super::treated::Mark;
use crate::{
    base::{
        attribute::Attribute,
        error::{Error, Result},
        numeric::rounded,
        severity::Severity,
    },
    evaluate::{
        before_after::sites::{GROUP, Group, INSTALL_YEAR, LENGTH, SITE, YEAR},
        table::Table,
    },
    join::{barriers::Side, crashes::Crash},
    score::{
        Screening,
        prediction::{local::is_drawn, variables::Variable},
    },
    stats::frame::{Column, Frame},
};

/// Sites are about as long as the median treated stretch, within these limits.
const SITE_MI: RangeInclusive<f64> = 0.25..=2.0;
/// A reference site's traffic is within this factor of some studied site's.
const TRAFFIC_FACTOR: f64 = 2.0;
const MOST_REFERENCE_SITES: usize = 50_000;
const CURVATURE: &str = "curvature";
/// A term costs the study each site that lacks it, and curvature is not worth more than a tenth of them.
const LEAST_CURVATURE_SHARE: f64 = 0.9;

struct Site {
    segments: Range<usize>,
    group: Group,
    install_year: u16,
}

pub struct Sites<'s> {
    screening: &'s Screening,
    sites: Vec<Site>,
    /// Whether every like road is among them, so that together they are the whole population.
    pub is_complete: bool,
}

impl<'s> Sites<'s> {
    /// `marks` is empty where no layer of stretches was given.
    pub fn cut(screening: &'s Screening, marks: &[Mark], site_mi: Option<f64>) -> Result<Self> {
        let mark = |segment| {
            screening
                .score(segment)
                .map_or(Mark::Unusable, |_| marks.get(segment).copied().unwrap_or(Mark::Untreated))
        };
        let mut stretches: Vec<Site> = Vec::new();
        for run in &screening.network.runs {
            for segment in run.segments.clone() {
                let (group, install_year) = match mark(segment) {
                    Mark::Untreated => (Group::Reference, 0),
                    Mark::In(group, year) => (group, year),
                    Mark::Unusable => continue,
                };
                match stretches.last_mut() {
                    Some(last) if segment > run.segments.start && mark(segment - 1) == mark(segment) => {
                        last.segments.end += 1
                    }
                    _ => stretches.push(Site { segments: segment..segment + 1, group, install_year }),
                }
            }
        }
        let mut lengths: Vec<usize> = stretches
            .iter()
            .filter(|site| site.group == Group::Treated)
            .map(|site| site.segments.len())
            .collect();
        if lengths.is_empty() && !marks.is_empty() {
            return Err(Error::failed(
                "no treated stretch that can be studied lies on a road with a traffic count",
            )
            .remedy("check the stretches' routes, mileposts and install years; --field maps their columns"));
        }
        lengths.sort_unstable();
        let segment_mi = screening.project.settings.study.segment_mi;
        let median_mi = lengths.get(lengths.len() / 2).map_or(0.0, |&count| count as f64 * segment_mi);
        let size = site_mi.unwrap_or(median_mi.clamp(*SITE_MI.start(), *SITE_MI.end())) / segment_mi;
        let pieces = |Site { segments, group, install_year }: Site| {
            let count = ((segments.len() as f64 / size).round() as usize).clamp(1, segments.len());
            let cut = move |piece: usize| segments.start + segments.len() * piece / count;
            (0..count).map(move |piece| Site { segments: cut(piece)..cut(piece + 1), group, install_year })
        };
        let mut sites =
            Self { screening, sites: stretches.into_iter().flat_map(pieces).collect(), is_complete: true };
        sites.keep_like_references();
        Ok(sites)
    }

    fn keep_like_references(&mut self) {
        let screening = self.screening;
        let aadt = |segment| Some(screening.roadway.value(Attribute::Aadt, segment));
        let traffic = |site: &Site| screening.mean(site.segments.clone(), aadt).unwrap_or(f64::NAN);
        let studied = || self.sites.iter().filter(|site| site.group != Group::Reference).map(traffic);
        let (least, most) =
            (studied().reduce(f64::min).unwrap_or(0.0), studied().reduce(f64::max).unwrap_or(f64::MAX));
        let like = least / TRAFFIC_FACTOR..=most * TRAFFIC_FACTOR;
        self.sites.retain(|site| like.contains(&traffic(site)));
        let share = MOST_REFERENCE_SITES as f64 / self.sites.len() as f64;
        self.sites.retain(|site| site.group != Group::Reference || is_drawn(site.segments.start, share));
        self.is_complete = share >= 1.0;
    }

    /// Traffic and curvature, where they were measured and sites differ in them.
    pub fn usual_terms(table: &Table) -> Vec<String> {
        let varies = |name: &str, least_share: f64| {
            let values = table.numbers(name).unwrap_or_default();
            let known: Vec<f64> = values.iter().copied().filter(|value| !value.is_nan()).collect();
            known.len() as f64 >= least_share * values.len() as f64
                && known.iter().any(|value| (value - known[0]).abs() > 1e-3)
        };
        let terms = [("aadt", "ln(aadt)", 0.0), (CURVATURE, CURVATURE, LEAST_CURVATURE_SHARE)];
        terms.into_iter().filter(|term| varies(term.0, term.2)).map(|term| term.1.into()).collect()
    }

    /// A row for each site and year.
    pub fn by_year(&self, origin: &str, [first, last]: [u16; 2]) -> Table {
        let rows: Vec<_> =
            self.sites.iter().flat_map(|site| (first..=last).map(move |year| (site, year..=year))).collect();
        let mut table = self.table(origin, &rows);
        table.set(Column::computed(YEAR, rows.iter().map(|row| f64::from(*row.1.start())).collect()));
        table.set(Column::computed(
            INSTALL_YEAR,
            rows.iter().map(|row| f64::from(row.0.install_year)).collect(),
        ));
        table
    }

    /// A row for each site, over the years in which every treatment was in place.
    pub fn after_installing(&self, origin: &str, [first, last]: [u16; 2]) -> Result<Table> {
        let latest = self.sites.iter().map(|site| site.install_year).max().unwrap_or(0);
        if latest >= last {
            return Err(Error::failed(format!(
                "a stretch was treated in {latest}, and the crashes end in {last}"
            ))
            .remedy("leave the latest stretches out of the layer, or add later crashes"));
        }
        let years = first.max(latest + 1)..=last;
        let mut table =
            self.table(origin, &self.sites.iter().map(|site| (site, years.clone())).collect::<Vec<_>>());
        table.set(Column::computed("years", vec![years.len() as f64; self.sites.len()]));
        Ok(table)
    }

    fn table(&self, origin: &str, rows: &[(&Site, RangeInclusive<u16>)]) -> Table {
        let (screening, network) = (self.screening, &self.screening.network);
        let of_site = |name: &str, value: &dyn Fn(&Site) -> f64| {
            // Rounding noise would make equal values into different categories.
            Column::computed(name, rows.iter().map(|row| rounded(value(row.0), 4)).collect())
        };
        let text = |name: &str, value: &dyn Fn(&Site) -> String| Column {
            texts: rows.iter().map(|row| value(row.0)).collect(),
            ..of_site(name, &|_| f64::NAN)
        };
        let count = |name: &str, is_counted: &dyn Fn(&Crash) -> bool| {
            let of_row = |(site, years): &(&Site, RangeInclusive<u16>)| {
                let crashes = screening.crashes.on(site.segments.clone());
                crashes
                    .filter(|crash| (crash.year == 0 || years.contains(&crash.year)) && is_counted(crash))
                    .count() as f64
            };
            Column::computed(name, rows.iter().map(of_row).collect())
        };
        let mean = |site: &Site, value: &dyn Fn(usize) -> Option<f64>| {
            screening.mean(site.segments.clone(), value).unwrap_or(f64::NAN)
        };
        let mut columns = vec![
            text(SITE, &|site| network.segment_id(site.segments.start)),
            text(GROUP, &|site| site.group.name().into()),
            of_site(LENGTH, &|site| {
                network.segments[site.segments.clone()].iter().map(|segment| segment.length_mi()).sum()
            }),
            of_site(CURVATURE, &|site| {
                mean(site, &|at| screening.roadway.measured(Attribute::CurveDegree, at).map(f64::ln_1p))
            }),
            of_site("near_intersection", &|site| {
                mean(site, &|at| Some(f64::from(screening.roadway.near_intersection[at])))
            }),
            of_site("barrier_offset_ft", &|site| mean(site, &|at| nearest_barrier_ft(screening, at))),
            count("crashes", &|_| true),
        ];
        for variable in Variable::all() {
            if let Variable::Measured(attribute) = variable {
                columns.push(of_site(attribute.name(), &|site| {
                    mean(site, &|at| screening.roadway.measured(attribute, at))
                }));
            }
        }
        if screening.crashes.has_severity {
            for severity in [Severity::K, Severity::A, Severity::B, Severity::C] {
                let name = format!("crashes_{}", severity.letter().to_lowercase());
                columns.push(count(&name, &|crash| crash.severity == Some(severity)));
            }
        }
        for (name, _) in screening.crashes.type_counts().filter(|(_, found)| *found > 0) {
            let Some(types) = screening.crashes.type_named(name) else { continue };
            columns.push(count(&format!("crashes_{name}"), &|crash| crash.types.meets(types)));
        }
        // What has a default keeps its column, blank, for the agency to fill in.
        let has_default = |name: &str| {
            let mut attributes = Variable::all().filter_map(Variable::attribute);
            name == CURVATURE
                || attributes.any(|at| at.name() == name && !screening.roadway.default_value(at).is_nan())
        };
        columns.retain(|column| {
            !column.texts.is_empty()
                || has_default(&column.name)
                || column.numbers.iter().any(|number| !number.is_nan())
        });
        // Numbered as in a saved table, below its header.
        Table::new(origin.into(), Frame { columns }, (2..).take(rows.len()).collect())
    }
}

/// The offset of the nearer barrier, of those that line most of the segment.
fn nearest_barrier_ft(screening: &Screening, segment: usize) -> Option<f64> {
    let sides =
        [Side::Left, Side::Right].into_iter().filter_map(|side| screening.barriers.shielding(segment, side));
    sides.filter(|found| found.share >= 0.5).map(|found| f64::from(found.offset_ft)).reduce(f64::min)
}
