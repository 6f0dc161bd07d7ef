//! The properties that `define-property` gives to bindings.
//!
//! A property has the scope of a definition, so it is an entry of a rib, under a name that no
//! identifier has: the marks stand for the binding, and the symbol for the key.

use rustc_hash::FxHashSet;
use schorl_syntax::Symbol;

use crate::Closed;
use crate::meaning::Label;
use crate::syntax::{Marks, Name, Scope};

pub fn name(owner: Label, key: Label) -> Name {
    Name {
        marks: Marks(owner.digest()),
        symbol: Symbol::gensym("property", &format!("{:x}", key.digest())),
    }
}

/// The label of the compile-time value that holds the property `key` of `owner`.
pub fn find(owner: &Closed, key: &Closed) -> Option<Label> {
    let name = name(owner.label()?, key.label()?);
    let mut scopes = owner.syntax.as_identifier()?.scopes(owner.scope());
    scopes.find_map(|scope| Some(scope.lookup(&name)?.1.label))
}

/// Those of `properties` that belong to one of `bindings`.
pub fn of(bindings: &[(Name, Label)], mut properties: Vec<(Name, Label)>) -> Vec<(Name, Label)> {
    if !properties.is_empty() {
        let owners: FxHashSet<_> = bindings.iter().map(|x| x.1.digest()).collect();
        properties.retain(|(name, _)| owners.contains(&name.marks.0));
    }
    properties
}

/// The properties of `bindings` that `scope` has from the rib `outermost` inwards, outermost first.
pub fn in_scope(
    bindings: &[(Name, Label)],
    scope: &Scope,
    outermost: &Scope,
) -> Vec<(Name, Label)> {
    let mut found = Vec::new();
    for rib in scope
        .outwards()
        .take_while(|x| x.depth() >= outermost.depth())
    {
        let entries = rib.entries();
        let candidates = entries.iter().filter(|x| x.0.symbol.unique().is_some());
        found.extend(candidates.map(|(name, entry)| (name.clone(), entry.label)));
    }
    found.reverse();
    of(bindings, found)
}
