//! Finds likely mistakes in expanded code, for `schorl check`.
//!
//! Each analysis is one pass over the core language, in a file of its own. All of them stay silent
//! when in doubt: a warning about a call or a variable says that the code fails whenever it is
//! reached, and one about an unused name that nothing refers to it.
//!
//! Internal to Schorl: no stable API.

#![forbid(unsafe_code)]

mod arguments;
mod bindings;
mod early_uses;
mod flow;
mod globals;
mod mentions;
mod script;
mod signature;
mod standard;
mod unused_imports;
mod unused_variables;
mod warning;

use schorl_expand::{Survey, SurveyedCode, UnitKind};

pub use globals::StandardLibrary;
pub use standard::{Types, typed_procedures};
pub use warning::{Kind, Warning};

use bindings::Bindings;
use globals::Globals;
use mentions::Mentions;
use script::Script;
use unused_imports::Effects;

/// Checks what the expander saw of one file and of all that it imports, in the order in which the
/// expansions ended. A unit gets warnings if it `is_wanted` and has no errors.
pub fn check(
    surveys: Vec<Survey>,
    standard: &dyn StandardLibrary,
    is_wanted: &dyn Fn(&Survey) -> bool,
) -> Vec<Warning> {
    let mut checker = Checker {
        globals: Globals::new(standard),
        effects: Effects::default(),
    };
    let is_form = |survey: &Survey| matches!(survey.kind, UnitKind::Form(_));
    let (forms, units): (Vec<_>, Vec<_>) = surveys.into_iter().partition(is_form);
    let mut warnings = Vec::new();
    for survey in units.iter().filter(|survey| !survey.has_errors) {
        let found = checker.unit(survey);
        if is_wanted(survey) {
            warnings.extend(found);
        }
    }
    if let Some(script) = Script::join(forms) {
        let mut found = checker.unit(&script.survey);
        found.extend(script.undefined_variables());
        warnings.extend(found.into_iter().filter(|it| script.is_sure_of(it)));
    }
    warnings
}

/// What is known of the units that have been checked.
struct Checker<'a> {
    globals: Globals<'a>,
    effects: Effects,
}

impl Checker<'_> {
    fn unit(&mut self, survey: &Survey) -> Vec<Warning> {
        let mentions = Mentions::of(survey);
        let mut warnings = unused_imports::find(survey, &mentions, &self.effects);
        self.effects.add(survey, &self.globals);
        for code in survey.transformers.iter().chain([&survey.code]) {
            self.code(code, &mentions, &mut warnings);
        }
        warnings.retain(|warning| warning.report.span.is_in_user_code());
        warnings
    }

    fn code(&mut self, code: &SurveyedCode, mentions: &Mentions, warnings: &mut Vec<Warning>) {
        let bindings = Bindings::of(&code.expanded);
        warnings.extend(flow::follow(&bindings, mentions, &self.globals));
        warnings.extend(early_uses::find(&bindings, &self.globals));
        warnings.extend(unused_variables::find(code, mentions));
    }
}
