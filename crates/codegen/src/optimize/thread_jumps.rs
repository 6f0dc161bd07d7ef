//! Copies a join that only tests its parameter into its predecessors, if one of them passes a
//! constant. Type inference then decides the copies, and the test is often gone from all.
//!
//! This is what is left of `(cond ((assq x list) => f) ...)` once `assq` is inlined.
//!
//! Emberson, "A Dynamic Compiler for Scheme", section 4.9, does the like for nested conditionals.

use super::remove_redundant_parameters;
use crate::graph::*;

pub fn thread_jumps(module: &mut Module) {
    for function in &mut module.functions {
        let predecessors = function.predecessors();
        let mut changed = false;
        for id in function.block_ids() {
            let incoming = &predecessors[id.index()];
            let Some(index) = tested_parameter(&function[id]) else {
                continue;
            };
            let passes_constant =
                |from: &BlockId| function[*from].exit.operands[index].as_value().is_none();
            let is_join = incoming.len() > 1 && incoming.iter().all(|from| *from < id);
            if is_join && incoming.iter().any(passes_constant) {
                for &from in &incoming[1..] {
                    let copy = function.add_block(function[id].clone());
                    function[from].exit.transfer = Transfer::Jump(copy);
                }
                changed = true;
            }
        }
        if changed {
            function.repair();
            remove_redundant_parameters(function, |_, _| true);
        }
    }
}

fn tested_parameter(block: &Block) -> Option<usize> {
    let Transfer::Branch {
        test: Test::Type { .. },
        ..
    } = block.exit.transfer
    else {
        return None;
    };
    let is_tested = |parameter: &Value| block.exit.operands[0] == (*parameter).into();
    block
        .parameters
        .iter()
        .position(is_tested)
        .filter(|_| block.instructions.is_empty())
}
