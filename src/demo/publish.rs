//! Moves finished files into place without replacing anything of the user's.

use std::{
    fs::{self, File},
    io::{self, BufRead, BufReader},
    path::{Path, PathBuf},
};

use crate::base::error::{Error, Result};

/// Moves every file under `staged` to the same place under `dir`, or none if one would be changed.
pub fn publish(staged: &Path, dir: &Path) -> Result<()> {
    let names = files_under(staged, Path::new("")).map_err(|cause| Error::io("read", staged, &cause))?;
    for name in &names {
        refuse_to_change(&staged.join(name), &dir.join(name))?;
    }
    for name in &names {
        let target = dir.join(name);
        fs::create_dir_all(target.parent().unwrap_or(dir))
            .and_then(|()| fs::rename(staged.join(name), &target))
            .map_err(|cause| Error::io("write", &target, &cause))?;
    }
    Ok(())
}

pub fn refuse_to_change(staged: &Path, target: &Path) -> Result<()> {
    if !target.exists() || are_same(staged, target).map_err(|cause| Error::io("read", target, &cause))? {
        return Ok(());
    }
    Err(Error::guard(format!("{} exists and differs from the demo's file", target.display()))
        .remedy("choose an empty folder, or remove the file"))
}

fn files_under(root: &Path, folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = folder.join(entry.file_name());
        if entry.file_type()?.is_dir() {
            names.append(&mut files_under(root, &name)?);
        } else {
            names.push(name);
        }
    }
    names.sort();
    Ok(names)
}

fn are_same(a: &Path, b: &Path) -> io::Result<bool> {
    let (mut a, mut b) = (BufReader::new(File::open(a)?), BufReader::new(File::open(b)?));
    loop {
        let (from_a, from_b) = (a.fill_buf()?, b.fill_buf()?);
        let count = from_a.len().min(from_b.len());
        if count == 0 || from_a[..count] != from_b[..count] {
            return Ok(from_a.is_empty() && from_b.is_empty());
        }
        a.consume(count);
        b.consume(count);
    }
}
