//! The names of the passes, and the options that turn them off.

use schorl_optimize::LetrecAlgorithm;

#[derive(Clone, Copy, Debug)]
pub struct Pass {
    pub name: &'static str,
    pub summary: &'static str,
    /// Whether it is an optimization, which `--disable` turns off.
    pub optional: bool,
}

impl Pass {
    /// Whether it runs only on code that is hot.
    pub fn is_for_hot_code(&self) -> bool {
        [DYNAMIC_INLINE.name, VERSION_BLOCKS.name].contains(&self.name)
    }
}

macro_rules! passes {
    ($($constant:ident $name:literal $kind:ident $summary:literal;)*) => {
        $(pub const $constant: Pass = Pass {
            name: $name,
            summary: $summary,
            optional: passes!(@$kind),
        };)*

        /// In the order in which they first run.
        pub const PASSES: &[Pass] = &[$($constant),*];
    };
    (@optional) => { true };
    (@required) => { false };
}

passes! {
    EXPAND "expand" required "expand macros, leaving the core language";
    BIND_UNIT "bind-unit" required "make one expression of a library or program";
    OPEN_PRIMITIVES "open-primitives" required "apply primitives and lambda expressions directly";
    SINGLE_ASSIGNMENTS "single-assignments" optional "find procedures that are bound by set!";
    CHECK_LETREC "check-letrec" required "check variables that may be used too early";
    GUARD_REENTRY "guard-reentry" required "assign variables whose initializers may return twice";
    ASSIMILATE "assimilate" optional "move nested bindings into their letrec";
    FIX_LETREC "fix-letrec" required "turn letrec into let and fix";
    INLINE "inline" optional "inline procedures, propagate and fold constants";
    DEAD_CODE "dead-code" optional "remove unused bindings and expressions";
    SIMPLIFY_TESTS "simplify-tests" optional "simplify nested conditionals";
    EXPORT_KNOWLEDGE "cross-library" optional "record constants and small procedures for importers";
    UNROLL_RECURSION "unroll-recursion" optional "inline small recursive procedures into themselves";
    KEEP_FRAMES "keep-frames" required "keep the caller of a standard procedure for error reports";
    CONVERT_ASSIGNMENTS "convert-assignments" required "give assigned variables boxes or slots";
    NAME_LAMBDAS "name-lambdas" required "bind and label every lambda";
    KNOWN_CALLS "known-calls" optional "call known procedures directly, without rest arguments";
    SPLIT_FIXES "split-fixes" required "split each fix into strongly connected components";
    CONTIFY "contify" optional "turn local procedures into loops and join points";
    LIFT_LAMBDAS "lift-lambdas" optional "pass free variables as arguments";
    CLOSURES "closures" optional "give each closure its cheapest form";
    LOWER "lower" required "build the control-flow graph";
    SIMPLIFY_FLOW "simplify-flow" optional "merge blocks and remove needless parameters";
    PROMOTE_BOXES "promote-boxes" optional "keep assigned variables in registers";
    THREAD_JUMPS "thread-jumps" optional "test a value where it is made, not after a join";
    PEEL_LOOPS "peel-loops" optional "copy the first turn of inner loops";
    COMMON_SUBEXPRESSIONS "common-subexpressions" optional "reuse results and stored values";
    INFER_TYPES "infer-types" optional "remove the checks that types and ranges decide";
    PEEPHOLE "peephole" optional "simplify single instructions";
    SWITCHES "switches" optional "turn case into jump tables and searches";
    DYNAMIC "dynamic" optional "save each graph, and count, to recompile hot code as it runs";
    DYNAMIC_INLINE "dynamic-inline" optional "in hot code, inline the procedures that calls reach";
    VERSION_BLOCKS "version-blocks" optional "in hot code, copy blocks for the types that reach them";
    UNBOX_FLONUMS "unbox-flonums" optional "keep flonums in registers through loops";
    DEAD_VALUES "dead-values" optional "remove unused instructions";
    ORDER_ARGUMENTS "order-arguments" optional "order arguments so that they need no temporaries";
    MERGE_ALLOCATIONS "merge-allocations" optional "check the heap's limit once for a run of allocations";
    REMOVE_BARRIERS "remove-barriers" optional "drop write barriers on young objects";
    SELECT_OPERANDS "select-operands" required "load the constants that instructions cannot encode";
    SPILL "spill" required "save and reload values around calls";
    COLOUR "colour" required "assign registers by graph colouring";
    LAZY_FRAMES "lazy-frames" optional "build frames only on paths that need them";
    ENCODE "encode" required "encode x86-64 instructions";
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub letrec: LetrecAlgorithm,
    /// Whether code adds to each [`Counter`](schorl_optimize::Counter) as it runs.
    pub count: bool,
    /// Whether code comes with the place of every instruction, for a profile.
    pub keeps_places: bool,
    /// Whether code polls at every tail call and loop, even if it does not mention interrupts.
    pub interruptible: bool,
    disabled: Vec<&'static str>,
}

impl Options {
    pub fn disable(&mut self, name: &str) -> Result<(), String> {
        match PASSES.iter().find(|pass| pass.name == name) {
            Some(pass) if pass.optional => {
                self.disabled.push(pass.name);
                Ok(())
            }
            Some(_) => Err(format!(
                "the pass {name} is no optimization, and always runs"
            )),
            None => Err(format!(
                "there is no pass {name}; `schorl explain --passes` lists them"
            )),
        }
    }

    /// Counts of events are those of the static code.
    pub(crate) fn enables(&self, pass: Pass) -> bool {
        !(self.disabled.contains(&pass.name) || self.count && pass.name == DYNAMIC.name)
    }
}
