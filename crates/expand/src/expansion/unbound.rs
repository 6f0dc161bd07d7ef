//! The report of an unbound name, with a guess at what was meant.

use schorl_syntax::Symbol;

use super::Expansion;
use crate::core::{self, Expr};
use crate::error::Result;
use crate::meaning::Meaning;
use crate::syntax::{Resolution, Scope};
use crate::{Error, ErrorKind, Identifier, Pair, Syntax, build, lack_note};

impl Expansion<'_> {
    /// A call at a top level of a name that is unbound, and that Chez Scheme has. That may be a
    /// keyword there, so it is evaluated before the operands, and an error in those gets the `note`.
    pub(super) fn lacking_call(
        &mut self,
        form: &Syntax,
        pair: &Pair,
        note: String,
        scope: &Scope,
    ) -> Result<Expr> {
        let place = form.span().into();
        let probe = self.reference(&pair.car, Meaning::Unbound, scope)?;
        let procedure = self.reference(&pair.car, Meaning::Unbound, scope)?;
        let arguments = (self.expressions(pair.cdr.elements(), scope))
            .map_err(|error| error.with_note(note))?;
        let call = core::Call::make(place, procedure, arguments);
        Ok(build::sequence(place, vec![probe, call]))
    }

    pub(super) fn unbound(&self, name: &Syntax, identifier: &Identifier, scope: &Scope) -> Error {
        let error = Error::violation(None, format!("{name} is not defined"), name, None);
        let error = error.of_kind(ErrorKind::Unbound);
        if let Resolution::Hidden = identifier.resolve(scope) {
            return error.with_note("an import-only hides it, or it is an alias of nothing");
        }
        if let word @ ("import" | "library" | "define-library") = identifier.symbol.as_str() {
            return error.with_note(format!(
                "{word} belongs at the start of a file, or at the top level of a script"
            ));
        }
        let exporters = self.host.exporters(&identifier.symbol);
        if !exporters.is_empty() {
            let names: Vec<_> = exporters.iter().take(3).map(|x| x.to_string()).collect();
            return error.with_note(format!("it is exported by {}", names.join(" and by ")));
        }
        if let Some(note) = lack_note(&identifier.symbol) {
            return error.with_note(note);
        }
        let mut visible = Vec::new();
        let (mut scope, mut wrap) = (scope, &identifier.wrap);
        loop {
            let marks = wrap.as_ref().map(|wrap| wrap.marks).unwrap_or_default();
            for rib in scope.outwards() {
                let entries = rib.entries();
                let alike = entries.iter().filter(|(name, _)| name.marks == marks);
                visible.extend(alike.map(|(name, _)| name.symbol.clone()));
            }
            let Some(step) = wrap else { break };
            (scope, wrap) = (&step.scope, &step.inner);
        }
        match nearest_spelling(&identifier.symbol, &visible) {
            Some(near) => error.with_note(format!("did you mean {near}?")),
            None => error,
        }
    }
}

/// The first of the `candidates` that are closest to `name`, if a slip of the hand explains the
/// difference.
pub fn nearest_spelling<'a>(
    name: &Symbol,
    candidates: impl IntoIterator<Item = &'a Symbol>,
) -> Option<&'a Symbol> {
    let name = name.as_str().to_lowercase();
    let limit = (name.chars().count() / 3).min(3);
    let distance = |other: &Symbol| strsim::osa_distance(&name, &other.as_str().to_lowercase());
    let scored = candidates.into_iter().map(|other| (distance(other), other));
    let best = scored.min_by_key(|&(distance, _)| distance)?;
    (best.0 <= limit).then_some(best.1)
}
