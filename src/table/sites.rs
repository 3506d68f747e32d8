//! The layer of segments: their own fields, and those that come from the rankings.

use super::output_layer::{GeometryKind, OutputLayer};
use crate::base::field::{Field, Kind::Integer, field};
use crate::rank::lists::List;
use crate::rank::{Screening, SiteField, fields};
use crate::sites::Site;

/// A field, and the name of the one that it goes before.
pub(super) type Placing = (&'static str, Field<Screening, Site>);

#[rustfmt::skip]
static SEGMENTS: &[Placing] = &[
    ("status", field("rank", Integer, "Rank", "1 is the highest risk. Null unless ranked",
        |s, i| s.segments.rank(i.id).into())),
    ("status", field("tier", Integer, "Tier", "1 to 5: the top 1, 5, 10 and 25% of ranked miles, and the rest",
        |s, i| s.segments.tier_at(i.first()).into())),
    ("predicted", field("hotspot", Integer, "Hot spot", "The rank of the hot spot that it belongs to",
        |s, i| s.hotspots.rank_at(i.first()).into())),
    ("risk_factors", field("high_injury", Integer, "High-injury corridor", "The rank of its corridor on the high-injury network",
        |s, i| s.list(List::HighInjury).rank_at(i.first()).into())),
];

fn layer<'s>(
    mut layer: OutputLayer<'s>,
    screening: &'s Screening,
    own: &[&'static SiteField],
    site: impl Fn(usize) -> Site + Clone + Send + Sync + 's,
) -> OutputLayer<'s> {
    let before = |name| SEGMENTS.iter().filter(move |placing| placing.0 == name).map(|placing| &placing.1);
    for &own_field in own {
        layer = layer.with(before(own_field.spec.name), screening, site.clone()).with(
            [own_field],
            &screening.assessment,
            site.clone(),
        );
    }
    let line =
        move |row, vertices: &mut _| screening.assessment.roads.network.line_of(site(row).segments, vertices);
    layer.drawn(GeometryKind::Line, line)
}

/// `count` segments, each chosen by its row.
pub fn segments<'s>(
    screening: &'s Screening,
    count: usize,
    site: impl Fn(usize) -> Site + Copy + Send + Sync + 's,
) -> OutputLayer<'s> {
    layer(OutputLayer::new("segments", count), screening, &screening.segments.fields, site)
}

pub(super) fn segment_field_names() -> impl Iterator<Item = &'static str> {
    let of_rankings = SEGMENTS.iter().map(|placing| placing.1.spec.name);
    of_rankings.chain(fields::of_segments().map(|own_field| own_field.spec.name))
}

/// The written segments for a spreadsheet, which has no geometry to tell where they are.
pub fn with_coordinates<'s>(screening: &'s Screening, fields: Option<&[&str]>) -> OutputLayer<'s> {
    static PLACE: [SiteField; 2] = [fields::shared::LATITUDE, fields::shared::LONGITUDE];
    let wanted = PLACE.iter().filter(|_| fields.is_none());
    written_segments(screening, fields).with(wanted, &screening.assessment, |row| screening.segments.at(row))
}

/// In rank order, as far down as `output.top`, and with these fields or else all.
pub(super) fn written_segments<'s>(screening: &'s Screening, fields: Option<&[&str]>) -> OutputLayer<'s> {
    let (ranked, top) = (&screening.segments, screening.assessment.config.settings.output.top);
    let (count, site) = (ranked.sites.len().min(top.unwrap_or(usize::MAX)), |row| ranked.at(row));
    // A field that is asked for is written even where this network has no value for it.
    let every: Vec<&SiteField> = fields::of_segments().collect();
    let chosen = |fields| layer(OutputLayer::new("segments", count), screening, &every, site).keeping(fields);
    fields.map_or_else(|| segments(screening, count, site), chosen).scattered(move |row| site(row).first())
}
