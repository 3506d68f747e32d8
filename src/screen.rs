//! The main job, as named steps: read, build the network, join, score, rank.

use rayon::prelude::*;

use crate::{
    base::{console::Console, error::Result},
    join::{
        self, Findings, Input, barriers::Barriers, crashes::Crashes, curves::RoadCurves, profile, roadside,
        roadway::Roadway,
    },
    network::{Network, Stretch},
    project::{Project, layer::LayerSettings},
    read::{
        self,
        layer::{Layer, LayerKind},
    },
    score::{Hotspots, Index, Ranking, Scorer, Screening, cable::CableScores, prediction::Prediction},
    write::fields::segments::Measure,
};

/// Screens a project in memory. It writes nothing, and leaves its warnings in the findings.
/// Each layer is read just before its join and dropped after it, which keeps the peak memory low.
pub fn screen(project: &Project, console: &Console) -> Result<Screening> {
    let (settings, study) = (&project.settings, &project.settings.study);
    let rank_by = Measure::named(&settings.rank.by)?;
    let mut findings = Findings::default();

    let (mut roads, crash_layer) =
        console.step("read roads and crashes", || read_roads_and_crashes(project))?;
    let mut network = console
        .step("build routes", || Network::build(&mut roads, study.segment_mi, &mut findings.problems))?;
    let crashes =
        console.step("place crashes", || place_crashes(crash_layer, project, &network, &mut findings))?;

    let mut roadway = Roadway::new(&network, &settings.defaults, study.intersection_ft);
    let curves = console.step("fit curves", || RoadCurves::derive(&network, &mut roadway));
    console.step("fit grades", || derive_grades(project, &mut network, &mut roadway, &mut findings))?;

    let mut joins = Joins { project, network: &network, roadway, findings };
    let (tables, barrier_layers) =
        console.step("read the other layers", || read_tables_and_barriers(project))?;
    let installed =
        console.step("join traffic and inventories", || joins.tables(tables, &roads, &curves, &crashes))?;
    let barriers = console.step("measure barriers", || joins.barriers(barrier_layers))?;
    let objects = console.step("join the roadside", || joins.roadside(&barriers))?;
    let Joins { mut roadway, findings, .. } = joins;
    roadway.compact();

    let index = Index::new(&project.index);
    let scorer = Scorer { index: &index, study, network: &network, roadway: &roadway, crashes: &crashes };
    let scores = console.step("score", || scorer.score_all());
    let mut screening = Screening {
        project: project.clone(),
        hotspots: console.step("find hot spots", || Hotspots::find(&network, &scores, &settings.hotspots)),
        prediction: Prediction::default(),
        cable: CableScores::default(),
        ranking: Ranking::default(),
        index,
        network,
        roads,
        roadway,
        curves,
        installed,
        crashes,
        barriers,
        objects,
        scores,
        findings,
    };
    screening.prediction = console.step("predict crashes", || Prediction::new(&screening))?;
    screening.findings.warnings.append(&mut screening.prediction.warnings);
    screening.cable = CableScores::new(&screening)?;
    screening.ranking = console.step("rank", || {
        Ranking::new(&screening.network, &screening.scores, |segment| rank_by.of(&screening, segment))
    });
    if screening.hotspots.threshold.is_nan() {
        let warning = format!("no segment is ranked: none has an AADT of {} or less", study.max_aadt);
        screening.findings.warnings.push(warning + "; raise `study.max_aadt`");
    }
    Ok(screening)
}

fn read_input(key: String, kind: LayerKind, settings: &LayerSettings, project: &Project) -> Result<Input> {
    Ok(Input { layer: read::read_layer(kind, settings, &project.folder)?, key, settings: settings.clone() })
}

fn read_if_set(
    kind: LayerKind,
    settings: &Option<LayerSettings>,
    project: &Project,
) -> Result<Option<Input>> {
    settings.as_ref().map(|settings| read_input(kind.name().into(), kind, settings, project)).transpose()
}

fn read_roads_and_crashes(project: &Project) -> Result<(Layer, Option<Input>)> {
    let (roads, crashes) = rayon::join(
        || {
            read::read_layer(
                LayerKind::Roads,
                &project.settings.roads.clone().unwrap_or_default(),
                &project.folder,
            )
        },
        || read_if_set(LayerKind::Crashes, &Crashes::read_settings(project)?, project),
    );
    Ok((roads?, crashes?))
}

/// Traffic and then the inventories; the barriers and the edge lines.
fn read_tables_and_barriers(project: &Project) -> Result<(Vec<Input>, [Option<Input>; 2])> {
    let settings = &project.settings;
    let traffic = settings.aadt.iter().map(|layer| ("aadt".to_owned(), LayerKind::Aadt, layer));
    let inventories = settings.inventory.iter().enumerate();
    let inventories =
        inventories.map(|(index, layer)| (format!("inventory.{index}"), LayerKind::Inventory, layer));
    let tables = traffic.chain(inventories).collect::<Vec<_>>().into_par_iter();
    let (tables, [barriers, edge_lines]): (Vec<Result<Input>>, _) = rayon::join(
        || tables.map(|(key, kind, layer)| read_input(key, kind, layer, project)).collect(),
        || {
            [(LayerKind::Barriers, &settings.barriers), (LayerKind::EdgeLines, &settings.edge_lines)]
                .map(|(kind, layer)| read_if_set(kind, layer, project))
        },
    );
    Ok((tables.into_iter().collect::<Result<_>>()?, [barriers?, edge_lines?]))
}

fn place_crashes(
    input: Option<Input>,
    project: &Project,
    network: &Network,
    findings: &mut Findings,
) -> Result<Crashes> {
    let Some(input) = input else {
        let warning =
            "the project has no crashes, so `x_crash` is 0 everywhere; add them with --crashes FILE";
        findings.warnings.push(warning.into());
        return Ok(Crashes::default());
    };
    Crashes::join(input, project, network, findings)
}

fn derive_grades(
    project: &Project,
    network: &mut Network,
    roadway: &mut Roadway,
    findings: &mut Findings,
) -> Result<()> {
    profile::derive_from_z(network, roadway);
    if project.settings.elevation.is_some() {
        profile::derive_from_ground(project, network, roadway, findings)?;
    }
    network.forget_heights();
    Ok(())
}

/// The joins that build on one another's values.
struct Joins<'a> {
    project: &'a Project,
    network: &'a Network,
    roadway: Roadway,
    findings: Findings,
}

impl Joins<'_> {
    /// Returns the treatments that the inventories say are in place.
    fn tables(
        &mut self,
        tables: Vec<Input>,
        roads: &Layer,
        curves: &RoadCurves,
        crashes: &Crashes,
    ) -> Result<Vec<(Stretch, String)>> {
        let Self { project: Project { settings, .. }, network, roadway, findings } = self;
        let sources = join::road_sources(roads, tables.iter(), network, findings)?;
        join::apply_inventories(&sources, curves, &settings.ratings, network, roadway);
        join::apply_traffic(
            &sources,
            crashes.years.or(settings.study.years),
            settings,
            network,
            roadway,
            findings,
        )?;
        Ok(join::installed_treatments(&sources, network))
    }

    fn barriers(&mut self, [barriers, edge_lines]: [Option<Input>; 2]) -> Result<Barriers> {
        let Self { project, network, roadway, findings } = self;
        let join = |input| Barriers::join(&input, edge_lines.as_ref(), project, network, roadway, findings);
        Ok(barriers.map(join).transpose()?.unwrap_or_default())
    }

    fn roadside(&mut self, barriers: &Barriers) -> Result<Vec<roadside::RoadsideObject>> {
        let Self { project, network, roadway, findings } = self;
        let settings = &project.settings;
        if let Some(input) = read_if_set(LayerKind::Driveways, &settings.driveways, project)? {
            roadside::apply_driveways(&input, settings.study.window_mi, network, roadway, findings)?;
        }
        let join =
            |input| roadside::apply_objects(&input, barriers, &settings.ratings, network, roadway, findings);
        Ok(read_if_set(LayerKind::Objects, &settings.objects, project)?
            .map(join)
            .transpose()?
            .unwrap_or_default())
    }
}
