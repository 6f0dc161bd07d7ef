//! Shows errors, and turns the way a run ended into the status of the process.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use schorl_engine::{Engine, Stop};
use schorl_syntax::{Colour, Diagnostic, Sources};

use crate::explain::count_table;

/// `EX_SOFTWARE`, which R6RS suggests for an uncaught serious condition.
pub const FAILURE: u8 = 70;

/// Flushes the program's ports and reports what went wrong. Lost output outweighs an `exit`.
pub fn finish(engine: &Engine, result: Result<(), Stop>) -> ExitCode {
    let mut status = 0;
    for stop in [result.err(), engine.flush().err()].into_iter().flatten() {
        match stop {
            Stop::Exit(_) if status == FAILURE => {}
            Stop::Exit(given) => status = given,
            Stop::Error(failure) => {
                report(engine, &failure.report);
                status = FAILURE;
            }
        }
    }
    show(&count_table(engine.counts()));
    status.into()
}

pub fn without_engine(stop: Stop) -> ExitCode {
    if let Stop::Error(failure) = stop {
        show(&failure.report.render(&Sources::default(), colour()));
    }
    FAILURE.into()
}

fn report(engine: &Engine, report: &Diagnostic) {
    show(&engine.render(report));
}

pub fn show(text: &str) {
    // If standard error is broken, the status is all that is left to tell.
    io::stderr().write_all(text.as_bytes()).ok();
}

pub fn colour() -> Colour {
    let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || env::var_os("TERM").is_some_and(|value| value == "dumb");
    if io::stderr().is_terminal() && !is_refused {
        Colour::Ansi
    } else {
        Colour::Plain
    }
}
