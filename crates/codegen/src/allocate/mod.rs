//! Register allocation, in the three steps that static single assignment allows.
//!
//! `spill` moves values to and from the frame until those in registers always fit. The interference
//! graph is then chordal, so `colour` never fails and never starts again, however large the
//! procedure. `lay_out_frames` numbers the slots and decides where the frame is built.

mod colour;
mod insert_polls;
mod lay_out_frames;
mod make_interruptible;
mod next_uses;
mod parallel_move;
mod spill;

pub use colour::colour;
pub use insert_polls::{Allocations, insert_polls};
pub use lay_out_frames::{Frames, lay_out_frames};
pub use make_interruptible::make_interruptible;
pub(crate) use parallel_move::sequence;
pub use spill::spill;
