//! Natives that allocate vectors, and that control and observe the heap.

use crate::collector::reachable_bytes;
use crate::{Fault, Mutator, Value, Vector};

pub fn make_vector<'h>(
    mutator: &Mutator<'h>,
    length: usize,
    fill: Value<'h>,
) -> Result<Vector<'h>, Fault<'h>> {
    mutator.vector(length, fill)
}

/// The safepoint that follows every native does the work.
pub fn collect(mutator: &Mutator, major: bool) {
    if major {
        mutator.heap().policy.borrow_mut().request_major();
    }
    mutator.heap().request_collection();
}

pub fn bytes_allocated(mutator: &Mutator) -> i64 {
    mutator.statistics().bytes_allocated as i64
}

pub fn old_bytes(mutator: &Mutator) -> usize {
    mutator.statistics().old_bytes
}

pub fn heap_bytes(mutator: &Mutator) -> usize {
    mutator.heap().old_bytes() + mutator.heap().young().len()
}

pub fn memory_bytes(mutator: &Mutator) -> usize {
    mutator.heap().measure_memory()
}

pub fn peak_memory_bytes(mutator: &Mutator, reset: bool) -> usize {
    let heap = mutator.heap();
    if reset {
        heap.peak_bytes.set(0);
    }
    heap.measure_memory();
    heap.peak_bytes.get()
}

pub fn collection_nanoseconds(mutator: &Mutator) -> i64 {
    mutator.statistics().collection_time.as_nanos() as i64
}

pub fn compute_size<'h>(mutator: &Mutator<'h>, value: Value<'h>) -> usize {
    reachable_bytes(mutator, value)
}

pub fn request_collections(mutator: &Mutator, interval: usize) {
    let allocated = mutator.statistics().bytes_allocated;
    (mutator.heap().interrupts).request_collections(interval as u64, allocated);
}
