//! Which values are live where blocks start.
//!
//! Each value is followed back from its uses to its definitions, so the work is in proportion to the
//! result.
//!
//! Brandner, Boissinot, Darte, Dupont de Dinechin and Rastello, "Computing Liveness Sets for SSA-Form
//! Programs", the method of path exploration.

use std::ops::Range;

use smallvec::SmallVec;

use super::{BlockId, Function, Operand, Value};

pub(crate) struct Liveness {
    /// Those of each block in turn, in order, with its own parameters as far as they are used.
    values: Vec<Value>,
    starts: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Before any definition in the block.
    Used,
    Parameter,
    Result,
}

/// For each value, a list of the blocks that mention it.
struct Occurrences {
    newest: Vec<Option<u32>>,
    entries: Vec<(BlockId, Role, Option<u32>)>,
    is_global: Vec<bool>,
}

impl Occurrences {
    fn of(function: &Function) -> Occurrences {
        let mut all = Occurrences {
            newest: vec![None; function.values.len()],
            entries: Vec::with_capacity(2 * function.values.len()),
            is_global: vec![false; function.values.len()],
        };
        for id in function.block_ids() {
            let block = &function[id];
            (block.parameters.iter()).for_each(|it| all.add(*it, id, Role::Parameter));
            for instruction in &block.instructions {
                values(&instruction.operands).for_each(|it| all.add(it, id, Role::Used));
                (instruction.result.iter()).for_each(|it| all.add(*it, id, Role::Result));
            }
            values(&block.exit.operands).for_each(|it| all.add(it, id, Role::Used));
        }
        all
    }

    #[inline]
    fn add(&mut self, value: Value, id: BlockId, role: Role) {
        let older = self.newest[value.index()];
        if role == Role::Used {
            let last = older.map(|index| self.entries[index as usize]);
            if last.is_some_and(|(block, role, _)| block == id && role != Role::Parameter) {
                return;
            }
            self.is_global[value.index()] = true;
        }
        self.newest[value.index()] = Some(self.entries.len() as u32);
        self.entries.push((id, role, older));
    }
}

impl Liveness {
    pub fn of(function: &Function) -> Liveness {
        let (occurrences, predecessors) = (Occurrences::of(function), function.predecessors());
        // The last value that each block had in each role.
        let mut marks = vec![[None; 3]; function.blocks.len()];
        let (mut found, mut work) = (Vec::new(), Vec::new());
        let mut starts = vec![0; function.blocks.len() + 1];
        for (value, _) in (0..)
            .map(Value)
            .zip(&occurrences.is_global)
            .filter(|(_, it)| **it)
        {
            let mut next = occurrences.newest[value.index()];
            while let Some((id, role, older)) = next.map(|it| occurrences.entries[it as usize]) {
                match role {
                    Role::Used => work.push(id),
                    _ => marks[id.index()][role as usize] = Some(value),
                }
                next = older;
            }
            while let Some(id) = work.pop() {
                let [used, parameter, _] = &mut marks[id.index()];
                if used.replace(value) == Some(value) {
                    continue;
                }
                found.push((id, value));
                starts[id.index()] += 1;
                if *parameter != Some(value) {
                    let passes =
                        |it: &&BlockId| marks[it.index()][Role::Result as usize] != Some(value);
                    work.extend(predecessors[id.index()].iter().filter(passes));
                }
            }
        }
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut values = vec![Value(0); found.len()];
        for (id, value) in found.into_iter().rev() {
            starts[id.index()] -= 1;
            values[starts[id.index()] as usize] = value;
        }
        Liveness { values, starts }
    }

    pub fn at_start(&self, id: BlockId) -> &[Value] {
        &self.values[self.range(id)]
    }

    pub fn is_live(&self, id: BlockId, value: Value) -> bool {
        self.at_start(id).binary_search(&value).is_ok()
    }

    /// Where the block's values are among those of all blocks, of which there are `count`.
    pub fn range(&self, id: BlockId) -> Range<usize> {
        self.starts[id.index()] as usize..self.starts[id.index() + 1] as usize
    }

    pub fn count(&self) -> usize {
        self.values.len()
    }

    /// The values that are live after the exit has read its operands.
    pub fn at_end(&self, function: &Function, id: BlockId) -> SmallVec<[Value; 32]> {
        let (mut set, successors) = (SmallVec::new(), function[id].successors());
        for &next in successors {
            let parameters = &function[next].parameters;
            set.extend((self.at_start(next).iter().copied()).filter(|it| !parameters.contains(it)));
        }
        if successors.len() > 1 {
            set.sort_unstable();
            set.dedup();
        }
        set
    }
}

pub(crate) fn values(operands: &[Operand]) -> impl Iterator<Item = Value> + '_ {
    operands.iter().filter_map(|operand| operand.as_value())
}
