//! Loops, and how often each block runs: as it was seen to, or as the loops suggest.

use schorl_abi::Type;

use super::{Block, BlockId, Comparison, Exit, Function, Test, Transfer};

/// What happens less often than this, in each turn of a loop, is not worth preparing for.
const RARE: f32 = 0.05;
/// How often code is entered that has not been seen to run.
const IDLE: f32 = 1e-6;

pub(crate) struct Loops {
    pub all: Vec<Loop>,
    blocks: Vec<BlockInfo>,
}

pub(crate) struct Loop {
    pub header: BlockId,
    /// In order, so the header is first.
    pub body: Vec<BlockId>,
    /// Whether more than the odd turn makes a call.
    pub calls: bool,
}

#[derive(Clone, Copy, Default)]
struct BlockInfo {
    depth: u32,
    heads: Option<usize>,
    cold: bool,
    is_idle: bool,
    /// Whether every path to it takes a branch that is hardly ever taken.
    is_rare: bool,
    /// How often it runs for each call of the function.
    frequency: f32,
}

impl Loops {
    pub fn of(function: &Function) -> Loops {
        let mut blocks = vec![BlockInfo::default(); function.blocks.len()];
        for id in function.block_ids().rev() {
            let successors = function[id].successors();
            blocks[id.index()].is_idle = function[id].is_idle();
            blocks[id.index()].cold = match function[id].exit.transfer {
                Transfer::Trap(_) | Transfer::Unreachable => true,
                Transfer::Return | Transfer::TailCall(_) => false,
                _ => successors.iter().all(|next| blocks[next.index()].cold),
            };
        }

        let predecessors = function.predecessors();
        let mut all = Vec::new();
        let mut last_loop = vec![None; function.blocks.len()];
        for header in function.block_ids() {
            let mut work = predecessors[header.index()].to_vec();
            if work.iter().all(|&predecessor| predecessor < header) {
                continue;
            }
            let mut body = vec![header];
            while let Some(id) = work.pop() {
                if id > header && last_loop[id.index()].replace(header) != Some(header) {
                    body.push(id);
                    work.extend(&predecessors[id.index()]);
                }
            }
            body.sort_unstable();
            for id in &body {
                blocks[id.index()].depth += 1;
            }
            blocks[header.index()].heads = Some(all.len());
            let calls = body.iter().any(|&id| has_call(&function[id]));
            all.push(Loop {
                header,
                body,
                calls,
            });
        }
        let mut loops = Loops { all, blocks };
        loops.estimate_frequencies(function);
        let frequency = |id: &BlockId| loops.blocks[id.index()].frequency;
        let mut changed = false;
        for inner in loops.all.iter_mut().filter(|inner| inner.calls) {
            let calling = inner.body.iter().filter(|&&id| has_call(&function[id]));
            inner.calls = calling.map(frequency).sum::<f32>() > RARE * frequency(&inner.header);
            changed |= !inner.calls;
        }
        if changed {
            loops.estimate_frequencies(function);
        }
        loops
    }

    fn estimate_frequencies(&mut self, function: &Function) {
        // A loop that calls is often a recursion, of which most calls end at once.
        let turns = |inner: &Loop| if inner.calls { 2.0 } else { 8.0 };
        let mut exits = vec![1.0; function.blocks.len()];
        for inner in &self.all {
            inner
                .body
                .iter()
                .for_each(|id| exits[id.index()] = 1.0 / turns(inner));
        }
        for (index, block) in self.blocks.iter_mut().enumerate() {
            let is_entry = index == BlockId::ENTRY.index();
            (block.frequency, block.is_rare) = (f32::from(is_entry), !is_entry);
        }
        for id in function.block_ids() {
            let frequency =
                self.blocks[id.index()].frequency * self.headed_by(id).map_or(1.0, turns);
            let frequency = match function[id].frequency {
                Some(0.0) => frequency.min(IDLE * self.headed_by(id).map_or(1.0, turns)),
                seen => seen.unwrap_or(frequency),
            };
            self.blocks[id.index()].frequency = frequency;
            if let Some(seen) = function[id].frequency {
                self.blocks[id.index()].is_rare = seen < RARE;
            }
            let odds = |loops: &Loops, next: BlockId| match () {
                () if loops.is_cold(next) => f32::EPSILON,
                () if loops.depth(next) < loops.depth(id) => exits[id.index()],
                () if next == function[id].successors()[0] => odds_of_truth(&function[id].exit),
                () => 1.0,
            };
            let successors = function[id].successors();
            let total: f32 = successors.iter().map(|&next| odds(self, next)).sum();
            for &next in successors.iter().filter(|&&next| next > id) {
                let is_rare =
                    self.blocks[id.index()].is_rare || odds(self, next) / total < RARE / 4.0;
                self.blocks[next.index()].is_rare &= is_rare;
                self.blocks[next.index()].frequency += frequency * odds(self, next) / total;
            }
        }
    }

    pub fn headed_by(&self, id: BlockId) -> Option<&Loop> {
        self.blocks[id.index()].heads.map(|index| &self.all[index])
    }

    /// Whether the loop is hardly ever entered from the code around it.
    pub fn is_rare(&self, inner: &Loop) -> bool {
        self.blocks[inner.header.index()].is_rare
    }

    pub fn depth(&self, id: BlockId) -> u32 {
        self.blocks[id.index()].depth
    }

    /// Whether every path from the block ends in an error.
    pub fn is_cold(&self, id: BlockId) -> bool {
        self.blocks[id.index()].cold
    }

    /// Whether it is cold, or has not run while it was watched.
    pub fn is_aside(&self, id: BlockId) -> bool {
        self.is_cold(id) || self.blocks[id.index()].is_idle
    }

    pub fn frequency(&self, id: BlockId) -> f32 {
        self.blocks[id.index()].frequency
    }

    /// The block's frequency, as a whole number that sums do not overflow.
    pub fn weight(&self, id: BlockId) -> i32 {
        let least = if self.blocks[id.index()].is_idle {
            1.0
        } else {
            4.0
        };
        (self.frequency(id) * 256.0).clamp(least, 65536.0) as i32
    }
}

fn has_call(block: &Block) -> bool {
    block.instructions.iter().any(|i| i.operation.is_call())
}

/// Lists go on, numbers are fixnums, two things are seldom the same, and hardly anything is one
/// particular large number.
///
/// Ball and Larus, "Branch Prediction for Free", has such guesses for C.
fn odds_of_truth(exit: &Exit) -> f32 {
    let Transfer::Branch { test, .. } = &exit.transfer else {
        return 1.0;
    };
    let is_large = |value: i64| value.abs() > i64::from(u16::MAX);
    match *test {
        Test::Same if exit.operands[1].as_fixnum().is_some_and(is_large) => RARE / 8.0,
        Test::Type {
            wanted: Type::FIXNUM,
            ..
        } => 4.0,
        Test::Type {
            wanted: Type::PAIR, ..
        }
        | Test::Instance(_) => 1.5,
        Test::Type {
            wanted: Type::NULL | Type::EOF,
            ..
        }
        | Test::Same
        | Test::Eqv
        | Test::Compare(Comparison::Equal)
        | Test::Number {
            comparison: Comparison::Equal,
            ..
        } => 0.4,
        _ => 1.0,
    }
}
