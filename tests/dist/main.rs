//! What `make dist` built, as its users get it. `make test-dist` runs these.
#![cfg(target_os = "linux")]

#[path = "../common/mod.rs"]
mod common;
mod packages;
mod windows;
mod wine;

use std::process::Command;

use common::{Folder, repository, succeed};

const STEM: &str = concat!("roadrisk-", env!("CARGO_PKG_VERSION"));

fn released(ending: &str) -> String {
    repository(&format!("dist/{STEM}-{ending}"))
}

/// Unpacks the Linux archive, and runs its program in the folder with no environment.
fn on_linux(folder: &Folder, arguments: &[&str]) -> String {
    let archive = released("linux-x86_64.tar.gz");
    succeed(Command::new("tar").args(["-xzf", &archive]).current_dir(folder.path("")));
    let mut command = Command::new(folder.path(&format!("{STEM}-linux-x86_64/roadrisk")));
    succeed(command.args(arguments).env_clear().current_dir(folder.path("")))
}
