//! Notes the references to variables, for the debugger.

use schorl_abi::{Inline, Mention, Place};
use schorl_optimize::languages::closed::{self, Expr};

use super::Lowering;
use crate::graph::*;
use crate::x64::captured_offset;

impl Lowering<'_> {
    /// `value` is that of `reference`, which may be any expression.
    pub(super) fn mention(&mut self, reference: &Expr, value: Operand, is_boxed: bool) {
        let mention = |place: Place, field| Mention {
            place,
            field,
            is_boxed,
        };
        let place = match reference {
            Expr::Ref(form) => form.place,
            Expr::Captured(form) => {
                // Only a function's own closure is certain to have this layout wherever it is live.
                let closure = self.variable(form.closure);
                let first = self.function[BlockId::ENTRY].parameters.first().copied();
                if self.function.takes_closure && closure.as_value() == first {
                    let offset = captured_offset(form.layout, form.index as u32);
                    let held = mention(form.place, Some(offset));
                    self.mentions.note(&mut self.function, closure, held);
                }
                form.place
            }
            _ => return,
        };
        (self.mentions).note(&mut self.function, value, mention(place, None));
    }

    /// A use of an assigned variable is `$unbox` of its box, both at the place of the variable.
    pub(super) fn mention_box(&mut self, form: &closed::PrimitiveCall, operands: &[Operand]) {
        if form.primitive == Inline::Unbox.into() && form.arguments[0].place() == form.place {
            self.mention(&form.arguments[0], operands[0], true);
        }
    }
}
