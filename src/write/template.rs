//! Fills the XML and HTML templates. Every value is escaped unless a template marks it safe.

use minijinja::{AutoEscape, Environment, UndefinedBehavior, Value, context};
use serde::Serialize;

use super::chart::escape_xml;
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
    environment.add_filter("fraction", fraction);
    environment.add_filter("message", message);
    environment.add_filter("css_string", css_string);
    environment.add_filter("headings", headings);
    environment.add_filter("counted", |count: usize, noun: &str| counted(count, noun));
    environment
        .add_filter("directions", |place: Vec<f64>| place.try_into().map(directions_to).unwrap_or_default());
    let name = templates[0].0;
    let added = templates.iter().try_for_each(|(name, source)| environment.add_template(name, source));
    added
        .and_then(|()| environment.get_template(name)?.render(values))
        .map_err(|cause| Error::failed(format!("cannot fill the template {name}: {cause}")))
}

/// A figure with one decimal, or with two significant digits if it is under 1, so that a little never reads as none.
fn fraction(value: f64) -> String {
    let is_small = value != 0.0 && value.abs() < 1.0;
    grouped(value, if is_small { (1.0 - value.abs().log10().floor()).min(6.0) as usize } else { 1 })
}

/// A message that was worded for the terminal, with its names between backticks set as code.
fn message(text: &str) -> Value {
    let escaped = escape_xml(text);
    let (mut html, mut rest) = (String::new(), escaped.as_str());
    while let [before, name, after] = Vec::from_iter(rest.splitn(3, '`'))[..] {
        html.extend([before, "<code>", name, "</code>"]);
        rest = after;
    }
    Value::from_safe_string(html + rest)
}

/// Users' text as a quoted CSS string, which can end neither the string nor the `<style>` around it.
fn css_string(text: &str) -> Value {
    let escape = |letter: char| match letter {
        _ if letter.is_whitespace() || letter.is_control() => " ".into(),
        _ if letter.is_alphanumeric() || ".,:;-".contains(letter) => letter.to_string(),
        _ => format!("\\{:x} ", u32::from(letter)),
    };
    Value::from_safe_string(format!("\"{}\"", String::from_iter(text.chars().map(escape))))
}

/// The `title` of each `<h2>` in filled markup, with the last `id` that comes before the title.
fn headings(html: &str) -> Vec<Value> {
    let heading = |(end, _): (usize, &str)| {
        let (before, title) = html[..end].rsplit_once('>')?;
        let id = before.rsplit_once(" id=\"")?.1.split('"').next()?;
        Some(context! { id, title => Value::from_safe_string(title.into()) })
    };
    html.match_indices("</h2>").filter_map(heading).collect()
}
