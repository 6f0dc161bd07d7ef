//! `import` forms (R6RS 7.1, R7RS 5.2), with the modules and further import sets of Chez Scheme.

use rustc_hash::{FxHashMap, FxHashSet};
use schorl_nanopass::grow;
use schorl_syntax::{Datum, Symbol};

use super::{Dialect, Expansion, identifier, nearest_spelling, properties};
use crate::error::{Error, Result};
use crate::keywords::Keyword;
use crate::library::LibraryReference;
use crate::meaning::{Interface, Label, Meaning};
use crate::syntax::{Entry, Marks, Name, Scope};
use crate::{Identifier, Library, LibraryName, Syntax, lack_note};

/// What to do when an import binds a name that is already bound to something else.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Clashes {
    Reject,
    Replace,
}

pub(super) struct ImportSet {
    pub interface: Interface,
    /// Those of the name of the library or module, which the imported names take.
    pub marks: Marks,
    dialect: Dialect,
    /// `None` for a module.
    pub library: Option<LibraryName>,
}

impl Expansion<'_> {
    /// Binds what `form` imports in `rib`. Returns `R7rs` if any of the libraries is of that report.
    pub(super) fn import(
        &mut self,
        form: &Syntax,
        rib: &Scope,
        clashes: Clashes,
    ) -> Result<Dialect> {
        self.import_in(form, rib, rib, clashes)
    }

    /// Like `import`, with the names of modules in `scope`.
    pub(super) fn import_in(
        &mut self,
        form: &Syntax,
        scope: &Scope,
        rib: &Scope,
        clashes: Clashes,
    ) -> Result<Dialect> {
        let mut dialect = Dialect::R6rs;
        let mut failure = None;
        for spec in specs(form)? {
            if failure.is_some() && self.notes.is_none() {
                break;
            }
            let set = match self.import_set(form, without_levels(form, spec)?, scope) {
                Ok(set) => set,
                // A survey tries the other libraries too.
                Err(error) => {
                    failure
                        .replace(error)
                        .map_or(Ok(()), |it| self.recover(it))?;
                    continue;
                }
            };
            self.note_import(spec, &set);
            if set.dialect == Dialect::R7rs {
                dialect = Dialect::R7rs;
            }
            bind_imports(form, spec, set.interface, rib, clashes)?;
        }
        failure.map_or(Ok(dialect), Err)
    }

    /// What each part of `form` would import.
    pub(super) fn import_sets(&mut self, form: &Syntax, scope: &Scope) -> Result<Vec<ImportSet>> {
        let set = |spec| self.import_set(form, without_levels(form, spec)?, scope);
        specs(form)?.map(set).collect()
    }

    fn import_set(&mut self, form: &Syntax, set: &Syntax, scope: &Scope) -> Result<ImportSet> {
        match modifier(set) {
            Some(("library", reference)) if set.pair_count() == 2 => {
                self.library_set(form, reference)
            }
            Some((keyword, inner))
                if MODIFIERS.contains(&keyword)
                    && (inner.as_pair().is_some() || self.is_module(inner, scope)) =>
            {
                let mut whole = grow(|| self.import_set(form, inner, scope))?;
                let Interface { names, properties } = whole.interface;
                let names = select(form, set, keyword, inner, names)?;
                let properties = properties::of(&names, properties);
                whole.interface = Interface { names, properties };
                Ok(whole)
            }
            _ if self.is_module(set, scope) => self.module_set(form, set, scope),
            _ => self.library_set(form, set),
        }
    }

    fn library_set(&mut self, form: &Syntax, source: &Syntax) -> Result<ImportSet> {
        let reference = LibraryReference::parse(form, source)?;
        let name = &reference.name;
        if self.host.is_hidden(name) {
            return Err(Error::within(
                form,
                source,
                format!("{name} is internal to Schorl"),
            ));
        }
        if self.expander.awaited.borrow().contains(name) {
            let message = format!("{name} is imported before its place in the library-group");
            return Err(Error::within(form, source, message)
                .with_note("each member must come after the members that it depends on"));
        }
        let library = self.find_library(name, source.span())?;
        reference.check(&library.version)?;
        if self.expander.built_in(name).is_none() && !self.imports.contains(name) {
            self.imports.push(name.clone());
        }
        let last = source.elements().filter_map(Syntax::as_identifier).last();
        Ok(ImportSet::of(
            &library,
            last.map_or(Marks::default(), Identifier::marks),
        ))
    }

    fn is_module(&self, name: &Syntax, scope: &Scope) -> bool {
        let meaning = name.as_identifier().map(|x| self.meaning(x, scope));
        matches!(
            meaning,
            Some(Ok(Meaning::Module(_)
                | Meaning::Keyword(
                    Keyword::Scheme | Keyword::Ieee | Keyword::R5rs | Keyword::R5rsSyntax
                )))
        )
    }

    fn module_set(&mut self, form: &Syntax, name: &Syntax, scope: &Scope) -> Result<ImportSet> {
        let identifier = identifier(form, name)?;
        let marks = identifier.marks();
        let meaning = self.meaning(identifier, scope)?;
        let parts: &[&str] = match &meaning {
            Meaning::Module(module) => {
                let mut interface = module.interface.clone();
                for (name, _) in interface
                    .names
                    .iter_mut()
                    .filter(|x| x.0.marks == module.marks)
                {
                    name.marks = marks;
                }
                let dialect = Dialect::R6rs;
                return Ok(ImportSet {
                    interface,
                    marks,
                    dialect,
                    library: None,
                });
            }
            Meaning::Keyword(Keyword::Scheme) => &["chezscheme"],
            _ => &["scheme", "r5rs"],
        };
        let library = LibraryName::new(parts.iter().copied().map(Symbol::new));
        let mut set = ImportSet::of(&*self.find_library(&library, name.span())?, marks);
        if matches!(meaning, Meaning::Keyword(Keyword::R5rsSyntax)) {
            let is_keyword = |label| self.meaning_of(label).is_ok_and(|x| !x.is_variable());
            set.interface.names.retain(|&(_, label)| is_keyword(label));
        }
        Ok(set)
    }
}

impl ImportSet {
    fn of(library: &Library, marks: Marks) -> ImportSet {
        let named = |(symbol, label)| (Name { marks, symbol }, label);
        let interface = Interface {
            names: library.exports.iter().cloned().map(named).collect(),
            properties: library.properties.clone(),
        };
        let dialect = match library.name.parts() {
            [first, _, ..] if first.as_str() == "scheme" => Dialect::R7rs,
            _ => library.dialect,
        };
        ImportSet {
            interface,
            marks,
            dialect,
            library: Some(library.name.clone()),
        }
    }
}

fn specs(form: &Syntax) -> Result<impl Iterator<Item = &Syntax>> {
    match form.is_list() {
        true => Ok(form.elements().skip(1)),
        false => Err(Error::usage(form, "(import library ...)")),
    }
}

/// Adds to `rib` the `interface` that `spec`, a part of `form`, stands for.
pub(super) fn bind_imports(
    form: &Syntax,
    spec: &Syntax,
    interface: Interface,
    rib: &Scope,
    clashes: Clashes,
) -> Result<()> {
    let imported = true;
    rib.reserve(interface.names.len());
    for (name, label) in interface.names {
        let symbol = name.symbol.clone();
        let previous = rib.bind(name, Entry { label, imported });
        let Some(previous) = previous.filter(|x| x.label != label && x.label != Label::HIDDEN)
        else {
            continue;
        };
        match (clashes, previous.imported) {
            (Clashes::Replace, _) => {}
            (Clashes::Reject, false) => {
                return Err(Error::within(
                    form,
                    spec,
                    format!("{symbol} is already defined"),
                ));
            }
            (Clashes::Reject, true) => {
                let message = format!("{symbol} is imported twice, with different meanings");
                let set = without_levels(form, spec)?;
                let advice = format!("leave one out, as in (except {set} {symbol})");
                return Err(Error::within(form, spec, message).with_note(advice));
            }
        }
    }
    for (name, label) in interface.properties {
        rib.bind(name, Entry { label, imported });
    }
    Ok(())
}

const MODIFIERS: [&str; 7] = [
    "only",
    "except",
    "prefix",
    "add-prefix",
    "drop-prefix",
    "rename",
    "alias",
];

/// The first word of an import set and what follows it. R7RS lets a library's name start with any
/// keyword, but the second part of a name is never a pair.
fn modifier(set: &Syntax) -> Option<(&str, &Syntax)> {
    let (keyword, inner) = (set.first_word()?, set.elements().nth(1)?);
    let is_set =
        inner.first_word().is_some() || (inner.word().is_some() && MODIFIERS.contains(&keyword));
    (set.is_list() && is_set).then_some((keyword, inner))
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

/// The names of `set`, which applies `keyword` to `inner`, whose names are `exports`.
fn select(
    form: &Syntax,
    set: &Syntax,
    keyword: &str,
    inner: &Syntax,
    mut exports: Vec<(Name, Label)>,
) -> Result<Vec<(Name, Label)>> {
    let available: FxHashSet<Symbol> = exports.iter().map(|x| x.0.symbol.clone()).collect();
    let existing = |name: &Syntax| {
        let symbol = &identifier(form, name)?.symbol;
        if available.contains(symbol) {
            return Ok(symbol.clone());
        }
        let error = Error::within(form, name, format!("{inner} does not export {name}"));
        if let Some(note) = lack_note(symbol) {
            return Err(error.with_note(note));
        }
        Err(
            match nearest_spelling(symbol, exports.iter().map(|x| &x.0.symbol)) {
                Some(near) => error.with_note(format!("did you mean {near}?")),
                None => error,
            },
        )
    };
    let operands = set.elements().skip(2);
    match keyword {
        "prefix" | "add-prefix" | "drop-prefix" => {
            let Some(&[_, _, prefix]) = set.items().as_deref() else {
                return Err(Error::expected(
                    form,
                    set,
                    format!("({keyword} library identifier)"),
                ));
            };
            let text = identifier(form, prefix)?.symbol.as_str();
            for (Name { symbol, .. }, _) in &mut exports {
                *symbol = match (keyword, symbol.as_str().strip_prefix(text)) {
                    ("drop-prefix", Some(rest)) => Symbol::new(rest),
                    ("drop-prefix", None) => {
                        return Err(Error::within(
                            form,
                            prefix,
                            format!("{symbol} does not start with {prefix}"),
                        ));
                    }
                    _ => Symbol::new(&format!("{text}{symbol}")),
                };
            }
        }
        "rename" | "alias" => {
            let mut renames: FxHashMap<Symbol, Vec<Name>> = FxHashMap::default();
            for rename in operands {
                let Some(&[old, new]) = rename.items().as_deref() else {
                    return Err(Error::expected(form, rename, "(old-name new-name)"));
                };
                let new = identifier(form, new)?.name();
                renames.entry(existing(old)?).or_default().push(new);
            }
            let rename = |(name, label): (Name, Label)| {
                let mut names = renames.remove(&name.symbol).unwrap_or_default();
                if names.is_empty() || keyword == "alias" {
                    names.push(name);
                }
                names.into_iter().map(move |name| (name, label))
            };
            exports = exports.into_iter().flat_map(rename).collect();
        }
        _ => {
            let listed = operands.map(existing).collect::<Result<FxHashSet<_>>>()?;
            exports.retain(|(name, _)| listed.contains(&name.symbol) == (keyword == "only"));
        }
    }
    Ok(exports)
}
