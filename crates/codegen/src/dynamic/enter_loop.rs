//! Makes a function start at the head of one of its loops, so that a running loop can move to it.
//!
//! The values that are live at the head become its arguments, in the order that the loop's count
//! has them. What came before the loop is left unreachable.

use schorl_abi::convention::ARGUMENTS;

use crate::graph::*;

/// Leaves values defined twice.
pub(super) fn enter_loop(function: &mut Function, header: BlockId) {
    let count = &function[header].instructions[0];
    let (live, place): (Vec<Value>, _) = (values(&count.operands).collect(), count.place);
    // There is nothing to pass for a parameter that is not live, and nothing else has its type.
    let mut unused = function[header].parameters.clone();
    unused.retain(|parameter| !live.contains(parameter));
    function.retain_parameters(|parameter| !unused.contains(&parameter));
    let mut entry = Block::default();
    let arguments: Vec<Value> = live.iter().map(|it| function.duplicate(*it)).collect();
    let (in_registers, buffered) = arguments.split_at(ARGUMENTS.len().min(live.len()));
    entry.parameters.extend(in_registers);
    for (index, &argument) in (in_registers.len() as u32..).zip(buffered) {
        let load = Operation::Load(Field::Buffer(index));
        (entry.instructions).push(Instruction::new(argument, load, &[], place));
    }
    let parameters = &function[header].parameters;
    let pairs = || {
        live.iter()
            .zip(arguments.iter().map(|it| Operand::Value(*it)))
    };
    for (&value, argument) in pairs().filter(|(value, _)| !parameters.contains(value)) {
        (entry.instructions).push(Instruction::new(value, Operation::Move, &[argument], place));
    }
    let argument_for = |parameter| pairs().find(|(value, _)| *value == parameter);
    let passed: Vec<Operand> = (parameters.iter().filter_map(argument_for))
        .map(|(_, argument)| argument)
        .collect();
    entry.exit = Exit::jump(header, &passed);
    function[BlockId::ENTRY] = entry;
    (function.required, function.rest) = (live.len() as u32, false);
    function.takes_closure = false;
}
