//! The dynamic optimizer: decides what to recompile, and when.
//!
//! A function has a *track* for its entry, and one for each loop that has had to be entered while it
//! ran. A track that is hot first gets a version with probes, then waits until the procedures that it
//! would inline have been observed too, and then gets an optimized version. If that one misses often,
//! it all happens again, a bounded number of times.
//!
//! Emberson, "A Dynamic Compiler for Scheme", chapter 6.

mod log;
mod state;
mod thresholds;
mod versions;
mod world;

use std::rc::Rc;

use schorl_abi::{Address, Event};
use schorl_codegen::{Patch, Start, Subject};
use schorl_runtime::{Alarm, LoadedCode, Recompiler};

use crate::pipeline::{DYNAMIC, Options};
pub use log::Log;
use state::{Recompiled, Residence, Warmth};
use thresholds::Thresholds;

pub(crate) struct Optimizer {
    options: Options,
    thresholds: Thresholds,
    log: Log,
}

impl Optimizer {
    pub fn new(options: &Options, log: Log) -> Optimizer {
        Optimizer {
            options: options.clone(),
            thresholds: Thresholds::from_environment(),
            log,
        }
    }
}

impl Recompiler for Optimizer {
    fn first_count(&self) -> i32 {
        self.thresholds.first
    }

    fn expired(&self, code: LoadedCode, alarm: &Alarm) -> Option<Address> {
        let version = code.attachment::<Recompiled>(alarm.unit);
        let residence = Residence::of(
            code,
            version
                .as_ref()
                .map_or(alarm.unit, |it| it.subject.address()),
        )?;
        let subject = match &version {
            Some(version) => version.subject.clone(),
            None => residence.home.function_at(alarm.unit + alarm.watch.start),
        };
        let occasion = Occasion {
            optimizer: self,
            code,
            alarm,
            version,
            residence,
            subject,
        };
        match alarm.watch.event {
            // The standard library is compiled with its counters whatever the options are.
            _ if !self.options.enables(DYNAMIC) => occasion.stop_counting(),
            Event::Entry => return occasion.at_entry(),
            Event::Loop(number) => return occasion.at_loop(number),
            Event::Miss(origin) | Event::Surprise(origin) => occasion.at_miss(origin),
        }
        None
    }
}

/// A counter has run out. Unless it is set again, it never will again.
struct Occasion<'a, 'h> {
    optimizer: &'a Optimizer,
    code: LoadedCode<'a, 'h>,
    alarm: &'a Alarm,
    /// Nothing, if the counter is in the function's first code.
    version: Option<Rc<Recompiled>>,
    residence: Rc<Residence>,
    subject: Subject,
}

impl Occasion<'_, '_> {
    fn at_entry(&self) -> Option<Address> {
        if self.version.is_none() {
            if !self.has_earned(Start::Entry) {
                return None;
            }
            self.track(Start::Entry, |track| track.is_wanted = true);
        }
        self.set_counter(self.alarm.watch.counter, self.optimizer.thresholds.window);
        self.advance(Start::Entry);
        self.elsewhere(Start::Entry)
    }

    fn at_loop(&self, number: u32) -> Option<Address> {
        let (start, thresholds) = (Start::Loop(number), &self.optimizer.thresholds);
        let counter = |other: u32| self.alarm.watch.counter - number + other;
        self.set_counter(counter(number), thresholds.grace);
        if let Some(version) = self.version.as_ref().filter(|it| self.is_observing(it)) {
            self.advance(version.start);
            match version.start {
                _ if self.is_observing(version) => {
                    self.set_counter(counter(number), thresholds.window)
                }
                Start::Loop(own) if own == number => return self.elsewhere(start),
                Start::Loop(own) => self.set_counter(counter(own), 0),
                Start::Entry => {}
            }
            return None;
        }
        if let Some(entry) = self.track(start, |track| track.current()) {
            return Some(entry);
        }
        if self.version.is_none() {
            if !self.has_earned(start) {
                return None;
            }
            // A loop in a function that is called often will end soon enough.
            let is_untouched = self.track(Start::Entry, |track| {
                track.current().is_none() && !track.is_wanted
            });
            if is_untouched && self.calls() >= thresholds.many_calls {
                self.track(Start::Entry, |track| {
                    (track.is_wanted, track.warmth) = (true, Warmth::Hot)
                });
                self.set_counter(counter(number), thresholds.window);
                self.advance(Start::Entry);
                return None;
            }
        }
        // Code that starts at the outer loop is better, if that comes round in time.
        if let Some(outer) = self.subject.loop_around(number)
            && !self.track(start, |track| {
                std::mem::replace(&mut track.has_waited, true)
            })
        {
            self.track(Start::Loop(outer), |track| track.warmth = Warmth::Hot);
            self.set_counter(counter(outer), 0);
            self.set_counter(counter(number), thresholds.first);
            return None;
        }
        self.track(start, |track| track.is_wanted = true);
        self.advance(start);
        self.elsewhere(start)
    }

    fn at_miss(&self, origin: Address) {
        let Some(version) = &self.version else { return };
        // This version is being replaced, or is the last. Threads would fight over its counter, so
        // each place that goes on missing soon stops counting.
        self.stop_counting();
        self.set_counter(self.alarm.watch.counter, self.optimizer.thresholds.window);
        let most = self.optimizer.thresholds.most_versions;
        let is_due = self.track(version.start, |track| {
            let is_current = track.optimized.is_some_and(|it| it.unit == self.alarm.unit);
            is_current && !track.is_wanted && track.versions < most
        });
        if is_due {
            self.log(version.start, "has met something new", &[]);
            for function in [origin, self.subject.address()] {
                if let Some(residence) = Residence::of(self.code, function) {
                    residence.function(function, |it| it.is_outdated = true);
                }
            }
            self.track(version.start, |track| track.is_wanted = true);
            self.advance(version.start);
        }
    }

    /// Whether the code has run for long enough to be observed. If not, its counter is set for the
    /// next step towards that.
    fn has_earned(&self, start: Start) -> bool {
        let (thresholds, subject) = (&self.optimizer.thresholds, &self.subject);
        loop {
            let (warmth, owed) = match self.track(start, |track| track.warmth) {
                Warmth::Cold => (
                    Warmth::Warm,
                    thresholds.to_examine(subject) - thresholds.first,
                ),
                Warmth::Warm => (
                    Warmth::Hot,
                    thresholds.to_observe(subject, start) - thresholds.to_examine(subject),
                ),
                Warmth::Hot => return true,
            };
            self.track(start, |track| track.warmth = warmth);
            if owed > 0 {
                self.set_counter(self.alarm.watch.counter, owed);
                return false;
            }
        }
    }

    /// How often the function's first code has been called.
    fn calls(&self) -> i32 {
        let left = |counter: u32| {
            self.code
                .counters(self.alarm.unit, |all| all[counter as usize].get())
        };
        let hot = self.optimizer.thresholds.first;
        self.subject.call_counter().map_or(0, |counter| {
            match self.track(Start::Entry, |it| it.warmth) {
                Warmth::Cold => hot.saturating_sub(left(counter)),
                Warmth::Warm | Warmth::Hot => hot,
            }
        })
    }

    fn is_observing(&self, version: &Recompiled) -> bool {
        self.track(version.start, |track| {
            track
                .observer
                .as_ref()
                .is_some_and(|it| it.unit == self.alarm.unit)
        })
    }

    /// The entry of the track's code, unless that is what is running.
    fn elsewhere(&self, start: Start) -> Option<Address> {
        let version = self.track(start, |track| track.observer.or(track.optimized))?;
        (version.unit != self.alarm.unit).then_some(version.entry)
    }

    fn track<R>(&self, start: Start, access: impl FnOnce(&mut state::Track) -> R) -> R {
        (self.residence).function(self.subject.address(), |function| {
            access(function.track(start))
        })
    }

    fn set_counter(&self, counter: u32, count: i32) {
        self.code
            .counters(self.alarm.unit, |all| all[counter as usize].set(count));
    }

    fn stop_counting(&self) {
        match self.alarm.watch.event {
            Event::Entry => self.send_calls(&self.subject, Some(self.subject.body())),
            _ => self.patch(&[Patch::stop_counting(self.alarm.unit, &self.alarm.watch)]),
        }
    }
}
