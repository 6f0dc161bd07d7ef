//! What the expander notes for `schorl check`, beside the code that it makes.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashSet;
use schorl_syntax::{Span, Symbol};

use crate::{Error, Expanded, LibraryName, Syntax, Var};

/// A macro that fails without end may also branch without end.
const MOST_RECOVERIES: usize = 200;

/// One library, program or top-level form.
pub struct Survey {
    pub kind: UnitKind,
    pub span: Span,
    /// Whether forms with errors were left out of the code.
    pub has_errors: bool,
    pub code: SurveyedCode,
    pub transformers: Vec<SurveyedCode>,
    pub imports: Vec<Import>,
    /// The identifiers that no macro has introduced, whether or not they were ever looked up.
    pub mentions: Vec<(Symbol, Span)>,
    /// The expanded forms that no macro has introduced.
    pub written: FxHashSet<Span>,
}

#[derive(Clone)]
pub enum UnitKind {
    Library(LibraryName),
    Program,
    /// With the `library` of its top-level variables.
    Form(Symbol),
}

pub struct SurveyedCode {
    pub expanded: Expanded,
    pub binders: Vec<Binder>,
}

/// The name of a variable, where the source binds it.
pub struct Binder {
    pub var: Var,
    pub span: Span,
    /// Of the binding form, unless a macro has introduced that.
    pub keyword: Option<Symbol>,
}

/// One import set of a library.
pub struct Import {
    pub library: LibraryName,
    pub span: Span,
    pub names: Vec<Symbol>,
    /// If it is an `only`, the names in that.
    pub listed: Vec<(Symbol, Span)>,
}

/// Collects surveys and errors. While the host has one, expansion goes on after most errors.
#[derive(Default)]
pub struct Surveyor {
    pub(crate) surveys: RefCell<Vec<Survey>>,
    errors: RefCell<Vec<Error>>,
    /// The names that forms with errors may have been meant to define.
    doubted: RefCell<Vec<Symbol>>,
    recoveries: Cell<usize>,
}

impl Surveyor {
    /// Keeps an error, unless it may follow from an earlier one.
    pub fn report(&self, error: Error) {
        if !self.is_echo(&error) {
            self.errors.borrow_mut().push(error);
        }
    }

    pub fn error_count(&self) -> usize {
        self.errors.borrow().len()
    }

    /// The surveys are in the order in which their expansions ended.
    pub fn finish(&self) -> (Vec<Survey>, Vec<Error>) {
        (self.surveys.take(), self.errors.take())
    }

    /// Whether there is any patience left for an error.
    pub(crate) fn may_recover(&self) -> bool {
        self.recoveries.replace(self.recoveries.get() + 1) < MOST_RECOVERIES
    }

    pub(crate) fn doubt(&self, definition: &Syntax) {
        let name = definition.elements().nth(1).and_then(Syntax::head);
        let mut doubted = self.doubted.borrow_mut();
        doubted.extend(name.map(|name| name.symbol.clone()));
    }

    /// A definition of `point` may also define `make-point`.
    fn is_echo(&self, error: &Error) -> bool {
        let Error::Syntax(error) = error else {
            return false;
        };
        let Some(name) = error.form.as_ref().and_then(Syntax::as_identifier) else {
            return false;
        };
        let is_like = |doubted: &Symbol| {
            let (name, doubted) = (name.symbol.as_str(), doubted.as_str());
            name == doubted || doubted.len() > 2 && name.contains(doubted)
        };
        self.doubted.borrow().iter().any(is_like)
    }
}
