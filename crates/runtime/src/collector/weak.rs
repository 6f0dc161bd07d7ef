//! Weak pairs, ephemerons and guardians.
//!
//! Before tracing, each weak field is set to `#!bwp` and its value put aside, so the tracer knows
//! nothing of weakness. Afterwards the values that have survived are put back. In between, what is
//! alive on a condition is traced once the condition holds: the cdr of an ephemeron if the pair and
//! its car are alive, and a representative if its guardian is. Each condition waits for one object
//! at a time and is woken by the tracer's log, so chains take linear time in any order.
//!
//! Hayes, "Ephemerons: A New Finalization Mechanism". Dybvig, Bruggeman and Eby, "Guardians in a
//! Generation-Based Garbage Collector".

use std::ops::Range;

use rustc_hash::FxHashMap;
use schorl_abi::Word;
use smallvec::SmallVec;

use super::tracer::Tracer;
use crate::heap::object;
use crate::heap::weak::{Guarded, WeakReferences, Weakness};

/// What has been put aside for one collection.
pub struct Hidden {
    /// Each weak pair, with its car.
    weak: Vec<[Word; 2]>,
    /// At first one for each ephemeron, whose premises are the pair and its car.
    conditions: Vec<Condition>,
    /// The conditions that wait for an object, by their indices.
    waiting: FxHashMap<Word, SmallVec<[usize; 2]>>,
    guarded: Vec<Guarded>,
}

struct Condition {
    premises: [Word; 2],
    /// Alive if the premises are. Tracing updates it.
    value: Word,
}

fn car(pair: Word) -> *mut Word {
    object::start(pair)
}

fn cdr(pair: Word) -> *mut Word {
    object::start(pair).wrapping_add(1)
}

impl Hidden {
    /// # Safety
    ///
    /// Tracing must be about to start.
    pub unsafe fn take(references: &mut WeakReferences, major: bool) -> Hidden {
        let (pairs, guarded) = references.take(major);
        let (mut weak, mut conditions) = (Vec::new(), Vec::new());
        // SAFETY: a pair leaves the table in the collection that frees it.
        let hide = |field: *mut Word| unsafe { field.replace(Word::BWP) };
        for (pair, weakness) in pairs {
            let premises = [pair, hide(car(pair))];
            match weakness {
                Weakness::Car => weak.push(premises),
                Weakness::Ephemeron => conditions.push(Condition {
                    premises,
                    value: hide(cdr(pair)),
                }),
            }
        }
        Hidden {
            weak,
            conditions,
            waiting: FxHashMap::default(),
            guarded,
        }
    }

    /// # Safety
    ///
    /// The tracer must have finished with the roots, and nothing may have been freed.
    pub unsafe fn settle<const MAJOR: bool, const COPIES: bool>(
        mut self,
        tracer: &mut Tracer<MAJOR, COPIES, true>,
        references: &mut WeakReferences,
    ) {
        let ephemerons = self.conditions.len();
        // SAFETY: every word here was a value before tracing, and what survives is old by now, so
        // no store needs the barrier.
        unsafe {
            self.trace_conditions(tracer, 0..ephemerons);
            // What a guardian saves is unreachable all the same, for the other guardians too.
            let objects: Vec<_> = self
                .guarded
                .iter()
                .map(|it| tracer.survivor(it.object))
                .collect();
            self.conditions
                .extend(self.guarded.iter().map(|entry| Condition {
                    premises: [entry.queue; 2],
                    value: entry.link,
                }));
            self.trace_conditions(tracer, ephemerons..self.conditions.len());

            let (ephemerons, links) = self.conditions.split_at(ephemerons);
            let weak = self.weak.iter().map(|&premises| (premises, None));
            let ephemerons = ephemerons.iter().map(|it| (it.premises, Some(it.value)));
            let pairs = weak.chain(ephemerons).filter_map(|([pair, key], value)| {
                let pair = tracer.survivor(pair)?;
                if let Some(key) = tracer.survivor(key) {
                    *car(pair) = key;
                    *cdr(pair) = value.unwrap_or(*cdr(pair));
                }
                Some((pair, value.map_or(Weakness::Car, |_| Weakness::Ephemeron)))
            });
            let guarded = links.iter().zip(objects).filter_map(|(condition, object)| {
                let (queue, link) = (tracer.survivor(condition.premises[0])?, condition.value);
                if object.is_none() {
                    enqueue(queue, link);
                }
                Some(Guarded {
                    object: object?,
                    link,
                    queue,
                })
            });
            references.keep(pairs, guarded);
        }
    }

    /// Traces the values of these conditions and of the waiting ones, until no more hold.
    unsafe fn trace_conditions<const MAJOR: bool, const COPIES: bool>(
        &mut self,
        tracer: &mut Tracer<MAJOR, COPIES, true>,
        fresh: Range<usize>,
    ) {
        let mut awake: Vec<usize> = fresh.collect();
        while !awake.is_empty() {
            for index in awake.drain(..) {
                let Condition { premises, value } = &mut self.conditions[index];
                // SAFETY: as for `settle`. A condition is either awake or waits for one object,
                // so its value is traced once.
                unsafe {
                    match premises.iter().find(|it| tracer.survivor(**it).is_none()) {
                        Some(&premise) => self.waiting.entry(premise).or_default().push(index),
                        None => tracer.trace(value, 1),
                    }
                }
            }
            tracer.finish();
            let reached = tracer.log.drain(..);
            awake.extend(reached.filter_map(|it| self.waiting.remove(&it)).flatten());
        }
    }
}

/// # Safety
///
/// Both must be old, and as [`Guarded`] describes them.
unsafe fn enqueue(queue: Word, link: Word) {
    // SAFETY: the caller's promise. The last link is a pair if there is a first.
    unsafe {
        let end = if *car(queue) == Word::FALSE {
            car(queue)
        } else {
            cdr(*cdr(queue))
        };
        (*end, *cdr(queue)) = (link, link);
    }
}
