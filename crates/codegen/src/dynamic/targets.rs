//! Turns unknown calls into direct ones, behind a test where the procedure is only expected.
//!
//!     call f x    =>    branch same f 'square -> b1, miss
//!                       b1: call square x
//!
//! The test is made at each call, so redefining a global takes effect at once.
//!
//! Emberson, "A Dynamic Compiler for Scheme", sections 6.3 and 6.6.

use schorl_abi::{Address, Event, Fault, Type, Word};

use super::origins::Origins;
use super::splice::{Call, set_call, take_call};
use super::{Compiler, Profile, Subject};
use crate::graph::*;

/// A call is tested for at most this many procedures,
const MOST_TARGETS: usize = 3;
/// each with at least this share of the calls,
const LEAST_SHARE: f32 = 0.15;
/// and only if they have this share together.
const LEAST_COVER: f32 = 0.8;
/// A loop that turns less often than this gains little from moving a test out.
const MANY_TURNS: f32 = 4.0;

/// The procedures that an unknown call reached.
pub(super) struct Expected {
    /// The function that the call is in.
    pub origin: Address,
    pub targets: Vec<(Address, f32)>,
}

/// Removes the probe of the call that ends the block, and returns what it saw.
pub(super) fn take_expected(
    block: &mut Block,
    origin: Address,
    profile: Option<&Profile>,
) -> Expected {
    let mut targets = Vec::new();
    block
        .instructions
        .retain(|it| match (&it.operation, profile) {
            (&Operation::Probe { cell, .. }, Some(profile)) => {
                targets = profile.targets(cell, origin);
                false
            }
            _ => true,
        });
    Expected { origin, targets }
}

impl Compiler<'_> {
    /// Returns the blocks that now end with a direct call, in place of the unknown one in `id`.
    pub(super) fn direct_calls(
        &mut self,
        function: &mut Function,
        origins: &mut Origins,
        mut id: BlockId,
        Expected {
            origin,
            mut targets,
        }: Expected,
    ) -> Vec<BlockId> {
        let call = take_call(&mut function[id]);
        let (closure, count) = (
            origins.resolve(self, call.operands[0]),
            call.operands.len() - 1,
        );
        if let Some(code) = origins.code(self, closure) {
            let clause = self.clause(code, count);
            let direct = clause.iter().map(|_| id).collect();
            match clause {
                Some((subject, _)) => self.call_directly(function, id, &call, &subject),
                None => set_call(function, id, call),
            }
            return direct;
        }
        let is_exhaustive = |kept: &[_], all: usize| kept.len() == all;
        let all = targets.len();
        targets.truncate(MOST_TARGETS);
        targets.retain(|&(code, share)| {
            (all <= MOST_TARGETS || share >= LEAST_SHARE) && self.clause(code, count).is_some()
        });
        if targets.iter().map(|it| it.1).sum::<f32>() < LEAST_COVER {
            if all > 1 {
                self.note(|it| {
                    format!(
                        "a call in {} stays unknown: it has {all} targets",
                        it.name(origin)
                    )
                });
            }
            set_call(function, id, call);
            return Vec::new();
        }

        let calls = function[id].frequency.unwrap_or_default();
        let is_in_loop =
            calls > MANY_TURNS * function[BlockId::ENTRY].frequency.unwrap_or_default();
        let (mut direct, mut left, mut check) = (Vec::new(), 1.0, None);
        for (index, &(code, share)) in targets.iter().enumerate() {
            let (subject, variables) = self.clause(code, count).expect("others were left out");
            // A closure without variables keeps nothing alive, and is one word to compare with.
            let current = origins
                .current_value(self, closure)
                .filter(|_| all == 1 && variables == 0);
            let (test, operands) = match current.filter(|it| self.world.code(*it) == Some(code)) {
                Some(object) => {
                    check = take_procedure_check(&mut function[id]);
                    (Test::Same, vec![closure, self.constant(object)])
                }
                None => (Test::Code(code), vec![closure]),
            };
            let is_last = is_exhaustive(&targets[..=index], all);
            left = if is_last { 0.0 } else { left - share };
            let [hit, rest] =
                [share, left].map(|it| function.add_block(Block::with_frequency(Some(it * calls))));
            // In a loop, what follows a failed test must not join what follows a passed one, or the
            // test could not move out. Elsewhere that is not worth a second copy.
            let mut otherwise = rest;
            if is_last && all == 1 && is_in_loop {
                otherwise = self.miss(function, origin, rest);
            } else if is_last {
                function[rest]
                    .instructions
                    .push(self.count(origin, Event::Surprise));
            }
            function[id].exit = Exit::branch(test, &operands, [hit, otherwise]);
            self.call_directly(function, hit, &call, &subject);
            direct.push(hit);
            id = rest;
        }
        function[id].instructions.extend(check);
        set_call(function, id, call);
        direct
    }

    pub(super) fn clause(&self, code: Address, arguments: usize) -> Option<(Subject, u32)> {
        self.world.home(code)?.clause(code, arguments)
    }

    /// Ends the block with a known call in place of the unknown `call`.
    fn call_directly(
        &mut self,
        function: &mut Function,
        id: BlockId,
        call: &Call,
        subject: &Subject,
    ) {
        self.uses(&subject.home);
        let saved = subject.saved();
        let (mut operands, rest) = {
            let (required, rest) = call.operands.split_at(1 + saved.required as usize);
            (
                Operands::from(&required[usize::from(!saved.takes_closure)..]),
                rest,
            )
        };
        if saved.rest {
            let cons = |cdr: Operand, car: &Operand| {
                let pair = function.add_value(Representation::Tagged);
                function[pair].ty = Type::PAIR;
                let allocate = Operation::Allocate(Shape::Pair);
                (function[id].instructions).push(Instruction::new(
                    pair,
                    allocate,
                    &[*car, cdr],
                    call.place,
                ));
                pair.into()
            };
            operands.push(rest.iter().rfold(Operand::Word(Word::NULL), cons));
        }
        let callee = subject.callee();
        set_call(
            function,
            id,
            Call {
                callee,
                operands,
                ..*call
            },
        );
    }
}

fn take_procedure_check(block: &mut Block) -> Option<Instruction> {
    block.instructions.pop_if(|last| {
        matches!(
            last.operation,
            Operation::Guard {
                fault: Fault::NotAProcedure,
                ..
            }
        )
    })
}
