//! The report of `schorl check --json`. Editors read it, so its fields may only grow in number.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;

use schorl_check::Kind;
use schorl_syntax::{Colour, Diagnostic, Sources, Span};
use serde_json::{Value, json};

/// Sends whatever macros print to standard error, and returns the real standard output.
pub fn divert_standard_output() -> io::Result<File> {
    let real = io::stdout().as_fd().try_clone_to_owned()?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok(real.into())
}

pub fn document(errors: usize, warnings: usize, entries: Vec<Value>) -> String {
    let document = json!({ "errors": errors, "warnings": warnings, "diagnostics": entries });
    format!("{document:#}\n")
}

pub fn entry(kind: Option<Kind>, report: &Diagnostic, sources: &Sources) -> Value {
    let (severity, rendered) = match kind {
        None => ("error", report.render(sources, Colour::Plain)),
        Some(_) => ("warning", report.render_warning(sources, Colour::Plain)),
    };
    let labels = report.labels.iter();
    let labels: Vec<_> = labels
        .map(|(span, text)| remark(text, *span, sources))
        .collect();
    let mut entry = remark(&report.message, report.span, sources);
    entry["severity"] = severity.into();
    entry["kind"] = kind.map_or("error", Kind::name).into();
    entry["labels"] = labels.into();
    entry["notes"] = report.notes.clone().into();
    entry["rendered"] = rendered.into();
    entry
}

fn remark(message: &str, span: Span, sources: &Sources) -> Value {
    let [start, end] = [span.start, span.end].map(|start| sources.location(Span { start, ..span }));
    json!({
        "message": message,
        "file": start.map(|it| it.file),
        "line": start.map(|it| it.line),
        "column": start.map(|it| it.column),
        "end_line": end.map(|it| it.line),
        "end_column": end.map(|it| it.column),
    })
}
