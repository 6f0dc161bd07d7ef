//! What single tokens mean. The compiler's reader and the run-time `read` each find where a
//! token ends, and both come here for the rest.

use std::borrow::Cow;
use std::fmt;
use std::iter;
use std::ops::Range;
use std::str::CharIndices;

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use crate::{Number, parse_number};

/// What the `#!` directives have set so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mode {
    pub fold_case: bool,
    /// After `#!r6rs`, only the syntax of that report is allowed.
    pub strict: bool,
    /// After `#!chezscheme`, a backslash between vertical lines is an ordinary character.
    pub literal_bars: bool,
}

/// One of the two reports, where they spell a thing differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    R6rs,
    R7rs,
}

/// A token that runs up to a delimiter.
#[derive(Debug, PartialEq)]
pub enum Atom<'a> {
    Dot,
    Eof,
    Bwp,
    Boolean(bool),
    Char(char),
    Number(Number),
    Symbol(Cow<'a, str>),
}

/// What is wrong with a token, and which of its bytes.
#[derive(Debug, PartialEq, Eq)]
pub struct LexicalError {
    pub range: Range<usize>,
    pub message: String,
}

impl fmt::Display for LexicalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for LexicalError {}

/// The names of characters, with the report that has each if only one does. `write` uses the
/// first that fits.
pub(crate) const CHARACTER_NAMES: [(&str, char, Option<Report>); 14] = [
    ("alarm", '\x07', None),
    ("backspace", '\x08', None),
    ("delete", '\x7f', None),
    ("esc", '\x1b', Some(Report::R6rs)),
    ("escape", '\x1b', Some(Report::R7rs)),
    ("newline", '\n', None),
    ("linefeed", '\n', Some(Report::R6rs)),
    ("nul", '\0', Some(Report::R6rs)),
    ("null", '\0', Some(Report::R7rs)),
    ("page", '\x0c', Some(Report::R6rs)),
    ("return", '\r', None),
    ("space", ' ', None),
    ("tab", '\t', None),
    ("vtab", '\x0b', Some(Report::R6rs)),
];

/// Names that Chez Scheme reads too.
const FURTHER_NAMES: [(&str, char); 5] = [
    ("bel", '\x07'),
    ("ls", '\u{2028}'),
    ("nel", '\u{85}'),
    ("rubout", '\x7f'),
    ("vt", '\x0b'),
];

/// Whether `#!name` is a datum, and not a directive.
pub fn is_named_object(name: &str) -> bool {
    matches!(name, "eof" | "bwp")
}

impl Mode {
    /// Obeys the directive `#!name`.
    pub fn directive(&mut self, name: &str) -> Result<(), LexicalError> {
        match name {
            "r6rs" => {
                self.strict = true;
                self.fold_case = false;
            }
            "r7rs" | "chezscheme" => {
                self.strict = false;
                self.literal_bars = name == "chezscheme";
            }
            _ if name.eq_ignore_ascii_case("fold-case") => self.fold_case = true,
            _ if name.eq_ignore_ascii_case("no-fold-case") => self.fold_case = false,
            _ => return Err(invalid(name, format!("unknown directive #!{name}"))),
        }
        Ok(())
    }

    /// Rejects `token`, which R6RS lacks, if the mode is strict.
    pub fn allow_extension(self, token: &str) -> Result<(), LexicalError> {
        if self.strict {
            let message = format!("{token} is not allowed after #!r6rs");
            return Err(invalid(token, message));
        }
        Ok(())
    }

    /// Whether `c` ends an identifier or a number.
    pub fn is_delimiter(self, c: char) -> bool {
        match c {
            '(' | ')' | '[' | ']' | '"' | ';' => true,
            '#' => self.strict,
            '\'' | '`' | ',' | '{' | '}' | '\u{feff}' => !self.strict,
            _ => is_whitespace(c),
        }
    }
}

/// A byte-order mark counts, since joining files leaves one in the middle.
pub fn is_whitespace(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

pub fn is_line_ending(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}')
}

/// The meaning of a whole token: an identifier, a number, a boolean, a character or a dot.
pub fn atom(token: &str, mode: Mode) -> Result<Atom<'_>, LexicalError> {
    if token == "." {
        return Ok(Atom::Dot);
    }
    if let Some(name) = token.strip_prefix("#\\") {
        return character(token, name, mode).map(Atom::Char);
    }
    if token.starts_with(|c| matches!(c, '0'..='9' | '+' | '-' | '.' | '#')) {
        match parse_number(token, 10) {
            Ok(Some(number)) => {
                if token.starts_with('#') && token.contains(['r', 'R']) {
                    mode.allow_extension(token)?;
                }
                return Ok(Atom::Number(number));
            }
            Ok(None) => {}
            Err(error) => return Err(invalid(token, error.to_string())),
        }
    }
    if let Some(name) = token.strip_prefix('#') {
        return match name.to_ascii_lowercase().as_str() {
            "t" => Ok(Atom::Boolean(true)),
            "f" => Ok(Atom::Boolean(false)),
            "!eof" => mode.allow_extension(token).map(|()| Atom::Eof),
            "!bwp" => mode.allow_extension(token).map(|()| Atom::Bwp),
            "true" => mode.allow_extension(token).map(|()| Atom::Boolean(true)),
            "false" => mode.allow_extension(token).map(|()| Atom::Boolean(false)),
            name if name.starts_with(['b', 'o', 'd', 'x', 'e', 'i']) => {
                Err(invalid(token, format!("invalid number {token}")))
            }
            _ => Err(invalid(token, format!("unknown syntax {token}"))),
        };
    }
    identifier(token, mode).map(Atom::Symbol)
}

/// The characters of the string literal whose text between the quotes is `inside`.
pub fn string(inside: &str, mode: Mode) -> Result<Cow<'_, str>, LexicalError> {
    if !inside.contains(|c| c == '\\' || (c != '\n' && is_line_ending(c))) {
        return Ok(Cow::Borrowed(inside));
    }
    let mut text = String::with_capacity(inside.len());
    let mut chars = inside.char_indices();
    while let Some((start, c)) = chars.next() {
        if c == '\\' {
            text.extend(escape(start, &mut chars, mode)?);
        } else if is_line_ending(c) {
            finish_line_ending(c, &mut chars);
            text.push('\n');
        } else {
            text.push(c);
        }
    }
    Ok(Cow::Owned(text))
}

fn character(token: &str, name: &str, mode: Mode) -> Result<char, LexicalError> {
    if let Ok(c) = name.parse() {
        return Ok(c);
    }
    let name = if mode.fold_case {
        Cow::Owned(name.to_ascii_lowercase())
    } else {
        Cow::Borrowed(name)
    };
    if let Some(&(_, c, report)) = CHARACTER_NAMES.iter().find(|row| row.0 == name) {
        if report == Some(Report::R7rs) {
            mode.allow_extension(token)?;
        }
        return Ok(c);
    }
    let further = FURTHER_NAMES.iter().find(|row| row.0 == name);
    if let Some(c) = further.map(|row| row.1).or_else(|| octal(&name)) {
        return mode.allow_extension(token).map(|()| c);
    }
    let digits = match name.strip_prefix('x') {
        None if !mode.strict => name.strip_prefix('X'),
        digits => digits,
    };
    match digits.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit())) {
        Some(digits) => scalar_value(digits).map_err(|message| invalid(token, message)),
        None => Err(invalid(token, format!("unknown character name {token}"))),
    }
}

/// The character for exactly three octal digits.
fn octal(digits: &str) -> Option<char> {
    let code = u8::from_str_radix(digits, 8).ok()?;
    (digits.len() == 3 && !digits.starts_with('+')).then_some(code.into())
}

fn scalar_value(hex: &str) -> Result<char, String> {
    u32::from_str_radix(hex, 16)
        .ok()
        .and_then(char::from_u32)
        .ok_or_else(|| format!("#x{hex} is not a Unicode scalar value"))
}

/// The name that `token` spells, even if it looks like a number.
pub fn identifier(token: &str, mode: Mode) -> Result<Cow<'_, str>, LexicalError> {
    if mode.strict && !is_r6rs_identifier(token) {
        let message = format!("{token} is neither a number nor an identifier after #!r6rs");
        return Err(invalid(token, message));
    }
    if !mode.fold_case && !token.contains(|c: char| c == '|' || c == '\\' || c.is_control()) {
        return Ok(Cow::Borrowed(token));
    }
    let mut name = String::with_capacity(token.len());
    let mut quoted = false;
    let mut chars = token.char_indices();
    while let Some((start, c)) = chars.next() {
        let fail = |message| LexicalError {
            range: start..start + c.len_utf8(),
            message,
        };
        match c {
            '|' => quoted = !quoted,
            _ if quoted && mode.literal_bars => name.push(c),
            '\\' if quoted || chars.as_str().starts_with('x') => {
                name.extend(escape(start, &mut chars, mode)?);
            }
            '\\' => match chars.next() {
                Some((_, escaped)) => name.push(escaped),
                None => return Err(fail("expected a character after \\".into())),
            },
            _ if quoted => name.push(c),
            _ if c.is_control() => {
                return Err(fail(format!("stray control character U+{:04X}", c as u32)));
            }
            _ if mode.fold_case => fold(c, &mut name),
            _ => name.push(c),
        }
    }
    if quoted {
        return Err(invalid(token, "this | is never closed".into()));
    }
    Ok(Cow::Owned(name))
}

/// Going through upper case merges letters with two lower-case forms, as case folding does.
/// Folding leaves the dotless i alone.
fn fold(c: char, name: &mut String) {
    if c == 'ı' {
        name.push(c);
    } else {
        let upper = c.to_lowercase().flat_map(char::to_uppercase);
        name.extend(upper.flat_map(char::to_lowercase));
    }
}

fn is_r6rs_identifier(token: &str) -> bool {
    let (mut rest, mut first) = match token.strip_prefix("->") {
        Some(rest) => (rest, false),
        None => (token, true),
    };
    while let Some(c) = rest.chars().next() {
        rest = match rest.strip_prefix("\\x").and_then(|hex| hex.split_once(';')) {
            Some((_, after)) => after,
            None if is_initial(c) || (!first && is_subsequent(c)) => &rest[c.len_utf8()..],
            None => return matches!(token, "+" | "-" | "..."),
        };
        first = false;
    }
    true
}

pub(crate) fn is_initial(c: char) -> bool {
    use GeneralCategory::*;
    if c.is_ascii() {
        return c.is_ascii_alphabetic() || "!$%&*/:<=>?^_~".contains(c);
    }
    matches!(
        c.general_category(),
        UppercaseLetter
            | LowercaseLetter
            | TitlecaseLetter
            | ModifierLetter
            | OtherLetter
            | NonspacingMark
            | LetterNumber
            | OtherNumber
            | DashPunctuation
            | ConnectorPunctuation
            | OtherPunctuation
            | CurrencySymbol
            | MathSymbol
            | ModifierSymbol
            | OtherSymbol
            | PrivateUse
    )
}

pub(crate) fn is_subsequent(c: char) -> bool {
    use GeneralCategory::{DecimalNumber, EnclosingMark, SpacingMark};
    matches!(c, '0'..='9' | '+' | '-' | '.' | '@')
        || is_initial(c)
        || matches!(
            c.general_category(),
            DecimalNumber | SpacingMark | EnclosingMark
        )
}

/// Reads what follows the backslash at `start`. An escaped line ending stands for nothing.
fn escape(start: usize, chars: &mut CharIndices, mode: Mode) -> Result<Option<char>, LexicalError> {
    let fail = |chars: &CharIndices, message| LexicalError {
        range: start..chars.offset(),
        message,
    };
    let before = chars.offset();
    skip_while(chars, is_intraline_whitespace);
    let spaced = chars.offset() > before;
    Ok(Some(match chars.next().map(|(_, c)| c) {
        Some(c) if is_line_ending(c) => {
            finish_line_ending(c, chars);
            skip_while(chars, is_intraline_whitespace);
            return Ok(None);
        }
        Some(c) if !spaced => match c {
            'a' => '\x07',
            'b' => '\x08',
            't' => '\t',
            'n' => '\n',
            'v' => '\x0b',
            'f' => '\x0c',
            'r' => '\r',
            '"' | '\\' => c,
            '|' | '\'' if !mode.strict => c,
            '0'..='3' if !mode.strict => {
                let digits: String = iter::once(c).chain(chars.take(2).map(|x| x.1)).collect();
                let message = "an octal escape has three digits";
                octal(&digits).ok_or_else(|| fail(chars, message.into()))?
            }
            'x' | 'X' if c == 'x' || !mode.strict => {
                let hex = skip_while(chars, |c| c.is_ascii_hexdigit());
                if hex.is_empty() || !chars.as_str().starts_with(';') {
                    let message = "\\x must be followed by hexadecimal digits and a semicolon";
                    return Err(fail(chars, message.into()));
                }
                chars.next();
                scalar_value(hex).map_err(|message| fail(chars, message))?
            }
            _ => return Err(fail(chars, format!("unknown escape \\{c}"))),
        },
        _ => return Err(fail(chars, "a lone \\ must end its line".into())),
    }))
}

fn is_intraline_whitespace(c: char) -> bool {
    c == '\t' || c.general_category() == GeneralCategory::SpaceSeparator
}

fn finish_line_ending(first: char, chars: &mut CharIndices) {
    if first == '\r' && chars.as_str().starts_with(['\n', '\u{85}']) {
        chars.next();
    }
}

fn skip_while<'a>(chars: &mut CharIndices<'a>, test: impl Fn(char) -> bool) -> &'a str {
    let text = chars.as_str();
    while chars.as_str().starts_with(&test) {
        chars.next();
    }
    &text[..text.len() - chars.as_str().len()]
}

fn invalid(token: &str, message: String) -> LexicalError {
    LexicalError {
        range: 0..token.len(),
        message,
    }
}
