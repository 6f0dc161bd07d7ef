//! Follows values to calls, and finds those with a wrong number or a wrong type of arguments.
//!
//!     (define (first x) (car x))
//!     (first 1 2)                      ; expected 1 argument, got 2
//!     (first "one")                    ; expected a pair, got "one"
//!     (if (null? x) (cdr x) x)         ; expected a pair, got the empty list
//!
//! Each variable that is never assigned has a set of types, which tests and checks narrow. A
//! procedure requires of its parameters whatever it checks before its first branch or call, and
//! returns what its body may. The unit is traversed twice, so that calls see later definitions.
//! Code that cannot be reached is skipped.

use schorl_abi::{Inline, Primitive, Type};
use schorl_expand::Var;
use schorl_expand::core::{self, Clause, Expr};
use schorl_nanopass::{grow, pass};

use crate::Warning;
use crate::arguments::{Culprit, not_a_procedure};
use crate::bindings::Bindings;
use crate::globals::Globals;
use crate::mentions::Mentions;
use crate::signature::{Case, Signature, Value};

/// Also tells `globals` of the unit's exports.
pub fn follow(bindings: &Bindings, mentions: &Mentions, globals: &Globals) -> Vec<Warning> {
    let unit = &bindings.code.unit;
    let mut flow = Flow {
        bindings,
        mentions,
        globals,
        values: vec![Type::ANY.into(); bindings.code.names.len()],
        types: Vec::new(),
        trail: Vec::new(),
        demands: Vec::new(),
        is_certain: false,
        is_in_test: false,
        warnings: Vec::new(),
    };
    for _ in 0..2 {
        flow.types = flow.values.iter().map(|value| value.ty).collect();
        flow.trail.clear();
        flow.warnings.clear();
        flow.unit(unit);
    }
    for (var, global) in &unit.exports {
        globals.define(global, flow.values[var.index()].clone());
    }
    flow.warnings
}

struct Flow<'a> {
    bindings: &'a Bindings<'a>,
    mentions: &'a Mentions<'a>,
    globals: &'a Globals<'a>,
    /// What each variable was bound to.
    values: Vec<Value>,
    /// The type of each variable at this point.
    types: Vec<Type>,
    /// The types that narrowing has replaced.
    trail: Vec<(Var, Type)>,
    /// The checks that every call of the current clause makes.
    demands: Vec<(Var, Type)>,
    /// Whether every call of the current clause comes this far.
    is_certain: bool,
    is_in_test: bool,
    warnings: Vec<Warning>,
}

#[pass(core)]
impl Flow<'_> {
    fn unit(&mut self, unit: &core::Unit) -> Value {
        self.definitions(&unit.bindings, &unit.body)
    }

    fn quote(&mut self, form: &core::Quote) -> Value {
        form.value.ty().into()
    }

    fn ref_(&mut self, form: &core::Ref) -> Value {
        Value {
            ty: self.types[form.var.index()],
            signature: self.values[form.var.index()].signature.clone(),
        }
    }

    fn global_ref(&mut self, form: &core::GlobalRef) -> Value {
        self.globals.value(&form.global)
    }

    fn primitive_ref(&mut self, form: &core::PrimitiveRef) -> Value {
        Signature::of_primitive(form.primitive).into()
    }

    fn set(&mut self, form: &core::Set) -> Value {
        self.assignment(&form.value)
    }

    fn global_set(&mut self, form: &core::GlobalSet) -> Value {
        self.assignment(&form.value)
    }

    fn global_define(&mut self, form: &core::GlobalDefine) -> Value {
        self.assignment(&form.value)
    }

    fn seq(&mut self, form: &core::Seq) -> Value {
        match form.effects.iter().all(|it| self.expr(it).is_reached()) {
            true => self.expr(&form.value),
            false => Type::NONE.into(),
        }
    }

    fn letrec(&mut self, form: &core::Letrec) -> Value {
        self.definitions(&form.bindings, &form.body)
    }

    fn assignment(&mut self, value: &Expr) -> Value {
        match self.expr(value).is_reached() {
            true => Type::ANY.into(),
            false => Type::NONE.into(),
        }
    }

    fn let_(&mut self, form: &core::Let) -> Value {
        for (var, init) in &form.bindings {
            let value = self.expr(init);
            if !value.is_reached() {
                return value;
            }
            self.bind(*var, value);
        }
        self.expr(&form.body)
    }

    fn definitions(&mut self, bindings: &[(Var, Expr)], body: &Expr) -> Value {
        for (var, init) in bindings {
            let value = self.expr(init);
            if !value.is_reached() {
                return value;
            }
            // A boolean constant is a setting, and the code is meant to work when it is changed.
            if !value.ty.within(Type::BOOLEAN) {
                self.bind(*var, value);
            }
        }
        self.expr(body)
    }

    fn bind(&mut self, var: Var, value: Value) {
        if !self.bindings.is_assigned(var) {
            self.types[var.index()] = value.ty;
            self.values[var.index()] = value;
        }
    }

    fn narrow(&mut self, var: Var, ty: Type) {
        if !self.bindings.is_assigned(var) {
            let old = self.types[var.index()];
            self.trail.push((var, old));
            self.types[var.index()] = old & ty;
        }
    }

    /// Forgets all narrowing since the trail had this length, and returns it.
    fn undo(&mut self, length: usize) -> Vec<(Var, Type)> {
        let mut undone = Vec::new();
        for (var, old) in self.trail.drain(length..).rev() {
            undone.push((var, std::mem::replace(&mut self.types[var.index()], old)));
        }
        undone
    }

    fn if_(&mut self, form: &core::If) -> Value {
        let was_in_test = std::mem::replace(&mut self.is_in_test, true);
        let test = self.expr(&form.test).ty;
        self.is_in_test = was_in_test;
        self.is_certain = false;
        let mut results = Vec::new();
        for (branch, truth) in [(&form.then, true), (&form.otherwise, false)] {
            let start = self.trail.len();
            let value = match test.overlaps(truth_type(truth)) && self.assume(&form.test, truth) {
                true => self.expr(branch),
                false => Type::NONE.into(),
            };
            let facts = self.undo(start);
            if value.is_reached() {
                results.push((value, facts));
            }
        }
        match &results[..] {
            [(first, _), (second, _)] => (first.ty | second.ty).into(),
            [(value, facts)] => {
                facts.iter().for_each(|&(var, ty)| self.narrow(var, ty));
                value.clone()
            }
            _ => Type::NONE.into(),
        }
    }

    /// Narrows types to those for which `test` has this truth. Returns whether there may be any.
    fn assume(&mut self, test: &Expr, truth: bool) -> bool {
        let (operand, ty) = match test {
            Expr::If(form) if truth && is_false(&form.otherwise) => {
                return grow(|| self.assume(&form.test, true) && self.assume(&form.then, true));
            }
            Expr::Call(form) => match (&form.procedure, &form.arguments[..]) {
                (Expr::PrimitiveRef(operator), [operand]) => match predicate(operator.primitive) {
                    Some(Type::FALSE) => return grow(|| self.assume(operand, !truth)),
                    Some(ty) => (operand, if truth { ty } else { !ty }),
                    None => return true,
                },
                _ => return true,
            },
            _ => (test, truth_type(truth)),
        };
        let Expr::Ref(form) = operand else {
            return true;
        };
        self.narrow(form.var, ty);
        self.types[form.var.index()] != Type::NONE
    }

    fn procedure(&mut self, form: &core::Procedure) -> Value {
        let demands = std::mem::take(&mut self.demands);
        let outer = (self.is_certain, self.is_in_test);
        let cases = self.lambda(&form.lambda);
        self.demands = demands;
        (self.is_certain, self.is_in_test) = outer;
        Signature {
            name: form.lambda.name.clone(),
            span: form.place.span,
            cases,
            primitive: None,
        }
        .into()
    }

    fn lambda(&mut self, lambda: &core::Lambda) -> Vec<Case> {
        lambda.clauses.iter().map(|it| self.clause(it)).collect()
    }

    fn clause(&mut self, clause: &Clause) -> Case {
        let start = self.trail.len();
        self.demands.clear();
        (self.is_certain, self.is_in_test) = (true, false);
        if let Some(rest) = clause.rest {
            self.bind(rest, Type::LIST.into());
        }
        let result = self.expr(&clause.body).ty;
        self.undo(start);
        let demand = |var: &Var| {
            let checks = self.demands.iter().filter(|(other, _)| other == var);
            checks.fold(Type::ANY, |all, (_, ty)| all & *ty)
        };
        Case {
            required: clause.parameters.len(),
            takes_more: clause.rest.is_some(),
            parameters: clause.parameters.iter().map(demand).collect(),
            others: Type::ANY,
            result,
        }
    }

    fn call(&mut self, form: &core::Call) -> Value {
        let procedure = self.expr(&form.procedure);
        let mut types = Vec::new();
        for argument in &form.arguments {
            types.push(self.expr(argument).ty);
        }
        if !procedure.is_reached() || types.contains(&Type::NONE) {
            return Type::NONE.into();
        }
        let signature = procedure.signature.as_deref();
        let result = match signature {
            Some(signature) => self.known_call(form, signature, &types),
            None if procedure.ty.overlaps(Type::PROCEDURE) => {
                self.require(&form.procedure, Type::PROCEDURE);
                Type::ANY
            }
            None => {
                if self.mentions.is_written(form.place.span) {
                    self.warnings.push(not_a_procedure(form, procedure.ty));
                }
                Type::ANY
            }
        };
        self.is_certain &= signature.is_some_and(Signature::surely_returns);
        if self.is_in_test && signature.is_none_or(|it| it.primitive.is_none()) {
            self.forget(&form.arguments);
        }
        result.into()
    }

    /// After a warning the result may be anything, so that the rest of the code is checked too.
    fn known_call(&mut self, call: &core::Call, signature: &Signature, types: &[Type]) -> Type {
        let culprit = Culprit {
            call,
            signature,
            mentions: self.mentions,
        };
        let Some(case) = signature.case(types.len()) else {
            self.warnings.push(culprit.wrong_count());
            return Type::ANY;
        };
        let mut is_right = true;
        for (index, &given) in types.iter().enumerate() {
            let expected = case.parameter(index);
            if given.overlaps(expected) {
                self.require(&call.arguments[index], expected);
                continue;
            }
            is_right = false;
            // A macro may guard its calls in ways that this analysis does not follow.
            if self.mentions.is_written(call.place.span) {
                let warning = culprit.wrong_type(index, expected, given);
                self.warnings.push(warning);
            }
        }
        match signature.primitive.and_then(|it| decide(it, types)) {
            _ if !is_right => Type::ANY,
            Some(true) => Type::TRUE,
            Some(false) => Type::FALSE,
            None => case.result,
        }
    }

    fn require(&mut self, operand: &Expr, ty: Type) {
        if let Expr::Ref(form) = operand
            && !self.bindings.is_assigned(form.var)
            && self.types[form.var.index()].overlaps(ty)
            && ty != Type::ANY
        {
            self.narrow(form.var, ty);
            if self.is_certain {
                self.demands.push((form.var, ty));
            }
        }
    }

    /// A procedure that is called in a test may be a predicate, which keeps values of the wrong
    /// type from a branch.
    fn forget(&mut self, arguments: &[Expr]) {
        for argument in arguments {
            if let Expr::Ref(form) = argument {
                self.types[form.var.index()] = Type::ANY;
            }
        }
    }
}

fn truth_type(truth: bool) -> Type {
    if truth { !Type::FALSE } else { Type::FALSE }
}

fn is_false(expr: &Expr) -> bool {
    matches!(expr, Expr::Quote(form) if form.value.ty() == Type::FALSE)
}

fn predicate(primitive: Primitive) -> Option<Type> {
    match primitive {
        Primitive::Inline(inline) => inline.predicate(),
        Primitive::Native(_) => None,
    }
}

/// The result of a test, if the types of its operands decide it.
fn decide(primitive: Primitive, types: &[Type]) -> Option<bool> {
    match (primitive, predicate(primitive), types) {
        (_, Some(ty), [given]) if given.within(ty) => Some(true),
        (_, Some(ty), [given]) if !given.overlaps(ty) => Some(false),
        (Primitive::Inline(Inline::Eq | Inline::Eqv), _, [a, b]) if !a.overlaps(*b) => Some(false),
        _ => None,
    }
}
