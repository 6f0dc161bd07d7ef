//! A folder of sources with a cache of its own.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

use crate::{Folder, ending};

pub fn library(name: &str, exports: &str, imports: &str, body: &str) -> String {
    format!("(library ({name}) (export {exports}) (import (rnrs) {imports})\n{body})\n")
}

impl Folder {
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes `name.sls`.
    pub fn library(&self, name: &str, exports: &str, imports: &str, body: &str) {
        let text = library(name, exports, imports, body);
        self.write(&format!("{name}.sls"), text.as_bytes());
    }

    /// Writes `main.sps`.
    pub fn program(&self, imports: &str, body: &str) {
        let text = format!("(import (rnrs) {imports})\n{body}\n");
        self.write("main.sps", text.as_bytes());
    }

    /// Changes a file, but neither its size nor its time stamp.
    pub fn replace(&self, name: &str, old: &str, new: &str) {
        let path = self.path(name);
        let time = fs::metadata(&path).unwrap().modified().unwrap();
        let text = fs::read_to_string(&path).unwrap();
        assert!(text.contains(old) && old.len() == new.len());
        fs::write(&path, text.replace(old, new)).unwrap();
        File::open(&path).unwrap().set_modified(time).unwrap();
    }

    pub fn cached(&self, arguments: &[&str]) -> Command {
        let mut command = self.command(arguments);
        command.env("XDG_CACHE_HOME", self.path("cache"));
        command
    }

    pub fn logged(&self, options: &[&str]) -> Command {
        self.cached(&[options, &["--log-cache", "main.sps"]].concat())
    }

    /// Runs `main.sps`, which must print `output` and compile only `compiled`.
    #[track_caller]
    pub fn expect(&self, output: &str, compiled: &str) {
        expect(&mut self.logged(&[]), output, compiled);
    }

    /// The same, and then again, when all must come from the cache.
    #[track_caller]
    pub fn expect_once(&self, output: &str, compiled: &str) {
        self.expect(output, compiled);
        self.expect(output, "");
    }

    pub fn entries(&self) -> Vec<PathBuf> {
        let files = fs::read_dir(self.path("cache/schorl"))
            .into_iter()
            .flatten();
        let paths = files.map(|file| file.unwrap().path());
        paths.filter(|path| !path.ends_with("ledger")).collect()
    }
}

/// `compiled` are names in alphabetical order. Returns the log.
#[track_caller]
pub fn expect(command: &mut Command, output: &str, compiled: &str) -> String {
    let (status, printed, log) = ending(command);
    let lines = log
        .lines()
        .filter_map(|line| line.strip_prefix("compiling "));
    let mut names: Vec<_> = lines.map(|line| line.split(": ").next().unwrap()).collect();
    names.sort();
    let actual = (status, printed.as_str(), names.join(" "));
    assert_eq!(actual, (Some(0), output, compiled.into()), "{log}");
    log
}
