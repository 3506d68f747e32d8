//! Runs the real binary and reads what it wrote.
#![allow(dead_code, reason = "each test binary uses its own part")]

pub mod network;
pub mod qgis;

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

use serde_json::Value;

/// A scratch folder that the binary runs in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Holds the demo county.
    pub fn demo() -> Self {
        let folder = Self::new();
        folder.run(&["init", "--demo", "."]);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    pub fn features(&self, name: &str) -> Vec<Value> {
        let Value::Array(features) = self.json(name)["features"].take() else {
            panic!("{name} has no features")
        };
        features
    }

    pub fn properties(&self, name: &str) -> Vec<Value> {
        self.features(name).into_iter().map(|mut feature| feature["properties"].take()).collect()
    }

    pub fn csv(&self, name: &str) -> Vec<HashMap<String, String>> {
        csv::Reader::from_path(self.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_roadrisk"));
        command.args(args).current_dir(self.0.path());
        command
    }

    pub fn output(&self, args: &[&str]) -> Output {
        self.command(args).output().unwrap()
    }

    /// Standard output of a run that must succeed.
    #[track_caller]
    pub fn run(&self, args: &[&str]) -> String {
        succeed(&mut self.command(args))
    }

    /// The `--json` result of a run that must succeed.
    pub fn run_json(&self, args: &[&str]) -> Value {
        serde_json::from_str(&self.run(&[args, &["--json"]].concat())).unwrap()
    }

    /// Asserts the exit status, and that the message holds each of `words`.
    #[track_caller]
    pub fn fails(&self, args: &[&str], status: i32, words: &[&str]) -> String {
        let output = self.output(args);
        let message = String::from_utf8_lossy(&output.stderr).into_owned();
        assert_eq!(output.status.code(), Some(status), "{args:?}: {message}");
        assert_says(&message, words);
        message
    }

    /// Asserts that a run succeeds, and that its warnings hold each of `words`.
    #[track_caller]
    pub fn warns(&self, args: &[&str], words: &[&str]) {
        self.fails(args, 0, words);
    }

    /// Installs a wheel where there is no compiler and no checkout, and returns its summary of `demo/`.
    pub fn demo_by_wheel(&self, wheel: impl AsRef<Path>) -> Value {
        succeed(Command::new("python3").args(["-m", "venv"]).arg(self.path("venv")));
        let bare = |program: &str| {
            let mut command = Command::new(self.path("venv/bin").join(program));
            command.env_clear().current_dir(self.path(""));
            command
        };
        succeed(
            bare("pip").args(["install", "--no-index", "--disable-pip-version-check"]).arg(wheel.as_ref()),
        );
        succeed(bare("roadrisk").args(["init", "--demo", "demo"]));
        succeed(bare("roadrisk").args(["screen", "demo"]));
        self.json("demo/out/summary.json")
    }

    /// `options` are split at spaces.
    #[track_caller]
    pub fn ogr2ogr(&self, target: &str, source: &str, options: &str) {
        let mut command = Command::new("ogr2ogr");
        succeed(command.current_dir(self.path("")).args([target, source]).args(options.split_whitespace()));
    }
}

/// Standard output of a program that must succeed.
#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|cause| panic!("{command:?}: {cause}"));
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{command:?}: {stdout}{stderr}");
    stdout.into_owned()
}

/// A path in the repository.
pub fn repository(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path).display().to_string()
}

/// A path among the real agency layers. Mark the test `#[cfg_attr(not(field_data), ignore)]`.
pub fn field_data(path: &str) -> String {
    let root = std::env::var("ROADRISK_FIELD_DATA").expect("set ROADRISK_FIELD_DATA");
    Path::new(&root).join(path).display().to_string()
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not within {tolerance} of {expected}");
}

#[track_caller]
pub fn assert_says(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "`{word}` is not in: {text}");
    }
}

/// Whether a segment's `assumed` lists this input.
pub fn is_assumed(segment: &Value, input: &str) -> bool {
    segment["assumed"].as_str().unwrap().split(',').any(|name| name == input)
}
