//! What a piece of the core language mentions.

use schorl_abi::{Global, Place, Primitive};
use schorl_expand::{Var, core};
use schorl_nanopass::pass;
use schorl_syntax::Span;

#[derive(Default)]
pub struct Uses {
    /// Those that are read or assigned, also if they are bound in the piece itself.
    pub variables: Vec<Var>,
    pub assigned: Vec<Var>,
    pub globals: Vec<Global>,
    pub primitives: Vec<Primitive>,
    pub spans: Vec<Span>,
}

#[pass(core)]
impl Uses {
    pub fn of(expr: &core::Expr) -> Uses {
        let mut uses = Uses::default();
        uses.expr(expr);
        uses
    }

    fn ref_(&mut self, form: &core::Ref) {
        self.variables.push(form.var);
        self.place(&form.place);
    }

    fn set(&mut self, form: &core::Set) {
        self.variables.push(form.var);
        self.assigned.push(form.var);
        self.default_set(form);
    }

    fn global(&mut self, global: &Global) {
        self.globals.push(global.clone());
    }

    fn primitive(&mut self, primitive: &Primitive) {
        self.primitives.push(*primitive);
    }

    fn place(&mut self, place: &Place) {
        self.spans.push(place.span);
    }
}
