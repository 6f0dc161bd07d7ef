//! Makes the versions of a function, loads them, and sends its calls to them.

use std::rc::Rc;
use std::{iter, mem};

use schorl_abi::Address;
use schorl_codegen::{self as codegen, Patch, Plan, Request, Start, Subject};

use super::state::{Function, Recompiled, Residence, Version};
use super::thresholds::COUNT_INSTRUCTIONS;
use super::world::Running;
use super::{Occasion, Optimizer};
use crate::pipeline::{self, DYNAMIC_INLINE, Effort};

#[derive(PartialEq)]
enum Step {
    /// For callees to be observed.
    Waiting,
    Done,
    /// The function will never be optimized, and need not count.
    Useless,
}

impl Occasion<'_, '_> {
    /// Takes a track one step on: to being observed, or from there to being optimized.
    pub(super) fn advance(&self, start: Start) {
        let subject = &self.subject;
        if !self.is_observed(start) {
            return self.observe(subject, start);
        }
        let step = match self.track(start, |track| track.is_wanted) {
            true => self.optimize(start),
            false => Step::Done,
        };
        if step != Step::Waiting {
            self.release(subject, self.track(start, |track| track.observer.take()));
            self.use_current(subject, start);
        }
        if step == Step::Useless {
            self.send_calls(subject, Some(subject.body()));
        }
    }

    fn is_observed(&self, start: Start) -> bool {
        // What is known of a loop may be from long ago, unless it has just been observed.
        let least = match start {
            Start::Entry => self.optimizer.thresholds.many_calls as u32,
            Start::Loop(_) if self.version.is_some() => 1,
            Start::Loop(_) => u32::MAX,
        };
        self.function(&self.subject, |function| {
            function.read_probes(self.code);
            let events = function
                .profile
                .as_ref()
                .map_or(0, |it| it.events(&self.subject, start));
            events >= least && !function.is_outdated || function.track(start).observer.is_some()
        })
    }

    fn optimize(&self, start: Start) -> Step {
        let Optimizer {
            options,
            thresholds,
            log,
        } = self.optimizer;
        let (subject, world) = (&self.subject, Running::new(self.code));
        let request = Request {
            start,
            inlines: options.enables(DYNAMIC_INLINE),
            is_impatient: self.track(start, |track| track.waits) >= thresholds.most_waits,
            takes_notes: log.decisions || !log.after.is_empty(),
        };
        let mut version = codegen::specialize(subject, request, &world);
        if let Some(step) = self.defer(start, &version.plan) {
            return step;
        }
        if !version.plan.unobserved.is_empty() {
            self.track(start, |track| track.waits += 1);
            for callee in version.plan.unobserved {
                self.observe(
                    &self.residence_of(callee).home.function_at(callee),
                    Start::Entry,
                );
            }
            return Step::Waiting;
        }
        let (notes, loops) = (
            mem::take(&mut version.plan.notes),
            version.plan.loops as usize,
        );
        let count = |index| {
            if index <= loops {
                thresholds.first
            } else {
                thresholds.misses
            }
        };
        let optimized = self.load(subject, start, version, &world, Effort::Full, count);
        let (replaced, number) = self.track(start, |track| {
            (track.is_wanted, track.waits, track.versions) = (false, 0, track.versions + 1);
            (
                mem::replace(&mut track.optimized, optimized),
                track.versions,
            )
        });
        self.release(subject, replaced);
        self.log(start, &format!("is recompiled, version {number}"), &notes);
        Step::Done
    }

    /// Sends a function back to its first code until it has run for long enough to pay for the plan.
    /// A running loop cannot go back.
    fn defer(&self, start: Start, plan: &Plan) -> Option<Step> {
        let (subject, thresholds) = (&self.subject, &self.optimizer.thresholds);
        if start != Start::Entry || self.track(start, |it| it.is_deferred || it.versions > 0) {
            return None;
        }
        let profile = self.function(subject, |function| function.profile.clone())?;
        let starts = iter::once(Start::Entry).chain((0..subject.loop_count()).map(Start::Loop));
        let events: Vec<f32> = starts
            .map(|it| profile.events(subject, it) as f32)
            .collect();
        let counted: f32 = events.iter().sum();
        let most = events.iter().copied().fold(1.0, f32::max);
        let owed = thresholds.to_optimize(plan, counted)
            - thresholds.to_observe(subject, start) as f32 / most;
        if owed * most <= thresholds.first as f32 || !owed.is_finite() {
            return None;
        }
        self.track(start, |track| {
            (track.is_deferred, track.is_wanted) = (true, false)
        });
        if subject.loop_count() == 0 && plan.gain < COUNT_INSTRUCTIONS * counted {
            self.log(start, "is left as it is: it has too little to gain", &[]);
            return Some(Step::Useless);
        }
        let first = subject.call_counter()? as usize;
        self.code.counters(subject.address(), |counters| {
            for (counter, events) in counters[first..].iter().zip(events) {
                counter.set(((owed * events) as i32).max(thresholds.first));
            }
        });
        Some(Step::Done)
    }

    fn observe(&self, subject: &Subject, start: Start) {
        if self.function(subject, |function| function.track(start).observer.is_some()) {
            return;
        }
        let world = Running::new(self.code);
        let (version, empty) = codegen::observe(subject, start, &world);
        let loops = version.plan.loops as usize;
        let count = |index| {
            if index <= loops {
                self.optimizer.thresholds.window
            } else {
                0
            }
        };
        let observer = self.load(subject, start, version, &world, Effort::Least, count);
        self.function(subject, |function| {
            let profile = function.profile.get_or_insert_with(|| Rc::new(empty));
            if mem::take(&mut function.is_outdated) {
                Rc::make_mut(profile).fade();
            }
            function.track(start).observer = observer;
        });
        self.use_current(subject, start);
    }

    /// Without room for the code, the program goes on as it is.
    fn load(
        &self,
        subject: &Subject,
        start: Start,
        version: codegen::Version,
        world: &Running<'_, '_>,
        effort: Effort,
        count: impl Fn(usize) -> i32,
    ) -> Option<Version> {
        let codegen::Version {
            module,
            inlinings,
            plan,
        } = version;
        let Optimizer { options, log, .. } = self.optimizer;
        let mut compiled = match effort {
            Effort::Least => pipeline::recompile(module, inlinings, options, effort, &mut ()),
            Effort::Full => pipeline::recompile(module, inlinings, options, effort, &mut { log }),
        };
        let (entry, calls) = (compiled.entry, compiled.calls.clone());
        codegen::redirect_calls(&mut compiled, |callee| {
            let diverted = |function: &mut Function| function.diversion.as_ref().map(|it| it.0);
            self.residence_of(callee)
                .function(callee, diverted)
                .unwrap_or(callee)
        });
        let unit = world.load(compiled)?;
        self.code.counters(unit, |all| {
            all.iter()
                .enumerate()
                .for_each(|(index, it)| it.set(count(index)))
        });
        let subject = subject.clone();
        plan.uses
            .into_iter()
            .for_each(|used| self.code.keep(unit, used));
        self.code.keep(subject.address(), unit);
        let recompiled = Rc::new(Recompiled { subject, start });
        for (end, callee) in calls {
            self.residence_of(callee).function(callee, |function| {
                if function.callers.len() == function.callers.capacity() {
                    function.callers.retain(|(unit, _)| unit.strong_count() > 0);
                }
                function
                    .callers
                    .push((Rc::downgrade(&recompiled), unit + end));
            });
        }
        self.code.attach(unit, recompiled);
        Some(Version {
            unit,
            entry: unit + entry,
        })
    }

    /// The collector frees it once no frame returns to it.
    fn release(&self, subject: &Subject, version: Option<Version>) {
        if let Some(version) = version {
            self.code.release(subject.address(), version.unit);
        }
    }

    fn use_current(&self, subject: &Subject, start: Start) {
        if start == Start::Entry {
            self.send_calls(
                subject,
                self.function(subject, |it| it.track(start).current()),
            );
        }
    }

    /// Sends all calls of the function to `target`, or back to its first entry.
    pub(super) fn send_calls(&self, subject: &Subject, target: Option<Address>) {
        let mut patches = Vec::new();
        self.function(subject, |function| {
            let original = function.diversion.take().map(|(_, original)| original);
            if let Some(target) = target {
                let patch = Patch::entry(subject, target);
                let original = original.unwrap_or_else(|| Patch {
                    address: patch.address,
                    bytes: self.code.read(patch.address, patch.bytes.len()),
                });
                function.diversion = Some((target, original));
                patches.push(patch);
            } else {
                patches.extend(original);
            }
            function.callers.retain(|(unit, _)| unit.strong_count() > 0);
            let callers = subject
                .callers()
                .chain(function.callers.iter().map(|(_, end)| *end));
            patches
                .extend(callers.map(|end| Patch::call(end, target.unwrap_or(subject.address()))));
        });
        self.patch(&patches);
    }

    pub(super) fn patch(&self, patches: &[Patch]) {
        let patches: Vec<_> = patches
            .iter()
            .map(|it| (it.address, &it.bytes[..]))
            .collect();
        let patched = self.code.patch(&patches);
        patched.expect("pages that have held code can hold it again");
    }

    fn function<R>(&self, subject: &Subject, access: impl FnOnce(&mut Function) -> R) -> R {
        self.residence_of(subject.address())
            .function(subject.address(), access)
    }

    fn residence_of(&self, function: Address) -> Rc<Residence> {
        Residence::of(self.code, function).expect("a graph calls functions of saved units")
    }
}
