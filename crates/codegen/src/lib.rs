//! From closed procedures to machine code.
//!
//! `lower/` builds a control-flow graph (`graph/`), `optimize/` improves it, `allocate/` gives each
//! value a register or a frame slot, and `x64/`, which alone knows the processor, encodes it. The
//! engine's `pipeline/` runs them in order. `dynamic/` makes new graphs for code that is hot.
//!
//! Internal to Schorl: no stable API.

#![forbid(unsafe_code)]

mod allocate;
mod dynamic;
mod graph;
mod lower;
mod optimize;
mod x64;

pub use allocate::{
    Allocations, Frames, colour, insert_polls, lay_out_frames, make_interruptible, spill,
};
pub use dynamic::{
    Home, Part, Plan, Profile, Request, Start, Subject, Version, World, observe, save, specialize,
};
pub use graph::{Checks, Module};
pub use lower::lower;
pub use optimize::{
    Unboxing, build_switches, choose_representations, eliminate_common_subexpressions, infer_types,
    order_arguments, peel_loops, peephole, promote_boxes, remove_barriers, remove_dead_values,
    simplify_flow, thread_jumps, version_blocks,
};
pub use x64::{Line, Listing, Patch, Places, disassemble, encode, redirect_calls, select_operands};
