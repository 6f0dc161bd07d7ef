//! Copies the first turn of a small inner loop to stand before it, if the loop makes no calls and
//! has something to gain.
//!
//! That turn checks and loads whatever does not change, so type inference and the elimination of
//! common subexpressions can take it out of all the others. A loop variable whose first value is
//! unknown gets the type that the loop itself gives it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::remove_redundant_parameters;
use crate::graph::*;

/// The most instructions of a loop that is worth copying.
const LARGEST: usize = 160;

pub fn peel_loops(module: &mut Module) {
    for function in &mut module.functions {
        let loops = Loops::of(function);
        let is_common = |inner: &Loop| !loops.is_rare(inner);
        let is_chosen = |inner: &&Loop| {
            let size: usize = inner.body.iter().map(|&id| function[id].size()).sum();
            let mut nested = inner.body[1..].iter().filter_map(|&id| loops.headed_by(id));
            !inner.calls
                && size <= LARGEST
                && is_common(inner)
                && !nested.any(is_common)
                && gains(function, inner, module.is_recompiled)
        };
        let chosen: Vec<&Loop> = loops.all.iter().filter(is_chosen).collect();
        if chosen.is_empty() {
            continue;
        }
        let predecessors = function.predecessors();
        for inner in chosen {
            peel(function, inner, &predecessors[inner.header.index()]);
        }
        function.repair();
        remove_redundant_parameters(function, |_, _| true);
    }
}

/// Whether the loop checks or loads something that its first turn would settle. If it
/// `is_recompiled`, the types of its variables have been settled before.
fn gains(function: &Function, inner: &Loop, is_recompiled: bool) -> bool {
    let blocks = || inner.body.iter().map(|&id| &function[id]);
    let instructions = || blocks().flat_map(|block| &block.instructions);
    let parameters = blocks().flat_map(|block| block.parameters.iter().copied());
    let varying: FxHashSet<Value> = instructions()
        .filter_map(|i| i.result)
        .chain(parameters)
        .collect();
    let is_invariant =
        |operand: &Operand| operand.as_value().is_some_and(|v| !varying.contains(&v));
    let is_computed = |operand: &Operand| {
        let mut all = function.blocks[..inner.header.index()]
            .iter()
            .flat_map(|it| &it.instructions);
        all.any(|it| {
            matches!(it.operation, Operation::Flonum(_)) && it.result == operand.as_value()
        })
    };
    let tests_invariant = |block: &Block| {
        matches!(
            block.exit.transfer,
            Transfer::Branch {
                test: Test::Instance(_) | Test::Code(_),
                ..
            }
        ) && is_invariant(&block.exit.operands[0])
    };
    blocks().any(tests_invariant)
        || instructions().any(|instruction| match instruction.operation {
            Operation::Guard { .. } => is_invariant(&instruction.operands[0]),
            Operation::Arithmetic(Arithmetic { failure, .. }) => {
                failure == Failure::Traps && !is_recompiled
            }
            Operation::Flonum(_) if is_recompiled => instruction
                .operands
                .iter()
                .any(|it| is_invariant(it) && !is_computed(it)),
            Operation::Flonum(_) | Operation::Load(Field::Captured { .. }) => true,
            Operation::Load(Field::Box) => instruction.operands[0].as_value().is_none(),
            _ => false,
        })
}

/// Leaves each value of the loop defined twice.
fn peel(function: &mut Function, inner: &Loop, predecessors: &[BlockId]) {
    let entries = predecessors
        .iter()
        .filter(|id| inner.body.binary_search(id).is_err());
    let entered: f32 = entries.filter_map(|id| function[*id].frequency).sum();
    let share = function[inner.header]
        .frequency
        .map(|turns| (entered / turns).clamp(f32::EPSILON, 1.0));
    let copy = |&id: &BlockId| {
        let frequency = function[id]
            .frequency
            .zip(share)
            .map(|(all, share)| all * share);
        (
            id,
            function.add_block(Block {
                frequency,
                ..function[id].clone()
            }),
        )
    };
    let copies: FxHashMap<BlockId, BlockId> = inner.body.iter().map(copy).collect();
    for original in &inner.body {
        for next in function[copies[original]].successors_mut() {
            if *next != inner.header {
                *next = copies.get(next).copied().unwrap_or(*next);
            }
        }
    }
    for entry in predecessors.iter().filter(|id| !copies.contains_key(id)) {
        function[*entry].exit.transfer = Transfer::Jump(copies[&inner.header]);
    }
}
