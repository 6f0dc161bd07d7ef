//! What a definition does to the rib of its body, and where it puts a variable.

use schorl_abi::Global;
use schorl_syntax::Symbol;

use super::body::{Body, BodyKind, Item, Storage, Target, Value};
use super::{Expansion, identifier};
use crate::Syntax;
use crate::error::{Error, Result};
use crate::meaning::{Label, Meaning};
use crate::syntax::{Entry, Name};

/// What `meta` variables have in place of the name of a library.
const META: &str = "meta definitions";

impl Expansion<'_> {
    /// Defines the variable `name`, for the definition `form`.
    pub fn define_variable(
        &mut self,
        body: &mut Body,
        form: &Syntax,
        name: &Syntax,
        value: Value,
    ) -> Result<Label> {
        let mut key = identifier(form, name)?.name();
        let symbol = key.symbol.clone();
        let (label, target) = match body.storage {
            Storage::Local => self.local_variable(body, form, name)?,
            Storage::TopLevel(None) => {
                let target = Target::Global(self.top_level_global(form, &key)?, symbol);
                (self.take_over(body, form, name)?, target)
            }
            Storage::TopLevel(Some(module)) => {
                key.marks = key.marks.with(module);
                let global = self.top_level_global(form, &key)?;
                let meaning = Meaning::Global(global.clone());
                (
                    self.define_keyword(body, form, name, meaning)?,
                    Target::Global(global, symbol),
                )
            }
            Storage::Meta => {
                let unique = format!("{:x}", self.expander.fresh_mark());
                let global = Global {
                    library: Symbol::new(META),
                    name: Symbol::gensym(symbol.as_str(), &unique),
                    mutable: true,
                };
                let meaning = Meaning::Meta(global.clone());
                (
                    self.define_keyword(body, form, name, meaning)?,
                    Target::Global(global, symbol),
                )
            }
        };
        body.items
            .push(Item::Definition(form.span().into(), target, value));
        Ok(label)
    }

    fn local_variable(
        &mut self,
        body: &mut Body,
        form: &Syntax,
        name: &Syntax,
    ) -> Result<(Label, Target)> {
        let previous = body.previous(form, name)?;
        if let Some(Entry { label, .. }) = previous
            && let Meaning::Variable { var, .. } = self.meaning_of(label)?
        {
            self.table.note_assignment(label.index);
            return Ok((label, Target::Again(var)));
        }
        let identifier = identifier(form, name)?;
        let var = self.frame.names.fresh(identifier.symbol.clone());
        let frame = self.frame.id;
        let (label, imported) = (self.label(Meaning::Variable { var, frame }), false);
        // A variable that hides an import does so everywhere, as it would at a mutable top level
        // by the time that earlier procedures are called.
        let from_here = previous.is_some_and(|entry| !entry.imported);
        body.bind(identifier.name(), Entry { label, imported }, from_here);
        self.note_binder(form, name, var);
        Ok((label, Target::New(var)))
    }

    fn top_level_global(&self, form: &Syntax, name: &Name) -> Result<Global> {
        let global = self.environment.map(|bindings| bindings.variable(name));
        global.ok_or_else(|| Error::at(form, "a definition is not allowed here"))
    }

    /// Makes `name` a variable of the mutable top level. If it was an imported one, it starts with
    /// that value, so that its definition can use the old one.
    pub(super) fn take_over(
        &mut self,
        body: &mut Body,
        form: &Syntax,
        name: &Syntax,
    ) -> Result<Label> {
        let key = identifier(form, name)?.name();
        let global = self.top_level_global(form, &key)?;
        if let Some(Entry { label, imported }) = body.rib.own(&key) {
            let meaning = self.meaning_of(label)?;
            if meaning.is_variable() && !imported {
                return Ok(label);
            }
            // A variable of the top level that has come by another name may have no value.
            if meaning.is_variable() && !self.expander.top_level.borrow().contains_key(&label) {
                let value = Value::Expanded(self.reference(name, meaning, &body.rib)?);
                let target = Target::Global(global.clone(), global.name.clone());
                let place = form.span().into();
                body.items.push(Item::Definition(place, target, value));
            }
        }
        self.define_keyword(body, form, name, Meaning::Global(global))
    }

    /// Defines `name` as anything but a local variable. The caller may give its meaning later.
    pub fn define_keyword(
        &mut self,
        body: &mut Body,
        form: &Syntax,
        name: &Syntax,
        meaning: Meaning,
    ) -> Result<Label> {
        let (label, imported) = (self.label(meaning), false);
        self.define_entry(body, form, name, Entry { label, imported })?;
        Ok(label)
    }

    pub fn define_entry(
        &mut self,
        body: &mut Body,
        form: &Syntax,
        name: &Syntax,
        entry: Entry,
    ) -> Result<()> {
        let key = identifier(form, name)?.name();
        let from_here = match body.kind {
            BodyKind::Environment => {
                self.retire(body, &key)?;
                false
            }
            // As with an import, the same binding may come twice.
            _ if body.rib.own(&key).is_some_and(|it| it.label == entry.label) => return Ok(()),
            _ => body.previous(form, name)?.is_some(),
        };
        body.bind(key, entry, from_here);
        Ok(())
    }

    /// Prepares for a new binding of `name` at the mutable top level.
    fn retire(&mut self, body: &mut Body, name: &Name) -> Result<()> {
        let Some(Entry { label, imported }) = body.rib.own(name) else {
            return Ok(());
        };
        if self.meaning_of(label)?.is_variable() {
            return Ok(());
        }
        // The expressions so far were written for the keyword that is about to go.
        for item in &mut body.items {
            if let Item::Expression(form, scope) = item {
                let value = self.expression(form, scope)?;
                *item = Item::Expanded(value);
            }
        }
        if !imported && !self.expander.shared.borrow().contains(&label) {
            self.expander.top_level.borrow_mut().remove(&label);
        }
        Ok(())
    }
}

impl Body {
    /// The binding that a definition of `name` replaces, where that is allowed.
    fn previous(&self, form: &Syntax, name: &Syntax) -> Result<Option<Entry>> {
        let key = identifier(form, name)?.name();
        if self.kind == BodyKind::Unit && !self.is_strict {
            return Ok(self.current.lookup(&key).map(|(_, entry)| entry));
        }
        match self.rib.own(&key).filter(|x| x.label != Label::HIDDEN) {
            None => Ok(None),
            Some(entry) if entry.imported => {
                let error = Error::within(form, name, format!("{name} is already imported"));
                Err(error.with_note(format!("to define it, import (except library {name})")))
            }
            Some(_) => Err(Error::within(
                form,
                name,
                format!("{name} is defined twice"),
            )),
        }
    }

    /// Binds `name` in all of the body, or only `from_here` on.
    fn bind(&mut self, name: Name, entry: Entry, from_here: bool) {
        if from_here {
            self.current = self.current.nested();
        }
        let rib = if from_here { &self.current } else { &self.rib };
        rib.bind(name, entry);
    }
}
