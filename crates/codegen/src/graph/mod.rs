//! The control-flow graph: blocks with parameters, in static single-assignment form.
//!
//! Between passes, the blocks of a function are all reachable and in reverse postorder, and each
//! target of a branch has no other predecessor. So only a jump passes arguments, and code for an
//! edge always has a block to go in.

mod checks;
mod dominators;
mod layout;
mod links;
mod liveness;
mod loops;
mod mentions;
mod operation;
mod print;
mod repair;
mod scoped;
mod verify;

use serde::{Deserialize, Serialize};
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;
use schorl_abi::convention::Register;
use schorl_abi::{Address, Place, Type, Word};
use schorl_syntax::Symbol;
use smallvec::SmallVec;

use crate::dynamic::Saved;
pub use checks::Checks;
pub(crate) use dominators::{Dominators, Visit};
pub(crate) use links::{DataSlot, Links};
pub(crate) use liveness::{Liveness, values};
pub(crate) use loops::{Loop, Loops};
pub(crate) use mentions::{Mentions, MentionsId};
pub(crate) use operation::*;
pub(crate) use print::{describe_link, words};
pub(crate) use scoped::ScopedMap;

/// The code of one unit.
#[derive(Default)]
pub struct Module {
    pub(crate) functions: Vec<Function>,
    /// The last one runs the unit.
    pub(crate) procedures: Vec<Procedure>,
    pub(crate) links: Links,
    pub(crate) mentions: Mentions,
    pub(crate) counters: u32,
    pub(crate) saved: Option<Saved>,
    /// If so, the code of other units shares its variables and closures.
    pub(crate) is_recompiled: bool,
    /// The procedures of those units, if the graph is to be shown.
    pub(crate) names: FxHashMap<Address, Symbol>,
}

/// A `lambda` or `case-lambda`.
pub(crate) struct Procedure {
    pub name: Option<Symbol>,
    pub place: Place,
    /// The number of its closures' variables, unless only known calls reach it.
    pub closure_size: Option<u32>,
    pub clauses: Vec<FunctionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct ProcedureId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct FunctionId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct BlockId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Value(pub u32);

impl FunctionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl BlockId {
    /// Its parameters are the closure, if the function takes one, and the arguments in registers.
    /// Nothing jumps to it.
    pub const ENTRY: BlockId = BlockId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Value {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One clause of a procedure.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Function {
    pub blocks: Vec<Block>,
    pub values: Vec<ValueInfo>,
    pub required: u32,
    pub rest: bool,
    pub takes_closure: bool,
    /// Whether unknown callers may reach it.
    pub escapes: bool,
    pub frame_slots: u32,
    /// Counts its calls.
    pub counter: Option<u32>,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct ValueInfo {
    #[serde(skip)]
    pub representation: Representation,
    /// What type inference has proved of it where it is defined.
    pub ty: Type,
    /// Set for a loop variable that has only been seen to be a fixnum or a flonum.
    #[serde(skip)]
    pub is_versioned: bool,
    /// It is the copy of another value in the frame, which may be made on more than one path.
    #[serde(skip)]
    pub in_frame: bool,
    #[serde(skip)]
    pub location: Option<Location>,
    /// The variables of the program that it gives. A copy of the value should have them too.
    #[serde(skip)]
    pub mentions: Option<MentionsId>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Representation {
    #[default]
    Tagged,
    /// The bare bits of a flonum.
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Location {
    Register(Register),
    Float(FloatRegister),
    Slot(FrameSlot),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FloatRegister(pub u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FrameSlot(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Operand {
    Value(Value),
    Word(Word),
    /// The content of a data slot that never changes.
    Data(DataSlot),
    /// The bits of an unboxed flonum.
    Float(u64),
}

impl Operand {
    pub const UNSPECIFIED: Operand = Operand::Word(Word::UNSPECIFIED);

    pub fn fixnum(value: i64) -> Operand {
        Operand::Word(Word::fixnum(value).expect("the compiler's own constants are small"))
    }

    pub fn as_value(self) -> Option<Value> {
        match self {
            Operand::Value(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_fixnum(self) -> Option<i64> {
        match self {
            Operand::Word(word) => word.as_fixnum(),
            _ => None,
        }
    }
}

impl From<Value> for Operand {
    fn from(value: Value) -> Operand {
        Operand::Value(value)
    }
}

pub(crate) type Operands = SmallVec<[Operand; 3]>;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Block {
    pub parameters: Vec<Value>,
    pub instructions: Vec<Instruction>,
    pub exit: Exit,
    /// Whether the frame is there when the block starts.
    #[serde(skip)]
    pub framed: bool,
    /// How often it was seen to run.
    #[serde(skip)]
    pub frequency: Option<f32>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Instruction {
    pub result: Option<Value>,
    pub operation: Operation,
    pub operands: Operands,
    pub place: Place,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Exit {
    pub transfer: Transfer,
    pub operands: Operands,
    pub place: Place,
}

impl Instruction {
    pub fn new(result: Value, operation: Operation, operands: &[Operand], place: Place) -> Self {
        Instruction {
            result: Some(result),
            operation,
            operands: operands.into(),
            place,
        }
    }

    pub fn effect(operation: Operation, operands: &[Operand], place: Place) -> Self {
        Instruction {
            result: None,
            operation,
            operands: operands.into(),
            place,
        }
    }
}

impl Exit {
    pub fn branch(test: Test, operands: &[Operand], targets: [BlockId; 2]) -> Exit {
        Exit {
            transfer: Transfer::Branch { test, targets },
            operands: operands.into(),
            place: Place::default(),
        }
    }

    pub fn jump(target: BlockId, arguments: &[Operand]) -> Exit {
        Exit {
            transfer: Transfer::Jump(target),
            operands: arguments.into(),
            place: Place::default(),
        }
    }
}

impl Block {
    pub fn jumping_to(target: BlockId) -> Block {
        Block {
            exit: Exit::jump(target, &[]),
            ..Block::default()
        }
    }

    pub fn with_frequency(frequency: Option<f32>) -> Block {
        Block {
            frequency,
            ..Block::default()
        }
    }

    pub fn has_run(&self) -> bool {
        self.frequency.is_some_and(|frequency| frequency > 0.0)
    }

    /// Whether it was watched, and did not run.
    pub fn is_idle(&self) -> bool {
        self.frequency == Some(0.0)
    }

    pub fn size(&self) -> usize {
        self.instructions.len() + 1
    }

    /// What it calls, in tail position too.
    pub fn callees(&self) -> impl Iterator<Item = Callee> + '_ {
        let called = self.instructions.iter().filter_map(|i| match i.operation {
            Operation::Call { callee, .. } => Some(callee),
            _ => None,
        });
        called.chain(match self.exit.transfer {
            Transfer::TailCall(callee) => Some(callee),
            _ => None,
        })
    }

    pub fn successors(&self) -> &[BlockId] {
        match &self.exit.transfer {
            Transfer::Jump(target) => std::slice::from_ref(target),
            Transfer::Branch { targets, .. } => targets,
            Transfer::Switch { targets, .. } => targets,
            _ => &[],
        }
    }

    pub fn successors_mut(&mut self) -> &mut [BlockId] {
        match &mut self.exit.transfer {
            Transfer::Jump(target) => std::slice::from_mut(target),
            Transfer::Branch { targets, .. } => targets,
            Transfer::Switch { targets, .. } => targets,
            _ => &mut [],
        }
    }

    pub fn operands(&self) -> impl Iterator<Item = &Operand> {
        let inner = self.instructions.iter().flat_map(|i| &i.operands);
        inner.chain(&self.exit.operands)
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Operand> {
        let inner = self.instructions.iter_mut().flat_map(|i| &mut i.operands);
        inner.chain(&mut self.exit.operands)
    }
}

impl Function {
    pub fn block_ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = BlockId> + ExactSizeIterator + Clone + use<> {
        (0..self.blocks.len() as u32).map(BlockId)
    }

    pub fn add_block(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        BlockId(self.blocks.len() as u32 - 1)
    }

    pub fn add_value(&mut self, representation: Representation) -> Value {
        self.values.push(ValueInfo {
            representation,
            ..ValueInfo::default()
        });
        Value(self.values.len() as u32 - 1)
    }

    /// A new value, of which the same is known.
    pub fn duplicate(&mut self, value: Value) -> Value {
        self.values.push(self[value]);
        Value(self.values.len() as u32 - 1)
    }

    pub fn size(&self) -> usize {
        self.blocks.iter().map(Block::size).sum()
    }

    pub fn has_loop(&self) -> bool {
        let goes_round = |id: BlockId| self[id].successors().iter().any(|next| *next <= id);
        self.block_ids().any(goes_round)
    }

    /// Whether it calls no Scheme code, so that its frame is the last.
    pub fn is_leaf(&self) -> bool {
        let mut callees = self.blocks.iter().flat_map(Block::callees);
        callees.all(|callee| matches!(callee, Callee::Native(_)))
    }

    pub fn predecessors(&self) -> Vec<SmallVec<[BlockId; 2]>> {
        let mut predecessors = vec![SmallVec::new(); self.blocks.len()];
        for id in self.block_ids() {
            for successor in self[id].successors() {
                predecessors[successor.index()].push(id);
            }
        }
        predecessors
    }

    /// The reachable blocks in a reverse postorder, in which successors with a lower `rank` come
    /// earlier.
    pub fn reverse_postorder<R: Ord>(&self, rank: impl Fn(BlockId) -> R) -> Vec<BlockId> {
        let successors = |id: BlockId| {
            let mut successors: SmallVec<[BlockId; 2]> = self[id].successors().into();
            successors.sort_by_key(|successor| rank(*successor));
            (id, successors)
        };
        let mut seen = vec![false; self.blocks.len()];
        let mut order = Vec::with_capacity(self.blocks.len());
        let mut stack = vec![successors(BlockId::ENTRY)];
        while let Some((id, rest)) = stack.last_mut() {
            match rest.pop() {
                Some(next) if std::mem::replace(&mut seen[next.index()], true) => {}
                Some(next) => stack.push(successors(next)),
                None => {
                    order.push(*id);
                    stack.pop();
                }
            }
        }
        order.reverse();
        order
    }

    /// Drops unreachable blocks and puts the others in reverse postorder.
    pub fn reorder(&mut self) {
        self.arrange(&self.reverse_postorder(|_| ()));
    }

    /// Keeps the blocks in `order`, and numbers them accordingly.
    pub fn arrange(&mut self, order: &[BlockId]) {
        let mut numbers = vec![BlockId::ENTRY; self.blocks.len()];
        for (number, id) in (0..).zip(order) {
            numbers[id.index()] = BlockId(number);
        }
        self.blocks = (order.iter().map(|&id| std::mem::take(&mut self[id]))).collect();
        for successor in self.blocks.iter_mut().flat_map(Block::successors_mut) {
            *successor = numbers[successor.index()];
        }
    }

    /// Replaces each use of a value that has a replacement, which may have one in turn.
    pub fn substitute(&mut self, replacements: &Replacements) {
        for operand in self.blocks.iter_mut().flat_map(Block::operands_mut) {
            *operand = replacements.resolve(*operand);
        }
        for value in (0..replacements.0.len() as u32).map(Value) {
            if let Some(heir) = replacements.resolve(value.into()).as_value() {
                self[heir].mentions = self[heir].mentions.or(self[value].mentions);
            }
        }
    }

    /// Drops the block parameters that are not wanted, and the arguments for them.
    pub fn retain_parameters(&mut self, wanted: impl Fn(Value) -> bool) {
        for id in self.block_ids() {
            if let Transfer::Jump(target) = self[id].exit.transfer {
                let mut arguments = std::mem::take(&mut self[id].exit.operands);
                let mut parameters = self[target].parameters.iter();
                arguments.retain(|_| parameters.next().is_some_and(|p| wanted(*p)));
                self[id].exit.operands = arguments;
            }
        }
        for block in &mut self.blocks[1..] {
            block.parameters.retain(|parameter| wanted(*parameter));
        }
    }
}

/// Values that have turned out to be the same as other operands.
#[derive(Default)]
pub(crate) struct Replacements(Vec<Option<Operand>>);

impl Replacements {
    pub fn insert(&mut self, value: Value, operand: Operand) {
        if self.0.len() <= value.index() {
            self.0.resize(value.index() + 1, None);
        }
        self.0[value.index()] = Some(self.resolve(operand));
    }

    pub fn resolve(&self, mut operand: Operand) -> Operand {
        while let Operand::Value(value) = operand
            && let Some(Some(next)) = self.0.get(value.index())
        {
            operand = *next;
        }
        operand
    }

    pub fn keeps(&self, value: Value) -> bool {
        self.resolve(value.into()) == value.into()
    }
}

impl Index<BlockId> for Function {
    type Output = Block;

    fn index(&self, id: BlockId) -> &Block {
        &self.blocks[id.index()]
    }
}

impl IndexMut<BlockId> for Function {
    fn index_mut(&mut self, id: BlockId) -> &mut Block {
        &mut self.blocks[id.index()]
    }
}

impl Index<Value> for Function {
    type Output = ValueInfo;

    fn index(&self, value: Value) -> &ValueInfo {
        &self.values[value.index()]
    }
}

impl IndexMut<Value> for Function {
    fn index_mut(&mut self, value: Value) -> &mut ValueInfo {
        &mut self.values[value.index()]
    }
}
