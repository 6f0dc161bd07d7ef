//! The line editor of the REPL and the debugger.

mod assistant;
mod brackets;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::{env, fs};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, EventHandler, KeyCode, KeyEvent, Modifiers};
use schorl_engine::{Editor, Input};
use schorl_syntax::Symbol;

use self::assistant::{Assistant, Key};

const HISTORY_ENTRIES: usize = 2000;

type Lines = rustyline::Editor<Assistant, FileHistory>;

/// It touches neither the terminal nor the history until a prompt wants it.
#[derive(Default)]
pub struct Terminal {
    lines: Option<Box<Lines>>,
    is_tried: bool,
    history: Option<PathBuf>,
}

impl Editor for Terminal {
    fn is_usable(&mut self) -> bool {
        if !std::mem::replace(&mut self.is_tried, true) && can_edit() {
            self.lines = open().ok().map(Box::new);
            self.history = history_file();
            if let (Some(lines), Some(file)) = (&mut self.lines, &self.history) {
                // There is none at first, and one that cannot be read is no reason to stop.
                lines.load_history(file).ok();
            }
        }
        self.lines.is_some()
    }

    fn read(&mut self, prompt: &str, names: Vec<Symbol>) -> Input {
        let Some(lines) = &mut self.lines else {
            return Input::End;
        };
        if let Some(assistant) = lines.helper_mut() {
            assistant.margin.set(prompt.chars().count());
            assistant.names = names;
        }
        start_line(lines);
        match lines.readline(prompt) {
            Ok(text) => {
                if !text.trim().is_empty() && lines.add_history_entry(&text).unwrap_or(false) {
                    self.save_history();
                }
                Input::Text(text)
            }
            Err(ReadlineError::Interrupted) => Input::Interrupted,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                writeln!(
                    io::stderr(),
                    "error: the terminal sent text that is not UTF-8"
                )
                .ok();
                Input::Interrupted
            }
            Err(_) => Input::End,
        }
    }
}

impl Terminal {
    /// Appends at once, so that nothing is lost to a crash or to another REPL.
    fn save_history(&mut self) {
        let (Some(lines), Some(file)) = (&mut self.lines, &self.history) else {
            return;
        };
        let folder = file.parent().map_or(Ok(()), fs::create_dir_all);
        let saved = folder
            .map_err(Into::into)
            .and_then(|()| lines.append_history(file));
        if let Err(error) = saved {
            let file = file.display();
            writeln!(
                io::stderr(),
                "warning: cannot keep the history in {file}: {error}"
            )
            .ok();
            self.history = None;
        }
    }
}

/// Editors that run a REPL give it a pipe, or a terminal of one of these kinds.
fn can_edit() -> bool {
    let kind = env::var("TERM").unwrap_or_default().to_lowercase();
    let is_plain = matches!(kind.as_str(), "" | "dumb" | "emacs" | "cons25");
    !is_plain && io::stdin().is_terminal() && io::stdout().is_terminal()
}

fn open() -> rustyline::Result<Lines> {
    let is_plain = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let config = Config::builder()
        .max_history_size(HISTORY_ENTRIES)?
        .completion_type(CompletionType::List)
        .color_mode(if is_plain {
            ColorMode::Disabled
        } else {
            ColorMode::Enabled
        });
    let mut lines = Lines::with_config(config.build())?;
    let assistant = Assistant::default();
    let margin = || assistant.margin.clone();
    for (event, key) in [
        (
            KeyEvent(KeyCode::Enter, Modifiers::NONE),
            Key::Enter(margin()),
        ),
        (KeyEvent::ctrl('J'), Key::Enter(margin())),
        (
            KeyEvent(KeyCode::Enter, Modifiers::ALT),
            Key::NewLine(margin()),
        ),
        (KeyEvent::from(')'), Key::Close),
        (KeyEvent::from(']'), Key::Close),
    ] {
        lines.bind_sequence(event, EventHandler::Conditional(Box::new(key)));
    }
    lines.set_helper(Some(assistant));
    Ok(lines)
}

/// The prompt would overwrite output that did not end its line. A line's worth of spaces wraps to
/// the next line in just that case.
fn start_line(lines: &mut Lines) {
    if let Some((columns, _)) = lines.dimensions() {
        let mut output = io::stdout();
        let written = write!(output, "{:1$}\r", "", usize::from(columns));
        written.and_then(|()| output.flush()).ok();
    }
}

fn history_file() -> Option<PathBuf> {
    if let Some(file) = env::var_os("SCHORL_HISTORY") {
        return (!file.is_empty()).then(|| file.into());
    }
    let absolute = |name| {
        env::var_os(name)
            .map(PathBuf::from)
            .filter(|it| it.is_absolute())
    };
    let state = absolute("XDG_STATE_HOME").or_else(|| Some(absolute("HOME")?.join(".local/state")));
    Some(state?.join("schorl/history"))
}
