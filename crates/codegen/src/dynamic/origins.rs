//! Follows a value back to where it came from, to find the procedure that a call reaches.

use rustc_hash::FxHashMap;
use schorl_abi::{Address, Link, Word};
use schorl_optimize::Representation as Captures;

use super::{Compiler, Part};
use crate::graph::*;

#[derive(Default)]
pub(super) struct Origins {
    pub replacements: Replacements,
    /// The field that each load reads, and the object that has it.
    loads: FxHashMap<Value, (Field, Option<Operand>)>,
    /// The variables of each closure that is made here.
    captured: FxHashMap<Value, Operands>,
    codes: FxHashMap<Value, Address>,
}

impl Origins {
    pub fn scan(&mut self, block: &Block) {
        for instruction in &block.instructions {
            match (&instruction.operation, instruction.result) {
                (
                    &Operation::Load(
                        field @ (Field::Captured { .. }
                        | Field::Length(_)
                        | Field::Box
                        | Field::Static(_)),
                    ),
                    Some(result),
                ) => {
                    let object = instruction.operands.first().copied();
                    self.loads.insert(result, (field, object));
                }
                (&Operation::Allocate(Shape::Captured(layout, code)), Some(result)) => {
                    self.captured.insert(result, instruction.operands.clone());
                    if let (Captures::Closure, Code::Linked(code)) = (layout.representation, code) {
                        self.set_code(result, code);
                    }
                }
                _ => {}
            }
        }
    }

    pub fn set_code(&mut self, closure: Value, code: Address) {
        self.codes.insert(closure, code);
    }

    /// The constant or the earliest value that the operand is the same as.
    pub fn resolve(&mut self, compiler: &mut Compiler, operand: Operand) -> Operand {
        let operand = self.replacements.resolve(operand);
        let Some(value) = operand.as_value() else {
            return operand;
        };
        let (part, holder) = match self.loads.get(&value) {
            Some(&(Field::Captured { index, .. }, Some(holder))) => (Part::Captured(index), holder),
            Some(&(Field::Length(_), Some(holder))) => (Part::Length, holder),
            _ => return operand,
        };
        let holder = self.resolve(compiler, holder);
        let made = holder.as_value().and_then(|it| self.captured.get(&it));
        let same = match (compiler.object(holder), made, part) {
            (Some(object), ..) => {
                (compiler.world.part(object, part)).map(|it| compiler.constant(it))
            }
            (_, Some(fields), Part::Captured(index)) => Some(fields[index as usize]),
            _ => None,
        };
        match same.filter(|it| *it != Operand::Word(Word::UNBOUND)) {
            Some(same) => {
                let same = self.resolve(compiler, same);
                self.replacements.insert(value, same);
                same
            }
            None => operand,
        }
    }

    /// The code of a resolved operand that is certainly a closure.
    pub fn code(&self, compiler: &Compiler, operand: Operand) -> Option<Address> {
        match operand {
            Operand::Value(value) => self.codes.get(&value).copied(),
            _ => compiler.world.code(compiler.object(operand)?),
        }
    }

    /// If a resolved operand is read from a global or a top-level variable, what that holds now.
    pub fn current_value(&mut self, compiler: &mut Compiler, operand: Operand) -> Option<Word> {
        match *self.loads.get(&operand.as_value()?)? {
            (Field::Box, Some(cell)) => {
                let cell = self.resolve(compiler, cell);
                compiler.world.part(compiler.object(cell)?, Part::Content)
            }
            (Field::Static(slot), _) => match compiler.module.links.get(slot) {
                Link::VariableAt(address) => Some(compiler.world.slot(*address)),
                _ => None,
            },
            _ => None,
        }
    }

    /// Puts what has been found out into the graph.
    pub fn apply(mut self, compiler: &mut Compiler, function: &mut Function) {
        let mut loads: Vec<Value> = self.loads.keys().copied().collect();
        loads.sort_unstable();
        for load in loads {
            self.resolve(compiler, load.into());
        }
        function.substitute(&self.replacements);
    }
}
