//! Makes a bundle of all that a program needs, and runs one. The command line puts it in a file.
//!
//! A program and its libraries become one unit that exports nothing, so what it does not use is
//! dropped. If the program can reach `eval`, any export or macro may yet be asked for, and at any
//! time. Its libraries are then kept whole, as they would be in the cache.
//!
//! Keep, "A Nanopass Framework for Commercial Compiler Development", section 4.7.

mod excerpt;
mod group;
mod mentions;

use std::path::{Path, PathBuf};

use bytes::Bytes;
use schorl_expand::LibraryName;
use schorl_syntax::{Diagnostic, SourceId, Span};
use serde::{Deserialize, Serialize};

use self::excerpt::{Excerpt, Lines};
use crate::libraries::{Entry, name_of_reference};
use crate::programs::Program;
use crate::sections::{self, decode, encode};
use crate::top_level::kind_of;
use crate::{Engine, FileKind, Stop};

pub struct Bundle {
    pub bytes: Vec<u8>,
    /// The files that it was made from.
    pub sources: Vec<PathBuf>,
}

#[derive(Default, Serialize, Deserialize)]
struct Manifest {
    /// For error reports, and for `files`.
    sources: Vec<Excerpt>,
    /// A script is compiled as it runs. These are what it loads and includes, with itself first.
    files: Vec<(String, SourceId)>,
}

impl Engine {
    /// Compiles a file without running it. `extra` are the written names of libraries that only
    /// `eval` imports. Use a new engine without a cache, which would lack the expanded libraries.
    pub fn bundle(
        &self,
        path: &Path,
        kind: Option<FileKind>,
        extra: &[String],
    ) -> Result<Bundle, Stop> {
        self.libraries.borrow_mut().expanded = Some(Default::default());
        let source = self.files.borrow_mut().open(path)?;
        let mut manifest = Manifest::default();
        let mut lines = Lines::default();
        let (program, has_libraries) =
            self.compiling(source.name(), "it is being built", || {
                for text in extra {
                    self.require(&self.parse_library_name(text)?, Span::default())?;
                }
                if kind.unwrap_or_else(|| kind_of(&source)) == FileKind::Script {
                    manifest.files = self.gather_for_script(path, &source)?;
                    return Ok((None, true));
                }
                let program = self.expand_program(&source)?;
                match self.group(&program).filter(|_| extra.is_empty()) {
                    Some((group, used)) => {
                        lines = used;
                        Ok::<_, Stop>((Some(group), false))
                    }
                    None => Ok((Some(self.compile_program(program)), true)),
                }
            })?;
        let mut libraries = Vec::new();
        if has_libraries {
            self.gather_for_eval()?;
            for entry in self.libraries.borrow().defined() {
                libraries.push(storable(entry.to_bytes(), entry.interface().name())?);
            }
        }
        let files = self.files.borrow();
        manifest.sources = files.opened().map(|(_, it)| lines.excerpt(it)).collect();
        let program = program.as_ref().map_or(Ok(Bytes::new()), Program::to_bytes);
        let content = sections::join([
            storable(encode(&manifest), source.name())?,
            sections::join(libraries),
            storable(program, source.name())?,
        ]);
        Ok(Bundle {
            bytes: [self.image.build().seal(&content).as_bytes(), &content].concat(),
            sources: files.opened().map(|(path, _)| path.into()).collect(),
        })
    }

    /// Runs what [`Engine::bundle`] made in this very build of Schorl.
    pub fn run_bundle(&self, bytes: Vec<u8>) -> Result<(), Stop> {
        let Some((_, content)) = self.image.build().unseal(bytes.into()) else {
            return Err(Stop::limit("this executable is damaged: build it again"));
        };
        let [manifest, libraries, program] = sections::split_into(content);
        let Manifest { sources, files } = decode(&manifest);
        for excerpt in sources {
            self.files.borrow_mut().restore(excerpt.into_source());
        }
        sections::split(libraries).for_each(|it| self.add_stored(Entry::stored(it, None)));
        self.files.borrow_mut().embed(&files);
        match files.first() {
            Some((script, _)) => self.run_file(Path::new(script), Some(FileKind::Script)),
            None => self.run_program(Program::stored(program)),
        }
    }

    fn parse_library_name(&self, text: &str) -> Result<LibraryName, Stop> {
        let name = match &self.read_text("<library>", text)?[..] {
            [form] => name_of_reference(form),
            _ => None,
        };
        let message = format!("expected the name of a library, such as (my tools), got {text}");
        name.ok_or_else(|| Stop::syntax(Diagnostic::error(Span::default(), message)))
    }
}

fn storable(bytes: postcard::Result<Bytes>, name: impl std::fmt::Display) -> Result<Bytes, Stop> {
    bytes.map_err(|_| {
        let message =
            format!("{name} cannot be stored: it holds an object that has no written form");
        let note = "a macro may have put a procedure, record or hashtable in its output";
        Stop::syntax(Diagnostic::error(Span::default(), message).with_note(note))
    })
}
