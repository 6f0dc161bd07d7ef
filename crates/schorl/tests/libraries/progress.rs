//! What is shown while libraries are found and compiled.

use std::fs::File;
use std::io::Read;
use std::process::Stdio;

use rustix::pty::{self, OpenptFlags};

use crate::Folder;

#[test]
fn a_long_build_shows_its_progress_on_a_terminal_and_clears_it() {
    let folder = Folder::with(&[]);
    folder.library("quick", "", "", "");
    // This expands until its input ends.
    let body = "(define-syntax wait (lambda (form) (read) 1)) (define n (wait))";
    folder.library("slow", "n", "", body);
    folder.program("(quick) (slow)", "(display n)");

    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = pty::openpt(flags).unwrap();
    pty::unlockpt(&screen).unwrap();
    let terminal = pty::ioctl_tiocgptpeer(&screen, flags).unwrap();
    let mut command = folder.cached(&["main.sps"]);
    command
        .env("TERM", "xterm")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let child = command.stderr(terminal).spawn().unwrap();
    drop(command);

    let (mut screen, mut shown) = (File::from(screen), Vec::new());
    while !shown.ends_with(b" s, 1 done] compiling (slow)") {
        let mut byte = [0];
        screen.read_exact(&mut byte).unwrap();
        shown.extend(byte);
    }
    assert_eq!(child.wait_with_output().unwrap().stdout, b"1");
    // A terminal that has been closed gives an error in place of its end.
    screen.read_to_end(&mut shown).ok();
    assert!(shown.ends_with(b"\r\x1b[K") && !shown.contains(&b'\n'));
}

#[test]
fn import_notify_tells_where_a_library_is_looked_for() {
    let folder = Folder::with(&[]);
    folder.library("a", "", "", "");
    let script = "(library-extensions '(\".ss\" \".sls\")) (import-notify #t) (import (a))";
    let told = "import: did not find source file \"a.ss\"\nimport: found source file \"a.sls\"\n";
    assert_eq!(folder.output(&["-e", script]), told);
}
