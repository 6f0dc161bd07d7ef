//! Joins the forms of a script into one unit, for the other passes, and finds its undefined variables.
//!
//! A top-level variable that is defined once and never assigned becomes a variable of the unit.
//!
//!     (global-define f (lambda () 1)) (call (global-ref f))
//!     => (unit ((f (lambda () 1)) (effects (call f))))

use rustc_hash::{FxHashMap, FxHashSet};
use schorl_abi::{Constant, Global, Place};
use schorl_expand::core::{self, Expr};
use schorl_expand::{
    Binder, Expanded, Names, Survey, SurveyedCode, UnitKind, Var, nearest_spelling,
};
use schorl_nanopass::pass;
use schorl_syntax::{Diagnostic, Span, Symbol};

use crate::{Kind, Warning};

/// With these a script may define or use top-level names that its text does not show.
const REFLECTIVE: [&str; 7] = [
    "eval",
    "load",
    "interaction-environment",
    "define-top-level-value",
    "set-top-level-value!",
    "top-level-value",
    "top-level-bound?",
];

pub struct Script {
    pub survey: Survey,
    top_level: TopLevel,
    is_reflective: bool,
}

impl Script {
    /// `None` if there are no forms, or one has errors.
    pub fn join(forms: Vec<Survey>) -> Option<Script> {
        let UnitKind::Form(environment) = forms.first()?.kind.clone() else {
            return None;
        };
        if forms.iter().any(|form| form.has_errors) {
            return None;
        }
        let mut top_level = TopLevel::new(environment.clone());
        for form in &forms {
            top_level.unit(&form.code.expanded.unit);
        }
        let mut joiner = Joiner::new(&top_level, &forms);
        let (mut transformers, mut imports, mut mentions) = (Vec::new(), Vec::new(), Vec::new());
        let mut written = FxHashSet::default();
        for form in forms {
            joiner.add(form.code);
            transformers.extend(form.transformers);
            imports.extend(form.imports);
            mentions.extend(form.mentions);
            written.extend(form.written);
        }
        let is_reflective = (mentions.iter()).any(|(name, _)| REFLECTIVE.contains(&name.as_str()));
        let survey = Survey {
            kind: UnitKind::Form(environment),
            span: Span::default(),
            has_errors: false,
            code: joiner.finish(),
            transformers,
            imports,
            mentions,
            written,
        };
        Some(Script {
            survey,
            top_level,
            is_reflective,
        })
    }

    /// The first reference to each variable that the script never gives a value.
    pub fn undefined_variables(&self) -> Vec<Warning> {
        let TopLevel {
            stores, references, ..
        } = &self.top_level;
        let mut defined: Vec<&Symbol> = stores.keys().collect();
        defined.sort();
        let undefined = references.iter().filter(|it| !stores.contains_key(it.0));
        let warning = |(name, span): (&Symbol, &Span)| {
            let report = Diagnostic::error(*span, format!("{name} is not defined"));
            Kind::Undefined.warn(match nearest_spelling(name, defined.iter().copied()) {
                Some(near) => report.with_note(format!("did you mean {near}?")),
                None => report,
            })
        };
        undefined.map(warning).collect()
    }

    pub fn is_sure_of(&self, warning: &Warning) -> bool {
        let needs_all_code = matches!(
            warning.kind,
            Kind::Undefined | Kind::UnusedImport | Kind::EarlyUse
        );
        warning.report.span.is_in_user_code() && !(self.is_reflective && needs_all_code)
    }
}

/// How a script uses its top-level variables.
struct TopLevel {
    environment: Symbol,
    /// The number of definitions and assignments.
    stores: FxHashMap<Symbol, usize>,
    references: FxHashMap<Symbol, Span>,
}

#[pass(core)]
impl TopLevel {
    fn new(environment: Symbol) -> TopLevel {
        TopLevel {
            environment,
            stores: FxHashMap::default(),
            references: FxHashMap::default(),
        }
    }

    fn store(&mut self, global: &Global, value: &Expr) {
        if global.library == self.environment {
            *self.stores.entry(global.name.clone()).or_default() += 1;
        }
        self.expr(value);
    }

    fn global_define(&mut self, form: &core::GlobalDefine) {
        self.store(&form.global, &form.value);
    }

    fn global_set(&mut self, form: &core::GlobalSet) {
        self.store(&form.global, &form.value);
    }

    fn global_ref(&mut self, form: &core::GlobalRef) {
        if form.global.library == self.environment {
            let first = self.references.entry(form.global.name.clone());
            first.or_insert(form.place.span);
        }
    }
}

struct Joiner {
    names: Names,
    constants: FxHashMap<Global, Var>,
    bindings: Vec<(Var, Expr)>,
    binders: Vec<Binder>,
    /// The names of the current form's variables, and what those have become.
    form_names: Names,
    renamed: FxHashMap<Var, Var>,
}

#[pass(core -> core)]
impl Joiner {
    fn var(&mut self, var: Var) -> Var {
        let fresh = || self.names.fresh(self.form_names.name(var).clone());
        *self.renamed.entry(var).or_insert_with(fresh)
    }

    fn global_ref(&mut self, form: core::GlobalRef) -> Expr {
        match self.constants.get(&form.global) {
            Some(&var) => core::Ref::make(form.place, var),
            None => form.into(),
        }
    }
}

impl Joiner {
    fn new(top_level: &TopLevel, forms: &[Survey]) -> Joiner {
        let (mut names, mut constants) = (Names::default(), FxHashMap::default());
        let bodies = forms.iter().map(|form| &form.code.expanded.unit.body);
        for step in bodies.flat_map(steps) {
            if let Expr::GlobalDefine(form) = step
                && top_level.stores.get(&form.global.name) == Some(&1)
            {
                constants.insert(form.global.clone(), names.fresh(form.global.name.clone()));
            }
        }
        Joiner {
            names,
            constants,
            bindings: Vec::new(),
            binders: Vec::new(),
            form_names: Names::default(),
            renamed: FxHashMap::default(),
        }
    }

    fn add(&mut self, code: SurveyedCode) {
        let Expanded { unit, names } = code.expanded;
        self.form_names = names;
        self.renamed.clear();
        for (var, init) in unit.bindings {
            let binding = (self.var(var), self.expr(init));
            self.bindings.push(binding);
        }
        for step in steps(&unit.body) {
            let (var, value) = match step {
                Expr::GlobalDefine(form) if self.constants.contains_key(&form.global) => {
                    (self.constants[&form.global], &form.value)
                }
                _ => (self.names.fresh(Symbol::new("effects")), step),
            };
            let value = self.expr(value.clone());
            self.bindings.push((var, value));
        }
        for binder in code.binders {
            let var = self.var(binder.var);
            self.binders.push(Binder { var, ..binder });
        }
    }

    fn finish(self) -> SurveyedCode {
        let unit = core::Unit {
            exports: Vec::new(),
            bindings: self.bindings,
            body: core::Quote::make(Place::default(), Constant::UNSPECIFIED),
        };
        let names = self.names;
        SurveyedCode {
            expanded: Expanded { unit, names },
            binders: self.binders,
        }
    }
}

/// The definitions and expressions that a form consists of.
fn steps(body: &Expr) -> Vec<&Expr> {
    match body {
        Expr::Seq(form) => form.effects.iter().chain([&form.value]).collect(),
        _ => vec![body],
    }
}
