//! Makes the objects that hold no values: strings, bytevectors and fxvectors.

use std::mem::MaybeUninit;
use std::slice;

use schorl_abi::layout::{Kind, header};
use schorl_abi::{Tag, Word};
use smallvec::SmallVec;

use super::{Mutator, zeroed};
use crate::heap::large::LARGE_WORDS;
use crate::symbols::ShortName;
use crate::{Bytevector, Fault, Fxvector, Str};

impl<'h> Mutator<'h> {
    /// A string of `length` null characters, which `fill` then overwrites.
    #[inline]
    pub fn string_with(
        &self,
        length: usize,
        fill: impl FnOnce(&mut [char]),
    ) -> Result<Str<'h>, Fault<'h>> {
        let start = self.sized::<char>(length)?;
        // SAFETY: there is room for the header and the characters, and nothing else knows of it.
        unsafe {
            *start = Word(header(Kind::String, length));
            fill(zeroed(start, length));
            Ok(Self::view(start, Tag::Object))
        }
    }

    /// A string of `length` times the same character.
    #[inline]
    pub fn filled_string(&self, length: usize, fill: char) -> Result<Str<'h>, Fault<'h>> {
        let start = self.sized::<char>(length)?;
        // SAFETY: there is room for the header and the characters, and nothing else knows of it.
        unsafe {
            *start = Word(header(Kind::String, length));
            slice::from_raw_parts_mut(start.add(1).cast(), length).fill(MaybeUninit::new(fill));
            Ok(Self::view(start, Tag::Object))
        }
    }

    /// A string of all the `parts`. It writes each character only once.
    #[inline]
    pub fn concatenation<'p>(
        &self,
        parts: impl IntoIterator<Item = &'p [char]>,
    ) -> Result<Str<'h>, Fault<'h>> {
        let parts: SmallVec<[&[char]; 8]> = parts.into_iter().collect();
        let length = (parts.iter()).fold(0, |sum: usize, part| sum.saturating_add(part.len()));
        let start = self.sized::<char>(length)?;
        // SAFETY: there is room for the header and for all the parts, which fill it.
        unsafe {
            *start = Word(header(Kind::String, length));
            let mut next = start.add(1).cast::<char>();
            for part in parts {
                self.copy_whole(part.as_ptr(), next, part.len());
                next = next.add(part.len());
            }
            Ok(Self::view(start, Tag::Object))
        }
    }

    #[inline]
    pub fn string(&self, text: &str) -> Result<Str<'h>, Fault<'h>> {
        // No text has more characters than bytes, and nothing minds a gap after an object.
        let length = if text.len() <= LARGE_WORDS {
            text.len()
        } else {
            text.chars().count()
        };
        let start = self.sized::<char>(length)?;
        // SAFETY: there is room for the header and the characters, and nothing else knows of it.
        unsafe {
            let chars = start.add(1).cast::<char>();
            let mut count = 0;
            for char in text.chars() {
                chars.add(count).write(char);
                count += 1;
            }
            *start = Word(header(Kind::String, count));
            Ok(Self::view(start, Tag::Object))
        }
    }

    /// Copies with no loop and no test, since nothing minds a gap after an object.
    #[inline]
    pub(crate) fn short_string(&self, name: &ShortName) -> Str<'h> {
        let start = self.heap().allocate_small(1 + ShortName::LONGEST / 2);
        // SAFETY: there is room for the header and the characters, which are all ASCII.
        unsafe {
            *start = name.header;
            let chars = start.add(1).cast::<[u32; ShortName::LONGEST]>();
            chars.write(name.bytes.map(u32::from));
            Self::view(start, Tag::Object)
        }
    }

    /// A bytevector of `length` zeros, which `fill` then overwrites.
    #[inline]
    pub fn bytevector_with(
        &self,
        length: usize,
        fill: impl FnOnce(&mut [u8]),
    ) -> Result<Bytevector<'h>, Fault<'h>> {
        let start = self.sized::<u8>(length)?;
        // SAFETY: there is room for the header and the bytes, and nothing else knows of it.
        unsafe {
            *start = Word(header(Kind::Bytevector, length));
            fill(zeroed(start, length));
            Ok(Self::view(start, Tag::Object))
        }
    }

    pub fn bytevector(&self, bytes: &[u8]) -> Result<Bytevector<'h>, Fault<'h>> {
        self.bytevector_with(bytes.len(), |fresh| fresh.copy_from_slice(bytes))
    }

    /// An element that is no fixnum loses its highest bits.
    pub fn fxvector(
        &self,
        elements: impl ExactSizeIterator<Item = i64>,
    ) -> Result<Fxvector<'h>, Fault<'h>> {
        let length = elements.len();
        let start = self.sized::<i64>(length)?;
        // SAFETY: there is room for the header and the elements, and nothing else knows of it.
        unsafe {
            *start = Word(header(Kind::Fxvector, length));
            for (slot, element) in zeroed::<i64>(start, length).iter_mut().zip(elements) {
                *slot = element << Tag::BITS;
            }
            Ok(Self::view(start, Tag::Object))
        }
    }
}
