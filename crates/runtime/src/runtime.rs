//! Runs Scheme code from Rust, and serves it whenever it stops.
//!
//! Scheme never calls back into this loop: it stops, the loop acts, and it goes on. So no Rust
//! frame is ever part of a continuation.

mod interruption;
mod profiling;
mod recompilation;

use std::rc::Rc;
use std::{env, io};

use schorl_abi::context::Routine;
use schorl_abi::convention::{ARGUMENTS, CLOSURE, RESULT, Register, SCRATCH};
use schorl_abi::{CompiledUnit, Location, SiteKind, Word};

use crate::code::{LoadTables, Recompiler, Tables, Unit};
use crate::collector::{self, Scope};
use crate::heap::policy::{Policy, Pressure};
use crate::heap::root;
use crate::machine::{Machine, MachineBox};
use crate::stack::{self, Destination, Frame, Keep, Walk};
use crate::x64::{self, RegisterSet, Stop};
use crate::{Frames, Handle, LinkError, Mutator, Procedure, Retention, Value, code, messages};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The bound on live data, in bytes. By default it is a third of the machine's memory.
    pub max_heap: Option<usize>,
    /// Collect very often, and verify the heap each time. `SCHORL_GC_STRESS` also sets this.
    pub stress: bool,
}

/// Why Scheme code has given control back.
#[derive(Debug)]
pub enum Outcome {
    /// The procedure returned these values.
    Returned(Vec<Handle>),
    /// The argument of `$leave`.
    Left(Handle),
    /// There is no fault handler to call with these arguments in this continuation.
    Fault {
        /// The kind, who, the message and the list of irritants.
        arguments: [Handle; 4],
        frames: Handle,
    },
    /// An interrupt is due at a poll. Returning any value to these frames lets the code go on.
    Interrupted(Handle),
    /// The program was told that it had exceeded the heap's limit, and went far beyond it.
    OutOfMemory,
}

/// One heap, one stack and the code that is loaded. Runtimes share nothing.
pub struct Runtime {
    machine: MachineBox,
    recompiler: Option<Rc<dyn Recompiler>>,
}

/// What follows a stop.
enum Next {
    Enter(usize),
    Finish(Outcome),
}

impl Runtime {
    pub fn new(options: Options) -> io::Result<Runtime> {
        let asked = env::var_os("SCHORL_GC_STRESS").is_some_and(|it| !it.is_empty() && it != "0");
        let machine = MachineBox::new(Policy::new(options.max_heap, options.stress || asked))?;
        machine.processor.set_stack_pointer(machine.stack.base());
        let mut runtime = Runtime {
            machine,
            recompiler: None,
        };
        runtime.with(|m| crate::os::start_clock(m));
        if env::var_os("SCHORL_PERF_MAP").is_some() {
            // A profile without names is no reason to stop the program.
            runtime.start_perf_map().1.ok();
        }
        Ok(runtime)
    }

    /// Reads, makes and changes objects. Nothing moves meanwhile.
    pub fn with<R>(&mut self, body: impl for<'h> FnOnce(&mut Mutator<'h>) -> R) -> R {
        // SAFETY: collecting and running code both take `self`, which is borrowed.
        unsafe { Mutator::enter(&self.machine, body) }
    }

    /// Loads a unit from Schorl's compiler, and returns the procedure that runs it.
    pub fn link(
        &mut self,
        mut unit: CompiledUnit,
        retention: Retention,
    ) -> Result<Handle, LinkError> {
        let tables = Tables::take(&mut unit);
        self.link_stored(&unit, Box::new(|| tables), retention)
    }

    /// The same for a unit whose tables have been taken out.
    pub fn link_stored(
        &mut self,
        unit: &CompiledUnit,
        tables: LoadTables,
        retention: Retention,
    ) -> Result<Handle, LinkError> {
        self.with(|mutator| Ok(mutator.root(code::link(mutator, unit, tables, retention)?)))
    }

    /// Collects all garbage.
    pub fn collect(&mut self) {
        // SAFETY: no code is running, so the stack is empty.
        unsafe { collector::collect(&self.machine, RegisterSet::default(), Scope::Everything) };
    }

    /// Collects if enough has been allocated. Scheme code does this by itself as it runs.
    pub fn collect_if_due(&mut self) {
        if self.machine.heap.room() == 0 {
            self.collect_young();
        }
    }

    /// Collects the nursery now, and the rest only if that is due.
    pub fn collect_young(&mut self) {
        // SAFETY: no code is running, so the stack is empty.
        unsafe { collector::collect(&self.machine, RegisterSet::default(), Scope::AsNeeded) };
    }

    /// Calls a procedure in a continuation that returns to Rust.
    pub fn call(&mut self, procedure: &Handle, arguments: &[Handle]) -> Outcome {
        let bottom = stack::bottom(&self.machine);
        let bottom = self.machine.handles.borrow_mut().add(bottom);
        self.call_in(&bottom, procedure, arguments)
    }

    /// Calls a procedure in a continuation that `$capture` gave.
    ///
    /// # Panics
    ///
    /// If `frames` is anything else.
    pub fn call_in(
        &mut self,
        frames: &Handle,
        procedure: &Handle,
        arguments: &[Handle],
    ) -> Outcome {
        let list = self.with(|m| m.root(m.list(arguments.iter().map(|it| m.get(it)))));
        self.run(Routine::ResumeWith, &[frames, procedure, &list])
    }

    /// Returns a value to a continuation that `$capture` gave.
    ///
    /// # Panics
    ///
    /// If `frames` is anything else.
    pub fn resume(&mut self, frames: &Handle, value: &Handle) -> Outcome {
        self.run(Routine::Resume, &[frames, value])
    }

    /// Enters a routine whose first argument is frames.
    fn run(&mut self, routine: Routine, arguments: &[&Handle]) -> Outcome {
        self.collect_if_due();
        self.with(|mutator| {
            let frames = mutator.get(arguments[0]).get::<Frames>();
            assert!(frames.is_some(), "only captured frames can be resumed");
            for (register, argument) in ARGUMENTS.into_iter().zip(arguments) {
                (mutator.machine().processor).set(register, mutator.get(argument).word());
            }
        });
        let mut next = Next::Enter(x64::routine_address(routine));
        loop {
            match next {
                // SAFETY: the registers suit the routine, and later what `serve` says to enter.
                Next::Enter(address) => unsafe {
                    let stop = crate::profile::enter(&self.machine, address);
                    next = self.serve(stop);
                },
                Next::Finish(outcome) => {
                    let stack = &self.machine.stack;
                    self.machine.processor.set_stack_pointer(stack.base());
                    stack.link.set(Word::FALSE);
                    return outcome;
                }
            }
        }
    }

    /// # Safety
    ///
    /// Code must just have stopped for this reason. The same goes for the methods below.
    unsafe fn serve(&self, stop: Stop) -> Next {
        let machine = &self.machine;
        let back = x64::return_address();
        // SAFETY: each reason says which registers hold values.
        unsafe {
            match stop {
                Stop::Returned => Next::Finish(Outcome::Returned(self.results())),
                Stop::Left => Next::Finish(Outcome::Left(self.root(machine.processor.get(RESULT)))),
                Stop::Poll => self.poll(),
                Stop::Hot => self.counter_expired(),
                Stop::AfterNative => self.after_native(RegisterSet::default().with(RESULT)),
                Stop::AfterSlow => self.after_native(self.live_registers().with(SCRATCH[0])),
                Stop::Capture => self.capture(),
                Stop::RememberedFull => {
                    machine.heap.remembered.spill();
                    machine.heap.request_collection();
                    Next::Enter(back)
                }
                Stop::Trap => self.raise_with_variables(|mutator| trap(mutator)),
                Stop::WrongArguments => self.raise(|m| {
                    let count = machine.processor.get(SCRATCH[0]).0 as u32 as usize;
                    messages::wrong_arguments(m, register(m, CLOSURE), count).into_arguments(m)
                }),
                Stop::WrongValues => self.raise(|m| {
                    messages::wrong_values((1, false), m.heap().value_count()).into_arguments(m)
                }),
                Stop::BadValues => self.raise(|m| {
                    messages::bad_list(register(m, ARGUMENTS[0]), "values").into_arguments(m)
                }),
                Stop::BadApply => self.raise(|m| {
                    let [procedure, list] = [0, 1].map(|index| register(m, ARGUMENTS[index]));
                    messages::bad_apply(procedure, list).into_arguments(m)
                }),
            }
        }
    }

    fn root(&self, word: Word) -> Handle {
        self.machine.handles.borrow_mut().add(word)
    }

    fn results(&self) -> Vec<Handle> {
        match self.machine.processor.get(RESULT) {
            Word::MULTIPLE => (0..self.machine.heap.value_count())
                .map(|index| self.root(self.machine.buffered(index)))
                .collect(),
            result => vec![self.root(result)],
        }
    }

    unsafe fn live_registers(&self) -> RegisterSet {
        let units = self.machine.units.borrow();
        // SAFETY: code is stopped.
        let frame = unsafe { Walk::of_stack(&self.machine, &units) }.next();
        RegisterSet(frame.expect("a safepoint has a frame").site.live_registers)
    }

    unsafe fn after_native(&self, live: RegisterSet) -> Next {
        // SAFETY: code is stopped at a safepoint, and has not collected since the native returned.
        unsafe {
            let Some(failure) = self.machine.failure.take() else {
                return self.safepoint(live);
            };
            self.machine.heap.clear_interrupt();
            self.raise_with_variables(|mutator| {
                let units = self.machine.units.borrow();
                let frame = Walk::of_stack(&self.machine, &units).next();
                failure.into_arguments(mutator, &frame.expect("a native has a caller").site.kind)
            })
        }
    }

    unsafe fn collect_then(&self, live: RegisterSet, address: usize) -> Next {
        // SAFETY: code is stopped at a safepoint.
        unsafe {
            match collector::collect(&self.machine, live, Scope::AsNeeded) {
                Pressure::Within => Next::Enter(address),
                Pressure::Exceeded => self.raise(|mutator| {
                    let limit = mutator.heap().policy.borrow().limit();
                    messages::heap_exhausted(limit).into_arguments(mutator)
                }),
                Pressure::Hopeless => Next::Finish(Outcome::OutOfMemory),
            }
        }
    }

    /// Empties the stack or the nursery, so that the routine can try again.
    unsafe fn capture(&self) -> Next {
        let machine = &self.machine;
        machine.units.borrow_mut().settle();
        machine.stack.allow_quick_captures();
        let again = x64::routine_address(Routine::Capture);
        let live = RegisterSet::default().with(ARGUMENTS[0]).with(ARGUMENTS[1]);
        // SAFETY: code is stopped at a safepoint. After a collection nothing is young, unless a
        // fault has been raised.
        unsafe {
            machine.heap.clear_interrupt();
            if stack::depth_bytes(machine) < machine.heap.room() {
                stack::flush(machine, Keep::Nothing, Destination::Nursery);
                return Next::Enter(again);
            }
            let next = self.collect_then(live, again);
            let is_again = matches!(next, Next::Enter(address) if address == again);
            if is_again && stack::depth_bytes(machine) >= machine.heap.room() {
                stack::flush(machine, Keep::Nothing, Destination::OldSpace);
            }
            next
        }
    }

    /// Calls the fault handler, which never returns, on top of the stack.
    unsafe fn raise(&self, arguments: impl for<'h> FnOnce(&Mutator<'h>) -> [Value<'h>; 4]) -> Next {
        let machine = &self.machine;
        let call = |mutator: &mut Mutator| {
            let arguments = arguments(mutator);
            let handler = mutator.context_root(root::FAULT_HANDLER);
            let Some(procedure) = handler.get::<Procedure>() else {
                // SAFETY: code is stopped, and the nursery has room for any stack.
                unsafe { stack::flush(machine, Keep::Nothing, Destination::Nursery) };
                return Next::Finish(Outcome::Fault {
                    arguments: arguments.map(|argument| mutator.root(argument)),
                    frames: self.root(machine.stack.link.get()),
                });
            };
            for (register, argument) in ARGUMENTS.into_iter().zip(arguments) {
                machine.processor.set(register, argument.word());
            }
            machine.processor.set(CLOSURE, handler.word());
            (machine.processor).set(SCRATCH[0], Word(arguments.len() as u64));
            Next::Enter(procedure.code())
        };
        // SAFETY: code is stopped, and nothing here collects.
        unsafe { Mutator::enter(machine, call) }
    }
}

/// # Safety
///
/// The register must hold a value.
unsafe fn register<'h>(mutator: &Mutator<'h>, register: Register) -> Value<'h> {
    // SAFETY: the caller's promise.
    unsafe { Value::from_word(mutator.machine().processor.get(register)) }
}

/// # Safety
///
/// Code must be stopped at a trap.
unsafe fn trap<'h>(mutator: &Mutator<'h>) -> [Value<'h>; 4] {
    let machine = mutator.machine();
    let units = machine.units.borrow();
    // SAFETY: code is stopped.
    let frame = unsafe { Walk::of_stack(machine, &units) }.next();
    let frame = frame.expect("a trap has a frame");
    let unit = units.caller_at(frame.return_address);
    let (SiteKind::Trap(trap), Some(unit)) = (&frame.site.kind, unit) else {
        panic!("a trap was called from another kind of site");
    };
    // SAFETY: the compiler says that these locations hold values.
    let operand = |at: &Location| unsafe { Value::from_word(located(machine, frame, unit, *at)) };
    let operands: Vec<Value> = trap.operands.iter().map(operand).collect();
    messages::trap(mutator, &trap.fault, &operands)
}

/// # Safety
///
/// Code of `unit` must be stopped with this frame on top, and the location must be one of its own.
unsafe fn located(machine: &Machine, frame: Frame, unit: &Unit, location: Location) -> Word {
    // SAFETY: the caller's promise.
    unsafe {
        match location {
            Location::Register(register) => machine.processor.get(register),
            Location::Slot(index) => *frame.slot(index),
            Location::Data(index) => *unit.data().0.add(index as usize),
            Location::Immediate(word) => word,
        }
    }
}
