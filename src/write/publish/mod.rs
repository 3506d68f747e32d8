//! Replaces a set of output files so that a failed or killed run loses nothing.
//!
//! Files are written in a hidden folder beside their final place, then renamed by [`swap`].

mod aside;
mod inputs;
mod manifest;
mod signals;
mod staged;
mod swap;

use std::{
    collections::{BTreeMap, BTreeSet},
    fs::{self, File, TryLockError},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};

pub use aside::SetAside;
pub use inputs::Inputs;
use manifest::Manifest;
pub use staged::hash_file;
use staged::{Staged, StagedWriter};
use swap::Swap;

use crate::base::error::{Error, Result};

const LOCK_FILE: &str = ".roadrisk.lock";

/// An output folder that no other run may write in. Dropping it discards whatever is only staged.
pub struct OutputFolder {
    dir: PathBuf,
    inputs: Inputs,
    swap: Swap,
    staged: Mutex<BTreeMap<String, Staged>>,
    /// The files of which a copy is to be kept when they are replaced.
    to_set_aside: Mutex<BTreeSet<String>>,
    /// The system releases the lock when the process ends, however it ends.
    _lock: File,
}

/// How the staged files are to be published.
#[derive(Default)]
pub struct Publication<'p> {
    /// The file that goes in last, and names the set.
    pub last: &'p str,
    /// Files that go in with the set and outlast it. The first names their own set.
    pub apart: &'p [&'p str],
    /// Whether the set of the files `apart` is given up, so that its unedited files go.
    pub drops_apart: bool,
    /// Files that are known to be roadrisk's, though the folder's record may lack them.
    pub also_ours: &'p [String],
    /// Whether `--force` is given. `None` for a command without that flag.
    pub force: Option<bool>,
}

impl<'p> Publication<'p> {
    fn set_of(&self, name: &str) -> &'p str {
        if self.apart.contains(&name) { self.apart[0] } else { self.last }
    }
}

impl OutputFolder {
    /// Creates and locks the folder, and undoes whatever a killed run left half done.
    pub fn lock(dir: &Path, inputs: Inputs) -> Result<Self> {
        fs::create_dir_all(dir).map_err(|cause| Error::io("create the folder", dir, &cause))?;
        let lock = File::options().create(true).write(true).truncate(false).open(dir.join(LOCK_FILE));
        let lock = lock.map_err(|cause| Error::io("write in", dir, &cause))?;
        lock.try_lock().map_err(|cause| match cause {
            TryLockError::WouldBlock => Error::failed(format!("another run is writing to {}", dir.display()))
                .remedy("wait for it to end, or choose another folder with --out"),
            TryLockError::Error(cause) => Error::io("lock", dir, &cause),
        })?;
        let swap = Swap::new(dir);
        swap.recover()?;
        Ok(Self {
            dir: dir.into(),
            inputs,
            swap,
            staged: Mutex::default(),
            to_set_aside: Mutex::default(),
            _lock: lock,
        })
    }

    /// Where a published file is.
    pub fn path(&self, name: &str) -> PathBuf {
        self.dir.join(name)
    }

    /// Writes a file that [`publish`](Self::publish) will put in place.
    pub fn stage(
        &self,
        name: &str,
        write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
    ) -> Result<()> {
        self.stage_with(name, |path| {
            let mut out = BufWriter::new(StagedWriter::create(path)?);
            write(&mut out)?;
            out.into_inner().map_err(io::IntoInnerError::into_error)?.finish()
        })
    }

    pub fn stage_json(&self, name: &str, value: &impl serde::Serialize) -> Result<()> {
        self.stage(name, |out| writeln!(out, "{}", serde_json::to_string_pretty(value)?))
    }

    /// Like [`stage`](Self::stage), for a writer that creates the file itself.
    pub fn stage_path(&self, name: &str, write: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
        write(&self.staging_path(name)?)?;
        self.stage_with(name, Staged::from_file)
    }

    fn stage_with(&self, name: &str, write: impl FnOnce(&Path) -> io::Result<Staged>) -> Result<()> {
        let staged = write(&self.staging_path(name)?);
        let staged = staged.map_err(|cause| Error::io("write", &self.path(name), &cause))?;
        self.staged().insert(name.into(), staged);
        Ok(())
    }

    fn staging_path(&self, name: &str) -> Result<PathBuf> {
        self.swap.staging_path(name).map_err(|cause| Error::io("write in", &self.dir, &cause))
    }

    fn staged(&self) -> MutexGuard<'_, BTreeMap<String, Staged>> {
        self.staged.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The XXH3-128 hash of each file staged so far, in hexadecimal.
    pub fn hashes(&self) -> BTreeMap<String, String> {
        self.staged().iter().map(|(name, staged)| (name.clone(), staged.hash.clone())).collect()
    }

    /// Whether every file that was published with `last` is still as it was written.
    pub fn is_set_intact(&self, last: &str) -> bool {
        Manifest::read(&self.dir).is_set_intact(last)
    }

    pub fn is_file_intact(&self, name: &str) -> bool {
        Manifest::read(&self.dir).is_file_intact(name)
    }

    /// Whether roadrisk wrote it, and someone has changed it since.
    pub fn is_file_edited(&self, name: &str) -> bool {
        let manifest = Manifest::read(&self.dir);
        manifest.holds(name) && self.path(name).is_file() && !manifest.is_file_intact(name)
    }

    /// Whether roadrisk wrote it, and someone has deleted it since.
    pub fn is_file_deleted(&self, name: &str) -> bool {
        self.path(name).try_exists().is_ok_and(|exists| !exists) && Manifest::read(&self.dir).holds(name)
    }

    /// Has a copy of the folder's file kept, should the staged one replace it.
    pub fn set_aside(&self, name: &str) {
        self.to_set_aside.lock().unwrap_or_else(PoisonError::into_inner).insert(name.into());
    }

    /// Publishes the staged files as one set, which `last` names.
    pub fn publish(&self, last: &str) -> Result<()> {
        self.publish_as(&Publication { last, ..Publication::default() }).map(drop)
    }

    /// Puts the staged files in place; on failure, none of them. Returns the copies that it kept of replaced files.
    ///
    /// Files that an earlier set of that name held and this one lacks are removed, unless someone has edited them.
    pub fn publish_as(&self, publication: &Publication) -> Result<Vec<SetAside>> {
        let (mut manifest, last) = (Manifest::read(&self.dir), publication.last);
        self.staged().keys().try_for_each(|name| self.inputs.spare(&self.path(name)))?;
        self.spare_others(&manifest, publication)?;
        let mut outdated = manifest.replace_set(last, &self.staged(), |name| publication.set_of(name));
        outdated.iter().try_for_each(|name| self.inputs.spare(&self.path(name)))?;
        if publication.drops_apart {
            let dropped = manifest.drop_set(publication.apart[0], &self.staged());
            outdated.extend(dropped.into_iter().filter(|name| self.inputs.spare(&self.path(name)).is_ok()));
        }
        self.stage(manifest::FILE, |out| manifest.write(out))?;
        let staged = std::mem::take(&mut *self.staged());
        let mut names = Vec::new();
        for (name, file) in staged {
            file.wait_for_disk().map_err(|cause| Error::io("write", &self.path(&name), &cause))?;
            names.push(name);
        }
        names.sort_by_key(|name| name == last);
        let to_set_aside =
            std::mem::take(&mut *self.to_set_aside.lock().unwrap_or_else(PoisonError::into_inner));
        let copies: Vec<_> =
            to_set_aside.iter().map(|name| aside::copy(&self.path(name))).collect::<Result<_>>()?;
        if let Err(error) = signals::uninterrupted(|| self.swap.run(names, outdated)) {
            copies.into_iter().for_each(SetAside::discard);
            return Err(error);
        }
        Ok(copies)
    }

    /// Refuses to replace a file that roadrisk did not write, or else has it set aside.
    fn spare_others(&self, manifest: &Manifest, publication: &Publication) -> Result<()> {
        let is_ours = |name: &str| {
            name.starts_with(".roadrisk")
                || manifest.holds(name)
                || publication.also_ours.iter().any(|ours| ours == name)
        };
        let others: Vec<String> = self
            .staged()
            .keys()
            .filter(|name| !is_ours(name) && self.path(name).is_file())
            .cloned()
            .collect();
        if publication.force == Some(true) || others.is_empty() {
            others.iter().for_each(|name| self.set_aside(name));
            return Ok(());
        }
        let or_force = if publication.force.is_some() { "; or pass --force, which keeps a copy" } else { "" };
        let message = format!(
            "the results would overwrite {} in {}, which roadrisk did not write",
            others.join(", "),
            self.dir.display()
        );
        Err(Error::usage(message)
            .remedy(format!("choose another folder with --out, or move what is yours{or_force}")))
    }
}

impl Drop for OutputFolder {
    fn drop(&mut self) {
        // The next run tries again, and reports it.
        let _ = self.swap.recover();
    }
}

/// Publishes one file in an output folder. Releases up to 0.3 left such a file out of the folder's record,
/// so one that starts with `mark` is taken as theirs.
pub fn publish_file(dir: &Path, name: &str, bytes: &[u8], mark: &[u8], inputs: Inputs) -> Result<()> {
    let folder = OutputFolder::lock(dir, inputs)?;
    folder.stage(name, |out| out.write_all(bytes))?;
    let is_marked = fs::read(folder.path(name)).is_ok_and(|old| old.starts_with(mark));
    let also_ours = &Vec::from_iter(is_marked.then(|| name.to_owned()));
    folder.publish_as(&Publication { last: name, also_ours, ..Publication::default() }).map(drop)
}

/// Writes a file that the user has named, whole or not at all.
pub fn replace_file(path: &Path, bytes: impl AsRef<[u8]>, inputs: &Inputs) -> Result<()> {
    inputs.spare(path)?;
    let failed = |cause: io::Error| Error::io("write", path, &cause);
    let dir = path.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(dir).map_err(failed)?;
    // Created this way, the file gets the usual permissions and not a temporary file's private ones.
    let made = tempfile::Builder::new().prefix(".roadrisk-").make_in(dir, |path| File::create_new(path));
    let mut file = made.map_err(failed)?;
    file.write_all(bytes.as_ref()).and_then(|()| file.as_file().sync_all()).map_err(failed)?;
    let temporary = file.into_temp_path();
    swap::patiently(path, || fs::rename(&temporary, path))
}
