//! How `write` spells symbols, characters and strings, so that they read back the same.

use std::fmt::{self, Write};

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use crate::lexical::{CHARACTER_NAMES, Report, is_initial, is_subsequent};
use crate::{Symbol, parse_number};

/// A symbol, or a gensym as `#{pretty unique}`.
pub fn write_name(symbol: &Symbol, report: Report, out: &mut impl Write) -> fmt::Result {
    let Some(unique) = symbol.unique() else {
        return write_symbol(symbol.as_str(), report, out);
    };
    out.write_str("#{")?;
    write_symbol(symbol.as_str(), report, out)?;
    out.write_char(' ')?;
    write_symbol(unique, report, out)?;
    out.write_char('}')
}

/// R6RS escapes single characters, as in `a\x20;b`. R7RS quotes the whole, as in `|a b|`.
pub fn write_symbol(name: &str, report: Report, out: &mut impl Write) -> fmt::Result {
    if is_plain(name, report) {
        return out.write_str(name);
    }
    if report == Report::R7rs || name.is_empty() {
        return write_quoted(name, '|', Report::R7rs, out);
    }
    let arrow = name.starts_with("->");
    for (index, c) in name.char_indices() {
        if is_initial(c) || ((index > 0 || arrow) && is_subsequent(c)) {
            out.write_char(c)?;
        } else {
            write!(out, "\\x{:X};", c as u32)?;
        }
    }
    Ok(())
}

pub fn write_character(c: char, report: Report, out: &mut impl Write) -> fmt::Result {
    let named = CHARACTER_NAMES
        .iter()
        .find(|row| row.1 == c && row.2.is_none_or(|only| only == report));
    match named {
        Some((name, ..)) => write!(out, "#\\{name}"),
        None if is_visible(c) => write!(out, "#\\{c}"),
        None => write!(out, "#\\x{:X}", c as u32),
    }
}

pub fn write_string(text: &str, report: Report, out: &mut impl Write) -> fmt::Result {
    write_quoted(text, '"', report, out)
}

fn write_quoted(text: &str, quote: char, report: Report, out: &mut impl Write) -> fmt::Result {
    out.write_char(quote)?;
    for c in text.chars() {
        match c {
            '\\' => out.write_str("\\\\")?,
            '\x07' => out.write_str("\\a")?,
            '\x08' => out.write_str("\\b")?,
            '\t' => out.write_str("\\t")?,
            '\n' => out.write_str("\\n")?,
            '\r' => out.write_str("\\r")?,
            '\x0b' if report == Report::R6rs => out.write_str("\\v")?,
            '\x0c' if report == Report::R6rs => out.write_str("\\f")?,
            _ if c == quote => write!(out, "\\{c}")?,
            _ if c == ' ' || is_visible(c) => out.write_char(c)?,
            _ => write!(out, "\\x{:X};", c as u32)?,
        }
    }
    out.write_char(quote)
}

fn is_plain(name: &str, report: Report) -> bool {
    let is_sign_subsequent = |c| is_initial(c) || matches!(c, '+' | '-' | '@');
    let after_dot = |rest: &str| {
        rest.strip_prefix('.')
            .is_some_and(|rest| rest.starts_with(|c| c == '.' || is_sign_subsequent(c)))
    };
    if !name.chars().all(is_subsequent) {
        return false;
    }
    if name.starts_with(is_initial) || name.starts_with("->") || matches!(name, "+" | "-" | "...") {
        return true;
    }
    report == Report::R7rs
        && match name.strip_prefix(['+', '-']) {
            Some(rest) => {
                (rest.starts_with(is_sign_subsequent) || after_dot(rest)) && !looks_numeric(name)
            }
            None => after_dot(name),
        }
}

/// Other readers take anything that begins as an infinity or a NaN for a number.
fn looks_numeric(name: &str) -> bool {
    let is_number = |text| parse_number(text, 10) != Ok(None);
    is_number(name) || name.get(.."+inf.0".len()).is_some_and(is_number)
}

fn is_visible(c: char) -> bool {
    use GeneralCategory::{Control, Format, Unassigned};
    c.is_ascii_graphic()
        || !(c.is_whitespace() || matches!(c.general_category(), Control | Format | Unassigned))
}
