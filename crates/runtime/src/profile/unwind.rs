//! Finds the return addresses in a snapshot of code that was stopped at any instruction.
//!
//! Sites give the sizes of frames only at calls. Elsewhere a procedure either has no frame yet or
//! has the whole of it, and a routine has pushed a few words. So there are a few places to try for
//! the newest return address, and the right one starts a chain of frames that fills the stack.

use std::iter;

use schorl_abi::Word;

use super::timer::Snapshot;
use crate::code::Units;
use crate::heap::object::{self, WORD};
use crate::machine::Machine;
use crate::stack::{self, Walk};
use crate::{Frames, Value};

const MOST_PUSHED_BY_ROUTINES: usize = 3;

/// Newest first. They end early if the stack has changed too much since the snapshot.
///
/// # Safety
///
/// Code must be stopped, with no collection since the snapshot was taken or while this is used.
pub unsafe fn return_addresses<'a>(
    machine: &'a Machine,
    units: &'a Units,
    snapshot: &'a Snapshot,
) -> impl Iterator<Item = usize> + 'a {
    let base = machine.stack.base();
    let chain = |words: usize| Chain {
        units,
        snapshot,
        next: (snapshot.stack_pointer + words * WORD).min(base),
        base,
        last: None,
    };
    let sizes = match units.unit_at(snapshot.program_counter) {
        Some(unit) => unit.frame_sizes_near(snapshot.program_counter),
        None => (1..=MOST_PUSHED_BY_ROUTINES).collect(),
    };
    let fits = |words: &usize| snapshot.stack_pointer + words * WORD <= base;
    let chains = iter::once(0).chain(sizes.into_iter().filter(fits));
    let on_stack = chains.map(chain).find(|chain| chain.clone().holds());
    // SAFETY: the caller's promise.
    let older = on_stack
        .as_ref()
        .map(|_| unsafe { in_heap(units, snapshot.link) });
    (on_stack.into_iter().flatten()).chain(older.into_iter().flatten())
}

/// The return addresses in a chain of frames objects.
///
/// # Safety
///
/// `link` must be a value, and nothing may move while this is used.
pub unsafe fn in_heap(units: &Units, link: Word) -> impl Iterator<Item = usize> + '_ {
    // SAFETY: the caller's promise.
    let frames = unsafe { Value::from_word(link) }.get::<Frames>();
    frames
        .into_iter()
        .flat_map(stack::pieces)
        .flat_map(|piece| {
            let start = object::start(Value::from(piece).word());
            // SAFETY: it is a frames object.
            unsafe { Walk::of_object(start, units) }.map(|frame| frame.return_address)
        })
}

/// Like [`Walk`], but trusts nothing that it reads.
#[derive(Clone)]
struct Chain<'a> {
    units: &'a Units,
    snapshot: &'a Snapshot,
    next: usize,
    base: usize,
    /// A return address and the size of its frame, which a recursion repeats.
    last: Option<(usize, u32)>,
}

impl Chain<'_> {
    fn in_snapshot(&self) -> Option<usize> {
        let index = self.next.checked_sub(self.snapshot.stack_pointer)? / WORD;
        self.snapshot.words().get(index).copied()
    }

    /// Whether it reaches the base of the stack, or the end of the snapshot.
    fn holds(mut self) -> bool {
        while self.next < self.base && self.in_snapshot().is_some() {
            if self.next().is_none() {
                return false;
            }
        }
        self.next <= self.base
    }
}

impl Iterator for Chain<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        if self.next >= self.base {
            return None;
        }
        // SAFETY: the address is within the stack, all of which can be read.
        let in_place = || unsafe { *(self.next as *const usize) };
        let address = self.in_snapshot().unwrap_or_else(in_place);
        let slots = match self.last {
            Some((last, slots)) if last == address => slots,
            _ => self.units.find_site(address)?.frame_slots,
        };
        self.last = Some((address, slots));
        self.next += (1 + slots as usize) * WORD;
        Some(address)
    }
}
