//! The Windows program under Wine. Its expected results are the Linux program's.

use std::{collections::BTreeMap, fs, io::Write, process::Command};

use serde_json::json;

use crate::{
    common::{Folder, assert_near, assert_says, field_data, network::eastward, number, succeed},
    on_linux,
    wine::Wine,
};

/// Each file that a user sees, but for the history, which holds the time.
fn results(folder: &Folder, out: &str) -> BTreeMap<String, Vec<u8>> {
    let names = fs::read_dir(folder.path(out)).unwrap().map(|entry| entry.unwrap().file_name());
    let names = names.map(|name| name.into_string().unwrap());
    let seen = names.filter(|name| !name.starts_with('.') && name != "history.csv");
    seen.map(|name| (name.clone(), fs::read(folder.path(out).join(name)).unwrap())).collect()
}

#[track_caller]
fn assert_same_results(folder: &Folder, [first, second]: [&str; 2]) {
    let [first, second] = [first, second].map(|out| results(folder, out));
    assert!(first.contains_key("segments.geojson") && first.keys().eq(second.keys()));
    let unlike: Vec<&String> = first.keys().filter(|&name| first[name] != second[name]).collect();
    assert!(unlike.is_empty(), "these differ: {unlike:?}");
}

fn with_demo() -> Wine {
    let wine = Wine::new();
    wine.run(&["init", "--demo", "."]);
    wine
}

#[test]
#[ignore = "needs make test-dist"]
fn the_demo_is_screened_and_priced_as_on_linux() {
    let wine = with_demo();
    wine.run(&["screen"]);
    on_linux(&wine.folder, &["init", "--demo", "linux"]);
    on_linux(&wine.folder, &["screen", "linux"]);
    assert_same_results(&wine.folder, ["out", "linux/out"]);

    wine.run(&["treat", "--budget", "500k"]);
    on_linux(&wine.folder, &["treat", "linux", "--budget", "500k"]);
    assert!(wine.folder.features("out/program.geojson").len() > 5);
    for name in ["treatments.csv", "program.geojson", "program.html", "report.html"] {
        let [ours, linux] = ["out", "linux/out"].map(|out| wine.folder.read(&format!("{out}/{name}")));
        assert!(ours == linux, "{name} differs");
    }
}

#[test]
#[ignore = "needs make test-dist"]
fn real_places_are_drafted_and_screened_as_on_linux() {
    for place in ["montana", "cambridgeshire"] {
        let wine = Wine::new();
        succeed(Command::new("cp").args(["-rL", &field_data(place)]).arg(wine.folder.path("layers")));
        wine.run(&["init", "layers"]);
        on_linux(&wine.folder, &["init", "layers", "--out", "linux.toml"]);
        assert_eq!(wine.folder.read("roadrisk.toml"), wine.folder.read("linux.toml"));
        wine.run(&["screen", "--set", "output.fields=all"]);
        on_linux(&wine.folder, &["screen", "--set", "output.fields=all", "--out", "linux"]);
        assert_same_results(&wine.folder, ["out", "linux"]);
    }
}

#[test]
#[ignore = "needs make test-dist"]
fn paths_may_have_spaces_accents_backslashes_and_wildcards() {
    let wine = Wine::new();
    let (folder, county) = (&wine.folder, "Comté d'Élan [2024]");
    let road = |route: &str, north_ft| [eastward(0.0, 1.0, north_ft, json!({"route": route, "aadt": 300}))];
    folder.layer(&format!("{county}/données/roads north"), &road("Côte", 9000.0));
    folder.layer(&format!("{county}/données/roads south"), &road("Vallée", 0.0));
    let routes = |out: &str| {
        let rows = folder.csv(&format!("{out}/segments.csv"));
        ["Côte", "Vallée"].map(|route| rows.iter().filter(|row| row["route"] == route).count())
    };

    wine.run(&[
        "screen",
        "--roads",
        &format!(r"{county}\données\roads *.geojson"),
        "--out",
        r"Résultats\été 1",
    ]);
    assert_eq!(routes("Résultats/été 1"), [20, 20]);

    wine.run(&[
        "init",
        &format!(r".\{county}\DONNÉES\*.GeoJSON"),
        "--out",
        &format!(r"{county}\roadrisk.toml"),
    ]);
    let absolute = format!("Z:{}", folder.path(county).display()).replace('/', r"\");
    wine.run(&["screen", &absolute]);
    assert_eq!(routes(&format!("{county}/out")), [20, 20]);

    folder.write(
        "typed.toml",
        format!("version = 1\n[roads]\npath = '''{absolute}\\données\\roads north.geojson'''"),
    );
    wine.run(&["screen", "typed.toml"]);
    assert_eq!(routes("out"), [20, 0]);
    folder.write("escaped.toml", "version = 1\n[roads]\npath = \"C:\\data\\roads.shp\"");
    wine.fails(&["screen", "escaped.toml"], 2, &["escaped.toml", "line 3", "single quotes"]);
}

/// There is no GDAL for the prefix. Its stand-in, where QGIS would be, gives up the package that the folder holds.
#[test]
#[ignore = "needs make test-dist"]
fn a_zipped_geodatabase_reaches_the_gdal_of_qgis_as_a_folder() {
    let wine = Wine::new();
    let folder = &wine.folder;
    folder.layer("centerlines", &[eastward(0.0, 2.0, 0.0, json!({"route": "A", "aadt": 100}))]);
    folder.ogr2ogr("converted.gpkg", "centerlines.geojson", "");
    let mut archive = zip::ZipWriter::new(fs::File::create(folder.path("county.zip")).unwrap());
    for name in ["a00000001.gdbtable", "converted.gpkg", "gdb"] {
        let options = zip::write::SimpleFileOptions::default();
        archive.start_file(format!("export/County.gdb/{name}"), options).unwrap();
        archive.write_all(&fs::read(folder.path(name)).unwrap_or_default()).unwrap();
    }
    archive.finish().unwrap();
    folder.write("roadrisk.toml", "version = 1\n[roads]\npath = 'county.zip'\nlayer = 'Centerlines'");

    wine.fails(&["screen"], 1, &["county.zip", "install QGIS"]);
    wine.compile("ogr2ogr.c", "prefix/drive_c/Program Files/QGIS 3.40/bin/ogr2ogr.exe", "-municode");
    wine.run(&["screen"]);
    assert_near(number(&folder.json("out/summary.json")["miles"]["total"]), 2.0, 0.001);
}

#[test]
#[ignore = "needs make test-dist"]
fn an_output_that_excel_holds_leaves_the_last_results_whole() {
    let wine = with_demo();
    wine.run(&["screen"]);
    let (before, again) = (results(&wine.folder, "out"), ["screen", "--set", "study.max_aadt=900"]);
    wine.holding("excel", r"out\segments.csv", || {
        wine.fails(&again, 1, &["segments.csv", "open in another program", "earlier results are unchanged"]);
        assert!(results(&wine.folder, "out") == before);
        assert_says(&wine.run(&["screen", "--if-changed"]), &["Skipped"]);
    });
    wine.run(&again);
    assert_eq!(wine.folder.json("out/summary.json")["settings"]["study"]["max_aadt"], 900.0);
}

#[test]
#[ignore = "needs make test-dist"]
fn a_locked_folder_is_refused_until_its_holder_ends() {
    let wine = with_demo();
    wine.run(&["screen"]);
    wine.holding("lock", r"out\.roadrisk.lock", || wine.fails(&["screen"], 1, &["another run is writing"]));
    wine.run(&["screen"]);
}

#[test]
#[ignore = "needs make test-dist"]
fn a_second_night_is_skipped_guarded_and_compared_as_on_linux() {
    let wine = with_demo();
    let folder = &wine.folder;
    on_linux(folder, &["screen", "--out", "linux"]);
    wine.run(&["screen"]);
    assert_says(&wine.run(&["screen", "--if-changed"]), &["Skipped"]);

    let crashes = folder.read("crashes.csv");
    let first = |share: f64| {
        let lines = crashes.lines().take((crashes.lines().count() as f64 * share) as usize);
        lines.map(|line| format!("{line}\r\n")).collect::<String>()
    };
    folder.write("crashes.csv", first(0.3));
    wine.fails(&["screen", "--if-changed"], 3, &["crashes"]);
    folder.write("crashes.csv", first(0.99));
    wine.run(&["screen", "--if-changed"]);
    on_linux(folder, &["screen", "--if-changed", "--out", "linux"]);
    assert!(!folder.csv("out/changes.csv").is_empty());
    assert_eq!(folder.csv("out/history.csv").len(), 2);
    assert_same_results(folder, ["out", "linux"]);
}
