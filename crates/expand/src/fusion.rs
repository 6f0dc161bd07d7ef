//! Makes one unit of the code of several libraries and perhaps a program, so that the optimizer
//! sees no boundary between them.
//!
//! The bodies follow each other in one `letrec*`, and references to the globals of a member become
//! references to its variables. Each member defines its globals when its body has run, for the
//! code outside the unit.
//!
//! ```scheme
//! (unit ((x A:x)) ((x 5)) (void))  (unit () ((y (+ A:x 1))) (write y))
//! => (unit () ((x 5) (effects (global-define A:x x)) (y (+ x 1))) (write y))
//! ```
//!
//! Keep, "A Nanopass Framework for Commercial Compiler Development", section 4.3.

use rustc_hash::FxHashMap;
use schorl_abi::{Global, Place};
use schorl_nanopass::pass;
use schorl_syntax::Symbol;

use crate::core::{self, Expr};
use crate::{Expanded, Names, Var, build};

/// `units` are in the order in which they are to run. Code outside the result may refer only to
/// the globals that are published.
pub fn fuse(units: Vec<Expanded>, is_published: &dyn Fn(&Global) -> bool) -> Expanded {
    let nowhere = Place::default();
    let mut names = Names::default();
    let mut fused = build::unit(Vec::new(), build::unspecified(nowhere));
    let mut rewire = Rewire::default();
    for Expanded { unit, names: own } in units {
        rewire.offset = names.append(own);
        let unit = rewire.unit(unit);
        fused.bindings.extend(unit.bindings);
        let mut effects = vec![unit.body];
        for (var, global) in unit.exports {
            rewire.variables.insert(global.clone(), var);
            match (is_published(&global), global.mutable) {
                (false, _) => {}
                (true, true) => fused.exports.push((var, global)),
                (true, false) => {
                    let value = build::reference(nowhere, var);
                    effects.push(core::GlobalDefine::make(nowhere, global, value));
                }
            }
        }
        effects.push(build::unspecified(nowhere));
        let effects = build::sequence(nowhere, effects);
        fused
            .bindings
            .push((names.fresh(Symbol::new("effects")), effects));
    }
    Expanded { unit: fused, names }
}

#[derive(Default)]
struct Rewire {
    /// Where the variables of the current member start among those of the whole.
    offset: u32,
    /// The globals of the members before it.
    variables: FxHashMap<Global, Var>,
}

#[pass(core -> core)]
impl Rewire {
    fn var(&mut self, var: Var) -> Var {
        var.shifted(self.offset)
    }

    fn global_ref(&mut self, form: core::GlobalRef) -> Expr {
        match self.variables.get(&form.global) {
            Some(&var) => build::reference(form.place, var),
            None => form.into(),
        }
    }

    fn global_set(&mut self, form: core::GlobalSet) -> Expr {
        match self.variables.get(&form.global) {
            Some(&var) => core::Set::make(form.place, var, self.expr(form.value)),
            None => self.default_global_set(form),
        }
    }
}
