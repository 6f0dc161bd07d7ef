//! Shortens the tests of record types and of indices, now that the types and some vectors are known
//! objects.
//!
//! A chain of tests of one value, as in a `cond` over the kinds of a tree's nodes, asks only once
//! whether that is a record at all.

use schorl_abi::{Type, Word};

use super::{Compiler, Part};
use crate::graph::*;

/// The share of the values that fail a test which are taken to be no records.
const NO_RECORDS: f32 = 0.1;

impl Compiler<'_> {
    /// Leaves edges to be split.
    pub(super) fn shorten_tests(&self, function: &mut Function) {
        let (mut in_chain, ids) = (vec![false; function.blocks.len()], function.block_ids());
        for id in ids.clone() {
            let block = &mut function[id];
            for instruction in &mut block.instructions {
                if let Operation::Guard { test, .. } = &mut instruction.operation {
                    self.add_depth(test, &instruction.operands);
                    self.use_length(test, &mut instruction.operands);
                }
            }
            if let Transfer::Branch { test, .. } = &mut block.exit.transfer {
                self.add_depth(test, &block.exit.operands);
            }
            if let Some((value, next)) = tested(&function[id])
                && tested(&function[next]).is_some_and(|(other, _)| other == value)
                && function[next].has_run()
            {
                (in_chain[id.index()], in_chain[next.index()]) = (true, true);
            }
        }
        // Block versioning takes it from here.
        for id in ids.filter(|id| in_chain[id.index()]) {
            let exit = std::mem::take(&mut function[id].exit);
            let (value, place) = (exit.operands[0], exit.place);
            let record = function.add_block(Block {
                exit,
                ..Block::with_frequency(function[id].frequency)
            });
            let other = function[record].successors()[1];
            let frequency = function[other].frequency.map(|it| it * NO_RECORDS);
            let no_record = function.add_block(Block {
                frequency,
                ..Block::jumping_to(other)
            });
            let test = Test::has_type(Type::RECORD);
            function[id].exit = Exit {
                place,
                ..Exit::branch(test, &[value], [record, no_record])
            };
        }
    }

    /// The first operand of a guard of an index is its object.
    fn use_length(&self, test: &mut Test, operands: &mut Operands) {
        if let Test::Index(sequence) = *test
            && !matches!(sequence, Sequence::Bytevector(element) if element.bytes() > 1)
            && let Some(object) = self.object(operands[0])
            && let Some(length @ 1..) = self
                .world
                .part(object, Part::Length)
                .and_then(Word::as_fixnum)
        {
            *test = Test::Range {
                min: 0,
                max: length - 1,
            };
            operands.remove(0);
        }
    }

    fn add_depth(&self, test: &mut Test, operands: &[Operand]) {
        if let Test::Instance(hints) = test {
            let depth = self
                .object(operands[1])
                .and_then(|it| self.world.part(it, Part::Depth));
            hints.depth = depth.and_then(|it| it.as_fixnum()?.try_into().ok());
        }
    }
}

/// The value whose record type the block branches on, and where it goes if that is another.
fn tested(block: &Block) -> Option<(Operand, BlockId)> {
    match block.exit.transfer {
        Transfer::Branch {
            test: Test::Instance(_),
            targets,
        } => Some((block.exit.operands[0], targets[1])),
        _ => None,
    }
}
