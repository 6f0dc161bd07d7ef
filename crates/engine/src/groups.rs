//! Runs the members of a `library-group`.
//!
//! The entry of a member has its interface and an empty body. Its code waits here until the member
//! or a later one has to run, and then all that waits up to that point is compiled as one unit. A
//! library outside the group that imports one member and is imported by another has to run between
//! them, so a unit ends before the second. Other libraries from outside run before the unit.
//!
//! Keep, "A Nanopass Framework for Commercial Compiler Development", section 4.3.

use std::{iter, mem};

use rustc_hash::{FxHashMap, FxHashSet};
use schorl_expand::{Expanded, ExpandedLibrary, ExpandedProgram, LibraryName, fuse};
use schorl_syntax::Symbol;

use crate::libraries::Code;
use crate::{Engine, Stop};

/// By their keys.
pub type Members = FxHashMap<Symbol, Member>;

pub struct Member {
    /// Until it is compiled.
    code: Option<Expanded>,
    previous: Option<Symbol>,
}

/// Members that can be one unit, in their order.
struct Run {
    keys: Vec<Symbol>,
    /// The member before the first.
    previous: Option<Symbol>,
}

fn nothing() -> Expanded {
    fuse(Vec::new(), &|_| false)
}

impl Engine {
    pub(crate) fn add_member(
        &self,
        library: ExpandedLibrary,
        previous: Option<&Symbol>,
    ) -> Result<(), Stop> {
        // An executable makes a group of its own, of all that the program imports.
        if self.libraries.borrow().expanded.is_some() {
            return self.compile_library(library);
        }
        let ExpandedLibrary { interface, code } = library;
        let (key, code, previous) = (interface.key().clone(), Some(code), previous.cloned());
        self.add_library(interface, self.compile(nothing(), &mut ()))?;
        (self.libraries.borrow_mut().members).insert(key, Member { code, previous });
        Ok(())
    }

    /// `program`, with the code of as many members up to `last` as can be in its unit.
    pub(crate) fn join_members(
        &self,
        last: &Symbol,
        mut program: ExpandedProgram,
    ) -> ExpandedProgram {
        let run = self.run_ending_at(last, &program.imports);
        if run.previous.is_some() {
            self.note_unkeyable("its group is not a single unit");
        }
        let mut units = self.take_code(&run.keys);
        units.push(mem::replace(&mut program.code, nothing()));
        program.code = fuse(units, &|_| true);
        program
    }

    pub(crate) fn is_waiting_member(&self, key: &Symbol) -> bool {
        (self.libraries.borrow().members.get(key)).is_some_and(|member| member.code.is_some())
    }

    /// Runs the members of a group up to and including `key`.
    pub(crate) fn run_members(&self, key: &Symbol) -> Result<(), Stop> {
        let run = self.run_ending_at(key, &[]);
        if let Some(previous) = &run.previous {
            self.instantiate(previous)?;
        }
        for member in &run.keys {
            let mut outside = self.imports_of(member);
            outside.retain(|name| !run.keys.contains(&self.key(name)));
            self.instantiate_imports(&outside)?;
        }
        let code = fuse(self.take_code(&run.keys), &|_| true);
        let compiled = self.compile(code, &mut ());
        let thunk = self.link_for_good(Code::Compiled(compiled.code.into()))?;
        self.making_state(|| self.call(&thunk, &[]))?;
        for (global, known) in compiled.known {
            if let Some(entry) = self.entry(&global.library) {
                entry.learn(global.name, known);
            }
        }
        Ok(())
    }

    /// The longest run that ends at `last`, and is followed by code that imports `imports`.
    fn run_ending_at(&self, last: &Symbol, imports: &[LibraryName]) -> Run {
        let previous = |key: &Symbol| self.libraries.borrow().members.get(key)?.previous.clone();
        let mut keys: Vec<_> = iter::successors(Some(last.clone()), previous).collect();
        keys.reverse();
        let group: FxHashSet<_> = keys.iter().collect();
        let mut start = keys.partition_point(|key| !self.is_waiting_member(key));
        let mut seen = FxHashSet::default();
        let waiting = start..=keys.len();
        for position in waiting {
            let imports =
                (keys.get(position)).map_or_else(|| imports.to_vec(), |key| self.imports_of(key));
            let outside = imports.iter().map(|name| self.key(name));
            let mut pending: Vec<_> = outside.filter(|key| !group.contains(key)).collect();
            while let Some(key) = pending.pop() {
                if group.contains(&key) {
                    start = position;
                } else if !self.is_in_image(&key)
                    && !self.is_instantiated(&key)
                    && seen.insert(key.clone())
                {
                    pending.extend(self.imports_of(&key).iter().map(|name| self.key(name)));
                }
            }
        }
        Run {
            keys: keys.split_off(start),
            previous: keys.pop(),
        }
    }

    fn imports_of(&self, key: &Symbol) -> Vec<LibraryName> {
        (self.entry(key)).map_or_else(Vec::new, |entry| entry.interface().imports().to_vec())
    }

    /// The code of those that still wait. The `eval` of another library may have run some.
    fn take_code(&self, keys: &[Symbol]) -> Vec<Expanded> {
        let members = &mut self.libraries.borrow_mut().members;
        keys.iter()
            .filter_map(|key| members.get_mut(key)?.code.take())
            .collect()
    }
}
