//! Chez Scheme's `module`, and `import`, `import-only` and `export` as definitions.
//!
//! A module is a rib of its own whose definitions join those of the body around it, so it leaves
//! no trace in the code.
//!
//! Waddell and Dybvig, "Extending the Scope of Syntactic Abstraction".

use std::rc::Rc;

use schorl_nanopass::grow;
use schorl_syntax::Datum;

use super::body::{Body, BodyKind, Storage};
use super::imports::{Clashes, bind_imports};
use super::{Expansion, identifier, properties};
use crate::Syntax;
use crate::error::{Error, Result};
use crate::meaning::{Label, Meaning, Module};
use crate::syntax::{Entry, Marks, Name, Scope};

pub fn module(
    expansion: &mut Expansion,
    body: &mut Body,
    form: &Syntax,
    scope: &Scope,
) -> Result<()> {
    let items = form.items().unwrap_or_default();
    let (name, header, forms) = match &items[..] {
        [_, name, header, forms @ ..] if name.word().is_some() && header.is_list() => {
            (Some(*name), header, forms)
        }
        [_, header, forms @ ..] if header.is_list() => (None, header, forms),
        _ => {
            return Err(Error::usage(
                form,
                "(module name (export ...) form ...), with or without the name",
            ));
        }
    };
    let rib = scope.nested();
    let mut inner = Body::new(BodyKind::Inner, rib.clone(), expansion.dialect);
    inner.exports = Some(Vec::new());
    inner.storage = match body.storage {
        Storage::TopLevel(_) => Storage::TopLevel(Some(expansion.expander.fresh_mark())),
        storage => storage,
    };
    inner.splice(forms.iter().copied().cloned(), &rib);
    grow(|| expansion.scan(&mut inner, true))?;

    let mut interface = expansion.exports(&inner.exports.take().unwrap_or_default(), &rib)?;
    for export in header.elements() {
        // What follows the name in a list is for its macro to use, as all of the module is.
        let export = export.as_pair().map_or(export, |pair| &pair.car);
        let key = identifier(form, export)?.name();
        match rib.own(&key).filter(|entry| entry.label != Label::HIDDEN) {
            Some(entry) => interface.names.push((key, entry.label)),
            None => {
                let message = format!("{export} is exported, but the module does not define it");
                return Err(Error::within(form, export, message));
            }
        }
    }
    (interface.properties).extend(properties::in_scope(&interface.names, &rib, &rib));
    body.absorb(inner);
    let Some(name) = name else {
        return bind_imports(form, header, interface, &body.rib, clashes(body));
    };
    let marks = identifier(form, name)?.marks();
    let meaning = Meaning::Module(Rc::new(Module { marks, interface }));
    expansion
        .define_keyword(body, form, name, meaning)
        .map(drop)
}

pub(super) fn clashes(body: &Body) -> Clashes {
    match body.is_mutable_top_level() {
        true => Clashes::Replace,
        false => Clashes::Reject,
    }
}

pub fn import(
    expansion: &mut Expansion,
    body: &mut Body,
    form: &Syntax,
    scope: &Scope,
) -> Result<()> {
    expansion
        .import_in(form, scope, &body.rib, clashes(body))
        .map(drop)
}

/// Also hides the names from around the body that have the marks of what it imports.
pub fn import_only(
    expansion: &mut Expansion,
    body: &mut Body,
    form: &Syntax,
    scope: &Scope,
) -> Result<()> {
    let sets = expansion.import_sets(form, scope)?;
    let marks: Vec<Marks> = sets.iter().map(|set| set.marks).collect();
    let mut visible: Vec<Name> = Vec::new();
    for rib in scope.outwards() {
        let entries = rib.entries();
        let names = entries.iter().map(|(name, _)| name);
        visible.extend(names.filter(|name| marks.contains(&name.marks)).cloned());
    }
    let (label, imported) = (Label::HIDDEN, true);
    for name in visible {
        if body.is_mutable_top_level() || body.rib.own(&name).is_none() {
            body.rib.bind(name, Entry { label, imported });
        }
    }
    let mut sets = sets.into_iter().zip(form.elements().skip(1));
    sets.try_for_each(|(set, spec)| {
        bind_imports(form, spec, set.interface, &body.rib, clashes(body))
    })
}

pub fn export(_: &mut Expansion, body: &mut Body, form: &Syntax, scope: &Scope) -> Result<()> {
    let exports = body.exports.as_mut();
    let exports = exports.ok_or_else(|| Error::at(form, "allowed only in a module or library"))?;
    exports.push((form.clone(), scope.clone()));
    Ok(())
}

/// What templates mention is exported with their macros anyway. This is for names that are made up.
pub fn indirect_export(
    expansion: &mut Expansion,
    _: &mut Body,
    form: &Syntax,
    _: &Scope,
) -> Result<()> {
    if !form.is_list() || form.pair_count() < 2 {
        return Err(Error::usage(form, "(indirect-export keyword name ...)"));
    }
    for name in form.elements() {
        identifier(form, name)?;
    }
    expansion.is_open = true;
    Ok(())
}

pub fn implicit_exports(
    expansion: &mut Expansion,
    _: &mut Body,
    form: &Syntax,
    _: &Scope,
) -> Result<()> {
    if let Some(&[_, flag]) = form.items().as_deref()
        && let Some(&Datum::Boolean(flag)) = flag.as_atom()
    {
        expansion.is_open |= flag;
        return Ok(());
    }
    Err(Error::usage(
        form,
        "(implicit-exports #t) or (implicit-exports #f)",
    ))
}
