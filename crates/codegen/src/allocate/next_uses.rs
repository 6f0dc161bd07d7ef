//! How far away the next use of each live value is, where blocks start.
//!
//! Braun and Hack, "Register Spilling and Live-Range Splitting for SSA-Form Programs", section 4.1.

use crate::graph::*;

/// A use beyond this many turns of loops, one within the other, counts as very far.
const MOST_ROUNDS: usize = 3;

/// A number of instructions, with a large one added for each obstacle on the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Distance(u32);

impl Distance {
    pub const LOOP_EXIT: Distance = Distance(1 << 10);
    /// No register survives a call, so a value this far from its use has no need of one.
    pub const CALL: Distance = Distance(1 << 16);
    const FAR: Distance = Distance(u32::MAX);

    pub fn plus(self, other: Distance) -> Distance {
        Distance(self.0.saturating_add(other.0))
    }

    /// From an instruction to the next.
    fn across(instruction: &Instruction) -> Distance {
        if instruction.operation.is_call() {
            Distance::CALL
        } else {
            Distance(1)
        }
    }
}

pub(super) struct NextUses<'a> {
    loops: &'a Loops,
    pub liveness: Liveness,
    /// One for each of the values in `liveness`.
    distances: Vec<Distance>,
}

impl<'a> NextUses<'a> {
    pub fn of(function: &Function, loops: &'a Loops) -> NextUses<'a> {
        let liveness = Liveness::of(function);
        let distances = vec![Distance::FAR; liveness.count()];
        let mut uses = NextUses {
            loops,
            liveness,
            distances,
        };
        let deepest = function
            .block_ids()
            .map(|id| loops.depth(id) as usize)
            .max();
        let mut nearest = vec![Distance::FAR; function.values.len()];
        for _ in 0..MOST_ROUNDS.min(1 + deepest.unwrap_or_default()) {
            for id in function.block_ids().rev() {
                uses.measure(function, id, &mut nearest);
            }
        }
        uses
    }

    pub fn at_start(&self, id: BlockId) -> impl Iterator<Item = (Value, Distance)> {
        let distances = &self.distances[self.liveness.range(id)];
        (self.liveness.at_start(id).iter().copied()).zip(distances.iter().copied())
    }

    /// From the end of a block, for each of its successors in turn.
    pub fn at_end(
        &self,
        function: &Function,
        id: BlockId,
    ) -> impl Iterator<Item = (Value, Distance)> {
        function[id].successors().iter().flat_map(move |&next| {
            let obstacle = if self.loops.is_aside(next) && !self.loops.is_aside(id) {
                Distance::CALL
            } else if self.loops.depth(next) < self.loops.depth(id) {
                Distance::LOOP_EXIT
            } else {
                Distance(0)
            };
            let passing = (self.at_start(next))
                .filter(move |(it, _)| !function[next].parameters.contains(it));
            passing.map(move |(value, distance)| (value, distance.plus(obstacle)))
        })
    }

    fn measure(&mut self, function: &Function, id: BlockId, nearest: &mut [Distance]) {
        let block = &function[id];
        (self.liveness.at_start(id).iter()).for_each(|it| nearest[it.index()] = Distance::FAR);
        let mut note = |value: Value, distance: Distance| {
            nearest[value.index()] = nearest[value.index()].min(distance);
        };
        let mut position = Distance(0);
        for instruction in &block.instructions {
            // A count takes its operands wherever they are, and must not draw them to registers.
            if !matches!(instruction.operation, Operation::Count { .. }) {
                values(&instruction.operands).for_each(|value| note(value, position));
            }
            position = position.plus(Distance::across(instruction));
        }
        values(&block.exit.operands).for_each(|value| note(value, position));
        (self.at_end(function, id))
            .for_each(|(value, distance)| note(value, position.plus(distance)));
        let distances = &mut self.distances[self.liveness.range(id)];
        for (distance, value) in distances.iter_mut().zip(self.liveness.at_start(id)) {
            *distance = nearest[value.index()];
        }
    }
}

/// The distance from the start of a block to each instruction, and last to its exit.
pub(super) fn positions(block: &Block) -> Vec<Distance> {
    let mut positions = Vec::with_capacity(block.size());
    let mut position = Distance(0);
    for instruction in &block.instructions {
        positions.push(position);
        position = position.plus(Distance::across(instruction));
    }
    positions.push(position);
    positions
}
