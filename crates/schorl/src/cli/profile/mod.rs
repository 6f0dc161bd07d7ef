//! `schorl profile`: runs a file, and shows where its time went.

mod definitions;
mod flame;
mod tables;
mod tally;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, value_parser};
use schorl_engine::{Engine, Stop};

use self::tally::Tally;
use crate::ending;

#[derive(Args)]
pub struct Request {
    /// A program or a script, and its arguments
    #[arg(value_name = "FILE", required = true, trailing_var_arg = true)]
    pub words: Vec<OsString>,

    /// Write a flame graph, as a page that needs no other file
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,

    /// Write the stacks with their microseconds, one a line, as other flame graph tools read them
    #[arg(long, value_name = "OUT")]
    folded: Option<PathBuf>,

    /// Write the names of compiled procedures to /tmp/perf-PID.map, where perf finds them
    #[arg(long)]
    perf_map: bool,

    /// Show this many procedures and lines
    #[arg(long, value_name = "N", default_value_t = 15)]
    top: usize,

    /// Take this many samples a second
    #[arg(long, value_name = "N", default_value_t = 1000)]
    #[arg(value_parser = value_parser!(u32).range(1..=10_000))]
    rate: u32,
}

impl Request {
    pub fn file(&self) -> &Path {
        Path::new(&self.words[0])
    }
}

/// The profile is shown however the program ends.
pub fn profile(engine: &Engine, request: &Request) -> Result<(), Stop> {
    let file = request.file();
    std::fs::metadata(file).map_err(|error| Stop::unreadable(file, &error))?;
    // It is better to hear of a wrong name now than after a long run.
    for path in request.html.iter().chain(&request.folded) {
        engine.save_explanation(file, path, "")?;
    }
    if request.perf_map {
        let path = engine.start_perf_map()?;
        ending::show(&format!("writing {}\n", path.display()));
    }
    engine.start_profile(Duration::from_secs(1) / request.rate)?;
    let result = engine.run_file(file, None);
    let profile = engine.finish_profile();
    let flushed = engine.flush();

    let standard = engine.standard_definitions();
    let tally = engine.with_sources(|sources| Tally::of(&profile, sources, standard));
    ending::show(&tables::tables(&tally, request.top));
    if let Some(path) = &request.html {
        engine.save_explanation(file, path, &flame::page(&tally, file))?;
    }
    if let Some(path) = &request.folded {
        engine.save_explanation(file, path, &flame::folded(&tally))?;
    }
    flushed.and(result)
}
