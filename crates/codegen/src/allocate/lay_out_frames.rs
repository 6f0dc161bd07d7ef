//! Gives each saved value a frame slot, and decides which blocks start with the frame built.
//!
//! A function has one frame, which all its calls share. It is built by the first save on a path, so
//! the base case of a recursion has none.
//!
//! Clinger and Hansen, "Lambda, the Ultimate Label", section 9.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Frames {
    /// Built as soon as the function is entered.
    Eager,
    Lazy,
}

pub fn lay_out_frames(module: &mut Module, frames: Frames) {
    for function in &mut module.functions {
        if function.values.iter().any(|value| value.in_frame) {
            let liveness = Liveness::of(function);
            assign_slots(function, &liveness);
            place_frame(function, &liveness, frames);
        }
    }
}

/// Values share a slot if the stretches of code from their first to their last mention are apart.
fn assign_slots(function: &mut Function, liveness: &Liveness) {
    let mut stretches: Vec<Option<(usize, usize)>> = vec![None; function.values.len()];
    let mut mention = |value: Value, position: usize| {
        if function[value].in_frame {
            stretches[value.index()]
                .get_or_insert((position, position))
                .1 = position;
        }
    };
    let mut position = 0;
    for id in function.block_ids() {
        let block = &function[id];
        for &value in liveness.at_start(id) {
            mention(value, position);
        }
        for instruction in &block.instructions {
            position += 1;
            for value in values(&instruction.operands).chain(instruction.result) {
                mention(value, position);
            }
        }
        position += 1;
        let live = liveness.at_end(function, id);
        let written = block
            .successors()
            .iter()
            .flat_map(|&next| &function[next].parameters);
        for value in values(&block.exit.operands)
            .chain(live)
            .chain(written.copied())
        {
            mention(value, position);
        }
        position += 1;
    }

    let mut order: Vec<_> = (stretches.into_iter().zip((0..).map(Value)))
        .filter_map(|(stretch, value)| Some((stretch?, value)))
        .collect();
    order.sort_unstable();
    let mut in_use = BinaryHeap::new();
    for ((start, end), value) in order {
        let slot = match in_use.peek() {
            Some(&Reverse((free_from, slot))) if free_from < start => {
                in_use.pop();
                slot
            }
            _ => FrameSlot(in_use.len() as u32),
        };
        in_use.push(Reverse((end, slot)));
        function[value].location = Some(Location::Slot(slot));
    }
    function.frame_slots = in_use.len() as u32;
}

fn place_frame(function: &mut Function, liveness: &Liveness, frames: Frames) {
    let predecessors = function.predecessors();
    let mut ends: Vec<bool> = Vec::with_capacity(function.blocks.len());
    for id in function.block_ids() {
        let mut incoming = (predecessors[id.index()].iter()).filter_map(|p| ends.get(p.index()));
        let live = liveness.at_start(id).iter();
        let framed = frames == Frames::Eager
            || live
                .chain(&function[id].parameters)
                .any(|value| function[*value].in_frame)
            || id != BlockId::ENTRY && incoming.all(|framed| *framed);
        let mut results = function[id].instructions.iter().filter_map(|i| i.result);
        ends.push(framed || results.any(|result| function[result].in_frame));
        function[id].framed = framed;
    }
}
