//! Moves each constant that its instruction cannot encode into a register first.
//!
//! Afterwards the first operand of an operation or test is a value, and any other is a value, a
//! word that fits 32 bits or, where the instruction can read memory, a constant that lies there.

use schorl_abi::{Place, Word};

use crate::graph::*;

pub fn select_operands(module: &mut Module) {
    for function in &mut module.functions {
        for id in function.block_ids() {
            for mut instruction in std::mem::take(&mut function[id].instructions) {
                let form = operation_form(&mut instruction);
                let count = instruction
                    .operation
                    .register_operands()
                    .min(instruction.operands.len());
                materialize(
                    function,
                    id,
                    &mut instruction.operands[..count],
                    form,
                    instruction.place,
                );
                function[id].instructions.push(instruction);
            }
            let mut exit = std::mem::take(&mut function[id].exit);
            match exit.transfer {
                Transfer::Branch { test, .. } => {
                    let form = test_form(test, &exit.operands);
                    materialize(function, id, &mut exit.operands, form, exit.place);
                }
                Transfer::Switch { .. } => {
                    materialize(function, id, &mut exit.operands, Form::Words, exit.place)
                }
                _ => {}
            }
            function[id].exit = exit;
        }
    }
}

/// The constants that an instruction takes.
#[derive(Clone, Copy)]
enum Form {
    /// Small words after the first operand.
    Words,
    /// Those, and constants in memory.
    Memory,
    /// A small word as any operand.
    AnyWord,
    /// A small fixnum as the second operand.
    Fixnum,
    /// A small fixnum as the first.
    FixnumFirst,
}

fn operation_form(instruction: &mut Instruction) -> Form {
    let operands = &mut instruction.operands;
    match &mut instruction.operation {
        Operation::Guard { test, .. } => test_form(*test, operands),
        Operation::Arithmetic(arithmetic) => {
            if arithmetic.operator.commutes()
                && operands[0].as_fixnum().is_some()
                && arithmetic.failure != Failure::Traps
            {
                operands.swap(0, 1);
                arithmetic.unknown.swap(0, 1);
            }
            Form::Fixnum
        }
        Operation::Flonum(_) => Form::Memory,
        Operation::Store {
            field: Field::Static(_) | Field::Root | Field::ValueCount,
            ..
        }
        | Operation::Load(Field::Root) => Form::AnyWord,
        _ => Form::Words,
    }
}

fn test_form(test: Test, operands: &[Operand]) -> Form {
    match test {
        Test::Same | Test::Instance(_) | Test::Flonum(_) => Form::Memory,
        Test::Compare(_) | Test::Number { .. }
            if operands[0].as_fixnum().is_some() && operands[1].as_value().is_some() =>
        {
            Form::FixnumFirst
        }
        Test::Number { .. } | Test::Index(_) => Form::Fixnum,
        _ => Form::Words,
    }
}

/// Small enough to be an immediate, and to be added to the displacement of an address.
fn is_small(word: Word) -> bool {
    (word.0 as i64).unsigned_abs() < 1 << 30
}

fn materialize(
    function: &mut Function,
    id: BlockId,
    operands: &mut [Operand],
    form: Form,
    place: Place,
) {
    for (index, operand) in operands.iter_mut().enumerate() {
        let encodes = match (*operand, form) {
            (Operand::Value(_), _) => true,
            (Operand::Word(word), Form::AnyWord) => is_small(word),
            (Operand::Word(word), Form::FixnumFirst) => is_small(word),
            (Operand::Word(word), Form::Fixnum) => {
                index > 0 && is_small(word) && word.as_fixnum().is_some()
            }
            (Operand::Word(word), _) => index > 0 && is_small(word),
            (Operand::Data(_) | Operand::Float(_), Form::Memory) => index > 0,
            (Operand::Data(_) | Operand::Float(_), _) => false,
        };
        if !encodes {
            let result = function.add_value(match operand {
                Operand::Float(_) => Representation::Float,
                _ => Representation::Tagged,
            });
            function[id].instructions.push(Instruction::new(
                result,
                Operation::Move,
                &[*operand],
                place,
            ));
            *operand = result.into();
        }
    }
}
