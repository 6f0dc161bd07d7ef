//! Operations on whole strings, and the names of symbols.

use crate::natives::bulk::{bounded, destination};
use crate::{Fault, Mutator, Pair, Str, Sym, Value};

pub(crate) fn make<'h>(m: &Mutator<'h>, length: usize, fill: char) -> Result<Str<'h>, Fault<'h>> {
    m.filled_string(length, fill)
}

/// The standard library passes only lists that it made itself.
pub(crate) fn append<'h>(m: &Mutator<'h>, strings: Value<'h>) -> Result<Str<'h>, Fault<'h>> {
    let pairs = std::iter::successors(strings.get::<Pair>(), |pair| pair.cdr().get());
    for pair in pairs.clone() {
        pair.car().expect::<Str>()?;
    }
    let strings = pairs.filter_map(|pair| pair.car().get::<Str>());
    m.concatenation(strings.map(|string| string.chars(m)))
}

pub(crate) fn substring<'h>(
    m: &Mutator<'h>,
    string: Str<'h>,
    start: usize,
    end: usize,
) -> Result<Str<'h>, Fault<'h>> {
    m.concatenation([&string.chars(m)[bounded(start, end, string.len())?]])
}

pub(crate) fn copy<'h>(
    m: &mut Mutator<'h>,
    to: Str<'h>,
    at: usize,
    from: Str<'h>,
    start: usize,
    end: usize,
) -> Result<(), Fault<'h>> {
    let source = bounded(start, end, from.len())?;
    to.copy_from(m, destination(at, &source, to.len())?, from, source);
    Ok(())
}

pub(crate) fn fill<'h>(
    m: &mut Mutator<'h>,
    string: Str<'h>,
    start: usize,
    end: usize,
    fill: char,
) -> Result<(), Fault<'h>> {
    string.chars_mut(m)[bounded(start, end, string.len())?].fill(fill);
    Ok(())
}

/// Negative, zero or positive.
pub(crate) fn order<'h>(m: &Mutator<'h>, a: Str<'h>, b: Str<'h>) -> i32 {
    a.chars(m).cmp(b.chars(m)) as i32
}

#[inline]
pub(crate) fn of_symbol<'h>(m: &Mutator<'h>, symbol: Sym<'h>) -> Result<Str<'h>, Fault<'h>> {
    match m.machine().world.short_names.get(symbol.index()) {
        Some(name) => Ok(m.short_string(name)),
        None => long_name(m, symbol),
    }
}

#[inline(never)]
fn long_name<'h>(m: &Mutator<'h>, symbol: Sym<'h>) -> Result<Str<'h>, Fault<'h>> {
    m.string(symbol.name(m).as_str())
}

pub(crate) fn to_symbol<'h>(m: &Mutator<'h>, string: Str<'h>) -> Sym<'h> {
    // Most names are short and ASCII, and looking one up should not allocate.
    let mut buffer = [0; 64];
    let chars = string.chars(m);
    if chars.len() <= buffer.len() && chars.iter().all(char::is_ascii) {
        for (byte, &char) in buffer.iter_mut().zip(chars) {
            *byte = char as u8;
        }
        if let Ok(name) = str::from_utf8(&buffer[..chars.len()]) {
            return m.intern(name);
        }
    }
    m.intern(&string.to_string(m))
}
