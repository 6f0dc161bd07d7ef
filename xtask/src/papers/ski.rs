//! What the dynamic optimizer gains on SKI's three programs, which are scripts in `benches/ski`.
//!
//! Emberson, "A Dynamic Compiler for Scheme", chapter 7.

use std::process::Command;
use std::time::Duration;

use anyhow::{Result, ensure};

use super::experiment::Experiment;
use super::table::{Table, hundredths};
use crate::measure::measure;
use crate::workspace;

const TIME_LIMIT: Duration = Duration::from_secs(600);

pub fn report(experiment: &Experiment) -> Result<String> {
    let mut table = Table::new(&["program", "off, s", "on, s", "ratio"]);
    for name in ["loop", "fib", "deriv"] {
        let script = workspace::root().join(format!("benches/ski/{name}.ss"));
        let mut best = [f64::INFINITY; 2];
        for _ in 0..experiment.runs {
            for (flags, best) in [&["--disable", "dynamic"][..], &[]].iter().zip(&mut best) {
                let mut command = Command::new(&experiment.schorl);
                let run = measure(command.args(*flags).arg(&script), TIME_LIMIT)?;
                ensure!(run.stdout == "ok", "{name}: {}{}", run.stdout, run.stderr);
                *best = best.min(run.processor_time.as_secs_f64());
            }
        }
        let [off, on] = best;
        table.row(name, [off, on, on / off].map(hundredths));
    }
    Ok(format!("## SKI\n\n{table}"))
}
