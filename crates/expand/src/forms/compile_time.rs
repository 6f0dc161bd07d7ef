//! Chez Scheme's forms for what exists during expansion: `meta`, `alias`, `define-property` and
//! `eval-when`.
//!
//! A `meta` definition and the value of a property are both kept as the transformer of a keyword
//! with no name. So they are stored with a library, and evaluated again when it is visited.

use schorl_abi::Constant;

use crate::core::Expr;
use crate::error::{Error, ErrorKind, Result};
use crate::expansion::{Body, Expansion, identifier, properties};
use crate::keywords::Spliced;
use crate::meaning::Label;
use crate::syntax::{Entry, Scope};
use crate::{Syntax, build};

const HOLDER: (&str, &str) = ("syntax-case", "make-compile-time-value");

pub fn meta(
    expansion: &mut Expansion,
    body: &mut Body,
    form: &Syntax,
    scope: &Scope,
) -> Result<()> {
    if form.pair_count() < 2 {
        return Err(Error::usage(
            form,
            "(meta define name value), or any other definition",
        ));
    }
    let place = form.span().into();
    let meaning = expansion.procedural(form, |expansion| {
        let effects = expansion.meta_definition(body, form.after(1).clone(), scope)?;
        let nothing = vec![build::quote(place, Constant::FALSE)];
        let holder = expansion.call_built_in(place, HOLDER, nothing)?;
        Ok((false, build::sequence(place, vec![effects, holder])))
    })?;
    expansion.label(meaning);
    expansion.is_open = true;
    Ok(())
}

pub fn alias(
    expansion: &mut Expansion,
    body: &mut Body,
    form: &Syntax,
    scope: &Scope,
) -> Result<()> {
    let Some(&[_, new, old]) = form.items().as_deref() else {
        return Err(Error::usage(form, "(alias new-name old-name)"));
    };
    let label = match expansion.label_of(form, old, scope) {
        Err(Error::Syntax(error)) if error.kind == ErrorKind::Unbound => Label::HIDDEN,
        label => label?,
    };
    if expansion.is_script() {
        expansion.expander.shared.borrow_mut().insert(label);
    }
    let imported = true;
    expansion.define_entry(body, form, new, Entry { label, imported })
}

pub fn define_property(
    expansion: &mut Expansion,
    body: &mut Body,
    form: &Syntax,
    scope: &Scope,
) -> Result<()> {
    let Some(&[_, owner, key, value]) = form.items().as_deref() else {
        return Err(Error::usage(form, "(define-property name key value)"));
    };
    let name = properties::name(
        expansion.label_of(form, owner, scope)?,
        expansion.label_of(form, key, scope)?,
    );
    let meaning = expansion.procedural(form, |expansion| {
        let value = expansion.expression(value, scope)?;
        let is_inert = matches!(value, Expr::Procedure(_) | Expr::Quote(_));
        Ok((
            is_inert,
            expansion.call_built_in(form.span().into(), HOLDER, vec![value])?,
        ))
    })?;
    let (label, imported) = (expansion.label(meaning), false);
    body.rib.bind(name, Entry { label, imported });
    expansion.is_open = true;
    Ok(())
}

/// Code is always run from its source, which is the situation `eval`.
pub fn eval_when(_: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Spliced> {
    let items = form.items().unwrap_or_default();
    let Some(situations) = items.get(1).filter(|x| x.is_list()) else {
        return Err(Error::usage(form, "(eval-when (situation ...) form ...)"));
    };
    let mut applies = false;
    for situation in situations.elements() {
        match identifier(form, situation)?.symbol.as_str() {
            "eval" => applies = true,
            "compile" | "load" | "visit" | "revisit" => {}
            _ => {
                return Err(Error::expected(
                    form,
                    situation,
                    "eval, compile, load, visit or revisit",
                ));
            }
        }
    }
    let forms = form.elements().skip(2).filter(|_| applies);
    Ok((forms.cloned().collect(), scope.clone()))
}
