//! The spaces of the heap, allocation in them, and the write barrier.

pub mod chunk;
pub mod large;
pub mod object;
pub mod old;
pub mod policy;
pub mod remembered;
pub mod weak;

use std::cell::{Cell, RefCell, UnsafeCell};
use std::io;
use std::mem::offset_of;
use std::ops::Range;

use schorl_abi::Word;
use schorl_abi::context::{Context, ROOT_COUNT, Routine};
use schorl_abi::layout::NURSERY_SPAN;

use self::large::{LARGE_WORDS, LargeSpace};
use self::object::WORD;
use self::old::OldSpace;
pub use self::policy::Statistics;
use self::policy::{LARGEST_NURSERY, Policy};
use self::remembered::Remembered;
use self::weak::WeakReferences;
use crate::interrupts::Interrupts;
use crate::memory::{self, HUGE_PAGE_BYTES, Region};

/// The context's roots that the runtime and `(schorl roots)` agree on.
pub mod root {
    pub const FAULT_HANDLER: usize = 0;
    pub const COLLECTIONS: usize = 1;
    pub const MAJOR_COLLECTIONS: usize = 2;
    pub const COMPACTIONS: usize = 3;
}

/// The nursery starts with this much in small pages, which is all that a short program touches.
const SMALL_PAGES_BYTES: usize = 256 << 10;
/// Natives leave the second half of the nursery to generated code, which has nowhere else to go.
const NATIVE_SPAN: usize = NURSERY_SPAN as usize / 2;

#[repr(C)]
pub struct Heap {
    /// First, so that the heap's address is the context's.
    context: UnsafeCell<Context>,
    /// The allocation pointer, while it is not in its register.
    next: Cell<usize>,
    pub remembered: Remembered,
    pub interrupts: Interrupts,
    /// Natives allocate young objects below this, and old ones otherwise.
    native_end: Cell<usize>,
    nursery_start: usize,
    /// Where allocation started after the last collection.
    cycle_start: Cell<usize>,
    /// What the context's allocation limit is while no fault is pending.
    limit: Cell<usize>,
    nursery: Region,
    pub old: RefCell<OldSpace>,
    pub large: RefCell<LargeSpace>,
    /// Memory outside the heap, such as code, that was taken since the last major collection and
    /// that only another can free.
    pub external_bytes: Cell<usize>,
    pub policy: RefCell<Policy>,
    pub weak: RefCell<WeakReferences>,
    /// The most that [`Heap::measure_memory`] has found.
    pub peak_bytes: Cell<usize>,
}

impl Heap {
    pub const NEXT: usize = offset_of!(Heap, next);
    pub const REMEMBERED: usize = offset_of!(Heap, remembered);

    pub fn new(
        policy: Policy,
        stack_limit: usize,
        routines: [u64; Routine::COUNT],
    ) -> io::Result<Heap> {
        let nursery = Region::new(NURSERY_SPAN as usize + HUGE_PAGE_BYTES)?;
        let start = nursery.start() + HUGE_PAGE_BYTES - SMALL_PAGES_BYTES;
        memory::prefer_huge_pages(start..start + NURSERY_SPAN as usize);
        let heap = Heap {
            context: UnsafeCell::new(Context {
                allocation_limit: 0.into(),
                stack_limit: (stack_limit as u64).into(),
                nursery_offset: start.wrapping_neg() as u64,
                flonum_bias: Word::FLONUM_BIAS,
                routines,
                value_count: 0,
                slow_native: 0,
                spare: 0,
                roots: [Word::FALSE; ROOT_COUNT],
            }),
            next: Cell::new(start),
            remembered: Remembered::new()?,
            interrupts: Interrupts::new(stack_limit),
            native_end: Cell::new(start + NATIVE_SPAN),
            nursery_start: start,
            cycle_start: Cell::new(start),
            limit: Cell::new(start),
            nursery,
            old: RefCell::default(),
            large: RefCell::default(),
            external_bytes: Cell::new(0),
            policy: RefCell::new(policy),
            weak: RefCell::default(),
            peak_bytes: Cell::new(0),
        };
        heap.start_cycle();
        Ok(heap)
    }

    fn with_context<R>(&self, access: impl FnOnce(&Context) -> R) -> R {
        // SAFETY: no generated code runs meanwhile, and no closure passed here sets a root.
        access(unsafe { &*self.context.get() })
    }

    pub fn root(&self, index: usize) -> Word {
        self.with_context(|context| context.roots[index])
    }

    pub fn roots(&self) -> *mut Word {
        self.context
            .get()
            .wrapping_byte_add(offset_of!(Context, roots))
            .cast()
    }

    pub fn value_count(&self) -> usize {
        self.with_context(|context| context.value_count as usize)
    }

    #[inline(always)]
    pub fn nursery_start(&self) -> usize {
        self.nursery_start
    }

    /// The young objects.
    pub fn young(&self) -> Range<usize> {
        self.cycle_start.get()..self.next.get()
    }

    /// True of a young object or location, and of the few immediates that look like one.
    #[inline(always)]
    pub fn is_young(&self, word: Word) -> bool {
        (word.0 as usize).wrapping_sub(self.nursery_start) < NURSERY_SPAN as usize
    }

    /// Room for an object that is certainly not large.
    #[inline(always)]
    pub fn allocate_small(&self, words: usize) -> *mut Word {
        if self.next.get() < self.native_end.get() {
            self.allocate_young(words)
        } else {
            self.allocate_old(words)
        }
    }

    /// Room for an object of any size, unless the limit or the system forbids it.
    #[inline]
    pub fn allocate(&self, words: usize) -> Option<*mut Word> {
        if words <= LARGE_WORDS {
            return Some(self.allocate_small(words));
        }
        let bytes = words.checked_mul(WORD)?;
        if !self.policy.borrow().permits(bytes, self.old_bytes()) {
            return None;
        }
        let start = self.large.borrow_mut().allocate(words)?;
        self.note_old_allocation(bytes);
        Some(start)
    }

    /// Room in the nursery, which the caller knows to have it.
    #[inline(always)]
    pub fn allocate_young(&self, words: usize) -> *mut Word {
        self.next.replace(self.next.get() + words * WORD) as *mut Word
    }

    /// Room in the old generation, whatever the limit.
    #[inline(never)]
    pub fn allocate_old(&self, words: usize) -> *mut Word {
        let start = if words <= LARGE_WORDS {
            self.old.borrow_mut().allocate(words)
        } else {
            let start = self.large.borrow_mut().allocate(words);
            start.unwrap_or_else(|| memory::exhausted())
        };
        self.note_old_allocation(words * WORD);
        start
    }

    fn note_old_allocation(&self, bytes: usize) {
        self.policy.borrow_mut().statistics.bytes_allocated += bytes as u64;
        self.note_external(0);
    }

    pub fn note_external(&self, bytes: usize) {
        self.external_bytes.set(self.external_bytes.get() + bytes);
        if self.major_is_due() {
            self.request_collection();
        }
    }

    /// Runs `allocate` with every new object going straight to the old generation.
    pub fn tenured<R>(&self, allocate: impl FnOnce() -> R) -> R {
        let native_end = self.native_end.replace(0);
        let result = allocate();
        self.native_end.set(native_end);
        result
    }

    /// # Safety
    ///
    /// `slot` must be a location for a value that stays in place until the next major collection,
    /// or a young one.
    #[inline(always)]
    pub unsafe fn store(&self, slot: *mut Word, value: Word) {
        // SAFETY: the caller's promise.
        unsafe { *slot = value };
        if self.is_young(value) && !self.is_young(Word(slot as u64)) && self.remembered.add(slot) {
            self.request_collection();
        }
    }

    /// The barrier for `count` locations that have just been written.
    ///
    /// # Safety
    ///
    /// As for [`store`](Self::store), for each of them.
    #[inline(always)]
    pub unsafe fn stored_many(&self, first: *mut Word, count: usize) {
        if !self.is_young(Word(first as u64)) {
            // SAFETY: the caller's promise.
            unsafe { self.remember_many(first, count) }
        }
    }

    #[inline(never)]
    unsafe fn remember_many(&self, first: *mut Word, count: usize) {
        const SHORTEST_RUN: usize = 64;
        if count < SHORTEST_RUN {
            // SAFETY: these are the locations that `stored_many` was given.
            (0..count).for_each(|index| unsafe { self.store(first.add(index), *first.add(index)) });
        } else if self.remembered.add_run(first, count) {
            self.request_collection();
        }
    }

    pub fn old_bytes(&self) -> usize {
        self.old.borrow().bytes() + self.large.borrow().bytes()
    }

    /// The memory that the spaces hold, free or not.
    pub fn measure_memory(&self) -> usize {
        let nursery = self.policy.borrow().nursery_bytes().max(self.young().len());
        let bytes = nursery + self.old.borrow().memory_bytes() + self.large.borrow().bytes();
        self.peak_bytes.set(self.peak_bytes.get().max(bytes));
        bytes
    }

    pub fn major_is_due(&self) -> bool {
        let bytes = self.old_bytes() + self.external_bytes.get();
        self.policy.borrow().major_is_due(bytes)
    }

    /// How much may be allocated before a collection is due.
    pub fn room(&self) -> usize {
        self.limit.get().saturating_sub(self.next.get())
    }

    /// Makes the next safepoint collect.
    pub fn request_collection(&self) {
        self.limit.set(0);
        self.interrupt();
    }

    /// Makes the next safepoint return to Rust.
    pub fn interrupt(&self) {
        self.with_context(|context| self.interrupts.publish(context, 0));
    }

    pub fn clear_interrupt(&self) {
        let limit = self.limit.get() as u64;
        self.with_context(|context| self.interrupts.publish(context, limit));
    }

    /// Empties the nursery.
    ///
    /// # Safety
    ///
    /// Nothing may point into it.
    pub unsafe fn finish_cycle(&self) {
        let young = self.young();
        self.remembered.clear();
        self.policy.borrow_mut().statistics.bytes_allocated += young.len() as u64;
        let regular_end = self.nursery_start + LARGEST_NURSERY + HUGE_PAGE_BYTES;
        if young.end > regular_end + LARGEST_NURSERY {
            // SAFETY: the nursery is dead.
            unsafe { self.nursery.discard(regular_end..young.end) };
        }
        // Under stress, a stale pointer should find poison, not the next cycle's objects.
        if !self.policy.borrow().stress || young.end > self.nursery_start + HUGE_PAGE_BYTES {
            self.next.set(self.nursery_start);
        }
        self.start_cycle();
    }

    fn start_cycle(&self) {
        let mut policy = self.policy.borrow_mut();
        policy.statistics.old_bytes = self.old_bytes();
        self.cycle_start.set(self.next.get());
        self.limit.set(self.next.get() + policy.nursery_bytes());
        self.clear_interrupt();
        let fixnum = |count: u64| Word::fixnum(count as i64).expect("a count fits a fixnum");
        let all = fixnum(policy.statistics.collections);
        let major = fixnum(policy.statistics.major_collections);
        let compactions = fixnum(policy.statistics.compactions);
        // SAFETY: these are roots of the context, and no generated code runs meanwhile.
        unsafe {
            *self.roots().add(root::COMPACTIONS) = compactions;
            *self.roots().add(root::COLLECTIONS) = all;
            *self.roots().add(root::MAJOR_COLLECTIONS) = major;
        }
    }

    pub fn statistics(&self) -> Statistics {
        let mut statistics = self.policy.borrow().statistics;
        statistics.bytes_allocated += self.young().len() as u64;
        statistics.old_bytes = self.old_bytes();
        statistics
    }
}
