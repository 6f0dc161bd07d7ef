//! The format of compiled code. It holds no addresses, so it can be stored and loaded anywhere.

use bytes::Bytes;
use schorl_syntax::Symbol;
use serde::{Deserialize, Serialize};

use crate::convention::Register;
use crate::{Address, Constant, Global, Inlining, Place, Primitive, Type, Watch, Word};

/// A library, a program or an expression as machine code.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct CompiledUnit {
    /// To be loaded at a multiple of [`CODE_ALIGNMENT`](crate::layout::CODE_ALIGNMENT).
    pub code: Vec<u8>,
    /// Where the instructions end, and the flonums and jump tables that they read begin.
    pub text_end: u32,
    /// The offset of the code of a closure with no variables and no parameters that runs the unit.
    pub entry: u32,
    /// The first content of each data slot; see [`DATA_DISTANCE`](crate::layout::DATA_DISTANCE).
    pub links: Vec<Link>,
    /// In order of their offsets.
    pub procedures: Vec<Procedure>,
    /// In order of their offsets.
    pub sites: Vec<Site>,
    pub inlinings: Vec<Inlining>,
    /// For a profile only: each offset where the code of another place starts, in order.
    pub places: Vec<(u32, Place)>,
    /// How many 32-bit counters follow the data slots.
    pub counters: u32,
    /// What the dynamic optimizer starts from.
    pub saved: Bytes,
    /// Only recompiled code has these two. The first are the offsets of the 32-bit distances to
    /// addresses, which are as if the unit were loaded at zero.
    pub relocations: Vec<u32>,
    /// The end of each instruction that calls a function of another unit, and that function.
    pub calls: Vec<(u32, Address)>,
}

/// What the loader puts in a data slot. Every slot holds a value, and is a root while its unit lives.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Link {
    Constant(Constant),
    /// The value of an immutable global, which is defined by then.
    Value(Global),
    /// The box of a global. A new one holds [`Word::UNBOUND`].
    Cell(Global),
    /// A new closure with no variables, for the code at this offset.
    Closure(u32),
    /// [`Word::UNBOUND`]: a top-level variable that the code sets, with the write barrier.
    Variable,
    /// For recompiled code, an object that the dynamic optimizer has just met.
    Object(Word),
    /// For the same, nothing: the code uses this slot of another unit in its place.
    VariableAt(Address),
}

/// The code of one `lambda` or `case-lambda`. It ends where the next one starts.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Procedure {
    pub start: u32,
    pub name: Option<Symbol>,
    pub place: Place,
    /// For each clause, the number of required arguments and whether it takes more.
    pub arities: Vec<(u32, bool)>,
    pub variables: crate::Variables,
}

/// A return address, with what the collector and error reports need to know there.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Site {
    pub offset: u32,
    /// The size of the frame in words, without return addresses.
    pub frame_slots: u32,
    /// The slots that hold live Scheme values. Others may hold anything.
    pub live_slots: SlotSet,
    /// A bit for each register that holds a live Scheme value, across a routine that preserves.
    pub live_registers: u16,
    pub place: Place,
    pub kind: SiteKind,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum SiteKind {
    /// A call of a procedure, or a poll.
    Call,
    /// A call of a native on behalf of this primitive, which an error names.
    Primitive(Primitive),
    Trap(Box<Trap>),
    Watch(Box<Watch>),
}

/// A failed check.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trap {
    pub fault: Fault,
    pub operands: Vec<Location>,
}

/// Why a check failed. Each variant says what its trap's operands are.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Fault {
    /// The value.
    WrongType { who: Primitive, expected: Type },
    /// The vector, string or bytevector, and what was given as an index, which may be no fixnum or
    /// not a multiple of the element's size.
    BadIndex { who: Primitive },
    /// The argument: a byte, a shift count or a scalar value that is not in its range.
    OutOfRange { who: Primitive },
    /// The arguments of a fixnum operation whose result is no fixnum.
    Overflow { who: Primitive },
    /// The dividend.
    DivideByZero { who: Primitive },
    /// The value, the record type that it should have had, and a symbol for who wanted it.
    WrongRecord,
    /// The value that was called.
    NotAProcedure,
    /// None.
    Unbound { name: Symbol },
    /// None. A `letrec` variable was used before its initialization.
    Uninitialized { name: Symbol },
    /// The result of a call: one value, or [`Word::MULTIPLE`] with their number in the context.
    ValueCount { required: u32, more: bool },
    /// The arguments of `$fail`: kind, who, message and the list of irritants.
    Raised,
}

/// Where a trap finds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Location {
    Register(Register),
    Slot(u32),
    Data(u32),
    Immediate(Word),
}

/// A set of frame slots. Nearly all frames are small enough for it to allocate nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SlotSet {
    /// A bit for each of the first 64 slots.
    pub first: u64,
    /// The same for each further 64.
    pub more: Vec<u64>,
}

impl SlotSet {
    pub fn insert(&mut self, slot: u32) {
        let bit = 1 << (slot % u64::BITS);
        match ((slot / u64::BITS) as usize).checked_sub(1) {
            None => self.first |= bit,
            Some(index) => {
                if self.more.len() <= index {
                    self.more.resize(index + 1, 0);
                }
                self.more[index] |= bit;
            }
        }
    }

    pub fn remove(&mut self, slot: u32) {
        let mut words = std::iter::once(&mut self.first).chain(&mut self.more);
        if let Some(word) = words.nth((slot / u64::BITS) as usize) {
            *word &= !(1 << (slot % u64::BITS));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> + '_ {
        let words = std::iter::once(&self.first).chain(&self.more);
        (0..).zip(words).flat_map(|(index, &word): (u32, _)| {
            let nonzero = |bits: u64| (bits != 0).then_some(bits);
            std::iter::successors(nonzero(word), move |bits| nonzero(bits & (bits - 1)))
                .map(move |bits| index * u64::BITS + bits.trailing_zeros())
        })
    }
}
