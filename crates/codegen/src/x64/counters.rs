//! Encodes the counters and the probes of the dynamic optimizer.

use schorl_abi::context::Routine;
use schorl_abi::layout::{CLOSURE_CODE, CODE_ALIGNMENT, Kind};
use schorl_abi::{Event, Held, SiteKind, Tag, Watch};

use super::assembler::{Alu, Condition, Rm, Shift, Width};
use super::emit::{Emitter, routine};
use super::registers::{RAX, RCX};
use crate::graph::*;

const CELL_SHIFT: u8 = size_of::<u32>().ilog2() as u8;
/// Spreads the addresses of procedures over the cells. It is 2^32 over the golden ratio.
const SPREAD: i32 = 0x9e37_79b9_u32 as i32;

impl Emitter<'_> {
    /// Always takes [`COUNT_BYTES`](super::patches::COUNT_BYTES).
    pub(super) fn count(&mut self, counter: u32, event: Event, operands: &[Operand]) {
        let operands = operands.iter().map(|it| self.held(*it)).collect();
        let (start, resume) = (self.here(), self.label());
        let expired = self.cold(move |emitter| {
            emitter.call_indirect(routine(Routine::Hot));
            emitter.unit.watches.push(start);
            emitter.at.named = Default::default();
            emitter.site(SiteKind::Watch(Box::new(Watch {
                start: 0,
                counter,
                event,
                operands,
            })));
            emitter.jump(resume);
        });
        let counter = self.cell(counter);
        self.decrement(counter);
        self.long_jump(Some(Condition::NEGATIVE), expired);
        self.bind(resume);
    }

    fn held(&self, operand: Operand) -> Held {
        let info = operand.as_value().map(|value| self.function[value]);
        match (operand, info.map(|it| (it.representation, it.location))) {
            (Operand::Float(bits), _) => Held::Float(bits),
            (_, Some((Representation::Float, Some(Location::Slot(slot))))) => {
                Held::FloatSlot(slot.0)
            }
            (_, Some((Representation::Float, _))) => {
                Held::FloatRegister(self.float_register(operand).0)
            }
            _ => Held::Value(self.trap_location(operand)),
        }
    }

    fn cell(&self, index: u32) -> Rm {
        Rm::Cell(self.links.counters_offset() + (index << CELL_SHIFT))
    }

    pub(super) fn probe(&mut self, probe: Probe, first: u32, operands: &[Operand]) {
        let first = self.cell(first);
        let chosen = Rm::Indexed(RAX, RCX, CELL_SHIFT, 0);
        match probe {
            Probe::Block => return self.increment(first),
            Probe::Head | Probe::Operand => {
                let (value, tagged) = (self.register(operands[0]), self.label());
                self.load(RCX, value);
                self.alu_constant(Alu::And, Width::Single, RCX, Tag::MASK as i32);
                self.alu_constant(Alu::Cmp, Width::Single, RCX, Tag::Object as i32);
                self.jump_if(Condition::NOT_EQUAL, tagged);
                self.compare_kind(value, Kind::Flonum);
                self.jump_if(Condition::NOT_EQUAL, tagged);
                self.load_constant(RCX, Tag::Flonum as u64);
                self.bind(tagged);
            }
            Probe::Target => {
                let code = Rm::Offset(self.register(operands[0]), CLOSURE_CODE);
                // The distance is the same in every run, wherever the code space is.
                self.lea(Width::Word, RAX, first);
                self.alu(Alu::Sub, Width::Word, RAX, code);
                self.shift(Shift::Shr, RAX, CODE_ALIGNMENT.ilog2());
                self.multiply_constant(RCX, RAX, SPREAD);
                self.shift(Shift::Shr, RCX, u32::BITS - Probe::TARGETS.ilog2());
                self.alu_constant(Alu::And, Width::Single, RCX, Probe::TARGETS as i32 - 1);
                self.lea(Width::Word, RAX, first);
                self.increment(chosen);
                self.lea(Width::Word, RAX, chosen);
                self.load(RCX, code);
                let partner = Rm::Offset(RAX, (Probe::TARGETS << CELL_SHIFT) as i32);
                return self.store(Width::Single, partner, RCX);
            }
        }
        self.lea(Width::Word, RAX, first);
        self.increment(chosen);
    }
}
