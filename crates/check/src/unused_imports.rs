//! Finds the import sets, and the names in an `only`, that the rest of a unit never mentions.
//!
//! Importing a library also runs it. So an import that binds no names is left alone, and so is one
//! of a library whose body may do more than define things.

use rustc_hash::FxHashSet;
use schorl_abi::Effects as PrimitiveEffects;
use schorl_expand::core::{self, Expr};
use schorl_expand::{Import, LibraryName, Survey, UnitKind};
use schorl_nanopass::pass;
use schorl_syntax::{Diagnostic, Span, Symbol};

use crate::globals::Globals;
use crate::mentions::{Mentions, encloses};
use crate::{Kind, Warning};

pub fn find(survey: &Survey, mentions: &Mentions, effects: &Effects) -> Vec<Warning> {
    let mut reports = Vec::new();
    for set in &survey.imports {
        let is_used = |name: &Symbol| mentions.others(name).any(|it| !encloses(set.span, it));
        if set.names.iter().any(is_used) || effects.are_imported_by(set) {
            let unused = set.listed.iter().filter(|(name, _)| !is_used(name));
            reports.extend(unused.map(|(name, span)| {
                Diagnostic::error(*span, format!("{name} is imported, but never used"))
            }));
        } else if !set.names.is_empty() {
            let message = format!("nothing that is imported from {} is used", set.library);
            reports.push(Diagnostic::error(set.span, message));
        }
    }
    let warn = |report| Kind::UnusedImport.warn(report);
    reports.into_iter().map(warn).collect()
}

/// The libraries that may have effects when they run, or that import one that may.
#[derive(Default)]
pub struct Effects(FxHashSet<LibraryName>);

impl Effects {
    pub fn add(&mut self, survey: &Survey, globals: &Globals) {
        let UnitKind::Library(name) = &survey.kind else {
            return;
        };
        let unit = &survey.code.expanded.unit;
        let mut actions = Actions {
            globals,
            written: &survey.written,
            any: !matches!(unit.body, Expr::Quote(_)),
        };
        actions.unit(unit);
        if actions.any || survey.imports.iter().any(|it| self.are_imported_by(it)) {
            self.0.insert(name.clone());
        }
    }

    fn are_imported_by(&self, set: &Import) -> bool {
        self.0.contains(&set.library)
    }
}

struct Actions<'a> {
    globals: &'a Globals<'a>,
    written: &'a FxHashSet<Span>,
    any: bool,
}

#[pass(core)]
impl Actions<'_> {
    fn procedure(&mut self, _form: &core::Procedure) {}

    fn global_set(&mut self, _form: &core::GlobalSet) {
        self.any = true;
    }

    fn call(&mut self, form: &core::Call) {
        self.default_call(form);
        // What the standard macros call, such as `define-record-type`, only makes objects.
        let is_written = self.written.contains(&form.place.span);
        self.any |= match &form.procedure {
            Expr::PrimitiveRef(operator) => {
                let effects = operator.primitive.row().effects;
                is_written && effects.any(PrimitiveEffects::WRITES | PrimitiveEffects::CONTROL)
            }
            Expr::GlobalRef(operator) if self.globals.is_standard_procedure(&operator.global) => {
                is_written && !operator.global.name.as_str().contains("make-")
            }
            _ => is_written,
        };
    }
}
