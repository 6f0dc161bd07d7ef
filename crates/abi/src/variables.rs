//! Where the variables of a procedure are while it waits at a site, for the debugger.
//!
//! No names are stored. A variable is known by the place of a reference to it, whose text is its
//! name, and whose inlining tells which procedure it belongs to.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::Place;
use crate::convention::Register;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Variables {
    /// For each value that has a residence, the variables that it gives.
    pub mentions: Vec<Vec<Mention>>,
    pub residences: Vec<Residence>,
}

/// A reference to a variable. One that the compiler made up has a text that is no identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mention {
    pub place: Place,
    /// Set if the value is a closure that holds the variable, this far from its tagged pointer.
    pub field: Option<i32>,
    /// Whether the variable is assigned, so that what is found is its box.
    pub is_boxed: bool,
}

/// A value stays in one home over a run of sites.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Residence {
    /// An index into [`Variables::mentions`].
    pub value: u32,
    pub home: Home,
    /// Counted from the procedure's first site.
    pub sites: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Home {
    /// Unless the site says that it is live, it holds the value only until the next collection.
    Register(Register),
    /// One of the site's live slots.
    Slot(u32),
    /// The bare bits of a flonum.
    FloatRegister(u8),
    FloatSlot(u32),
}
