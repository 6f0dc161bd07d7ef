//! Finds uses of a `letrec` variable or a definition that surely come before its initialization.
//!
//!     (define (main) (display greeting))
//!     (main)                              ; greeting is used before it is initialized
//!     (define greeting "hello")
//!
//! The use is either in an initializer itself, outside any `lambda`, or in a procedure that the
//! initializer calls, before that procedure's first branch.

use rustc_hash::FxHashMap;
use schorl_abi::Type;
use schorl_expand::core::{self, Expr, Lambda};
use schorl_expand::{Order, Var};
use schorl_nanopass::{grow, pass};
use schorl_syntax::{Diagnostic, Span};

use crate::bindings::Bindings;
use crate::globals::Globals;
use crate::signature::{Signature, fits};
use crate::{Kind, Warning};

pub fn find(bindings: &Bindings, globals: &Globals) -> Vec<Warning> {
    let mut pass = EarlyUses {
        bindings,
        globals,
        pending: FxHashMap::default(),
        depth: 0,
        followed: FxHashMap::default(),
        warnings: Vec::new(),
    };
    let unit = &bindings.code.unit;
    pass.initialize(&unit.bindings, Order::Sequential);
    pass.expr(&unit.body);
    pass.warnings
}

struct EarlyUses<'a> {
    bindings: &'a Bindings<'a>,
    globals: &'a Globals<'a>,
    pending: FxHashMap<Var, Pending>,
    /// The number of lambdas around the code that is being traversed.
    depth: usize,
    /// For a procedure, a number of arguments and a depth: whether such a call surely returns. It
    /// makes no early use, and since variables only become valid, no later one will.
    followed: FxHashMap<(Var, usize, usize), bool>,
    warnings: Vec<Warning>,
}

/// A variable that has no value yet.
struct Pending {
    depth: usize,
    order: Order,
    init: Span,
}

/// Why the code after an expression is not sure to run.
enum Stop {
    Doubt,
    Use(Var, Span),
}

#[pass(core)]
impl EarlyUses<'_> {
    fn letrec(&mut self, form: &core::Letrec) {
        self.initialize(&form.bindings, form.order);
        self.expr(&form.body);
    }

    fn procedure(&mut self, form: &core::Procedure) {
        self.depth += 1;
        self.default_procedure(form);
        self.depth -= 1;
    }

    fn if_(&mut self, form: &core::If) {
        match &form.test {
            Expr::Quote(test) if test.value.ty() == Type::FALSE => self.expr(&form.otherwise),
            Expr::Quote(_) => self.expr(&form.then),
            _ => self.default_if(form),
        }
    }

    fn ref_(&mut self, form: &core::Ref) {
        self.direct(form.var, form.place.span);
    }

    fn set(&mut self, form: &core::Set) {
        self.expr(&form.value);
        self.direct(form.var, form.place.span);
    }

    fn call(&mut self, form: &core::Call) {
        self.default_call(form);
        if let Err(Stop::Use(var, span)) = self.enter(form) {
            let report = self.report(var, span);
            let report = report.with_label(form.place.span, "this call leads to the use");
            self.warnings.push(Kind::EarlyUse.warn(report));
        }
    }
}

impl<'a> EarlyUses<'a> {
    fn initialize(&mut self, bindings: &[(Var, Expr)], order: Order) {
        for (var, init) in bindings {
            let (depth, init) = (self.depth, init.place().span);
            self.pending.insert(*var, Pending { depth, order, init });
        }
        for (var, init) in bindings {
            self.expr(init);
            if order == Order::Sequential {
                self.pending.remove(var);
            }
        }
        for (var, _) in bindings {
            self.pending.remove(var);
        }
    }

    fn is_early(&self, var: Var) -> bool {
        (self.pending.get(&var)).is_some_and(|it| it.depth == self.depth)
    }

    fn direct(&mut self, var: Var, span: Span) {
        if self.is_early(var) {
            let report = self.report(var, span);
            self.warnings.push(Kind::EarlyUse.warn(report));
        }
    }

    fn report(&self, var: Var, span: Span) -> Diagnostic {
        let (name, pending) = (self.bindings.code.names.name(var), &self.pending[&var]);
        let report = Diagnostic::error(span, format!("{name} is used before it is initialized"));
        match pending.order {
            Order::Sequential => report.with_label(pending.init, "it gets its value here"),
            Order::Any => report.with_note("letrec evaluates all values before it binds any"),
        }
    }

    /// Follows a call whose operands have been evaluated.
    fn enter(&mut self, call: &core::Call) -> Result<(), Stop> {
        let count = call.arguments.len();
        let returns = match &call.procedure {
            Expr::Procedure(form) => return self.apply(&form.lambda, count),
            Expr::Ref(form) if !self.is_early(form.var) => self.follow(form.var, count)?,
            Expr::PrimitiveRef(form) => Signature::of_primitive(form.primitive).surely_returns(),
            Expr::GlobalRef(form) if self.globals.is_standard_procedure(&form.global) => {
                let signature = self.globals.value(&form.global).signature;
                let result = signature.and_then(|it| Some(it.case(count)?.result));
                let is_procedure = |argument: &Expr| self.lambda_in(argument).is_some();
                result.is_some_and(|ty| ty != Type::NONE)
                    && !call.arguments.iter().any(is_procedure)
            }
            _ => false,
        };
        if returns { Ok(()) } else { Err(Stop::Doubt) }
    }

    fn lambda_in<'e>(&self, expr: &'e Expr) -> Option<&'e Lambda>
    where
        'a: 'e,
    {
        match expr {
            Expr::Procedure(form) => Some(&form.lambda),
            Expr::Ref(form) => self.bindings.lambda_of(form.var),
            _ => None,
        }
    }

    fn follow(&mut self, var: Var, count: usize) -> Result<bool, Stop> {
        let Some(lambda) = self.bindings.lambda_of(var) else {
            return Ok(false);
        };
        let key = (var, count, self.depth);
        if let Some(&returns) = self.followed.get(&key) {
            return Ok(returns);
        }
        self.followed.insert(key, false);
        self.apply(lambda, count)?;
        self.followed.insert(key, true);
        Ok(true)
    }

    fn apply(&mut self, lambda: &Lambda, count: usize) -> Result<(), Stop> {
        let mut clauses = lambda.clauses.iter();
        let clause = clauses.find(|it| fits(it.parameters.len(), it.rest.is_some(), count));
        self.run(&clause.ok_or(Stop::Doubt)?.body)
    }

    /// Goes through what surely runs of `expr`, in order.
    fn run(&mut self, expr: &Expr) -> Result<(), Stop> {
        grow(|| match expr {
            Expr::Ref(form) => self.touch(form.var, form.place.span),
            Expr::Set(form) => {
                self.run(&form.value)?;
                self.touch(form.var, form.place.span)
            }
            Expr::GlobalSet(form) => self.run(&form.value),
            Expr::GlobalDefine(form) => self.run(&form.value),
            Expr::If(form) => self.run(&form.test).and(Err(Stop::Doubt)),
            Expr::Seq(form) => self.run_all(form.effects.iter().chain([&form.value])),
            Expr::Let(form) => self.run_all(inits(&form.bindings).chain([&form.body])),
            Expr::Letrec(form) => self.run_all(inits(&form.bindings).chain([&form.body])),
            Expr::Call(form) => {
                self.run_all([&form.procedure].into_iter().chain(&form.arguments))?;
                self.enter(form)
            }
            Expr::Quote(_) | Expr::GlobalRef(_) | Expr::PrimitiveRef(_) | Expr::Procedure(_) => {
                Ok(())
            }
        })
    }

    fn run_all<'e>(&mut self, mut exprs: impl Iterator<Item = &'e Expr>) -> Result<(), Stop> {
        exprs.try_for_each(|expr| self.run(expr))
    }

    fn touch(&self, var: Var, span: Span) -> Result<(), Stop> {
        match self.is_early(var) {
            true => Err(Stop::Use(var, span)),
            false => Ok(()),
        }
    }
}

fn inits(bindings: &[(Var, Expr)]) -> impl Iterator<Item = &Expr> {
    bindings.iter().map(|(_, init)| init)
}
