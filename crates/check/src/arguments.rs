//! The warnings for a call that cannot work. They read like the errors that the call would raise.

use schorl_abi::{Type, counts};
use schorl_expand::core::{Call, Expr};
use schorl_syntax::{Diagnostic, Symbol};

use crate::mentions::{Mentions, encloses};
use crate::signature::Signature;
use crate::{Kind, Warning};

pub struct Culprit<'a> {
    pub call: &'a Call,
    pub signature: &'a Signature,
    pub mentions: &'a Mentions<'a>,
}

impl Culprit<'_> {
    pub fn wrong_count(&self) -> Warning {
        let cases = self.signature.cases.iter();
        let arities: Vec<_> = cases
            .map(|it| (it.required as u32, it.takes_more))
            .collect();
        let (expected, count) = (counts(&arities, "argument"), self.call.arguments.len());
        let message = format!("{}expected {expected}, got {count}", self.who());
        let report = Diagnostic::error(self.call.place.span, message);
        Kind::ArgumentCount.warn(self.with_definition(report))
    }

    pub fn wrong_type(&self, index: usize, expected: Type, given: Type) -> Warning {
        let argument = &self.call.arguments[index];
        let span = Some(argument.place().span).filter(|it| encloses(self.call.place.span, *it));
        let (who, expected) = (self.who(), expected.description());
        let message = format!("{who}expected {expected}, got {}", shown(argument, given));
        let report = Diagnostic::error(span.unwrap_or(self.call.place.span), message);
        Kind::Type.warn(self.with_definition(report))
    }

    /// The name in the call, which an import may have changed.
    fn who(&self) -> String {
        let written = self.mentions.name_at(self.call.procedure.place().span);
        let name: Option<&Symbol> = written.or(self.signature.name.as_ref());
        name.map_or(String::new(), |name| format!("{name}: "))
    }

    fn with_definition(&self, report: Diagnostic) -> Diagnostic {
        let span = self.signature.span;
        if span.is_in_user_code() && !encloses(self.call.place.span, span) {
            report.with_label(span, "defined here")
        } else {
            report
        }
    }
}

pub fn not_a_procedure(call: &Call, given: Type) -> Warning {
    let given = shown(&call.procedure, given);
    let message = format!("expected a procedure to call, got {given}");
    Kind::Type.warn(Diagnostic::error(call.place.span, message))
}

/// A short constant as it is written, and else what is known of the value.
fn shown(expr: &Expr, ty: Type) -> String {
    const LONGEST_CONSTANT: usize = 30;
    const KINDS: [Type; 14] = [
        Type::NULL,
        Type::PAIR,
        Type::LIST,
        Type::BOOLEAN,
        Type::CHAR,
        Type::SYMBOL,
        Type::STRING,
        Type::VECTOR,
        Type::BYTEVECTOR,
        Type::PROCEDURE,
        Type::RECORD,
        Type::FLONUM,
        Type::EXACT_INTEGER,
        Type::NUMBER,
    ];
    if let Expr::Quote(form) = expr
        && let text = form.value.to_datum().to_string()
        && text.len() <= LONGEST_CONSTANT
    {
        return text;
    }
    match KINDS.into_iter().find(|kind| ty.within(*kind)) {
        _ if ty == Type::FALSE => "#f",
        _ if ty == Type::OTHER => "an unspecified value",
        Some(kind) => kind.description(),
        None => "something else",
    }
    .into()
}
