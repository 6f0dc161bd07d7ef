//! Sets of run-time types, for the primitive table and for type inference.

use std::fmt;
use std::ops::{BitAnd, BitOr, Not};

use serde::{Deserialize, Serialize};

use crate::{Tag, Word};

/// A union of the disjoint types that a value may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Type(u32);

impl Type {
    pub const FIXNUM: Type = Type(1);
    pub const FLONUM: Type = Type(1 << 1);
    pub const BIGNUM: Type = Type(1 << 2);
    pub const RATIO: Type = Type(1 << 3);
    pub const COMPLEX: Type = Type(1 << 4);
    pub const PAIR: Type = Type(1 << 5);
    pub const NULL: Type = Type(1 << 6);
    pub const FALSE: Type = Type(1 << 7);
    pub const TRUE: Type = Type(1 << 8);
    pub const CHAR: Type = Type(1 << 9);
    pub const SYMBOL: Type = Type(1 << 10);
    pub const STRING: Type = Type(1 << 11);
    pub const VECTOR: Type = Type(1 << 12);
    pub const BYTEVECTOR: Type = Type(1 << 13);
    pub const PROCEDURE: Type = Type(1 << 14);
    pub const RECORD: Type = Type(1 << 15);
    pub const BOX: Type = Type(1 << 16);
    pub const EOF: Type = Type(1 << 17);
    pub const FXVECTOR: Type = Type(1 << 18);
    /// The unspecified value and the runtime's own objects.
    pub const OTHER: Type = Type(1 << 19);

    /// The type of an expression that has no value, since it never returns.
    pub const NONE: Type = Type(0);
    pub const ANY: Type = Type((Self::OTHER.0 << 1) - 1);
    pub const BOOLEAN: Type = Self::FALSE.union(Self::TRUE);
    pub const LIST: Type = Self::PAIR.union(Self::NULL);
    pub const EXACT_INTEGER: Type = Self::FIXNUM.union(Self::BIGNUM);
    /// The types that an integer may have; not every flonum is one.
    pub const INTEGER: Type = Self::EXACT_INTEGER.union(Self::FLONUM);
    pub const REAL: Type = Self::INTEGER.union(Self::RATIO);
    pub const NUMBER: Type = Self::REAL.union(Self::COMPLEX);
    /// Types whose values never point into the heap.
    pub const IMMEDIATE: Type = Self::FIXNUM
        .union(Self::NULL)
        .union(Self::BOOLEAN)
        .union(Self::CHAR)
        .union(Self::SYMBOL)
        .union(Self::EOF);

    pub const fn union(self, other: Type) -> Type {
        Type(self.0 | other.0)
    }

    /// Whether every value of this type is also one of `other`.
    pub const fn within(self, other: Type) -> bool {
        self.0 & !other.0 == 0
    }

    pub const fn overlaps(self, other: Type) -> bool {
        self.0 & other.0 != 0
    }

    /// The disjoint types in this union.
    pub fn members(self) -> impl Iterator<Item = Type> {
        (0..u32::BITS)
            .map(|bit| Type(1 << bit))
            .filter(move |member| member.within(self))
    }

    /// The type of a word that is no pointer.
    pub fn of_immediate(word: Word) -> Type {
        match word {
            Word::FALSE => Self::FALSE,
            Word::TRUE => Self::TRUE,
            Word::NULL => Self::NULL,
            Word::EOF => Self::EOF,
            _ if word.tag() == Tag::Fixnum => Self::FIXNUM,
            _ if word.tag() == Tag::Flonum => Self::FLONUM,
            _ if word.as_char().is_some() => Self::CHAR,
            _ if word.as_symbol().is_some() => Self::SYMBOL,
            _ => Self::OTHER,
        }
    }

    /// The only value of a type that has just one.
    pub fn sole_value(self) -> Option<Word> {
        match self {
            Self::FALSE => Some(Word::FALSE),
            Self::TRUE => Some(Word::TRUE),
            Self::NULL => Some(Word::NULL),
            Self::EOF => Some(Word::EOF),
            _ => None,
        }
    }

    /// The type as an error message names it, after "expected".
    pub fn description(self) -> &'static str {
        match self {
            Self::FIXNUM => "a fixnum",
            Self::FLONUM => "a flonum",
            Self::PAIR => "a pair",
            Self::NULL => "the empty list",
            Self::CHAR => "a character",
            Self::SYMBOL => "a symbol",
            Self::STRING => "a string",
            Self::VECTOR => "a vector",
            Self::BYTEVECTOR => "a bytevector",
            Self::PROCEDURE => "a procedure",
            Self::RECORD => "a record",
            Self::BOX => "a box",
            Self::FXVECTOR => "an fxvector",
            Self::BOOLEAN => "a boolean",
            Self::LIST => "a list",
            Self::EXACT_INTEGER => "an exact integer",
            Self::INTEGER => "an integer",
            Self::REAL => "a real number",
            Self::NUMBER => "a number",
            _ => "another type of value",
        }
    }
}

/// The names of the members, with bars between them.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const NAMES: &str = "fixnum flonum bignum ratio complex pair null #f #t char symbol \
                             string vector bytevector procedure record box eof fxvector other";
        let named = NAMES.split(' ').zip(Type::ANY.members());
        let names: Vec<&str> = named
            .filter(|(_, ty)| ty.within(*self))
            .map(|(name, _)| name)
            .collect();
        f.write_str(&names.join("|"))
    }
}

impl Default for Type {
    fn default() -> Type {
        Type::ANY
    }
}

impl BitOr for Type {
    type Output = Type;

    fn bitor(self, other: Type) -> Type {
        self.union(other)
    }
}

impl BitAnd for Type {
    type Output = Type;

    fn bitand(self, other: Type) -> Type {
        Type(self.0 & other.0)
    }
}

impl Not for Type {
    type Output = Type;

    fn not(self) -> Type {
        Type(!self.0 & Self::ANY.0)
    }
}
