//! Prepares a unit for handlers of interrupts that must get their turn, and be seen to have had it.
//!
//! Ordinary code polls in each loop and before each call that is not in tail position. That leaves
//! out a cycle of tail calls, and lets a loop go on with a variable that it read before a handler
//! set it. Here every tail call and every turn of a loop starts with a poll of its own, across which
//! nothing that was read from memory is reused.

use schorl_abi::{Global, Link};

use crate::graph::*;

impl Module {
    pub fn refers_to(&self, is_wanted: impl Fn(&Global) -> bool) -> bool {
        self.links.iter().any(|link| match link {
            Link::Value(global) | Link::Cell(global) => is_wanted(global),
            _ => false,
        })
    }
}

pub fn make_interruptible(module: &mut Module) {
    for function in &mut module.functions {
        for id in function.block_ids() {
            let block = &mut function[id];
            let goes_round = block.successors().iter().any(|&next| next <= id);
            if goes_round || matches!(block.exit.transfer, Transfer::TailCall(_)) {
                let last = block.instructions.last().map(|it| it.place);
                let has_place = !block.exit.place.span.is_none();
                block.instructions.push(Instruction {
                    result: None,
                    operation: Operation::Poll(Limit::Interrupt),
                    operands: Operands::new(),
                    place: last.filter(|_| !has_place).unwrap_or(block.exit.place),
                });
            }
        }
    }
}
