//! `import` forms (R6RS 7.1, R7RS 5.2).

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use schorl_nanopass::grow;
use schorl_syntax::{Datum, Symbol};

use super::{Dialect, Expansion, identifier, nearest_spelling};
use crate::error::{Error, Result};
use crate::library::LibraryReference;
use crate::meaning::Label;
use crate::syntax::{Entry, Marks, Name, Scope};
use crate::{Identifier, Library, Syntax};

type Exports<'a> = Cow<'a, [(Symbol, Label)]>;

/// What to do when an import binds a name that is already bound to something else.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Clashes {
    Reject,
    Replace,
}

impl Expansion<'_> {
    /// Binds what `form` imports in `rib`. Returns `R7rs` if any of the libraries is of that report.
    pub(super) fn import(
        &mut self,
        form: &Syntax,
        rib: &Scope,
        clashes: Clashes,
    ) -> Result<Dialect> {
        if !form.is_list() {
            return Err(Error::usage(form, "(import library ...)"));
        }
        let marks = form.head().map_or(Marks::default(), Identifier::marks);
        let mut dialect = Dialect::R6rs;
        for spec in form.elements().skip(1) {
            let set = without_levels(form, spec)?;
            let source = library_reference(set);
            let reference = LibraryReference::parse(form, source)?;
            if self.host.is_hidden(&reference.name) {
                let message = format!("{} is internal to Schorl", reference.name);
                return Err(Error::within(form, source, message));
            }
            let library = self.find_library(&reference.name, source.span())?;
            reference.check(&library.version)?;
            let is_of_r7rs =
                matches!(library.name.parts(), [first, _, ..] if first.as_str() == "scheme");
            if library.dialect == Dialect::R7rs || is_of_r7rs {
                dialect = Dialect::R7rs;
            }
            let exports = select(form, set, &library)?;
            rib.reserve(exports.len());
            for (symbol, label) in exports.iter().cloned() {
                let name = Name { marks, symbol };
                let imported = true;
                let previous = rib.bind(name.clone(), Entry { label, imported });
                if clashes == Clashes::Reject && previous.is_some_and(|x| x.label != label) {
                    let symbol = name.symbol;
                    let message = format!("{symbol} is imported twice, with different meanings");
                    let advice = format!("leave one out, as in (except {set} {symbol})");
                    return Err(Error::within(form, spec, message).with_note(advice));
                }
            }
            let name = reference.name;
            if self.expander.built_in(&name).is_none() && !self.imports.contains(&name) {
                self.imports.push(name);
            }
        }
        Ok(dialect)
    }
}

/// The keyword and the inner set of an import set that is made from another. R7RS lets a library's
/// name start with any of those keywords, but the second part of a name is never a pair.
fn modifier(set: &Syntax) -> Option<(&str, &Syntax)> {
    let inner = set.elements().nth(1)?;
    (set.is_list() && inner.first_word().is_some()).then_some((set.first_word()?, inner))
}

/// Checks the levels of a `for`, and drops them: the phases of a name are found from its uses.
fn without_levels<'a>(form: &Syntax, spec: &'a Syntax) -> Result<&'a Syntax> {
    let Some(("for", set)) = modifier(spec) else {
        return Ok(spec);
    };
    let is_level = |level: &&Syntax| match level.items().as_deref() {
        Some(&[meta, number]) => {
            meta.word() == Some("meta")
                && matches!(number.as_atom(), Some(Datum::Number(n)) if n.to_i64().is_some())
        }
        _ => matches!(level.word(), Some("run" | "expand")),
    };
    match spec.elements().skip(2).find(|level| !is_level(level)) {
        Some(level) => Err(Error::expected(form, level, "run, expand or (meta level)")),
        None => Ok(set),
    }
}

fn library_reference(mut set: &Syntax) -> &Syntax {
    loop {
        match modifier(set) {
            Some(("only" | "except" | "prefix" | "rename", inner)) => set = inner,
            Some(("library", reference)) if set.pair_count() == 2 => return reference,
            _ => return set,
        }
    }
}

/// The names that the import set `set` of `library` has.
fn select<'a>(form: &Syntax, set: &Syntax, library: &'a Library) -> Result<Exports<'a>> {
    let Some((keyword @ ("only" | "except" | "prefix" | "rename"), inner)) = modifier(set) else {
        return Ok(Cow::Borrowed(&library.exports));
    };
    let mut exports = grow(|| select(form, inner, library))?.into_owned();
    let available: FxHashSet<Symbol> = exports.iter().map(|(name, _)| name.clone()).collect();
    let existing = |name: &Syntax| {
        let symbol = &identifier(form, name)?.symbol;
        if available.contains(symbol) {
            return Ok(symbol.clone());
        }
        let error = Error::within(form, name, format!("{inner} does not export {name}"));
        Err(
            match nearest_spelling(symbol, exports.iter().map(|x| &x.0)) {
                Some(near) => error.with_note(format!("did you mean {near}?")),
                None => error,
            },
        )
    };
    let operands = set.elements().skip(2);
    match keyword {
        "prefix" => {
            let Some(&[_, _, prefix]) = set.items().as_deref() else {
                return Err(Error::expected(form, set, "(prefix library identifier)"));
            };
            let prefix = &identifier(form, prefix)?.symbol;
            for (name, _) in &mut exports {
                *name = Symbol::new(&format!("{prefix}{name}"));
            }
        }
        "rename" => {
            let mut renames: FxHashMap<Symbol, Vec<Symbol>> = FxHashMap::default();
            for rename in operands {
                let Some(&[old, new]) = rename.items().as_deref() else {
                    return Err(Error::expected(form, rename, "(old-name new-name)"));
                };
                let new = identifier(form, new)?.symbol.clone();
                renames.entry(existing(old)?).or_default().push(new);
            }
            let rename = |(name, label): (Symbol, Label)| {
                let names = renames.remove(&name).unwrap_or_else(|| vec![name]);
                names.into_iter().map(move |name| (name, label))
            };
            exports = exports.into_iter().flat_map(rename).collect();
        }
        _ => {
            let listed = operands.map(existing).collect::<Result<FxHashSet<_>>>()?;
            exports.retain(|(name, _)| listed.contains(name) == (keyword == "only"));
        }
    }
    Ok(Cow::Owned(exports))
}
