//! The one wrapper around every pass: its switch, its timing, its verifier and its dump.

use std::time::{Duration, Instant};

use schorl_abi::CompiledUnit;
use schorl_codegen::{Module, Places};
use schorl_expand::{Names, core};
use schorl_nanopass::Sexp;
use schorl_optimize::languages::{applied, closed, direct, fixed, unassigned};
use schorl_optimize::{Statistics, Tables};

use super::{Options, Pass};

/// Watches a compilation.
pub trait Observer {
    /// Whether to be shown the program after this pass.
    fn wants(&self, _pass: &str) -> bool {
        false
    }

    fn after(&mut self, _pass: &str, _program: View) {}

    /// Whether to be told how long each pass takes. For a small form, reading the clock is costly.
    fn wants_times(&self) -> bool {
        false
    }

    fn timed(&mut self, _pass: &str, _time: Duration) {}

    /// Comes last for each unit.
    fn counted(&mut self, _statistics: &Statistics) {}
}

impl Observer for () {}

/// A program as a pass leaves it.
pub enum View<'a> {
    Tree(Sexp),
    Graph(&'a Module),
    Code(&'a CompiledUnit, &'a Places),
}

pub(super) struct Run<'a> {
    tables: Tables,
    options: &'a Options,
    observer: &'a mut dyn Observer,
}

impl<'a> Run<'a> {
    pub fn new(tables: Tables, options: &'a Options, observer: &'a mut dyn Observer) -> Run<'a> {
        Run {
            tables,
            options,
            observer,
        }
    }

    /// Runs a pass that has something to do even when its optimization is off.
    pub fn switched<I, O: Program>(
        &mut self,
        pass: Pass,
        input: I,
        body: impl FnOnce(I, &mut Tables, bool) -> O,
    ) -> O {
        let start = self.observer.wants_times().then(Instant::now);
        let output = body(input, &mut self.tables, self.options.enables(pass));
        if let Some(start) = start {
            self.observer.timed(pass.name, start.elapsed());
        }
        if cfg!(debug_assertions)
            && let Err(problem) = output.verify(&self.tables.names)
        {
            panic!("after the pass {}, {problem}", pass.name);
        }
        if self.observer.wants(pass.name) {
            self.observer
                .after(pass.name, output.view(&self.tables.names));
        }
        output
    }

    pub fn pass<I, O: Program>(
        &mut self,
        pass: Pass,
        input: I,
        body: impl FnOnce(I, &mut Tables) -> O,
    ) -> O {
        self.switched(pass, input, |input, tables, _| body(input, tables))
    }

    pub fn optional<P: Program>(
        &mut self,
        pass: Pass,
        input: P,
        body: impl FnOnce(P, &mut Tables) -> P,
    ) -> P {
        self.switched(
            pass,
            input,
            |input, tables, on| if on { body(input, tables) } else { input },
        )
    }

    pub fn switched_graph(
        &mut self,
        pass: Pass,
        graph: &mut Module,
        body: impl FnOnce(&mut Module, bool),
    ) {
        *graph = self.switched(pass, std::mem::take(graph), |mut graph, _, on| {
            body(&mut graph, on);
            graph
        });
    }

    pub fn graph(&mut self, pass: Pass, graph: &mut Module, body: fn(&mut Module)) {
        self.switched_graph(pass, graph, |graph, on| {
            if on {
                body(graph);
            }
        });
    }

    /// Runs the last pass, which keeps the place of every instruction only if it is watched.
    pub fn code(
        &mut self,
        pass: Pass,
        body: impl FnOnce(&mut Tables, Option<&mut Places>) -> CompiledUnit,
    ) -> CompiledUnit {
        let mut places = Places::new();
        let is_watched = self.observer.wants(pass.name) || self.options.keeps_places;
        let (mut code, places) = self.pass(pass, (), |(), tables| {
            (body(tables, is_watched.then_some(&mut places)), places)
        });
        if self.options.keeps_places {
            code.places = places;
        }
        code
    }

    pub fn finish(self) {
        self.observer.counted(&self.tables.statistics);
    }
}

/// A program in one of the languages.
pub(super) trait Program {
    fn view(&self, names: &Names) -> View<'_>;

    fn verify(&self, _names: &Names) -> Result<(), String> {
        Ok(())
    }
}

macro_rules! tree_programs {
    ($($tree:ty),*) => {$(
        impl Program for $tree {
            fn view(&self, names: &Names) -> View<'_> {
                View::Tree(self.to_sexp(names))
            }

            fn verify(&self, names: &Names) -> Result<(), String> {
                schorl_optimize::verify(&self.to_sexp(names))
            }
        }
    )*};
}

tree_programs!(
    core::Unit,
    core::Expr,
    applied::Expr,
    fixed::Expr,
    unassigned::Expr,
    direct::Expr,
    closed::Program
);

impl Program for Module {
    fn view(&self, _: &Names) -> View<'_> {
        View::Graph(self)
    }

    fn verify(&self, _: &Names) -> Result<(), String> {
        Module::verify(self)
    }
}

impl Program for (CompiledUnit, Places) {
    fn view(&self, _: &Names) -> View<'_> {
        View::Code(&self.0, &self.1)
    }
}
