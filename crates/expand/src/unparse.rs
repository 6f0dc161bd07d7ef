//! The core language as Scheme data again, for `expand`.

use rustc_hash::FxHashMap;
use schorl_abi::Global;
use schorl_nanopass::grow;
use schorl_syntax::{Datum, Span, Symbol};

use crate::core::{Clause, Expr};
use crate::error::Result;
use crate::expansion::Table;
use crate::meaning::{Meaning, UnitId};
use crate::{Expanded, Expander, Host, LibraryName, Names, Order, Var};

impl Expander {
    /// Local variables become gensyms, and the procedures of `(chezscheme)` `#2%name`.
    pub fn unparse(&self, host: &dyn Host, code: &Expanded) -> Result<Datum> {
        let table = Table::new(UnitId::new("inquiry", 0));
        let resolver = table.resolver(self, host);
        let library = LibraryName::new([Symbol::new("chezscheme")]);
        let mut built_in = FxHashMap::default();
        for (name, label) in &resolver.find_library(&library, Span::default())?.exports {
            let global = match resolver.meaning_of(*label)? {
                Meaning::Global(global) => global,
                Meaning::Primitive(primitive) => primitive.procedure(),
                _ => continue,
            };
            let shortest = built_in.entry(global).or_insert_with(|| name.clone());
            if name.as_str().len() < shortest.as_str().len() {
                *shortest = name.clone();
            }
        }
        let unparser = Unparser {
            names: &code.names,
            serial: self.serial(),
            built_in,
        };
        let unit = &code.unit;
        Ok(match unit.bindings.is_empty() {
            true => unparser.expr(&unit.body),
            false => unparser.binding_form("letrec*", &unit.bindings, &unit.body),
        })
    }
}

struct Unparser<'a> {
    names: &'a Names,
    /// Tells the variables of this unit from those of others.
    serial: u64,
    built_in: FxHashMap<Global, Symbol>,
}

fn form(
    keyword: &str,
    operands: impl IntoIterator<Item = Datum, IntoIter: DoubleEndedIterator>,
) -> Datum {
    Datum::cons(Datum::symbol(keyword), Datum::list(operands))
}

fn built_in(name: &str) -> Datum {
    form("$primitive", [Datum::from(2), Datum::symbol(name)])
}

impl Unparser<'_> {
    fn expr(&self, expr: &Expr) -> Datum {
        grow(|| match expr {
            Expr::Quote(x) => match x.value.to_datum() {
                Datum::Unspecified => Datum::list([built_in("void")]),
                plain @ (Datum::Boolean(_)
                | Datum::Number(_)
                | Datum::Char(_)
                | Datum::String(_)) => plain,
                datum => form("quote", [datum]),
            },
            Expr::Ref(x) => self.var(x.var),
            Expr::Set(x) => form("set!", [self.var(x.var), self.expr(&x.value)]),
            Expr::GlobalRef(x) => self.global(&x.global, x.global.name.clone()),
            Expr::GlobalSet(x) => form(
                "set!",
                [Datum::Symbol(x.global.name.clone()), self.expr(&x.value)],
            ),
            Expr::GlobalDefine(x) => form(
                "define",
                [Datum::Symbol(x.global.name.clone()), self.expr(&x.value)],
            ),
            Expr::PrimitiveRef(x) => {
                self.global(&x.primitive.procedure(), Symbol::new(x.primitive.name()))
            }
            Expr::If(x) => form("if", [&x.test, &x.then, &x.otherwise].map(|x| self.expr(x))),
            Expr::Seq(x) => form(
                "begin",
                x.effects.iter().chain([&x.value]).map(|x| self.expr(x)),
            ),
            Expr::Procedure(x) => match &x.lambda.clauses[..] {
                [clause] => Datum::cons(Datum::symbol("lambda"), self.clause(clause)),
                clauses => form("case-lambda", clauses.iter().map(|x| self.clause(x))),
            },
            Expr::Let(x) => self.binding_form("let", &x.bindings, &x.body),
            Expr::Letrec(x) if x.order == Order::Any => {
                self.binding_form("letrec", &x.bindings, &x.body)
            }
            Expr::Letrec(x) => self.binding_form("letrec*", &x.bindings, &x.body),
            Expr::Call(x) => Datum::list(
                [&x.procedure]
                    .into_iter()
                    .chain(&x.arguments)
                    .map(|x| self.expr(x)),
            ),
        })
    }

    fn var(&self, var: Var) -> Datum {
        let unique = format!("v{}-{}", self.serial, var.index());
        Datum::Symbol(Symbol::gensym(self.names.name(var).as_str(), &unique))
    }

    fn global(&self, global: &Global, name: Symbol) -> Datum {
        match self.built_in.get(global) {
            Some(name) => built_in(name.as_str()),
            None => Datum::Symbol(name),
        }
    }

    fn clause(&self, clause: &Clause) -> Datum {
        let rest = clause.rest.map_or(Datum::Null, |var| self.var(var));
        let formals = Datum::dotted(clause.parameters.iter().map(|&var| self.var(var)), rest);
        Datum::list([formals, self.expr(&clause.body)])
    }

    fn binding_form(&self, keyword: &str, bindings: &[(Var, Expr)], body: &Expr) -> Datum {
        let binding = |(var, value): &(Var, Expr)| Datum::list([self.var(*var), self.expr(value)]);
        form(
            keyword,
            [Datum::list(bindings.iter().map(binding)), self.expr(body)],
        )
    }
}
