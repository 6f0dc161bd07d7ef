//! Scheme as text: source files, spans, the reader, data and diagnostics.
//!
//! This crate is internal to Schorl, and its API may change in any release.

#![forbid(unsafe_code)]

pub mod lexical;
pub mod spelling;

mod datum;
mod decode;
mod diagnostic;
mod flat;
mod form;
mod lexer;
mod number;
mod numeral;
mod print;
mod reader;
mod render;
mod source;
mod span;
mod symbol;

pub use datum::{Boxed, Datum, Foreign, Labelled, Pair, Vector};
pub use diagnostic::Diagnostic;
pub use form::{Form, Sequence, Shape};
pub use number::{Complex, Number};
pub use numeral::{NumberError, parse_number};
pub use reader::{Reader, read_all};
pub use render::Colour;
pub use source::{Location, Source, Sources};
pub use span::{SourceId, Span};
pub use symbol::Symbol;

/// Runs one step of a recursion over data, on a larger stack if this one is nearly full.
fn grow<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 * 1024, 1024 * 1024, step)
}
