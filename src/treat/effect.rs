//! A treatment's effect on crashes, and the joint effect of several.

use serde::Deserialize;

use super::{
    crash_type::{CrashType, TypeShares},
    site::{Fact, Site},
};
use crate::base::severity::{BySeverity, Severity};
use crate::settings::crash_rules::type_label;
use crate::settings::ranges::within;

use crate::stats::dot;

const Z_95: f64 = 1.96;
/// Where a source gives no uncertainty, the change in crashes is taken to be this much smaller or larger.
const ASSUMED_SPREAD: f64 = 0.5;

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub struct Severities(BySeverity<bool>);

impl TryFrom<String> for Severities {
    type Error = String;

    fn try_from(letters: String) -> Result<Self, String> {
        if letters.is_empty() || letters.matches(|_| true).any(|letter| Severity::of_letter(letter).is_none())
        {
            return Err(format!("`{letters}` is not a set of severities, such as KABC or O"));
        }
        Ok(Self(Severity::ALL.map(|severity| letters.contains(severity.letter()))))
    }
}

impl Default for Severities {
    fn default() -> Self {
        Self([true; _])
    }
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Effect {
    #[serde(default)]
    severity: Severities,
    pub crash_type: Option<CrashType>,
    #[serde(deserialize_with = "within::<0, 5, _, _>")]
    cmf: f64,
    #[serde(default, deserialize_with = "within::<0, 5, _, _>")]
    std_error: Option<f64>,
    #[serde(default, deserialize_with = "within::<0, 10, _, _>")]
    range: Option<[f64; 2]>,
}

/// How sure the source is that crashes fall, from least to most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Significance {
    No,
    Unknown,
    Yes,
}

impl Significance {
    pub fn name(self) -> &'static str {
        ["no", "unknown", "yes"][self as usize]
    }
}

/// CMFs by severity.
#[derive(Debug, Clone, Copy)]
pub struct Cmfs {
    pub estimate: BySeverity,
    pub worst: BySeverity,
    pub best: BySeverity,
}

impl Cmfs {
    const NO_EFFECT: Self = Self { estimate: [1.0; _], worst: [1.0; _], best: [1.0; _] };

    /// Those of several treatments that are built together.
    pub fn joint<'c>(each: impl Iterator<Item = &'c Self> + Clone) -> Self {
        let of_case = |case: fn(&Self) -> BySeverity| {
            std::array::from_fn(|severity| combine(each.clone().map(|cmfs| case(cmfs)[severity])))
        };
        Self {
            estimate: of_case(|cmfs| cmfs.estimate),
            worst: of_case(|cmfs| cmfs.worst),
            best: of_case(|cmfs| cmfs.best),
        }
    }

    /// Those of work that reaches only a share of the crashes.
    pub fn weaken_to(&mut self, share: f64) {
        if share < 1.0 {
            self.cases_mut().flatten().for_each(|cmf| *cmf = 1.0 - share * (1.0 - *cmf));
        }
    }

    pub fn cases_mut(&mut self) -> impl Iterator<Item = &mut BySeverity> {
        [&mut self.estimate, &mut self.worst, &mut self.best].into_iter()
    }
}

impl Effect {
    /// An effect on B, C and O crashes alone.
    pub fn on_lesser_crashes(cmf: f64) -> Self {
        Self {
            cmf,
            severity: Severities(Severity::ALL.map(|severity| !severity.is_severe())),
            ..Self::default()
        }
    }

    fn covers(&self, severity: Severity) -> bool {
        self.severity.0[severity as usize]
    }

    /// The lowest and the highest plausible CMF.
    fn interval(&self) -> [f64; 2] {
        let half = self.std_error.map_or(ASSUMED_SPREAD * (1.0 - self.cmf).abs(), |error| Z_95 * error);
        self.range.unwrap_or([(self.cmf - half).max(0.0), self.cmf + half])
    }

    /// In words, such as `0.52 for fatal and injury crashes`.
    pub fn describe(&self) -> String {
        let covered = Vec::from_iter(Severity::ALL.into_iter().filter(|&severity| self.covers(severity)));
        let severities = match String::from_iter(covered.iter().map(|severity| severity.letter())).as_str() {
            "KABCO" => "all".into(),
            "KABC" => "fatal and injury".into(),
            _ => Vec::from_iter(covered.into_iter().map(Severity::in_words)).join(" and "),
        };
        let kind = self.crash_type.map(|kind| format!(" {}", type_label(kind.name()))).unwrap_or_default();
        let error = self.std_error.map(|error| format!(" (standard error {error})")).unwrap_or_default();
        format!("{:.3} for {severities}{kind} crashes{error}", self.cmf)
    }

    /// The same effect, for crashes that are known to be of its type.
    pub fn on_its_type(&self) -> Self {
        Self { crash_type: None, ..self.clone() }
    }
}

/// What is wrong with a treatment's list of effects.
pub fn fault(effects: &[Effect]) -> Option<&'static str> {
    let covers_twice =
        Severity::ALL.iter().any(|&level| effects.iter().filter(|effect| effect.covers(level)).count() > 1);
    let is_outside =
        |effect: &Effect| effect.range.is_some_and(|[low, high]| effect.cmf < low || effect.cmf > high);
    if covers_twice {
        Some("two effects cover the same severity")
    } else {
        effects.iter().any(is_outside).then_some("a `cmf` lies outside its own `range`")
    }
}

/// At the 95% level, for the weakest of the reductions.
pub fn significance(effects: &[Effect]) -> Significance {
    let judge = |effect: &Effect| match effect.std_error {
        _ if effect.interval()[1] >= 1.0 => Significance::No,
        Some(_) => Significance::Yes,
        None => Significance::Unknown,
    };
    effects.iter().filter(|effect| effect.cmf < 1.0).map(judge).min().unwrap_or(Significance::Unknown)
}

/// The effects spread over all of a site's crashes.
pub fn cmfs(effects: &[Effect], site: &Site, usual: &TypeShares) -> Cmfs {
    let mut cmfs = Cmfs::NO_EFFECT;
    for effect in effects {
        let shares = effect.crash_type.map_or([1.0; _], |kind| shares_at(site, kind, usual));
        let [best, worst] = effect.interval();
        for (case, cmf) in cmfs.cases_mut().zip([effect.cmf, worst, best]) {
            for severity in Severity::ALL.into_iter().filter(|&severity| effect.covers(severity)) {
                case[severity as usize] = 1.0 - shares[severity as usize] * (1.0 - cmf);
            }
        }
    }
    cmfs
}

/// The usual shares, with their odds moved as far as the site's own record differs from them.
fn shares_at(site: &Site, kind: CrashType, usual: &TypeShares) -> BySeverity {
    let shares = |kind| usual.get(&kind).map_or([0.0; _], |percents| percents.map(|percent| percent / 100.0));
    let (fact, recorded_kind) = match kind {
        CrashType::Animal => (Fact::AnimalPct, kind),
        CrashType::RoadwayDeparture | CrashType::RunOffRoad => {
            (Fact::RoadwayDeparturePct, CrashType::RoadwayDeparture)
        }
        _ => return shares(kind),
    };
    let Some(own) = site.facts.get(fact).map(|percent| percent / 100.0) else { return shares(kind) };
    let overall = dot(&shares(recorded_kind), &site.crashes) / site.expected();
    shares(kind).map(|share| {
        let (with, without) = (share * own * (1.0 - overall), (1.0 - share) * (1.0 - own) * overall);
        if with + without > 0.0 { with / (with + without) } else { own }
    })
}

/// The joint CMF of treatments that aim at the same crashes.
///
/// Reductions combine by dominant common residuals: their product, raised to the power of the strongest,
/// and never weaker than the strongest alone. Increases multiply in full.
pub fn combine(cmfs: impl Iterator<Item = f64>) -> f64 {
    let (mut reductions, mut increases, mut strongest) = (1.0_f64, 1.0, 1.0_f64);
    for cmf in cmfs {
        *(if cmf < 1.0 { &mut reductions } else { &mut increases }) *= cmf;
        strongest = strongest.min(cmf);
    }
    let joint = if reductions < strongest { reductions.powf(strongest).min(strongest) } else { strongest };
    joint * increases
}
