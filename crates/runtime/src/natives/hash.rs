//! The standard hash functions. They depend on contents alone, never on an address or on the index
//! of a symbol, so a value hashes alike at any time and in any run.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use schorl_abi::Word;

use crate::{
    Bignum, Boxed, Bytevector, Complex, Fxvector, Mutator, Pair, Ratio, Str, Sym, Value, Vector,
};

/// How many objects `equal-hash` looks at. The bound makes it end on cycles, and since it counts
/// visits rather than distinct objects, equal structures that share differently hash alike.
const VISITS: usize = 512;

pub fn equal_hash<'h>(mutator: &Mutator<'h>, value: Value<'h>) -> usize {
    hashed(|hasher| absorb(mutator, value, hasher, &mut { VISITS }))
}

pub fn string_hash<'h>(mutator: &Mutator<'h>, string: Str<'h>) -> usize {
    hashed(|hasher| absorb_chars(string.chars(mutator), hasher))
}

pub fn symbol_hash<'h>(mutator: &Mutator<'h>, symbol: Sym<'h>) -> usize {
    hashed(|hasher| symbol.name(mutator).hash(hasher))
}

#[inline]
fn hashed(absorb: impl FnOnce(&mut FxHasher)) -> usize {
    let mut hasher = FxHasher::default();
    absorb(&mut hasher);
    hasher.finish() as usize & Word::FIXNUM_MAX as usize
}

#[inline]
fn absorb_chars(chars: &[char], hasher: &mut FxHasher) {
    const SCALAR_BITS: u32 = 21;
    hasher.write_usize(chars.len());
    for group in chars.chunks(3) {
        let pack = |bits: u64, &char: &char| bits << SCALAR_BITS | u64::from(char);
        hasher.write_u64(group.iter().fold(0, pack));
    }
}

fn absorb<'h>(
    mutator: &Mutator<'h>,
    mut value: Value<'h>,
    hasher: &mut FxHasher,
    visits: &mut usize,
) {
    while let Some(remaining) = visits.checked_sub(1) {
        *visits = remaining;
        if let Some(pair) = value.get::<Pair>() {
            hasher.write_u8(1);
            absorb(mutator, pair.car(), hasher, visits);
            value = pair.cdr();
        } else if let Some(vector) = value.get::<Vector>() {
            hasher.write_usize(vector.len());
            let elements = vector.iter().take(*visits);
            return elements.for_each(|element| absorb(mutator, element, hasher, visits));
        } else if let Some(boxed) = value.get::<Boxed>() {
            hasher.write_u8(2);
            value = boxed.content();
        } else {
            return absorb_atom(mutator, value, hasher);
        }
    }
}

fn absorb_atom<'h>(mutator: &Mutator<'h>, value: Value<'h>, hasher: &mut FxHasher) {
    if let Some(symbol) = value.get::<Sym>() {
        symbol.name(mutator).hash(hasher);
    } else if let Some(flonum) = value.as_flonum() {
        let bits = if flonum.is_nan() { 1 } else { flonum.to_bits() };
        // A round number has only high bits, which multiplying would not spread.
        hasher.write_u64(bits ^ bits >> 32);
    } else if !value.word().tag().is_pointer() {
        hasher.write_u64(value.word().0);
    } else if let Some(string) = value.get::<Str>() {
        absorb_chars(string.chars(mutator), hasher);
    } else if let Some(bytevector) = value.get::<Bytevector>() {
        hasher.write(bytevector.bytes(mutator));
    } else if let Some(fxvector) = value.get::<Fxvector>() {
        fxvector
            .fixnums()
            .for_each(|fixnum| hasher.write_i64(fixnum));
    } else if let Some(bignum) = value.get::<Bignum>() {
        (bignum.is_negative(), bignum.magnitude()).hash(hasher);
    } else if let Some(ratio) = value.get::<Ratio>() {
        absorb_atom(mutator, ratio.numerator(), hasher);
        absorb_atom(mutator, ratio.denominator(), hasher);
    } else if let Some(z) = value.get::<Complex>() {
        absorb_atom(mutator, z.real(), hasher);
        absorb_atom(mutator, z.imaginary(), hasher);
    } else {
        hasher.write_u8(value.word().tag() as u8);
    }
}
