//! Inserts probes: for how often each block runs, the tags that generic arithmetic meets, and the
//! code that unknown calls reach.
//!
//! The same probes go into the graph when it is optimized, where each shows where its cells are in
//! the profile.

use schorl_abi::{Place, Type};

use super::Profile;
use crate::graph::*;

/// The cells start at the counter `first`. Returns a profile of nothing, with room for them all.
pub(super) fn insert(function: &mut Function, first: u32) -> Profile {
    let is_numeric = numeric_values(function);
    let heads = head_values(function, &is_numeric);
    let mut profile = Profile::default();
    let mut probe = |probe: Probe, operands: &[Operand], place: Place| {
        let cell = first + profile.add_probe(probe);
        Instruction::effect(Operation::Probe { probe, cell }, operands, place)
    };
    for (block, head) in function.blocks.iter_mut().zip(heads) {
        let (place, mut output) = (block.exit.place, Vec::new());
        output.push(probe(Probe::Block, &[], place));
        output.extend(
            head.into_iter()
                .map(|it| probe(Probe::Head, &[it.into()], place)),
        );
        for instruction in std::mem::take(&mut block.instructions) {
            let (place, operands) = (instruction.place, &instruction.operands);
            let mut result = None;
            match instruction.operation {
                Operation::Arithmetic(arithmetic) if arithmetic.may_call_runtime() => {
                    let unknown = unknown_values(arithmetic.unknown, operands);
                    output.extend(unknown.map(|it| probe(Probe::Operand, &[it.into()], place)));
                    result = instruction.result.filter(|it| is_numeric[it.index()]);
                }
                Operation::Call {
                    callee: Callee::Unknown,
                    ..
                } => output.push(probe(Probe::Target, &operands[..1], place)),
                _ => {}
            }
            output.push(instruction);
            output.extend(result.map(|it| probe(Probe::Operand, &[it.into()], place)));
        }
        let operands = &block.exit.operands;
        match block.exit.transfer {
            Transfer::Branch {
                test: Test::Number { unknown, .. },
                ..
            } => {
                let unknown = unknown_values(unknown, operands);
                output.extend(unknown.map(|it| probe(Probe::Operand, &[it.into()], place)));
            }
            Transfer::TailCall(Callee::Unknown) => {
                output.push(probe(Probe::Target, &operands[..1], place));
            }
            _ => {}
        }
        block.instructions = output;
    }
    profile
}

fn unknown_values(unknown: [bool; 2], operands: &[Operand]) -> impl Iterator<Item = Value> {
    let pairs = operands.iter().zip(unknown);
    pairs.filter_map(|(operand, unknown)| operand.as_value().filter(|_| unknown))
}

/// For each value, whether knowing it to be a fixnum or a flonum would save a test.
fn numeric_values(function: &Function) -> Vec<bool> {
    let mut sources = vec![Vec::new(); function.values.len()];
    let mut work = Vec::new();
    for block in &function.blocks {
        for instruction in &block.instructions {
            let operands = &instruction.operands;
            match instruction.operation {
                Operation::Arithmetic(it) => work.extend(unknown_values(it.unknown, operands)),
                Operation::Guard {
                    test: Test::Type { wanted, .. },
                    ..
                } if wanted.within(Type::NUMBER) => work.extend(operands[0].as_value()),
                _ => {}
            }
        }
        let operands = &block.exit.operands;
        match block.exit.transfer {
            Transfer::Branch {
                test: Test::Number { unknown, .. },
                ..
            } => work.extend(unknown_values(unknown, operands)),
            Transfer::Jump(target) => {
                for (parameter, argument) in function[target].parameters.iter().zip(operands) {
                    sources[parameter.index()].extend(argument.as_value());
                }
            }
            // The callee may be inlined, or be this very function.
            Transfer::TailCall(_) => work.extend(computed_in(block, operands)),
            _ => {}
        }
        for call in block
            .instructions
            .iter()
            .filter(|it| it.operation.is_call())
        {
            work.extend(computed_in(block, &call.operands));
        }
    }
    let mut is_numeric = vec![false; function.values.len()];
    while let Some(value) = work.pop() {
        if !std::mem::replace(&mut is_numeric[value.index()], true) {
            work.extend(&sources[value.index()]);
        }
    }
    is_numeric
}

/// The operands that are results of arithmetic near the end of the block.
fn computed_in(block: &Block, operands: &[Operand]) -> impl Iterator<Item = Value> {
    const WINDOW: usize = 32;
    let recent = block.instructions.iter().rev().take(WINDOW);
    let computed = recent.filter(|it| matches!(it.operation, Operation::Arithmetic(_)));
    computed.filter_map(|it| it.result.filter(|it| operands.contains(&(*it).into())))
}

/// For each block, the numbers of unknown type that enter the function or a loop there.
fn head_values(function: &Function, is_numeric: &[bool]) -> Vec<Vec<Value>> {
    let mut heads = vec![Vec::new(); function.blocks.len()];
    let is_wanted = |value: &Value| {
        let ty = function[*value].ty;
        is_numeric[value.index()] && !ty.within(Type::FIXNUM) && !ty.within(Type::FLONUM)
    };
    let parameters = function[BlockId::ENTRY].parameters.iter().copied();
    heads[BlockId::ENTRY.index()] = parameters.filter(is_wanted).collect();
    if function.has_loop() {
        let loops = Loops::of(function);
        let liveness = Liveness::of(function);
        for Loop { header, body, .. } in &loops.all {
            let used = body.iter().flat_map(|id| function[*id].operands());
            let used: rustc_hash::FxHashSet<&Operand> = used.collect();
            let live = liveness.at_start(*header).iter().copied();
            let live = live.filter(|value| used.contains(&Operand::Value(*value)));
            heads[header.index()] = live.filter(is_wanted).collect();
        }
    }
    heads
}
