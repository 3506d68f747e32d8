//! Loads a published model, under an agency's changes.

use std::path::Path;

use serde::de::DeserializeOwned;

use super::toml_file::{Checker, TomlFile};
use crate::base::error::Result;

pub trait ModelFile: DeserializeOwned {
    /// The text of its file in `config/`.
    const PUBLISHED: &str;
    const VERSION: u32 = 1;

    fn check(&self, checker: &Checker) -> Result<()>;

    /// The file at `changes` need hold only the keys that it changes.
    fn load(changes: Option<&Path>) -> Result<Self> {
        let published = TomlFile::built_in("model", Self::PUBLISHED);
        let Some(path) = changes else { return published.parse() };
        let file = TomlFile::read(path)?;
        file.check_version(Self::VERSION)?;
        let model: Self = file.parse_over(&published)?;
        model.check(&Checker::new(&file))?;
        Ok(model)
    }
}
