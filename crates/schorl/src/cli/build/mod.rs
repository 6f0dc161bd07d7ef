//! `schorl build`, and the start of an executable that it has made.

mod file;

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use schorl_engine::{Engine, FileKind, Stop};

use crate::ending;
pub use file::{is_built, read_payload};

#[derive(clap::Args)]
pub struct Request {
    /// A program or a script
    pub file: PathBuf,

    /// The executable to write
    #[arg(short, long, value_name = "EXE")]
    output: PathBuf,

    /// Take the file as a program, even if it starts with libraries of its own
    #[arg(long, conflicts_with = "script")]
    program: bool,

    /// Take the file as a script, even if it starts with import
    #[arg(long)]
    script: bool,

    /// Add a library whose name is computed for eval, such as '(my plugin)'; may be repeated
    #[arg(long, value_name = "NAME")]
    library: Vec<String>,
}

/// `tuning` is what the executable will need to make its engine.
pub fn build(engine: &Engine, request: &Request, tuning: &[u8]) -> Result<(), Stop> {
    let kind = match (request.program, request.script) {
        (true, _) => Some(FileKind::Program),
        (_, true) => Some(FileKind::Script),
        _ => None,
    };
    let bundle = engine.bundle(&request.file, kind, &request.library)?;
    ending::show(&bundle.warning.unwrap_or_default());
    let output = &request.output;
    let result = match refusal(output, &bundle.sources) {
        Some(reason) => Err(std::io::Error::other(reason)),
        None => file::write(output, tuning, &bundle.bytes),
    };
    result.map_err(|error| Stop::unwritable(output, &error))
}

fn refusal(output: &Path, sources: &[PathBuf]) -> Option<&'static str> {
    let existing = fs::metadata(output).ok()?;
    let is_same =
        |other: fs::Metadata| (other.dev(), other.ino()) == (existing.dev(), existing.ino());
    if !existing.is_file() {
        Some("it is not a regular file")
    } else if sources.iter().any(|it| fs::metadata(it).is_ok_and(is_same)) {
        Some("it is one of the sources")
    } else if file::own().and_then(|it| it.metadata()).is_ok_and(is_same) {
        Some("it is Schorl itself")
    } else {
        None
    }
}
