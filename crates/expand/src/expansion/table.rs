//! What labels stand for: those of the unit that is being expanded, and those of other units.

use std::cell::RefCell;
use std::rc::Rc;

use schorl_syntax::{Diagnostic, Span};

use super::Dialect;
use crate::error::Result;
use crate::keywords::Keyword;
use crate::library::KeywordTable;
use crate::meaning::{Label, Meaning, Procedural, UnitId};
use crate::{Expander, Host, Library, LibraryName, Transformer};

/// The bindings of one unit. A running transformer may read them, so they are shared.
pub(crate) struct Table {
    pub id: UnitId,
    /// By the index of their label.
    bindings: RefCell<Vec<Binding>>,
    /// The meanings that `fluid-let-syntax` has given, innermost last.
    pub fluids: RefCell<Vec<(Label, Meaning)>>,
    /// The libraries whose `meta` definitions have been used.
    pub visits: RefCell<Vec<LibraryName>>,
}

struct Binding {
    meaning: Meaning,
    assigned: bool,
}

impl Table {
    pub fn new(id: UnitId) -> Table {
        Table {
            id,
            bindings: RefCell::default(),
            fluids: RefCell::default(),
            visits: RefCell::default(),
        }
    }

    pub fn add(&self, meaning: Meaning) -> Label {
        let mut bindings = self.bindings.borrow_mut();
        let (unit, index, assigned) = (self.id, bindings.len() as u32, false);
        bindings.push(Binding { meaning, assigned });
        Label { unit, index }
    }

    pub fn get(&self, index: u32) -> Option<Meaning> {
        Some(self.bindings.borrow().get(index as usize)?.meaning.clone())
    }

    pub fn set(&self, index: u32, meaning: Meaning) {
        self.bindings.borrow_mut()[index as usize].meaning = meaning;
    }

    pub fn is_assigned(&self, index: u32) -> bool {
        self.bindings.borrow()[index as usize].assigned
    }

    pub fn note_assignment(&self, index: u32) {
        self.bindings.borrow_mut()[index as usize].assigned = true;
    }

    pub fn resolver<'a>(&'a self, expander: &'a Expander, host: &'a dyn Host) -> Resolver<'a> {
        Resolver {
            table: self,
            expander,
            host,
        }
    }
}

/// Finds meanings, loading libraries and evaluating their transformers as it must.
pub(crate) struct Resolver<'a> {
    table: &'a Table,
    expander: &'a Expander,
    host: &'a dyn Host,
}

impl Resolver<'_> {
    pub fn meaning_of(&self, label: Label) -> Result<Meaning> {
        if let Some((_, meaning)) = self.table.fluids.borrow().iter().rfind(|x| x.0 == label) {
            return Ok(meaning.clone());
        }
        let meaning = match label.unit {
            UnitId::KEYWORDS => {
                (Keyword::ALL.get(label.index as usize)).map(|&x| Meaning::Keyword(x))
            }
            UnitId::PRIMITIVES => label.primitive().map(Meaning::Primitive),
            unit if unit == self.table.id => self.table.get(label.index),
            unit => match self.home(unit)? {
                Some(library) => self.library_meaning(&library, label.index)?,
                None => self.expander.top_level.borrow().get(&label).cloned(),
            },
        };
        Ok(meaning.unwrap_or(Meaning::OutOfContext))
    }

    /// The transformer of a procedural macro.
    pub fn transformer_of(&self, label: Label) -> Result<Option<Transformer>> {
        let meaning = self.meaning_of(label)?;
        let procedural = meaning.as_procedural();
        procedural
            .map(|x| x.transformer(self.host).cloned())
            .transpose()
    }

    /// The library that a unit is, if it is one.
    fn home(&self, unit: UnitId) -> Result<Option<Rc<Library>>> {
        if let Some(library) = self.expander.libraries.borrow().get(&unit) {
            return Ok(Some(library.clone()));
        }
        let Some(name) = self.expander.directory.borrow().get(&unit).cloned() else {
            return Ok(None);
        };
        let library = self.find_library(&name, Span::default())?;
        Ok((library.id == unit).then_some(library))
    }

    pub fn find_library(&self, name: &LibraryName, span: Span) -> Result<Rc<Library>> {
        if let Some(library) = self.expander.built_in(name) {
            return Ok(library);
        }
        let library = self.host.library(name, span)?;
        self.expander.remember(&library);
        Ok(library)
    }

    fn library_meaning(&self, library: &Library, index: u32) -> Result<Option<Meaning>> {
        if let Some(global) = library.variable(index) {
            return Ok(Some(match (global.mutable, library.dialect) {
                (true, Dialect::R6rs) => Meaning::Private,
                _ => Meaning::Global(global),
            }));
        }
        let keywords = self.keywords(library)?;
        let Ok(position) = keywords.binary_search_by_key(&index, |x| x.0) else {
            return Ok(None);
        };
        let meaning = &keywords[position].1;
        let is_meta = matches!(meaning, Meaning::Meta(_));
        if is_meta && !self.table.visits.borrow().contains(&library.name) {
            self.table.visits.borrow_mut().push(library.name.clone());
        }
        if is_meta || meaning.as_procedural().is_some() {
            self.visit(library)?;
        }
        Ok(Some(meaning.clone()))
    }

    fn keywords<'l>(&self, library: &'l Library) -> Result<&'l KeywordTable> {
        library
            .keywords
            .table(&self.expander.directory)
            .ok_or_else(|| {
                let message = format!("the compiled library {} is damaged", library.name);
                Diagnostic::error(Span::default(), message).into()
            })
    }

    /// Evaluates the `meta` definitions and transformers of a library that may have effects, once.
    fn visit(&self, library: &Library) -> Result<()> {
        if library.visited.replace(true) {
            return Ok(());
        }
        for name in &library.visits {
            self.visit(&*self.find_library(name, Span::default())?)?;
        }
        let keywords = self.keywords(library)?.iter();
        for procedural in keywords.filter_map(|(_, meaning)| meaning.as_procedural()) {
            if !procedural.is_inert {
                procedural.transformer(self.host)?;
            }
        }
        Ok(())
    }
}

impl Procedural {
    pub fn transformer(&self, host: &dyn Host) -> Result<&Transformer> {
        if let Some(transformer) = self.transformer.get() {
            return Ok(transformer);
        }
        let transformer = host.evaluate_transformer(&self.code, &self.literals)?;
        Ok(self.transformer.get_or_init(|| transformer))
    }
}
