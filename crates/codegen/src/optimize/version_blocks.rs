//! Copies blocks so that what a test has found out survives the next join.
//!
//! Each version of a block has a *context*: the types of the values that are live there. Edges share
//! a version unless they differ in which values are flonums, or in the outcome of the block's own
//! test. A block has a bounded number of versions. Type inference then removes the tests that each
//! version no longer needs.
//!
//! After a miss, control stays in one *generic* version of the function, which guesses nothing and
//! never joins the others again. So a miss costs the code that guessed right nothing.
//!
//! Emberson, "A Dynamic Compiler for Scheme", sections 2.1.3 and 8.2; Chevalier-Boisvert and Feeley,
//! "Simple and Effective Type Check Removal through Lazy Basic Block Versioning".

use std::cmp::Reverse;
use std::collections::BTreeMap;

use schorl_abi::{Event, Type};

use super::remove_redundant_parameters;
use super::types::result_type;
use crate::graph::*;

const MOST_VERSIONS: usize = 4;
/// Past this many times the function's size, edges share versions wherever they can.
const MOST_GROWTH: usize = 2;
/// The most instructions of a block that is copied only to decide its test.
const SMALL: usize = 4;

pub fn version_blocks(module: &mut Module) {
    for function in &mut module.functions {
        let loops = Loops::of(function);
        function.arrange(&function.reverse_postorder(|id| Reverse(loops.depth(id))));
        let loops = Loops::of(function);
        let mut versioner = Versioner {
            links: &module.links,
            loops: &loops,
            liveness: Liveness::of(function),
            original: function,
            blocks: Vec::new(),
            waiting: BTreeMap::new(),
            versions: vec![Vec::new(); function.blocks.len()],
            generic: vec![None; function.blocks.len()],
            room: MOST_GROWTH * function.size(),
        };
        versioner.version(BlockId::ENTRY, Context::default(), 1.0);
        while let Some(((.., Reverse(id)), arrivals)) = versioner.waiting.pop_first() {
            versioner.serve(id, arrivals);
        }
        function.blocks = versioner.blocks;
        function.repair();
        remove_redundant_parameters(function, |_, _| true);
    }
}

/// Types that are narrower than the definitions say, in the order of the values.
#[derive(Clone, Default, PartialEq)]
struct Context(Vec<(Value, Type)>);

impl Context {
    fn get(&self, value: Value) -> Type {
        let index = self.0.binary_search_by_key(&value, |it| it.0);
        index.map_or(Type::ANY, |index| self.0[index].1)
    }

    fn set(&mut self, value: Value, ty: Type) {
        match self.0.binary_search_by_key(&value, |it| it.0) {
            Ok(index) => self.0[index].1 = ty,
            Err(index) if ty != Type::ANY => self.0.insert(index, (value, ty)),
            Err(_) => {}
        }
    }

    fn implies(&self, other: &Context) -> bool {
        (other.0.iter()).all(|&(value, ty)| self.get(value).within(ty))
    }

    fn join(&mut self, other: &Context) {
        (self.0.iter_mut()).for_each(|(value, ty)| *ty = *ty | other.get(*value));
        self.0.retain(|(_, ty)| *ty != Type::ANY);
    }

    fn flonums(&self) -> impl Iterator<Item = Value> {
        let flonums = self.0.iter().filter(|(_, ty)| *ty == Type::FLONUM);
        flonums.map(|(value, _)| *value)
    }
}

/// An edge that waits for a version of its target.
struct Arrival {
    from: BlockId,
    successor: usize,
    context: Context,
    frequency: f32,
    goes_round: bool,
}

#[derive(Clone)]
struct Version {
    block: BlockId,
    context: Context,
    /// For the head of a loop, whether it belongs to the latest entry to the loop.
    is_open: bool,
}

struct Versioner<'a> {
    links: &'a Links,
    loops: &'a Loops,
    liveness: Liveness,
    original: &'a Function,
    blocks: Vec<Block>,
    /// Ordered so that a block's edges are all there when it is served. Those that go round a loop
    /// wait until after its last block.
    waiting: BTreeMap<(BlockId, bool, Reverse<BlockId>), Vec<Arrival>>,
    versions: Vec<Vec<Version>>,
    generic: Vec<Option<BlockId>>,
    /// How many more instructions may be copied freely.
    room: usize,
}

impl Versioner<'_> {
    fn serve(&mut self, id: BlockId, mut arrivals: Vec<Arrival>) {
        let total: f32 = arrivals.iter().map(|it| it.frequency).sum();
        let goes_round = arrivals[0].goes_round;
        (self.versions[id.index()].iter_mut()).for_each(|it| it.is_open &= goes_round);
        let most = if self.room == 0 { 1 } else { MOST_VERSIONS };
        let room = most.saturating_sub(self.versions[id.index()].len());
        arrivals.sort_by(|a, b| b.frequency.total_cmp(&a.frequency));

        let mut groups: Vec<(Context, Vec<Arrival>)> = Vec::new();
        for arrival in arrivals {
            let fits = |it: &&Version| {
                let is_content =
                    arrival.frequency == 0.0 || self.are_alike(id, &it.context, &arrival.context);
                arrival.context.implies(&it.context) && (room == 0 || it.is_open && is_content)
            };
            if let Some(version) = self.versions[id.index()].iter().rfind(fits) {
                self.blocks[arrival.from.index()].successors_mut()[arrival.successor] =
                    version.block;
                continue;
            }
            let shares = |(context, _): &(Context, _)| {
                let spoils = || {
                    context
                        .flonums()
                        .any(|it| arrival.context.get(it) != Type::FLONUM)
                        || self.outcome(id, context).is_some()
                };
                self.are_alike(id, context, &arrival.context)
                    || arrival.frequency == 0.0 && !spoils()
            };
            let last = groups.len().checked_sub(1).filter(|_| groups.len() >= room);
            match groups.iter().position(shares).or(last) {
                Some(index) => {
                    groups[index].0.join(&arrival.context);
                    groups[index].1.push(arrival);
                }
                None => groups.push((arrival.context.clone(), vec![arrival])),
            }
        }
        for (mut context, arrivals) in groups {
            if room == 0 && !self.versions[id.index()].is_empty() {
                context = Context::default();
            }
            let frequency: f32 = arrivals.iter().map(|it| it.frequency).sum();
            let share = if total > 0.0 { frequency / total } else { 0.0 };
            let is_loop_entry =
                self.loops.headed_by(id).is_some() && self.versions[id.index()].is_empty();
            let block = self.version(id, context, if is_loop_entry { 1.0 } else { share });
            for arrival in arrivals {
                self.blocks[arrival.from.index()].successors_mut()[arrival.successor] = block;
            }
        }
    }

    fn are_alike(&self, id: BlockId, a: &Context, b: &Context) -> bool {
        a.flonums().eq(b.flonums()) && self.outcome(id, a) == self.outcome(id, b)
    }

    /// What the context says of the test that ends a small block.
    fn outcome(&self, id: BlockId, context: &Context) -> Option<bool> {
        let block = &self.original[id];
        let is_small = block.instructions.len() <= SMALL && self.loops.headed_by(id).is_none();
        self.decide(&block.exit, context)
            .filter(|_| is_small && self.miss_of(block).is_none())
    }

    /// Copies a block, which stands for this share of the original's runs.
    fn version(&mut self, id: BlockId, mut context: Context, share: f32) -> BlockId {
        let copy = BlockId(self.blocks.len() as u32);
        let is_open = self.loops.headed_by(id).is_some();
        self.versions[id.index()].push(Version {
            block: copy,
            context: context.clone(),
            is_open,
        });
        let mut block = self.original[id].clone();
        self.room = self.room.saturating_sub(block.size());
        block.frequency = block.frequency.map(|it| it * share);
        // The count of a miss is only here if the guess was known to be wrong, which is no reason
        // to give up the others.
        let is_hot = block.has_run();
        block.instructions.retain(|it| match event(it) {
            Some(Event::Loop(_)) => !is_hot,
            Some(Event::Miss(_)) => false,
            _ => true,
        });
        (block.instructions.iter()).for_each(|it| self.learn(it, &mut context));
        if let Some(outcome) = self.decide(&block.exit, &context) {
            block.exit = Exit::jump(block.successors()[usize::from(!outcome)], &[]);
        }
        let (exit, successors) = (block.exit.clone(), block.successors().to_vec());
        let (miss, frequency) = (self.miss_of(&block), block.frequency.unwrap_or(1.0));
        self.blocks.push(block);
        for (successor, &target) in successors.iter().enumerate() {
            if Some(target) == miss {
                let mut counting = Block::jumping_to(self.generic_version(target));
                counting
                    .instructions
                    .push(self.original[target].instructions[0].clone());
                counting.frequency = Some(0.0);
                self.blocks[copy.index()].successors_mut()[successor] =
                    BlockId(self.blocks.len() as u32);
                self.blocks.push(counting);
                continue;
            }
            let last = self
                .loops
                .headed_by(target)
                .filter(|_| target <= id)
                .and_then(|it| it.body.last());
            let arrival = Arrival {
                from: copy,
                successor,
                context: self.along_edge(&exit, successor, target, &context),
                frequency: frequency.min(self.original[target].frequency.unwrap_or(1.0)),
                goes_round: last.is_some(),
            };
            let turn = (*last.unwrap_or(&target), last.is_some(), Reverse(target));
            self.waiting.entry(turn).or_default().push(arrival);
        }
        copy
    }

    /// Copies all that can follow the block, without its guesses.
    fn generic_version(&mut self, start: BlockId) -> BlockId {
        let mut work = Vec::new();
        let copy_of = |this: &mut Self, id: BlockId, work: &mut Vec<_>| {
            *this.generic[id.index()].get_or_insert_with(|| {
                work.push((id, this.blocks.len()));
                this.blocks.push(Block::default());
                BlockId(this.blocks.len() as u32 - 1)
            })
        };
        let first = copy_of(self, start, &mut work);
        while let Some((id, index)) = work.pop() {
            let mut block = self.original[id].clone();
            block.frequency = Some(0.0);
            (block.instructions).retain(|it| matches!(event(it), None | Some(Event::Loop(_))));
            if let Some(miss) = self.miss_of(&block) {
                block.exit = Exit::jump(miss, &[]);
            }
            for next in block.successors_mut() {
                *next = copy_of(self, *next, &mut work);
            }
            self.blocks[index] = block;
        }
        first
    }

    /// The block that a failed guess leads to, if this one ends with a guess.
    fn miss_of(&self, block: &Block) -> Option<BlockId> {
        let Transfer::Branch { targets, .. } = block.exit.transfer else {
            return None;
        };
        let first = self.original[targets[1]].instructions.first()?;
        matches!(event(first), Some(Event::Miss(_))).then_some(targets[1])
    }

    fn type_of(&self, operand: Operand, context: &Context) -> Type {
        match operand {
            Operand::Value(value) => context.get(value) & self.original[value].ty,
            _ => self.links.type_of(operand),
        }
    }

    fn narrow(&self, operand: Operand, ty: Type, context: &mut Context) {
        if let Operand::Value(value) = operand {
            context.set(value, self.type_of(operand, context) & ty);
        }
    }

    fn learn(&self, instruction: &Instruction, context: &mut Context) {
        let operands = &instruction.operands;
        let ty = match instruction.operation {
            Operation::Guard {
                test: Test::Type { wanted, .. },
                expected: true,
                ..
            } => return self.narrow(operands[0], wanted, context),
            Operation::Arithmetic(arithmetic) => {
                let operand = |index: usize| match self.type_of(operands[index], context) {
                    _ if !arithmetic.unknown[index] => (operands[index], Type::FIXNUM),
                    ty => (operands[index], ty),
                };
                result_type(arithmetic, operand(0), operand(1))
            }
            Operation::Flonum(_) => Type::FLONUM,
            _ => Type::ANY,
        };
        if let Some(result) = instruction.result {
            context.set(result, ty & self.original[result].ty);
        }
    }

    fn decide(&self, exit: &Exit, context: &Context) -> Option<bool> {
        let Transfer::Branch { test, .. } = exit.transfer else {
            return None;
        };
        let ty = |index: usize| self.type_of(exit.operands[index], context);
        match test {
            Test::Type { wanted, .. } if ty(0).within(wanted) => Some(true),
            Test::Type { wanted, .. } if !ty(0).overlaps(wanted) => Some(false),
            Test::Same if !ty(0).overlaps(ty(1)) => Some(false),
            _ => None,
        }
    }

    fn along_edge(
        &self,
        exit: &Exit,
        successor: usize,
        target: BlockId,
        before: &Context,
    ) -> Context {
        let mut context = before.clone();
        if let Transfer::Branch {
            test: Test::Type { wanted, .. },
            ..
        } = exit.transfer
        {
            self.narrow(
                exit.operands[0],
                if successor == 0 { wanted } else { !wanted },
                &mut context,
            );
        }
        let is_head = self.loops.headed_by(target).is_some();
        for (&parameter, &argument) in self.original[target].parameters.iter().zip(&exit.operands) {
            let (ty, info) = (self.type_of(argument, before), self.original[parameter]);
            // Any other type would only make a copy of the loop's first turn.
            let is_kept =
                !is_head || info.is_versioned && matches!(ty, Type::FIXNUM | Type::FLONUM);
            context.set(parameter, if is_kept { ty } else { Type::ANY });
        }
        context.0.retain(|&(value, ty)| {
            !self.original[value].ty.within(ty) && self.liveness.is_live(target, value)
        });
        context
    }
}

fn event(instruction: &Instruction) -> Option<Event> {
    match instruction.operation {
        Operation::Count { event, .. } => Some(event),
        _ => None,
    }
}
