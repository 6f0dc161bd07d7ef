//! The share of `letrec` bindings that need an assignment, with and without components.
//!
//! Ghuloum and Dybvig, "Fixing Letrec (reloaded)", sections 5 and 8.

use anyhow::Result;

use super::counts::{COMPLEX_BINDINGS, Counts, total};
use super::experiment::{Experiment, Flags};
use crate::table::{Table, percent, share};
use crate::workspace;

const ALGORITHMS: [&str; 2] = ["waddell", "scc"];
const BINDINGS: [&str; 4] = [
    "letrec bindings: lambda",
    "letrec bindings: simple",
    "letrec bindings: unreferenced",
    COMPLEX_BINDINGS,
];

/// The example of section 5, as a script, whose value `explain` shows.
const EXAMPLE: &str = "tests/passes/dead-code/ghuloum-section-5.scm";

pub fn report(experiment: &Experiment) -> Result<String> {
    let mut table = Table::new(&["code", "bindings", "complex, waddell", "complex, scc"]);
    let library = workspace::root().join("crates/stdlib/scheme");
    let of_library = |flags: Flags| {
        let text = experiment.explain(flags, &["--stats", "--standard-library"], &library)?;
        Ok(vec![Counts::parse(&text)])
    };
    table.row("standard library", shares(of_library)?);
    table.row(
        &format!("{} benchmarks", experiment.all.len()),
        shares(|flags| experiment.static_counts_of_all(flags))?,
    );
    let mut report = format!("## Ghuloum\n\n{table}");

    let example = workspace::root().join(EXAMPLE);
    for algorithm in ALGORITHMS {
        let flags = ["--letrec", algorithm];
        let code = experiment.explain(&flags, &["--after", "dead-code"], &example)?;
        report +=
            &format!("\nThe example of section 5 under `{algorithm}`:\n\n```scheme\n{code}```\n");
    }
    Ok(report)
}

/// The number of bindings, and how many of them each algorithm finds complex.
fn shares(count: impl Fn(Flags) -> Result<Vec<Counts>>) -> Result<Vec<String>> {
    let mut cells = Vec::new();
    for algorithm in ALGORITHMS {
        let counts = count(&["--letrec", algorithm])?;
        let all = total(&counts, &BINDINGS)?;
        let complex = total(&counts, &[COMPLEX_BINDINGS])?;
        if cells.is_empty() {
            cells.push(all.to_string());
        }
        cells.push(format!("{complex} ({})", percent(share(complex, all))));
    }
    Ok(cells)
}
