//! The order of blocks in memory: likely paths run straight on, and paths to errors come last.

use std::cmp::Reverse;

use super::{BlockId, Function, Loops};

impl Function {
    pub fn layout(&self, loops: &Loops) -> Vec<BlockId> {
        let predecessors = self.predecessors();
        let mut starts = self.reverse_postorder(|id| Reverse(loops.depth(id)));
        starts.sort_by_key(|id| loops.is_aside(*id) && *id != BlockId::ENTRY);
        let mut placed = vec![false; self.blocks.len()];
        let mut order = Vec::with_capacity(self.blocks.len());
        for start in starts {
            let mut next = Some(start);
            while let Some(id) = next.filter(|id| !std::mem::replace(&mut placed[id.index()], true))
            {
                order.push(id);
                let likeliest = self[id]
                    .successors()
                    .iter()
                    .copied()
                    .min_by_key(|s| Reverse(loops.weight(*s)));
                // A join goes after its most frequent predecessor, or else after its last.
                next = likeliest.filter(|&join| {
                    let is_done = |other: &BlockId| {
                        placed[other.index()] || *other >= join || self[*other].is_idle()
                    };
                    let dominates = 2 * loops.weight(id) > loops.weight(join);
                    dominates || predecessors[join.index()].iter().rev().all(is_done)
                });
            }
        }
        order
    }
}
