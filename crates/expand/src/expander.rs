//! The entry points, and what the expander remembers between them.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use schorl_abi::Primitive;
use schorl_syntax::{Diagnostic, Span, Symbol};

use crate::error::{Error, Result};
use crate::expansion::{self, properties, top_level};
use crate::keywords::Keyword;
use crate::library::{self, Directory};
use crate::meaning::{Label, Meaning, UnitId};
use crate::syntax::{Marker, Marks, Scope};
use crate::{
    Call, Closed, Environment, Expanded, Host, Library, LibraryName, Mutability, Syntax,
    Transformer,
};

/// One for each engine. Its methods may be called again by a [`Host`] that they call.
#[derive(Default)]
pub struct Expander {
    pub(crate) directory: Directory,
    pub(crate) libraries: RefCell<FxHashMap<UnitId, Rc<Library>>>,
    /// The last mark that was made. Each unit starts a sequence of its own from its identity, so
    /// the same source always gives the same interface.
    pub(crate) last_mark: Cell<Marks>,
    /// What the labels of the definitions of all top levels stand for.
    pub(crate) top_level: RefCell<FxHashMap<Label, Meaning>>,
    /// Those of them that have further names, and so outlast a new definition of the first.
    pub(crate) shared: RefCell<FxHashSet<Label>>,
    /// The members of a `library-group` that have yet to be expanded.
    pub(crate) awaited: RefCell<Vec<LibraryName>>,
    serial: Cell<u64>,
    /// The scope of temporaries, which stays empty.
    nowhere: OnceCell<Scope>,
    keywords: OnceCell<Rc<Library>>,
    primitives: OnceCell<Rc<Library>>,
}

pub struct ExpandedLibrary {
    pub interface: Rc<Library>,
    pub code: Expanded,
}

pub struct ExpandedProgram {
    pub code: Expanded,
    /// The libraries to run first.
    pub imports: Vec<LibraryName>,
}

impl Expander {
    /// Expands a `library` or `define-library` form.
    pub fn library(&self, host: &dyn Host, form: &Syntax) -> Result<ExpandedLibrary> {
        expansion::expand_library(self, host, form)
    }

    /// Expands the forms of a program: any libraries of its own, its imports, and its body.
    pub fn program(&self, host: &dyn Host, forms: &[Syntax]) -> Result<ExpandedProgram> {
        top_level::program(self, host, forms)
    }

    /// Expands one form of a script, of the REPL or for `eval`.
    pub fn top_level(
        &self,
        host: &dyn Host,
        environment: &Environment,
        form: &Syntax,
    ) -> Result<ExpandedProgram> {
        top_level::form(self, host, environment, form)
    }

    /// Prepares `environment` for the forms of a script. If the script defines a name that it also
    /// imports, even its earlier procedures will then see the definition once it has been made.
    pub fn foresee(
        &self,
        host: &dyn Host,
        environment: &Environment,
        forms: &[Syntax],
    ) -> Result<ExpandedProgram> {
        top_level::foresee(self, host, environment, forms)
    }

    pub fn environment(
        &self,
        host: &dyn Host,
        import_specs: &[Syntax],
        mutability: Mutability,
    ) -> Result<Environment> {
        top_level::environment(self, host, import_specs, mutability)
    }

    /// Defines the members of a `library-group` that has no program.
    pub fn library_group(&self, host: &dyn Host, form: &Syntax) -> Result<()> {
        match expansion::expand_group(self, host, form)? {
            None => Ok(()),
            Some(_) => Err(Error::at(
                form,
                "a group that is imported from cannot have a program",
            )),
        }
    }

    /// The transformer that the keyword `name` has where `call` is expanded or, with a `key`, the
    /// one that holds that property of it.
    pub fn look_up(
        &self,
        host: &dyn Host,
        call: &Call,
        name: &Closed,
        key: Option<&Closed>,
    ) -> Result<Option<Transformer>> {
        let label = match key {
            Some(key) => properties::find(name, key),
            None => name.label(),
        };
        match (call.table.upgrade(), label) {
            (Some(table), Some(label)) => table.resolver(self, host).transformer_of(label),
            _ => Ok(None),
        }
    }

    /// An identifier that is like no other, for `generate-temporaries`.
    pub fn temporary(&self) -> Closed {
        let scope = self.nowhere.get_or_init(Scope::root).clone();
        let mark = self.fresh_mark();
        let name = Symbol::new(&format!("t{:08x}", mark >> 32));
        let plain = Syntax::symbol(Span::default(), name);
        Closed::template(Marker::anonymous(mark).apply(&plain, &scope), scope)
    }

    /// The literals of a library or program, from the bytes that its code holds.
    pub fn load_literals(&self, bytes: &[u8]) -> Result<Vec<Closed>> {
        let damaged = || Diagnostic::error(Span::default(), "compiled syntax is damaged").into();
        library::load_literals(bytes, &self.directory).ok_or_else(damaged)
    }

    pub(crate) fn fresh_mark(&self) -> u64 {
        self.last_mark.set(self.last_mark.get().with(1));
        self.last_mark.get().0
    }

    /// A number that no earlier call has given.
    pub(crate) fn serial(&self) -> u64 {
        self.serial.replace(self.serial.get() + 1)
    }

    /// The library of this name, if it is one of the two that the expander has built in.
    pub(crate) fn built_in(&self, name: &LibraryName) -> Option<Rc<Library>> {
        match name.parts() {
            [first, topic] if first.as_str() == "schorl" => match topic.as_str() {
                "syntax" => Some(self.keywords.get_or_init(|| keywords(name)).clone()),
                "primitives" => Some(self.primitives.get_or_init(|| primitives(name)).clone()),
                _ => None,
            },
            _ => None,
        }
    }

    /// Makes the labels of `library`, and of those that it re-exports from, known.
    pub fn remember(&self, library: &Rc<Library>) {
        let mut libraries = self.libraries.borrow_mut();
        if libraries.insert(library.id, library.clone()).is_none() {
            let mut directory = self.directory.borrow_mut();
            directory.insert(library.id, library.name.clone());
            directory.extend(library.homes.iter().cloned());
        }
    }
}

fn keywords(name: &LibraryName) -> Rc<Library> {
    let export = |keyword: &Keyword| (Symbol::new(keyword.name()), keyword.label());
    let exports = Keyword::ALL.iter().map(export).collect();
    Rc::new(Library::built_in(name, UnitId::KEYWORDS, exports))
}

fn primitives(name: &LibraryName) -> Rc<Library> {
    let unit = UnitId::PRIMITIVES;
    let export = |(primitive, index): (Primitive, u32)| {
        (Symbol::new(primitive.name()), Label { unit, index })
    };
    let exports = Primitive::all().zip(0..).map(export).collect();
    Rc::new(Library::built_in(name, unit, exports))
}
