//! Scheme values as 64-bit words with a three-bit tag.

use serde::{Deserialize, Serialize};

/// The low three bits of a value.
///
/// The five pointer tags are adjacent, so that one comparison tells a pointer from an immediate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Tag {
    Fixnum = 0,
    Pair = 1,
    Vector = 2,
    Closure = 3,
    Record = 4,
    /// Any other heap object. Its header gives its [`Kind`](crate::layout::Kind).
    Object = 5,
    /// A self-tagged flonum.
    Flonum = 6,
    /// A character, a symbol or a special value. The low byte says which.
    Immediate = 7,
}

impl Tag {
    pub const BITS: u32 = 3;
    pub const MASK: u64 = (1 << Self::BITS) - 1;

    pub const fn is_pointer(self) -> bool {
        (self as u8).wrapping_sub(Tag::Pair as u8) < Tag::Object as u8
    }
}

/// The bits of a Scheme value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[repr(transparent)]
pub struct Word(pub u64);

impl Word {
    pub const FALSE: Word = Word(0x07);
    pub const TRUE: Word = Word(0x0f);
    pub const NULL: Word = Word(0x17);
    pub const EOF: Word = Word(0x1f);
    pub const UNSPECIFIED: Word = Word(0x27);
    /// The content of a variable that has no value yet. Programs never see it.
    pub const UNBOUND: Word = Word(0x2f);
    /// Returned in place of zero or several values; see [`convention`](crate::convention).
    pub const MULTIPLE: Word = Word(0x37);
    /// The first word of an object that the collector has moved. The second is its new value.
    pub const FORWARDED: Word = Word(0x3f);
    /// `#!bwp`, the broken weak pointer: what a weak pair holds once its car is garbage.
    pub const BWP: Word = Word(0x57);

    /// The low byte of a character. Its scalar value is the payload.
    pub const CHAR_BYTE: u8 = 0x47;
    /// The low byte of a symbol. Its index in the engine's symbol table is the payload, so symbols
    /// never move, and testing or hashing one reads no memory.
    pub const SYMBOL_BYTE: u8 = 0x4f;
    pub const PAYLOAD_SHIFT: u32 = 8;

    pub const FIXNUM_BITS: u32 = 64 - Tag::BITS;
    pub const FIXNUM_MAX: i64 = (1 << (Self::FIXNUM_BITS - 1)) - 1;
    pub const FIXNUM_MIN: i64 = -Self::FIXNUM_MAX - 1;

    /// Self-tagging adds this to a flonum's bits and rotates them left by
    /// [`FLONUM_ROTATION`](Self::FLONUM_ROTATION), which moves three exponent bits into the tag.
    /// They equal [`Tag::Flonum`] for zeros, infinities, NaNs and magnitudes from 2^-63 up to 2^65.
    /// Such a flonum is never boxed; most others always are.
    ///
    /// Melançon, Feeley and Serrano, "Float Self-Tagging", the one-tag variant.
    pub const FLONUM_BIAS: u64 = (1 + 2 * Tag::Flonum as u64) << 58;
    pub const FLONUM_ROTATION: u32 = 5;

    #[inline]
    pub const fn tag(self) -> Tag {
        match self.0 & Tag::MASK {
            0 => Tag::Fixnum,
            1 => Tag::Pair,
            2 => Tag::Vector,
            3 => Tag::Closure,
            4 => Tag::Record,
            5 => Tag::Object,
            6 => Tag::Flonum,
            _ => Tag::Immediate,
        }
    }

    #[inline]
    pub const fn fixnum(value: i64) -> Option<Word> {
        if Self::FIXNUM_MIN <= value && value <= Self::FIXNUM_MAX {
            Some(Word((value << Tag::BITS) as u64))
        } else {
            None
        }
    }

    #[inline]
    pub const fn as_fixnum(self) -> Option<i64> {
        match self.tag() {
            Tag::Fixnum => Some(self.0 as i64 >> Tag::BITS),
            _ => None,
        }
    }

    /// The immediate form of a flonum, if it has one.
    #[inline]
    pub const fn flonum(value: f64) -> Option<Word> {
        let biased = value.to_bits().wrapping_add(Self::FLONUM_BIAS);
        let word = Word(biased.rotate_left(Self::FLONUM_ROTATION));
        match word.tag() {
            Tag::Flonum => Some(word),
            _ => None,
        }
    }

    #[inline]
    pub const fn as_flonum(self) -> Option<f64> {
        match self.tag() {
            Tag::Flonum => {
                let biased = self.0.rotate_right(Self::FLONUM_ROTATION);
                Some(f64::from_bits(biased.wrapping_sub(Self::FLONUM_BIAS)))
            }
            _ => None,
        }
    }

    #[inline]
    pub const fn boolean(value: bool) -> Word {
        if value { Self::TRUE } else { Self::FALSE }
    }

    #[inline]
    pub const fn char(value: char) -> Word {
        Word((value as u64) << Self::PAYLOAD_SHIFT | Self::CHAR_BYTE as u64)
    }

    #[inline]
    pub const fn as_char(self) -> Option<char> {
        if self.0 as u8 == Self::CHAR_BYTE {
            char::from_u32((self.0 >> Self::PAYLOAD_SHIFT) as u32)
        } else {
            None
        }
    }

    #[inline]
    pub const fn symbol(index: u32) -> Word {
        Word((index as u64) << Self::PAYLOAD_SHIFT | Self::SYMBOL_BYTE as u64)
    }

    #[inline]
    pub const fn as_symbol(self) -> Option<u32> {
        if self.0 as u8 == Self::SYMBOL_BYTE {
            Some((self.0 >> Self::PAYLOAD_SHIFT) as u32)
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_flonums_are_immediate_and_keep_their_bits() {
        let smallest = 2f64.powi(-63);
        for value in [0.0, -0.0, -2.5, 1e19, smallest, f64::INFINITY, f64::NAN] {
            let back = Word::flonum(value).and_then(Word::as_flonum);
            assert_eq!(back.map(f64::to_bits), Some(value.to_bits()));
        }
    }

    #[test]
    fn rare_flonums_are_not_immediate() {
        for value in [2f64.powi(-64), 2f64.powi(65), -1e100] {
            assert_eq!(Word::flonum(value), None);
        }
    }

    #[test]
    fn fixnums_have_61_bits() {
        let limit = 1 << 60;
        for value in [limit - 1, -limit] {
            assert_eq!(Word::fixnum(value).and_then(Word::as_fixnum), Some(value));
        }
        assert_eq!(Word::fixnum(limit), None);
        assert_eq!(Word::fixnum(-limit - 1), None);
    }
}
