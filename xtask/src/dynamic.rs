//! Counts the instructions of each benchmark with the dynamic optimizer off and on.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};

use crate::measure::geometric_mean;
use crate::programs::{self, Program};
use crate::table::Table;
use crate::workspace::Subject;

const TIME_LIMIT: Duration = Duration::from_secs(3600);

#[derive(clap::Args)]
pub struct Options {
    /// The folder test/Benchmarking/R6RS of github.com/larcenists/larceny; without it, benches/
    suite: Option<PathBuf>,
    /// Run only these programs
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    only: Vec<String>,
    #[command(flatten)]
    subject: Subject,
}

pub fn run(options: &Options) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let all = match &options.suite {
        Some(suite) => programs::of_suite(suite, scratch.path())?,
        None => programs::of_project(scratch.path())?,
    };
    let schorl = options.subject.executable()?;
    let mut table = Table::new(&["program", "off, millions", "on, millions", "ratio"]);
    let mut ratios = Vec::new();
    for program in programs::choose(all, &options.only)?.0 {
        eprintln!("{}", program.name);
        let count = |flags: &[&str]| instructions(&schorl, flags, &program, scratch.path());
        let (off, on) = (count(&["--disable", "dynamic"])?, count(&[])?);
        let [off_text, on_text] = [off, on].map(|count| format!("{:.0}", count / 1e6));
        table.row(
            &program.name,
            [off_text, on_text, format!("{:.3}", on / off)],
        );
        ratios.push(on / off);
    }
    let mean = format!("{:.3}", geometric_mean(ratios));
    table.row("geometric mean", ["", "", &mean]);
    Ok(write!(io::stdout(), "{table}")?)
}

fn instructions(schorl: &Path, flags: &[&str], program: &Program, scratch: &Path) -> Result<f64> {
    let mut command = Command::new("valgrind");
    command.args([
        "--tool=cachegrind",
        "--cache-sim=no",
        "--cachegrind-out-file=/dev/null",
        // Valgrind would map the nursery so low that the barrier took common fixnums for pointers.
        "--aspace-minaddr=0x200000000",
    ]);
    command.arg(schorl).args(flags);
    let run = program.run(command, scratch, TIME_LIMIT)?;
    let run = run.map_err(|reason| anyhow!("{}: {reason}", program.name))?;
    let total = run.stderr.lines().find_map(|line| line.split_once("refs:"));
    let (_, count) = total.context("Valgrind printed no count")?;
    Ok(count.trim().replace(',', "").parse()?)
}
