//! Adds up the time of a profile by part of the system, by procedure, by line and by stack.

use std::collections::BTreeMap;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};
use schorl_engine::{Activity, Call, Phase, Profile, Situation, fold_recursion};
use schorl_syntax::{Sources, Span, Symbol};

use super::definitions::Definitions;

/// Whose code was running.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Program,
    Library,
    Native,
    Collector,
    Expander,
    Compiler,
    Optimizer,
    Other,
}

impl Part {
    pub const ALL: [Part; 8] = [
        Part::Program,
        Part::Library,
        Part::Native,
        Part::Collector,
        Part::Expander,
        Part::Compiler,
        Part::Optimizer,
        Part::Other,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Part::Program => "program",
            Part::Library => "standard library",
            Part::Native => "natives",
            Part::Collector => "collector",
            Part::Expander => "expander",
            Part::Compiler => "compiler",
            Part::Optimizer => "dynamic optimizer",
            Part::Other => "other",
        }
    }
}

/// A procedure, a native, or a part that has no procedures.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Label {
    pub name: String,
    /// Such as `shapes.scm:3` or `standard library`. It may be empty.
    pub origin: String,
    pub part: Part,
}

pub struct Row {
    pub label: Label,
    pub own: Duration,
    /// With all that it has called.
    pub total: Duration,
    /// Whether it was only ever seen as a part of its callers.
    pub is_inlined: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    pub file: String,
    pub number: usize,
    pub text: String,
}

#[derive(Default)]
pub struct Tally {
    pub samples: u64,
    pub total: Duration,
    pub parts: [Duration; Part::ALL.len()],
    pub rows: Vec<Row>,
    /// A line has the time of the standard procedures and natives that it calls.
    pub lines: BTreeMap<Line, Duration>,
    /// Indices of rows, oldest call first.
    pub stacks: BTreeMap<Vec<u32>, Duration>,
    indices: FxHashMap<Label, u32>,
}

impl Tally {
    pub fn of(profile: &Profile, sources: &Sources, standard: Vec<(Span, Symbol)>) -> Tally {
        let spans = profile.calls.iter().flat_map(|it| [it.anchor, it.span]);
        let definitions = Definitions::new(sources, spans, standard);
        let mut tally = Tally {
            samples: profile.samples,
            ..Tally::default()
        };
        let row = |call: &Call| tally.row(label(call, &definitions, sources), call.is_inlined);
        let rows: Vec<u32> = profile.calls.iter().map(row).collect();
        for (situation, time) in &profile.situations {
            tally.add(situation, &rows, *time);
            let mut spans = (situation.stack.iter()).map(|&it| profile.calls[it as usize].span);
            if let Some(line) = spans.find_map(|span| line_at(span, sources)) {
                *tally.lines.entry(line).or_default() += *time;
            }
        }
        tally
    }

    fn row(&mut self, label: Label, is_inlined: bool) -> u32 {
        let index = *self.indices.entry(label).or_insert_with_key(|label| {
            self.rows.push(Row {
                label: label.clone(),
                own: Duration::ZERO,
                total: Duration::ZERO,
                is_inlined,
            });
            self.rows.len() as u32 - 1
        });
        self.rows[index as usize].is_inlined &= is_inlined;
        index
    }

    fn plain_row(&mut self, name: String, origin: &str, part: Part) -> u32 {
        let origin = origin.into();
        self.row(Label { name, origin, part }, false)
    }

    /// `rows` has the row of each call.
    fn add(&mut self, situation: &Situation, rows: &[u32], time: Duration) {
        let outer = match (situation.activity, situation.phase) {
            (Activity::Collector, _) => Some(Part::Collector),
            (_, Phase::Expanding) => Some(Part::Expander),
            (_, Phase::Compiling) => Some(Part::Compiler),
            (_, Phase::Optimizing) => Some(Part::Optimizer),
            (_, Phase::Running) => situation.stack.is_empty().then_some(Part::Other),
        };
        let mut stack = Vec::new();
        stack.extend(outer.map(|part| self.plain_row(format!("({})", part.name()), "", part)));
        if situation.is_cut && !situation.stack.is_empty() {
            stack.push(self.plain_row("(older calls)".into(), "", Part::Other));
        }
        stack.extend(situation.stack.iter().rev().map(|&it| rows[it as usize]));
        if let Activity::Native(primitive) = situation.activity {
            stack.push(self.plain_row(primitive.who().into(), "native", Part::Native));
        }

        let folded = situation.folded.iter().map(|&it| rows[it as usize]);
        for index in stack
            .iter()
            .copied()
            .chain(folded)
            .collect::<FxHashSet<_>>()
        {
            self.rows[index as usize].total += time;
        }
        if let Some(&newest) = stack.last() {
            let row = &mut self.rows[newest as usize];
            row.own += time;
            self.parts[outer.unwrap_or(row.label.part) as usize] += time;
        }
        self.total += time;
        *self.stacks.entry(fold_recursion(stack)).or_default() += time;
    }
}

fn label(call: &Call, definitions: &Definitions, sources: &Sources) -> Label {
    let name = call.procedure.as_ref().map_or("lambda", |it| it.as_str());
    if definitions.is_standard(&call.procedure, call.anchor) {
        let name = definitions.standard_name(name, call.anchor);
        let variants = ["%", "chez:", "r7rs:"].into_iter();
        let plain = variants.filter_map(|it| name.strip_prefix(it)).next();
        return Label {
            name: plain.unwrap_or(name).into(),
            origin: Part::Library.name().into(),
            part: Part::Library,
        };
    }
    let is_top_level = call.procedure.is_none() && call.anchor.is_none() && !call.is_inlined;
    let (name, origin) = if is_top_level {
        ("(top level)", None)
    } else {
        let unnamed = call.procedure.is_none().then_some(call.anchor);
        let span = definitions.find(&call.procedure, call.anchor).or(unnamed);
        let place = span.and_then(|span| sources.location(span));
        (name, place.map(|it| format!("{}:{}", it.file, it.line)))
    };
    Label {
        name: name.into(),
        origin: origin.unwrap_or_default(),
        part: Part::Program,
    }
}

fn line_at(span: Span, sources: &Sources) -> Option<Line> {
    let place = sources.location(span)?;
    let text = sources.get(span.source)?.text();
    let start = text[..span.start as usize]
        .rfind('\n')
        .map_or(0, |it| it + 1);
    Some(Line {
        file: place.file.into(),
        number: place.line,
        text: text[start..]
            .lines()
            .next()?
            .trim()
            .chars()
            .take(200)
            .collect(),
    })
}
