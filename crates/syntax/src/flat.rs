//! Serializes a datum as a program for a stack machine, so that neither direction recurses and
//! shared structure stays shared.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::{Datum, Labelled, Number, Symbol};

#[derive(Serialize, Deserialize)]
enum Step {
    Null,
    Boolean(bool),
    Number(Number),
    Char(char),
    Symbol(Symbol),
    String(Rc<str>),
    Bytevector(Rc<[u8]>),
    Fxvector(Rc<[i64]>),
    Eof,
    Bwp,
    Unspecified,
    Reference(u32),
    Pair,
    Vector(usize),
    Box,
    Labelled(u32),
    /// Notes the top of the stack under the next free index.
    Remember,
    Recall(usize),
}

enum Task<'a> {
    Visit(&'a Datum),
    Emit(Step),
    Remember(usize),
}

impl Serialize for Datum {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        flatten(self)
            .ok_or_else(|| ser::Error::custom("a quoted object has no written form"))?
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Datum {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        rebuild(Vec::deserialize(deserializer)?).ok_or_else(|| de::Error::custom("damaged datum"))
    }
}

fn flatten(root: &Datum) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    let mut remembered = FxHashMap::default();
    let mut tasks = vec![Task::Visit(root)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Emit(step) => steps.push(step),
            Task::Remember(address) => {
                remembered.insert(address, remembered.len());
                steps.push(Step::Remember);
            }
            Task::Visit(datum) => {
                if let Some(address) = datum.shared_address() {
                    if let Some(&index) = remembered.get(&address) {
                        steps.push(Step::Recall(index));
                        continue;
                    }
                    tasks.push(Task::Remember(address));
                }
                tasks.push(Task::Emit(last_step(datum)?));
                match datum {
                    Datum::Pair(pair) => tasks.extend([&pair.cdr, &pair.car].map(Task::Visit)),
                    Datum::Vector(items) => tasks.extend(items.iter().rev().map(Task::Visit)),
                    Datum::Box(content) => tasks.push(Task::Visit(&content.0)),
                    Datum::Labelled(labelled) => tasks.push(Task::Visit(&labelled.datum)),
                    _ => {}
                }
            }
        }
    }
    Some(steps)
}

/// The step that builds `datum` once its children are on the stack.
fn last_step(datum: &Datum) -> Option<Step> {
    Some(match datum {
        Datum::Null => Step::Null,
        Datum::Boolean(value) => Step::Boolean(*value),
        Datum::Number(number) => Step::Number(number.clone()),
        Datum::Char(c) => Step::Char(*c),
        Datum::Symbol(symbol) => Step::Symbol(symbol.clone()),
        Datum::String(text) => Step::String(text.clone()),
        Datum::Bytevector(bytes) => Step::Bytevector(bytes.clone()),
        Datum::Pair(_) => Step::Pair,
        Datum::Vector(items) => Step::Vector(items.len()),
        Datum::Box(_) => Step::Box,
        Datum::Fxvector(items) => Step::Fxvector(items.clone()),
        Datum::Bwp => Step::Bwp,
        Datum::Eof => Step::Eof,
        Datum::Unspecified => Step::Unspecified,
        Datum::Labelled(labelled) => Step::Labelled(labelled.label),
        Datum::Reference(label) => Step::Reference(*label),
        Datum::Foreign(_) => return None,
    })
}

fn rebuild(steps: Vec<Step>) -> Option<Datum> {
    let mut stack: Vec<Datum> = Vec::new();
    let mut remembered: Vec<Datum> = Vec::new();
    for step in steps {
        let datum = match step {
            Step::Null => Datum::Null,
            Step::Boolean(value) => Datum::Boolean(value),
            Step::Number(number) => Datum::Number(number),
            Step::Char(c) => Datum::Char(c),
            Step::Symbol(symbol) => Datum::Symbol(symbol),
            Step::String(text) => Datum::String(text),
            Step::Bytevector(bytes) => Datum::Bytevector(bytes),
            Step::Box => Datum::boxed(stack.pop()?),
            Step::Fxvector(items) => Datum::Fxvector(items),
            Step::Bwp => Datum::Bwp,
            Step::Eof => Datum::Eof,
            Step::Unspecified => Datum::Unspecified,
            Step::Reference(label) => Datum::Reference(label),
            Step::Pair => {
                let cdr = stack.pop()?;
                Datum::cons(stack.pop()?, cdr)
            }
            Step::Vector(length) => {
                let start = stack.len().checked_sub(length)?;
                Datum::vector(stack.split_off(start))
            }
            Step::Labelled(label) => {
                let datum = stack.pop()?;
                Datum::Labelled(Rc::new(Labelled { label, datum }))
            }
            Step::Remember => {
                remembered.push(stack.last()?.clone());
                continue;
            }
            Step::Recall(index) => remembered.get(index)?.clone(),
        };
        stack.push(datum);
    }
    stack.pop()
}
