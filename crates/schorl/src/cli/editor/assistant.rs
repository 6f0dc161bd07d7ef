//! What the line editor knows of Scheme: keys, completion and the matching of brackets.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Cmd, ConditionalEventHandler, Context, Event, EventContext, Helper, RepeatCount};
use schorl_engine::is_unfinished;
use schorl_syntax::Symbol;

use super::brackets::{self, Nesting, Within};

/// The width of the prompt, at which the first line starts.
#[derive(Clone, Default)]
pub struct Margin(Arc<AtomicUsize>);

impl Margin {
    pub fn set(&self, columns: usize) {
        self.0.store(columns, Ordering::Relaxed);
    }

    /// The spaces that start a line after `text`.
    fn spaces_after(&self, text: &str) -> String {
        " ".repeat(brackets::indentation(text, self.0.load(Ordering::Relaxed)))
    }
}

pub enum Key {
    /// Ends the input if it is whole and the cursor is in its last line, and else the line.
    Enter(Margin),
    NewLine(Margin),
    /// Either closing bracket gives the one that fits.
    Close,
}

impl ConditionalEventHandler for Key {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, editor: &EventContext) -> Option<Cmd> {
        let (before, after) = editor.line().split_at(editor.pos());
        match self {
            Key::Enter(_) if !after.trim_end().contains('\n') && !is_unfinished(editor.line()) => {
                Some(Cmd::AcceptLine)
            }
            Key::Enter(margin) | Key::NewLine(margin) => {
                Some(Cmd::Insert(1, format!("\n{}", margin.spaces_after(before))))
            }
            // In the midst of text, the bracket may be meant for a list that is yet to be opened.
            Key::Close if after.is_empty() => {
                Some(Cmd::Insert(1, brackets::closer(before)?.into()))
            }
            Key::Close => None,
        }
    }
}

#[derive(Default)]
pub struct Assistant {
    pub margin: Margin,
    pub names: Vec<Symbol>,
    /// Whether the input is being shown for the last time, so that no bracket is to be marked.
    is_final: std::cell::Cell<bool>,
}

impl Completer for Assistant {
    type Candidate = Pair;

    /// Indents a line that is blank so far, and completes a file's name in a string and any other
    /// name elsewhere.
    fn complete(
        &self,
        text: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &text[..cursor];
        let candidate = |text: &str| Pair {
            display: text.into(),
            replacement: text.into(),
        };
        if let Within::String(start) = Nesting::of(before).end {
            let string = &before[start..];
            let (offset, files) = FilenameCompleter::new().complete_path(string, string.len())?;
            return Ok((start + offset, files));
        }
        if let Some((earlier, line)) = before.rsplit_once('\n')
            && line.trim().is_empty()
        {
            let spaces = self.margin.spaces_after(earlier);
            return Ok((earlier.len() + 1, vec![candidate(&spaces)]));
        }
        let is_command = before.starts_with(',') && !before.contains(char::is_whitespace);
        let word = before.rsplit(brackets::is_delimiter).next();
        let word = word.filter(|_| !is_command).unwrap_or(before);
        let names = self.names.iter().map(Symbol::as_str);
        let fits = |name: &&str| !word.is_empty() && name.starts_with(word);
        let mut names: Vec<&str> = names.filter(fits).collect();
        names.sort_unstable();
        names.dedup();
        Ok((
            cursor - word.len(),
            names.into_iter().map(candidate).collect(),
        ))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, text: &'l str, cursor: usize) -> Cow<'l, str> {
        let Some(at) = brackets::partner(text, cursor).filter(|_| !self.is_final.get()) else {
            return text.into();
        };
        let (before, bracket, after) = (&text[..at], &text[at..=at], &text[at + 1..]);
        format!("{before}\x1b[7m{bracket}\x1b[0m{after}").into()
    }

    fn highlight_char(&self, text: &str, cursor: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        !self.is_final.get() && brackets::partner(text, cursor).is_some()
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Validator for Assistant {}

impl Helper for Assistant {}
