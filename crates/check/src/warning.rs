//! What the analyses report.

use schorl_syntax::Diagnostic;

#[derive(Clone, Debug)]
pub struct Warning {
    pub kind: Kind,
    pub report: Diagnostic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    ArgumentCount,
    Type,
    EarlyUse,
    Undefined,
    UnusedImport,
    UnusedVariable,
}

impl Kind {
    pub const ALL: [Kind; 6] = [
        Kind::ArgumentCount,
        Kind::Type,
        Kind::EarlyUse,
        Kind::Undefined,
        Kind::UnusedImport,
        Kind::UnusedVariable,
    ];

    /// As the command line and the JSON output spell it.
    pub fn name(self) -> &'static str {
        match self {
            Kind::ArgumentCount => "argument-count",
            Kind::Type => "type",
            Kind::EarlyUse => "letrec",
            Kind::Undefined => "undefined",
            Kind::UnusedImport => "unused-import",
            Kind::UnusedVariable => "unused-variable",
        }
    }

    pub(crate) fn warn(self, report: Diagnostic) -> Warning {
        Warning { kind: self, report }
    }
}
