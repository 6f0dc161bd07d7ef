//! What is known of the variables of other units.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use schorl_abi::{Global, Type};
use schorl_syntax::{Span, Symbol};

use crate::signature::{Case, Signature, Value};
use crate::standard;

/// The standard library is compiled already, so its procedures are asked about, not analysed.
pub trait StandardLibrary {
    /// For each clause of a standard procedure, the number of required arguments and whether it
    /// takes more. `None` for any other variable.
    fn arities(&self, global: &Global) -> Option<Vec<(u32, bool)>>;

    /// Whether `(rnrs)` exports this variable, whose name is among the [`typed_procedures`].
    ///
    /// [`typed_procedures`]: crate::typed_procedures
    fn is_of_r6rs(&self, global: &Global) -> bool;
}

pub struct Globals<'a> {
    standard: &'a dyn StandardLibrary,
    values: RefCell<FxHashMap<Global, Value>>,
}

impl<'a> Globals<'a> {
    pub fn new(standard: &'a dyn StandardLibrary) -> Globals<'a> {
        let values = RefCell::default();
        Globals { standard, values }
    }

    pub fn define(&self, global: &Global, value: Value) {
        self.values.borrow_mut().insert(global.clone(), value);
    }

    pub fn value(&self, global: &Global) -> Value {
        if global.mutable {
            return Type::ANY.into();
        }
        let ask = || self.signature(global).map_or(Type::ANY.into(), Value::from);
        let mut values = self.values.borrow_mut();
        values.entry(global.clone()).or_insert_with(ask).clone()
    }

    pub fn is_standard_procedure(&self, global: &Global) -> bool {
        self.standard.arities(global).is_some()
    }

    fn signature(&self, global: &Global) -> Option<Signature> {
        let arities = self.standard.arities(global)?;
        let types = standard::types(global.name.as_str());
        let types = types.filter(|_| self.standard.is_of_r6rs(global));
        // Variants are defined under names such as `chez:error`.
        let name = global.name.as_str().rsplit(':').next()?;
        let unknown = match standard::never_returns(name) {
            true => Type::NONE,
            false => Type::ANY,
        };
        let case = |(required, takes_more): (u32, bool)| Case {
            required: required as usize,
            takes_more,
            parameters: types.map_or(Vec::new(), |it| it.parameters.to_vec()),
            others: types.map_or(Type::ANY, |it| it.others),
            result: types.map_or(unknown, |it| it.result),
        };
        Some(Signature {
            name: Some(Symbol::new(name)),
            span: Span::default(),
            cases: arities.into_iter().map(case).collect(),
            primitive: None,
        })
    }
}
