//! `schorl build`. The test `programs` also builds each language test and each error.

use std::fs;
use std::process::Command;

use super::project::{expect, library};
use crate::{Ending, Folder, ending};

/// An executable, alone in a folder.
struct Built(Folder);

impl Built {
    fn of(sources: &Folder, arguments: &[&str]) -> Built {
        let built = Built(Folder::with(&[]));
        let path = built.0.path("exe");
        let output = ["-o", path.to_str().unwrap()];
        assert_eq!(
            sources.output(&[&["build"], arguments, &output].concat()),
            ""
        );
        built
    }

    fn command(&self) -> Command {
        let mut command = Command::new(self.0.path("exe"));
        command.current_dir(self.0.path("")).env_clear();
        command
    }

    fn run(&self) -> Ending {
        ending(&mut self.command())
    }

    #[track_caller]
    fn prints(&self, output: &str) {
        assert_eq!(self.run(), (Some(0), output.into(), String::new()));
    }

    fn contains(&self, text: &str) -> bool {
        let bytes = fs::read(self.0.path("exe")).unwrap();
        memchr::memmem::find(&bytes, text.as_bytes()).is_some()
    }
}

#[test]
fn all_arguments_go_to_the_program_and_no_cache_is_used() {
    let sources = Folder::with(&[]);
    sources.program("", "(write (cdr (command-line))) (exit 3)");
    let built = Built::of(&sources, &["main.sps"]);
    let mut command = built.command();
    command.args(["--help", "build", "", "--", "-e", "é"]);
    command.env("XDG_CACHE_HOME", built.0.path("cache"));
    let written = r#"("--help" "build" "" "--" "-e" "é")"#;
    assert_eq!(
        ending(&mut command),
        (Some(3), written.into(), String::new())
    );
    assert!(!built.0.path("cache").exists());
}

#[test]
fn libraries_run_once_and_in_order_and_nothing_runs_during_the_build() {
    let sources = Folder::with(&[]);
    let counter = "(define-library (counter) (export n bump!) (import (rnrs))
                     (begin (define n 0) (define (bump!) (set! n (+ n 1))) (display 'counter)))";
    sources.write("counter.sld", counter.as_bytes());
    sources.library("a", "", "(counter)", "(bump!) (display 'a)");
    sources.library("b", "", "(counter)", "(bump!) (display 'b)");
    sources.program("(b) (a) (counter)", "(bump!) (display n)");
    assert_eq!(sources.output(&["main.sps"]), "counterba3");
    Built::of(&sources, &["main.sps"]).prints("counterba3");
}

#[test]
fn what_is_unused_is_dropped_and_errors_still_show_their_lines() {
    let sources = Folder::with(&[]);
    let body =
        "(define (unused)\n  (list \"never wanted\" 'é))\n(define (first x)\n  (+ 1 (car x)))";
    sources.library("a", "unused first", "", body);
    sources.program(
        "(only (chezscheme) printf) (a)",
        "(printf \"~a\" 1)\n(display (first (read)))",
    );
    let built = Built::of(&sources, &["main.sps"]);
    assert!(!built.contains("never wanted"));
    let failure = built.run();
    assert!(
        failure.2.contains("--> a.sls:5:8") && failure.2.contains("(+ 1 (car x))"),
        "{failure:?}"
    );
    assert_eq!(failure, sources.run(&["main.sps"]));
}

#[test]
fn eval_shares_the_libraries_of_the_program() {
    let sources = Folder::with(&[]);
    let body = "(define n 0) (define (next!) (set! n (+ n 1)) n) (define (unused) 'kept)
                (define-syntax twice (lambda (form) (syntax-case form () ((_ x) #'(list x x)))))";
    sources.library("a", "next! unused twice", "", body);
    sources.library("mentioned", "m", "", "(define m 'mentioned)");
    sources.library("named", "m", "", "(define m 'named)");
    let program = "(next!)
        (display (eval '(list (twice (next!)) (unused)) (environment '(rnrs) '(a))))
        (display (eval 'm (environment '(only (mentioned) m))))
        (display (eval 'm (environment (list 'named))))
        (display (next!))";
    sources.program("(rnrs eval) (a)", program);
    Built::of(&sources, &["main.sps", "--library", "(named)"])
        .prints("((2 3) kept)mentionednamed4");
    let (status, _, errors) = Built::of(&sources, &["main.sps"]).run();
    assert!(
        status == Some(70) && errors.contains("library (named) not found"),
        "{errors}"
    );
}

#[test]
fn a_script_takes_along_what_it_imports_loads_and_includes() {
    let script = "(define a 1) (import (b)) (load \"parts/c.ss\") (display (list a b c d))";
    let sources = Folder::with(&[
        ("script.ss", script),
        ("parts/c.ss", "(define c 3) (include \"d.ss\")"),
        ("parts/d.ss", "(define d 4)"),
    ]);
    sources.library("b", "b", "", "(define b 2)");
    Built::of(&sources, &["script.ss"]).prints("(1 2 3 4)");
}

#[test]
fn a_library_in_a_file_may_import_one_that_the_script_defines() {
    let script = library("own", "n", "", "(define n 1)") + "(import (a)) (display m)";
    let sources = Folder::with(&[("script.ss", &script)]);
    sources.library("a", "m", "(own)", "(define m (+ n 1))");
    Built::of(&sources, &["script.ss"]).prints("2");
}

#[test]
fn code_that_cannot_be_stored_is_taken_along_as_source() {
    let sources = Folder::with(&[("lib/body.ss", "(define value (m))")]);
    let body = "(define-syntax m (lambda (form) #`(hashtable? '#,(make-eq-hashtable))))
                (include \"body.ss\")";
    let text = library("a", "value", "(only (scheme base) include)", body);
    sources.write("lib/a.sls", text.as_bytes());
    sources.program("(a)", "(display value)");
    for _ in 0..2 {
        expect(&mut sources.logged(&["-L", "lib"]), "#t", "(a) main.sps");
    }
    let built = Built(Folder::with(&[("lib/a.schorl.sls", "(unrelated")]));
    let mut command = sources.command(&["-L", "lib", "build", "main.sps", "-o"]);
    let (status, _, warning) = ending(command.arg(built.0.path("exe")));
    assert_eq!(status, Some(0));
    assert!(
        warning.starts_with("warning: the executable holds its sources"),
        "{warning}"
    );
    built.prints("#t");
}

#[test]
fn the_options_of_the_build_stay_in_force() {
    let sources = Folder::with(&[]);
    sources.program(
        "",
        "(display (vector-length (make-vector (+ 4000000 (length (command-line))))))",
    );
    let built = Built::of(&sources, &["main.sps", "--max-heap", "8M"]);
    assert_eq!(built.run().0, Some(70));
    assert_eq!(
        ending(built.command().env("SCHORL_MAX_HEAP", "1G")).1,
        "4000001"
    );
}

#[test]
fn a_build_that_fails_says_why_and_changes_no_file() {
    let sources = Folder::with(&[("exe", "earlier"), ("bad.sps", "(import (rnrs)) unbound")]);
    sources.library("a", "", "", "");
    sources.program("(a)", "");
    let original = fs::read(sources.path("a.sls")).unwrap();
    for (arguments, reason) in [
        (&["bad.sps", "-o", "exe"][..], "unbound"),
        (
            &["absent.sps", "-o", "exe"],
            "cannot read absent.sps: no such file",
        ),
        (
            &["main.sps", "-o", "exe", "--library", "(b)"],
            "library (b) not found",
        ),
        (
            &["main.sps", "-o", "exe", "--library", "b"],
            "expected the name of a library",
        ),
        (
            &["main.sps", "-o", "./a.sls"],
            "cannot write a.sls: it is one of the sources",
        ),
        (&["main.sps", "-o", "."], "it is not a regular file"),
        (
            &["main.sps", "-o", "absent/exe"],
            "cannot write absent/exe: no such folder",
        ),
    ] {
        let (status, _, errors) = sources.run(&[&["build"], arguments].concat());
        assert!(
            status == Some(70) && errors.contains(reason),
            "{arguments:?}: {errors}"
        );
    }
    assert_eq!(sources.run(&["build", "main.sps"]).0, Some(2));
    assert_eq!(fs::read(sources.path("exe")).unwrap(), b"earlier");
    assert_eq!(fs::read(sources.path("a.sls")).unwrap(), original);
    assert_eq!(fs::read_dir(sources.path("")).unwrap().count(), 4);
}

#[test]
fn a_truncated_executable_says_so() {
    let sources = Folder::with(&[]);
    sources.program("", "(display 1)");
    let built = Built::of(&sources, &["main.sps"]);
    built.prints("1");
    // If this process had the file open for writing, a child of another test could inherit it.
    let cut = Command::new("truncate")
        .arg("--size=-1")
        .arg(built.0.path("exe"))
        .status();
    assert!(cut.unwrap().success());
    let (status, _, errors) = built.run();
    assert!(
        status == Some(70) && errors.contains("this executable is damaged"),
        "{errors}"
    );
}
