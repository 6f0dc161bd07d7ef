//! The terminals that the languages after `core` add.

use std::fmt;

use schorl_expand::Names;
use schorl_nanopass::{ParseError, Sexp, Terminal};
use schorl_syntax::Symbol;
use serde::{Deserialize, Serialize};

/// Names the code of a lambda, a clause or a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Label(pub(crate) u32);

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "L{}", self.0)
    }
}

impl Terminal<Names> for Label {
    fn print(&self, _: &Names) -> Sexp {
        Sexp::atom(self.to_string())
    }

    fn parse(sexp: &Sexp, _: &mut Names) -> Result<Label, ParseError> {
        let number = sexp.as_atom().and_then(|text| text.strip_prefix('L'));
        let label = number.and_then(|digits| digits.parse().ok()).map(Label);
        label.ok_or_else(|| ParseError::new("expected a label"))
    }
}

/// Why control goes no further.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reason {
    /// The `letrec` variable of this name is used too early, which raises a condition.
    Uninitialized(Symbol),
    /// The call before never returns.
    Unreachable,
}

impl Terminal<Names> for Reason {
    fn print(&self, _: &Names) -> Sexp {
        match self {
            Reason::Uninitialized(name) => Sexp::atom(format!("uninitialized:{name}")),
            Reason::Unreachable => Sexp::atom("unreachable"),
        }
    }

    fn parse(sexp: &Sexp, _: &mut Names) -> Result<Reason, ParseError> {
        let text = sexp.as_atom().unwrap_or_default();
        match text.strip_prefix("uninitialized:") {
            Some(name) => Ok(Reason::Uninitialized(Symbol::new(name))),
            None if text == "unreachable" => Ok(Reason::Unreachable),
            None => Err(ParseError::new("expected a reason to stop")),
        }
    }
}

/// The object that holds the free variables of one or more lambdas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Layout {
    /// The lambda that it is made for; others may share it.
    pub owner: Label,
    pub representation: Representation,
    pub size: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Representation {
    /// A procedure, with its owner's code.
    Closure,
    Pair,
    Vector,
}

impl Representation {
    const ALL: [Representation; 3] = [Self::Closure, Self::Pair, Self::Vector];

    fn name(self) -> &'static str {
        match self {
            Representation::Closure => "closure",
            Representation::Pair => "pair",
            Representation::Vector => "vector",
        }
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let representation = self.representation.name();
        write!(f, "{}:{representation}:{}", self.owner, self.size)
    }
}

impl Terminal<Names> for Layout {
    fn print(&self, _: &Names) -> Sexp {
        Sexp::atom(self.to_string())
    }

    fn parse(sexp: &Sexp, names: &mut Names) -> Result<Layout, ParseError> {
        let error = || ParseError::new("expected a layout");
        let parts: Vec<&str> = sexp.as_atom().unwrap_or_default().split(':').collect();
        let [owner, name, size] = parts[..] else {
            return Err(error());
        };
        let representation = Representation::ALL.into_iter().find(|r| r.name() == name);
        Ok(Layout {
            owner: Label::parse(&Sexp::atom(owner), names)?,
            representation: representation.ok_or_else(error)?,
            size: size.parse().map_err(|_| error())?,
        })
    }
}
