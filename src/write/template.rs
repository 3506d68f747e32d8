//! Fills the XML and HTML templates. Every value is escaped unless a template marks it safe.

use minijinja::{AutoEscape, Environment, UndefinedBehavior};
use serde::Serialize;

use crate::base::error::{Error, Result};
use crate::base::ground::directions_to;
use crate::base::words::{counted, grouped};

/// Renders the first of `templates`, each a name and a source, which may import the others.
pub fn render(templates: &[(&'static str, &'static str)], values: impl Serialize) -> Result<String> {
    let mut environment = Environment::new();
    environment.set_auto_escape_callback(|_| AutoEscape::Html);
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    environment.set_trim_blocks(true);
    environment.set_lstrip_blocks(true);
    environment.set_keep_trailing_newline(true);
    environment.add_filter("figure", |value: Option<f64>, decimals: Option<usize>| {
        value
            .filter(|value| value.is_finite())
            .map_or("–".into(), |value| grouped(value, decimals.unwrap_or(0)))
    });
    environment.add_filter("counted", |count: usize, noun: &str| counted(count, noun));
    environment
        .add_filter("directions", |place: Vec<f64>| place.try_into().map(directions_to).unwrap_or_default());
    let name = templates[0].0;
    let added = templates.iter().try_for_each(|(name, source)| environment.add_template(name, source));
    added
        .and_then(|()| environment.get_template(name)?.render(values))
        .map_err(|cause| Error::failed(format!("cannot fill the template {name}: {cause}")))
}
