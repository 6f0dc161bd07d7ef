//! What the runtime does when a counter runs out: asks the recompiler, and moves the call or the
//! loop to the code that it names.

use std::rc::Rc;

use schorl_abi::convention::ARGUMENTS;
use schorl_abi::{Address, Held, SiteKind, Word};

use super::{Next, Runtime, located};
use crate::code::{Alarm, LoadedCode, Recompiler};
use crate::heap::object::WORD;
use crate::stack::Walk;
use crate::{Mutator, Phase, x64};

impl Runtime {
    /// For all code that is linked from now on.
    pub fn set_recompiler(&mut self, recompiler: Rc<dyn Recompiler>) {
        self.machine.units.borrow_mut().first_count = recompiler.first_count();
        self.recompiler = Some(recompiler);
    }

    /// # Safety
    ///
    /// Code must just have stopped at a watch.
    pub(super) unsafe fn counter_expired(&self) -> Next {
        let machine = &self.machine;
        let serve = |mutator: &mut Mutator| {
            let (alarm, operands, frame_slots) = {
                let units = machine.units.borrow();
                // SAFETY: code is stopped.
                let frame = unsafe { Walk::of_stack(machine, &units) }.next();
                let frame = frame.expect("a watch has a frame");
                let (SiteKind::Watch(watch), Some(unit)) =
                    (&frame.site.kind, units.caller_at(frame.return_address))
                else {
                    panic!("a counter ran out at another kind of site");
                };
                unit.counters()[watch.counter as usize].set(i32::MAX);
                // SAFETY: the compiler says what these places hold.
                let read = |held: &Held| unsafe {
                    match *held {
                        Held::Value(location) => Ok(located(machine, frame, unit, location)),
                        Held::FloatRegister(number) => Err(machine.processor.float(number.into())),
                        Held::FloatSlot(index) => Err(f64::from_bits((*frame.slot(index)).0)),
                        Held::Float(bits) => Err(f64::from_bits(bits)),
                    }
                };
                let alarm = Alarm {
                    unit: Address(unit.start() as u64),
                    watch: (**watch).clone(),
                };
                let operands: Vec<Result<Word, f64>> = watch.operands.iter().map(read).collect();
                (alarm, operands, frame.site.frame_slots as usize)
            };
            let recompiler = self.recompiler.as_ref();
            let outer = self.phase();
            self.set_phase(Phase::Optimizing);
            let entry = recompiler.and_then(|it| it.expired(LoadedCode(mutator), &alarm));
            self.set_phase(outer);
            let Some(entry) = entry else {
                return Next::Enter(x64::return_address());
            };
            for (index, operand) in operands.into_iter().enumerate() {
                let word = operand.unwrap_or_else(|flonum| mutator.flonum(flonum).word());
                match ARGUMENTS.get(index) {
                    Some(register) => machine.processor.set(*register, word),
                    None => machine.set_buffered(index, word),
                }
            }
            let caller = machine.processor.stack_pointer() + (1 + frame_slots) * WORD;
            machine.processor.set_stack_pointer(caller);
            Next::Enter(entry.0 as usize)
        };
        // SAFETY: code is stopped, and nothing here collects.
        unsafe { Mutator::enter(machine, serve) }
    }
}
