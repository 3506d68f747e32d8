//! Follows docs/tutorial.md as a reader would, through the real binary.
//!
//! The page's fenced blocks are the steps. `sh` holds commands, and `text` lines that the last command prints.
//! `csv FILE` is a file to save, and `toml FILE` settings to add to one.

use std::fs;

use crate::common::{Folder, repository};
use toml::{Table, Value};

/// Runs one command, and returns all that it prints.
fn run(folder: &Folder, command: &str) -> String {
    match command.split_whitespace().collect::<Vec<_>>().as_slice() {
        ["roadrisk", args @ ..] => {
            let output = folder.output(args);
            let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
            assert!(output.status.success(), "`{command}` failed:\n{printed}");
            printed
        }
        ["rm", "-r", names @ ..] => {
            for path in names.iter().map(|name| folder.path(name)) {
                if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }.unwrap();
            }
            String::new()
        }
        _ => panic!("this test cannot run `{command}`"),
    }
}

/// Quoted lines are whole and in order, but the page may leave lines out.
fn assert_quoted(quote: &str, printed: &str) {
    let mut rest = printed.lines().map(str::trim_end);
    for line in quote.lines().filter(|line| !line.is_empty()) {
        assert!(
            rest.any(|found| found == line),
            "the page quotes\n{line}\nbut the command prints\n{printed}"
        );
    }
}

fn add_settings(folder: &Folder, name: &str, added: &str) {
    let mut settings: Table = fs::read_to_string(folder.path(name)).unwrap_or_default().parse().unwrap();
    for (key, value) in added.parse::<Table>().unwrap() {
        match (settings.get_mut(&key), value) {
            (Some(Value::Table(block)), Value::Table(keys)) => block.extend(keys),
            (_, value) => drop(settings.insert(key, value)),
        }
    }
    folder.write(name, settings.to_string());
}

/// A result must be there by the time that the prose names it.
fn assert_named_files_exist(folder: &Folder, prose: &str) {
    for name in prose.split('`').skip(1).step_by(2).filter(|code| code.starts_with("out/")) {
        assert!(folder.path(name).is_file(), "the page names {name}, which has not been written");
    }
}

#[test]
fn the_tutorial_leads_from_raw_files_to_a_funded_list() {
    let page = fs::read_to_string(repository("docs/tutorial.md")).unwrap();
    let folder = Folder::new();
    let mut printed = String::new();
    for (index, part) in page.split("```").enumerate() {
        if index % 2 == 0 {
            assert_named_files_exist(&folder, part);
            continue;
        }
        let (info, body) = part.split_once('\n').unwrap();
        match info.split_whitespace().collect::<Vec<_>>().as_slice() {
            ["sh"] => body.lines().for_each(|command| printed = run(&folder, command)),
            ["text"] => assert_quoted(body, &printed),
            ["toml", name] => add_settings(&folder, name, body),
            ["csv", name] => drop(folder.write(name, body)),
            _ => panic!("this test cannot follow a block marked `{info}`"),
        }
    }

    assert!(!printed.contains("warning:"), "the last run still warns:\n{printed}");
    let funded: Vec<_> =
        folder.csv("out/treatments.csv").into_iter().filter(|row| row["selected"] == "true").collect();
    assert!(page.contains(&format!("{} projects from", funded.len())));
    assert!(funded.iter().map(|row| row["first_cost"].parse::<f64>().unwrap()).sum::<f64>() <= 250_000.0);
    let is_rejected = |mp: &String| (9.15..12.05).contains(&mp.parse::<f64>().unwrap());
    assert!(
        !funded.iter().any(|row| row["route"] == "CR-101"
            && is_rejected(&row["from_mp"])
            && is_rejected(&row["to_mp"]))
    );
    assert!(
        funded.iter().any(|row| row["site_id"] == "curve:CR-102:5.277" && row["first_cost"] == "4000.00")
    );
    let is_built_twice = funded.iter().any(|row| {
        row["route"] == "CR-103"
            && row["from_mp"].parse::<f64>().unwrap() < 6.6
            && row["treatment"].contains("shoulder_rumble_strips")
    });
    assert!(!is_built_twice, "the page lists those rumble strips as installed");
}
