//! Chooses the calls to inline: the most frequent first, for as long as a budget lasts.
//!
//! The more of the function's time a call stands for, the larger a callee it may have. A callee that
//! is given a known procedure may be larger still, since its own calls then become known. If it is
//! recursive, it gets a *variant* for that procedure instead.
//!
//! Emberson, "A Dynamic Compiler for Scheme", sections 6.3 and 8.2; Hölzle and Ungar, "Optimizing
//! Dynamically-Dispatched Calls with Run-Time Type Feedback".

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use schorl_abi::convention::ARGUMENTS;
use schorl_abi::{Address, Inlining, InliningId};

use super::origins::Origins;
use super::speculate::Signature;
use super::splice::{self, Call, call_of, set_call, take_call};
use super::targets::take_expected;
use super::{Compiler, Profile, Start, Subject, gain, probes, profile};
use crate::graph::*;
use crate::optimize::remove_redundant_parameters;

/// The instructions that one compilation may inline.
pub(super) const BUDGET: usize = 500;
/// The largest callee, for a call that runs as often as anything in the function.
pub(super) const LARGEST: usize = 240;
/// A callee of this size is no larger than a call.
const TINY: usize = 12;
/// The largest callee that is inlined into itself, once.
const LARGEST_RECURSIVE: usize = 30;
/// A call that runs less often than this, beside the hottest block, is left alone.
const RAREST: f32 = 0.01;
/// A callee that runs more instructions than this in each call would not notice the difference.
const LONGEST_RUN: f32 = 150.0;
const DEEPEST: usize = 8;
const MOST_VARIANTS: usize = 4;

/// A function, with what is known of the procedures that it is given.
#[derive(Clone)]
pub(super) struct Variant {
    pub subject: Subject,
    known: Vec<(usize, Known)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Known {
    Constant(Operand),
    Code(Address),
}

impl Variant {
    pub fn plain(subject: &Subject) -> Variant {
        let (subject, known) = (subject.clone(), Vec::new());
        Variant { subject, known }
    }
}

/// A graph with its guesses made and its calls isolated, ready to inline or to be inlined.
pub(super) struct Prepared {
    function: Function,
    profile: Option<Rc<Profile>>,
    pub signature: Signature,
}

/// One copy of a function within the graph.
struct Instance {
    address: Address,
    profile: Option<Rc<Profile>>,
    parent: Option<usize>,
}

impl Compiler<'_> {
    pub(super) fn prepare(
        &mut self,
        subject: &Subject,
        call: Option<InliningId>,
        start: Option<Start>,
    ) -> Prepared {
        let (address, mut function) = (subject.address(), self.decode(subject));
        let loops = Loops::of(&function);
        let is_called =
            |profile: &Rc<Profile>| profile.calls() > 0 || matches!(start, Some(Start::Loop(_)));
        let profile = self.world.profile(address).filter(is_called);
        let mut signature = Signature::new();
        if profile.is_some() {
            probes::insert(&mut function, 0);
        }
        self.restore(&mut function, subject, call, start);
        match &profile {
            Some(profile) => {
                let ends_in_error: Vec<bool> =
                    function.block_ids().map(|id| loops.is_cold(id)).collect();
                signature = self.speculate(&mut function, address, profile, &ends_in_error);
                if !matches!(start, Some(Start::Loop(_))) {
                    self.close_loop(&mut function, subject, profile, &signature, start.is_some());
                }
            }
            None => {
                for id in function.block_ids() {
                    function[id].frequency = Some(if loops.is_cold(id) {
                        0.0
                    } else {
                        loops.frequency(id)
                    });
                }
            }
        }
        function.repair();
        remove_redundant_parameters(&mut function, |_, _| true);
        splice::isolate_calls(&mut function);
        Prepared {
            function,
            profile,
            signature,
        }
    }

    /// Makes a loop of the tail calls that were seen to reach the function itself, as those of a
    /// script's procedures do.
    fn close_loop(
        &mut self,
        function: &mut Function,
        subject: &Subject,
        profile: &Profile,
        signature: &Signature,
        is_root: bool,
    ) {
        let address = subject.address();
        if (function.required + u32::from(function.rest)) as usize > ARGUMENTS.len() {
            return;
        }
        let mut origins = Origins::default();
        let mut calls = Vec::new();
        for id in function.block_ids() {
            origins.scan(&function[id]);
            if function[id].exit.transfer == Transfer::TailCall(Callee::Unknown) {
                // Other calls in the block have probes too.
                let mut last = Block::default();
                last.instructions
                    .extend(function[id].instructions.last().cloned());
                let expected = take_expected(&mut last, address, Some(profile));
                let count = function[id].exit.operands.len() - 1;
                let is_own = |code| {
                    self.clause(code, count)
                        .is_some_and(|(it, _)| it.address() == address)
                };
                if matches!(expected.targets[..], [(code, _)] if is_own(code)) {
                    function[id].instructions.pop();
                    calls.extend(self.direct_calls(function, &mut origins, id, expected));
                }
            }
        }
        calls.retain(|id| function[*id].exit.transfer == Transfer::TailCall(subject.callee()));
        if calls.is_empty() {
            return;
        }
        self.note(|it| format!("{} calls itself in a loop", it.name(address)));
        let entry = std::mem::take(&mut function[BlockId::ENTRY]);
        let parameters: Vec<Value> = entry
            .parameters
            .iter()
            .map(|it| function.duplicate(*it))
            .collect();
        let turns: f32 = calls.iter().filter_map(|id| function[*id].frequency).sum();
        if is_root {
            self.plan.gain += turns * gain::CALL;
        }
        function[BlockId::ENTRY].frequency = entry.frequency.map(|all| (all - turns).max(1.0));
        function[BlockId::ENTRY].exit.operands =
            parameters.iter().map(|it| Operand::Value(*it)).collect();
        function[BlockId::ENTRY].parameters = parameters;
        let head = function.add_block(entry);
        for mut id in calls.into_iter().chain([BlockId::ENTRY]) {
            let passed = std::mem::take(&mut function[id].exit.operands);
            for &(position, ty) in signature {
                let is_unchanged = passed[position] == function[head].parameters[position].into();
                if passed[position].as_value().is_some() && !is_unchanged {
                    id = self.expect(function, address, id, (passed[position], ty), None);
                }
            }
            function[id].exit = Exit::jump(head, &passed);
        }
    }

    pub(super) fn inline_calls(&mut self, prepared: Prepared, variant: &Variant) -> Function {
        let Prepared {
            function, profile, ..
        } = prepared;
        let mut inliner = Inliner {
            hottest: profile::hottest(&function),
            compiler: self,
            function,
            origins: Origins::default(),
            instances: Vec::new(),
            sites: BinaryHeap::new(),
        };
        for &(position, known) in &variant.known {
            let parameter = inliner.function[BlockId::ENTRY].parameters[position];
            match known {
                Known::Constant(constant) => {
                    inliner.origins.replacements.insert(parameter, constant)
                }
                Known::Code(code) => inliner.origins.set_code(parameter, code),
            }
        }
        let (address, parent) = (variant.subject.address(), None);
        inliner.adopt(
            BlockId::ENTRY,
            Instance {
                address,
                profile,
                parent,
            },
        );
        while let Some((_, Reverse(id), instance)) = inliner.sites.pop() {
            inliner.site(id, instance);
        }
        let Inliner {
            mut function,
            origins,
            ..
        } = inliner;
        origins.apply(self, &mut function);
        function
    }
}

struct Inliner<'a, 'w> {
    compiler: &'a mut Compiler<'w>,
    function: Function,
    origins: Origins,
    hottest: f32,
    instances: Vec<Instance>,
    /// Blocks that end with a call: the bits of their frequencies, and their instances.
    sites: BinaryHeap<(u32, Reverse<BlockId>, usize)>,
}

impl Inliner<'_, '_> {
    /// Looks at the blocks of a new instance, which are the last, from `first` on.
    fn adopt(&mut self, first: BlockId, instance: Instance) {
        self.instances.push(instance);
        for id in self.function.block_ids().skip(first.index()) {
            self.origins.scan(&self.function[id]);
            if call_of(&self.function[id]).is_some() {
                self.add_site(id, self.instances.len() - 1);
            }
        }
    }

    fn add_site(&mut self, id: BlockId, instance: usize) {
        let frequency = self.function[id].frequency.unwrap_or_default();
        self.sites
            .push((frequency.to_bits(), Reverse(id), instance));
    }

    fn site(&mut self, id: BlockId, instance: usize) {
        let call = call_of(&self.function[id]).expect("a site ends with a call");
        let share = self.function[id].frequency.unwrap_or_default() / self.hottest;
        let Instance {
            address, profile, ..
        } = &self.instances[instance];
        let expected = take_expected(&mut self.function[id], *address, profile.as_deref());
        match call.callee {
            _ if share < RAREST => {}
            Callee::Unknown => {
                let direct = (self.compiler).direct_calls(
                    &mut self.function,
                    &mut self.origins,
                    id,
                    expected,
                );
                self.gain(id, gain::UNKNOWN_CALL * direct.len().min(1) as f32);
                direct
                    .into_iter()
                    .for_each(|id| self.add_site(id, instance));
            }
            Callee::Linked { address, .. } if self.compiler.request.inlines => {
                let home = self.compiler.world.home(address);
                let subject = home
                    .expect("a graph refers to saved units")
                    .function_at(address);
                let verdict = self.consider(id, instance, &call, &subject, share);
                self.compiler.note(|it| match verdict {
                    Ok(done) => format!("{} {done}", it.name(address)),
                    Err(reason) => format!("{} is not inlined: {reason}", it.name(address)),
                });
            }
            _ => {}
        }
    }

    /// Returns what was done, or why not.
    fn consider(
        &mut self,
        id: BlockId,
        instance: usize,
        call: &Call,
        subject: &Subject,
        share: f32,
    ) -> Result<&'static str, &'static str> {
        let (address, size) = (subject.address(), subject.size());
        let known = self.known_arguments(call);
        let is_wanted = |it: &Variant| {
            it.subject.address() == address && it.known.iter().all(|fact| known.contains(fact))
        };
        if let Some(index) = self.compiler.variants.iter().skip(1).position(is_wanted) {
            return Ok(self.call_variant(id, index + 1));
        }
        let chain = std::iter::successors(Some(instance), |it| self.instances[*it].parent);
        let copies = chain
            .clone()
            .filter(|it| self.instances[*it].address == address)
            .count();
        let allowed = if known.is_empty() {
            LARGEST as f32 / 2.0 * share.sqrt()
        } else {
            LARGEST as f32
        };
        match () {
            () if subject.saved().graph.is_empty() || size > TINY.max(allowed as usize) => {
                return Err("it is too large");
            }
            () if size > self.compiler.budget && size > TINY => return Err("the budget is spent"),
            () if copies > 1
                || copies == 1 && (size > LARGEST_RECURSIVE || call.continuation.is_none()) =>
            {
                return Err("it is recursive");
            }
            () if chain.count() > DEEPEST => return Err("calls are nested too deep"),
            () => {}
        }
        let is_observed =
            subject.call_counter().is_none() || self.compiler.world.profile(address).is_some();
        if !is_observed && !self.compiler.request.is_impatient {
            self.compiler.budget = self.compiler.budget.saturating_sub(size);
            self.compiler.plan.unobserved.push(address);
            self.compiler.plan.size += size;
            self.gain(id, gain::CALL);
            return Err("it has not been observed");
        }

        let (procedure, _) = self.compiler.world.procedure(address);
        let inlining = self.compiler.add_inlining(Inlining {
            procedure,
            call: call.place,
        });
        let Prepared {
            function: mut callee,
            profile,
            ..
        } = self.compiler.prepare(subject, Some(inlining), None);
        let known = used_as_procedures(&callee, known);
        let calls = callee[BlockId::ENTRY].frequency.unwrap_or(1.0);
        let length =
            |block: &Block| block.frequency.unwrap_or_default() * (block.instructions.len() as f32);
        let run = callee.blocks.iter().map(length).sum::<f32>() / calls;
        match () {
            () if known.is_empty()
                && size as f32 > LARGEST as f32 / 2.0 * share.sqrt()
                && size > TINY =>
            {
                return Err("it is too large");
            }
            () if known.is_empty() && run > LONGEST_RUN => return Err("each call of it runs long"),
            () if !splice::accepts_returns(&self.function, call, &callee) => {
                return Err("it returns a number of values that the call may not take");
            }
            () => self.compiler.budget = self.compiler.budget.saturating_sub(size),
        }
        if !known.is_empty()
            && self.compiler.variants.len() <= MOST_VARIANTS
            && self.is_recursive(&callee, address, profile.as_deref())
        {
            let subject = subject.clone();
            self.compiler.variants.push(Variant { subject, known });
            return Ok(self.call_variant(id, self.compiler.variants.len() - 1));
        }
        profile::scale(
            &mut callee,
            self.function[id].frequency.unwrap_or_default() / calls,
        );
        let (first, parent) = (BlockId(self.function.blocks.len() as u32), Some(instance));
        self.gain(id, gain::CALL);
        take_call(&mut self.function[id]);
        splice::splice(
            &mut self.function,
            &mut self.origins.replacements,
            id,
            call,
            callee,
        );
        self.adopt(
            first,
            Instance {
                address,
                profile,
                parent,
            },
        );
        Ok("is inlined")
    }

    fn gain(&mut self, id: BlockId, saved: f32) {
        self.compiler.plan.gain += saved * self.function[id].frequency.unwrap_or_default();
    }

    /// The arguments in registers that are known procedures, by their positions.
    fn known_arguments(&mut self, call: &Call) -> Vec<(usize, Known)> {
        let in_registers = ARGUMENTS.len() + usize::from(call.callee.takes_closure());
        let describe = |(position, operand): (usize, &Operand)| {
            let operand = self.origins.resolve(self.compiler, *operand);
            let code = self.origins.code(self.compiler, operand)?;
            Some(match operand {
                Operand::Value(_) => (position, Known::Code(code)),
                _ => (position, Known::Constant(operand)),
            })
        };
        let arguments = call.operands.iter().enumerate().take(in_registers);
        arguments
            .skip(call.callee.takes_closure().into())
            .filter_map(describe)
            .collect()
    }

    fn is_recursive(&self, callee: &Function, address: Address, profile: Option<&Profile>) -> bool {
        callee.blocks.iter().any(|block| match call_of(block) {
            Some(Call {
                callee: Callee::Linked {
                    address: called, ..
                },
                ..
            }) => called == address,
            Some(Call { operands, .. }) => {
                let expected = take_expected(&mut block.clone(), address, profile);
                let mut clauses = (expected.targets.iter())
                    .filter_map(|it| self.compiler.clause(it.0, operands.len() - 1));
                clauses.any(|(it, _)| it.address() == address)
            }
            None => false,
        })
    }

    fn call_variant(&mut self, id: BlockId, index: usize) -> &'static str {
        self.gain(id, 2.0 * gain::CALL);
        let call = take_call(&mut self.function[id]);
        let callee = Callee::Known {
            function: FunctionId(index as u32),
            closure: call.callee.takes_closure(),
        };
        set_call(&mut self.function, id, Call { callee, ..call });
        "has a version for the procedure that it is given"
    }
}

/// Keeps the parameters that the function calls, passes on or closes over.
fn used_as_procedures(function: &Function, mut known: Vec<(usize, Known)>) -> Vec<(usize, Known)> {
    known.retain(|(position, _)| {
        let parameter = function[BlockId::ENTRY].parameters[*position].into();
        let closes_over = |it: &Instruction| {
            matches!(it.operation, Operation::Allocate(Shape::Captured(..)))
                && it.operands.contains(&parameter)
        };
        function
            .blocks
            .iter()
            .filter(|it| it.has_run())
            .any(|block| {
                call_of(block).is_some_and(|call| call.operands.contains(&parameter))
                    || block.instructions.iter().any(closes_over)
            })
    });
    known
}
