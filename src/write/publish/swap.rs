//! Renames a set of files into place, all or none.
//!
//! No file system renames several files at once. So a journal is written first, each old file is
//! kept until the last new one is in place, and whoever finds a journal puts the old files back.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
    thread,
    time::Duration,
};

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};

const WORK_FOLDER: &str = ".roadrisk-work";
const RETRY_WAITS_MS: [u64; 6] = [50, 100, 250, 600, 1000, 2000];
/// SQLite would apply these files of an old GeoPackage to the new one, and so corrupt it.
const SQLITE_COMPANIONS: [&str; 3] = ["-wal", "-shm", "-journal"];

#[derive(Serialize, Deserialize)]
struct Journal {
    version: u32,
    /// In order. Once the last is in place, the new set stands.
    incoming: Vec<String>,
    /// The files that were there before, to be replaced or removed.
    outgoing: Vec<String>,
}

pub struct Swap {
    dir: PathBuf,
    work: PathBuf,
    new: PathBuf,
    old: PathBuf,
    journal: PathBuf,
}

impl Swap {
    pub fn new(dir: &Path) -> Self {
        let work = dir.join(WORK_FOLDER);
        let [new, old, journal] = ["new", "old", "journal.json"].map(|name| work.join(name));
        Self { dir: dir.into(), work, new, old, journal }
    }

    pub fn staging_path(&self, name: &str) -> io::Result<PathBuf> {
        fs::create_dir_all(&self.new)?;
        Ok(self.new.join(name))
    }

    /// Puts the staged `incoming` files in place, in order, and removes the `outdated` ones.
    pub fn run(&self, incoming: Vec<String>, outdated: Vec<String>) -> Result<()> {
        let mut outgoing = [outdated, incoming.clone()].concat();
        let packages = outgoing.iter().filter(|name| name.ends_with(".gpkg"));
        let companions: Vec<_> =
            packages.flat_map(|name| SQLITE_COMPANIONS.map(|end| name.clone() + end)).collect();
        outgoing.extend(companions);
        outgoing.retain(|name| exists(&self.dir.join(name)));
        if let Some(folder) = outgoing.iter().map(|name| self.dir.join(name)).find(|path| path.is_dir()) {
            return Err(Error::failed(format!("cannot write {}: a folder has that name", folder.display()))
                .remedy("move the folder away, or choose another place with --out"));
        }
        let journal = Journal { version: 1, incoming, outgoing };
        self.begin(&journal).map_err(|cause| Error::io("write in", &self.dir, &cause))?;
        let swapped = self.rename_all(&journal);
        let recovered = self.recover();
        // Once the new set stands, leftovers are no failure: the next run clears them.
        swapped.map_err(|mut error| {
            error.message += match recovered {
                Ok(()) => "; the earlier results are unchanged",
                Err(_) => "; the next run will restore the earlier results",
            };
            error
        })
    }

    /// Links keep the old files without taking them from readers, and make the renames instant.
    fn begin(&self, journal: &Journal) -> io::Result<()> {
        fs::create_dir_all(&self.old)?;
        // Windows would refuse to remove the link to a file that Excel holds.
        for name in journal.outgoing.iter().filter(|_| !cfg!(windows)) {
            // Without a link, the file is moved aside when its turn comes.
            let _ = fs::hard_link(self.dir.join(name), self.old.join(name));
        }
        let mut file = File::create(&self.journal)?;
        file.write_all(&serde_json::to_vec(journal)?)?;
        file.sync_all()?;
        for folder in [&self.new, &self.old, &self.work] {
            sync_folder(folder);
        }
        Ok(())
    }

    fn rename_all(&self, journal: &Journal) -> Result<()> {
        for name in journal.outgoing.iter().filter(|name| !journal.incoming.contains(name)) {
            let (path, kept) = (self.dir.join(name), self.old.join(name));
            patiently(
                &path,
                || if exists(&kept) { fs::remove_file(&path) } else { fs::rename(&path, &kept) },
            )?;
        }
        for name in &journal.incoming {
            let (path, kept) = (self.dir.join(name), self.old.join(name));
            if journal.outgoing.contains(name) && !exists(&kept) {
                patiently(&path, || fs::rename(&path, &kept))?;
            }
            patiently(&path, || fs::rename(self.new.join(name), &path))?;
        }
        Ok(())
    }

    /// Undoes an unfinished swap and clears the work folder. It may itself be cut short and rerun.
    pub fn recover(&self) -> Result<()> {
        if !exists(&self.work) {
            return Ok(());
        }
        match fs::read(&self.journal) {
            Ok(text) => {
                // A journal that is cut short was written before anything had moved.
                if let Ok(journal) = serde_json::from_slice::<Journal>(&text)
                    && journal.incoming.last().is_some_and(|last| exists(&self.new.join(last)))
                {
                    self.roll_back(&journal)?;
                }
                sync_folder(&self.dir);
                fs::remove_file(&self.journal).map_err(|cause| Error::io("remove", &self.journal, &cause))?;
            }
            Err(cause) if cause.kind() == ErrorKind::NotFound => {}
            Err(cause) => return Err(Error::io("read", &self.journal, &cause)),
        }
        fs::remove_dir_all(&self.work).map_err(|cause| Error::io("remove", &self.work, &cause))
    }

    fn roll_back(&self, journal: &Journal) -> Result<()> {
        let is_placed = |name: &String| journal.incoming.contains(name) && !exists(&self.new.join(name));
        for name in journal.incoming.iter().chain(&journal.outgoing).filter(|name| is_file_name(name)) {
            let (path, kept) = (self.dir.join(name), self.old.join(name));
            // A file that was never replaced is left alone: another program may be holding it.
            if exists(&kept) && (is_placed(name) || !exists(&path)) {
                patiently(&path, || fs::rename(&kept, &path))?;
            } else if is_placed(name) && !journal.outgoing.contains(name) && exists(&path) {
                patiently(&path, || fs::remove_file(&path))?;
            }
        }
        Ok(())
    }
}

/// Whether a name read from the folder's own records stays inside the folder.
pub fn is_file_name(name: &str) -> bool {
    Path::new(name).file_name().is_some_and(|file_name| file_name == name)
}

fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Makes renames outlast a power cut, on the systems that can flush a folder.
fn sync_folder(path: &Path) {
    let _ = File::open(path).and_then(|folder| folder.sync_all());
}

/// Retries for four seconds while another program, often a virus scanner, holds `path` open.
pub fn patiently(path: &Path, change: impl Fn() -> io::Result<()>) -> Result<()> {
    let mut waits = RETRY_WAITS_MS.into_iter();
    loop {
        let Err(cause) = change() else { return Ok(()) };
        if !is_held(&cause) {
            return Err(Error::io("replace", path, &cause));
        }
        let Some(wait) = waits.next() else {
            let path = path.display();
            return Err(Error::failed(format!(
                "cannot replace {path}: it is open in another program, or protected ({cause})"
            ))
            .remedy("close it in QGIS or the spreadsheet, check its permissions, and run again"));
        };
        thread::sleep(Duration::from_millis(wait));
    }
}

fn is_held(cause: &io::Error) -> bool {
    const WINDOWS_SHARING_AND_LOCK_VIOLATIONS: [Option<i32>; 2] = [Some(32), Some(33)];
    matches!(cause.kind(), ErrorKind::PermissionDenied | ErrorKind::ResourceBusy)
        || (cfg!(windows) && WINDOWS_SHARING_AND_LOCK_VIOLATIONS.contains(&cause.raw_os_error()))
}
