//! The special forms. Derived ones go straight to the core language too, which is faster than
//! rewriting them, and lets each say what is wrong with it in its own terms.

pub mod basic;
pub mod binding;
pub mod compile_time;
pub mod conditional;
pub mod definition;
pub mod inclusion;
pub mod keyword_binding;
pub mod lambda;
pub mod quasiquote;
pub mod record;
pub mod syntax_case;
