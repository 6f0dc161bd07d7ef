//! The size of each kind of object, and which of its words are values.

use schorl_abi::layout::{
    CHAR_BYTES, CODE_VARIABLE_COUNT, HEADER_LENGTH_SHIFT, Kind, MINIMUM_WORDS, record_type,
};
use schorl_abi::{Tag, Word};

pub const WORD: usize = size_of::<Word>();

/// The bit of a bignum's header that gives its sign.
pub const NEGATIVE: u64 = 1 << HEADER_LENGTH_SHIFT;

/// The word of a frames object that holds the older frames, or `#f`.
pub const FRAMES_LINK: usize = 1;
/// The first of its `length` words of stack.
pub const FRAMES_CONTENT: usize = 2;

#[inline(always)]
pub fn start(pointer: Word) -> *mut Word {
    (pointer.0 & !Tag::MASK) as *mut Word
}

#[inline(always)]
pub fn pointer(start: *mut Word, tag: Tag) -> Word {
    Word(start as u64 + tag as u64)
}

#[inline(always)]
pub fn is_pointer(word: Word) -> bool {
    (word.0.wrapping_sub(Tag::Pair as u64) & Tag::MASK) < Tag::Object as u64
}

#[inline(always)]
pub fn length(header: Word) -> usize {
    (header.0 >> (HEADER_LENGTH_SHIFT + Tag::BITS)) as usize
}

#[derive(Clone, Copy)]
pub struct Extent {
    pub words: usize,
    pub content: Content,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// The words from the first index up to the second are values.
    Values(usize, usize),
    Frames,
}

/// # Safety
///
/// `pointer` must point to an object that has not been forwarded.
#[inline(always)]
pub unsafe fn extent(pointer: Word) -> Extent {
    let values = |from, to: usize| Extent {
        words: to.max(MINIMUM_WORDS),
        content: Content::Values(from, to),
    };
    let bytes = |count: usize| Extent {
        words: (1 + count.div_ceil(WORD)).max(MINIMUM_WORDS),
        content: Content::Values(0, 0),
    };
    // SAFETY: every object has a first word. A closure's is code, which its count precedes, and a
    // record's is its type, whose count survives forwarding.
    unsafe {
        let first = *start(pointer);
        match pointer.tag() {
            Tag::Pair => values(0, 2),
            Tag::Vector => values(1, 1 + (first.0 >> Tag::BITS) as usize),
            Tag::Closure => {
                let count = (first.0 as *const u32).byte_offset(CODE_VARIABLE_COUNT as isize);
                values(1, 1 + *count as usize)
            }
            Tag::Record => {
                let count = *start(first).add(1 + record_type::FIELD_COUNT);
                values(0, 1 + (count.0 >> Tag::BITS) as usize)
            }
            _ => match first.0 as u8 {
                kind if kind == Kind::String as u8 => bytes(length(first) * CHAR_BYTES as usize),
                kind if kind == Kind::Box as u8 => values(1, 2),
                kind if kind == Kind::Bytevector as u8 => bytes(length(first)),
                kind if kind == Kind::Bignum as u8 => bytes(length(first) * WORD),
                kind if kind == Kind::Flonum as u8 || kind == Kind::Host as u8 => bytes(WORD),
                kind if kind == Kind::Fxvector as u8 => bytes(length(first) * WORD),
                kind if kind == Kind::Frames as u8 => Extent {
                    words: FRAMES_CONTENT + length(first),
                    content: Content::Frames,
                },
                _ => values(1, 3),
            },
        }
    }
}
