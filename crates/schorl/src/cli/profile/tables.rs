//! The tables that are shown when the program has ended.

use std::cmp::Reverse;
use std::time::Duration;

use super::tally::{Part, Tally};

const LONGEST_LINE: usize = 60;

/// Shows the `top` procedures and lines.
pub fn tables(tally: &Tally, top: usize) -> String {
    let share = |time: Duration| match tally.total.is_zero() {
        true => format!("{:5.1}%", 0.0),
        false => format!("{:5.1}%", 100.0 * time.div_duration_f64(tally.total)),
    };
    let (seconds, samples) = (tally.total.as_secs_f64(), tally.samples);
    let plural = if samples == 1 { "" } else { "s" };
    let mut text = format!("\n{seconds:.3} s of processor time in {samples} sample{plural}\n");

    let parts = Part::ALL.into_iter().zip(tally.parts).map(|(part, time)| {
        let figures = format!("{} {:8.3}", share(time), time.as_secs_f64());
        [figures, part.name().into(), String::new()]
    });
    text += &table(" share  seconds  part", parts);

    let mut rows: Vec<_> = tally.rows.iter().collect();
    rows.sort_by_key(|row| (Reverse((row.own, row.total)), &row.label.name));
    let procedures = rows.into_iter().take(top).map(|row| {
        let origin = match (row.label.origin.as_str(), row.is_inlined) {
            (origin, false) => origin.into(),
            ("", true) => "inlined".into(),
            (origin, true) => format!("{origin}, inlined"),
        };
        let figures = format!("{}   {}", share(row.own), share(row.total));
        [figures, row.label.name.clone(), origin]
    });
    text += &table("  self    total  procedure", procedures);

    let mut lines: Vec<_> = tally.lines.iter().collect();
    lines.sort_by_key(|(_, time)| Reverse(**time));
    let lines = lines.into_iter().take(top).map(|(line, time)| {
        let place = format!("{}:{}", line.file, line.number);
        [share(*time), place, shortened(&line.text)]
    });
    text + &table("  self  line", lines)
}

/// Pads the second column. A table with no rows is left out.
fn table(heading: &str, rows: impl Iterator<Item = [String; 3]>) -> String {
    let rows: Vec<_> = rows.collect();
    let Some(width) = rows.iter().map(|row| row[1].chars().count()).max() else {
        return String::new();
    };
    let mut text = format!("\n{heading}\n");
    for [figures, name, remark] in rows {
        let line = format!("{figures}  {name:width$}  {remark}");
        text += &line.trim_end().replace(char::is_control, " ");
        text.push('\n');
    }
    text
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_LINE) {
        Some((end, _)) => format!("{} ...", text[..end].trim_end()),
        None => text.into(),
    }
}
