//! The text of a source file for error reports, without the lines of code that has been dropped.

use rustc_hash::FxHashMap;
use schorl_syntax::{Source, SourceId, Span};
use serde::{Deserialize, Serialize};

/// A line goes if it is in a span that was released, unless one that is kept starts or ends there.
#[derive(Default)]
pub struct Lines {
    kept: FxHashMap<SourceId, Vec<Span>>,
    released: FxHashMap<SourceId, Vec<Span>>,
}

#[derive(Serialize, Deserialize)]
pub struct Excerpt {
    id: SourceId,
    name: String,
    pieces: Vec<Piece>,
}

/// Lines that are left out, and the text after them.
#[derive(Default, Serialize, Deserialize)]
struct Piece {
    missing_bytes: usize,
    missing_line_ends: usize,
    text: String,
}

impl Lines {
    pub fn keep(&mut self, span: Span) {
        self.kept.entry(span.source).or_default().push(span);
    }

    pub fn release(&mut self, span: Span) {
        self.released.entry(span.source).or_default().push(span);
    }

    pub fn excerpt(&self, source: &Source) -> Excerpt {
        let lines = || source.text().split_inclusive('\n');
        let ends = lines().scan(0, |end, line| {
            *end += line.len();
            Some(*end)
        });
        let ends: Vec<usize> = ends.collect();
        let line_at = |offset: u32| ends.partition_point(|&end| end <= offset as usize);
        let mut is_kept = vec![true; ends.len() + 1];
        for span in self.released.get(&source.id()).into_iter().flatten() {
            (line_at(span.start)..=line_at(span.end)).for_each(|line| is_kept[line] = false);
        }
        for span in self.kept.get(&source.id()).into_iter().flatten() {
            is_kept[line_at(span.start)] = true;
            is_kept[line_at(span.end)] = true;
        }
        let (mut pieces, mut piece) = (Vec::new(), Piece::default());
        for (line, is_kept) in lines().zip(is_kept) {
            if is_kept {
                piece.text += line;
                continue;
            }
            if !piece.text.is_empty() {
                pieces.push(std::mem::take(&mut piece));
            }
            piece.missing_bytes += line.len();
            piece.missing_line_ends += usize::from(line.ends_with('\n'));
        }
        pieces.push(piece);
        Excerpt {
            id: source.id(),
            name: source.name().into(),
            pieces,
        }
    }
}

impl Excerpt {
    /// What is missing becomes blank, so every span and line number stays right.
    pub fn into_source(self) -> Source {
        let mut text = String::new();
        for piece in self.pieces {
            text += &" ".repeat(piece.missing_bytes - piece.missing_line_ends);
            text += &"\n".repeat(piece.missing_line_ends);
            text += &piece.text;
        }
        Source::with_id(self.id, &self.name, text)
    }
}
