//! Which files in an output folder are ours, so that nobody else's is ever removed.

use std::{
    collections::BTreeMap,
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use super::{Staged, hash_file, swap::is_file_name};

pub const FILE: &str = ".roadrisk-files.json";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    version: u32,
    files: BTreeMap<String, Entry>,
    #[serde(skip)]
    dir: PathBuf,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    set: String,
    hash: String,
    bytes: u64,
}

impl Manifest {
    /// A missing or damaged manifest claims no file.
    pub fn read(dir: &Path) -> Self {
        let stored =
            fs::read(dir.join(FILE)).ok().and_then(|text| serde_json::from_slice::<Self>(&text).ok());
        let mut files = stored.filter(|stored| stored.version == VERSION).map(|stored| stored.files);
        files.iter_mut().for_each(|files| files.retain(|name, _| is_file_name(name)));
        Self { version: VERSION, files: files.unwrap_or_default(), dir: dir.into() }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer_pretty(&mut *out, self)?;
        writeln!(out)
    }

    /// Records the new files, each in the set that `set_of` gives. Returns the old files of `set` that are to be removed.
    pub fn replace_set<'s>(
        &mut self,
        set: &str,
        files: &BTreeMap<String, Staged>,
        set_of: impl Fn(&str) -> &'s str,
    ) -> Vec<String> {
        let outdated = self.drop_set(set, files);
        for (name, file) in files {
            self.files.insert(
                name.clone(),
                Entry { set: set_of(name).into(), hash: file.hash.clone(), bytes: file.bytes },
            );
        }
        outdated
    }

    /// Forgets the files of `set` that are not `kept`. Returns those that nobody has edited.
    pub fn drop_set(&mut self, set: &str, kept: &BTreeMap<String, Staged>) -> Vec<String> {
        let dropped = self.files.extract_if(.., |name, entry| entry.set == set && !kept.contains_key(name));
        dropped
            .filter(|(name, entry)| entry.is_unedited(&self.dir.join(name)))
            .map(|(name, _)| name)
            .collect()
    }

    pub fn holds(&self, name: &str) -> bool {
        self.files.contains_key(name)
    }

    pub fn is_set_intact(&self, set: &str) -> bool {
        let mut names = self.files.iter().filter(|(_, entry)| entry.set == set).map(|(name, _)| name);
        self.files.contains_key(set) && names.all(|name| self.is_file_intact(name))
    }

    /// A state's outputs are too large to hash each night. The manifest is written after them, so
    /// only a file that is newer than it, and yet has the right size, is hashed.
    pub fn is_file_intact(&self, name: &str) -> bool {
        let path = self.dir.join(name);
        let (Some(entry), Ok(found)) = (self.files.get(name), path.metadata()) else { return false };
        let recorded = self.dir.join(FILE).metadata().and_then(|manifest| manifest.modified());
        let is_older =
            found.modified().is_ok_and(|written| recorded.is_ok_and(|recorded| written <= recorded));
        found.len() == entry.bytes && (is_older || entry.is_unedited(&path))
    }
}

impl Entry {
    fn is_unedited(&self, path: &Path) -> bool {
        hash_file(path).is_ok_and(|hash| hash == self.hash)
    }
}
