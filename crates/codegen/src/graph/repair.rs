//! Restores the graph's invariants after a pass has copied code or made a value assignable.

use rustc_hash::FxHashMap;

use super::*;

impl Function {
    /// Does both of the following.
    pub fn repair(&mut self) {
        self.split_edges();
        self.restore_single_assignment();
    }

    /// Gives each edge from a branch to a block with other predecessors a block of its own.
    pub fn split_edges(&mut self) {
        let predecessors = self.predecessors();
        for id in self.block_ids() {
            if let Transfer::Jump(_) = self[id].exit.transfer {
                continue;
            }
            for index in 0..self[id].successors().len() {
                let target = self[id].successors()[index];
                if predecessors[target.index()].len() > 1 {
                    let mut edge = Block::jumping_to(target);
                    edge.frequency =
                        (self[id].frequency.zip(self[target].frequency)).map(|(a, b)| a.min(b));
                    self[id].successors_mut()[index] = self.add_block(edge);
                }
            }
        }
        self.reorder();
    }

    /// Renames the values that have several definitions, and adds parameters where those meet.
    /// Moves disappear.
    pub fn restore_single_assignment(&mut self) {
        let mut definitions = vec![0u32; self.values.len()];
        for block in &self.blocks {
            for parameter in &block.parameters {
                definitions[parameter.index()] += 1;
            }
            for instruction in &block.instructions {
                if let Some(result) = instruction.result {
                    let is_move = instruction.operation == Operation::Move;
                    definitions[result.index()] += 1 + u32::from(is_move);
                }
            }
        }
        if definitions.iter().all(|count| *count <= 1) {
            return;
        }
        let varies = |value: &Value| definitions[value.index()] > 1;
        let liveness = Liveness::of(self);
        let predecessors = self.predecessors();
        let incoming = |id: BlockId| {
            let live = liveness.at_start(id).iter().copied();
            live.filter(|value| varies(value) && !self[id].parameters.contains(value))
                .collect()
        };
        let incoming: Vec<Vec<Value>> = self.block_ids().map(incoming).collect();

        let mut ends: Vec<FxHashMap<Value, Operand>> = Vec::with_capacity(self.blocks.len());
        for id in self.block_ids() {
            let mut block = std::mem::take(&mut self[id]);
            let mut names = FxHashMap::default();
            match predecessors[id.index()][..] {
                [only] => {
                    let inherit = |value: &Value| (*value, ends[only.index()][value]);
                    names.extend(incoming[id.index()].iter().map(inherit));
                }
                _ => block.parameters.extend(&incoming[id.index()]),
            }
            if let Transfer::Jump(target) = block.exit.transfer
                && predecessors[target.index()].len() > 1
            {
                let passed = incoming[target.index()].iter().copied();
                block.exit.operands.extend(passed.map(Operand::Value));
            }
            self.rename(&mut block, &mut names, varies);
            self[id] = block;
            ends.push(names);
        }
    }

    fn rename(
        &mut self,
        block: &mut Block,
        names: &mut FxHashMap<Value, Operand>,
        varies: impl Fn(&Value) -> bool,
    ) {
        let mut define = |value: &mut Value, names: &mut FxHashMap<Value, Operand>| {
            if varies(value) {
                let name = self.duplicate(*value);
                names.insert(std::mem::replace(value, name), name.into());
            }
        };
        let read = |operands: &mut Operands, names: &FxHashMap<Value, Operand>| {
            for operand in operands {
                if let Some(name) = operand.as_value().and_then(|value| names.get(&value)) {
                    *operand = *name;
                }
            }
        };
        for parameter in &mut block.parameters {
            define(parameter, names);
        }
        block.instructions.retain_mut(|instruction| {
            read(&mut instruction.operands, names);
            match (&instruction.operation, &mut instruction.result) {
                (Operation::Move, Some(result)) => {
                    names.insert(*result, instruction.operands[0]);
                    return false;
                }
                (_, Some(result)) => define(result, names),
                (_, None) => {}
            }
            true
        });
        read(&mut block.exit.operands, names);
    }
}
