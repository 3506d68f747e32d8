//! The hidden file from which the next run tells what changed, whatever formats were written.
//!
//! It holds a line of JSON, then for each route a line of JSON and 13 bytes a segment. Both writing
//! and reading go a route at a time.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, BufRead, BufReader, Read, Write},
    ops::Range,
    path::Path,
};

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use xxhash_rust::xxh3::xxh3_64;

use super::fingerprint::Fingerprint;
use crate::base::attribute::Attribute;
use crate::base::id::{SegmentId, Segments, SiteId};
use crate::base::numeric::rounded;
use crate::model::Assessment;
use crate::network::Route;
use crate::rank::Screening;
use crate::rank::fields::hotspots::peak;
use crate::rank::lists::List;
use crate::rank::spec::{ListSpec, Listing};
use crate::rank::whereabouts::Whereabouts;
use crate::sites::{Site, SiteKind};

pub const FILE_NAME: &str = ".roadrisk-state";
const VERSION: u32 = 1;
const RECORD_BYTES: usize = 13;
/// Curves and intersections are kept down to this rank, to tell where a rising one came from.
const KEPT_RANK: u32 = 2000;
/// They are listed as changes down to this one.
pub const LISTED_RANK: u32 = 100;

#[derive(Serialize, Deserialize)]
pub struct Header {
    version: u32,
    pub fingerprint: Fingerprint,
    pub years: Option<[u16; 2]>,
    routes: usize,
    /// The names of the lists that its routes hold.
    #[serde(default)]
    lists: Vec<String>,
    /// Earlier releases kept no lists, or else those of [`UNNAMED_LISTS`].
    #[serde(default, skip_serializing)]
    has_lists: bool,
}

/// The lists that releases up to 0.3 stored by position.
const UNNAMED_LISTS: [List; 3] = [List::Intersections, List::Curves, List::HighInjury];

impl Header {
    pub fn holds(&self, list: List) -> bool {
        self.lists.iter().any(|name| name == list.name()) || self.has_lists && UNNAMED_LISTS.contains(&list)
    }
}

#[derive(Serialize, Deserialize)]
pub struct RouteState {
    pub id: String,
    pub hotspots: Vec<Spot>,
    /// By the list's name. One without a site on this route is left out.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    sites: BTreeMap<String, Vec<Spot>>,
    #[serde(default, rename = "lists", skip_serializing)]
    unnamed_lists: Vec<Vec<Spot>>,
    segment_count: usize,
    #[serde(skip)]
    pub segments: Vec<Record>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Spot {
    pub rank: u32,
    /// Counted from the route's first segment.
    pub segments: Range<usize>,
    pub mileposts: [f64; 2],
    /// A hot spot's peak index, or a listed site's expected crashes.
    pub peak: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub point: Option<Point>,
    /// Releases up to 0.5 stored none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub whereabouts: Option<Whereabouts>,
}

/// What a curve or an intersection has besides its segments.
#[derive(Clone, Serialize, Deserialize)]
pub struct Point {
    pub id: String,
    pub crashes: usize,
    pub aadt: [Option<u32>; 2],
}

#[derive(Clone, Copy)]
pub struct Record {
    pub from_milli: i32,
    /// 0 unless ranked.
    pub tier: u8,
    pub crashes: u16,
    /// A hash of its AADT and truck share.
    pub traffic: u16,
    /// These two are in ten-thousandths.
    pub x_geometry: u16,
    pub cri: u16,
}

impl Record {
    fn of(screening: &Screening, segment: SegmentId) -> Self {
        let Assessment { roads, scores, .. } = &screening.assessment;
        let score = scores.get(segment).copied().unwrap_or_default();
        let traffic = [Attribute::Aadt, Attribute::TruckPct].map(|attribute| {
            let tenths = (roads.roadway.value(attribute, segment) * 10.0 + 0.5) as u32;
            tenths.to_le_bytes()
        });
        Self {
            from_milli: roads.network.segments[segment].from_milli,
            tier: screening.segments.tier_at(segment).unwrap_or(0),
            crashes: roads.crashes.rows_on(Segments::one(segment)).len() as u16,
            traffic: xxh3_64(traffic.as_flattened()) as u16,
            x_geometry: score.x_geometry.0,
            cri: score.cri.0,
        }
    }

    fn to_bytes(self) -> [u8; RECORD_BYTES] {
        let mut bytes = [self.tier; RECORD_BYTES];
        let figures = [self.crashes, self.traffic, self.x_geometry, self.cri];
        bytes[1..5].copy_from_slice(&self.from_milli.to_le_bytes());
        bytes[5..].copy_from_slice(figures.map(u16::to_le_bytes).as_flattened());
        bytes
    }

    fn from_bytes(bytes: &[u8; RECORD_BYTES]) -> Self {
        let [crashes, traffic, x_geometry, cri] =
            [5, 7, 9, 11].map(|at| u16::from_le_bytes([bytes[at], bytes[at + 1]]));
        let from_milli = i32::from_le_bytes([bytes[1], bytes[2], bytes[3], bytes[4]]);
        Self { from_milli, tier: bytes[0], crashes, traffic, x_geometry, cri }
    }
}

impl Spot {
    /// `route` is the first segment of the site's route.
    fn of(a: &Assessment, spec: &ListSpec, site: Site, rank: u32, peak: f64, route: SegmentId) -> Self {
        let whereabouts = Some(spec.whereabouts(a, site, rank <= LISTED_RANK));
        let segments = site.first() - route..site.segments.end - route;
        Self { rank, segments, mileposts: site.mileposts(&a.roads.network), peak, point: None, whereabouts }
    }

    /// `None` for a site that is ranked too low to keep.
    fn listed(
        a: &Assessment,
        Listing { spec, ranked }: Listing,
        id: SiteId,
        route: SegmentId,
    ) -> Option<Self> {
        let site = ranked.sites.get(id);
        let rank = ranked.rank(id).filter(|&rank| rank <= KEPT_RANK || !spec.has_lasting_ids)?;
        let found = (ranked.sites.kind == SiteKind::Intersection).then(|| &a.roads.intersections.all[id]);
        let aadt = found.map_or([None; 2], |found| [found.aadt_major, found.aadt_minor]);
        let point = spec.has_lasting_ids.then(|| Point {
            id: (spec.id)(a, site),
            crashes: (spec.crash_rows)(a, site).len(),
            aadt: aadt.map(|aadt| Some(aadt?.round() as u32)),
        });
        let expected = rounded((spec.expected)(a, site)?, 6);
        Some(Self { point, ..Self::of(a, spec, site, rank, expected, route) })
    }
}

impl RouteState {
    pub fn of(screening: &Screening, route: &Route) -> Self {
        let Screening { assessment: a, hotspots, .. } = screening;
        let (spec, segments) = (screening.hotspot_listing().spec, a.roads.network.segments_of(route));
        let hotspot = |site: Site| {
            Spot::of(a, spec, site, hotspots.rank(site.id).unwrap_or(0), peak(a, site), segments.start)
        };
        let mut sites = BTreeMap::new();
        for listing in List::ALL.map(|list| screening.listing(list)) {
            let on_route = listing.ranked.sites.on(segments).iter();
            let spots: Vec<Spot> =
                on_route.filter_map(|id| Spot::listed(a, listing, id, segments.start)).collect();
            sites.extend((!spots.is_empty()).then(|| (listing.spec.name.to_owned(), spots)));
        }
        Self {
            hotspots: hotspots.sites.on(segments).iter().map(|id| hotspot(hotspots.sites.get(id))).collect(),
            sites,
            segment_count: segments.len(),
            segments: segments.iter().map(|segment| Record::of(screening, segment)).collect(),
            ..Self::absent(&route.id)
        }
    }

    pub fn sites_of(&self, list: List) -> &[Spot] {
        self.sites.get(list.name()).map_or(&[], Vec::as_slice)
    }

    /// A route that one of two runs lacks.
    pub fn absent(id: &str) -> Self {
        Self {
            id: id.into(),
            hotspots: Vec::new(),
            sites: BTreeMap::new(),
            unnamed_lists: Vec::new(),
            segment_count: 0,
            segments: Vec::new(),
        }
    }
}

pub fn write(out: &mut dyn Write, screening: &Screening, fingerprint: &Fingerprint) -> io::Result<()> {
    let roads = &screening.assessment.roads;
    let (routes, years) = (&roads.network.routes, roads.crashes.years);
    let header = Header {
        version: VERSION,
        fingerprint: fingerprint.clone(),
        years,
        routes: routes.len(),
        lists: List::NAMES.map(String::from).into(),
        has_lists: false,
    };
    write_line(out, &header)?;
    routes.iter().try_for_each(|route| {
        let state = RouteState::of(screening, route);
        write_line(out, &state)?;
        let records: Vec<_> = state.segments.into_iter().map(Record::to_bytes).collect();
        out.write_all(records.as_flattened())
    })
}

fn write_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    out.write_all((serde_json::to_string(value)? + "\n").as_bytes())
}

/// The last run's state. Whatever is missing, damaged or of another version reads as `None`.
pub struct LastRun {
    pub header: Header,
    file: BufReader<File>,
}

impl LastRun {
    pub fn open(path: &Path) -> Option<Self> {
        let mut file = BufReader::with_capacity(1 << 18, File::open(path).ok()?);
        let header = read_line::<Header>(&mut file).filter(|header| header.version == VERSION)?;
        Some(Self { header, file })
    }

    pub fn routes(mut self) -> impl Iterator<Item = Option<RouteState>> {
        let mut bytes = Vec::new();
        (0..self.header.routes).map(move |_| {
            let mut route: RouteState = read_line(&mut self.file)?;
            let names = UNNAMED_LISTS.map(|list| list.name().to_owned());
            route.sites.extend(names.into_iter().zip(route.unnamed_lists.drain(..)));
            bytes.clear();
            let length = route.segment_count.checked_mul(RECORD_BYTES)?;
            self.file.by_ref().take(length as u64).read_to_end(&mut bytes).ok()?;
            route.segments = bytes.as_chunks().0.iter().map(Record::from_bytes).collect();
            let has_its_spots = route
                .sites
                .values()
                .flatten()
                .chain(&route.hotspots)
                .all(|spot| route.segments.get(spot.segments.clone()).is_some());
            (bytes.len() == length && has_its_spots).then_some(route)
        })
    }
}

fn read_line<T: DeserializeOwned>(file: &mut impl BufRead) -> Option<T> {
    let mut line = String::new();
    file.read_line(&mut line).ok()?;
    serde_json::from_str(&line).ok()
}
