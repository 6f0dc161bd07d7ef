//! The natives under `(schorl chez interrupts)`.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::atomic::Ordering::SeqCst;

use super::{Interrupter, SignalGuard};
use crate::Mutator;

#[derive(Default)]
struct CaughtSignals(RefCell<BTreeMap<i32, SignalGuard>>);

/// Returns the ticks that were left. An expiry that has not been taken yet is forgotten.
pub fn set_timer(m: &Mutator, ticks: usize) -> usize {
    let interrupts = &m.heap().interrupts;
    let left = interrupts.pause_timer().ticks;
    interrupts.ticks.set(ticks as u64);
    m.heap().clear_interrupt();
    left as usize
}

/// Changes how many times interrupts are disabled, and returns that number.
pub fn hold(m: &Mutator, change: i64) -> usize {
    let holds = &m.heap().interrupts.holds;
    holds.set(holds.get().saturating_add_signed(change as isize));
    m.heap().clear_interrupt();
    holds.get()
}

/// The number of a signal that is due, or 0 for the timer. It is no longer pending then.
pub fn take(m: &Mutator) -> Option<usize> {
    let interrupts = &m.heap().interrupts;
    if !interrupts.is_due() {
        return None;
    }
    // The timer comes last, since its handler seldom returns.
    let number = interrupts.pending.load(SeqCst).ilog2();
    interrupts.pending.fetch_and(!(1 << number), SeqCst);
    interrupts.waited.set(0);
    m.heap().clear_interrupt();
    Some(number as usize)
}

/// Returns whether the system lets the signal be caught.
pub fn catch_signal(m: &Mutator, signal: i64) -> bool {
    let Ok(signal) = i32::try_from(signal) else {
        return false;
    };
    if let Entry::Vacant(entry) = m.state::<CaughtSignals>().0.borrow_mut().entry(signal) {
        let Ok(guard) = Interrupter::new(m.machine()).catch(signal) else {
            return false;
        };
        entry.insert(guard);
        m.heap().interrupts.arm();
    }
    true
}
