//! Compiles a file without running it, for someone who wants to watch.

use std::path::Path;
use std::rc::Rc;
use std::time::Instant;
use std::{fs, io};

use schorl_expand::Syntax;
use schorl_syntax::{Source, SourceId};

use crate::libraries::defines_library;
use crate::pipeline::{EXPAND, Observer};
use crate::top_level::{Script, kind_of};
use crate::{Engine, FileKind, Stop};

impl Engine {
    /// Compiles a program, or each library or other form of a script, and returns its text. What
    /// the file imports is compiled unobserved, and runs only if a macro needs it.
    pub fn explain(&self, path: &Path, observer: &mut dyn Observer) -> Result<Rc<Source>, Stop> {
        let source = self.files.borrow_mut().open(path)?;
        let script = expanding(observer, || Script::read(&source));
        if kind_of(&source) == FileKind::Program {
            let forms = script.into_syntax()?;
            let program = expanding(observer, || self.expander.program(self, &forms))?;
            self.compile(program.code, observer);
            return Ok(source);
        }
        let environment = self.interaction_environment()?;
        expanding(observer, || self.foresee(&script, environment))?;
        while let Some(form) = script.next_form()? {
            let syntax = Syntax::from(&form);
            if defines_library(&form) {
                let library = expanding(observer, || self.expander.library(self, &syntax))?;
                self.add_library(library.interface, self.compile(library.code, observer))?;
            } else {
                let expand = || self.expander.top_level(self, environment, &syntax);
                self.compile(expanding(observer, expand)?.code, observer);
            }
        }
        Ok(source)
    }

    /// A file that has been read. The standard library's are not kept.
    pub fn source(&self, id: SourceId) -> Option<Rc<Source>> {
        self.files.borrow().sources().get(id).cloned()
    }

    /// Writes the explanation of the file `subject`, which it must not replace.
    pub fn save_explanation(&self, subject: &Path, path: &Path, text: &str) -> Result<(), Stop> {
        let result = match (subject.canonicalize(), path.canonicalize()) {
            (Ok(subject), Ok(path)) if subject == path => Err(io::Error::other("it is the source")),
            _ => fs::write(path, text),
        };
        result.map_err(|error| Stop::unwritable(path, &error))
    }
}

fn expanding<T>(observer: &mut dyn Observer, step: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = step();
    observer.timed(EXPAND.name, start.elapsed());
    result
}
