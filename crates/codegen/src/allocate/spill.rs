//! Decides which values are in registers at each point, and inserts the saves and reloads.
//!
//! A value is saved when it is about to lose its register, to a call or to a value that is needed
//! sooner, and not before: a path without calls touches no frame. It is saved at most once on a
//! path, and reloaded only when an instruction needs it in a register. Each reload is a new value,
//! so the result is still in static single-assignment form, but for the copies in the frame.
//!
//! Braun and Hack, "Register Spilling and Live-Range Splitting for SSA-Form Programs";
//! Clinger and Hansen, "Lambda, the Ultimate Label", section 9.

use schorl_abi::Place;
use smallvec::SmallVec;

use super::next_uses::{Distance, NextUses, positions};
use crate::graph::*;
use crate::optimize::remove_redundant_parameters;
use crate::x64::register_count;

/// Registers that a loop keeps free of values it does not use, for those it computes.
const LOOP_RESERVE: usize = 4;

pub fn spill(module: &mut Module) {
    for function in &mut module.functions {
        let loops = Loops::of(function);
        let distances = NextUses::of(function, &loops);
        let mut spiller = Spiller {
            predecessors: function.predecessors(),
            homes: vec![None; function.values.len()],
            next_uses: vec![None; function.values.len()],
            function,
            loops: &loops,
            distances,
            starts: Vec::new(),
            ends: Vec::new(),
            residents: Vec::new(),
            output: Vec::new(),
        };
        for id in spiller.function.block_ids() {
            spiller.block(id);
        }
        for id in spiller.function.block_ids() {
            spiller.connect(id);
        }
        remove_redundant_parameters(function, |function, operand| {
            operand
                .as_value()
                .is_some_and(|value| !function[value].in_frame)
        });
    }
}

/// A value that is in a register.
#[derive(Clone, Copy)]
struct Resident {
    value: Value,
    /// What the copy in that register is called.
    name: Value,
    /// Whether it is in the frame as well. A live value that is no resident always is.
    saved: bool,
}

struct Spiller<'a> {
    function: &'a mut Function,
    loops: &'a Loops,
    distances: NextUses<'a>,
    predecessors: Vec<SmallVec<[BlockId; 2]>>,
    /// The copy of each value in the frame.
    homes: Vec<Option<Value>>,
    starts: Vec<Vec<Resident>>,
    ends: Vec<Vec<Resident>>,
    residents: Vec<Resident>,
    /// From the start of the current block.
    next_uses: Vec<Option<Distance>>,
    output: Vec<Instruction>,
}

impl Spiller<'_> {
    fn block(&mut self, id: BlockId) {
        let live_at_end: SmallVec<[_; 32]> = self.distances.at_end(self.function, id).collect();
        self.residents = self.start(id);
        self.starts.push(self.residents.clone());

        // Going backwards leaves each value's first use in `next_uses`, and its later ones here.
        let positions = positions(&self.function[id]);
        let instructions = std::mem::take(&mut self.function[id].instructions);
        let mut exit = std::mem::take(&mut self.function[id].exit);
        let end = positions[instructions.len()];
        for &(value, distance) in &live_at_end {
            let (next, distance) = (&mut self.next_uses[value.index()], end.plus(distance));
            *next = Some(next.map_or(distance, |other| other.min(distance)));
        }
        let mut later_uses = Vec::new();
        let operands = instructions.iter().map(|instruction| &instruction.operands);
        for (operands, &position) in operands
            .chain([&exit.operands])
            .rev()
            .zip(positions.iter().rev())
        {
            for value in values(operands)
                .collect::<SmallVec<[_; 4]>>()
                .into_iter()
                .rev()
            {
                later_uses.push(self.next_uses[value.index()].replace(position));
            }
        }

        for mut instruction in instructions {
            let (place, strict) = (instruction.place, instruction.operation.register_operands());
            self.read(&mut instruction.operands, strict, place, &mut later_uses);
            while instruction.operation.is_call() && !self.residents.is_empty() {
                self.evict(0, place);
            }
            if let Some(result) = instruction.result {
                self.make_room(result, &[], place);
                if self.next_uses[result.index()].is_some() {
                    self.residents.push(Resident {
                        value: result,
                        name: result,
                        saved: false,
                    });
                }
            }
            self.output.push(instruction);
        }
        if let Transfer::Jump(_) = exit.transfer {
            for value in values(&exit.operands) {
                self.next_uses[value.index()] = None;
            }
        } else {
            let strict = exit.transfer.register_operands();
            self.read(&mut exit.operands, strict, exit.place, &mut later_uses);
        }
        for (value, _) in live_at_end {
            self.next_uses[value.index()] = None;
        }
        self.ends.push(std::mem::take(&mut self.residents));
        self.function[id].instructions = std::mem::take(&mut self.output);
        self.function[id].exit = exit;
    }

    /// Renames operands, after reloading those of the first `strict` that are in the frame only.
    fn read(
        &mut self,
        operands: &mut Operands,
        strict: usize,
        place: Place,
        later_uses: &mut Vec<Option<Distance>>,
    ) {
        let needed: SmallVec<[Value; 4]> =
            values(&operands[..strict.min(operands.len())]).collect();
        for &value in &needed {
            if find(&self.residents, value).is_none() {
                self.make_room(value, &needed, place);
                let (home, name) = (self.home(value), self.rename(value));
                self.output.push(Instruction::new(
                    name,
                    Operation::Move,
                    &[home.into()],
                    place,
                ));
                self.residents.push(Resident {
                    value,
                    name,
                    saved: true,
                });
            }
        }
        for operand in operands {
            if let Operand::Value(value) = operand {
                self.next_uses[value.index()] = later_uses.pop().flatten();
                let resident = find(&self.residents, *value);
                *value = resident.map_or_else(|| self.home(*value), |resident| resident.name);
            }
        }
        self.residents
            .retain(|resident| self.next_uses[resident.value.index()].is_some());
    }

    /// Frees a register for `value` if need be, from the resident whose next use is furthest.
    fn make_room(&mut self, value: Value, keep: &[Value], place: Place) {
        let representation = self.function[value].representation;
        let rivals = (self.residents.iter().enumerate())
            .filter(|(_, resident)| self.function[resident.value].representation == representation);
        if rivals.clone().count() >= register_count(representation) {
            let victim = rivals
                .filter(|(_, resident)| !keep.contains(&resident.value))
                .max_by_key(|(_, resident)| self.next_uses[resident.value.index()]);
            let (index, _) = victim.expect("no instruction needs every register");
            self.evict(index, place);
        }
    }

    fn evict(&mut self, index: usize, place: Place) {
        let resident = self.residents.remove(index);
        if !resident.saved {
            let save = self.save(resident, place);
            self.output.push(save);
        }
    }

    fn save(&mut self, resident: Resident, place: Place) -> Instruction {
        let home = self.home(resident.value);
        Instruction::new(home, Operation::Move, &[resident.name.into()], place)
    }

    fn home(&mut self, value: Value) -> Value {
        if let Some(home) = self.homes[value.index()] {
            return home;
        }
        let home = self.rename(value);
        self.function[home].in_frame = true;
        self.homes[value.index()] = Some(home);
        home
    }

    fn rename(&mut self, value: Value) -> Value {
        let name = self.function.add_value(self.function[value].representation);
        self.function[name].mentions = self.function[value].mentions;
        name
    }

    /// Chooses the residents for the start of a block.
    fn start(&mut self, id: BlockId) -> Vec<Resident> {
        let is_live = |value: Value| self.distances.liveness.is_live(id, value);
        let fresh = |&value: &Value| Resident {
            value,
            name: value,
            saved: false,
        };
        match self.predecessors[id.index()][..] {
            [] => {
                let parameters = self.function[id].parameters.iter();
                parameters.filter(|p| is_live(**p)).map(fresh).collect()
            }
            [only] if !self.is_join(id) => {
                let residents = self.ends[only.index()].iter().copied();
                residents
                    .filter(|resident| is_live(resident.value))
                    .collect()
            }
            _ => self.join(id),
        }
    }

    fn is_join(&self, id: BlockId) -> bool {
        self.predecessors[id.index()].len() > 1
            || id != BlockId::ENTRY && !self.function[id].parameters.is_empty()
    }

    fn join(&mut self, id: BlockId) -> Vec<Resident> {
        let visited = self.predecessors[id.index()]
            .iter()
            .filter(|p| p.index() < self.ends.len());
        let weigh = |p: &BlockId| (i64::from(self.loops.weight(*p)), &self.ends[p.index()]);
        let ends: Vec<(i64, &Vec<Resident>)> = visited.map(weigh).collect();
        let total: i64 = ends.iter().map(|(weight, _)| weight).sum();
        // A loop that calls saves what it keeps before it starts. That of a procedure's tail calls
        // of itself does not, since it may well end at once.
        let inner = self.loops.headed_by(id);
        let at_entry = id.index() == 1 && self.function.blocks[0].successors() == [id];
        let saves_first = inner.is_some_and(|inner| inner.calls) && !at_entry;

        let mut candidates: Vec<_> = self.distances.at_start(id).collect();
        candidates.sort_by_key(|&(_, distance)| distance);
        let mut chosen: Vec<Resident> = Vec::new();
        for (value, distance) in candidates {
            let representation = self.function[value].representation;
            let is_rival =
                |other: &&Resident| self.function[other.value].representation == representation;
            let room = register_count(representation) - chosen.iter().filter(is_rival).count();
            let copies = || ends.iter().filter_map(|(_, end)| find(end, value));
            let holding = ends.iter().filter(|(_, end)| find(end, value).is_some());
            let share: i64 = holding.map(|(weight, _)| weight).sum();
            let everywhere = copies().count() == ends.len();
            let is_parameter = self.function[id].parameters.contains(&value);
            let wanted = match inner {
                _ if is_parameter => true,
                Some(_) if distance < Distance::LOOP_EXIT => true,
                Some(_) if at_entry => everywhere,
                Some(_) => everywhere && !saves_first && room > LOOP_RESERVE,
                // Reloading on the other edges pays if it is soon used, or if they are rare.
                None if distance < Distance::CALL => 2 * share >= total,
                None => 8 * share > 7 * total,
            };
            if wanted && room > 0 {
                let saved = !is_parameter && (saves_first || copies().all(|copy| copy.saved));
                chosen.push(Resident {
                    value,
                    name: value,
                    saved,
                });
            }
        }
        for resident in &mut chosen {
            resident.name = self.rename(resident.value);
        }
        chosen
    }

    /// Gives a join a parameter for each resident, and makes its predecessors agree with it.
    fn connect(&mut self, id: BlockId) {
        if !self.is_join(id) {
            return;
        }
        let start = std::mem::take(&mut self.starts[id.index()]);
        let originals = std::mem::take(&mut self.function[id].parameters);
        let is_live = |value: Value| self.distances.liveness.is_live(id, value);
        let in_frame = originals
            .iter()
            .filter(|&&p| is_live(p) && find(&start, p).is_none());
        let passed: Vec<Value> = start
            .iter()
            .map(|r| r.value)
            .chain(in_frame.copied())
            .collect();

        for predecessor in self.predecessors[id.index()].clone() {
            let end = std::mem::take(&mut self.ends[predecessor.index()]);
            let exit = std::mem::take(&mut self.function[predecessor].exit);
            for &resident in end
                .iter()
                .filter(|r| !r.saved && !originals.contains(&r.value))
            {
                let is_live = self.distances.liveness.is_live(id, resident.value);
                if is_live && find(&start, resident.value).is_none_or(|there| there.saved) {
                    let save = self.save(resident, exit.place);
                    self.function[predecessor].instructions.push(save);
                }
            }
            let argument = |value: &Value| {
                let position = originals.iter().position(|original| original == value);
                match position.map_or((*value).into(), |index| exit.operands[index]) {
                    Operand::Value(source) => match find(&end, source) {
                        Some(resident) => resident.name.into(),
                        None => self.home(source).into(),
                    },
                    constant => constant,
                }
            };
            let operands = passed.iter().map(argument).collect();
            self.function[predecessor].exit = Exit { operands, ..exit };
        }
        let parameter =
            |&value: &Value| find(&start, value).map_or_else(|| self.home(value), |r| r.name);
        self.function[id].parameters = passed.iter().map(parameter).collect();
    }
}

fn find(residents: &[Resident], value: Value) -> Option<Resident> {
    residents
        .iter()
        .copied()
        .find(|resident| resident.value == value)
}
