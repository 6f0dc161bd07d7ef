//! The frame that keeps all registers while Scheme code runs on top of a poll or a failed check.
//!
//! It has one site, whatever was live. Each general register has two slots: one that the collector
//! updates, and one that it ignores. The register is in one of them and the other is zero, so the
//! routine that is returned to restores it as their union.

use schorl_abi::convention::{ALLOCATION, Register};
use schorl_abi::{Site, SlotSet, Word};

use super::Frame;
use crate::machine::Machine;
use crate::x64::{self, PRESERVED_FLOATS, RegisterSet};

/// All but the context and the allocation pointer, which come last.
const GENERAL: u32 = ALLOCATION.0 as u32 - 1;
pub const FIRST_RAW: u32 = GENERAL;
pub const FIRST_FLOAT: u32 = 2 * GENERAL;
pub const SLOTS: u32 = FIRST_FLOAT + PRESERVED_FLOATS as u32;

/// The frame's site, given one that is empty.
pub fn site(empty: &Site) -> Site {
    let mut live_slots = SlotSet::default();
    (0..GENERAL).for_each(|slot| live_slots.insert(slot));
    Site {
        frame_slots: SLOTS,
        live_slots,
        ..empty.clone()
    }
}

/// # Safety
///
/// Code must be stopped in a routine, with values in the registers that are said to be live.
pub unsafe fn push(machine: &Machine, live: RegisterSet) {
    let processor = &machine.processor;
    let mut frame = [Word(0); 1 + SLOTS as usize];
    let [return_address, slots @ ..] = &mut frame;
    *return_address = Word(x64::restore_address() as u64);
    for number in 0..GENERAL {
        let is_live = live.0 & 1 << number != 0;
        let slot = if is_live { number } else { FIRST_RAW + number };
        slots[slot as usize] = processor.get(Register(number as u8));
    }
    for (number, slot) in slots[FIRST_FLOAT as usize..].iter_mut().enumerate() {
        *slot = Word(processor.float(number).to_bits());
    }
    let start = processor.stack_pointer() - size_of_val(&frame);
    // SAFETY: the stack has slack far beyond its limit.
    unsafe { (start as *mut [Word; 1 + SLOTS as usize]).write(frame) };
    processor.set_stack_pointer(start);
}

/// A frame that [`push`] made.
#[derive(Clone, Copy)]
pub struct Registers(*mut Word);

impl Registers {
    pub fn of(frame: Frame) -> Option<Registers> {
        (frame.return_address == x64::restore_address()).then(|| Registers(frame.slot(0)))
    }

    /// Where a register that was live is.
    pub fn general(self, register: Register) -> *mut Word {
        self.0.wrapping_add(register.0.into())
    }

    pub fn float(self, number: u8) -> *mut Word {
        self.0.wrapping_add(FIRST_FLOAT as usize + number as usize)
    }
}
