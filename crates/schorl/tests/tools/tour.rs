//! Runs the examples of `docs/tour.md`: each `scheme` block is the file that its first line names,
//! and each `console` block has commands with their output.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{Folder, ending};

#[test]
fn the_tour_shows_what_its_commands_print() {
    let tour = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/tour.md");
    let tour = fs::read_to_string(tour).unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_schorl")).parent().unwrap();
    let folder = Folder::with(&[]);
    let mut commands = 0;
    for block in tour.split("```").skip(1).step_by(2) {
        if let Some(file) = block.strip_prefix("scheme\n") {
            let name = file.lines().next().unwrap().trim_start_matches(";;; ");
            folder.write(name, file.as_bytes());
        }
        let session = block.strip_prefix("console").unwrap_or_default();
        for example in session.split("\n$ ").skip(1) {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let mut shell = Command::new("/bin/sh");
            shell.args(["-c", &format!("exec 2>&1; {command}")]);
            shell.current_dir(folder.0.path()).env_clear();
            let (_, output, _) = ending(shell.env("PATH", programs));
            assert_eq!(output.trim_end(), expected.trim_end(), "{command}");
            commands += 1;
        }
    }
    assert!(commands > 0);
}
