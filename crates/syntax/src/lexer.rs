//! Cuts source text into tokens, skipping white space, comments and directives.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxBuildHasher;

use crate::lexical::{self, Atom, LexicalError, Mode, is_line_ending, is_whitespace};
use crate::{Datum, Diagnostic, Source, Span, Symbol};

#[derive(Clone, Copy, PartialEq)]
pub enum Opener {
    Parenthesis,
    Bracket,
    /// These three may have a length, which their last element is repeated to reach.
    Vector(Option<u32>),
    Bytevector(Option<u32>),
    Fxvector(Option<u32>),
}

pub enum Token {
    Open(Opener),
    Close(char),
    Dot,
    /// A prefix such as `'`, with the keyword that it stands for.
    Abbreviation(&'static str),
    /// `#&`
    Box,
    /// `#%name`, with the level of `#2%name` or `#3%name`.
    Primitive(Option<u32>, Symbol),
    DatumComment,
    Label(u64),
    Reference(u64),
    Datum(Datum),
    End,
}

/// A few characters, as in `#1000(0)`, must not be able to fill the memory.
const LONGEST_REPETITION: u32 = 1 << 24;

const ABBREVIATIONS: [(&str, &str); 8] = [
    ("'", "quote"),
    ("`", "quasiquote"),
    (",@", "unquote-splicing"),
    (",", "unquote"),
    ("#'", "syntax"),
    ("#`", "quasisyntax"),
    ("#,@", "unsyntax-splicing"),
    ("#,", "unsyntax"),
];

pub struct Lexer<'a> {
    source: &'a Source,
    rest: &'a str,
    mode: Mode,
    /// Whether a token or a comment was looked for up to the end of the text.
    pub ran_out: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Source, mode: Mode) -> Self {
        let rest = source.text();
        let mut lexer = Lexer {
            source,
            rest,
            mode,
            ran_out: false,
        };
        if rest.starts_with("#!/") || rest.starts_with("#! ") {
            lexer.skip_line();
        }
        lexer
    }

    pub fn token(&mut self) -> Result<(Token, Span), Diagnostic> {
        self.skip_atmosphere()?;
        let start = self.offset();
        let token = self.classify().map_err(|error| self.place(start, error))?;
        Ok((token, self.source.span(start..self.offset())))
    }

    fn skip_atmosphere(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.rest = self.rest.trim_start_matches(is_whitespace);
            match self.rest.as_bytes() {
                [b';', ..] => self.skip_line(),
                [b'#', b'|', ..] => self.skip_block_comment()?,
                [b'#', b'!', ..] => {
                    if lexical::is_named_object(&self.rest[2..self.extent(2, true)]) {
                        return Ok(());
                    }
                    self.take(2);
                    let start = self.offset();
                    let name = self.take(self.extent(0, true));
                    let obeyed = self.mode.directive(name);
                    obeyed.map_err(|error| self.place(start, error))?;
                }
                _ => return Ok(()),
            }
        }
    }

    fn skip_line(&mut self) {
        let is_comment = |c| !is_line_ending(c) && c != '\u{2029}';
        self.rest = self.rest.trim_start_matches(is_comment);
    }

    fn skip_block_comment(&mut self) -> Result<(), Diagnostic> {
        let (mut depth, mut index) = (1, 2);
        while depth > 0 {
            let (nesting, width) = match self.rest.as_bytes()[index..] {
                [b'#', b'|', ..] => (1, 2),
                [b'|', b'#', ..] => (-1, 2),
                [_, ..] => (0, 1),
                [] => {
                    let error = self.never_closed(0..2, "comment");
                    return Err(self.place(self.offset(), error));
                }
            };
            depth += nesting;
            index += width;
        }
        self.take(index);
        Ok(())
    }

    fn classify(&mut self) -> Result<Token, LexicalError> {
        let (token, length) = match self.rest.as_bytes() {
            [] => {
                self.ran_out = true;
                (Token::End, 0)
            }
            [b'(', ..] => (Token::Open(Opener::Parenthesis), 1),
            [b'[', ..] => (Token::Open(Opener::Bracket), 1),
            [closer @ (b')' | b']'), ..] => (Token::Close(char::from(*closer)), 1),
            [b'"', ..] => return self.string(),
            [b'#', b'(', ..] => (Token::Open(Opener::Vector(None)), 2),
            [b'#', b';', ..] => (Token::DatumComment, 2),
            [b'#', b'v', b'u', b'8', b'(', ..] => (Token::Open(Opener::Bytevector(None)), 5),
            [b'#', b'u' | b'U', b'8', b'(', ..] => {
                self.mode.allow_extension("#u8(")?;
                (Token::Open(Opener::Bytevector(None)), 4)
            }
            [b'#', b'0'..=b'9' | b'&' | b'%' | b':' | b'{' | b'v', ..] => return self.extension(),
            [b'#' | b'\'' | b'`' | b',', ..] => {
                match ABBREVIATIONS
                    .iter()
                    .find(|row| self.rest.starts_with(row.0))
                {
                    Some((prefix, keyword)) => (Token::Abbreviation(keyword), prefix.len()),
                    None => return self.atom(),
                }
            }
            _ => return self.atom(),
        };
        self.take(length);
        Ok(token)
    }

    fn string(&mut self) -> Result<Token, LexicalError> {
        let length = quoted_length(self.rest).ok_or_else(|| self.never_closed(0..1, "string"))?;
        let inside = &self.take(length)[1..length - 1];
        let text = lexical::string(inside, self.mode).map_err(|error| LexicalError {
            range: error.range.start + 1..error.range.end + 1,
            ..error
        })?;
        Ok(Token::Datum(Datum::string(&text)))
    }

    /// What starts with `#` and perhaps a number, and is not in R6RS.
    fn extension(&mut self) -> Result<Token, LexicalError> {
        let text = self.rest;
        let rest = text[1..].trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &text[1..text.len() - rest.len()];
        let marks = ["=", "#", "(", "vu8(", "vfx(", "%", "&", ":", "{"];
        let Some(mark) = marks.into_iter().find(|mark| rest.starts_with(mark)) else {
            return self.atom();
        };
        let prefix = self.take(1 + digits.len() + mark.len());
        self.mode.allow_extension(prefix)?;
        let complain = |what: &str| LexicalError {
            range: 0..prefix.len(),
            message: format!("{what} {prefix}"),
        };
        let length = || match digits.parse() {
            Ok(length @ ..=LONGEST_REPETITION) => Ok(Some(length)),
            _ if digits.is_empty() => Ok(None),
            _ => Err(complain("too great a length in")),
        };
        Ok(match (digits, mark, digits.parse()) {
            (_, "=", Ok(label)) => Token::Label(label),
            (_, "#", Ok(label)) => Token::Reference(label),
            (_, "(", _) => Token::Open(Opener::Vector(length()?)),
            (_, "vu8(", _) => Token::Open(Opener::Bytevector(length()?)),
            (_, "vfx(", _) => Token::Open(Opener::Fxvector(length()?)),
            ("", "%", _) | (_, "%", Ok(2 | 3)) => Token::Primitive(length()?, self.name(text)?),
            ("", "&", _) => Token::Box,
            ("", ":", _) => {
                let place = FxBuildHasher.hash_one((self.source.id(), self.offset()));
                let unique = format!("r{place:x}");
                let pretty = self.name(text)?;
                Token::Datum(Datum::Symbol(Symbol::gensym(pretty.as_str(), &unique)))
            }
            ("", "{", _) => {
                let pretty = self.name(text)?;
                self.rest = self.rest.trim_start_matches(is_whitespace);
                let unique = self.name(text)?;
                if !self.rest.starts_with('}') {
                    return Err(complain("expected two names and } after"));
                }
                self.take(1);
                Token::Datum(Datum::Symbol(Symbol::gensym(
                    pretty.as_str(),
                    unique.as_str(),
                )))
            }
            _ => return Err(complain("unknown syntax")),
        })
    }

    /// A name inside the token that `token` starts with.
    fn name(&mut self, token: &str) -> Result<Symbol, LexicalError> {
        let start = token.len() - self.rest.len();
        let shift = |error: LexicalError| LexicalError {
            range: error.range.start + start..error.range.end + start,
            ..error
        };
        let length = self.identifier_extent().map_err(shift)?;
        if length == 0 {
            let message = format!("expected a name after {}", &token[..start]);
            return Err(LexicalError {
                range: 0..start,
                message,
            });
        }
        let name = lexical::identifier(self.take(length), self.mode).map_err(shift)?;
        Ok(Symbol::new(&name))
    }

    fn atom(&mut self) -> Result<Token, LexicalError> {
        let length = match self.rest.as_bytes() {
            [b'#', b'\\', ..] => {
                let first = self.rest[2..].chars().next();
                let first = first.ok_or_else(|| LexicalError {
                    range: 0..2,
                    message: "expected a character after #\\".into(),
                })?;
                self.extent(2 + first.len_utf8(), true)
            }
            [b'{' | b'}', ..] => 1,
            [b'#', first, b'#', ..] if b"bodxei".contains(&first.to_ascii_lowercase()) => {
                self.extent(3, true)
            }
            [b'#', b'0'..=b'9', ..] => {
                let end = self.extent(1, true);
                let radix = self.rest[1..end].trim_start_matches(|c: char| c.is_ascii_digit());
                match radix.eq_ignore_ascii_case("r") && self.rest[end..].starts_with('#') {
                    true => self.extent(end + 1, true),
                    false => end,
                }
            }
            [b'#', ..] => self.extent(1, true),
            _ => self.identifier_extent()?,
        };
        let text = self.take(length);
        Ok(Token::Datum(match lexical::atom(text, self.mode)? {
            Atom::Dot => return Ok(Token::Dot),
            Atom::Eof => Datum::Eof,
            Atom::Bwp => Datum::Bwp,
            Atom::Boolean(value) => Datum::Boolean(value),
            Atom::Char(c) => Datum::Char(c),
            Atom::Number(number) => Datum::Number(number),
            Atom::Symbol(name) => Datum::symbol(&name),
        }))
    }

    /// Where the token ends that is `from` bytes long so far. A token that began with `#` also
    /// ends at the next `#`, and at a `|` that is no mantissa width.
    fn extent(&self, from: usize, hashed: bool) -> usize {
        let ends = |&(index, c): &(usize, char)| {
            self.mode.is_delimiter(c)
                || (hashed && c == '#')
                || (c == '|' && !self.is_mantissa_width(from + index, hashed))
                || (!hashed && c == '\\')
        };
        let end = self.rest[from..].char_indices().find(ends);
        end.map_or(self.rest.len(), |(index, _)| from + index)
    }

    /// Delimiters lose their force between vertical lines, and so does the `;` of `\xHEX;`.
    fn identifier_extent(&mut self) -> Result<usize, LexicalError> {
        let mut end = 0;
        loop {
            end = self.extent(end, false);
            let rest = &self.rest[end..];
            if let Some(quoted) = rest.strip_prefix('|') {
                let length = match self.mode.literal_bars {
                    true => quoted.find('|').map(|inside| inside + 2),
                    false => quoted_length(rest),
                };
                end += length.ok_or_else(|| self.never_closed(end..end + 1, "|"))?;
            } else if let Some(hex) = rest.strip_prefix("\\x") {
                let after = hex.trim_start_matches(|c: char| c.is_ascii_hexdigit());
                end = self.rest.len() - after.strip_prefix(';').unwrap_or(after).len();
            } else if let Some(escaped) = rest.strip_prefix('\\') {
                end += 1 + escaped.chars().next().map_or(0, char::len_utf8);
            } else {
                return Ok(end);
            }
        }
    }

    fn is_mantissa_width(&self, bar: usize, hashed: bool) -> bool {
        let (before, after) = (&self.rest[..bar], &self.rest[bar + 1..]);
        before.starts_with(|c| matches!(c, '0'..='9' | '+' | '-' | '.' | '#'))
            && before.ends_with(|c| matches!(c, '0'..='9' | '.'))
            && (hashed || after.starts_with(|c: char| c.is_ascii_digit()))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn offset(&self) -> usize {
        self.source.text().len() - self.rest.len()
    }

    fn never_closed(&mut self, range: Range<usize>, what: &str) -> LexicalError {
        self.ran_out = true;
        let message = format!("this {what} is never closed");
        LexicalError { range, message }
    }

    fn place(&self, start: usize, error: LexicalError) -> Diagnostic {
        let range = start + error.range.start..start + error.range.end;
        Diagnostic::error(self.source.span(range), error.message)
    }
}

/// The length of `text` up to and including the next unescaped copy of its first byte.
fn quoted_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut index = 1;
    while *bytes.get(index)? != bytes[0] {
        index += if bytes[index] == b'\\' { 2 } else { 1 };
    }
    Some(index + 1)
}
