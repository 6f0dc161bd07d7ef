//! Watches the compiler, and keeps what a request asks for.

use std::mem;
use std::time::Duration;

use schorl_codegen::Checks;
use schorl_engine::Engine;
use schorl_engine::pipeline::{ENCODE, LAZY_FRAMES, LOWER, Observer, PASSES, Pass, View};
use schorl_optimize::Statistics;

use super::Request;
use super::assembly::Annotator;
use super::indent::indent;
use super::unparse::unparse;

pub struct Recorder<'a> {
    request: &'a Request,
    annotator: Annotator<'a>,
    /// For each of [`PASSES`].
    pub times: Vec<Duration>,
    /// The text for `--after` and `--asm`.
    pub dumps: String,
    /// For `--html`.
    pub stages: Vec<Stage>,
    /// The passes of this unit that have been shown so far.
    shown: Vec<&'static str>,
    /// The time since a pass was last shown.
    elapsed: Duration,
    statistics: Statistics,
    checks_before: Checks,
    checks_left: Checks,
    code_bytes: usize,
}

/// One run of a pass, over all units of the file.
pub struct Stage {
    pub pass: &'static Pass,
    /// Counts from 1.
    pub run: usize,
    pub notation: Notation,
    pub time: Duration,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Scheme,
    Graph,
    Assembly,
}

impl<'a> Recorder<'a> {
    pub fn new(engine: &'a Engine, request: &'a Request) -> Self {
        Recorder {
            request,
            annotator: Annotator::new(engine),
            times: vec![Duration::ZERO; PASSES.len()],
            dumps: String::new(),
            stages: Vec::new(),
            shown: Vec::new(),
            elapsed: Duration::ZERO,
            statistics: Statistics::default(),
            checks_before: Checks::default(),
            checks_left: Checks::default(),
            code_bytes: 0,
        }
    }

    pub fn counts(&self) -> Vec<(String, usize)> {
        let statistics = self.statistics.iter();
        let mut counts: Vec<_> = statistics.map(|(name, n)| (name.to_owned(), n)).collect();
        let checks = self.checks_before.counts().zip(self.checks_left.counts());
        for ((kind, before), (_, left)) in checks {
            counts.push((format!("{kind} before optimization"), before));
            counts.push((format!("{kind} left"), left));
        }
        counts.push(("code bytes".to_owned(), self.code_bytes));
        counts
    }

    fn dumps_after(&self, pass: &str) -> bool {
        self.request.after.iter().any(|wanted| wanted == pass)
    }

    fn text(&mut self, program: &View, raw: bool) -> String {
        match program {
            View::Tree(tree) if raw => format!("{tree}\n"),
            View::Tree(tree) => indent(&unparse(tree)),
            View::Graph(graph) if raw => format!("{graph:#}"),
            View::Graph(graph) => graph.to_string(),
            View::Code(unit, places) => self.annotator.listing(unit, places, raw),
        }
    }

    fn add_to_stage(&mut self, pass: &'static Pass, run: usize, program: &View) {
        let notation = match program {
            View::Tree(_) => Notation::Scheme,
            View::Graph(_) => Notation::Graph,
            View::Code(..) => Notation::Assembly,
        };
        // Renumbered values would make one removed instruction change all that follow it.
        let text = self.text(program, notation == Notation::Graph);
        let time = mem::take(&mut self.elapsed);
        match self.stages.get_mut(self.shown.len() - 1) {
            Some(stage) => {
                stage.time += time;
                stage.text += &text;
            }
            None => self.stages.push(Stage {
                pass,
                run,
                notation,
                time,
                text,
            }),
        }
    }
}

impl Observer for Recorder<'_> {
    fn wants(&self, pass: &str) -> bool {
        let request = self.request;
        let is_counted = [LOWER.name, LAZY_FRAMES.name, ENCODE.name].contains(&pass);
        request.html.is_some()
            || self.dumps_after(pass)
            || request.stats && is_counted
            || request.asm && pass == ENCODE.name
    }

    fn after(&mut self, name: &str, program: View) {
        let Some(pass) = PASSES.iter().find(|pass| pass.name == name) else {
            return;
        };
        self.shown.push(pass.name);
        let run = self.shown.iter().filter(|shown| **shown == name).count();
        match program {
            View::Graph(graph) if name == LOWER.name => self.checks_before.add(graph),
            View::Graph(graph) if name == LAZY_FRAMES.name => self.checks_left.add(graph),
            View::Code(unit, _) => self.code_bytes += unit.code.len(),
            _ => {}
        }
        if self.dumps_after(name) {
            let text = self.text(&program, self.request.raw);
            let text = text.trim_end();
            self.dumps += &match run {
                1 => format!(";;; after {name}\n{text}\n"),
                _ => format!(";;; after {name}, run {run}\n{text}\n"),
            };
        } else if self.request.asm && name == ENCODE.name {
            let text = self.text(&program, false);
            self.dumps += &text;
        }
        if self.request.html.is_some() {
            self.add_to_stage(pass, run, &program);
        }
    }

    fn wants_times(&self) -> bool {
        true
    }

    fn timed(&mut self, pass: &str, time: Duration) {
        self.elapsed += time;
        if let Some(index) = PASSES.iter().position(|other| other.name == pass) {
            self.times[index] += time;
        }
    }

    fn counted(&mut self, statistics: &Statistics) {
        self.shown.clear();
        for (name, count) in statistics.iter() {
            self.statistics.add(name, count);
        }
    }
}
