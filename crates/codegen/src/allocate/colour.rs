//! Gives each value a register, by colouring the interference graph.
//!
//! Values that are moved to each other are first coalesced into groups that do not interfere. Then
//! the values are coloured in the order of their definitions, in which each has fewer coloured
//! neighbours than there are registers. Each takes the free register that its group likes best: the
//! one that it has already, or that a call or return wants it in, and not one that its neighbours
//! want.
//!
//! Hack, Grund and Goos, "Register Allocation for Programs in SSA-Form"; Braun, Mallon and Hack,
//! "Preference-Guided Register Assignment".

use std::cmp::Reverse;

use schorl_abi::convention::{ARGUMENTS, CLOSURE, REGISTER_COUNT, RESULT, Register};
use smallvec::SmallVec;

use crate::graph::*;
use crate::x64::colours;

/// A group's liking for the register that it has, which nothing else outweighs.
const ASSIGNED: i32 = 1 << 28;

pub fn colour(module: &mut Module) {
    for function in &mut module.functions {
        let loops = Loops::of(function);
        let mut graph = Graph::build(function, &loops);
        graph.coalesce();
        graph.assign(function);
    }
}

#[derive(Clone, Default)]
struct Node {
    neighbours: Vec<Value>,
    /// The register that it is defined in, by the calling convention.
    fixed: Option<Register>,
    /// The leader of its group.
    group: Option<Value>,
    /// The rest is kept for leaders only.
    followers: Vec<Value>,
    preferences: [i32; REGISTER_COUNT],
    has_colour: bool,
}

struct Graph {
    nodes: Vec<Node>,
    /// Pairs of values that save a move of this weight if they have the same register.
    affinities: Vec<(i32, Value, Value)>,
}

impl Graph {
    fn build(function: &Function, loops: &Loops) -> Graph {
        let mut graph = Graph {
            nodes: vec![Node::default(); function.values.len()],
            affinities: Vec::new(),
        };
        let liveness = Liveness::of(function);
        for id in function.block_ids() {
            let live = liveness.at_end(function, id).into_iter();
            graph.add_interferences(
                function,
                id,
                live.filter(|v| !function[*v].in_frame).collect(),
            );
            graph.add_preferences(function, id, loops.weight(id));
        }
        let registers = function
            .takes_closure
            .then_some(CLOSURE)
            .into_iter()
            .chain(ARGUMENTS);
        for (parameter, register) in function[BlockId::ENTRY].parameters.iter().zip(registers) {
            graph.fix(*parameter, register, loops.weight(BlockId::ENTRY));
        }
        graph
    }

    fn add_interferences(
        &mut self,
        function: &Function,
        id: BlockId,
        mut live: SmallVec<[Value; 32]>,
    ) {
        let block = &function[id];
        let read = |live: &mut SmallVec<[Value; 32]>, operands: &[Operand]| {
            for value in values(operands) {
                if !function[value].in_frame && !live.contains(&value) {
                    live.push(value);
                }
            }
        };
        let mut define = |live: &mut SmallVec<[Value; 32]>, value: Value| {
            live.retain(|other| *other != value);
            let info = function[value];
            for &other in live.iter().filter(|_| !info.in_frame) {
                if function[other].representation == info.representation {
                    self.nodes[value.index()].neighbours.push(other);
                    self.nodes[other.index()].neighbours.push(value);
                }
            }
        };
        read(&mut live, &block.exit.operands);
        for instruction in block.instructions.iter().rev() {
            if let Some(result) = instruction.result {
                define(&mut live, result);
            }
            read(&mut live, &instruction.operands);
        }
        let parameters: Operands = block.parameters.iter().map(|&p| p.into()).collect();
        read(&mut live, &parameters);
        for &parameter in &block.parameters {
            define(&mut live, parameter);
        }
    }

    fn add_preferences(&mut self, function: &Function, id: BlockId, weight: i32) {
        let block = &function[id];
        let attract = |graph: &mut Graph, weight: i32, a: Value, b: Operand| {
            if let Operand::Value(b) = b
                && !function[a].in_frame
                && !function[b].in_frame
            {
                graph.affinities.push((weight, a, b));
            }
        };
        for instruction in &block.instructions {
            match (&instruction.operation, instruction.result) {
                (Operation::Call { callee, .. }, Some(result)) => {
                    self.pass(*callee, &instruction.operands, weight);
                    self.fix(result, RESULT, weight);
                }
                (Operation::Arithmetic(_) | Operation::Flonum(_), Some(result)) => {
                    attract(self, weight / 4, result, instruction.operands[0]);
                    if instruction.operation.commutes() {
                        attract(self, weight / 5, result, instruction.operands[1]);
                    }
                }
                _ => {}
            }
        }
        match block.exit.transfer {
            Transfer::Jump(target) => {
                for (parameter, argument) in
                    function[target].parameters.iter().zip(&block.exit.operands)
                {
                    attract(self, weight, *parameter, *argument);
                }
            }
            Transfer::TailCall(callee) => self.pass(callee, &block.exit.operands, weight),
            Transfer::Return if block.exit.operands.len() == 1 => {
                self.prefer(block.exit.operands[0], RESULT, weight);
            }
            _ => {}
        }
    }

    fn pass(&mut self, callee: Callee, operands: &[Operand], weight: i32) {
        let registers = callee
            .takes_closure()
            .then_some(CLOSURE)
            .into_iter()
            .chain(ARGUMENTS);
        for (operand, register) in operands.iter().zip(registers) {
            self.prefer(*operand, register, weight);
        }
    }

    fn prefer(&mut self, operand: Operand, register: Register, weight: i32) {
        if let Operand::Value(value) = operand {
            let preference = &mut self.nodes[value.index()].preferences[usize::from(register.0)];
            *preference = (*preference + weight).min(ASSIGNED / 2);
        }
    }

    fn fix(&mut self, value: Value, register: Register, weight: i32) {
        self.nodes[value.index()].fixed = Some(register);
        self.prefer(value.into(), register, weight);
    }

    fn leader(&self, value: Value) -> Value {
        self.nodes[value.index()].group.unwrap_or(value)
    }

    fn members(&self, leader: Value) -> impl Iterator<Item = Value> + '_ {
        (self.nodes[leader.index()].followers.iter().copied()).chain([leader])
    }

    fn neighbouring_groups(&self, leader: Value) -> impl Iterator<Item = Value> + '_ {
        let neighbours = self
            .members(leader)
            .flat_map(|m| &self.nodes[m.index()].neighbours);
        neighbours.map(|neighbour| self.leader(*neighbour))
    }

    /// Joins groups along the heaviest affinities first.
    fn coalesce(&mut self) {
        let mut affinities = std::mem::take(&mut self.affinities);
        affinities.sort_by_key(|(weight, ..)| Reverse(*weight));
        for (_, a, b) in affinities {
            let mut pair = [self.leader(a), self.leader(b)];
            pair.sort_by_key(|leader| self.nodes[leader.index()].followers.len());
            let [small, large] = pair;
            if small == large || self.neighbouring_groups(small).any(|group| group == large) {
                continue;
            }
            let members: Vec<Value> = self.members(small).collect();
            for member in &members {
                self.nodes[member.index()].group = Some(large);
            }
            let preferences = self.nodes[small.index()].preferences;
            let leader = &mut self.nodes[large.index()];
            leader.followers.extend(members);
            for (sum, preference) in leader.preferences.iter_mut().zip(preferences) {
                *sum = sum.saturating_add(preference).min(ASSIGNED / 2);
            }
        }
    }

    fn assign(&mut self, function: &mut Function) {
        let definitions = function.blocks.iter().flat_map(|block| {
            let results = block
                .instructions
                .iter()
                .filter_map(|instruction| instruction.result);
            block.parameters.iter().copied().chain(results)
        });
        let order: Vec<Value> = definitions
            .filter(|value| !function[*value].in_frame)
            .collect();
        let mut numbers: Vec<Option<u8>> = vec![None; function.values.len()];
        // What each group would cost its neighbours by taking a register that they have or want.
        let mut objections = vec![[0; REGISTER_COUNT]; function.values.len()];
        for &value in order.iter().filter(|value| self.leader(**value) == **value) {
            let preferences = self.nodes[value.index()].preferences;
            if preferences.iter().any(|preference| *preference > 0) {
                for group in self.neighbouring_groups(value) {
                    for (objection, preference) in
                        objections[group.index()].iter_mut().zip(preferences)
                    {
                        *objection = (preference / 2).max(*objection);
                    }
                }
            }
        }

        for value in order {
            let (node, leader) = (&self.nodes[value.index()], self.leader(value));
            let taken = node
                .neighbours
                .iter()
                .filter_map(|neighbour| numbers[neighbour.index()]);
            let taken = taken.fold(0u32, |set, number| set | 1 << number);
            let representation = function[value].representation;
            let free = colours(representation)
                .iter()
                .copied()
                .filter(|n| taken & 1 << n == 0);
            let cost = |number: &u8| {
                let number = usize::from(*number);
                objections[leader.index()][number] - self.nodes[leader.index()].preferences[number]
            };
            let number = (node.fixed.map(|register| register.0))
                .or_else(|| free.min_by_key(cost))
                .expect("spilling leaves a register for every value");
            numbers[value.index()] = Some(number);
            function[value].location = Some(match representation {
                Representation::Tagged => Location::Register(Register(number)),
                Representation::Float => Location::Float(FloatRegister(number)),
            });

            // A value that has no choice does not speak for its group.
            if node.fixed.is_none() && !self.nodes[leader.index()].has_colour {
                self.nodes[leader.index()].has_colour = true;
                self.nodes[leader.index()].preferences[usize::from(number)] += ASSIGNED;
                for group in self.neighbouring_groups(leader) {
                    objections[group.index()][usize::from(number)] = ASSIGNED / 2;
                }
            }
        }
    }
}
