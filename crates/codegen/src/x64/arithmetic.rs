//! Encodes arithmetic on fixnums, with everything else on a cold path that keeps all registers.
//!
//! A fixnum is its value times eight, so sums, remainders and bitwise operations need no shift.

use schorl_abi::convention::{CONTEXT, Register};
use schorl_abi::{Fault, Native, Tag, context};

use super::assembler::{Alu, Condition, Label, Rm, Shift, Width};
use super::emit::Emitter;
use super::registers::{RAX, RCX, RDX};
use crate::graph::*;

const FIXNUM_BITS: i32 = !(Tag::MASK as i32);

/// The operands of one instruction, and where it goes if it fails. They are intact there.
#[derive(Clone, Copy)]
struct Binary {
    result: Register,
    a: Register,
    b: Operand,
    failed: Option<Label>,
}

impl Emitter<'_> {
    /// Goes to `no_fixnum`, if there is one, with any other result. Only the cold path has to look.
    pub(super) fn arithmetic(
        &mut self,
        arithmetic: Arithmetic,
        result: Value,
        operands: &[Operand],
        no_fixnum: Option<Label>,
    ) {
        let Arithmetic {
            operator,
            who,
            unknown,
            failure,
        } = arithmetic;
        let (result, left, right) = (self.register(result), operands[0], operands[1]);
        let resume = self.label();
        let slow = arithmetic.may_call_runtime().then(|| {
            self.cold(move |emitter| {
                emitter.call_slow_path(native(operator), who, left, right);
                emitter.load(result, RAX);
                if let Some(no_fixnum) = no_fixnum {
                    emitter.test_tag(result, Tag::Fixnum);
                    emitter.jump_if(Condition::NOT_EQUAL, no_fixnum);
                }
                emitter.jump(resume);
            })
        });
        if let Some(slow) = slow {
            self.require_fixnums(unknown, operands, slow);
        }
        let failed = match failure {
            Failure::Impossible | Failure::Wraps => None,
            Failure::Traps => Some(self.cold_trap(Fault::Overflow { who }, operands)),
            Failure::CallsRuntime => slow,
        };
        let swap =
            operator.commutes() && right.as_value().is_some_and(|b| self.register(b) == result);
        let (a, b) = if swap {
            (result, left)
        } else {
            (self.register(left), right)
        };
        let binary = Binary {
            result,
            a,
            b,
            failed,
        };
        match operator {
            Operator::Add => self.add(Alu::Add, binary),
            Operator::Subtract => self.add(Alu::Sub, binary),
            Operator::Multiply => self.multiply_fixnums(binary),
            Operator::And => self.bitwise(Alu::And, binary),
            Operator::Or => self.bitwise(Alu::Or, binary),
            Operator::Xor => self.bitwise(Alu::Xor, binary),
            Operator::ShiftLeft => self.shift_left(binary),
            Operator::ShiftRight => self.shift_right(binary),
            _ => self.division(operator, binary),
        }
        self.bind(resume);
    }

    pub(super) fn require_fixnums(
        &mut self,
        unknown: [bool; 2],
        operands: &[Operand],
        otherwise: Label,
    ) {
        let mut tested = (operands.iter().zip(unknown))
            .filter_map(|(operand, unknown)| operand.as_value().filter(|_| unknown))
            .map(|value| self.register(value));
        match (tested.next(), tested.next()) {
            (None, _) => return,
            (Some(a), Some(b)) if a != b => {
                self.load_narrow(RAX, a, Width::Single, false);
                self.alu(Alu::Or, Width::Single, RAX, b);
                self.test_bits(RAX, Tag::MASK as u8);
            }
            (Some(only), _) => self.test_bits(only, Tag::MASK as u8),
        }
        self.jump_if(Condition::NOT_EQUAL, otherwise);
    }

    fn on_overflow(&mut self, failed: Option<Label>) {
        if let Some(failed) = failed {
            self.jump_if(Condition::OVERFLOW, failed);
        }
    }

    fn add(
        &mut self,
        operation: Alu,
        Binary {
            result,
            a,
            b,
            failed,
        }: Binary,
    ) {
        let other = b.as_value().map(|b| self.register(b));
        let sum = match (operation, b) {
            (Alu::Add, Operand::Word(word)) => Some(Rm::Offset(a, word.0 as i32)),
            (Alu::Sub, Operand::Word(word)) => Some(Rm::Offset(a, -(word.0 as i32))),
            (Alu::Add, _) => other.map(|other| Rm::Indexed(a, other, 0, 0)),
            _ => None,
        };
        if let (Some(sum), None) = (sum, failed) {
            return self.lea(Width::Word, result, sum);
        }
        let target = if other == Some(result) { RAX } else { result };
        let inverse = if operation == Alu::Add {
            Alu::Sub
        } else {
            Alu::Add
        };
        let failed = match failed {
            Some(failed) if target == a => Some(self.cold(move |emitter| {
                emitter.alu_operand(inverse, a, b);
                emitter.jump(failed);
            })),
            _ => failed,
        };
        self.load(target, a);
        self.alu_operand(operation, target, b);
        self.on_overflow(failed);
        self.load(result, target);
    }

    fn multiply_fixnums(
        &mut self,
        Binary {
            result,
            a,
            b,
            failed,
        }: Binary,
    ) {
        let target = match b.as_fixnum() {
            Some(constant) => {
                let target = if result == a && failed.is_some() {
                    RAX
                } else {
                    result
                };
                self.multiply_constant(target, a, constant as i32);
                target
            }
            None => {
                let b = self.register(b);
                self.untag(RAX, a);
                self.multiply(RAX, b);
                RAX
            }
        };
        self.on_overflow(failed);
        self.load(result, target);
    }

    pub(super) fn untag(&mut self, to: Register, fixnum: Register) {
        self.load(to, fixnum);
        self.shift(Shift::Sar, to, Tag::BITS);
    }

    fn bitwise(&mut self, operation: Alu, Binary { result, a, b, .. }: Binary) {
        self.load(result, a);
        self.alu_operand(operation, result, b);
    }

    /// Shifts `rax` by a constant, or by the count that `load_count` has put in `rcx`.
    fn shift_by(&mut self, shift: Shift, count: Operand) {
        match count.as_fixnum() {
            Some(count) => self.shift(shift, RAX, count as u32),
            None => self.shift_by_rcx(shift, RAX),
        }
    }

    fn load_count(&mut self, count: Operand) {
        if let Operand::Value(count) = count {
            self.untag(RCX, self.register(count));
        }
    }

    fn shift_left(
        &mut self,
        Binary {
            result,
            a,
            b,
            failed,
        }: Binary,
    ) {
        self.load_count(b);
        self.load(RAX, a);
        if let Some(failed) = failed {
            self.shift_by(Shift::Shl, b);
            self.shift_by(Shift::Sar, b);
            self.alu(Alu::Cmp, Width::Word, RAX, a);
            self.jump_if(Condition::NOT_EQUAL, failed);
        }
        self.shift_by(Shift::Shl, b);
        self.load(result, RAX);
    }

    fn shift_right(&mut self, Binary { result, a, b, .. }: Binary) {
        self.load_count(b);
        self.load(RAX, a);
        self.shift_by(Shift::Sar, b);
        self.alu_constant(Alu::And, Width::Word, RAX, FIXNUM_BITS);
        self.load(result, RAX);
    }

    /// Only a positive divisor is handled in line.
    fn division(&mut self, operator: Operator, binary: Binary) {
        let Binary {
            result,
            a,
            b,
            failed,
        } = binary;
        match (b.as_fixnum(), failed) {
            (Some(divisor), _)
                if divisor > 0 && divisor.count_ones() == 1 && operator != Operator::Divide =>
            {
                return self.division_by_shift(operator, binary, divisor.trailing_zeros());
            }
            (Some(1..), _) | (_, None) => self.fetch(RCX, b),
            (_, Some(failed)) => {
                self.fetch(RCX, b);
                self.test_zero(RCX);
                self.jump_if(Condition::LESS_OR_EQUAL, failed);
            }
        }
        let spare = Rm::Offset(CONTEXT, context::SPARE);
        self.load(RAX, a);
        self.store(Width::Word, spare, RDX);
        self.divide(RCX);
        match operator {
            Operator::Remainder => self.load(RAX, RDX),
            Operator::Modulo | Operator::Mod => {
                self.load(RAX, RDX);
                self.shift(Shift::Sar, RDX, u64::BITS - 1);
                self.alu(Alu::And, Width::Word, RDX, RCX);
                self.alu(Alu::Add, Width::Word, RAX, RDX);
            }
            Operator::Div => {
                self.shift(Shift::Sar, RDX, u64::BITS - 1);
                self.alu(Alu::Add, Width::Word, RAX, RDX);
                self.shift(Shift::Shl, RAX, Tag::BITS);
            }
            _ => self.shift(Shift::Shl, RAX, Tag::BITS),
        }
        let inexact = failed.filter(|_| operator == Operator::Divide);
        if inexact.is_some() {
            self.test_zero(RDX);
        }
        self.load(RDX, spare);
        if let Some(inexact) = inexact {
            self.jump_if(Condition::NOT_EQUAL, inexact);
        }
        self.load(result, RAX);
    }

    fn division_by_shift(&mut self, operator: Operator, binary: Binary, bits: u32) {
        let Binary { result, a, .. } = binary;
        let low_bits = Operand::fixnum((1 << bits) - 1);
        let count = Operand::fixnum(bits.into());
        match operator {
            Operator::Modulo | Operator::Mod => self.bitwise(
                Alu::And,
                Binary {
                    b: low_bits,
                    ..binary
                },
            ),
            Operator::Div => self.shift_right(Binary { b: count, ..binary }),
            _ => {
                // Rounds towards zero, by first adding all but one of the divisor to what is negative.
                self.load(RCX, a);
                self.shift(Shift::Sar, RCX, u64::BITS - 1);
                self.alu_operand(Alu::And, RCX, low_bits);
                self.lea(Width::Word, RAX, Rm::Indexed(a, RCX, 0, 0));
                if operator == Operator::Quotient {
                    return self.shift_right(Binary {
                        a: RAX,
                        b: count,
                        ..binary
                    });
                }
                self.alu_operand(Alu::And, RAX, low_bits);
                self.alu(Alu::Sub, Width::Word, RAX, RCX);
                self.load(result, RAX);
            }
        }
    }
}

fn native(operator: Operator) -> Native {
    match operator {
        Operator::Add => Native::Add,
        Operator::Subtract => Native::Subtract,
        Operator::Multiply => Native::Multiply,
        Operator::Divide => Native::Divide,
        Operator::Quotient => Native::Quotient,
        Operator::Remainder => Native::Remainder,
        Operator::Modulo => Native::Modulo,
        Operator::Div => Native::Div,
        Operator::Mod => Native::Mod,
        Operator::And => Native::And,
        Operator::Or => Native::Or,
        Operator::Xor => Native::Xor,
        Operator::ShiftLeft | Operator::ShiftRight => {
            unreachable!("only fixnums are shifted in line")
        }
    }
}
