//! The data slots of a unit.

use rustc_hash::FxHashMap;
use schorl_abi::layout::WORD_BYTES;
use schorl_abi::{Address, Constant, Link, Type, Word};
use serde::{Deserialize, Serialize};

use super::{Operand, ProcedureId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct DataSlot(pub u32);

/// Until the code is encoded, a [`Link::Closure`] has a [`ProcedureId`] in place of an offset.
#[derive(Default)]
pub(crate) struct Links {
    slots: Vec<(Link, Type)>,
    shared: FxHashMap<Link, DataSlot>,
    /// The value of each [`Link::Object`] that is a flonum.
    flonums: FxHashMap<Word, f64>,
}

impl Links {
    pub fn constant(&mut self, constant: &Constant) -> Operand {
        match constant {
            Constant::Immediate(word) => Operand::Word(*word),
            _ => self.share(Link::Constant(constant.clone()), constant.ty()),
        }
    }

    pub fn closure(&mut self, procedure: ProcedureId) -> Operand {
        self.share(Link::Closure(procedure.0), Type::PROCEDURE)
    }

    /// The one slot for `link`, whose content has the type `ty`.
    pub fn share(&mut self, link: Link, ty: Type) -> Operand {
        Operand::Data(self.shared_slot(link, ty))
    }

    pub fn object(&mut self, object: Word, ty: Type, flonum: Option<f64>) -> Operand {
        self.flonums.extend(flonum.map(|flonum| (object, flonum)));
        self.share(Link::Object(object), ty)
    }

    pub fn variable_at(&mut self, address: Address) -> DataSlot {
        self.shared_slot(Link::VariableAt(address), Type::ANY)
    }

    /// The distance from the first slot to the unit's counters.
    pub fn counters_offset(&self) -> u32 {
        self.slots.len() as u32 * WORD_BYTES as u32
    }

    fn shared_slot(&mut self, link: Link, ty: Type) -> DataSlot {
        *self.shared.entry(link).or_insert_with_key(|link| {
            self.slots.push((link.clone(), ty));
            DataSlot(self.slots.len() as u32 - 1)
        })
    }

    pub fn add_variable(&mut self) -> DataSlot {
        self.slots.push((Link::Variable, Type::ANY));
        DataSlot(self.slots.len() as u32 - 1)
    }

    pub fn get(&self, slot: DataSlot) -> &Link {
        &self.slots[slot.0 as usize].0
    }

    /// What is known of an operand by itself.
    pub fn type_of(&self, operand: Operand) -> Type {
        match operand {
            Operand::Value(_) => Type::ANY,
            Operand::Word(word) => Type::of_immediate(word),
            Operand::Data(slot) => self.slots[slot.0 as usize].1,
            Operand::Float(_) => Type::FLONUM,
        }
    }

    pub fn flonum(&self, operand: Operand) -> Option<f64> {
        match operand {
            Operand::Word(word) => word.as_flonum(),
            Operand::Data(slot) => match self.get(slot) {
                Link::Constant(constant) => constant.as_flonum(),
                Link::Object(object) => self.flonums.get(object).copied(),
                _ => None,
            },
            Operand::Float(bits) => Some(f64::from_bits(bits)),
            Operand::Value(_) => None,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Link> {
        self.slots.iter().map(|(link, _)| link)
    }
}
