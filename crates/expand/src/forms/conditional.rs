//! `and`, `or`, `when`, `unless`, `cond` and `case`.

use schorl_abi::{Constant, Inline, Place};

use schorl_syntax::Datum;

use crate::core::{self, Expr};
use crate::error::{Error, Result};
use crate::expansion::Expansion;
use crate::keywords::Keyword;
use crate::syntax::Scope;
use crate::{Kind, Syntax, Var, build};

fn operands(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Vec<Expr>> {
    if !form.is_list() {
        return Err(Error::at(form, "the operands are not a list"));
    }
    expansion.expressions(form.elements().skip(1), scope)
}

pub fn and(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    let place = form.span().into();
    let both = |rest, test| core::If::make(place, test, rest, build::quote(place, Constant::FALSE));
    let all = operands(expansion, form, scope)?
        .into_iter()
        .rev()
        .reduce(both);
    Ok(all.unwrap_or_else(|| build::quote(place, Constant::TRUE)))
}

pub fn or(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    let place = form.span().into();
    let tests = operands(expansion, form, scope)?.into_iter().rev();
    let any = tests.reduce(|rest, test| either(expansion, place, test, rest));
    Ok(any.unwrap_or_else(|| build::quote(place, Constant::FALSE)))
}

/// `(or first second)`
pub fn either(expansion: &mut Expansion, place: Place, first: Expr, second: Expr) -> Expr {
    let var = expansion.hidden_variable("t");
    if_bound(place, var, first, build::reference(place, var), second)
}

/// Tests a value that `then` can refer to as `var`.
fn if_bound(place: Place, var: Var, test: Expr, then: Expr, otherwise: Expr) -> Expr {
    let choice = core::If::make(place, build::reference(place, var), then, otherwise);
    build::bind(place, var, test, choice)
}

pub fn when(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    let place = form.span().into();
    let (test, body) = guarded(expansion, form, scope, "(when test expression ...)")?;
    Ok(core::If::make(place, test, body, build::unspecified(place)))
}

pub fn unless(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    let place = form.span().into();
    let (test, body) = guarded(expansion, form, scope, "(unless test expression ...)")?;
    Ok(core::If::make(place, test, build::unspecified(place), body))
}

fn guarded(
    expansion: &mut Expansion,
    form: &Syntax,
    scope: &Scope,
    usage: &str,
) -> Result<(Expr, Expr)> {
    let Some(&[_, test, _, ..]) = form.items().as_deref() else {
        return Err(Error::usage(form, usage));
    };
    let test = expansion.expression(test, scope)?;
    let body = expansion.sequence(form.span().into(), form.after(2), scope)?;
    Ok((test, body))
}

/// A clause other than `else`. `var` holds the value of the test, if `then` needs it.
struct Branch {
    place: Place,
    var: Option<Var>,
    test: Expr,
    then: Expr,
}

fn chain(branches: Vec<Branch>, otherwise: Expr) -> Expr {
    let link = |rest, branch: Branch| match branch.var {
        Some(var) => if_bound(branch.place, var, branch.test, branch.then, rest),
        None => core::If::make(branch.place, branch.test, branch.then, rest),
    };
    branches.into_iter().rfold(otherwise, link)
}

/// Whether `clause` is an `else`, which must be the last of `clauses`.
fn is_else(form: &Syntax, clauses: &Syntax, head: &Syntax, scope: &Scope) -> Result<bool> {
    match (Keyword::Else.is(head, scope), clauses.pair_count()) {
        (true, 2..) => Err(Error::within(form, head, "else must be the last clause")),
        (is_else, _) => Ok(is_else),
    }
}

/// Calls the receiver of a clause with `=>`.
fn pass(expansion: &mut Expansion, receiver: &Syntax, var: Var, scope: &Scope) -> Result<Expr> {
    let place = receiver.span().into();
    let receiver = expansion.expression(receiver, scope)?;
    let arguments = vec![build::reference(place, var)];
    Ok(core::Call::make(place, receiver, arguments))
}

pub fn cond(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    if !form.is_list() || form.pair_count() < 2 {
        return Err(Error::usage(form, "(cond (test expression ...) ...)"));
    }
    let mut branches = Vec::new();
    let mut clauses = form.after(1);
    while let Some(pair) = clauses.as_pair() {
        let (clause, place) = (&pair.car, pair.car.span().into());
        let items = clause.items().unwrap_or_default();
        let Some((&test, body)) = items.split_first() else {
            let what = "a clause (test expression ...)";
            return Err(Error::expected(form, clause, what));
        };
        if is_else(form, clauses, test, scope)? {
            if body.is_empty() {
                return Err(Error::expected(form, clause, "(else expression ...)"));
            }
            let otherwise = expansion.sequence(place, clause.after(1), scope)?;
            return Ok(chain(branches, otherwise));
        }
        let test = expansion.expression(test, scope)?;
        let (var, then) = match *body {
            [] => {
                let var = expansion.hidden_variable("t");
                (Some(var), build::reference(place, var))
            }
            [arrow, receiver] if Keyword::Arrow.is(arrow, scope) => {
                let var = expansion.hidden_variable("t");
                (Some(var), pass(expansion, receiver, var, scope)?)
            }
            _ => (None, expansion.sequence(place, clause.after(1), scope)?),
        };
        branches.push(Branch {
            place,
            var,
            test,
            then,
        });
        clauses = &pair.cdr;
    }
    Ok(chain(branches, build::unspecified(form.span().into())))
}

pub fn case(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    if expansion.is_script() {
        return r7rs_case(expansion, form, scope);
    }
    case_of(Case::R6rs, expansion, form, scope)
}

/// Also takes clauses with `=>`.
pub fn r7rs_case(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    case_of(Case::R7rs, expansion, form, scope)
}

/// Also compares with `equal?`, and takes a single datum in place of a list of them.
pub fn chez_case(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    case_of(Case::Chez, expansion, form, scope)
}

#[derive(Clone, Copy, PartialEq)]
enum Case {
    R6rs,
    R7rs,
    Chez,
}

fn case_of(dialect: Case, expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    let Some(&[_, key, _, ..]) = form.items().as_deref() else {
        return Err(Error::usage(
            form,
            "(case key ((datum ...) expression ...) ...)",
        ));
    };
    let key = expansion.expression(key, scope)?;
    let var = expansion.hidden_variable("key");
    let mut otherwise = build::unspecified(form.span().into());
    let mut branches = Vec::new();
    let mut clauses = form.after(2);
    while let Some(pair) = clauses.as_pair() {
        let (clause, place) = (&pair.car, pair.car.span().into());
        let (data, then) = match clause.items().as_deref() {
            Some(&[data, arrow, receiver])
                if dialect != Case::R6rs && Keyword::Arrow.is(arrow, scope) =>
            {
                (data, pass(expansion, receiver, var, scope)?)
            }
            Some(&[data, _, ..]) => (data, expansion.sequence(place, clause.after(1), scope)?),
            _ => {
                let what = "a clause ((datum ...) expression ...)";
                return Err(Error::expected(form, clause, what));
            }
        };
        if is_else(form, clauses, data, scope)? {
            otherwise = then;
        } else if data.is_list() || (dialect == Case::Chez && data.as_pair().is_none()) {
            let data = data.items().unwrap_or_else(|| [data].into_iter().collect());
            let (test, var) = (is_one_of(dialect, expansion, place, var, &data)?, None);
            branches.push(Branch {
                place,
                var,
                test,
                then,
            });
        } else {
            return Err(Error::expected(form, data, "a list of data"));
        }
        clauses = &pair.cdr;
    }
    let choice = chain(branches, otherwise);
    Ok(build::bind(form.span().into(), var, key, choice))
}

fn is_one_of(
    dialect: Case,
    expansion: &mut Expansion,
    place: Place,
    var: Var,
    data: &[&Syntax],
) -> Result<Expr> {
    let equals = |datum: &&Syntax| {
        let operands = vec![
            build::reference(place, var),
            build::quote(place, datum.to_datum()),
        ];
        let is_simple = matches!(
            datum.kind(),
            Kind::Null
                | Kind::Identifier(_)
                | Kind::Atom(Datum::Number(_) | Datum::Char(_) | Datum::Boolean(_))
        );
        match dialect == Case::Chez && !is_simple {
            true => expansion.call_built_in(place, ("equal", "equal?"), operands),
            false => Ok(build::primitive_call(place, Inline::Eqv, operands)),
        }
    };
    let tests = data.iter().map(equals).collect::<Result<Vec<_>>>()?;
    let or = |rest, test| core::If::make(place, test, build::quote(place, Constant::TRUE), rest);
    let any = tests.into_iter().rev().reduce(or);
    Ok(any.unwrap_or_else(|| build::quote(place, Constant::FALSE)))
}
