//! Encodes operations on bare flonums, and the conversions between representations.

use schorl_abi::convention::{ALLOCATION, CONTEXT};
use schorl_abi::layout::{self, Kind, OBJECT_DATA};
use schorl_abi::{Tag, Word, context};

use super::assembler::{Alu, Condition, Label, Rm, Shift, Sse, Width};
use super::emit::Emitter;
use super::registers::{FLOAT_SCRATCH, RAX};
use crate::graph::*;

const BIAS: Rm = Rm::Offset(CONTEXT, context::FLONUM_BIAS);
/// How far a character's payload is from that of a fixnum.
const CHAR_SHIFT: u32 = Word::PAYLOAD_SHIFT - Tag::BITS;

impl Emitter<'_> {
    pub(super) fn float_operand(&mut self, operand: Operand) -> Rm {
        match operand {
            Operand::Float(bits) => self.float_constant(bits),
            _ => self.float_register(operand).into(),
        }
    }

    fn move_float(&mut self, to: FloatRegister, from: FloatRegister) {
        if to != from {
            self.sse(Sse::MOVE, to, from);
        }
    }

    pub(super) fn flonum(&mut self, operator: FlonumOperator, result: Value, operands: &[Operand]) {
        let (result, a) = (
            self.float_register(result),
            self.float_register(operands[0]),
        );
        let (operation, b) = match operator {
            FlonumOperator::SquareRoot => (Sse::SQRT, a.into()),
            FlonumOperator::Absolute => {
                let all_but_sign = self.float_constant(u64::MAX >> 1);
                self.sse(Sse::LOAD, FLOAT_SCRATCH, all_but_sign);
                (Sse::AND, FLOAT_SCRATCH.into())
            }
            FlonumOperator::Add => (Sse::ADD, self.float_operand(operands[1])),
            FlonumOperator::Subtract => (Sse::SUBTRACT, self.float_operand(operands[1])),
            FlonumOperator::Multiply => (Sse::MULTIPLY, self.float_operand(operands[1])),
            FlonumOperator::Divide => (Sse::DIVIDE, self.float_operand(operands[1])),
        };
        let overwrites_b = b == result.into() && a != result;
        if overwrites_b && matches!(operator, FlonumOperator::Add | FlonumOperator::Multiply) {
            return self.sse(operation, result, a);
        }
        let target = if overwrites_b { FLOAT_SCRATCH } else { result };
        self.move_float(target, a);
        self.sse(operation, target, b);
        self.move_float(result, target);
    }

    pub(super) fn convert(&mut self, conversion: Conversion, result: Value, operand: Operand) {
        if conversion == Conversion::FixnumToFlonum {
            let result = self.float_register(result);
            self.untag(RAX, self.register(operand));
            // The conversion keeps part of its target, and would wait for whatever made that.
            self.sse(Sse::XOR, result, result);
            return self.integer_to_float(result, RAX);
        }
        let to = self.register(result);
        match conversion {
            Conversion::Box => self.box_flonum(result, self.float_register(operand)),
            Conversion::FlonumToFixnum => {
                let from = self.float_register(operand);
                self.float_to_integer(to, from);
                self.shift(Shift::Shl, to, Tag::BITS);
            }
            Conversion::FixnumToChar => {
                self.fetch(to, operand);
                self.shift(Shift::Shl, to, CHAR_SHIFT);
                self.alu_constant(Alu::Or, Width::Word, to, Word::CHAR_BYTE.into());
            }
            Conversion::CharToFixnum | Conversion::Address | Conversion::FixnumToFlonum => {
                self.fetch(to, operand);
                if conversion == Conversion::CharToFixnum {
                    self.shift(Shift::Shr, to, CHAR_SHIFT);
                }
                self.alu_constant(Alu::And, Width::Word, to, !(Tag::MASK as i32));
            }
        }
    }

    fn box_flonum(&mut self, result: Value, from: FloatRegister) {
        let (to, resume) = (self.register(result), self.label());
        let in_heap = self.cold(move |emitter| {
            let header = layout::header(Kind::Flonum, 0) as i32;
            emitter.store_constant(Rm::Offset(ALLOCATION, 0), header);
            emitter.sse(Sse::STORE, from, Rm::Offset(ALLOCATION, layout::WORD_BYTES));
            emitter.take_object(to, Tag::Object, layout::MINIMUM_WORDS);
            emitter.at.live.registers |= 1 << to.0;
            emitter.poll(Limit::Heap);
            emitter.jump(resume);
        });
        self.float_to_bits(to, from);
        self.alu(Alu::Add, Width::Word, to, BIAS);
        self.shift(Shift::Rol, to, Word::FLONUM_ROTATION);
        self.test_tag(to, Tag::Flonum);
        self.jump_if(Condition::NOT_EQUAL, in_heap);
        self.bind(resume);
    }

    /// Goes to `no_flonum` with any other value. Without that label, there is none.
    pub(super) fn unbox(&mut self, no_flonum: Option<Label>, result: Value, operand: Operand) {
        let (to, from, resume) = (
            self.float_register(result),
            self.register(operand),
            self.label(),
        );
        let in_heap = self.cold(move |emitter| {
            if let Some(no_flonum) = no_flonum {
                emitter.test_tag(from, Tag::Object);
                emitter.jump_if(Condition::NOT_EQUAL, no_flonum);
                emitter.compare_kind(from, Kind::Flonum);
                emitter.jump_if(Condition::NOT_EQUAL, no_flonum);
            }
            emitter.sse(Sse::LOAD, to, Rm::Offset(from, OBJECT_DATA));
            emitter.jump(resume);
        });
        self.test_tag(from, Tag::Flonum);
        self.jump_if(Condition::NOT_EQUAL, in_heap);
        self.load(RAX, from);
        self.shift(Shift::Ror, RAX, Word::FLONUM_ROTATION);
        self.alu(Alu::Sub, Width::Word, RAX, BIAS);
        self.bits_to_float(to, RAX);
        self.bind(resume);
    }
}
