//! The terminals of the core language, and how they print and parse.

use schorl_abi::{Constant, Global, Primitive};
use schorl_nanopass::{ParseError, Sexp, Terminal};
use schorl_syntax::{Datum, Source, Symbol, read_all};
use serde::{Deserialize, Serialize};

/// A variable: an index into the [`Names`] of its unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Var(u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn shifted(self, offset: u32) -> Var {
        Var(self.0 + offset)
    }
}

/// The names of the variables of one unit.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Names(Vec<Symbol>);

impl Names {
    pub fn fresh(&mut self, name: Symbol) -> Var {
        self.0.push(name);
        Var(self.0.len() as u32 - 1)
    }

    /// Adds the names of another unit, and returns by how much its variables are shifted.
    pub(crate) fn append(&mut self, other: Names) -> u32 {
        let offset = self.0.len() as u32;
        self.0.extend(other.0);
        offset
    }

    pub fn name(&self, var: Var) -> &Symbol {
        &self.0[var.index()]
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// The order in which a `Letrec` evaluates its bindings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Order {
    /// `letrec`
    Any,
    /// `letrec*` and bodies
    Sequential,
}

/// `name.index`
impl Terminal<Names> for Var {
    fn print(&self, names: &Names) -> Sexp {
        format!("{}.{}", names.name(*self), self.0).print(names)
    }

    fn parse(sexp: &Sexp, names: &mut Names) -> Result<Var, ParseError> {
        let text = String::parse(sexp, names)?;
        let parts = text.rsplit_once('.');
        let parts = parts.and_then(|(name, index)| Some((Symbol::new(name), index.parse().ok()?)));
        let (name, index) = parts.ok_or_else(|| ParseError::expected("a variable", sexp))?;
        let var = Var(index);
        if names.len() <= var.index() {
            names.0.resize(var.index() + 1, name.clone());
        }
        names.0[var.index()] = name;
        Ok(var)
    }
}

impl Terminal<Names> for Order {
    fn print(&self, _: &Names) -> Sexp {
        Sexp::atom(match self {
            Order::Any => "any",
            Order::Sequential => "sequential",
        })
    }

    fn parse(sexp: &Sexp, _: &mut Names) -> Result<Order, ParseError> {
        match sexp.as_atom() {
            Some("any") => Ok(Order::Any),
            Some("sequential") => Ok(Order::Sequential),
            _ => Err(ParseError::expected("any or sequential", sexp)),
        }
    }
}

impl Terminal<Names> for Symbol {
    fn print(&self, names: &Names) -> Sexp {
        self.to_string().print(names)
    }

    fn parse(sexp: &Sexp, names: &mut Names) -> Result<Symbol, ParseError> {
        Ok(Symbol::new(&String::parse(sexp, names)?))
    }
}

impl Terminal<Names> for Primitive {
    fn print(&self, _: &Names) -> Sexp {
        Sexp::atom(self.name())
    }

    fn parse(sexp: &Sexp, _: &mut Names) -> Result<Primitive, ParseError> {
        let primitive = sexp.as_atom().and_then(Primitive::named);
        primitive.ok_or_else(|| ParseError::expected("a primitive", sexp))
    }
}

/// `(name library)`, or `(name library mutable)`
impl Terminal<Names> for Global {
    fn print(&self, names: &Names) -> Sexp {
        let mutable = self.mutable.then(|| Sexp::atom("mutable"));
        let parts = [self.name.print(names), self.library.print(names)];
        Sexp::list(parts.into_iter().chain(mutable))
    }

    fn parse(sexp: &Sexp, names: &mut Names) -> Result<Global, ParseError> {
        let (name, library, mutable) = match sexp.as_list() {
            Some([name, library]) => (name, library, false),
            Some([name, library, flag]) if flag.as_atom() == Some("mutable") => {
                (name, library, true)
            }
            _ => return Err(ParseError::expected("(name library [mutable])", sexp)),
        };
        Ok(Global {
            library: Symbol::parse(library, names)?,
            name: Symbol::parse(name, names)?,
            mutable,
        })
    }
}

/// As `write` shows it.
impl Terminal<Names> for Constant {
    fn print(&self, _: &Names) -> Sexp {
        Sexp::atom(self.to_datum().to_string())
    }

    fn parse(sexp: &Sexp, _: &mut Names) -> Result<Constant, ParseError> {
        let text = sexp.to_string();
        let mut unreadable = [Datum::Unspecified, Datum::Eof].into_iter();
        let read = || match &read_all(&Source::new("", &*text), false).ok()?[..] {
            [form] => Some(form.to_datum()),
            _ => None,
        };
        let datum = unreadable.find(|x| x.to_string() == text).or_else(read);
        let datum = datum.ok_or_else(|| ParseError::expected("a datum", sexp))?;
        Ok(datum.into())
    }
}
