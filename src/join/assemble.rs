//! Asks for each layer just before its join and drops it after, which keeps the peak memory low.

use rayon::prelude::*;

pub use super::joins::Joins;
use super::{
    Findings, Input,
    areas::{Boundaries, clip_table},
    barriers::Barriers,
    crashes::Crashes,
    curves::RoadCurves,
    intersections::Intersections,
    inventory::{FIELD_NOTES, apply_inventories, installed_treatments, road_sources},
    profile,
    roads::Roads,
    roadside,
    roadway::Roadway,
    route_key,
    slopes::Slopes,
    traffic::{apply_traffic, stations},
};
use crate::base::attribute::Attribute;
use crate::base::error::{Result, in_order};
use crate::base::id::{SegmentId, Segments};
use crate::base::words::{agreeing, counted_as};
use crate::layer::{Layer, LayerKind, LayerSource};
use crate::network::{Network, Position, Stretch, graph::junctions::Junction};
use crate::settings::Config;
use crate::settings::layer::{FieldName, LayerSettings};

fn read_input(
    key: String,
    kind: LayerKind,
    settings: &LayerSettings,
    source: &dyn LayerSource,
) -> Result<Input> {
    Ok(Input { layer: source.layer(kind, settings)?, key, settings: settings.clone() })
}

fn read_if_set(kind: LayerKind, config: &Config, source: &dyn LayerSource) -> Result<Option<Input>> {
    let block = config.settings.layers().into_iter().find(|(key, _)| key == kind.name());
    block.map(|(key, settings)| read_input(key, kind, settings, source)).transpose()
}

pub fn read_roads_and_crashes(config: &Config, source: &dyn LayerSource) -> Result<(Layer, Option<Input>)> {
    let roads = config.settings.roads.clone().unwrap_or_default();
    let read_crashes = |settings| read_input("crashes".into(), LayerKind::Crashes, &settings, source);
    let (layer, crashes) = rayon::join(
        || source.layer(LayerKind::Roads, &roads),
        || Crashes::read_settings(config)?.map(read_crashes).transpose(),
    );
    let (mut layer, mut crashes) = (layer?, crashes?);
    let route = roads.fields.get(&FieldName("route"));
    let are_keys = route.map_or(Ok(false), |route| {
        route_key::is_key(route, &mut layer, crashes.as_ref(), &config.settings, source)
    })?;
    layer.has_route_keys = are_keys;
    layer.settle_routes(are_keys);
    crashes.iter_mut().for_each(|crashes| crashes.layer.settle_routes(are_keys));
    Ok((layer, crashes))
}

pub fn read_areas(config: &Config, source: &dyn LayerSource) -> Result<Option<Boundaries>> {
    read_if_set(LayerKind::Areas, config, source)?.map(Boundaries::new).transpose()
}

/// Traffic, and then the inventories.
pub fn read_tables(config: &Config, source: &dyn LayerSource) -> Result<Vec<Input>> {
    let settings = &config.settings;
    let traffic = settings.aadt.iter().map(|layer| ("aadt".to_owned(), LayerKind::Aadt, layer));
    // Notes from a visit are looked for, so that they are not dropped unsaid.
    let with_notes = |layer: &LayerSettings| LayerSettings {
        optional_columns: FIELD_NOTES.map(String::from).into(),
        ..layer.clone()
    };
    let inventories = Vec::from_iter(settings.inventory.iter().map(with_notes));
    let inventories = inventories.iter().enumerate();
    let inventories =
        inventories.map(|(index, layer)| (format!("inventory.{index}"), LayerKind::Inventory, layer));
    let tables = traffic.chain(inventories).collect::<Vec<_>>().into_par_iter();
    in_order(tables.map(|(key, kind, layer)| read_input(key, kind, layer, source)))
}

/// The barriers, and the edge lines.
pub fn read_barriers(config: &Config, source: &dyn LayerSource) -> Result<[Option<Input>; 2]> {
    Ok([
        read_if_set(LayerKind::Barriers, config, source)?,
        read_if_set(LayerKind::EdgeLines, config, source)?,
    ])
}

pub fn read_decisions(settings: Option<&LayerSettings>, source: &dyn LayerSource) -> Result<Option<Input>> {
    let with_date =
        settings.map(|layer| LayerSettings { optional_columns: vec!["date".into()], ..layer.clone() });
    with_date.map(|layer| read_input("decisions".into(), LayerKind::Decisions, &layer, source)).transpose()
}

pub fn place_crashes(
    input: Option<Input>,
    config: &Config,
    source: &dyn LayerSource,
    network: &Network,
    findings: &mut Findings,
) -> Result<Crashes> {
    let Some(input) = input else {
        let warning =
            "the project has no crashes, so `x_crash` is 0 everywhere; add them with --crashes FILE";
        findings.warnings.push(warning.into());
        return Ok(Crashes::default());
    };
    let label = input.label();
    let crashes = Crashes::join(input, config, source, network, findings)?;
    let ambiguous = findings.problems.iter().filter(|problem| problem.kind == "ambiguous_milepost").count();
    if ambiguous > 0 {
        findings.warnings.push(format!(
            "{label}: {} a milepost that is on {} route twice, and {} put at the first; see `ambiguous_milepost` in the problems. If mileposts restart in each county, give every layer a key of two columns: route = [\"COUNTY\", \"ROUTE\"]",
            counted_as(ambiguous, "crash has", "crashes have"), agreeing(ambiguous, "its", "their"), agreeing(ambiguous, "is", "are")
        ));
    }
    Ok(crashes)
}

/// Returns the crests, in order along the network, and the slopes beside the road.
pub fn derive_grades(
    config: &Config,
    source: &dyn LayerSource,
    network: &mut Network,
    roadway: &mut Roadway,
    findings: &mut Findings,
) -> Result<(Vec<Position>, Slopes)> {
    let mut crests = profile::derive_from_z(network, roadway);
    let (of_ground, slopes) =
        profile::derive_from_ground(&mut Joins { config, source, network, roadway, findings })?;
    crests.extend(of_ground);
    crests.sort_by(Position::order);
    network.forget_heights();
    Ok((crests, slopes))
}

/// Treatments in place, each with its stretch.
type Installed = Vec<(Stretch, String)>;

impl Joins<'_> {
    /// Returns the treatments that the inventories say are in place, and where the count stations are.
    pub fn tables(
        &mut self,
        mut tables: Vec<Input>,
        roads: &Layer,
        curves: &mut RoadCurves,
        slopes: &mut Slopes,
        crashes: &Crashes,
    ) -> Result<(Installed, Vec<SegmentId>)> {
        for table in &mut tables {
            table.layer.settle_routes(self.network.has_route_keys);
            clip_table(table, self.network);
        }
        let sources = road_sources(roads, &tables, self.network, self.findings)?;
        apply_inventories(&sources, curves, self);
        sources.iter().for_each(|source| slopes.overlay(source, self));
        apply_traffic(&sources, crashes.years.or(self.config.settings.study.years), self)?;
        let stations = self.config.settings.traffic.estimate.then(|| stations(&sources, self.network));
        Ok((installed_treatments(&sources, self.network), stations.unwrap_or_default()))
    }

    pub fn intersections(
        &mut self,
        junctions: Vec<Junction>,
        crashes: &mut Crashes,
    ) -> Result<Intersections> {
        Intersections::find(junctions, self.read_beside(LayerKind::Intersections)?, crashes, self)
    }

    fn read_beside(&self, kind: LayerKind) -> Result<Option<Input>> {
        let mut input = read_if_set(kind, self.config, self.source)?;
        input.iter_mut().for_each(|input| input.layer.settle_routes(self.network.has_route_keys));
        Ok(input)
    }

    pub fn barriers(&mut self, [barriers, edge_lines]: [Option<Input>; 2]) -> Result<Barriers> {
        let Some(mut input) = barriers else { return Ok(Barriers::default()) };
        input.layer.settle_routes(self.network.has_route_keys);
        clip_table(&mut input, self.network);
        let barriers = Barriers::join(&input, edge_lines.as_ref(), self)?;
        self.roadway.with_median_barrier = barriers.beside_medians(self.network);
        Ok(barriers)
    }

    pub fn roadside(&mut self, barriers: &Barriers) -> Result<Vec<roadside::RoadsideObject>> {
        if let Some(input) = self.read_beside(LayerKind::Driveways)? {
            roadside::apply_driveways(&input, self)?;
        }
        let objects = self.read_beside(LayerKind::Objects)?;
        objects.map_or(Ok(Vec::new()), |input| roadside::apply_objects(&input, barriers, self))
    }
}

/// For each year, the counted AADT of each site. The roads keep only the mean over their period.
pub fn yearly_traffic(
    roads: &Roads,
    config: &Config,
    source: &dyn LayerSource,
    sites: impl Iterator<Item = Segments> + Clone,
    [first, last]: [u16; 2],
) -> Result<Vec<Vec<f64>>> {
    let (network, settings, mut tables) = (&roads.network, &config.settings, read_tables(config, source)?);
    tables.iter_mut().for_each(|table| table.layer.settle_routes(network.has_route_keys));
    // What these joins find has been reported already.
    let findings = &mut Findings::default();
    let sources = road_sources(&roads.layer, &tables, network, findings)?;
    let in_year = |year| {
        let mut roadway = Roadway::new(&settings.defaults);
        let joins = &mut Joins { config, source, network, roadway: &mut roadway, findings };
        apply_traffic(&sources, Some([year; 2]), joins)?;
        let aadt = |site| roads.mean(site, |segment| roadway.measured(Attribute::Aadt, segment));
        Ok(sites.clone().map(|site| aadt(site).unwrap_or(f64::NAN)).collect())
    };
    (first..=last).map(in_year).collect()
}
