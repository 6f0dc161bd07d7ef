//! Labels, which ribs map names to, and what labels stand for.
//!
//! Ribs hold labels and not meanings, so they are plain data that can be written to bytes, and a
//! macro can hold the scope that binds it without making a cycle.

use std::cell::OnceCell;
use std::rc::Rc;

use schorl_abi::{Global, Inline, Native, Primitive};
use serde::{Deserialize, Serialize};

use crate::keywords::Keyword;
use crate::rules::{RuleMacro, Slot};
use crate::syntax::{Marks, Name};
use crate::{Closed, Expanded, Transformer, Var};

/// Tells apart the labels and marks of different libraries, programs and top-level forms. That of
/// a library comes from its name, so libraries that were expanded by different processes agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct UnitId(pub u64);

impl UnitId {
    pub const KEYWORDS: UnitId = UnitId(0);
    pub const PRIMITIVES: UnitId = UnitId(1);

    pub fn new(name: &str, generation: u64) -> UnitId {
        let start = Marks::default().with(generation);
        let digest = name.bytes().fold(start, |sum, byte| sum.with(byte.into()));
        UnitId(digest.0)
    }
}

/// The identity of a binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Label {
    pub unit: UnitId,
    pub index: u32,
}

impl Label {
    /// What `import-only` binds the names to that it hides.
    pub const HIDDEN: Label = Label {
        unit: UnitId::KEYWORDS,
        index: u32::MAX,
    };

    pub fn digest(self) -> u64 {
        Marks(self.unit.0).with(self.index.into()).0
    }

    /// The primitive that this label of the unit [`UnitId::PRIMITIVES`] stands for.
    pub fn primitive(self) -> Option<Primitive> {
        let index = self.index as usize;
        match index.checked_sub(Inline::ALL.len()) {
            None => Some(Inline::ALL[index].into()),
            Some(index) => Native::ALL.get(index).map(|&native| native.into()),
        }
    }
}

/// Tells apart the code of a unit and that of each of its transformers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct FrameId(pub u32);

impl FrameId {
    pub const UNIT: FrameId = FrameId(0);
}

#[derive(Clone)]
pub(crate) enum Meaning {
    /// A variable of the unit that is being expanded.
    Variable {
        var: Var,
        frame: FrameId,
    },
    Global(Global),
    Primitive(Primitive),
    Keyword(Keyword),
    Macro(Rc<Macro>),
    /// What `syntax-case` put in a slot of the vector `matches`, under `depth` ellipses.
    PatternVariable {
        matches: Var,
        slot: Slot,
        depth: usize,
        frame: FrameId,
    },
    Record(Rc<RecordName>),
    Module(Rc<Module>),
    /// A variable that only transformers can use.
    Meta(Global),
    /// A binding that does not exist where a macro has carried the identifier.
    OutOfContext,
    /// A keyword whose transformer is still being made.
    Unfinished,
    /// A variable that an R6RS library assigns, seen from outside through one of its macros.
    Private,
    Unbound,
}

impl Meaning {
    pub fn as_procedural(&self) -> Option<&Procedural> {
        match self {
            Meaning::Macro(definition) => match &**definition {
                Macro::Procedural(procedural) => Some(procedural),
                Macro::Rules(_) => None,
            },
            _ => None,
        }
    }

    pub fn is_variable(&self) -> bool {
        matches!(
            self,
            Meaning::Variable { .. } | Meaning::Global(_) | Meaning::Primitive(_)
        )
    }
}

pub(crate) enum Macro {
    Rules(RuleMacro),
    Procedural(Procedural),
}

pub(crate) struct Procedural {
    /// A procedure that takes the vector of `literals` and returns the transformer.
    pub code: Expanded,
    pub literals: Vec<Closed>,
    /// Whether the transformer expression is a `lambda`, which need not be compiled until it is
    /// used, since evaluating it has no effect.
    pub is_inert: bool,
    pub transformer: OnceCell<Transformer>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Module {
    /// Those of its name. Exports that have them too take the marks of the name in an `import`.
    pub marks: Marks,
    pub interface: Interface,
}

/// What an `import` binds.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Interface {
    pub names: Vec<(Name, Label)>,
    /// The entries for the properties of those bindings.
    pub properties: Vec<(Name, Label)>,
}

impl Interface {
    pub fn labels(&self) -> impl Iterator<Item = Label> {
        self.names.iter().chain(&self.properties).map(|x| x.1)
    }
}

/// What is known at expand time about a record type with a name.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct RecordName {
    /// The variable for its record-type descriptor.
    pub descriptor: Label,
    pub constructor_descriptor: Label,
    pub sealed: bool,
    /// Its ancestors, from the root down, and then itself; unless one has a `parent-rtd` clause.
    pub levels: Option<Vec<RecordLevel>>,
}

/// What one type in a line of descent adds.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct RecordLevel {
    pub field_count: usize,
    /// The variable for its protocol.
    pub protocol: Option<Label>,
}

impl RecordName {
    pub fn protocols(&self) -> impl Iterator<Item = Label> {
        let levels = self.levels.iter().flatten();
        levels.filter_map(|level| level.protocol)
    }

    /// The variables that uses of the name may refer to.
    pub fn variables(&self) -> impl Iterator<Item = Label> {
        let descriptors = [self.descriptor, self.constructor_descriptor];
        descriptors.into_iter().chain(self.protocols())
    }
}
