//! Finds the variables of `define`, `let` and its kin that nothing refers to.
//!
//! Parameters are left alone, since the caller decides how many there are, and so are the variables
//! that a macro binds. A procedure that only calls itself is unused.

use rustc_hash::{FxHashMap, FxHashSet};
use schorl_expand::core::{self, Expr};
use schorl_expand::{Binder, SurveyedCode, Var};
use schorl_nanopass::pass;
use schorl_syntax::{Diagnostic, Span, Symbol};

use crate::mentions::{Mentions, encloses};
use crate::{Kind, Warning};

const KEYWORDS: [&str; 5] = ["define", "let", "let*", "letrec", "letrec*"];

/// How the names start that say of themselves that they are unused.
const DELIBERATE: [&str; 4] = ["_", "dummy", "ignore", "unused"];

pub fn find(code: &SurveyedCode, mentions: &Mentions) -> Vec<Warning> {
    let unit = &code.expanded.unit;
    let mut usage = Usage::default();
    usage.used.extend(unit.exports.iter().map(|(var, _)| *var));
    usage.bind(&unit.bindings, Span::default());
    usage.expr(&unit.body);

    // A macro may copy a binding, and use only one of the copies.
    let is_used = |binder: &&Binder| usage.used.contains(&binder.var);
    let used = code.binders.iter().filter(is_used);
    let used: FxHashSet<Span> = used.map(|binder| binder.span).collect();
    let warning = |binder: &Binder| {
        let scope = *usage.scopes.get(&binder.var)?;
        let name = code.expanded.names.name(binder.var);
        let is_in_scope = |span| encloses(scope, span) || !encloses(scope, binder.span);
        let is_excused = used.contains(&binder.span)
            || !KEYWORDS.contains(&binder.keyword.as_ref()?.as_str())
            || is_deliberate(name)
            || mentions.others(name).any(is_in_scope);
        let report = || Diagnostic::error(binder.span, format!("{name} is never used"));
        (!is_excused).then(|| Kind::UnusedVariable.warn(report()))
    };
    code.binders.iter().filter_map(warning).collect()
}

fn is_deliberate(name: &Symbol) -> bool {
    DELIBERATE.iter().any(|it| name.as_str().starts_with(it))
}

#[derive(Default)]
struct Usage {
    /// The form that each variable is bound by. Parameters have none.
    scopes: FxHashMap<Var, Span>,
    used: FxHashSet<Var>,
    /// The procedures whose bodies are being traversed.
    around: FxHashSet<Var>,
}

#[pass(core)]
impl Usage {
    fn bind(&mut self, bindings: &[(Var, Expr)], scope: Span) {
        for (var, init) in bindings {
            self.scopes.insert(*var, scope);
            if matches!(init, Expr::Procedure(_)) {
                self.around.insert(*var);
            }
            self.expr(init);
            self.around.remove(var);
        }
    }

    fn let_(&mut self, form: &core::Let) {
        self.bind(&form.bindings, form.place.span);
        self.expr(&form.body);
    }

    fn letrec(&mut self, form: &core::Letrec) {
        self.bind(&form.bindings, form.place.span);
        self.expr(&form.body);
    }

    fn ref_(&mut self, form: &core::Ref) {
        if !self.around.contains(&form.var) {
            self.used.insert(form.var);
        }
    }

    fn set(&mut self, form: &core::Set) {
        self.used.insert(form.var);
        self.expr(&form.value);
    }
}
