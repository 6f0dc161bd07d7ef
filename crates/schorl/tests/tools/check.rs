//! `schorl check` on several files, and its table of types. `tests/check` has its reports.

use schorl_abi::Type;
use schorl_check::typed_procedures;
use serde_json::Value;

use crate::Folder;

/// Each finding as `file:line kind`.
fn findings(folder: &Folder, arguments: &[&str]) -> (Option<i32>, Vec<String>) {
    let (status, output, _) = folder.run(&[&["check", "--json"], arguments].concat());
    let report: Value = serde_json::from_str(&output).unwrap();
    let brief = |it: &Value| format!("{}:{} {}", it["file"], it["line"], it["kind"]);
    let entries = report["diagnostics"].as_array().unwrap().iter();
    (
        status,
        entries.map(|it| brief(it).replace('"', "")).collect(),
    )
}

fn careless(name: &str, imports: &str) -> String {
    format!("(library {name} (export) (import (rnrs) {imports})\n(define (spare) 1))")
}

#[test]
fn a_library_finds_its_neighbours_and_is_reported_once() {
    let folder = Folder::with(&[
        ("src/app/a.sls", &careless("(app a)", "(app b)")),
        ("src/app/b.sls", &careless("(app b)", "")),
    ]);
    let expected = [
        "src/app/a.sls:2 unused-variable",
        "src/app/b.sls:2 unused-variable",
    ];
    for files in [
        ["src/app/a.sls", "src/app/b.sls"],
        ["src/app/b.sls", "src/app/a.sls"],
    ] {
        let (status, mut found) = findings(&folder, &files);
        found.sort();
        assert_eq!(
            (status, found),
            (Some(0), expected.map(String::from).into())
        );
    }
}

#[test]
fn libraries_from_elsewhere_get_errors_but_no_warnings() {
    let folder = Folder::with(&[
        ("main.sps", "(import (own) (foreign))"),
        ("own.sls", &careless("(own)", "")),
        ("vendor/foreign.sls", &careless("(foreign)", "")),
    ]);
    let found = |arguments: &[&str]| findings(&folder, arguments).1;
    let own = "own.sls:2 unused-variable";
    assert_eq!(found(&["-L", "vendor", "main.sps"]), [own]);
    assert_eq!(
        found(&["-L", "vendor", "--all", "main.sps"]),
        [own, "vendor/foreign.sls:2 unused-variable"]
    );
    folder.write(
        "vendor/foreign.sls",
        b"(library (foreign) (export) (import) x)",
    );
    assert_eq!(
        found(&["-L", "vendor", "main.sps"]),
        [own, "vendor/foreign.sls:1 error"]
    );
}

#[test]
fn a_file_that_cannot_be_checked_does_not_stop_the_others() {
    let folder = Folder::with(&[
        ("exits.ss", "(define-syntax m (exit 0))"),
        ("wrong.ss", "(car 1 2)"),
        ("empty.ss", ""),
    ]);
    let (status, found) = findings(&folder, &["missing.ss", "exits.ss", "empty.ss", "wrong.ss"]);
    assert_eq!(status, Some(70));
    assert_eq!(
        found,
        [
            "null:null error",
            "null:null error",
            "wrong.ss:1 argument-count"
        ]
    );
    assert_eq!(folder.run(&["check"]).0, Some(2));
    assert_eq!(
        folder.run(&["check", "--allow", "all", "empty.ss"]).0,
        Some(2)
    );
}

#[test]
fn the_examples_and_benchmarks_have_no_warnings() {
    let mut files = Vec::new();
    for folder in ["examples", "benches"] {
        let folder = format!("{}/../../{folder}", env!("CARGO_MANIFEST_DIR"));
        let paths = std::fs::read_dir(folder).unwrap().flatten();
        let paths = paths.map(|entry| entry.path().display().to_string());
        files.extend(paths.filter(|path| path.ends_with(".scm") || path.ends_with(".sps")));
    }
    assert!(!files.is_empty());
    let files: Vec<&str> = files.iter().map(String::as_str).collect();
    assert_eq!(findings(&Folder::with(&[]), &files), (Some(0), Vec::new()));
}

#[test]
fn each_row_of_types_is_true_of_its_procedure() {
    let list = |ty: &Type| {
        let names = ty.to_string().replace("#t", "true").replace("#f", "false");
        format!("({})", names.replace('|', " "))
    };
    let mut script = include_str!("signatures.scm").to_owned();
    for (name, types) in typed_procedures() {
        let parameters: String = types.parameters.iter().map(list).collect();
        let (others, result) = (list(&types.others), list(&types.result));
        script += &format!("(test-row '{name} '({parameters}) '{others} '{result})\n");
    }
    assert_eq!(Folder::with(&[("a.ss", &script)]).output(&["a.ss"]), "");
}

#[test]
fn each_row_of_types_is_found_for_its_procedure() {
    let mut program = String::from("(import (rnrs))\n");
    for (name, _) in typed_procedures() {
        program += &format!("(lambda () ({name} #t) ({name} #t #t) ({name} #t #t #t))\n");
    }
    let (_, found) = findings(&Folder::with(&[("a.sps", &program)]), &["a.sps"]);
    for (line, (name, _)) in (2..).zip(typed_procedures()) {
        assert!(found.contains(&format!("a.sps:{line} type")), "{name}");
    }
}
