//! `syntax-case`, `with-syntax`, `syntax` and `quasisyntax`, and `syntax-rules` and
//! `identifier-syntax` where they have to yield a procedure.
//!
//! All become calls into `(schorl syntax-patterns)`. A match yields a vector, and a pattern
//! variable is a slot of that vector.

use schorl_abi::{Constant, Inline, Place};
use schorl_syntax::Datum;

use super::binding::bindings;
use crate::core::{self, Expr};
use crate::error::{Error, Result};
use crate::expansion::Expansion;
use crate::keywords::Keyword;
use crate::meaning::Meaning;
use crate::rules::{
    Encoder, Markers, ParsedPattern, Rule, Rules, Slot, Tails, Template, TemplateVariables,
};
use crate::syntax::Scope;
use crate::{Identifier, Syntax, Var, build};

const PATTERNS: &str = "syntax-patterns";

/// One clause: `matches` is what `attempt` yields, and is false if the pattern does not match.
struct Clause {
    place: Place,
    matches: Var,
    attempt: Expr,
    fender: Option<Expr>,
    result: Expr,
}

pub fn syntax_case(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    let Some(&[_, value, literals, ..]) = form.items().as_deref() else {
        let usage = "(syntax-case value (literal ...) (pattern result) ...)";
        return Err(Error::usage(form, usage));
    };
    let markers = Markers::r6rs(form, literals, scope)?;
    let value = expansion.expression(value, scope)?;
    let subject = expansion.hidden_variable("subject");
    let mut clauses = Vec::new();
    for source in form.elements().skip(3) {
        let (pattern, fender, result) = match source.items().as_deref() {
            Some(&[pattern, result]) => (pattern, None, result),
            Some(&[pattern, fender, result]) => (pattern, Some(fender), result),
            _ => return Err(Error::expected(form, source, "a clause (pattern result)")),
        };
        clauses.push(clause(
            expansion,
            &markers,
            subject,
            pattern,
            |expansion, inner| {
                let fender = fender.map(|fender| expansion.expression(fender, inner));
                Ok((fender.transpose()?, expansion.expression(result, inner)?))
            },
        )?);
    }
    let place = form.span().into();
    let choice = choose(expansion, place, subject, clauses, "no-match")?;
    Ok(build::bind(place, subject, value, choice))
}

pub fn with_syntax(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    let place = form.span().into();
    let bindings = bindings(form, 1, "(pattern value)")?;
    let markers = Markers::without_literals(form, scope);
    if let Some((ellipsis, _)) = bindings.iter().find(|x| markers.is_ellipsis(x.0)) {
        return Err(Error::expected(form, ellipsis, "a pattern"));
    }
    let values = expansion.expressions(bindings.iter().map(|x| x.1), scope)?;
    let pattern = Syntax::list(form.span(), bindings.iter().map(|x| x.0.clone()));
    let subject = expansion.hidden_variable("subject");
    let clause = clause(
        expansion,
        &markers,
        subject,
        &pattern,
        |expansion, inner| Ok((None, expansion.body(form, form.after(2), inner)?)),
    )?;
    let choice = choose(expansion, place, subject, vec![clause], "no-binding")?;
    let values = build::primitive_call(place, Inline::List, values);
    Ok(build::bind(place, subject, values, choice))
}

/// `expand` gives the fender and the result, in the scope of the pattern's variables.
fn clause(
    expansion: &mut Expansion,
    markers: &Markers,
    subject: Var,
    source: &Syntax,
    expand: impl FnOnce(&mut Expansion, &Scope) -> Result<(Option<Expr>, Expr)>,
) -> Result<Clause> {
    let place = source.span().into();
    let pattern = ParsedPattern::new(source, markers, Tails::Copied)?;
    let attempt = attempt(
        expansion,
        place,
        subject,
        &pattern,
        pattern.slots,
        markers.scope,
    )?;
    let matches = expansion.hidden_variable("matches");
    let (fender, result) = expansion.scoped(|expansion| {
        let inner = markers.scope.nested();
        for (identifier, slot, depth) in pattern.variables.iter().cloned() {
            let meaning = Meaning::PatternVariable {
                matches,
                slot,
                depth,
                frame: expansion.frame.id,
            };
            let name = Syntax::identifier(source.span(), identifier);
            expansion.bind(markers.form, &name, &inner, meaning)?;
        }
        expand(expansion, &inner)
    })?;
    Ok(Clause {
        place,
        matches,
        attempt,
        fender,
        result,
    })
}

fn encoder<'a>(expansion: &'a mut Expansion, scope: &'a Scope) -> Encoder<'a> {
    let literals = &mut expansion.frame.literals;
    Encoder { scope, literals }
}

/// Encodes a pattern or template, and gives the code for the literals that it refers to.
fn encode(
    expansion: &mut Expansion,
    place: Place,
    scope: &Scope,
    encode: impl FnOnce(&mut Encoder) -> Datum,
) -> [Expr; 2] {
    let before = expansion.frame.literals.len();
    let datum = build::quote(place, encode(&mut encoder(expansion, scope)));
    match expansion.frame.literals.len() == before {
        true => [datum, build::quote(place, Constant::FALSE)],
        false => [
            datum,
            build::reference(place, expansion.frame.literal_vector()),
        ],
    }
}

/// Matches `subject`, and yields a vector of `slots` elements or false.
fn attempt(
    expansion: &mut Expansion,
    place: Place,
    subject: Var,
    pattern: &ParsedPattern,
    slots: usize,
    scope: &Scope,
) -> Result<Expr> {
    let [pattern, literals] = encode(expansion, place, scope, |x| x.pattern(&pattern.pattern));
    let slots = build::quote(place, Constant::integer(slots as i64));
    let arguments = vec![build::reference(place, subject), pattern, slots, literals];
    expansion.call_built_in(place, (PATTERNS, "match-syntax"), arguments)
}

/// Tries the clauses in order, and then calls the procedure named `failure`.
fn choose(
    expansion: &mut Expansion,
    place: Place,
    subject: Var,
    clauses: Vec<Clause>,
    failure: &str,
) -> Result<Expr> {
    let arguments = vec![build::reference(place, subject)];
    let failure = expansion.call_built_in(place, (PATTERNS, failure), arguments)?;
    Ok(clauses.into_iter().rfold(failure, |rest, clause| {
        let place = clause.place;
        let mut test = build::reference(place, clause.matches);
        if let Some(fender) = clause.fender {
            test = core::If::make(place, test, fender, build::quote(place, Constant::FALSE));
        }
        let choice = core::If::make(place, test, clause.result, rest);
        build::bind(place, clause.matches, clause.attempt, choice)
    }))
}

/// The slots of a template, each with where its first value comes from.
struct Sources<'a, 'e> {
    expansion: &'a Expansion<'e>,
    scope: &'a Scope,
    slots: Vec<Option<(Var, Slot)>>,
}

impl TemplateVariables for Sources<'_, '_> {
    fn find(&mut self, form: &Syntax, identifier: &Identifier) -> Result<Option<(Slot, usize)>> {
        let Some(Meaning::PatternVariable {
            matches,
            slot,
            depth,
            frame,
        }) = self.expansion.local_meaning(identifier, self.scope)
        else {
            return Ok(None);
        };
        self.expansion.check_phase(form, frame)?;
        let source = Some((matches, slot));
        let known = self.slots.iter().position(|other| *other == source);
        let position = known.unwrap_or_else(|| self.fresh());
        self.slots[position] = source;
        Ok(Some((position, depth)))
    }

    fn fresh(&mut self) -> Slot {
        self.slots.push(None);
        self.slots.len() - 1
    }
}

pub fn syntax(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    let Some(&[_, source]) = form.items().as_deref() else {
        return Err(Error::usage(form, "(syntax template)"));
    };
    instantiate(expansion, form, scope, |markers, sources| {
        Ok((Template::parse(source, markers, sources)?, Vec::new()))
    })
}

pub fn quasisyntax(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    let Some(&[_, source]) = form.items().as_deref() else {
        return Err(Error::usage(form, "(quasisyntax template)"));
    };
    instantiate(expansion, form, scope, |markers, sources| {
        Template::parse_quasi(source, markers, sources)
    })
}

fn instantiate(
    expansion: &mut Expansion,
    form: &Syntax,
    scope: &Scope,
    parse: impl FnOnce(&Markers, &mut Sources) -> Result<(Template, Vec<(Slot, Syntax)>)>,
) -> Result<Expr> {
    let place = form.span().into();
    let mut sources = Sources {
        expansion,
        scope,
        slots: Vec::new(),
    };
    let (template, expressions) = parse(&Markers::without_literals(form, scope), &mut sources)?;
    let value = |source| match source {
        Some((matches, slot)) => build::element(place, matches, slot),
        None => build::quote(place, Constant::FALSE),
    };
    let mut values: Vec<_> = sources.slots.into_iter().map(value).collect();
    for (slot, expression) in expressions {
        values[slot] = expansion.expression(&expression, scope)?;
    }
    match template {
        Template::Variable(slot) => Ok(values.swap_remove(slot)),
        Template::Constant(form) if form.is_null() => Ok(build::quote(place, Constant::NULL)),
        Template::Constant(form) => Ok(literal(expansion, place, &form, scope)),
        _ => {
            let slots = build::primitive_call(place, Inline::Vector, values);
            fill(expansion, place, &template, slots, scope)
        }
    }
}

fn literal(expansion: &mut Expansion, place: Place, form: &Syntax, scope: &Scope) -> Expr {
    let index = encoder(expansion, scope).add_literal(form);
    build::element(place, expansion.frame.literal_vector(), index)
}

fn fill(
    expansion: &mut Expansion,
    place: Place,
    template: &Template,
    slots: Expr,
    scope: &Scope,
) -> Result<Expr> {
    let [template, literals] = encode(expansion, place, scope, |x| x.template(template));
    let arguments = vec![template, slots, literals];
    expansion.call_built_in(place, (PATTERNS, "build-syntax"), arguments)
}

pub fn syntax_rules(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    let keyword = expansion.rules_keyword(Keyword::SyntaxRules, form, scope);
    transformer(keyword, expansion, form, scope)
}

/// Also takes rules with fenders, for which it becomes a `syntax-case`.
pub fn chez_syntax_rules(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    if !has_fender(form) {
        return syntax_rules(expansion, form, scope);
    }
    let span = form.span();
    let keyword = |keyword: Keyword| expansion.alias(span, keyword.name(), keyword.label());
    let clause = |rule: &Syntax| match rule.items().as_deref() {
        Some(&[pattern, ref fender @ .., template])
            if fender.len() <= 1 && pattern.first_word().is_some() =>
        {
            let pattern = Syntax::cons(
                pattern.span(),
                keyword(Keyword::Underscore),
                pattern.after(1).clone(),
            );
            let result = Syntax::list(span, [keyword(Keyword::Syntax), template.clone()]);
            let fender = fender.iter().copied().cloned();
            Ok(Syntax::list(
                rule.span(),
                [pattern].into_iter().chain(fender).chain([result]),
            ))
        }
        _ => Err(Error::expected(
            form,
            rule,
            "a rule (pattern fender template)",
        )),
    };
    let subject = expansion.fresh_identifier(span, "form");
    let mut choice = vec![keyword(Keyword::SyntaxCase), subject.clone()];
    choice.extend(form.elements().nth(1).cloned());
    for rule in form.elements().skip(2) {
        choice.push(clause(rule)?);
    }
    let parts = [
        keyword(Keyword::Lambda),
        Syntax::list(span, [subject]),
        Syntax::list(span, choice),
    ];
    expansion.expression(&Syntax::list(span, parts), scope)
}

/// Whether the `syntax-rules` that is `form` has a rule of three parts.
pub fn has_fender(form: &Syntax) -> bool {
    let names_ellipsis = form.after(1).first_word().is_some();
    form.is_list() && !names_ellipsis && form.elements().skip(2).any(|rule| rule.pair_count() == 3)
}

pub fn r7rs_syntax_rules(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    transformer(Keyword::R7rsSyntaxRules, expansion, form, scope)
}

pub fn identifier_syntax(expansion: &mut Expansion, form: &Syntax, scope: &Scope) -> Result<Expr> {
    transformer(Keyword::IdentifierSyntax, expansion, form, scope)
}

fn transformer(
    keyword: Keyword,
    expansion: &mut Expansion,
    form: &Syntax,
    scope: &Scope,
) -> Result<Expr> {
    let place = form.span().into();
    let (reference, assignment) = match Rules::parse(keyword, form, scope, Tails::Copied)? {
        Rules::Syntax(rules) => return procedure(expansion, place, rules, scope),
        Rules::Identifier {
            reference,
            assignment,
        } => (reference, assignment),
    };
    let mut arguments = vec![procedure(expansion, place, vec![*reference], scope)?];
    if let Some(rule) = assignment {
        arguments.push(procedure(expansion, place, vec![*rule], scope)?);
        let set = expansion.alias(form.span(), "set!", Keyword::Set.label());
        arguments.push(literal(expansion, place, &set, scope));
    }
    expansion.call_built_in(place, (PATTERNS, "identifier-transformer"), arguments)
}

/// A procedure that applies the first of `rules` that matches its argument.
fn procedure(
    expansion: &mut Expansion,
    place: Place,
    rules: Vec<Rule>,
    scope: &Scope,
) -> Result<Expr> {
    let subject = expansion.hidden_variable("subject");
    let mut clauses = Vec::new();
    for rule in rules {
        let matches = expansion.hidden_variable("matches");
        let slots = build::reference(place, matches);
        clauses.push(Clause {
            place,
            matches,
            attempt: attempt(
                expansion,
                place,
                subject,
                &rule.pattern,
                rule.needed.len(),
                scope,
            )?,
            fender: None,
            result: fill(expansion, place, &rule.template, slots, scope)?,
        });
    }
    let choice = choose(expansion, place, subject, clauses, "no-match")?;
    Ok(build::lambda(place, vec![subject], choice))
}
