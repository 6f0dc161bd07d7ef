//! Records what importers may know of a library's exports: constants, aliases, how procedures
//! return, and the bodies of small ones.
//!
//! A body may use top-level variables that the library does not export, such as the type of a
//! record. They are exported as well, under names that no program can write. So are the strings and
//! lists that it quotes, since a copy would not be `eq?` to the original.
//!
//! Keep, "A Nanopass Framework for Commercial Compiler Development", section 4.4.

use rustc_hash::FxHashMap;
use schorl_abi::{Constant, Global, Inline, Inlining, InliningId, Place, Type};
use schorl_expand::{Names, Var};
use schorl_nanopass::{grow, pass};
use schorl_syntax::Symbol;

use super::inline::small_clauses;
use crate::Tables;
use crate::analysis::{Returns, Usage, returns};
use crate::known::{Imports, Knowledge, Known, Template};
use crate::languages::fixed::{self, Expr};

pub fn export_knowledge(
    mut expr: Expr,
    tables: &Tables,
    imports: Imports,
    known: &mut Vec<(Global, Known)>,
) -> Expr {
    let top = TopLevel::of(&expr);
    let Some((first, _)) = top.exports.first() else {
        return expr;
    };
    let returns = returns(&expr, imports);
    let mut exports = Exports {
        library: first.library.clone(),
        usage: Usage::of(&expr),
        globals: FxHashMap::default(),
        vars: Vec::new(),
        constants: Vec::new(),
    };
    for (global, value) in &top.exports {
        let knowledge = match value {
            Expr::Quote(form) if is_portable(&form.value) => {
                Knowledge::Constant(form.value.clone())
            }
            Expr::PrimitiveRef(form) => Knowledge::Primitive(form.primitive),
            Expr::GlobalRef(form) if !form.global.mutable => Knowledge::Alias(form.global.clone()),
            Expr::Ref(form) => match exports.globals.get(&form.var) {
                Some(first) => Knowledge::Alias(first.clone()),
                None => {
                    exports.add(form.var, (*global).clone());
                    continue;
                }
            },
            _ => continue,
        };
        known.push(((*global).clone(), Known(knowledge)));
    }

    let public = exports.vars.len();
    let mut next = 0;
    while let Some(&var) = exports.vars.get(next) {
        next += 1;
        let Some(lambda) = top.lambdas.get(&var) else {
            continue;
        };
        let knowledge = Knowledge::Procedure {
            returns: returns[var].unwrap_or(Returns::Anything),
            built_in: lambda
                .clauses
                .iter()
                .all(|clause| is_built_in(clause.body.place(), tables)),
            template: (next <= public)
                .then(|| template(lambda, tables, &mut exports))
                .flatten(),
        };
        known.push((exports.globals[&var].clone(), Known(knowledge)));
    }

    let nowhere = Place::default();
    let define = |var: &Var| {
        let value = fixed::Ref::make(nowhere, *var);
        fixed::GlobalDefine::make(nowhere, exports.globals[var].clone(), value)
    };
    let mut definitions: Vec<_> = exports.vars[public..].iter().map(define).collect();
    for (global, constant) in exports.constants {
        let value = fixed::Quote::make(nowhere, constant);
        definitions.push(fixed::GlobalDefine::make(nowhere, global, value));
    }
    let last = last_mut(&mut expr);
    let value = std::mem::replace(last, fixed::Quote::make(nowhere, Constant::UNSPECIFIED));
    *last = fixed::Seq::make(nowhere, definitions, value);
    expr
}

/// The chain of bindings and effects that a unit consists of.
#[derive(Default)]
struct TopLevel<'a> {
    lambdas: FxHashMap<Var, &'a fixed::Lambda>,
    exports: Vec<(&'a Global, &'a Expr)>,
}

impl<'a> TopLevel<'a> {
    fn of(mut expr: &'a Expr) -> TopLevel<'a> {
        let mut top = TopLevel::default();
        loop {
            expr = match expr {
                Expr::Let(form) => &form.body,
                Expr::Fix(form) => {
                    let lambdas = form.bindings.iter().map(|(var, lambda)| (*var, lambda));
                    top.lambdas.extend(lambdas);
                    &form.body
                }
                Expr::Seq(form) => {
                    for effect in &form.effects {
                        if let Expr::GlobalDefine(definition) = effect
                            && !definition.global.mutable
                        {
                            top.exports.push((&definition.global, &definition.value));
                        }
                    }
                    &form.value
                }
                _ => return top,
            }
        }
    }
}

/// The expression at the end of that chain, where all its variables are in scope.
fn last_mut(mut expr: &mut Expr) -> &mut Expr {
    loop {
        expr = match expr {
            Expr::Let(form) => &mut form.body,
            Expr::Fix(form) => &mut form.body,
            Expr::Seq(form) => &mut form.value,
            last => return last,
        }
    }
}

struct Exports {
    library: Symbol,
    usage: Usage,
    globals: FxHashMap<Var, Global>,
    vars: Vec<Var>,
    constants: Vec<(Global, Constant)>,
}

impl Exports {
    fn add(&mut self, var: Var, global: Global) {
        self.globals.insert(var, global);
        self.vars.push(var);
    }

    fn global(&mut self, var: Var, names: &Names) -> Global {
        if !self.globals.contains_key(&var) {
            let global = Global {
                library: self.library.clone(),
                name: Symbol::new(&format!("{} {}", names.name(var), var.index())),
                mutable: false,
            };
            self.add(var, global);
        }
        self.globals[&var].clone()
    }

    fn constant(&mut self, constant: Constant) -> Global {
        let global = Global {
            library: self.library.clone(),
            name: Symbol::new(&format!(" constant {}", self.constants.len())),
            mutable: false,
        };
        self.constants.push((global.clone(), constant));
        global
    }
}

/// A copy of a heap object in another unit would not be `eq?` to the original.
fn is_portable(constant: &Constant) -> bool {
    !matches!(constant, Constant::Object(_)) || constant.ty().within(Type::NUMBER)
}

fn is_built_in(mut place: Place, tables: &Tables) -> bool {
    while let Some(id) = place.inlined {
        place = tables.inlinings[id.index()].call;
    }
    !place.span.is_in_user_code()
}

fn template(lambda: &fixed::Lambda, tables: &Tables, exports: &mut Exports) -> Option<Template> {
    let mut detach = Detach {
        tables,
        exports,
        names: Names::default(),
        vars: FxHashMap::default(),
        template_names: Vec::new(),
        inlinings: Vec::new(),
        ids: FxHashMap::default(),
        portable: true,
        in_failure: false,
    };
    let mut lambda = small_clauses(lambda)?;
    let clauses = std::mem::take(&mut lambda.clauses).into_iter();
    lambda.clauses = clauses
        .map_while(|clause| Some(detach.clause(clause)).filter(|_| detach.portable))
        .collect();
    (!lambda.clauses.is_empty()).then_some(Template {
        lambda,
        names: detach.template_names,
        inlinings: detach.inlinings,
    })
}

/// Makes a lambda independent of its unit.
struct Detach<'a> {
    tables: &'a Tables,
    exports: &'a mut Exports,
    names: Names,
    vars: FxHashMap<Var, Var>,
    template_names: Vec<Symbol>,
    inlinings: Vec<Inlining>,
    ids: FxHashMap<InliningId, InliningId>,
    portable: bool,
    /// Within `$fail`, where the identity of a message does not matter.
    in_failure: bool,
}

#[pass(fixed -> fixed)]
impl Detach<'_> {
    /// Reached first by the binding of each variable.
    fn var(&mut self, var: Var) -> Var {
        *self.vars.entry(var).or_insert_with(|| {
            let name = self.tables.names.name(var);
            self.template_names.push(name.clone());
            self.names.fresh(name.clone())
        })
    }

    fn place(&mut self, place: Place) -> Place {
        let inlined = place.inlined.map(|id| grow(|| self.detach_inlining(id)));
        Place { inlined, ..place }
    }

    fn detach_inlining(&mut self, id: InliningId) -> InliningId {
        if let Some(&copy) = self.ids.get(&id) {
            return copy;
        }
        let mut inlining = self.tables.inlinings[id.index()].clone();
        inlining.call = self.place(inlining.call);
        let copy = InliningId::new(self.inlinings.len());
        self.inlinings.push(inlining);
        self.ids.insert(id, copy);
        copy
    }

    fn fix(&mut self, form: fixed::Fix) -> Expr {
        for (var, _) in &form.bindings {
            self.var(*var);
        }
        self.default_fix(form)
    }

    #[when(!self.vars.contains_key(&form.var))]
    fn top_level_ref(&mut self, form: fixed::Ref) -> Expr {
        if self.exports.usage.assigned[form.var] {
            self.portable = false;
            return form.into();
        }
        let global = self.exports.global(form.var, &self.tables.names);
        fixed::GlobalRef::make(self.place(form.place), global)
    }

    fn set(&mut self, form: fixed::Set) -> Expr {
        self.portable &= self.vars.contains_key(&form.var);
        self.default_set(form)
    }

    fn quote(&mut self, form: fixed::Quote) -> Expr {
        if self.in_failure || is_portable(&form.value) {
            return self.default_quote(form);
        }
        // Each such global takes time when its library is loaded, which start-up cannot spare.
        if is_built_in(form.place, self.tables) {
            self.portable = false;
            return form.into();
        }
        fixed::GlobalRef::make(self.place(form.place), self.exports.constant(form.value))
    }

    #[when(form.primitive == Inline::Fail.into())]
    fn failure(&mut self, form: fixed::PrimitiveCall) -> Expr {
        let outer = std::mem::replace(&mut self.in_failure, true);
        let call = self.default_primitive_call(form);
        self.in_failure = outer;
        call
    }
}
