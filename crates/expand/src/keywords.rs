//! The table of special forms, which the library `(schorl syntax)` exports.

use serde::{Deserialize, Serialize};

use crate::Syntax;
use crate::core::Expr;
use crate::error::Result;
use crate::expansion::{Body, Expansion, modules, top_level};
use crate::forms::{
    basic, binding, compile_time, conditional, definition, inclusion, keyword_binding, lambda,
    quasiquote, record, syntax_case,
};
use crate::meaning::{Label, UnitId};
use crate::syntax::Scope;

/// Forms that take the place of another, and the scope that they are in.
pub(crate) type Spliced = (Vec<Syntax>, Scope);

/// How a special form is expanded.
#[derive(Clone, Copy)]
pub(crate) enum Handler {
    Expression(fn(&mut Expansion, &Syntax, &Scope) -> Result<Expr>),
    Definition(fn(&mut Expansion, &mut Body, &Syntax, &Scope) -> Result<()>),
    /// Stands for other forms, which may be definitions where definitions are allowed.
    Splice(fn(&mut Expansion, &Syntax, &Scope) -> Result<Spliced>),
    /// Means something only as a part of these other forms.
    Auxiliary(&'static str),
}

macro_rules! keywords {
    ($($variant:ident $name:literal => $kind:ident($handler:expr),)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub(crate) enum Keyword {
            $($variant,)*
        }

        impl Keyword {
            pub const ALL: &[Keyword] = &[$(Keyword::$variant),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Keyword::$variant => $name,)*
                }
            }

            pub fn handler(self) -> Handler {
                match self {
                    $(Keyword::$variant => Handler::$kind($handler),)*
                }
            }
        }
    };
}

keywords! {
    Quote "quote" => Expression(basic::quote),
    If "if" => Expression(basic::if_),
    Set "set!" => Expression(basic::set),
    Assert "assert" => Expression(basic::assert),
    SyntaxError "syntax-error" => Splice(basic::syntax_error),
    Begin "begin" => Splice(basic::begin),

    Lambda "lambda" => Expression(lambda::lambda),
    CaseLambda "case-lambda" => Expression(lambda::case_lambda),

    Let "let" => Expression(binding::let_),
    LetStar "let*" => Expression(binding::let_star),
    Letrec "letrec" => Expression(binding::letrec),
    LetrecStar "letrec*" => Expression(binding::letrec_star),
    LetValues "let-values" => Expression(binding::let_values),
    LetStarValues "let*-values" => Expression(binding::let_star_values),
    Do "do" => Expression(binding::do_),

    And "and" => Expression(conditional::and),
    Or "or" => Expression(conditional::or),
    When "when" => Expression(conditional::when),
    Unless "unless" => Expression(conditional::unless),
    Cond "cond" => Expression(conditional::cond),
    Case "case" => Expression(conditional::case),
    R7rsCase "r7rs:case" => Expression(conditional::r7rs_case),
    Else "else" => Auxiliary("the last clause of cond, case or guard"),
    Arrow "=>" => Auxiliary("a clause of cond or guard"),

    Quasiquote "quasiquote" => Expression(quasiquote::quasiquote),
    Unquote "unquote" => Auxiliary("quasiquote"),
    UnquoteSplicing "unquote-splicing" => Auxiliary("a list or vector in quasiquote"),

    Define "define" => Definition(definition::define),
    DefineValues "define-values" => Definition(definition::define_values),

    DefineSyntax "define-syntax" => Definition(keyword_binding::define_syntax),
    LetSyntax "let-syntax" => Splice(keyword_binding::let_syntax),
    LetrecSyntax "letrec-syntax" => Splice(keyword_binding::letrec_syntax),
    R7rsLetSyntax "r7rs:let-syntax" => Expression(keyword_binding::r7rs_let_syntax),
    R7rsLetrecSyntax "r7rs:letrec-syntax" => Expression(keyword_binding::r7rs_letrec_syntax),

    SyntaxRules "syntax-rules" => Expression(syntax_case::syntax_rules),
    R7rsSyntaxRules "r7rs:syntax-rules" => Expression(syntax_case::r7rs_syntax_rules),
    IdentifierSyntax "identifier-syntax" => Expression(syntax_case::identifier_syntax),
    SyntaxCase "syntax-case" => Expression(syntax_case::syntax_case),
    WithSyntax "with-syntax" => Expression(syntax_case::with_syntax),
    Syntax "syntax" => Expression(syntax_case::syntax),
    Quasisyntax "quasisyntax" => Expression(syntax_case::quasisyntax),
    Unsyntax "unsyntax" => Auxiliary("quasisyntax"),
    UnsyntaxSplicing "unsyntax-splicing" => Auxiliary("a list or vector in quasisyntax"),
    Underscore "_" => Auxiliary("a pattern"),
    Ellipsis "..." => Auxiliary("a pattern or template"),

    DefineRecordType "define-record-type" => Definition(record::define_record_type),
    R7rsDefineRecordType "r7rs:define-record-type" => Definition(record::r7rs_define_record_type),
    RecordTypeDescriptor "record-type-descriptor" => Expression(record::type_descriptor),
    ConstructorDescriptor "record-constructor-descriptor" => Expression(record::constructor_descriptor),
    Fields "fields" => Auxiliary("define-record-type"),
    Mutable "mutable" => Auxiliary("define-record-type"),
    Immutable "immutable" => Auxiliary("define-record-type"),
    Parent "parent" => Auxiliary("define-record-type"),
    ParentRtd "parent-rtd" => Auxiliary("define-record-type"),
    Protocol "protocol" => Auxiliary("define-record-type"),
    Sealed "sealed" => Auxiliary("define-record-type"),
    Opaque "opaque" => Auxiliary("define-record-type"),
    Nongenerative "nongenerative" => Auxiliary("define-record-type"),

    Include "include" => Splice(inclusion::include),
    IncludeCi "include-ci" => Splice(inclusion::include_ci),
    CondExpand "cond-expand" => Splice(inclusion::cond_expand),

    // The forms of Chez Scheme. Its auxiliary keywords come last.
    ChezCase "chez:case" => Expression(conditional::chez_case),
    ChezSyntaxRules "chez:syntax-rules" => Expression(syntax_case::chez_syntax_rules),
    Primitive "$primitive" => Expression(basic::primitive),
    FluidLetSyntax "fluid-let-syntax" => Expression(keyword_binding::fluid_let_syntax),
    EvalWhen "eval-when" => Splice(compile_time::eval_when),
    Meta "chez:meta" => Definition(compile_time::meta),
    Alias "chez:alias" => Definition(compile_time::alias),
    DefineProperty "define-property" => Definition(compile_time::define_property),

    Module "chez:module" => Definition(modules::module),
    Import "chez:import" => Definition(modules::import),
    ImportOnly "import-only" => Definition(modules::import_only),
    Export "export" => Definition(modules::export),
    IndirectExport "indirect-export" => Definition(modules::indirect_export),
    ImplicitExports "implicit-exports" => Definition(modules::implicit_exports),
    Library "chez:library" => Definition(top_level::library),
    TopLevelProgram "top-level-program" => Definition(top_level::top_level_program),

    Only "chez:only" => Auxiliary("import"),
    Except "chez:except" => Auxiliary("import"),
    Prefix "chez:prefix" => Auxiliary("import or define-record"),
    AddPrefix "chez:add-prefix" => Auxiliary("import"),
    DropPrefix "chez:drop-prefix" => Auxiliary("import"),
    Rename "chez:rename" => Auxiliary("import or export"),
    Scheme "chez:scheme" => Auxiliary("import"),
    Ieee "chez:ieee" => Auxiliary("import"),
    R5rs "chez:r5rs" => Auxiliary("import"),
    R5rsSyntax "chez:r5rs-syntax" => Auxiliary("import"),
    Constructor "chez:constructor" => Auxiliary("define-record"),
    Predicate "chez:predicate" => Auxiliary("define-record"),
}

impl Keyword {
    pub fn label(self) -> Label {
        Label {
            unit: UnitId::KEYWORDS,
            index: self as u32,
        }
    }

    /// The special form that `form` names in `scope`, if it is an identifier that names one.
    pub fn of(form: &Syntax, scope: &Scope) -> Option<Keyword> {
        let label = form.as_identifier()?.label(scope)?;
        let keyword = Keyword::ALL.get(label.index as usize)?;
        (label.unit == UnitId::KEYWORDS).then_some(*keyword)
    }

    /// Whether it is one of the everyday words, like `prefix`, that only Chez Scheme reserves.
    pub fn is_chez_auxiliary(self) -> bool {
        self as u32 >= Keyword::Only as u32
    }

    pub fn is(self, form: &Syntax, scope: &Scope) -> bool {
        Keyword::of(form, scope) == Some(self)
    }
}
