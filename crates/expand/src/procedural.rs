//! Syntax as procedural transformers see it.
//!
//! A transformer takes forms apart and puts them together far from any scope, so each piece is
//! [`Closed`]: it knows whether it came in with a macro use or from a template. That takes the
//! place of the anti-mark, and lets the pieces of the input come out again untouched.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use schorl_syntax::Span;

use crate::expansion::Table;
use crate::meaning::Label;
use crate::syntax::{Marker, Marks, Scope};
use crate::{Identifier, Syntax};

/// One use of a procedural macro.
pub struct Call {
    form: Syntax,
    scope: Scope,
    /// The depth of the outermost rib that may get bindings from the result.
    floor: u32,
    marker: RefCell<Marker>,
    /// For a transformer that asks what a name stands for.
    pub(crate) table: Weak<Table>,
}

/// A form with what is needed to find the bindings of its identifiers.
#[derive(Clone)]
pub struct Closed {
    pub syntax: Syntax,
    context: Context,
}

#[derive(Clone)]
enum Context {
    Input(Rc<Call>),
    Template(Scope),
}

impl Call {
    pub(crate) fn new(
        form: &Syntax,
        scope: &Scope,
        floor: u32,
        marker: Marker,
        table: &Rc<Table>,
    ) -> Rc<Call> {
        Rc::new(Call {
            form: form.clone(),
            scope: scope.clone(),
            floor,
            marker: RefCell::new(marker),
            table: Rc::downgrade(table),
        })
    }

    pub fn form(&self) -> &Syntax {
        &self.form
    }

    /// The argument of the transformer.
    pub fn input(self: &Rc<Call>) -> Closed {
        Closed {
            syntax: self.form.clone(),
            context: Context::Input(self.clone()),
        }
    }

    /// A piece of the transformer's result, as a part of the form that replaces the macro use.
    pub fn output(&self, piece: &Closed) -> Syntax {
        match &piece.context {
            Context::Template(scope) => self.marker.borrow_mut().apply(&piece.syntax, scope),
            Context::Input(call) if call.scope == self.scope => piece.syntax.clone(),
            // The transformer kept this from the input of an earlier use, in another scope.
            Context::Input(call) => {
                Marker::unmarked(self.floor, self.form.span()).apply(&piece.syntax, &call.scope)
            }
        }
    }
}

impl Closed {
    pub(crate) fn template(syntax: Syntax, scope: Scope) -> Closed {
        let context = Context::Template(scope);
        Closed { syntax, context }
    }

    pub(crate) fn scope(&self) -> &Scope {
        match &self.context {
            Context::Input(call) => &call.scope,
            Context::Template(scope) => scope,
        }
    }

    /// Whether it came in with a macro use, and not from a template.
    pub fn is_input(&self) -> bool {
        matches!(self.context, Context::Input(_))
    }

    /// Another form in the same context: a part of this one, or one that it has adopted.
    pub fn sibling(&self, syntax: Syntax) -> Closed {
        let context = self.context.clone();
        Closed { syntax, context }
    }

    /// A number that two identifiers of one spelling share if they are `bound-identifier=?`.
    pub fn marks(&self) -> u64 {
        let identifier = self.syntax.as_identifier();
        let marks = identifier.map_or(Marks::default(), Identifier::marks);
        match self.context {
            Context::Input(_) => marks.with(0).0,
            Context::Template(_) => marks.0,
        }
    }

    /// A number that stands for the binding of an identifier, if it has one.
    pub fn binding(&self) -> Option<u64> {
        self.label().map(Label::digest)
    }

    pub(crate) fn label(&self) -> Option<Label> {
        self.syntax.as_identifier()?.label(self.scope())
    }

    /// The form as a part of an argument of `eval`, whose environment does not capture it.
    pub fn for_eval(&self) -> Syntax {
        Marker::unmarked(1, Span::default()).apply(&self.syntax, self.scope())
    }
}
