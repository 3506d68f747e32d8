//! Model terms as users write them, and the regressors that they expand to.

use std::{collections::BTreeSet, fmt};

use super::{
    design::Design,
    frame::{Column, Frame},
};
use crate::base::error::{Error, Result, nearest};

const MOST_REGRESSORS: usize = 100;
const SYNTAX: &str = "write a term as COLUMN, ln(COLUMN), ln(1+COLUMN), category(COLUMN), \
                      category(COLUMN, BASE), bins(COLUMN, 10, 20) or COLUMN=VALUE, or join them with *";

#[derive(Debug, Clone, PartialEq)]
pub enum Transform {
    Plain,
    Ln,
    LnOnePlus,
    /// One where the cell is this category.
    Is(String),
    /// One above the first value, up to and including the second.
    Within(f64, f64),
    /// Expands to `Is` for every category but the base, which defaults to the first in order.
    Categories(Option<String>),
    /// Expands to `Within` for every bin above the first edge.
    Bins(Vec<f64>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Factor {
    pub column: String,
    pub transform: Transform,
}

/// A product of factors. Once expanded it is one column of a design.
#[derive(Debug, Clone, PartialEq)]
pub struct Term {
    pub factors: Vec<Factor>,
}

impl Transform {
    pub fn is_categorical(&self) -> bool {
        matches!(self, Self::Categories(_) | Self::Is(_))
    }

    /// Not finite where the number is missing or has no logarithm.
    pub fn of_number(&self, number: f64) -> f64 {
        match self {
            _ if !number.is_finite() => f64::NAN,
            Self::Plain | Self::Categories(_) | Self::Bins(_) => number,
            Self::Ln => number.ln(),
            Self::LnOnePlus => number.ln_1p(),
            Self::Is(level) => f64::from(level.parse() == Ok(number)),
            Self::Within(low, high) => f64::from(number > *low && number <= *high),
        }
    }

    fn of_cell(&self, column: &Column, row: usize) -> f64 {
        let (number, text) = (column.numbers[row], column.text(row));
        match self {
            Self::Is(level) if text == level => 1.0,
            Self::Is(_) if number.is_nan() && !text.is_empty() => 0.0,
            Self::Categories(_) if !text.is_empty() => 0.0,
            _ => self.of_number(number),
        }
    }
}

/// The column that a flag names, or an error that lists those there are.
pub fn column<'f>(frame: &'f Frame, name: &str) -> Result<&'f Column> {
    frame.get(name).ok_or_else(|| {
        let meant = nearest(name, frame.names()).unwrap_or_default();
        let names = frame.names().collect::<Vec<_>>().join(", ");
        Error::usage(format!("there is no column `{name}`"))
            .remedy(format!("did you mean `{meant}`? The columns are: {names}"))
    })
}

impl Factor {
    fn parse(text: &str) -> Option<Self> {
        let number = |text: &str| text.trim().parse::<f64>().ok().filter(|number| !number.is_nan());
        let call = text.strip_suffix(')').and_then(|call| call.split_once('('));
        let (column, transform) = match call.map(|(name, inside)| (name.trim(), inside.trim())) {
            Some(("ln" | "log", inside)) => match inside.split_once('+') {
                Some((one, column)) if one.trim() == "1" => (column, Transform::LnOnePlus),
                _ => (inside, Transform::Ln),
            },
            Some(("category" | "factor" | "C", inside)) => match inside.split_once(',') {
                Some((column, base)) => (column, Transform::Categories(Some(base.trim().into()))),
                None => (inside, Transform::Categories(None)),
            },
            Some(("bins", inside)) => {
                let (column, edges) = inside.split_once(',')?;
                let edges: Vec<f64> = edges.split(',').map(number).collect::<Option<_>>()?;
                (column, edges.is_sorted_by(|a, b| a < b).then_some(Transform::Bins(edges))?)
            }
            _ => match (text.split_once("<="), text.split_once('='), text.split_once('>')) {
                (Some((left, high)), ..) => {
                    let (low, column) = left.split_once('<').unwrap_or(("-inf", left));
                    (column, Transform::Within(number(low)?, number(high)?))
                }
                (_, Some((column, level)), _) => (column, Transform::Is(level.trim().into())),
                (.., Some((column, low))) => (column, Transform::Within(number(low)?, f64::INFINITY)),
                _ if text.contains(['(', ')']) => return None,
                _ => (text, Transform::Plain),
            },
        };
        Some(Self { column: column.trim().into(), transform })
    }

    fn expand(&self, frame: &Frame) -> Result<Vec<Self>> {
        let transforms = match &self.transform {
            Transform::Categories(base) => {
                let mut levels = levels(column(frame, &self.column)?);
                let wanted =
                    base.as_ref().map(|base| base.parse::<f64>().map_or(base.clone(), |n| n.to_string()));
                let Some(index) =
                    levels.iter().position(|level| wanted.as_ref().is_none_or(|base| base == level))
                else {
                    return Err(Error::usage(format!(
                        "`{}` has no category `{}`",
                        self.column,
                        wanted.unwrap_or_default()
                    ))
                    .remedy(format!("choose a base among: {}", levels[..levels.len().min(20)].join(", "))));
                };
                // A lone category stays, so that the fit reports it as constant.
                if levels.len() > 1 {
                    levels.remove(index);
                }
                levels.into_iter().map(Transform::Is).collect()
            }
            Transform::Bins(edges) => {
                let highs = edges[1..].iter().chain(&[f64::INFINITY]);
                edges.iter().zip(highs).map(|(&low, &high)| Transform::Within(low, high)).collect()
            }
            other => vec![other.clone()],
        };
        Ok(transforms.into_iter().map(|transform| Self { column: self.column.clone(), transform }).collect())
    }
}

/// A column's categories: numbers in rising order, then words.
pub fn levels(column: &Column) -> Vec<String> {
    let distinct: BTreeSet<String> = (0..column.numbers.len()).map(|row| column.label(row)).collect();
    let mut levels: Vec<String> = distinct.into_iter().collect();
    let order = |level: &String| level.parse().unwrap_or(f64::INFINITY);
    levels.sort_by(|a, b| order(a).total_cmp(&order(b)));
    levels
}

impl Term {
    /// Parses a term over the columns of `frame`. A column of words is taken as categories.
    pub fn parse(text: &str, frame: &Frame) -> Result<Self> {
        let is_column = |text: &str| frame.get(text.trim()).is_some();
        let parts: Vec<&str> = if is_column(text) { vec![text] } else { text.split('*').collect() };
        let factor = |part: &str| {
            let part = part.trim();
            let plain = is_column(part).then(|| Factor { column: part.into(), transform: Transform::Plain });
            let mut factor = plain
                .or_else(|| Factor::parse(part))
                .ok_or_else(|| Error::usage(format!("cannot understand the term `{text}`")).remedy(SYNTAX))?;
            if column(frame, &factor.column)?.is_words() && factor.transform == Transform::Plain {
                factor.transform = Transform::Categories(None);
            }
            Ok(factor)
        };
        Ok(Self { factors: parts.into_iter().map(factor).collect::<Result<_>>()? })
    }

    pub fn parse_all(texts: &[String], frame: &Frame) -> Result<Vec<Self>> {
        texts.iter().map(|text| Self::parse(text, frame)).collect()
    }

    pub fn uses(&self, column: &str) -> bool {
        self.factors.iter().any(|factor| factor.column.eq_ignore_ascii_case(column))
    }

    /// Why a row gives this term no value, if it does not.
    pub fn fault(&self, frame: &Frame, row: usize) -> Option<String> {
        self.factors.iter().find_map(|factor| {
            let column = frame.get(&factor.column)?;
            (!factor.transform.of_cell(column, row).is_finite()).then(|| match column.label(row) {
                label if label.is_empty() => format!("`{}` is missing", column.name),
                label if column.numbers[row].is_nan() => {
                    format!("`{}` is `{label}`, not a number", column.name)
                }
                label => format!("`{}` is {label}, which has no logarithm", column.name),
            })
        })
    }

    /// An expanded term's value in every row.
    pub fn values(&self, frame: &Frame) -> Result<Vec<f64>> {
        let mut values = vec![1.0; frame.row_count()];
        for factor in &self.factors {
            let column = column(frame, &factor.column)?;
            for (row, value) in values.iter_mut().enumerate() {
                *value *= factor.transform.of_cell(column, row);
            }
        }
        Ok(values)
    }
}

/// One term for each column of the design: categories and bins become indicators.
pub fn expand(terms: &[Term], frame: &Frame) -> Result<Vec<Term>> {
    let mut regressors = Vec::new();
    for term in terms {
        let mut products = vec![Vec::new()];
        for factor in &term.factors {
            let choices = factor.expand(frame)?;
            if regressors.len() + products.len() * choices.len() > MOST_REGRESSORS {
                return Err(Error::usage(format!(
                    "`{}` takes the model past its limit of {MOST_REGRESSORS} coefficients",
                    factor.column
                ))
                .remedy("merge its categories, or leave it out"));
            }
            let extended = |product: &Vec<Factor>| {
                choices
                    .iter()
                    .map(|choice| [&product[..], std::slice::from_ref(choice)].concat())
                    .collect::<Vec<_>>()
            };
            products = products.iter().flat_map(extended).collect();
        }
        regressors.extend(products.into_iter().map(|factors| Term { factors }));
    }
    Ok(regressors)
}

pub fn design(regressors: &[Term], frame: &Frame) -> Result<Design> {
    let columns = regressors.iter().map(|term| term.values(frame)).collect::<Result<Vec<_>>>()?;
    let mut design = Design::new(regressors.iter().map(Term::to_string));
    for row in 0..frame.row_count() {
        design.push(columns.iter().map(|column| column[row]));
    }
    Ok(design)
}

/// An expanded term prints as text that parses back to it.
impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let shown = |Factor { column, transform }: &Factor| match transform {
            Transform::Plain | Transform::Categories(_) | Transform::Bins(_) => column.clone(),
            Transform::Ln => format!("ln({column})"),
            Transform::LnOnePlus => format!("ln(1+{column})"),
            Transform::Is(level) => format!("{column}={level}"),
            Transform::Within(low, f64::INFINITY) => format!("{column}>{low}"),
            Transform::Within(f64::NEG_INFINITY, high) => format!("{column}<={high}"),
            Transform::Within(low, high) => format!("{low}<{column}<={high}"),
        };
        out.write_str(&self.factors.iter().map(shown).collect::<Vec<_>>().join("*"))
    }
}
