//! The stacks of a profile, as a flame graph and as text for other tools.
//!
//! The page has all names in one block of JSON, and its script shows them only as text nodes.

use std::path::Path;

use serde_json::json;

use super::tally::{Part, Tally};

pub fn page(tally: &Tally, file: &Path) -> String {
    let frames = tally.rows.iter().map(|row| {
        let label = &row.label;
        json!({ "name": label.name, "origin": label.origin, "part": label.part as usize })
    });
    let stacks = tally.stacks.iter();
    let stacks = stacks.map(|(stack, time)| json!([stack, time.as_secs_f64()]));
    let data = json!({
        "file": file.to_string_lossy(),
        "samples": tally.samples,
        "parts": Part::ALL.map(Part::name),
        "frames": frames.collect::<Vec<_>>(),
        "stacks": stacks.collect::<Vec<_>>(),
    });
    format!(
        include_str!("flame.html"),
        style = include_str!("flame.css"),
        script = include_str!("flame.js"),
        // Only `<` can end a script element or start a comment in it.
        data = data.to_string().replace('<', "\\u003c"),
    )
}

/// Lines such as `main a.scm:9;area a.scm:3 1500`.
pub fn folded(tally: &Tally) -> String {
    let frame = |&index: &u32| {
        let label = &tally.rows[index as usize].label;
        let text = format!("{} {}", label.name, label.origin);
        text.trim_end().replace([';', '\n'], "_")
    };
    let lines = tally.stacks.iter().map(|(stack, time)| {
        let frames: Vec<String> = stack.iter().map(frame).collect();
        format!("{} {}\n", frames.join(";"), time.as_micros())
    });
    lines.collect()
}
