//! Puts the graph of a function in the place of a call.
//!
//! Calls are first *isolated*: each ends its block, which passes the result on to the next.

use schorl_abi::convention::ARGUMENTS;
use schorl_abi::{Place, Word};

use crate::graph::*;

/// The call that ends a block.
#[derive(Clone)]
pub(super) struct Call {
    pub callee: Callee,
    pub operands: Operands,
    pub place: Place,
    /// Nothing for a tail call.
    pub continuation: Option<Continuation>,
}

#[derive(Clone, Copy)]
pub(super) struct Continuation {
    /// Takes the result.
    block: BlockId,
    results: Results,
}

pub(super) fn isolate_calls(function: &mut Function) {
    for id in function.block_ids() {
        let exit = std::mem::take(&mut function[id].exit);
        let (mut current, frequency) = (id, function[id].frequency);
        let mut instructions = std::mem::take(&mut function[id].instructions)
            .into_iter()
            .peekable();
        while let Some(mut instruction) = instructions.next() {
            let mut passed = Vec::new();
            let ends_block = match instruction.operation {
                Operation::Call { callee, .. } => callee.runs_procedure(),
                // The values that a call returned come next.
                Operation::Guard { test, .. } => matches!(test, Test::ValueCount { .. }),
                _ => false,
            };
            let mut last = vec![];
            while ends_block
                && instruction.result.is_none()
                && let Some(load) = instructions.next_if(is_buffer_load)
            {
                last.push(load);
            }
            let mut next = Block::with_frequency(frequency);
            for result in [&mut instruction]
                .into_iter()
                .chain(&mut last)
                .flat_map(|it| &mut it.result)
            {
                if ends_block {
                    next.parameters.push(*result);
                    *result = function.duplicate(*result);
                    passed.push(Operand::Value(*result));
                }
            }
            function[current].instructions.push(instruction);
            function[current].instructions.extend(last);
            if ends_block {
                let next = function.add_block(next);
                function[current].exit = Exit::jump(next, &passed);
                current = next;
            }
        }
        function[current].exit = exit;
    }
}

fn is_buffer_load(instruction: &Instruction) -> bool {
    matches!(instruction.operation, Operation::Load(Field::Buffer(_)))
}

/// The call that ends the block, if it is of a procedure.
pub(super) fn call_of(block: &Block) -> Option<Call> {
    let (callee, operands, place, continuation) =
        match (&block.exit.transfer, block.instructions.last()) {
            (&Transfer::TailCall(callee), _) => {
                (callee, &block.exit.operands, block.exit.place, None)
            }
            (&Transfer::Jump(next), Some(last)) => match last.operation {
                Operation::Call { callee, results } => {
                    let continuation = Continuation {
                        block: next,
                        results,
                    };
                    (callee, &last.operands, last.place, Some(continuation))
                }
                _ => return None,
            },
            _ => return None,
        };
    callee.runs_procedure().then(|| Call {
        callee,
        operands: operands.clone(),
        place,
        continuation,
    })
}

pub(super) fn take_call(block: &mut Block) -> Call {
    let call = call_of(block).expect("the block ends with a call");
    if call.continuation.is_some() {
        block.instructions.pop();
    }
    call
}

pub(super) fn set_call(function: &mut Function, id: BlockId, call: Call) {
    let Call {
        callee,
        operands,
        place,
        ..
    } = call;
    let Some(Continuation { block, results }) = call.continuation else {
        let transfer = Transfer::TailCall(callee);
        function[id].exit = Exit {
            transfer,
            operands,
            place,
        };
        return;
    };
    let result = function.duplicate(function[block].parameters[0]);
    let operation = Operation::Call { callee, results };
    (function[id].instructions).push(Instruction::new(result, operation, &operands, place));
    function[id].exit = Exit::jump(block, &[result.into()]);
}

/// Whether every return of `callee` has a number of values that the call is sure to take.
pub(super) fn accepts_returns(function: &Function, call: &Call, callee: &Function) -> bool {
    let mut returns = callee
        .blocks
        .iter()
        .filter(|it| it.exit.transfer == Transfer::Return);
    returns.all(|block| {
        call.continuation
            .is_none_or(|it| it.exit(function, &block.exit.operands).is_some())
    })
}

impl Continuation {
    /// The jump that returns these values, if they need neither the buffer nor an error.
    fn exit(self, function: &Function, returned: &[Operand]) -> Option<Exit> {
        let multiple = Operand::Word(Word::MULTIPLE);
        let receiver = &function[self.block];
        match (returned, self.results) {
            ([_], _) => return Some(Exit::jump(self.block, returned)),
            (_, Results::One) => return None,
            _ if receiver.exit.operands.get(1) != Some(&multiple) => {
                return Some(Exit::jump(self.block, &[multiple]));
            }
            _ => {}
        }
        let several = &function[receiver.successors()[0]];
        let (guard, loads) = several.instructions.split_first()?;
        let count = Test::ValueCount {
            required: returned.len() as u32,
            more: false,
        };
        let takes_them = matches!(guard.operation, Operation::Guard { test, .. } if test == count);
        let value = |load: &Instruction| match load.operation {
            Operation::Load(Field::Buffer(index)) => returned.get(index as usize).copied(),
            _ => None,
        };
        let operands = loads.iter().map(value).collect::<Option<_>>()?;
        (takes_them && receiver.instructions.is_empty()).then(|| Exit {
            operands,
            ..several.exit.clone()
        })
    }
}

/// Ends the block `id`, whose call has been taken, with the code of `callee`. Its blocks are added
/// to the function's, and its parameters to `replacements`.
pub(super) fn splice(
    function: &mut Function,
    replacements: &mut Replacements,
    id: BlockId,
    call: &Call,
    mut callee: Function,
) {
    let (first_value, first_block) = (function.values.len() as u32, function.blocks.len() as u32);
    function.values.append(&mut callee.values);
    for block in &mut callee.blocks {
        let results = block.instructions.iter_mut().flat_map(|it| &mut it.result);
        (block.parameters.iter_mut().chain(results)).for_each(|value| value.0 += first_value);
        for operand in block.operands_mut() {
            if let Operand::Value(value) = operand {
                value.0 += first_value;
            }
        }
        (block.successors_mut().iter_mut()).for_each(|next| next.0 += first_block);
    }
    let arguments = &call.operands[usize::from(callee.takes_closure)..];
    let entry = &mut callee[BlockId::ENTRY];
    for (parameter, argument) in entry.parameters.drain(..).zip(&call.operands) {
        replacements.insert(parameter, *argument);
    }
    entry
        .instructions
        .retain(|load| match (&load.operation, load.result) {
            (&Operation::Load(Field::Buffer(index)), Some(result))
                if index as usize >= ARGUMENTS.len() =>
            {
                replacements.insert(result, arguments[index as usize]);
                false
            }
            _ => true,
        });
    function[id].exit = Exit::jump(BlockId(first_block), &[]);
    function.blocks.append(&mut callee.blocks);

    let Some(continuation) = call.continuation else {
        return;
    };
    for id in function.block_ids().skip(first_block as usize) {
        let Exit {
            transfer, operands, ..
        } = function[id].exit.clone();
        match transfer {
            Transfer::Return => {
                let exit = continuation.exit(function, &operands);
                function[id].exit = exit.expect("the call accepts the callee's returns");
            }
            // It has the place of the call, since the callee's frame would have been gone.
            Transfer::TailCall(callee) => set_call(
                function,
                id,
                Call {
                    callee,
                    operands,
                    ..*call
                },
            ),
            _ => {}
        }
    }
}
