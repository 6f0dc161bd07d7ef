//! Finds every object that is reachable, and either copies it to the old space or marks it.
//!
//! The heap cannot be walked, so the tracer keeps a stack of the runs of values that it has yet to
//! look at. It goes depth first, which puts an object next to what it refers to, and needs no stack
//! for the spine of a list.

use std::{mem, ptr};

use schorl_abi::{Tag, Word};

use crate::code::{Unit, Units};
use crate::heap::chunk;
use crate::heap::large::{self, LARGE_WORDS, LargeSpace};
use crate::heap::nursery::Young;
use crate::heap::object::{self, Content, FRAMES_LINK, WORD};
use crate::heap::old::{Hole, OldSpace};
use crate::memory;
use crate::stack::Walk;
use crate::x64::prefetch;

/// A first location and the one after the last.
type Run = (*mut Word, *mut Word);

/// A minor tracer follows pointers to young objects. A major one follows all, and also marks large
/// objects, units and symbols.
///
/// A major tracer that copies must see no location twice, since it would move its object again.
/// One that does not copy needs an empty nursery.
///
/// One that logs also lists what it reaches. Only what ephemerons and guardians keep is traced so.
pub struct Tracer<'a, const MAJOR: bool, const COPIES: bool, const LOGS: bool = false> {
    nursery: Young,
    old: &'a mut OldSpace,
    large: &'a mut LargeSpace,
    units: &'a Units,
    runs: Vec<Run>,
    /// Frames objects that have been reached but not scanned.
    frames: Vec<*mut Word>,
    marked_symbols: &'a mut [bool],
    marked_words: usize,
    /// Objects, by the addresses that they had before, and symbols.
    pub log: Vec<Word>,
}

impl<'a, const MAJOR: bool, const COPIES: bool> Tracer<'a, MAJOR, COPIES> {
    pub fn new(
        nursery: Young,
        old: &'a mut OldSpace,
        large: &'a mut LargeSpace,
        units: &'a Units,
        marked_symbols: &'a mut [bool],
    ) -> Self {
        Tracer {
            nursery,
            old,
            large,
            units,
            runs: Vec::with_capacity(64),
            frames: Vec::new(),
            marked_symbols,
            marked_words: 0,
            log: Vec::new(),
        }
    }

    /// Finishes what it has begun, and logs from then on.
    pub fn logging(mut self) -> Tracer<'a, MAJOR, COPIES, true> {
        self.finish();
        Tracer {
            nursery: self.nursery,
            old: self.old,
            large: self.large,
            units: self.units,
            runs: self.runs,
            frames: self.frames,
            marked_symbols: self.marked_symbols,
            marked_words: self.marked_words,
            log: self.log,
        }
    }
}

impl<const MAJOR: bool, const COPIES: bool, const LOGS: bool> Tracer<'_, MAJOR, COPIES, LOGS> {
    /// What a value has become, unless it is one that may be freed and has not been reached.
    ///
    /// # Safety
    ///
    /// It must have been a value when this tracer was made.
    pub unsafe fn survivor(&self, word: Word) -> Option<Word> {
        if !object::is_pointer(word) {
            let is_dead = |index: u32| MAJOR && !self.marked_symbols[index as usize];
            return (!word.as_symbol().is_some_and(is_dead)).then_some(word);
        }
        if !MAJOR && !self.nursery.includes(word) {
            return Some(word);
        }
        let start = object::start(word);
        // SAFETY: nothing has been freed yet, so the object is forwarded or intact. In a major
        // collection it is old, and its size tells where its mark is.
        unsafe {
            let is_marked = match *start.cast::<[Word; 2]>() {
                [Word::FORWARDED, moved] => return Some(moved),
                _ if !MAJOR => false,
                _ if object::extent(word).words > LARGE_WORDS => *large::mark_of(start) != 0,
                _ => !COPIES && chunk::is_marked(start),
            };
            is_marked.then_some(word)
        }
    }

    /// The size of the small objects that it has marked.
    pub fn marked_bytes(&self) -> usize {
        self.marked_words * WORD
    }

    /// Whether the word is a pointer to follow. If not, it has now been dealt with.
    #[inline(always)]
    fn examine(&mut self, nursery: Young, word: Word) -> bool {
        if !MAJOR {
            return nursery.includes(word) && object::is_pointer(word);
        }
        if object::is_pointer(word) {
            return true;
        }
        if let Some(index) = word.as_symbol() {
            if LOGS && !self.marked_symbols[index as usize] {
                self.log.push(word);
            }
            self.marked_symbols[index as usize] = true;
        }
        false
    }

    /// Updates `count` locations, and traces what they lead to, though perhaps not before `finish`.
    ///
    /// # Safety
    ///
    /// They must hold values.
    #[inline(always)]
    pub unsafe fn trace(&mut self, first: *mut Word, count: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            if count != 1 || self.examine(self.nursery, *first) {
                self.drain(first, first.add(count));
            }
        }
    }

    /// # Safety
    ///
    /// The live slots of the frames must hold values.
    #[inline]
    pub unsafe fn trace_frames(&mut self, walk: Walk) {
        let mut last_address = 0;
        for frame in walk {
            if MAJOR && frame.return_address != last_address {
                last_address = frame.return_address;
                self.reach_unit(self.units.caller_at(last_address));
            }
            // SAFETY: the caller's promise.
            frame.for_each_live_slot(|slot| unsafe { self.trace(slot, 1) });
        }
    }

    #[inline]
    pub fn reach_unit(&mut self, unit: Option<&Unit>) {
        if let Some(unit) = unit.filter(|unit| unit.mark()) {
            self.scan_unit(unit);
        }
    }

    /// Scans a unit that has just been marked, and all that it keeps.
    #[cold]
    fn scan_unit(&mut self, unit: &Unit) {
        let mut work = vec![unit];
        while let Some(unit) = work.pop() {
            let (first, count) = unit.data();
            self.runs.push((first, first.wrapping_add(count)));
            let kept = unit.kept();
            let kept = kept
                .iter()
                .filter_map(|address| self.units.unit_at(*address));
            work.extend(kept.filter(|unit| unit.mark()));
        }
    }

    /// Traces all that has been put aside.
    pub fn finish(&mut self) {
        // SAFETY: only runs of values and frames objects are ever put aside.
        unsafe {
            loop {
                self.drain(ptr::null_mut(), ptr::null_mut());
                let Some(start) = self.frames.pop() else {
                    return;
                };
                self.trace_frames(Walk::of_object(start, self.units));
            }
        }
    }

    /// Traces a run and then every run on the stack. This loop is where the collector's time goes.
    #[inline(never)]
    unsafe fn drain(&mut self, mut slot: *mut Word, mut end: *mut Word) {
        let nursery = self.nursery;
        let mut cursor = self.old.cursor.clone();
        let mut last_type = Word::FALSE;
        // SAFETY: runs hold values. An object to follow either starts with the forwarding
        // marker or is intact, and its copy has the same size. One that is neither young nor
        // large is in a chunk.
        unsafe {
            'slots: loop {
                if slot == end {
                    let Some(run) = self.runs.pop() else { break };
                    (slot, end) = run;
                    continue;
                }
                let mut word = *slot;
                while !self.examine(nursery, word) {
                    slot = slot.add(1);
                    if slot == end {
                        continue 'slots;
                    }
                    word = *slot;
                }
                let mut location = slot;
                slot = slot.add(1);
                // From one pair to the next, both stay in registers.
                let first = loop {
                    let from = object::start(word);
                    let first = *from;
                    if COPIES && first == Word::FORWARDED {
                        *location = *from.add(1);
                        continue 'slots;
                    }
                    if word.tag() != Tag::Pair {
                        break first;
                    }
                    let (car, cdr) = (first, *from.add(1));
                    let copy = |to: *mut Word| (*to, *to.add(1)) = (car, cdr);
                    let Some(to) = self.reach_small(&mut cursor, location, word, 2, copy) else {
                        continue 'slots;
                    };
                    if LOGS {
                        self.log.push(word);
                    }
                    (location, word) =
                        match (self.examine(nursery, car), self.examine(nursery, cdr)) {
                            (false, false) => continue 'slots,
                            (false, true) => (to.add(1), cdr),
                            (true, false) => (to, car),
                            (true, true) => {
                                prefetch_branch(word, cdr);
                                if slot != end {
                                    self.runs.push((slot, end));
                                }
                                (slot, end) = (to.add(1), to.add(2));
                                (to, car)
                            }
                        };
                };
                let extent = object::extent(word);
                let reached = if extent.words <= LARGE_WORDS {
                    let copy = |to| copy_words(object::start(word), to, extent.words);
                    self.reach_small(&mut cursor, location, word, extent.words, copy)
                } else {
                    self.reach_large(location, extent.words)
                };
                let Some(to) = reached else { continue };
                if LOGS {
                    self.log.push(word);
                }
                if MAJOR && word.tag() == Tag::Closure {
                    self.reach_unit(self.units.unit_at(first.0 as usize));
                }
                if slot != end {
                    self.runs.push((slot, end));
                }
                // Most records have the type of the one before, which has been marked.
                let skips_type = !COPIES
                    && word.tag() == Tag::Record
                    && mem::replace(&mut last_type, first) == first;
                (slot, end) = match extent.content {
                    Content::Values(_, last) if skips_type => (to.add(1), to.add(last)),
                    Content::Values(first, last) => (to.add(first), to.add(last)),
                    Content::Frames => {
                        self.frames.push(to);
                        (to.add(FRAMES_LINK), to.add(FRAMES_LINK + 1))
                    }
                };
            }
        }
        self.old.cursor = cursor;
    }

    /// Returns where the small object is now, unless it has been scanned already.
    #[inline(always)]
    unsafe fn reach_small(
        &mut self,
        cursor: &mut Hole,
        location: *mut Word,
        word: Word,
        words: usize,
        copy: impl FnOnce(*mut Word),
    ) -> Option<*mut Word> {
        let from = object::start(word);
        // SAFETY: the location holds the word, which points to an intact object of this size.
        unsafe {
            if !COPIES {
                if chunk::is_marked(from) {
                    return None;
                }
                chunk::mark(from, words);
                self.marked_words += words;
                return Some(from);
            }
            if cursor.start + words * WORD > cursor.end {
                *cursor = self.old.replace(cursor.clone(), words * WORD);
            }
            let to = cursor.start as *mut Word;
            cursor.start += words * WORD;
            copy(to);
            *location = forward(from, to, word.tag());
            Some(to)
        }
    }

    /// Returns where the large object is, unless it has been scanned already.
    #[cold]
    unsafe fn reach_large(&mut self, location: *mut Word, words: usize) -> Option<*mut Word> {
        // SAFETY: the location points to an object of this size. If it is old, it has a mark.
        unsafe {
            let word = *location;
            let mut start = object::start(word);
            if self.nursery.includes(word) {
                let to = self.large.allocate(words);
                let to = to.unwrap_or_else(|| memory::exhausted());
                ptr::copy_nonoverlapping(start, to, words);
                *location = forward(start, to, word.tag());
                start = to;
            }
            (large::mark_of(start).replace(MAJOR.into()) == 0).then_some(start)
        }
    }
}

/// The cdr comes after the car's tree, whose nodes were probably made about when this pair was.
#[inline(always)]
fn prefetch_branch(pair: Word, cdr: Word) {
    const NEARBY_BYTES: u64 = 512;
    prefetch(cdr);
    prefetch(Word(pair.0.wrapping_sub(NEARBY_BYTES)));
    prefetch(Word(pair.0.wrapping_add(NEARBY_BYTES)));
}

/// Leaves a forwarding address, and returns it.
#[inline(always)]
unsafe fn forward(from: *mut Word, to: *mut Word, tag: Tag) -> Word {
    let moved = object::pointer(to, tag);
    // SAFETY: every object has two words.
    unsafe { (*from, *from.add(1)) = (Word::FORWARDED, moved) };
    moved
}

/// Copies two words or more. Most objects are too short for a call of `memcpy` to pay.
#[inline(always)]
unsafe fn copy_words(from: *const Word, to: *mut Word, words: usize) {
    // SAFETY: the caller's objects are this long, and apart. Each case copies the first and the
    // last words, which overlap or meet.
    unsafe {
        if words <= 4 {
            ptr::copy_nonoverlapping(from, to, 2);
            ptr::copy_nonoverlapping(from.add(words - 2), to.add(words - 2), 2);
        } else if words <= 8 {
            ptr::copy_nonoverlapping(from, to, 4);
            ptr::copy_nonoverlapping(from.add(words - 4), to.add(words - 4), 4);
        } else {
            ptr::copy_nonoverlapping(from, to, words);
        }
    }
}
