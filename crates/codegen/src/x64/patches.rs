//! The changes to loaded code that send a function's calls to another version of it.
//!
//! Calls that go straight to the function are changed where they are. A closure still holds the
//! first entry, where the jump that rejects a wrong argument count becomes one that accepts the right
//! count. So neither kind of call runs an instruction more.

use schorl_abi::{Address, CompiledUnit, Watch};

use super::assembler::Condition;
use crate::dynamic::Subject;

/// The length of the code that counts an event.
pub(super) const COUNT_BYTES: usize = 12;
const DISTANCE_BYTES: u32 = size_of::<u32>() as u32;

/// Bytes to write over loaded code.
#[derive(Clone)]
pub struct Patch {
    pub address: Address,
    pub bytes: Vec<u8>,
}

impl Patch {
    /// For the call or jump that ends at `end`.
    pub fn call(end: Address, target: Address) -> Patch {
        let mut patch = Patch {
            address: Address(end.0 - u64::from(DISTANCE_BYTES)),
            bytes: Vec::new(),
        };
        patch.jump(&[], target);
        patch
    }

    /// Makes the count in the unit at `base` do nothing.
    pub fn stop_counting(base: Address, watch: &Watch) -> Patch {
        let nop: [u8; COUNT_BYTES] = [0x66, 0x66, 0x66, 0x2e, 0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0];
        Patch {
            address: base + watch.start,
            bytes: nop.into(),
        }
    }

    /// Makes the entry of a function that counts its calls lead to `target`. Its known callers must
    /// be sent there at the same time.
    pub fn entry(subject: &Subject, target: Address) -> Patch {
        let base = subject.home.base();
        let rejection = subject.saved().landmarks.rejection;
        let mut patch = Patch {
            address: rejection.map_or(subject.address(), |(jump, _)| base + jump),
            bytes: Vec::new(),
        };
        match rejection {
            Some((_, next_clause)) => {
                patch.jump(&Condition::EQUAL.long_opcode(), target);
                patch.jump(&[0xe9], base + next_clause);
            }
            None => patch.jump(&[0xe9], target),
        }
        patch
    }

    fn jump(&mut self, opcode: &[u8], target: Address) {
        self.bytes.extend(opcode);
        let end = self.address + self.bytes.len() as u32 + DISTANCE_BYTES;
        self.bytes
            .extend((target.0.wrapping_sub(end.0) as u32).to_le_bytes());
    }
}

impl Subject {
    /// The ends of the instructions in its own unit that call it.
    pub fn callers(&self) -> impl Iterator<Item = Address> {
        let offsets = self.saved().landmarks.callers.iter();
        offsets.map(|offset| self.home.base() + *offset)
    }
}

/// Sends each call of another unit's function to where `current` says that it is now. The unit has
/// not been loaded yet.
pub fn redirect_calls(unit: &mut CompiledUnit, current: impl Fn(Address) -> Address) {
    for &(end, function) in &unit.calls {
        let Patch { address, bytes } = Patch::call(Address(end.into()), current(function));
        unit.code[address.0 as usize..end as usize].copy_from_slice(&bytes);
    }
}
