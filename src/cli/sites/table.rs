//! The columns of `sites.csv`.

use std::io::Write;

use super::uniform::{ATTRIBUTES, Site, is_divided, is_shielded};
use crate::{
    base::{attribute::Attribute, severity::Severity},
    join::{barriers::Side, crashes::Crash},
    score::{Screening, cable::CableSegment},
    write::spreadsheet::inert,
};

const SEVERITIES: [(&str, Severity); 5] =
    [("k", Severity::K), ("a", Severity::A), ("b", Severity::B), ("c", Severity::C), ("o", Severity::O)];

/// A column's name, and which crashes it counts.
type Count = (String, Box<dyn Fn(&Crash) -> bool>);
/// A column's name, and its text in one row.
type Cell = (&'static str, String);

/// `traffic` holds each site's AADT for each year.
pub fn write(
    screening: &Screening,
    sites: &[Site],
    [first, _]: [u16; 2],
    traffic: &[Vec<f64>],
    out: impl Write,
) -> csv::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let counts = counts(screening);
    for (index, site) in sites.iter().enumerate() {
        let [place, road] = [place(screening, site), road(screening, site)];
        for (year, aadts) in (first..).zip(traffic) {
            let yearly = [("year", year.to_string()), ("aadt", number(Some(aadts[index]), 1))];
            let cable = cable(screening, site, year);
            let cells = place.iter().chain(&yearly).chain(&road).chain(&cable);
            if (index, year) == (0, first) {
                writer.write_record(
                    cells.clone().map(|cell| cell.0).chain(counts.iter().map(|count| &*count.0)),
                )?;
            }
            cells.into_iter().try_for_each(|cell| writer.write_field(&cell.1))?;
            let crashes = screening.crashes.on(site.segments.clone()).filter(|crash| crash.year == year);
            writer.write_record(
                counts.iter().map(|count| crashes.clone().filter(|crash| count.1(crash)).count().to_string()),
            )?;
        }
    }
    Ok(writer.flush()?)
}

fn counts(screening: &Screening) -> Vec<Count> {
    let crashes = &screening.crashes;
    let mut counts: Vec<Count> = vec![("crashes".into(), Box::new(|_| true))];
    for (letter, severity) in SEVERITIES.into_iter().filter(|_| crashes.has_severity) {
        counts.push((format!("crashes_{letter}"), Box::new(move |crash| crash.severity == Some(severity))));
    }
    for (name, types) in crashes.type_counts().filter_map(|(name, _)| Some((name, crashes.type_named(name)?)))
    {
        counts.push((format!("crashes_{name}"), Box::new(move |crash| crash.types.meets(types))));
    }
    counts
}

fn number(value: Option<f64>, decimals: usize) -> String {
    value.filter(|value| value.is_finite()).map_or(String::new(), |value| format!("{value:.decimals$}"))
}

fn one_or_zero(flag: Option<bool>) -> String {
    flag.map_or(String::new(), |flag| u8::from(flag).to_string())
}

fn place(screening: &Screening, site: &Site) -> Vec<Cell> {
    let (network, first) = (&screening.network, site.segments.start);
    vec![
        ("site_id", inert(&network.segment_id(first)).into()),
        ("route", inert(screening.route_id(first)).into()),
        ("from_mp", number(Some(network.segments[first].start_mp()), 3)),
        ("to_mp", number(Some(network.segments[site.segments.end - 1].end_mp()), 3)),
        ("length_mi", number(Some(site.length_mi), 4)),
    ]
}

fn road(screening: &Screening, site: &Site) -> Vec<Cell> {
    let first = site.segments.start;
    let text = |field| (field, inert(screening.road_text(field, first).unwrap_or_default()).into());
    let measured = ATTRIBUTES.map(|(attribute, _)| {
        let by_cable =
            |segment| screening.cable.on(segment).filter(|_| attribute == Attribute::MedianWidthFt);
        let value = |segment| {
            by_cable(segment)
                .map(CableSegment::median_width_ft)
                .or(screening.roadway.measured(attribute, segment))
        };
        (attribute.name(), number(screening.mean(site.segments.clone(), value), 2))
    });
    let categories = [
        text("surface"),
        text("class"),
        ("divided", one_or_zero(Some(is_divided(screening, first)))),
        ("intersection", one_or_zero(Some(screening.roadway.near_intersection[first]))),
        ("barrier_left", one_or_zero(is_shielded(screening, first, Side::Left))),
        ("barrier_right", one_or_zero(is_shielded(screening, first, Side::Right))),
    ];
    measured.into_iter().chain(categories).collect()
}

/// The cable counts as there from the year after it went in, or always where that is unknown.
fn cable(screening: &Screening, site: &Site, year: u16) -> [Cell; 5] {
    let cable = screening.cable.on(site.segments.start);
    let install_year = cable.and_then(|cable| cable.install_year);
    let mean = |value: fn(&CableSegment) -> f64| {
        let mean = screening.mean(site.segments.clone(), |segment| screening.cable.on(segment).map(value));
        number(mean.filter(|_| install_year.is_none_or(|installed| year > installed)), 2)
    };
    let mut flags: Vec<&str> = site
        .segments
        .clone()
        .filter_map(|segment| screening.cable.on(segment))
        .flat_map(|cable| cable.flags.clone())
        .collect();
    flags.sort_unstable();
    flags.dedup();
    [
        ("group", if cable.is_some() { "treated" } else { "reference" }.into()),
        ("install_year", number(install_year.map(f64::from), 0)),
        ("offset_ft", mean(|cable| cable.offset_ft)),
        ("opposite_ft", mean(|cable| cable.opposite_ft)),
        ("cable_flags", flags.join(",")),
    ]
}
