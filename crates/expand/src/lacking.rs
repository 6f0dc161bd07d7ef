//! The names that Chez Scheme exports and Schorl does not.

use schorl_syntax::Symbol;

/// Rows of names and what to do without them. `docs/chez.md` shows the same table.
const TABLE: &str = include_str!("lacking.md");

/// The note for a report that `name` is unbound, if Chez Scheme would have had it.
pub fn lack_note(name: &Symbol) -> Option<String> {
    // Scripts ask about each procedure that they call before its definition.
    if !TABLE.contains(name.as_str()) {
        return None;
    }
    let mut rows = TABLE.lines().filter_map(|line| {
        let cells = line.strip_prefix("| `")?.strip_suffix(" |")?;
        cells.split_once("` | ")
    });
    let (_, advice) = rows.find(|(names, _)| names.split(' ').any(|it| it == name.as_str()))?;
    let advice = advice.replace('`', "");
    Some(format!("Schorl lacks Chez Scheme's {name}: {advice}"))
}
