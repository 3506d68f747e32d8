//! The files that a command reads, which nothing that it writes may replace.

use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};
use crate::project::Project;
use crate::read::layer_files;

/// Each file, with the words that say what it is.
#[derive(Default)]
pub struct Inputs(Vec<(PathBuf, String)>);

impl Inputs {
    /// The project file, its layers and its model files.
    pub fn of(project: &Project) -> Self {
        let mut inputs = Self::default().with(&project.file, "the project file");
        for (key, layer) in project.settings.layers() {
            // A layer that cannot be found gets its error when it is read.
            let files = layer_files(layer, &project.folder).unwrap_or_default();
            inputs = inputs.with(files, &format!("the `{key}` layer"));
        }
        for (key, file) in project.settings.model_files() {
            inputs = inputs.with(project.path_of(file), &format!("the file of `{key}`"));
        }
        inputs
    }

    #[must_use]
    pub fn with(mut self, files: impl IntoIterator<Item = impl AsRef<Path>>, role: &str) -> Self {
        self.0.extend(files.into_iter().map(|file| (file.as_ref().to_owned(), role.to_owned())));
        self
    }

    /// Refuses to replace or remove `output` if it is one of them, by whatever path.
    pub(super) fn spare(&self, output: &Path) -> Result<()> {
        let Ok(output) = output.canonicalize() else { return Ok(()) };
        match self.0.iter().find(|(file, _)| file.canonicalize().is_ok_and(|file| file == output)) {
            Some((file, role)) => {
                Err(Error::usage(format!("the results would overwrite {}, {role}", file.display()))
                    .remedy("choose another place with --out, or rename that file"))
            }
            None => Ok(()),
        }
    }
}
