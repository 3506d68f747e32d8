//! What the linker and the tests need to know of the machine.

fn main() {
    // PROJ asks Windows for the user's folders, and proj-sys does not link what answers.
    if std::env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|compiler| compiler == "msvc") {
        println!("cargo::rustc-link-lib=ole32");
        println!("cargo::rustc-link-lib=shell32");
    }
    // Tests that need real layers or outside tools show as skipped where those are absent.
    for (variable, flag) in [("ROADRISK_FIELD_DATA", "field_data"), ("ROADRISK_TEST_TOOLS", "test_tools")] {
        println!("cargo::rerun-if-env-changed={variable}");
        println!("cargo::rustc-check-cfg=cfg({flag})");
        if std::env::var_os(variable).is_some_and(|value| !value.is_empty()) {
            println!("cargo::rustc-cfg={flag}");
        }
    }
}
