//! The plugin, installed from its zip into a fresh QGIS profile.

use serde_json::{Value, json};

use super::{PROFILE, SYSTEM_PYTHON, probe, tool};
use crate::common::{
    Folder,
    network::{eastward, point},
    qgis::{install_plugin, qgis_process},
    repository,
};

/// With the built program in the plugin's setting.
pub fn with_plugin() -> Folder {
    with_plugin_set_to(env!("CARGO_BIN_EXE_roadrisk"))
}

fn with_plugin_set_to(program: &str) -> Folder {
    let folder = Folder::new();
    tool(&folder, SYSTEM_PYTHON, &[&repository("qgis/build_zip.py"), "plugin.zip"]);
    install_plugin(&folder, "plugin.zip", program);
    folder
}

fn demo(folder: &Folder, settings: &str) -> String {
    json!({"PROJECT": repository("layers/roadrisk.toml"), "SETTINGS": settings, "OUTPUT": folder.path("out")})
        .to_string()
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn qgis_process_screens_chosen_layers_and_fields() {
    let folder = with_plugin();
    let road =
        |id, north_ft| eastward(0.0, 2.0, north_ft, json!({"Rte \"no\"": id, "Véhicules": 650, "Class": id}));
    folder.layer("my roads", &[road("A", 0.0), road("B", 9000.0)]);
    folder.layer("crashes", &[point([2000.0, 10.0], json!({"WHEN": "2021-03-04"}))]);
    let parameters = [
        "ROADS=my roads.geojson|subset=\"Class\" = 'A'",
        "ROADS_ROUTE=Rte \"no\"",
        "ROADS_AADT=Véhicules",
        "CRASHES=crashes.geojson",
        "CRASHES_DATE=WHEN",
        "SETTINGS=study.segment_mi=0.1",
        "OUTPUT=out",
    ];
    let printed =
        tool(&folder, qgis_process(), &[&["run", "roadrisk:screenlayers", "--"][..], &parameters].concat());
    assert!(
        printed.contains("roadrisk.gpkg|layername=segments") && printed.contains("report.html"),
        "{printed}"
    );
    assert_eq!(folder.segments().len(), 20, "the filter leaves one road");
    let segment = folder.segment("A:0.300");
    assert_eq!([&segment["aadt"], &segment["crashes"]], [&json!(650.0), &json!(1)]);
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_project_file_is_screened_and_its_results_load_styled() {
    let folder = with_plugin();
    for settings in ["", "output.formats=['geojson']"] {
        let result = probe(&folder, &["run", "roadrisk:screenproject", &demo(&folder, settings)]);
        let named = |name: &str| -> Value {
            let layers = result["layers"].as_array().unwrap_or_else(|| panic!("{result}"));
            layers.iter().find(|layer| layer["name"] == name).unwrap().clone()
        };
        assert_eq!(named("Segments by risk")["class_field"], "tier");
        assert_eq!(named("Segments by risk")["count"], folder.json("out/summary.json")["segments"]["total"]);
        assert!(named("Hot spots")["first_label"].as_str().unwrap().starts_with("#1 "));
        assert_eq!(result["progress"], 100.0);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn the_program_is_chosen_by_the_chip_and_not_by_the_build_of_qgis() {
    let script = "import platform, runpy, sys
platform.system, platform.machine, platform.version = (lambda word=word: word for word in sys.argv[2:])
print(runpy.run_path(sys.argv[1])['name']())";
    let (folder, module) = (Folder::new(), repository("qgis/roadrisk/system.py"));
    for (reported, name) in [
        (["Darwin", "x86_64", "Darwin Kernel Version 24.6.0: root:xnu/RELEASE_ARM64_T6000"], "macos-arm64"),
        (["Darwin", "arm64", "Darwin Kernel Version 24.6.0: root:xnu/RELEASE_ARM64_T6000"], "macos-arm64"),
        (["Darwin", "x86_64", "Darwin Kernel Version 24.6.0: root:xnu/RELEASE_X86_64"], "macos-x86_64"),
        (["Windows", "ARM64", "10.0.26100"], "windows-x86_64"),
        (["Linux", "x86_64", "#1 SMP"], "linux-x86_64"),
    ] {
        let printed = tool(&folder, SYSTEM_PYTHON, &[&["-c", script, &module][..], &reported].concat());
        assert_eq!(printed.trim(), name, "{reported:?}");
    }
}

/// The zip's program refuses to run while QGIS has a result open, as replacing it would fail on Windows.
#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn the_zips_own_program_runs_once_qgis_has_let_go_of_the_results() {
    let folder = Folder::new();
    let program = format!(
        "#!/bin/sh\nls -l /proc/$PPID/fd | grep -q /out/ && echo 'error: held' >&2 && exit 1\nexec '{}' \"$@\"\n",
        env!("CARGO_BIN_EXE_roadrisk")
    );
    folder.write(&format!("programs/linux-{}/roadrisk", std::env::consts::ARCH), program);
    tool(&folder, SYSTEM_PYTHON, &[&repository("qgis/build_zip.py"), "plugin.zip", "programs"]);
    install_plugin(&folder, "plugin.zip", "");
    let parameters = demo(&folder, "");
    let screen_and_treat = |manner| {
        probe(&folder, &[manner, "roadrisk:screenproject", &parameters, "roadrisk:treat", &parameters])
    };
    assert_eq!(screen_and_treat("run")["error"], "error: held");
    assert_eq!(stack(&screen_and_treat("locked")), stack(&probe(&folder, &["project", "out/roadrisk.qgs"])));
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn failures_show_their_remedy() {
    let cases =
        [(env!("CARGO_BIN_EXE_roadrisk"), "max_aadt"), ("/absent/roadrisk", "Set its path under Settings")];
    for (program, words) in cases {
        let folder = with_plugin_set_to(program);
        let result = probe(&folder, &["run", "roadrisk:screenproject", &demo(&folder, "study.max_adt=5")]);
        assert!(result["error"].as_str().is_some_and(|error| error.contains(words)), "{result}");
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn cancelling_stops_a_run_that_would_never_end() {
    let folder = with_plugin();
    tool(&folder, "mkfifo", &["pipe"]);
    let parameters = demo(&folder, &format!("model.hsm={}", folder.path("pipe").display()));
    let result = probe(&folder, &["cancel", "roadrisk:screenproject", &parameters]);
    assert_eq!(result["layers"], json!([]), "{result}");
    assert!(!folder.path("out/summary.json").exists());
}

/// Each layer's name, whether it is switched on, and its features, from the top.
fn stack(result: &Value) -> Vec<Value> {
    let layers = result["layers"].as_array().unwrap_or_else(|| panic!("{result}"));
    layers.iter().map(|layer| json!([layer["name"], layer["shown"], layer["count"]])).collect()
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn results_load_as_the_project_stacks_them_and_each_page_is_offered() {
    let folder = with_plugin();
    folder.run(&["treat", &repository("layers"), "--out", "out", "--budget", "200k"]);
    let result = probe(&folder, &["run", "roadrisk:screenproject", &demo(&folder, "")]);
    assert_eq!(stack(&result).len(), 11);
    assert_eq!(stack(&result), stack(&probe(&folder, &["project", "out/roadrisk.qgs"])));
    for (key, file) in [("REPORT", "report.html"), ("MAP", "map.html"), ("SHEETS", "program.html")] {
        let path = folder.path("out").join(file);
        assert_eq!(result["outputs"][key], json!(path.exists().then_some(&path)), "{key}");
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_folder_of_layers_becomes_a_funded_program_in_one_sitting() {
    let folder = with_plugin();
    folder.run(&["init", "--demo", "raw"]);
    let init = json!({"FOLDER": "raw"}).to_string();
    let refused = probe(&folder, &["run", "roadrisk:init", &init]);
    assert!(refused["error"].as_str().is_some_and(|error| error.contains("already there")), "{refused}");
    std::fs::remove_file(folder.path("raw/roadrisk.toml")).unwrap();

    let screen = json!({"PROJECT": "raw/roadrisk.toml", "OUTPUT": "out"});
    let treat = json!({"PROJECT": "raw/roadrisk.toml", "OUTPUT": "out", "BUDGET": 50_000}).to_string();
    let screen = screen.to_string();
    let steps = ["run", "roadrisk:init", &init, "roadrisk:screenproject", &screen, "roadrisk:treat", &treat];
    let result = probe(&folder, &steps);
    let by_hand = folder.run_json(&["treat", "raw", "--out", "by-hand", "--budget", "50k"]);
    assert!(by_hand["projects"].as_u64().unwrap() > 0);
    assert!(stack(&result).contains(&json!(["Treatment program", true, by_hand["projects"]])), "{result}");
    assert_eq!(stack(&result), stack(&probe(&folder, &["project", "out/roadrisk.qgs"])));
    assert_eq!(folder.read("out/treatments.csv"), folder.read("by-hand/treatments.csv"));

    for (unset_or_nothing, budget) in [(json!(null), json!(null)), (json!(0), json!(0.0))] {
        let treat = json!({"PROJECT": "raw/roadrisk.toml", "OUTPUT": "out", "BUDGET": unset_or_nothing});
        probe(&folder, &["run", "roadrisk:treat", &treat.to_string()]);
        assert_eq!(folder.json("out/program.json")["budget"], budget);
    }
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn a_second_screening_in_one_sitting_loads_its_own_results() {
    let folder = with_plugin();
    let [first, second] = ["", "output.top=50"].map(|settings| demo(&folder, settings));
    let result =
        probe(&folder, &["run", "roadrisk:screenproject", &first, "roadrisk:screenproject", &second]);
    assert!(stack(&result).contains(&json!(["Segments by risk", true, 50])), "{:?}", stack(&result));
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn inits_doubts_are_warnings() {
    let folder = with_plugin();
    folder.layer("raw/roads", &[eastward(0.0, 1.0, 0.0, json!({"route": "A"}))]);
    let crash = |code| point([2000.0, 0.0], json!({"date": "2021-03-04", "severity": code}));
    folder.layer("raw/crashes", &[1, 2, 3].map(crash));
    let by_hand = folder.run_json(&["init", "raw", "--out", "by-hand.toml"]);
    let result = probe(&folder, &["run", "roadrisk:init", r#"{"FOLDER": "raw", "PROJECT": "mine.toml"}"#]);
    let reason = by_hand["doubts"][0]["reason"].as_str().unwrap();
    assert!(result["warnings"][0].as_str().is_some_and(|warning| warning.contains(reason)), "{result}");
    assert!(folder.read("mine.toml").contains("roads.geojson"));
}

#[test]
#[cfg_attr(not(test_tools), ignore = "needs ROADRISK_TEST_TOOLS")]
fn the_zip_holds_its_licence_and_icon() {
    let folder = with_plugin();
    let installed = |name: &str| format!("{PROFILE}/python/plugins/roadrisk/{name}");
    let mit = std::fs::read_to_string(repository("LICENSE-MIT")).unwrap();
    assert!(folder.read(&installed("LICENSE")).contains(&mit));
    let metadata = folder.read(&installed("metadata.txt"));
    let icon = metadata.lines().find_map(|line| line.strip_prefix("icon=")).unwrap();
    assert!(folder.path(&installed(icon)).is_file());
}

#[test]
fn the_plugin_has_the_programs_version() {
    let metadata = std::fs::read_to_string(repository("qgis/roadrisk/metadata.txt")).unwrap();
    assert!(metadata.lines().any(|line| line == concat!("version=", env!("CARGO_PKG_VERSION"))));
}
