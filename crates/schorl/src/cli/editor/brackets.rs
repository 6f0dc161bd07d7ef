//! Finds the brackets of text that is still being typed, and indents by them.

/// What the text so far has left open.
#[derive(Debug, Default, PartialEq)]
pub struct Nesting {
    /// The offsets of the brackets that are not closed, outermost first.
    pub open: Vec<usize>,
    /// The offsets of the two brackets of each list that is closed.
    pub pairs: Vec<(usize, usize)>,
    pub end: Within,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Within {
    #[default]
    Code,
    /// A string that starts at this offset.
    String(usize),
    /// A comment to the end of the line.
    Remark,
    /// A block comment, a symbol between bars, or a character that is yet to be typed.
    Other,
}

/// Forms whose later lines are indented as a body, however the first goes on.
const BODY_PREFIXES: [&str; 7] = [
    "def",
    "let",
    "with-",
    "call-with-",
    "trace-",
    "fluid-let",
    "syntax-",
];
const BODY_WORDS: [&str; 16] = [
    "begin",
    "call/cc",
    "case",
    "case-lambda",
    "do",
    "dynamic-wind",
    "eval-when",
    "guard",
    "lambda",
    "library",
    "module",
    "parameterize",
    "rec",
    "record-case",
    "unless",
    "when",
];

impl Nesting {
    pub fn of(text: &str) -> Nesting {
        let mut nesting = Nesting::default();
        let mut at = 0;
        while at < text.len() {
            let rest = &text.as_bytes()[at..];
            let (length, unended) = match rest {
                [b'"', ..] => (quoted(rest), Within::String(at)),
                [b'|', ..] => (quoted(rest), Within::Other),
                [b';', ..] => (rest.iter().position(|&it| it == b'\n'), Within::Remark),
                [b'#', b'|', ..] => (block_comment(rest), Within::Other),
                [b'#', b'\\', after @ ..] => (after.first().map(|_| 3), Within::Other),
                [b'#', b';', ..] => (Some(2), Within::Code),
                [b'(' | b'[', ..] => {
                    nesting.open.push(at);
                    (Some(1), Within::Code)
                }
                [b')' | b']', ..] => {
                    nesting
                        .pairs
                        .extend(nesting.open.pop().map(|start| (start, at)));
                    (Some(1), Within::Code)
                }
                _ => (Some(1), Within::Code),
            };
            let Some(length) = length else {
                nesting.end = unended;
                break;
            };
            at += length;
        }
        nesting
    }
}

/// The length of what starts and ends with the same byte, if it ends.
fn quoted(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *text.get(at)? != text[0] {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

fn block_comment(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match text.get(at..at + 2)? {
            b"#|" => (at, depth) = (at + 2, depth + 1),
            b"|#" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}

/// The offset of the partner of the bracket just before the cursor, or else of that under it.
pub fn partner(text: &str, cursor: usize) -> Option<usize> {
    let pairs = Nesting::of(text).pairs;
    let closed = pairs.iter().find(|(_, end)| end + 1 == cursor);
    let opened = || pairs.iter().find(|(start, _)| *start == cursor);
    closed.map(|pair| pair.0).or_else(|| Some(opened()?.1))
}

/// The bracket that would close the innermost list at the end of `text`.
pub fn closer(text: &str) -> Option<char> {
    let nesting = Nesting::of(text);
    let start = nesting
        .open
        .last()
        .filter(|_| nesting.end == Within::Code)?;
    Some(if text.as_bytes()[*start] == b'[' {
        ']'
    } else {
        ')'
    })
}

/// The column for a line that follows `text`, whose first line starts at the column `margin`.
pub fn indentation(text: &str, margin: usize) -> usize {
    let nesting = Nesting::of(text);
    let column = |offset: usize| match text[..offset].rsplit_once('\n') {
        Some((_, line)) => line.chars().count(),
        None => margin + text[..offset].chars().count(),
    };
    let start = match (nesting.end, nesting.open.last()) {
        (Within::String(_) | Within::Other, _) => return 0,
        (_, None) => return margin,
        (_, Some(&start)) => start,
    };
    let line = text[start + 1..].lines().next().unwrap_or("");
    let (head, rest) = line.split_at(line.find(is_delimiter).unwrap_or(line.len()));
    let operand = rest.trim_start();
    let is_data = text[..start].ends_with(['\'', '#'])
        || head.is_empty()
        || head.starts_with(|it: char| it.is_ascii_digit() || it == '#');
    let has_body =
        BODY_WORDS.contains(&head) || BODY_PREFIXES.iter().any(|it| head.starts_with(it));
    if is_data {
        column(start) + 1
    } else if has_body || operand.is_empty() || operand.starts_with(';') {
        column(start) + 2
    } else {
        column(start + 1 + line.len() - operand.len())
    }
}

pub fn is_delimiter(char: char) -> bool {
    char.is_whitespace() || "()[]\";'`,".contains(char)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_in_strings_comments_and_characters_do_not_count() {
        let text = r#"(a "\")" #\( |)| #| ( #| ) |# |# #;[b] ; )"#;
        let nesting = Nesting::of(text);
        assert_eq!((nesting.open, nesting.pairs), (vec![0], vec![(35, 37)]));
        assert_eq!(nesting.end, Within::Remark);
        assert_eq!(Nesting::of("(λ \"é").end, Within::String(4));
    }

    #[test]
    fn the_closer_suits_the_opener() {
        let closers = ["(let ([a 1", "(let ([a 1]", "a", "[\"", "[#\\"].map(closer);
        assert_eq!(closers, [Some(']'), Some(')'), None, None, None]);
    }

    #[test]
    fn partners_are_found_from_both_ends() {
        let partners = [0, 1, 3, 6, 7].map(|cursor| partner("(a (b))", cursor));
        assert_eq!(partners, [Some(6), None, Some(5), Some(3), Some(0)]);
    }

    #[test]
    fn lines_are_indented_by_the_innermost_form() {
        for (text, expected) in [
            ("(define (f x)", 4),
            ("(define (f x)\n    (if (null? x)", 8),
            ("(list", 4),
            ("(list ; note", 4),
            ("(let ((a 1)", 8),
            ("'(a b", 4),
            ("(λλ é", 6),
            ("(f \"text", 0),
            ("(f x)", 2),
        ] {
            assert_eq!(indentation(text, 2), expected, "{text}");
        }
    }
}
