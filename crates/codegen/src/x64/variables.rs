//! Records where the program's variables are at each site, for the debugger.

use rustc_hash::FxHashMap;
use schorl_abi::{Home, Residence, Variables};
use smallvec::SmallVec;

use crate::graph::*;

/// More live variables than this are not followed, so that huge procedures compile in linear time.
const MOST_FOLLOWED: usize = 32;

/// Values that are live and have mentions.
#[derive(Clone, Default)]
pub(super) struct Named(SmallVec<[Value; 6]>);

impl Named {
    pub fn add(&mut self, function: &Function, values: impl Iterator<Item = Value>) {
        for value in values.filter(|value| function[*value].mentions.is_some()) {
            if self.0.len() < MOST_FOLLOWED && !self.0.contains(&value) {
                self.0.push(value);
            }
        }
    }

    /// Those after a block's exit, and after each instruction but for its result, going backwards.
    pub fn after_each(
        function: &Function,
        block: &Block,
        at_end: impl Iterator<Item = Value>,
    ) -> Vec<Named> {
        let mut named = Named::default();
        named.add(function, at_end);
        let after_exit = std::iter::once(named.clone());
        named.add(function, values(&block.exit.operands));
        let step = |instruction: &Instruction| {
            named.0.retain(|value| Some(*value) != instruction.result);
            let after = named.clone();
            named.add(function, values(&instruction.operands));
            after
        };
        after_exit
            .chain(block.instructions.iter().rev().map(step))
            .collect()
    }
}

/// Builds the table of one procedure.
#[derive(Default)]
pub(super) struct Recorder {
    sites: u32,
    values: FxHashMap<MentionsId, u32>,
    residences: Vec<Residence>,
    /// The last residence of each value in each home.
    latest: FxHashMap<(u32, Home), usize>,
}

impl Recorder {
    /// Adds the next site. The collector has to keep the slots that are returned.
    pub fn site(&mut self, function: &Function, named: &Named) -> SmallVec<[u32; 6]> {
        let mut slots = SmallVec::new();
        for info in named.0.iter().map(|value| function[*value]) {
            let (Some(id), Some(home)) = (info.mentions, home(info)) else {
                continue;
            };
            if let Home::Slot(slot) = home {
                slots.push(slot);
            }
            let count = self.values.len() as u32;
            let value = *self.values.entry(id).or_insert(count);
            let latest = self.latest.get(&(value, home));
            match latest.map(|&index| &mut self.residences[index].sites) {
                Some(sites) if sites.end == self.sites => sites.end += 1,
                _ => {
                    let sites = self.sites..self.sites + 1;
                    self.latest.insert((value, home), self.residences.len());
                    self.residences.push(Residence { value, home, sites });
                }
            }
        }
        self.sites += 1;
        slots
    }

    pub fn finish(self, all: &Mentions) -> Variables {
        let mut mentions = vec![Vec::new(); self.values.len()];
        for (id, index) in self.values {
            mentions[index as usize] = all.get(id).to_vec();
        }
        Variables {
            mentions,
            residences: self.residences,
        }
    }
}

fn home(info: ValueInfo) -> Option<Home> {
    Some(match (info.representation, info.location?) {
        (Representation::Tagged, Location::Register(register)) => Home::Register(register),
        (Representation::Tagged, Location::Slot(slot)) => Home::Slot(slot.0),
        (Representation::Float, Location::Float(register)) => Home::FloatRegister(register.0),
        (Representation::Float, Location::Slot(slot)) => Home::FloatSlot(slot.0),
        _ => return None,
    })
}
