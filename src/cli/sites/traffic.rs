//! Each site's traffic year by year. A screening keeps only the mean over its period.

use super::uniform::Site;
use crate::{
    base::{attribute::Attribute, error::Result},
    join::{self, Findings, Input, roadway::Roadway},
    read::{layer::LayerKind, read_layer},
    score::Screening,
};

/// For each year, the AADT of each site.
pub fn by_year(screening: &Screening, sites: &[Site], [first, last]: [u16; 2]) -> Result<Vec<Vec<f64>>> {
    let Screening { project, network, .. } = screening;
    let settings = &project.settings;
    let counts = settings.aadt.iter().map(|layer| (LayerKind::Aadt, layer));
    let layers = counts.chain(settings.inventory.iter().map(|layer| (LayerKind::Inventory, layer)));
    let inputs = layers.map(|(kind, layer)| {
        Ok(Input {
            key: kind.name().into(),
            settings: layer.clone(),
            layer: read_layer(kind, layer, &project.folder)?,
        })
    });
    let inputs = inputs.collect::<Result<Vec<Input>>>()?;
    // The screening has already reported what these joins find.
    let findings = &mut Findings::default();
    let sources = join::road_sources(&screening.roads, inputs.iter(), network, findings)?;
    let in_year = |year| {
        let mut roadway = Roadway::new(network, &settings.defaults, settings.study.intersection_ft);
        join::apply_traffic(&sources, Some([year; 2]), settings, network, &mut roadway, findings)?;
        let aadt = |site: &Site| {
            screening.mean(site.segments.clone(), |segment| roadway.measured(Attribute::Aadt, segment))
        };
        Ok(sites.iter().map(|site| aadt(site).unwrap_or(f64::NAN)).collect())
    };
    (first..=last).map(in_year).collect()
}
