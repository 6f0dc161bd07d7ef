//! Replaces probes with what they saw: frequencies, and tests for the types of numbers.
//!
//! A test goes on to the same code whatever its outcome, by way of a *miss* if it fails.
//! `version_blocks` then gives each outcome its own copy of that code.
//!
//!     c = add a b     =>    branch flonum a -> b1, miss
//!                           b1: branch flonum b -> b2, miss
//!                           b2: c = add a b
//!
//! A value that always has one type at the head of a loop is tested on the way there instead.
//!
//! Emberson, "A Dynamic Compiler for Scheme", sections 6.1 and 6.2.

use rustc_hash::FxHashMap;
use schorl_abi::{Address, Event, Place, Type};

use super::profile::Tags;
use super::{Compiler, Profile};
use crate::graph::*;

/// Among numbers of other kinds, this share of flonums is worth a version.
const MANY_FLONUMS: f32 = 0.3;
/// Testing for fixnums doubles the code. It is done if this share of what runs would test for one.
const MANY_FIXNUMS: f32 = 0.06;
/// How often a fixnum is taken to be zero.
const ZEROS: f32 = 0.01;

/// The parameters that have always had one type, by their positions.
pub(super) type Signature = Vec<(usize, Type)>;

impl Compiler<'_> {
    /// Leaves the probes of targets, and the graph to be repaired.
    pub(super) fn speculate(
        &mut self,
        function: &mut Function,
        origin: Address,
        profile: &Profile,
        ends_in_error: &[bool],
    ) -> Signature {
        let mut heads = read_heads(function, profile);
        let guesses_fixnums = is_numerical(function, profile);
        for head in heads.values_mut() {
            head.retain(|(_, ty)| guesses_fixnums || *ty != Type::FIXNUM);
        }
        let ids = function.block_ids();
        let mut speculator = Speculator {
            compiler: self,
            function,
            origin,
            current: BlockId::ENTRY,
            guesses_fixnums,
            seen: Vec::new(),
        };
        for id in ids.clone() {
            speculator.count_surprises(id, ends_in_error);
        }
        for id in ids {
            speculator.block(id, profile, &heads);
        }
        let position = |&(value, ty): &(Value, Type)| {
            let parameters = &function[BlockId::ENTRY].parameters;
            Some((parameters.iter().position(|it| *it == value)?, ty))
        };
        let at_entry = heads.get(&BlockId::ENTRY).into_iter().flatten();
        at_entry.filter_map(position).collect()
    }

    /// A block that counts a failed guess in the code of `origin`, and goes on to `next`.
    pub(super) fn miss(
        &mut self,
        function: &mut Function,
        origin: Address,
        next: BlockId,
    ) -> BlockId {
        let mut block = Block::jumping_to(next);
        block.frequency = Some(0.0);
        block.instructions.push(self.count(origin, Event::Miss));
        function.add_block(block)
    }

    pub(super) fn count(&mut self, origin: Address, event: fn(Address) -> Event) -> Instruction {
        let counter = *self.misses.entry(origin).or_insert_with(|| {
            self.module.counters += 1;
            self.module.counters - 1
        });
        let event = event(origin);
        Instruction::effect(Operation::Count { counter, event }, &[], Place::default())
    }

    /// Ends `from` with a test that is expected to hold, and returns the block where it has.
    pub(super) fn expect(
        &mut self,
        function: &mut Function,
        origin: Address,
        from: BlockId,
        (value, ty): (Operand, Type),
        otherwise: Option<BlockId>,
    ) -> BlockId {
        let frequency = function[from].frequency;
        let next = function.add_block(Block::with_frequency(frequency));
        let targets = [next, self.miss(function, origin, otherwise.unwrap_or(next))];
        function[from].exit = Exit::branch(Test::has_type(ty), &[value], targets);
        next
    }
}

/// Gives each block its count, and returns the values that had one type at each head.
fn read_heads(
    function: &mut Function,
    profile: &Profile,
) -> FxHashMap<BlockId, Vec<(Value, Type)>> {
    let mut heads: FxHashMap<BlockId, Vec<_>> = FxHashMap::default();
    for id in function.block_ids() {
        let mut instructions = std::mem::take(&mut function[id].instructions);
        // The way into a running loop has no probe.
        function[id].frequency = Some(1.0);
        instructions.retain(|instruction| {
            match (&instruction.operation, &instruction.operands[..]) {
                (
                    &Operation::Probe {
                        probe: Probe::Block,
                        cell,
                    },
                    [],
                ) => {
                    function[id].frequency = Some(profile.count(cell) as f32);
                }
                (
                    &Operation::Probe {
                        probe: Probe::Head,
                        cell,
                    },
                    &[Operand::Value(value)],
                ) => {
                    let tags = profile.tags(cell);
                    function[value].is_versioned = tags.others == 0;
                    let sole = tags.sole_type().map(|ty| (value, ty));
                    heads.entry(id).or_default().extend(sole);
                }
                _ => return true,
            }
            false
        });
        function[id].instructions = instructions;
    }
    heads
}

/// Whether the function has met flonums, or many fixnums.
fn is_numerical(function: &Function, profile: &Profile) -> bool {
    let (mut fixnums, mut all) = (0.0, 0.0);
    for block in &function.blocks {
        all += block.frequency.unwrap_or_default() * block.size() as f32;
        for instruction in &block.instructions {
            if let Operation::Probe {
                probe: Probe::Operand,
                cell,
            } = instruction.operation
            {
                let tags = profile.tags(cell);
                if tags.flonums > 0 {
                    return true;
                }
                fixnums += tags.fixnums as f32;
            }
        }
    }
    fixnums >= MANY_FIXNUMS * all
}

struct Speculator<'a, 'w> {
    compiler: &'a mut Compiler<'w>,
    function: &'a mut Function,
    origin: Address,
    current: BlockId,
    guesses_fixnums: bool,
    /// The values that have been tested since the start of the original block.
    seen: Vec<(Operand, Tags)>,
}

impl Speculator<'_, '_> {
    /// Counts the entries to code that has never run, and so gets no attention now.
    fn count_surprises(&mut self, id: BlockId, ends_in_error: &[bool]) {
        let successors = self.function[id].successors().to_vec();
        for next in successors.iter().copied().filter(|_| successors.len() > 1) {
            if self.function[id].has_run()
                && !self.function[next].has_run()
                && !ends_in_error[next.index()]
            {
                let count = self.compiler.count(self.origin, Event::Surprise);
                self.function[next].instructions.insert(0, count);
            }
        }
    }

    fn block(
        &mut self,
        id: BlockId,
        profile: &Profile,
        heads: &FxHashMap<BlockId, Vec<(Value, Type)>>,
    ) {
        let exit = std::mem::take(&mut self.function[id].exit);
        (self.current, self.seen) = (id, Vec::new());
        for instruction in std::mem::take(&mut self.function[id].instructions) {
            match instruction.operation {
                Operation::Probe {
                    probe: Probe::Operand,
                    cell,
                } => self.test(instruction.operands[0], profile.tags(cell)),
                Operation::Arithmetic(it) if it.operator == Operator::Multiply => {
                    self.multiply(instruction);
                }
                _ => self.function[self.current].instructions.push(instruction),
            }
        }
        if let Transfer::Jump(target) = exit.transfer {
            for &(value, ty) in heads.get(&target).into_iter().flatten() {
                let parameters = &self.function[target].parameters;
                match parameters.iter().position(|it| *it == value) {
                    Some(position) => self.expect(exit.operands[position], ty),
                    None if id < target => self.expect(value.into(), ty),
                    None => {}
                }
            }
        }
        self.function[self.current].exit = exit;
    }

    fn test(&mut self, value: Operand, tags: Tags) {
        if self.seen.iter().any(|(other, _)| *other == value) {
            return;
        }
        self.seen.push((value, tags));
        let flonums = tags.flonums as f32 / tags.total();
        match tags.sole_type() {
            Some(Type::FIXNUM) if !self.guesses_fixnums => {}
            Some(ty) => self.expect(value, ty),
            None if tags.others == 0 && tags.flonums > 0 => {
                self.note("fixnums and flonums");
                let (next, rest) = self.split_flonums(value, flonums);
                let last = (self.compiler).expect(
                    self.function,
                    self.origin,
                    rest,
                    (value, Type::FIXNUM),
                    Some(next),
                );
                self.function[last].exit = Exit::jump(next, &[]);
            }
            None if flonums >= MANY_FLONUMS => {
                self.note("flonums among other numbers");
                let (next, rest) = self.split_flonums(value, flonums);
                self.function[rest].exit = Exit::jump(next, &[]);
            }
            None => {}
        }
    }

    /// Only a value that may have the type is tested. Any other stays on the usual path.
    fn expect(&mut self, value: Operand, ty: Type) {
        if value
            .as_value()
            .is_some_and(|it| !self.function[it].ty.within(ty) && self.function[it].ty.overlaps(ty))
        {
            self.note(if ty == Type::FIXNUM {
                "fixnums"
            } else {
                "flonums"
            });
            self.current =
                (self.compiler).expect(self.function, self.origin, self.current, (value, ty), None);
        }
    }

    /// Continues in a block that flonums go straight to. Returns it, and the block for the rest.
    fn split_flonums(&mut self, value: Operand, share: f32) -> (BlockId, BlockId) {
        let [next, flonum, rest] = [1.0, share, 1.0 - share].map(|share| self.part(share));
        self.function[flonum].exit = Exit::jump(next, &[]);
        let test = Test::has_type(Type::FLONUM);
        self.function[self.current].exit = Exit::branch(test, &[value], [flonum, rest]);
        self.current = next;
        (next, rest)
    }

    /// A new block that runs for this share of the runs of the current one.
    fn part(&mut self, share: f32) -> BlockId {
        let frequency = self.function[self.current].frequency.map(|it| it * share);
        self.function.add_block(Block::with_frequency(frequency))
    }

    /// The product of a fixnum and a flonum is a flonum, unless the fixnum is zero.
    fn multiply(&mut self, product: Instruction) {
        let (a, b) = (product.operands[0], product.operands[1]);
        let is_mixed = |&(fixnum, flonum): &(Operand, Operand)| {
            fixnum.as_value().is_some()
                && self.was(fixnum, Type::FIXNUM)
                && self.was(flonum, Type::FLONUM)
        };
        let mixed = [(a, b), (b, a)].into_iter().find(is_mixed);
        let (Some((fixnum, flonum)), Some(result)) = (mixed, product.result) else {
            return self.function[self.current].instructions.push(product);
        };
        let [next, is_fixnum, is_mixed, nonzero] = [1.0; 4].map(|share| self.part(share));
        let [zero, other] = [ZEROS; 2].map(|share| self.part(share));
        let [converted, float] = [(); 2].map(|()| self.function.add_value(Representation::Tagged));
        let generic = self.function.duplicate(result);
        let function = &mut *self.function;
        function[self.current].exit =
            Exit::branch(Test::has_type(Type::FIXNUM), &[fixnum], [is_fixnum, other]);
        function[is_fixnum].exit =
            Exit::branch(Test::has_type(Type::FLONUM), &[flonum], [is_mixed, other]);
        function[is_mixed].exit =
            Exit::branch(Test::Same, &[fixnum, Operand::fixnum(0)], [zero, nonzero]);
        function[zero].exit = Exit::jump(next, &[Operand::fixnum(0)]);
        let (convert, multiply) = (
            Operation::Convert(Conversion::FixnumToFlonum),
            Operation::Flonum(FlonumOperator::Multiply),
        );
        function[nonzero].instructions = vec![
            Instruction::new(converted, convert, &[fixnum], product.place),
            Instruction::new(float, multiply, &[converted.into(), flonum], product.place),
        ];
        function[nonzero].exit = Exit::jump(next, &[float.into()]);
        function[other].instructions.push(Instruction {
            result: Some(generic),
            ..product
        });
        function[other].exit = Exit::jump(next, &[generic.into()]);
        function[next].parameters.push(result);
        self.current = next;
    }

    /// Whether the operand is known or was often seen to have the type.
    fn was(&self, operand: Operand, ty: Type) -> bool {
        let known = match operand {
            Operand::Value(value) => self.function[value].ty,
            _ => self.compiler.module.links.type_of(operand),
        };
        let is_common = |&(other, tags): &(Operand, Tags)| {
            let count = if ty == Type::FIXNUM {
                tags.fixnums
            } else {
                tags.flonums
            };
            other == operand && 2.0 * count as f32 > tags.total()
        };
        known.within(ty) || self.seen.iter().any(is_common)
    }

    fn note(&mut self, types: &str) {
        let origin = self.origin;
        (self.compiler).note(|it| format!("arithmetic in {} is for {types}", it.name(origin)));
    }
}
