//! Groups a program with its libraries, and drops the definitions that nothing reaches.

use rustc_hash::{FxHashMap, FxHashSet};
use schorl_abi::Link;
use schorl_expand::core::{Expr, Unit};
use schorl_expand::{Expanded, ExpandedProgram, LibraryName, Var, fuse};
use schorl_nanopass::grow;
use schorl_syntax::Symbol;

use super::excerpt::Lines;
use crate::Engine;
use crate::libraries::Code;
use crate::programs::Program;
use crate::uses::Uses;

/// Whatever expands a form at run time needs an environment, and so refers to this library.
const EVAL: &str = "(schorl eval)";

impl Engine {
    /// The group, and the lines that it is made of; or none if the libraries must stay themselves.
    pub(super) fn group(&self, program: &ExpandedProgram) -> Option<(Program, Lines)> {
        let mut members = Vec::new();
        self.add_members(&program.imports, &mut FxHashSet::default(), &mut members)?;
        members.push(program.code.clone());
        let mut code = fuse(members, &|_| false);
        let lines = drop_unreached(&mut code.unit);
        let imports = Vec::new();
        let group = self.compile_program(ExpandedProgram { code, imports });
        let is_closed = self.is_closed(&group.code, &mut FxHashSet::default());
        is_closed.then_some((group, lines))
    }

    /// In the order in which they would run by themselves: each after its imports.
    fn add_members(
        &self,
        names: &[LibraryName],
        seen: &mut FxHashSet<Symbol>,
        members: &mut Vec<Expanded>,
    ) -> Option<()> {
        for key in names.iter().map(|name| self.key(name)) {
            if !self.is_in_image(&key) && seen.insert(key.clone()) {
                let interface = self.entry(&key)?.interface();
                grow(|| self.add_members(interface.imports(), seen, members))?;
                members.push(
                    self.libraries
                        .borrow_mut()
                        .expanded
                        .as_mut()?
                        .remove(&key)?,
                );
            }
        }
        Some(())
    }

    /// Whether `code` leads only to standard libraries, and not to `eval`.
    fn is_closed(&self, code: &Code, seen: &mut FxHashSet<Symbol>) -> bool {
        let (unit, _) = code.clone().load();
        unit.links.iter().all(|link| match link {
            Link::Value(global) | Link::Cell(global) if seen.insert(global.library.clone()) => {
                self.entry(&global.library).is_none_or(|entry| {
                    entry.is_standard
                        && global.library.as_str() != EVAL
                        && self.is_closed(&entry.code, seen)
                })
            }
            _ => true,
        })
    }
}

/// The optimizer would drop these too, but could not tell which lines of the sources went with them.
fn drop_unreached(unit: &mut Unit) -> Lines {
    let mut unreached = FxHashMap::<Var, Uses>::default();
    let mut pending = vec![Uses::of(&unit.body)];
    for (var, init) in &unit.bindings {
        match init {
            Expr::Procedure(_) | Expr::Quote(_) => _ = unreached.insert(*var, Uses::of(init)),
            _ => pending.push(Uses::of(init)),
        }
    }
    let mut lines = Lines::default();
    while let Some(uses) = pending.pop() {
        pending.extend(
            uses.variables
                .iter()
                .filter_map(|var| unreached.remove(var)),
        );
        uses.spans.into_iter().for_each(|span| lines.keep(span));
    }
    for (_, init) in (unit.bindings).extract_if(.., |(var, _)| unreached.contains_key(var)) {
        lines.release(init.place().span);
    }
    lines
}
