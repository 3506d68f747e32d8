//! One intersection: which of its roads is the major one, their traffic, and its skew.

use crate::base::attribute::{Attribute::Aadt, Origin};
use crate::base::ground::{self, Feet, LonLat};
use crate::base::id::{RunId, SegmentId};
use crate::base::named::named_enum;
use crate::join::roadway::Roadway;
use crate::network::graph::junctions::{Junction, Leg};
use crate::network::{Network, Position};

/// As a cosine: two legs within 45° of a straight line can be one road.
const THROUGH: f64 = -0.707;

named_enum! {
    /// Where several points speak of one intersection, the first of these wins.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    pub enum Control {
        Roundabout = "roundabout",
        Signal = "signal",
        AllWayStop = "all_way_stop",
        /// On the minor road.
        Stop = "stop",
        Yield = "yield",
        None = "none",
    }
}

/// A leg's two-way AADT, its origin and its segment.
type Traffic = (f64, Origin, SegmentId);

pub struct Intersection {
    pub place: LonLat,
    /// Which holder of that place's ID it is, from 1.
    pub(super) holder: u32,
    /// A place on each leg, the major road's two first.
    pub legs: Vec<Position>,
    /// On the major road, at the intersection.
    pub segment: SegmentId,
    pub busiest: BusiestRoad,
    /// Degrees off square. `None` on a roundabout.
    pub skew_deg: Option<f64>,
    /// Two-way, on the road's busiest leg. The major road is the one that goes through, so a side road may carry more.
    pub aadt_major: Option<f64>,
    pub aadt_minor: Option<f64>,
    /// The segments that give those two.
    pub aadt_segments: [Option<SegmentId>; 2],
    /// The less sure of the two.
    pub aadt_origin: Option<Origin>,
    pub control: Option<Control>,
    pub lit: Option<bool>,
}

/// An intersection's major road, or a side road that carries more.
pub struct BusiestRoad {
    /// Where one of its legs leaves the intersection, and how far that leg goes on along the run, either way.
    pub start: Position,
    onward_ft: f64,
    /// Of all its legs, with both carriageways.
    pub runs: Vec<RunId>,
}

impl BusiestRoad {
    fn of<'l>(legs: impl Iterator<Item = &'l Leg> + Clone) -> Self {
        let last = legs.clone().max_by(|a, b| a.start.order(&b.start));
        let [start, way] = last.map_or_else(Default::default, |leg| [leg.start, leg.ways[0]]);
        Self {
            start,
            onward_ft: if way.run == start.run { way.along_ft - start.along_ft } else { 0.0 },
            runs: legs.flat_map(|leg| leg.ways.iter().chain([&leg.start])).map(|at| at.run).collect(),
        }
    }

    /// The place on it this far from the intersection.
    pub(super) fn at(&self, distance_ft: f64) -> Position {
        let step_ft = distance_ft.min(self.onward_ft.abs()).copysign(self.onward_ft);
        Position { along_ft: self.start.along_ft + step_ft, ..self.start }
    }
}

impl Intersection {
    pub(super) fn of(junction: &Junction, network: &Network, roadway: &Roadway) -> Self {
        let traffic = |leg: &Leg| {
            let segments = leg.ways.iter().map(|&way| network.segment_at(way));
            let two_way = segments
                .map(|at| (roadway.value(Aadt, at) * network.carriageways(at), roadway.origin(Aadt, at), at));
            two_way.filter(|(aadt, ..)| !aadt.is_nan()).max_by(|a, b| a.0.total_cmp(&b.0))
        };
        let mut legs: Vec<_> = junction.legs.iter().map(|leg| (leg, traffic(leg))).collect();
        let aadt = |leg: usize| legs[leg].1.map_or(0.0, |(aadt, ..)| aadt);
        let bend = |[a, b]: [usize; 2]| ground::dot(legs[a].0.direction, legs[b].0.direction);
        // The busiest road that goes through, or else the straightest.
        let worth = |pair: [usize; 2]| {
            (if bend(pair) <= THROUGH { aadt(pair[0]) + aadt(pair[1]) } else { -1.0 }, -bend(pair))
        };
        let pairs = (0..legs.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let [first, second] =
            pairs.reduce(|best, pair| if worth(pair) > worth(best) { pair } else { best }).unwrap_or([0, 1]);
        legs.swap(0, first);
        legs.swap(1, second);

        let busiest = |legs: &[(&Leg, Option<Traffic>)]| {
            legs.iter().filter_map(|leg| leg.1).max_by(|a, b| a.0.total_cmp(&b.0))
        };
        let (major, minor) = legs.split_at(legs.len().min(3) - 1);
        let traffics = [busiest(major), busiest(minor)];
        let busiest_legs = match traffics {
            [Some(through), Some(side)] if side.0 > through.0 => {
                let is_as_busy = |(aadt, origin, _): Traffic| (aadt, origin) == (side.0, side.1);
                let place = minor.iter().position(|leg| leg.1.is_some_and(is_as_busy)).unwrap_or(0);
                &minor[place..=place]
            }
            _ => major,
        };
        let [aadt_major, aadt_minor] = traffics.map(|traffic| Some(traffic?.0));
        let directions: Vec<Feet> = legs.iter().map(|leg| leg.0.direction).collect();
        Self {
            place: junction.place,
            holder: 1,
            legs: legs.iter().map(|leg| leg.0.ways[0]).collect(),
            segment: network.segment_at(legs[0].0.start).max(network.segment_at(legs[1].0.start)),
            busiest: BusiestRoad::of(busiest_legs.iter().map(|leg| leg.0)),
            skew_deg: (!junction.is_roundabout).then(|| skew_deg(&directions)),
            aadt_major,
            aadt_minor,
            aadt_segments: traffics.map(|traffic| Some(traffic?.2)),
            aadt_origin: traffics.iter().flatten().map(|traffic| traffic.1).max(),
            control: junction.is_roundabout.then_some(Control::Roundabout),
            lit: None,
        }
    }

    /// From its place alone, so that it outlasts changes to names, mileposts and other roads.
    pub fn id(&self) -> String {
        let repeat = if self.holder > 1 { format!("~{}", self.holder) } else { String::new() };
        format!("X{}{repeat}", ground::label(self.place))
    }
}

/// The mean over the minor legs, which follow the major road's two.
fn skew_deg(directions: &[Feet]) -> f64 {
    let axis = ground::unit([0, 1].map(|axis| directions[0][axis] - directions[1][axis]));
    let off_square = |&leg: &Feet| ground::dot(axis, leg).abs().min(1.0).asin().to_degrees();
    directions[2..].iter().map(off_square).sum::<f64>() / (directions.len() - 2) as f64
}
