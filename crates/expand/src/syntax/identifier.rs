//! Identifiers, their marks, and how they find their bindings.

use std::iter;
use std::rc::Rc;

use schorl_nanopass::grow;
use schorl_syntax::{Span, Symbol};
use serde::{Deserialize, Serialize};

use super::{Entry, Name, Scope, Syntax};
use crate::meaning::Label;

#[derive(Clone)]
pub struct Identifier {
    pub symbol: Symbol,
    pub(crate) wrap: Option<Rc<Wrap>>,
}

/// A sequence of marks, as a 64-bit digest. It compares in one step however long the sequence is,
/// and means the same in every process.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Marks(pub u64);

impl Marks {
    /// The sequence with `mark` added. The mixing is the finalizer of SplitMix64.
    pub fn with(self, mark: u64) -> Marks {
        let mut bits = (self.0 ^ 0x9e37_79b9_7f4a_7c15).wrapping_mul(0xd6e8_feb8_6659_fd93) ^ mark;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        Marks(bits ^ (bits >> 31))
    }
}

/// One macro step in the history of an identifier.
pub(crate) struct Wrap {
    /// The mark of this step and those of `inner`.
    pub marks: Marks,
    /// Ribs less deep than this do not bind the identifier. It is zero unless the step added no
    /// mark to keep them from doing so.
    pub floor: u32,
    /// The ribs around the identifier before this step.
    pub scope: Scope,
    pub inner: Option<Rc<Wrap>>,
    pub origin: Option<Origin>,
}

/// The macro use, as the user wrote it, that an identifier comes from.
#[derive(Clone)]
pub(crate) struct Origin {
    pub keyword: Symbol,
    pub span: Span,
}

impl Drop for Wrap {
    fn drop(&mut self) {
        if self.inner.is_some() {
            grow(|| self.inner = None);
        }
    }
}

pub(crate) enum Resolution<'a> {
    Bound(Entry),
    /// With the scope in which the identifier was first written.
    Free(&'a Scope),
    Hidden,
}

fn marks(wrap: &Option<Rc<Wrap>>) -> Marks {
    wrap.as_ref().map_or(Marks::default(), |wrap| wrap.marks)
}

impl Identifier {
    pub(crate) fn marks(&self) -> Marks {
        marks(&self.wrap)
    }

    /// What a binding of this identifier binds. Equal names are `bound-identifier=?`.
    pub(crate) fn name(&self) -> Name {
        Name {
            symbol: self.symbol.clone(),
            marks: self.marks(),
        }
    }

    pub(crate) fn origin(&self) -> Option<&Origin> {
        self.wrap.as_ref()?.origin.as_ref()
    }

    /// Looks in `scope` for a binding with all the marks, then undoes one macro step after another.
    pub(crate) fn resolve<'a>(&'a self, mut scope: &'a Scope) -> Resolution<'a> {
        let mut name = self.name();
        let mut wrap = &self.wrap;
        loop {
            let floor = wrap.as_ref().map_or(0, |wrap| wrap.floor);
            match (scope.lookup(&name), wrap) {
                (Some((depth, entry)), _) if depth >= floor => {
                    return match entry.label {
                        Label::HIDDEN => Resolution::Hidden,
                        _ => Resolution::Bound(entry),
                    };
                }
                (_, None) => return Resolution::Free(scope),
                (_, Some(step)) => (scope, wrap) = (&step.scope, &step.inner),
            }
            name.marks = marks(wrap);
        }
    }

    pub(crate) fn label(&self, scope: &Scope) -> Option<Label> {
        match self.resolve(scope) {
            Resolution::Bound(entry) => Some(entry.label),
            Resolution::Free(_) | Resolution::Hidden => None,
        }
    }

    /// `scope`, and that of each macro that had a part in making this identifier.
    pub(crate) fn scopes<'a>(&'a self, scope: &'a Scope) -> impl Iterator<Item = &'a Scope> {
        let wraps = iter::successors(self.wrap.as_ref(), |wrap| wrap.inner.as_ref());
        iter::once(scope).chain(wraps.map(|wrap| &wrap.scope))
    }

    /// `free-identifier=?`
    pub(crate) fn means_same(&self, scope: &Scope, other: &Identifier, others: &Scope) -> bool {
        let label = self.label(scope);
        label == other.label(others) && (label.is_some() || self.symbol == other.symbol)
    }

    /// `datum->syntax`: `form`, as if it had been written where this identifier was.
    pub fn adopt(&self, form: &Syntax) -> Syntax {
        match self.wrap {
            None => form.clone(),
            Some(_) => form.rewrap(&|span| span, &mut |_| self.wrap.clone()),
        }
    }
}

/// Applies one macro step to the forms that the macro introduces.
pub(crate) struct Marker {
    mark: Option<u64>,
    floor: u32,
    /// The place of the macro use, for forms that have none that the user would know.
    span: Span,
    origin: Option<Origin>,
    /// Neighbouring identifiers nearly always have the same wrap, and so can share the new one.
    last: Option<Rc<Wrap>>,
}

impl Marker {
    /// For the macro use `form`, in which `keyword` names the macro.
    pub fn new(mark: u64, keyword: &Identifier, form: &Syntax) -> Marker {
        let origin = keyword.origin().cloned().unwrap_or_else(|| Origin {
            keyword: keyword.symbol.clone(),
            span: form.span(),
        });
        Marker {
            mark: Some(mark),
            origin: Some(origin),
            ..Marker::unmarked(0, form.span())
        }
    }

    /// For identifiers that no macro use accounts for.
    pub fn anonymous(mark: u64) -> Marker {
        Marker {
            mark: Some(mark),
            ..Marker::unmarked(0, Span::default())
        }
    }

    /// For forms that keep their marks, and see only those ribs of their new place that are at
    /// least as deep as `floor`.
    pub fn unmarked(floor: u32, span: Span) -> Marker {
        Marker {
            mark: None,
            floor,
            span,
            origin: None,
            last: None,
        }
    }

    pub fn place(&self, span: Span) -> Span {
        visible(span, self.span)
    }

    /// Marks `form`, which was written in `scope`.
    pub fn apply(&mut self, form: &Syntax, scope: &Scope) -> Syntax {
        let fallback = self.span;
        form.rewrap(&|span| visible(span, fallback), &mut |inner| {
            Some(self.wrap(inner, scope))
        })
    }

    fn wrap(&mut self, inner: &Option<Rc<Wrap>>, scope: &Scope) -> Rc<Wrap> {
        let address = |wrap: &Option<Rc<Wrap>>| wrap.as_ref().map(Rc::as_ptr);
        if let Some(last) = &self.last
            && last.scope == *scope
            && address(&last.inner) == address(inner)
        {
            return last.clone();
        }
        let before = marks(inner);
        let wrap = Rc::new(Wrap {
            marks: self.mark.map_or(before, |mark| before.with(mark)),
            floor: self.floor,
            scope: scope.clone(),
            inner: inner.clone(),
            origin: self.origin.clone(),
        });
        self.last.insert(wrap).clone()
    }
}

fn visible(span: Span, fallback: Span) -> Span {
    if span.is_in_user_code() {
        span
    } else {
        fallback
    }
}
