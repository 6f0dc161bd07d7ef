//! Tells what is being compiled: in a log, or on a terminal once it has taken a while.

use std::cell::RefCell;
use std::env;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use schorl_engine::{Listener, Progress};

/// A build that is over sooner than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

const CLEAR_LINE: &str = "\r\x1b[K";
/// A line that wrapped could not be cleared.
const NO_WRAP: &str = "\x1b[?7l";
const WRAP: &str = "\x1b[?7h";

pub fn listener(is_logged: bool) -> Option<Listener> {
    if is_logged {
        return Some(Box::new(log));
    }
    let is_watched =
        io::stderr().is_terminal() && env::var_os("TERM").is_some_and(|it| it != "dumb");
    let line = RefCell::new(None);
    is_watched
        .then(|| Box::new(move |progress: Progress| follow(&mut line.borrow_mut(), progress)) as _)
}

fn log(progress: Progress) {
    match progress {
        Progress::Cached(name) => show(&format!("cached {name}\n")),
        Progress::Compiling { name, reason } => show(&format!("compiling {name}: {reason}\n")),
        Progress::NotStored { name, reason } => show(&format!("not storing {name}: {reason}\n")),
        Progress::Finished => {}
    }
}

#[derive(Default)]
struct Work {
    /// What is being compiled, each imported by the one before.
    names: Vec<String>,
    finished: usize,
}

/// A thread draws the line, so that it moves during one long expansion or pass too.
struct Line {
    work: Arc<Mutex<Work>>,
    /// Dropping this ends the thread.
    open: Sender<()>,
    painter: JoinHandle<()>,
}

fn follow(line: &mut Option<Line>, progress: Progress) {
    if line.is_none() && matches!(progress, Progress::Compiling { .. }) {
        *line = Line::start();
    }
    let Some(mut work) = line.as_ref().and_then(|line| line.work.lock().ok()) else {
        return;
    };
    match progress {
        Progress::Compiling { name, .. } => work.names.push(name.into()),
        Progress::Finished => work.finished += work.names.pop().iter().len(),
        Progress::Cached(_) | Progress::NotStored { .. } => {}
    }
    let is_over = work.names.is_empty();
    drop(work);
    if let Some(Line { open, painter, .. }) = line.take_if(|_| is_over) {
        drop(open);
        painter.join().ok();
    }
}

impl Line {
    fn start() -> Option<Line> {
        let work = Arc::new(Mutex::new(Work::default()));
        let (open, closed) = mpsc::channel();
        let (shared, start) = (Arc::clone(&work), Instant::now());
        let painter = thread::Builder::new().spawn(move || {
            let mut wait = PATIENCE;
            while closed.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                wait = TICK;
                let text = shared.lock().map(|work| work.describe(start.elapsed()));
                show(&format!(
                    "{CLEAR_LINE}{NO_WRAP}{}{WRAP}\r",
                    text.unwrap_or_default()
                ));
            }
            if wait == TICK {
                show(CLEAR_LINE);
            }
        });
        let painter = painter.ok()?;
        Some(Line {
            work,
            open,
            painter,
        })
    }
}

impl Work {
    fn describe(&self, time: Duration) -> String {
        let name = self.names.last().map_or("", String::as_str);
        let seconds = time.as_secs_f32();
        match self.finished {
            0 => format!("[{seconds:.1} s] compiling {name}"),
            count => format!("[{seconds:.1} s, {count} done] compiling {name}"),
        }
    }
}

fn show(text: &str) {
    // Progress that cannot be shown is no reason to stop.
    io::stderr().write_all(text.as_bytes()).ok();
}
