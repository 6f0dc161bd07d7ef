//! The REPL and the debugger with their input from a file.

use std::fs::File;

use crate::{Ending, Folder, ending};

fn run(folder: &Folder, arguments: &[&str], input: &str) -> Ending {
    folder.write("input", input.as_bytes());
    let input = File::open(folder.0.path().join("input")).unwrap();
    ending(folder.command(arguments).stdin(input))
}

#[test]
fn the_repl_goes_on_after_the_heap_has_been_full() {
    let input = "(define (f) (+ 1 (f)))\n(f)\n(f)\n(debug)\n'alive\n";
    let (status, output, errors) = run(&Folder::with(&[]), &["-q", "--max-heap", "32M"], input);
    let expected = "There is no error or break to look at.\nalive\n";
    assert_eq!((status, output.as_str()), (Some(0), expected));
    assert_eq!(errors.matches("error: ").count(), 2, "{errors}");
}

#[test]
fn a_form_from_the_prompt_has_no_annotation() {
    let input = "(syntax->annotation #'(a b))\n";
    let (status, output, _) = run(&Folder::with(&[]), &["-q"], input);
    assert_eq!((status, output.as_str()), (Some(0), "#f\n"));
}

#[test]
fn input_that_cannot_be_read_ends_the_repl() {
    let input = "(close-port (current-input-port))\n'never\n";
    let (status, output, _) = run(&Folder::with(&[]), &["-q"], input);
    assert_eq!((status, output.as_str()), (Some(70), ""));
}

#[test]
fn a_program_is_debugged_after_an_error() {
    let program = "(import (rnrs))\n(define (f v i) (+ (vector-ref v i) i))\n\
                   (display (map f (list (vector 1 2)) (list (read))))";
    let folder = Folder::with(&[("main.sps", program)]);
    let arguments = ["--debug-on-exception", "main.sps"];
    for _from_source_and_cache in 0..2 {
        let (status, output, errors) = run(&folder, &arguments, "5 (list 'got v i)\n");
        assert_eq!(status, Some(70));
        assert!(errors.starts_with("error: vector-ref: index 5"), "{errors}");
        assert!(output.contains("(got #(1 2) 5)"), "{output}");
    }
}

#[test]
fn commands_do_not_depend_on_the_programs_names() {
    let folder = Folder::with(&[("a file.scm", "(define time 4321)")]);
    let input = ",load a file.scm\n,time (+ time 1)\n,apropos 1cc\n";
    let (status, output, errors) = run(&folder, &["-q"], input);
    assert_eq!((status, errors.as_str()), (Some(0), ""));
    for part in ["elapsed cpu time", "\n4322\n", "\n  call/1cc\n"] {
        assert!(output.contains(part), "{output}");
    }
}

#[test]
fn a_quiet_repl_loads_a_file_first() {
    let script = "(import (rnrs)) (display (read)) (define (twice x) (* 2 x))";
    let folder = Folder::with(&[("a.ss", script), ("bad.ss", "(car 1)")]);
    let (status, output, _) = run(&folder, &["-q", "a.ss"], "word (twice 21)");
    assert_eq!((status, output.as_str()), (Some(0), "word42\n"));
    let (status, output, _) = run(&folder, &["-q", "bad.ss"], "'never");
    assert_eq!((status, output.as_str()), (Some(70), ""));
}
