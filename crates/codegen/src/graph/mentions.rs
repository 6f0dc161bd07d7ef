//! Which of the program's variables each value gives, for the debugger.

use schorl_abi::Mention;

use super::{Function, Operand};

/// A value has no more mentions than this, so that noting one takes constant time.
const MOST_MENTIONS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct MentionsId(u32);

#[derive(Default)]
pub(crate) struct Mentions(Vec<Vec<Mention>>);

impl Mentions {
    pub fn get(&self, id: MentionsId) -> &[Mention] {
        &self.0[id.0 as usize]
    }

    pub fn get_mut(&mut self, id: MentionsId) -> &mut Vec<Mention> {
        &mut self.0[id.0 as usize]
    }

    pub fn add(&mut self, mentions: Vec<Mention>) -> MentionsId {
        self.0.push(mentions);
        MentionsId(self.0.len() as u32 - 1)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn note(&mut self, function: &mut Function, operand: Operand, mention: Mention) {
        let (Some(value), true) = (operand.as_value(), mention.place.span.is_in_user_code()) else {
            return;
        };
        let id = *(function[value].mentions).get_or_insert_with(|| self.add(Vec::new()));
        // Two references of the same length are nearly always the same name.
        let key = |it: &Mention| {
            let length = it.place.span.end.wrapping_sub(it.place.span.start);
            (length, it.place.inlined, it.field, it.is_boxed)
        };
        let all = &mut self.0[id.0 as usize];
        if all.len() < MOST_MENTIONS && !all.iter().any(|other| key(other) == key(&mention)) {
            all.push(mention);
        }
    }
}
