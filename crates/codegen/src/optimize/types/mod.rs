//! Infers the types of values and the ranges of fixnums, and removes the checks that they decide.
//!
//! Within a function, facts flow down the dominator tree from definitions, guards and branches, and
//! around loops until nothing changes. Between functions they flow through the results and the
//! parameters of known calls, captured variables and top-level variables.
//!
//! Results flow up the call graph and the rest down, and solving for both at once would need a sweep
//! for each call in a row. So they are solved in turn, each assuming what the other gave.
//!
//! Clinger and Hansen, "Lambda, the Ultimate Label", section 5, which plans this.

mod arithmetic;
mod counters;
mod fact;
mod knowledge;
mod walk;

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use schorl_optimize::Label;

use crate::graph::*;
pub(super) use arithmetic::result_type;
use counters::{Counters, find_counters};
use fact::{Cell, Fact};
use walk::Walk;

pub fn infer_types(module: &mut Module) {
    let plans: Vec<Plan> = module.functions.iter_mut().map(Plan::of).collect();
    let mut summaries = Summaries {
        is_partial: module.is_recompiled,
        ..Summaries::default()
    };
    let rounds = [Unknowns::Results, Unknowns::Inputs, Unknowns::Results];
    let has_inputs = !module.is_recompiled || module.functions.iter().any(|it| !it.escapes);
    for &unknowns in &rounds[..if has_inputs { rounds.len() } else { 1 }] {
        summaries.solve(unknowns, module, &plans);
    }
    for (id, function) in (0..).map(FunctionId).zip(&mut module.functions) {
        let mut walk = Walk::new(
            id,
            function,
            &plans[id.index()],
            &module.links,
            &mut summaries,
        );
        walk.solve(function);
        walk.rewrite(function);
        function.reorder();
    }
}

/// What every walk of a function needs.
struct Plan {
    visits: Vec<Visit>,
    counters: Counters,
}

impl Plan {
    /// Puts the body of each loop before what follows it.
    fn of(function: &mut Function) -> Plan {
        let mut counters = Counters::default();
        let loops = Loops::of(function);
        if !loops.all.is_empty() {
            function.arrange(&function.reverse_postorder(|id| Reverse(loops.depth(id))));
            counters = find_counters(function, &Loops::of(function));
        }
        let visits = Dominators::of(function).walk();
        Plan { visits, counters }
    }
}

/// A place where values pass between functions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Channel {
    Result(FunctionId),
    Parameter(FunctionId, usize),
    Static(DataSlot),
    Captured(Label, u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unknowns {
    Results,
    Inputs,
}

impl Channel {
    fn kind(self) -> Unknowns {
        match self {
            Channel::Result(_) => Unknowns::Results,
            _ => Unknowns::Inputs,
        }
    }
}

#[derive(Default)]
struct Summaries {
    /// Whether code outside the module sets variables and makes closures.
    is_partial: bool,
    solving: Option<Unknowns>,
    solved: Vec<Unknowns>,
    cells: FxHashMap<Channel, Cell>,
    readers: FxHashMap<Channel, Vec<FunctionId>>,
    stale: BTreeSet<FunctionId>,
}

impl Summaries {
    fn solve(&mut self, unknowns: Unknowns, module: &Module, plans: &[Plan]) {
        self.solving = Some(unknowns);
        self.cells.retain(|channel, _| channel.kind() != unknowns);
        self.readers.clear();
        let blocks = module
            .functions
            .iter()
            .flat_map(|function| &function.blocks);
        let known = |callee| match callee {
            Callee::Known { function, .. } => Some(function),
            _ => None,
        };
        self.stale = match unknowns {
            Unknowns::Results => blocks.flat_map(Block::callees).filter_map(known).collect(),
            Unknowns::Inputs => (0..module.functions.len() as u32).map(FunctionId).collect(),
        };
        // A function comes after those that it uses, cycles apart. Sweeps go the way facts flow.
        let mut last = None;
        while let Some(id) = self.next_stale(unknowns, last) {
            self.stale.remove(&id);
            last = Some(id);
            let function = &module.functions[id.index()];
            Walk::new(id, function, &plans[id.index()], &module.links, self).solve(function);
        }
        self.solving = None;
        self.solved.push(unknowns);
    }

    fn next_stale(&self, unknowns: Unknowns, last: Option<FunctionId>) -> Option<FunctionId> {
        let stale = &self.stale;
        match unknowns {
            Unknowns::Results => last
                .and_then(|id| stale.range(id..).next())
                .or(stale.first()),
            Unknowns::Inputs => last
                .and_then(|id| stale.range(..=id).next_back())
                .or(stale.last()),
        }
        .copied()
    }

    fn read(&mut self, channel: Channel, reader: FunctionId) -> Fact {
        if self.is_partial && matches!(channel, Channel::Static(_) | Channel::Captured(..)) {
            return Fact::ANY;
        }
        if self.solving == Some(channel.kind()) {
            let readers = self.readers.entry(channel).or_default();
            if readers.last() != Some(&reader) {
                readers.push(reader);
            }
        } else if !self.solved.contains(&channel.kind()) {
            return Fact::ANY;
        }
        self.cells
            .get(&channel)
            .map_or(Fact::NONE, |cell| cell.fact)
    }

    fn write(&mut self, channel: Channel, fact: Fact) {
        if self.solving == Some(channel.kind())
            && self.cells.entry(channel).or_default().join_patiently(fact)
        {
            self.stale
                .extend(self.readers.remove(&channel).unwrap_or_default());
        }
    }
}
