//! `define-syntax`, `fluid-let-syntax`, `let-syntax` and `letrec-syntax`. The last two splice their
//! forms into the surrounding body in R6RS, and have a body of their own in R7RS.

use super::binding::{binding_list, bindings};
use super::lambda;
use crate::core::Expr;
use crate::error::{Error, Result};
use crate::expansion::{Body, Expansion, identifier};
use crate::keywords::Spliced;
use crate::meaning::Meaning;
use crate::syntax::Scope;
use crate::{Syntax, build};

const SHAPE: &str = "(keyword transformer)";

pub fn define_syntax(
    expansion: &mut Expansion,
    body: &mut Body,
    form: &Syntax,
    scope: &Scope,
) -> Result<()> {
    let items = form.items().unwrap_or_default();
    let header = items.get(1).and_then(|target| target.as_pair());
    let name = match (&items[..], header) {
        // Chez's short form: `(define-syntax (keyword form) body ...)`.
        ([_, target, _, ..], Some(header)) if target.is_list() && target.pair_count() == 2 => {
            &header.car
        }
        (&[_, name, _], _) => name,
        _ => return Err(Error::usage(form, "(define-syntax keyword transformer)")),
    };
    identifier(form, name)?;
    let transformer = |expansion: &mut Expansion, scope: &Scope| match header {
        None => expansion.macro_for(items[2], scope),
        Some(header) => expansion.procedural(form, |this| {
            let clause = lambda::clause(this, form, &header.cdr, form.after(2), scope)?;
            Ok((true, build::procedure(form.span().into(), vec![clause])))
        }),
    };
    if body.is_mutable_top_level() {
        // The old binding stays if the transformer fails, and the transformer may use it.
        let meaning = transformer(expansion, scope)?;
        return expansion
            .define_keyword(body, form, name, meaning)
            .map(drop);
    }
    let was_current = *scope == body.current;
    let label = expansion.define_keyword(body, form, name, Meaning::Unfinished)?;
    let scope = if was_current { &body.current } else { scope };
    let meaning = transformer(expansion, scope)?;
    expansion.give_meaning(label, meaning);
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Recursion {
    Plain,
    Recursive,
}

/// The scope in which the keywords of `bindings` are bound.
fn bind_keywords(
    expansion: &mut Expansion,
    form: &Syntax,
    bindings: &[(&Syntax, &Syntax)],
    scope: &Scope,
    recursion: Recursion,
) -> Result<Scope> {
    let inner = scope.nested();
    let bind = |&(name, _): &(&Syntax, _)| expansion.bind(form, name, &inner, Meaning::Unfinished);
    let labels = bindings.iter().map(bind).collect::<Result<Vec<_>>>()?;
    let home = match recursion {
        Recursion::Plain => scope,
        Recursion::Recursive => &inner,
    };
    for (label, (_, transformer)) in labels.into_iter().zip(bindings) {
        let meaning = expansion.macro_for(transformer, home)?;
        expansion.give_meaning(label, meaning);
    }
    Ok(inner)
}

fn splicing(
    expansion: &mut Expansion,
    form: &Syntax,
    scope: &Scope,
    recursion: Recursion,
) -> Result<Spliced> {
    let Some(&[_, list, ..]) = form.items().as_deref() else {
        let keyword = form.first_word().unwrap_or_default();
        return Err(Error::usage(
            form,
            &format!("({keyword} ({SHAPE} ...) form ...)"),
        ));
    };
    let bindings = binding_list(form, list, SHAPE)?;
    let inner = bind_keywords(expansion, form, &bindings, scope, recursion)?;
    Ok((form.elements().skip(2).cloned().collect(), inner))
}

fn enclosing(
    expansion: &mut Expansion,
    form: &Syntax,
    scope: &Scope,
    recursion: Recursion,
) -> Result<Expr> {
    let inner = bind_keywords(
        expansion,
        form,
        &bindings(form, 1, SHAPE)?,
        scope,
        recursion,
    )?;
    expansion.body(form, form.after(2), &inner)
}

pub fn let_syntax(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Spliced> {
    splicing(expansion, form, scope, Recursion::Plain)
}

pub fn letrec_syntax(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Spliced> {
    splicing(expansion, form, scope, Recursion::Recursive)
}

pub fn r7rs_let_syntax(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    enclosing(expansion, form, scope, Recursion::Plain)
}

pub fn r7rs_letrec_syntax(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    enclosing(expansion, form, scope, Recursion::Recursive)
}

/// Changes what existing bindings mean while its body is expanded.
pub fn fluid_let_syntax(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    let mut fluids = Vec::new();
    for (name, transformer) in bindings(form, 1, SHAPE)? {
        let label = expansion.label_of(form, name, scope)?;
        fluids.push((label, expansion.macro_for(transformer, scope)?));
    }
    let outer = expansion.table.fluids.borrow().len();
    expansion.table.fluids.borrow_mut().extend(fluids);
    let body = expansion.body(form, form.after(2), scope);
    expansion.table.fluids.borrow_mut().truncate(outer);
    body
}
