//! Estimates how many instructions the guesses in a graph would have saved while it was observed.

use schorl_abi::Type;

use crate::graph::*;

/// What a call costs beyond the callee's own work: moves, saves, checks, and a frame.
pub(super) const CALL: f32 = 14.0;
/// What an unknown call costs beyond that.
pub(super) const UNKNOWN_CALL: f32 = 4.0;
/// The slow path of generic arithmetic, for each operand.
const FLONUM: f32 = 12.0;
const FIXNUM: f32 = 1.0;

/// For the tests of types. Calls are counted as they are changed.
/// A guess is the only test that has no place in the source.
pub(super) fn of(function: &Function) -> f32 {
    let saved = |block: &Block| match block.exit.transfer {
        Transfer::Branch {
            test: Test::Type { wanted, .. },
            ..
        } if block.exit.place == Default::default() => match wanted {
            Type::FLONUM => FLONUM,
            _ => FIXNUM,
        },
        _ => 0.0,
    };
    function
        .blocks
        .iter()
        .map(|it| saved(it) * it.frequency.unwrap_or_default())
        .sum()
}
