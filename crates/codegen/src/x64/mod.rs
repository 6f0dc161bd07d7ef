//! All that is particular to x86-64.

mod arithmetic;
mod assembler;
mod calls;
mod conditions;
mod disassemble;
mod emit;
mod flonums;
mod memory;
mod moves;
mod registers;
mod select_operands;
mod variables;

pub use disassemble::{Line, Listing, disassemble};
pub use emit::{Places, encode};
pub(crate) use memory::captured_offset;
pub(crate) use registers::{colours, float_register_name, register_count, register_name};
pub use select_operands::select_operands;
