//! Network screening, the main job, as named steps. It opens no file: settings, models and layers are given to it.

use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::join::assemble::{self, Joins};
use crate::join::{
    Findings, Roads, curves::RoadCurves, estimate::Estimates, owners::Owners, roadway::Roadway, towns::Towns,
};
use crate::join::{
    areas::Boundaries,
    crashes::{self, Crashes},
};
use crate::layer::{Layer, LayerSource};
use crate::model::cable::CableScores;
use crate::model::prediction::Prediction;
use crate::model::roadside::{Verge, departures::Departures, hazards, rails};
use crate::model::signs::Speeds;
use crate::model::suspect::{self, Suspects};
use crate::model::systemic::Systemic;
use crate::model::{Assessment, ModelInputs, Scores, along_road, high_injury, thin_record};
use crate::network::Network;
use crate::network::graph::{Graph, junctions};
use crate::rank::lists::List;
use crate::rank::{Screening, count_first, decided, fields, hotspots, referrals};
use crate::settings::Config;
use crate::sites::decisions::Decisions;

/// Screens a network. It writes nothing, and leaves its warnings in the findings.
pub fn screen(config: &Config, source: &dyn LayerSource, progress: &impl Progress) -> Result<Screening> {
    let settings = &config.settings;
    let rank_by = fields::of_segments_named("`rank.by`", &settings.rank.by)?;
    let hot_by = fields::of_segments_named("`hotspots.by`", &settings.hotspots.by)?;
    let decisions = assemble::read_decisions(settings.decisions.as_ref(), source)?;
    let mut findings = Findings::default();

    let roads = join(config, source, progress, &mut findings)?;
    let scores = progress.step("score", || Scores::of(&roads, config));
    findings.warnings.extend(scores.coverage.warning(&roads));
    let (suspects, curve_speeds) =
        rayon::join(|| Suspects::find(&roads), || Speeds::of_curves(&roads, &settings.curves));
    let model_inputs = ModelInputs { config, roads: &roads, scores: &scores, suspects: &suspects };
    let prediction =
        progress.step("predict crashes", || Prediction::new(model_inputs, &mut findings.warnings))?;
    let cable = CableScores::new(&roads, config);
    suspect::report::add_to(model_inputs, &mut findings);
    let (systemic, along_road) = progress.step("find risk factors", || {
        rayon::join(|| Systemic::new(model_inputs), || along_road::expected(model_inputs, &prediction))
    });
    let expected_severe =
        progress.step("predict severe crashes", || high_injury::expected_severe(model_inputs, &prediction));
    let (rails, unshielded) = progress.step("judge the roadside", || {
        let departures =
            Departures::new(Verge { roads: &roads, config }, &prediction, &along_road, &expected_severe);
        rayon::join(|| rails::find(&departures).into(), || hazards::find(&departures, &scores).into())
    });
    let assessment = Assessment {
        config: config.clone(),
        roads,
        scores,
        prediction,
        cable,
        curve_speeds,
        suspects,
        systemic,
        expected_severe,
        along_road,
        rails,
        unshielded,
    };

    let segments = progress.step("rank", || fields::rank_segments(&assessment, rank_by));
    let hotspots =
        progress.step("find hot spots", || hotspots::find(&assessment, hot_by, &mut findings.warnings));
    let (lists, (count_first, referrals)) = progress.step("rank the other lists", || {
        let set_aside = || (count_first::find(&assessment), referrals::find(&assessment, &hotspots.others));
        rayon::join(|| List::rank_all(&assessment), set_aside)
    });
    findings.warnings.extend(count_first::warning(&assessment, &count_first));
    let mut screening = Screening {
        segments,
        hotspots: hotspots.own,
        hotspot_scores: hotspots.scores,
        hotspot_threshold: hotspots.threshold,
        lists,
        count_first,
        referrals,
        thin_record: thin_record::caution(&assessment),
        assessment,
        decisions: Decisions::default(),
        findings: Findings::default(),
    };
    if let Some(input) = decisions {
        screening.decisions = decided::place(input, &screening, &mut findings)?;
    }
    Ok(Screening { findings, ..screening })
}

/// Builds the network and puts every layer on it.
pub fn join(
    config: &Config,
    source: &dyn LayerSource,
    progress: &impl Progress,
    findings: &mut Findings,
) -> Result<Roads> {
    let (settings, study) = (&config.settings, &config.settings.study);
    let mut base = Base::build(config, source, &[], progress, findings)?;
    let backward_rows = crashes::backward_rows(&base.crashes.backward_runs, &base.network);
    if !backward_rows.is_empty() {
        drop(base);
        *findings = Findings::default();
        base = Base::build(config, source, &backward_rows, progress, findings)?;
    }
    let Base { layer, boundaries, mut network, owners, mut crashes } = base;
    crashes::warn_of_backward_runs(&crashes.backward_runs, &network, findings);
    let graph = progress.step("link the roads", || Graph::of(&network, &layer));
    let junctions = progress.step("find junctions", || junctions::find(&graph, &network, &study.road_kinds));
    let towns = Towns::of(&junctions);

    let mut roadway = Roadway::new(&settings.defaults);
    let mut curves =
        progress.step("fit curves", || RoadCurves::derive(&network, &layer, &towns, &mut roadway));
    let (crests, mut slopes) = progress.step("fit grades", || {
        assemble::derive_grades(config, source, &mut network, &mut roadway, findings)
    })?;

    let (tables, barriers) = progress.step("read the other layers", || {
        rayon::join(|| assemble::read_tables(config, source), || assemble::read_barriers(config, source))
    });
    let mut joins = Joins { config, source, network: &network, roadway: &mut roadway, findings };
    let (installed, stations) = progress.step("join traffic and inventories", || {
        joins.tables(tables?, &layer, &mut curves, &mut slopes, &crashes)
    })?;
    let estimate =
        || progress.step("estimate traffic", || Estimates::fill(&graph, &layer, &stations, &mut joins));
    let estimates = settings.traffic.estimate.then(estimate).unwrap_or_default();
    drop(graph);
    let intersections =
        progress.step("find intersections", || joins.intersections(junctions, &mut crashes))?;
    let barriers = progress.step("measure barriers", || joins.barriers(barriers?))?;
    let objects = progress.step("join the roadside", || joins.roadside(&barriers))?;
    let areas = boundaries.map(|boundaries| boundaries.join(&network, findings)).unwrap_or_default();
    roadway.compact();
    Ok(Roads {
        network,
        layer,
        roadway,
        estimates,
        curves,
        crests,
        intersections,
        towns,
        installed,
        crashes,
        barriers,
        objects,
        slopes,
        areas,
        owners,
    })
}

/// The network with its crashes, which may show that it has to be built again.
struct Base {
    layer: Layer,
    boundaries: Option<Boundaries>,
    network: Network,
    owners: Owners,
    crashes: Crashes,
}

impl Base {
    /// `backward_rows` are those of the roads that are drawn against their mileposts.
    fn build(
        config: &Config,
        source: &dyn LayerSource,
        backward_rows: &[usize],
        progress: &impl Progress,
        findings: &mut Findings,
    ) -> Result<Self> {
        let settings = &config.settings;
        let (mut layer, crashes) =
            progress.step("read roads and crashes", || assemble::read_roads_and_crashes(config, source))?;
        crashes::turn_round(&mut layer, backward_rows);
        let boundaries = assemble::read_areas(config, source)?;
        let clip = boundaries.as_ref().map_or(Ok(None), |boundaries| boundaries.clip(&layer))?;
        let network = progress
            .step("build routes", || Network::build(&mut layer, settings, clip, &mut findings.problems))?;
        std::mem::take(&mut layer.readings).into_iter().for_each(|reading| findings.show(reading));
        let owners = Owners::join(&layer, &network, &settings.study.owners, findings)?;
        let crashes = progress
            .step("place crashes", || assemble::place_crashes(crashes, config, source, &network, findings))?;
        Ok(Self { layer, boundaries, network, owners, crashes })
    }
}
