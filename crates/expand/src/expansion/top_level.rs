//! Programs, environments, and the forms of scripts, the REPL and `eval`.

use std::mem;
use std::rc::Rc;

use schorl_abi::Place;
use schorl_syntax::{Datum, Diagnostic, Span, Symbol};

use super::body::{Body, BodyKind, ExpandedBody, Item};
use super::imports::Clashes;
use super::{Dialect, Expansion, expand_group, expand_library, modules};
use crate::core::{self, Expr};
use crate::environment::Bindings;
use crate::error::{Error, Result};
use crate::keywords::Keyword;
use crate::library::store_literals;
use crate::meaning::{Label, Meaning, UnitId};
use crate::syntax::Scope;
use crate::{
    Environment, Expanded, ExpandedProgram, Expander, Host, Mutability, Syntax, UnitKind, build,
    fuse,
};

pub(super) fn is_library(form: &Syntax) -> bool {
    matches!(form.first_word(), Some("library" | "define-library"))
}

pub fn program(expander: &Expander, host: &dyn Host, forms: &[Syntax]) -> Result<ExpandedProgram> {
    match forms {
        [form] if form.first_word() == Some("library-group") => {
            return Ok(
                expand_group(expander, host, form)?.unwrap_or_else(|| ExpandedProgram {
                    code: fuse(Vec::new(), &|_| false),
                    imports: Vec::new(),
                }),
            );
        }
        [form] if form.first_word() == Some("top-level-program") => {
            return wrapped_program(expander, host, form);
        }
        _ => {}
    }
    let (libraries, forms) = forms.split_at(forms.iter().take_while(|x| is_library(x)).count());
    for library in libraries {
        host.define_library(expand_library(expander, host, library)?)?;
    }
    let is_import = |form: &&Syntax| form.first_word() == Some("import");
    let (imports, rest) = forms.split_at(forms.iter().take_while(is_import).count());
    let span = forms.first().map(Syntax::span).unwrap_or_default();
    if imports.is_empty() {
        let error = Diagnostic::error(span, "a program must start with an import form");
        return Err(error.with_note("such as (import (rnrs))").into());
    }
    let id = UnitId::new("program", expander.serial());
    let mut expansion = Expansion::new(expander, host, id, Dialect::R6rs);
    let rib = Scope::root();
    for import in imports {
        if expansion.import(import, &rib, Clashes::Reject)? == Dialect::R7rs {
            expansion.dialect = Dialect::R7rs;
        }
    }
    let mut body = Body::new(BodyKind::Unit, rib.clone(), expansion.dialect);
    body.splice(rest.iter().cloned(), &rib);
    expansion.scan(&mut body, false)?;
    let expanded = expansion.finish(&mut body)?;
    let mut code = expansion.stored_unit(span.into(), expanded)?;
    // A program has no value. Out of tail position, its last line shows in error reports too.
    let expressions = vec![code.unit.body, build::unspecified(span.into())];
    code.unit.body = build::sequence(span.into(), expressions);
    expansion.note_unit(UnitKind::Program, span, &code);
    Ok(ExpandedProgram {
        code,
        imports: mem::take(&mut expansion.imports),
    })
}

fn wrapped_program(expander: &Expander, host: &dyn Host, form: &Syntax) -> Result<ExpandedProgram> {
    if !form.is_list() || form.pair_count() < 2 {
        return Err(Error::usage(
            form,
            "(top-level-program (import library ...) form ...)",
        ));
    }
    program(
        expander,
        host,
        &form.elements().skip(1).cloned().collect::<Vec<_>>(),
    )
}

pub fn environment(
    expander: &Expander,
    host: &dyn Host,
    import_specs: &[Syntax],
    mutability: Mutability,
) -> Result<Environment> {
    let serial = expander.serial();
    let id = UnitId::new("environment", serial);
    let mut expansion = Expansion::new(expander, host, id, Dialect::R6rs);
    let keyword = Syntax::symbol(Span::default(), Symbol::new("environment"));
    let specs = Syntax::list(Span::default(), import_specs.iter().cloned());
    let form = Syntax::cons(Span::default(), keyword, specs);
    let scope = Scope::root();
    let dialect = match mutability {
        Mutability::Immutable => expansion.import(&form, &scope, Clashes::Reject)?,
        Mutability::Mutable => {
            expansion.import(&form, &scope, Clashes::Replace)?;
            Dialect::R7rs
        }
    };
    Ok(Environment(Rc::new(Bindings {
        name: Symbol::new(&format!("top level {serial}")),
        mutability,
        dialect,
        scope,
        imports: mem::take(&mut expansion.imports),
    })))
}

pub fn form(
    expander: &Expander,
    host: &dyn Host,
    environment: &Environment,
    form: &Syntax,
) -> Result<ExpandedProgram> {
    let bindings = &*environment.0;
    in_environment(expander, host, bindings, form.span(), |expansion, body| {
        if bindings.mutability == Mutability::Immutable {
            return Ok(ExpandedBody {
                bindings: Vec::new(),
                expressions: vec![expansion.expression(form, &bindings.scope)?],
            });
        }
        body.splice(std::iter::once(form.clone()), &bindings.scope);
        expansion.scan(body, false)?;
        expansion.finish(body)
    })
}

pub fn foresee(
    expander: &Expander,
    host: &dyn Host,
    environment: &Environment,
    forms: &[Syntax],
) -> Result<ExpandedProgram> {
    let bindings = &*environment.0;
    let scope = &bindings.scope;
    let span = Span::default();
    in_environment(expander, host, bindings, span, |expansion, body| {
        for form in forms {
            if let Some(&[keyword, target, ..]) = form.items().as_deref()
                && Keyword::Define.is(keyword, scope)
                && let name = target.as_pair().map_or(target, |pair| &pair.car)
                && let Some(identifier) = name.as_identifier()
                && match expansion.meaning(identifier, scope)? {
                    Meaning::Keyword(keyword) => keyword.is_chez_auxiliary(),
                    meaning => meaning.is_variable(),
                }
            {
                expansion.take_over(body, form, name)?;
            }
        }
        expansion.finish(body)
    })
}

/// Makes a unit of what `expand` gives, and keeps the definitions that it makes.
fn in_environment(
    expander: &Expander,
    host: &dyn Host,
    bindings: &Bindings,
    span: Span,
    expand: impl FnOnce(&mut Expansion, &mut Body) -> Result<ExpandedBody>,
) -> Result<ExpandedProgram> {
    let unit = UnitId::new("form", expander.serial());
    let mut expansion = Expansion::new(expander, host, unit, bindings.dialect);
    expansion.environment = Some(bindings);
    let scope = bindings.scope.clone();
    let mut body = Body::new(BodyKind::Environment, scope, bindings.dialect);
    let expanded = expand(&mut expansion, &mut body);
    // The rib has changed even if there was an error.
    for &index in &expansion.live {
        let meaning = expansion.table.get(index);
        (expander.top_level.borrow_mut()).extend(meaning.map(|x| (Label { unit, index }, x)));
    }
    let place = span.into();
    let literals = match expansion.frame.literal_vector {
        Some(_) => Some(build::quote(
            place,
            host.literals(&expansion.frame.literals)?,
        )),
        None => None,
    };
    let code = expansion.unit(place, literals, expanded?);
    expansion.note_unit(UnitKind::Form(bindings.name.clone()), span, &code);
    Ok(ExpandedProgram {
        code,
        imports: mem::take(&mut expansion.imports),
    })
}

pub fn library(expansion: &mut Expansion, body: &mut Body, form: &Syntax, _: &Scope) -> Result<()> {
    check_top_level(body, form)?;
    let library = expand_library(expansion.expander, expansion.host, form)?;
    expansion.host.define_library(library)
}

pub fn top_level_program(
    expansion: &mut Expansion,
    body: &mut Body,
    form: &Syntax,
    _: &Scope,
) -> Result<()> {
    check_top_level(body, form)?;
    let program = wrapped_program(expansion.expander, expansion.host, form)?;
    expansion.run_program(body, form, program)
}

fn check_top_level(body: &Body, form: &Syntax) -> Result<()> {
    match body.is_mutable_top_level() {
        true => Ok(()),
        false => Err(Error::at(
            form,
            "allowed only at the start of a file, or at the top level of a script",
        )),
    }
}

impl Expansion<'_> {
    /// Carries out `form` if it is an import, a library or a group, which a mutable top level takes
    /// as long as their keywords have no other binding. That of R7RS takes imports, as from
    /// `cond-expand`.
    pub(super) fn declaration(
        &mut self,
        form: &Syntax,
        body: &mut Body,
        scope: &Scope,
    ) -> Result<bool> {
        match (form.first_word(), body.is_mutable_top_level()) {
            (Some("import"), _) => modules::import(self, body, form, scope)?,
            (_, true) if is_library(form) => library(self, body, form, scope)?,
            (Some("library-group"), true) => {
                if let Some(program) = expand_group(self.expander, self.host, form)? {
                    self.run_program(body, form, program)?;
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Makes `body` run a program at this point.
    fn run_program(
        &mut self,
        body: &mut Body,
        form: &Syntax,
        program: ExpandedProgram,
    ) -> Result<()> {
        let place = form.span().into();
        let thunk = build::quote(place, self.host.program_thunk(program)?);
        body.items
            .push(Item::Expanded(core::Call::make(place, thunk, Vec::new())));
        Ok(())
    }

    /// The code of a library or program. It may be stored, so it holds its literals as bytes.
    pub(super) fn stored_unit(&mut self, place: Place, body: ExpandedBody) -> Result<Expanded> {
        if self.frame.literal_vector.is_none() {
            return Ok(self.unit(place, None, body));
        }
        let bytes =
            store_literals(&self.frame.literals, &self.expander.directory).map_err(|_| {
                let message = "a syntax template holds an object that has no written form";
                Error::from(Diagnostic::error(place.span, message))
            })?;
        let bytes = build::quote(place, Datum::Bytevector(bytes.into()));
        let literals =
            self.call_built_in(place, ("syntax-objects", "load-literals"), vec![bytes])?;
        Ok(self.unit(place, Some(literals), body))
    }

    fn unit(&mut self, place: Place, literals: Option<Expr>, body: ExpandedBody) -> Expanded {
        let literals = self.frame.literal_vector.zip(literals);
        let bindings = literals.into_iter().chain(body.bindings).collect();
        Expanded {
            unit: build::unit(bindings, build::sequence(place, body.expressions)),
            names: mem::take(&mut self.frame.names),
        }
    }
}
