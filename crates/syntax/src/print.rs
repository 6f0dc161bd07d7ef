//! Prints a datum as `write` does, for messages and compiler dumps.

use std::fmt::{self, Formatter, Write};

use crate::lexical::Report;
use crate::spelling::{write_character, write_name, write_string};
use crate::{Datum, grow};

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Datum::Null => f.write_str("()"),
            Datum::Boolean(value) => f.write_str(if *value { "#t" } else { "#f" }),
            Datum::Number(number) => write!(f, "{number}"),
            Datum::Char(c) => write_character(*c, Report::R6rs, f),
            Datum::Symbol(name) => write_name(name, Report::R7rs, f),
            Datum::String(text) => write_string(text, Report::R6rs, f),
            Datum::Bytevector(bytes) => sequence("#vu8(", bytes, f),
            Datum::Pair(_) => grow(|| list(self, f)),
            Datum::Vector(items) => grow(|| sequence("#(", items, f)),
            Datum::Box(content) => grow(|| write!(f, "#&{}", content.0)),
            Datum::Fxvector(items) => sequence("#vfx(", items, f),
            Datum::Bwp => f.write_str("#!bwp"),
            Datum::Eof => f.write_str("#<eof>"),
            Datum::Unspecified => f.write_str("#<void>"),
            Datum::Foreign(_) => f.write_str("#<object>"),
            Datum::Labelled(cycle) => grow(|| write!(f, "#{}={}", cycle.label, cycle.datum)),
            Datum::Reference(label) => write!(f, "#{label}#"),
        }
    }
}

impl fmt::Debug for Datum {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

fn list(mut rest: &Datum, f: &mut Formatter<'_>) -> fmt::Result {
    let mut separator = '(';
    while let Datum::Pair(pair) = rest {
        write!(f, "{separator}{}", pair.car)?;
        separator = ' ';
        rest = &pair.cdr;
    }
    match rest {
        Datum::Null => f.write_char(')'),
        tail => write!(f, " . {tail})"),
    }
}

fn sequence(open: &str, items: &[impl fmt::Display], f: &mut Formatter<'_>) -> fmt::Result {
    f.write_str(open)?;
    for (index, item) in items.iter().enumerate() {
        write!(f, "{}{item}", if index == 0 { "" } else { " " })?;
    }
    f.write_char(')')
}
