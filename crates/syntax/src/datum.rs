//! Scheme data at compile time: what `quote` holds.

use std::any::Any;
use std::mem;
use std::ops::Deref;
use std::rc::Rc;

use crate::{Number, Symbol, grow};

/// An immutable Scheme datum.
///
/// Shared structure is a shared `Rc` (see [`Datum::shared_address`]), and serialization keeps
/// it. A cycle is a `Reference` inside the `Labelled` datum that it refers to.
#[derive(Clone, Default)]
pub enum Datum {
    #[default]
    Null,
    Boolean(bool),
    Number(Number),
    Char(char),
    Symbol(Symbol),
    String(Rc<str>),
    Bytevector(Rc<[u8]>),
    Pair(Rc<Pair>),
    Vector(Rc<Vector>),
    Box(Rc<Boxed>),
    Fxvector(Rc<[i64]>),
    Eof,
    /// What a broken weak pair holds: `#!bwp`.
    Bwp,
    Unspecified,
    Foreign(Foreign),
    Labelled(Rc<Labelled>),
    Reference(u32),
}

pub struct Pair {
    pub car: Datum,
    pub cdr: Datum,
}

pub struct Vector(Vec<Datum>);

pub struct Boxed(pub Datum);

/// A pair, vector or box that contains itself, as `Datum::Reference(label)`.
pub struct Labelled {
    pub label: u32,
    pub datum: Datum,
}

/// An object of a running program, quoted under `eval`. It cannot be serialized.
#[derive(Clone)]
pub struct Foreign(pub Rc<dyn Any>);

impl Datum {
    pub fn symbol(name: &str) -> Datum {
        Datum::Symbol(Symbol::new(name))
    }

    pub fn string(text: &str) -> Datum {
        Datum::String(text.into())
    }

    pub fn cons(car: Datum, cdr: Datum) -> Datum {
        Datum::Pair(Rc::new(Pair { car, cdr }))
    }

    pub fn list(items: impl IntoIterator<Item = Datum, IntoIter: DoubleEndedIterator>) -> Datum {
        Datum::dotted(items, Datum::Null)
    }

    /// The list of `items` that ends in `tail`.
    pub fn dotted(
        items: impl IntoIterator<Item = Datum, IntoIter: DoubleEndedIterator>,
        tail: Datum,
    ) -> Datum {
        items
            .into_iter()
            .rfold(tail, |cdr, car| Datum::cons(car, cdr))
    }

    pub fn vector(items: Vec<Datum>) -> Datum {
        Datum::Vector(Rc::new(Vector(items)))
    }

    pub fn boxed(content: Datum) -> Datum {
        Datum::Box(Rc::new(Boxed(content)))
    }

    pub fn as_symbol(&self) -> Option<&Symbol> {
        match self {
            Datum::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// The elements of a proper list.
    pub fn to_vec(&self) -> Option<Vec<&Datum>> {
        let mut items = Vec::new();
        let mut rest = self;
        while let Datum::Pair(pair) = rest {
            items.push(&pair.car);
            rest = &pair.cdr;
        }
        matches!(rest, Datum::Null).then_some(items)
    }

    /// A key for this object, if it has an identity and more than one owner. A traversal that
    /// remembers these keys keeps shared structure shared, and visits it once.
    pub fn shared_address(&self) -> Option<usize> {
        match self {
            Datum::String(rc) => shared_address(rc),
            Datum::Bytevector(rc) => shared_address(rc),
            Datum::Pair(rc) => shared_address(rc),
            Datum::Vector(rc) => shared_address(rc),
            Datum::Box(rc) => shared_address(rc),
            Datum::Fxvector(rc) => shared_address(rc),
            Datum::Labelled(rc) => shared_address(rc),
            _ => None,
        }
    }

    fn has_children(&self) -> bool {
        matches!(
            self,
            Datum::Pair(_) | Datum::Vector(_) | Datum::Box(_) | Datum::Labelled(_)
        )
    }
}

pub(crate) fn shared_address<T: ?Sized>(rc: &Rc<T>) -> Option<usize> {
    (Rc::strong_count(rc) > 1).then(|| Rc::as_ptr(rc).addr())
}

/// Equality is `equal?`, except that cyclic data must also be labelled alike.
impl PartialEq for Datum {
    fn eq(&self, other: &Self) -> bool {
        let (mut left, mut right) = (self, other);
        while let (Datum::Pair(a), Datum::Pair(b)) = (left, right) {
            if Rc::ptr_eq(a, b) {
                return true;
            }
            if grow(|| a.car != b.car) {
                return false;
            }
            (left, right) = (&a.cdr, &b.cdr);
        }
        match (left, right) {
            (Datum::Null, Datum::Null)
            | (Datum::Eof, Datum::Eof)
            | (Datum::Bwp, Datum::Bwp)
            | (Datum::Unspecified, Datum::Unspecified) => true,
            (Datum::Boolean(a), Datum::Boolean(b)) => a == b,
            (Datum::Number(a), Datum::Number(b)) => a == b,
            (Datum::Char(a), Datum::Char(b)) => a == b,
            (Datum::Symbol(a), Datum::Symbol(b)) => a == b,
            (Datum::String(a), Datum::String(b)) => a == b,
            (Datum::Bytevector(a), Datum::Bytevector(b)) => a == b,
            (Datum::Vector(a), Datum::Vector(b)) => grow(|| a.0 == b.0),
            (Datum::Box(a), Datum::Box(b)) => grow(|| a.0 == b.0),
            (Datum::Fxvector(a), Datum::Fxvector(b)) => a == b,
            (Datum::Foreign(a), Datum::Foreign(b)) => Rc::ptr_eq(&a.0, &b.0),
            (Datum::Labelled(a), Datum::Labelled(b)) => {
                a.label == b.label && grow(|| a.datum == b.datum)
            }
            (Datum::Reference(a), Datum::Reference(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Datum {}

impl From<i64> for Datum {
    fn from(value: i64) -> Self {
        Datum::Number(value.into())
    }
}

impl From<f64> for Datum {
    fn from(value: f64) -> Self {
        Datum::Number(value.into())
    }
}

impl Drop for Pair {
    fn drop(&mut self) {
        if self.car.has_children() {
            grow(|| self.car = Datum::Null);
        }
        let mut rest = mem::take(&mut self.cdr);
        while let Datum::Pair(pair) = rest {
            let Some(mut pair) = Rc::into_inner(pair) else {
                return;
            };
            rest = mem::take(&mut pair.cdr);
        }
    }
}

impl Drop for Vector {
    fn drop(&mut self) {
        grow(|| self.0.clear());
    }
}

impl Drop for Boxed {
    fn drop(&mut self) {
        grow(|| self.0 = Datum::Null);
    }
}

impl Drop for Labelled {
    fn drop(&mut self) {
        grow(|| self.datum = Datum::Null);
    }
}

impl Deref for Vector {
    type Target = [Datum];

    fn deref(&self) -> &[Datum] {
        &self.0
    }
}
