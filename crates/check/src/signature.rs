//! What is certain about a value, and about the calls of a procedure.

use std::rc::Rc;

use schorl_abi::{Effects, Inline, Primitive, Shape, Type};
use schorl_syntax::{Span, Symbol};

#[derive(Clone)]
pub struct Value {
    /// [`Type::NONE`] if the expression never returns.
    pub ty: Type,
    pub signature: Option<Rc<Signature>>,
}

pub struct Signature {
    pub name: Option<Symbol>,
    /// Where the user has defined it.
    pub span: Span,
    /// A call takes the first that fits.
    pub cases: Vec<Case>,
    pub primitive: Option<Primitive>,
}

pub struct Case {
    pub required: usize,
    pub takes_more: bool,
    /// The call fails unless its first arguments have these types.
    pub parameters: Vec<Type>,
    /// The same for each further argument.
    pub others: Type,
    pub result: Type,
}

impl From<Type> for Value {
    fn from(ty: Type) -> Value {
        let signature = None;
        Value { ty, signature }
    }
}

impl From<Signature> for Value {
    fn from(signature: Signature) -> Value {
        Value {
            ty: Type::PROCEDURE,
            signature: Some(Rc::new(signature)),
        }
    }
}

impl Value {
    pub fn is_reached(&self) -> bool {
        self.ty != Type::NONE
    }
}

impl Signature {
    pub fn of_primitive(primitive: Primitive) -> Signature {
        let row = primitive.row();
        let mut parameters = row.arguments.to_vec();
        let (required, others) = match row.shape {
            Shape::Fixed | Shape::Variadic => (parameters.len(), Type::ANY),
            Shape::Fold(_) => (0, parameters[0]),
            Shape::Inverse(_) | Shape::Chain => (1, parameters[0]),
        };
        if primitive == Inline::CheckInstance.into() {
            parameters[0] = Type::RECORD;
        }
        let case = Case {
            required,
            takes_more: row.shape != Shape::Fixed,
            parameters,
            others,
            result: row.result,
        };
        Signature {
            name: Some(Symbol::new(primitive.who())),
            span: Span::default(),
            cases: vec![case],
            primitive: Some(primitive),
        }
    }

    pub fn case(&self, count: usize) -> Option<&Case> {
        let fits = |case: &&Case| fits(case.required, case.takes_more, count);
        self.cases.iter().find(fits)
    }

    /// Whether a call comes back, unless it is an error.
    pub fn surely_returns(&self) -> bool {
        self.primitive.is_some_and(|primitive| {
            let row = primitive.row();
            !row.effects.any(Effects::CONTROL) && row.result != Type::NONE
        })
    }
}

impl Case {
    pub fn parameter(&self, index: usize) -> Type {
        self.parameters.get(index).copied().unwrap_or(self.others)
    }
}

pub fn fits(required: usize, takes_more: bool, count: usize) -> bool {
    count == required || takes_more && count > required
}
