//! Hashes of everything that a run's results depend on.

use std::fs;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use xxhash_rust::xxh3::xxh3_128;

use crate::project::Project;
use crate::read;
use crate::treat::priced::Terms;

/// Blocks of the project file that have no bearing on what is read or how it scores.
const UNRELATED_TO_SCORES: [&str; 6] = ["decisions", "output", "nightly", "treat", "report", "map"];

#[derive(Clone, Serialize, Deserialize)]
pub struct Fingerprint {
    /// The program, the models and the settings that shape scores. Not the layers' paths or the period.
    pub method: String,
    /// The method, all other settings, any program's terms and the files' content. `None` where a layer is a database.
    whole: Option<String>,
}

impl Fingerprint {
    /// Take it before reading the layers, so that one which changes meanwhile is read again next time.
    /// `program` holds the terms of the program that is priced with the screening.
    pub fn of(project: &Project, program: Option<&Terms>) -> Self {
        let settings = json!(project.settings);
        let model_files = settings["model"].as_object().into_iter().flat_map(|files| files.values());
        let content = |path: &str| Some(hash(&fs::read(project.folder.join(path)).ok()?));
        let models: Vec<Option<String>> = model_files.map(|path| content(path.as_str()?)).collect();
        let catalogue = program.and_then(|terms| content(terms.settings.catalogue.as_ref()?));
        let mut shaping = scoring_settings(&settings);
        forget(&mut shaping, &["path", "years"]);
        let method = hash(json!([env!("CARGO_PKG_VERSION"), shaping, models]).to_string().as_bytes());
        // A layer that cannot be hashed gets its error when it is read.
        let layers = project.settings.layers().into_iter();
        let layers: Option<Vec<String>> =
            layers.map(|(_, layer)| read::fingerprint(layer, &project.folder).ok()?).collect();
        Self {
            whole: layers.map(|layers| {
                hash(json!([method, settings, layers, program, catalogue]).to_string().as_bytes())
            }),
            method,
        }
    }

    pub fn matches(&self, other: &Self) -> bool {
        self.whole.is_some() && self.whole == other.whole
    }
}

pub fn scoring_settings(settings: &Value) -> Value {
    let blocks = settings.as_object().into_iter().flatten();
    let related = blocks.filter(|(name, _)| !UNRELATED_TO_SCORES.contains(&name.as_str()));
    related.map(|(name, block)| (name, block.clone())).collect()
}

fn forget(value: &mut Value, keys: &[&str]) {
    match value {
        Value::Object(entries) => entries.retain(|key, value| {
            forget(value, keys);
            !keys.contains(&key.as_str())
        }),
        Value::Array(items) => items.iter_mut().for_each(|item| forget(item, keys)),
        _ => {}
    }
}

fn hash(bytes: &[u8]) -> String {
    format!("{:032x}", xxh3_128(bytes))
}
