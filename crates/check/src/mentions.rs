//! Sets the source of a unit beside its core code.
//!
//! A name may matter without leaving a reference: it may be exported, stand in a template, be the
//! literal of a macro, or be an operand that a macro drops. So each identifier in the source that is
//! neither the binding of a lexical variable nor a reference to one is taken for a use of its name.

use rustc_hash::{FxHashMap, FxHashSet};
use schorl_expand::{Names, Survey, core};
use schorl_nanopass::pass;
use schorl_syntax::{Span, Symbol};

pub struct Mentions<'a> {
    written: &'a FxHashSet<Span>,
    names: FxHashMap<Span, &'a Symbol>,
    /// The places of the identifiers that the core code does not explain.
    others: FxHashMap<&'a Symbol, Vec<Span>>,
}

impl<'a> Mentions<'a> {
    pub fn of(survey: &'a Survey) -> Mentions<'a> {
        let mut explained = FxHashSet::default();
        for code in survey.transformers.iter().chain([&survey.code]) {
            let names = &code.expanded.names;
            let binders = code.binders.iter();
            explained.extend(binders.map(|it| (names.name(it.var).clone(), it.span)));
            let found = &mut explained;
            References { names, found }.unit(&code.expanded.unit);
        }
        let mut others: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for mention in survey.mentions.iter().filter(|it| !explained.contains(it)) {
            others.entry(&mention.0).or_default().push(mention.1);
        }
        let names = survey.mentions.iter().map(|(name, span)| (*span, name));
        Mentions {
            written: &survey.written,
            names: names.collect(),
            others,
        }
    }

    /// Whether the form at `span` stands in the source as it is, and not in a macro's template.
    pub fn is_written(&self, span: Span) -> bool {
        self.written.contains(&span)
    }

    pub fn name_at(&self, span: Span) -> Option<&'a Symbol> {
        self.names.get(&span).copied().filter(|_| !span.is_none())
    }

    pub fn others(&self, name: &Symbol) -> impl Iterator<Item = Span> {
        self.others.get(name).into_iter().flatten().copied()
    }
}

pub fn encloses(outer: Span, inner: Span) -> bool {
    outer.source == inner.source && outer.start <= inner.start && inner.end <= outer.end
}

struct References<'a> {
    names: &'a Names,
    found: &'a mut FxHashSet<(Symbol, Span)>,
}

#[pass(core)]
impl References<'_> {
    fn ref_(&mut self, form: &core::Ref) {
        let name = self.names.name(form.var).clone();
        self.found.insert((name, form.place.span));
    }
}
