//! Ribs, which map the names that one form binds to labels, and scopes, which are chains of ribs.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use schorl_nanopass::grow;
use schorl_syntax::Symbol;
use serde::{Deserialize, Serialize};

use super::Marks;
use crate::meaning::Label;

/// A rib up to this size, or a chain up to this length, is searched in order.
const FEW: usize = 8;
/// Ribs deeper than this are found through an [`Index`].
const SHALLOW: u32 = 48;

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Name {
    pub marks: Marks,
    pub symbol: Symbol,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub label: Label,
    pub imported: bool,
}

/// A rib and those around it. The rib of a body grows as its definitions are found.
#[derive(Clone)]
pub(crate) struct Scope(Rc<Link>);

struct Link {
    rib: RefCell<Rib>,
    parent: Option<Scope>,
    depth: u32,
    /// For a deep scope, the index that it shares with its relatives, and its number there.
    index: Option<(Rc<RefCell<Index>>, u32)>,
}

#[derive(Default)]
struct Rib {
    entries: Vec<(Name, Entry)>,
    /// Empty while there are few entries.
    positions: FxHashMap<Name, u32>,
}

impl Rib {
    fn position(&self, name: &Name) -> Option<usize> {
        if self.entries.len() <= FEW {
            self.entries.iter().position(|(other, _)| other == name)
        } else {
            self.positions.get(name).map(|&position| position as usize)
        }
    }

    fn push(&mut self, name: Name, entry: Entry) {
        self.entries.push((name, entry));
        if self.entries.len() > FEW {
            for position in self.positions.len()..self.entries.len() {
                let name = self.entries[position].0.clone();
                self.positions.insert(name, position as u32);
            }
        }
    }
}

impl Scope {
    pub fn root() -> Scope {
        Scope(Rc::new(Link {
            rib: RefCell::default(),
            parent: None,
            depth: 0,
            index: None,
        }))
    }

    /// This scope with an empty rib inside it.
    pub fn nested(&self) -> Scope {
        let index = match &self.0.index {
            Some((index, _)) => Some(index.clone()),
            None if self.depth() == SHALLOW => Some(Rc::new(RefCell::new(Index::below(self)))),
            None => None,
        };
        Scope(Rc::new(Link {
            rib: RefCell::default(),
            parent: Some(self.clone()),
            depth: self.depth() + 1,
            index: index.map(|index| {
                let number = index.borrow_mut().next_number();
                (index, number)
            }),
        }))
    }

    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    pub fn parent(&self) -> Option<&Scope> {
        self.0.parent.as_ref()
    }

    /// This scope and each one around it.
    pub fn outwards(&self) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(self), |scope| scope.parent())
    }

    pub fn outermost(&self) -> Scope {
        let base = self.0.index.as_ref().map(|x| x.0.borrow().base.clone());
        let start = base.as_ref().unwrap_or(self);
        start.outwards().last().unwrap_or(start).clone()
    }

    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// The entries of the innermost rib, in the order of binding.
    pub fn entries(&self) -> Ref<'_, [(Name, Entry)]> {
        Ref::map(self.0.rib.borrow(), |rib| &*rib.entries)
    }

    pub fn reserve(&self, count: usize) {
        if count > FEW {
            let mut rib = self.0.rib.borrow_mut();
            rib.entries.reserve(count);
            rib.positions.reserve(count);
        }
    }

    /// Binds `name` in the innermost rib, and returns the entry that it had there.
    pub fn bind(&self, name: Name, entry: Entry) -> Option<Entry> {
        if let Some((index, _)) = &self.0.index {
            index.borrow_mut().forget(self);
        }
        let mut rib = self.0.rib.borrow_mut();
        match rib.position(&name) {
            Some(position) => Some(std::mem::replace(&mut rib.entries[position].1, entry)),
            None => {
                rib.push(name, entry);
                None
            }
        }
    }

    /// The entry for `name` in the innermost rib.
    pub fn own(&self, name: &Name) -> Option<Entry> {
        let rib = self.0.rib.borrow();
        rib.position(name).map(|position| rib.entries[position].1)
    }

    /// The innermost entry for `name`, and the depth of its rib.
    pub fn lookup(&self, name: &Name) -> Option<(u32, Entry)> {
        for (walked, scope) in self.outwards().enumerate() {
            if let Some((index, _)) = &scope.0.index
                && walked >= FEW
            {
                return index.borrow_mut().lookup(scope, name);
            }
            if let Some(entry) = scope.own(name) {
                return Some((scope.depth(), entry));
            }
        }
        None
    }
}

impl PartialEq for Scope {
    fn eq(&self, other: &Scope) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        if self.index.is_some() {
            grow(|| self.parent = None);
        }
    }
}

/// All bindings along one path of deep ribs, by name: shallow binding, moved to the scope in
/// question when it is needed. Expansion walks the tree of scopes in order, so each rib is added
/// about once, and a lookup does not take longer as nesting gets deeper.
struct Index {
    /// The last shallow scope, from which the path starts.
    base: Scope,
    numbers: u32,
    /// For each rib of the path, its number and its names.
    path: Vec<(u32, Vec<Name>)>,
    /// For each name, the depths at which the path binds it, in rising order.
    bindings: FxHashMap<Name, Vec<(u32, Entry)>>,
}

impl Index {
    fn below(base: &Scope) -> Index {
        Index {
            base: base.clone(),
            numbers: 0,
            path: Vec::new(),
            bindings: FxHashMap::default(),
        }
    }

    fn next_number(&mut self) -> u32 {
        self.numbers += 1;
        self.numbers
    }

    /// Where the rib of a deep scope is or would be in the path, and its number.
    fn slot(scope: &Scope) -> Option<(usize, u32)> {
        let (_, number) = scope.0.index.as_ref()?;
        Some(((scope.depth() - SHALLOW - 1) as usize, *number))
    }

    fn holds(&self, (position, number): (usize, u32)) -> bool {
        self.path.get(position).is_some_and(|rib| rib.0 == number)
    }

    /// Takes a rib that is about to change off the path.
    fn forget(&mut self, scope: &Scope) {
        if let Some(slot) = Index::slot(scope).filter(|&slot| self.holds(slot)) {
            self.truncate(slot.0);
        }
    }

    fn truncate(&mut self, length: usize) {
        for name in self.path.drain(length..).flat_map(|(_, names)| names) {
            self.bindings.get_mut(&name).and_then(Vec::pop);
        }
    }

    fn lookup(&mut self, scope: &Scope, name: &Name) -> Option<(u32, Entry)> {
        self.reach(scope);
        let deep = self.bindings.get(name).and_then(|bindings| {
            let visible = bindings.partition_point(|&(depth, _)| depth <= scope.depth());
            bindings[..visible].last().copied()
        });
        deep.or_else(|| self.base.lookup(name))
    }

    /// Makes the path lead through `scope`.
    fn reach(&mut self, scope: &Scope) {
        let missing: Vec<_> = scope
            .outwards()
            .map_while(|scope| Some((scope, Index::slot(scope)?)))
            .take_while(|&(_, slot)| !self.holds(slot))
            .collect();
        for (scope, (position, number)) in missing.into_iter().rev() {
            self.truncate(position);
            let mut names = Vec::new();
            for (name, entry) in scope.entries().iter() {
                let bindings = self.bindings.entry(name.clone()).or_default();
                bindings.push((scope.depth(), *entry));
                names.push(name.clone());
            }
            self.path.push((number, names));
        }
    }
}
