//! Runs QGIS and GDAL, with a fresh QGIS profile in the test's folder.

use std::{env, process::Command};

use super::{Folder, succeed};

/// The Python that Debian's QGIS and GDAL are built for.
pub const SYSTEM_PYTHON: &str = "/usr/bin/python3";
pub const PROFILE: &str = "qgis/profiles/default";

/// Standard output of a tool that must succeed.
#[track_caller]
pub fn tool(folder: &Folder, program: &str, arguments: &[&str]) -> String {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder.path("")).env("QT_QPA_PLATFORM", "offscreen");
    succeed(
        command.env("QGIS_CUSTOM_CONFIG_PATH", folder.path("qgis")).env("QGIS_PROFILE", folder.path(PROFILE)),
    )
}

/// Like "Install from ZIP", Python's own unpacking keeps no permissions. `program` is the plugin's setting.
pub fn install_plugin(folder: &Folder, zip: &str, program: &str) {
    tool(folder, SYSTEM_PYTHON, &["-m", "zipfile", "--extract", zip, &format!("{PROFILE}/python/plugins")]);
    let settings =
        format!("[PythonPlugins]\nroadrisk=true\n[Processing]\nConfiguration\\ROADRISK_BINARY={program}\n");
    folder.write(&format!("{PROFILE}/QGIS/QGIS3.ini"), settings);
}

/// Debian 12 wraps the program in a script that adds a flag which only the desktop knows.
pub fn qgis_process() -> &'static str {
    let has_real =
        env::split_paths(&env::var_os("PATH").unwrap()).any(|dir| dir.join("qgis_process.bin").exists());
    if has_real { "qgis_process.bin" } else { "qgis_process" }
}
