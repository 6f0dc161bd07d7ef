//! `schorl explain`: what the compiler makes of a file.

mod assembly;
mod changes;
mod indent;
mod names;
mod page;
mod recorder;
mod unparse;

use std::fmt::Display;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::{ArgGroup, Args};
use schorl_engine::pipeline::PASSES;
use schorl_engine::{Engine, Stop};

use recorder::Recorder;

#[derive(Args)]
#[command(group(ArgGroup::new("view").required(true).multiple(true)))]
pub struct Request {
    /// A program, a script or a library; it is compiled, but not run
    pub file: Option<PathBuf>,

    /// List the passes in order; with a file, also the time that each took
    #[arg(long, group = "view")]
    passes: bool,

    /// Print the program after a pass; may be repeated. For hot code, see --log-after
    #[arg(long, value_name = "PASS", group = "view", requires = "file")]
    #[arg(value_parser = PossibleValuesParser::new(static_passes()))]
    #[arg(hide_possible_values = true)]
    after: Vec<String>,

    /// With --after: print the compiler's own notation and numbering
    #[arg(long, requires = "after")]
    raw: bool,

    /// Print the machine code, with its source lines
    #[arg(long, group = "view", requires = "file")]
    asm: bool,

    /// Count what the passes did, and the checks that are left
    #[arg(long, group = "view", requires = "file")]
    stats: bool,

    /// With --stats: the file is the folder of the standard library's sources
    #[arg(long, requires = "stats", conflicts_with_all = ["passes", "after", "asm", "html"])]
    standard_library: bool,

    /// Write a page that shows any two passes side by side
    #[arg(long, value_name = "OUT", group = "view", requires = "file")]
    html: Option<PathBuf>,
}

fn static_passes() -> impl Iterator<Item = &'static str> {
    let passes = PASSES.iter().filter(|pass| !pass.is_for_hot_code());
    passes.map(|pass| pass.name)
}

pub fn explain(engine: &Engine, request: &Request) -> Result<(), Stop> {
    let Some(file) = &request.file else {
        return engine.print(&pass_table(None));
    };
    let mut recorder = Recorder::new(engine, request);
    if request.standard_library {
        engine.explain_image(file, &mut recorder)?;
        return engine.print(&count_table(recorder.counts()));
    }
    let source = engine.explain(file, &mut recorder)?;
    if request.passes {
        engine.print(&pass_table(Some(&recorder.times)))?;
    }
    engine.print(&recorder.dumps)?;
    if request.stats {
        engine.print(&count_table(recorder.counts()))?;
    }
    if let Some(path) = &request.html {
        let page = page::page(&source, &recorder.stages, &recorder.counts());
        engine.save_explanation(file, path, &page)?;
    }
    Ok(())
}

pub fn count_table(counts: impl IntoIterator<Item = (impl Display, impl Display)>) -> String {
    let row = |(name, count)| format!("{count:8}  {name}\n");
    counts.into_iter().map(row).collect()
}

fn pass_table(times: Option<&[Duration]>) -> String {
    let width = PASSES.iter().map(|pass| pass.name.len()).max().unwrap_or(0);
    let rows = PASSES.iter().enumerate().map(|(index, pass)| {
        let need = if pass.optional {
            "optional"
        } else {
            "required"
        };
        let time = times.map_or(String::new(), |times| milliseconds(times[index]) + "  ");
        format!("{:width$}  {need}  {time}{}\n", pass.name, pass.summary)
    });
    let total = times.map(|times| {
        let total = milliseconds(times.iter().sum());
        format!("{:width$}  {:8}  {total}\n", "total", "")
    });
    rows.chain(total).collect()
}

fn milliseconds(time: Duration) -> String {
    format!("{:8.2} ms", time.as_secs_f64() * 1000.0)
}
