//! The types of everyday procedures of `(rnrs)` that are written in Scheme. Primitives have theirs in
//! the primitive table.
//!
//! A row lists only what every call checks. A test of the command runs each row on values of every
//! type, to see that it does.

use schorl_abi::Type;

pub struct Types {
    names: &'static str,
    pub parameters: &'static [Type],
    /// Of each further argument.
    pub others: Type,
    pub result: Type,
}

macro_rules! rows {
    ($($names:literal ($($parameter:ident),* $(; $others:ident)?) -> $result:ident;)*) => {
        &[$(Types {
            names: $names,
            parameters: &[$(Type::$parameter),*],
            others: [$(Type::$others,)? Type::ANY][0],
            result: Type::$result,
        }),*]
    };
}

const ROWS: &[Types] = rows! {
    "length" (LIST) -> FIXNUM;
    "reverse" (LIST) -> LIST;
    "list-ref" (PAIR, EXACT_INTEGER) -> ANY;
    "list-tail" (ANY, EXACT_INTEGER) -> ANY;
    "map" (PROCEDURE; LIST) -> LIST;
    "for-each for-all exists" (PROCEDURE; LIST) -> ANY;
    "filter remp list-sort" (PROCEDURE, LIST) -> LIST;
    "find memp assp partition" (PROCEDURE, LIST) -> ANY;
    "fold-left fold-right" (PROCEDURE, ANY; LIST) -> ANY;
    "memq memv member assq assv assoc" (ANY, LIST) -> ANY;
    "remq remv remove" (ANY, LIST) -> LIST;
    "apply" (PROCEDURE) -> ANY;

    "make-vector" (EXACT_INTEGER) -> VECTOR;
    "list->vector" (LIST) -> VECTOR;
    "vector->list" (VECTOR) -> LIST;
    "vector-map" (PROCEDURE; VECTOR) -> VECTOR;
    "vector-for-each" (PROCEDURE; VECTOR) -> ANY;
    "vector-sort" (PROCEDURE, VECTOR) -> VECTOR;
    "vector-fill!" (VECTOR) -> ANY;
    "make-bytevector" (EXACT_INTEGER) -> BYTEVECTOR;
    "string->utf8" (STRING) -> BYTEVECTOR;
    "utf8->string" (BYTEVECTOR) -> STRING;

    "make-string" (EXACT_INTEGER, CHAR) -> STRING;
    "string" (; CHAR) -> STRING;
    "string-append" (; STRING) -> STRING;
    "string-copy" (STRING) -> STRING;
    "substring" (STRING; EXACT_INTEGER) -> STRING;
    "string->list" (STRING) -> LIST;
    "list->string" (LIST) -> STRING;
    "string-for-each" (PROCEDURE; STRING) -> ANY;
    "string=? string<? string>? string<=? string>=? string-ci=?" (; STRING) -> BOOLEAN;
    "string->number" (STRING) -> ANY;
    "number->string" (NUMBER) -> STRING;
    "symbol=?" (; SYMBOL) -> BOOLEAN;
    "char-upcase char-downcase" (CHAR) -> CHAR;
    "char-alphabetic? char-numeric? char-whitespace?" (CHAR) -> BOOLEAN;

    "abs floor ceiling round truncate" (REAL) -> REAL;
    "min max" (; REAL) -> REAL;
    "even? odd?" (INTEGER) -> BOOLEAN;
    "gcd lcm" (; INTEGER) -> INTEGER;
    "exact inexact sqrt exp log sin cos tan atan expt" (; NUMBER) -> NUMBER;

    "hashtable-ref hashtable-set! hashtable-contains? hashtable-delete!" (RECORD) -> ANY;
    "hashtable-size hashtable-keys" (RECORD) -> ANY;
};

/// Each name that has a row, with the row.
pub fn typed_procedures() -> impl Iterator<Item = (&'static str, &'static Types)> {
    let names = |row: &'static Types| row.names.split(' ').map(move |name| (name, row));
    ROWS.iter().flat_map(names)
}

pub(crate) fn types(name: &str) -> Option<&'static Types> {
    typed_procedures().find_map(|(other, row)| (other == name).then_some(row))
}

pub(crate) fn never_returns(name: &str) -> bool {
    matches!(
        name,
        "error"
            | "errorf"
            | "assertion-violation"
            | "assertion-violationf"
            | "syntax-violation"
            | "raise"
            | "exit"
    )
}
