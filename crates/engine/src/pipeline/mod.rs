//! The compiler, as the list of its passes.

mod passes;
mod run;

use schorl_abi::{CompiledUnit, Global, Inlining};
use schorl_codegen::{self as codegen, Allocations, Frames, Module, Unboxing};
use schorl_expand::Expanded;
use schorl_optimize::{self as optimize, Imports, Known, Representations, Tables};

pub use passes::{
    DYNAMIC, DYNAMIC_INLINE, ENCODE, EXPAND, LAZY_FRAMES, LOWER, Options, PASSES, Pass,
};
pub use run::{Observer, View};

use passes::*;
use run::Run;

pub struct Compiled {
    pub code: CompiledUnit,
    /// What importers may know of the unit's exports.
    pub known: Vec<(Global, Known)>,
}

pub fn compile(
    expanded: Expanded,
    imports: Imports,
    options: &Options,
    observer: &mut dyn Observer,
) -> Compiled {
    let mut run = Run::new(Tables::new(expanded.names), options, observer);
    let mut known = Vec::new();

    let tree = run.pass(EXPAND, expanded.unit, |unit, _| unit);
    let tree = run.pass(BIND_UNIT, tree, optimize::bind_unit);
    let tree = run.pass(OPEN_PRIMITIVES, tree, optimize::open_primitives);

    let tree = run.optional(SINGLE_ASSIGNMENTS, tree, optimize::find_single_assignments);
    let tree = run.pass(CHECK_LETREC, tree, optimize::check_letrec);
    let tree = run.pass(GUARD_REENTRY, tree, optimize::guard_reentry);
    let tree = run.optional(ASSIMILATE, tree, optimize::assimilate);
    let tree = run.pass(FIX_LETREC, tree, |tree, tables| {
        optimize::fix_letrec(tree, tables, options.letrec)
    });

    let tree = run.optional(INLINE, tree, |tree, tables| {
        optimize::inline(tree, tables, imports)
    });
    let tree = run.optional(DEAD_CODE, tree, |tree, _| optimize::remove_dead_code(tree));
    let tree = run.optional(SIMPLIFY_TESTS, tree, |tree, _| {
        optimize::simplify_tests(tree)
    });
    let tree = run.optional(EXPORT_KNOWLEDGE, tree, |tree, tables| {
        optimize::export_knowledge(tree, tables, imports, &mut known)
    });
    let tree = run.optional(UNROLL_RECURSION, tree, optimize::unroll_recursion);
    let tree = run.pass(KEEP_FRAMES, tree, |tree, tables| {
        optimize::keep_frames(tree, tables, imports)
    });

    let tree = run.pass(CONVERT_ASSIGNMENTS, tree, optimize::convert_assignments);
    let tree = run.pass(NAME_LAMBDAS, tree, optimize::name_lambdas);
    let tree = run.optional(KNOWN_CALLS, tree, optimize::find_known_calls);
    let tree = run.pass(SPLIT_FIXES, tree, |tree, _| optimize::split_fixes(tree));
    let tree = run.optional(CONTIFY, tree, optimize::contify);
    let tree = run.optional(LIFT_LAMBDAS, tree, optimize::lift_lambdas);
    let tree = run.switched(CLOSURES, tree, |tree, tables, on| {
        let form = if on {
            Representations::Optimized
        } else {
            Representations::Plain
        };
        optimize::convert_closures(tree, tables, form)
    });
    let tree = if options.count {
        optimize::count_events(tree)
    } else {
        tree
    };

    let graph = &mut run.pass(LOWER, tree, |tree, _| codegen::lower(tree, imports));
    if options.interruptible || graph.refers_to(crate::interrupts::is_about_interrupts) {
        codegen::make_interruptible(graph);
    }
    optimize_graph(&mut run, graph);
    run.graph(DYNAMIC, graph, codegen::save);
    let code = generate_code(run, graph, Effort::Full);
    Compiled { code, known }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// For code that will not run for long.
    Least,
    Full,
}

/// Compiles what the dynamic optimizer has made of a saved graph.
pub(crate) fn recompile(
    mut module: Module,
    inlinings: Vec<Inlining>,
    options: &Options,
    effort: Effort,
    observer: &mut dyn Observer,
) -> CompiledUnit {
    let (graph, mut tables) = (&mut module, Tables::default());
    tables.inlinings = inlinings;
    let mut run = Run::new(tables, options, observer);
    if effort == Effort::Full {
        // That has been done already, and is only shown here.
        run.graph(DYNAMIC_INLINE, graph, |_| ());
        run.graph(SIMPLIFY_FLOW, graph, codegen::simplify_flow);
        run.graph(VERSION_BLOCKS, graph, codegen::version_blocks);
        run.graph(DEAD_VALUES, graph, codegen::remove_dead_values);
        optimize_graph(&mut run, graph);
    }
    generate_code(run, graph, effort)
}

fn optimize_graph(run: &mut Run, graph: &mut Module) {
    run.graph(SIMPLIFY_FLOW, graph, codegen::simplify_flow);
    run.graph(PROMOTE_BOXES, graph, codegen::promote_boxes);
    run.graph(THREAD_JUMPS, graph, codegen::thread_jumps);
    run.graph(PEEL_LOOPS, graph, codegen::peel_loops);
    run.graph(
        COMMON_SUBEXPRESSIONS,
        graph,
        codegen::eliminate_common_subexpressions,
    );
    run.graph(INFER_TYPES, graph, codegen::infer_types);
    run.graph(SIMPLIFY_FLOW, graph, codegen::simplify_flow);
    run.graph(PEEPHOLE, graph, codegen::peephole);
    run.graph(SWITCHES, graph, codegen::build_switches);
}

fn generate_code(mut run: Run, graph: &mut Module, effort: Effort) -> CompiledUnit {
    run.switched_graph(UNBOX_FLONUMS, graph, |graph, on| {
        let unboxing = if on {
            Unboxing::ThroughLoops
        } else {
            Unboxing::WithinExpressions
        };
        codegen::choose_representations(graph, unboxing);
    });
    if effort == Effort::Full {
        run.graph(
            COMMON_SUBEXPRESSIONS,
            graph,
            codegen::eliminate_common_subexpressions,
        );
        run.graph(DEAD_VALUES, graph, codegen::remove_dead_values);
        run.graph(ORDER_ARGUMENTS, graph, codegen::order_arguments);
    }

    run.switched_graph(MERGE_ALLOCATIONS, graph, |graph, on| {
        let allocations = if on {
            Allocations::Merged
        } else {
            Allocations::Separate
        };
        codegen::insert_polls(graph, allocations);
    });
    run.graph(REMOVE_BARRIERS, graph, codegen::remove_barriers);
    run.graph(SELECT_OPERANDS, graph, codegen::select_operands);
    run.graph(SPILL, graph, codegen::spill);
    run.graph(COLOUR, graph, codegen::colour);
    run.switched_graph(LAZY_FRAMES, graph, |graph, on| {
        codegen::lay_out_frames(graph, if on { Frames::Lazy } else { Frames::Eager });
    });
    let code = run.code(ENCODE, |tables, places| {
        codegen::encode(graph, std::mem::take(&mut tables.inlinings), places)
    });
    run.finish();
    code
}
