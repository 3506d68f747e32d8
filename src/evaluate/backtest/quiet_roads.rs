//! The later crashes of roads that are known to be quiet, apart from those that would flatter a ranking.
//!
//! A busy road that passes for a quiet one has many later crashes, and so has the mouth of a side road on a highway.

use serde::Serialize;

use crate::base::attribute::Origin;
use crate::base::id::{ById, SegmentId, Segments};
use crate::join::crashes::Crash;
use crate::model::spill_over::busy_leg;
use crate::model::{Assessment, Status};
use crate::rank::Screening;

#[derive(Serialize)]
pub struct QuietRoads {
    pub ranked: Split,
    /// The first hot spots' ranked road.
    pub hotspots: Split,
    /// The road that is `likely_busy`.
    pub set_aside: Group,
    /// Sentences on what these figures cannot show.
    pub cannot_know: Vec<String>,
}

#[derive(Default, Serialize)]
pub struct Split {
    /// Road that a count shows to be quiet.
    pub counted: Group,
    /// Road whose traffic is estimated or assumed.
    pub uncounted: Group,
    /// Later crashes at intersections with busy roads. Neither group holds them.
    pub spill_over: u32,
}

#[derive(Default, Serialize)]
pub struct Group {
    pub miles: f64,
    pub later_crashes: u32,
    /// For hot spots: their later crashes a mile, over those of the same group of ranked roads.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub times_average: Option<f64>,
}

impl Group {
    fn compare_with(&mut self, all: &Self) {
        let density = |group: &Self| f64::from(group.later_crashes) / group.miles;
        self.times_average = Some(density(self) / density(all)).filter(|times| times.is_finite());
    }
}

/// A segment's later crashes.
#[derive(Clone, Copy, Default)]
struct Record {
    own: u32,
    spill_over: u32,
}

/// `hot` are the segments of the first hot spots.
pub fn test(screening: &Screening, later: &[Crash], hot: impl Iterator<Item = SegmentId>) -> QuietRoads {
    let a @ Assessment { roads, scores, .. } = &screening.assessment;
    let records = records(a, later);
    let ranked = split(a, &records, scores.ranked());
    let mut hotspots = split(a, &records, hot.filter(|&at| scores.is_ranked(at)));
    hotspots.counted.compare_with(&ranked.counted);
    hotspots.uncounted.compare_with(&ranked.uncounted);
    let likely_busy =
        roads.network.segments.ids().iter().filter(|&at| scores.status(at) == Status::LikelyBusy);
    let set_aside = split(a, &records, likely_busy).uncounted;
    QuietRoads { cannot_know: cannot_know(&ranked, &set_aside), ranked, hotspots, set_aside }
}

fn records(Assessment { roads, scores, .. }: &Assessment, later: &[Crash]) -> ById<SegmentId, Record> {
    let mut records = ById::from(vec![Record::default(); roads.network.segments.len()]);
    for crash in later {
        let holder = roads.intersections.holding(&roads.network, crash);
        let is_spilled = holder.and_then(|id| busy_leg(roads, crash, id, |at| scores.class(at))).is_some();
        let record: &mut Record = &mut records[crash.segment];
        *if is_spilled { &mut record.spill_over } else { &mut record.own } += 1;
    }
    records
}

fn split(
    a: &Assessment,
    records: &ById<SegmentId, Record>,
    segments: impl Iterator<Item = SegmentId>,
) -> Split {
    let mut split = Split::default();
    for at in segments {
        let is_counted = a.roads.aadt_origin(Segments::one(at)).is_some_and(Origin::is_of_a_layer);
        let group = if is_counted { &mut split.counted } else { &mut split.uncounted };
        group.miles += a.roads.network.segments[at].length_mi();
        group.later_crashes += records[at].own;
        split.spill_over += records[at].spill_over;
    }
    split
}

fn cannot_know(ranked: &Split, set_aside: &Group) -> Vec<String> {
    let uncounted_pct = 100.0 * ranked.uncounted.miles / (ranked.counted.miles + ranked.uncounted.miles);
    let traffic = (ranked.uncounted.miles > 0.0).then(|| {
        format!(
            "Traffic is not counted on {uncounted_pct:.0}% of the ranked miles, so the backtest cannot know that they are low-volume. A busy road among them has many later crashes, and makes any ranking that names it look good."
        )
    });
    let aside = (set_aside.miles > 0.0)
        .then_some("It cannot know which of the roads that are set aside are low-volume and dangerous.");
    let always =
        "It cannot know of crashes that were not reported, or whether work at a site would prevent any.";
    traffic.into_iter().chain(aside.into_iter().chain([always]).map(String::from)).collect()
}
