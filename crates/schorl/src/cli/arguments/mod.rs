//! From the command line and the environment to what is to be done.

mod libraries;
mod size;
mod tuning;

use std::ffi::OsString;
use std::path::PathBuf;
use std::{env, io, iter};

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};
use schorl_engine::{CacheFolder, FileKind, SearchPath, Settings, Stop};

use self::libraries::Libraries;
pub use self::size::size;
use self::tuning::Tuning;
use crate::{build, cache, check, ending, explain, profile, progress};

pub struct Invocation {
    pub action: Action,
    pub settings: Settings,
    /// Whether an uncaught exception starts the debugger.
    pub debugs: bool,
    /// Whether the REPL may edit lines.
    pub edits: bool,
}

pub enum Action {
    Run {
        file: PathBuf,
        kind: Option<FileKind>,
    },
    Evaluate(String),
    Prompt {
        quiet: bool,
        /// A script to run first.
        file: Option<PathBuf>,
    },
    Build {
        request: build::Request,
        /// The [`Tuning`] as JSON, for the executable.
        tuning: String,
    },
    /// This is a built executable, with this bundle.
    RunBuilt(Vec<u8>),
    Cache {
        request: cache::Request,
        folder: Option<CacheFolder>,
    },
    Explain(explain::Request),
    Profile(profile::Request),
    Check {
        request: check::Request,
        /// For each file.
        search_paths: Vec<SearchPath>,
    },
}

/// An optimizing native compiler for R6RS and R7RS Scheme
#[derive(Parser)]
#[command(name = "schorl", version, disable_help_subcommand = true)]
#[command(override_usage = "schorl [OPTIONS] [FILE [ARG]...]
       schorl [OPTIONS] -e EXPR [ARG]...
       schorl [OPTIONS] build FILE -o EXE
       schorl [OPTIONS] cache [show|check|clear]
       schorl [OPTIONS] check FILE...
       schorl [OPTIONS] profile FILE [ARG]...
       schorl [OPTIONS] explain [FILE] <--passes|--after PASS|--asm|--stats|--html OUT>")]
struct Arguments {
    /// A file to run, and its arguments. It is a program if it starts with import, and else a
    /// script. With no file, forms are read from standard input
    #[arg(value_name = "FILE", trailing_var_arg = true)]
    words: Vec<OsString>,

    /// Evaluate forms, and print the values of the last
    #[arg(short = 'e', long, value_name = "EXPR", num_args = 1.., allow_hyphen_values = true)]
    eval: Vec<OsString>,

    /// Run a file as an R6RS or R7RS program
    #[arg(long, value_name = "FILE", num_args = 1.., allow_hyphen_values = true)]
    program: Vec<OsString>,

    /// Run a file one form at a time at the top level
    #[arg(long, value_name = "FILE", num_args = 1.., allow_hyphen_values = true)]
    script: Vec<OsString>,

    /// Show no greeting and no prompt. With FILE, load it and then read forms from standard input
    #[arg(short, long)]
    quiet: bool,

    /// Start the debugger at an uncaught exception
    #[arg(long)]
    debug_on_exception: bool,

    /// Use no line editor at the prompt
    #[arg(long)]
    eedisable: bool,

    #[command(flatten)]
    libraries: Libraries,

    #[command(flatten)]
    tuning: Tuning,

    #[command(flatten)]
    cache: cache::Options,

    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Write one executable that runs a program, and needs no other file
    Build(build::Request),
    /// Show, check or clear the cache of compiled libraries and programs
    Cache(cache::Request),
    /// Report errors and likely mistakes in files, without running them
    Check(check::Request),
    /// Run a file, and show where its time goes
    Profile(profile::Request),
    /// Show the compiler's passes, and what they make of a file
    Explain(explain::Request),
}

impl Invocation {
    /// Ends the process after `--help` or `--version`, and with status 2 on bad usage.
    pub fn from_process() -> Result<Invocation, Stop> {
        if build::is_built() {
            let name = PathBuf::from(env::args_os().next().unwrap_or_default());
            return Invocation::of_built().map_err(|error| Stop::unreadable(&name, &error));
        }
        Ok(Arguments::parse().interpret().unwrap_or_else(|message| {
            let mut command = Arguments::command();
            command.error(ErrorKind::InvalidValue, message).exit()
        }))
    }

    /// All arguments are the program's. The options are those that it was built with.
    fn of_built() -> io::Result<Invocation> {
        let damaged = || io::Error::other("this executable is damaged");
        let (tuning, bundle) = build::read_payload()?;
        let tuning: Tuning = serde_json::from_slice(&tuning).map_err(|_| damaged())?;
        let max_heap = match env::var("SCHORL_MAX_HEAP").map(|text| size(&text)) {
            Ok(Ok(bytes)) => Some(bytes),
            Ok(Err(problem)) => {
                let message = format!("invalid value for SCHORL_MAX_HEAP: {problem}\n");
                clap::Error::raw(ErrorKind::InvalidValue, message).exit()
            }
            Err(_) => tuning.max_heap,
        };
        let settings = Settings {
            dynamic_log: tuning.dynamic_log(),
            compiler: tuning.compiler_options().map_err(|_| damaged())?,
            max_heap,
            limits: tuning.limits(),
            command_line: env::args_os()
                .map(|it| it.to_string_lossy().into())
                .collect(),
            colour: ending::colour(),
            ..Settings::default()
        };
        let action = Action::RunBuilt(bundle);
        Ok(Invocation {
            action,
            settings,
            debugs: false,
            edits: true,
        })
    }
}

impl Arguments {
    fn interpret(self) -> Result<Invocation, String> {
        let run = |words: Vec<OsString>, kind| {
            let file = PathBuf::from(&words[0]);
            (Action::Run { file, kind }, words)
        };
        let name = || iter::once(OsString::from("schorl"));
        // Each of these takes all the words after it, so at most one is given.
        let (action, words) = if let Some(command) = self.command {
            let action = match command {
                Command::Build(request) => {
                    let tuning =
                        serde_json::to_string(&self.tuning).map_err(|it| it.to_string())?;
                    Action::Build { request, tuning }
                }
                Command::Cache(request) => {
                    let folder = self.cache.folder();
                    Action::Cache { request, folder }
                }
                Command::Explain(request) => Action::Explain(request),
                Command::Check(request) => {
                    let files = request.files.iter();
                    let search_paths = files.map(|it| self.libraries.search_path(Some(it)));
                    let search_paths = search_paths.collect();
                    Action::Check {
                        request,
                        search_paths,
                    }
                }
                Command::Profile(request) => Action::Profile(request),
            };
            let words = match &action {
                Action::Profile(request) => request.words.clone(),
                _ => name().collect(),
            };
            (action, words)
        } else if self.quiet && !self.words.is_empty() {
            let file = Some(PathBuf::from(&self.words[0]));
            (Action::Prompt { quiet: true, file }, self.words)
        } else if !self.words.is_empty() {
            run(self.words, None)
        } else if !self.program.is_empty() {
            run(self.program, Some(FileKind::Program))
        } else if !self.script.is_empty() {
            run(self.script, Some(FileKind::Script))
        } else if let Some((text, rest)) = self.eval.split_first() {
            let text = text.to_str().ok_or("the expression is not UTF-8")?;
            let words = name().chain(rest.iter().cloned()).collect();
            (Action::Evaluate(text.into()), words)
        } else {
            let (quiet, file) = (self.quiet, None);
            (Action::Prompt { quiet, file }, name().collect())
        };
        let file = match &action {
            Action::Run { file, .. } => Some(file.as_path()),
            Action::Prompt { file, .. } => file.as_deref(),
            Action::Build { request, .. } => Some(request.file.as_path()),
            Action::Explain(request) => request.file.as_deref(),
            Action::Profile(request) => Some(request.file()),
            _ => None,
        };
        let mut compiler = self.tuning.compiler_options()?;
        compiler.keeps_places = matches!(action, Action::Profile(_));
        let needs_every_expansion = matches!(action, Action::Build { .. });
        let is_cached = !needs_every_expansion && !self.cache.is_bypassed();
        let mut settings = Settings {
            search_path: self.libraries.search_path(file),
            cache: self.cache.folder().filter(|_| is_cached),
            listener: progress::listener(self.cache.log_cache),
            compiler,
            dynamic_log: self.tuning.dynamic_log(),
            max_heap: self.tuning.max_heap,
            limits: self.tuning.limits(),
            command_line: words.iter().map(|it| it.to_string_lossy().into()).collect(),
            colour: ending::colour(),
        };
        settings.compiler.interruptible = matches!(action, Action::Prompt { .. });
        Ok(Invocation {
            action,
            settings,
            debugs: self.debug_on_exception,
            edits: !self.eedisable,
        })
    }
}
