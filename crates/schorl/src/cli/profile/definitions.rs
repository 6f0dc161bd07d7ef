//! Finds where a procedure is defined, from its name and some place in its code.
//!
//! Compiled code keeps the places of expressions, but not those of lambdas. The source tells which
//! `loop` is meant, so that a procedure and its inlined copies are counted as one.

use rustc_hash::{FxHashMap, FxHashSet};
use schorl_syntax::{Form, Reader, Shape, Sources, Span, Symbol};

pub struct Definitions {
    /// The forms that bind each name to a procedure. Those of no name are all lambda expressions.
    forms: FxHashMap<Option<Symbol>, Vec<Span>>,
    standard: Vec<(Span, Symbol)>,
}

impl Definitions {
    /// Reads the files that `spans` are in.
    pub fn new(
        sources: &Sources,
        spans: impl Iterator<Item = Span>,
        standard: Vec<(Span, Symbol)>,
    ) -> Definitions {
        let files: FxHashSet<_> = spans.map(|span| span.source).collect();
        let mut definitions = Definitions {
            forms: FxHashMap::default(),
            standard,
        };
        for source in files.into_iter().filter_map(|id| sources.get(id)) {
            let mut reader = Reader::new(source, false);
            while let Ok(Some(form)) = reader.read() {
                definitions.add(&form);
            }
        }
        definitions
    }

    fn add(&mut self, form: &Form) {
        let mut pending = vec![form];
        while let Some(form) = pending.pop() {
            let Shape::List(list) = &form.shape else {
                continue;
            };
            pending.extend(&list.items);
            let name = bound_name(&list.items);
            if name.is_some() || is_lambda(form) {
                self.forms.entry(name.cloned()).or_default().push(form.span);
            }
        }
    }

    /// The innermost definition around `anchor`. If the anchor is in the template of a macro, or
    /// is no place at all, the name decides as long as it has only one definition.
    pub fn find(&self, name: &Option<Symbol>, anchor: Span) -> Option<Span> {
        let forms = self.forms.get(name)?;
        match (
            forms
                .iter()
                .filter(|form| encloses(**form, anchor))
                .max_by_key(|it| it.start),
            &forms[..],
        ) {
            (None, [only]) if name.is_some() => Some(*only),
            (innermost, _) => innermost.copied(),
        }
    }

    /// An instruction with no place is the standard library's if only that defines its procedure.
    pub fn is_standard(&self, name: &Option<Symbol>, anchor: Span) -> bool {
        let is_named = |(_, other): &(Span, Symbol)| name.as_ref() == Some(other);
        match anchor.is_none() {
            true => !self.forms.contains_key(name) && self.standard.iter().any(is_named),
            false => anchor.source.is_built_in(),
        }
    }

    /// What to call a procedure of the standard library. Its many loops take the names of the
    /// definitions that they are in.
    pub fn standard_name<'a>(&'a self, name: &'a str, anchor: Span) -> &'a str {
        let around = self.standard.iter().find(|it| encloses(it.0, anchor));
        match around {
            Some((_, outer)) if name == "loop" => outer.as_str(),
            _ => name,
        }
    }
}

fn encloses(form: Span, anchor: Span) -> bool {
    form.source == anchor.source && (form.start..form.end).contains(&anchor.start)
}

fn is_lambda(form: &Form) -> bool {
    matches!(form.keyword(), Some("lambda" | "case-lambda"))
}

/// The name in `(define (name ...) ...)`, `(define name ...)`, `(let name ...)` or
/// `(name (lambda ...))`. The procedure of a `do` is called that.
fn bound_name(items: &[Form]) -> Option<&Symbol> {
    let [first, second, rest @ ..] = items else {
        return None;
    };
    let keyword = first.as_symbol()?;
    match &second.shape {
        _ if keyword.as_str() == "do" => Some(keyword),
        _ if rest.is_empty() => is_lambda(second).then_some(keyword),
        Shape::List(head) if keyword.as_str().starts_with("define") => head.items[0].as_symbol(),
        _ if keyword.as_str().starts_with("define") || keyword.as_str() == "let" => {
            second.as_symbol()
        }
        _ => None,
    }
}
