//! Named columns of equal length.

use crate::base::error::Error;

#[derive(Debug, Clone, Default)]
pub struct Frame {
    pub columns: Vec<Column>,
}

#[derive(Debug, Clone)]
pub struct Column {
    pub name: String,
    /// NaN where the cell is missing or is not a number.
    pub numbers: Vec<f64>,
    /// The cells as written, blank where missing. Empty for a column that was computed.
    pub texts: Vec<String>,
    /// Why the column cannot be read as numbers. It matters only if the column is used as such.
    pub not_numbers: Option<Error>,
}

impl Column {
    pub fn computed(name: &str, numbers: Vec<f64>) -> Self {
        Self { name: name.into(), numbers, texts: Vec::new(), not_numbers: None }
    }

    pub fn text(&self, row: usize) -> &str {
        self.texts.get(row).map_or("", String::as_str)
    }

    /// The cell as a category, in which `2` and `2.0` are one. Blank where it is missing.
    pub fn label(&self, row: usize) -> String {
        if self.numbers[row].is_finite() { self.numbers[row].to_string() } else { self.text(row).into() }
    }

    /// Whether most filled cells are words, so that it is no column of numbers with some mistyped.
    pub fn is_words(&self) -> bool {
        let filled = || self.texts.iter().filter(|text| !text.is_empty());
        self.not_numbers.is_some()
            && 2 * filled().filter(|text| text.starts_with(char::is_alphabetic)).count() > filled().count()
    }
}

impl Frame {
    /// The column of that name, or failing that, of that name in another letter case.
    pub fn get(&self, name: &str) -> Option<&Column> {
        let exact = self.columns.iter().find(|column| column.name == name);
        exact.or_else(|| self.columns.iter().find(|column| column.name.eq_ignore_ascii_case(name)))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    pub fn row_count(&self) -> usize {
        self.columns.first().map_or(0, |column| column.numbers.len())
    }
}
