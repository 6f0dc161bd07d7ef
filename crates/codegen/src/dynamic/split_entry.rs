//! Lets a recursive function call its new code directly, past the tests of its arguments.
//!
//! The tests move to the callers, which have often made them already, and to a small function in
//! front for everybody else. Type inference then sees all the way through the recursion, to the
//! types of what it returns.
//!
//! Emberson, "A Dynamic Compiler for Scheme", section 8.2.

use schorl_abi::Address;
use schorl_abi::convention::ARGUMENTS;

use super::speculate::Signature;
use super::splice::{Call, call_of, set_call, take_call};
use super::{Compiler, Start, Subject};
use crate::graph::*;

const INNER: FunctionId = FunctionId(0);

impl Compiler<'_> {
    /// Ends the isolation of calls, and repairs the graphs.
    pub(super) fn split_entry(&mut self, subject: &Subject, signature: &Signature) {
        let (address, saved) = (subject.address(), subject.saved());
        // The function in front would have to pass the buffer on.
        let fits = saved.required as usize + usize::from(saved.rest) <= ARGUMENTS.len();
        let signature = if fits { signature } else { &Signature::new() };
        let mut functions = std::mem::take(&mut self.module.functions);
        let mut is_recursive = false;
        for function in &mut functions {
            for id in function.block_ids() {
                let is_own = call_of(&function[id]).is_some_and(|it| it.callee == subject.callee());
                if is_own && function[id].has_run() && self.request.start == Start::Entry {
                    let call = take_call(&mut function[id]);
                    self.call_inner(function, id, call, address, signature);
                    is_recursive = true;
                }
            }
            function.split_edges();
        }
        self.module.functions = functions;
        if !is_recursive || signature.is_empty() {
            return;
        }

        self.note(|it| {
            format!(
                "{} calls itself past the tests of its arguments",
                it.name(address)
            )
        });
        let inner = &mut self.module.functions[INNER.index()];
        let mut outer = Function {
            required: inner.required,
            rest: inner.rest,
            takes_closure: inner.takes_closure,
            escapes: true,
            ..Function::default()
        };
        let parameters = inner[BlockId::ENTRY].parameters.clone();
        for &(position, ty) in signature {
            inner[parameters[position]].ty = ty;
        }
        outer.add_block(Block::with_frequency(Some(1.0)));
        let parameters: Vec<Value> = parameters
            .iter()
            .map(|_| outer.add_value(Representation::Tagged))
            .collect();
        let call = Call {
            callee: Callee::Linked {
                address: subject.body(),
                closure: saved.takes_closure,
                is_leaf: false,
            },
            operands: parameters.iter().map(|it| Operand::Value(*it)).collect(),
            place: Default::default(),
            continuation: None,
        };
        outer[BlockId::ENTRY].parameters = parameters;
        self.call_inner(&mut outer, BlockId::ENTRY, call, address, signature);
        outer.split_edges();
        self.add(outer, address);
        self.module.procedures.rotate_left(1);
    }

    /// Makes `call` only if its arguments do not suit the inner function.
    fn call_inner(
        &mut self,
        function: &mut Function,
        mut id: BlockId,
        call: Call,
        origin: Address,
        signature: &Signature,
    ) {
        let otherwise = function.add_block(Block::with_frequency(Some(0.0)));
        for &(position, ty) in signature {
            id = self.expect(
                function,
                origin,
                id,
                (call.operands[position], ty),
                Some(otherwise),
            );
        }
        let callee = Callee::Known {
            function: INNER,
            closure: call.callee.takes_closure(),
        };
        set_call(
            function,
            id,
            Call {
                callee,
                ..call.clone()
            },
        );
        set_call(function, otherwise, call);
    }
}
