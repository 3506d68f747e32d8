//! The projects that differ between two programs. They are matched by place, since a corridor's ID shifts with its ends.

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// How much two projects share where they are one: half of the shorter, or more than all of it.
const SAME_PLACE: f64 = 0.5;
const SAME_ID: f64 = 2.0;

/// What every release's `program.geojson` holds of a project, and its description where that has one.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Project {
    pub rank: u32,
    pub site_id: String,
    pub kind: String,
    pub route: Option<String>,
    pub name: Option<String>,
    pub location: Option<String>,
    pub from_mp: Option<f64>,
    pub to_mp: Option<f64>,
    pub treatment: String,
    pub first_cost: f64,
}

#[derive(Serialize)]
pub struct ProjectChange {
    /// `new`, `gone`, `changed` or `kept`. A project has changed where its work or its ends have.
    pub change: &'static str,
    pub old: Option<Project>,
    pub new: Option<Project>,
}

impl Project {
    /// Release 0.2 put the kind before an intersection's ID.
    fn lasting_id(&self) -> &str {
        self.site_id.trim_start_matches("intersection:")
    }

    /// How much of the shorter of two projects they share. The same ID shares more than any.
    fn shared(&self, other: &Self) -> f64 {
        let span =
            |project: &Self| project.from_mp.zip(project.to_mp).filter(|_| project.kind != "intersection");
        match span(self).zip(span(other)) {
            _ if self.lasting_id() == other.lasting_id() => SAME_ID,
            Some(((from, to), (start, end))) if (&self.kind, &self.route) == (&other.kind, &other.route) => {
                ((to.min(end) - from.max(start)) / (to - from).min(end - start)).max(0.0)
            }
            _ => 0.0,
        }
    }
}

fn projects(layer: &Value) -> Vec<Project> {
    let features = layer["features"].as_array().into_iter().flatten();
    features.filter_map(|feature| Project::deserialize(&feature["properties"]).ok()).collect()
}

/// The later program's projects in rank order, and then those that are gone.
pub fn between(old: &Value, new: &Value) -> Vec<ProjectChange> {
    let (mut unmatched, new) = (projects(old), projects(new));
    let mut twins = vec![None; new.len()];
    for least in [SAME_ID, SAME_PLACE] {
        for (project, twin) in new.iter().zip(&mut twins).filter(|(_, twin)| twin.is_none()) {
            *twin = unmatched
                .iter()
                .position(|earlier| earlier.shared(project) >= least)
                .map(|place| unmatched.remove(place));
        }
    }
    let change = |(new, old): (Project, Option<Project>)| {
        let is_same = |old: &Project| {
            (&old.treatment, old.from_mp, old.to_mp) == (&new.treatment, new.from_mp, new.to_mp)
        };
        ProjectChange {
            change: old.as_ref().map_or("new", |old| if is_same(old) { "kept" } else { "changed" }),
            old,
            new: Some(new),
        }
    };
    let gone = unmatched.into_iter().map(|old| ProjectChange { change: "gone", old: Some(old), new: None });
    new.into_iter().zip(twins).map(change).chain(gone).collect()
}
