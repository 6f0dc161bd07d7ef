//! Prepares a unit for handlers of interrupts that must get their turn, and be seen to have had it.
//!
//! Ordinary code polls in each loop and before each call that is not in tail position. That leaves
//! out a cycle of tail calls, and lets a loop go on with a variable that it read before a handler
//! set it. Here every tail call and every turn of a loop starts with a poll of its own, across which
//! nothing that was read from memory is reused.

use schorl_abi::{Global, Link, Place};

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
    for procedure in &module.procedures {
        for id in &procedure.clauses {
            add_polls(&mut module.functions[id.index()], procedure.place);
        }
    }
}

fn add_polls(function: &mut Function, own_place: Place) {
    for id in function.block_ids() {
        let block = &function[id];
        let head = block.successors().iter().find(|&&next| next <= id);
        if head.is_none() && !matches!(block.exit.transfer, Transfer::TailCall(_)) {
            continue;
        }
        // A jump has no place, so that of something else in the loop has to stand for it.
        let place = last_place(block).or_else(|| last_place(&function[*head?]));
        function[id].instructions.push(Instruction {
            result: None,
            operation: Operation::Poll(Limit::Interrupt),
            operands: Operands::new(),
            place: place.unwrap_or(own_place),
        });
    }
}

fn last_place(block: &Block) -> Option<Place> {
    let places = block
        .instructions
        .iter()
        .map(|instruction| instruction.place);
    let mut places = places.chain([block.exit.place]);
    places.rfind(|place| !place.span.is_none())
}
