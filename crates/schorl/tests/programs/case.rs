//! One program: how to run it, and what it must print.

use std::fmt::Write;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use libtest_mimic::Failed;
use similar::TextDiff;
use wait_timeout::ChildExt;

use crate::SCHORL;

/// Only so that a program which never ends is reported by name.
const PATIENCE: Duration = Duration::from_secs(300);
const UNCAUGHT_ERROR: i32 = 70;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Output,
    /// Its output must also be the same in every variant.
    Language,
    Error,
    /// It is checked, not run, and its report is compared as an error's is.
    Check,
    /// It is explained, not run: its output is the program after the pass that its folder names.
    /// With `;; shown: running` it is run, and shows what is recompiled.
    Pass,
}

#[derive(Clone, Copy)]
pub enum Variant<'a> {
    Plain,
    Stress,
    /// With everything recompiled at once, and this for `SCHORL_GC_STRESS`.
    Recompiled(&'a str),
    /// With these passes off.
    Without(&'a [String]),
    Letrec(&'a str),
    /// With this cache, which an earlier run may have filled.
    Cached(&'a Path),
    /// As the executable that `schorl build` makes, unless it says `;; build: no`.
    Built,
}

pub struct Case {
    path: PathBuf,
    kind: Kind,
    /// The comments that start the file.
    header: Vec<String>,
}

struct Outcome {
    command: String,
    status: ExitStatus,
    /// What each stream held, with the extension of the file that it must equal.
    streams: [(&'static str, Vec<u8>); 2],
}

impl Case {
    pub fn new(path: PathBuf, kind: Kind) -> Self {
        // Some tests are deliberately not UTF-8.
        let source = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        let is_header = |line: &&str| line.is_empty() || line.starts_with([';', '#']);
        let header = source.lines().take_while(is_header).map(str::to_owned);
        Self {
            header: header.collect(),
            path,
            kind,
        }
    }

    pub fn check(&self, variant: Variant) -> Result<(), Failed> {
        let outcome = self.run(variant)?;
        let mut faults = self.wrong_status(&outcome)?.unwrap_or_default();
        if !self.path.with_extension(self.main_stream()).exists() {
            writeln!(faults, "the .{} file is missing", self.main_stream())?;
        }
        for (extension, actual) in &outcome.streams {
            let expected = fs::read(self.path.with_extension(extension)).unwrap_or_default();
            if expected != *actual {
                let [expected, actual] = [&expected, actual].map(|b| String::from_utf8_lossy(b));
                let diff = TextDiff::from_lines(&*expected, &*actual);
                let title = format!("expected .{extension}");
                write!(faults, "{}", diff.unified_diff().header(&title, "actual"))?;
            }
        }
        if faults.is_empty() {
            Ok(())
        } else {
            Err(format!("{}\n{faults}", outcome.command).into())
        }
    }

    /// Writes the expected files, unless the program ends with the wrong status.
    pub fn bless(&self) -> Result<(), Failed> {
        let outcome = self.run(Variant::Plain)?;
        if let Some(fault) = self.wrong_status(&outcome)? {
            let [_, (_, stderr)] = &outcome.streams;
            return Err((fault + &String::from_utf8_lossy(stderr)).into());
        }
        for (extension, actual) in &outcome.streams {
            let path = self.path.with_extension(extension);
            if !actual.is_empty() || *extension == self.main_stream() {
                fs::write(path, actual)?;
            } else if path.exists() {
                fs::remove_file(path)?;
            }
        }
        Ok(())
    }

    fn main_stream(&self) -> &'static str {
        if matches!(self.kind, Kind::Error | Kind::Check) {
            "err"
        } else {
            "out"
        }
    }

    /// The words of the header line `;; NAME: ...`.
    fn setting(&self, name: &str) -> impl Iterator<Item = &str> {
        let prefix = format!(";; {name}:");
        let value = self.header.iter().find_map(|l| l.strip_prefix(&prefix));
        value.unwrap_or_default().split_whitespace()
    }

    fn wrong_status(&self, outcome: &Outcome) -> Result<Option<String>, Failed> {
        let expected = match self.setting("status").next() {
            Some(status) => status.parse()?,
            None if self.kind == Kind::Error => UNCAUGHT_ERROR,
            None => 0,
        };
        let status = outcome.status;
        let is_wrong = status.code() != Some(expected);
        Ok(is_wrong.then(|| format!("expected exit status {expected}, got {status}\n")))
    }

    fn run(&self, variant: Variant) -> Result<Outcome, Failed> {
        let mut command = isolated(SCHORL.as_ref());
        match variant {
            Variant::Plain | Variant::Cached(_) | Variant::Built => &mut command,
            Variant::Stress => command.env("SCHORL_GC_STRESS", "1"),
            Variant::Recompiled(collector) => command
                .env("SCHORL_RECOMPILE_STRESS", "1")
                .env("SCHORL_GC_STRESS", collector),
            Variant::Without(passes) => command.args(passes.iter().flat_map(|p| ["--disable", p])),
            Variant::Letrec(algorithm) => command.args(["--letrec", algorithm]),
        };
        if self.kind == Kind::Pass {
            let pass = self.path.parent().and_then(Path::file_name);
            match self.setting("shown").next() {
                Some("running") => command.arg("--log-after").args(pass),
                _ => command.args(["explain", "--after"]).args(pass),
            };
        }
        command.args((self.kind == Kind::Check).then_some("check"));
        command.args(self.setting("options"));
        let (scratch, captured) = (tempfile::tempdir()?, tempfile::tempdir()?);
        let executable = captured.path().join("executable");
        let is_built = matches!(variant, Variant::Built) && self.setting("build").ne(["no"]);
        if is_built {
            command.args(["build", "-o"]).arg(&executable);
        }
        match (self.kind, self.path.parent(), self.path.file_name()) {
            (Kind::Error | Kind::Check, Some(folder), Some(name)) => {
                command.current_dir(folder).arg(name)
            }
            _ => command.current_dir(&scratch).arg(&self.path),
        };
        let words: Vec<_> = command.get_args().map(|a| a.to_string_lossy()).collect();
        let description = format!("schorl {}", words.join(" "));
        // A build that fails is done again below, where its report is compared.
        if is_built && command.output()?.status.success() {
            let folder = command
                .get_current_dir()
                .unwrap_or(scratch.path())
                .to_owned();
            command = isolated(&executable);
            command.current_dir(folder);
        }
        let cache = match variant {
            Variant::Cached(cache) => cache,
            _ => captured.path(),
        };
        let input = File::open(self.path.with_extension("in"));
        let stream = |extension| captured.path().join(extension);
        command
            .args(self.setting("arguments"))
            .env("XDG_CACHE_HOME", cache)
            .stdin(input.map_or(Stdio::null(), Stdio::from))
            .stdout(File::create(stream("out"))?)
            .stderr(File::create(stream("err"))?);

        let mut child = command.spawn()?;
        let Some(status) = child.wait_timeout(PATIENCE)? else {
            child.kill()?;
            child.wait()?;
            return Err(format!("{description}\ndid not end").into());
        };
        Ok(Outcome {
            command: description,
            status,
            streams: [
                ("out", fs::read(stream("out"))?),
                ("err", fs::read(stream("err"))?),
            ],
        })
    }
}

/// A command that the settings of the person who runs the tests do not reach.
fn isolated(program: &Path) -> Command {
    let mut command = Command::new(program);
    for variable in [
        "CHEZSCHEMELIBDIRS",
        "CHEZSCHEMELIBEXTS",
        "SCHORL_GC_STRESS",
        "SCHORL_MAX_HEAP",
        "SCHORL_NO_CACHE",
        "SCHORL_RECOMPILE_STRESS",
    ] {
        command.env_remove(variable);
    }
    command
}
