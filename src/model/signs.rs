//! A curve's estimated advisory speed, and the signs that the MUTCD (11th edition, chapter 2C) suggests for it.

use rayon::prelude::*;

use crate::base::attribute::Attribute;
use crate::base::ground::FEET_PER_MILE;
use crate::base::id::{ById, Ids, SegmentId, SiteId};
use crate::base::road_type::{RoadClass, RoadKind};
use crate::join::Roads;
use crate::settings::curves::CurveSettings;
use crate::sites::curves::CurveSite;

/// From this speed, drivers accept less side friction.
const FAST_MPH: f64 = 35.0;
/// The Turn signs replace the Curve signs up to this advisory speed.
const TURN_MPH: f64 = 30.0;
pub const OPEN_ROAD_MPH: f64 = 45.0;
const RISKY_RADIUS_FT: f64 = 1200.0;
const HAIRPIN_DEG: f64 = 135.0;
/// Curves that are nearer than this share one sign.
const SERIES_FT: f64 = 600.0;
/// Signs may be left out at this limit, and are optional under this traffic.
const UNSIGNED_MPH: f64 = 20.0;
const OPTIONAL_AADT: f64 = 1000.0;
/// The spacing of chevrons, under each radius.
const CHEVRONS_FT: [(f64, u8); 4] = [(200.0, 40), (400.0, 80), (700.0, 120), (1250.0, 160)];
const WIDEST_CHEVRONS_FT: u8 = 200;

/// An unhurried driver's, in feet a second squared. It is assumed.
const ACCELERATION: f64 = 3.0;

/// The speed that a driver reaches who starts at one end of a segment's road and stops at the other.
pub fn attainable_mph(roads: &Roads, at: SegmentId) -> f64 {
    let feet_a_second = (ACCELERATION * roads.network.run_of(at).path.length_ft()).sqrt();
    let is_freeway = matches!(roads.network.types[at].kind, RoadKind::Freeway | RoadKind::Ramp);
    if is_freeway { f64::INFINITY } else { feet_a_second * 3600.0 / FEET_PER_MILE }
}

/// In multiples of 5 mph.
#[derive(Clone, Copy)]
pub struct Speeds {
    pub approach_mph: f64,
    /// Never above the approach speed.
    pub advisory_mph: f64,
}

impl Speeds {
    pub fn new(approach_mph: f64, radius_ft: f64, settings: &CurveSettings) -> Self {
        let approach_mph = (approach_mph / 5.0).round().max(1.0) * 5.0;
        let speed = |friction: f64| (15.0 * radius_ft * (settings.superelevation + friction)).sqrt();
        let comfortable = match speed(settings.side_friction) {
            fast if fast >= FAST_MPH => fast,
            _ => speed(settings.side_friction_slow).min(FAST_MPH - 1.0),
        };
        Self { approach_mph, advisory_mph: ((comfortable / 5.0).floor() * 5.0).clamp(5.0, approach_mph) }
    }

    /// From a segment's speed limit, or else the one assumed for its kind of road.
    pub fn on(roads: &Roads, at: SegmentId, radius_ft: f64, settings: &CurveSettings) -> Self {
        let usual = || match roads.network.types[at].kind {
            RoadKind::Street | RoadKind::Access | RoadKind::Roundabout => settings.street_mph,
            _ if roads.is_in_town(at) => settings.town_mph,
            _ if roads.is_paved(at) == Some(false) => settings.unpaved_mph,
            _ => settings.road_mph,
        };
        let assumed = || usual().min(attainable_mph(roads, at).max(settings.street_mph));
        Self::new(
            roads.roadway.measured(Attribute::SpeedMph, at).unwrap_or_else(assumed),
            radius_ft,
            settings,
        )
    }

    /// One for each curve.
    pub fn of_curves(roads: &Roads, settings: &CurveSettings) -> ById<SiteId, Self> {
        let of_curve = |curve_site: CurveSite| {
            Self::on(roads, curve_site.middle(), curve_site.curve.radius_ft, settings)
        };
        let curves = Ids::new(0..roads.curves.0.len()).par_iter().map(|id| CurveSite::new(roads, id));
        curves.map(of_curve).collect::<Vec<_>>().into()
    }

    /// By how much a driver must slow.
    pub fn slowing_mph(self) -> f64 {
        self.approach_mph - self.advisory_mph
    }
}

#[derive(Clone, Copy)]
pub struct Advice<'r> {
    curve_site: CurveSite<'r>,
    all_speeds: &'r ById<SiteId, Speeds>,
    pub speeds: Speeds,
}

impl<'r> Advice<'r> {
    pub fn new(curve_site: CurveSite<'r>, all_speeds: &'r ById<SiteId, Speeds>) -> Self {
        Self { curve_site, all_speeds, speeds: all_speeds[curve_site.site] }
    }

    pub fn is_speed_assumed(&self) -> bool {
        self.curve_site.roads.roadway.measured(Attribute::SpeedMph, self.curve_site.middle()).is_none()
    }

    /// Nobody need slow for it, and on an open road its radius is no risk factor either.
    pub fn is_gentle(&self) -> bool {
        self.speeds.slowing_mph() == 0.0
            && (self.speeds.approach_mph < OPEN_ROAD_MPH || self.curve_site.curve.radius_ft > RISKY_RADIUS_FT)
    }

    pub fn has_warning_sign(&self) -> bool {
        self.speeds.slowing_mph() >= 5.0 && self.speeds.approach_mph > UNSIGNED_MPH
    }

    pub fn has_plaque(&self) -> bool {
        self.has_warning_sign() && self.speeds.slowing_mph() >= 10.0
    }

    /// `None` where it needs no chevrons. A Hairpin Curve sign always has them.
    pub fn chevron_spacing_ft(&self) -> Option<u8> {
        let curve = self.curve_site.curve;
        let is_sharp = self.speeds.slowing_mph() >= 20.0 || curve.deflection_deg >= Some(HAIRPIN_DEG);
        let band = CHEVRONS_FT.iter().find(|band| curve.radius_ft < band.0);
        (self.has_warning_sign() && is_sharp).then_some(band.map_or(WIDEST_CHEVRONS_FT, |band| band.1))
    }

    /// In the order in which a driver meets them.
    pub fn signs(&self) -> Vec<String> {
        if !self.has_warning_sign() {
            return Vec::new();
        }
        let (sign, chevrons) = (self.warning_sign(), self.chevron_spacing_ft());
        let is_unpaved = self.curve_site.roads.is_paved(self.curve_site.middle()) == Some(false);
        if !self.has_plaque() && chevrons.is_none() && !is_unpaved {
            return vec![format!("{sign} or markings")];
        }
        let delineators = (self.speeds.slowing_mph() >= 15.0).then(|| "delineators".into());
        let guides = chevrons.map(|spacing_ft| format!("chevrons every {spacing_ft} ft")).or(delineators);
        let plaque = self.has_plaque().then(|| "advisory speed plaque".into());
        [sign.into()].into_iter().chain(plaque).chain(guides).collect()
    }

    fn warning_sign(&self) -> &'static str {
        let own = self.curve_site.curve;
        let series = |end: usize| {
            let signed =
                self.curve_site.beyond(end).take(2).map(|curve_site| Self::new(curve_site, self.all_speeds));
            signed.scan(self.curve_site, |last, next| {
                let is_close = std::mem::replace(last, next.curve_site).gap_ft(next.curve_site) < SERIES_FT;
                (is_close && next.speeds.slowing_mph() >= 5.0).then_some(next)
            })
        };
        let others: Vec<Self> = series(0).chain(series(1)).collect();
        match others[..] {
            _ if own.deflection_deg.is_none() => "Winding Road sign",
            _ if own.deflection_deg >= Some(HAIRPIN_DEG) => "Hairpin Curve sign",
            [_, _, ..] => "Winding Road sign",
            [other]
                if own.turns_left.is_some_and(|left| other.curve_site.curve.turns_left == Some(!left)) =>
            {
                if other.speeds.advisory_mph.min(self.speeds.advisory_mph) <= TURN_MPH {
                    "Reverse Turn sign"
                } else {
                    "Reverse Curve sign"
                }
            }
            _ if self.speeds.advisory_mph <= TURN_MPH => "Turn sign",
            _ => "Curve sign",
        }
    }

    /// Whether the manual leaves the signs to the agency, as on quiet and local roads. Uncounted traffic proves no duty.
    pub fn are_optional(&self) -> bool {
        let (roads, at) = (self.curve_site.roads, self.curve_site.middle());
        let least_aadt = roads
            .aadt_interval(at)
            .map(|interval| interval[0])
            .or(roads.roadway.measured(Attribute::Aadt, at));
        let is_busy = least_aadt.is_some_and(|aadt| aadt * roads.network.carriageways(at) >= OPTIONAL_AADT);
        let road = roads.network.types[at];
        road.kind != RoadKind::Freeway && (!is_busy || road.class == RoadClass::Local)
    }
}
