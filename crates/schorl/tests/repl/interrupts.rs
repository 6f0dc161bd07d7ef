//! Ctrl-C and other signals.

use rustix::process::Signal;

use super::terminal::Terminal;
use crate::Folder;

const CTRL_C: &str = "\x03";
const READY: &str = "(define (ready) (display (* 111 3)) (newline))";

impl Terminal {
    /// Presses Ctrl-C once the program has called `ready`.
    #[track_caller]
    fn interrupt(&mut self) -> &mut Terminal {
        self.expect("333\r\n").press(CTRL_C)
    }
}

#[test]
fn ctrl_c_stops_every_kind_of_loop_and_keeps_the_definitions() {
    let library = "(library (spin) (export spin) (import (rnrs)) (define (spin f) (f f)))";
    let folder = Folder::with(&[("spin.sls", library)]);
    let mut terminal = Terminal::start(folder.command(&[]), "dumb");
    terminal.answer(&format!(
        "{READY} (import (spin)) (define (again) (again))\n"
    ));
    for form in [
        "(begin (ready) (again))",
        "(begin (ready) (spin spin))",
        "(guard (c (#t 'caught)) (ready) (let loop ((x 1.0)) (loop (+ x 1))))",
        "(let ((cycle (list 1))) (set-cdr! cycle cycle) (ready) (list-tail cycle (expt 2 59)))",
        "(let-syntax ((m (lambda (form) (ready) (again)))) (m))",
        "(begin (ready) (read))",
    ] {
        terminal.answer(&format!("{form}\n"));
        terminal.interrupt().expect("error: interrupted");
        terminal.press("(* 12 12)\n").expect("144\r\n");
    }
}

#[test]
fn the_debugger_lets_an_interrupted_loop_go_on() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::start(folder.command(&[]), "dumb");
    terminal.answer(&format!("{READY} (define done #f)\n"));
    terminal.answer("(define (wait secret) (ready) (let loop () (if done (+ secret 1) (loop))))\n");
    terminal
        .answer("(wait 9000)\n")
        .interrupt()
        .expect("Type (debug)");
    terminal.answer("(debug)\n").expect("secret = 9000");
    terminal.answer("(set! done #t)\n").answer(",continue\n");
    terminal.expect("9001\r\n");
}

#[test]
fn ctrl_c_ends_a_program_that_has_no_handler() {
    let program = format!("{READY} (ready) (let loop () (loop))");
    let folder = Folder::with(&[("main.scm", &program)]);
    let mut terminal = Terminal::start(folder.command(&["main.scm"]), "dumb");
    assert_eq!(terminal.interrupt().status(), None);
}

#[test]
fn handlers_run_in_a_loop_and_during_a_read() {
    let program = format!(
        "(import (chezscheme)) {READY}
         (define got #f)
         (keyboard-interrupt-handler (lambda () (set! got #t)))
         (register-signal-handler {} (lambda (number) (display \"signal\\n\")))
         (ready)
         (let wait () (unless got (wait)))
         (display \"reading\\n\")
         (exit (read))",
        Signal::USR1.as_raw()
    );
    let folder = Folder::with(&[("main.scm", &program)]);
    let mut terminal = Terminal::start(folder.command(&["main.scm"]), "dumb");
    terminal.interrupt().expect("reading");
    terminal.signal(Signal::USR1).expect("signal").press("7\n");
    assert_eq!(terminal.status(), Some(7));
}

#[test]
fn ticks_repeat_from_run_to_run() {
    let program = "(import (chezscheme))
        (define (tree n) (if (< n 2) (list n) (append (tree (- n 1)) (tree (- n 2)))))
        (let run ((engine (make-engine (lambda () (tree 22)))) (slices 0))
          (engine 500
                  (lambda (left value) (write (list (> slices 10) slices left)))
                  (lambda (rest) (run rest (+ slices 1)))))";
    let folder = Folder::with(&[("main.scm", program)]);
    let first = folder.output(&["main.scm"]);
    assert!(first.starts_with("(#t "), "{first}");
    assert_eq!(folder.output(&["main.scm"]), first);
}
