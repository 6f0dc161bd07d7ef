//! Finds the variables that are assigned, and those that always hold one lambda.

use rustc_hash::{FxHashMap, FxHashSet};
use schorl_expand::core::{self, Expr, Lambda};
use schorl_expand::{Expanded, Var};
use schorl_nanopass::pass;

pub struct Bindings<'a> {
    pub code: &'a Expanded,
    assigned: FxHashSet<Var>,
    lambdas: FxHashMap<Var, &'a Lambda>,
}

impl<'a> Bindings<'a> {
    pub fn of(code: &'a Expanded) -> Bindings<'a> {
        let mutable = code.unit.exports.iter().filter(|(_, it)| it.mutable);
        let mut bindings = Bindings {
            code,
            assigned: mutable.map(|(var, _)| *var).collect(),
            lambdas: FxHashMap::default(),
        };
        bindings.bind(&code.unit.bindings);
        bindings.expr(&code.unit.body);
        bindings
    }

    pub fn is_assigned(&self, var: Var) -> bool {
        self.assigned.contains(&var)
    }

    pub fn lambda_of(&self, var: Var) -> Option<&'a Lambda> {
        let lambda = self.lambdas.get(&var).copied();
        lambda.filter(|_| !self.is_assigned(var))
    }
}

#[pass(core)]
impl<'a> Bindings<'a> {
    fn bind(&mut self, bindings: &'a [(Var, Expr)]) {
        for (var, init) in bindings {
            if let Expr::Procedure(form) = init {
                self.lambdas.insert(*var, &form.lambda);
            }
            self.expr(init);
        }
    }

    fn let_(&mut self, form: &'a core::Let) {
        self.bind(&form.bindings);
        self.expr(&form.body);
    }

    fn letrec(&mut self, form: &'a core::Letrec) {
        self.bind(&form.bindings);
        self.expr(&form.body);
    }

    fn set(&mut self, form: &'a core::Set) {
        self.assigned.insert(form.var);
        self.expr(&form.value);
    }
}
