//! Encodes tests as jumps.

use schorl_abi::convention::{CONTEXT, Register};
use schorl_abi::layout::{self, Kind, WORD_BYTES, record_type};
use schorl_abi::{Fault, Inline, Native, Primitive, Tag, Type, Word, context};

use super::assembler::{Alu, Condition, Label, Rm, Shift, Sse, Width};
use super::emit::Emitter;
use super::registers::{RAX, RCX};
use crate::graph::*;

/// Where a test goes, and which label comes right after its code.
#[derive(Clone, Copy)]
struct Targets {
    yes: Label,
    no: Label,
    next: Option<Label>,
}

impl Emitter<'_> {
    pub(super) fn guard(
        &mut self,
        test: Test,
        expected: bool,
        fault: &Fault,
        operands: &[Operand],
    ) {
        let (tested, reported) = operands.split_at(test.arity());
        let (resume, trap) = (self.label(), self.cold_trap(fault.clone(), reported));
        let (yes, no) = if expected {
            (resume, trap)
        } else {
            (trap, resume)
        };
        if let Test::Instance(hints) = test {
            self.instance_guard(hints, tested[0], tested[1], yes, no);
        } else {
            self.branch(test, tested, yes, no, Some(resume));
        }
        self.bind(resume);
    }

    pub(super) fn branch(
        &mut self,
        test: Test,
        operands: &[Operand],
        yes: Label,
        no: Label,
        next: Option<Label>,
    ) {
        let targets = Targets { yes, no, next };
        let condition = match test {
            Test::Type { wanted, known } => {
                return self.type_test(self.register(operands[0]), wanted, known, targets);
            }
            Test::Same => self.compare(Comparison::Equal, operands),
            Test::Eqv => self.eqv(operands[0], operands[1], targets),
            Test::Compare(comparison) => self.compare(comparison, operands),
            Test::Flonum(comparison) => self.compare_flonums(comparison, operands, no),
            Test::Number {
                comparison,
                who,
                unknown,
            } => {
                let native = match comparison {
                    Comparison::Equal => Native::Equal,
                    Comparison::Less => Native::Less,
                    Comparison::LessOrEqual => Native::LessOrEqual,
                };
                let (a, b) = (operands[0], operands[1]);
                let slow = self.cold(move |emitter| emitter.slow_test(native, who, a, b, targets));
                self.require_fixnums(unknown, operands, slow);
                self.compare(comparison, operands)
            }
            Test::Range { min, max } => self.range(self.register(operands[0]), min, max),
            Test::Index(sequence) => {
                self.index(sequence, self.register(operands[0]), operands[1], no)
            }
            Test::Instance(hints) => {
                self.exact_instance(hints, operands[0], operands[1], no);
                self.jump_if(Condition::EQUAL, yes);
                self.derived_instance(hints, operands[1], no)
            }
            Test::Code(address) => {
                let code = Rm::Offset(self.register(operands[0]), layout::CLOSURE_CODE);
                self.lea(Width::Word, RAX, Rm::Linked(address));
                self.alu(Alu::Cmp, Width::Word, RAX, code);
                Condition::EQUAL
            }
            Test::Young => {
                self.compare_age(self.register(operands[0]));
                Condition::BELOW
            }
            Test::ValueCount { required, more } => {
                let count = Rm::Offset(CONTEXT, context::VALUE_COUNT);
                self.alu_constant(Alu::Cmp, Width::Word, count, required as i32);
                if more {
                    Condition::ABOVE_OR_EQUAL
                } else {
                    Condition::EQUAL
                }
            }
        };
        self.decide(condition, targets);
    }

    fn decide(&mut self, condition: Condition, Targets { yes, no, next }: Targets) {
        if next == Some(yes) {
            return self.jump_if(condition.negate(), no);
        }
        self.jump_if(condition, yes);
        self.go_to(no, next);
    }

    fn slow_test(
        &mut self,
        native: Native,
        who: Primitive,
        a: Operand,
        b: Operand,
        targets: Targets,
    ) {
        self.call_slow_path(native, who, a, b);
        self.alu_constant(Alu::Cmp, Width::Single, RAX, Word::FALSE.0 as i32);
        self.decide(
            Condition::NOT_EQUAL,
            Targets {
                next: None,
                ..targets
            },
        );
    }

    fn compare(&mut self, comparison: Comparison, operands: &[Operand]) -> Condition {
        let reversed = operands[0].as_value().is_none();
        let (a, b) = if reversed {
            (operands[1], operands[0])
        } else {
            (operands[0], operands[1])
        };
        self.alu_operand(Alu::Cmp, self.register(a), b);
        match (comparison, reversed) {
            (Comparison::Equal, _) => Condition::EQUAL,
            (Comparison::Less, false) => Condition::LESS,
            (Comparison::Less, true) => Condition::GREATER,
            (Comparison::LessOrEqual, false) => Condition::LESS_OR_EQUAL,
            (Comparison::LessOrEqual, true) => Condition::GREATER_OR_EQUAL,
        }
    }

    /// A NaN compares as below and equal at once, with the parity flag set.
    fn compare_flonums(
        &mut self,
        comparison: Comparison,
        operands: &[Operand],
        no: Label,
    ) -> Condition {
        let (a, b) = (
            self.float_register(operands[0]),
            self.float_operand(operands[1]),
        );
        if let (Rm::Register(b), false) = (b, comparison == Comparison::Equal) {
            self.sse(Sse::COMPARE, FloatRegister(b), a);
            return if comparison == Comparison::Less {
                Condition::ABOVE
            } else {
                Condition::ABOVE_OR_EQUAL
            };
        }
        self.sse(Sse::COMPARE, a, b);
        self.jump_if(Condition::PARITY, no);
        match comparison {
            Comparison::Equal => Condition::EQUAL,
            Comparison::Less => Condition::BELOW,
            Comparison::LessOrEqual => Condition::BELOW_OR_EQUAL,
        }
    }

    /// Values that are not the same word can be `eqv?` only if both have one of two adjacent tags.
    fn eqv(&mut self, a: Operand, b: Operand, targets: Targets) -> Condition {
        const _: () = assert!(Tag::Object as u8 + 1 == Tag::Flonum as u8);
        let may_be_number = |emitter: &mut Emitter, register: Register| {
            emitter.lea(
                Width::Single,
                RAX,
                Rm::Offset(register, -(Tag::Object as i32)),
            );
            emitter.test_bits(RAX, Tag::MASK as u8 & !1);
        };
        let slow = self.cold(move |emitter| {
            emitter.fetch(RCX, b);
            may_be_number(emitter, RCX);
            emitter.jump_if(Condition::NOT_EQUAL, targets.no);
            emitter.slow_test(Native::Eqv, Inline::Eqv.into(), a, b, targets);
        });
        let (register, ordinary) = (self.register(a), self.label());
        may_be_number(self, register);
        self.jump_if(Condition::NOT_EQUAL, ordinary);
        self.alu_operand(Alu::Cmp, register, b);
        self.jump_if(Condition::NOT_EQUAL, slow);
        self.bind(ordinary);
        self.alu_operand(Alu::Cmp, register, b);
        Condition::EQUAL
    }

    fn range(&mut self, value: Register, min: i64, max: i64) -> Condition {
        let mut offset = value;
        if min != 0 {
            offset = RAX;
            self.fetch(RAX, Operand::fixnum(-min));
            self.alu(Alu::Add, Width::Word, RAX, value);
        }
        match i32::try_from((max - min) << Tag::BITS) {
            Ok(span) => self.alu_constant(Alu::Cmp, Width::Word, offset, span),
            Err(_) => {
                self.fetch(RCX, Operand::fixnum(max - min));
                self.alu(Alu::Cmp, Width::Word, offset, RCX);
            }
        }
        Condition::BELOW_OR_EQUAL
    }

    /// Compares without sign, so that a negative index is too large.
    fn index(
        &mut self,
        sequence: Sequence,
        object: Register,
        index: Operand,
        no: Label,
    ) -> Condition {
        let mut length = Rm::Offset(object, layout::VECTOR_LENGTH);
        if sequence != Sequence::Vector {
            length = RAX.into();
            self.load(RAX, Rm::Offset(object, layout::OBJECT_HEADER));
            self.shift(Shift::Shr, RAX, layout::HEADER_LENGTH_SHIFT);
        }
        if let Sequence::Bytevector(element) = sequence
            && element.bytes() > 1
        {
            let misalignment = (element.bytes() - 1) << Tag::BITS;
            self.fetch(RCX, index);
            self.test_bits(RCX, misalignment);
            self.jump_if(Condition::NOT_EQUAL, no);
            self.alu_constant(Alu::And, Width::Word, RAX, !i32::from(misalignment));
        }
        if let Operand::Word(word) = index {
            self.alu_constant(Alu::Cmp, Width::Word, length, word.0 as i32);
            return Condition::ABOVE;
        }
        let index = self.register(index);
        self.alu(Alu::Cmp, Width::Word, index, length);
        Condition::BELOW
    }

    fn instance_guard(
        &mut self,
        hints: Hints,
        object: Operand,
        record_type: Operand,
        yes: Label,
        no: Label,
    ) {
        let derived = self.cold(move |emitter| {
            let condition = emitter.derived_instance(hints, record_type, no);
            emitter.decide(
                condition,
                Targets {
                    yes,
                    no,
                    next: None,
                },
            );
        });
        self.exact_instance(hints, object, record_type, no);
        self.jump_if(Condition::NOT_EQUAL, derived);
    }

    /// Compares the type of a record, which it leaves in `rax`.
    fn exact_instance(
        &mut self,
        hints: Hints,
        object: Operand,
        record_type: Operand,
        no_record: Label,
    ) {
        let object = self.register(object);
        if !hints.is_record {
            self.test_tag(object, Tag::Record);
            self.jump_if(Condition::NOT_EQUAL, no_record);
        }
        self.load(RAX, Rm::Offset(object, layout::RECORD_TYPE));
        self.alu_operand(Alu::Cmp, RAX, record_type);
    }

    /// Looks for a type among the ancestors of the one in `rax`, where it can be at one index only.
    fn derived_instance(&mut self, hints: Hints, wanted: Operand, no: Label) -> Condition {
        let field = |record, index: usize| {
            Rm::Offset(record, layout::RECORD_FIELDS + index as i32 * WORD_BYTES)
        };
        let own_depth = field(RAX, record_type::DEPTH);
        let ancestor = match hints.depth.map(|depth| i32::from(depth) * WORD_BYTES) {
            Some(depth) => {
                self.alu_constant(Alu::Cmp, Width::Word, own_depth, depth);
                self.jump_if(Condition::LESS_OR_EQUAL, no);
                Rm::Offset(RAX, layout::VECTOR_ELEMENTS + depth)
            }
            None => {
                self.fetch(RCX, wanted);
                self.load(RCX, field(RCX, record_type::DEPTH));
                self.alu(Alu::Cmp, Width::Word, RCX, own_depth);
                self.jump_if(Condition::GREATER_OR_EQUAL, no);
                Rm::Indexed(RAX, RCX, 0, layout::VECTOR_ELEMENTS)
            }
        };
        self.load(RAX, field(RAX, record_type::ANCESTORS));
        self.load(RAX, ancestor);
        self.alu_operand(Alu::Cmp, RAX, wanted);
        Condition::EQUAL
    }

    /// Sets "equal" if the value has the tag. Uses `rax`.
    pub(super) fn test_tag(&mut self, value: Register, tag: Tag) {
        if tag == Tag::Fixnum {
            return self.test_bits(value, Tag::MASK as u8);
        }
        self.lea(Width::Single, RAX, Rm::Offset(value, -(tag as i32)));
        self.test_bits(RAX, Tag::MASK as u8);
    }

    pub(super) fn compare_kind(&mut self, object: Register, kind: Kind) {
        self.alu_constant(
            Alu::Cmp,
            Width::Byte,
            Rm::Offset(object, layout::OBJECT_HEADER),
            kind as i32,
        );
    }

    fn type_test(&mut self, value: Register, wanted: Type, known: Type, targets: Targets) {
        let (inside, outside) = (wanted & known, !wanted & known);
        let is_cheaper = |a: Type, b: Type| {
            !a.overlaps(Type::OTHER) && a.members().count() < b.members().count()
        };
        let (ty, targets) = if inside.overlaps(Type::OTHER) || is_cheaper(outside, inside) {
            (
                outside,
                Targets {
                    yes: targets.no,
                    no: targets.yes,
                    ..targets
                },
            )
        } else {
            (inside, targets)
        };
        // Each test but the last jumps if it succeeds. Objects come last, behind one test of the tag.
        let mut pending = false;
        let mut start_test = |emitter: &mut Self| {
            if std::mem::replace(&mut pending, true) {
                emitter.jump_if(Condition::EQUAL, targets.yes);
            }
        };
        for member in ty
            .members()
            .filter(|member| *member == Type::FLONUM || kind(*member).is_none())
        {
            start_test(self);
            match (member, member.sole_value()) {
                (_, Some(word)) => self.alu_operand(Alu::Cmp, value, Operand::Word(word)),
                (Type::CHAR, _) => {
                    self.alu_constant(Alu::Cmp, Width::Byte, value, Word::CHAR_BYTE.into())
                }
                (Type::SYMBOL, _) => {
                    self.alu_constant(Alu::Cmp, Width::Byte, value, Word::SYMBOL_BYTE.into())
                }
                _ => self.test_tag(value, tag(member)),
            }
        }
        for (index, kind) in ty.members().filter_map(kind).enumerate() {
            start_test(self);
            if index == 0 {
                self.test_tag(value, Tag::Object);
                self.jump_if(Condition::NOT_EQUAL, targets.no);
            }
            self.compare_kind(value, kind);
        }
        if pending {
            self.decide(Condition::EQUAL, targets);
        } else {
            self.go_to(targets.no, targets.next);
        }
    }

    /// Jumps through a table of distances from its own start.
    pub(super) fn switch(
        &mut self,
        fixnum: Operand,
        first: i64,
        entries: Vec<Label>,
        otherwise: Label,
    ) {
        const ENTRY_SHIFT: u8 = size_of::<i32>().ilog2() as u8;
        self.untag(RAX, self.register(fixnum));
        self.alu_constant(Alu::Sub, Width::Word, RAX, first as i32);
        self.alu_constant(Alu::Cmp, Width::Word, RAX, entries.len() as i32);
        self.jump_if(Condition::ABOVE_OR_EQUAL, otherwise);
        let table = self.jump_table(entries);
        self.lea(Width::Word, RCX, Rm::Code(table));
        self.load_narrow(
            RAX,
            Rm::Indexed(RCX, RAX, ENTRY_SHIFT, 0),
            Width::Single,
            true,
        );
        self.alu(Alu::Add, Width::Word, RAX, RCX);
        self.jump_indirect(RAX.into());
    }
}

fn tag(ty: Type) -> Tag {
    match ty {
        Type::FIXNUM => Tag::Fixnum,
        Type::FLONUM => Tag::Flonum,
        Type::PAIR => Tag::Pair,
        Type::VECTOR => Tag::Vector,
        Type::PROCEDURE => Tag::Closure,
        Type::RECORD => Tag::Record,
        _ => unreachable!("{ty} has no tag of its own"),
    }
}

fn kind(ty: Type) -> Option<Kind> {
    Some(match ty {
        Type::FLONUM => Kind::Flonum,
        Type::BIGNUM => Kind::Bignum,
        Type::RATIO => Kind::Ratio,
        Type::COMPLEX => Kind::Complex,
        Type::STRING => Kind::String,
        Type::BYTEVECTOR => Kind::Bytevector,
        Type::BOX => Kind::Box,
        Type::FXVECTOR => Kind::Fxvector,
        _ => return None,
    })
}
