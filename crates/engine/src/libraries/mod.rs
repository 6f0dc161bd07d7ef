//! The libraries that an engine knows: finding one, compiling it, and running its body once.

mod entry;
mod search;
pub mod srfi;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use schorl_abi::Global;
use schorl_expand::{Library, LibraryName, Syntax};
use schorl_optimize::Known;
use schorl_runtime::Retention;
use schorl_syntax::{Datum, Diagnostic, Form, Shape, Span, Symbol};

pub use entry::Entry;
use entry::State;
pub use search::SearchPath;

use crate::files::shown;
use crate::pipeline::Compiled;
use crate::{Engine, Stop};

/// The `(schorl ...)` libraries that users may import.
const PUBLIC: [&str; 2] = ["memory", "interaction"];

#[derive(Default)]
pub struct Libraries {
    /// By the key that their [`Global`]s have: the written form of the name, but for a library
    /// that replaces another.
    entries: FxHashMap<Symbol, Rc<Entry>>,
    /// The key of the latest library of each name that the user has defined.
    latest: FxHashMap<LibraryName, Symbol>,
    /// The libraries whose files are being expanded, each imported by the one before.
    expanding: Vec<LibraryName>,
}

impl Libraries {
    pub fn in_order(&self) -> BTreeMap<Symbol, Rc<Entry>> {
        self.entries.clone().into_iter().collect()
    }
}

impl Engine {
    /// The library for an import at `span`.
    pub(crate) fn require(&self, name: &LibraryName, span: Span) -> Result<Rc<Entry>, Stop> {
        if let Some(entry) = self.entry(&self.key(name)) {
            return Ok(entry);
        }
        self.check_for_cycle(name, span)?;
        self.libraries.borrow_mut().expanding.push(name.clone());
        let result = self.load_from_file(name, span);
        self.libraries.borrow_mut().expanding.pop();
        result
    }

    pub(crate) fn can_import(&self, name: &LibraryName) -> bool {
        let candidates = || self.settings.search_path.candidates(name);
        self.entry(&self.key(name)).is_some()
            || srfi::built_in(name).is_some()
            || candidates().iter().any(|path| path.is_file())
    }

    /// Whether this is an internal library, whose unchecked primitives users must not reach.
    pub(crate) fn is_internal(&self, name: &LibraryName) -> bool {
        let [first, topic, ..] = name.parts() else {
            return false;
        };
        let is_ours = || {
            name.parts().len() == 2 && matches!(topic.as_str(), "syntax" | "primitives")
                || self.is_standard(name)
        };
        first.as_str() == "schorl" && !PUBLIC.contains(&topic.as_str()) && is_ours()
    }

    /// Makes a library known. It replaces an earlier one for code that is compiled from now on.
    pub(crate) fn add_library(
        &self,
        interface: Rc<Library>,
        compiled: Compiled,
    ) -> Result<(), Stop> {
        let (name, key) = (interface.name().clone(), interface.key().clone());
        if self.is_standard(&name) || self.is_internal(&name) {
            let message = format!("the standard library {name} cannot be defined again");
            return Err(Stop::syntax(Diagnostic::error(Span::default(), message)));
        }
        let entry = Rc::new(Entry::compiled(interface, compiled));
        let mut libraries = self.libraries.borrow_mut();
        libraries.entries.insert(key.clone(), entry);
        libraries.latest.insert(name, key);
        Ok(())
    }

    pub(crate) fn known(&self, global: &Global) -> Option<Rc<Known>> {
        self.entry(&global.library)?.known(&global.name)
    }

    /// Runs the user's libraries among `names`. A standard one waits until code refers to it.
    pub(crate) fn instantiate_imports(&self, names: &[LibraryName]) -> Result<(), Stop> {
        let keys = names.iter().map(|name| self.key(name));
        let mut own = keys.filter(|key| self.image.get(key.as_str()).is_none());
        own.try_for_each(|key| self.instantiate(&key))
    }

    /// Runs the body of a library, unless it has been started. Top levels are no libraries, and
    /// need nothing.
    pub(crate) fn instantiate(&self, key: &Symbol) -> Result<(), Stop> {
        let Some(entry) = self.entry(key) else {
            return Ok(());
        };
        match entry.state.get() {
            State::Waiting => {}
            State::Started => return Ok(()),
            State::Failed => {
                let message = format!("the body of the library {key} failed when it was run");
                return Err(Stop::syntax(Diagnostic::error(Span::default(), message)));
            }
        }
        entry.state.set(State::Started);
        let result = self.run_body(&entry);
        result.inspect_err(|_| entry.state.set(State::Failed))
    }

    pub(crate) fn is_instantiated(&self, key: &Symbol) -> bool {
        let libraries = self.libraries.borrow();
        let entry = libraries.entries.get(key);
        entry.is_some_and(|entry| entry.state.get() == State::Started)
    }

    /// The user's libraries first, and then the standard ones.
    pub(crate) fn libraries_that_export(&self, name: &Symbol) -> Vec<LibraryName> {
        let mut keys: Vec<Symbol> = self.libraries.borrow().latest.values().cloned().collect();
        keys.extend(self.image.names().map(Symbol::new));
        let interfaces = keys
            .iter()
            .filter_map(|key| Some(self.entry(key)?.interface()));
        let mut found: Vec<LibraryName> = interfaces
            .filter(|library| library.exports().any(|export| export == name))
            .map(|library| library.name().clone())
            .collect();
        let srfis: BTreeSet<_> = found.iter().filter_map(srfi::public_name).collect();
        found.retain(|name| self.is_building() || name.parts()[0].as_str() != "schorl");
        if found.is_empty() {
            found.extend(srfis);
        }
        // The libraries of the reports are portable, so Chez's is named only if they will not do.
        let is_chez = |name: &LibraryName| name.to_string() == "(chezscheme)";
        found.retain(|name| name.to_string() != "(scheme)");
        if found.iter().any(|it| self.is_standard(it) && !is_chez(it)) {
            found.retain(|name| !is_chez(name));
        }
        found.sort_by_cached_key(|name| (self.is_standard(name), name.clone()));
        // `(rnrs base)` adds nothing to `(rnrs)`.
        found.dedup_by(|part, whole| part.parts().starts_with(whole.parts()));
        found
    }

    fn key(&self, name: &LibraryName) -> Symbol {
        let latest = self.libraries.borrow().latest.get(name).cloned();
        latest.unwrap_or_else(|| Symbol::new(&name.to_string()))
    }

    fn is_standard(&self, name: &LibraryName) -> bool {
        self.image.get(&name.to_string()).is_some()
    }

    fn entry(&self, key: &Symbol) -> Option<Rc<Entry>> {
        let entries = &mut self.libraries.borrow_mut().entries;
        if let Some(entry) = entries.get(key) {
            return Some(entry.clone());
        }
        let entry = Rc::new(Entry::stored(self.image.get(key.as_str())?));
        entries.insert(key.clone(), entry.clone());
        Some(entry)
    }

    fn run_body(&self, entry: &Entry) -> Result<(), Stop> {
        let is_standard = self.is_building() || entry.is_stored();
        if !is_standard {
            self.instantiate_imports(entry.interface().imports())?;
        }
        let (unit, tables) = entry.code();
        self.instantiate_linked(&unit)?;
        let thunk = (self.runtime.borrow_mut()).link_stored(&unit, tables, Retention::Permanent)?;
        if is_standard {
            // These bodies neither raise nor wind, and the barrier is defined by one of them.
            self.call_directly(&thunk, &[]).map(drop)
        } else {
            self.call(&thunk, &[]).map(drop)
        }
    }

    fn check_for_cycle(&self, name: &LibraryName, span: Span) -> Result<(), Stop> {
        let expanding = &self.libraries.borrow().expanding;
        let Some(start) = expanding.iter().position(|other| other == name) else {
            return Ok(());
        };
        let chain: Vec<String> = expanding[start..].iter().map(|it| it.to_string()).collect();
        let report = Diagnostic::error(span, format!("the library {name} depends on itself"));
        let note = format!("{} imports {name}", chain.join(" imports "));
        Err(Stop::syntax(report.with_note(note)))
    }

    fn load_from_file(&self, name: &LibraryName, span: Span) -> Result<Rc<Entry>, Stop> {
        let search_path = &self.settings.search_path;
        let mut report = Diagnostic::error(span, format!("library {name} not found"));
        for path in search_path
            .candidates(name)
            .iter()
            .filter(|it| it.is_file())
        {
            self.define_libraries(path, name)
                .map_err(|it| it.or_at(span))?;
            match self.entry(&self.key(name)) {
                Some(entry) => return Ok(entry),
                None => report
                    .notes
                    .push(format!("{} does not define it", shown(path))),
            }
        }
        let missing = || Stop::syntax(report.with_note(search_path.describe(name)));
        self.adopt_built_in_srfi(name).ok_or_else(missing)
    }

    /// Lets `name` stand for a SRFI of the image, until the user defines a library of that name.
    fn adopt_built_in_srfi(&self, name: &LibraryName) -> Option<Rc<Entry>> {
        let key = self.key(&srfi::built_in(name)?);
        let entry = self.entry(&key)?;
        self.libraries.borrow_mut().latest.insert(name.clone(), key);
        Some(entry)
    }

    /// Defines the libraries in a file, up to the one that is `wanted`, if that is there.
    fn define_libraries(&self, path: &Path, wanted: &LibraryName) -> Result<(), Stop> {
        let forms = self.read_file(path)?;
        let libraries: Vec<_> = (forms.iter())
            .filter_map(|form| Some((defined_name(form)?, form)))
            .collect();
        let position = libraries.iter().position(|(name, _)| name == wanted);
        for (name, form) in &libraries[..position.map_or(0, |index| index + 1)] {
            if self.entry(&self.key(name)).is_none() {
                self.define_library_form(form)?;
            }
        }
        Ok(())
    }

    pub(crate) fn define_library_form(&self, form: &Form) -> Result<(), Stop> {
        let library = self.expander.library(self, &Syntax::from(form))?;
        self.add_library(library.interface, self.compile(library.code, &mut ()))
    }
}

pub fn defines_library(form: &Form) -> bool {
    matches!(form.keyword(), Some("library" | "define-library"))
}

/// The name of the library that `form` defines, without its version.
pub fn defined_name(form: &Form) -> Option<LibraryName> {
    let name = form.as_list().filter(|_| defines_library(form))?.get(1)?;
    let parts = name.as_list()?.iter().filter_map(|part| match &part.shape {
        Shape::Atom(number @ Datum::Number(_)) => Some(Symbol::new(&number.to_string())),
        _ => part.as_symbol().cloned(),
    });
    Some(LibraryName::new(parts))
}
