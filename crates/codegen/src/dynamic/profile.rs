//! What the probes of one function have seen.

use schorl_abi::{Address, Tag, Type};

use super::{Start, Subject};
use crate::graph::*;

/// The hottest block of a function counts as at most this many calls of it.
const HOTTEST: f32 = 200.0;
/// How much less the counts weigh from before a function changed its ways.
const FADING: u32 = 4;

#[derive(Clone, Default)]
pub struct Profile {
    cells: Vec<u32>,
    /// The first cell of each probe of a target.
    targets: Vec<u32>,
    /// The cell of each block.
    blocks: Vec<u32>,
}

/// How often a probe met each kind of value.
#[derive(Clone, Copy, Default)]
pub(super) struct Tags {
    pub fixnums: u32,
    pub flonums: u32,
    pub others: u32,
}

impl Tags {
    pub fn total(self) -> f32 {
        self.fixnums as f32 + self.flonums as f32 + self.others as f32
    }

    /// The type of all of them, if they were all fixnums or all flonums.
    pub fn sole_type(self) -> Option<Type> {
        match (self.fixnums, self.flonums, self.others) {
            (1.., 0, 0) => Some(Type::FIXNUM),
            (0, 1.., 0) => Some(Type::FLONUM),
            _ => None,
        }
    }
}

impl Profile {
    pub fn cells(&self) -> usize {
        self.cells.len()
    }

    /// Adds what the cells of the probes hold. They may be set to zero afterwards.
    pub fn add(&mut self, cells: &[u32]) {
        let older = self.cells.clone();
        for (sum, count) in self.cells.iter_mut().zip(cells) {
            *sum = sum.saturating_add(*count);
        }
        for index in code_cells(&self.targets) {
            self.cells[index] = Some(cells[index])
                .filter(|it| *it != 0)
                .unwrap_or(older[index]);
        }
    }

    /// Makes what is added from now on weigh more. Nothing that has been seen is forgotten.
    pub fn fade(&mut self) {
        let older = self.cells.clone();
        for count in &mut self.cells {
            *count = count.div_ceil(FADING);
        }
        for index in code_cells(&self.targets) {
            self.cells[index] = older[index];
        }
    }

    /// Returns its first cell.
    pub(super) fn add_probe(&mut self, probe: Probe) -> u32 {
        let first = self.cells.len() as u32;
        let count = match probe {
            Probe::Block => {
                self.blocks.push(first);
                1
            }
            Probe::Head | Probe::Operand => 1 << Tag::BITS,
            Probe::Target => {
                self.targets.push(first);
                2 * Probe::TARGETS
            }
        };
        self.cells.resize((first + count) as usize, 0);
        first
    }

    /// How often the function was called.
    pub(super) fn calls(&self) -> u32 {
        self.count(0)
    }

    /// The calls of the function, or the turns of one of its loops.
    pub fn events(&self, subject: &Subject, start: Start) -> u32 {
        match start {
            Start::Entry => self.calls(),
            Start::Loop(number) => {
                let header = subject.saved().loops[number as usize].header;
                self.count(self.blocks[header.index()])
            }
        }
    }

    pub(super) fn count(&self, cell: u32) -> u32 {
        self.cells[cell as usize]
    }

    pub(super) fn tags(&self, first: u32) -> Tags {
        let mut tags = Tags::default();
        for tag in 0..1 << Tag::BITS {
            let sum = match tag {
                _ if tag == Tag::Fixnum as u32 => &mut tags.fixnums,
                _ if tag == Tag::Flonum as u32 => &mut tags.flonums,
                _ => &mut tags.others,
            };
            *sum = sum.saturating_add(self.count(first + tag));
        }
        tags
    }

    /// The code that a call reached and its share of the calls, the most frequent first. Cells hold
    /// half an address, which `near` completes. Rarely, one stands for two.
    pub(super) fn targets(&self, first: u32, near: Address) -> Vec<(Address, f32)> {
        let cells = (first..first + Probe::TARGETS).filter(|cell| self.count(*cell) > 0);
        let total: f32 = cells.clone().map(|cell| self.count(cell) as f32).sum();
        let target = |cell: u32| {
            let distance = self
                .count(cell + Probe::TARGETS)
                .wrapping_sub(near.0 as u32) as i32;
            let code = Address(near.0.wrapping_add_signed(distance.into()));
            (code, self.count(cell) as f32 / total)
        };
        let mut targets: Vec<_> = cells.map(target).collect();
        targets.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        targets
    }
}

/// The cells of these probes of targets that hold addresses, and not counts.
fn code_cells(targets: &[u32]) -> impl Iterator<Item = usize> {
    let cells = |first: &u32| first + Probe::TARGETS..first + 2 * Probe::TARGETS;
    targets.iter().flat_map(cells).map(|cell| cell as usize)
}

pub(super) fn hottest(function: &Function) -> f32 {
    let frequencies = function.blocks.iter().filter_map(|block| block.frequency);
    frequencies.fold(1.0, f32::max)
}

pub(super) fn scale(function: &mut Function, factor: f32) {
    for block in &mut function.blocks {
        block.frequency = block.frequency.map(|frequency| frequency * factor);
    }
}

/// Turns counts into frequencies for one call, as the later passes have them.
pub(super) fn normalize(function: &mut Function) {
    let calls = function[BlockId::ENTRY].frequency.unwrap_or(1.0);
    scale(function, calls.max(hottest(function) / HOTTEST).recip());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn after_fading_a_newer_target_comes_first_and_the_older_remains() {
        let mut profile = Profile::default();
        let first = profile.add_probe(Probe::Target);
        let seen = |cell: usize, code: u32, count: u32| {
            let mut cells = vec![0; 2 * Probe::TARGETS as usize];
            (cells[cell], cells[cell + Probe::TARGETS as usize]) = (count, code);
            cells
        };
        profile.add(&seen(0, 0x1000, 5));
        profile.fade();
        profile.add(&seen(1, 0x2000, 3));
        let expected = [(Address(0x2000), 0.6), (Address(0x1000), 0.4)];
        assert_eq!(profile.targets(first, Address(0)), expected);
    }
}
