//! Sentences with placeholders, and how a site's fields fill them. `write/map/script/wording.js` does the same.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;

use crate::base::words::grouped;
use crate::table::output_layer::Row;

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Topic {
    /// What makes its figures doubtful.
    Caution,
    /// Why it has no rank, in one plain sentence that starts with "It".
    Unranked,
    Why,
    /// What is estimated or assumed.
    Assumed,
    /// What to look at on a visit. Work is named by the catalog alone.
    Advice,
}

#[derive(Clone, Serialize)]
#[serde(tag = "is", content = "what", rename_all = "snake_case")]
enum Test {
    /// Neither null nor empty.
    Given,
    /// The text is this item, or lists it between commas.
    Holds(String),
    /// Yes counts as 1.
    Above(f64),
    AboveField(&'static str),
}

#[derive(Clone, Serialize)]
struct Condition {
    field: &'static str,
    #[serde(flatten)]
    test: Test,
    must_pass: bool,
}

/// It is shown where every condition is met, and every field that it names is given.
#[derive(Serialize)]
pub struct Sentence {
    topic: Topic,
    /// `{field}` is its text or its figure, and `{field|form}` names a form in [`Wording::shown`].
    words: String,
    conditions: Vec<Condition>,
    /// An item that its lists leave out.
    omitted: Option<&'static str>,
}

impl Sentence {
    pub fn new(topic: Topic, words: impl Into<String>) -> Self {
        Self { topic, words: words.into(), conditions: Vec::new(), omitted: None }
    }

    /// It is not shown where that item is all that a list holds.
    pub fn omitting(self, item: &'static str) -> Self {
        Self { omitted: Some(item), ..self }
    }

    fn on(mut self, field: &'static str, test: Test, must_pass: bool) -> Self {
        self.conditions.push(Condition { field, test, must_pass });
        self
    }

    pub fn with(self, field: &'static str) -> Self {
        self.on(field, Test::Given, true)
    }

    pub fn without(self, field: &'static str) -> Self {
        self.on(field, Test::Given, false)
    }

    pub fn when(self, field: &'static str, item: &str) -> Self {
        self.on(field, Test::Holds(item.into()), true)
    }

    pub fn unless(self, field: &'static str, item: &str) -> Self {
        self.on(field, Test::Holds(item.into()), false)
    }

    pub fn above(self, field: &'static str, limit: f64) -> Self {
        self.on(field, Test::Above(limit), true)
    }

    pub fn not_above(self, field: &'static str, limit: f64) -> Self {
        self.on(field, Test::Above(limit), false)
    }

    pub fn above_field(self, field: &'static str, other: &'static str) -> Self {
        self.on(field, Test::AboveField(other), true)
    }

    /// Each placeholder's field and form, with the words that follow it.
    fn placeholders(&self) -> impl Iterator<Item = (&str, &str, &str)> {
        self.words.split('{').skip(1).filter_map(|part| {
            let (inside, after) = part.split_once('}')?;
            let (field, form) = inside.split_once('|').unwrap_or((inside, ""));
            Some((field, form, after))
        })
    }
}

impl Condition {
    fn is_met(&self, site: &Row) -> bool {
        let passes = match &self.test {
            Test::Given => given(site, self.field).is_some(),
            Test::Holds(item) => items(site, self.field).any(|own| own == item),
            Test::Above(limit) => number(site, self.field) > *limit,
            Test::AboveField(other) => number(site, self.field) > number(site, other),
        };
        passes == self.must_pass
    }
}

/// All that can be said of one layer's sites.
#[derive(Default, Serialize)]
pub struct Wording {
    sentences: Vec<Sentence>,
    /// By field, the words for each item that it can list.
    labels: BTreeMap<&'static str, BTreeMap<String, String>>,
}

impl Wording {
    pub fn say(mut self, sentences: impl IntoIterator<Item = Sentence>) -> Self {
        self.sentences.extend(sentences);
        self
    }

    pub fn labeling<'w>(
        mut self,
        field: &'static str,
        labels: impl IntoIterator<Item = (&'w str, &'w str)>,
    ) -> Self {
        self.labels
            .entry(field)
            .or_default()
            .extend(labels.into_iter().map(|(item, label)| (item.into(), label.into())));
        self
    }

    /// Those that its sentences need, some more than once.
    pub fn fields(&self) -> impl Iterator<Item = &str> {
        let conditions = self.sentences.iter().flat_map(|sentence| &sentence.conditions);
        let named = self.sentences.iter().flat_map(Sentence::placeholders).map(|(field, ..)| field);
        let compared = conditions.clone().filter_map(|condition| match condition.test {
            Test::AboveField(other) => Some(other),
            _ => None,
        });
        named.chain(conditions.map(|condition| condition.field)).chain(compared)
    }

    /// What is said of a site on some topics, each sentence once.
    pub fn tell(&self, site: &Row, topics: &[Topic]) -> Vec<String> {
        let mut told: Vec<String> = Vec::new();
        for sentence in
            topics.iter().flat_map(|&topic| self.sentences.iter().filter(move |own| own.topic == topic))
        {
            let applies = sentence.conditions.iter().all(|condition| condition.is_met(site));
            let words = applies.then(|| self.fill(sentence, site)).flatten();
            told.extend(words.filter(|words| !told.contains(words)));
        }
        told
    }

    fn fill(&self, sentence: &Sentence, site: &Row) -> Option<String> {
        let start = sentence.words.split('{').next().unwrap_or_default().to_owned();
        sentence.placeholders().try_fold(start, |text, (field, form, after)| {
            Some(text + &self.shown(site, field, form, sentence.omitted)? + after)
        })
    }

    fn shown(&self, site: &Row, field: &str, form: &str, omitted: Option<&str>) -> Option<String> {
        let (value, amount) = (given(site, field)?, number(site, field));
        Some(match form {
            "crashes" => crashes(amount),
            "yearly" if amount > 0.01 && amount < 0.5 => {
                format!("{} a year (one in {} years)", crashes(amount), amount.recip().round())
            }
            "yearly" => format!("{} a year", crashes(amount)),
            "dollars" => format!("${}", significant(amount, 3)),
            "whole" => grouped(amount.round(), 0),
            "rough" => significant(amount, 2),
            "labels" => Some(self.labeled(site, field, omitted).join("; ")).filter(|all| !all.is_empty())?,
            _ => value.as_str().map_or_else(|| figure(amount), Into::into),
        })
    }

    fn labeled(&self, site: &Row, field: &str, omitted: Option<&str>) -> Vec<String> {
        let label = |item: &str| self.labels.get(field).and_then(|labels| labels.get(item)).cloned();
        items(site, field)
            .filter(|&item| Some(item) != omitted)
            .map(|item| label(item).unwrap_or_else(|| item.replace('_', " ")))
            .collect()
    }
}

fn given<'r>(site: &'r Row, field: &str) -> Option<&'r Value> {
    site.get(field).filter(|value| !value.is_null() && value.as_str() != Some(""))
}

/// NaN where it is null.
fn number(site: &Row, field: &str) -> f64 {
    given(site, field).and_then(|value| value.as_f64().or(value.as_bool().map(f64::from))).unwrap_or(f64::NAN)
}

fn items<'r>(site: &'r Row, field: &str) -> impl Iterator<Item = &'r str> {
    given(site, field).and_then(Value::as_str).into_iter().flat_map(|text| text.split(','))
}

fn crashes(count: f64) -> String {
    format!("{} {}", figure(count), if count == 1.0 { "crash" } else { "crashes" })
}

/// With as many digits as a reader can use.
fn figure(value: f64) -> String {
    match value.abs() {
        100.0.. => grouped(value.round(), 0),
        0.1.. => significant(value, 3),
        _ => significant(value, 2),
    }
}

fn significant(value: f64, digits: i32) -> String {
    let decimals = if value == 0.0 { 0 } else { digits - 1 - value.abs().log10().floor() as i32 };
    // A half goes up, as it does in a browser, though its binary form may lie just below.
    let rounded = (value * 10_f64.powi(decimals) * (1.0 + 1e-12)).round() / 10_f64.powi(decimals);
    let text = grouped(rounded, decimals.max(0) as usize);
    if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_sentence_is_told_once_and_only_with_its_fields_and_conditions() {
        let why = |words: &str| Sentence::new(Topic::Why, words);
        let wording = Wording::default().labeling("flags", [("a_b", "the first")]).say([
            why("{name} has {flags|labels}."),
            why("Also {flags|labels}.").omitting("a_b"),
            why("Never {name|labels}.").omitting("{cost} Road"),
            why("It costs {cost|dollars}."),
            why("Expect {expected|yearly}.").when("flags", "c_d"),
            why("Twice.").above("expected", 0.1),
            why("Twice.").unless("flags", "c"),
            why("Never.").above_field("expected", "cost"),
        ]);
        let site = json!({"name": "{cost} Road", "flags": "a_b,c_d", "cost": null, "expected": 0.25});
        let told = wording.tell(site.as_object().unwrap(), &[Topic::Why]);
        assert_eq!(
            told,
            [
                "{cost} Road has the first; c d.",
                "Also c d.",
                "Expect 0.25 crashes a year (one in 4 years).",
                "Twice."
            ]
        );
    }

    #[test]
    fn figures_keep_the_digits_that_a_reader_can_use() {
        let shown = [12_345.6, 99.96, 9.0, 1.005, 0.4565, 0.004_26, 0.0, -2.5].map(figure);
        assert_eq!(shown, ["12,346", "100", "9", "1.01", "0.457", "0.0043", "0", "-2.5"]);
        assert_eq!(significant(15_289.0, 3), "15,300");
    }
}
