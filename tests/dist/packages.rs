//! What each package holds, and that it needs nothing else.

use std::{fs, io::Read, process::Command};

use crate::{
    STEM,
    common::{
        Folder, assert_says,
        qgis::{install_plugin, qgis_process, tool},
        repository, succeed,
    },
    on_linux, released,
};

const LINUX_WHEEL: &str = "py3-none-manylinux2014_x86_64.manylinux_2_17_x86_64.whl";

/// The content of each entry of a zip whose name ends so.
fn entries(zip: &str, ending: &str) -> Vec<Vec<u8>> {
    let mut archive = zip::ZipArchive::new(fs::File::open(released(zip)).unwrap()).unwrap();
    let (count, read) = (archive.len(), |index| {
        let (mut entry, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        entry.enclosed_name()?.ends_with(ending).then(|| entry.read_to_end(&mut bytes).unwrap())?;
        Some(bytes)
    });
    (0..count).filter_map(read).collect()
}

#[test]
#[ignore = "needs make test-dist"]
fn every_package_has_its_checksum_and_its_licences() {
    let checked =
        succeed(Command::new("sha256sum").args(["--check", "SHA256SUMS"]).current_dir(repository("dist")));
    assert_eq!(checked.matches(": OK").count(), 5, "{checked}");
    for (zip, programs) in
        [("windows-x86_64.zip", 1), ("py3-none-win_amd64.whl", 1), (LINUX_WHEEL, 1), ("qgis.zip", 2)]
    {
        let notices = entries(zip, "THIRD-PARTY-NOTICES.txt");
        assert_eq!(notices.len(), programs, "{zip}");
        for text in notices.iter().map(|bytes| String::from_utf8_lossy(bytes)) {
            assert!(
                ["PROJ-9", "Frank Warmerdam", "mimalloc", "rusqlite"].iter().all(|part| text.contains(part))
            );
            assert!(text.contains("libstdc++") || text.contains("libcxx"));
            let holders = ["Björn Harrtell", "SAURAV MOHAPATRA", "Dropbox, Inc.", "Charles Karney"];
            assert!(holders.iter().all(|holder| text.contains(holder)), "{zip}");
            assert!(!text.contains("<owner>") && !text.contains("<copyright holders>"), "{zip}");
        }
        assert!(!entries(zip, "LICENSE-MIT").is_empty() && !entries(zip, "RUST-NOTICES.html").is_empty());
    }
}

#[test]
#[ignore = "needs make test-dist"]
fn the_windows_packages_share_one_program_that_needs_only_windows() {
    let programs =
        ["windows-x86_64.zip", "py3-none-win_amd64.whl", "qgis.zip"].map(|zip| entries(zip, "roadrisk.exe"));
    assert!(programs.iter().all(|found| found.len() == 1 && *found == programs[0]));
    let folder = Folder::new();
    folder.write("roadrisk.exe", &programs[0][0]);
    let headers =
        succeed(Command::new("x86_64-w64-mingw32-objdump").arg("-p").arg(folder.path("roadrisk.exe")));
    let libraries: Vec<&str> =
        headers.lines().filter_map(|line| line.trim().strip_prefix("DLL Name: ")).collect();
    assert!(!libraries.is_empty() && libraries.iter().all(|name| !name.starts_with("lib")), "{libraries:?}");
}

#[test]
#[ignore = "needs make test-dist"]
fn the_linux_program_needs_only_an_old_c_library() {
    let folder = Folder::new();
    assert_says(&on_linux(&folder, &["--version"]), &[env!("CARGO_PKG_VERSION")]);
    let program = folder.path(&format!("{STEM}-linux-x86_64/roadrisk"));
    let headers = succeed(Command::new("objdump").arg("-p").arg(&program));
    let minor = |word: &str| word.strip_prefix("GLIBC_2.")?.split('.').next()?.parse::<u32>().ok();
    assert!(headers.split_whitespace().filter_map(minor).max().is_some_and(|newest| newest <= 17));
    assert!(!headers.contains("libstdc++"), "{headers}");
    // Whatever rounds must come from src/same_math.rs, or results would differ between systems.
    let rounds = regex::Regex::new(
        r" (a?(sin|cos|tan)(h|2|cos)?|exp(2|m1)?|log(2|10|1p)?|pow|cbrt|hypot|erfc?|.gamma)f?@",
    );
    let imports = succeed(Command::new("nm").args(["--dynamic", "--undefined-only"]).arg(&program));
    assert_eq!(rounds.unwrap().find(&imports).map(|found| found.as_str()), None);
}

#[test]
#[ignore = "needs make test-dist"]
fn the_linux_wheel_screens_the_demo() {
    let folder = Folder::new();
    let summary = folder.demo_by_wheel(released(LINUX_WHEEL));
    on_linux(&folder, &["screen", "demo", "--out", "archive"]);
    assert_eq!(summary["outputs"], folder.json("archive/summary.json")["outputs"]);
}

#[test]
#[ignore = "needs make test-dist"]
fn the_plugin_screens_the_demo_with_no_program_on_the_path() {
    let folder = Folder::new();
    install_plugin(&folder, &released("qgis.zip"), "");
    let project = format!("PROJECT={}", repository("layers/roadrisk.toml"));
    let run =
        ["PATH=/usr/bin:/bin", qgis_process(), "run", "roadrisk:screenproject", "--", &project, "OUTPUT=out"];
    assert_says(&tool(&folder, "env", &run), &["bin/linux-x86_64/roadrisk", "layername=segments"]);
    assert!(folder.json("out/summary.json")["hotspots"]["count"].as_u64() > Some(0));
}
