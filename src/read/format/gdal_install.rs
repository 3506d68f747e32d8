//! Finds GDAL's programs. On Windows and macOS they come with QGIS, which leaves them off the PATH.

use std::{
    cmp::Reverse,
    env,
    path::{Path, PathBuf},
    process::Command,
};

use crate::read::source::entries;

pub const REMEDY: &str = if cfg!(windows) {
    "install QGIS, or set OSGEO4W_ROOT to its folder if it is in an unusual place, or export the layer as a GeoPackage"
} else {
    "install QGIS or GDAL (`apt install gdal-bin`, `brew install gdal`) so that ogr2ogr is on the PATH, \
     or export the layer as a GeoPackage"
};

/// What the OSGeo4W shell sets, each with its folder in newer and older installs.
const DATA_FOLDERS: [(&str, &[&str]); 4] = [
    ("GDAL_DATA", &["apps/gdal/share/gdal", "share/gdal"]),
    ("GDAL_DRIVER_PATH", &["apps/gdal/lib/gdalplugins", "bin/gdalplugins"]),
    ("PROJ_DATA", &["share/proj"]),
    ("PROJ_LIB", &["share/proj"]),
];

pub fn command(program: &str) -> Command {
    let name = format!("{program}{}", env::consts::EXE_SUFFIX);
    let on_path = env::var_os("PATH").unwrap_or_default();
    let found = env::split_paths(&on_path).chain(usual_folders()).find(|folder| folder.join(&name).is_file());
    let Some(folder) = found else { return Command::new(name) };
    let mut command = Command::new(folder.join(name));
    command.envs(own_data(&folder));
    command
}

fn usual_folders() -> Vec<PathBuf> {
    if !cfg!(windows) {
        let apps = installs(Path::new("/Applications"), "qgis").into_iter();
        return apps
            .flat_map(|app| ["Contents/MacOS/bin", "Contents/MacOS"].map(|bin| app.join(bin)))
            .collect();
    }
    let variable = |name: &str| env::var_os(name).map(PathBuf::from);
    let parents = [
        variable("ProgramFiles").or_else(|| Some(r"C:\Program Files".into())),
        Some(r"C:\".into()),
        // Where OSGeo4W goes without an administrator's rights.
        variable("LOCALAPPDATA").map(|folder| folder.join("Programs")),
    ];
    let found = parents
        .iter()
        .flatten()
        .flat_map(|parent| [installs(parent, "qgis"), installs(parent, "osgeo4w")].concat());
    variable("OSGEO4W_ROOT").into_iter().chain(found).map(|root| root.join("bin")).collect()
}

/// The folders whose names start with `product`, the highest version first.
fn installs(parent: &Path, product: &str) -> Vec<PathBuf> {
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut found = entries(parent);
    found.retain(|path| name(path).starts_with(product));
    found.sort_by_cached_key(|path| {
        let name = name(path);
        let numbers = name.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok());
        Reverse(numbers.collect::<Vec<u32>>())
    });
    found
}

/// Outside its shell, an OSGeo4W program finds no data, or those of a PostGIS that set these for all users.
fn own_data(bin: &Path) -> Vec<(&'static str, PathBuf)> {
    let Some(root) = bin.parent().filter(|_| bin.join("o4w_env.bat").is_file()) else { return Vec::new() };
    let first_there =
        |folders: &[&str]| folders.iter().map(|folder| root.join(folder)).find(|folder| folder.is_dir());
    DATA_FOLDERS
        .into_iter()
        .filter_map(|(variable, folders)| Some((variable, first_there(folders)?)))
        .collect()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn the_newest_qgis_comes_first_and_gets_its_own_data() {
        let parent = tempfile::tempdir().unwrap();
        let [old, new] = ["QGIS 3.4", "QGIS 3.34.1"].map(|name| parent.path().join(name));
        for folder in [old.join("bin"), new.join("bin"), new.join("share/proj"), parent.path().join("Git")] {
            fs::create_dir_all(folder).unwrap();
        }
        assert_eq!(installs(parent.path(), "qgis"), [new.clone(), old]);
        assert!(own_data(&new.join("bin")).is_empty());
        fs::write(new.join("bin/o4w_env.bat"), "").unwrap();
        assert_eq!(
            own_data(&new.join("bin")),
            ["PROJ_DATA", "PROJ_LIB"].map(|name| (name, new.join("share/proj")))
        );
    }
}
