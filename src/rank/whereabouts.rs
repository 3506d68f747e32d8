//! How a person finds a site of any list.

use serde::{Deserialize, Serialize};

use super::spec::ListSpec;
use crate::base::field::Value;
use crate::base::ground::LonLat;
use crate::base::id::Segments;
use crate::base::numeric::rounded;
use crate::join::Roads;
use crate::model::Assessment;
use crate::network::Position;
use crate::sites::{Site, naming};

#[derive(Clone, Serialize, Deserialize)]
pub struct Whereabouts {
    /// Of its road, or of the roads that meet.
    pub name: Option<String>,
    /// Words take a search, so only some sites get them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    pub place: LonLat,
}

impl Whereabouts {
    pub fn at(roads: &Roads, at: Position) -> Self {
        let name = roads.text("name", roads.network.segment_at(at)).map(Into::into);
        Self { name, description: None, place: roads.network.point_at(at) }
    }

    pub fn of_segments(roads: &Roads, segments: Segments) -> Self {
        Self {
            description: Some(naming::describe(roads, segments)),
            ..Self::at(roads, roads.network.middle_of(segments.middle()))
        }
    }
}

impl ListSpec {
    fn value<'a>(&self, name: &str, a: &'a Assessment, site: Site) -> Option<Value<'a>> {
        Some((self.fields.iter().find(|field| field.spec.name == name)?.value)(a, site))
    }

    pub fn number(&self, name: &str, a: &Assessment, site: Site) -> Option<f64> {
        if let Value::Number(number) = self.value(name, a, site)? { Some(number) } else { None }
    }

    pub fn text(&self, name: &str, a: &Assessment, site: Site) -> Option<String> {
        if let Value::Text(text) = self.value(name, a, site)? { Some(text.into()) } else { None }
    }

    pub fn whereabouts(&self, a: &Assessment, site: Site, is_described: bool) -> Whereabouts {
        let own_name = self.text("name", a, site);
        let describe = || {
            let of_intersection = || own_name.clone().filter(|_| self.has_lasting_ids);
            self.text("description", a, site)
                .or_else(of_intersection)
                .unwrap_or_else(|| naming::describe(&a.roads, site.segments))
        };
        Whereabouts {
            description: is_described.then(describe),
            name: own_name.clone().or_else(|| a.roads.text("name", site.segments.middle()).map(Into::into)),
            place: ["longitude", "latitude"]
                .map(|field| rounded(self.number(field, a, site).unwrap_or_default(), 6)),
        }
    }
}
