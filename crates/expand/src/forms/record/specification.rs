//! What a `define-record-type` form of either report says.

use rustc_hash::{FxHashMap, FxHashSet};
use schorl_syntax::{Datum, Symbol};

use crate::error::{Error, Result};
use crate::expansion::identifier;
use crate::keywords::Keyword;
use crate::syntax::Scope;
use crate::{Identifier, Syntax};

/// Every `Syntax` that names something is an identifier.
pub(super) struct Specification {
    pub name: Syntax,
    /// What `record-type-name` returns.
    pub type_name: Symbol,
    pub constructor: Syntax,
    /// For R7RS, the index of the field that each argument of the constructor initializes.
    pub initialized: Option<Vec<usize>>,
    pub predicate: Syntax,
    pub fields: Vec<Field>,
    pub parent: Option<Parent>,
    pub protocol: Option<Syntax>,
    pub sealed: bool,
    pub opaque: bool,
    pub identity: Identity,
}

pub(super) struct Field {
    pub name: Identifier,
    pub accessor: Syntax,
    pub mutator: Option<Syntax>,
}

pub(super) enum Parent {
    Named(Syntax),
    /// The expressions of a `parent-rtd` clause.
    Computed {
        rtd: Syntax,
        rcd: Syntax,
    },
}

pub(super) enum Identity {
    Generative,
    /// Nongenerative, with a uid that the expander is to choose.
    Anonymous,
    Uid(Symbol),
}

impl Specification {
    fn new(name: &Syntax, type_name: Symbol, constructor: Syntax, predicate: Syntax) -> Self {
        Specification {
            name: name.clone(),
            type_name,
            constructor,
            initialized: None,
            predicate,
            fields: Vec::new(),
            parent: None,
            protocol: None,
            sealed: false,
            opaque: false,
            identity: Identity::Generative,
        }
    }

    pub fn r6rs(form: &Syntax, scope: &Scope) -> Result<Self> {
        let items = form.items().unwrap_or_default();
        let [_, names, clauses @ ..] = &items[..] else {
            return Err(Error::usage(form, "(define-record-type name clause ...)"));
        };
        let (name, constructor, predicate) = match names.items().as_deref() {
            None if names.as_identifier().is_some() => {
                (*names, derived(names, "make-", ""), derived(names, "", "?"))
            }
            Some(&[name, constructor, predicate]) => (name, constructor.clone(), predicate.clone()),
            _ => {
                let what = "a name or (name constructor predicate)";
                return Err(Error::expected(form, names, what));
            }
        };
        let type_name = identifier(form, name)?.symbol.clone();
        let mut specification = Self::new(name, type_name, constructor, predicate);
        let mut seen = Vec::new();
        for clause in clauses {
            let keyword = specification.add_clause(form, clause, scope)?;
            if seen.contains(&keyword) {
                let message = format!("there is already a {} clause", keyword.name());
                return Err(Error::within(form, clause, message));
            }
            seen.push(keyword);
        }
        specification.check_names(form)
    }

    /// Returns the kind of the clause. Both kinds that give a parent count as one.
    fn add_clause(&mut self, form: &Syntax, clause: &Syntax, scope: &Scope) -> Result<Keyword> {
        let items = clause.items().unwrap_or_default();
        let keyword = items.first().and_then(|head| Keyword::of(head, scope));
        let expected = |what: &str| Err(Error::expected(form, clause, what));
        let flag =
            |operands: &[&Syntax]| match (operands, operands.first().and_then(|x| x.as_atom())) {
                ([_], Some(Datum::Boolean(flag))) => Ok(*flag),
                _ => Err(Error::expected(form, clause, "a clause with #t or #f")),
            };
        let (Some(keyword), [_, operands @ ..]) = (keyword, &items[..]) else {
            return expected(CLAUSES);
        };
        match (keyword, operands) {
            (Keyword::Fields, fields) => {
                for field in fields {
                    self.fields
                        .push(r6rs_field(form, &self.name, field, scope)?);
                }
            }
            (Keyword::Parent, &[name]) => self.parent = Some(Parent::Named(name.clone())),
            (Keyword::Parent, _) => return expected("(parent name)"),
            (Keyword::ParentRtd, &[rtd, rcd]) => {
                let (rtd, rcd) = (rtd.clone(), rcd.clone());
                self.parent = Some(Parent::Computed { rtd, rcd });
                return Ok(Keyword::Parent);
            }
            (Keyword::ParentRtd, _) => return expected("(parent-rtd type constructor)"),
            (Keyword::Protocol, &[protocol]) => self.protocol = Some(protocol.clone()),
            (Keyword::Protocol, _) => return expected("(protocol expression)"),
            (Keyword::Sealed, _) => self.sealed = flag(operands)?,
            (Keyword::Opaque, _) => self.opaque = flag(operands)?,
            (Keyword::Nongenerative, []) => self.identity = Identity::Anonymous,
            (Keyword::Nongenerative, [uid]) if uid.as_atom() == Some(&Datum::Boolean(false)) => {}
            (Keyword::Nongenerative, [uid]) => {
                self.identity = Identity::Uid(identifier(form, uid)?.symbol.clone());
            }
            (Keyword::Nongenerative, _) => return expected("(nongenerative uid)"),
            _ => return expected(CLAUSES),
        }
        Ok(keyword)
    }

    pub fn r7rs(form: &Syntax) -> Result<Self> {
        let items = form.items().unwrap_or_default();
        let &[_, name, constructor, predicate, ref fields @ ..] = &items[..] else {
            let usage = "(define-record-type name (constructor field ...) predicate \
                         (field accessor modifier) ...)";
            return Err(Error::usage(form, usage));
        };
        let signature = constructor.items().unwrap_or_default();
        let &[constructor, ref arguments @ ..] = &signature[..] else {
            let what = "(constructor field ...)";
            return Err(Error::expected(form, constructor, what));
        };
        let type_name = without_brackets(&identifier(form, name)?.symbol);
        let mut specification = Self::new(name, type_name, constructor.clone(), predicate.clone());

        let mut uninitialized = FxHashMap::default();
        for (index, field) in fields.iter().enumerate() {
            let parsed = r7rs_field(form, field)?;
            if uninitialized.insert(parsed.name.name(), index).is_some() {
                let message = format!("there is already a field {}", parsed.name.symbol);
                return Err(Error::within(form, field, message));
            }
            specification.fields.push(parsed);
        }
        let index = |argument: &&Syntax| {
            let index = uninitialized.remove(&identifier(form, argument)?.name());
            index.ok_or_else(|| Error::expected(form, argument, "the name of a field, just once"))
        };
        specification.initialized = Some(arguments.iter().map(index).collect::<Result<_>>()?);
        specification.check_names(form)
    }

    fn check_names(self, form: &Syntax) -> Result<Self> {
        let of_fields = (self.fields.iter())
            .flat_map(|field| std::iter::once(&field.accessor).chain(&field.mutator));
        let mut seen = FxHashSet::default();
        for name in [&self.name, &self.constructor, &self.predicate]
            .into_iter()
            .chain(of_fields)
        {
            if !seen.insert(identifier(form, name)?.name()) {
                let message = format!("{name} would be defined twice");
                return Err(Error::within(form, name, message));
            }
        }
        Ok(self)
    }
}

const CLAUSES: &str =
    "a fields, parent, protocol, sealed, opaque, nongenerative or parent-rtd clause";

/// A name that is made from that of the record type, as if it had been written in the same place.
fn derived(record: &Syntax, prefix: &str, suffix: &str) -> Syntax {
    let identifier = Identifier {
        symbol: Symbol::new(&format!("{prefix}{}{suffix}", record.word().unwrap_or(""))),
        wrap: record.as_identifier().and_then(|name| name.wrap.clone()),
    };
    Syntax::identifier(record.span(), identifier)
}

fn r6rs_field(form: &Syntax, record: &Syntax, field: &Syntax, scope: &Scope) -> Result<Field> {
    let items = field.items().unwrap_or_default();
    let keyword = items.first().and_then(|head| Keyword::of(head, scope));
    let default = |name: &Syntax, suffix: &str| {
        let suffix = format!("-{}{suffix}", name.word().unwrap_or(""));
        derived(record, "", &suffix)
    };
    let (name, accessor, mutator) = match (keyword, &items[..]) {
        _ if field.as_identifier().is_some() => (field, default(field, ""), None),
        (Some(Keyword::Immutable), &[_, name]) => (name, default(name, ""), None),
        (Some(Keyword::Immutable), &[_, name, accessor]) => (name, accessor.clone(), None),
        (Some(Keyword::Mutable), &[_, name]) => {
            (name, default(name, ""), Some(default(name, "-set!")))
        }
        (Some(Keyword::Mutable), &[_, name, accessor, mutator]) => {
            (name, accessor.clone(), Some(mutator.clone()))
        }
        _ => {
            let note = "a field is name, (immutable name), (mutable name), \
                        (immutable name accessor) or (mutable name accessor mutator)";
            return Err(Error::expected(form, field, "a field").with_note(note));
        }
    };
    Ok(Field {
        name: identifier(form, name)?.clone(),
        accessor,
        mutator,
    })
}

fn r7rs_field(form: &Syntax, field: &Syntax) -> Result<Field> {
    let (name, accessor, mutator) = match field.items().as_deref() {
        Some(&[name, accessor]) => (name, accessor, None),
        Some(&[name, accessor, mutator]) => (name, accessor, Some(mutator.clone())),
        _ => {
            let what = "(field accessor) or (field accessor modifier)";
            return Err(Error::expected(form, field, what));
        }
    };
    Ok(Field {
        name: identifier(form, name)?.clone(),
        accessor: accessor.clone(),
        mutator,
    })
}

/// R7RS programs by convention call the type of points `<point>`.
fn without_brackets(name: &Symbol) -> Symbol {
    let inside = (name.as_str().strip_prefix('<')).and_then(|rest| rest.strip_suffix('>'));
    (inside.filter(|inside| !inside.is_empty())).map_or_else(|| name.clone(), Symbol::new)
}
