//! The variables of the calls in a continuation, for the debugger.

use std::iter;

use schorl_abi::{Home, Mention, Residence, Variables, Word, counts};
use schorl_syntax::Span;

use super::callers::{describe, pieces};
use super::registers::Registers;
use super::{Caller, Frame, Walk};
use crate::code::Units;
use crate::heap::object::{self, Content};
use crate::machine::Machine;
use crate::x64::RegisterSet;
use crate::{Frames, Mutator, Procedure, Value};

/// A call that has not returned, with the variables that it still needs.
pub struct Activation<'h> {
    pub caller: Caller,
    pub variables: Vec<LiveVariable<'h>>,
}

pub struct LiveVariable<'h> {
    /// A reference to it. The text is its name, unless the compiler made the variable up.
    pub reference: Span,
    pub value: Value<'h>,
    /// Whether it is assigned, so that `value` is its box.
    pub is_boxed: bool,
}

impl<'h> Mutator<'h> {
    /// Like [`callers`](Self::callers), with variables.
    pub fn activations(&self, frames: Frames<'h>) -> impl Iterator<Item = Activation<'h>> {
        let mut registers = None;
        pieces(frames).flat_map(move |piece| {
            let units = self.machine().world.units.borrow();
            let start = object::start(Value::from(piece).word());
            let mut activations = Vec::new();
            // SAFETY: it is a frames object, and nothing moves while there is a mutator.
            for frame in unsafe { Walk::of_object(start, &units) } {
                activations.extend(self.unfold(&units, frame, registers));
                registers = Registers::of(frame);
            }
            activations
        })
    }

    /// The frames of a procedure that `call/cc` made.
    pub fn continuation_frames(&self, procedure: Procedure<'h>) -> Option<Frames<'h>> {
        // Once `call/cc` is inlined, a procedure that calls a continuation may hold frames too.
        if self.procedure_name(procedure)?.as_str() != "continuation" {
            return None;
        }
        let closure = Value::from(procedure).word();
        // SAFETY: it is a closure, whose extent says which of its words are values.
        unsafe {
            let Content::Values(first, last) = object::extent(closure).content else {
                return None;
            };
            (first..last)
                .find_map(|index| Value::from_word(*object::start(closure).add(index)).get())
        }
    }

    /// How many arguments a procedure takes, in words, and where its body is.
    pub fn procedure_summary(&self, procedure: Procedure<'h>) -> Option<(String, Span)> {
        let described = self.describe_procedure(procedure)?;
        Some((counts(&described.arities, "argument"), described.place.span))
    }

    /// The activation of a frame's procedure, after those of the procedures inlined in it.
    fn unfold(
        &self,
        units: &Units,
        frame: Frame,
        registers: Option<Registers>,
    ) -> Vec<Activation<'h>> {
        let Some(unit) = units.caller_at(frame.return_address) else {
            return Vec::new();
        };
        let mut found = Vec::new();
        for (residence, mentions) in residences(units, frame) {
            if let Some(value) = self.read_home(residence.home, frame, registers) {
                found.extend(mentions.iter().map(|mention| (mention, value)));
            }
        }
        let mut callers = Vec::new();
        describe(units, frame.return_address, &mut callers);
        let inlinings = iter::successors(Some(frame.site.place.inlined), |id| {
            Some(unit.tables.inlinings[(*id)?.index()].call.inlined)
        });
        let activation = |(caller, inlining)| Activation {
            caller,
            variables: (found.iter())
                .filter(|(mention, _)| mention.place.inlined == inlining)
                .map(|&(mention, value)| follow(mention, value))
                .collect(),
        };
        callers.into_iter().zip(inlinings).map(activation).collect()
    }

    fn read_home(
        &self,
        home: Home,
        frame: Frame,
        registers: Option<Registers>,
    ) -> Option<Value<'h>> {
        // SAFETY: the compiler says what each home holds. A register frame keeps all the
        // registers that `named_registers` gives, or at a poll those that are live, which are
        // the same.
        unsafe {
            let flonum = |bits: *mut Word| self.flonum(f64::from_bits((*bits).0));
            Some(match home {
                Home::Register(register) => Value::from_word(*registers?.general(register)),
                Home::Slot(slot) => Value::from_word(*frame.slot(slot)),
                Home::FloatRegister(number) => flonum(registers?.float(number)),
                Home::FloatSlot(slot) => flonum(frame.slot(slot)),
            })
        }
    }
}

fn follow<'h>(mention: &Mention, holder: Value<'h>) -> LiveVariable<'h> {
    let field = |offset: i32| {
        let address = holder.word().0.wrapping_add_signed(offset.into());
        // SAFETY: the compiler says that this is a closure with such a field.
        unsafe { Value::from_word(*(address as *const Word)) }
    };
    LiveVariable {
        reference: mention.place.span,
        value: mention.field.map_or(holder, field),
        is_boxed: mention.is_boxed,
    }
}

/// The registers that hold variables in the newest frame.
///
/// # Safety
///
/// Code must be stopped in a routine.
pub unsafe fn named_registers(machine: &Machine) -> RegisterSet {
    let units = machine.world.units.borrow();
    // SAFETY: the caller's promise.
    let frame = unsafe { Walk::of_stack(machine, &units) }.next();
    let all = frame.into_iter().flat_map(|it| residences(&units, it));
    all.fold(RegisterSet::default(), |set, (it, _)| match it.home {
        Home::Register(register) => set.with(register),
        _ => set,
    })
}

fn residences<'u>(
    units: &'u Units,
    frame: Frame,
) -> impl Iterator<Item = (&'u Residence, &'u [Mention])> + use<'u> {
    let locate = || -> Option<(&Variables, u32)> {
        let unit = units.caller_at(frame.return_address)?;
        let procedure = unit.procedure_at(frame.return_address - 1)?;
        let sites = &unit.tables.sites;
        let first = sites.partition_point(|site| site.offset <= procedure.start);
        let own = sites.partition_point(|site| site.offset < frame.site.offset);
        Some((&procedure.variables, (own - first) as u32))
    };
    locate().into_iter().flat_map(|(variables, site)| {
        let all = variables.residences.iter();
        all.filter(move |residence| residence.sites.contains(&site))
            .map(|residence| (residence, &*variables.mentions[residence.value as usize]))
    })
}
