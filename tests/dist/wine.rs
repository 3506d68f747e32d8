//! The Windows zip, unpacked beside an empty Wine prefix.

use std::{
    fs::File,
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
};

use crate::{
    STEM,
    common::{Folder, assert_says, repository, succeed},
    released,
};

pub struct Wine {
    /// Where the program runs.
    pub folder: Folder,
    machine: Folder,
}

impl Wine {
    pub fn new() -> Self {
        let wine = Self { folder: Folder::new(), machine: Folder::new() };
        let mut archive = zip::ZipArchive::new(File::open(released("windows-x86_64.zip")).unwrap()).unwrap();
        archive.extract(wine.machine.path("")).unwrap();
        succeed(wine.command("wineboot").arg("--init"));
        let library = "prefix/drive_c/windows/system32/bcryptprimitives.dll";
        if !wine.machine.path(library).exists() {
            wine.compile("prng.c", library, "-shared");
        }
        wine
    }

    pub fn compile(&self, source: &str, target: &str, kind: &str) {
        self.machine.write(target, "");
        let mut compiler = Command::new("x86_64-w64-mingw32-gcc");
        let source = repository(&format!("tests/dist/{source}"));
        succeed(compiler.args([kind, &source, "-o"]).arg(self.machine.path(target)));
    }

    fn in_prefix(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.folder.path("")).env("WINEPREFIX", self.machine.path("prefix"));
        // Wine would otherwise offer to download .NET and a browser.
        command.envs([("WINEDEBUG", "-all"), ("WINEDLLOVERRIDES", "mscoree,mshtml="), ("LC_ALL", "C.UTF-8")]);
        command
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = self.in_prefix("wine");
        command.arg(program);
        command
    }

    pub fn roadrisk(&self, arguments: &[&str]) -> Command {
        let program = self.machine.path(&format!("{STEM}-windows-x86_64/roadrisk.exe"));
        let mut command = self.command(program.to_str().unwrap());
        command.args(arguments);
        command
    }

    #[track_caller]
    pub fn run(&self, arguments: &[&str]) -> String {
        succeed(&mut self.roadrisk(arguments))
    }

    #[track_caller]
    pub fn fails(&self, arguments: &[&str], status: i32, words: &[&str]) {
        let output = self.roadrisk(arguments).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{message}");
        assert_says(&message, words);
    }

    /// Another Windows program holds the file during `work`. `manner` is one that `hold.c` knows.
    pub fn holding(&self, manner: &str, file: &str, work: impl FnOnce()) {
        self.compile("hold.c", "hold.exe", "-municode");
        let mut command = self.command(self.machine.path("hold.exe").to_str().unwrap());
        let mut holder: Child =
            command.args([manner, file]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let said = BufReader::new(holder.stdout.take().unwrap()).lines().next();
        assert_eq!(said.unwrap().unwrap(), "held");
        work();
        assert!(holder.wait().unwrap().success());
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        let _ = self.in_prefix("wineserver").arg("--kill").status();
    }
}
