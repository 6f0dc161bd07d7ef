//! The `schorl` command.

#![deny(unsafe_code)]

#[allow(unsafe_code)]
mod allocator;
mod arguments;
mod build;
mod cache;
mod check;
mod editor;
mod ending;
mod explain;
mod profile;
mod progress;
mod prompt;

use std::process::ExitCode;

use schorl_engine::{Engine, Stop};

use crate::allocator::Recycler;
use crate::arguments::{Action, Invocation};

#[global_allocator]
static ALLOCATOR: Recycler = Recycler;

/// Passes grow the stack as they need, but each would pay for fresh pages again. Only the part of
/// this that is used takes memory.
const STACK_BYTES: usize = 256 << 20;

fn main() -> ExitCode {
    Recycler::start();
    stacker::grow(STACK_BYTES, run)
}

fn run() -> ExitCode {
    let Invocation {
        action,
        settings,
        debugs,
        edits,
    } = match Invocation::from_process() {
        Ok(invocation) => invocation,
        Err(stop) => return ending::without_engine(stop),
    };
    let engine = match Engine::new(schorl_stdlib::IMAGE, settings) {
        Ok(engine) => engine,
        Err(stop) => return ending::without_engine(stop),
    };
    if edits {
        engine.set_editor(Box::new(editor::Terminal::default()));
    }
    let prepared = if debugs {
        engine.debug_on_exception()
    } else {
        Ok(())
    };
    let status = ending::finish(&engine, prepared.and_then(|()| perform(&engine, action)));
    #[expect(unsafe_code)]
    // SAFETY: this is the only reference, and the process ends next.
    unsafe {
        engine.abandon()
    };
    status
}

fn perform(engine: &Engine, action: Action) -> Result<(), Stop> {
    match action {
        Action::Run { file, kind } => engine.run_file(&file, kind),
        Action::Evaluate(text) => prompt::evaluate(engine, "<expression>", &text),
        Action::Prompt { quiet, file } => prompt::interact(engine, quiet, file.as_deref()),
        Action::Build { request, tuning } => build::build(engine, &request, tuning.as_bytes()),
        Action::RunBuilt(bundle) => engine.run_bundle(bundle),
        Action::Cache { request, folder } => cache::manage(&request, folder.as_ref()),
        Action::Check {
            request,
            search_paths,
        } => check::check(&request, &search_paths, engine.settings()),
        Action::Profile(request) => profile::profile(engine, &request),
        Action::Explain(request) => explain::explain(engine, &request),
    }
}
