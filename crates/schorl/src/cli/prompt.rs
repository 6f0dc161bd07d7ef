//! Evaluates forms from the command line or from standard input, and prints their values.

use std::path::Path;

use schorl_engine::{Engine, FileKind, Stop};

pub fn evaluate(engine: &Engine, name: &str, text: &str) -> Result<(), Stop> {
    let values = engine.run_text(name, text)?;
    values
        .into_iter()
        .try_for_each(|value| engine.print(&(value + "\n")))
}

pub fn interact(engine: &Engine, quiet: bool, file: Option<&Path>) -> Result<(), Stop> {
    if !quiet {
        let version = env!("CARGO_PKG_VERSION");
        engine.print(&format!("Schorl {version}. Type ,help for the commands.\n"))?;
    }
    if let Some(file) = file {
        engine.run_file(file, Some(FileKind::Script))?;
    }
    engine.interact(quiet)
}
