//! Finds the code that may remember something from one call to the next.
//!
//! A macro that counts its uses expands according to what was expanded before it, which no key can
//! say. For that it must reach an object that outlives its call, and also a way to change objects:
//!
//! ```scheme
//! (define table (make-eq-hashtable))                  ; holds
//! (define (lookup key) (hashtable-ref table key #f))  ; holds, through table
//! (define (enter key) (hashtable-set! table key #t))  ; holds and changes
//! ```

use rustc_hash::{FxHashMap, FxHashSet};
use schorl_abi::{Effects, Global};
use schorl_expand::Var;
use schorl_expand::core::{Expr, Unit};
use schorl_nanopass::grow;
use schorl_syntax::Symbol;
use serde::{Deserialize, Serialize};

use crate::Engine;
use crate::uses::Uses;

/// Standard procedures whose results never change. A library's variant may have a prefix.
const DESCRIBING: [&str; 5] = [
    "make-record-type-descriptor",
    "make-record-constructor-descriptor",
    "make-variable-transformer",
    "make-compile-time-value",
    "load-literals",
];

/// Standard procedures whose results change without a name that ends in `!`.
const CHANGING: [&str; 7] = [
    "make-parameter",
    "make-thread-parameter",
    "make-guardian",
    "record-mutator",
    "open-input-string",
    "open-string-input-port",
    "open-string-output-port",
];

/// Standard procedures that keep what they are given, or give what others have left.
const AMBIENT: [&str; 11] = [
    "putprop",
    "getprop",
    "property-list",
    "random",
    "random-integer",
    "random-real",
    "top-level-value",
    "set-top-level-value!",
    "top-level-bound?",
    "top-level-syntax",
    "interaction-environment",
];

/// What code can reach.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Memory {
    /// An object or variable that lasts, and might be changed.
    pub holds: bool,
    /// An assignment, or a mutator.
    pub changes: bool,
}

/// The [`Memory`] of those variables of a library that have any, unless it was not analysed.
pub type Memories = Option<Vec<(Symbol, Memory)>>;

impl Memory {
    const FULL: Memory = Memory {
        holds: true,
        changes: true,
    };

    pub fn is_full(self) -> bool {
        self == Memory::FULL
    }

    fn with(self, other: Memory) -> Memory {
        Memory {
            holds: self.holds || other.holds,
            changes: self.changes || other.changes,
        }
    }
}

impl Engine {
    pub(crate) fn memories_of_exports(&self, unit: &Unit) -> Memories {
        let (variables, _) = self.analyse_memory(unit);
        let memory =
            |(var, global): &(Var, Global)| Some((global.name.clone(), *variables.get(var)?));
        Some(unit.exports.iter().filter_map(memory).collect())
    }

    /// Of the value of `unit`, or if that is a thunk or the maker of a transformer, of its result.
    pub(super) fn memory_of_value(&self, unit: &Unit) -> Memory {
        let (variables, assigned) = self.analyse_memory(unit);
        let value = match &unit.body {
            Expr::Procedure(maker) if maker.lambda.clauses.len() == 1 => {
                &maker.lambda.clauses[0].body
            }
            body => body,
        };
        let own = self.own_memory(value, &Uses::of(value), &assigned);
        variables.into_values().fold(own, Memory::with)
    }

    /// The top-level variables that have any memory, and all assigned variables.
    fn analyse_memory(&self, unit: &Unit) -> (FxHashMap<Var, Memory>, FxHashSet<Var>) {
        let uses: Vec<Uses> = unit.bindings.iter().map(|it| Uses::of(&it.1)).collect();
        let mut assigned = FxHashSet::from_iter(Uses::of(&unit.body).assigned);
        assigned.extend(uses.iter().flat_map(|it| &it.assigned));
        let mut users: FxHashMap<Var, Vec<Var>> =
            unit.bindings.iter().map(|it| (it.0, Vec::new())).collect();
        let mut pending = Vec::new();
        for ((var, init), uses) in unit.bindings.iter().zip(&uses) {
            for used in &uses.variables {
                users.entry(*used).and_modify(|users| users.push(*var));
            }
            let own = match assigned.contains(var) {
                true => Memory::FULL,
                false => self.own_memory(init, uses, &assigned),
            };
            pending.push((*var, own));
        }
        let mut memories = FxHashMap::<Var, Memory>::default();
        while let Some((var, more)) = pending.pop() {
            let before = memories.get(&var).copied().unwrap_or_default();
            if before.with(more) != before {
                memories.insert(var, before.with(more));
                pending.extend(users[&var].iter().map(|user| (*user, more)));
            }
        }
        (memories, assigned)
    }

    /// What an expression that is evaluated once has without the other variables of its unit.
    fn own_memory(&self, init: &Expr, uses: &Uses, assigned: &FxHashSet<Var>) -> Memory {
        let mut effects = uses.primitives.iter().map(|it| it.row().effects);
        let own = Memory {
            holds: self.holds(init, assigned),
            changes: !uses.assigned.is_empty() || effects.any(|it| it.any(Effects::WRITES)),
        };
        let globals = uses.globals.iter().map(|it| self.memory_of_global(it));
        globals.fold(own, Memory::with)
    }

    fn holds(&self, init: &Expr, assigned: &FxHashSet<Var>) -> bool {
        let holds = |expr: &Expr| grow(|| self.holds(expr, assigned));
        let binds = |(var, init): &(Var, Expr)| assigned.contains(var) || holds(init);
        match init {
            Expr::Let(form) => form.bindings.iter().any(binds) || holds(&form.body),
            Expr::Letrec(form) => form.bindings.iter().any(binds) || holds(&form.body),
            Expr::Seq(form) => holds(&form.value),
            Expr::If(form) => holds(&form.then) || holds(&form.otherwise),
            Expr::Call(form) => {
                let describes = matches!(&form.procedure, Expr::GlobalRef(it)
                    if self.is_in_image(&it.global.library) && is_among(&it.global, &DESCRIBING));
                !describes || form.arguments.iter().any(holds)
            }
            _ => false,
        }
    }

    fn memory_of_global(&self, global: &Global) -> Memory {
        if global.mutable {
            return Memory::FULL;
        }
        if self.is_in_image(&global.library) {
            let changes = global.name.as_str().ends_with('!') || is_among(global, &CHANGING);
            let holds = is_among(global, &AMBIENT);
            return Memory {
                holds,
                changes: changes || holds,
            };
        }
        let entry = self.entry(&global.library);
        match entry.as_ref().and_then(|entry| entry.memories().as_ref()) {
            Some(rows) => {
                let row = rows.iter().find(|row| row.0 == global.name);
                row.map(|row| row.1).unwrap_or_default()
            }
            None => Memory::FULL,
        }
    }
}

fn is_among(global: &Global, names: &[&str]) -> bool {
    let unprefixed = global.name.as_str().rsplit(':').next();
    unprefixed.is_some_and(|name| names.contains(&name))
}
