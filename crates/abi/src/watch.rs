//! The counters by which running code asks to be recompiled.

use std::ops::Add;

use serde::{Deserialize, Serialize};

use crate::Location;

/// Of loaded code, or of its data. Only recompiled code refers to one, and that is never stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Address(pub u64);

impl Add<u32> for Address {
    type Output = Address;

    fn add(self, offset: u32) -> Address {
        Address(self.0 + u64::from(offset))
    }
}

/// Code that takes one from a counter, and calls [`Routine::Hot`](crate::context::Routine::Hot) if
/// that is then negative.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Watch {
    /// The offset of that code.
    pub start: u32,
    pub counter: u32,
    pub event: Event,
    /// For a loop, all that is live at its head.
    pub operands: Vec<Held>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Event {
    /// A call. The arguments are where a known caller puts them, and there is no frame yet.
    Entry,
    /// A turn of this one of the function's loops. Its counter is the next but so many after that
    /// of the entry.
    Loop(u32),
    /// A wrong guess in code that came from this function.
    Miss(Address),
    /// The same, for code that was guessed never to run.
    Surprise(Address),
}

/// Where a running loop has a value, which may be the bare bits of a flonum.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Held {
    Value(Location),
    FloatRegister(u8),
    FloatSlot(u32),
    Float(u64),
}
