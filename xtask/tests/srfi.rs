//! `cargo xtask srfi`, with shell scripts in the place of the two systems.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

/// Has SRFI 1 built in, and fails a check of `own.sps` unless it is given the collection's.
const SCHORL: &str = r#"#!/bin/sh
case "$1 $4" in
  ask.scm*) sed -n '/:1)/c1
/^(display/c0' ask.scm | tr -d '\n' ;;
  *own.sps) test -e "$2/srfi/:1.sls" || echo FAIL ;;
esac
"#;

const CHEZ: &str = "#!/bin/sh\ncase $4 in *broken.sps) exit 3 ;; esac\n";

#[test]
fn a_failure_that_only_the_built_in_libraries_have_is_found() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("tests")).unwrap();
    for (name, text) in [
        ("%3a1.sls", ""),
        ("tests/lists.sps", ""),
        ("tests/own.sps", ""),
        ("tests/broken.sps", ""),
        ("schorl", SCHORL),
        ("chez", CHEZ),
    ] {
        let path = folder.path().join(name);
        fs::write(&path, text).unwrap();
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let output = Command::new(env!("CARGO_BIN_EXE_xtask"))
        .args(["srfi", ".", "--schorl", "schorl", "--chez"])
        .arg(folder.path().join("chez"))
        .current_dir(&folder)
        .output()
        .unwrap();
    let table = String::from_utf8(output.stdout).unwrap();
    let rows: Vec<_> = table.lines().skip(2).collect();
    let expected = [
        "| broken | exit status: 3 | | |",
        "| lists | passes | passes | passes |",
        "| own | passes | passes | failures: 1 |",
        "",
        "Of the 2 programs that Chez finishes, Schorl does worse on 1.",
    ];
    assert_eq!(rows, expected);
    assert_eq!(output.status.code(), Some(1));
}
